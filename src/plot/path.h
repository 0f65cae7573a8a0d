/* Lines and loops on a grid of tenths of a pixel, written in few bytes. */
#ifndef PWG_PLOT_PATH_H
#define PWG_PLOT_PATH_H

#include "base/memory.h"
#include "plot/svg.h"

#include <stdint.h>

enum { PATH_UNITS = 10 }; /* to a pixel */

/* 16 bits for x and 16 for y, from the top left corner of a box. */
typedef uint32_t path_point;

/* x and y are shares of the box, from its bottom left corner. */
static inline path_point path_point_in(svg_box box, double x, double y) {
    const double across = PATH_UNITS * (box.right - box.left) * MIN(MAX(x, 0), 1) + 0.5;
    const double down = PATH_UNITS * (box.bottom - box.top) * MIN(MAX(1 - y, 0), 1) + 0.5;
    return (path_point)across << 16 | (path_point)down;
}

/* All zero is empty. */
typedef struct svg_path {
    LIST(path_point) points;
    LIST(pwg_index) ends; /* of the loops */
} svg_path;

pwg_status path_add(svg_path *loops, path_point point);

/* Makes a loop of the points added since the last one, less those that nobody would see. */
pwg_status path_close(svg_path *loops);
void path_free(svg_path *loops);

/* Writes the value of a `d` attribute step by step. It starts as {file}. */
typedef struct pen {
    FILE *file;
    path_point at;
    bool has_moved;
} pen;

void pen_draw_line(pen *writer, path_point from, path_point to);
void pen_draw_loops(pen *writer, const svg_path *loops);

#endif
