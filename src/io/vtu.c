/* VTK's XML format for unstructured grids. */
#include "io/vtk_grid.h"
#include "io/vtu_data.h"

typedef struct vtu_file {
    vtk_grid grid;
    vtu_encoding encoding;
    arena *scratch;
} vtu_file;

/* Up to VTK 9.3, a polyhedron's faces are a stream in `faces`. From 9.4 they are numbers in
 * `polyhedron_to_faces`, of lists in `face_connectivity`. */
enum {
    CONNECTIVITY,
    OFFSETS,
    TYPES,
    FACES,
    FACE_STREAM_ENDS,
    FACE_CONNECTIVITY,
    FACE_OFFSETS,
    POLYHEDRON_TO_FACES,
    POLYHEDRON_OFFSETS,
    CELL_ARRAY_COUNT
};

static const char *const CELL_ARRAY_NAMES[CELL_ARRAY_COUNT] = {
    "connectivity",      "offsets",           "types",        "faces",
    "faceoffsets",       "face_connectivity", "face_offsets", "polyhedron_to_faces",
    "polyhedron_offsets"};

bool vtu_matches(scanner in) {
    return token_starts_with(scan_word(&in), "<");
}

static pwg_status read_array(vtu_file *file, const xml_element *element, vtk_array *array) {
    return vtu_read_array(&file->encoding, element, file->scratch, array);
}

/* An array that is absent stays empty, and fails where a value is first needed. */
static pwg_status read_cell_arrays(vtu_file *file, const xml_element *piece, vtk_array *arrays) {
    const xml_element *first = xml_child(xml_child(piece, "Cells"), "DataArray");
    for (int i = 0; i < CELL_ARRAY_COUNT; i++) {
        arrays[i] = (vtk_array){.name = CELL_ARRAY_NAMES[i], .source = piece->text};
        for (const xml_element *element = first; element; element = xml_next(element)) {
            const char *name = xml_attribute(element, "Name");
            if (name && token_is(token_of(name), CELL_ARRAY_NAMES[i]))
                PWG_TRY(read_array(file, element, &arrays[i]));
        }
    }
    return PWG_OK;
}

/* Row i of an array, given the offsets at which its rows end. */
static pwg_status find_row(const vtk_array *values, const vtk_array *offsets, pwg_index i,
                           vtk_cursor *row) {
    vtk_cursor all = cursor_of(values), ends = cursor_of(offsets);
    if (i > 0) {
        ends.at = MIN(i - 1, ends.end);
        PWG_TRY(cursor_take_until(&all, &ends, row));
    }
    return cursor_take_until(&all, &ends, row);
}

static pwg_status add_by_face_numbers(vtk_grid *grid, const vtk_array *arrays, pwg_index cell) {
    vtk_cursor faces, points;
    PWG_TRY(find_row(&arrays[POLYHEDRON_TO_FACES], &arrays[POLYHEDRON_OFFSETS], cell, &faces));
    vtk_start_polyhedron(grid);
    while (faces.at < faces.end) {
        pwg_index face = 0;
        PWG_TRY(cursor_take(&faces, "a face number", 0, arrays[FACE_OFFSETS].count - 1, &face));
        PWG_TRY(find_row(&arrays[FACE_CONNECTIVITY], &arrays[FACE_OFFSETS], face, &points));
        PWG_TRY(vtk_add_face(grid, points));
    }
    return vtk_end_polyhedron(grid);
}

static pwg_status add_by_face_stream(vtk_grid *grid, const vtk_array *arrays, pwg_index cell,
                                     vtk_cursor *streams) {
    vtk_cursor ends = cursor_of(&arrays[FACE_STREAM_ENDS]), stream;
    ends.at = MIN(cell, ends.end);
    PWG_TRY(cursor_take_until(streams, &ends, &stream));
    return vtk_add_cell(grid, VTK_POLYHEDRON, stream);
}

static pwg_status add_cells(vtk_grid *grid, const vtk_array *arrays, pwg_index count) {
    vtk_cursor points = cursor_of(&arrays[CONNECTIVITY]), ends = cursor_of(&arrays[OFFSETS]);
    vtk_cursor types = cursor_of(&arrays[TYPES]), streams = cursor_of(&arrays[FACES]), own;
    PWG_TRY(vtk_array_check_count(&arrays[TYPES], count));
    PWG_TRY(vtk_array_check_count(&arrays[OFFSETS], count));
    for (pwg_index cell = 0; cell < count; cell++) {
        pwg_index type = 0;
        PWG_TRY(vtk_take_type(&types, &type));
        PWG_TRY(cursor_take_until(&points, &ends, &own));
        if (type != VTK_POLYHEDRON)
            PWG_TRY(vtk_add_cell(grid, type, own));
        else if (arrays[POLYHEDRON_OFFSETS].count > 0)
            PWG_TRY(add_by_face_numbers(grid, arrays, cell));
        else
            PWG_TRY(add_by_face_stream(grid, arrays, cell, &streams));
    }
    return cursor_check_end(&points);
}

static pwg_status read_points(vtu_file *file, const xml_element *piece, int64_t count) {
    const xml_element *element = xml_child(xml_child(piece, "Points"), "DataArray");
    vtk_array coordinates;
    SCAN_CHECK(&piece->text, element, "expected <Points> with a <DataArray> in this piece");
    PWG_TRY(read_array(file, element, &coordinates));
    coordinates.name = "Points";
    coordinates.components = 3;
    PWG_TRY(vtk_array_check_count(&coordinates, 3 * count));
    return vtk_add_points(&file->grid, &coordinates);
}

/* In a file of ours, %XX in a name stands for a byte that XML cannot hold. */
static pwg_status read_cell_data(vtu_file *file, const xml_element *piece, pwg_index count) {
    vtk_grid *grid = &file->grid;
    const xml_element *element = xml_child(xml_child(piece, "CellData"), "DataArray");
    for (vtk_array array; element; element = xml_next(element)) {
        if (!vtu_is_numeric(element))
            continue;
        PWG_TRY(read_array(file, element, &array));
        PWG_TRY(vtk_array_check_count(&array, (pwg_size)count * array.components));
        if (vtk_file_array(grid, STORED_FORMAT))
            PWG_TRY(vtk_decode_name(token_of(array.name), file->scratch, &array.name));
        PWG_TRY(vtk_add_cell_array(grid, &array, grid->ends.count - count));
    }
    return PWG_OK;
}

static pwg_status read_piece(vtu_file *file, const xml_element *piece) {
    int64_t points = -1, cells = -1;
    vtk_array arrays[CELL_ARRAY_COUNT];
    PWG_TRY(xml_count(piece, "NumberOfPoints", INT32_MAX, &points));
    PWG_TRY(xml_count(piece, "NumberOfCells", INT32_MAX, &cells));
    SCAN_CHECK(&piece->text, points >= 0 && cells >= 0,
               "expected NumberOfPoints and NumberOfCells");
    if (points == 0 && cells == 0)
        return PWG_OK;
    PWG_TRY(read_points(file, piece, points));
    PWG_TRY(read_cell_arrays(file, piece, arrays));
    PWG_TRY(add_cells(&file->grid, arrays, (pwg_index)cells));
    return read_cell_data(file, piece, (pwg_index)cells);
}

static pwg_status read_stored_arrays(vtu_file *file, const xml_element *dataset) {
    const xml_element *element = xml_child(xml_child(dataset, "FieldData"), "DataArray");
    for (vtk_array array; element; element = xml_next(element)) {
        const char *name = xml_attribute(element, "Name");
        if (!name || !token_starts_with(token_of(name), STORED_PREFIX))
            continue;
        PWG_TRY(read_array(file, element, &array));
        LIST_PUSH(file->grid.file_arrays, array);
    }
    return PWG_OK;
}

static pwg_status read_file(vtu_file *file, const mesh_reader *reader) {
    const xml_element *root = NULL;
    PWG_TRY(xml_parse(&reader->in, reader->file.recoded, file->scratch, &root));
    const xml_element *dataset = xml_child(root, "UnstructuredGrid");
    SCAN_CHECK(&root->text, dataset, "expected <UnstructuredGrid> in <VTKFile>, found <%s>",
               (root->first_child ? root->first_child : root)->name);
    PWG_TRY(vtu_read_encoding(root, reader->file.size, &file->encoding));
    PWG_TRY(read_stored_arrays(file, dataset));
    for (const xml_element *piece = xml_child(dataset, "Piece"); piece; piece = xml_next(piece))
        PWG_TRY(read_piece(file, piece));
    return vtk_grid_finish(&file->grid);
}

pwg_status vtu_read(mesh_reader *reader) {
    vtu_file file = {.grid.reader = reader, .scratch = &reader->scratch};
    const pwg_status status = read_file(&file, reader);
    vtk_grid_free(&file.grid);
    arena_free(&file.encoding.buffers);
    return status;
}
