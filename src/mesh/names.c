#include "mesh/names.h"

#include <stdio.h>
#include <string.h>

static mesh_group *group_named(const group_list *groups, const char *name) {
    for (pwg_index i = 0; i < groups->count; i++)
        if (strcmp(groups->at[i].name, name) == 0)
            return &groups->at[i];
    return NULL;
}

pwg_status groups_open(group_list *groups, const char *name, mesh_group **group) {
    *group = group_named(groups, name);
    if (*group)
        return PWG_OK;
    LIST_RESERVE(*groups, groups->count + 1);
    *group = &groups->at[groups->count];
    **group = (mesh_group){0};
    PWG_TRY(memory_copy_text(name, &(*group)->name));
    groups->count++;
    return PWG_OK;
}

pwg_status groups_add_member(group_list *groups, const char *name, pwg_index member) {
    mesh_group *group = NULL;
    PWG_TRY(groups_open(groups, name, &group));
    LIST_PUSH(group->members, member);
    return PWG_OK;
}

pwg_status groups_find(const group_list *groups, const char *kind, const char *name,
                       const mesh_group **group) {
    *group = group_named(groups, name);
    if (*group)
        return PWG_OK;
    status_format("unknown %s '%s': the mesh has%s", kind, name, groups->count ? "" : " none");
    for (pwg_index i = 0; i < groups->count; i++)
        status_format("%s%s '%s'", pwg_error_message(), i ? "," : "", groups->at[i].name);
    return PWG_ERR_ARGUMENT;
}

pwg_index indices_sort_distinct(pwg_index *at, pwg_index count) {
    pwg_index kept = 0;
    index_sort(at, count);
    for (pwg_index i = 0; i < count; i++)
        if (kept == 0 || at[i] != at[kept - 1])
            at[kept++] = at[i];
    return kept;
}

static void group_free(mesh_group *group) {
    free(group->name);
    free(group->members.at);
}

void groups_tidy(group_list *groups) {
    pwg_index kept = 0;
    for (pwg_index i = 0; i < groups->count; i++) {
        index_list *members = &groups->at[i].members;
        members->count = indices_sort_distinct(members->at, members->count);
        if (members->count > 0)
            groups->at[kept++] = groups->at[i];
        else
            group_free(&groups->at[i]);
    }
    groups->count = kept;
}

bool group_contains(const mesh_group *group, pwg_index member) {
    pwg_index low = 0, high = group->members.count;
    while (low < high) {
        const pwg_index middle = low + (high - low) / 2;
        if (group->members.at[middle] < member)
            low = middle + 1;
        else
            high = middle;
    }
    return low < group->members.count && group->members.at[low] == member;
}

pwg_status groups_classify(const group_list *groups, pwg_index count, arena *scratch,
                           pwg_index **classes) {
    pwg_index *heir = NULL, next = 1; /* what the members of a class became in the latest group */
    pwg_size most = 1;
    for (pwg_index g = 0; g < groups->count; g++)
        most += groups->at[g].members.count;
    ARENA_NEW(scratch, *classes, count);
    ARENA_NEW(scratch, heir, most);
    for (pwg_index g = 0; g < groups->count; g++)
        for (pwg_index i = 0, first = next; i < groups->at[g].members.count; i++) {
            pwg_index *own = &(*classes)[groups->at[g].members.at[i]];
            if (heir[*own] < first)
                heir[*own] = next++;
            *own = heir[*own];
        }
    return PWG_OK;
}

pwg_status groups_copy(const group_list *from, group_list *to) {
    for (pwg_index i = 0; i < from->count; i++) {
        const index_list *members = &from->at[i].members;
        mesh_group *copy = NULL;
        PWG_TRY(groups_open(to, from->at[i].name, &copy));
        PWG_TRY(index_list_append(&copy->members, (index_span){members->at, members->count}));
    }
    return PWG_OK;
}

pwg_index groups_smallest_with(const group_list *groups, pwg_index member) {
    pwg_index best = -1;
    for (pwg_index g = 0; g < groups->count; g++)
        if (group_contains(&groups->at[g], member) &&
            (best < 0 || groups->at[g].members.count <= groups->at[best].members.count))
            best = g;
    return best;
}

void groups_free(group_list *groups) {
    for (pwg_index i = 0; i < groups->count; i++)
        group_free(&groups->at[i]);
    free(groups->at);
    *groups = (group_list){0};
}

pwg_status fields_add(field_list *fields, const char *name, int components, pwg_index cell_count,
                      double **values) {
    LIST_PUSH(*fields, (mesh_field){.components = components});
    mesh_field *field = &fields->at[fields->count - 1];
    PWG_TRY(memory_copy_text(name, &field->name));
    PWG_NEW(field->values, (pwg_size)cell_count * components);
    *values = field->values;
    return PWG_OK;
}

pwg_status fields_copy(const field_list *from, pwg_index cell_count, field_list *to) {
    for (pwg_index i = 0; i < from->count; i++) {
        const mesh_field *field = &from->at[i];
        double *values = NULL;
        PWG_TRY(fields_add(to, field->name, field->components, cell_count, &values));
        memcpy(values, field->values,
               (size_t)cell_count * (size_t)field->components * sizeof *values);
    }
    return PWG_OK;
}

void fields_free(field_list *fields) {
    for (pwg_index i = 0; i < fields->count; i++) {
        free(fields->at[i].name);
        free(fields->at[i].values);
    }
    free(fields->at);
    *fields = (field_list){0};
}
