/* Small random moves. Smoothing heads for symmetric patterns, in which more cells meet at a point
 * than rounding can sort out; a random move leaves no such coincidence. */
#include "meshing/voronoi/random.h"
#include "meshing/voronoi/sites.h"

/* Shares of a site's spacing: an edge that counts as tiny, and the move that is to open it. */
static const double TINY_EDGE = 3e-3, OPENING_MOVE = 3e-2;

enum { MAX_OPENING_SWEEPS = 40 };

typedef struct shaking {
    const diagram *voronoi;
    const pwg_domain *domain;
    double share;
    uint64_t seed; /* each site draws from its own sequence, whatever thread it is on */
} shaking;

/* The distance to the nearest site, or the thickness of the box if that is less. */
static double spacing(const diagram *voronoi, pwg_index site) {
    const index_span ring = jagged_row(&voronoi->neighbours, site);
    double least = INFINITY;
    for (int axis = 0; axis < voronoi->dim; axis++)
        least = MIN(least, voronoi->to.at[axis] - voronoi->from.at[axis]);
    for (pwg_index i = 0; i < ring.count; i++)
        least = fmin(least, vec3_distance(voronoi->sites.at[ring.at[i]], voronoi->sites.at[site]));
    return least;
}

/* A step that would leave the domain is reversed, and failing that not taken. */
static vec3 random_step(const shaking *job, pwg_index site) {
    const vec3 start = job->voronoi->sites.at[site];
    const double size = job->share * spacing(job->voronoi, site);
    uint64_t random = job->seed + (uint64_t)site;
    vec3 step = {{0}};
    for (int axis = 0; axis < job->voronoi->dim; axis++)
        step.at[axis] = size * (2 * random_share(&random) - 1);
    for (int sense = 1; sense >= -1; sense -= 2)
        if (domain_holds_path(job->domain, (segment){start, vec3_step(start, sense, step)}))
            return vec3_scale(sense, step);
    return (vec3){{0}};
}

void sites_shake(diagram *voronoi, const pwg_domain *domain, double share, uint64_t *random) {
    const shaking job = {voronoi, domain, share, random_bits(random)};
    for (pwg_index site = 0; site < voronoi->sites.count; site++)
        voronoi->sites.at[site] = vec3_add(voronoi->sites.at[site], random_step(&job, site));
    diagram_stir(voronoi);
}

/* Of the sites around an edge, the last answers for it. */
static bool owns_short_edge(pwg_index site, const convex *cell, double length) {
    for (const convex_corner *corner = cell->corners; corner < cell->corners + cell->count;
         corner++)
        for (int slot = 0; slot < 3; slot++)
            if (corner->wall[(slot + 1) % 3] < site && corner->wall[(slot + 2) % 3] < site &&
                vec3_distance(corner->point, cell->corners[corner->next[slot]].point) < length)
                return true;
    return false;
}

static pwg_status open_edges(const void *context, pwg_index site, const convex *cell, vec3 *step) {
    const shaking *job = context;
    if (owns_short_edge(site, cell, TINY_EDGE * spacing(job->voronoi, site)))
        *step = random_step(job, site);
    return PWG_OK;
}

pwg_status sites_open_edges(diagram *voronoi, const pwg_domain *domain, uint64_t *random) {
    bool settled = false;
    for (int i = 0; i < MAX_OPENING_SWEEPS && !settled; i++) {
        const shaking job = {voronoi, domain, OPENING_MOVE, random_bits(random)};
        PWG_TRY(diagram_sweep(voronoi, open_edges, &job, &settled));
    }
    return PWG_OK;
}
