#include "mesh/split.h"
#include "base/metis_guard.h"
#include "base/progress.h"

#include <metis.h>

/* With fewer cells to a part METIS may run out of them, and then it prints. */
enum { LEAST_CELLS = 16 };

/* A cell weighs as many as its faces, and a link as many as the faces that it stands for. */
typedef struct cell_graph {
    idx_t count, *weight, *start, *next, *link_weight;
} cell_graph;

static void link_cell(const pwg_mesh *mesh, pwg_index cell, const cell_graph *graph) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    idx_t end = graph->start[cell];
    for (pwg_index f = 0; f < faces.count; f++) {
        const pwg_index other = mesh_neighbour(mesh, cell, faces.at[f]);
        idx_t at = graph->start[cell];
        if (other == NO_CELL)
            continue;
        while (at < end && graph->next[at] != other)
            at++;
        end += at == end;
        graph->next[at] = other;
        graph->link_weight[at]++;
    }
    graph->weight[cell] = faces.count;
    graph->start[cell + 1] = end;
}

static pwg_status call_metis(cell_graph *graph, idx_t part_count, idx_t *found) {
    idx_t constraints = 1, cut = 0;
    real_t imbalance = (real_t)1.01;
    metis_guard guard;
    PWG_TRY(metis_check_memory(graph->count, graph->start[graph->count]));
    metis_enter(&guard);
    const int outcome = METIS_PartGraphKway(&graph->count, &constraints, graph->start, graph->next,
                                            graph->weight, NULL, graph->link_weight, &part_count,
                                            NULL, &imbalance, NULL, &cut, found);
    metis_leave(&guard, outcome);
    PWG_CHECK(outcome != METIS_ERROR_MEMORY, PWG_ERR_MEMORY, "out of memory in METIS");
    PWG_CHECK(outcome == METIS_OK, PWG_ERR_MESH, "METIS failed with code %d", outcome);
    return PWG_OK;
}

pwg_status mesh_split(const pwg_mesh *mesh, int part_count, arena *scratch, pwg_index *part) {
    cell_graph graph = {.count = mesh->cell_count};
    idx_t *found = NULL;
    if (part_count == 1 || mesh->cell_count / part_count < LEAST_CELLS) {
        for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
            part[cell] = (pwg_index)((pwg_size)cell * part_count / mesh->cell_count);
        return PWG_OK;
    }
    progress_stage("partitioning");
    ARENA_NEW(scratch, found, graph.count);
    ARENA_NEW(scratch, graph.weight, graph.count);
    ARENA_NEW(scratch, graph.start, (pwg_size)graph.count + 1);
    ARENA_NEW(scratch, graph.next, mesh->cell_faces.items.count);
    ARENA_NEW(scratch, graph.link_weight, mesh->cell_faces.items.count);
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        link_cell(mesh, cell, &graph);
    PWG_TRY(call_metis(&graph, part_count, found));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        part[cell] = (pwg_index)found[cell];
    return PWG_OK;
}
