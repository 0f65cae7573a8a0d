/* Each facet gives the sides of its part of the band. Those that two facets share cancel, and what
 * is left closes up into loops, as the boundary of a boundary is nothing. */
#include "plot/bands.h"
#include "base/parallel.h"

typedef struct tracing {
    facet_list facets;
    svg_box box;
    int count;
    svg_path *outlines;
} tracing;

/* `net` is how much more often it was walked from `from` to `to` than back. */
typedef struct side {
    path_point from, to;
    int net;
} side;

typedef LIST(side) side_list;

static path_point place(const tracing *work, double x, double y) {
    return path_point_in(work->box, x, y);
}

/* Both facets of a side find the same point, as they start from its lower end. */
static path_point place_level(const tracing *work, facet_corner a, facet_corner b, double level) {
    const facet_corner low = a.value < b.value ? a : b, high = a.value < b.value ? b : a;
    const double share = (level - low.value) / (high.value - low.value);
    return place(work, low.x + share * (high.x - low.x), low.y + share * (high.y - low.y));
}

/* The corners of the part from levels[0] up to levels[1], and their number. */
static int clip(const tracing *work, const facet *whole, const double levels[2],
                path_point corners[9]) {
    int count = 0;
    for (int v = 0; v < 3; v++) {
        const facet_corner a = whole->corner[v], b = whole->corner[(v + 1) % 3];
        if (a.value >= levels[0] && a.value < levels[1])
            corners[count++] = place(work, a.x, a.y);
        for (int i = 0; i < 2; i++) {
            const double level = levels[a.value < b.value ? i : 1 - i];
            if ((a.value < level) != (b.value < level))
                corners[count++] = place_level(work, a, b, level);
        }
    }
    return count;
}

static pwg_status list_sides(const tracing *work, int band, side_list *sides) {
    const double levels[2] = {band > 0 ? (double)band : -INFINITY,
                              band + 1 < work->count ? band + 1.0 : INFINITY};
    for (pwg_size f = 0; f < work->facets.count; f++) {
        path_point corners[9];
        const int count = clip(work, &work->facets.at[f], levels, corners);
        for (int i = 0; i < count; i++) {
            const path_point a = corners[i], b = corners[(i + 1) % count];
            if (a != b)
                LIST_PUSH(*sides, (side){MIN(a, b), MAX(a, b), a < b ? 1 : -1});
        }
    }
    return PWG_OK;
}

static int compare_sides(const void *left, const void *right) {
    const side *a = left, *b = right;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                              : (a->to > b->to) - (a->to < b->to);
}

/* Leaves the sides that do not cancel, each in its direction, in the order of their starts. */
static pwg_status cancel(side_list *sides, arena *scratch) {
    size_t mask = 15;
    side *table = NULL;
    while (mask <= (size_t)sides->count + (size_t)sides->count / 4)
        mask = 2 * mask + 1;
    ARENA_NEW(scratch, table, mask + 1);
    for (const side *next = sides->at; next < sides->at + sides->count; next++) {
        size_t slot = ((uint64_t)next->from << 32 | next->to) * 0x9E3779B97F4A7C15U >> 32 & mask;
        while (table[slot].to && compare_sides(&table[slot], next) != 0)
            slot = (slot + 1) & mask;
        table[slot] = (side){next->from, next->to, table[slot].net + next->net};
    }
    sides->count = 0;
    for (const side *sum = table; sum <= table + mask; sum++)
        if (sum->net != 0)
            sides->at[sides->count++] = sum->net > 0 ? *sum : (side){sum->to, sum->from, -sum->net};
    qsort(sides->at, (size_t)sides->count, sizeof *sides->at, compare_sides);
    return PWG_OK;
}

/* A side from this point that is still to be walked. There is one, as many leave as arrive. */
static side *side_from(const side_list *sides, path_point point) {
    pwg_index low = 0;
    for (pwg_index high = sides->count; low < high;) {
        const pwg_index middle = low + (high - low) / 2;
        if (sides->at[middle].from < point)
            low = middle + 1;
        else
            high = middle;
    }
    while (sides->at[low].net == 0)
        low++;
    return &sides->at[low];
}

static pwg_status walk_loops(const side_list *sides, svg_path *outline) {
    for (const side *first = sides->at; first < sides->at + sides->count; first++)
        while (first->net > 0) {
            path_point at = first->from;
            do {
                side *next = side_from(sides, at);
                PWG_TRY(path_add(outline, at));
                next->net--;
                at = next->to;
            } while (at != first->from);
            PWG_TRY(path_close(outline));
        }
    return PWG_OK;
}

static pwg_status trace_band(void *context, pwg_index band, arena *scratch) {
    const tracing *work = context;
    side_list sides = {0};
    pwg_status status = list_sides(work, band, &sides);
    if (status == PWG_OK && sides.count > 0)
        status = cancel(&sides, scratch);
    if (status == PWG_OK && sides.count > 0)
        status = walk_loops(&sides, &work->outlines[band]);
    free(sides.at);
    return status;
}

pwg_status bands_trace(facet_list facets, svg_box box, int count, svg_path *outlines) {
    return parallel_for(count, 1, trace_band, &(tracing){facets, box, count, outlines});
}
