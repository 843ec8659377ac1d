/* How fast a section's properties may change as the water rises.
 *
 * The formulas change abruptly where water spills onto a plain that is not divided from the
 * channel, or tops a levee or an ineffective area. Taken as they are, they make uniform flow in a
 * mild river unstable, on any grid. So a table follows them only as far as three rules allow:
 *
 *   1. The conveyance never falls, so a discharge has one normal depth.
 *   2. On the valley's slope, the speed of a kinematic wave lies between those of the two dynamic
 *      waves (Vedernikov's condition).
 *   3. Overtopped water gathers speed so slowly that the critical discharge does not fall, and it
 *      conveys only as it moves.
 *
 * With T the top width, A the active area, M the moving area, K the conveyance, v = Q / M, and a
 * prime for the growth with depth, the critical discharge is M sqrt(g A / M'), and the second rule
 * is
 *
 *     M' / T - x (2 - x) <= g A / (T v^2),  where  x = (K' / K) (M / T).
 *
 * Discharges here are over sqrt(g). */
#ifndef AMERTA_NUMERICS_SECTION_SECTION_LIMITS_H
#define AMERTA_NUMERICS_SECTION_SECTION_LIMITS_H

#include "numerics/section/section_conveyance.h"

typedef struct {
    double exponent; /* of the hydraulic radius */
    double design;   /* the discharge for a unit of conveyance, on the steepest slope expected */
    double crest;    /* the least depth at which anything is overtopped */
    /* Carried up the table by limits_pass_row, from 0. */
    double critical;       /* the greatest critical discharge so far */
    double crest_critical; /* that, at the last crest */
    double fastest;        /* the greatest so far: see Conveyance */
    bool conveyance_lags;
} SectionLimits;

/* Each takes a row, a `rise` over its foot, and what the formulas give there. The first needs the
 * row's stored and active areas, and the others its moving area too. */
double greatest_moving(const SectionLimits *limits, const SectionRow *row, double rise,
                       const Conveyance *formula);
double greatest_conveyance(const SectionLimits *limits, const SectionRow *row, double rise,
                           const Conveyance *formula);
double greatest_perimeter_rate(const SectionLimits *limits, const SectionRow *row, double rise);

/* Takes in a finished row. */
void limits_pass_row(SectionLimits *limits, const SectionRow *row, double rise,
                     const Conveyance *formula);

#endif
