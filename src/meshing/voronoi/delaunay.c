#include "meshing/voronoi/delaunay.h"

#ifdef POLYWG_QHULL

#include "base/arena.h"

#include <libqhull_r/libqhull_r.h>
#include <string.h>

/* The box is scaled to a diagonal of 1. The corners of a simplex around it, too far off to own any
 * of it, give Qhull a full-dimensional input however few the sites. */
static const double GUARDS[][4][3] = {
    [2] = {{-2, -1.5}, {2, -1.5}, {0, 2.5}},
    [3] = {{1.5, 1.5, 1.5}, {1.5, -1.5, -1.5}, {-1.5, 1.5, -1.5}, {-1.5, -1.5, 1.5}}};

static void list_coordinates(int dim, const point_list *sites, vec3 from, vec3 to, coordT *next) {
    const vec3 centre = vec3_step(from, 0.5, vec3_sub(to, from));
    const double diagonal = vec3_distance(from, to);
    for (pwg_index s = 0; s < sites->count; s++)
        for (int axis = 0; axis < dim; axis++)
            *next++ = (sites->at[s].at[axis] - centre.at[axis]) / diagonal;
    for (int guard = 0; guard <= dim; guard++)
        for (int axis = 0; axis < dim; axis++)
            *next++ = GUARDS[dim][guard][axis];
}

/* A row of sites for each simplex, without the guards. */
static pwg_status list_simplices(qhT *qh, pwg_index site_count, jagged *simplices) {
    for (const facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next) {
        for (const setelemT *item = facet->vertices->e; item->p; item++) {
            const pwg_index site = qh_pointid(qh, ((const vertexT *)item->p)->point);
            if (site >= 0 && site < site_count)
                LIST_PUSH(simplices->items, site);
        }
        PWG_TRY(jagged_end_row(simplices));
    }
    return PWG_OK;
}

/* If memory ran out between its first two tables, Qhull overlooks the one that it got. */
static void release(qhT *qh) {
    int pieces_left = 0, bytes_left = 0;
    qh_freeqhull(qh, !qh_ALL);
    if (qh->qhmem.LASTsize == 0) {
        free(qh->qhmem.sizetable);
        free((void *)qh->qhmem.freelists);
        qh->qhmem.sizetable = NULL;
        qh->qhmem.freelists = NULL;
    }
    qh_memfreeshort(qh, &pieces_left, &bytes_left);
}

/* Qhull writes its messages to a stream, so it gets one in memory. */
static pwg_status triangulate(qhT *qh, int dim, pwg_index site_count, coordT *coordinates,
                              jagged *simplices) {
    char options[] = "qhull d Qt Qbb Q5 Q12 Pp", message[256] = "";
    FILE *messages = fmemopen(message, sizeof message - 1, "w");
    PWG_CHECK(messages, PWG_ERR_MEMORY, "out of memory: cannot start Qhull");
    qh_zero(qh, messages);
    const int code =
        qh_new_qhull(qh, dim, site_count + dim + 1, coordinates, False, options, NULL, messages);
    const pwg_status status =
        code == qh_ERRnone ? list_simplices(qh, site_count, simplices) : PWG_OK;
    release(qh);
    (void)fclose(messages);
    PWG_CHECK(code != qh_ERRmem, PWG_ERR_MEMORY, "out of memory in Qhull");
    PWG_CHECK(code == qh_ERRnone, PWG_ERR_MESH, "Qhull failed: %.*s", (int)strcspn(message, "\n"),
              message);
    return status;
}

static pwg_status list_neighbours(const jagged *simplices, const jagged *stars,
                                  jagged *neighbours) {
    for (pwg_index site = 0; site < jagged_count(stars); site++) {
        const index_span star = jagged_row(stars, site);
        for (pwg_index i = 0; i < star.count; i++) {
            const index_span others = jagged_row(simplices, star.at[i]);
            for (pwg_index j = 0; j < others.count; j++)
                if (others.at[j] != site)
                    LIST_PUSH(neighbours->items, others.at[j]);
        }
        PWG_TRY(jagged_end_row(neighbours));
    }
    return PWG_OK;
}

typedef struct workspace {
    arena scratch;
    jagged simplices, stars;
} workspace;

static pwg_status connect(int dim, const point_list *sites, vec3 from, vec3 to, workspace *work,
                          jagged *neighbours) {
    qhT *qh = NULL;
    coordT *coordinates = NULL;
    ARENA_NEW(&work->scratch, qh, 1);
    ARENA_NEW(&work->scratch, coordinates, ((pwg_size)sites->count + dim + 1) * dim);
    list_coordinates(dim, sites, from, to, coordinates);
    PWG_TRY(triangulate(qh, dim, sites->count, coordinates, &work->simplices));
    PWG_TRY(jagged_transpose(&work->simplices, sites->count, &work->stars));
    return list_neighbours(&work->simplices, &work->stars, neighbours);
}

pwg_status delaunay_neighbours(int dim, const point_list *sites, vec3 from, vec3 to,
                               jagged *neighbours) {
    workspace work = {0};
    const pwg_status status = connect(dim, sites, from, to, &work, neighbours);
    arena_free(&work.scratch);
    jagged_free(&work.simplices);
    jagged_free(&work.stars);
    return status;
}

#else

pwg_status delaunay_neighbours(int dim, const point_list *sites, vec3 from, vec3 to,
                               jagged *neighbours) {
    (void)dim, (void)sites, (void)from, (void)to, (void)neighbours;
    return PWG_FAIL(PWG_ERR_UNSUPPORTED,
                    "Voronoi meshes need Qhull: install libqhull-dev and build again");
}

#endif
