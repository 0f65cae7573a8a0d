/* Looks for a plane near the centroid, across a long direction of a polyhedron. Normals along its
 * edges and levels through its vertices keep prisms prisms, and reuse the cuts of neighbours. */
#include "mesh/polygon.h"
#include "meshing/cut_planes.h"

/* Offsets from the centroid, and lengths, are in standard deviations along the normal. */
static const double LARGEST_OFFSET = 0.45, OFFSET_STEP = 0.15;

/* The score falls with an edge that the cut would leave shorter than this, and with each new node.
 */
static const double FAIR_STUB = 0.3, NEW_NODE = 0.97;
static const double TIE_MARGIN = 1 + 1e-6;

typedef struct plane_search {
    const solid *body;
    int *sides;
    unsigned *touched; /* a bit for each side on which the vertex has a neighbour */
    plane best;
    double score;
} plane_search;

static vec3 vertex_at(const solid *body, pwg_index position) {
    return body->faces.points[body->vertices.at[position]];
}

/* From 1 down to 0 for a plane that only touches a vertex, where a half would touch itself. */
static double neatness(const plane_search *search, const plane *cut, double deviation) {
    const solid *body = search->body;
    double stub = FAIR_STUB * deviation, score = 1;
    for (pwg_index v = 0; v < body->vertices.count; v++) {
        search->sides[v] = solid_side(body, cut, v);
        search->touched[v] = 0;
    }
    for (const arc *edge = body->edges; edge < body->edges + body->edge_count; edge++) {
        search->touched[edge->from] |= 1U << (search->sides[edge->to] + 1);
        search->touched[edge->to] |= 1U << (search->sides[edge->from] + 1);
        score *= search->sides[edge->from] * search->sides[edge->to] < 0 ? NEW_NODE : 1;
    }
    for (pwg_index v = 0; v < body->vertices.count; v++)
        if (search->sides[v] != 0)
            stub = fmin(stub, fabs(plane_height(cut, vertex_at(body, v))));
        else if (search->touched[v] == 1U || search->touched[v] == 4U)
            return 0;
    return score * sqrt(stub / (FAIR_STUB * deviation));
}

static void try_plane(plane_search *search, plane cut, double deviation) {
    const double offset = plane_height(&cut, search->body->centroid) / deviation;
    double score = deviation * deviation * (1 - offset * offset);
    if (fabs(offset) > LARGEST_OFFSET * TIE_MARGIN || score <= search->score * TIE_MARGIN)
        return;
    score *= neatness(search, &cut, deviation);
    if (score > search->score * TIE_MARGIN) {
        search->score = score;
        search->best = cut;
    }
}

static void try_normal(plane_search *search, vec3 direction) {
    const solid *body = search->body;
    const vec3 normal = vec3_unit(direction);
    const double deviation = sqrt(vec3_dot(normal, affine_coordinates(body->spread, normal)));
    for (pwg_index v = 0; v < body->vertices.count; v++)
        try_plane(search, (plane){vertex_at(body, v), normal}, deviation);
    for (int step = -3; step <= 3; step++)
        try_plane(
            search,
            (plane){vec3_step(body->centroid, step * OFFSET_STEP * deviation, normal), normal},
            deviation);
}

/* A high power of the covariance. Fewer steps would leave the axis slightly off the exact
 * direction, and the plane would miss vertices by a hair. */
static vec3 longest_axis(const solid *body) {
    vec3 power[3] = {body->spread[0], body->spread[1], body->spread[2]};
    for (int step = 0; step < 16; step++) {
        const double trace = power[0].at[0] + power[1].at[1] + power[2].at[2];
        vec3 scaled[3];
        for (int r = 0; r < 3; r++)
            scaled[r] = vec3_scale(1 / trace, power[r]);
        for (int r = 0; r < 3; r++)
            power[r] = affine_coordinates(scaled, scaled[r]);
    }
    return affine_coordinates(power, (vec3){{0.62, 0.53, 0.58}});
}

pwg_status solid_halving_plane(const solid *body, arena *scratch, plane *cut) {
    enum { MOST_TRIED = 48 };
    plane_search search = {.body = body};
    ARENA_NEW(scratch, search.sides, body->vertices.count);
    ARENA_NEW(scratch, search.touched, body->vertices.count);
    for (pwg_index f = 0; f < body->faces.count; f += body->faces.count / MOST_TRIED + 1)
        try_normal(&search, polygon_area_vector(body->faces.points, shell_face(&body->faces, f)));
    for (pwg_index e = 0; e < body->edge_count; e += body->edge_count / MOST_TRIED + 1)
        try_normal(&search, vec3_sub(vertex_at(body, body->edges[e].to),
                                     vertex_at(body, body->edges[e].from)));
    try_normal(&search, longest_axis(body));
    PWG_CHECK(search.score > 0, PWG_ERR_MESH, "it is too small to be split");
    *cut = search.best;
    return PWG_OK;
}
