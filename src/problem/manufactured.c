/* The source that makes a formula the solution of a problem, region by region. */
#include "polywg/solve.h"
#include "problem/datum.h"
#include "problem/problem.h"

#include <string.h>

enum { EXACT, REACTION, CAPACITY, DIFFUSION, INPUT_COUNT = DIFFUSION + 9 };

typedef struct inputs {
    int dim;
    bool is_tensor;
    const pwg_datum *data[INPUT_COUNT]; /* NULL where the default holds */
} inputs;

/* Holds a constant as a formula. */
typedef struct number {
    expression_node node;
    expression formula;
} number;

static const expression *formula_of_number(double value, number *room) {
    room->node = (expression_node){.op = OP_NUMBER, .value = value};
    room->formula = (expression){{.at = &room->node, .count = 1}};
    return &room->formula;
}

static const pwg_datum *part_for(const pwg_datum *datum, const char *region) {
    for (pwg_index i = 0; region && i < datum->count; i++)
        if (strcmp(datum->regions[i].name, region) == 0)
            return datum->regions[i].datum;
    return NULL;
}

static pwg_status formula_of(const inputs *given, int which, const char *region, number *room,
                             const expression **formula) {
    static const char *const LABELS[] = {"exact", "reaction", "capacity", "diffusion"};
    const char *label = LABELS[MIN(which, DIFFUSION)];
    const pwg_datum *datum = given->data[which];
    if (datum && datum->kind == DATUM_BY_REGION) {
        datum = part_for(datum, region);
        PWG_CHECK(datum, PWG_ERR_DATA, "%s has no value for region '%s'", label, region);
    }
    if (!datum)
        *formula = formula_of_number(which == REACTION ? 0 : 1, room);
    else if (datum->kind == DATUM_CONSTANT)
        *formula = formula_of_number(datum->value, room);
    else if (datum->kind == DATUM_EXPRESSION)
        *formula = &datum->formula;
    else
        return PWG_FAIL(PWG_ERR_DATA, "%s must be a constant or an expression", label);
    return PWG_OK;
}

static pwg_status source_in(const inputs *given, const char *region, pwg_datum **source) {
    number room[INPUT_COUNT];
    const expression *formulas[INPUT_COUNT];
    for (int which = 0; which < INPUT_COUNT; which++)
        PWG_TRY(formula_of(given, which, region, &room[which], &formulas[which]));
    expression_equation equation = {.dim = given->dim,
                                    .u = formulas[EXACT],
                                    .reaction = formulas[REACTION],
                                    .capacity = formulas[CAPACITY]};
    for (int i = 0; i < given->dim; i++)
        for (int j = 0; j < given->dim; j++)
            if (given->is_tensor || i == j)
                equation.diffusion[i][j] =
                    formulas[DIFFUSION + (given->is_tensor ? i * given->dim + j : 0)];
    expression formula = {0};
    PWG_TRY(expression_manufacture(&equation, &formula));
    return datum_of_formula(formula, source);
}

/* A region that one table lacks is an error, so the longest has all the names that matter. */
static const pwg_datum *longest_table(const inputs *given) {
    const pwg_datum *longest = NULL;
    for (int which = 0; which < INPUT_COUNT; which++) {
        const pwg_datum *datum = given->data[which];
        if (datum && datum->kind == DATUM_BY_REGION && (!longest || datum->count > longest->count))
            longest = datum;
    }
    return longest;
}

static pwg_status source_by_region(const inputs *given, const pwg_datum *table, arena *scratch,
                                   pwg_datum **source) {
    const char **names = NULL;
    pwg_datum **parts = NULL;
    ARENA_NEW(scratch, names, table->count);
    ARENA_NEW(scratch, parts, table->count);
    pwg_status status = PWG_OK;
    for (pwg_index i = 0; i < table->count && status == PWG_OK; i++) {
        names[i] = table->regions[i].name;
        status = source_in(given, names[i], &parts[i]);
    }
    if (status == PWG_OK)
        status = pwg_datum_by_region(table->count, names, parts, source);
    for (pwg_index i = 0; i < table->count; i++)
        pwg_datum_release(parts[i]);
    return status;
}

pwg_status pwg_manufactured(const pwg_problem *problem, int dim, const pwg_datum *exact,
                            pwg_datum **source) {
    PWG_REQUIRE(problem, exact, source);
    PWG_CHECK(dim == 2 || dim == 3, PWG_ERR_ARGUMENT, "dim must be 2 or 3, not %d", dim);
    const int rows = problem->diffusion_rows;
    PWG_CHECK(rows <= 1 || rows == dim, PWG_ERR_ARGUMENT,
              "the diffusion is a %d x %d matrix, but dim is %d", rows, rows, dim);
    inputs given = {dim, rows > 1, {exact, problem->reaction, problem->capacity}};
    for (int i = 0; i < rows * rows; i++)
        given.data[DIFFUSION + i] = problem->diffusion[i];
    const pwg_datum *table = longest_table(&given);
    if (!table)
        return source_in(&given, NULL, source);
    arena scratch = {0};
    const pwg_status status = source_by_region(&given, table, &scratch, source);
    arena_free(&scratch);
    return status;
}
