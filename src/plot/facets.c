/* A triangle is halved across its longest side until no side is too long. Whether a side is halved
 * depends on that side alone, so neighbours stay joined. */
#include "plot/facets.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "problem/solution.h"

enum { SAMPLES_ACROSS = 80, FACET_BUDGET = 300000 };

/* The share of the way to its triangle's centre by which a point moves before it is sampled. Data
 * may then jump at a face, or be singular at a vertex. */
static const double INSET = 1e-9;

typedef struct sampling {
    const section *cut;
    spot stretch; /* from spots to lengths of which a side may have one */
    quantity shown;
    sampler data;
    pwg_size *start; /* the first facet of each triangle */
    facet *facets;
} sampling;

static double square_length(const sampling *work, vec3 from, vec3 to) {
    const spot a = section_spot(work->cut, from), b = section_spot(work->cut, to);
    const double x = (a.x - b.x) * work->stretch.x, y = (a.y - b.y) * work->stretch.y;
    return x * x + y * y;
}

/* Returns the number of pieces, and lists their corners unless `corners` is NULL. */
static int halve(const sampling *work, const vec3 corner[3], vec3 *corners) {
    double most = 1;
    int apex = -1;
    for (int v = 0; v < 3; v++) {
        const double length = square_length(work, corner[(v + 1) % 3], corner[(v + 2) % 3]);
        if (length > most) {
            most = length;
            apex = v;
        }
    }
    if (apex < 0) {
        for (int v = 0; corners && v < 3; v++)
            corners[v] = corner[v];
        return 1;
    }
    const vec3 a = corner[apex], b = corner[(apex + 1) % 3], c = corner[(apex + 2) % 3];
    const vec3 middle = vec3_scale(0.5, vec3_add(b, c));
    const int first = halve(work, (vec3[]){a, b, middle}, corners);
    return first + halve(work, (vec3[]){a, middle, c}, corners ? corners + 3 * first : NULL);
}

/* Fails to count if there are too many, as there are of long, thin triangles. */
static bool count_facets(sampling *work) {
    const pwg_size count = work->cut->triangles.count;
    for (pwg_size t = 0; t < count; t++) {
        work->start[t + 1] = work->start[t] + halve(work, work->cut->triangles.at[t].corner, NULL);
        if (work->start[t + 1] > count + FACET_BUDGET)
            return false;
    }
    return true;
}

/* The basis of the recovered fields at points of simplex s. */
static pwg_status tabulate(const pwg_space *space, pwg_index s, const sample_site *site,
                           arena *scratch, dense *basis) {
    const pwg_mesh *mesh = space->mesh;
    const affine_map map =
        simplex_map(&mesh->cell_parts.simplices.at[s], mesh->dim, mesh->points.at);
    vec3 dual[3];
    dense xi;
    affine_dual(&map, dual);
    DENSE_NEW(scratch, xi, mesh->dim, site->points.cols);
    for (int i = 0; i < xi.cols; i++)
        for (int r = 0; r < xi.rows; r++)
            dense_row(xi, r)[i] = vec3_dot(dual[r], vec3_sub(site_point(site, i), map.origin));
    DENSE_NEW(scratch, *basis, space->tensors.recovered_size, xi.cols);
    polynomials_evaluate(&space->tensors.recovered.family, xi, *basis);
    return PWG_OK;
}

/* For an error, `values` come with the exact solution. */
static pwg_status sample_solution(quantity shown, pwg_index s, const sample_site *site,
                                  arena *scratch, double *values) {
    const reference *tensors = &shown.solution->space->tensors;
    const recovered_fields fields = solution_fields(shown.solution, s);
    const bool is_vector = shown.kind == PWG_PLOT_GRADIENT || shown.kind == PWG_PLOT_FLUX;
    const dense coefficients =
        is_vector ? dense_view(shown.kind == PWG_PLOT_FLUX ? fields.flux : fields.gradient,
                               tensors->dim, tensors->component_size)
                  : dense_view(fields.value, 1, tensors->recovered_size);
    dense basis, parts;
    PWG_TRY(tabulate(shown.solution->space, s, site, scratch, &basis));
    DENSE_NEW(scratch, parts, coefficients.rows, basis.cols);
    dense_add_product(1, coefficients, dense_rows(basis, 0, coefficients.cols), parts);
    for (int i = 0; i < parts.cols; i++)
        for (int r = 0; r < parts.rows; r++)
            values[i] =
                is_vector ? hypot(values[i], dense_row(parts, r)[i]) : parts.at[i] - values[i];
    return PWG_OK;
}

static void inset_points(const section_triangle *whole, const vec3 *corners, dense points) {
    const vec3 centre = vec3_scale(
        1.0 / 3, vec3_add(vec3_add(whole->corner[0], whole->corner[1]), whole->corner[2]));
    for (int i = 0; i < points.cols; i++)
        for (int r = 0; r < points.rows; r++)
            dense_row(points, r)[i] = corners[i].at[r] + INSET * (centre.at[r] - corners[i].at[r]);
}

static pwg_status sample_triangle(void *context, pwg_index t, arena *scratch) {
    const sampling *work = context;
    const section_triangle *whole = &work->cut->triangles.at[t];
    const int count = 3 * (int)(work->start[t + 1] - work->start[t]);
    sample_site site = {.cell = whole->cell, .rule = &(quadrature){.dim = 1}}; /* loose points */
    vec3 *corners = NULL;
    double *values = NULL;
    ARENA_NEW(scratch, corners, count);
    ARENA_NEW(scratch, values, count);
    DENSE_NEW(scratch, site.points, work->cut->mesh->dim, count);
    halve(work, whole->corner, corners);
    inset_points(whole, corners, site.points);
    if (work->shown.datum)
        PWG_TRY(sampler_evaluate(&work->data, &site, scratch, values));
    if (work->shown.solution)
        PWG_TRY(sample_solution(work->shown, whole->simplex, &site, scratch, values));
    for (int i = 0; i < count; i++) {
        const spot at = section_spot(work->cut, corners[i]);
        work->facets[work->start[t] + i / 3].corner[i % 3] =
            (facet_corner){(float)at.x, (float)at.y, values[i]};
    }
    return PWG_OK;
}

pwg_status facets_sample(const section *cut, double shape, quantity shown, arena *storage,
                         facet_list *facets) {
    const pwg_index count = cut->triangles.count;
    sampling work = {.cut = cut, .shown = shown};
    if (shown.datum)
        PWG_TRY(sampler_create(shown.solution ? "exact" : "field", shown.datum, cut->mesh, storage,
                               &work.data));
    if (shown.solution)
        PWG_TRY(solution_recover(shown.solution));
    progress_stage("sampling the fields");
    const double across = shown.solution || work.data.pointwise ? SAMPLES_ACROSS : 0;
    work.stretch = (spot){across * fmin(1, 1 / shape), across * fmin(1, shape)};
    ARENA_NEW(storage, work.start, count + 1);
    while (!count_facets(&work))
        work.stretch = (spot){work.stretch.x / 2, work.stretch.y / 2};
    ARENA_NEW(storage, work.facets, work.start[count]);
    *facets = (facet_list){work.facets, work.start[count]};
    const pwg_size grain = 1 + 1024 * (pwg_size)count / facets->count;
    return parallel_for(count, work.data.serial ? count : (pwg_index)grain, sample_triangle, &work);
}
