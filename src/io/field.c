/* The arrays over the cells that a mesh got from its file. */
#include "mesh/mesh.h"
#include "polywg/mesh_io.h"

#include <string.h>

const char *pwg_mesh_field_name(const pwg_mesh *mesh, pwg_index i) {
    return mesh && i >= 0 && i < mesh->fields.count ? mesh->fields.at[i].name : NULL;
}

pwg_status pwg_mesh_field(const pwg_mesh *mesh, const char *name, int *components,
                          const double **values) {
    PWG_REQUIRE(mesh, name, components, values);
    const field_list *fields = &mesh->fields;
    for (pwg_index i = 0; i < fields->count; i++)
        if (strcmp(fields->at[i].name, name) == 0) {
            *components = fields->at[i].components;
            *values = fields->at[i].values;
            return PWG_OK;
        }
    status_format("unknown field '%s': the mesh has%s", name, fields->count ? "" : " none");
    for (pwg_index i = 0; i < fields->count; i++)
        status_format("%s%s '%s'", pwg_error_message(), i ? "," : "", fields->at[i].name);
    return PWG_ERR_ARGUMENT;
}
