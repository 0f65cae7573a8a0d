/* What a mesh carries besides geometry: named sets of faces or cells, and arrays over the cells. */
#ifndef PWG_MESH_NAMES_H
#define PWG_MESH_NAMES_H

#include "base/arena.h"
#include "base/jagged.h"

/* In a finished mesh the members ascend, and there is at least one. */
typedef struct mesh_group {
    char *name;
    index_list members;
} mesh_group;

typedef struct mesh_field {
    char *name;
    int components;
    double *values; /* `components` numbers for each cell */
} mesh_field;

typedef LIST(mesh_group) group_list;
typedef LIST(mesh_field) field_list;

/* Sorts, and drops repeats. Returns the number left. */
pwg_index indices_sort_distinct(pwg_index *at, pwg_index count);

/* Finds the group or adds an empty one. The pointer lasts until the next group is added. */
pwg_status groups_open(group_list *groups, const char *name, mesh_group **group);
pwg_status groups_add_member(group_list *groups, const char *name, pwg_index member);

/* An unknown name is an error that lists the known ones. `kind` is "boundary" or "region". */
pwg_status groups_find(const group_list *groups, const char *kind, const char *name,
                       const mesh_group **group);

/* Sorts the members, and drops repeated members and empty groups. */
void groups_tidy(group_list *groups);
bool group_contains(const mesh_group *group, pwg_index member);

/* The position of the smallest group that holds the member, or -1. */
pwg_index groups_smallest_with(const group_list *groups, pwg_index member);

/* Gives each of `count` faces or cells a number, the same for those that are in the same groups. */
pwg_status groups_classify(const group_list *groups, pwg_index count, arena *scratch,
                           pwg_index **classes);
pwg_status groups_copy(const group_list *from, group_list *to);
void groups_free(group_list *groups);

/* Adds a field of zeros, for the caller to fill through `values`. */
pwg_status fields_add(field_list *fields, const char *name, int components, pwg_index cell_count,
                      double **values);
pwg_status fields_copy(const field_list *from, pwg_index cell_count, field_list *to);
void fields_free(field_list *fields);

#endif
