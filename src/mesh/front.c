/* Gift wrapping: each facet takes, of the vertices that make a tetrahedron clear of the front, the
 * one whose sphere reaches least far inward. */
#include "mesh/front.h"
#include "mesh/clip.h"

typedef struct apex_choice {
    pwg_index vertex;
    double reach; /* of the sphere's centre above the facet */
} apex_choice;

typedef struct wrapping {
    const vec3 *points;
    pwg_index point_count;
    const front_rules *rules;
    facet_list *front;
    pwg_index *uses; /* how many facets of the front hold each vertex */
    apex_choice *choices;
} wrapping;

double tetrahedron_plumpness(const vec3 *points, const pwg_index vertex[4]) {
    double shortest = INFINITY, widest = 0, volume = 0;
    for (int i = 0; i < 4; i++) {
        const vec3 corner = points[vertex[i]];
        const vec3 a = vec3_sub(points[vertex[(i + 1) % 4]], corner);
        const vec3 b = vec3_sub(points[vertex[(i + 2) % 4]], corner), side = vec3_cross(a, b);
        shortest = MIN(shortest, MIN(vec3_dot(a, a), vec3_dot(b, b)));
        widest = MAX(widest, vec3_dot(side, side));
        volume = fabs(vec3_dot(side, vec3_sub(points[vertex[(i + 3) % 4]], corner)));
    }
    return volume / sqrt(widest) / sqrt(shortest);
}

/* |x - v|^2 - weight(x) + weight(v): linear on every sphere through v. */
static double lift(const wrapping *state, pwg_index v, pwg_index x) {
    const vec3 offset = vec3_sub(state->points[x], state->points[v]);
    return vec3_dot(offset, offset) - state->rules->weights[x] + state->rules->weights[v];
}

static pwg_index list_choices(const wrapping *state, const facet *base) {
    const pwg_index *v = base->vertex;
    const affine_map map = simplex_map(&(simplex){.vertex = {v[0], v[1], v[2]}}, 2, state->points);
    const vec3 inward = vec3_unit(vec3_cross(map.edge[1], map.edge[0]));
    vec3 dual[3];
    affine_dual(&map, dual);
    const vec3 slope =
        vec3_step(vec3_scale(lift(state, v[0], v[1]), dual[0]), lift(state, v[0], v[2]), dual[1]);
    pwg_index count = 0;
    for (pwg_index x = 0; x < state->point_count; x++) {
        const vec3 offset = vec3_sub(state->points[x], map.origin);
        const double height = vec3_dot(inward, offset);
        if (state->uses[x] > 0 && height > state->rules->margin && x != v[1] && x != v[2])
            state->choices[count++] =
                (apex_choice){x, (lift(state, v[0], x) - vec3_dot(slope, offset)) / (2 * height)};
    }
    return count;
}

/* The facet in the way of one apex is mostly in the way of the next, so the search of the front
 * starts at `obstacle`, and leaves there the one that it finds. */
static bool fits(const wrapping *state, const pwg_index vertex[4], pwg_index *obstacle) {
    if (!(tetrahedron_plumpness(state->points, vertex) >= state->rules->least_plumpness))
        return false;
    const fence walls = fence_of_tetrahedron(state->points, vertex);
    for (pwg_index left = state->front->count; left > 0; left--) {
        if (fence_is_breached(&walls, state->points, state->front->at[*obstacle].vertex,
                              state->rules->margin))
            return false;
        *obstacle = *obstacle + 1 < state->front->count ? *obstacle + 1 : 0;
    }
    return true;
}

static bool find_tetrahedron(const wrapping *state, const facet *base, simplex *found) {
    pwg_index obstacle = (pwg_index)(base - state->front->at);
    for (pwg_index count = list_choices(state, base); count > 0; count--) {
        apex_choice *best = state->choices;
        for (pwg_index i = 1; i < count; i++)
            if (state->choices[i].reach < best->reach)
                best = &state->choices[i];
        *found =
            (simplex){.vertex = {base->vertex[0], base->vertex[1], base->vertex[2], best->vertex}};
        if (fits(state, found->vertex, &obstacle))
            return true;
        *best = state->choices[count - 1];
    }
    return false;
}

static void count_uses(const wrapping *state, const facet *side, int change) {
    for (int i = 0; i < 3; i++)
        state->uses[side->vertex[i]] += change;
}

/* A side that is on the front leaves it, and tells its face; any other joins it, facing inward. */
static pwg_status pass_side(const wrapping *state, pwg_index a, pwg_index b, pwg_index c,
                            pwg_index *face) {
    facet_list *front = state->front;
    for (pwg_index i = 0; i < front->count; i++) {
        const int edge = facet_edge(&front->at[i], a, b);
        if (edge < 0 || front->at[i].vertex[(edge + 2) % 3] != c)
            continue;
        *face = front->at[i].face;
        count_uses(state, &front->at[i], -1);
        for (front->count--; i < front->count; i++)
            front->at[i] = front->at[i + 1];
        return PWG_OK;
    }
    *face = INNER_SIDE;
    LIST_PUSH(*front, (facet){{a, c, b}, INNER_SIDE});
    count_uses(state, &front->at[front->count - 1], 1);
    return PWG_OK;
}

static pwg_status take_tetrahedron(const wrapping *state, simplex *taken) {
    static const int OUTWARD[4][3] = {{2, 1, 3}, {0, 2, 3}, {1, 0, 3}, {0, 1, 2}};
    const pwg_index *v = taken->vertex;
    for (int i = 0; i < 4; i++)
        PWG_TRY(pass_side(state, v[OUTWARD[i][0]], v[OUTWARD[i][1]], v[OUTWARD[i][2]],
                          &taken->face[i]));
    return PWG_OK;
}

pwg_status front_advance(const skin *surface, const front_rules *rules, arena *scratch,
                         facet_list *front, simplex_list *tetrahedra) {
    wrapping state = {surface->points.at, surface->points.count, rules, front, NULL, NULL};
    ARENA_NEW(scratch, state.uses, state.point_count);
    ARENA_NEW(scratch, state.choices, state.point_count);
    front->count = tetrahedra->count = 0;
    for (pwg_index i = 0; i < surface->facets.count; i++) {
        LIST_PUSH(*front, surface->facets.at[i]);
        count_uses(&state, &front->at[i], 1);
    }
    /* The space left only shrinks, so a facet that finds no tetrahedron never will. */
    for (pwg_index stuck = 0; stuck < front->count;) {
        simplex found;
        if (find_tetrahedron(&state, &front->at[stuck], &found)) {
            PWG_TRY(take_tetrahedron(&state, &found));
            LIST_PUSH(*tetrahedra, found);
        } else {
            stuck++;
        }
    }
    return PWG_OK;
}
