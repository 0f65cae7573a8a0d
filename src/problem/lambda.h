/* Lambda_k on one cell, laid open for users to inspect. */
#ifndef PWG_PROBLEM_LAMBDA_H
#define PWG_PROBLEM_LAMBDA_H

#include "problem/space.h"

/* Lives in an arena. */
typedef struct lambda_view {
    dense basis;     /* an orthonormal field in each row */
    dense gradient;  /* from the cell's unknowns to coefficients in that basis */
    dense stiffness; /* in full */
} lambda_view;

pwg_status lambda_describe(const pwg_space *space, pwg_index cell, arena *scratch,
                           lambda_view *view);

/* The components of a field on the cell at a point; outside, the nearest simplex's, extended. */
pwg_status lambda_evaluate(const pwg_space *space, pwg_index cell, const double *field, vec3 point,
                           arena *scratch, vec3 *value);

#endif
