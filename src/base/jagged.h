/* Lists of indices, and lists of such lists in one array. */
#ifndef PWG_BASE_JAGGED_H
#define PWG_BASE_JAGGED_H

#include "base/memory.h"

typedef LIST(pwg_index) index_list;

typedef struct index_span {
    const pwg_index *at;
    pwg_index count;
} index_span;

/* Row i ends at items.at[ends.at[i]]. All zero has no rows. */
typedef struct jagged {
    index_list ends, items;
} jagged;

static inline pwg_index jagged_count(const jagged *rows) {
    return rows->ends.count;
}

static inline pwg_index jagged_start(const jagged *rows, pwg_index row) {
    return row > 0 ? rows->ends.at[row - 1] : 0;
}

static inline index_span jagged_row(const jagged *rows, pwg_index row) {
    const pwg_index start = jagged_start(rows, row);
    return (index_span){rows->items.at + start, rows->ends.at[row] - start};
}

/* Makes a row of the items pushed since the last one. */
pwg_status jagged_end_row(jagged *rows);
pwg_status jagged_add_row(jagged *rows, index_span row);

/* Row j of `transposed` lists, in order, the rows that hold j. Negative items are passed over. */
pwg_status jagged_transpose(const jagged *rows, pwg_index column_count, jagged *transposed);
size_t jagged_bytes(const jagged *rows);
void jagged_free(jagged *rows);

pwg_status index_list_append(index_list *list, index_span more);

/* The position of `wanted`, or -1. */
static inline pwg_index index_find(index_span span, pwg_index wanted) {
    for (pwg_index i = 0; i < span.count; i++)
        if (span.at[i] == wanted)
            return i;
    return -1;
}

void index_sort(pwg_index *at, pwg_index count);
void index_reverse(pwg_index *at, pwg_index count);

#endif
