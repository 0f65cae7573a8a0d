/* A file being written. The bytes go to a temporary file that takes the name once it is whole, so a
 * failure leaves an earlier file as it was. Numbers are written as in the C locale. */
#ifndef PWG_IO_OUTPUT_H
#define PWG_IO_OUTPUT_H

#include "base/status.h"

#include <stdio.h>

/* Writes the content. It need not check its writes: the stream remembers a failure. */
typedef pwg_status (*output_writer)(FILE *file, const void *context);

pwg_status output_write(const char *path, output_writer write, const void *context);

/* Whether the path ends in this extension, such as ".vtk", in any letter case. */
int path_has_extension(const char *path, const char *extension);

#endif
