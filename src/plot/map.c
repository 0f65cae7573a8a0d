#include "plot/map.h"
#include "base/progress.h"
#include "io/output.h"
#include "problem/solution.h"

/* A thinner domain is stretched. */
static const double MOST_ASPECT = 12;

static void show_group(map *picture, const mesh_group *group, key_shape shape, int series) {
    picture->keys.keys[series] = (legend_key){group->name, "", shape, series};
}

/* Keys stand at their series' numbers until here. */
static void gather_keys(legend *all, int series_count) {
    for (int series = 0; series < series_count; series++)
        if (all->keys[series].name)
            all->keys[all->count++] = all->keys[series];
}

static pwg_status colour_by_region(map *picture, bool has_names, facet_list *facets) {
    const section *cut = &picture->cut;
    const group_list *regions = &cut->mesh->regions;
    picture->band_count = regions->count + 1;
    facets->count = cut->triangles.count;
    ARENA_NEW(&picture->storage, facets->at, facets->count);
    for (pwg_index t = 0; t < cut->triangles.count; t++) {
        const section_triangle *triangle = &cut->triangles.at[t];
        const pwg_index region = has_names ? groups_smallest_with(regions, triangle->cell) : -1;
        if (region >= 0)
            show_group(picture, &regions->at[region], KEY_AREA, region);
        for (int v = 0; v < 3; v++) {
            const spot at = section_spot(cut, triangle->corner[v]);
            facets->at[t].corner[v] = (facet_corner){(float)at.x, (float)at.y, region + 1.5};
        }
    }
    return PWG_OK;
}

static pwg_status colour_boundaries(map *picture) {
    const section *cut = &picture->cut;
    const pwg_mesh *mesh = cut->mesh;
    ARENA_NEW(&picture->storage, picture->edge_series, cut->edges.count);
    for (pwg_index e = 0; e < cut->edges.count; e++) {
        const pwg_index face = cut->edges.at[e].face;
        const pwg_index group =
            mesh_on_boundary(mesh, face) ? groups_smallest_with(&mesh->boundaries, face) : -1;
        picture->edge_series[e] = group < 0 ? -1 : mesh->regions.count + group;
        if (group >= 0)
            show_group(picture, &mesh->boundaries.at[group], KEY_LINE, picture->edge_series[e]);
    }
    return PWG_OK;
}

static pwg_status colour_by_names(map *picture, facet_list *facets) {
    const pwg_mesh *mesh = picture->cut.mesh;
    const bool has_names = picture->options.names != PWG_PLOT_OFF;
    const int series_count = mesh->regions.count + mesh->boundaries.count;
    ARENA_NEW(&picture->storage, picture->keys.keys, series_count);
    PWG_TRY(colour_by_region(picture, has_names, facets));
    if (has_names)
        PWG_TRY(colour_boundaries(picture));
    gather_keys(&picture->keys, series_count);
    return PWG_OK;
}

static pwg_status colour_by_value(map *picture, quantity shown, facet_list *facets) {
    static const char *const LABELS[] = {"u", "|gradient|", "|flux|", "error", NULL};
    PWG_TRY(facets_sample(&picture->cut, picture->shape, shown, &picture->storage, facets));
    PWG_TRY(colour_bar_fit(&picture->options, *facets, &picture->bar));
    picture->bar.label = picture->options.label ? picture->options.label : LABELS[shown.kind];
    picture->band_count = picture->bar.band_count;
    return PWG_OK;
}

static pwg_status prepare_and_draw(map *picture, const pwg_mesh *mesh, quantity shown,
                                   const char *path) {
    const section *cut = &picture->cut;
    facet_list facets = {0};
    PWG_TRY(svg_check_page(path, &picture->options.width));
    PWG_TRY(section_create(mesh, picture->options.point, picture->options.normal, &picture->cut));
    const double shape = (cut->to.y - cut->from.y) / (cut->to.x - cut->from.x);
    picture->shape = fmin(fmax(shape, 1 / MOST_ASPECT), MOST_ASPECT);
    picture->has_bar = shown.solution || shown.datum;
    PWG_TRY(picture->has_bar ? colour_by_value(picture, shown, &facets)
                             : colour_by_names(picture, &facets));
    map_lay_out(picture);
    progress_stage("plotting");
    ARENA_NEW(&picture->storage, picture->bands, picture->band_count);
    PWG_TRY(bands_trace(facets, picture->box, picture->band_count, picture->bands));
    return output_write(path, map_draw, picture);
}

static pwg_status plot(const pwg_mesh *mesh, quantity shown, const char *path,
                       pwg_plot_options options) {
    map picture = {.options = options};
    const pwg_status status = prepare_and_draw(&picture, mesh, shown, path);
    for (int band = 0; picture.bands && band < picture.band_count; band++)
        path_free(&picture.bands[band]);
    section_free(&picture.cut);
    arena_free(&picture.storage);
    return status;
}

pwg_status pwg_mesh_plot(const pwg_mesh *mesh, const char *path, const pwg_plot_options *options) {
    PWG_REQUIRE(mesh, path);
    pwg_plot_options given = options ? *options : (pwg_plot_options){0};
    given.quantity = PWG_PLOT_DATUM;
    return plot(mesh, (quantity){given.quantity, NULL, given.datum}, path, given);
}

pwg_status pwg_solution_plot(const pwg_solution *solution, const char *path,
                             const pwg_plot_options *options) {
    PWG_REQUIRE(solution, path);
    const pwg_plot_options given = options ? *options : (pwg_plot_options){0};
    const bool takes_datum = given.quantity == PWG_PLOT_ERROR || given.quantity == PWG_PLOT_DATUM;
    PWG_CHECK((unsigned)given.quantity <= PWG_PLOT_DATUM, PWG_ERR_ARGUMENT,
              "%d is no quantity to plot", (int)given.quantity);
    PWG_CHECK(takes_datum == (given.datum != NULL), PWG_ERR_ARGUMENT,
              "PWG_PLOT_ERROR and PWG_PLOT_DATUM need a datum, and no other quantity takes one");
    const quantity shown = {given.quantity, given.quantity == PWG_PLOT_DATUM ? NULL : solution,
                            given.datum};
    return plot(solution->space->mesh, shown, path, given);
}
