#include "base/progress.h"
#include "meshing/voronoi/sites.h"

/* Stepping past the centroid gives the same cells in fewer steps; 2 would not converge. */
static const double OVER_RELAXATION = 1.6;

/* The variance along any axis of a round cell of measure 1, in the plane or in space. */
static const double CELL_VARIANCE = 0.08;

enum { STEP_HALVINGS = 3 };

typedef struct smoothing {
    const diagram *voronoi;
    const pwg_domain *domain;
    double *density; /* at each site, or NULL */
} smoothing;

/* Seen from a site inside, the domain ends behind a segment that faces the site and begins again
 * behind one that faces away. So its part of the cell is the cell minus and plus those shadows. */
static pwg_status add_shadow(const convex *cell, vec3 from, vec3 to, moments *sum) {
    const bool faces = planar_cross(from, to) > 0;
    const vec3 right = faces ? from : to, left = faces ? to : from;
    const vec3 toward_site = turn_left(vec3_sub(left, right));
    const half_space walls[] = {{toward_site, vec3_dot(toward_site, right)},
                                {vec3_scale(-1, turn_left(right)), 0},
                                {turn_left(left), 0}};
    convex shadow;
    PWG_TRY(convex_copy(cell, &shadow));
    for (int i = 0; i < LENGTH(walls); i++)
        PWG_TRY(convex_cut(&shadow, walls[i], INT32_MAX - i));
    PWG_TRY(convex_find_faces(&shadow));
    const moments hidden = convex_moments(&shadow);
    const double sign = faces ? -1 : 1;
    *sum =
        (moments){sum->measure + sign * hidden.measure, vec3_step(sum->first, sign, hidden.first)};
    return PWG_OK;
}

/* A cell at a hole reaches far into it, so its walls narrow a search much more than its radius. */
static pwg_status narrow_search(const smoothing *job, const convex *cell, segment_search *search) {
    half_space *walls = NULL;
    ARENA_NEW(cell->scratch, walls, cell->face_count);
    for (pwg_index f = 0; f < cell->face_count; f++)
        if (cell->faces[f].wall >= 0) {
            const vec3 apart =
                vec3_sub(job->voronoi->sites.at[cell->faces[f].wall], search->centre);
            walls[search->wall_count++] = (half_space){vec3_unit(apart), vec3_norm(apart) / 2};
        }
    search->walls = walls;
    return PWG_OK;
}

static pwg_status moments_inside(const smoothing *job, vec3 site, const convex *cell,
                                 moments *sum) {
    segment_search search = {.centre = site, .radius = convex_radius(cell)};
    *sum = convex_moments(cell);
    for (pwg_index s; (s = domain_next_segment(job->domain, &search)) != NO_SEGMENT;) {
        const segment edge = job->domain->segments.at[s];
        PWG_TRY(add_shadow(cell, vec3_sub(edge.from, site), vec3_sub(edge.to, site), sum));
        if (!search.walls)
            PWG_TRY(narrow_search(job, cell, &search));
    }
    return PWG_OK;
}

/* The gradient of log(density), from differences that stay bounded where it jumps or vanishes. */
static vec3 density_slope(const smoothing *job, pwg_index site, const convex *cell) {
    const vec3 *sites = job->voronoi->sites.at;
    vec3 sum = {{0}};
    for (pwg_index f = 0; f < cell->face_count; f++) {
        const pwg_index other = cell->faces[f].wall;
        if (other < 0 || job->density[other] == job->density[site])
            continue;
        const double mean = job->density[other] / 2 + job->density[site] / 2;
        const double rise = (job->density[other] - job->density[site]) / mean;
        const vec3 apart = vec3_sub(sites[other], sites[site]);
        sum = vec3_step(sum, rise / vec3_dot(apart, apart), apart);
    }
    return vec3_scale((double)cell->dim / cell->face_count, sum);
}

/* Sites come to rest with the density n under the weight w = n^(1 + 2/dim), and a weight moves the
 * centroid by the cell's variance times the gradient of log w. */
static vec3 density_shift(const smoothing *job, pwg_index site, const convex *cell,
                          double measure) {
    const double power = 2.0 / cell->dim;
    return vec3_scale((1 + power) * CELL_VARIANCE * pow(measure, power),
                      density_slope(job, site, cell));
}

/* A step is taken only if twice as much would stay inside, which keeps sites off the boundary. */
static pwg_status move_to_centroid(const void *context, pwg_index site, const convex *cell,
                                   vec3 *step) {
    const smoothing *job = context;
    const vec3 start = job->voronoi->sites.at[site];
    moments inside;
    PWG_TRY(moments_inside(job, start, cell, &inside));
    if (!(inside.measure > 0))
        return PWG_OK;
    vec3 wanted = vec3_scale(1 / inside.measure, inside.first);
    if (job->density)
        wanted = vec3_add(wanted, density_shift(job, site, cell, inside.measure));
    wanted = vec3_scale(OVER_RELAXATION, wanted);
    for (int i = 0; i <= STEP_HALVINGS; i++, wanted = vec3_scale(0.5, wanted))
        if (domain_holds_path(job->domain, (segment){start, vec3_step(start, 2, wanted)})) {
            *step = wanted;
            break;
        }
    return PWG_OK;
}

static pwg_status take_step(diagram *voronoi, const smoothing *job, const density_field *density) {
    bool settled = false;
    for (pwg_index site = 0; job->density && site < voronoi->sites.count; site++)
        PWG_TRY(density_at(density, voronoi->sites.at[site], &job->density[site]));
    diagram_stir(voronoi);
    return diagram_sweep(voronoi, move_to_centroid, job, &settled);
}

/* Settling comes first, as a site that lacks neighbours would leap across its huge cell. */
pwg_status sites_smooth(diagram *voronoi, const pwg_domain *domain, const density_field *density,
                        int steps) {
    smoothing job = {voronoi, domain, NULL};
    if (density->function)
        PWG_NEW(job.density, voronoi->sites.count);
    pwg_status status = steps > 0 ? diagram_settle(voronoi) : PWG_OK;
    progress_stage("smoothing the sites");
    for (int step = 0; status == PWG_OK && step < steps; step++) {
        progress_part(step, steps);
        status = take_step(voronoi, &job, density);
    }
    free(job.density);
    return status;
}
