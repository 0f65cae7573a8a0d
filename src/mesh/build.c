/* Turns a draft into a mesh. */
#include "mesh/build.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "mesh/polygon.h"

typedef struct cell_sizes {
    const pwg_mesh *mesh;
    double *measure, *diameter;
} cell_sizes;

static pwg_status size_cell(void *context, pwg_index cell, arena *scratch) {
    const cell_sizes *sizes = context;
    const patch shape = mesh_cell_patch(sizes->mesh, cell);
    index_span vertices;
    PWG_TRY(mesh_cell_vertices(sizes->mesh, cell, scratch, &vertices));
    sizes->measure[cell] = patch_measure(&shape);
    sizes->diameter[cell] = points_diameter(shape.points, vertices);
    return PWG_OK;
}

static pwg_status measure_cells(pwg_mesh *mesh, arena *scratch) {
    cell_sizes sizes = {.mesh = mesh};
    ARENA_NEW(scratch, sizes.measure, mesh->cell_count);
    ARENA_NEW(scratch, sizes.diameter, mesh->cell_count);
    PWG_TRY(parallel_for(mesh->cell_count, 1024, size_cell, &sizes));
    long double total = 0;
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        total += sizes.measure[cell];
        mesh->largest_diameter = MAX(mesh->largest_diameter, sizes.diameter[cell]);
    }
    mesh->measure = (double)total;
    return PWG_OK;
}

/* The box comes from the boundary, as a file may hold points that are in no cell. */
static void measure_boundary(pwg_mesh *mesh) {
    mesh->from = mesh->to = mesh->points.at[mesh->face_vertices.items.at[0]];
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        if (!mesh_on_boundary(mesh, face))
            continue;
        const patch shape = mesh_face_patch(mesh, face);
        const index_span loop = jagged_row(&mesh->face_vertices, face);
        mesh->boundary_measure += patch_measure(&shape);
        for (pwg_index i = 0; i < loop.count; i++) {
            mesh->from = vec3_min(mesh->from, mesh->points.at[loop.at[i]]);
            mesh->to = vec3_max(mesh->to, mesh->points.at[loop.at[i]]);
        }
    }
}

static void take_from_draft(mesh_draft *draft, pwg_mesh *mesh) {
    mesh->dim = draft->dim;
    mesh->vertex_count = draft->points.count;
    mesh->cell_count = draft->cell_ends.count;
    mesh->points = draft->points;
    mesh->regions = draft->regions;
    mesh->fields = draft->fields;
    draft->points = (point_list){0};
    draft->regions = (group_list){0};
    draft->fields = (field_list){0};
    groups_tidy(&mesh->regions);
}

/* Mending is tried only on failure, so that sound input does not pay for it. It leaves the message
 * alone, and may open a neighbour that the next pass mends. */
static pwg_status check_and_orient(mesh_draft *draft) {
    for (;;) {
        PWG_TRY(draft_validate(draft));
        const pwg_status status = draft_orient(draft);
        bool changed = false;
        if (status == PWG_ERR_MESH)
            PWG_TRY(draft_mend_edges(draft, &changed));
        if (!changed)
            return status;
    }
}

/* What a build holds on the way. */
typedef struct workshop {
    arena scratch;
    index_list row_of_face;
    contact_survey survey;
} workshop;

static pwg_status connect(mesh_draft *draft, workshop *shop, pwg_mesh *mesh) {
    PWG_TRY(check_and_orient(draft));
    PWG_TRY(mesh_connect(draft, mesh, &shop->row_of_face));
    contacts_free(&shop->survey);
    if (draft->conforming)
        return PWG_OK;
    return contacts_find(draft, mesh, shop->row_of_face.at, &shop->scratch, &shop->survey);
}

static pwg_status connect_across_seams(mesh_draft *draft, workshop *shop, pwg_mesh *mesh) {
    bool changed = false;
    PWG_TRY(connect(draft, shop, mesh));
    if (draft->former_points)
        return contacts_keep_new(draft, mesh, &shop->scratch, &shop->survey);
    PWG_TRY(draft_join_seams(draft, mesh, shop->row_of_face.at, &shop->survey, &shop->scratch,
                             &changed));
    return changed ? connect(draft, shop, mesh) : PWG_OK;
}

static pwg_status build(mesh_draft *draft, workshop *shop, pwg_mesh **built) {
    progress_stage("connecting the cells");
    PWG_TRY(progress_report(0));
    PWG_TRY(draft_check_numbers(draft));
    if (draft->glue)
        PWG_TRY(draft_glue(draft, &shop->scratch));
    draft_drop_repeats(draft);
    PWG_NEW(*built, 1);
    pwg_mesh *mesh = *built;
    PWG_TRY(connect_across_seams(draft, shop, mesh));
    PWG_TRY(contacts_check_triangles(draft, mesh, &shop->survey, &shop->scratch));
    take_from_draft(draft, mesh);
    if (!draft->conforming) {
        PWG_TRY(mesh_report_twins(mesh, draft->former_points, &shop->scratch));
        PWG_TRY(contacts_report(&shop->survey, mesh));
    }
    progress_stage("subdividing the cells");
    PWG_TRY(mesh_subdivide(mesh));
    if (!draft->conforming)
        PWG_TRY(mesh_check_overlap(mesh, &shop->scratch));
    measure_boundary(mesh);
    return measure_cells(mesh, &shop->scratch);
}

pwg_status draft_finish(mesh_draft *draft, pwg_status filled, pwg_mesh **mesh) {
    pwg_mesh *built = NULL;
    workshop shop = {0};
    const pwg_status status = filled == PWG_OK ? build(draft, &shop, &built) : filled;
    arena_free(&shop.scratch);
    free(shop.row_of_face.at);
    contacts_free(&shop.survey);
    draft_free(draft);
    if (status == PWG_OK)
        *mesh = built;
    else
        pwg_mesh_release(built);
    return status;
}

static pwg_status add_points(mesh_draft *draft, pwg_index count, const double *coordinates) {
    for (pwg_index v = 0; v < count; v++) {
        vec3 point = {{0}};
        for (int axis = 0; axis < draft->dim; axis++)
            point.at[axis] = *coordinates++;
        PWG_TRY(draft_add_point(draft, point));
    }
    return PWG_OK;
}

static pwg_status add_cells(mesh_draft *draft, pwg_index count, const pwg_index *cell_start,
                            const pwg_index *loop_start, const pwg_index *loop_vertices) {
    for (pwg_index cell = 0; cell < count; cell++) {
        const pwg_index end = draft->dim == 2 ? cell + 1 : cell_start[cell + 1];
        for (pwg_index i = draft->dim == 2 ? cell : cell_start[cell]; i < end; i++)
            PWG_TRY(draft_add_loop(draft, (index_span){loop_vertices + loop_start[i],
                                                       loop_start[i + 1] - loop_start[i]}));
        PWG_TRY(draft_end_cell(draft));
    }
    return PWG_OK;
}

pwg_status draft_add_arrays(mesh_draft *draft, pwg_index vertex_count, const double *coordinates,
                            pwg_index cell_count, const pwg_index *cell_start,
                            const pwg_index *loop_start, const pwg_index *loop_vertices) {
    PWG_TRY(add_points(draft, vertex_count, coordinates));
    return add_cells(draft, cell_count, cell_start, loop_start, loop_vertices);
}

pwg_status pwg_mesh_create(int dim, pwg_index vertex_count, const double *coordinates,
                           pwg_index cell_count, const pwg_index *cell_start,
                           const pwg_index *loop_start, const pwg_index *loop_vertices,
                           pwg_mesh **mesh) {
    PWG_REQUIRE(coordinates, loop_start, loop_vertices, mesh);
    PWG_CHECK(dim == 2 || dim == 3, PWG_ERR_ARGUMENT, "the dimension must be 2 or 3, not %d", dim);
    if (dim == 3)
        PWG_REQUIRE(cell_start);
    mesh_draft draft = {.dim = dim};
    const pwg_status status = draft_add_arrays(&draft, vertex_count, coordinates, cell_count,
                                               cell_start, loop_start, loop_vertices);
    return draft_finish(&draft, status, mesh);
}
