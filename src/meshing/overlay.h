/* Set operations on the rings of planar domains, by GEOS. */
#ifndef PWG_MESHING_OVERLAY_H
#define PWG_MESHING_OVERLAY_H

#include "meshing/domain.h"

typedef enum overlay_kind { OVERLAY_UNION, OVERLAY_DIFFERENCE, OVERLAY_INTERSECTION } overlay_kind;

/* Adds the rings of the result, if any, to an empty domain. Boundaries that come within `snap` of
 * each other are first made to meet. Each new segment is part of a single old one. */
pwg_status overlay_rings(const pwg_domain *a, const pwg_domain *b, overlay_kind kind, double snap,
                         pwg_domain *result);

#endif
