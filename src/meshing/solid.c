/* What the choice of a cut needs to know of a polyhedron. */
#include "mesh/polygon.h"
#include "meshing/cut_planes.h"
#include "meshing/refine.h"

pwg_index solid_find(const solid *body, pwg_index vertex) {
    pwg_index low = 0, high = body->vertices.count - 1;
    while (low < high) {
        const pwg_index middle = low + (high - low) / 2;
        if (body->vertices.at[middle] < vertex)
            low = middle + 1;
        else
            high = middle;
    }
    return body->vertices.at[low] == vertex ? low : -1;
}

int solid_side(const solid *body, const plane *cut, pwg_index position) {
    const double height = plane_height(cut, body->faces.points[body->vertices.at[position]]);
    return (height > body->snap[position]) - (height < -body->snap[position]);
}

static pwg_status list_vertices(solid *body, index_span listed, arena *scratch) {
    pwg_index *vertices = NULL;
    ARENA_NEW(scratch, vertices, listed.count);
    for (pwg_index i = 0; i < listed.count; i++)
        vertices[i] = listed.at[i];
    body->vertices = (index_span){vertices, indices_sort_distinct(vertices, listed.count)};
    return PWG_OK;
}

static void list_edges(solid *body) {
    const vec3 *p = body->faces.points;
    const double resolution = points_resolution(p, body->vertices);
    for (pwg_index f = 0; f < body->faces.count; f++) {
        const index_span loop = shell_face(&body->faces, f);
        for (pwg_index i = 0; i < loop.count; i++) {
            const arc edge = {solid_find(body, loop.at[i]), solid_find(body, loop_next(loop, i))};
            const double snap =
                ALIGNED * vec3_distance(p[loop.at[i]], p[loop_next(loop, i)]) + resolution;
            if (body->snap[edge.from] == 0 || snap < body->snap[edge.from])
                body->snap[edge.from] = snap;
            if (edge.from < edge.to)
                body->edges[body->edge_count++] = edge;
        }
    }
}

/* On the tetrahedron 0, a, b, c the mean of x x' is (a a' + b b' + c c' + s s') / 20, with s their
 * sum. */
static void add_cone(solid *body, vec3 a, vec3 b, vec3 c) {
    const vec3 terms[] = {a, b, c, vec3_add(a, vec3_add(b, c))};
    const double volume = vec3_dot(a, vec3_cross(b, c)) / 6;
    body->volume += volume;
    body->centroid = vec3_step(body->centroid, volume / 4, terms[3]);
    for (int r = 0; r < 3; r++)
        for (int t = 0; t < LENGTH(terms); t++)
            body->spread[r] = vec3_step(body->spread[r], volume / 20 * terms[t].at[r], terms[t]);
}

static void find_moments(solid *body) {
    const vec3 *p = body->faces.points, anchor = p[body->vertices.at[0]];
    for (pwg_index f = 0; f < body->faces.count; f++) {
        const index_span loop = shell_face(&body->faces, f);
        for (pwg_index i = 2; i < loop.count; i++)
            add_cone(body, vec3_sub(p[loop.at[0]], anchor), vec3_sub(p[loop.at[i - 1]], anchor),
                     vec3_sub(p[loop.at[i]], anchor));
    }
    const vec3 mean = vec3_scale(1 / body->volume, body->centroid);
    for (int r = 0; r < 3; r++)
        body->spread[r] =
            vec3_step(vec3_scale(1 / body->volume, body->spread[r]), -mean.at[r], mean);
    body->centroid = vec3_add(anchor, mean);
}

pwg_status solid_describe(const shell *faces, arena *scratch, solid *body) {
    const pwg_index start = jagged_start(faces->loops, faces->first);
    const index_span listed = {faces->loops->items.at + start,
                               jagged_start(faces->loops, faces->first + faces->count) - start};
    *body = (solid){.faces = *faces};
    PWG_TRY(list_vertices(body, listed, scratch));
    ARENA_NEW(scratch, body->snap, body->vertices.count);
    ARENA_NEW(scratch, body->edges, listed.count);
    list_edges(body);
    find_moments(body);
    return PWG_OK;
}
