/* A polyhedron that is star-shaped about a point is the cone from that point over its faces. */
#include "mesh/polyhedron.h"
#include "mesh/polygon.h"

/* A vertex as apex saves tetrahedra and a point, which is worth cones this much flatter. */
static const double VERTEX_ADVANTAGE = 4;
static const double TIE_MARGIN = 1 + 1e-6;

typedef struct polyhedron {
    const pwg_mesh *mesh;
    index_span faces, vertices;
    vec3 *normals; /* outward, of unit length */
} polyhedron;

static index_span face_loop(const polyhedron *cell, pwg_index f) {
    return jagged_row(&cell->mesh->face_vertices, cell->faces.at[f]);
}

static pwg_status describe(const pwg_mesh *mesh, pwg_index number, arena *scratch,
                           polyhedron *cell) {
    *cell = (polyhedron){.mesh = mesh, .faces = jagged_row(&mesh->cell_faces, number)};
    PWG_TRY(mesh_cell_vertices(mesh, number, scratch, &cell->vertices));
    ARENA_NEW(scratch, cell->normals, cell->faces.count);
    for (pwg_index f = 0; f < cell->faces.count; f++) {
        const vec3 normal = vec3_unit(polygon_area_vector(mesh->points.at, face_loop(cell, f)));
        const bool outward = mesh->sides.at[cell->faces.at[f]].cell[0] == number;
        cell->normals[f] = vec3_scale(outward ? 1 : -1, normal);
    }
    return PWG_OK;
}

/* The least height of a cone from `point` over the faces that do not hold vertex `apex`. */
static double clearance(const polyhedron *cell, vec3 point, pwg_index apex) {
    double least = INFINITY;
    for (pwg_index f = 0; f < cell->faces.count; f++) {
        const index_span loop = face_loop(cell, f);
        const vec3 offset = vec3_sub(cell->mesh->points.at[loop.at[0]], point);
        if (index_find(loop, apex) < 0)
            least = MIN(least, vec3_dot(cell->normals[f], offset));
    }
    return isfinite(least) ? least : 0;
}

/* The face that holds both the apex and the edge from a to b, or INNER_SIDE. */
static pwg_index face_through(const polyhedron *cell, pwg_index apex, pwg_index a, pwg_index b) {
    for (pwg_index f = 0; f < cell->faces.count; f++) {
        const index_span loop = face_loop(cell, f);
        if (index_find(loop, apex) < 0)
            continue;
        const pwg_index i = index_find(loop, a), j = index_find(loop, b);
        if (i >= 0 && j >= 0 && (abs(i - j) == 1 || abs(i - j) == loop.count - 1))
            return f;
    }
    return INNER_SIDE;
}

static pwg_status add_cones(const polyhedron *cell, pwg_index apex, cell_cuts *cuts) {
    for (pwg_index f = 0; f < cell->faces.count; f++) {
        if (index_find(face_loop(cell, f), apex) >= 0)
            continue;
        const patch base = mesh_face_patch(cell->mesh, cell->faces.at[f]);
        for (pwg_index t = 0; t < base.count; t++) {
            const pwg_index *v = base.simplices[t].vertex;
            simplex cone = {{v[0], v[1], v[2], apex}, {[3] = f}};
            for (int i = 0; i < 3; i++)
                cone.face[i] = face_through(cell, apex, v[(i + 1) % 3], v[(i + 2) % 3]);
            LIST_PUSH(cuts->simplices, simplex_sorted(cone, 3));
        }
    }
    return PWG_OK;
}

pwg_status polyhedron_cut(const pwg_mesh *mesh, pwg_index cell, arena *scratch, cell_cuts *cuts) {
    polyhedron shape;
    PWG_TRY(describe(mesh, cell, scratch, &shape));
    const vec3 *points = mesh->points.at;
    const vec3 centre = points_mean(points, shape.vertices);
    const pwg_index added = mesh->vertex_count + cuts->points.count;
    pwg_index apex = added;
    double best = clearance(&shape, centre, added) / VERTEX_ADVANTAGE;
    for (pwg_index i = 0; i < shape.vertices.count; i++) {
        const double height = clearance(&shape, points[shape.vertices.at[i]], shape.vertices.at[i]);
        if (height > MAX(best, 0) * TIE_MARGIN) {
            best = height;
            apex = shape.vertices.at[i];
        }
    }
    PWG_CHECK(best > points_resolution(points, shape.vertices), PWG_ERR_MESH,
              "it is not star-shaped about its centre or a vertex");
    if (apex == added)
        LIST_PUSH(cuts->points, centre);
    return add_cones(&shape, apex, cuts);
}
