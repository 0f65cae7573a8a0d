/* Walks along the boundary from cell to cell. */
#include "meshing/voronoi/trim.h"

typedef struct tracer {
    const diagram *voronoi;
    const pwg_domain *domain;
    trimming *trim;
    pwg_index
        first_vertex; /* segment s starts at this vertex + s, unless an earlier one does too */
    pwg_index site;   /* whose cell the walk is in */
    bool *traced;
} tracer;

/* The neighbour whose bisector the path meets first, at `share` of its length, or NO_SITE. That it
 * lies further along the path is tested twice over: by `approach` so that the share is sound, and
 * by each site's own position so that rounding cannot lead the walk in a circle. */
static pwg_index next_site(const diagram *voronoi, pwg_index site, segment path, double *share) {
    const index_span ring = jagged_row(&voronoi->neighbours, site);
    const vec3 own = voronoi->sites.at[site], start = vec3_sub(path.from, own);
    const vec3 along = segment_direction(path);
    pwg_index found = NO_SITE;
    *share = 1;
    for (pwg_index i = 0; i < ring.count; i++) {
        const vec3 other = voronoi->sites.at[ring.at[i]], apart = vec3_sub(other, own);
        const double approach = vec3_dot(apart, along);
        if (approach <= 0 || vec3_dot(vec3_sub(path.from, other), along) >= vec3_dot(start, along))
            continue;
        const double met = -vec3_dot(apart, vec3_step(start, -0.5, apart)) / approach;
        if (met < *share) {
            *share = met;
            found = ring.at[i];
        }
    }
    return found;
}

/* The segment that follows `s`, and the first of all that start there. Where rings touch there are
 * several, and the sharpest turn to the left keeps to one wedge of the domain. */
static pwg_index next_segment(const pwg_domain *domain, pwg_index s, pwg_index *first) {
    const vec3 in = segment_direction(domain->segments.at[s]);
    segment_search search = {.centre = domain->segments.at[s].to};
    pwg_index best = s;
    double sharpest = -INFINITY;
    *first = INT32_MAX;
    for (pwg_index other; (other = domain_next_segment(domain, &search)) != NO_SEGMENT;) {
        if (vec3_distance(domain->segments.at[other].from, search.centre) > 0)
            continue;
        const vec3 out = segment_direction(domain->segments.at[other]);
        const double turn = atan2(planar_cross(in, out), vec3_dot(in, out));
        best = turn > sharpest ? other : best;
        sharpest = fmax(sharpest, turn);
        *first = MIN(*first, other);
    }
    return best;
}

static pwg_status add_stop(tracer *walk, pwg_index vertex, pwg_index s, pwg_index site_left) {
    stop_list *stops = &walk->trim->stops;
    LIST_PUSH(*stops, (boundary_stop){vertex, stops->count + 1, s, walk->site, site_left});
    return PWG_OK;
}

static pwg_status add_crossings(tracer *walk, pwg_index s) {
    const segment path = walk->domain->segments.at[s];
    double share = 0;
    for (pwg_index next; (next = next_site(walk->voronoi, walk->site, path, &share)) != NO_SITE;) {
        const pwg_index left = walk->site;
        walk->site = next;
        PWG_TRY(add_stop(walk, walk->trim->draft->points.count, s, left));
        PWG_TRY(draft_add_point(walk->trim->draft, segment_point(path, share)));
    }
    return PWG_OK;
}

static pwg_status trace_ring(tracer *walk, pwg_index first_segment) {
    stop_list *stops = &walk->trim->stops;
    const vec3 start = walk->domain->segments.at[first_segment].from;
    const pwg_index first_stop = stops->count;
    const pwg_index first_site = walk->site = diagram_nearest(walk->voronoi, start, walk->site);
    pwg_index s = first_segment;
    do {
        pwg_index corner = 0;
        walk->traced[s] = true;
        PWG_TRY(add_crossings(walk, s));
        s = next_segment(walk->domain, s, &corner);
        PWG_TRY(add_stop(walk, walk->first_vertex + corner, s, NO_SITE));
    } while (!walk->traced[s]);
    stops->at[stops->count - 1].next = first_stop;
    PWG_CHECK(s == first_segment && walk->site == first_site, PWG_ERR_MESH,
              "the boundary does not close at %s", vec3_format(start, 2).text);
    return PWG_OK;
}

static pwg_status trace_rings(tracer *walk) {
    const pwg_index count = walk->domain->segments.count;
    PWG_NEW(walk->traced, count);
    for (pwg_index s = 0; s < count; s++)
        PWG_TRY(draft_add_point(walk->trim->draft, walk->domain->segments.at[s].from));
    for (pwg_index s = 0; s < count; s++)
        if (!walk->traced[s])
            PWG_TRY(trace_ring(walk, s));
    return PWG_OK;
}

pwg_status trace_boundary(const diagram *voronoi, const pwg_domain *domain, trimming *trim) {
    tracer walk = {voronoi, domain, trim, trim->draft->points.count, 0, NULL};
    const pwg_status status = trace_rings(&walk);
    free(walk.traced);
    return status;
}
