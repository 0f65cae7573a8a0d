/* The keys under a plot, which flow into as many lines as they need. */
#ifndef PWG_PLOT_LEGEND_H
#define PWG_PLOT_LEGEND_H

#include "plot/svg.h"

typedef enum key_shape { KEY_AREA, KEY_LINE, KEY_MARKED_LINE } key_shape;

typedef struct legend_key {
    const char *name;
    char remark[32]; /* after the name */
    key_shape shape;
    int series; /* chooses the colour and the marker */
} legend_key;

typedef struct legend {
    legend_key *keys;
    int count;
    double left, right;
} legend;

double legend_height(const legend *all);
void legend_draw(FILE *file, const legend *all, double top);

/* The symbols that the keys explain. */
void legend_draw_marker(FILE *file, int series, double x, double y);
unsigned legend_area_colour(int series);

#endif
