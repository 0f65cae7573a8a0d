/* The steps that the formats have in common. */
#include "base/memory_limit.h"
#include "io/readers.h"
#include "mesh/solids.h"

#include <string.h>

pwg_status reader_open(mesh_reader *reader, const char *path) {
    free(reader->file.bytes);
    reader->file = (input_file){0};
    reader->path = path;
    PWG_TRY(input_read(path, &reader->file));
    reader->in = scanner_of(reader->file.bytes, reader->file.size);
    reader->in.comments = true;
    return PWG_OK;
}

pwg_status reader_add_point(mesh_reader *reader, int dim) {
    vec3 point;
    PWG_TRY(scan_point(&reader->in, dim, &point));
    return draft_add_point(&reader->draft, point);
}

pwg_status reader_add_point_line(mesh_reader *reader) {
    scanner line = reader->in;
    scan_line(&reader->in);
    line.end = reader->in.at;
    line.part = "line";
    scanner third = line;
    for (int i = 0; i < 3; i++)
        scan_word(&third);
    vec3 point;
    PWG_TRY(scan_point(&line, third.latest.length > 0 ? 3 : 2, &point));
    return draft_add_point(&reader->draft, point);
}

static pwg_status add_prism(mesh_draft *draft, index_span base, index_span top) {
    PWG_TRY(draft_add_loop(draft, base));
    PWG_TRY(draft_add_loop(draft, top));
    for (pwg_index i = 0; i < base.count; i++) {
        const pwg_index j = (i + 1) % base.count;
        const pwg_index side[] = {base.at[i], base.at[j], top.at[j], top.at[i]};
        PWG_TRY(draft_add_loop(draft, (index_span){side, 4}));
    }
    return draft_end_cell(draft);
}

pwg_status reader_add_cell(mesh_reader *reader, index_span corners) {
    if (reader->draft.dim == 2)
        return draft_add_polygon(&reader->draft, corners);
    for (solid_kind kind = SOLID_TETRAHEDRON; kind <= SOLID_HEXAHEDRON; kind++)
        if (corners.count == solid_corner_count(kind))
            return draft_add_solid(&reader->draft, kind, corners.at);
    const pwg_index half = corners.count / 2;
    return add_prism(&reader->draft, (index_span){corners.at, half},
                     (index_span){corners.at + half, half});
}

/* A few words can add a field. The room asked for grows with their sum, as many small requests
 * would each pass unweighed. */
static pwg_status check_room_for_field(const mesh_draft *draft, int components) {
    enum { MAX_FIELDS = 10000 };
    const field_list *fields = &draft->fields;
    PWG_CHECK(fields->count < MAX_FIELDS, PWG_ERR_FORMAT, "a mesh is limited to %d fields",
              MAX_FIELDS);
    double held = 0;
    for (pwg_index i = 0; i < fields->count; i++)
        held += fields->at[i].components;
    return memory_require(fmax(components, held / 8) * draft->cell_ends.count * sizeof(double),
                          NULL, "going beyond %d fields", fields->count);
}

pwg_status reader_open_field(mesh_reader *reader, const char *name, int components,
                             double **values) {
    field_list *fields = &reader->draft.fields;
    name = name[0] ? name : "unnamed";
    for (pwg_index i = 0; i < fields->count; i++)
        if (strcmp(fields->at[i].name, name) == 0) {
            PWG_CHECK(fields->at[i].components == components, PWG_ERR_FORMAT,
                      "expected %d components in the array '%s' as before, found %d",
                      fields->at[i].components, name, components);
            *values = fields->at[i].values;
            return PWG_OK;
        }
    const pwg_index cells = reader->draft.cell_ends.count;
    PWG_TRY(check_room_for_field(&reader->draft, components));
    PWG_TRY(fields_add(fields, name, components, cells, values));
    for (pwg_size i = 0; i < (pwg_size)cells * components; i++)
        (*values)[i] = NAN;
    return PWG_OK;
}
