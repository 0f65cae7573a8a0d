/* Knows a tetrahedron, a wedge or a hexahedron by the planes of its faces, and splits it through
 * the middles of its edges. */
#include "mesh/polygon.h"
#include "meshing/cut_planes.h"
#include "meshing/refine.h"

enum { MAX_SIDES = 6, MAX_CORNERS = 8 };

static const double TIE_BREAK = 0.01;

/* A plane grazes a vertex that is nearer than this share of its shortest edge, and of the depth of
 * the cell. The nodes that a like neighbour leaves are on the plane, or well away from it. */
static const double GRAZING = 0.02;

/* A convex polyhedron with its coplanar faces taken together as sides. */
typedef struct hull {
    int side_count, corner_count;
    plane sides[MAX_SIDES];
    vec3 corners[MAX_CORNERS];
    unsigned on[MAX_CORNERS]; /* a bit for each side that holds the corner */
    double tolerance;
} hull;

static bool in_plane(const hull *shape, const plane *side, const vec3 *points, index_span loop) {
    for (pwg_index i = 0; i < loop.count; i++)
        if (fabs(plane_height(side, points[loop.at[i]])) > shape->tolerance)
            return false;
    return true;
}

static bool find_sides(const shell *faces, hull *shape) {
    for (pwg_index f = 0; f < faces->count; f++) {
        const index_span loop = shell_face(faces, f);
        int s = 0;
        while (s < shape->side_count && !in_plane(shape, &shape->sides[s], faces->points, loop))
            s++;
        if (s == MAX_SIDES)
            return false;
        if (s == shape->side_count)
            shape->sides[shape->side_count++] = (plane){
                faces->points[loop.at[0]], vec3_unit(polygon_area_vector(faces->points, loop))};
    }
    return true;
}

static bool find_corners(const solid *body, hull *shape) {
    for (pwg_index v = 0; v < body->vertices.count; v++) {
        const vec3 point = body->faces.points[body->vertices.at[v]];
        unsigned on = 0;
        for (int s = 0; s < shape->side_count; s++) {
            const double height = plane_height(&shape->sides[s], point);
            if (height > shape->tolerance)
                return false;
            on |= (unsigned)(height >= -shape->tolerance) << s;
        }
        if (__builtin_popcount(on) < 3)
            continue;
        if (__builtin_popcount(on) > 3 || shape->corner_count == MAX_CORNERS)
            return false;
        shape->corners[shape->corner_count] = point;
        shape->on[shape->corner_count++] = on;
    }
    return shape->corner_count == 2 * shape->side_count - 4;
}

/* The corners, as bits, that lie in all these sides. */
static unsigned corners_in(const hull *shape, unsigned sides) {
    unsigned corners = 0;
    for (int c = 0; c < shape->corner_count; c++)
        corners |= (unsigned)((shape->on[c] & sides) == sides) << c;
    return corners;
}

static vec3 midway(const hull *shape, int a, int b) {
    return vec3_step(shape->corners[a], 0.5, vec3_sub(shape->corners[b], shape->corners[a]));
}

/* The plane through the middles of the edges that leave a set of corners. Fails if there is none,
 * or if the shape tapers too much. */
static bool part_corners(const hull *shape, unsigned corners, plane *cut) {
    vec3 middles[4];
    double least = INFINITY, most = 0;
    int count = 0;
    for (int a = 0; a < shape->corner_count; a++)
        for (int b = 0; b < shape->corner_count; b++)
            if ((corners >> a & 1U) > (corners >> b & 1U) &&
                __builtin_popcount(shape->on[a] & shape->on[b]) == 2) {
                if (count == 4)
                    return false;
                middles[count++] = midway(shape, a, b);
            }
    if (count < 3)
        return false;
    *cut = plane_through(middles[0], middles[1], middles[2]);
    for (int c = 0; c < shape->corner_count; c++) {
        least = fmin(least, fabs(plane_height(cut, shape->corners[c])));
        most = fmax(most, fabs(plane_height(cut, shape->corners[c])));
    }
    return least >= LEAST_TAPER * most &&
           fabs(plane_height(cut, middles[count - 1])) <= shape->tolerance;
}

/* Four planes cut off the corners. Two more split the octahedron that is left about its shortest
 * diagonal, which keeps the shapes from getting worse. Of two equal diagonals, the one between the
 * more equal edges keeps the tetrahedra of a cube as they are. */
static int split_tetrahedron(const hull *shape, plane *cuts) {
    int shortest = 1, count = 0;
    double least = INFINITY;
    for (int c = 1; c < 4; c++) {
        const int d = c % 3 + 1, e = d % 3 + 1;
        const double unequal = fabs(vec3_distance(shape->corners[0], shape->corners[c]) -
                                    vec3_distance(shape->corners[d], shape->corners[e]));
        const double length =
            vec3_distance(midway(shape, 0, c), midway(shape, d, e)) + TIE_BREAK * unequal;
        if (length < least) {
            least = length;
            shortest = c;
        }
    }
    for (int c = 0; c < 4; c++)
        count += part_corners(shape, 1U << c, &cuts[count]);
    for (int c = 1; c < 4; c++)
        count += c != shortest && part_corners(shape, 1U | 1U << c, &cuts[count]);
    return count == 6 ? count : 0;
}

/* One plane goes between each two sides that do not meet. A wedge has one such pair, and three more
 * planes cut off the edges between its quadrilaterals. */
static int split_prism(const hull *shape, plane *cuts) {
    const bool wedge = shape->side_count == 5;
    int count = 0;
    for (int s = 0; s < shape->side_count; s++)
        for (int t = 0; t < s; t++) {
            const unsigned first = corners_in(shape, 1U << s), second = corners_in(shape, 1U << t);
            const bool upright = __builtin_popcount(first) == 4 && __builtin_popcount(second) == 4;
            if (!upright && !wedge)
                return 0;
            if ((first & second) != 0 && !(wedge && upright))
                continue;
            if (count == MAX_PATTERN_PLANES ||
                !part_corners(shape, first & second ? first & second : first, &cuts[count++]))
                return 0;
        }
    return count;
}

/* Such a cut would leave a very short edge. */
static bool grazes(const solid *body, const plane *cut) {
    double depth = 0;
    for (pwg_index v = 0; v < body->vertices.count; v++)
        depth = fmax(depth, fabs(plane_height(cut, body->faces.points[body->vertices.at[v]])));
    for (pwg_index v = 0; v < body->vertices.count; v++) {
        const double height = fabs(plane_height(cut, body->faces.points[body->vertices.at[v]]));
        if (height > body->snap[v] && height < GRAZING * fmin(depth, body->snap[v] / ALIGNED))
            return true;
    }
    return false;
}

int solid_pattern(const solid *body, plane cuts[MAX_PATTERN_PLANES]) {
    double surface = 0;
    for (pwg_index f = 0; f < body->faces.count; f++)
        surface += vec3_norm(polygon_area_vector(body->faces.points, shell_face(&body->faces, f)));
    hull shape = {.tolerance = ALIGNED * body->volume / surface +
                               points_resolution(body->faces.points, body->vertices)};
    if (!find_sides(&body->faces, &shape) || !find_corners(body, &shape))
        return 0;
    const int count = (shape.side_count == 4 ? split_tetrahedron : split_prism)(&shape, cuts);
    for (int i = 0; i < count; i++)
        if (grazes(body, &cuts[i]))
            return 0;
    return count;
}
