/* Nested dissection by planes. A block links the centres of its two cliques, so the blocks that a
 * plane cuts separate the others, and each separator is a front as it stands. No graph is built. */
#include "base/parallel.h"
#include "linalg/analysis.h"

#include <string.h>

enum { MOST_BINS = 256, LEAST_TASK = 2048, LEAF_PIVOTS = 14, PLANAR_NORMALS = 4 };

/* The axes and the diagonals between two of them; those of the plane come first. */
static const vec3 NORMALS[] = {{{1, 0, 0}}, {{0, 1, 0}},  {{1, 1, 0}}, {{1, -1, 0}}, {{0, 0, 1}},
                               {{1, 0, 1}}, {{1, 0, -1}}, {{0, 1, 1}}, {{0, 1, -1}}};

typedef struct block_link {
    vec3 end[2];
    pwg_index block;
} block_link;

/* Kept at the last position of each front. */
typedef struct front_mark {
    pwg_index width, subtree_first;
} front_mark;

typedef struct dissecting {
    analysis *plan;
    block_link *links; /* by position */
    front_mark *marks;
} dissecting;

/* Parallel planes cut a box into bins, and the chosen one lies below bin `level`. */
typedef struct cut {
    vec3 normal, corner;
    double scale, cost;
    int level;
} cut;

static int bin_of(const cut *plane, const vec3 *point) {
    return (int)(vec3_dot(plane->normal, vec3_sub(*point, plane->corner)) * plane->scale);
}

static void find_box(const block_link *links, pwg_index count, vec3 *from, vec3 *to) {
    vec3 low = links->end[0], high = low;
    for (const block_link *one = links; one < links + count; one++)
        for (int axis = 0; axis < 3; axis++) {
            low.at[axis] = MIN(low.at[axis], MIN(one->end[0].at[axis], one->end[1].at[axis]));
            high.at[axis] = MAX(high.at[axis], MAX(one->end[0].at[axis], one->end[1].at[axis]));
        }
    *from = low, *to = high;
}

static cut planes_across(vec3 normal, vec3 from, vec3 to, int bins) {
    cut plane = {.normal = normal, .cost = INFINITY};
    double extent = 0;
    for (int axis = 0; axis < 3; axis++) {
        plane.corner.at[axis] = normal.at[axis] < 0 ? to.at[axis] : from.at[axis];
        extent += fabs(normal.at[axis]) * (to.at[axis] - from.at[axis]);
    }
    plane.scale = (bins - 0.01) / extent;
    return plane;
}

/* The best level has the fewest links cut for the product of those on its two sides. */
static void choose_level(const block_link *links, pwg_index count, int bins, cut *plane) {
    pwg_index starts[MOST_BINS], ends[MOST_BINS], below = 0, above = count;
    const cut fixed = *plane;
    memset(starts, 0, (size_t)bins * sizeof *starts);
    memset(ends, 0, (size_t)bins * sizeof *ends);
    for (const block_link *one = links; one < links + count; one++) {
        const int a = bin_of(&fixed, &one->end[0]), b = bin_of(&fixed, &one->end[1]);
        starts[MIN(a, b)]++;
        ends[MAX(a, b)]++;
    }
    for (int level = 1; level < bins; level++) {
        below += ends[level - 1];
        above -= starts[level - 1];
        const double sides = (double)below * above, severed = count - below - above;
        if (sides > 0 && severed < plane->cost * sides)
            plane->cost = severed / sides, plane->level = level;
    }
}

static cut best_cut(const block_link *links, pwg_index count) {
    const int bins = MIN(count / 2 + 4, MOST_BINS) / 2 * 2;
    cut best = {.cost = INFINITY};
    vec3 from, to;
    find_box(links, count, &from, &to);
    for (int n = 0; n < (from.at[2] < to.at[2] ? LENGTH(NORMALS) : PLANAR_NORMALS); n++) {
        cut plane = planes_across(NORMALS[n], from, to, bins);
        if (isnormal(plane.scale))
            choose_level(links, count, bins, &plane);
        if (plane.cost < best.cost)
            best = plane;
    }
    return best;
}

/* Moves the links with that many ends above the plane to the front, and counts them. */
static pwg_index bring_forward(block_link *links, pwg_index count, const cut *plane, int above) {
    pwg_index found = 0;
    for (pwg_index i = 0; i < count; i++) {
        const block_link one = links[i];
        if ((bin_of(plane, &one.end[0]) >= plane->level) +
                (bin_of(plane, &one.end[1]) >= plane->level) !=
            above)
            continue;
        links[i] = links[found];
        links[found++] = one;
    }
    return found;
}

static void make_front(const dissecting *work, pwg_index subtree_first, pwg_index first,
                       pwg_index end) {
    analysis *plan = work->plan;
    if (first == end)
        return;
    for (pwg_index i = first; i < end; i++)
        plan->order[i] = work->links[i].block;
    index_sort(plan->order + first, end - first);
    for (pwg_index i = first; i < end; i++)
        plan->position[plan->order[i]] = i;
    work->marks[end - 1] = (front_mark){end - first, subtree_first};
}

/* Arranges a range as one side, the other, and the separator. Only the smaller side recurses. */
static void dissect(const dissecting *work, pwg_index first, pwg_index count) {
    while ((pwg_size)count * work->plan->block_size > LEAF_PIVOTS && count > 2) {
        block_link *links = work->links + first;
        const cut plane = best_cut(links, count);
        if (plane.cost == INFINITY)
            break;
        const pwg_index below = bring_forward(links, count, &plane, 0);
        const pwg_index above = bring_forward(links + below, count - below, &plane, 2);
        const pwg_index smaller = below < above ? first : first + below, few = MIN(below, above);
        make_front(work, first, first + below + above, first + count);
        if (few < LEAST_TASK) {
            dissect(work, smaller, few);
        } else {
#pragma omp task
            dissect(work, smaller, few);
        }
        first += below < above ? below : 0;
        count = MAX(below, above);
    }
    make_front(work, first, first, first + count);
}

static void dissect_all(void *context, bool is_caller) {
    const dissecting *work = context;
    if (is_caller)
        dissect(work, 0, work->plan->block_count);
}

/* A block in one clique only has both ends there. */
static void make_links(const block_matrix *matrix, block_link *links) {
    for (pwg_index block = 0; block < matrix->block_count; block++)
        links[block] = (block_link){.block = NO_BLOCK};
    for (pwg_index c = 0; c < matrix->centre_count; c++) {
        const index_span blocks = jagged_row(&matrix->cliques, c);
        for (const pwg_index *block = blocks.at; block < blocks.at + blocks.count; block++) {
            if (*block == NO_BLOCK)
                continue;
            block_link *own = &links[*block];
            own->end[1] = matrix->centres[c];
            if (own->block == NO_BLOCK)
                own->end[0] = matrix->centres[c], own->block = *block;
        }
    }
}

/* A front adopts the subtrees that start inside its own. */
static pwg_status list_fronts(const front_mark *marks, analysis *plan) {
    for (pwg_index i = 0; i < plan->block_count; i++)
        plan->front_count += marks[i].width > 0;
    PWG_NEW(plan->fronts, plan->front_count);
    for (pwg_index i = 0, f = 0; i < plan->block_count; i++) {
        if (marks[i].width == 0)
            continue;
        pwg_index child = f - 1;
        for (; child >= 0 && plan->fronts[child].first >= marks[i].subtree_first;
             child = plan->fronts[child].subtree_start - 1)
            plan->fronts[child].parent = f;
        plan->fronts[f++] = (front){i + 1 - marks[i].width, marks[i].width, NO_FRONT, child + 1};
    }
    return PWG_OK;
}

pwg_status analysis_dissect(const block_matrix *matrix, arena *scratch, analysis *plan) {
    dissecting work = {.plan = plan};
    ARENA_NEW(scratch, work.links, plan->block_count);
    ARENA_NEW(scratch, work.marks, plan->block_count);
    make_links(matrix, work.links);
    parallel_team(plan->block_count > 2 * LEAST_TASK, dissect_all, &work);
    return list_fronts(work.marks, plan);
}
