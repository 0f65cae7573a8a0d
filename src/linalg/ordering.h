/* The fill-reducing order of elimination. */
#ifndef PWG_LINALG_ORDERING_H
#define PWG_LINALG_ORDERING_H

#include "base/arena.h"
#include "base/jagged.h"

/* Nested dissection: order[i] is the vertex of the graph to eliminate i-th. */
pwg_status order_by_dissection(const jagged *graph, arena *scratch, pwg_index *order);

#endif
