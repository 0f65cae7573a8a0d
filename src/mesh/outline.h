/* From directed edges in a plane to the simple polygons that they enclose. */
#ifndef PWG_MESH_OUTLINE_H
#define PWG_MESH_OUTLINE_H

#include "base/jagged.h"
#include "base/vec3.h"

/* An edge that has the region on its left. A cut through the region is two opposite arcs. */
typedef struct arc {
    pwg_index from, to;
} arc;

typedef LIST(arc) arc_list;

pwg_status arcs_add_loop(arc_list *arcs, index_span loop);

/* Adds a cut from a to b, which crosses no arc, if it is no arc yet and lies within the region. */
pwg_status arcs_cut_if_inside(arc_list *arcs, const vec3 *points, vec3 normal, pwg_index a,
                              pwg_index b);

/* Drops opposite arcs in pairs, which leaves the outline of a union of loops. */
void arcs_cancel(arc_list *arcs);

/* Appends simple loops, counter-clockwise about the unit normal, that tile the region. Where it has
 * a hole or touches itself, `arcs` gains cuts. */
pwg_status outline_trace(const vec3 *points, vec3 normal, arc_list *arcs, jagged *loops);

#endif
