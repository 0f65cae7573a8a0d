/* The solver "petsc". Under several ranks it also stands for the other names: MUMPS for "direct",
 * and PETSc's conjugate gradients for "cg". */
#ifndef PWG_LINALG_PETSC_H
#define PWG_LINALG_PETSC_H

#include "linalg/solver.h"

/* PETSc's options may follow the name, after a space. */
pwg_status petsc_solver_create(const char *name, const linear_system *system,
                               linear_solver **solver);

#endif
