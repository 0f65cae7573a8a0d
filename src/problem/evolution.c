/* Each stage solves M (U - V) / (g h) + A U = F, where g is the scheme's diagonal, and V is the
 * state plus a combination of the earlier stages' changes U - V. Only u0 carries over. */
#include "polywg/evolution.h"
#include "base/parallel.h"
#include "base/warning.h"
#include "problem/pencil.h"
#include "problem/solution.h"
#include "problem/time_scheme.h"

#include <float.h>
#include <string.h>

/* Times that differ by less than this share of their size are one time, rounded in two ways. */
static const double TIME_ROUND_OFF = 4 * DBL_EPSILON;

/* The moments of the source, or of the boundary values. */
typedef struct forcing {
    variation varies;
    pwg_size size;
    double *at_node[MOST_NODES]; /* only the last, unless it varies in time */
} forcing;

struct pwg_evolution {
    pwg_space *space;
    pwg_problem *problem;
    char *solver;
    time_scheme scheme;
    pencil pair;
    forcing source, boundary;
    pwg_solution *state;
    double step_length; /* of the last step; 0 before the first */
    arena storage;
};

typedef struct step {
    pwg_evolution *owner;
    double from, to, length;
    variation due; /* data that vary this much or more are read again at the step's start */
    double *old, *changes[MOST_STAGES]; /* cell vectors */
    load right;
    pwg_problem *now;
    pwg_solution *stage;
    double seconds[PWG_STAGE_SOLVE + 1];
    arena scratch;
} step;

/* The end of a step is read just before it, so that data which switch there act on the next step
 * alone, whether they test t < T or t <= T. */
static pwg_status freeze(step *work, double share) {
    const double margin = TIME_ROUND_OFF * fmax(fabs(work->from), fabs(work->to));
    const double time = share == 1 ? work->to - margin : work->from + share * work->length;
    pwg_problem_release(work->now);
    work->now = NULL;
    return problem_copy(work->owner->problem, &time, &work->now);
}

static pwg_status prepare_system(step *work, int stage) {
    pwg_evolution *owner = work->owner;
    PWG_TRY(freeze(work, owner->scheme.c[stage]));
    PWG_TRY(pencil_read(&owner->pair, owner->problem, work->now,
                        stage == 0 ? work->due : VARIES_IN_TIME));
    return pencil_shift(&owner->pair, work->now, 1 / (owner->scheme.a[0][0] * work->length));
}

static pwg_status read_node(step *work, int node, arena *scratch) {
    const pwg_evolution *owner = work->owner;
    const forcing *source = &owner->source, *boundary = &owner->boundary;
    const variation due = node + 1 == owner->scheme.node_count ? work->due : VARIES_IN_TIME;
    if (source->varies < due && boundary->varies < due)
        return PWG_OK;
    PWG_TRY(freeze(work, owner->scheme.nodes[node]));
    pwg_problem part = *work->now;
    load fresh = {0};
    if (source->varies < due)
        part.source = NULL;
    PWG_TRY(load_create(owner->pair.system, &part,
                        space_quadrature_degree(owner->space, part.quadrature), scratch, &fresh));
    if (source->varies >= due)
        memcpy(source->at_node[node], fresh.cells.values, (size_t)source->size * sizeof(double));
    if (boundary->varies >= due)
        memcpy(boundary->at_node[node], fresh.faces.values,
               (size_t)boundary->size * sizeof(double));
    return PWG_OK;
}

static pwg_status read_forcing(step *work) {
    const double start = clock_seconds();
    pwg_status status = PWG_OK;
    arena scratch = {0};
    for (int node = 0; status == PWG_OK && node < work->owner->scheme.node_count; node++) {
        arena_reset(&scratch);
        status = read_node(work, node, &scratch);
    }
    arena_free(&scratch);
    work->seconds[PWG_STAGE_LOAD] += clock_seconds() - start;
    return status;
}

/* The weights sum to one. Taking differences keeps the entries that do not vary exact. */
static void add_forcing(const time_scheme *scheme, int stage, const forcing *data, double *sum) {
    const double *last = data->at_node[scheme->node_count - 1];
    for (pwg_size i = 0; i < data->size; i++)
        sum[i] += last[i];
    for (int node = 0; data->varies == VARIES_IN_TIME && node + 1 < scheme->node_count; node++)
        for (pwg_size i = 0; i < data->size; i++)
            sum[i] += scheme->weights[stage][node] * (data->at_node[node][i] - last[i]);
}

/* Fills `known` with V, and the load with F + M V / (g h). */
static void make_load(const step *work, int stage, double *known) {
    const pwg_evolution *owner = work->owner;
    const time_scheme *scheme = &owner->scheme;
    double *cells = work->right.cells.values, *faces = work->right.faces.values;
    for (pwg_size i = 0; i < owner->source.size; i++) {
        double change = 0;
        for (int s = 0; s < stage; s++)
            change += scheme->a[stage][s] * work->changes[s][i];
        known[i] = work->old[i] + change / scheme->a[0][0];
        cells[i] = owner->pair.shift * known[i];
    }
    pencil_apply_root(&owner->pair, cells);
    pencil_apply_root_transposed(&owner->pair, cells);
    memset(faces, 0, (size_t)owner->boundary.size * sizeof *faces);
    add_forcing(scheme, stage, &owner->source, cells);
    add_forcing(scheme, stage, &owner->boundary, faces);
}

static pwg_status solve_stage(step *work, int stage, double *known) {
    pwg_evolution *owner = work->owner;
    double *change = work->changes[stage];
    make_load(work, stage, known);
    pwg_solution *earlier = work->stage;
    PWG_TRY(pencil_solve(&owner->pair, work->now, &work->right, owner->solver, &work->stage));
    pwg_solution_release(earlier);
    cell_vector_of(work->stage, change);
    for (pwg_size i = 0; i < owner->source.size; i++)
        change[i] -= known[i];
    for (int part = 0; part < LENGTH(work->seconds); part++)
        work->seconds[part] += work->stage->seconds[part];
    return PWG_OK;
}

/* A state that has decayed this far becomes zero, as its fluxes would soon lose their digits to
 * underflow. */
static void flush_if_vanishing(pwg_size size, double *x) {
    for (pwg_size i = 0; i < size; i++)
        if (fabs(x[i]) > 0x1p-700)
            return;
    memset(x, 0, (size_t)size * sizeof *x);
}

static pwg_status run_stages(step *work) {
    const pwg_evolution *owner = work->owner;
    const pwg_size size = owner->source.size;
    double *known = NULL;
    ARENA_NEW(&work->scratch, known, size);
    ARENA_NEW(&work->scratch, work->old, size);
    ARENA_NEW(&work->scratch, work->right.cells.values, size);
    ARENA_NEW(&work->scratch, work->right.faces.values, owner->boundary.size);
    cell_vector_of(owner->state, work->old);
    flush_if_vanishing(size, work->old);
    for (int stage = 0; stage < owner->scheme.stages; stage++) {
        ARENA_NEW(&work->scratch, work->changes[stage], size);
        PWG_TRY(prepare_system(work, stage));
        if (stage == 0)
            PWG_TRY(read_forcing(work));
        PWG_TRY(solve_stage(work, stage, known));
    }
    return PWG_OK;
}

static void set_state(pwg_evolution *evolution, pwg_solution *state, double time) {
    pwg_solution_release(evolution->state);
    evolution->state = solution_retain(state);
    state->has_time = true;
    state->time = time;
}

static pwg_status take_step(step *work) {
    pwg_evolution *owner = work->owner;
    const double margin = TIME_ROUND_OFF * fmax(fabs(work->from), fabs(work->to));
    PWG_CHECK(isfinite(work->length) && work->length > 0, PWG_ERR_ARGUMENT,
              "the time must be finite, and later than %.17g", work->from);
    PWG_CHECK(work->length > 64 * margin && isfinite(64 / work->length), PWG_ERR_ARGUMENT,
              "a step of %g is lost in the round-off of the time", work->length);
    if (fabs(work->length - owner->step_length) <= margin)
        work->length = owner->step_length;
    memcpy(work->seconds, owner->state->seconds, sizeof work->seconds);
    PWG_TRY(run_stages(work));
    PWG_TRY(share_begin(owner->space, "ending a step", NULL, ""));
    PWG_TRY(
        share_end(owner->space, share_largest(owner->space, work->seconds, LENGTH(work->seconds))));
    memcpy(work->stage->seconds, work->seconds, sizeof work->seconds);
    owner->step_length = work->length;
    set_state(owner, work->stage, work->to);
    warning_report(pwg_solution_warning(owner->state));
    return PWG_OK;
}

pwg_status pwg_evolution_advance(pwg_evolution *evolution, double time) {
    PWG_REQUIRE(evolution);
    step work = {.owner = evolution,
                 .from = evolution->state->time,
                 .to = time,
                 .length = time - evolution->state->time,
                 .due = evolution->step_length > 0 ? VARIES_BY_STEP : VARIES_NEVER};
    const pwg_status status = take_step(&work);
    pwg_problem_release(work.now);
    pwg_solution_release(work.stage);
    arena_free(&work.scratch);
    if (status != PWG_OK && status != PWG_ERR_INTERRUPTED)
        status_format("the step to t = %g: %s%s", time, pwg_error_message(),
                      status == PWG_ERR_SOLVER ? "; shorter steps may help" : "");
    return status;
}

static pwg_status make_forcing(pwg_evolution *evolution, variation varies, pwg_size size,
                               forcing *data) {
    const int count = evolution->scheme.node_count;
    *data = (forcing){.varies = varies, .size = size};
    for (int node = varies == VARIES_IN_TIME ? 0 : count - 1; node < count; node++)
        ARENA_NEW(&evolution->storage, data->at_node[node], size);
    return PWG_OK;
}

/* Projecting the u* of a solution would change its u0, and a run would not go on as it left off. */
static pwg_status project_initial(const pwg_space *space, const pwg_datum *initial, int degree,
                                  pwg_solution **state) {
    const pwg_solution *earlier = initial->solution;
    if (!earlier || earlier->space->tensors.degree != space->tensors.degree ||
        !mesh_same_cells(earlier->space->mesh, space->mesh))
        return pwg_space_project(space, initial, degree, state);
    const pwg_index count = space->mesh->cell_count;
    PWG_TRY(solution_create(space, state));
    memcpy((*state)->levels, earlier->levels, (size_t)count * sizeof(double));
    memcpy((*state)->differences, earlier->differences,
           (size_t)space_local_start(space, count) * sizeof(double));
    return PWG_OK;
}

static pwg_status set_initial(pwg_evolution *evolution, const pwg_datum *initial, double start) {
    pwg_datum *frozen = NULL;
    PWG_TRY(pwg_datum_at_time(initial, start, &frozen));
    const pwg_status status = project_initial(evolution->space, frozen,
                                              evolution->problem->quadrature, &evolution->state);
    pwg_datum_release(frozen);
    PWG_TRY_AT(status, "%s", "initial");
    evolution->state->has_time = true;
    evolution->state->time = start;
    return PWG_OK;
}

/* The first state has the coefficients of the start, so that its file has the arrays of the others.
 * They are read just after it, as they may vanish or be singular there. */
static pwg_status give_coefficients(const pwg_evolution *evolution, pwg_solution *state) {
    const double time = state->time + fmax(TIME_ROUND_OFF * fabs(state->time), 0x1p-100);
    pwg_problem *now = NULL;
    PWG_TRY(problem_copy(evolution->problem, &time, &now));
    pwg_status status = coefficient_of_diffusion(evolution->space, now, &state->diffusion);
    if (status == PWG_OK)
        status = coefficient_of_reaction(evolution->space, now, &state->reaction);
    pwg_problem_release(now);
    return status;
}

static pwg_status set_up(const pwg_problem *problem, const char *scheme, const char *solver,
                         pwg_evolution *made) {
    PWG_TRY(time_scheme_find(scheme, &made->scheme));
    PWG_TRY(linear_solver_check_name(solver));
    PWG_TRY(memory_copy_text(solver, &made->solver));
    PWG_TRY(problem_copy(problem, NULL, &made->problem));
    PWG_TRY(make_forcing(made, datum_variation(problem->source), cell_vector_size(made->space),
                         &made->source));
    return make_forcing(made, problem_variation_of(problem).boundary_values,
                        face_vector_size(made->space), &made->boundary);
}

pwg_status pwg_evolution_create(const pwg_space *space, const pwg_problem *problem,
                                const pwg_datum *initial, double start, const char *scheme,
                                const char *solver, pwg_evolution **evolution) {
    PWG_REQUIRE(space, problem, initial, evolution);
    PWG_CHECK(isfinite(start), PWG_ERR_ARGUMENT, "the start must be a finite time");
    pwg_evolution *made = NULL;
    PWG_NEW(made, 1);
    made->pair.space = made->space = space_retain(space);
    pwg_status status = set_up(problem, scheme, solver ? solver : "auto", made);
    if (status == PWG_OK)
        status = set_initial(made, initial, start);
    if (status == PWG_OK)
        status = give_coefficients(made, made->state);
    if (status == PWG_OK)
        *evolution = made;
    else
        pwg_evolution_release(made);
    return status;
}

pwg_solution *pwg_evolution_state(const pwg_evolution *evolution) {
    return evolution ? solution_retain(evolution->state) : NULL;
}

int pwg_evolution_factorizations(const pwg_evolution *evolution) {
    return evolution ? evolution->pair.factorizations : 0;
}

void pwg_evolution_release(pwg_evolution *evolution) {
    if (!evolution)
        return;
    pencil_free(&evolution->pair);
    pwg_solution_release(evolution->state);
    pwg_problem_release(evolution->problem);
    pwg_space_release(evolution->space);
    free(evolution->solver);
    arena_free(&evolution->storage);
    free(evolution);
}
