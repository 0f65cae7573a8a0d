/* The files of lua/polywg, which the build turns into C. */
#ifndef PWG_BINDINGS_EMBEDDED_H
#define PWG_BINDINGS_EMBEDDED_H

#include <stddef.h>

typedef struct embedded_module {
    const char *name;
    const unsigned char *source; /* bytecode, or text in a cross build */
    size_t size;
} embedded_module;

/* Ends with a NULL name. */
extern const embedded_module EMBEDDED_MODULES[];

#endif
