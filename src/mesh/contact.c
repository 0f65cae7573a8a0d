#include "mesh/contact.h"
#include "mesh/box_tree.h"
#include "mesh/build.h"
#include "mesh/polygon.h"

/* A gap or an overlap below this share of the walls' size is more likely an error of the
 * coordinates than a feature of the domain. */
static const double NEAR = 1e-3;

/* A slit below this share of its walls' size may become that near by mere stretching. */
static const double NARROW = 0.1;

/* Walls are parallel if their normals have a product beyond this, which warped ones need. */
static const double PARALLEL = 0.7;

static double cell_thickness(const mesh_draft *draft, const pwg_mesh *mesh, pwg_index cell) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    const vec3 *points = draft->points.at;
    const vec3 anchor = points[mesh_outward_vertex(mesh, cell, faces.at[0], 0)];
    double moment = 0, surface = 0;
    for (pwg_index f = 0; f < faces.count; f++) {
        const index_span loop = jagged_row(&mesh->face_vertices, faces.at[f]);
        const vec3 area = face_area_vector(points, loop);
        const double sign = mesh->sides.at[faces.at[f]].cell[0] == cell ? 1 : -1;
        moment += sign * vec3_dot(area, vec3_sub(points[loop.at[0]], anchor));
        surface += vec3_norm(area);
    }
    return 2 * fabs(moment) / surface;
}

static double furthest_from(const plane *level, const vec3 *points, index_span loop) {
    double furthest = 0;
    for (pwg_index i = 0; i < loop.count; i++)
        furthest = MAX(furthest, fabs(plane_height(level, points[loop.at[i]])));
    return furthest;
}

static void measure_wall(const vec3 *points, wall *own) {
    const vec3 area = face_area_vector(points, own->loop);
    own->level = (plane){points_mean(points, own->loop), vec3_unit(area)};
    own->measure = vec3_norm(area);
    own->warp = furthest_from(&own->level, points, own->loop);
    own->resolution = points_resolution(points, own->loop);
    for (pwg_index i = 0; i < own->loop.count; i++)
        own->size = fmin(own->size,
                         vec3_distance(points[own->loop.at[i]], points[loop_next(own->loop, i)]));
}

static pwg_status list_walls(const mesh_draft *draft, const pwg_mesh *mesh,
                             const pwg_index *row_of_face, contact_survey *survey) {
    const bool by_row = draft->dim == 3 && row_of_face;
    pwg_index last_row = -1;
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        if (!mesh_on_boundary(mesh, face) || (by_row && row_of_face[face] == last_row))
            continue;
        wall own = {mesh->sides.at[face].cell[0], .loop = jagged_row(&mesh->face_vertices, face)};
        if (by_row) {
            own.row = last_row = row_of_face[face];
            own.loop = jagged_row(&draft->loops, own.row);
        }
        own.size = cell_thickness(draft, mesh, own.cell);
        measure_wall(survey->points, &own);
        LIST_PUSH(survey->walls, own);
    }
    return PWG_OK;
}

/* The width of what two walls have in common, as seen along the normal of the first. */
static double common_width(const vec3 *p, const wall *large, const wall *small) {
    const index_span a = large->loop, b = small->loop;
    if (a.count == 2) {
        const plane start = {p[a.at[0]], vec3_unit(vec3_sub(p[a.at[1]], p[a.at[0]]))};
        const double from = plane_height(&start, p[b.at[0]]), to = plane_height(&start, p[b.at[1]]);
        return fmin(fmax(from, to), large->measure) - fmax(fmin(from, to), 0);
    }
    double area = 0;
    for (pwg_index i = 2; i < a.count; i++)
        for (pwg_index j = 2; j < b.count; j++)
            area += triangles_common_area((vec3[]){p[a.at[0]], p[a.at[i - 1]], p[a.at[i]]},
                                          (vec3[]){p[b.at[0]], p[b.at[j - 1]], p[b.at[j]]},
                                          large->level.normal);
    return fabs(area) / points_diameter(p, b);
}

/* Whether an edge of one wall passes through the other, by more than the margin. */
static bool pierces(const vec3 *p, const wall *edges, const wall *target, double margin) {
    const index_span loop = target->loop;
    margin += 2 * target->warp;
    for (pwg_index i = 0; i < edges->loop.count; i++) {
        const vec3 a = p[edges->loop.at[i]], b = p[loop_next(edges->loop, i)];
        const double from = plane_height(&target->level, a), to = plane_height(&target->level, b);
        if (MIN(from, to) >= -margin || MAX(from, to) <= margin)
            continue;
        const vec3 hit = vec3_step(a, from / (from - to), vec3_sub(b, a));
        if (loop.count == 2 ? edge_holds(p[loop.at[0]], p[loop.at[1]], hit, margin)
                            : polygon_holds(p, loop, target->level.normal, hit, margin))
            return true;
    }
    return false;
}

static pwg_status compare_walls(void *context, pwg_index first, pwg_index second) {
    contact_survey *survey = context;
    const wall *a = &survey->walls.at[first], *b = &survey->walls.at[second];
    if (a->cell >= b->cell)
        return PWG_OK;
    const vec3 *p = survey->points;
    const wall *large = a->measure >= b->measure ? a : b, *small = large == a ? b : a;
    const double size = MIN(a->size, b->size), resolution = MAX(a->resolution, b->resolution);
    const double reach = COINCIDENT * size + resolution, near = NEAR * size + resolution;
    const double facing = -vec3_dot(a->level.normal, b->level.normal);
    /* A warped face is known only up to its warp, but a whole cell must not fit in between. */
    const double warp = facing > 0 ? fmin(2 * (a->warp + b->warp), size / 4) : 0;
    const double gap = furthest_from(&large->level, p, small->loop) - warp;
    const bool covers = fabs(facing) > PARALLEL && gap <= near &&
                        common_width(p, large, small) > (facing > 0 ? reach : near);
    if (covers && facing > 0)
        LIST_PUSH(survey->contacts, (contact){{first, second}, reach, gap <= reach});
    else if (!survey->clash[0] && (covers || pierces(p, a, b, near) || pierces(p, b, a, near))) {
        survey->clash[0] = a;
        survey->clash[1] = b;
    }
    return PWG_OK;
}

pwg_status contacts_find(const mesh_draft *draft, const pwg_mesh *mesh,
                         const pwg_index *row_of_face, arena *scratch, contact_survey *survey) {
    survey->dim = draft->dim;
    survey->points = draft->points.at;
    PWG_TRY(list_walls(draft, mesh, row_of_face, survey));
    tree_box *boxes = NULL;
    ARENA_NEW(scratch, boxes, survey->walls.count);
    for (pwg_index w = 0; w < survey->walls.count; w++) {
        const wall *own = &survey->walls.at[w];
        boxes[w] =
            tree_box_around(survey->points, own->loop, NEAR * own->size + own->resolution, w);
    }
    box_tree tree;
    PWG_TRY(box_tree_build(boxes, survey->walls.count, scratch, &tree));
    return box_tree_pairs(&tree, compare_walls, survey);
}

static bool bound_slit(const vec3 *p, index_span one, index_span other) {
    wall a = {.loop = one, .size = INFINITY}, b = {.loop = other, .size = INFINITY};
    measure_wall(p, &a);
    measure_wall(p, &b);
    const double gap = MIN(furthest_from(&a.level, p, other), furthest_from(&b.level, p, one));
    return vec3_dot(a.level.normal, b.level.normal) < 0 &&
           gap <= NARROW * MIN(a.size, b.size) + MAX(a.resolution, b.resolution) &&
           vec3_distance(a.level.origin, b.level.origin) <=
               points_diameter(p, one) + points_diameter(p, other);
}

static pwg_status note_old_clash(const mesh_draft *draft, const pwg_mesh *mesh, arena *scratch,
                                 contact_survey *survey) {
    mesh_draft unmoved = *draft;
    contact_survey before = {0};
    unmoved.points.at = (vec3 *)draft->former_points;
    const pwg_status status = contacts_find(&unmoved, mesh, NULL, scratch, &before);
    survey->clashed_before = before.clash[0] != NULL;
    contacts_free(&before);
    return status;
}

pwg_status contacts_keep_new(const mesh_draft *draft, const pwg_mesh *mesh, arena *scratch,
                             contact_survey *survey) {
    const vec3 *former = draft->former_points;
    const wall *walls = survey->walls.at;
    contact *all = survey->contacts.at;
    pwg_index kept = 0;
    for (pwg_index i = 0; i < survey->contacts.count; i++)
        if (!bound_slit(former, walls[all[i].wall[0]].loop, walls[all[i].wall[1]].loop))
            all[kept++] = all[i];
    survey->contacts.count = kept;
    return survey->clash[0] ? note_old_clash(draft, mesh, scratch, survey) : PWG_OK;
}

static pwg_status report_clash(const contact_survey *survey) {
    const wall *const *clash = survey->clash;
    PWG_CHECK(!clash[0], PWG_ERR_MESH, "cell %d: it overlaps cell %d near %s", clash[1]->cell + 1,
              clash[0]->cell + 1, vec3_format(clash[1]->level.origin, survey->dim).text);
    return PWG_OK;
}

pwg_status contacts_check_triangles(const mesh_draft *draft, const pwg_mesh *mesh,
                                    const contact_survey *survey, arena *scratch) {
    bool warped = false;
    for (pwg_index w = 0; w < survey->walls.count; w++)
        warped |= survey->walls.at[w].warp > COINCIDENT * survey->walls.at[w].size;
    if (!warped || survey->contacts.count > 0 || survey->clashed_before)
        return PWG_OK;
    contact_survey exact = {0};
    pwg_status status = contacts_find(draft, mesh, NULL, scratch, &exact);
    if (status == PWG_OK)
        status = report_clash(&exact);
    contacts_free(&exact);
    return status;
}

pwg_status contacts_report(const contact_survey *survey, pwg_mesh *mesh) {
    const wall *const *clash = survey->clash;
    if (survey->clashed_before)
        return mesh_warn(mesh,
                         "the boundary faces of cells %d and %d cross near %s: the cells overlap, "
                         "and there is a wall between them",
                         clash[0]->cell + 1, clash[1]->cell + 1,
                         vec3_format(clash[1]->level.origin, survey->dim).text);
    PWG_TRY(report_clash(survey));
    if (survey->contacts.count == 0)
        return PWG_OK;
    const wall *a = &survey->walls.at[survey->contacts.at[0].wall[0]];
    const wall *b = &survey->walls.at[survey->contacts.at[0].wall[1]];
    return mesh_warn(mesh,
                     "cells %d and %d nearly touch near %s, but their faces do not match closely "
                     "enough to be joined: there is a wall between them",
                     a->cell + 1, b->cell + 1, vec3_format(b->level.origin, survey->dim).text);
}

void contacts_free(contact_survey *survey) {
    free(survey->walls.at);
    free(survey->contacts.at);
    *survey = (contact_survey){0};
}
