/* Recursive bisection by METIS, with both halves made connected at every step. Asking it for two
 * parts at a time also keeps it from printing, as it does when it runs out of vertices. */
#include "meshing/partition.h"
#include "base/metis_guard.h"
#include "base/progress.h"
#include "mesh/sets.h"

#include <metis.h>

typedef struct partition {
    const pwg_mesh *mesh;
    pwg_index *position; /* of each cell among those at hand, or -1 */
    jagged *parts;
    arena scratch; /* for one step */
} partition;

/* The cells at hand, joined by the measure of their common faces. */
typedef struct cell_graph {
    idx_t count, *start, *next, *weight;
} cell_graph;

static void take_in_hand(const partition *job, index_span cells, bool taken) {
    for (pwg_index i = 0; i < cells.count; i++)
        job->position[cells.at[i]] = taken ? i : -1;
}

static void list_neighbours(const partition *job, pwg_index i, pwg_index cell, cell_graph *graph,
                            double *measure) {
    const index_span faces = jagged_row(&job->mesh->cell_faces, cell);
    idx_t end = graph->start[i];
    for (pwg_index f = 0; f < faces.count; f++) {
        const pwg_index other = mesh_neighbour(job->mesh, cell, faces.at[f]);
        if (other == NO_CELL || job->position[other] < 0)
            continue;
        idx_t at = graph->start[i];
        while (at < end && graph->next[at] != job->position[other])
            at++;
        end += at == end;
        graph->next[at] = job->position[other];
        /* In single precision, so that the sum is exact and the same from both sides. */
        const double area = vec3_norm(mesh_outward_area(job->mesh, cell, faces.at[f]));
        measure[at] += (float)(area / job->mesh->boundary_measure);
    }
    graph->start[i + 1] = end;
}

static pwg_status make_graph(partition *job, index_span cells, cell_graph *graph) {
    pwg_index most = 0;
    double *measure = NULL, total = 0;
    for (pwg_index i = 0; i < cells.count; i++)
        most += jagged_row(&job->mesh->cell_faces, cells.at[i]).count;
    graph->count = cells.count;
    ARENA_NEW(&job->scratch, graph->start, cells.count + 1);
    ARENA_NEW(&job->scratch, graph->next, most);
    ARENA_NEW(&job->scratch, graph->weight, most);
    ARENA_NEW(&job->scratch, measure, most);
    for (pwg_index i = 0; i < cells.count; i++)
        list_neighbours(job, i, cells.at[i], graph, measure);
    const idx_t links = graph->start[cells.count];
    for (idx_t at = 0; at < links; at++)
        total += measure[at];
    for (idx_t at = 0; at < links; at++) /* the sum must fit an idx_t */
        graph->weight[at] = 1 + (idx_t)(measure[at] / total * fmin(20.5 * (double)links, 1e9));
    return PWG_OK;
}

static pwg_status call_metis(cell_graph *graph, double share, idx_t *side) {
    idx_t constraints = 1, halves = 2, cut = 0;
    real_t shares[] = {(real_t)share, (real_t)(1 - share)};
    PWG_TRY(metis_check_memory(graph->count, graph->start[graph->count]));
    metis_guard guard;
    metis_enter(&guard);
    const int outcome =
        METIS_PartGraphRecursive(&graph->count, &constraints, graph->start, graph->next, NULL, NULL,
                                 graph->weight, &halves, shares, NULL, NULL, &cut, side);
    metis_leave(&guard, outcome);
    PWG_CHECK(outcome != METIS_ERROR_MEMORY, PWG_ERR_MEMORY, "out of memory in METIS");
    PWG_CHECK(outcome == METIS_OK, PWG_ERR_MESH, "METIS failed with code %d", outcome);
    return PWG_OK;
}

/* Leaves on one side only its largest connected piece, or one cell if it has none or all. */
static pwg_status keep_largest(partition *job, const cell_graph *graph, idx_t kept, idx_t *side) {
    const pwg_index count = (pwg_index)graph->count;
    pwg_index *pieces = NULL, *sizes = NULL, largest = 0;
    PWG_TRY(sets_new(count, &job->scratch, &pieces));
    ARENA_NEW(&job->scratch, sizes, count);
    for (pwg_index i = 0; i < count; i++)
        for (idx_t at = graph->start[i]; at < graph->start[i + 1]; at++)
            if (side[i] == kept && side[graph->next[at]] == kept)
                sets_join(pieces, i, (pwg_index)graph->next[at]);
    sets_number(pieces, count);
    for (pwg_index i = 0; i < count; i++)
        if (side[i] == kept && ++sizes[pieces[i]] > sizes[largest])
            largest = pieces[i];
    for (pwg_index i = 0; i < count; i++)
        side[i] = (sizes[largest] < count ? pieces[i] == largest : i == 0) ? kept : !kept;
    return PWG_OK;
}

/* Moves a connected set of about this share of the cells to the front; the rest is connected too.
 */
static pwg_status bisect(partition *job, pwg_index *cells, pwg_index count, double share,
                         pwg_index *front) {
    cell_graph graph;
    idx_t *side = NULL;
    ARENA_NEW(&job->scratch, side, count);
    PWG_TRY(make_graph(job, (index_span){cells, count}, &graph));
    PWG_TRY(call_metis(&graph, share, side));
    PWG_TRY(keep_largest(job, &graph, 0, side));
    PWG_TRY(keep_largest(job, &graph, 1, side));
    for (pwg_index i = 0; i < count; i++)
        if (side[i] == 0) {
            const pwg_index moved = cells[i];
            cells[i] = cells[*front];
            cells[(*front)++] = moved;
        }
    return PWG_OK;
}

/* The share of `wanted` parts for the first `front` of `count` cells: in proportion, but at least
 * one, no more than its cells, and leaving the rest from `least_left` to as many as their cells. */
static pwg_index apportion(pwg_index wanted, pwg_index front, pwg_index count,
                           pwg_index least_left) {
    const pwg_index fair = (pwg_index)lround((double)wanted * front / count);
    const pwg_index most = MIN(front, wanted - least_left);
    return MAX(MAX(1, wanted - (count - front)), MIN(fair, most));
}

static pwg_status divide(partition *job, pwg_index *cells, pwg_index count, pwg_index wanted) {
    const index_span all = {cells, count};
    bool whole = false;
    pwg_index front = 0;
    PWG_TRY(progress_report((double)job->parts->items.count / job->mesh->cell_count));
    arena_reset(&job->scratch);
    take_in_hand(job, all, true);
    if (wanted <= 1)
        PWG_TRY(cells_form_one(job->mesh, all, job->position, &job->scratch, &whole));
    wanted = MAX(wanted, 2);
    if (!whole && wanted >= count)
        front = count / 2; /* each is left alone, so any halves will do */
    else if (!whole)
        PWG_TRY(bisect(job, cells, count, floor(wanted / 2.0) / wanted, &front));
    take_in_hand(job, all, false);
    if (whole)
        return jagged_add_row(job->parts, all);
    const pwg_index first = apportion(wanted, front, count, 1);
    PWG_TRY(divide(job, cells, front, first));
    return divide(job, cells + front, count - front, wanted - first);
}

/* The connected sets of cells that are in the same regions. */
static pwg_status find_patches(partition *job, jagged *rows, jagged *patches) {
    const pwg_mesh *mesh = job->mesh;
    pwg_index *kind = NULL, *sets = NULL;
    PWG_TRY(groups_classify(&mesh->regions, mesh->cell_count, &job->scratch, &kind));
    PWG_TRY(sets_new(mesh->cell_count, &job->scratch, &sets));
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        const pwg_index *cells = mesh->sides.at[face].cell;
        if (cells[1] != NO_CELL && kind[cells[0]] == kind[cells[1]])
            sets_join(sets, cells[0], cells[1]);
    }
    const pwg_index count = sets_number(sets, mesh->cell_count);
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        PWG_TRY(jagged_add_row(rows, (index_span){&sets[cell], 1}));
    return jagged_transpose(rows, count, patches);
}

static pwg_status divide_patches(partition *job, pwg_index wanted, jagged *rows, jagged *patches) {
    pwg_index cells_left = job->mesh->cell_count;
    PWG_NEW(job->position, cells_left);
    for (pwg_index cell = 0; cell < cells_left; cell++)
        job->position[cell] = -1;
    PWG_TRY(find_patches(job, rows, patches));
    for (pwg_index p = 0; p < jagged_count(patches); p++) {
        const pwg_index size = jagged_row(patches, p).count;
        const pwg_index share = apportion(wanted - jagged_count(job->parts), size, cells_left,
                                          jagged_count(patches) - p - 1);
        PWG_TRY(divide(job, patches->items.at + jagged_start(patches, p), size, share));
        cells_left -= size;
    }
    return PWG_OK;
}

pwg_status mesh_partition(const pwg_mesh *mesh, pwg_index wanted, jagged *parts) {
    progress_stage("partitioning");
    partition job = {.mesh = mesh, .parts = parts};
    jagged rows = {0}, patches = {0};
    const pwg_status status = divide_patches(&job, wanted, &rows, &patches);
    free(job.position);
    arena_free(&job.scratch);
    jagged_free(&rows);
    jagged_free(&patches);
    return status;
}
