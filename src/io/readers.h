/* The mesh formats. Each can tell its files by their first words, and fills a draft from one. */
#ifndef PWG_IO_READERS_H
#define PWG_IO_READERS_H

#include "io/input.h"
#include "io/scanner.h"
#include "mesh/draft.h"

#include <limits.h>

/* One reading of a file. pwg_mesh_read frees all of it, so a reader may return at any point. */
typedef struct mesh_reader {
    const char *path;
    char partner[PATH_MAX]; /* the path of a second file */
    input_file file;
    scanner in;
    mesh_draft draft;
    index_list row; /* the indices of the record in hand */
    arena scratch;
    const char *warning; /* or NULL */
} mesh_reader;

static inline index_span reader_row(const mesh_reader *reader) {
    return (index_span){reader->row.at, reader->row.count};
}

/* Turns to another file, which messages then name. */
pwg_status reader_open(mesh_reader *reader, const char *path);

/* Reads the coordinates of one more vertex. */
pwg_status reader_add_point(mesh_reader *reader, int dim);

/* The same from the rest of the line, where z may be absent, and a colour or normal may follow. */
pwg_status reader_add_point_line(mesh_reader *reader);

/* Adds a polygon in 2D. In 3D the number of corners tells a tetrahedron, a pyramid or a prism. */
pwg_status reader_add_cell(mesh_reader *reader, index_span corners);

/* Once the cells are in: finds the field, or adds one that is NaN on every cell. */
pwg_status reader_open_field(mesh_reader *reader, const char *name, int components,
                             double **values);

bool fvca5_matches(scanner in);
pwg_status fvca5_read(mesh_reader *reader);

bool fvca6_matches(scanner in);
pwg_status fvca6_read(mesh_reader *reader);

bool gmsh_matches(scanner in);
pwg_status gmsh_read(mesh_reader *reader);

bool node_ele_matches(scanner in);
pwg_status node_ele_read(mesh_reader *reader);

bool obj_matches(scanner in);
pwg_status obj_read(mesh_reader *reader);

bool off_matches(scanner in);
pwg_status off_read(mesh_reader *reader);

bool vtk_legacy_matches(scanner in);
pwg_status vtk_legacy_read(mesh_reader *reader);

bool vtu_matches(scanner in);
pwg_status vtu_read(mesh_reader *reader);

#endif
