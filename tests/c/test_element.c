/* Lambda_k and the weak gradient against their definition, taken literally: the three properties as
 * conditions at sample points, and their null space by SVD. Fields are in orthonormal coordinates.
 */
#include "check.h"
#include "problem/space.h"

void dgesvd_(const char *, const char *, const int *, const int *, double *, const int *, double *,
             double *, const int *, double *, const int *, double *, const int *, int *, size_t,
             size_t);

static arena memory;
static uint64_t seed = 1;

static dense zeros(int rows, int cols) {
    double *at = arena_take(&memory, (size_t)rows * (size_t)cols, sizeof *at);
    CHECK(at);
    return dense_view(at, rows, cols);
}

static double largest(dense a) {
    double most = 0;
    for (int i = 0; i < a.rows; i++)
        for (int j = 0; j < a.cols; j++) {
            CHECK(isfinite(dense_row(a, i)[j]));
            most = fmax(most, fabs(dense_row(a, i)[j]));
        }
    return most;
}

/* The right singular vectors as rows, and the rank, which must be beyond doubt. */
static int decompose(dense a, dense *vectors) {
    const dense copy = zeros(a.rows, a.cols), values = zeros(1, a.cols);
    const int room = 20 * (a.rows + a.cols), one = 1;
    int info = 0, rank = 0;
    *vectors = zeros(a.cols, a.cols);
    dense_add(1, a, copy);
    dgesvd_("A", "N", &a.cols, &a.rows, copy.at, &a.cols, values.at, vectors->at, &a.cols, NULL,
            &one, zeros(1, room).at, &room, &info, 1, 1);
    CHECK(info == 0);
    while (rank < a.cols && values.at[rank] > 1e-7)
        rank++;
    CHECK(rank == a.cols || values.at[rank] < 1e-10);
    return rank;
}

typedef struct subject {
    const pwg_space *space;
    element cell;
    int dim, k, size;
    quadrature inside, on_side;
} subject;

static vec3 rule_point(const quadrature *rule, const affine_map *map, int q) {
    vec3 xi = {{0}};
    for (int r = 0; r < rule->dim; r++)
        xi.at[r] = dense_row(rule->points, r)[q];
    return affine_apply(map, xi);
}

/* row += scale (q . direction), or scale div q if `direction` is NULL, for each q of simplex s */
static void add_values(const subject *own, int s, vec3 point, const vec3 *direction, double scale,
                       double *row) {
    const reference *tensors = &own->space->tensors;
    const int size = tensors->component_size;
    const affine_map map = patch_map(&own->cell.body, s);
    const dense values = zeros(size, 1), slopes = zeros(size, 1);
    vec3 dual[3];
    affine_dual(&map, dual);
    vec3 xi = affine_coordinates(dual, vec3_sub(point, map.origin));
    polynomials_at(&tensors->recovered.family, xi, size, values.at);
    scale /= sqrt(affine_measure(&map));
    for (int axis = 0; axis < own->dim; axis++) {
        double *part = row + s * tensors->field_size + axis * size;
        if (direction)
            vector_add(size, scale * direction->at[axis], values.at, part);
        for (int r = 0; !direction && r < own->dim; r++) {
            polynomials_differentiate(&tensors->recovered.family, r, dense_view(xi.at, 3, 1),
                                      values, slopes);
            vector_add(size, scale * dual[r].at[axis], slopes.at, part);
        }
    }
}

static vec3 outward_normal(const subject *own, int s, int side) {
    const affine_map map = patch_map(&own->cell.body, s);
    vec3 dual[3];
    affine_dual(&map, dual);
    return vec3_unit(side ? vec3_scale(-1, dual[side - 1])
                          : vec3_add(vec3_add(dual[0], dual[1]), dual[2]));
}

static affine_map side_map(const subject *own, int s, int side) {
    const simplex corners = simplex_side(&own->cell.body.simplices[s], own->dim, side);
    return simplex_map(&corners, own->dim - 1, own->cell.body.points);
}

/* Makes row `count` orthonormal to those above it, or returns false if it is in their span. */
static bool add_direction(dense table, int count) {
    double *row = dense_row(table, count);
    for (int i = 0; i < 2 * count; i++) {
        const double *earlier = dense_row(table, i % count);
        vector_add(table.cols, -vector_dot(table.cols, row, earlier), earlier, row);
    }
    const double length = sqrt(vector_dot(table.cols, row, row));
    CHECK(length > 1e-5 || length < 1e-10);
    if (length > 1e-5)
        dense_scale(1 / length, dense_rows(table, count, 1));
    return length > 1e-5;
}

/* Removes from each column of the samples its best fit by one polynomial of this degree. Each
 * degree's polynomials are those of the last times the coordinates, as in Arnoldi's method. */
static void remove_fit(const subject *own, int degree, dense points, dense samples) {
    const dense table = zeros(polynomial_count(own->dim, degree) + 1, samples.rows);
    int count = 1;
    for (int i = 0; i < table.cols; i++)
        table.at[i] = 1 / sqrt(table.cols);
    for (int reached = 0, row = 0; reached < degree; reached++)
        for (const int end = count; row < end; row++)
            for (int axis = 0; axis < own->dim; axis++) {
                for (int i = 0; i < table.cols; i++)
                    dense_row(table, count)[i] =
                        dense_row(points, axis)[i] * dense_row(table, row)[i];
                count += add_direction(table, count);
            }
    const dense fit = zeros(count, samples.cols);
    dense_add_product(1, dense_rows(table, 0, count), samples, fit);
    dense_add_inner(-1, dense_rows(table, 0, count), fit, samples);
}

static void note_point(vec3 point, int i, dense points) {
    for (int axis = 0; axis < 3; axis++)
        dense_row(points, axis)[i] = point.at[axis];
}

/* Each of these fills the first rows of `room`, and returns their number. */
static int continuity(const subject *own, dense room) {
    const patch *body = &own->cell.body;
    int rows = 0;
    for (int a = 0; a < 4 * body->count; a++)
        for (int b = 0; a % 4 <= own->dim && b < a; b++) {
            if (b % 4 > own->dim)
                continue;
            const affine_map map = side_map(own, a / 4, a % 4), other = side_map(own, b / 4, b % 4);
            const vec3 middle = {{0.3, 0.3, 0}}, normal = outward_normal(own, a / 4, a % 4);
            if (vec3_distance(affine_apply(&map, middle), affine_apply(&other, middle)) > 0)
                continue;
            for (int q = 0; q < own->on_side.count; q++, rows++) {
                const vec3 point = rule_point(&own->on_side, &map, q);
                add_values(own, a / 4, point, &normal, 1, dense_row(room, rows));
                add_values(own, b / 4, point, &normal, -1, dense_row(room, rows));
            }
        }
    return rows;
}

static int one_divergence(const subject *own, dense room) {
    const quadrature *rule = &own->space->tensors.cell.rule;
    const dense points = zeros(3, own->cell.body.count * rule->count);
    for (int i = 0; i < points.cols; i++) {
        const affine_map map = patch_map(&own->cell.body, i / rule->count);
        const vec3 point = rule_point(rule, &map, i % rule->count);
        note_point(point, i, points);
        add_values(own, i / rule->count, point, NULL, 1, dense_row(room, i));
    }
    remove_fit(own, own->k, points, dense_rows(room, 0, points.cols));
    return points.cols;
}

static int one_normal_trace(const subject *own, dense room) {
    int rows = 0;
    for (int f = 0; f < jagged_row(&own->space->mesh->cell_faces, 0).count; f++) {
        const dense points = zeros(3, room.rows);
        int count = 0;
        for (int a = 0; a < 4 * own->cell.body.count; a++) {
            if (a % 4 > own->dim || own->cell.body.simplices[a / 4].face[a % 4] != f)
                continue;
            const affine_map map = side_map(own, a / 4, a % 4);
            const vec3 normal = outward_normal(own, a / 4, a % 4);
            for (int q = 0; q < own->on_side.count; q++, count++) {
                const vec3 point = rule_point(&own->on_side, &map, q);
                note_point(point, count, points);
                add_values(own, a / 4, point, &normal, 1, dense_row(room, rows + count));
            }
        }
        remove_fit(own, own->k + 1, dense_columns(points, 0, count), dense_rows(room, rows, count));
        rows += count;
    }
    return rows;
}

/* Multiplies the rows of each simplex by a power of its measure. */
static dense weighted(const subject *own, double power, dense fields) {
    for (int s = 0; s < own->cell.body.count; s++)
        dense_scale(pow(element_simplex_measure(&own->cell, s), power),
                    element_simplex_rows(&own->cell, s, fields));
    return fields;
}

/* Checks the properties of the product's basis, and returns the literal one as rows. */
static dense check_space(const subject *own) {
    static int (*const PROPERTIES[])(const subject *, dense) = {continuity, one_divergence,
                                                                one_normal_trace};
    const int per_simplex = 4 * own->on_side.count + own->space->tensors.cell.rule.count;
    const dense conditions = zeros(own->cell.body.count * per_simplex, own->size);
    dense basis, vectors;
    CHECK_OK(element_lambda_basis(&own->cell, &memory, &basis));
    const dense columns = zeros(own->size, basis.rows), gram = zeros(basis.rows, basis.rows);
    dense_add_transpose(1, basis, columns);
    dense_add_inner(1, weighted(own, 0.5, columns), columns, gram);
    for (int i = 0; i < gram.rows; i++)
        dense_row(gram, i)[i] -= 1;
    CHECK_NEAR(largest(gram), 0, 1e-11);

    int rows = 0;
    for (int p = 0; p < LENGTH(PROPERTIES); p++) {
        const int count = PROPERTIES[p](own, dense_rows(conditions, rows, conditions.rows - rows));
        const dense violation = zeros(count, basis.rows);
        dense_add_product(1, dense_rows(conditions, rows, count), columns, violation);
        CHECK_THAT(largest(violation) < 1e-9, "property %d fails by %g", p + 1, largest(violation));
        rows += count;
    }
    const int rank = decompose(dense_rows(conditions, 0, rows), &vectors);
    CHECK(own->size - rank == element_dimension(&own->cell));
    return dense_rows(vectors, rank, own->size - rank);
}

/* (shift + slope . x)^degree */
typedef struct ridge {
    vec3 slope;
    double shift;
    int degree;
} ridge;

static ridge random_ridge(int degree) {
    ridge f = {.shift = next_random(&seed), .degree = degree};
    for (int axis = 0; axis < 3; axis++)
        f.slope.at[axis] = next_random(&seed) / 2;
    return f;
}

static double ridge_at(const ridge *f, vec3 point, int lowered) {
    return pow(f->shift + vec3_dot(f->slope, point), f->degree - lowered);
}

static void add_projection(const basis_maker *maker, const quadrature *rule, patch shape,
                           const ridge *f, double *unknowns) {
    const dense values = zeros(1, shape.count * rule->count);
    patch_basis basis;
    for (int i = 0; i < values.cols; i++) {
        const affine_map map = patch_map(&shape, i / rule->count);
        values.at[i] = ridge_at(f, rule_point(rule, &map, i % rule->count), 0);
    }
    CHECK_OK(basis_create(maker, &shape, &shape, &memory, &basis));
    CHECK_OK(basis_project(&basis, rule, values.at, &memory, unknowns));
}

/* The product's weak gradient of the projections of parts[0] on the cell and parts[f + 1] on face
 * f. */
static dense weak_gradient(const subject *own, const ridge *parts) {
    const reference *tensors = &own->space->tensors;
    const index_span faces = jagged_row(&own->space->mesh->cell_faces, 0);
    const dense unknowns = zeros(own->cell.size, 1), field = zeros(own->size, 1);
    add_projection(&tensors->cell, &own->inside, own->cell.body, parts, unknowns.at);
    for (int f = 0; f < faces.count; f++)
        add_projection(&tensors->face, &own->on_side,
                       mesh_face_patch(own->space->mesh, faces.at[f]), &parts[f + 1],
                       unknowns.at + tensors->cell_size + f * tensors->face_size);
    dense_add_product(1, own->cell.gradient, unknowns, field);
    return weighted(own, 0.5, field);
}

/* `field` must be the member of the literal space that has these products with all its fields. */
static void check_represents(dense literal, dense products, dense field) {
    const dense coefficients = zeros(literal.rows, 1);
    const double size = largest(field);
    dense_add_product(1, literal, products, coefficients);
    dense_add_inner(-1, literal, coefficients, field);
    CHECK(size > 0);
    CHECK_NEAR(largest(field) / size, 0, 1e-10);
}

/* (grad_w v, q) = -(v0, div q) + <vb, q.n> */
static void check_definition(const subject *own, dense literal) {
    const dense products = zeros(own->size, 1);
    ridge parts[32];
    for (int i = 0; i < LENGTH(parts); i++)
        parts[i] = random_ridge(own->k + (i > 0));
    for (int s = 0; s < own->cell.body.count; s++)
        for (int side = -1; side <= own->dim; side++) {
            const int part = side < 0 ? 0 : own->cell.body.simplices[s].face[side] + 1;
            const quadrature *rule = side < 0 ? &own->inside : &own->on_side;
            const affine_map map =
                side < 0 ? patch_map(&own->cell.body, s) : side_map(own, s, side);
            const vec3 normal = outward_normal(own, s, MAX(side, 0));
            for (int q = 0; (side < 0 || part > 0) && q < rule->count; q++) {
                const vec3 point = rule_point(rule, &map, q);
                const double v =
                    affine_measure(&map) * rule->weights[q] * ridge_at(&parts[part], point, 0);
                add_values(own, s, point, side < 0 ? NULL : &normal, side < 0 ? -v : v,
                           products.at);
            }
        }
    check_represents(literal, products, weak_gradient(own, parts));
}

/* grad_w Q_h u = Q_Lambda grad u, and element_project is Q_Lambda */
static void check_commuting(const subject *own, dense literal) {
    const ridge u = random_ridge(own->k + 4);
    const dense products = zeros(own->size, 1), projected = zeros(own->size, 1);
    ridge parts[32];
    for (int i = 0; i < LENGTH(parts); i++)
        parts[i] = u;
    for (int s = 0; s < own->cell.body.count; s++) {
        const affine_map map = patch_map(&own->cell.body, s);
        for (int q = 0; q < own->inside.count; q++) {
            const vec3 point = rule_point(&own->inside, &map, q);
            const double weight = affine_measure(&map) * own->inside.weights[q];
            add_values(own, s, point, &u.slope, weight * u.degree * ridge_at(&u, point, 1),
                       products.at);
        }
    }
    check_represents(literal, products, weak_gradient(own, parts));
    for (int i = 0; i < own->size; i++)
        projected.at[i] = products.at[i] = next_random(&seed);
    CHECK_OK(element_project(&own->cell, &memory, weighted(own, -0.5, projected)));
    check_represents(literal, products, weighted(own, 0.5, projected));
}

/* Checks the first cell, and releases the mesh. `dimensions` may be NULL. */
static void check_cell(pwg_mesh *mesh, int highest_degree, const int *dimensions) {
    for (int k = 0; k <= highest_degree; k++) {
        pwg_space *space = NULL;
        CHECK_OK(pwg_space_create(mesh, k, &space));
        subject own = {.space = space, .dim = mesh->dim, .k = k};
        CHECK_OK(space_element(space, 0, &memory, &own.cell));
        CHECK_OK(quadrature_create(own.dim, 2 * k + 4, k + 1, &memory, &own.inside));
        CHECK_OK(quadrature_create(own.dim - 1, 2 * k + 5, k + 1, &memory, &own.on_side));
        own.size = own.cell.gradient.rows;
        CHECK(!dimensions || element_dimension(&own.cell) == dimensions[k]);
        const dense literal = check_space(&own);
        check_definition(&own, literal);
        check_commuting(&own, literal);
        dense vectors; /* only the constants have no gradient */
        CHECK(decompose(own.cell.gradient, &vectors) == own.cell.size - 1);
        pwg_space_release(space);
        arena_free(&memory);
    }
    pwg_mesh_release(mesh);
}

static pwg_mesh *polygon(pwg_index count, const double *coordinates) {
    static const pwg_index loop[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    pwg_mesh *mesh = NULL;
    CHECK_OK(pwg_mesh_create(2, count, coordinates, 1, NULL, (pwg_index[]){0, count}, loop, &mesh));
    return mesh;
}

static pwg_status warp(void *context, double point[3]) {
    point[2] *= 1 + *(const double *)context * point[0] * point[1];
    point[0] += 0.2 * point[1];
    return PWG_OK;
}

static pwg_mesh *solid(const char *kind, double bend) {
    pwg_mesh *box = NULL, *mesh = NULL;
    CHECK_OK(pwg_mesh_box((pwg_index[]){1, 1, 1}, kind, (double[]){0, 0, 0},
                          (double[]){1, 1.2, 0.9}, &box));
    CHECK_OK(pwg_mesh_map(box, warp, &bend, &mesh));
    pwg_mesh_release(box);
    return mesh;
}

int main(void) {
    check_cell(polygon(3, (double[]){0, 0, 1, 0.2, 0.3, 1}), 6, (int[]){6, 12, 20, 30, 42, 56, 72});
    check_cell(polygon(4, (double[]){0, 0, 1, 0.1, 1.2, 0.9, -0.1, 1}), 3, (int[]){9, 18, 30, 45});
    check_cell(polygon(9, (double[]){0, 0, 0.7, 0, 1.5, 0, 1.5, 1.5, 1, 1.5, 1, 0.5, 0.5, 0.5, 0.5,
                                     1.5, 0, 1.5}),
               4, NULL);
    check_cell(solid("tetrahedron", 0), 3, (int[]){12, 30, 60, 105});
    check_cell(solid("wedge", 0), 3, (int[]){19, 52, 110, 200});
    check_cell(solid("hexahedron", 0), 2, NULL);
    check_cell(solid("hexahedron", 0.3), 2, NULL);
    return EXIT_SUCCESS;
}
