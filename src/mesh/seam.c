/* Joins walls that lie face to face: each gains the other's vertices, and in 3D is cut along the
 * other's edges, so that both sides list the same faces. */
#include "mesh/build.h"
#include "mesh/edge_splits.h"
#include "mesh/outline.h"
#include "mesh/polygon.h"
#include "mesh/sets.h"

typedef struct sewing {
    mesh_draft *draft;
    contact_survey *survey;
    edge_splits splits;
    index_list sides[2]; /* the loops of a contact, with the vertices they have gained */
    jagged contacts_of_wall;
    arc_list arcs;
    pwg_index *piece_ends; /* for each row of the draft, the end of its rows in `sewn` */
    mesh_draft sewn;
} sewing;

static const wall *wall_of(const contact_survey *survey, const contact *pair, int side) {
    return &survey->walls.at[pair->wall[side]];
}

static bool has_twins(const contact_survey *survey, const contact *pair) {
    const index_span a = wall_of(survey, pair, 0)->loop, b = wall_of(survey, pair, 1)->loop;
    for (pwg_index i = 0; i < a.count; i++)
        for (pwg_index j = 0; j < b.count; j++)
            if (a.at[i] != b.at[j] &&
                vec3_distance(survey->points[a.at[i]], survey->points[b.at[j]]) <= pair->reach)
                return true;
    return false;
}

/* A seam is a connected set of contacts. One with coincident points is a slit, and stays whole; so
 * does one that is loose anywhere. The contacts of the others move to the front. */
static pwg_status keep_joinable(contact_survey *survey, arena *scratch, pwg_index *kept) {
    pwg_index *seams = NULL;
    bool *stays = NULL;
    contact *all = survey->contacts.at;
    PWG_TRY(sets_new(survey->walls.count, scratch, &seams));
    ARENA_NEW(scratch, stays, survey->walls.count);
    for (pwg_index i = 0; i < survey->contacts.count; i++)
        sets_join(seams, all[i].wall[0], all[i].wall[1]);
    sets_number(seams, survey->walls.count);
    for (pwg_index i = 0; i < survey->contacts.count; i++)
        stays[seams[all[i].wall[0]]] |= !all[i].tight || has_twins(survey, &all[i]);
    for (pwg_index i = 0; i < survey->contacts.count; i++)
        if (!stays[seams[all[i].wall[0]]])
            all[(*kept)++] = all[i];
    return PWG_OK;
}

static index_span side_loop(const sewing *work, int side) {
    return (index_span){work->sides[side].at, work->sides[side].count};
}

static pwg_status load_contact(sewing *work, const contact *pair) {
    for (int side = 0; side < 2; side++) {
        work->sides[side].count = 0;
        PWG_TRY(edge_splits_loop(&work->splits, wall_of(work->survey, pair, side)->loop,
                                 &work->sides[side]));
    }
    return PWG_OK;
}

static pwg_status share_vertices(sewing *work, const contact *pair) {
    const vec3 *p = work->draft->points.at;
    PWG_TRY(load_contact(work, pair));
    for (int side = 0; side < 2; side++) {
        const index_span own = side_loop(work, side), other = side_loop(work, !side);
        for (pwg_index j = 0; j < other.count; j++)
            for (pwg_index i = index_find(own, other.at[j]) < 0 ? 0 : own.count; i < own.count; i++)
                if (edge_holds(p[own.at[i]], p[loop_next(own, i)], p[other.at[j]], pair->reach))
                    PWG_TRY(edge_splits_add(&work->splits, p, own.at[i], loop_next(own, i),
                                            other.at[j]));
    }
    return PWG_OK;
}

/* Whether two edges cross away from their ends, and where. */
static bool edges_cross(const vec3 *p, arc one, arc two, vec3 normal, double reach, vec3 *where) {
    const double from = turn_about(normal, p[two.from], p[two.to], p[one.from]);
    const double to = turn_about(normal, p[two.from], p[two.to], p[one.to]);
    const double least = reach * vec3_distance(p[two.from], p[two.to]);
    if (MIN(from, to) >= -least || MAX(from, to) <= least)
        return false;
    *where = vec3_step(p[one.from], from / (from - to), vec3_sub(p[one.to], p[one.from]));
    return edge_holds(p[two.from], p[two.to], *where, reach);
}

static pwg_status add_one_crossing(sewing *work, const contact *pair) {
    point_list *points = &work->draft->points;
    const vec3 normal = wall_of(work->survey, pair, 0)->level.normal;
    PWG_TRY(load_contact(work, pair));
    const index_span a = side_loop(work, 0), b = side_loop(work, 1);
    for (pwg_index i = 0; i < a.count; i++)
        for (pwg_index j = 0; j < b.count; j++) {
            const arc one = {a.at[i], loop_next(a, i)}, two = {b.at[j], loop_next(b, j)};
            vec3 where;
            if (!edges_cross(points->at, one, two, normal, pair->reach, &where))
                continue;
            LIST_PUSH(*points, where);
            PWG_TRY(
                edge_splits_add(&work->splits, points->at, one.from, one.to, points->count - 1));
            return edge_splits_add(&work->splits, points->at, two.from, two.to, points->count - 1);
        }
    return PWG_OK;
}

/* Edges are crossed only once those that lie along one another are the same edges. */
static pwg_status match_edges(sewing *work) {
    const contact *pairs = work->survey->contacts.at;
    const pwg_index count = work->survey->contacts.count;
    for (pwg_index before = -1; before < work->splits.count;) {
        before = work->splits.count;
        for (pwg_index i = 0; i < count; i++)
            PWG_TRY(share_vertices(work, &pairs[i]));
        const bool crossing = work->draft->dim == 3 && before == work->splits.count;
        for (pwg_index i = 0; crossing && i < count; i++)
            PWG_TRY(add_one_crossing(work, &pairs[i]));
    }
    return PWG_OK;
}

static pwg_status cut_wall(sewing *work, pwg_index w) {
    const index_span touching = jagged_row(&work->contacts_of_wall, w);
    const vec3 normal = work->survey->walls.at[w].level.normal;
    work->arcs.count = 0;
    for (pwg_index i = 0; i < touching.count; i++) {
        const contact *pair = &work->survey->contacts.at[touching.at[i]];
        const int side = pair->wall[1] == w;
        PWG_TRY(load_contact(work, pair));
        if (i == 0)
            PWG_TRY(arcs_add_loop(&work->arcs, side_loop(work, side)));
        const index_span other = side_loop(work, !side);
        for (pwg_index j = 0; j < other.count; j++)
            PWG_TRY(arcs_cut_if_inside(&work->arcs, work->draft->points.at, normal, other.at[j],
                                       loop_next(other, j)));
    }
    return outline_trace(work->draft->points.at, normal, &work->arcs, &work->sewn.loops);
}

static pwg_status list_contacts(const contact_survey *survey, jagged *contacts_of_wall) {
    jagged pairs = {0};
    pwg_status status = PWG_OK;
    for (pwg_index i = 0; i < survey->contacts.count && status == PWG_OK; i++)
        status = jagged_add_row(&pairs, (index_span){survey->contacts.at[i].wall, 2});
    if (status == PWG_OK)
        status = jagged_transpose(&pairs, survey->walls.count, contacts_of_wall);
    jagged_free(&pairs);
    return status;
}

/* The walls are in the order of their rows. */
static pwg_status cut_walls(sewing *work) {
    const contact_survey *survey = work->survey;
    PWG_TRY(list_contacts(survey, &work->contacts_of_wall));
    PWG_NEW(work->piece_ends, jagged_count(&work->draft->loops));
    for (pwg_index row = 0, w = 0; row < jagged_count(&work->draft->loops); row++) {
        const bool is_wall = w < survey->walls.count && survey->walls.at[w].row == row;
        if (is_wall && jagged_row(&work->contacts_of_wall, w).count > 0)
            PWG_TRY_AT(cut_wall(work, w), "cell %d: cannot join it to the cells that touch it",
                       survey->walls.at[w].cell + 1);
        else
            PWG_TRY(draft_add_loop(&work->sewn, jagged_row(&work->draft->loops, row)));
        w += is_wall;
        work->piece_ends[row] = jagged_count(&work->sewn.loops);
    }
    return PWG_OK;
}

static pwg_status name_pieces(sewing *work, const mesh_group *group, const pwg_index *row_of_face) {
    for (pwg_index i = 0; i < group->members.count; i++) {
        const pwg_index row = row_of_face[group->members.at[i]], *ends = work->piece_ends;
        for (pwg_index piece = row > 0 ? ends[row - 1] : 0; piece < ends[row]; piece++)
            PWG_TRY(
                draft_mark_face(&work->sewn, group->name, jagged_row(&work->sewn.loops, piece)));
    }
    return PWG_OK;
}

static pwg_status sew(sewing *work, const pwg_mesh *mesh, const pwg_index *row_of_face) {
    mesh_draft *draft = work->draft;
    PWG_TRY(match_edges(work));
    if (draft->dim == 3) {
        PWG_TRY(cut_walls(work));
        for (pwg_index b = 0; b < mesh->boundaries.count; b++)
            PWG_TRY(name_pieces(work, &mesh->boundaries.at[b], row_of_face));
        for (pwg_index cell = 0; cell < draft->cell_ends.count; cell++)
            draft->cell_ends.at[cell] = work->piece_ends[draft->cell_ends.at[cell] - 1];
        draft_swap_loops(draft, &work->sewn);
    }
    return draft_split_edges(draft, &work->splits);
}

pwg_status draft_join_seams(mesh_draft *draft, const pwg_mesh *mesh, const pwg_index *row_of_face,
                            contact_survey *survey, arena *scratch, bool *changed) {
    pwg_index joinable = 0;
    PWG_TRY(keep_joinable(survey, scratch, &joinable));
    *changed = joinable > 0;
    if (!*changed)
        return PWG_OK;
    survey->contacts.count = joinable;
    sewing work = {.draft = draft, .survey = survey};
    const pwg_status status = sew(&work, mesh, row_of_face);
    free(work.splits.slots);
    free(work.sides[0].at);
    free(work.sides[1].at);
    jagged_free(&work.contacts_of_wall);
    free(work.arcs.at);
    free(work.piece_ends);
    draft_free(&work.sewn);
    return status;
}
