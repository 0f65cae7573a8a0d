/* The loop over cells or faces that hands each one its data at the quadrature points. It runs on
 * all threads. Data that need the calling thread, as Lua functions do, are evaluated there one
 * batch ahead of the others. */
#ifndef PWG_PROBLEM_SWEEP_H
#define PWG_PROBLEM_SWEEP_H

#include "problem/sampler.h"

/* `values` has a row for each datum, and a column for each point of the site. */
typedef pwg_status (*sweep_visitor)(void *context, pwg_index item, const sample_site *site,
                                    dense values, arena *scratch);

typedef struct sweep {
    const quadrature *rule;  /* its dimension tells cells from faces */
    const index_span *items; /* NULL for all */
    int datum_count;
    const sampler *data;
    sweep_visitor visit;
    void *context;
    int side; /* of a face: which of its cells the data are taken from, where it has two */
} sweep;

pwg_status sweep_run(const sweep *work);

#endif
