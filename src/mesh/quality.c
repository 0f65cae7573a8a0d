/* The sizes and shapes of the cells. */
#include "mesh/clip.h"
#include "mesh/mesh.h"
#include "mesh/polygon.h"

/* A vertex beyond the plane of a face by less than this share of the diameter leaves a cell convex.
 */
static const double DENT = 1e-9;

static pwg_status measure_cell(const pwg_mesh *mesh, pwg_index cell, arena *scratch,
                               pwg_cell_quality *quality) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    const patch shape = mesh_cell_patch(mesh, cell);
    const vec3 *p = mesh->points.at;
    index_span vertices;
    PWG_TRY(mesh_cell_vertices(mesh, cell, scratch, &vertices));
    const double diameter = points_diameter(p, vertices), measure = patch_measure(&shape);
    double surface = 0, shortest = diameter, dent = 0;
    for (pwg_index f = 0; f < faces.count; f++) {
        const index_span loop = jagged_row(&mesh->face_vertices, faces.at[f]);
        const vec3 area = mesh_outward_area(mesh, cell, faces.at[f]);
        const plane level = {p[loop.at[0]], vec3_unit(area)};
        surface += vec3_norm(area);
        for (pwg_index i = 0; i < loop.count; i++)
            shortest = fmin(shortest, vec3_distance(p[loop.at[i]], p[loop_next(loop, i)]));
        for (pwg_index i = 0; i < vertices.count; i++)
            dent = fmax(dent, plane_height(&level, p[vertices.at[i]]));
    }
    *quality = (pwg_cell_quality){
        .diameter = diameter,
        .measure = measure,
        .aspect_ratio = diameter / (2 * mesh->dim * measure / surface),
        .edge_ratio = diameter / shortest,
        .faces = faces.count,
        .simplices = shape.count,
        .convex = dent <= DENT * diameter + points_resolution(p, vertices),
    };
    return PWG_OK;
}

pwg_status pwg_mesh_cell_quality(const pwg_mesh *mesh, pwg_index first, pwg_index count,
                                 pwg_cell_quality *qualities) {
    PWG_REQUIRE(mesh, qualities);
    PWG_TRY(mesh_check_cell(mesh, first));
    PWG_CHECK(count >= 0 && count <= mesh->cell_count - first, PWG_ERR_ARGUMENT,
              "the mesh has no %d cells from cell %d on", count, first + 1);
    arena scratch = {0};
    pwg_status status = PWG_OK;
    for (pwg_index i = 0; i < count && status == PWG_OK; i++) {
        status = measure_cell(mesh, first + i, &scratch, &qualities[i]);
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    return status;
}

/* `mean` holds the sum for now. */
static void widen(pwg_range *range, double value, bool is_first) {
    range->min = is_first ? value : fmin(range->min, value);
    range->max = is_first ? value : fmax(range->max, value);
    range->mean += value;
}

static void rank(pwg_quality *report, double ratios[PWG_WORST_COUNT], pwg_index cell,
                 double ratio) {
    int place = report->worst_count;
    for (; place > 0 && ratio > ratios[place - 1]; place--)
        if (place < PWG_WORST_COUNT) {
            ratios[place] = ratios[place - 1];
            report->worst[place] = report->worst[place - 1];
        }
    if (place < PWG_WORST_COUNT) {
        ratios[place] = ratio;
        report->worst[place] = cell;
    }
    report->worst_count = MIN(report->worst_count + 1, PWG_WORST_COUNT);
}

static pwg_status summarize(const pwg_mesh *mesh, arena *scratch, pwg_quality *report) {
    pwg_range *const ranges[] = {&report->diameter,   &report->measure, &report->aspect_ratio,
                                 &report->edge_ratio, &report->faces,   &report->simplices};
    double worst_ratios[PWG_WORST_COUNT] = {0};
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        pwg_cell_quality own;
        arena_reset(scratch);
        PWG_TRY(measure_cell(mesh, cell, scratch, &own));
        const double values[] = {own.diameter,   own.measure, own.aspect_ratio,
                                 own.edge_ratio, own.faces,   own.simplices};
        for (int i = 0; i < LENGTH(ranges); i++)
            widen(ranges[i], values[i], cell == 0);
        report->nonconvex += !own.convex;
        rank(report, worst_ratios, cell, own.aspect_ratio);
    }
    for (int i = 0; i < LENGTH(ranges); i++)
        ranges[i]->mean /= mesh->cell_count;
    return PWG_OK;
}

pwg_status pwg_mesh_quality(const pwg_mesh *mesh, pwg_quality *quality) {
    PWG_REQUIRE(mesh, quality);
    arena scratch = {0};
    pwg_quality report = {0};
    const pwg_status status = summarize(mesh, &scratch, &report);
    arena_free(&scratch);
    if (status == PWG_OK)
        *quality = report;
    return status;
}
