/* The ellipsoid method, which does not mind how thin the polyhedron is. */
#include "mesh/kernel.h"

/* Each step leaves 27/32 of the volume, so these shrink the ellipsoid to 1e-4 of its size. */
enum { STEPS = 160 };

static const plane *highest_wall(const plane *planes, pwg_index count, vec3 point, double *height) {
    const plane *wall = planes;
    *height = -INFINITY;
    for (pwg_index i = 0; i < count; i++)
        if (plane_height(&planes[i], point) > *height) {
            *height = plane_height(&planes[i], point);
            wall = &planes[i];
        }
    return wall;
}

/* The ellipsoid is centre + sum of u[i] axes[i], for |u| <= 1. This is the least one around its
 * half that lies against the normal. */
static void halve(vec3 *centre, vec3 axes[3], vec3 normal) {
    const double across = sqrt(9.0 / 8), along = 3.0 / 4;
    const vec3 u = vec3_unit(affine_coordinates(axes, normal));
    vec3 furthest = {{0}};
    for (int i = 0; i < 3; i++)
        furthest = vec3_step(furthest, u.at[i], axes[i]);
    *centre = vec3_step(*centre, -1.0 / 4, furthest);
    for (int i = 0; i < 3; i++)
        axes[i] = vec3_step(vec3_scale(across, axes[i]), (along - across) * u.at[i], furthest);
}

vec3 kernel_centre(const plane *planes, pwg_index count, vec3 start, double radius) {
    vec3 centre = start, best = start;
    vec3 axes[3] = {{{radius, 0, 0}}, {{0, radius, 0}}, {{0, 0, radius}}};
    double lowest = INFINITY;
    for (int step = 0; step < STEPS; step++) {
        double height = 0;
        const plane *wall = highest_wall(planes, count, centre, &height);
        if (height < lowest && isfinite(height)) {
            lowest = height;
            best = centre;
        }
        halve(&centre, axes, wall->normal);
    }
    return best;
}
