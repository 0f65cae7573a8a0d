/* Tells a mesh file's format, and has it read. */
#include "io/readers.h"
#include "polywg/mesh_io.h"

static const struct {
    bool (*matches)(scanner in);
    pwg_status (*read)(mesh_reader *reader);
} FORMATS[] = {
    {fvca5_matches, fvca5_read},
    {node_ele_matches, node_ele_read},
};

pwg_status reader_add_point(mesh_reader *reader, int dim) {
    vec3 point;
    PWG_TRY(scan_point(&reader->in, dim, &point));
    return draft_add_point(&reader->draft, point);
}

pwg_status reader_open(mesh_reader *reader, const char *path) {
    free(reader->file.bytes);
    reader->file = (input_file){0};
    reader->path = path;
    PWG_TRY(input_read(path, &reader->file));
    reader->in = scanner_of(reader->file.bytes, reader->file.size);
    reader->in.comments = true;
    return PWG_OK;
}

static pwg_status fill_draft(mesh_reader *reader, const char *path) {
    PWG_TRY(reader_open(reader, path));
    for (int i = 0; i < LENGTH(FORMATS); i++)
        if (FORMATS[i].matches(reader->in))
            return FORMATS[i].read(reader);
    scan_word(&reader->in);
    return SCAN_EXPECTED(&reader->in, "the start of a mesh file (FVCA5 or .node/.ele)");
}

pwg_status pwg_mesh_read(const char *path, unsigned flags, pwg_mesh **mesh) {
    PWG_CHECK(flags == 0, PWG_ERR_ARGUMENT, "unknown flags %#x for reading a mesh", flags);
    mesh_reader reader = {0};
    pwg_status status = fill_draft(&reader, path);
    free(reader.file.bytes);
    free(reader.row.at);
    status = draft_finish(&reader.draft, status, mesh);
    if (status != PWG_OK)
        status_format("%s: %s", reader.path, pwg_error_message());
    arena_free(&reader.scratch);
    return status;
}
