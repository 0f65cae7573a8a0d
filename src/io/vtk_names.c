/* Names in VTK files: those of arrays, and those of the groups that mesh:write stores. */
#include "io/vtk_grid.h"

#include <ctype.h>

pwg_status vtk_decode_name(token name, arena *scratch, const char **decoded) {
    char *text = NULL;
    PWG_TRY(token_copy(name, scratch, &text));
    *decoded = text;
    for (const char *c = text; *c; c++) {
        if (c[0] == '%' && isxdigit((unsigned char)c[1]) && isxdigit((unsigned char)c[2])) {
            const char digits[] = {c[1], c[2], 0};
            *text++ = (char)strtol(digits, NULL, 16);
            c += 2;
        } else {
            *text++ = *c;
        }
    }
    *text = 0;
    return PWG_OK;
}

static pwg_status take_group(mesh_reader *reader, vtk_cursor *stream, group_list *groups,
                             mesh_group **group) {
    vtk_cursor bytes;
    char *name = NULL;
    PWG_TRY(cursor_take_list(stream, &bytes));
    ARENA_NEW(&reader->scratch, name, bytes.end - bytes.at + 1);
    for (char *c = name; bytes.at < bytes.end; c++) {
        pwg_index byte = 0;
        PWG_TRY(cursor_take(&bytes, "a byte of a name", 1, UINT8_MAX, &byte));
        *c = (char)byte;
    }
    return groups_open(groups, name, group);
}

static pwg_status take_boundary(mesh_reader *reader, vtk_cursor *stream) {
    mesh_draft *draft = &reader->draft;
    mesh_group *group = NULL;
    pwg_index faces = 0;
    PWG_TRY(take_group(reader, stream, &draft->boundaries, &group));
    PWG_TRY(cursor_take(stream, "a number of faces", 0, stream->end - stream->at, &faces));
    for (pwg_index f = 0; f < faces; f++) {
        vtk_cursor face;
        PWG_TRY(cursor_take_list(stream, &face));
        PWG_TRY(cursor_take_all(&face, "a point number", draft->points.count, &reader->row));
        LIST_PUSH(group->members, jagged_count(&draft->marked_faces));
        PWG_TRY(jagged_add_row(&draft->marked_faces, reader_row(reader)));
    }
    return PWG_OK;
}

static pwg_status take_region(mesh_reader *reader, vtk_cursor *stream) {
    mesh_group *group = NULL;
    vtk_cursor cells;
    PWG_TRY(take_group(reader, stream, &reader->draft.regions, &group));
    PWG_TRY(cursor_take_list(stream, &cells));
    PWG_TRY(cursor_take_all(&cells, "a cell number", reader->draft.cell_ends.count, &reader->row));
    return index_list_append(&group->members, reader_row(reader));
}

static pwg_status take_groups(const vtk_grid *grid, const char *name,
                              pwg_status (*take)(mesh_reader *, vtk_cursor *)) {
    const vtk_array *array = vtk_file_array(grid, name);
    if (!array)
        return PWG_OK;
    for (vtk_cursor stream = cursor_of(array); stream.at < stream.end;)
        PWG_TRY(take(grid->reader, &stream));
    return PWG_OK;
}

/* VTK's filters pass these arrays on unchanged, even when they renumber the points and cells. */
pwg_status vtk_read_names(const vtk_grid *grid) {
    mesh_reader *reader = grid->reader;
    const vtk_array *format = vtk_file_array(grid, STORED_FORMAT);
    if (!format)
        return PWG_OK;
    vtk_cursor stream = cursor_of(format);
    pwg_index version = 0, points = 0, cells = 0;
    PWG_TRY(cursor_take(&stream, "a version", 1, INT32_MAX, &version));
    PWG_CHECK(version <= STORED_VERSION, PWG_ERR_UNSUPPORTED,
              "a newer polywg wrote this mesh in format %d, and this one reads up to %d", version,
              STORED_VERSION);
    PWG_TRY(cursor_take(&stream, "the number of points", 0, INT32_MAX, &points));
    PWG_TRY(cursor_take(&stream, "the number of cells", 0, INT32_MAX, &cells));
    if (points != reader->draft.points.count || cells != reader->draft.cell_ends.count) {
        reader->warning = "another program changed the cells, so the stored names are dropped";
        return PWG_OK;
    }
    if (!reader->draft.glue)
        reader->draft.former_points = reader->draft.points.at;
    PWG_TRY(take_groups(grid, STORED_BOUNDARIES, take_boundary));
    return take_groups(grid, STORED_REGIONS, take_region);
}
