/* The bytes of an array as a .vtu file holds them: in base64, after a header of 64-bit sizes. */
#ifndef PWG_IO_VTU_ENCODE_H
#define PWG_IO_VTU_ENCODE_H

#include "base/arena.h"

#include <stdio.h>

/* Whether this build has zlib. */
bool vtu_can_compress(void);

pwg_status vtu_encode(FILE *file, const void *bytes, size_t size, bool compress, arena *scratch);

#endif
