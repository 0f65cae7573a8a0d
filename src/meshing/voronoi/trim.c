/* Weiler and Atherton's clipping: a piece follows the boundary until that leaves the cell, then the
 * cell's rim until the boundary comes back. Every site is in the domain or on its boundary, so a
 * cell that the boundary misses is wholly inside. */
#include "meshing/voronoi/trim.h"
#include "mesh/polygon.h"

/* A crossing, as one of its two cells sees it. */
typedef struct port {
    pwg_index edge, stop;
    double along; /* grows counter-clockwise on the edge */
} port;

typedef struct trimmer {
    const diagram *voronoi;
    const index_list *walls;
    pwg_index most_vertices;
    trimming *trim;
    jagged rims; /* the whole cells */
    jagged stops_of_site;
    LIST(port) ports;     /* of the present cell, counter-clockwise */
    pwg_index *exit_port; /* for each crossing that leaves the present cell */
    bool *used;           /* for each stop, whether a piece has its stretch */
    index_list piece;     /* the vertices of the present piece */
    segment remotest;     /* its stretch of boundary that is furthest from the site */
    double remoteness, area;
} trimmer;

static int compare_ports(const void *left, const void *right) {
    const port *a = left, *b = right;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    return (a->along > b->along) - (a->along < b->along);
}

static pwg_status check_fit(const trimmer *job, pwg_index site, bool fits) {
    PWG_CHECK(fits, PWG_ERR_MESH, "the cell at %s does not fit the boundary",
              vec3_format(job->voronoi->sites.at[site], 2).text);
    return PWG_OK;
}

static pwg_status list_ports(trimmer *job, pwg_index site) {
    const index_span stops = jagged_row(&job->stops_of_site, site);
    const index_span walls = {job->walls->at + jagged_start(&job->rims, site),
                              jagged_row(&job->rims, site).count};
    const vec3 *sites = job->voronoi->sites.at;
    LIST_RESERVE(job->ports, stops.count);
    job->ports.count = 0;
    for (pwg_index i = 0; i < stops.count; i++) {
        const boundary_stop *stop = &job->trim->stops.at[stops.at[i]];
        if (stop->site_left == NO_SITE)
            continue;
        const pwg_index other = stop->site == site ? stop->site_left : stop->site;
        const vec3 offset = vec3_sub(job->trim->draft->points.at[stop->vertex], sites[site]);
        const port crossing = {index_find(walls, other), stops.at[i],
                               planar_cross(vec3_sub(sites[other], sites[site]), offset)};
        PWG_TRY(check_fit(job, site, crossing.edge >= 0));
        job->ports.at[job->ports.count++] = crossing;
    }
    qsort(job->ports.at, (size_t)job->ports.count, sizeof(port), compare_ports);
    for (pwg_index p = 0; p < job->ports.count; p++)
        job->exit_port[job->ports.at[p].stop] = p;
    return PWG_OK;
}

/* Goes along the rim from the crossing `stop`, where the boundary leaves, to the next crossing. */
static pwg_status follow_rim(trimmer *job, pwg_index site, pwg_index *stop) {
    const index_span rim = jagged_row(&job->rims, site);
    const pwg_index here = job->exit_port[*stop];
    const pwg_index there = here + 1 < job->ports.count ? here + 1 : 0;
    const pwg_index last_edge = job->ports.at[there].edge + (there == 0 ? rim.count : 0);
    LIST_PUSH(job->piece, job->trim->stops.at[*stop].vertex);
    for (pwg_index edge = job->ports.at[here].edge + 1; edge <= last_edge; edge++)
        LIST_PUSH(job->piece, rim.at[edge % rim.count]);
    *stop = job->ports.at[there].stop;
    return check_fit(job, site, job->trim->stops.at[*stop].site == site);
}

static pwg_status follow_stretch(trimmer *job, pwg_index site, pwg_index *stop) {
    const boundary_stop *stops = job->trim->stops.at, *own = &stops[*stop];
    const vec3 *points = job->trim->draft->points.at;
    const segment stretch = {points[own->vertex], points[stops[own->next].vertex]};
    const double distance =
        vec3_distance(segment_point(stretch, 0.5), job->voronoi->sites.at[site]);
    if (distance >= job->remoteness) {
        job->remoteness = distance;
        job->remotest = stretch;
    }
    LIST_PUSH(job->piece, own->vertex);
    job->used[*stop] = true;
    *stop = own->next;
    return PWG_OK;
}

static double area_of(const trimmer *job, index_span loop) {
    return polygon_area_vector(job->trim->draft->points.at, loop).at[2];
}

static pwg_status keep(trimmer *job, index_span loop) {
    job->area += fabs(area_of(job, loop));
    return draft_add_polygon(job->trim->draft, loop);
}

static pwg_status add_piece(trimmer *job, pwg_index site, pwg_index stop) {
    bool is_ring = true;
    job->piece.count = 0;
    job->remoteness = 0;
    while (!job->used[stop]) {
        PWG_TRY(follow_stretch(job, site, &stop));
        if (job->trim->stops.at[stop].site != site) {
            is_ring = false;
            PWG_TRY(follow_rim(job, site, &stop));
        }
    }
    const index_span loop = {job->piece.at, job->piece.count};
    bool sound = loop.count <= job->most_vertices && !(is_ring && area_of(job, loop) < 0);
    for (pwg_index i = 0; sound && i < loop.count; i++)
        sound = index_find(loop, loop.at[i]) == i;
    if (sound)
        return keep(job, loop);
    LIST_PUSH(job->trim->flaws, job->remotest);
    return PWG_OK;
}

static pwg_status trim_cell(trimmer *job, pwg_index site) {
    const index_span stops = jagged_row(&job->stops_of_site, site);
    job->area = 0;
    PWG_TRY(stops.count == 0 ? keep(job, jagged_row(&job->rims, site)) : list_ports(job, site));
    for (pwg_index i = 0; i < stops.count; i++)
        if (job->trim->stops.at[stops.at[i]].site == site && !job->used[stops.at[i]])
            PWG_TRY(add_piece(job, site, stops.at[i]));
    while (job->trim->sizes.count < job->trim->draft->cell_ends.count)
        LIST_PUSH(job->trim->sizes, sqrt(job->area));
    return PWG_OK;
}

static pwg_status trim_all(trimmer *job, jagged *sites_of_stop) {
    const stop_list *stops = &job->trim->stops;
    PWG_NEW(job->exit_port, stops->count);
    PWG_NEW(job->used, stops->count);
    for (pwg_index i = 0; i < stops->count; i++) {
        const pwg_index sites[] = {stops->at[i].site, stops->at[i].site_left};
        PWG_TRY(jagged_add_row(sites_of_stop, (index_span){sites, 2}));
    }
    PWG_TRY(jagged_transpose(sites_of_stop, job->voronoi->sites.count, &job->stops_of_site));
    for (pwg_index site = 0; site < job->voronoi->sites.count; site++)
        PWG_TRY(trim_cell(job, site));
    return PWG_OK;
}

pwg_status trim_cells(const diagram *voronoi, const index_list *walls, pwg_index most_vertices,
                      trimming *trim) {
    trimmer job = {voronoi, walls, most_vertices, trim, .rims = trim->draft->loops};
    trim->draft->loops = (jagged){0};
    trim->draft->cell_ends.count = 0;
    jagged sites_of_stop = {0};
    const pwg_status status = trim_all(&job, &sites_of_stop);
    jagged_free(&job.rims);
    jagged_free(&sites_of_stop);
    jagged_free(&job.stops_of_site);
    free(job.ports.at);
    free(job.exit_port);
    free(job.used);
    free(job.piece.at);
    return status;
}
