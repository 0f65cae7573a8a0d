/* Solutions as files for ParaView. docs/reference/output.md describes what the files hold. */
#ifndef POLYWG_VIEW_H
#define POLYWG_VIEW_H

#include "polywg/solution.h"

typedef enum pwg_cell_style {
    PWG_CELLS_SUBDIVIDED, /* small triangles or tetrahedra */
    PWG_CELLS_LAGRANGE,   /* a curved Lagrange cell for each simplex of a cell */
    PWG_CELLS_POLYTOPE    /* one polygon or polyhedron for each cell */
} pwg_cell_style;

/* An extra array. It is cell data if no component can vary within a cell, or else point data. */
typedef struct pwg_field {
    const char *name;
    int components;
    pwg_datum *const *data; /* one for each component */
} pwg_field;

/* All zero gives the defaults. */
typedef struct pwg_write_options {
    pwg_cell_style cells;
    int subdivide;          /* pieces along an edge of a simplex, or the order of Lagrange cells */
    unsigned flags;         /* PWG_WRITE flags joined by `|` */
    const pwg_datum *exact; /* adds the arrays `exact` and `error` */
    const pwg_field *fields;
    int field_count;
    const char *outlines; /* the path of a second file, for the edges of the cells */
} pwg_write_options;

/* Each path ends in .vtk or .vtu, or both in .pvtu. `options` may be NULL. */
PWG_API pwg_status pwg_solution_write_with(const pwg_solution *solution, const char *path,
                                           const pwg_write_options *options);

#endif
