/* One computation on the ranks of an MPI job. Every rank makes the same calls with the same data,
 * from one thread; docs/cluster.md says which calls wait for the others. */
#ifndef POLYWG_CLUSTER_H
#define POLYWG_CLUSTER_H

#include "polywg/status.h"

/* If mpirun or another launcher started several processes, this loads the PETSc plug-in, starts MPI
 * unless the host has, and shares out the cells of every space made from now on. Otherwise it does
 * nothing. Without this call each process works alone. */
PWG_API pwg_status pwg_cluster_join(void);

/* The rank counts from 0. After a failed join both are what the launcher said. */
PWG_API int pwg_cluster_rank(void);
PWG_API int pwg_cluster_size(void);

/* The last call on every rank. `failure` is NULL, or says why this rank gives up. If any does, the
 * call fails on all, and one of them passes the message to `report`. If other ranks are still at
 * work then, it ends the job by MPI_Abort and does not return. */
PWG_API pwg_status pwg_cluster_leave(const char *failure, void (*report)(const char *message));

#endif
