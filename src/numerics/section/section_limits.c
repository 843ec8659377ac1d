#include "numerics/section/section_limits.h"

#include <math.h>

/* The critical discharge may dip to this share of its greatest. Nearer to 1, every small ledge of a
 * survey costs rows; much lower, and a jump can stand between the two critical depths. */
static const double CRITICAL_DIP = 0.95;

/* In a river that is subcritical at its design slope, the critical discharge must keep up with the
 * conveyance, but only as this power of it. A simple channel has 0.9 or more, and must be left as
 * it is. With much less, a fast river turns supercritical just over its banks. */
static const double KEEPING_UP = 0.85;

/* The Froude number at the design slope up to which the river counts as subcritical: the design
 * slope is steeper than the river's own. */
static const double DESIGN_FROUDE = 1.3;

/* The greatest Vedernikov number. Manning's law gives 2/3 at critical flow, and must be left as it
 * is; at 1, disturbances no longer die. */
static const double MOST_VEDERNIKOV = 0.8;

/* Of the rate at which the conveyance would stand still, so that rounding cannot make it fall. */
static const double RISING_MARGIN = 0.98;

static double critical_at(const SectionRow *row)
{
    const Fill *moving = &row->fill[MOVING_AREA];
    return moving->area * sqrt(row->fill[ACTIVE_AREA].area / fmax(moving->width, 1e-100));
}

double widest_moving(const SectionLimits *limits, double active, double moving)
{
    return limits->critical > 0 ? active * (moving / limits->critical) * (moving / limits->critical)
                                : INFINITY;
}

/* At a constant critical discharge q, d(1 / M) = -A dh / q^2. */
double greatest_moving(const SectionLimits *limits, const SectionRow *row, double rise)
{
    if (!(limits->critical > 0)) {
        return INFINITY;
    }
    Fill active = row->fill[ACTIVE_AREA];
    active.moment = 0;
    const double inverse =
        1 / row->fill[MOVING_AREA].area -
        fill_advanced(active, rise).moment / (limits->critical * limits->critical);
    return inverse > 0 ? 1 / inverse : INFINITY;
}

/* K rises while P' / P < power M' / M. For a linear P, that binds at one of the row's two ends. */
double greatest_perimeter_rate(const SectionLimits *limits, const SectionRow *row, double rise)
{
    const double power = 1 + 1 / limits->exponent;
    const Fill foot = row->fill[MOVING_AREA];
    const Fill end = fill_advanced(foot, rise);
    const double height = fmax(foot.area > 0 ? foot.area / (power * foot.width) : 0,
                               end.area / (power * fmax(end.width, 0)) - rise);
    return height > 0 ? RISING_MARGIN * row->perimeter / height : INFINITY;
}

/* A kinematic wave moves at Q K' / (K T), and a dynamic one at v + c, where v = Q / M and
 * c^2 = g A / T + v^2 (1 - M' / T). This is the greatest K' / K, at the design discharge. */
static double greatest_growth(const SectionLimits *limits, const SectionRow *at, double conveyance)
{
    const Fill *moving = &at->fill[MOVING_AREA];
    const double width = at->fill[STORED_AREA].width;
    const double v = fmin(limits->design * conveyance, critical_at(at)) / moving->area;
    const double c_over_v =
        sqrt(fmax((at->fill[ACTIVE_AREA].area / (v * v) - moving->width) / width, 0) + 1);
    return width / moving->area * (1 + MOST_VEDERNIKOV * c_over_v);
}

double greatest_conveyance(const SectionLimits *limits, const SectionRow *row, double rise,
                           double fastest)
{
    const double conveyance = row_conveyance(row, limits->exponent);
    if (row->h + rise <= limits->crest || conveyance == 0) {
        return INFINITY;
    }
    const SectionRow middle = row_advanced(*row, rise / 2);
    const double moving = fill_advanced(row->fill[MOVING_AREA], rise).area;
    const double as_it_moves =
        moving * fmax(fmax(limits->fastest, fastest), conveyance / row->fill[MOVING_AREA].area);
    return fmin(as_it_moves, conveyance * exp(rise * greatest_growth(limits, &middle, conveyance)));
}

void limits_pass_row(SectionLimits *limits, const SectionRow *row, double rise, double fastest)
{
    const SectionRow end = row_advanced(*row, rise);
    const double before = row_conveyance(row, limits->exponent);
    const double after = row_conveyance(&end, limits->exponent);
    if (before > 0 && limits->design * before <= DESIGN_FROUDE * limits->critical) {
        const double kept_up = limits->critical * pow(after / before, KEEPING_UP);
        limits->critical = fmax(limits->critical, fmin(limits->design * after, kept_up));
    }
    /* Under an overhang it has no bound, and would hold back all that lies above. */
    const double of_rectangle = end.fill[MOVING_AREA].area * sqrt(end.h);
    limits->critical = fmax(limits->critical, CRITICAL_DIP * fmin(critical_at(&end), of_rectangle));
    limits->fastest = fmax(limits->fastest, fastest);
}

double lower_critical_of(const SectionLimits *limits, const SectionRow *row, double rise)
{
    for (int halvings = 0; halvings < 20; halvings++) {
        const SectionRow at = row_advanced(*row, ldexp(rise, -halvings));
        if (critical_at(&at) < limits->critical) {
            return limits->critical;
        }
    }
    return 0;
}
