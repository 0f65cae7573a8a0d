#include "problem/kept.h"
#include "problem/system.h"

#include <string.h>

static pwg_size value_count(const kept_datum *kept) {
    return kept->values ? (pwg_size)kept->start[kept->count] * kept->size : 0;
}

/* Lays out a datum whose size and count are set. */
static pwg_status make_room(const pwg_space *space, const subdivision *parts,
                            bool (*has_rows)(const pwg_space *, pwg_index), kept_datum *kept) {
    PWG_NEW(kept->start, (pwg_size)kept->count + 1);
    for (pwg_index i = 0; i < kept->count; i++)
        kept->start[i + 1] =
            kept->start[i] +
            (!has_rows || has_rows(space, i) ? parts->start[i + 1] - parts->start[i] : 0);
    PWG_NEW(kept->values, (pwg_size)kept->start[kept->count] * kept->size);
    return PWG_OK;
}

static bool is_on_boundary(const pwg_space *space, pwg_index face) {
    return mesh_on_boundary(space->mesh, face);
}

pwg_status kept_datum_create(const pwg_space *space, const quadrature *rule, kept_datum *kept) {
    const pwg_mesh *mesh = space->mesh;
    const bool on_faces = rule->dim < mesh->dim;
    const int degree = MIN(space->tensors.degree + 1 + on_faces, rule->degree / 2);
    kept_datum_free(kept);
    kept->size = polynomial_count(rule->dim, degree);
    kept->count = on_faces ? mesh->face_count : mesh->cell_count;
    return on_faces ? make_room(space, &mesh->face_parts, is_on_boundary, kept)
                    : make_room(space, &mesh->cell_parts, space_owns, kept);
}

pwg_status kept_source_complete(const pwg_space *space, kept_datum *source) {
    kept_datum own = *source;
    if (!own.values)
        return PWG_OK;
    *source = (kept_datum){.size = own.size, .count = own.count};
    const pwg_status status = make_room(space, &space->mesh->cell_parts, NULL, source);
    for (pwg_index cell = 0; status == PWG_OK && cell < own.count; cell++)
        dense_add(1, kept_pieces(&own, cell), kept_pieces(source, cell));
    kept_datum_free(&own);
    PWG_TRY(status);
    return share_sum(space, source->values, value_count(source));
}

void kept_datum_take(const kept_datum *kept, pwg_index item, const sample_site *site,
                     dense values) {
    const dense pieces = kept_pieces(kept, item);
    quadrature_project(site->rule, dense_view(values.at, pieces.rows, site->rule->count), pieces);
}

pwg_status kept_datum_copy(const kept_datum *kept, kept_datum *copy) {
    *copy = (kept_datum){.size = kept->size, .count = kept->count};
    if (!kept->values)
        return PWG_OK;
    PWG_NEW(copy->start, (pwg_size)kept->count + 1);
    memcpy(copy->start, kept->start, ((size_t)kept->count + 1) * sizeof *kept->start);
    PWG_NEW(copy->values, value_count(kept));
    memcpy(copy->values, kept->values, (size_t)value_count(kept) * sizeof *kept->values);
    return PWG_OK;
}

void kept_datum_free(kept_datum *kept) {
    free(kept->start);
    free(kept->values);
    *kept = (kept_datum){0};
}

pwg_status kept_problem_create(const pwg_system *system, const pwg_problem *problem,
                               const data_rules *rules, kept_problem *kept) {
    const pwg_space *space = system->space;
    kept_problem_free(kept);
    if (problem->source)
        PWG_TRY(kept_datum_create(space, &rules->cell, &kept->source));
    PWG_TRY(kept_datum_create(space, &rules->face, &kept->boundary));
    PWG_TRY(kept_datum_copy(&system->alpha, &kept->alpha));
    PWG_NEW(kept->kind_of_face, space->mesh->face_count);
    memcpy(kept->kind_of_face, system->kind_of_face,
           (size_t)space->mesh->face_count * sizeof *kept->kind_of_face);
    return PWG_OK;
}

size_t kept_problem_bytes(const kept_problem *kept) {
    const pwg_size values =
        value_count(&kept->source) + value_count(&kept->boundary) + value_count(&kept->alpha);
    return (size_t)values * sizeof(double);
}

void kept_problem_free(kept_problem *kept) {
    kept_datum_free(&kept->source);
    kept_datum_free(&kept->boundary);
    kept_datum_free(&kept->alpha);
    free(kept->kind_of_face);
    kept->kind_of_face = NULL;
}
