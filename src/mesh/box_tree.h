/* Finds, among many boxes, those that meet a given one. */
#ifndef PWG_MESH_BOX_TREE_H
#define PWG_MESH_BOX_TREE_H

#include "base/arena.h"
#include "base/jagged.h"
#include "base/vec3.h"

typedef struct tree_box {
    vec3 from, to;
    pwg_index item; /* what a search reports */
} tree_box;

/* A range of boxes has its root in the middle, where `hulls` holds a box around the whole range. */
typedef struct box_tree {
    pwg_index count;
    tree_box *boxes, *hulls;
} box_tree;

/* The box around these points, wider by `margin` on every side. */
tree_box tree_box_around(const vec3 *points, index_span which, double margin, pwg_index item);

/* The tree reorders `boxes`, and keeps them. */
pwg_status box_tree_build(tree_box *boxes, pwg_index count, arena *scratch, box_tree *tree);

typedef pwg_status (*box_visitor)(void *context, pwg_index item, pwg_index other);

/* Visits (query.item, the item of each box that meets the query). */
pwg_status box_tree_search(const box_tree *tree, tree_box query, box_visitor visit, void *context);

/* Visits the items of every two boxes that meet, in both orders, and each item with itself. */
pwg_status box_tree_pairs(const box_tree *tree, box_visitor visit, void *context);

#endif
