#include "mesh/box_tree.h"

static void widen(tree_box *box, vec3 from, vec3 to) {
    for (int axis = 0; axis < 3; axis++) {
        box->from.at[axis] = MIN(box->from.at[axis], from.at[axis]);
        box->to.at[axis] = MAX(box->to.at[axis], to.at[axis]);
    }
}

tree_box tree_box_around(const vec3 *points, index_span which, double margin, pwg_index item) {
    const vec3 border = {{margin, margin, margin}};
    tree_box box = {points[which.at[0]], points[which.at[0]], item};
    for (pwg_index i = 1; i < which.count; i++)
        widen(&box, points[which.at[i]], points[which.at[i]]);
    return (tree_box){vec3_sub(box.from, border), vec3_add(box.to, border), item};
}

static double position(const tree_box *box, int axis) {
    return box->from.at[axis] + box->to.at[axis];
}

/* Hoare's selection: leaves no box before `middle` further along the axis than one after it. */
static void select_middle(tree_box *boxes, pwg_index low, pwg_index high, pwg_index middle,
                          int axis) {
    while (low < high) {
        const double pivot = position(&boxes[middle], axis);
        pwg_index i = low, j = high;
        while (i <= j) {
            while (position(&boxes[i], axis) < pivot)
                i++;
            while (position(&boxes[j], axis) > pivot)
                j--;
            if (i <= j) {
                const tree_box kept = boxes[i];
                boxes[i++] = boxes[j];
                boxes[j--] = kept;
            }
        }
        low = j < middle ? i : low;
        high = middle < i ? j : high;
    }
}

/* The axis along which the centres spread most; long boxes side by side have a misleading hull. */
static int widest_axis(const tree_box *boxes, pwg_index count) {
    const vec3 first = vec3_add(boxes[0].from, boxes[0].to);
    tree_box centres = {first, first, 0};
    for (pwg_index i = 1; i < count; i++) {
        const vec3 centre = vec3_add(boxes[i].from, boxes[i].to);
        widen(&centres, centre, centre);
    }
    const vec3 spread = vec3_sub(centres.to, centres.from);
    const int axis = spread.at[1] > spread.at[0];
    return spread.at[2] > spread.at[axis] ? 2 : axis;
}

static const tree_box *build_range(box_tree *tree, pwg_index begin, pwg_index end) {
    if (begin == end)
        return NULL;
    const pwg_index middle = begin + (end - begin) / 2;
    const int axis = widest_axis(tree->boxes + begin, end - begin);
    select_middle(tree->boxes, begin, end - 1, middle, axis);
    const tree_box *halves[] = {build_range(tree, begin, middle),
                                build_range(tree, middle + 1, end)};
    tree->hulls[middle] = tree->boxes[middle];
    for (int i = 0; i < 2; i++)
        if (halves[i])
            widen(&tree->hulls[middle], halves[i]->from, halves[i]->to);
    return &tree->hulls[middle];
}

pwg_status box_tree_build(tree_box *boxes, pwg_index count, arena *scratch, box_tree *tree) {
    *tree = (box_tree){count, boxes, NULL};
    ARENA_NEW(scratch, tree->hulls, count);
    build_range(tree, 0, count);
    return PWG_OK;
}

static bool boxes_meet(const tree_box *a, const tree_box *b) {
    for (int axis = 0; axis < 3; axis++)
        if (a->from.at[axis] > b->to.at[axis] || b->from.at[axis] > a->to.at[axis])
            return false;
    return true;
}

static pwg_status search_range(const box_tree *tree, pwg_index begin, pwg_index end,
                               const tree_box *query, box_visitor visit, void *context) {
    while (begin < end) {
        const pwg_index middle = begin + (end - begin) / 2;
        if (!boxes_meet(&tree->hulls[middle], query))
            break;
        PWG_TRY(search_range(tree, begin, middle, query, visit, context));
        if (boxes_meet(&tree->boxes[middle], query))
            PWG_TRY(visit(context, query->item, tree->boxes[middle].item));
        begin = middle + 1;
    }
    return PWG_OK;
}

pwg_status box_tree_search(const box_tree *tree, tree_box query, box_visitor visit, void *context) {
    return search_range(tree, 0, tree->count, &query, visit, context);
}

pwg_status box_tree_pairs(const box_tree *tree, box_visitor visit, void *context) {
    for (pwg_index i = 0; i < tree->count; i++)
        PWG_TRY(box_tree_search(tree, tree->boxes[i], visit, context));
    return PWG_OK;
}
