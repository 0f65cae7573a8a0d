/* Data: sources, coefficients, boundary values and exact solutions. Whatever takes a datum keeps
 * its own reference, so the caller may release it at once. */
#ifndef POLYWG_DATUM_H
#define POLYWG_DATUM_H

#include "polywg/status.h"

typedef struct pwg_datum pwg_datum;
typedef struct pwg_solution pwg_solution;

/* Fills `count` values; z is NULL in 2D. It fails by returning pwg_error_set(...). */
typedef pwg_status (*pwg_function)(void *context, int count, const double *x, const double *y,
                                   const double *z, double *values);

/* The same, at the time t. */
typedef pwg_status (*pwg_function_of_time)(void *context, int count, const double *x,
                                           const double *y, const double *z, double t,
                                           double *values);

typedef enum pwg_threading {
    PWG_CALLING_THREAD, /* called only on the thread that called the library */
    PWG_ANY_THREAD      /* may be called on several threads at once */
} pwg_threading;

PWG_API pwg_status pwg_datum_constant(double value, pwg_datum **datum);
PWG_API pwg_status pwg_datum_function(pwg_function function, void *context, pwg_threading threading,
                                      pwg_datum **datum);
PWG_API pwg_status pwg_datum_function_of_time(pwg_function_of_time function, void *context,
                                              pwg_threading threading, pwg_datum **datum);

/* A formula in x, y, z and t, with Lua's operators and the functions of its `math`. */
PWG_API pwg_status pwg_datum_expression(const char *text, pwg_datum **datum);

/* These two copy their arrays. Where one region lies wholly inside another, the inner one counts.
 */
PWG_API pwg_status pwg_datum_per_cell(pwg_index count, const double *values, pwg_datum **datum);
PWG_API pwg_status pwg_datum_by_region(pwg_index count, const char *const *names,
                                       pwg_datum *const *data, pwg_datum **datum);

/* The recovered solution u*, for use on the same cells. */
PWG_API pwg_status pwg_datum_solution(const pwg_solution *solution, pwg_datum **datum);

/* The datum with t held at `time`. Only an evolution takes data that still depend on t. */
PWG_API pwg_status pwg_datum_at_time(const pwg_datum *datum, double time, pwg_datum **frozen);

PWG_API void pwg_datum_release(pwg_datum *datum);

#endif
