#include "base/vec3.h"

#include <stdio.h>

point_text vec3_format(vec3 point, int dim) {
    point_text out;
    if (dim == 2)
        snprintf(out.text, sizeof out.text, "(%g, %g)", point.at[0], point.at[1]);
    else
        snprintf(out.text, sizeof out.text, "(%g, %g, %g)", point.at[0], point.at[1], point.at[2]);
    return out;
}
