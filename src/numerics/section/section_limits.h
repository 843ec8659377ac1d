/* How fast a section's properties may change as the water rises.
 *
 * The formulas change abruptly where water spills onto a plain that is not divided from the
 * channel, or tops an ineffective area. Taken as they are, they make uniform flow in a mild river
 * unstable, on any grid. So a table follows them only as far as two rules allow:
 *
 *   1. The conveyance never falls, so a discharge has one normal depth.
 *   2. The speed of a kinematic wave lies between those of the two dynamic waves (Vedernikov's
 *      condition), on the valley's slope.
 *
 * With T the top width, A the active area, M the moving area, K the conveyance, v = Q / M, and a
 * prime for the growth with depth, the second rule is
 *
 *     M' / T - x (2 - x) <= g A / (T v^2),  where  x = (K' / K) (M / T).
 *
 * It bounds M' where the conveyance hardly grows, and K' where ground is overtopped. Discharges
 * here are over sqrt(g). */
#ifndef AMERTA_NUMERICS_SECTION_SECTION_LIMITS_H
#define AMERTA_NUMERICS_SECTION_SECTION_LIMITS_H

#include "numerics/section/section_conveyance.h"

typedef struct {
    double exponent; /* of the hydraulic radius */
    double design;   /* the discharge for a unit of conveyance, on the steepest slope expected */
    double crest;    /* the least depth at which anything is overtopped */
    double critical, held, fastest;
} SectionLimits;

/* Each takes a row whose stored and active areas are known, and a `rise` over its foot. */

/* Rule 2. The greatest moving area there, where the formulas give this one and this conveyance. */
double greatest_moving(const SectionLimits *limits, const SectionRow *row, double rise,
                       const Conveyance *formula);

/* These two need the moving area too. Rule 2: the greatest conveyance there. Rule 1: the greatest
 * perimeter_rate of a row that ends there. */
double greatest_conveyance(const SectionLimits *limits, const SectionRow *row, double rise,
                           const Conveyance *formula);
double greatest_perimeter_rate(const SectionLimits *limits, const SectionRow *row, double rise);

void limits_pass_row(SectionLimits *limits, const SectionRow *row, double rise,
                     const Conveyance *formula);
/* Fills in `lower_critical` for the rows of a finished table. */
void note_critical_dips(SectionRow *rows, int count);

#endif
