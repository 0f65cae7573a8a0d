/* Splits a polyhedron along planes, so that all new faces are flat and convex cells stay convex. */
#include "mesh/polygon.h"
#include "meshing/cut_planes.h"
#include "meshing/refine.h"

/* A cell of no pattern is halved three times, but no piece below this share of it is. */
static const double SMALL_PIECE = 0.15;

typedef struct cutting {
    refinement *work;
    index_list faces; /* the signed faces of the piece at hand */
    jagged loops;     /* their vertices, turned outward */
    solid body;       /* the piece before the cut */
    plane cut;
    arc_list arcs;
    index_list list, halves[2];
    jagged pieces[2]; /* before and after a round of cuts */
} cutting;

static index_span span_of(const index_list *list) {
    return (index_span){list->at, list->count};
}

static shell shell_of(const cutting *state) {
    return (shell){state->work->points->at, &state->loops, 0, state->faces.count};
}

static pwg_status load(cutting *state, index_span faces) {
    const refinement *work = state->work;
    index_list *vertices = &state->loops.items;
    state->faces.count = state->loops.ends.count = vertices->count = 0;
    PWG_TRY(refinement_find_pieces(work, faces, &state->faces));
    for (pwg_index f = 0; f < state->faces.count; f++) {
        const signed_face face = state->faces.at[f];
        const pwg_index start = vertices->count;
        PWG_TRY(edge_splits_loop(&work->splits, jagged_row(&work->faces, face / 2), vertices));
        if (face % 2)
            index_reverse(vertices->at + start, vertices->count - start);
        PWG_TRY(jagged_end_row(&state->loops));
    }
    return PWG_OK;
}

static pwg_status describe(cutting *state, index_span faces) {
    PWG_TRY(load(state, faces));
    const shell whole = shell_of(state);
    return solid_describe(&whole, &state->work->scratch, &state->body);
}

/* A vertex that the piece did not have was made by the cut. */
static int side_of(const cutting *state, pwg_index vertex) {
    const pwg_index position = solid_find(&state->body, vertex);
    return position < 0 ? 0 : solid_side(&state->body, &state->cut, position);
}

static bool straddles(const cutting *state, index_span vertices) {
    bool seen[3] = {false};
    for (pwg_index i = 0; i < vertices.count; i++)
        seen[side_of(state, vertices.at[i]) + 1] = true;
    return seen[0] && seen[2];
}

static pwg_status split_edges(cutting *state) {
    refinement *work = state->work;
    for (const arc *edge = state->body.edges; edge < state->body.edges + state->body.edge_count;
         edge++) {
        const pwg_index a = state->body.vertices.at[edge->from];
        const pwg_index b = state->body.vertices.at[edge->to];
        /* An edge where the piece touches itself is listed twice. */
        if (side_of(state, a) * side_of(state, b) >= 0 || edge_splits_has(&work->splits, a, b))
            continue;
        const double from = plane_height(&state->cut, work->points->at[a]);
        const double to = plane_height(&state->cut, work->points->at[b]);
        PWG_TRY(refinement_split_edge(work, a, b, from / (from - to)));
        state->body.faces.points = work->points->at;
    }
    return PWG_OK;
}

/* Makes new faces of the arcs, and tells which they are. */
static pwg_status add_faces(cutting *state, vec3 normal, face_pieces *added) {
    refinement *work = state->work;
    added->first = jagged_count(&work->faces);
    PWG_TRY(outline_trace(work->points->at, normal, &state->arcs, &work->faces));
    added->count = jagged_count(&work->faces) - added->first;
    while (work->pieces.count < jagged_count(&work->faces))
        LIST_PUSH(work->pieces, (face_pieces){0});
    return PWG_OK;
}

/* Lists the loop's vertices in the plane, in order along the line where the two meet. */
static pwg_status list_crossings(cutting *state, index_span loop, vec3 normal) {
    const vec3 *p = state->work->points->at;
    const plane start = {p[loop.at[0]], vec3_cross(normal, state->cut.normal)};
    index_list *found = &state->list;
    found->count = 0;
    for (pwg_index i = 0; i < loop.count; i++) {
        if (side_of(state, loop.at[i]) != 0)
            continue;
        LIST_PUSH(*found, loop.at[i]);
        for (pwg_index *v = found->at + found->count - 1;
             v > found->at && plane_height(&start, p[v[-1]]) > plane_height(&start, p[v[0]]); v--)
            index_reverse(v - 1, 2);
    }
    return PWG_OK;
}

static pwg_status split_face(cutting *state, pwg_index f) {
    const vec3 *p = state->work->points->at;
    const index_span loop = jagged_row(&state->loops, f);
    const vec3 normal = vec3_unit(polygon_area_vector(p, loop));
    const bool turned = state->faces.at[f] % 2;
    state->arcs.count = 0;
    PWG_TRY(arcs_add_loop(&state->arcs, loop));
    PWG_TRY(list_crossings(state, loop, normal));
    for (pwg_index i = 1; i < state->list.count; i++)
        PWG_TRY(
            arcs_cut_if_inside(&state->arcs, p, normal, state->list.at[i - 1], state->list.at[i]));
    for (arc *edge = state->arcs.at; turned && edge < state->arcs.at + state->arcs.count; edge++)
        *edge = (arc){edge->to, edge->from};
    face_pieces pieces;
    PWG_TRY(add_faces(state, vec3_scale(turned ? -1 : 1, normal), &pieces));
    state->work->pieces.at[state->faces.at[f] / 2] = pieces;
    return PWG_OK;
}

/* A face in the plane belongs to the half that it bounds. */
static bool is_above(const cutting *state, index_span loop) {
    for (pwg_index i = 0; i < loop.count; i++)
        if (side_of(state, loop.at[i]) != 0)
            return side_of(state, loop.at[i]) > 0;
    return vec3_dot(polygon_area_vector(state->work->points->at, loop), state->cut.normal) < 0;
}

/* The section closes the lower half. An edge of the piece that lies within it cuts it. */
static pwg_status outline_section(cutting *state) {
    index_list *in_plane = &state->list;
    state->arcs.count = in_plane->count = state->halves[0].count = state->halves[1].count = 0;
    for (pwg_index f = 0; f < state->faces.count; f++) {
        const index_span loop = jagged_row(&state->loops, f);
        const bool above = is_above(state, loop);
        LIST_PUSH(state->halves[above], state->faces.at[f]);
        for (pwg_index i = 0; i < loop.count; i++) {
            const pwg_index ends[] = {loop_next(loop, i), loop.at[i]};
            if (side_of(state, ends[0]) != 0 || side_of(state, ends[1]) != 0)
                continue;
            PWG_TRY(index_list_append(in_plane, (index_span){ends, 2}));
            if (!above)
                LIST_PUSH(state->arcs, (arc){ends[0], ends[1]});
        }
    }
    arcs_cancel(&state->arcs);
    for (pwg_index i = 0; i < in_plane->count; i += 2)
        PWG_TRY(arcs_cut_if_inside(&state->arcs, state->work->points->at, state->cut.normal,
                                   in_plane->at[i], in_plane->at[i + 1]));
    return PWG_OK;
}

/* The half of a cell that is not convex may fall apart. */
static pwg_status add_solids(cutting *state, index_span faces, jagged *solids) {
    pwg_index *surface_of_face = NULL, count = 0;
    PWG_TRY(load(state, faces));
    const shell half = shell_of(state);
    PWG_TRY(shell_find_surfaces(&half, &state->work->scratch, &surface_of_face, &count));
    for (pwg_index s = 0; s < count; s++) {
        for (pwg_index f = 0; f < half.count; f++)
            if (surface_of_face[f] == s)
                LIST_PUSH(solids->items, state->faces.at[f]);
        PWG_TRY(jagged_end_row(solids));
    }
    return PWG_OK;
}

/* Cuts the piece that was described last. */
static pwg_status cut_piece(cutting *state, index_span faces, jagged *solids) {
    if (!straddles(state, state->body.vertices))
        return jagged_add_row(solids, faces);
    PWG_TRY(split_edges(state));
    PWG_TRY(load(state, faces));
    for (pwg_index f = 0; f < state->faces.count; f++)
        if (straddles(state, jagged_row(&state->loops, f)))
            PWG_TRY(split_face(state, f));
    PWG_TRY(load(state, faces));
    PWG_TRY(outline_section(state));
    face_pieces section;
    PWG_TRY(add_faces(state, state->cut.normal, &section));
    for (int above = 0; above < 2; above++) {
        for (pwg_index i = 0; i < section.count; i++)
            LIST_PUSH(state->halves[above], 2 * (section.first + i) + above);
        PWG_TRY(add_solids(state, span_of(&state->halves[above]), solids));
    }
    return PWG_OK;
}

/* Cuts each piece above the least volume: along the plane, or without one along its own best. */
static pwg_status cut_all(cutting *state, const plane *cut, double least_volume, const jagged *from,
                          jagged *to) {
    for (pwg_index i = 0; i < jagged_count(from); i++) {
        const index_span faces = jagged_row(from, i);
        PWG_TRY(describe(state, faces));
        if (cut)
            state->cut = *cut;
        else if (state->body.volume >= least_volume)
            PWG_TRY(solid_halving_plane(&state->body, &state->work->scratch, &state->cut));
        PWG_TRY(cut || state->body.volume >= least_volume ? cut_piece(state, faces, to)
                                                          : jagged_add_row(to, faces));
    }
    return PWG_OK;
}

static pwg_status split(cutting *state, index_span faces) {
    plane pattern[MAX_PATTERN_PLANES];
    PWG_TRY(describe(state, faces));
    const int planes = solid_pattern(&state->body, pattern), rounds = planes > 0 ? planes : 3;
    const double least_volume = SMALL_PIECE * state->body.volume;
    PWG_TRY(jagged_add_row(&state->pieces[0], faces));
    for (int round = 0; round < rounds; round++) {
        jagged *from = &state->pieces[round % 2], *next = &state->pieces[1 - round % 2];
        next->ends.count = next->items.count = 0;
        PWG_TRY(cut_all(state, planes > 0 ? &pattern[round] : NULL, least_volume, from,
                        round + 1 < rounds ? next : &state->work->cells));
    }
    return PWG_OK;
}

pwg_status refine_polyhedron(refinement *work, index_span faces) {
    cutting state = {.work = work};
    const pwg_status status = split(&state, faces);
    free(state.faces.at);
    jagged_free(&state.loops);
    free(state.arcs.at);
    free(state.list.at);
    for (int i = 0; i < 2; i++) {
        free(state.halves[i].at);
        jagged_free(&state.pieces[i]);
    }
    return status;
}
