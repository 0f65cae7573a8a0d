/* Where threads run. In a virtual machine an idle processor looks busy to Linux, which then starts
 * or wakes a thread on the processor of its caller. The two take turns spinning for each other, for
 * milliseconds, until the system parts them. */
#ifndef PWG_BASE_PROCESSOR_H
#define PWG_BASE_PROCESSOR_H

/* The one that this thread is on, or -1. */
int processor_current(void);

/* Moves this thread off `taken`, if it is there and each of the team can have a processor. The
 * thread is as free to move afterwards as it was before. */
void processor_leave(int taken, int team_size);

#endif
