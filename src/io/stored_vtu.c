/* A mesh in a .vtu file. Its arrays are in base64, which is exact and needs no library, and its
 * polyhedra in the layout that every version of VTK reads. */
#include "io/stored_mesh.h"

#include <ctype.h>
#include <string.h>

typedef struct base64_sink {
    FILE *file;
    uint32_t bits; /* not yet written */
    int bit_count;
} base64_sink;

static void put_bits(base64_sink *sink, uint32_t bits, int count) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    sink->bits = sink->bits << count | bits;
    for (sink->bit_count += count; sink->bit_count >= 6; sink->bit_count -= 6)
        putc_unlocked(DIGITS[sink->bits >> (sink->bit_count - 6) & 63], sink->file);
}

static void put_little_endian(base64_sink *sink, uint64_t bits, int size) {
    for (int i = 0; i < size; i++)
        put_bits(sink, (uint32_t)(bits >> 8 * i & 0xFF), 8);
}

static void put_values(FILE *file, const stored_array *array, int size) {
    base64_sink sink = {.file = file};
    put_little_endian(&sink, (uint64_t)(array->count * size), 8);
    for (pwg_size i = 0; i < array->count; i++)
        put_little_endian(&sink, stored_bits(array, i), size);
    const int missing = (6 - sink.bit_count) % 6;
    put_bits(&sink, 0, missing);
    fprintf(file, "%.*s", missing / 2, "==");
}

/* The length of the UTF-8 character here, or 0 if it is none that XML keeps in an attribute. */
static int character_length(const unsigned char *c) {
    static const uint32_t LEAST[] = {0, ' ', 0x80, 0x800, 0x10000};
    const int length = *c < 0x80 ? 1 : *c < 0xC0 ? 0 : *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : 4;
    uint32_t code = length == 1 ? *c : *c & 0xFFU >> length;
    for (int i = 1; i < length; i++) {
        if (c[i] >> 6 != 2)
            return 0;
        code = code << 6 | (c[i] & 0x3FU);
    }
    const bool is_reserved =
        code >> 11 == 0xD800 >> 11 || code >> 1 == 0xFFFE >> 1 || code > 0x10FFFF;
    return code >= LEAST[length] && !is_reserved ? length : 0;
}

/* Other bytes are written as %XX, and so is a '%' that could be taken for the start of one. */
static void put_name(FILE *file, const char *name) {
    for (const unsigned char *c = (const unsigned char *)name; *c;) {
        const int length = character_length(c);
        if (length == 0 || (*c == '%' && isxdigit(c[1]) && isxdigit(c[2])))
            fprintf(file, "%%%02X", *c);
        else if (strchr("&<>\"", *c))
            fprintf(file, "&#%d;", *c);
        else
            fwrite(c, 1, (size_t)length, file);
        c += MAX(length, 1);
    }
}

static void put_array(FILE *file, stored_array array, int size, bool is_text) {
    fprintf(file, "<DataArray type=\"%s\" Name=\"",
            size == 1   ? "UInt8"
            : size == 4 ? "Int32"
                        : "Float64");
    put_name(file, array.name);
    if (array.components > 1)
        fprintf(file, "\" NumberOfComponents=\"%d", array.components);
    fprintf(file, "\" NumberOfTuples=\"%lld\" format=\"%s\">\n",
            (long long)(array.count / array.components), is_text ? "ascii" : "binary");
    if (is_text)
        stored_put_text(file, &array);
    else
        put_values(file, &array, size);
    fputs("\n</DataArray>\n", file);
}

static void put_arrays(FILE *file, const char *element, const stored_array *arrays, pwg_index count,
                       bool is_text) {
    if (strcmp(element, "PointData") == 0)
        fprintf(file, "<PointData Scalars=\"%s\" Vectors=\"%s\">\n", arrays[0].name,
                arrays[1].name);
    else
        fprintf(file, "<%s>\n", element);
    for (pwg_index i = 0; i < count; i++)
        put_array(file, arrays[i], stored_size(&arrays[i]), is_text);
    fprintf(file, "</%s>\n", element);
}

static void put_cells(FILE *file, const stored_mesh *stored) {
    fputs("<Cells>\n", file);
    put_array(file, stored_integers("connectivity", &stored->vertices.items), 4, stored->is_text);
    put_array(file, stored_integers("offsets", &stored->vertices.ends), 4, stored->is_text);
    put_array(file, stored_integers("types", &stored->types), 1, stored->is_text);
    if (jagged_count(&stored->faces) > 0) {
        put_array(file, stored_integers("faces", &stored->faces.items), 4, stored->is_text);
        put_array(file, stored_integers("faceoffsets", &stored->faces.ends), 4, stored->is_text);
    }
    fputs("</Cells>\n", file);
}

pwg_status stored_write_vtu(FILE *file, const void *context) {
    const stored_mesh *stored = context;
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
          "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n",
          file);
    put_arrays(file, "FieldData", stored->file_arrays.at, stored->file_arrays.count,
               stored->is_text);
    fprintf(file, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n",
            (int)(stored->points.count / 3), stored->types.count);
    put_arrays(file, "Points", &stored->points, 1, stored->is_text);
    put_cells(file, stored);
    if (stored->point_arrays.count > 0)
        put_arrays(file, "PointData", stored->point_arrays.at, stored->point_arrays.count,
                   stored->is_text);
    put_arrays(file, "CellData", stored->cell_arrays.at, stored->cell_arrays.count,
               stored->is_text);
    fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
    return PWG_OK;
}
