/* Meshes of polygons and polyhedra. A mesh never changes: an operation gives a new one. */
#ifndef POLYWG_MESH_H
#define POLYWG_MESH_H

#include "polywg/status.h"

typedef struct pwg_mesh pwg_mesh;

/* `coordinates` holds `dim` numbers for each vertex. Loop i has the vertices from
 * loop_vertices[loop_start[i]] up to loop_start[i + 1], in either orientation. In 2D loop c is cell
 * c, and `cell_start` is not read; in 3D the faces of cell c are the loops from cell_start[c] up to
 * cell_start[c + 1]. */
PWG_API pwg_status pwg_mesh_create(int dim, pwg_index vertex_count, const double *coordinates,
                                   pwg_index cell_count, const pwg_index *cell_start,
                                   const pwg_index *loop_start, const pwg_index *loop_vertices,
                                   pwg_mesh **mesh);

/* `cells` is "quadrilateral", "triangle", "trapezoid", "quad-hexagon" or "hexagon". */
PWG_API pwg_status pwg_mesh_rectangle(const pwg_index n[2], const char *cells, const double from[2],
                                      const double to[2], pwg_mesh **mesh);

/* `cells` is "hexahedron", "tetrahedron" or "wedge". */
PWG_API pwg_status pwg_mesh_box(const pwg_index n[3], const char *cells, const double from[3],
                                const double to[3], pwg_mesh **mesh);

/* Callbacks on points run on the calling thread. A point has three coordinates, with z = 0 in 2D.
 */
typedef pwg_status (*pwg_point_map)(void *context, double point[3]);
typedef pwg_status (*pwg_point_test)(void *context, const double point[3], int *selected);

/* Moves every vertex, and keeps names and fields. It joins no cells. */
PWG_API pwg_status pwg_mesh_map(const pwg_mesh *mesh, pwg_point_map map, void *context,
                                pwg_mesh **mapped);

/* Merges coincident points, which joins the pieces and closes the slits that meet at them. */
PWG_API pwg_status pwg_mesh_glue(const pwg_mesh *mesh, pwg_mesh **glued);

/* Splits the `count` listed cells, or all if `cells` is NULL. Children take the place of their
 * parent in the numbering, and keep its names and fields; the vertices keep their numbers. */
PWG_API pwg_status pwg_mesh_refine(const pwg_mesh *mesh, pwg_index count, const pwg_index *cells,
                                   pwg_mesh **refined);

/* Merges neighbours into `cells` cells, or more where regions, pieces or holes demand it. Keeps
 * names, and gives a field its mean over each new cell. */
PWG_API pwg_status pwg_mesh_agglomerate(const pwg_mesh *mesh, pwg_index cells, pwg_mesh **coarse);

/* Add to `name` the boundary faces, or the cells, whose centroid passes the test. Names may
 * overlap. A test that selects nothing is an error. */
PWG_API pwg_status pwg_mesh_mark_boundary(const pwg_mesh *mesh, const char *name,
                                          pwg_point_test test, void *context, pwg_mesh **marked);
PWG_API pwg_status pwg_mesh_mark_region(const pwg_mesh *mesh, const char *name, pwg_point_test test,
                                        void *context, pwg_mesh **marked);

/* Gives up the caller's reference; objects made from the mesh keep their own. NULL is allowed. */
PWG_API void pwg_mesh_release(pwg_mesh *mesh);

/* What is valid but suspicious in the cells that the mesh was made from, or NULL. */
PWG_API const char *pwg_mesh_warning(const pwg_mesh *mesh);

PWG_API int pwg_mesh_dim(const pwg_mesh *mesh);
PWG_API pwg_index pwg_mesh_vertex_count(const pwg_mesh *mesh);
PWG_API pwg_index pwg_mesh_face_count(const pwg_mesh *mesh);
PWG_API pwg_index pwg_mesh_cell_count(const pwg_mesh *mesh);
PWG_API double pwg_mesh_measure(const pwg_mesh *mesh);
PWG_API double pwg_mesh_boundary_measure(const pwg_mesh *mesh);
PWG_API double pwg_mesh_largest_diameter(const pwg_mesh *mesh);
PWG_API void pwg_mesh_bounds(const pwg_mesh *mesh, double from[3], double to[3]);
PWG_API size_t pwg_mesh_bytes(const pwg_mesh *mesh);

typedef struct pwg_cell_quality {
    double diameter, measure;
    double aspect_ratio; /* the diameter over 2 dim measure / surface, that of an inscribed ball */
    double edge_ratio;   /* the diameter over the shortest edge */
    pwg_index faces, simplices;
    int convex;
} pwg_cell_quality;

/* Fills one entry for each of `count` cells from `first` on. */
PWG_API pwg_status pwg_mesh_cell_quality(const pwg_mesh *mesh, pwg_index first, pwg_index count,
                                         pwg_cell_quality *qualities);

typedef struct pwg_range {
    double min, mean, max;
} pwg_range;

enum { PWG_WORST_COUNT = 5 };

/* Those qualities over all cells. */
typedef struct pwg_quality {
    pwg_range diameter, measure, aspect_ratio, edge_ratio, faces, simplices;
    pwg_index nonconvex;
    int worst_count;
    pwg_index worst[PWG_WORST_COUNT]; /* the cells of highest aspect ratio, from the highest down */
} pwg_quality;

PWG_API pwg_status pwg_mesh_quality(const pwg_mesh *mesh, pwg_quality *quality);

/* The i-th name, or NULL past the last. */
PWG_API const char *pwg_mesh_boundary_name(const pwg_mesh *mesh, pwg_index i);
PWG_API const char *pwg_mesh_region_name(const pwg_mesh *mesh, pwg_index i);

#endif
