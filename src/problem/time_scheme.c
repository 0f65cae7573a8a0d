/* The stages of such a scheme are accurate to first order only. Boundary values taken at the
 * stages' times do not fit them, and the misfit leaves a boundary layer that cuts the order to
 * about two. So each stage gets what the scheme itself would make of the data: with p the
 * polynomial through their values at the nodes, stage i takes the sum over j of (A^j 1)_i times the
 * j-th derivative of p at the step's start. The scheme then integrates an autonomous system. */
#include "problem/time_scheme.h"
#include "base/memory.h"

#include <string.h>

/* The first is the L-stable scheme of order 4 with 1/4 on the diagonal, from Hairer and Wanner.
 * Its nodes are Radau's. With four of them the slope of p, and so a stiff problem, has order 3. */
static const time_scheme SCHEMES[] = {
    {.name = "sdirk4",
     .stages = 5,
     .node_count = 5,
     .a = {{1.0 / 4},
           {1.0 / 2, 1.0 / 4},
           {17.0 / 50, -1.0 / 25, 1.0 / 4},
           {371.0 / 1360, -137.0 / 2720, 15.0 / 544, 1.0 / 4},
           {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12, 1.0 / 4}},
     .nodes = {0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1}},
    {.name = "euler", .stages = 1, .node_count = 1, .a = {{1}}, .nodes = {1}},
};

/* The coefficients, by rising power, of the polynomial that is 1 at this node and 0 at the rest. */
static void find_cardinal(const time_scheme *scheme, int node, double cardinal[MOST_NODES]) {
    cardinal[0] = 1;
    for (int other = 0; other < scheme->node_count; other++)
        for (int j = scheme->node_count - 1; other != node && j >= 0; j--)
            cardinal[j] = ((j > 0 ? cardinal[j - 1] : 0) - scheme->nodes[other] * cardinal[j]) /
                          (scheme->nodes[node] - scheme->nodes[other]);
}

static void derive_weights(time_scheme *scheme) {
    double powers[MOST_NODES][MOST_STAGES] = {{0}}; /* j! A^j 1: the stages' values of t^j */
    for (int i = 0; i < scheme->stages; i++) {
        powers[0][i] = 1;
        for (int j = 1; j < MOST_NODES; j++)
            for (int s = 0; s <= i; s++)
                powers[j][i] += j * scheme->a[i][s] * powers[j - 1][s];
        scheme->c[i] = i + 1 < scheme->stages ? powers[1][i] : 1;
    }
    for (int node = 0; node < scheme->node_count; node++) {
        double cardinal[MOST_NODES] = {0};
        find_cardinal(scheme, node, cardinal);
        for (int i = 0; i + 1 < scheme->stages; i++)
            for (int j = 0; j < scheme->node_count; j++)
                scheme->weights[i][node] += cardinal[j] * powers[j][i];
    }
    scheme->weights[scheme->stages - 1][scheme->node_count - 1] = 1;
}

pwg_status time_scheme_find(const char *name, time_scheme *scheme) {
    for (int i = 0; i < LENGTH(SCHEMES); i++)
        if (!name || strcmp(name, SCHEMES[i].name) == 0) {
            *scheme = SCHEMES[i];
            derive_weights(scheme);
            return PWG_OK;
        }
    return PWG_FAIL(PWG_ERR_ARGUMENT, "the scheme must be \"sdirk4\" or \"euler\", not \"%.60s\"",
                    name);
}
