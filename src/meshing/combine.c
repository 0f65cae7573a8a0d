/* Joins, cuts and intersects planar domains, and carries their boundary names over. */
#include "meshing/overlay.h"

/* Boundaries this many resolutions apart were meant to meet, as at 0.3 and 0.1 + 0.2. */
static const double SNAP_RESOLUTIONS = 16;

static pwg_status copy_names(const pwg_domain *old, pwg_index source, pwg_domain *result,
                             pwg_index target) {
    for (pwg_index b = 0; b < old->boundaries.count; b++)
        if (group_contains(&old->boundaries.at[b], source))
            PWG_TRY(groups_add_member(&result->boundaries, old->boundaries.at[b].name, target));
    return PWG_OK;
}

/* The next of the domain's segments that holds `part`, for a search around its start. */
static pwg_index next_holder(const pwg_domain *domain, segment part, segment_search *search) {
    pwg_index s = NO_SEGMENT;
    do
        s = domain_next_segment(domain, search);
    while (s != NO_SEGMENT && segment_distance(domain->segments.at[s], part.to) > search->radius);
    return s;
}

/* A new segment takes the names of the old one that holds it, unless `prior` holds it too. */
static pwg_status inherit_names(const pwg_domain *old, const pwg_domain *prior, double reach,
                                pwg_domain *result) {
    PWG_TRY(domain_open_names(old, &result->boundaries));
    for (pwg_index i = 0; i < result->segments.count; i++) {
        const segment part = result->segments.at[i];
        segment_search search = {.centre = part.from, .radius = reach}, prior_search = search;
        if (prior && next_holder(prior, part, &prior_search) != NO_SEGMENT)
            continue;
        for (pwg_index s; (s = next_holder(old, part, &search)) != NO_SEGMENT;)
            PWG_TRY(copy_names(old, s, result, i));
    }
    return PWG_OK;
}

static pwg_status overlay_snapped(const pwg_domain *a, const pwg_domain *b, overlay_kind kind,
                                  double snap, pwg_domain *result) {
    pwg_domain snapped_a = {0}, snapped_b = {0};
    pwg_status status = snap_rings(a, b, snap, false, &snapped_a);
    if (status == PWG_OK)
        status = snap_rings(b, a, snap, true, &snapped_b);
    if (status == PWG_OK)
        status = overlay_rings(&snapped_a, &snapped_b, kind, result);
    domain_clear(&snapped_a);
    domain_clear(&snapped_b);
    return status;
}

static pwg_status fill(const pwg_domain *a, const pwg_domain *b, overlay_kind kind,
                       pwg_domain *result) {
    PWG_CHECK(a->dim == 2 && b->dim == 2, PWG_ERR_ARGUMENT,
              "only planar domains combine; for a solid with holes, extrude a planar mesh");
    const double snap = SNAP_RESOLUTIONS * fmax(domain_resolution(a), domain_resolution(b));
    PWG_TRY(overlay_snapped(a, b, kind, snap, result));
    PWG_CHECK(result->rings.count > 0, PWG_ERR_ARGUMENT, "the result is empty: %s",
              kind == OVERLAY_DIFFERENCE ? "the second domain covers the first"
                                         : "the domains do not overlap");
    PWG_TRY(domain_measure_rings(result));
    PWG_TRY(inherit_names(a, NULL, 2 * snap, result));
    /* Where a cutter only touches the old boundary, it has cut nothing. */
    return inherit_names(b, kind == OVERLAY_DIFFERENCE ? a : NULL, 2 * snap, result);
}

static pwg_status combine(const pwg_domain *a, const pwg_domain *b, overlay_kind kind,
                          pwg_domain **domain) {
    pwg_domain *made = NULL;
    PWG_NEW(made, 1);
    return domain_finish(made, fill(a, b, kind, made), domain);
}

pwg_status pwg_domain_union(const pwg_domain *a, const pwg_domain *b, pwg_domain **domain) {
    PWG_REQUIRE(a, b, domain);
    return combine(a, b, OVERLAY_UNION, domain);
}

pwg_status pwg_domain_difference(const pwg_domain *a, const pwg_domain *b, pwg_domain **domain) {
    PWG_REQUIRE(a, b, domain);
    return combine(a, b, OVERLAY_DIFFERENCE, domain);
}

pwg_status pwg_domain_intersection(const pwg_domain *a, const pwg_domain *b, pwg_domain **domain) {
    PWG_REQUIRE(a, b, domain);
    return combine(a, b, OVERLAY_INTERSECTION, domain);
}
