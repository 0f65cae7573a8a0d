#include "problem/datum.h"
#include "problem/solution.h"

#include <stdio.h>
#include <string.h>

static pwg_status create(datum_kind kind, pwg_datum **datum) {
    pwg_datum *made = NULL;
    PWG_NEW(made, 1);
    made->kind = kind;
    *datum = made;
    return PWG_OK;
}

static pwg_status hand_over(pwg_status status, pwg_datum *made, pwg_datum **datum) {
    if (status == PWG_OK)
        *datum = made;
    else
        pwg_datum_release(made);
    return status;
}

pwg_datum *datum_retain(const pwg_datum *datum) {
    if (datum)
        reference_add(&datum->references);
    return (pwg_datum *)datum;
}

void pwg_datum_release(pwg_datum *datum) {
    if (!datum || !reference_drop(&datum->references))
        return;
    for (pwg_index i = 0; datum->regions && i < datum->count; i++) {
        free(datum->regions[i].name);
        pwg_datum_release(datum->regions[i].datum);
    }
    free(datum->regions);
    free(datum->cell_values);
    expression_free(&datum->formula);
    pwg_solution_release(datum->solution);
    free(datum);
}

pwg_status pwg_datum_constant(double value, pwg_datum **datum) {
    PWG_REQUIRE(datum);
    PWG_TRY(create(DATUM_CONSTANT, datum));
    (*datum)->value = value;
    return PWG_OK;
}

pwg_status pwg_datum_function(pwg_function function, void *context, pwg_threading threading,
                              pwg_datum **datum) {
    PWG_REQUIRE(function, datum);
    PWG_TRY(create(DATUM_FUNCTION, datum));
    (*datum)->function = function;
    (*datum)->context = context;
    (*datum)->threading = threading;
    return PWG_OK;
}

pwg_status pwg_datum_function_of_time(pwg_function_of_time function, void *context,
                                      pwg_threading threading, pwg_datum **datum) {
    PWG_REQUIRE(function, datum);
    PWG_TRY(create(DATUM_FUNCTION, datum));
    (*datum)->of_time = function;
    (*datum)->time_context = context;
    (*datum)->threading = threading;
    return PWG_OK;
}

pwg_status pwg_datum_solution(const pwg_solution *solution, pwg_datum **datum) {
    PWG_REQUIRE(solution, datum);
    PWG_TRY(create(DATUM_SOLUTION, datum));
    (*datum)->solution = solution_retain(solution);
    return PWG_OK;
}

static void notice_constant(pwg_datum *datum) {
    if (datum->formula.nodes.at[datum->formula.nodes.count - 1].op != OP_NUMBER)
        return;
    datum->kind = DATUM_CONSTANT;
    datum->value = datum->formula.nodes.at[0].value;
}

/* Quotes the start of the text, on one line. */
static void name_expression(const char *text, pwg_datum *datum) {
    char start[QUOTED_LENGTH + 1] = {0};
    int length = 0;
    for (; length < QUOTED_LENGTH && text[length] && (unsigned char)text[length] < 0x80; length++)
        start[length] = (char)MAX(text[length], ' ');
    snprintf(datum->name, sizeof datum->name, "the expression \"%s%s\"", start,
             text[length] ? "..." : "");
}

pwg_status pwg_datum_expression(const char *text, pwg_datum **datum) {
    PWG_REQUIRE(text, datum);
    pwg_datum *made = NULL;
    PWG_TRY(create(DATUM_EXPRESSION, &made));
    name_expression(text, made);
    const pwg_status status = expression_parse(text, &made->formula);
    if (status == PWG_OK)
        notice_constant(made);
    return hand_over(status, made, datum);
}

pwg_status datum_of_formula(expression formula, pwg_datum **datum) {
    const pwg_status status = create(DATUM_EXPRESSION, datum);
    if (status != PWG_OK) {
        expression_free(&formula);
        return status;
    }
    (*datum)->formula = formula;
    notice_constant(*datum);
    return PWG_OK;
}

static pwg_status copy_cell_values(pwg_index count, const double *values, pwg_datum *datum) {
    PWG_CHECK(count >= 0, PWG_ERR_ARGUMENT, "the count of values is negative");
    PWG_NEW(datum->cell_values, count);
    datum->count = count;
    for (pwg_index i = 0; i < count; i++)
        datum->cell_values[i] = values[i];
    return PWG_OK;
}

pwg_status pwg_datum_per_cell(pwg_index count, const double *values, pwg_datum **datum) {
    PWG_REQUIRE(values, datum);
    pwg_datum *made = NULL;
    PWG_TRY(create(DATUM_PER_CELL, &made));
    return hand_over(copy_cell_values(count, values, made), made, datum);
}

static pwg_status copy_regions(pwg_index count, const char *const *names, pwg_datum *const *data,
                               pwg_datum *datum) {
    PWG_CHECK(count > 0, PWG_ERR_ARGUMENT, "no region is named");
    PWG_NEW(datum->regions, count);
    datum->count = count;
    for (pwg_index i = 0; i < count; i++) {
        PWG_CHECK(names[i], PWG_ERR_ARGUMENT, "the name of region %d is NULL", i + 1);
        PWG_CHECK(data[i] && data[i]->kind != DATUM_BY_REGION, PWG_ERR_ARGUMENT,
                  "region '%s' needs one datum, not a table of regions", names[i]);
        datum->regions[i].datum = datum_retain(data[i]);
        PWG_TRY(memory_copy_text(names[i], &datum->regions[i].name));
    }
    return PWG_OK;
}

pwg_status pwg_datum_by_region(pwg_index count, const char *const *names, pwg_datum *const *data,
                               pwg_datum **datum) {
    PWG_REQUIRE(names, data, datum);
    pwg_datum *made = NULL;
    PWG_TRY(create(DATUM_BY_REGION, &made));
    return hand_over(copy_regions(count, names, data, made), made, datum);
}

bool datum_is_differentiable(const pwg_datum *datum) {
    bool differentiable = datum->kind != DATUM_FUNCTION && datum->kind != DATUM_SOLUTION;
    for (pwg_index i = 0; datum->regions && i < datum->count; i++)
        differentiable &= datum_is_differentiable(datum->regions[i].datum);
    return differentiable;
}

static pwg_status copy_region_names(const pwg_datum *datum, pwg_datum *copy) {
    PWG_NEW(copy->regions, datum->count);
    copy->count = datum->count;
    for (pwg_index i = 0; i < datum->count; i++)
        PWG_TRY(memory_copy_text(datum->regions[i].name, &copy->regions[i].name));
    return PWG_OK;
}

static pwg_status differentiate_regions(const pwg_datum *datum, int axis, pwg_datum *derivative) {
    PWG_TRY(copy_region_names(datum, derivative));
    for (pwg_index i = 0; i < datum->count; i++)
        PWG_TRY(datum_differentiate(datum->regions[i].datum, axis, &derivative->regions[i].datum));
    return PWG_OK;
}

pwg_status datum_differentiate(const pwg_datum *datum, int axis, pwg_datum **derivative) {
    if (datum->kind != DATUM_EXPRESSION && datum->kind != DATUM_BY_REGION)
        return pwg_datum_constant(0, derivative);
    pwg_datum *made = NULL;
    PWG_TRY(create(datum->kind, &made));
    if (datum->name[0])
        snprintf(made->name, sizeof made->name, "a derivative of %.*s", QUOTED_LENGTH + 20,
                 datum->name);
    return hand_over(datum->kind == DATUM_BY_REGION
                         ? differentiate_regions(datum, axis, made)
                         : expression_differentiate(&datum->formula, axis, &made->formula),
                     made, derivative);
}

variation datum_variation(const pwg_datum *datum) {
    if (!datum)
        return VARIES_NEVER;
    if (datum->kind == DATUM_FUNCTION)
        return datum->function ? VARIES_BY_STEP : VARIES_IN_TIME;
    variation most =
        expression_variable_count(&datum->formula) > TIME_AXIS ? VARIES_IN_TIME : VARIES_NEVER;
    for (pwg_index i = 0; datum->regions && i < datum->count; i++) {
        const variation own = datum_variation(datum->regions[i].datum);
        most = MAX(most, own);
    }
    return most;
}

static pwg_status call_frozen(void *context, int count, const double *x, const double *y,
                              const double *z, double *values) {
    const pwg_datum *frozen = context;
    return frozen->of_time(frozen->time_context, count, x, y, z, frozen->time, values);
}

static pwg_status freeze(const pwg_datum *datum, double time, pwg_datum *frozen) {
    if (datum->kind == DATUM_FUNCTION) {
        frozen->function = call_frozen;
        frozen->context = frozen;
        frozen->threading = datum->threading;
        frozen->of_time = datum->of_time;
        frozen->time_context = datum->time_context;
        frozen->time = time;
    } else if (datum->kind == DATUM_EXPRESSION) {
        memcpy(frozen->name, datum->name, sizeof frozen->name);
        PWG_TRY(expression_at_time(&datum->formula, time, &frozen->formula));
        notice_constant(frozen);
    } else {
        PWG_TRY(copy_region_names(datum, frozen));
        for (pwg_index i = 0; i < datum->count; i++)
            PWG_TRY(pwg_datum_at_time(datum->regions[i].datum, time, &frozen->regions[i].datum));
    }
    return PWG_OK;
}

pwg_status pwg_datum_at_time(const pwg_datum *datum, double time, pwg_datum **frozen) {
    PWG_REQUIRE(frozen);
    if (datum_variation(datum) != VARIES_IN_TIME) {
        *frozen = datum_retain(datum);
        return PWG_OK;
    }
    pwg_datum *made = NULL;
    PWG_TRY(create(datum->kind, &made));
    return hand_over(freeze(datum, time, made), made, frozen);
}
