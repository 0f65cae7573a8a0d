/* Constrained Delaunay tetrahedra for any polyhedron.
 *
 * It works in coordinates that make the edges equally long in all directions, so a thin cell is no
 * harder than a plump one. Small random weights on the vertices break ties and drive out flat
 * tetrahedra: where the front sticks, they are drawn again. Where that does not help, an edge is
 * split. Once no edge has a vertex in the ball on it, the tetrahedra exist (Shewchuk's theorem),
 * and splitting on concentric spheres about the corners reaches that state (Ruppert). The rules
 * tend to those of the theorem. */
#include "mesh/clip.h"
#include "mesh/front.h"
#include "mesh/polygon.h"
#include "mesh/sets.h"

enum { DRAWS_PER_ROUND = 4, CAREFUL_ROUNDS = 12, MAX_ROUNDS = 60 };

/* Sound cells need a few points. A hopeless one doubles its points in each round, at four times the
 * cost, so a small cell gives up early. A round at the last rules that adds none only repeats the
 * one before with other draws, and is charged with all that were added. */
enum { SPARE_POINTS = 300, ADDED_PER_CORNER = 10, MAX_ADDED_POINTS = 4000 };

/* Weights are shares of the squared distance to the nearest point. */
static const double FIRST_WEIGHT = 0.4, LAST_WEIGHT = 1e-4;
static const double FIRST_PLUMPNESS = 0.1, LAST_PLUMPNESS = 1e-8;
static const double MARGIN = 1e-11;

typedef struct filling {
    skin *surface;
    pwg_index corner_count; /* the points that the skin came with */
    affine_map frame;       /* from the coordinates in use to the real ones */
    double size;
    uint64_t random;
    LIST(double) draws;
    facet_list front;
    front_rules rules;
    arena scratch;
} filling;

static double draw(filling *fill) {
    fill->random = fill->random * 6364136223846793005U + 1442695040888963407U;
    return (double)(fill->random >> 11) * 0x1p-53;
}

static pwg_status draw_weights(filling *fill, double share) {
    const point_list *points = &fill->surface->points;
    for (pwg_index i = 0; i < 3 * fill->front.count; i++)
        fill->draws.at[fill->front.at[i / 3].vertex[i % 3]] = draw(fill);
    while (fill->draws.count < points->count)
        LIST_PUSH(fill->draws, draw(fill));
    double *weights = NULL;
    ARENA_NEW(&fill->scratch, weights, points->count);
    for (pwg_index v = 0; v < points->count; v++) {
        double nearest = INFINITY;
        for (pwg_index x = 0; x < points->count; x++) {
            const vec3 offset = vec3_sub(points->at[x], points->at[v]);
            nearest = x == v ? nearest : MIN(nearest, vec3_dot(offset, offset));
        }
        weights[v] = share * fill->draws.at[v] * nearest;
    }
    fill->rules.weights = weights;
    return PWG_OK;
}

/* The facet of the same face across an edge, or NULL. The facets of a face are consecutive. */
static facet *facet_across(const facet_list *facets, pwg_index i, int edge) {
    const facet *own = &facets->at[i];
    while (i > 0 && facets->at[i - 1].face == own->face)
        i--;
    for (; i < facets->count && facets->at[i].face == own->face; i++)
        if (facet_edge(&facets->at[i], own->vertex[(edge + 1) % 3], own->vertex[edge]) >= 0)
            return &facets->at[i];
    return NULL;
}

/* Whether the triangles abc and bad are better cut along cd: whether d is in the circle of abc. */
static bool should_flip(const filling *fill, pwg_index a, pwg_index b, pwg_index c, pwg_index d) {
    const vec3 *p = fill->surface->points.at, normal = plane_through(p[a], p[b], p[c]).normal;
    const pwg_index corners[] = {a, b, c};
    double power = 0, scale = 0;
    for (int i = 0; i < 3; i++) {
        const double turn =
            turn_about(normal, p[d], p[corners[(i + 1) % 3]], p[corners[(i + 2) % 3]]);
        const vec3 offset = vec3_sub(p[corners[i]], p[d]);
        const double lifted =
            vec3_dot(offset, offset) - fill->rules.weights[corners[i]] + fill->rules.weights[d];
        if (i < 2 && turn <= fill->rules.margin * fill->size)
            return false;
        power += turn * lifted;
        scale += fabs(lifted);
    }
    return power > fill->rules.margin * fill->size * scale;
}

static bool flip_edge(const filling *fill, pwg_index i, int edge) {
    facet *own = &fill->surface->facets.at[i];
    facet *other = facet_across(&fill->surface->facets, i, edge);
    if (!other)
        return false;
    const pwg_index a = own->vertex[edge], b = own->vertex[(edge + 1) % 3];
    const pwg_index c = own->vertex[(edge + 2) % 3];
    const pwg_index d = other->vertex[(facet_edge(other, b, a) + 2) % 3];
    if (!should_flip(fill, a, b, c, d))
        return false;
    *own = (facet){{a, d, c}, own->face};
    *other = (facet){{b, c, d}, own->face};
    return true;
}

/* Lawson's flips give each face the triangles that the tetrahedra will have on it. They take fewer
 * sweeps than there are facets. */
static void flip_faces(const filling *fill) {
    const pwg_index count = fill->surface->facets.count;
    bool flipped = true;
    for (pwg_index sweep = 0; flipped && sweep < count; sweep++) {
        flipped = false;
        for (pwg_index i = 0; i < 3 * count; i++)
            flipped |= flip_edge(fill, i / 3, i % 3);
    }
}

typedef struct crowded_edge {
    pwg_index a, b;
    double crowding;
} crowded_edge;

/* How deep the deepest point is in the ball on the edge: up to 1, and negative if there is none. */
static double crowding(const filling *fill, pwg_index a, pwg_index b) {
    const vec3 *p = fill->surface->points.at, along = vec3_sub(p[b], p[a]);
    const double *weights = fill->rules.weights, squared = vec3_dot(along, along);
    double deepest = -INFINITY;
    for (pwg_index x = 0; x < fill->surface->points.count; x++) {
        const vec3 from_a = vec3_sub(p[x], p[a]);
        const double t = vec3_dot(from_a, along) / squared;
        const double power = vec3_dot(from_a, vec3_sub(p[x], p[b])) - weights[x] +
                             (1 - t) * weights[a] + t * weights[b];
        deepest = x == a || x == b ? deepest : MAX(deepest, -4 * power / squared);
    }
    return deepest;
}

static int compare_crowding(const void *left, const void *right) {
    const crowded_edge *a = left, *b = right;
    if (a->crowding != b->crowding)
        return a->crowding > b->crowding ? -1 : 1;
    return a->a != b->a ? a->a - b->a : a->b - b->b;
}

/* The edges of faces that have a point in their ball, worst first. */
static pwg_index list_crowded(const filling *fill, crowded_edge *edges) {
    const facet_list *facets = &fill->surface->facets;
    pwg_index count = 0;
    for (pwg_index i = 0; i < 3 * facets->count; i++) {
        const pwg_index *v = facets->at[i / 3].vertex, a = v[i % 3], b = v[(i + 1) % 3];
        if (a > b || facet_across(facets, i / 3, i % 3))
            continue;
        edges[count] = (crowded_edge){a, b, crowding(fill, a, b)};
        count += edges[count].crowding > 0;
    }
    qsort(edges, (size_t)count, sizeof *edges, compare_crowding);
    return count;
}

/* Next to a corner the distance from it is a power of two, so that two edges at a sharp angle do
 * not crowd each other for ever. */
static vec3 split_point(const filling *fill, pwg_index low, pwg_index high) {
    const vec3 *p = fill->surface->points.at, along = vec3_sub(p[high], p[low]);
    const double length = vec3_norm(along) / fill->size;
    const bool at_one_corner = low < fill->corner_count && high >= fill->corner_count;
    return vec3_step(p[low], at_one_corner ? exp2(round(log2(length / 2))) / length : 0.5, along);
}

static pwg_status split_edge(filling *fill, pwg_index a, pwg_index b) {
    facet_list *facets = &fill->surface->facets;
    const pwg_index middle = fill->surface->points.count, before = facets->count;
    for (pwg_index i = 0; i < facets->count; i++) {
        const int edge = MAX(facet_edge(&facets->at[i], a, b), facet_edge(&facets->at[i], b, a));
        if (edge < 0)
            continue;
        LIST_RESERVE(*facets, facets->count + 1);
        for (pwg_index j = facets->count++; j > i; j--)
            facets->at[j] = facets->at[j - 1];
        facets->at[i].vertex[edge] = facets->at[i + 1].vertex[(edge + 1) % 3] = middle;
    }
    if (facets->count > before) /* an edge where the cell touches itself is listed twice */
        LIST_PUSH(fill->surface->points, split_point(fill, a, b));
    return PWG_OK;
}

/* Splits the worst edges where the front stuck, one at a vertex; or else all crowded edges. */
static pwg_status split_edges(filling *fill, bool all) {
    crowded_edge *edges = NULL;
    bool *stuck = NULL;
    ARENA_NEW(&fill->scratch, edges, 3 * fill->surface->facets.count);
    ARENA_NEW(&fill->scratch, stuck, fill->surface->points.count);
    for (pwg_index i = 0; i < 3 * fill->front.count; i++)
        stuck[fill->front.at[i / 3].vertex[i % 3]] = true;
    const pwg_index count = list_crowded(fill, edges);
    for (pwg_index i = 0; i < count; i++)
        if (all || (stuck[edges[i].a] && stuck[edges[i].b])) {
            stuck[edges[i].a] = stuck[edges[i].b] = false;
            PWG_TRY(split_edge(fill, edges[i].a, edges[i].b));
        }
    return PWG_OK;
}

/* Its edges are the rows of R in the QR factors of the matrix whose rows are the faces' edges,
 * built up by rotations, which lose no digits on a thin cell. */
static affine_map frame_of_edges(const skin *surface) {
    const facet_list *facets = &surface->facets;
    affine_map frame = {.dim = 3, .origin = surface->points.at[0]};
    for (pwg_index i = 0; i < 3 * facets->count; i++) {
        if (facet_across(facets, i / 3, i % 3))
            continue;
        const pwg_index *v = facets->at[i / 3].vertex;
        vec3 row = vec3_sub(surface->points.at[v[(i + 1) % 3]], surface->points.at[v[i % 3]]);
        for (int r = 0; r < 3; r++) {
            const vec3 pivot = frame.edge[r];
            const double length = hypot(pivot.at[r], row.at[r]);
            if (length == 0)
                continue;
            const double c = pivot.at[r] / length, s = row.at[r] / length;
            frame.edge[r] = vec3_step(vec3_scale(c, pivot), s, row);
            row = vec3_step(vec3_scale(c, row), -s, pivot);
        }
    }
    return frame;
}

static pwg_status enter_frame(filling *fill) {
    const point_list *points = &fill->surface->points;
    pwg_index *numbers = NULL;
    PWG_TRY(sets_new(points->count, &fill->scratch, &numbers));
    const index_span all = {numbers, points->count};
    vec3 dual[3];
    fill->frame = frame_of_edges(fill->surface);
    affine_dual(&fill->frame, dual);
    const double stretch = vec3_norm(dual[0]) + vec3_norm(dual[1]) + vec3_norm(dual[2]);
    const double resolution = stretch * points_resolution(points->at, all);
    for (pwg_index v = 0; v < points->count; v++)
        points->at[v] = affine_coordinates(dual, vec3_sub(points->at[v], fill->frame.origin));
    fill->corner_count = points->count;
    fill->size = points_diameter(points->at, all);
    fill->rules.margin = MARGIN * fill->size + resolution;
    return PWG_OK;
}

static pwg_status fill_skin(filling *fill, simplex_list *tetrahedra) {
    const point_list *points = &fill->surface->points;
    PWG_TRY(enter_frame(fill));
    pwg_index most_added = MIN(SPARE_POINTS + ADDED_PER_CORNER * points->count, MAX_ADDED_POINTS);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        const double share = ldexp(FIRST_WEIGHT, MIN(0, CAREFUL_ROUNDS - round));
        fill->rules.least_plumpness = MAX(ldexp(FIRST_PLUMPNESS, -round), LAST_PLUMPNESS);
        for (int i = 0; i < DRAWS_PER_ROUND; i++) {
            arena_reset(&fill->scratch);
            PWG_TRY(draw_weights(fill, MAX(share, LAST_WEIGHT)));
            flip_faces(fill);
            PWG_TRY(front_advance(fill->surface, &fill->rules, &fill->scratch, &fill->front,
                                  tetrahedra));
            if (fill->front.count == 0)
                return PWG_OK;
            /* Other weights free a few facets, not most of a skin that is already finely split. */
            if (round >= CAREFUL_ROUNDS && 2 * fill->front.count > fill->surface->facets.count)
                break;
        }
        const pwg_index added = points->count - fill->corner_count;
        PWG_TRY(split_edges(fill, round >= CAREFUL_ROUNDS));
        if (share <= LAST_WEIGHT && points->count == fill->corner_count + added)
            most_added -= added;
        if (points->count > fill->corner_count + most_added)
            break;
    }
    const vec3 place = points->at[fill->front.at[0].vertex[0]];
    return PWG_FAIL(PWG_ERR_MESH, "it is too thin near %s to be cut into tetrahedra",
                    vec3_format(affine_apply(&fill->frame, place), 3).text);
}

pwg_status skin_fill(skin *surface, simplex_list *tetrahedra) {
    filling fill = {.surface = surface};
    const pwg_status status = fill_skin(&fill, tetrahedra);
    for (pwg_index v = 0; v < surface->points.count && fill.corner_count > 0; v++)
        surface->points.at[v] = affine_apply(&fill.frame, surface->points.at[v]);
    free(fill.draws.at);
    free(fill.front.at);
    arena_free(&fill.scratch);
    return status;
}
