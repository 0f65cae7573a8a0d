/* The life of a domain, and questions put to it. */
#include "meshing/domain.h"
#include "mesh/polygon.h"

#include <string.h>

static double signed_area(const vec3 *points, pwg_index count) {
    double twice = 0;
    for (pwg_index i = 2; i < count; i++)
        twice += planar_cross(vec3_sub(points[i - 1], points[0]), vec3_sub(points[i], points[0]));
    return twice / 2;
}

pwg_status domain_add_ring(pwg_domain *domain, const vec3 *points, pwg_index count, bool is_hole) {
    const double area = signed_area(points, count);
    const pwg_index stride = (area < 0) == is_hole ? 1 : count - 1;
    LIST_PUSH(domain->rings, (domain_ring){domain->segments.count, count, is_hole});
    for (pwg_index i = 0, at = 0; i < count; i++, at = (at + stride) % count)
        LIST_PUSH(domain->segments, (segment){points[at], points[(at + stride) % count]});
    domain->measure += is_hole ? -fabs(area) : fabs(area);
    return PWG_OK;
}

pwg_status domain_measure_rings(pwg_domain *domain) {
    domain->dim = 2;
    domain->from = domain->to = domain->segments.at[0].from;
    for (pwg_index i = 0; i < domain->segments.count; i++) {
        const segment s = domain->segments.at[i];
        domain->from = vec3_min(domain->from, s.from);
        domain->to = vec3_max(domain->to, s.from);
        domain->boundary_measure += vec3_distance(s.from, s.to);
    }
    PWG_CHECK(isfinite(domain->measure) && isfinite(domain->boundary_measure), PWG_ERR_ARGUMENT,
              "the coordinates are too large to compute with");
    return segment_tree_build(domain->segments.at, domain->segments.count, &domain->tree);
}

pwg_status domain_finish(pwg_domain *made, pwg_status status, pwg_domain **domain) {
    if (status != PWG_OK) {
        pwg_domain_release(made);
        return status;
    }
    groups_tidy(&made->boundaries);
    *domain = made;
    return PWG_OK;
}

void domain_clear(pwg_domain *domain) {
    free(domain->segments.at);
    free(domain->rings.at);
    free(domain->tree.at);
    groups_free(&domain->boundaries);
    *domain = (pwg_domain){0};
}

void pwg_domain_release(pwg_domain *domain) {
    if (domain)
        domain_clear(domain);
    free(domain);
}

double box_resolution(vec3 from, vec3 to) {
    return points_resolution((const vec3[]){from, to}, (index_span){(const pwg_index[]){0, 1}, 2});
}

pwg_status domain_open_names(const pwg_domain *domain, group_list *groups) {
    mesh_group *group = NULL;
    for (pwg_index b = 0; b < domain->boundaries.count; b++)
        PWG_TRY(groups_open(groups, domain->boundaries.at[b].name, &group));
    return PWG_OK;
}

bool domain_holds_path(const pwg_domain *domain, segment path) {
    for (int axis = 0; axis < domain->dim; axis++)
        if (!(path.to.at[axis] > domain->from.at[axis] && path.to.at[axis] < domain->to.at[axis]))
            return false;
    segment_search search = {.centre = path.from, .radius = vec3_distance(path.from, path.to)};
    for (pwg_index s; (s = domain_next_segment(domain, &search)) != NO_SEGMENT;)
        if (segments_cross(path, domain->segments.at[s]))
            return false;
    return true;
}

int pwg_domain_dim(const pwg_domain *domain) {
    return domain ? domain->dim : 0;
}

pwg_index pwg_domain_piece_count(const pwg_domain *domain) {
    if (!domain)
        return 0;
    return domain->dim == 3 ? 1 : domain->rings.count - pwg_domain_hole_count(domain);
}

pwg_index pwg_domain_hole_count(const pwg_domain *domain) {
    if (!domain)
        return 0;
    pwg_index count = 0;
    for (pwg_index r = 0; r < domain->rings.count; r++)
        count += domain->rings.at[r].is_hole;
    return count;
}

double pwg_domain_measure(const pwg_domain *domain) {
    return domain ? domain->measure : 0;
}

double pwg_domain_boundary_measure(const pwg_domain *domain) {
    return domain ? domain->boundary_measure : 0;
}

void pwg_domain_bounds(const pwg_domain *domain, double from[3], double to[3]) {
    if (!domain || !from || !to)
        return;
    memcpy(from, domain->from.at, sizeof domain->from.at);
    memcpy(to, domain->to.at, sizeof domain->to.at);
}

/* The tree takes about twice as much as the segments. */
size_t pwg_domain_bytes(const pwg_domain *domain) {
    return domain ? sizeof *domain + 3 * (size_t)domain->segments.count * sizeof(segment) : 0;
}

const char *pwg_domain_boundary_name(const pwg_domain *domain, pwg_index i) {
    return domain && i >= 0 && i < domain->boundaries.count ? domain->boundaries.at[i].name : NULL;
}
