/* Pieces of the mesh with only Neumann conditions and no reaction. Their matrix has the constants
 * in its kernel. A spring on one face makes it definite, and carries nothing if the data balance.
 */
#include "polywg/cluster.h"
#include "problem/load.h"
#include "problem/solution.h"

#include <stdio.h>

/* Shares of the data's magnitude. An imbalance below the first is round-off; above the second it is
 * worth a warning; above the third it is never put down to quadrature. */
static const double NEGLIGIBLE = 1e-10, NOTABLE = 1e-6, EXCUSABLE = 0.02;

enum { FINER_RULES = 5 };

static double cell_measure(const pwg_mesh *mesh, pwg_index cell) {
    const patch shape = mesh_cell_patch(mesh, cell);
    return patch_measure(&shape);
}

static bool has_reaction(const pwg_system *system, pwg_index cell) {
    const dense samples =
        system->reaction ? coefficient_samples(system->reaction, cell) : (dense){0};
    for (int i = 0; i < samples.cols; i++)
        if (samples.at[i] != 0)
            return true;
    return false;
}

static void mark_held_pieces(const pwg_system *system, const double *robin_masses,
                             const pwg_index *piece, pwg_index *number) {
    const pwg_mesh *mesh = system->space->mesh;
    const pwg_size mass_size = (pwg_size)system->matrix.block_size * system->matrix.block_size;
    for (pwg_index face = 0; face < mesh->face_count; face++)
        if (system->kind_of_face[face] == DIRICHLET)
            number[piece[mesh->sides.at[face].cell[0]]] = NOT_FLOATING;
    for (pwg_index r = 0; r < system->robin_faces.count; r++)
        if (robin_masses[r * mass_size] != 0)
            number[piece[mesh->sides.at[system->robin_faces.at[r]].cell[0]]] = NOT_FLOATING;
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        if (has_reaction(system, cell))
            number[piece[cell]] = NOT_FLOATING;
}

/* `holds` comes zeroed, with an entry for each piece. */
static double find_weakest_hold(const pwg_system *system, const double *robin_masses,
                                const pwg_index *piece, pwg_index piece_count, double *holds) {
    const pwg_mesh *mesh = system->space->mesh;
    const pwg_size mass_size = (pwg_size)system->matrix.block_size * system->matrix.block_size;
    double weakest = INFINITY;
    for (pwg_index face = 0; face < mesh->face_count; face++)
        if (system->kind_of_face[face] == DIRICHLET)
            holds[piece[mesh->sides.at[face].cell[0]]] = INFINITY;
    for (pwg_index r = 0; r < system->robin_faces.count; r++)
        holds[piece[mesh->sides.at[system->robin_faces.at[r]].cell[0]]] +=
            fabs(robin_masses[r * mass_size]);
    for (pwg_index cell = 0; system->reaction && cell < mesh->cell_count; cell++)
        if (isfinite(holds[piece[cell]]))
            holds[piece[cell]] +=
                cell_measure(mesh, cell) * fabs(coefficient_mean(system->reaction, cell, 0));
    for (pwg_index p = 0; p < piece_count; p++)
        weakest = holds[p] > 0 ? MIN(weakest, holds[p]) : weakest;
    return weakest;
}

pwg_status floating_find(pwg_system *system, const double *robin_masses, arena *scratch) {
    const pwg_mesh *mesh = system->space->mesh;
    pwg_index *piece = NULL, *number = NULL, piece_count = 0;
    double *holds = NULL;
    ARENA_NEW(scratch, piece, mesh->cell_count);
    PWG_TRY(mesh_find_pieces(mesh, piece, &piece_count));
    ARENA_NEW(scratch, number, piece_count);
    ARENA_NEW(scratch, holds, piece_count);
    mark_held_pieces(system, robin_masses, piece, number);
    system->weakest_hold = find_weakest_hold(system, robin_masses, piece, piece_count, holds);
    for (pwg_index p = 0; p < piece_count; p++)
        if (number[p] != NOT_FLOATING) {
            number[p] = system->floating_count++;
            PWG_TRY(
                jagged_add_row(&system->matrix.cliques, (index_span){&(pwg_index){NO_BLOCK}, 1}));
        }
    if (system->floating_count == 0)
        return PWG_OK;
    PWG_NEW(system->floating_of_cell, mesh->cell_count);
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        system->floating_of_cell[cell] = number[piece[cell]];
    return PWG_OK;
}

static void place_springs(pwg_system *system) {
    block_matrix *matrix = &system->matrix;
    const pwg_index first_pin = jagged_count(&matrix->cliques) - system->floating_count;
    for (pwg_index cell = 0; system->floating_count && cell < system->space->mesh->cell_count;
         cell++) {
        if (system->floating_of_cell[cell] == NOT_FLOATING)
            continue;
        const pwg_index pin = first_pin + system->floating_of_cell[cell];
        const index_span blocks = jagged_row(&matrix->cliques, cell);
        double *spring = clique_row(matrix, pin, 0);
        for (int f = 0, row = 0; f < blocks.count; f++, row += matrix->block_size)
            if (clique_row(matrix, cell, row)[row] > *spring) {
                *spring = clique_row(matrix, cell, row)[row];
                matrix->cliques.items.at[jagged_start(&matrix->cliques, pin)] = blocks.at[f];
            }
    }
}

/* The spring goes where the piece is stiffest, so that a poor conductor never holds a good one.
 * Each rank finds its own stiffest face, and the highest rank with the stiffest of all keeps it. */
pwg_status floating_pin(pwg_system *system, arena *scratch) {
    block_matrix *matrix = &system->matrix;
    const pwg_index count = system->floating_count, first = jagged_count(&matrix->cliques) - count;
    const double rank = system->space->share ? pwg_cluster_rank() : 0;
    double *stiffness = NULL, *keeper = NULL;
    ARENA_NEW(scratch, stiffness, count);
    ARENA_NEW(scratch, keeper, count);
    place_springs(system);
    for (pwg_index p = 0; p < count; p++)
        stiffness[p] = *clique_row(matrix, first + p, 0);
    PWG_TRY(share_largest(system->space, stiffness, count));
    for (pwg_index p = 0; p < count; p++)
        keeper[p] = *clique_row(matrix, first + p, 0) == stiffness[p] ? rank : 0;
    PWG_TRY(share_largest(system->space, keeper, count));
    for (pwg_index p = 0; p < count; p++)
        if (keeper[p] != rank)
            matrix->cliques.items.at[jagged_start(&matrix->cliques, first + p)] = NO_BLOCK;
    return PWG_OK;
}

/* An imbalance is shared out by the diffusion, as even round-off would swamp a poor conductor. */
static double share_of(const pwg_system *system, pwg_index cell) {
    return system->diffusion ? coefficient_samples(system->diffusion, cell).at[0] : 1;
}

typedef struct budget {
    long double source, inflow;
    double magnitude, weight;
    pwg_index first_cell;
} budget;

static double total_of(const moments *taken, pwg_index item) {
    return taken->values[(pwg_size)item * taken->maker->family.count];
}

static pwg_status draw_up(const pwg_system *system, const load *right, arena *scratch,
                          budget **budgets) {
    const pwg_mesh *mesh = system->space->mesh;
    ARENA_NEW(scratch, *budgets, system->floating_count);
    for (pwg_index cell = mesh->cell_count - 1; cell >= 0; cell--) {
        if (system->floating_of_cell[cell] == NOT_FLOATING)
            continue;
        budget *own = *budgets + system->floating_of_cell[cell];
        const index_span faces = jagged_row(&mesh->cell_faces, cell);
        own->first_cell = cell;
        own->weight += cell_measure(mesh, cell) * share_of(system, cell);
        own->source += total_of(&right->cells, cell);
        own->magnitude += right->cells.magnitudes[cell];
        for (const pwg_index *face = faces.at; face < faces.at + faces.count; face++) {
            own->inflow += total_of(&right->faces, *face);
            own->magnitude += right->faces.magnitudes[*face];
        }
    }
    return PWG_OK;
}

static double imbalance(const budget *own) {
    return (double)(own->source + own->inflow);
}

static bool all_balance(const budget *budgets, pwg_index count) {
    for (const budget *own = budgets; own < budgets + count; own++)
        if (fabs(imbalance(own)) > NEGLIGIBLE * own->magnitude)
            return false;
    return true;
}

/* The spread of the finer rules' results is what quadrature can excuse. */
static pwg_status judge(budget *const *by_rule, pwg_index piece, pwg_solution *solution) {
    const budget *own = &by_rule[FINER_RULES][piece];
    double spread = 0;
    for (int rule = 1; rule < FINER_RULES; rule++)
        spread = fmax(spread, fabs(imbalance(&by_rule[rule][piece]) - imbalance(own)));
    PWG_CHECK(fabs(imbalance(own)) <=
                  NEGLIGIBLE * own->magnitude + fmin(2 * spread, EXCUSABLE * own->magnitude),
              PWG_ERR_DATA,
              "the data do not balance: the imbalance is %.6g, from a source of %.6g and an inflow "
              "of %.6g. With no dirichlet, robin or reaction on the piece of the mesh that holds "
              "cell %d, the two must sum to zero. If they do, but jump within cells, fit the mesh "
              "to the jump or raise 'quadrature'",
              imbalance(own), (double)own->source, (double)own->inflow, own->first_cell + 1);
    if (fabs(imbalance(own)) > NOTABLE * own->magnitude)
        snprintf(solution->warning, sizeof solution->warning,
                 "the data balance only within the error of quadrature: an imbalance of %.3g was "
                 "taken from the source on the piece of the mesh that holds cell %d",
                 imbalance(own), own->first_cell + 1);
    return PWG_OK;
}

/* Data that balance exactly do so under quadrature only up to its error, so the load is taken
 * again with finer rules until they do, or until those show a true imbalance. */
static pwg_status refine_until_balanced(const pwg_system *system, const pwg_problem *problem,
                                        arena *scratch, load *right, budget **budgets,
                                        pwg_solution *solution) {
    const int degree = MIN(space_quadrature_degree(system->space, problem->quadrature),
                           MAX_QUADRATURE_DEGREE - 2 * FINER_RULES);
    budget *by_rule[FINER_RULES + 1] = {0};
    for (int rule = 0; rule <= FINER_RULES; rule++) {
        if (rule > 0)
            PWG_TRY(load_create(system, problem, degree + 2 * rule, scratch, right));
        PWG_TRY(draw_up(system, right, scratch, budgets));
        by_rule[rule] = *budgets;
        if (all_balance(*budgets, system->floating_count))
            return PWG_OK;
    }
    for (pwg_index piece = 0; piece < system->floating_count; piece++)
        PWG_TRY(judge(by_rule, piece, solution));
    return PWG_OK;
}

pwg_status floating_balance(const pwg_system *system, const pwg_problem *problem, arena *scratch,
                            load *right, pwg_solution *solution) {
    if (system->floating_count == 0)
        return PWG_OK;
    const pwg_mesh *mesh = system->space->mesh;
    budget *budgets = NULL;
    PWG_TRY(refine_until_balanced(system, problem, scratch, right, &budgets, solution));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        if (system->floating_of_cell[cell] == NOT_FLOATING)
            continue;
        const budget *own = &budgets[system->floating_of_cell[cell]];
        right->cells.values[(pwg_size)cell * system->space->tensors.cell_size] -=
            imbalance(own) * (cell_measure(mesh, cell) * share_of(system, cell) / own->weight);
    }
    return PWG_OK;
}

typedef struct average {
    long double sum, weight;
} average;

pwg_status floating_level_residual(const pwg_system *system, arena *scratch, double *residual) {
    const pwg_mesh *mesh = system->space->mesh;
    average *averages = NULL;
    ARENA_NEW(scratch, averages, system->floating_count);
    for (int pass = 0; system->floating_count && pass < 2; pass++)
        for (pwg_index face = 0; face < mesh->face_count; face++) {
            const pwg_index cell = mesh->sides.at[face].cell[0];
            const pwg_index piece = system->floating_of_cell[cell];
            if (piece == NOT_FLOATING)
                continue;
            average *own = &averages[piece];
            double *net =
                residual + (pwg_size)system->block_of_face[face] * system->matrix.block_size;
            if (pass == 0)
                *own = (average){own->sum + *net, own->weight + share_of(system, cell)};
            else
                *net -= (double)(own->sum * (share_of(system, cell) / own->weight));
        }
    return PWG_OK;
}

pwg_status floating_remove_means(const pwg_system *system, arena *scratch, pwg_solution *solution) {
    const pwg_mesh *mesh = system->space->mesh;
    average *averages = NULL;
    ARENA_NEW(scratch, averages, system->floating_count);
    for (int pass = 0; system->floating_count && pass < 2; pass++)
        for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
            if (system->floating_of_cell[cell] == NOT_FLOATING)
                continue;
            average *own = &averages[system->floating_of_cell[cell]];
            if (pass == 0) {
                own->sum += cell_measure(mesh, cell) * solution_mean(solution, cell);
                own->weight += cell_measure(mesh, cell);
            } else {
                solution->levels[cell] -= (double)(own->sum / own->weight);
            }
        }
    return PWG_OK;
}
