/* Domains to be meshed: parts of the plane bounded by straight segments, and boxes. A domain never
 * changes: an operation gives a new one. */
#ifndef POLYWG_DOMAIN_H
#define POLYWG_DOMAIN_H

#include "polywg/status.h"

typedef struct pwg_domain pwg_domain;

/* `name` is for the whole boundary. With NULL, the sides of a rectangle or a box are named like
 * those of the built-in grids, and the boundary of a polygon or a disk has no name. */
PWG_API pwg_status pwg_domain_rectangle(const double from[2], const double to[2], const char *name,
                                        pwg_domain **domain);
PWG_API pwg_status pwg_domain_box(const double from[3], const double to[3], const char *name,
                                  pwg_domain **domain);

/* `coordinates` holds x and y of each vertex, in either orientation. */
PWG_API pwg_status pwg_domain_polygon(pwg_index vertex_count, const double *coordinates,
                                      const char *name, pwg_domain **domain);

/* The regular polygon inscribed in the circle, with a vertex in the direction of x. */
PWG_API pwg_status pwg_domain_disk(const double center[2], double radius, pwg_index segments,
                                   const char *name, pwg_domain **domain);

/* These take planar domains, and need GEOS. Each part of the new boundary keeps the names that it
 * had. An empty result is an error. */
PWG_API pwg_status pwg_domain_union(const pwg_domain *a, const pwg_domain *b, pwg_domain **domain);
PWG_API pwg_status pwg_domain_difference(const pwg_domain *a, const pwg_domain *b,
                                         pwg_domain **domain);
PWG_API pwg_status pwg_domain_intersection(const pwg_domain *a, const pwg_domain *b,
                                           pwg_domain **domain);

/* NULL is allowed. */
PWG_API void pwg_domain_release(pwg_domain *domain);

PWG_API int pwg_domain_dim(const pwg_domain *domain);
PWG_API pwg_index pwg_domain_piece_count(const pwg_domain *domain);
PWG_API pwg_index pwg_domain_hole_count(const pwg_domain *domain);
PWG_API double pwg_domain_measure(const pwg_domain *domain);
PWG_API double pwg_domain_boundary_measure(const pwg_domain *domain);
PWG_API void pwg_domain_bounds(const pwg_domain *domain, double from[3], double to[3]);
PWG_API size_t pwg_domain_bytes(const pwg_domain *domain);

/* The i-th name, or NULL past the last. */
PWG_API const char *pwg_domain_boundary_name(const pwg_domain *domain, pwg_index i);

#endif
