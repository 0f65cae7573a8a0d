/* Points and vectors. In 2D the third coordinate is zero, so one code serves both dimensions. */
#ifndef PWG_BASE_VEC3_H
#define PWG_BASE_VEC3_H

#include <math.h>

typedef struct vec3 {
    double at[3];
} vec3;

static inline vec3 vec3_add(vec3 a, vec3 b) {
    return (vec3){{a.at[0] + b.at[0], a.at[1] + b.at[1], a.at[2] + b.at[2]}};
}

static inline vec3 vec3_sub(vec3 a, vec3 b) {
    return (vec3){{a.at[0] - b.at[0], a.at[1] - b.at[1], a.at[2] - b.at[2]}};
}

static inline vec3 vec3_scale(double s, vec3 a) {
    return (vec3){{s * a.at[0], s * a.at[1], s * a.at[2]}};
}

/* a + s b */
static inline vec3 vec3_step(vec3 a, double s, vec3 b) {
    return vec3_add(a, vec3_scale(s, b));
}

static inline double vec3_dot(vec3 a, vec3 b) {
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){{a.at[1] * b.at[2] - a.at[2] * b.at[1], a.at[2] * b.at[0] - a.at[0] * b.at[2],
                   a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

static inline double vec3_norm(vec3 a) {
    return sqrt(vec3_dot(a, a));
}

static inline double vec3_distance(vec3 a, vec3 b) {
    return vec3_norm(vec3_sub(a, b));
}

static inline vec3 vec3_unit(vec3 a) {
    return vec3_scale(1 / vec3_norm(a), a);
}

static inline vec3 vec3_min(vec3 a, vec3 b) {
    return (vec3){{fmin(a.at[0], b.at[0]), fmin(a.at[1], b.at[1]), fmin(a.at[2], b.at[2])}};
}

static inline vec3 vec3_max(vec3 a, vec3 b) {
    return (vec3){{fmax(a.at[0], b.at[0]), fmax(a.at[1], b.at[1]), fmax(a.at[2], b.at[2])}};
}

/* "(x, y)" or "(x, y, z)", for messages. */
typedef struct point_text {
    char text[80];
} point_text;
point_text vec3_format(vec3 point, int dim);

#endif
