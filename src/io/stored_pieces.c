/* A .pvtu file: an index of .vtu files, one from each rank. "u.pvtu" has "u_0.vtu", "u_1.vtu" and
 * so on beside it. */
#include "io/stored_mesh.h"
#include "io/xml_text.h"

#include <string.h>

#define PIECE_ENDING "_%d.vtu"

enum { ENDING_ROOM = 32 };

typedef struct piece_index {
    const stored_mesh *stored;
    const char *stem; /* of the pieces' names, without the folder */
    int count;
} piece_index;

static void put_arrays(FILE *file, const char *element, const char *roles,
                       const stored_array *arrays, pwg_index count) {
    fprintf(file, "<%s%s>\n", element, roles);
    for (const stored_array *array = arrays; array < arrays + count; array++) {
        fprintf(file, "<PDataArray type=\"%s\" Name=\"", array->reals ? "Float64" : "Int32");
        xml_put_text(file, array->name, false);
        fprintf(file, "\" NumberOfComponents=\"%d\"/>\n", array->components);
    }
    fprintf(file, "</%s>\n", element);
}

static pwg_status put_index(FILE *file, const void *context) {
    const piece_index *index = context;
    const stored_array_list *on_points = &index->stored->point_arrays;
    const stored_array_list *on_cells = &index->stored->cell_arrays;
    const char *roles =
        on_points->count > 1 ? " Scalars=\"u\" Vectors=\"gradient\"" : " Scalars=\"u\"";
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"PUnstructuredGrid\" version=\"1.0\">\n"
          "<PUnstructuredGrid GhostLevel=\"0\">\n",
          file);
    put_arrays(file, "PPoints", "", &index->stored->points, 1);
    put_arrays(file, "PPointData", roles, on_points->at, on_points->count);
    if (on_cells->count > 0)
        put_arrays(file, "PCellData", "", on_cells->at, on_cells->count);
    for (int piece = 0; piece < index->count; piece++) {
        fputs("<Piece Source=\"", file);
        xml_put_text(file, index->stem, false);
        fprintf(file, PIECE_ENDING "\"/>\n", piece);
    }
    fputs("</PUnstructuredGrid>\n</VTKFile>\n", file);
    return PWG_OK;
}

/* With room for a piece's ending. */
static pwg_status copy_stem(const char *path, char **stem) {
    const size_t length = strlen(path) - strlen(".pvtu");
    PWG_NEW(*stem, length + ENDING_ROOM);
    memcpy(*stem, path, length);
    return PWG_OK;
}

pwg_status stored_write_piece(const stored_mesh *stored, const char *path, int piece) {
    char *name = NULL;
    PWG_TRY(copy_stem(path, &name));
    snprintf(name + strlen(name), ENDING_ROOM, PIECE_ENDING, piece);
    const pwg_status status = stored_write(stored, name);
    free(name);
    return status;
}

pwg_status stored_write_index(const stored_mesh *stored, const char *path, int piece_count) {
    const char *slash = strrchr(path, '/');
    char *stem = NULL;
    PWG_TRY(copy_stem(slash ? slash + 1 : path, &stem));
    const pwg_status status =
        output_write(path, put_index, &(piece_index){stored, stem, piece_count});
    free(stem);
    return status;
}
