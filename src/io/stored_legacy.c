/* A mesh in legacy VTK. The layout of version 4.2 reaches the most readers, and binary keeps every
 * number exact, NaN included. */
#include "base/progress.h"
#include "io/stored_mesh.h"
#include "io/token.h"

#include <string.h>

/* VTK's reader takes no longer word. */
enum { MAX_NAME_LENGTH = 255 };

enum { BUFFER_SIZE = 1 << 16 };

/* Gathers big-endian numbers, to hand them to the stream in large pieces. */
typedef struct byte_sink {
    FILE *file;
    size_t used;
    unsigned char bytes[BUFFER_SIZE];
} byte_sink;

static void flush(byte_sink *sink) {
    fwrite(sink->bytes, 1, sink->used, sink->file);
    sink->used = 0;
}

static inline void put_big_endian(byte_sink *sink, const void *value, size_t size) {
    uint64_t bits = 0;
    memcpy(&bits, value, size);
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        bits = __builtin_bswap64(bits) >> (64 - 8 * size);
    if (sink->used + size > BUFFER_SIZE)
        flush(sink);
    memcpy(sink->bytes + sink->used, &bits, size);
    sink->used += size;
}

static pwg_status put_values(FILE *file, const stored_array *array, bool is_text) {
    if (is_text)
        return stored_put_text(file, array);
    PWG_TRY(progress_report(0));
    byte_sink sink = {.file = file};
    for (pwg_size i = 0; i < array->count; i++)
        if (array->reals)
            put_big_endian(&sink, &array->reals[i], sizeof *array->reals);
        else
            put_big_endian(&sink, &array->integers[i], sizeof *array->integers);
    flush(&sink);
    fputc('\n', file);
    return PWG_OK;
}

/* A name that starts like a keyword hides its first letter. */
static pwg_status put_name(FILE *file, const char *name) {
    const bool is_keyword = token_starts_with(token_of(name), "METADATA") ||
                            token_starts_with(token_of(name), "NULL_ARRAY");
    int length = 0;
    for (const char *c = name; *c && length <= MAX_NAME_LENGTH; c++) {
        const bool is_plain =
            *c > ' ' && *c <= '~' && *c != '%' && *c != '"' && !(is_keyword && c == name);
        fprintf(file, is_plain ? "%c" : "%%%02X", (unsigned char)*c);
        length += is_plain ? 1 : 3;
    }
    PWG_CHECK(length <= MAX_NAME_LENGTH, PWG_ERR_ARGUMENT,
              "the name of the field '%s' is beyond the limit of a .vtk file: write .vtu",
              token_format(token_of(name)).text);
    return PWG_OK;
}

/* VTK's plain reader loads every FIELD array, but only the first SCALARS. */
static pwg_status put_field(FILE *file, const stored_array_list *arrays, bool is_text) {
    fprintf(file, "FIELD FieldData %d\n", arrays->count);
    for (const stored_array *array = arrays->at; array < arrays->at + arrays->count; array++) {
        PWG_TRY(put_name(file, array->name));
        fprintf(file, " %d %lld %s\n", array->components,
                (long long)(array->count / array->components), array->reals ? "double" : "int");
        PWG_TRY(put_values(file, array, is_text));
    }
    return PWG_OK;
}

static void put_index(byte_sink *sink, pwg_index index, char separator, bool is_text) {
    if (is_text)
        fprintf(sink->file, "%d%c", index, separator);
    else
        put_big_endian(sink, &index, sizeof index);
}

static void put_cells(FILE *file, const jagged *cells, bool is_text) {
    byte_sink sink = {.file = file};
    fprintf(file, "CELLS %d %lld\n", jagged_count(cells),
            (long long)jagged_count(cells) + cells->items.count);
    for (pwg_index cell = 0; cell < jagged_count(cells); cell++) {
        const index_span row = jagged_row(cells, cell);
        put_index(&sink, row.count, ' ', is_text);
        for (pwg_index i = 0; i < row.count; i++)
            put_index(&sink, row.at[i], i + 1 < row.count ? ' ' : '\n', is_text);
    }
    flush(&sink);
    fputc('\n', file);
}

static pwg_status put_point_data(FILE *file, const stored_array_list *arrays, bool is_text) {
    fprintf(file, "POINT_DATA %lld\nSCALARS %s double 1\nLOOKUP_TABLE default\n",
            (long long)arrays->at[0].count, arrays->at[0].name);
    PWG_TRY(put_values(file, &arrays->at[0], is_text));
    if (arrays->count == 1)
        return PWG_OK;
    fprintf(file, "VECTORS %s double\n", arrays->at[1].name);
    PWG_TRY(put_values(file, &arrays->at[1], is_text));
    return put_field(file, &(stored_array_list){arrays->at + 2, arrays->count - 2, 0}, is_text);
}

pwg_status stored_write_legacy(FILE *file, const void *context) {
    const stored_mesh *stored = context;
    const bool is_text = stored->is_text;
    const stored_array types = stored_integers("types", &stored->types);
    fprintf(file, "# vtk DataFile Version 4.2\npolywg %s\n%s\nDATASET UNSTRUCTURED_GRID\n",
            stored->mesh ? "mesh" : "solution", is_text ? "ASCII" : "BINARY");
    if (stored->file_arrays.count > 0)
        PWG_TRY(put_field(file, &stored->file_arrays, is_text));
    fprintf(file, "POINTS %lld double\n", (long long)stored->points.count / 3);
    PWG_TRY(put_values(file, &stored->points, is_text));
    put_cells(file, jagged_count(&stored->faces) > 0 ? &stored->faces : &stored->vertices, is_text);
    fprintf(file, "CELL_TYPES %d\n", stored->types.count);
    PWG_TRY(put_values(file, &types, is_text));
    if (stored->point_arrays.count > 0)
        PWG_TRY(put_point_data(file, &stored->point_arrays, is_text));
    if (stored->cell_arrays.count == 0)
        return PWG_OK;
    fprintf(file, "CELL_DATA %d\n", stored->types.count);
    return put_field(file, &stored->cell_arrays, is_text);
}
