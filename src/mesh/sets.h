/* Disjoint sets in one array: each member points to a lower one of its set, or to itself. */
#ifndef PWG_MESH_SETS_H
#define PWG_MESH_SETS_H

#include "base/arena.h"

static inline pwg_status sets_new(pwg_index count, arena *scratch, pwg_index **sets) {
    ARENA_NEW(scratch, *sets, count);
    for (pwg_index i = 0; i < count; i++)
        (*sets)[i] = i;
    return PWG_OK;
}

static inline pwg_index sets_lowest(pwg_index *sets, pwg_index member) {
    while (sets[member] != member)
        member = sets[member] = sets[sets[member]];
    return member;
}

static inline void sets_join(pwg_index *sets, pwg_index a, pwg_index b) {
    a = sets_lowest(sets, a);
    b = sets_lowest(sets, b);
    sets[MAX(a, b)] = MIN(a, b);
}

/* Replaces each entry by the number of its set, from 0 in order of the lowest members. */
static inline pwg_index sets_number(pwg_index *sets, pwg_index count) {
    pwg_index found = 0;
    for (pwg_index i = 0; i < count; i++)
        sets[i] = sets[i] == i ? found++ : sets[sets[i]];
    return found;
}

#endif
