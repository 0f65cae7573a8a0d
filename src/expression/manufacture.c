/* f = c u + capacity du/dt - div(a grad u), by exact differentiation. */
#include "expression/builder.h"

enum { MOST_TERMS = 5 };

typedef struct term {
    const expression *factor, *value; /* a NULL factor is zero */
} term;

typedef struct derivatives {
    expression of_u[TIME_AXIS + 1], flux[3], of_flux[3];
} derivatives;

static node_index copy_into(builder *build, const expression *formula, node_index *copies) {
    for (node_index n = 0; n < formula->nodes.count; n++) {
        expression_node node = formula->nodes.at[n];
        for (int i = 0; i < operation_arity(node.op); i++)
            node.operand[i] = copies[node.operand[i]];
        copies[n] = builder_node(build, node);
    }
    return copies[formula->nodes.count - 1];
}

/* A product with zero is left out, since the other factor may be infinite. */
static node_index add_term(builder *build, node_index sum, term next, node_index *copies) {
    const node_index a = next.factor ? copy_into(build, next.factor, copies) : NODE_ZERO;
    const node_index b = copy_into(build, next.value, copies);
    if (a == NODE_ZERO || b == NODE_ZERO)
        return sum;
    const node_index ab = a == NODE_ONE ? b : builder_binary(build, OP_MULTIPLY, a, b);
    return sum == NODE_ZERO ? ab : builder_binary(build, OP_ADD, sum, ab);
}

static pwg_status add_up(const term *terms, int count, expression *total) {
    node_index *copies = NULL, most = 1, sum = NODE_ZERO;
    for (int i = 0; i < count; i++) {
        most = MAX(most, terms[i].value->nodes.count);
        most = terms[i].factor ? MAX(most, terms[i].factor->nodes.count) : most;
    }
    PWG_NEW(copies, most);
    builder build;
    pwg_status status = builder_start(&build);
    if (status == PWG_OK) {
        for (int i = 0; i < count; i++)
            sum = add_term(&build, sum, terms[i], copies);
        status = builder_finish(&build, sum, total);
    }
    free(copies);
    return status;
}

static pwg_status manufacture(const expression_equation *equation, derivatives *d,
                              expression *source) {
    expression_node number = {.op = OP_NUMBER, .value = -1};
    const expression minus_one = {{.at = &number, .count = 1}};
    term terms[MOST_TERMS] = {{equation->reaction, equation->u},
                              {equation->capacity, &d->of_u[TIME_AXIS]}};
    for (int axis = 0; axis <= TIME_AXIS; axis++)
        PWG_TRY(expression_differentiate(equation->u, axis, &d->of_u[axis]));
    for (int i = 0; i < equation->dim; i++) {
        term row[3] = {{0}};
        for (int j = 0; j < equation->dim; j++)
            row[j] = (term){equation->diffusion[i][j], &d->of_u[j]};
        PWG_TRY(add_up(row, equation->dim, &d->flux[i]));
        PWG_TRY(expression_differentiate(&d->flux[i], i, &d->of_flux[i]));
        terms[2 + i] = (term){&minus_one, &d->of_flux[i]};
    }
    return add_up(terms, 2 + equation->dim, source);
}

pwg_status expression_manufacture(const expression_equation *equation, expression *source) {
    derivatives d = {0};
    const pwg_status status = manufacture(equation, &d, source);
    expression_free(&d.of_u[TIME_AXIS]);
    for (int axis = 0; axis < 3; axis++) {
        expression_free(&d.of_u[axis]);
        expression_free(&d.flux[axis]);
        expression_free(&d.of_flux[axis]);
    }
    return status;
}
