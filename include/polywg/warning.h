/* Hearing of what is valid but suspicious: a mesh with a slit, a solve that lost digits. */
#ifndef POLYWG_WARNING_H
#define POLYWG_WARNING_H

#include "polywg/status.h"

/* The message lasts until the callback returns. The callback must not call the library. */
typedef void (*pwg_warning_callback)(void *context, const char *message);

/* Sets the callback for the work that this thread asks for; NULL for none. It is called on this
 * thread only, and at most once for a solve, a time step or an eigenproblem. With or without one,
 * pwg_mesh_warning and pwg_solution_warning keep the text. */
PWG_API void pwg_warning_set(pwg_warning_callback callback, void *context);

#endif
