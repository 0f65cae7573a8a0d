/* Runge-Kutta schemes that are singly diagonally implicit, so that all stages share one matrix, and
 * whose last stage is the result, so that it satisfies the boundary conditions. */
#ifndef PWG_PROBLEM_TIME_SCHEME_H
#define PWG_PROBLEM_TIME_SCHEME_H

#include "base/status.h"

enum { MOST_STAGES = 5, MOST_NODES = 5 };

typedef struct time_scheme {
    const char *name;
    int stages, node_count;
    double a[MOST_STAGES][MOST_STAGES]; /* Butcher's matrix */
    double nodes[MOST_NODES];           /* where in a step the data are read; the last is 1 */

    double c[MOST_STAGES];                   /* where in a step each stage is */
    double weights[MOST_STAGES][MOST_NODES]; /* of the nodes in each stage's data */
} time_scheme;

/* NULL names the default. */
pwg_status time_scheme_find(const char *name, time_scheme *scheme);

#endif
