/* A file being read, whole and in memory. Text arrives as UTF-8 with no byte-order mark. */
#ifndef PWG_IO_INPUT_H
#define PWG_IO_INPUT_H

#include "base/memory.h"

typedef struct input_file {
    char *bytes; /* the caller frees them, also after a failure */
    size_t size;
    bool recoded; /* from UTF-16 */
} input_file;

/* The message does not name the file. */
pwg_status input_read(const char *path, input_file *file);

#endif
