/* A solution as a VTK file. By default the cells are cut into small simplices, which every viewer
 * draws and measures rightly, whatever their shape. */
#include "base/progress.h"
#include "io/drawing.h"

#include <string.h>

/* Beyond this order, interpolation at even steps starts to lose digits. */
enum { MOST_LAGRANGE_ORDER = 10 };

static pwg_status check_options(const char *path, const pwg_write_options *options) {
    const int most =
        options->cells == PWG_CELLS_LAGRANGE ? MOST_LAGRANGE_ORDER : DRAWING_MOST_STEPS;
    PWG_TRY(stored_check_path(path));
    if (options->outlines)
        PWG_TRY(stored_check_path(options->outlines));
    PWG_CHECK(!options->outlines || strcmp(options->outlines, path) != 0, PWG_ERR_ARGUMENT,
              "the outlines need a file of their own, not '%s'", path);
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

static int steps_of(const pwg_solution *solution, const pwg_write_options *options) {
    if (options->subdivide > 0)
        return options->subdivide;
    switch (options->cells) {
    case PWG_CELLS_LAGRANGE: return solution->space->tensors.degree + 2;
    case PWG_CELLS_POLYTOPE: return 1;
    default: return drawing_choose_steps(solution);
    }
}

static pwg_status draw_and_write(drawing *picture, const char *path) {
    const pwg_write_options *options = picture->options;
    stored_mesh outlines = picture->grid;
    PWG_TRY(solution_recover(picture->solution));
    progress_stage("sampling the fields");
    const int steps = steps_of(picture->solution, options);
    PWG_TRY(lattice_create(picture->mesh->dim, steps, &picture->storage, &picture->cut));
    if (options->cells == PWG_CELLS_LAGRANGE)
        PWG_TRY(lattice_make_lagrange(&picture->storage, &picture->cut));
    PWG_TRY(drawing_make_cells(picture));
    PWG_TRY(drawing_make_arrays(picture));
    PWG_TRY(stored_write(&picture->grid, path));
    if (!options->outlines)
        return PWG_OK;
    PWG_TRY(drawing_make_outlines(picture->solution, steps, &picture->storage, &outlines));
    return stored_write(&outlines, options->outlines);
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
    const pwg_status status = draw_and_write(&picture, path);
    arena_free(&picture.storage);
    return status;
}

pwg_status pwg_solution_write(const pwg_solution *solution, const char *path, int subdivide,
                              unsigned flags) {
    return pwg_solution_write_with(solution, path,
                                   &(pwg_write_options){.subdivide = subdivide, .flags = flags});
}
