/* Time steps for capacity du/dt - div(a grad u) + c u = f, where all data may depend on t. One
 * thread at a time may use an evolution. */
#ifndef POLYWG_EVOLUTION_H
#define POLYWG_EVOLUTION_H

#include "polywg/problem.h"
#include "polywg/solution.h"

typedef struct pwg_evolution pwg_evolution;

/* Starts from the projection of `initial` at the time `start`, with a copy of the problem. `scheme`
 * is "sdirk4" or NULL, which is L-stable and of order 4, or "euler" for backward Euler. `solver` is
 * as in pwg_system_solve. */
PWG_API pwg_status pwg_evolution_create(const pwg_space *space, const pwg_problem *problem,
                                        const pwg_datum *initial, double start, const char *scheme,
                                        const char *solver, pwg_evolution **evolution);

/* Takes one step, to a later time. It factors again only if the step's length or the values of a
 * coefficient have changed. A function that does not take t is read once in each step, so its
 * owner may change it in between. A failure leaves the state as it was. */
PWG_API pwg_status pwg_evolution_advance(pwg_evolution *evolution, double time);

/* The present state, which the caller releases. Its seconds are those of all steps so far. */
PWG_API pwg_solution *pwg_evolution_state(const pwg_evolution *evolution);

PWG_API int pwg_evolution_factorizations(const pwg_evolution *evolution);
PWG_API void pwg_evolution_release(pwg_evolution *evolution);

#endif
