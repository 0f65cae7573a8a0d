/* Legacy VTK, up to version 5.1: unstructured grids and polygonal data, as text or binary. */
#include "io/vtk_grid.h"

/* The lists of cells, in the order that cell data counts them. A grid's types have their own list.
 */
static const struct {
    const char *keyword;
    pwg_index type;
} CELL_LISTS[] = {{"CELLS", -1},
                  {"VERTICES", VTK_POLY_VERTEX},
                  {"LINES", VTK_POLY_LINE},
                  {"POLYGONS", VTK_POLYGON},
                  {"TRIANGLE_STRIPS", VTK_TRIANGLE_STRIP}};

/* Up to version 4.2 there are no offsets, and each cell starts with its length. */
typedef struct cell_list {
    pwg_index count;
    vtk_array offsets, points;
} cell_list;

typedef struct legacy_file {
    vtk_grid grid;
    scanner *in;
    arena *scratch;
    vtk_array points, types;
    cell_list cells[LENGTH(CELL_LISTS)];
    enum { OF_FILE, OF_CELLS, OF_OTHERS } owner; /* of the arrays that follow */
    pwg_index tuples;                            /* in each of them */
} legacy_file;

bool vtk_legacy_matches(scanner in) {
    in.comments = false;
    if (!token_starts_with(scan_peek(&in), "#"))
        return false;
    in.at = scan_peek(&in).at + 1;
    return scan_accept(&in, "vtk") && scan_accept(&in, "DataFile");
}

static bool find_type(token name, number_type *type) {
    static const struct {
        const char *names[3];
        number_type type;
    } TYPES[] = {
        {{"char", "signed_char", "vtktypeint8"}, {NUMBER_SIGNED, 1}},
        {{"short", "vtktypeint16"}, {NUMBER_SIGNED, 2}},
        {{"int", "vtkIdType", "vtktypeint32"}, {NUMBER_SIGNED, 4}},
        {{"long", "vtktypeint64"}, {NUMBER_SIGNED, 8}},
        {{"unsigned_char", "vtktypeuint8"}, {NUMBER_UNSIGNED, 1}},
        {{"unsigned_short", "vtktypeuint16"}, {NUMBER_UNSIGNED, 2}},
        {{"unsigned_int", "vtktypeuint32"}, {NUMBER_UNSIGNED, 4}},
        {{"unsigned_long", "vtktypeuint64"}, {NUMBER_UNSIGNED, 8}},
        {{"float", "vtktypefloat32"}, {NUMBER_REAL, 4}},
        {{"double", "vtktypefloat64"}, {NUMBER_REAL, 8}},
    };
    for (int i = 0; i < LENGTH(TYPES); i++)
        for (int j = 0; j < 3 && TYPES[i].names[j]; j++)
            if (token_is(name, TYPES[i].names[j])) {
                *type = TYPES[i].type;
                return true;
            }
    return false;
}

/* It holds a line for each component's name, and then keys. It ends at an empty line. */
static void skip_metadata(scanner *in, pwg_index components) {
    pwg_index keys = 0;
    scanner ahead = *in;
    if (!scan_accept(&ahead, "METADATA") || scan_line_has_more(&ahead))
        return;
    *in = ahead;
    if (scan_accept(in, "COMPONENT_NAMES"))
        for (pwg_index i = 0; i <= components && in->at < in->end; i++)
            scan_line(in);
    if (!scan_accept(in, "INFORMATION") || scan_count(in, "a count", 1, &keys) != PWG_OK)
        return;
    for (; keys > 0 && in->at < in->end; keys -= scan_accept(in, "DATA"))
        scan_line(in);
    scan_line(in);
    while (scan_line(in).length > 0)
        continue;
}

static pwg_status skip_bytes(scanner *in, uint64_t count) {
    const bool enough = count <= scan_remaining(in);
    in->at = enough ? in->at + count : in->end;
    SCAN_CHECK(in, enough, "expected the rest of an array, found the end of the file");
    return PWG_OK;
}

/* In binary, the first two bits tell whether the length takes 8, 4, 2 or 1 bytes. */
static pwg_status skip_string(scanner *in, bool binary) {
    SCAN_CHECK(in, in->at < in->end, "expected a string, found the end of the file");
    if (!binary) {
        scan_line(in);
        return PWG_OK;
    }
    const number_type type = {NUMBER_UNSIGNED, 8 >> ((unsigned char)*in->at >> 6)};
    int64_t length = 0;
    PWG_TRY(scan_stored_integer(in, type, "the length of a string", &length));
    return skip_bytes(in, (uint64_t)length & UINT64_MAX >> (66 - 8 * type.size));
}

/* The types that hold no numbers make no field. */
static pwg_status skip_values(scanner *in, token type, int64_t count) {
    if (token_is(type, "bit"))
        return in->binary ? skip_bytes(in, (uint64_t)(count + 7) / 8)
                          : scan_skip(in, TYPE_INT32, count, "a bit");
    const bool is_string = token_is(type, "string") || token_is(type, "utf8_string");
    if (!is_string && !token_is(type, "variant")) {
        in->latest = type;
        return SCAN_EXPECTED(in, "a data type such as float or int");
    }
    for (int64_t i = 0; i < count; i++)
        PWG_TRY(skip_string(in, is_string && in->binary));
    return PWG_OK;
}

/* Reads on from the end of the array's header. */
static pwg_status read_values(legacy_file *file, token type_name, int64_t tuples,
                              vtk_array *array) {
    scanner *in = file->in;
    number_type type;
    const bool is_numeric = find_type(type_name, &type);
    array->source = *in;
    if (in->binary || !is_numeric)
        scan_line(in);
    if (is_numeric)
        PWG_TRY(vtk_array_scan(array, in, type, tuples * array->components, file->scratch));
    else
        PWG_TRY(skip_values(in, type_name, tuples * array->components));
    skip_metadata(in, array->components);
    return PWG_OK;
}

/* An array that the geometry needs. */
static pwg_status read_numbers(legacy_file *file, const char *name, token type, pwg_index tuples,
                               pwg_index components, vtk_array *array) {
    *array = (vtk_array){.name = name, .components = components};
    PWG_TRY(read_values(file, type, tuples, array));
    return vtk_array_check_count(array, (pwg_size)tuples * components);
}

static pwg_status read_points(legacy_file *file) {
    pwg_index count = 0;
    PWG_TRY(scan_count(file->in, "the number of points", 3, &count));
    return read_numbers(file, "POINTS", scan_word(file->in), count, 3, &file->points);
}

static pwg_status read_cell_list(legacy_file *file, const char *keyword, cell_list *list) {
    scanner *in = file->in;
    pwg_index total = 0;
    *list = (cell_list){0};
    PWG_TRY(scan_count(in, "the number of cells", 1, &list->count));
    PWG_TRY(scan_count(in, "the length of the cell list", 1, &total));
    if (!scan_accept(in, "OFFSETS"))
        return read_numbers(file, keyword, token_of("int"), total, 1, &list->points);
    PWG_TRY(read_numbers(file, "OFFSETS", scan_word(in), list->count, 1, &list->offsets));
    list->count = MAX(list->count - 1, 0);
    PWG_TRY(scan_keyword(in, "CONNECTIVITY"));
    return read_numbers(file, "CONNECTIVITY", scan_word(in), total, 1, &list->points);
}

static pwg_status read_types(legacy_file *file) {
    pwg_index count = 0;
    PWG_TRY(scan_count(file->in, "the number of cells", 1, &count));
    return read_numbers(file, "CELL_TYPES", token_of("int"), count, 1, &file->types);
}

static pwg_status read_array(legacy_file *file, token name, token type, pwg_index tuples,
                             pwg_index components) {
    vtk_array array = {.components = components};
    PWG_TRY(vtk_decode_name(name, file->scratch, &array.name));
    PWG_TRY(read_values(file, type, tuples, &array));
    if (array.count > 0 && file->owner == OF_CELLS)
        return vtk_add_cell_array(&file->grid, &array, 0);
    if (array.count > 0 && file->owner == OF_FILE)
        LIST_PUSH(file->grid.file_arrays, array);
    return PWG_OK;
}

static pwg_status scan_components(scanner *in, pwg_index *components) {
    return scan_count(in, "the number of components", 0, components);
}

static pwg_status read_field(legacy_file *file) {
    scanner *in = file->in;
    pwg_index count = 0, components = 0, tuples = 0;
    scan_word(in);
    PWG_TRY(scan_count(in, "the number of arrays", 8, &count));
    for (pwg_index i = 0; i < count; i++) {
        const token name = scan_word(in);
        if (token_is(name, "NULL_ARRAY") && !scan_line_has_more(in))
            continue;
        PWG_TRY(scan_components(in, &components));
        PWG_TRY(scan_count(in, "the number of tuples", 0, &tuples));
        PWG_TRY(read_array(file, name, scan_word(in), tuples, components));
    }
    return PWG_OK;
}

static pwg_status read_scalars(legacy_file *file) {
    scanner *in = file->in;
    const token name = scan_word(in), type = scan_word(in);
    pwg_index components = 1;
    if (scan_line_has_more(in) && !token_is(scan_peek(in), "LOOKUP_TABLE"))
        PWG_TRY(scan_components(in, &components));
    if (scan_accept(in, "LOOKUP_TABLE"))
        scan_word(in);
    return read_array(file, name, type, file->tuples, components);
}

static pwg_status read_texture_coordinates(legacy_file *file) {
    const token name = scan_word(file->in);
    pwg_index components = 0;
    PWG_TRY(scan_components(file->in, &components));
    return read_array(file, name, scan_word(file->in), file->tuples, components);
}

/* Colours are bytes in a binary file, and fractions in text. */
static pwg_status read_colours(legacy_file *file) {
    const token name = scan_word(file->in);
    const pwg_index before = file->grid.cell_arrays.count;
    pwg_index components = 0;
    PWG_TRY(scan_components(file->in, &components));
    PWG_TRY(read_array(file, name, token_of("unsigned_char"), file->tuples, components));
    /* VTK writes active scalars of type unsigned_char in this way, so restore their values. */
    if (!file->in->binary && file->grid.cell_arrays.count > before)
        for (pwg_index i = 0; i < file->grid.cell_arrays.at[before].count; i++) {
            double *value = &file->grid.cell_arrays.at[before].values[i];
            *value = round(*value * UINT8_MAX);
        }
    return PWG_OK;
}

static pwg_status skip_lookup_table(legacy_file *file) {
    vtk_array table = {.components = 4};
    pwg_index count = 0;
    scan_word(file->in);
    PWG_TRY(scan_count(file->in, "the number of colours", 4, &count));
    return read_values(file, token_of("unsigned_char"), count, &table);
}

static pwg_status start_cell_data(legacy_file *file) {
    file->owner = OF_CELLS;
    return scan_count(file->in, "the number of cells", 0, &file->tuples);
}

static pwg_status start_point_data(legacy_file *file) {
    file->owner = OF_OTHERS;
    return scan_count(file->in, "the number of points", 0, &file->tuples);
}

static pwg_status read_section(legacy_file *file) {
    static const struct {
        const char *keyword;
        pwg_status (*read)(legacy_file *file);
        pwg_index components; /* without `read`: of an array with only a name and a type */
    } SECTIONS[] = {{"POINTS", read_points, 0},
                    {"CELL_TYPES", read_types, 0},
                    {"CELL_DATA", start_cell_data, 0},
                    {"POINT_DATA", start_point_data, 0},
                    {"FIELD", read_field, 0},
                    {"SCALARS", read_scalars, 0},
                    {"COLOR_SCALARS", read_colours, 0},
                    {"LOOKUP_TABLE", skip_lookup_table, 0},
                    {"TEXTURE_COORDINATES", read_texture_coordinates, 0},
                    {"VECTORS", NULL, 3},
                    {"NORMALS", NULL, 3},
                    {"TENSORS", NULL, 9},
                    {"TENSORS6", NULL, 6},
                    {"GLOBAL_IDS", NULL, 1},
                    {"PEDIGREE_IDS", NULL, 1},
                    {"EDGE_FLAGS", NULL, 1}};
    const token word = scan_word(file->in);
    for (int i = 0; i < LENGTH(CELL_LISTS); i++)
        if (token_is(word, CELL_LISTS[i].keyword))
            return read_cell_list(file, CELL_LISTS[i].keyword, &file->cells[i]);
    for (int i = 0; i < LENGTH(SECTIONS); i++) {
        if (!token_is(word, SECTIONS[i].keyword))
            continue;
        if (SECTIONS[i].read)
            return SECTIONS[i].read(file);
        const token name = scan_word(file->in), type = scan_word(file->in);
        return read_array(file, name, type, file->tuples, SECTIONS[i].components);
    }
    return SCAN_EXPECTED(file->in, "a section such as POINTS, CELLS or CELL_DATA");
}

static bool is_encoding_line(scanner in) {
    return (scan_accept(&in, "ASCII") || scan_accept(&in, "BINARY")) && scan_accept(&in, "DATASET");
}

/* The title may be empty. */
static pwg_status read_header(scanner *in) {
    in->comments = false;
    scan_word(in);
    scan_line(in);
    if (!is_encoding_line(*in)) {
        scan_word(in);
        scan_line(in);
    }
    const token encoding = scan_word(in);
    if (!token_is(encoding, "ASCII") && !token_is(encoding, "BINARY"))
        return SCAN_EXPECTED(in, "ASCII or BINARY");
    PWG_TRY(scan_keyword(in, "DATASET"));
    const token kind = scan_word(in);
    if (!token_is(kind, "UNSTRUCTURED_GRID") && !token_is(kind, "POLYDATA"))
        return SCAN_EXPECTED(in, "UNSTRUCTURED_GRID or POLYDATA");
    in->binary = in->big_endian = token_is(encoding, "BINARY");
    return PWG_OK;
}

static pwg_status add_cells(legacy_file *file, const cell_list *list, pwg_index listed_type) {
    vtk_cursor points = cursor_of(&list->points), ends = cursor_of(&list->offsets);
    vtk_cursor types = cursor_of(&file->types), cell;
    pwg_index type = listed_type, start = 0;
    if (list->offsets.count > 0)
        PWG_TRY(cursor_take(&ends, "the first offset", 0, 0, &start));
    for (pwg_index i = 0; i < list->count; i++) {
        if (listed_type < 0)
            PWG_TRY(vtk_take_type(&types, &type));
        PWG_TRY(list->offsets.count > 0 ? cursor_take_until(&points, &ends, &cell)
                                        : cursor_take_list(&points, &cell));
        PWG_TRY(vtk_add_cell(&file->grid, type, cell));
    }
    return cursor_check_end(&points);
}

static pwg_status check_sections(const legacy_file *file) {
    bool has_cells = false;
    for (int i = 0; i < LENGTH(CELL_LISTS); i++)
        has_cells = has_cells || file->cells[i].points.name;
    if (!file->points.name || !has_cells)
        return SCAN_EXPECTED(file->in, file->points.name ? "CELLS or POLYGONS" : "POINTS");
    if (file->types.name)
        return vtk_array_check_count(&file->types, file->cells[0].count);
    return file->cells[0].count > 0 ? SCAN_EXPECTED(file->in, "CELL_TYPES") : PWG_OK;
}

static pwg_status read_file(legacy_file *file) {
    vtk_grid *grid = &file->grid;
    PWG_TRY(read_header(file->in));
    while (scan_peek(file->in).length > 0)
        PWG_TRY(read_section(file));
    scan_word(file->in);
    PWG_TRY(check_sections(file));
    PWG_TRY(vtk_add_points(grid, &file->points));
    for (int i = 0; i < LENGTH(CELL_LISTS); i++)
        PWG_TRY(add_cells(file, &file->cells[i], CELL_LISTS[i].type));
    for (pwg_index i = 0; i < grid->cell_arrays.count; i++) {
        const vtk_array *array = &grid->cell_arrays.at[i];
        PWG_TRY(vtk_array_check_count(array, (pwg_size)grid->ends.count * array->components));
    }
    return vtk_grid_finish(grid);
}

pwg_status vtk_legacy_read(mesh_reader *reader) {
    legacy_file file = {.grid.reader = reader, .in = &reader->in, .scratch = &reader->scratch};
    const pwg_status status = read_file(&file);
    vtk_grid_free(&file.grid);
    return status;
}
