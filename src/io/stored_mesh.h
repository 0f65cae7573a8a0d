/* A mesh or a drawn solution as arrays, and the two kinds of VTK file that hold them. */
#ifndef PWG_IO_STORED_MESH_H
#define PWG_IO_STORED_MESH_H

#include "io/output.h"
#include "io/vtk_common.h"
#include "mesh/mesh.h"

/* Exactly one of `integers` and `reals` is set. */
typedef struct stored_array {
    const char *name;
    int components;
    pwg_size count; /* of all values */
    const pwg_index *integers;
    const double *reals;
} stored_array;

typedef LIST(stored_array) stored_array_list;

typedef struct stored_mesh {
    const pwg_mesh *mesh; /* NULL for a solution */
    stored_array points;
    index_list types;
    jagged vertices; /* of each cell */
    jagged faces;    /* of each polyhedron: their number, and each one's length and vertices */
    index_list format, boundaries, regions, region_view;
    stored_array_list point_arrays; /* a scalar, then a vector, then others; the two are active */
    bool is_text;
    bool is_compressed;                         /* where the kind of file and the build allow it */
    stored_array_list file_arrays, cell_arrays; /* over the above, and the mesh's fields */
} stored_mesh;

static inline stored_array stored_integers(const char *name, const index_list *list) {
    return (stored_array){name, 1, list->count, list->at, NULL};
}

static inline int stored_size(const stored_array *array) {
    return array->reals ? 8 : 4;
}

/* A list of zeros that lives in the arena. */
pwg_status stored_make_list(pwg_size count, arena *storage, index_list *list);

/* Writes the values as text, a tuple to a line. */
pwg_status stored_put_text(FILE *file, const stored_array *array);

/* The extension of the path chooses the kind of file. */
pwg_status stored_check_path(const char *path);
pwg_status stored_write(const stored_mesh *stored, const char *path);

/* For a drawn solution, and a path that ends in .pvtu. Any piece serves to write the index. */
pwg_status stored_write_piece(const stored_mesh *stored, const char *path, int piece);
pwg_status stored_write_index(const stored_mesh *stored, const char *path, int piece_count);

/* These are output writers of a stored_mesh. */
pwg_status stored_write_legacy(FILE *file, const void *context);
pwg_status stored_write_vtu(FILE *file, const void *context);

#endif
