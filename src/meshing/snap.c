/* Makes two boundaries that nearly meet do so exactly. Otherwise their overlay would have slivers
 * and slits of no width, which a solution would feel as walls. */
#include "meshing/overlay.h"

typedef struct insertion {
    double along;
    vec3 point;
} insertion;

typedef struct snapper {
    const pwg_domain *other;
    double reach;
    bool yields;
    LIST(insertion) insertions;
    point_list ring;
} snapper;

static int compare_insertions(const void *left, const void *right) {
    const insertion *a = left, *b = right;
    return (a->along > b->along) - (a->along < b->along);
}

/* Lists the segment's start, and the other's vertices that lie on the way to its end. */
static pwg_status list_insertions(snapper *job, segment own) {
    const vec3 along = segment_direction(own), left = vec3_unit(turn_left(along));
    const half_space strip[] = {{left, 2 * job->reach}, {vec3_scale(-1, left), 2 * job->reach}};
    segment_search search = {segment_point(own, 0.5), vec3_norm(along) / 2 + job->reach, strip, 2,
                             0};
    job->insertions.count = 0;
    LIST_PUSH(job->insertions, (insertion){0, own.from});
    for (pwg_index s; (s = domain_next_segment(job->other, &search)) != NO_SEGMENT;) {
        const vec3 point = job->other->segments.at[s].from;
        if (vec3_distance(point, own.from) <= job->reach)
            job->insertions.at[0].point = job->yields ? point : own.from;
        else if (segment_distance(own, point) <= job->reach &&
                 vec3_distance(point, own.to) > job->reach)
            LIST_PUSH(job->insertions,
                      (insertion){vec3_dot(along, vec3_sub(point, own.from)), point});
    }
    qsort(job->insertions.at, (size_t)job->insertions.count, sizeof(insertion), compare_insertions);
    return PWG_OK;
}

static pwg_status snap_ring(snapper *job, const pwg_domain *own, domain_ring ring,
                            pwg_domain *snapped) {
    job->ring.count = 0;
    for (pwg_index s = ring.first; s < ring.first + ring.count; s++) {
        PWG_TRY(list_insertions(job, own->segments.at[s]));
        for (pwg_index i = 0; i < job->insertions.count; i++)
            LIST_PUSH(job->ring, job->insertions.at[i].point);
    }
    return domain_add_ring(snapped, job->ring.at, job->ring.count, ring.is_hole);
}

pwg_status snap_rings(const pwg_domain *own, const pwg_domain *other, double reach, bool yields,
                      pwg_domain *snapped) {
    snapper job = {.other = other, .reach = reach, .yields = yields};
    pwg_status status = PWG_OK;
    for (pwg_index r = 0; status == PWG_OK && r < own->rings.count; r++)
        status = snap_ring(&job, own, own->rings.at[r], snapped);
    free(job.insertions.at);
    free(job.ring.at);
    return status;
}
