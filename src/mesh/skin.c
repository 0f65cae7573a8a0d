/* Finds where the surface of a polyhedron meets itself. */
#include "mesh/skin.h"
#include "mesh/box_tree.h"
#include "mesh/clip.h"
#include "mesh/polygon.h"

typedef struct facet_search {
    const vec3 *points;
    const facet *facets;
    fence walls; /* of the facet that is searched for */
    double margin;
} facet_search;

static pwg_status check_pair(void *context, pwg_index first, pwg_index second) {
    const facet_search *search = context;
    const facet *a = &search->facets[first], *b = &search->facets[second];
    PWG_CHECK(a->face >= b->face ||
                  !fence_is_breached(&search->walls, search->points, b->vertex, search->margin),
              PWG_ERR_MESH, "its surface crosses or touches itself near %s",
              vec3_format(points_mean(search->points, (index_span){a->vertex, 3}), 3).text);
    return PWG_OK;
}

pwg_status facets_check(const vec3 *points, const facet *facets, pwg_index count, arena *scratch) {
    facet_search search = {.points = points, .facets = facets};
    tree_box *boxes = NULL;
    ARENA_NEW(scratch, boxes, count);
    for (pwg_index i = 0; i < count; i++) {
        const index_span corners = {facets[i].vertex, 3};
        const double resolution = points_resolution(points, corners);
        search.margin = MAX(search.margin, resolution);
        boxes[i] = tree_box_around(points, corners, resolution, i);
    }
    box_tree tree;
    PWG_TRY(box_tree_build(boxes, count, scratch, &tree));
    for (pwg_index i = 0; i < count; i++) {
        search.walls = fence_of_triangle(points, facets[boxes[i].item].vertex);
        PWG_TRY(box_tree_search(&tree, boxes[i], check_pair, &search));
    }
    return PWG_OK;
}
