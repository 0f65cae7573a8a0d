#include "linalg/ordering.h"
#include "base/metis_guard.h"

#include <metis.h>

pwg_status order_by_dissection(const jagged *graph, arena *scratch, pwg_index *order) {
    idx_t count = jagged_count(graph), options[METIS_NOPTIONS];
    idx_t *start = NULL, *neighbours = NULL, *permutation = NULL, *inverse = NULL;
    if (graph->items.count == 0) { /* METIS cannot take a graph without edges */
        for (pwg_index v = 0; v < count; v++)
            order[v] = v;
        return PWG_OK;
    }
    ARENA_NEW(scratch, start, count + 1);
    ARENA_NEW(scratch, neighbours, graph->items.count);
    ARENA_NEW(scratch, permutation, count);
    ARENA_NEW(scratch, inverse, count);
    for (pwg_index v = 0; v < count; v++)
        start[v + 1] = graph->ends.at[v];
    for (pwg_index i = 0; i < graph->items.count; i++)
        neighbours[i] = graph->items.at[i];

    PWG_TRY(metis_check_memory(count, graph->items.count));
    METIS_SetDefaultOptions(options);
    metis_guard guard;
    metis_enter(&guard);
    const int outcome =
        METIS_NodeND(&count, start, neighbours, NULL, options, permutation, inverse);
    metis_leave(&guard, outcome);
    PWG_CHECK(outcome != METIS_ERROR_MEMORY, PWG_ERR_MEMORY, "out of memory in METIS");
    PWG_CHECK(outcome == METIS_OK, PWG_ERR_SOLVER, "METIS cannot order the faces");
    for (pwg_index i = 0; i < count; i++)
        order[i] = (pwg_index)permutation[i];
    return PWG_OK;
}
