/* The steps of adaptive refinement after pwg_solution_estimate: mark, and refine. */
#ifndef POLYWG_ADAPT_H
#define POLYWG_ADAPT_H

#include "polywg/estimate.h"

/* The bulk criterion: the fewest cells whose squared shares make up `fraction` of the sum, and any
 * that tie with the last. `cells` has room for `count`, and gets them from the largest share down.
 */
PWG_API pwg_status pwg_mark_bulk(pwg_index count, const double *shares, double fraction,
                                 pwg_index *marked_count, pwg_index *cells);

/* As pwg_mesh_refine, but also splits each neighbour that is twice as large as a cell that is
 * split, which keeps the faces of a cell few. Unless it is NULL, `children` gets the number of new
 * cells in the place of each old one. */
PWG_API pwg_status pwg_mesh_refine_graded(const pwg_mesh *mesh, pwg_index count,
                                          const pwg_index *cells, pwg_index *children,
                                          pwg_mesh **refined);

#endif
