/* The polyhedra of the FVCA6 benchmark. Labels are French, English or misspelt, so the sections are
 * known by their order. */
#include "io/readers.h"

enum { HEADER_LINES = 16, HEADER_COUNTS = 4 };

/* The header ends with four labels, each followed by a line that holds one count. */
static bool skip_header(scanner *in) {
    int counts = 0, labels = 0;
    for (int line = 0; line < HEADER_LINES && counts < HEADER_COUNTS; line++) {
        int64_t number = 0;
        const bool is_count = token_to_integer(scan_word(in), &number) && !scan_line_has_more(in);
        if (is_count)
            counts = labels == 1 ? counts + 1 : 1;
        labels = is_count ? 0 : labels + 1;
        scan_line(in);
    }
    return counts == HEADER_COUNTS;
}

bool fvca6_matches(scanner in) {
    return skip_header(&in);
}

static bool number_follows(const scanner *in) {
    double number = 0;
    return token_to_real(scan_peek(in), &number);
}

static pwg_status read_label(scanner *in, const char *what, pwg_index *count) {
    const bool has_label = !number_follows(in);
    if (scan_word(in).length == 0 || !has_label)
        return SCAN_FAIL(in, "expected a label and %s, found %s", what,
                         has_label ? "the end of the file" : "a number");
    while (scan_line_has_more(in) && !number_follows(in))
        scan_word(in);
    return scan_count(in, what, 4, count);
}

/* Real files have faults in these sections, so only their length is checked. */
static pwg_status skip_section(scanner *in, const char *what) {
    pwg_index count = 0;
    PWG_TRY(read_label(in, what, &count));
    PWG_TRY(scan_skip(in, TYPE_INT32, 2 * (int64_t)count, "a number"));
    while (number_follows(in))
        scan_word(in);
    return PWG_OK;
}

static pwg_status read_vertices(mesh_reader *reader) {
    pwg_index count = 0;
    PWG_TRY(read_label(&reader->in, "the number of vertices", &count));
    for (pwg_index v = 0; v < count; v++)
        PWG_TRY(reader_add_point(reader, 3));
    return PWG_OK;
}

static pwg_status read_faces(mesh_reader *reader, jagged *faces) {
    const numbering vertices = {"a vertex number", 1, reader->draft.points.count};
    pwg_index count = 0;
    PWG_TRY(read_label(&reader->in, "the number of faces", &count));
    LIST_RESERVE(faces->ends, count);
    for (pwg_index face = 0; face < count; face++) {
        PWG_TRY(scan_row(&reader->in, vertices, &reader->row));
        PWG_TRY(jagged_add_row(faces, reader_row(reader)));
    }
    return PWG_OK;
}

static pwg_status read_cells(mesh_reader *reader, scanner in, const jagged *faces) {
    const numbering range = {"a face number", 1, jagged_count(faces)};
    pwg_index count = 0;
    PWG_TRY(read_label(&in, "the number of cells", &count));
    for (pwg_index cell = 0; cell < count; cell++) {
        PWG_TRY_AT(scan_row(&in, range, &reader->row), "cell %d", cell + 1);
        for (pwg_index f = 0; f < reader->row.count; f++)
            PWG_TRY(draft_add_loop(&reader->draft, jagged_row(faces, reader->row.at[f])));
        PWG_TRY(draft_end_cell(&reader->draft));
    }
    return read_label(&in, "the number of cells", &count);
}

/* The cells are read last, when their faces are known. */
static pwg_status read_sections(mesh_reader *reader, jagged *faces) {
    scanner *in = &reader->in;
    PWG_TRY(read_vertices(reader));
    const scanner cell_faces = *in;
    PWG_TRY(skip_section(in, "the number of cells"));
    PWG_TRY(skip_section(in, "the number of cells")); /* their vertices */
    PWG_TRY(skip_section(in, "the number of faces")); /* their edges */
    PWG_TRY(read_faces(reader, faces));
    PWG_TRY(skip_section(in, "the number of faces")); /* their cells */
    PWG_TRY(skip_section(in, "the number of edges"));
    return read_cells(reader, cell_faces, faces);
}

pwg_status fvca6_read(mesh_reader *reader) {
    jagged faces = {0};
    reader->draft.dim = 3;
    skip_header(&reader->in);
    const pwg_status status = read_sections(reader, &faces);
    jagged_free(&faces);
    return status;
}
