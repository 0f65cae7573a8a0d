/* The pair of files .node and .ele, with polyhedra in the RF format, or the simplices of Triangle
 * and TetGen. */
#include "io/readers.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The number of integers on the first line: four in a .node file, and fewer in an .ele file. */
static int header_length(scanner in) {
    int64_t number = 0;
    int length = 0;
    while (length < 5 && (length == 0 || scan_line_has_more(&in))) {
        if (!token_to_integer(scan_word(&in), &number))
            return 0;
        length++;
    }
    return length;
}

bool node_ele_matches(scanner in) {
    return header_length(in) >= 2 && header_length(in) <= 4;
}

/* The path with the other extension, in whichever letter case exists. */
static pwg_status find_partner(mesh_reader *reader, bool of_nodes) {
    static const char *const EXTENSIONS[2][3] = {{"node", "Node", "NODE"}, {"ele", "Ele", "ELE"}};
    const char *path = reader->path, *dot = strrchr(path, '.');
    const int stem = dot && !strchr(dot, '/') ? (int)(dot - path) : (int)strlen(path);
    for (int i = 0; i < 3; i++) {
        const int length = snprintf(reader->partner, sizeof reader->partner, "%.*s.%s", stem, path,
                                    EXTENSIONS[of_nodes][i]);
        if (length < LENGTH(reader->partner) && access(reader->partner, F_OK) == 0)
            return PWG_OK;
    }
    return PWG_FAIL(PWG_ERR_FILE, "its %s are in '%.*s.%s', which is missing",
                    of_nodes ? "cells" : "vertices", stem, path, EXTENSIONS[of_nodes][0]);
}

/* The first node tells where the numbers start. */
static pwg_status read_nodes(mesh_reader *reader, numbering *nodes) {
    scanner *in = &reader->in;
    pwg_index dim = 0, attributes = 0, markers = 0;
    PWG_TRY(scan_count(in, "the number of nodes", 6, &nodes->count));
    PWG_TRY(scan_index(in, (numbering){"the dimension", 2, 2}, &dim));
    PWG_TRY(scan_count(in, "the number of attributes", 2, &attributes));
    PWG_TRY(scan_count(in, "the number of markers", 2, &markers));
    reader->draft.dim = 2 + dim;
    for (pwg_index v = 0; v < nodes->count; v++) {
        pwg_index number = 0;
        PWG_TRY(scan_count(in, nodes->what, 0, &number));
        if (v == 0)
            nodes->first = number;
        SCAN_CHECK(in, number - nodes->first == v, "expected node %lld, found %d",
                   (long long)nodes->first + v, number);
        PWG_TRY(reader_add_point(reader, reader->draft.dim));
        PWG_TRY(
            scan_skip(in, TYPE_DOUBLE, (int64_t)attributes + markers, "an attribute or marker"));
    }
    return scan_end(in);
}

static pwg_status read_polyhedron(mesh_reader *reader, numbering nodes) {
    scanner *in = &reader->in;
    pwg_index faces = 0;
    PWG_TRY(scan_count(in, "the number of faces", 10, &faces));
    for (pwg_index f = 0; f < faces; f++) {
        PWG_TRY(scan_skip(in, TYPE_DOUBLE, 1, "a face number"));
        PWG_TRY(scan_row(in, nodes, &reader->row));
        PWG_TRY(draft_add_loop(&reader->draft, reader_row(reader)));
    }
    return draft_end_cell(&reader->draft);
}

/* The corners come before the nodes of second order. */
static pwg_status read_simplex(mesh_reader *reader, numbering nodes, pwg_index size,
                               pwg_index attributes) {
    pwg_index corners[10];
    for (pwg_index i = 0; i < size; i++)
        PWG_TRY(scan_index(&reader->in, nodes, &corners[i]));
    PWG_TRY(scan_skip(&reader->in, TYPE_DOUBLE, attributes, "an attribute"));
    return reader_add_cell(reader, (index_span){corners, reader->draft.dim + 1});
}

static pwg_status read_cells(mesh_reader *reader, numbering nodes) {
    scanner *in = &reader->in;
    const bool is_3d = reader->draft.dim == 3;
    pwg_index count = 0, size = 0, attributes = 0;
    PWG_TRY(scan_count(in, "the number of cells", 8, &count));
    PWG_TRY(scan_count(in, "the number of nodes in a cell", 0, &size));
    if (is_3d ? size != 0 && size != 4 && size != 10 : size != 3 && size != 6)
        return SCAN_EXPECTED(in, is_3d ? "4 or 10 nodes in a cell, or 0 for polyhedra"
                                       : "3 or 6 nodes in a cell");
    if (size > 0 && scan_line_has_more(in))
        PWG_TRY(scan_count(in, "the number of attributes", 2, &attributes));
    for (pwg_index cell = 0; cell < count; cell++) {
        PWG_TRY(scan_skip(in, TYPE_DOUBLE, 1, "a cell number"));
        PWG_TRY_AT(size == 0 ? read_polyhedron(reader, nodes)
                             : read_simplex(reader, nodes, size, attributes),
                   "cell %d", cell + 1);
    }
    return scan_end(in);
}

pwg_status node_ele_read(mesh_reader *reader) {
    const char *given = reader->path, *partner = reader->partner;
    const bool given_nodes =
        token_ends_with(token_of(given), ".node") || header_length(reader->in) == 4;
    numbering nodes = {.what = "a node number"};
    PWG_TRY(find_partner(reader, given_nodes));
    if (!given_nodes)
        PWG_TRY(reader_open(reader, partner));
    PWG_TRY(read_nodes(reader, &nodes));
    PWG_TRY(reader_open(reader, given_nodes ? partner : given));
    return read_cells(reader, nodes);
}
