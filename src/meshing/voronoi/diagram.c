#include "meshing/voronoi/diagram.h"
#include "base/parallel.h"

enum { SITES_PER_RUN = 128, MAX_SETTLING_SWEEPS = 500, RECENT_SIZE = 256 };

/* `recent` remembers the sites that were tried, each plus one, except where a later one took the
 * slot. The radius bounds the cell, and a rival beyond twice that cannot cut it. */
static pwg_status cut_by(const diagram *voronoi, pwg_index site, index_span rivals, double radius,
                         pwg_index *recent, convex *cell) {
    for (pwg_index i = 0; i < rivals.count; i++) {
        const pwg_index rival = rivals.at[i];
        pwg_index *slot = &recent[(unsigned)rival % RECENT_SIZE];
        const vec3 apart = vec3_sub(voronoi->sites.at[rival], voronoi->sites.at[site]);
        const double squared = vec3_dot(apart, apart);
        if ((rival == site) | (*slot == rival + 1) | (squared > 4 * radius * radius))
            continue;
        if (*slot == 0 || !convex_has_wall(cell, rival))
            PWG_TRY(convex_cut(cell, (half_space){apart, squared / 2}, rival));
        *slot = rival + 1;
    }
    return PWG_OK;
}

pwg_status diagram_cell(const diagram *voronoi, pwg_index site, arena *scratch, convex *cell) {
    const vec3 origin = voronoi->sites.at[site];
    const index_span ring = jagged_row(&voronoi->neighbours, site);
    pwg_index recent[RECENT_SIZE] = {0};
    PWG_TRY(convex_box(voronoi->dim, vec3_sub(voronoi->from, origin), vec3_sub(voronoi->to, origin),
                       scratch, cell));
    PWG_TRY(cut_by(voronoi, site, ring, INFINITY, recent, cell));
    const double radius = convex_radius(cell);
    for (pwg_index i = 0; i < ring.count; i++) {
        const index_span beyond = jagged_row(&voronoi->neighbours, ring.at[i]);
        PWG_TRY(cut_by(voronoi, site, beyond, radius, recent, cell));
    }
    return convex_find_faces(cell);
}

/* Each run of sites fills its own lists, so the result does not depend on the threads. */
typedef struct sweep_run {
    jagged neighbours;
    char own_cache_line[96];
} sweep_run;

typedef struct site_outcome {
    vec3 step;
    bool stirred;
} site_outcome;

typedef struct sweep {
    diagram *voronoi;
    site_mover move;
    const void *context;
    sweep_run *runs;
    site_outcome *outcomes;
} sweep;

static bool is_calm(const diagram *voronoi, pwg_index site, index_span ring) {
    bool calm = !voronoi->stirred[site];
    for (pwg_index i = 0; calm && i < ring.count; i++)
        calm = !voronoi->stirred[ring.at[i]];
    return calm;
}

static bool same_members(index_span a, index_span b) {
    bool same = a.count == b.count;
    for (pwg_index i = 0; same && i < a.count; i++)
        same = index_find(b, a.at[i]) >= 0;
    return same;
}

static pwg_status visit_site(void *context, pwg_index site, arena *scratch) {
    const sweep *pass = context;
    const index_span before = jagged_row(&pass->voronoi->neighbours, site);
    jagged *rows = &pass->runs[site / SITES_PER_RUN].neighbours;
    site_outcome *outcome = &pass->outcomes[site];
    if (is_calm(pass->voronoi, site, before))
        return jagged_add_row(rows, before);
    convex cell;
    PWG_TRY(diagram_cell(pass->voronoi, site, scratch, &cell));
    for (pwg_index f = 0; f < cell.face_count; f++)
        if (cell.faces[f].wall >= 0)
            LIST_PUSH(rows->items, cell.faces[f].wall);
    PWG_TRY(jagged_end_row(rows));
    if (pass->move)
        PWG_TRY(pass->move(pass->context, site, &cell, &outcome->step));
    outcome->stirred = vec3_dot(outcome->step, outcome->step) > 0 ||
                       !same_members(before, jagged_row(rows, site % SITES_PER_RUN));
    return PWG_OK;
}

static pwg_status run_sweep(sweep *pass, jagged *listed, bool *settled) {
    diagram *voronoi = pass->voronoi;
    PWG_NEW(pass->outcomes, voronoi->sites.count);
    LIST_RESERVE(listed->items, voronoi->neighbours.items.count);
    PWG_TRY(parallel_for(voronoi->sites.count, SITES_PER_RUN, visit_site, pass));
    *settled = true;
    for (pwg_index site = 0; site < voronoi->sites.count; site++) {
        const jagged *rows = &pass->runs[site / SITES_PER_RUN].neighbours;
        PWG_TRY(jagged_add_row(listed, jagged_row(rows, site % SITES_PER_RUN)));
        voronoi->sites.at[site] = vec3_add(voronoi->sites.at[site], pass->outcomes[site].step);
        voronoi->stirred[site] = pass->outcomes[site].stirred;
        *settled &= !voronoi->stirred[site];
    }
    return diagram_link(voronoi, listed);
}

pwg_status diagram_sweep(diagram *voronoi, site_mover move, const void *context, bool *settled) {
    const pwg_index run_count = voronoi->sites.count / SITES_PER_RUN + 1;
    sweep pass = {.voronoi = voronoi, .move = move, .context = context};
    jagged listed = {0};
    PWG_NEW(pass.runs, run_count);
    const pwg_status status = run_sweep(&pass, &listed, settled);
    for (pwg_index run = 0; run < run_count; run++)
        jagged_free(&pass.runs[run].neighbours);
    free(pass.runs);
    free(pass.outcomes);
    jagged_free(&listed);
    return status;
}

pwg_status diagram_settle(diagram *voronoi) {
    bool settled = false;
    for (int i = 0; i < MAX_SETTLING_SWEEPS && !settled; i++) {
        PWG_TRY(diagram_sweep(voronoi, NULL, NULL, &settled));
        if (settled)
            PWG_TRY(diagram_join_parts(voronoi, &settled));
    }
    PWG_CHECK(settled, PWG_ERR_MESH, "the cells do not agree on their neighbours");
    return PWG_OK;
}

void diagram_free(diagram *voronoi) {
    free(voronoi->sites.at);
    free(voronoi->stirred);
    jagged_free(&voronoi->neighbours);
}
