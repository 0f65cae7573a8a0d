/* Status codes, messages and the types that every other header uses. */
#ifndef POLYWG_STATUS_H
#define POLYWG_STATUS_H

#include <stddef.h>
#include <stdint.h>

#define PWG_VERSION "0.1.0"

#ifdef __cplusplus
#define PWG_API extern "C" __attribute__((visibility("default")))
#else
#define PWG_API extern __attribute__((visibility("default")))
#endif

/* The number of a vertex, face or cell. It counts from 0; messages count from 1, as Lua does. */
typedef int32_t pwg_index;

/* A count of unknowns or of matrix entries. */
typedef int64_t pwg_size;

/* A call that fails leaves its outputs untouched, and keeps nothing that it allocated. NULL for a
 * pointer that is needed gives PWG_ERR_ARGUMENT; a call with no status then gives 0 or NULL. */
typedef enum pwg_status {
    PWG_OK = 0,
    PWG_ERR_MEMORY,      /* out of memory */
    PWG_ERR_ARGUMENT,    /* an argument is out of range or does not suit the others */
    PWG_ERR_MESH,        /* the cells do not form a mesh */
    PWG_ERR_DATA,        /* a source, coefficient or boundary value is unusable */
    PWG_ERR_SOLVER,      /* the linear system has no trustworthy solution */
    PWG_ERR_FILE,        /* a file cannot be read or written */
    PWG_ERR_FORMAT,      /* a file or expression is malformed */
    PWG_ERR_UNSUPPORTED, /* this build lacks the feature */
    PWG_ERR_INTERRUPTED  /* the progress callback asked to stop */
} pwg_status;

/* PWG_VERSION of the library that is running, which may be newer than the headers. */
PWG_API const char *pwg_version(void);

/* The message of this thread's latest failure, valid until its next call of the library. */
PWG_API const char *pwg_error_message(void);

/* Sets the message and returns `status`: the way for a callback to fail. */
PWG_API pwg_status pwg_error_set(pwg_status status, const char *message);

#endif
