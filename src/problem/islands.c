/* An island is a set of cells that conduct better than all their neighbours. If what holds it is
 * below the round-off of its own entries, no solver sees its level, and no residual shows that. The
 * cells are joined from the stiffest down, so each island is whole when its shore is reached. */
#include "problem/singular.h"

#include <float.h>

typedef struct ranked_cell {
    double stiffness;
    pwg_index cell;
} ranked_cell;

typedef struct islands {
    ranked_cell *ranked;
    pwg_index *parent; /* NO_CELL until the cell is reached; an island's root is its stiffest */
    double *holds;     /* at a root, the conductance from the island to fixed values */
} islands;

static int stiffer_first(const void *left, const void *right) {
    const ranked_cell *a = left, *b = right;
    const int order = (a->stiffness < b->stiffness) - (a->stiffness > b->stiffness);
    return order ? order : a->cell - b->cell;
}

static double own_hold(const pwg_system *system, pwg_index cell, double stiffness) {
    const pwg_space *space = system->space;
    const index_span faces = jagged_row(&space->mesh->cell_faces, cell);
    pwg_size at = space_own_start(space, cell) + space->tensors.cell_size;
    double hold = 0;
    for (pwg_index f = 0; f < faces.count; f++, at += space->tensors.face_size)
        hold += system->kind_of_face[faces.at[f]] == DIRICHLET ? stiffness
                : system->sinks                                ? fabs(system->sinks[at])
                                                               : 0;
    return hold;
}

static pwg_status find_holds(const pwg_system *system, const double *resistances, double *holds) {
    const pwg_space *space = system->space;
    const pwg_mesh *mesh = space->mesh;
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        if (space_owns(space, cell))
            holds[cell] = own_hold(system, cell, 1 / resistances[cell]);
    for (pwg_index r = 0; r < system->robin_faces.count; r++) {
        const pwg_index face = system->robin_faces.at[r];
        if (space_owns_face(space, face))
            holds[mesh->sides.at[face].cell[0]] +=
                fabs(*clique_row(&system->matrix, mesh->cell_count + r, 0));
    }
    return share_sum(space, holds, mesh->cell_count);
}

/* A floating piece has its spring where it is stiffest. */
static pwg_status add_springs(const pwg_system *system, const islands *all, arena *scratch) {
    bool *is_pinned = NULL;
    ARENA_NEW(scratch, is_pinned, system->floating_count);
    for (pwg_index i = 0; system->floating_count && i < system->space->mesh->cell_count; i++) {
        const pwg_index piece = system->floating_of_cell[all->ranked[i].cell];
        if (piece != NOT_FLOATING && !is_pinned[piece]) {
            all->holds[all->ranked[i].cell] += all->ranked[i].stiffness;
            is_pinned[piece] = true;
        }
    }
    return PWG_OK;
}

static pwg_index root_of(pwg_index *parent, pwg_index cell) {
    while (parent[cell] != cell)
        cell = parent[cell] = parent[parent[cell]];
    return cell;
}

static pwg_status check_held(pwg_index root, double hold, double resistance) {
    PWG_CHECK(!(hold * resistance < DBL_EPSILON), PWG_ERR_SOLVER,
              "the system is singular to double precision: a conductor is too poor, or a reaction "
              "or alpha too small, to fix the level of u around cell %d",
              root + 1);
    return PWG_OK;
}

static pwg_status join(const pwg_mesh *mesh, const double *resistances, const islands *all,
                       ranked_cell shore) {
    const index_span faces = jagged_row(&mesh->cell_faces, shore.cell);
    pwg_index own = all->parent[shore.cell] = shore.cell;
    for (pwg_index f = 0; f < faces.count; f++) {
        const pwg_index *sides = mesh->sides.at[faces.at[f]].cell;
        const pwg_index neighbour = sides[sides[0] == shore.cell];
        if (neighbour == NO_CELL || all->parent[neighbour] == NO_CELL)
            continue;
        const pwg_index other = root_of(all->parent, neighbour);
        if (other == own)
            continue;
        PWG_TRY(check_held(other, all->holds[other] + shore.stiffness, resistances[other]));
        const pwg_index root = resistances[other] <= resistances[own] ? other : own;
        all->holds[root] = all->holds[own] + all->holds[other];
        own = all->parent[own] = all->parent[other] = root;
    }
    return PWG_OK;
}

pwg_status system_check_islands(const pwg_system *system, const double *resistances,
                                arena *scratch) {
    const pwg_mesh *mesh = system->space->mesh;
    const pwg_index count = mesh->cell_count;
    double least = INFINITY, most = 0;
    for (pwg_index cell = 0; cell < count; cell++) {
        least = MIN(least, resistances[cell]);
        most = MAX(most, resistances[cell]);
    }
    if (least >= DBL_EPSILON * MAX(most, 1 / system->weakest_hold))
        return PWG_OK;
    islands all = {0};
    ARENA_NEW(scratch, all.ranked, count);
    ARENA_NEW(scratch, all.parent, count);
    ARENA_NEW(scratch, all.holds, count);
    for (pwg_index cell = 0; cell < count; cell++) {
        all.ranked[cell] = (ranked_cell){1 / resistances[cell], cell};
        all.parent[cell] = NO_CELL;
    }
    qsort(all.ranked, (size_t)count, sizeof *all.ranked, stiffer_first);
    PWG_TRY(find_holds(system, resistances, all.holds));
    PWG_TRY(add_springs(system, &all, scratch));
    for (pwg_index i = 0; i < count; i++)
        PWG_TRY(join(mesh, resistances, &all, all.ranked[i]));
    for (pwg_index cell = 0; cell < count; cell++)
        if (all.parent[cell] == cell)
            PWG_TRY(check_held(cell, all.holds[cell], resistances[cell]));
    return PWG_OK;
}
