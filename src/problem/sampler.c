#include "problem/sampler.h"
#include "base/progress.h"
#include "problem/solution.h"

enum { NO_REGION = -1 };

static pwg_status prepare_leaf(const pwg_datum *leaf, sampler *data) {
    const pwg_mesh *mesh = data->mesh;
    PWG_CHECK(leaf->kind != DATUM_PER_CELL || leaf->count == mesh->cell_count, PWG_ERR_DATA,
              "the per-cell array has %d values, but the mesh has %d cells", leaf->count,
              mesh->cell_count);
    PWG_CHECK(datum_variation(leaf) != VARIES_IN_TIME, PWG_ERR_DATA,
              "%s depends on t, but there is no time here; t is for wg.evolve",
              datum_name(leaf, "it"));
    PWG_CHECK(expression_variable_count(&leaf->formula) <= mesh->dim, PWG_ERR_DATA,
              "%s uses z, but the mesh is 2D", datum_name(leaf, "the expression"));
    data->pointwise |= leaf->kind != DATUM_CONSTANT && leaf->kind != DATUM_PER_CELL;
    data->serial |= leaf->kind == DATUM_FUNCTION && leaf->threading == PWG_CALLING_THREAD;
    if (leaf->kind != DATUM_SOLUTION)
        return PWG_OK;
    PWG_CHECK(mesh_same_cells(leaf->solution->space->mesh, mesh), PWG_ERR_DATA,
              "the solution is on another mesh; give a function that calls its :value instead");
    return solution_prepare_samples(leaf->solution);
}

/* Regions are laid from the largest to the smallest, so that one may only cover a single other. */
static pwg_status lay_region(const sampler *data, const mesh_group *const *groups,
                             pwg_index region) {
    const index_list *cells = &groups[region]->members;
    const pwg_index under = data->region_of_cell[cells->at[0]];
    for (pwg_index i = 0; i < cells->count; i++) {
        const pwg_index cell = cells->at[i], found = data->region_of_cell[cell];
        if (found != under) {
            const bool at_first =
                found == NO_REGION ||
                (under != NO_REGION && group_contains(groups[found], cells->at[0]));
            return PWG_FAIL(PWG_ERR_DATA, "regions '%s' and '%s' both hold cell %d",
                            groups[at_first ? under : found]->name, groups[region]->name,
                            (at_first ? cells->at[0] : cell) + 1);
        }
        data->region_of_cell[cell] = region;
    }
    PWG_CHECK(under == NO_REGION || groups[under]->members.count > cells->count, PWG_ERR_DATA,
              "regions '%s' and '%s' hold the same cells", groups[under]->name,
              groups[region]->name);
    return PWG_OK;
}

static pwg_status refuse_uncovered(const pwg_mesh *mesh, pwg_index cell) {
    for (pwg_index r = mesh->regions.count - 1; r >= 0; r--)
        PWG_CHECK(!group_contains(&mesh->regions.at[r], cell), PWG_ERR_DATA,
                  "the table has no value for region '%s' (cell %d)", mesh->regions.at[r].name,
                  cell + 1);
    const patch shape = mesh_cell_patch(mesh, cell);
    return PWG_FAIL(PWG_ERR_DATA, "the table has no value for cell %d at %s, which is in no region",
                    cell + 1, vec3_format(patch_centroid(&shape), mesh->dim).text);
}

typedef struct sized_region {
    pwg_index size, region;
} sized_region;

static int larger_first(const void *left, const void *right) {
    const sized_region *a = left, *b = right;
    return a->size != b->size ? b->size - a->size : a->region - b->region;
}

static pwg_status prepare_regions(sampler *data, arena *storage) {
    const pwg_datum *datum = data->datum;
    const pwg_mesh *mesh = data->mesh;
    const mesh_group **groups = NULL;
    sized_region *order = NULL;
    ARENA_NEW(storage, groups, datum->count);
    ARENA_NEW(storage, order, datum->count);
    ARENA_NEW(storage, data->region_of_cell, mesh->cell_count);
    for (pwg_index r = 0; r < datum->count; r++) {
        PWG_TRY(groups_find(&mesh->regions, "region", datum->regions[r].name, &groups[r]));
        PWG_TRY_AT(prepare_leaf(datum->regions[r].datum, data), "region '%s'", groups[r]->name);
        order[r] = (sized_region){groups[r]->members.count, r};
    }
    qsort(order, (size_t)datum->count, sizeof *order, larger_first);
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        data->region_of_cell[cell] = NO_REGION;
    for (pwg_index r = 0; r < datum->count; r++)
        PWG_TRY(lay_region(data, groups, order[r].region));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        if (data->region_of_cell[cell] == NO_REGION)
            return refuse_uncovered(mesh, cell);
    return PWG_OK;
}

pwg_status sampler_create(const char *label, const pwg_datum *datum, const pwg_mesh *mesh,
                          arena *storage, sampler *data) {
    PWG_CHECK(datum, PWG_ERR_ARGUMENT, "%s: the datum is NULL", label);
    *data = (sampler){.label = label, .mesh = mesh, .datum = datum};
    PWG_TRY_AT(datum->kind == DATUM_BY_REGION ? prepare_regions(data, storage)
                                              : prepare_leaf(datum, data),
               "%s", label);
    return PWG_OK;
}

/* Another rank's failure does not stop the function's own work: it might catch that and go on. */
static pwg_status call_function(const pwg_datum *leaf, dense points, double *values) {
    const stop_check guard = progress_guard(NULL);
    pwg_error_set(PWG_OK, "the function failed");
    const pwg_status status =
        leaf->function(leaf->context, points.cols, points.at, dense_row(points, 1),
                       points.rows == 3 ? dense_row(points, 2) : NULL, values);
    progress_guard(guard);
    return status;
}

static pwg_status evaluate_leaf(const pwg_datum *leaf, const sample_site *site, arena *scratch,
                                double *values) {
    const dense points = site->points;
    switch (leaf->kind) {
    case DATUM_EXPRESSION: return expression_evaluate(&leaf->formula, points, scratch, values);
    case DATUM_SOLUTION: return solution_sample(leaf->solution, site, scratch, values);
    case DATUM_FUNCTION: return call_function(leaf, points, values);
    default:
        for (int i = 0; i < points.cols; i++)
            values[i] = leaf->cell_values ? leaf->cell_values[site->cell] : leaf->value;
        return PWG_OK;
    }
}

pwg_status sampler_evaluate(const sampler *data, const sample_site *site, arena *scratch,
                            double *values) {
    const pwg_datum *leaf = data->region_of_cell
                                ? data->datum->regions[data->region_of_cell[site->cell]].datum
                                : data->datum;
    PWG_TRY_AT(evaluate_leaf(leaf, site, scratch, values), "%s", data->label);
    for (int i = 0; i < site->points.cols; i++)
        PWG_CHECK(isfinite(values[i]), PWG_ERR_DATA, "%s: %s is %s at %s, in cell %d", data->label,
                  datum_name(leaf, "the value"), isnan(values[i]) ? "NaN" : "infinite",
                  vec3_format(site_point(site, i), data->mesh->dim).text, site->cell + 1);
    return PWG_OK;
}
