/* The linear system in the face unknowns. One thread at a time may use a system. */
#ifndef POLYWG_SYSTEM_H
#define POLYWG_SYSTEM_H

#include "polywg/problem.h"
#include "polywg/space.h"

typedef struct pwg_system pwg_system;

/* Reads the problem's diffusion, reaction and alphas, and which kind of condition each face has.
 * The system keeps no datum. */
PWG_API pwg_status pwg_system_assemble(const pwg_space *space, const pwg_problem *problem,
                                       pwg_system **system);

/* Reads the problem's source and boundary values; each face must keep its kind of condition. The
 * first call factors, or builds a preconditioner, and so does one that names another solver.
 * `solver` is "auto", "direct", "cg", "petsc", or NULL for "auto". PETSc's options may follow
 * its name: "petsc -pc_type cholesky". */
PWG_API pwg_status pwg_system_solve(pwg_system *system, const pwg_problem *problem,
                                    const char *solver, pwg_solution **solution);

/* Writes the lower triangle of the matrix in Matrix Market format. */
PWG_API pwg_status pwg_system_write(const pwg_system *system, const char *path);

PWG_API pwg_size pwg_system_unknowns(const pwg_system *system);
PWG_API size_t pwg_system_bytes(const pwg_system *system);
PWG_API void pwg_system_release(pwg_system *system);

#endif
