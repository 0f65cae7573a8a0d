#include "base/jagged.h"

#include <string.h>

pwg_status index_list_append(index_list *list, index_span more) {
    LIST_RESERVE(*list, (pwg_size)list->count + more.count);
    for (pwg_index i = 0; i < more.count; i++)
        list->at[list->count++] = more.at[i];
    return PWG_OK;
}

pwg_status jagged_end_row(jagged *rows) {
    LIST_PUSH(rows->ends, rows->items.count);
    return PWG_OK;
}

pwg_status jagged_add_row(jagged *rows, index_span row) {
    PWG_TRY(index_list_append(&rows->items, row));
    return jagged_end_row(rows);
}

pwg_status jagged_transpose(const jagged *rows, pwg_index column_count, jagged *transposed) {
    LIST_RESERVE(transposed->ends, column_count);
    LIST_RESERVE(transposed->items, rows->items.count);
    pwg_index *cursor = transposed->ends.at, total = 0;
    memset(cursor, 0, (size_t)column_count * sizeof *cursor);
    for (pwg_index i = 0; i < rows->items.count; i++)
        if (rows->items.at[i] >= 0)
            cursor[rows->items.at[i]]++;
    for (pwg_index j = 0; j < column_count; j++) {
        total += cursor[j];
        cursor[j] = total - cursor[j];
    }
    for (pwg_index i = 0; i < jagged_count(rows); i++) {
        const index_span row = jagged_row(rows, i);
        for (pwg_index j = 0; j < row.count; j++)
            if (row.at[j] >= 0)
                transposed->items.at[cursor[row.at[j]]++] = i;
    }
    transposed->ends.count = column_count;
    transposed->items.count = total;
    return PWG_OK;
}

size_t jagged_bytes(const jagged *rows) {
    return ((size_t)rows->ends.count + (size_t)rows->items.count) * sizeof(pwg_index);
}

void jagged_free(jagged *rows) {
    free(rows->ends.at);
    free(rows->items.at);
    *rows = (jagged){0};
}

static int compare_indices(const void *a, const void *b) {
    const pwg_index left = *(const pwg_index *)a, right = *(const pwg_index *)b;
    return (left > right) - (left < right);
}

void index_sort(pwg_index *at, pwg_index count) {
    if (count > 48) {
        qsort(at, (size_t)count, sizeof *at, compare_indices);
        return;
    }
    for (pwg_index i = 1; i < count; i++) {
        const pwg_index moving = at[i];
        pwg_index j = i;
        for (; j > 0 && at[j - 1] > moving; j--)
            at[j] = at[j - 1];
        at[j] = moving;
    }
}

void index_reverse(pwg_index *at, pwg_index count) {
    for (pwg_index i = 0, j = count - 1; i < j; i++, j--) {
        const pwg_index kept = at[i];
        at[i] = at[j];
        at[j] = kept;
    }
}
