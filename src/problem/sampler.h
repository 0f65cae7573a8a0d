/* A datum checked against a mesh, ready to give values on its cells and faces. */
#ifndef PWG_PROBLEM_SAMPLER_H
#define PWG_PROBLEM_SAMPLER_H

#include "element/quadrature.h"
#include "mesh/mesh.h"
#include "problem/datum.h"

typedef struct sampler {
    const char *label; /* for messages: "source" */
    const pwg_mesh *mesh;
    const pwg_datum *datum;
    pwg_index *region_of_cell; /* positions in datum->regions */
    bool pointwise;            /* may vary within a cell */
    bool serial;               /* must be evaluated on the calling thread */
} sampler;

/* The points of a rule on each simplex of a cell, or of a face with `cell` behind it. */
typedef struct sample_site {
    pwg_index cell;
    patch shape;
    const quadrature *rule;
    dense points; /* a row for each coordinate */
} sample_site;

pwg_status sampler_create(const char *label, const pwg_datum *datum, const pwg_mesh *mesh,
                          arena *storage, sampler *data);

/* Fills `values`, which come zeroed, with one for each point. All are finite, or it fails. */
pwg_status sampler_evaluate(const sampler *data, const sample_site *site, arena *scratch,
                            double *values);

static inline vec3 site_point(const sample_site *site, int i) {
    vec3 point = {{0}};
    for (int axis = 0; axis < site->points.rows; axis++)
        point.at[axis] = dense_row(site->points, axis)[i];
    return point;
}

#endif
