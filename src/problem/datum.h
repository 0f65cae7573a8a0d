/* A datum, before it meets a mesh. */
#ifndef PWG_PROBLEM_DATUM_H
#define PWG_PROBLEM_DATUM_H

#include "expression/expression.h"
#include "polywg/datum.h"

typedef enum datum_kind {
    DATUM_CONSTANT,
    DATUM_PER_CELL,
    DATUM_EXPRESSION,
    DATUM_FUNCTION,
    DATUM_SOLUTION,
    DATUM_BY_REGION
} datum_kind;

typedef struct region_datum {
    char *name;
    pwg_datum *datum; /* of any other kind */
} region_datum;

enum { QUOTED_LENGTH = 60 };

struct pwg_datum {
    reference_count references;
    datum_kind kind;
    double value;
    pwg_index count; /* of cell values, or of regions */
    double *cell_values;
    region_datum *regions;
    expression formula;
    char name[QUOTED_LENGTH + 40]; /* for messages, if it came from a text: the expression "..." */
    pwg_function function;
    void *context;
    pwg_threading threading;
    pwg_solution *solution;

    /* A function of time has no `function`. Once frozen it has one, which calls `of_time`. */
    pwg_function_of_time of_time;
    void *time_context;
    double time;
};

/* How often an evolution has to read a datum. A function that does not take the time may still
 * have been changed by its owner between two steps. */
typedef enum variation { VARIES_NEVER, VARIES_BY_STEP, VARIES_IN_TIME } variation;

/* NULL never varies. */
variation datum_variation(const pwg_datum *datum);

static inline const char *datum_name(const pwg_datum *datum, const char *otherwise) {
    return datum->name[0] ? datum->name : otherwise;
}

/* NULL stays NULL. */
pwg_datum *datum_retain(const pwg_datum *datum);

/* Takes the formula over, even if it fails. */
pwg_status datum_of_formula(expression formula, pwg_datum **datum);

/* Whether it is made of formulas and constants alone. */
bool datum_is_differentiable(const pwg_datum *datum);
pwg_status datum_differentiate(const pwg_datum *datum, int axis, pwg_datum **derivative);

#endif
