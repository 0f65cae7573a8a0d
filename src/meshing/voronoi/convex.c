#include "meshing/voronoi/convex.h"

#include <string.h>

static pwg_status reserve(convex *shape, pwg_index needed) {
    if (needed <= shape->capacity)
        return PWG_OK;
    convex_corner *larger = NULL;
    ARENA_NEW(shape->scratch, larger, 2 * needed);
    ARENA_NEW(shape->scratch, shape->lost, 2 * needed);
    if (shape->count > 0)
        memcpy(larger, shape->corners, (size_t)shape->count * sizeof *larger);
    shape->corners = larger;
    shape->capacity = 2 * needed;
    return PWG_OK;
}

/* Bit `axis` of a corner's number tells the upper side from the lower. */
pwg_status convex_box(int dim, vec3 from, vec3 to, arena *scratch, convex *shape) {
    *shape = (convex){.dim = dim, .scratch = scratch};
    PWG_TRY(reserve(shape, dim == 2 ? 8 : 32));
    for (int c = 0; c < 1 << dim; c++) {
        convex_corner *corner = &shape->corners[shape->count++];
        for (int axis = 0; axis < dim; axis++) {
            const int upper = c >> axis & 1, slot = dim == 2 && (c == 1 || c == 2) ? !axis : axis;
            corner->point.at[axis] = upper ? to.at[axis] : from.at[axis];
            corner->wall[slot] = box_wall(2 * axis + upper);
            corner->next[slot] = c ^ 1 << axis;
        }
    }
    return PWG_OK;
}

pwg_status convex_copy(const convex *shape, convex *copy) {
    *copy = *shape;
    copy->capacity = 0;
    return reserve(copy, shape->count + 2);
}

/* The slot that holds `wanted`, which must be in one. Arithmetic beats a branch that is random. */
static int slot_of(const pwg_index slots[3], pwg_index wanted) {
    return (slots[0] != wanted) * (1 + (slots[1] != wanted));
}

static void relink(convex_corner *corner, pwg_index from, pwg_index to) {
    corner->next[slot_of(corner->next, from)] = to;
}

/* The corner after `here` on the way around the face in `wall`, or around the polygon. */
static pwg_index step_around(const convex *shape, pwg_index wall, pwg_index before,
                             pwg_index here) {
    const convex_corner *corner = &shape->corners[here];
    const int back = slot_of(corner->next, before);
    return corner->next[shape->dim == 2 ? 1 - back : 3 - back - slot_of(corner->wall, wall)];
}

/* Puts a corner where the wall meets an edge. For now its other links hold the lost corner. */
static void split_edge(convex *shape, pwg_index lost, int slot, pwg_index wall) {
    convex_corner *out = &shape->corners[lost], *in = &shape->corners[out->next[slot]];
    convex_corner *added = &shape->corners[shape->count];
    const double share = in->excess / (in->excess - out->excess);
    *added = (convex_corner){segment_point((segment){in->point, out->point}, share),
                             0,
                             {out->wall[0], out->wall[1], out->wall[2]},
                             {lost, lost, lost}};
    added->wall[slot] = wall;
    added->next[slot] = out->next[slot];
    relink(in, lost, shape->count);
    out->next[slot] = shape->count++;
}

/* The way around a face, through lost corners, leads from one added corner to its neighbour. */
static void join_added(convex *shape, pwg_index added, pwg_index wall) {
    convex_corner *corner = &shape->corners[added];
    const int inward = slot_of(corner->wall, wall);
    for (int turn = 1; turn < shape->dim; turn++) {
        const int slot = shape->dim == 2 ? 1 - inward : (inward + turn) % 3;
        const pwg_index face = corner->wall[3 - slot - inward];
        pwg_index before = added, here = corner->next[slot];
        while (shape->corners[here].excess > 0) {
            const pwg_index after = step_around(shape, face, before, here);
            before = here;
            here = after;
        }
        corner->next[slot] = here;
    }
}

/* The last corner takes the place of one that is lost. */
static void drop_corner(convex *shape, pwg_index lost) {
    const pwg_index last = --shape->count;
    shape->corners[lost] = shape->corners[last];
    for (int slot = 0; lost != last && slot < shape->dim; slot++)
        relink(&shape->corners[shape->corners[lost].next[slot]], last, lost);
}

static pwg_index list_lost(convex *shape, half_space kept) {
    pwg_index count = 0;
    for (pwg_index c = 0; c < shape->count; c++) {
        const double excess = vec3_dot(kept.normal, shape->corners[c].point) - kept.offset;
        shape->corners[c].excess = excess;
        shape->lost[count] = c;
        count += excess > 0;
    }
    return count;
}

pwg_status convex_cut(convex *shape, half_space kept, pwg_index wall) {
    const pwg_index old_count = shape->count, lost_count = list_lost(shape, kept);
    const pwg_index *lost = shape->lost; /* which the arena keeps, should the shape grow */
    PWG_TRY(reserve(shape, old_count + shape->dim * lost_count));
    for (pwg_index i = 0; i < lost_count; i++)
        for (int slot = 0; slot < shape->dim; slot++)
            if (!(shape->corners[shape->corners[lost[i]].next[slot]].excess > 0))
                split_edge(shape, lost[i], slot, wall);
    for (pwg_index c = old_count; c < shape->count; c++)
        join_added(shape, c, wall);
    for (pwg_index i = lost_count - 1; i >= 0; i--)
        drop_corner(shape, lost[i]);
    return PWG_OK;
}

bool convex_has_wall(const convex *shape, pwg_index wall) {
    for (pwg_index c = 0; c < shape->count; c++)
        if (index_find((index_span){shape->corners[c].wall, shape->dim}, wall) >= 0)
            return true;
    return false;
}

double convex_radius(const convex *shape) {
    double squared = 0;
    for (pwg_index c = 0; c < shape->count; c++)
        squared = MAX(squared, vec3_dot(shape->corners[c].point, shape->corners[c].point));
    return sqrt(squared);
}

/* Writes the face that corner `first` has in `slot`. Bit i of listed[c] is set once the face in
 * slot i of corner c is written. */
static index_span list_face(const convex *shape, pwg_index first, int slot, pwg_index *loop,
                            int *listed) {
    const pwg_index wall = shape->corners[first].wall[slot];
    pwg_index count = 1;
    loop[0] = first;
    loop[1] = shape->corners[first].next[slot == 0];
    for (; loop[count] != first; count++) {
        listed[loop[count]] |= 1 << slot_of(shape->corners[loop[count]].wall, wall);
        loop[count + 1] = step_around(shape, wall, loop[count - 1], loop[count]);
    }
    return (index_span){loop, count};
}

static void list_sides(convex *shape, pwg_index *ends) {
    for (pwg_index c = 0; c < shape->count; c++, ends += 2) {
        ends[0] = c;
        ends[1] = shape->corners[c].next[0];
        shape->faces[shape->face_count++] = (convex_face){shape->corners[c].wall[1], {ends, 2}};
    }
}

static void list_faces(convex *shape, pwg_index *loop, int *listed) {
    for (pwg_index c = 0; c < shape->count; c++)
        for (int slot = 0; listed[c] != 7; slot++) {
            if (listed[c] >> slot & 1)
                continue;
            const index_span corners = list_face(shape, c, slot, loop, listed);
            shape->faces[shape->face_count++] =
                (convex_face){shape->corners[c].wall[slot], corners};
            listed[c] |= 1 << slot;
            loop += corners.count;
        }
}

pwg_status convex_find_faces(convex *shape) {
    pwg_index *loops = NULL;
    int *listed = NULL;
    ARENA_NEW(shape->scratch, loops, shape->dim * shape->count + 1);
    ARENA_NEW(shape->scratch, listed, shape->count);
    ARENA_NEW(shape->scratch, shape->faces, shape->count);
    shape->face_count = 0;
    if (shape->dim == 2)
        list_sides(shape, loops);
    else
        list_faces(shape, loops, listed);
    return PWG_OK;
}

/* Sums over the simplices that join the first corner to a fan of each face. */
moments convex_moments(const convex *shape) {
    moments sum = {0};
    for (pwg_index f = 0; f < shape->face_count; f++) {
        const index_span loop = shape->faces[f].corners;
        const vec3 apex = shape->corners[0].point;
        const vec3 a = vec3_sub(shape->corners[loop.at[0]].point, apex);
        for (pwg_index i = shape->dim - 1; i < loop.count; i++) {
            const vec3 b = vec3_sub(shape->corners[loop.at[i]].point, apex);
            const vec3 c = vec3_sub(shape->corners[loop.at[i - 1]].point, apex);
            const bool planar = shape->dim == 2;
            const double measure =
                fabs(planar ? planar_cross(a, b) / 2 : vec3_dot(vec3_cross(a, b), c) / 6);
            const vec3 centroid =
                vec3_step(apex, planar ? 1.0 / 3 : 0.25, vec3_step(vec3_add(a, b), !planar, c));
            sum = (moments){sum.measure + measure, vec3_step(sum.first, measure, centroid)};
        }
    }
    return sum;
}
