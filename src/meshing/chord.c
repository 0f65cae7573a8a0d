/* A chord is scored by how far it lowers the polar moment: by A1 A2 |c1 - c2|^2 / A, for halves of
 * areas A1, A2 and centroids c1, c2. That asks for equal, round halves, so thin cells get rounder.
 */
#include "meshing/chord.h"
#include "mesh/polygon.h"

/* An edge shorter than this share of the root of the area gets no new node. */
static const double SHORT_EDGE = 0.35;

/* A new node becomes a hanging node of the neighbour, and must earn its place. */
static const double NEW_NODE = 0.9;

/* The score falls once the chord passes a vertex at an angle with a sine below this. */
static const double FAIR_SINE = 0.8;
static const double TIE_MARGIN = 1 + 1e-6;

typedef struct lamina {
    double area;
    vec3 moment;
} lamina;

/* A possible end, with the fan from the first vertex over the boundary up to it. */
typedef struct station {
    chord_end end;
    vec3 offset; /* from the first vertex */
    lamina fan;
} station;

static lamina add_triangle(lamina sum, vec3 a, vec3 b) {
    const double area = vec3_cross(a, b).at[2] / 2;
    return (lamina){sum.area + area, vec3_step(sum.moment, area / 3, vec3_add(a, b))};
}

static lamina difference(lamina a, lamina b) {
    return (lamina){a.area - b.area, vec3_sub(a.moment, b.moment)};
}

static pwg_index list_stations(const vec3 *points, index_span loop, station *stations) {
    const double shortest = SHORT_EDGE * sqrt(polygon_area_vector(points, loop).at[2]);
    pwg_index count = 0;
    for (pwg_index i = 0; i < loop.count; i++) {
        const vec3 a = vec3_sub(points[loop.at[i]], points[loop.at[0]]);
        const vec3 b = vec3_sub(points[loop_next(loop, i)], points[loop.at[0]]);
        stations[count++] = (station){.end = {i, false}, .offset = a};
        if (vec3_distance(a, b) >= shortest)
            stations[count++] =
                (station){.end = {i, true}, .offset = vec3_scale(0.5, vec3_add(a, b))};
    }
    for (pwg_index i = 1; i < count; i++)
        stations[i].fan =
            add_triangle(stations[i - 1].fan, stations[i - 1].offset, stations[i].offset);
    return count;
}

static double gain(const station *from, const station *to, lamina whole) {
    const lamina one = add_triangle(difference(to->fan, from->fan), to->offset, from->offset);
    const lamina two = difference(whole, one);
    if (one.area <= 0 || two.area <= 0)
        return 0;
    const vec3 apart = vec3_step(vec3_scale(1 / one.area, one.moment), -1 / two.area, two.moment);
    return one.area / whole.area * (two.area / whole.area) * vec3_dot(apart, apart) *
           (from->end.halfway ? NEW_NODE : 1) * (to->end.halfway ? NEW_NODE : 1);
}

/* From 1 down to 0 for a chord that meets the boundary. One that does not, and has a positive area
 * on both sides, is inside. */
static double clearance(const station *stations, pwg_index count, pwg_index from, pwg_index to) {
    const vec3 a = stations[from].offset, b = stations[to].offset, up = {{0, 0, 1}};
    double sine = FAIR_SINE;
    for (pwg_index i = 0; i < count; i++) {
        const pwg_index next = (i + 1) % count;
        const vec3 point = stations[i].offset;
        if (i == from || i == to)
            continue;
        if (next != from && next != to && edges_meet(a, b, point, stations[next].offset, up, 0))
            return 0;
        sine = fmin(sine, edge_distance(a, b, point) /
                              fmin(vec3_distance(a, point), vec3_distance(b, point)));
    }
    return sine / FAIR_SINE;
}

pwg_status chord_choose(const vec3 *points, index_span loop, arena *scratch, chord_end ends[2]) {
    station *stations = NULL;
    ARENA_NEW(scratch, stations, 2 * loop.count);
    const pwg_index count = list_stations(points, loop, stations);
    double best = 0;
    for (pwg_index to = 2; to < count; to++)
        for (pwg_index from = to + 1 == count; from + 1 < to; from++) {
            double score = gain(&stations[from], &stations[to], stations[count - 1].fan);
            if (score > best * TIE_MARGIN)
                score *= clearance(stations, count, from, to);
            if (score > best * TIE_MARGIN) {
                best = score;
                ends[0] = stations[from].end;
                ends[1] = stations[to].end;
            }
        }
    PWG_CHECK(best > 0, PWG_ERR_MESH, "it is too small to be split");
    return PWG_OK;
}
