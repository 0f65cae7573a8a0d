/* A solution as a VTK file. By default the cells are cut into small simplices, which every viewer
 * draws and measures rightly, whatever their shape. */
#include "base/progress.h"
#include "cluster/ranks.h"
#include "io/drawing.h"

#include <string.h>

/* Beyond this order, interpolation at even steps starts to lose digits. */
enum { MOST_LAGRANGE_ORDER = 10 };

static bool is_in_pieces(const char *path) {
    return path_has_extension(path, ".pvtu");
}

static pwg_status check_path(const char *path) {
    PWG_CHECK(is_in_pieces(path) || stored_check_path(path) == PWG_OK, PWG_ERR_ARGUMENT,
              "cannot write '%s': the name must end in .vtk or .vtu, or .pvtu for pieces", path);
    return PWG_OK;
}

static pwg_status check_options(const char *path, const pwg_write_options *options) {
    const int most =
        options->cells == PWG_CELLS_LAGRANGE ? MOST_LAGRANGE_ORDER : DRAWING_MOST_STEPS;
    PWG_TRY(check_path(path));
    if (options->outlines)
        PWG_TRY(check_path(options->outlines));
    PWG_CHECK(!options->outlines || strcmp(options->outlines, path) != 0, PWG_ERR_ARGUMENT,
              "the outlines need a file of their own, not '%s'", path);
    PWG_CHECK(!options->outlines || is_in_pieces(options->outlines) == is_in_pieces(path),
              PWG_ERR_ARGUMENT,
              "the outlines must be in a .pvtu file if the solution is, and only then");
    PWG_CHECK((unsigned)options->cells <= PWG_CELLS_POLYTOPE, PWG_ERR_ARGUMENT,
              "%d is no style of cells", (int)options->cells);
    PWG_CHECK(options->subdivide >= 0 && options->subdivide <= most, PWG_ERR_ARGUMENT,
              "subdivide must be from 1 to %d, not %d", most, options->subdivide);
    PWG_CHECK(options->cells != PWG_CELLS_POLYTOPE || options->subdivide <= 1, PWG_ERR_ARGUMENT,
              "polytope cells are written whole, so they take no 'subdivide'");
    PWG_CHECK(options->field_count == 0 || (options->field_count > 0 && options->fields),
              PWG_ERR_ARGUMENT, "there is no list of %d fields", options->field_count);
    return PWG_OK;
}

static pwg_status choose_steps(const drawing *picture, int *steps) {
    const pwg_write_options *options = picture->options;
    if (options->subdivide > 0 || options->cells == PWG_CELLS_POLYTOPE)
        *steps = MAX(options->subdivide, 1);
    else if (options->cells == PWG_CELLS_LAGRANGE)
        *steps = picture->solution->space->tensors.degree + 2;
    else
        return drawing_choose_steps(picture, steps);
    return PWG_OK;
}

/* The index comes last, once all its pieces are there. */
static pwg_status store(const drawing *picture, const stored_mesh *grid, const char *path) {
    const int piece = picture->is_partial ? pwg_cluster_rank() : 0;
    if (!is_in_pieces(path))
        return stored_write(grid, path);
    PWG_TRY(stored_write_piece(grid, path, piece));
    if (picture->is_partial)
        PWG_TRY(ranks_check());
    return piece > 0 ? PWG_OK
                     : stored_write_index(grid, path, picture->is_partial ? pwg_cluster_size() : 1);
}

static pwg_status draw_and_write(drawing *picture, const char *path) {
    const pwg_write_options *options = picture->options;
    stored_mesh outlines = picture->grid;
    int steps = 0;
    PWG_TRY(picture->is_partial ? solution_recover_own(picture->solution)
                                : solution_recover(picture->solution));
    progress_stage("sampling the fields");
    PWG_TRY(choose_steps(picture, &steps));
    PWG_TRY(lattice_create(picture->mesh->dim, steps, &picture->storage, &picture->cut));
    if (options->cells == PWG_CELLS_LAGRANGE)
        PWG_TRY(lattice_make_lagrange(&picture->storage, &picture->cut));
    PWG_TRY(drawing_make_cells(picture));
    PWG_TRY(drawing_make_arrays(picture));
    PWG_TRY(store(picture, &picture->grid, path));
    if (!options->outlines)
        return PWG_OK;
    PWG_TRY(drawing_make_outlines(picture, &outlines));
    return store(picture, &outlines, options->outlines);
}

/* Each rank writes its piece, or else rank 0 writes the whole while the others wait. */
static pwg_status write_together(drawing *picture, const char *path) {
    const pwg_space *space = picture->solution->space;
    pwg_status status = PWG_OK;
    picture->is_partial = is_in_pieces(path);
    PWG_TRY(share_begin_on(space, picture->solution->stamp, "writing a solution", NULL, path));
    ranks_part();
    if (picture->is_partial || pwg_cluster_rank() == 0)
        status = draw_and_write(picture, path);
    ranks_reunite();
    return share_end(space, status);
}

pwg_status pwg_solution_write_with(const pwg_solution *solution, const char *path,
                                   const pwg_write_options *options) {
    static const pwg_write_options DEFAULTS = {0};
    PWG_REQUIRE(solution, path);
    options = options ? options : &DEFAULTS;
    PWG_TRY(check_options(path, options));
    drawing picture = {.solution = solution,
                       .mesh = solution->space->mesh,
                       .options = options,
                       .grid.is_text = options->flags & PWG_WRITE_ASCII,
                       .grid.is_compressed = !(options->flags & PWG_WRITE_UNCOMPRESSED)};
    const pwg_status status =
        solution->space->share ? write_together(&picture, path) : draw_and_write(&picture, path);
    arena_free(&picture.storage);
    return status;
}

pwg_status pwg_solution_write(const pwg_solution *solution, const char *path, int subdivide,
                              unsigned flags) {
    return pwg_solution_write_with(solution, path,
                                   &(pwg_write_options){.subdivide = subdivide, .flags = flags});
}
