/* A planar domain is its rings of segments; a box is its two corners. */
#ifndef PWG_MESHING_DOMAIN_H
#define PWG_MESHING_DOMAIN_H

#include "mesh/names.h"
#include "meshing/segments.h"
#include "polywg/domain.h"

/* The domain lies to the left of its segments. Each piece is an outer ring followed by its holes.
 * Rings are simple, and touch one another only at vertices of both. */
typedef struct domain_ring {
    pwg_index first, count;
    bool is_hole;
} domain_ring;

struct pwg_domain {
    int dim;
    vec3 from, to;
    double measure, boundary_measure;
    LIST(segment) segments;
    LIST(domain_ring) rings;
    segment_tree tree;
    group_list boundaries; /* of segments, or of a box's sides as grid_side_name counts them */
};

/* Adds the ring through the points, turning it if need be. */
pwg_status domain_add_ring(pwg_domain *domain, const vec3 *points, pwg_index count, bool is_hole);

/* Completes a planar domain whose rings are all there. */
pwg_status domain_measure_rings(pwg_domain *domain);

/* Hands over the domain if `status` is PWG_OK, and releases it otherwise. */
pwg_status domain_finish(pwg_domain *made, pwg_status status, pwg_domain **domain);
void domain_clear(pwg_domain *domain);

/* The least length that rounding of the coordinates in a box cannot explain. */
double box_resolution(vec3 from, vec3 to);

static inline double domain_resolution(const pwg_domain *domain) {
    return box_resolution(domain->from, domain->to);
}

static inline pwg_index domain_next_segment(const pwg_domain *domain, segment_search *search) {
    return segment_tree_next(&domain->tree, domain->segments.at, search);
}

/* Adds an empty group for each of the domain's names, so that they keep their order. */
pwg_status domain_open_names(const pwg_domain *domain, group_list *groups);

/* Whether a path that starts inside stays inside. */
bool domain_holds_path(const pwg_domain *domain, segment path);

#endif
