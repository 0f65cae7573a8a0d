/* The graph of a diagram's neighbours. */
#include "meshing/voronoi/delaunay.h"
#include "meshing/voronoi/diagram.h"

/* Row i of `both` is the union of those of the others. seen_by[j] is i + 1 once it has j. */
static pwg_status merge_rows(const jagged *listed, const jagged *listing, pwg_index *seen_by,
                             jagged *both) {
    both->ends.count = both->items.count = 0;
    for (pwg_index site = 0; site < jagged_count(listed); site++) {
        for (int half = 0; half < 2; half++) {
            const index_span row = jagged_row(half ? listing : listed, site);
            for (pwg_index i = 0; i < row.count; i++) {
                if (seen_by[row.at[i]] != site + 1)
                    LIST_PUSH(both->items, row.at[i]);
                seen_by[row.at[i]] = site + 1;
            }
        }
        PWG_TRY(jagged_end_row(both));
    }
    return PWG_OK;
}

pwg_status diagram_link(diagram *voronoi, const jagged *listed) {
    jagged listing = {0};
    pwg_index *seen_by = NULL;
    PWG_NEW(seen_by, voronoi->sites.count);
    pwg_status status = jagged_transpose(listed, voronoi->sites.count, &listing);
    if (status == PWG_OK)
        status = merge_rows(listed, &listing, seen_by, &voronoi->neighbours);
    free(seen_by);
    jagged_free(&listing);
    return status;
}

/* A site that Qhull left out starts from the site before it, which is usually near. */
static pwg_status adopt_strays(const jagged *found, jagged *listed) {
    const pwg_index count = jagged_count(found);
    for (pwg_index site = 0; site < count; site++) {
        if (jagged_row(found, site).count == 0 && count > 1)
            LIST_PUSH(listed->items, (site + count - 1) % count);
        PWG_TRY(jagged_add_row(listed, jagged_row(found, site)));
    }
    return PWG_OK;
}

void diagram_stir(diagram *voronoi) {
    for (pwg_index site = 0; site < voronoi->sites.count; site++)
        voronoi->stirred[site] = true;
}

pwg_status diagram_connect(diagram *voronoi) {
    free(voronoi->stirred);
    PWG_NEW(voronoi->stirred, voronoi->sites.count);
    diagram_stir(voronoi);
    jagged found = {0}, listed = {0};
    pwg_status status =
        delaunay_neighbours(voronoi->dim, &voronoi->sites, voronoi->from, voronoi->to, &found);
    if (status == PWG_OK)
        status = adopt_strays(&found, &listed);
    if (status == PWG_OK)
        status = diagram_link(voronoi, &listed);
    jagged_free(&found);
    jagged_free(&listed);
    return status;
}

/* In a Delaunay graph, a site that is not the nearest to a point has a nearer neighbour. */
pwg_index diagram_nearest(const diagram *voronoi, vec3 point, pwg_index site) {
    for (pwg_index before = -1; site != before;) {
        const index_span ring = jagged_row(&voronoi->neighbours, site);
        before = site;
        for (pwg_index i = 0; i < ring.count; i++)
            if (vec3_distance(voronoi->sites.at[ring.at[i]], point) <
                vec3_distance(voronoi->sites.at[site], point))
                site = ring.at[i];
    }
    return site;
}

/* Marks the sites that are connected to the first, and gives their number. */
static pwg_index flood(const jagged *neighbours, bool *reached, pwg_index *queue) {
    pwg_index count = 1;
    reached[0] = true;
    queue[0] = 0;
    for (pwg_index next = 0; next < count; next++) {
        const index_span ring = jagged_row(neighbours, queue[next]);
        for (pwg_index i = 0; i < ring.count; i++)
            if (!reached[ring.at[i]]) {
                reached[ring.at[i]] = true;
                queue[count++] = ring.at[i];
            }
    }
    return count;
}

/* A site outside the first part lies in the cell of the nearest one inside, and so will cut it. */
static pwg_status join_parts(diagram *voronoi, arena *scratch, jagged *listed, bool *connected) {
    bool *reached = NULL;
    pwg_index *queue = NULL;
    ARENA_NEW(scratch, reached, voronoi->sites.count);
    ARENA_NEW(scratch, queue, voronoi->sites.count);
    *connected = flood(&voronoi->neighbours, reached, queue) == voronoi->sites.count;
    if (*connected)
        return PWG_OK;
    for (pwg_index site = 0, nearest = 0; site < voronoi->sites.count; site++) {
        if (!reached[site]) {
            nearest = diagram_nearest(voronoi, voronoi->sites.at[site], nearest);
            LIST_PUSH(listed->items, nearest);
            voronoi->stirred[site] = true;
        }
        PWG_TRY(jagged_add_row(listed, jagged_row(&voronoi->neighbours, site)));
    }
    return diagram_link(voronoi, listed);
}

pwg_status diagram_join_parts(diagram *voronoi, bool *connected) {
    arena scratch = {0};
    jagged listed = {0};
    const pwg_status status = join_parts(voronoi, &scratch, &listed, connected);
    arena_free(&scratch);
    jagged_free(&listed);
    return status;
}
