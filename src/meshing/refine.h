/* A mesh while its cells are split one after another. Edges and faces are split for all cells that
 * have them, so the cells match at every moment, and a later cell finds the earlier ones' nodes. */
#ifndef PWG_MESHING_REFINE_H
#define PWG_MESHING_REFINE_H

#include "mesh/edge_splits.h"
#include "mesh/outline.h"

/* A vertex is on a line or a plane within this share of its shortest edge. Meshes in single
 * precision need that much. */
static const double ALIGNED = 1e-4;

/* A quadrilateral or hexahedron with opposite sides more unequal than this is not halved along its
 * sides, as its children would grow thinner at the short end. */
static const double LEAST_TAPER = 0.3;

/* Twice the number of a face, plus 1 if its loop is turned into the cell. */
typedef pwg_index signed_face;

typedef struct face_pieces {
    pwg_index first, count; /* none if the face is whole */
} face_pieces;

typedef struct refinement {
    point_list *points;
    edge_splits splits;
    jagged faces; /* in 3D: those of the mesh, then their pieces and the cuts */
    LIST(face_pieces) pieces;
    jagged cells; /* the new ones: loops of vertices in 2D, lists of signed faces in 3D */
    arena scratch;
} refinement;

/* Adds a point at `share` of the way along an edge. */
pwg_status refinement_split_edge(refinement *work, pwg_index a, pwg_index b, double share);

/* Appends the whole faces that now make up these. */
pwg_status refinement_find_pieces(const refinement *work, index_span faces, index_list *whole);

/* Each appends the children of a cell to work->cells. */
pwg_status refine_polygon(refinement *work, index_span loop);
pwg_status refine_polyhedron(refinement *work, index_span faces);

/* pwg_mesh_refine, which also counts the `children` in each cell's place unless that is NULL. */
pwg_status refine_cells(const pwg_mesh *mesh, pwg_index count, const pwg_index *cells,
                        pwg_index *children, pwg_mesh **refined);

#endif
