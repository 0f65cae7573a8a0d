#include "mesh/clip.h"

/* A point, a segment or a convex polygon. Even under round-off a cut adds at most half as many
 * corners again, so five cuts of a triangle fit. */
typedef struct convex_piece {
    int count;
    vec3 at[20];
} convex_piece;

/* Keeps what is above the wall, or less than `margin` below it. */
static void clip(convex_piece *piece, const plane *wall, double margin) {
    vec3 kept[LENGTH(piece->at)];
    int count = 0;
    for (int i = 0; i < piece->count; i++) {
        const vec3 a = piece->at[i], b = piece->at[i + 1 < piece->count ? i + 1 : 0];
        const double from = plane_height(wall, a) + margin, to = plane_height(wall, b) + margin;
        if (from >= 0)
            kept[count++] = a;
        if ((from >= 0) != (to >= 0))
            kept[count++] = vec3_step(a, from / (from - to), vec3_sub(b, a));
    }
    piece->count = count;
    for (int i = 0; i < count; i++)
        piece->at[i] = kept[i];
}

static plane wall_left_of(vec3 a, vec3 b, vec3 normal) {
    return (plane){a, vec3_unit(vec3_cross(normal, vec3_sub(b, a)))};
}

fence fence_of_triangle(const vec3 *points, const pwg_index vertex[3]) {
    const plane own = plane_through(points[vertex[0]], points[vertex[1]], points[vertex[2]]);
    fence walls = {5, {own, {own.origin, vec3_scale(-1, own.normal)}}, {-1, -1}};
    for (int i = 0; i < 3; i++) {
        walls.wall[2 + i] =
            wall_left_of(points[vertex[(i + 1) % 3]], points[vertex[(i + 2) % 3]], own.normal);
        walls.opposite[2 + i] = vertex[i];
    }
    return walls;
}

fence fence_of_tetrahedron(const vec3 *points, const pwg_index vertex[4]) {
    fence walls = {.count = 4};
    for (int i = 0; i < 4; i++) {
        plane *wall = &walls.wall[i];
        *wall = plane_through(points[vertex[(i + 1) % 4]], points[vertex[(i + 2) % 4]],
                              points[vertex[(i + 3) % 4]]);
        if (plane_height(wall, points[vertex[i]]) < 0)
            wall->normal = vec3_scale(-1, wall->normal);
        walls.opposite[i] = vertex[i];
    }
    return walls;
}

static bool all_below(const convex_piece *piece, const plane *wall, double margin) {
    for (int i = 0; i < piece->count; i++)
        if (plane_height(wall, piece->at[i]) >= -margin)
            return false;
    return true;
}

/* Near the shared vertices the walls opposite them do not matter, and the triangle is the cone
 * over its other vertices. So it is enough to cut the hull of those by the other walls. */
bool fence_is_breached(const fence *simplex_walls, const vec3 *points, const pwg_index triangle[3],
                       double margin) {
    bool shared[LENGTH(simplex_walls->wall)] = {false};
    convex_piece rest;
    rest.count = 0;
    for (int i = 0; i < 3; i++) {
        int w = 0;
        while (w < simplex_walls->count && simplex_walls->opposite[w] != triangle[i])
            w++;
        if (w < simplex_walls->count)
            shared[w] = true;
        else
            rest.at[rest.count++] = points[triangle[i]];
    }
    for (int w = 0; w < simplex_walls->count; w++)
        if (!shared[w] && all_below(&rest, &simplex_walls->wall[w], margin))
            return false;
    for (int w = 0; w < simplex_walls->count; w++)
        if (!shared[w])
            clip(&rest, &simplex_walls->wall[w], margin);
    return rest.count > 0;
}

double triangles_common_area(const vec3 a[3], const vec3 b[3], vec3 normal) {
    const double turn = turn_about(normal, b[0], b[1], b[2]);
    if (turn == 0)
        return 0;
    const vec3 upward = vec3_scale(turn > 0 ? 1 : -1, normal);
    convex_piece piece = {3, {a[0], a[1], a[2]}};
    for (int i = 0; i < 3; i++) {
        const plane wall = wall_left_of(b[i], b[(i + 1) % 3], upward);
        clip(&piece, &wall, 0);
    }
    double area = 0;
    for (int i = 2; i < piece.count; i++)
        area += turn_about(upward, piece.at[0], piece.at[i - 1], piece.at[i]) / 2;
    return area;
}
