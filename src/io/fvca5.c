/* The polygons of the FVCA5 benchmark: .typ2. */
#include "io/readers.h"

bool fvca5_matches(scanner in) {
    return scan_accept(&in, "vertices");
}

static pwg_status read_vertices(mesh_reader *reader) {
    pwg_index count = 0;
    PWG_TRY(scan_keyword(&reader->in, "vertices"));
    PWG_TRY(scan_count(&reader->in, "the number of vertices", 4, &count));
    for (pwg_index v = 0; v < count; v++)
        PWG_TRY(reader_add_point(reader, 2));
    return PWG_OK;
}

static pwg_status read_cells(mesh_reader *reader) {
    scanner *in = &reader->in;
    const numbering vertices = {"a vertex number", 1, reader->draft.points.count};
    pwg_index count = 0;
    PWG_TRY(scan_keyword(in, scan_accept(in, "control") ? "volumes" : "cells"));
    PWG_TRY(scan_count(in, "the number of cells", 8, &count));
    for (pwg_index cell = 0; cell < count; cell++) {
        PWG_TRY_AT(scan_row(in, vertices, &reader->row), "cell %d", cell + 1);
        PWG_TRY(draft_add_polygon(&reader->draft, reader_row(reader)));
    }
    return PWG_OK;
}

pwg_status fvca5_read(mesh_reader *reader) {
    reader->draft.dim = 2;
    PWG_TRY(read_vertices(reader));
    PWG_TRY(read_cells(reader));
    /* Further sections, such as the centers, are of no use; a further number is a lost cell. */
    double number = 0;
    if (token_to_real(scan_word(&reader->in), &number))
        return SCAN_EXPECTED(&reader->in, "the end of the cells");
    return PWG_OK;
}
