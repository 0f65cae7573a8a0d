/* Set operations on the rings of planar domains. */
#ifndef PWG_MESHING_OVERLAY_H
#define PWG_MESHING_OVERLAY_H

#include "meshing/domain.h"

typedef enum overlay_kind { OVERLAY_UNION, OVERLAY_DIFFERENCE, OVERLAY_INTERSECTION } overlay_kind;

/* Adds the rings of `own` to an empty domain, led through the vertices of `other` that are within
 * `reach` of them. Of two vertices that close, ours gives way if it `yields`. */
pwg_status snap_rings(const pwg_domain *own, const pwg_domain *other, double reach, bool yields,
                      pwg_domain *snapped);

/* Adds the rings of the result, if any, to an empty domain. Each new segment is part of a single
 * old one. Needs GEOS. */
pwg_status overlay_rings(const pwg_domain *a, const pwg_domain *b, overlay_kind kind,
                         pwg_domain *result);

#endif
