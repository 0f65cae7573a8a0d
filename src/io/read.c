/* Tells a mesh file's format, and has it read. */
#include "base/progress.h"
#include "io/readers.h"
#include "polywg/mesh_io.h"

/* An FVCA6 file starts with free text, so it comes before the formats that one word tells. */
static const struct {
    bool (*matches)(scanner in);
    pwg_status (*read)(mesh_reader *reader);
} FORMATS[] = {
    {gmsh_matches, gmsh_read},   {vtk_legacy_matches, vtk_legacy_read}, {vtu_matches, vtu_read},
    {fvca6_matches, fvca6_read}, {fvca5_matches, fvca5_read},           {off_matches, off_read},
    {obj_matches, obj_read},     {node_ele_matches, node_ele_read},
};

static pwg_status read_by_content(mesh_reader *reader) {
    for (int i = 0; i < LENGTH(FORMATS); i++)
        if (FORMATS[i].matches(reader->in))
            return FORMATS[i].read(reader);
    scan_word(&reader->in);
    return SCAN_EXPECTED(&reader->in, "the start of a mesh file (Gmsh, legacy VTK, .vtu, OFF, OBJ, "
                                      "FVCA5, FVCA6 or .node/.ele)");
}

/* Moves polygons from their plane z = constant to z = 0. The tolerance allows for coordinates that
 * were rounded to single precision. */
static pwg_status flatten(mesh_draft *draft) {
    vec3 from = {{INFINITY, INFINITY, INFINITY}}, to = vec3_scale(-1, from);
    for (pwg_index i = 0; i < draft->loops.items.count; i++) {
        from = vec3_min(from, draft->points.at[draft->loops.items.at[i]]);
        to = vec3_max(to, draft->points.at[draft->loops.items.at[i]]);
    }
    const vec3 extent = vec3_sub(to, from);
    PWG_CHECK(extent.at[2] <= 1e-6 * fmax(extent.at[0], extent.at[1]), PWG_ERR_MESH,
              "the file holds a surface in 3D, with z from %g to %g: expected polygons in a plane "
              "z = constant, or volume cells",
              from.at[2], to.at[2]);
    for (pwg_index v = 0; v < draft->points.count; v++)
        draft->points.at[v].at[2] = 0;
    return PWG_OK;
}

static pwg_status fill_draft(mesh_reader *reader, const char *path) {
    progress_stage("reading");
    PWG_TRY(progress_report(0));
    PWG_TRY(reader_open(reader, path));
    PWG_TRY(read_by_content(reader));
    if (reader->draft.cell_ends.count == 0) {
        scan_word(&reader->in);
        return SCAN_FAIL(&reader->in, "expected surface or volume cells, and the file has none");
    }
    return reader->draft.dim == 2 ? flatten(&reader->draft) : PWG_OK;
}

static pwg_status read_mesh(mesh_reader *reader, const char *path, pwg_mesh **mesh) {
    const pwg_status filled = fill_draft(reader, path);
    free(reader->file.bytes);
    free(reader->row.at);
    arena_free(&reader->scratch);
    PWG_TRY(draft_finish(&reader->draft, filled, mesh));
    return reader->warning ? mesh_warn(*mesh, "%s: %s", path, reader->warning) : PWG_OK;
}

pwg_status pwg_mesh_read(const char *path, unsigned flags, pwg_mesh **mesh) {
    PWG_REQUIRE(path, mesh);
    PWG_CHECK((flags & ~PWG_READ_GLUE) == 0, PWG_ERR_ARGUMENT,
              "unknown flags %#x for reading a mesh", flags);
    mesh_reader reader = {.draft.glue = flags & PWG_READ_GLUE};
    pwg_mesh *read = NULL;
    const pwg_status status = read_mesh(&reader, path, &read);
    if (status == PWG_OK) {
        *mesh = read;
    } else {
        status_format("%s: %s", reader.path, pwg_error_message());
        pwg_mesh_release(read);
    }
    return status;
}
