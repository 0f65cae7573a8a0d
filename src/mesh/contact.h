/* Faces that found no twin, and yet lie on or run through one another. */
#ifndef PWG_MESH_CONTACT_H
#define PWG_MESH_CONTACT_H

#include "mesh/clip.h"
#include "mesh/draft.h"

/* A face on the boundary, as the draft has it: a warped one is still whole. */
typedef struct wall {
    pwg_index cell, row; /* the row of the draft's loops, in 3D */
    index_span loop;
    plane level; /* with the outward normal */
    double measure, warp, resolution;
    double size; /* its shortest edge, or the thickness of its cell if that is less */
} wall;

/* Two walls face to face. */
typedef struct contact {
    pwg_index wall[2];
    double reach; /* within which a vertex lies on an edge */
    bool tight;   /* near enough to be joined */
} contact;

typedef struct contact_survey {
    int dim;
    const vec3 *points;
    LIST(wall) walls;
    LIST(contact) contacts;
    const wall *clash[2]; /* two walls that show their cells to overlap, or NULL */
    bool clashed_before;
} contact_survey;

/* `row_of_face` is from mesh_connect; with NULL, each triangle of a warped face is a wall. The
 * survey lasts while the draft and the mesh's faces do. */
pwg_status contacts_find(const mesh_draft *draft, const pwg_mesh *mesh,
                         const pwg_index *row_of_face, arena *scratch, contact_survey *survey);

/* Drops the contacts that were narrow slits already at the draft's former points, and notes if
 * walls crossed there. A loose seam of warped faces is let through, and must still be once it has
 * been stored or moved, when only its triangles are left. */
pwg_status contacts_keep_new(const mesh_draft *draft, const pwg_mesh *mesh, arena *scratch,
                             contact_survey *survey);

/* A survey allows for the warp of a wall, which can hide an overlap. This fails if the triangles
 * that stand for the walls cross, unless walls are face to face, which gets a warning. */
pwg_status contacts_check_triangles(const mesh_draft *draft, const pwg_mesh *mesh,
                                    const contact_survey *survey, arena *scratch);

/* A new clash is an error. An old one, or a contact, is a warning. */
pwg_status contacts_report(const contact_survey *survey, pwg_mesh *mesh);
void contacts_free(contact_survey *survey);

#endif
