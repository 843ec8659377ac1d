/* The structures of a case, placed in its channel. */
#ifndef AMERTA_SOLVER_DAM_STRUCTURE_SITES_H
#define AMERTA_SOLVER_DAM_STRUCTURE_SITES_H

#include "case/case.h"
#include "numerics/channel/structure_face.h"

/* A weir with the usual coefficient. A `length` of NAN is the channel's width at x and the crest.
 */
Structure structure_on_face(const Case *c, int64_t face, double x, double crest, double length);

/* Lists the weirs, the gates, and the dam if it stands between two cells, in the order of their
 * faces. Returns how many; `structures` needs room for one more than the case has. `gate_heights`
 * gets the table of each that is a gate, and NULL for the others. */
size_t structures_list(const Case *c, const Structure *dam, Structure *structures,
                       const Polyline **gate_heights);

#endif
