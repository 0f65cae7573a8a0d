/* Legacy VTK, up to version 5.1: every kind of grid, as text or binary. */
#include "base/memory_limit.h"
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

static const char *const AXES[] = {"X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"};

/* Up to version 4.2 there are no offsets, and each cell starts with its length. */
typedef struct cell_list {
    pwg_index count;
    vtk_array offsets, points;
} cell_list;

typedef struct legacy_file {
    vtk_grid grid;
    scanner *in;
    arena *scratch;
    enum { LISTED_CELLS, STRUCTURED_GRID, RECTILINEAR_GRID, STRUCTURED_POINTS } kind;
    vtk_array points, types;
    vtk_lattice lattice;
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

/* An array that the geometry needs. */
static pwg_status read_numbers(legacy_file *file, const char *name, token type, pwg_index tuples,
                               pwg_index components, vtk_array *array) {
    *array = (vtk_array){.name = name, .components = components};
    PWG_TRY(vtk_legacy_values(file->in, type, tuples, file->scratch, array));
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

/* Only here can a short file ask for a large mesh, so memory sets the limit. */
static pwg_status read_dimensions(legacy_file *file) {
    enum { BYTES_PER_POINT = 1000, MAX_POINTS = INT32_MAX / 3 };
    double points = 1;
    for (int axis = 0; axis < 3; axis++) {
        PWG_TRY(scan_count(file->in, "a number of points", 0, &file->lattice.size[axis]));
        points *= file->lattice.size[axis];
    }
    SCAN_CHECK(file->in, points >= 1 && points <= MAX_POINTS,
               "expected from 1 to the limit of %d points, found %.0f", MAX_POINTS, points);
    return memory_require(BYTES_PER_POINT * points, NULL, "a grid of %.0f points", points);
}

static pwg_status read_text_point(scanner *in, vec3 *point) {
    const bool binary = in->binary;
    in->binary = false;
    PWG_TRY(scan_point(in, 3, point));
    in->binary = binary;
    return PWG_OK;
}

static pwg_status read_origin(legacy_file *file) {
    return read_text_point(file->in, &file->lattice.origin);
}

static pwg_status read_spacing(legacy_file *file) {
    return read_text_point(file->in, &file->lattice.spacing);
}

static pwg_status read_axis(legacy_file *file, int axis) {
    pwg_index count = 0;
    PWG_TRY(scan_count(file->in, "the number of coordinates", 1, &count));
    return read_numbers(file, AXES[axis], scan_word(file->in), count, 1, &file->lattice.axes[axis]);
}

static pwg_status read_array(legacy_file *file, token name, token type, pwg_index tuples,
                             pwg_index components) {
    vtk_array array = {.components = components};
    PWG_TRY(vtk_decode_name(name, file->scratch, &array.name));
    PWG_TRY(vtk_legacy_values(file->in, type, tuples, file->scratch, &array));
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
    return vtk_legacy_values(file->in, token_of("unsigned_char"), count, file->scratch, &table);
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
                    {"DIMENSIONS", read_dimensions, 0},
                    {"ORIGIN", read_origin, 0},
                    {"SPACING", read_spacing, 0},
                    {"ASPECT_RATIO", read_spacing, 0},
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
    for (int axis = 0; axis < 3; axis++)
        if (token_is(word, AXES[axis]))
            return read_axis(file, axis);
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
static pwg_status read_header(legacy_file *file) {
    scanner *in = file->in;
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
    file->kind = token_is(kind, "STRUCTURED_GRID")     ? STRUCTURED_GRID
                 : token_is(kind, "RECTILINEAR_GRID")  ? RECTILINEAR_GRID
                 : token_is(kind, "STRUCTURED_POINTS") ? STRUCTURED_POINTS
                                                       : LISTED_CELLS;
    if (file->kind == LISTED_CELLS && !token_is(kind, "UNSTRUCTURED_GRID") &&
        !token_is(kind, "POLYDATA"))
        return SCAN_EXPECTED(in, "a data set such as UNSTRUCTURED_GRID or POLYDATA");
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

static pwg_status add_listed_cells(legacy_file *file) {
    PWG_TRY(check_sections(file));
    PWG_TRY(vtk_add_points(&file->grid, &file->points));
    for (int i = 0; i < LENGTH(CELL_LISTS); i++)
        PWG_TRY(add_cells(file, &file->cells[i], CELL_LISTS[i].type));
    return PWG_OK;
}

static pwg_status add_lattice(legacy_file *file) {
    const vtk_lattice *lattice = &file->lattice;
    const pwg_size points = (pwg_size)lattice->size[0] * lattice->size[1] * lattice->size[2];
    if (points == 0 || (file->kind == STRUCTURED_GRID && !file->points.name))
        return SCAN_EXPECTED(file->in, points == 0 ? "DIMENSIONS" : "POINTS");
    for (int axis = 0; file->kind == RECTILINEAR_GRID && axis < 3; axis++) {
        if (!lattice->axes[axis].name)
            return SCAN_EXPECTED(file->in, AXES[axis]);
        PWG_TRY(vtk_array_check_count(&lattice->axes[axis], lattice->size[axis]));
    }
    if (file->kind == STRUCTURED_GRID) {
        PWG_TRY(vtk_array_check_count(&file->points, 3 * points));
        PWG_TRY(vtk_add_points(&file->grid, &file->points));
    } else {
        PWG_TRY(vtk_add_lattice_points(&file->grid, lattice));
    }
    return vtk_add_lattice_cells(&file->grid, lattice);
}

static pwg_status read_file(legacy_file *file) {
    vtk_grid *grid = &file->grid;
    PWG_TRY(read_header(file));
    while (scan_peek(file->in).length > 0)
        PWG_TRY(read_section(file));
    scan_word(file->in);
    PWG_TRY(file->kind == LISTED_CELLS ? add_listed_cells(file) : add_lattice(file));
    for (pwg_index i = 0; i < grid->cell_arrays.count; i++) {
        const vtk_array *array = &grid->cell_arrays.at[i];
        PWG_TRY(vtk_array_check_count(array, (pwg_size)grid->ends.count * array->components));
    }
    return vtk_grid_finish(grid);
}

pwg_status vtk_legacy_read(mesh_reader *reader) {
    legacy_file file = {.grid.reader = reader,
                        .in = &reader->in,
                        .scratch = &reader->scratch,
                        .lattice.spacing = {{1, 1, 1}}};
    const pwg_status status = read_file(&file);
    vtk_grid_free(&file.grid);
    return status;
}
