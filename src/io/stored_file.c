/* What the two kinds of VTK file share: the choice between them, and numbers as text. */
#include "base/c_locale.h"
#include "base/parallel.h"
#include "io/stored_mesh.h"

enum { BLOCK_VALUES = 1 << 11, BATCH_BLOCKS = 64, MOST_CHARACTERS = 26 };

typedef struct text_block {
    char text[BLOCK_VALUES * MOST_CHARACTERS];
    size_t length;
} text_block;

typedef struct text_batch {
    const stored_array *array;
    pwg_size first;
    text_block *blocks;
} text_batch;

pwg_status stored_make_list(pwg_size count, arena *storage, index_list *list) {
    PWG_CHECK(count <= INT32_MAX, PWG_ERR_MEMORY, "a list of %lld numbers is beyond the limit",
              (long long)count);
    list->count = (pwg_index)count;
    ARENA_NEW(storage, list->at, count);
    return PWG_OK;
}

static int print_value(const stored_array *array, pwg_size i, char *text) {
    const char separator = (i + 1) % array->components ? ' ' : '\n';
    return array->reals ? snprintf(text, MOST_CHARACTERS, "%.17g%c", array->reals[i], separator)
                        : snprintf(text, MOST_CHARACTERS, "%d%c", array->integers[i], separator);
}

static pwg_status print_block(void *context, pwg_index b, arena *scratch) {
    const text_batch *batch = context;
    const pwg_size first = batch->first + (pwg_size)b * BLOCK_VALUES;
    text_block *block = &batch->blocks[b];
    locale_t hosts = (locale_t)0;
    (void)scratch;
    PWG_TRY(c_locale_enter(&hosts)); /* each thread has its own */
    block->length = 0;
    for (pwg_size i = first; i < MIN(first + BLOCK_VALUES, batch->array->count); i++)
        block->length += (size_t)print_value(batch->array, i, block->text + block->length);
    c_locale_leave(hosts);
    return PWG_OK;
}

static pwg_status print_batches(FILE *file, text_batch *batch) {
    for (; batch->first < batch->array->count; batch->first += BLOCK_VALUES * BATCH_BLOCKS) {
        const pwg_size left = batch->array->count - batch->first;
        const pwg_index count = (pwg_index)MIN((left - 1) / BLOCK_VALUES + 1, BATCH_BLOCKS);
        PWG_TRY(parallel_for(count, 1, print_block, batch));
        for (pwg_index b = 0; b < count; b++)
            fwrite(batch->blocks[b].text, 1, batch->blocks[b].length, file);
    }
    return PWG_OK;
}

pwg_status stored_put_text(FILE *file, const stored_array *array) {
    text_batch batch = {.array = array};
    PWG_NEW(batch.blocks, MIN(array->count / BLOCK_VALUES + 1, BATCH_BLOCKS));
    const pwg_status status = print_batches(file, &batch);
    free(batch.blocks);
    return status;
}

pwg_status stored_check_path(const char *path) {
    PWG_CHECK(path_has_extension(path, ".vtk") || path_has_extension(path, ".vtu"),
              PWG_ERR_ARGUMENT, "cannot write '%s': the name must end in .vtk or .vtu", path);
    return PWG_OK;
}

pwg_status stored_write(const stored_mesh *stored, const char *path) {
    const bool is_xml = path_has_extension(path, ".vtu");
    return output_write(path, is_xml ? stored_write_vtu : stored_write_legacy, stored);
}
