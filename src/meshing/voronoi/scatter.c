/* Stratified sampling. The simplices of a coarse mesh are halved until each holds a fraction of one
 * site's mass, and the sites are drawn at even steps of mass along a space-filling order. */
#include "base/progress.h"
#include "meshing/voronoi/random.h"
#include "meshing/voronoi/sites.h"

/* The density is sampled at this many places at least, to find its peaks. */
enum { LEAST_SAMPLES = 2048, PIECES_PER_SITE = 3 };

/* A piece is no smaller than this many resolutions of the mesh's coordinates. */
static const double FINEST_PIECE = 1e3;

typedef struct piece {
    vec3 corner[4];
    double measure, mass;
} piece;

typedef struct sampler {
    int dim;
    const density_field *density;
    double finest; /* length */
    LIST(piece) pieces;
    vec3 *centres;
    pwg_index *order;
    double *masses; /* in that order, which spares the draw a cache miss for each piece */
} sampler;

pwg_status density_at(const density_field *density, vec3 point, double *value) {
    *value = 1;
    if (density->function)
        PWG_TRY_AT(density->function(density->context, point.at, value), "%s", "density");
    PWG_CHECK(*value >= 0 && isfinite(*value), PWG_ERR_DATA,
              "density is %g at %s, and must be finite and not negative", *value,
              vec3_format(point, density->dim).text);
    return PWG_OK;
}

/* The centroid, or with `random` a uniformly distributed point. */
static vec3 point_in(const piece *part, int dim, uint64_t *random) {
    vec3 sum = {{0}};
    double total = 0;
    for (int i = 0; i <= dim; i++) {
        const double weight = random ? -log(random_share(random)) : 1;
        sum = vec3_step(sum, weight, vec3_sub(part->corner[i], part->corner[0]));
        total += weight;
    }
    return vec3_step(part->corner[0], 1 / total, sum);
}

static pwg_status weigh(const sampler *job, piece *part) {
    PWG_TRY(density_at(job->density, point_in(part, job->dim, NULL), &part->mass));
    part->mass *= part->measure;
    return PWG_OK;
}

static pwg_status add_simplices(sampler *job, const pwg_mesh *mesh) {
    for (pwg_index s = 0; s < mesh->cell_parts.simplices.count; s++) {
        const simplex *corners = &mesh->cell_parts.simplices.at[s];
        const affine_map map = simplex_map(corners, job->dim, mesh->points.at);
        piece part = {.measure = affine_measure(&map) / mesh->measure};
        for (int i = 0; i <= job->dim; i++)
            part.corner[i] = mesh->points.at[corners->vertex[i]];
        PWG_TRY(weigh(job, &part));
        LIST_PUSH(job->pieces, part);
    }
    return PWG_OK;
}

/* Cuts piece p across its longest edge. */
static pwg_status halve(sampler *job, pwg_index p) {
    LIST_RESERVE(job->pieces, (pwg_size)job->pieces.count + 1);
    piece *first = &job->pieces.at[p], *second = &job->pieces.at[job->pieces.count++];
    int a = 0, b = 0;
    double longest = 0;
    for (int i = 1; i <= job->dim; i++)
        for (int j = 0; j < i; j++) {
            const double length = vec3_distance(first->corner[i], first->corner[j]);
            if (length > longest)
                longest = length, a = i, b = j;
        }
    PWG_CHECK(longest > job->finest, PWG_ERR_ARGUMENT,
              "the cells near %s would be too small for the precision of the coordinates%s",
              vec3_format(first->corner[0], job->dim).text,
              job->density->function ? "; is the density's integral finite?" : "");
    first->measure /= 2;
    *second = *first;
    first->corner[a] = second->corner[b] =
        segment_point((segment){first->corner[a], first->corner[b]}, 0.5);
    PWG_TRY(weigh(job, first));
    return weigh(job, second);
}

static double total_mass(const sampler *job) {
    double total = 0;
    for (pwg_index p = 0; p < job->pieces.count; p++)
        total += job->pieces.at[p].mass;
    return total;
}

static pwg_status refine(sampler *job, pwg_index site_count) {
    const double largest = job->density->function ? 1.0 / LEAST_SAMPLES : 1;
    for (pwg_index before = 0; before < job->pieces.count;) {
        const double heaviest = total_mass(job) / PIECES_PER_SITE / site_count;
        before = job->pieces.count;
        for (pwg_index p = 0; p < before; p++)
            if (job->pieces.at[p].mass > heaviest || job->pieces.at[p].measure > largest)
                PWG_TRY(halve(job, p));
    }
    PWG_CHECK(total_mass(job) > 0, PWG_ERR_DATA, "density is zero wherever it was sampled");
    return PWG_OK;
}

static void sort_in_space(vec3 *points, pwg_index *which, pwg_index count) {
    if (count < 2)
        return;
    const pwg_index lower = points_bisect(points, which, count);
    sort_in_space(points, which, lower);
    sort_in_space(points + lower, which + lower, count - lower);
}

static pwg_status order_pieces(sampler *job) {
    PWG_NEW(job->centres, job->pieces.count);
    PWG_NEW(job->order, job->pieces.count);
    for (pwg_index p = 0; p < job->pieces.count; p++) {
        job->centres[p] = point_in(&job->pieces.at[p], job->dim, NULL);
        job->order[p] = p;
    }
    sort_in_space(job->centres, job->order, job->pieces.count);
    PWG_NEW(job->masses, job->pieces.count);
    for (pwg_index i = 0; i < job->pieces.count; i++)
        job->masses[i] = job->pieces.at[job->order[i]].mass;
    return PWG_OK;
}

static pwg_status draw(const sampler *job, pwg_index count, uint64_t *random, point_list *sites) {
    const double stratum = total_mass(job) / count;
    double passed = 0;
    for (pwg_index site = 0, i = 0; site < count; site++) {
        PWG_TRY(progress_item(site, count));
        const double wanted = (site + random_share(random)) * stratum;
        while (i + 1 < job->pieces.count && passed + job->masses[i] < wanted)
            passed += job->masses[i++];
        LIST_PUSH(*sites, point_in(&job->pieces.at[job->order[i]], job->dim, random));
    }
    return PWG_OK;
}

static pwg_status scatter(sampler *job, const pwg_mesh *mesh, pwg_index count, uint64_t *random,
                          point_list *sites) {
    LIST_RESERVE(job->pieces, (pwg_size)PIECES_PER_SITE * count);
    PWG_TRY(add_simplices(job, mesh));
    PWG_TRY(refine(job, count));
    PWG_TRY(order_pieces(job));
    return draw(job, count, random, sites);
}

pwg_status sites_scatter(const pwg_mesh *mesh, const density_field *density, pwg_index count,
                         uint64_t *random, point_list *sites) {
    sampler job = {.dim = mesh->dim,
                   .density = density,
                   .finest = FINEST_PIECE * box_resolution(mesh->from, mesh->to)};
    const pwg_status status = scatter(&job, mesh, count, random, sites);
    free(job.pieces.at);
    free(job.centres);
    free(job.order);
    free(job.masses);
    return status;
}
