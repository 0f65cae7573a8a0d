/* The Voronoi mesh of a domain, from start to end. It is made twice: first with as few cells as the
 * domain allows, whose simplices serve to scatter the sites of the real one. */
#include "base/progress.h"
#include "meshing/grid.h"
#include "meshing/voronoi/random.h"
#include "meshing/voronoi/sites.h"
#include "meshing/voronoi/trim.h"

/* Cutting a polygon into triangles has cubic cost, so a cell with more vertices is divided. */
enum { COARSE_VERTICES = 32, MOST_VERTICES = 400 };
enum { MAX_DIVISIONS = 200, ATTEMPTS = 5 };

/* The first attempt's shake, which each further one multiplies by ten. */
static const double FIRST_SHAKE = 1e-5;

/* What a cell costs at the peak, in cells of a grid. */
static const double CELL_WEIGHT[] = {[2] = 4, [3] = 20}, CELL_BYTES[] = {[2] = 600, [3] = 4000};

typedef struct mesher {
    const pwg_domain *domain;
    diagram voronoi;
    pwg_index most_vertices;
    uint64_t random;
} mesher;

static pwg_status name_face(const pwg_domain *domain, pwg_index part, index_span loop,
                            mesh_draft *draft) {
    for (pwg_index b = 0; b < domain->boundaries.count; b++)
        if (group_contains(&domain->boundaries.at[b], part))
            PWG_TRY(draft_mark_face(draft, domain->boundaries.at[b].name, loop));
    return PWG_OK;
}

static pwg_status name_sides(const pwg_domain *domain, const index_list *walls, mesh_draft *draft) {
    for (pwg_index f = 0; f < walls->count; f++)
        if (walls->at[f] < 0)
            PWG_TRY(name_face(domain, box_wall(walls->at[f]), jagged_row(&draft->loops, f), draft));
    return PWG_OK;
}

static pwg_status name_stretches(const pwg_domain *domain, const trimming *trim) {
    const boundary_stop *stops = trim->stops.at;
    for (pwg_index i = 0; i < trim->stops.count; i++) {
        const pwg_index ends[] = {stops[i].vertex, stops[stops[i].next].vertex};
        if (ends[0] != ends[1])
            PWG_TRY(name_face(domain, stops[i].segment, (index_span){ends, 2}, trim->draft));
    }
    return PWG_OK;
}

static pwg_status add_site_on(mesher *job, segment stretch) {
    LIST_PUSH(job->voronoi.sites, segment_point(stretch, 0.25 + random_share(&job->random) / 2));
    return PWG_OK;
}

/* A flaw gets a site on the boundary. No cell can surround a hole that has two sites on its rim. */
static pwg_status fit_boundary(mesher *job, const index_list *walls, trimming *trim) {
    PWG_TRY(trace_boundary(&job->voronoi, job->domain, trim));
    PWG_TRY(trim_cells(&job->voronoi, walls, job->most_vertices, trim));
    for (pwg_index i = 0; i < trim->flaws.count; i++)
        PWG_TRY(add_site_on(job, trim->flaws.at[i]));
    if (trim->flaws.count > 0)
        return diagram_connect(&job->voronoi);
    PWG_TRY(collapse_edges(trim));
    return name_stretches(job->domain, trim);
}

static pwg_status draft_cells(mesher *job, index_list *walls, trimming *trim) {
    const pwg_domain *domain = job->domain;
    PWG_TRY(domain_open_names(domain, &trim->draft->boundaries));
    PWG_TRY(diagram_settle(&job->voronoi));
    PWG_TRY(diagram_draft(&job->voronoi, trim->draft, walls));
    return domain->dim == 2 ? fit_boundary(job, walls, trim)
                            : name_sides(domain, walls, trim->draft);
}

/* Drafts the cells again and again, until that adds no site. */
static pwg_status fill(mesher *job, mesh_draft *draft) {
    for (int round = 0; round < MAX_DIVISIONS; round++) {
        const pwg_index before = job->voronoi.sites.count;
        index_list walls = {0};
        trimming trim = {.draft = draft};
        draft_free(draft);
        draft->dim = job->domain->dim;
        draft->conforming = true;
        const pwg_status status = draft_cells(job, &walls, &trim);
        free(walls.at);
        free(trim.stops.at);
        free(trim.sizes.at);
        free(trim.flaws.at);
        if (status != PWG_OK || job->voronoi.sites.count == before)
            return status;
    }
    return PWG_FAIL(PWG_ERR_MESH, "dividing the cells does not make them simple polygons");
}

/* A gap, an overlap or a face that two cells see differently changes one of the two measures. */
static pwg_status check_cover(const pwg_domain *domain, const pwg_mesh *mesh) {
    const double resolution = domain_resolution(domain), round_off = 1e-10;
    const double rim =
        domain->dim == 2 ? domain->segments.count : 12 * vec3_distance(domain->from, domain->to);
    PWG_CHECK(fabs(mesh->measure - domain->measure) <=
                      round_off * domain->measure + resolution * domain->boundary_measure &&
                  fabs(mesh->boundary_measure - domain->boundary_measure) <=
                      round_off * domain->boundary_measure + resolution * rim,
              PWG_ERR_MESH, "the cells do not cover the domain");
    return PWG_OK;
}

static pwg_status attempt(mesher *job, double shake, pwg_mesh **mesh) {
    progress_stage("tracing the cells");
    sites_shake(&job->voronoi, job->domain, shake, &job->random);
    if (job->domain->dim == 3)
        PWG_TRY(sites_open_edges(&job->voronoi, job->domain, &job->random));
    mesh_draft draft = {0};
    pwg_mesh *made = NULL;
    PWG_TRY(draft_finish(&draft, fill(job, &draft), &made));
    const pwg_status status = check_cover(job->domain, made);
    if (status == PWG_OK)
        *mesh = made;
    else
        pwg_mesh_release(made);
    return status;
}

/* The steps assume general position. A coincidence is rare, shows as an invalid mesh, and does not
 * outlast a harder shake. */
static pwg_status mesh_sites(mesher *job, pwg_mesh **mesh) {
    for (int i = 0; i < ATTEMPTS; i++) {
        const pwg_status status = attempt(job, FIRST_SHAKE * pow(10, i), mesh);
        if (status != PWG_ERR_MESH)
            return status;
        PWG_TRY(diagram_connect(&job->voronoi));
    }
    return PWG_FAIL(PWG_ERR_MESH,
                    "the domain or its cells have details too fine for the precision of the "
                    "coordinates (%s)",
                    pwg_error_message());
}

static pwg_status mesh_coarsely(mesher *job, pwg_mesh **mesh) {
    const pwg_domain *domain = job->domain;
    job->most_vertices = COARSE_VERTICES;
    PWG_TRY(add_site_on(job, domain->dim == 2 ? domain->segments.at[0]
                                              : (segment){domain->from, domain->to}));
    PWG_TRY(diagram_connect(&job->voronoi));
    return mesh_sites(job, mesh);
}

static pwg_status generate(mesher *job, pwg_index cells, int lloyd, const density_field *density,
                           pwg_mesh **mesh) {
    pwg_mesh *coarse = NULL;
    PWG_TRY(mesh_coarsely(job, &coarse));
    progress_stage("scattering sites");
    job->voronoi.sites.count = 0;
    const pwg_status status =
        sites_scatter(coarse, density, cells, &job->random, &job->voronoi.sites);
    pwg_mesh_release(coarse);
    PWG_TRY(status);
    PWG_TRY(diagram_connect(&job->voronoi));
    PWG_TRY(sites_smooth(&job->voronoi, job->domain, density, lloyd));
    job->most_vertices = MOST_VERTICES;
    return mesh_sites(job, mesh);
}

pwg_status pwg_mesh_voronoi(const pwg_domain *domain, pwg_index cells, uint64_t seed, int lloyd,
                            pwg_point_density density, void *context, pwg_mesh **mesh) {
    PWG_REQUIRE(domain, mesh);
    const int dim = domain->dim;
    PWG_CHECK(cells >= 1, PWG_ERR_ARGUMENT, "cells must be at least 1, not %d", cells);
    PWG_CHECK(lloyd >= 0, PWG_ERR_ARGUMENT, "lloyd must be at least 0, not %d", lloyd);
    PWG_TRY(grid_check_size(dim, "'cells'", cells, CELL_WEIGHT[dim], CELL_BYTES[dim]));
    /* A box is the diagram's own frame; a planar boundary must stay clear of the frame. */
    const vec3 margin = vec3_scale(dim == 2 ? 0.125 : 0, vec3_sub(domain->to, domain->from));
    mesher job = {.domain = domain, .random = random_bits(&seed)};
    job.voronoi = (diagram){
        .dim = dim, .from = vec3_sub(domain->from, margin), .to = vec3_add(domain->to, margin)};
    const pwg_status status =
        generate(&job, cells, lloyd, &(density_field){density, context, dim}, mesh);
    diagram_free(&job.voronoi);
    return status;
}
