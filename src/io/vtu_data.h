/* The values of a .vtu file's arrays: text, base64 or raw, in place or appended, and compressed. */
#ifndef PWG_IO_VTU_DATA_H
#define PWG_IO_VTU_DATA_H

#include "io/vtk_array.h"
#include "io/xml.h"

typedef struct vtu_encoding {
    bool big_endian;
    const char *compressor; /* or NULL */
    number_type header_type;
    scanner appended; /* from offset 0; all zero if there is no such data */
    double budget;    /* of bytes that all arrays together may still unpack to */
    arena buffers;    /* for one array's bytes; the caller frees it */
} vtu_encoding;

pwg_status vtu_read_encoding(const xml_element *root, size_t file_size, vtu_encoding *encoding);

/* Whether the <DataArray> is of a type that holds numbers. */
bool vtu_is_numeric(const xml_element *element);
pwg_status vtu_read_array(vtu_encoding *encoding, const xml_element *element, arena *scratch,
                          vtk_array *array);

#endif
