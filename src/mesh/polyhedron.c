/* A polyhedron that is star-shaped about a point is the cone from that point over its faces. Any
 * other is filled from its surface. */
#include "mesh/polyhedron.h"
#include "mesh/kernel.h"
#include "mesh/polygon.h"

/* A vertex as apex saves tetrahedra and a point, which is worth cones this much flatter. */
static const double VERTEX_ADVANTAGE = 4;
static const double TIE_MARGIN = 1 + 1e-6;

/* Cones lower than this share of the cell's thickness are worth looking for something better. */
static const double LOW_CONE = 0.2;

enum { NO_VERTEX = -1 };

typedef struct polyhedron {
    const pwg_mesh *mesh;
    pwg_index number;
    index_span faces, vertices;
    plane *planes;    /* with outward normals */
    double thickness; /* 3 volume / area: the radius of the ball that touches all faces, if any */
    double resolution;
} polyhedron;

typedef struct cone_apex {
    vec3 point;
    pwg_index vertex;
    double height; /* of the lowest cone, with the advantage of a vertex */
} cone_apex;

static index_span face_loop(const polyhedron *cell, pwg_index f) {
    return jagged_row(&cell->mesh->face_vertices, cell->faces.at[f]);
}

static pwg_status describe(const pwg_mesh *mesh, pwg_index number, arena *scratch,
                           polyhedron *cell) {
    *cell = (polyhedron){mesh, number, .faces = jagged_row(&mesh->cell_faces, number)};
    PWG_TRY(mesh_cell_vertices(mesh, number, scratch, &cell->vertices));
    ARENA_NEW(scratch, cell->planes, cell->faces.count);
    double volume = 0, surface = 0;
    for (pwg_index f = 0; f < cell->faces.count; f++) {
        const vec3 area = mesh_outward_area(mesh, number, cell->faces.at[f]);
        cell->planes[f] = (plane){mesh->points.at[face_loop(cell, f).at[0]], vec3_unit(area)};
        volume += vec3_dot(area, vec3_sub(cell->planes[f].origin, cell->planes[0].origin)) / 3;
        surface += vec3_norm(area);
    }
    cell->thickness = 3 * volume / surface;
    cell->resolution = points_resolution(mesh->points.at, cell->vertices);
    return PWG_OK;
}

/* The least height of a cone from `point` over the faces that do not hold vertex `apex`. */
static double clearance(const polyhedron *cell, vec3 point, pwg_index apex) {
    double least = INFINITY;
    for (pwg_index f = 0; f < cell->faces.count; f++)
        if (index_find(face_loop(cell, f), apex) < 0)
            least = MIN(least, -plane_height(&cell->planes[f], point));
    return isfinite(least) ? least : 0;
}

/* The cones cut each face that holds the apex into a fan, so it too must be star-shaped. */
static bool sees_own_faces(const polyhedron *cell, pwg_index apex) {
    const vec3 *points = cell->mesh->points.at;
    for (pwg_index f = 0; f < cell->faces.count; f++) {
        const index_span loop = face_loop(cell, f);
        if (loop.count == 3 || index_find(loop, apex) < 0)
            continue;
        const bool outward = cell->mesh->sides.at[cell->faces.at[f]].cell[0] == cell->number;
        const vec3 normal = vec3_scale(outward ? 1 : -1, cell->planes[f].normal);
        for (pwg_index i = 0; i < loop.count; i++) {
            const vec3 a = points[loop.at[i]], b = points[loop_next(loop, i)];
            const double turn = turn_about(normal, points[apex], a, b);
            if (turn < 0 && -turn > cell->resolution * vec3_distance(points[apex], a))
                return false;
        }
    }
    return true;
}

/* Whether the cone from this vertex is one tetrahedron that passes over hanging nodes. */
static bool hides_vertices(const polyhedron *cell, pwg_index apex) {
    pwg_index cones = 0;
    for (pwg_index f = 0; f < cell->faces.count; f++)
        cones += index_find(face_loop(cell, f), apex) < 0 ? face_loop(cell, f).count - 2 : 0;
    return cones == 1 && cell->vertices.count > 4;
}

static cone_apex inner_apex(const polyhedron *cell) {
    const vec3 *points = cell->mesh->points.at, mean = points_mean(points, cell->vertices);
    const double height = clearance(cell, mean, NO_VERTEX);
    if (height >= 2 * LOW_CONE * cell->thickness)
        return (cone_apex){mean, NO_VERTEX, height};
    const vec3 centre = kernel_centre(cell->planes, cell->faces.count, mean,
                                      points_diameter(points, cell->vertices));
    return (cone_apex){centre, NO_VERTEX, clearance(cell, centre, NO_VERTEX)};
}

static cone_apex best_apex(const polyhedron *cell, bool *convex) {
    cone_apex best = inner_apex(cell);
    *convex = best.height > 0;
    for (pwg_index i = 0; i < cell->vertices.count; i++) {
        const pwg_index v = cell->vertices.at[i];
        const vec3 point = cell->mesh->points.at[v];
        const double height = VERTEX_ADVANTAGE * clearance(cell, point, v);
        *convex &= height >= -VERTEX_ADVANTAGE * cell->resolution;
        if (height > MAX(best.height, 0) * TIE_MARGIN && sees_own_faces(cell, v) &&
            !hides_vertices(cell, v))
            best = (cone_apex){point, v, height};
    }
    return best;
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

static pwg_status add_cones(const polyhedron *cell, const cone_apex *top, cell_cuts *cuts) {
    const bool added = top->vertex == NO_VERTEX;
    const pwg_index apex = added ? cell->mesh->vertex_count + cuts->points.count : top->vertex;
    if (added)
        LIST_PUSH(cuts->points, top->point);
    for (pwg_index f = 0; f < cell->faces.count; f++) {
        if (index_find(face_loop(cell, f), apex) >= 0)
            continue;
        const patch base = mesh_face_patch(cell->mesh, cell->faces.at[f]);
        for (pwg_index t = 0; t < base.count; t++) {
            const pwg_index *v = base.simplices[t].vertex;
            simplex cone = {{v[0], v[1], v[2], apex}, {[3] = f}};
            for (int i = 0; i < 3; i++)
                cone.face[i] =
                    added ? INNER_SIDE : face_through(cell, apex, v[(i + 1) % 3], v[(i + 2) % 3]);
            LIST_PUSH(cuts->simplices, simplex_sorted(cone, 3));
        }
    }
    return PWG_OK;
}

facet *mesh_face_facets(const pwg_mesh *mesh, pwg_index cell, pwg_index face, pwg_index label,
                        facet *facets) {
    const patch shape = mesh_face_patch(mesh, face);
    const vec3 outward = mesh_outward_area(mesh, cell, face), *p = shape.points;
    for (pwg_index t = 0; t < shape.count; t++) {
        const pwg_index *v = shape.simplices[t].vertex;
        const bool turned = turn_about(outward, p[v[0]], p[v[1]], p[v[2]]) < 0;
        *facets++ = (facet){{v[0], v[1 + turned], v[2 - turned]}, label};
    }
    return facets;
}

static pwg_status make_skin(const polyhedron *cell, skin *surface) {
    for (pwg_index i = 0; i < cell->vertices.count; i++)
        LIST_PUSH(surface->points, cell->mesh->points.at[cell->vertices.at[i]]);
    facet_list *facets = &surface->facets;
    for (pwg_index f = 0; f < cell->faces.count; f++) {
        LIST_RESERVE(*facets, facets->count + face_loop(cell, f).count - 2);
        facet *first = facets->at + facets->count;
        const facet *end = mesh_face_facets(cell->mesh, cell->number, cell->faces.at[f], f, first);
        for (; first < end; first++, facets->count++)
            for (int i = 0; i < 3; i++)
                first->vertex[i] = index_find(cell->vertices, first->vertex[i]);
    }
    return PWG_OK;
}

static pwg_status add_filling(const polyhedron *cell, const skin *surface,
                              const simplex_list *tetrahedra, cell_cuts *cuts) {
    const index_span own = cell->vertices;
    const pwg_index shift = cell->mesh->vertex_count + cuts->points.count - own.count;
    for (pwg_index v = own.count; v < surface->points.count; v++)
        LIST_PUSH(cuts->points, surface->points.at[v]);
    for (pwg_index t = 0; t < tetrahedra->count; t++) {
        simplex part = tetrahedra->at[t];
        for (pwg_index *v = part.vertex; v < part.vertex + 4; v++)
            *v = *v < own.count ? own.at[*v] : *v + shift;
        LIST_PUSH(cuts->simplices, simplex_sorted(part, 3));
    }
    return PWG_OK;
}

static pwg_status cut_nonconvex(const polyhedron *cell, const cone_apex *apex, skin *surface,
                                simplex_list *tetrahedra, arena *scratch, cell_cuts *cuts) {
    PWG_TRY(make_skin(cell, surface));
    PWG_TRY(facets_check(surface->points.at, surface->facets.at, surface->facets.count, scratch));
    if (apex->height >= LOW_CONE * cell->thickness)
        return add_cones(cell, apex, cuts);
    const pwg_status status = skin_fill(surface, tetrahedra);
    if (status == PWG_ERR_MESH && apex->height > VERTEX_ADVANTAGE * cell->resolution)
        return add_cones(cell, apex, cuts);
    return status == PWG_OK ? add_filling(cell, surface, tetrahedra, cuts) : status;
}

pwg_status polyhedron_cut(const pwg_mesh *mesh, pwg_index cell, arena *scratch, cell_cuts *cuts) {
    polyhedron shape;
    PWG_TRY(describe(mesh, cell, scratch, &shape));
    bool convex = false;
    const cone_apex apex = best_apex(&shape, &convex);
    if (convex)
        return add_cones(&shape, &apex, cuts);
    skin surface = {0};
    simplex_list tetrahedra = {0};
    const pwg_status status = cut_nonconvex(&shape, &apex, &surface, &tetrahedra, scratch, cuts);
    free(surface.points.at);
    free(surface.facets.at);
    free(tetrahedra.at);
    return status;
}
