/* The best chord along which to halve a polygon. */
#ifndef PWG_MESHING_CHORD_H
#define PWG_MESHING_CHORD_H

#include "base/arena.h"
#include "base/jagged.h"
#include "base/vec3.h"

/* A vertex of the loop, or the middle of the edge that starts there. */
typedef struct chord_end {
    pwg_index position;
    bool halfway;
} chord_end;

/* The loop is counter-clockwise in the plane z = 0. */
pwg_status chord_choose(const vec3 *points, index_span loop, arena *scratch, chord_end ends[2]);

#endif
