/* A scale with round numbers as its ticks. */
#ifndef PWG_PLOT_AXIS_H
#define PWG_PLOT_AXIS_H

#include "plot/svg.h"

#include <stdbool.h>

/* On a logarithmic axis, `low` and `high` are exponents of ten. */
typedef struct axis_scale {
    double low, high;
    double from, to; /* their places on the page */
    bool is_log;
} axis_scale;

enum { AXIS_MOST_TICKS = 64 };

typedef struct tick {
    double place;
    char digits[32], power[12]; /* the label: digits, then a raised power; either may be "" */
} tick;

typedef struct tick_list {
    int count;
    tick at[AXIS_MOST_TICKS];
    double label_width; /* the largest */
} tick_list;

static inline double axis_place(const axis_scale *scale, double value) {
    return scale->from +
           (value - scale->low) / (scale->high - scale->low) * (scale->to - scale->from);
}

/* The least of 1, 2 or 5 times a power of ten that is no less than `least`. */
double axis_round_step(double least);

/* As many as have room, side by side or, if `is_upright`, above one another. */
void axis_find_ticks(const axis_scale *scale, bool is_upright, tick_list *ticks);

typedef enum axis_side { AXIS_BOTTOM, AXIS_LEFT, AXIS_RIGHT } axis_side;

enum { AXIS_LABEL_GAP = 8, AXIS_BOTTOM_HEIGHT = 24 };

/* The marks and labels, outside the line at `edge`. */
void axis_draw(FILE *file, const tick_list *ticks, axis_side side, double edge);

#endif
