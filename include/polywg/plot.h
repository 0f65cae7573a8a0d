/* Pictures as SVG files. docs/reference/plots.md shows them. All text is UTF-8, and may be NULL. */
#ifndef POLYWG_PLOT_H
#define POLYWG_PLOT_H

#include "polywg/solution.h"

/* A value that is not finite, or not positive on a logarithmic axis, leaves a gap. */
typedef struct pwg_curve {
    const char *name;
    pwg_index count;
    const double *x, *y;
} pwg_curve;

typedef struct pwg_chart {
    const char *title, *x_label, *y_label;
    int width;        /* in pixels, from 200 to 5000; 0 gives the default */
    int log_x, log_y; /* with both, each curve shows its slope, fitted to its later half */
    const pwg_curve *curves;
    int curve_count;
} pwg_chart;

typedef enum pwg_plot_quantity {
    PWG_PLOT_VALUE,    /* u* */
    PWG_PLOT_GRADIENT, /* the length of the gradient */
    PWG_PLOT_FLUX,     /* the length of the flux */
    PWG_PLOT_ERROR,    /* u* less the datum */
    PWG_PLOT_DATUM
} pwg_plot_quantity;

typedef enum pwg_plot_choice { PWG_PLOT_AUTO, PWG_PLOT_ON, PWG_PLOT_OFF } pwg_plot_choice;

/* All zero gives the defaults. */
typedef struct pwg_plot_options {
    const char *title, *label;  /* of the picture, and of its colour bar */
    int width;                  /* as for a chart */
    pwg_plot_quantity quantity; /* for a solution; a mesh shows the datum, if there is one */
    const pwg_datum *datum;
    const double *range; /* the two ends of the colour bar, or NULL to fit the values */
    int log;             /* colours by the logarithm of the magnitude */
    pwg_plot_choice outlines;
    pwg_plot_choice names;        /* colours the regions and boundaries of a mesh with no datum */
    int numbers;                  /* writes each cell's number, from 1, on it */
    const double *point, *normal; /* of the slice in 3D; NULL gives the centre, and the z axis */
} pwg_plot_options;

/* Each path ends in .svg. `options` may be NULL. */
PWG_API pwg_status pwg_mesh_plot(const pwg_mesh *mesh, const char *path,
                                 const pwg_plot_options *options);
PWG_API pwg_status pwg_solution_plot(const pwg_solution *solution, const char *path,
                                     const pwg_plot_options *options);
PWG_API pwg_status pwg_chart_plot(const pwg_chart *chart, const char *path);

#endif
