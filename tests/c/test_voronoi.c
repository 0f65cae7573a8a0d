/* What Lua cannot see of Voronoi meshes and prisms: the diagram, where names lie, and threads. */
#include "check.h"
#include "meshing/voronoi/diagram.h"
#include "polywg/extrude.h"
#include "polywg/voronoi.h"

#include <omp.h>

static const double LOW[3] = {0, 0, 0}, HIGH[3] = {2, 1, 3};

/* The cells fill the box, and no site is nearer to a corner than the cell's own. */
static void check_against_all_sites(const diagram *voronoi) {
    arena scratch = {0};
    double measure = 0;
    for (pwg_index site = 0; site < voronoi->sites.count; site++) {
        convex cell;
        CHECK_OK(diagram_cell(voronoi, site, &scratch, &cell));
        measure += convex_moments(&cell).measure;
        for (pwg_index other = 0; other < voronoi->sites.count; other++) {
            const vec3 apart = vec3_sub(voronoi->sites.at[other], voronoi->sites.at[site]);
            for (pwg_index c = 0; c < cell.count; c++)
                CHECK(vec3_distance(cell.corners[c].point, apart) >
                      vec3_norm(cell.corners[c].point) - 1e-14);
        }
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    CHECK_NEAR(measure, 1 << voronoi->dim, 1e-12);
}

/* Half of the sites are in a cluster too small for Qhull. Then all move past their neighbours. */
static void test_diagram(int dim) {
    enum { COUNT = 300 };
    uint64_t random = 1;
    diagram voronoi = {.dim = dim, .from = {{-1, -1, 2 - dim}}, .to = {{1, 1, dim - 2}}};
    voronoi.sites = (point_list){memory_new(COUNT, sizeof(vec3)), COUNT, COUNT};
    CHECK(voronoi.sites.at);
    for (int round = 0; round < 2; round++) {
        for (pwg_index site = 0; site < COUNT; site++)
            for (int axis = 0; axis < dim; axis++)
                voronoi.sites.at[site].at[axis] +=
                    (site < COUNT / 2 ? 0.8 : 1e-9) * next_random(&random) * (round ? 0.2 : 1);
        if (round == 0)
            CHECK_OK(diagram_connect(&voronoi));
        diagram_stir(&voronoi);
        CHECK_OK(diagram_settle(&voronoi));
        check_against_all_sites(&voronoi);
    }
    diagram_free(&voronoi);
}

static void check_boundary(const pwg_mesh *mesh, const char *name, double measure, vec3 centroid) {
    const mesh_group *group = NULL;
    CHECK_OK(groups_find(&mesh->boundaries, "boundary", name, &group));
    moments sum = {0};
    for (pwg_index i = 0; i < group->members.count; i++) {
        const patch face = mesh_face_patch(mesh, group->members.at[i]);
        sum.measure += patch_measure(&face);
        sum.first = vec3_step(sum.first, patch_measure(&face), patch_centroid(&face));
    }
    CHECK_NEAR(sum.measure, measure, 1e-13);
    CHECK_NEAR(vec3_distance(vec3_scale(1 / sum.measure, sum.first), centroid), 0, 1e-13);
}

/* A tab continues the bottom of the rectangle, and a diamond bites into its top. */
static void test_planar_names(uint64_t seed) {
    pwg_domain *plate = NULL, *tab = NULL, *diamond = NULL, *joined = NULL, *bitten = NULL;
    pwg_mesh *mesh = NULL;
    CHECK_OK(pwg_domain_rectangle(LOW, HIGH, NULL, &plate));
    CHECK_OK(pwg_domain_rectangle((double[]){2, 0}, (double[]){3, 0.5}, "tab", &tab));
    CHECK_OK(pwg_domain_disk((double[]){1, 1}, 0.5, 4, "bite", &diamond));
    CHECK_OK(pwg_domain_union(plate, tab, &joined));
    CHECK_OK(pwg_domain_difference(joined, diamond, &bitten));
    CHECK_OK(pwg_mesh_voronoi(bitten, (pwg_index)(seed * seed), seed, 0, NULL, NULL, &mesh));
    check_boundary(mesh, "left", 1, (vec3){{0, 0.5}});
    check_boundary(mesh, "right", 0.5, (vec3){{2, 0.75}});
    check_boundary(mesh, "bottom", 2, (vec3){{1, 0}});
    check_boundary(mesh, "top", 1, (vec3){{1, 1}});
    check_boundary(mesh, "tab", 2.5, (vec3){{2.6, 0.25}});
    check_boundary(mesh, "bite", sqrt(2), (vec3){{1, 0.75}});
    pwg_mesh_release(mesh);
    pwg_domain *const all[] = {plate, tab, diamond, joined, bitten};
    for (int i = 0; i < LENGTH(all); i++)
        pwg_domain_release(all[i]);
}

static pwg_mesh *mesh_box(int dim, int threads) {
    pwg_domain *box = NULL;
    pwg_mesh *mesh = NULL;
    omp_set_num_threads(threads);
    CHECK_OK((dim == 2 ? pwg_domain_rectangle : pwg_domain_box)(LOW, HIGH, NULL, &box));
    CHECK_OK(pwg_mesh_voronoi(box, 600, 5, 3, NULL, NULL, &mesh));
    pwg_domain_release(box);
    return mesh;
}

static void test_threads(int dim) {
    pwg_mesh *three = mesh_box(dim, 3), *one = mesh_box(dim, 1);
    CHECK(one->vertex_count == three->vertex_count && one->face_count == three->face_count);
    for (pwg_index v = 0; v < one->vertex_count; v++)
        CHECK(vec3_distance(one->points.at[v], three->points.at[v]) == 0);
    pwg_mesh_release(one);
    pwg_mesh_release(three);
}

static void check_sides(const pwg_mesh *mesh, const char *const names[6]) {
    for (int side = 0; side < 6; side++) {
        vec3 centroid = {{1, 0.5, 1.5}};
        centroid.at[side / 2] = side % 2 * HIGH[side / 2];
        check_boundary(mesh, names[side], 6 / HIGH[side / 2], centroid);
    }
}

static void test_box_names(void) {
    pwg_mesh *mesh = mesh_box(3, 1);
    check_sides(mesh, (const char *[]){"left", "right", "front", "back", "bottom", "top"});
    pwg_mesh_release(mesh);
}

static void test_extrusion(void) {
    pwg_mesh *plane = mesh_box(2, 1), *prisms = NULL;
    const pwg_index per_layer = 2 * plane->cell_count;
    double *values = NULL;
    CHECK_OK(fields_add(&plane->fields, "pair", 2, plane->cell_count, &values));
    for (pwg_index i = 0; i < per_layer; i++)
        values[i] = i;
    CHECK_OK(pwg_mesh_extrude(plane, 3, 2, "base", "lid", &prisms));
    check_sides(prisms, (const char *[]){"left", "right", "bottom", "top", "base", "lid"});
    for (pwg_index i = 0; i < 2 * per_layer; i++)
        CHECK(prisms->fields.at[0].values[i] == i % per_layer);
    pwg_mesh_release(plane);
    pwg_mesh_release(prisms);
}

int main(void) {
    for (int dim = 2; dim <= 3; dim++) {
        test_diagram(dim);
        test_threads(dim);
    }
    for (uint64_t seed = 1; seed <= 20; seed++)
        test_planar_names(seed);
    test_box_names();
    test_extrusion();
    return 0;
}
