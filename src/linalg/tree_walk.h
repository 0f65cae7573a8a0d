/* Visits the fronts on all threads. A visit may spawn OpenMP tasks, which idle threads take up. */
#ifndef PWG_LINALG_TREE_WALK_H
#define PWG_LINALG_TREE_WALK_H

#include "linalg/analysis.h"

/* Gets one front, or all those of a subtree, to take in the direction of the walk. */
typedef void (*front_visitor)(void *context, pwg_index first, pwg_index last);

/* Each front after its children. */
pwg_status tree_walk_up(const analysis *plan, front_visitor visit, void *context);

/* Each front after its parent. */
void tree_walk_down(const analysis *plan, front_visitor visit, void *context);

#endif
