/* A mesh in legacy VTK. The layout of version 4.2 reaches the most readers, and binary keeps every
 * number exact, NaN included. */
#include "io/stored_mesh.h"
#include "io/token.h"

/* VTK's reader takes no longer word. */
enum { MAX_NAME_LENGTH = 255 };

static void put_big_endian(FILE *file, uint64_t bits, int size) {
    while (size-- > 0)
        putc_unlocked((int)(bits >> 8 * size & 0xFF), file);
}

static void put_values(FILE *file, const stored_array *array) {
    for (pwg_size i = 0; i < array->count; i++)
        put_big_endian(file, stored_bits(array, i), stored_size(array));
    fputc('\n', file);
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
static pwg_status put_field(FILE *file, const stored_array_list *arrays) {
    fprintf(file, "FIELD FieldData %d\n", arrays->count);
    for (const stored_array *array = arrays->at; array < arrays->at + arrays->count; array++) {
        PWG_TRY(put_name(file, array->name));
        fprintf(file, " %d %lld %s\n", array->components,
                (long long)(array->count / array->components), array->reals ? "double" : "int");
        put_values(file, array);
    }
    return PWG_OK;
}

static void put_cells(FILE *file, const jagged *cells) {
    fprintf(file, "CELLS %d %lld\n", jagged_count(cells),
            (long long)jagged_count(cells) + cells->items.count);
    for (pwg_index cell = 0; cell < jagged_count(cells); cell++) {
        const index_span row = jagged_row(cells, cell);
        put_big_endian(file, (uint64_t)row.count, 4);
        for (pwg_index i = 0; i < row.count; i++)
            put_big_endian(file, (uint64_t)row.at[i], 4);
    }
    fputc('\n', file);
}

pwg_status stored_write_legacy(FILE *file, const void *context) {
    const stored_mesh *stored = context;
    const pwg_mesh *mesh = stored->mesh;
    const stored_array types = stored_integers("types", &stored->types);
    fputs("# vtk DataFile Version 4.2\npolywg mesh\nBINARY\nDATASET UNSTRUCTURED_GRID\n", file);
    PWG_TRY(put_field(file, &stored->file_arrays));
    fprintf(file, "POINTS %d double\n", mesh->vertex_count);
    put_values(file, &stored->points);
    put_cells(file, mesh->dim == 3 ? &stored->faces : &stored->vertices);
    fprintf(file, "CELL_TYPES %d\n", mesh->cell_count);
    put_values(file, &types);
    if (stored->cell_arrays.count == 0)
        return PWG_OK;
    fprintf(file, "CELL_DATA %d\n", mesh->cell_count);
    return put_field(file, &stored->cell_arrays);
}
