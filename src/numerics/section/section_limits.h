/* How fast a section's properties may change as the water rises.
 *
 * The formulas change abruptly where water spills onto a plain, or tops a levee or an ineffective
 * area. Taken as they are, they give one discharge several critical depths, and make uniform flow
 * in a mild river unstable. So a table follows them only as fast as three rules allow:
 *
 *   1. The critical discharge never falls. Water that spills is at first nearly still, and the
 *      moving area grows no faster than that permits.
 *   2. The conveyance never falls, so a discharge has one normal depth.
 *   3. Overtopped ground gains conveyance only as its water moves, and so slowly that a kinematic
 *      wave stays slower than a dynamic one (Vedernikov's condition).
 *
 * With T the top width, A the active area, M the moving area and M' its width, the critical
 * discharge is M sqrt(g A / M'). Discharges here are over sqrt(g). */
#ifndef AMERTA_NUMERICS_SECTION_SECTION_LIMITS_H
#define AMERTA_NUMERICS_SECTION_SECTION_LIMITS_H

#include "numerics/section/section_table.h"

/* Carried up the table, from row to row. All but the first three start as 0. */
typedef struct {
    double exponent; /* of the hydraulic radius */
    double design;   /* the discharge for a unit of conveyance, on the steepest slope expected */
    double crest;    /* the least depth at which anything is overtopped */
    double critical; /* the least critical discharge that the next row may have */
    double fastest;  /* the greatest conveyance over area that any part has had */
} SectionLimits;

/* Rule 1. The widest that the moving area may be, where the two areas are these. */
double widest_moving(const SectionLimits *limits, double active, double moving);

/* Rule 1. The greatest moving area at `rise` over the foot of a row, whose active area is known. */
double greatest_moving(const SectionLimits *limits, const SectionRow *row, double rise);

/* Rule 2. The greatest perimeter_rate of a row that is this high, whose areas are known. */
double greatest_perimeter_rate(const SectionLimits *limits, const SectionRow *row, double rise);

/* Rule 3. The greatest conveyance at `rise` over the foot of such a row. `fastest` is as in
 * Conveyance, there. */
double greatest_conveyance(const SectionLimits *limits, const SectionRow *row, double rise,
                           double fastest);

/* Takes in a finished row. */
void limits_pass_row(SectionLimits *limits, const SectionRow *row, double rise, double fastest);

/* For a row that is not held to rule 1: see SectionRow. */
double lower_critical_of(const SectionLimits *limits, const SectionRow *row, double rise);

#endif
