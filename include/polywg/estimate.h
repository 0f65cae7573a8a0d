/* The error of a solution, where the exact one is not known. */
#ifndef POLYWG_ESTIMATE_H
#define POLYWG_ESTIMATE_H

#include "polywg/solution.h"

typedef struct pwg_estimate {
    double gradient;  /* of |grad u - grad_w u_h| */
    double round_off; /* what the rounding of u alone puts into that; refinement cannot lower it */
} pwg_estimate;

/* For a result of pwg_system_solve. Unless `shares` is NULL it gets a value for each cell, and
 * their squares sum to that of estimate->gradient. No datum is evaluated again. */
PWG_API pwg_status pwg_solution_estimate(const pwg_solution *solution, pwg_estimate *estimate,
                                         double *shares);

#endif
