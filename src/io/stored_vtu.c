/* A mesh in a .vtu file. Its arrays are in base64, which keeps the file valid XML, and its
 * polyhedra in the layout that every version of VTK reads. */
#include "io/stored_mesh.h"
#include "io/vtu_encode.h"
#include "io/xml_text.h"

#include <string.h>

typedef struct vtu_writer {
    FILE *file;
    const stored_mesh *stored;
    bool compress;
    arena scratch;
} vtu_writer;

static pwg_status put_binary(vtu_writer *writer, const stored_array *array, int size) {
    const void *bytes = array->reals ? (const void *)array->reals : array->integers;
    arena_free(&writer->scratch);
    if (size == 1) {
        unsigned char *narrow = NULL;
        ARENA_NEW(&writer->scratch, narrow, array->count);
        for (pwg_size i = 0; i < array->count; i++)
            narrow[i] = (unsigned char)array->integers[i];
        bytes = narrow;
    }
    return vtu_encode(writer->file, bytes, (size_t)(array->count * size), writer->compress,
                      &writer->scratch);
}

static pwg_status put_array(vtu_writer *writer, stored_array array, int size) {
    FILE *file = writer->file;
    const bool is_text = writer->stored->is_text;
    fprintf(file, "<DataArray type=\"%s\" Name=\"",
            size == 1   ? "UInt8"
            : size == 4 ? "Int32"
                        : "Float64");
    xml_put_text(file, array.name, writer->stored->mesh != NULL);
    if (array.components > 1)
        fprintf(file, "\" NumberOfComponents=\"%d", array.components);
    fprintf(file, "\" NumberOfTuples=\"%lld\" format=\"%s\">\n",
            (long long)(array.count / array.components), is_text ? "ascii" : "binary");
    PWG_TRY(is_text ? stored_put_text(file, &array) : put_binary(writer, &array, size));
    fputs("\n</DataArray>\n", file);
    return PWG_OK;
}

static pwg_status put_arrays(vtu_writer *writer, const char *element, const stored_array *arrays,
                             pwg_index count) {
    static const char *const ROLES[] = {"Scalars", "Vectors"};
    fprintf(writer->file, "<%s", element);
    for (int i = 0; strcmp(element, "PointData") == 0 && i < MIN(count, LENGTH(ROLES)); i++)
        fprintf(writer->file, " %s=\"%s\"", ROLES[i], arrays[i].name);
    fputs(">\n", writer->file);
    for (pwg_index i = 0; i < count; i++)
        PWG_TRY(put_array(writer, arrays[i], stored_size(&arrays[i])));
    fprintf(writer->file, "</%s>\n", element);
    return PWG_OK;
}

static pwg_status put_cells(vtu_writer *writer) {
    const stored_mesh *stored = writer->stored;
    fputs("<Cells>\n", writer->file);
    PWG_TRY(put_array(writer, stored_integers("connectivity", &stored->vertices.items), 4));
    PWG_TRY(put_array(writer, stored_integers("offsets", &stored->vertices.ends), 4));
    PWG_TRY(put_array(writer, stored_integers("types", &stored->types), 1));
    if (jagged_count(&stored->faces) > 0) {
        PWG_TRY(put_array(writer, stored_integers("faces", &stored->faces.items), 4));
        PWG_TRY(put_array(writer, stored_integers("faceoffsets", &stored->faces.ends), 4));
    }
    fputs("</Cells>\n", writer->file);
    return PWG_OK;
}

static pwg_status put_grid(vtu_writer *writer) {
    const stored_mesh *stored = writer->stored;
    fprintf(writer->file,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
            "byte_order=\"%sEndian\" header_type=\"UInt64\"%s>\n<UnstructuredGrid>\n",
            __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "Little" : "Big",
            writer->compress ? " compressor=\"vtkZLibDataCompressor\"" : "");
    PWG_TRY(put_arrays(writer, "FieldData", stored->file_arrays.at, stored->file_arrays.count));
    fprintf(writer->file, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n",
            (int)(stored->points.count / 3), stored->types.count);
    PWG_TRY(put_arrays(writer, "Points", &stored->points, 1));
    PWG_TRY(put_cells(writer));
    if (stored->point_arrays.count > 0)
        PWG_TRY(
            put_arrays(writer, "PointData", stored->point_arrays.at, stored->point_arrays.count));
    PWG_TRY(put_arrays(writer, "CellData", stored->cell_arrays.at, stored->cell_arrays.count));
    fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", writer->file);
    return PWG_OK;
}

pwg_status stored_write_vtu(FILE *file, const void *context) {
    const stored_mesh *stored = context;
    vtu_writer writer = {
        file, stored, stored->is_compressed && !stored->is_text && vtu_can_compress(), {0}};
    const pwg_status status = put_grid(&writer);
    arena_free(&writer.scratch);
    return status;
}
