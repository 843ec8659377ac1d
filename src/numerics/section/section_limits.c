#include "numerics/section/section_limits.h"

#include <math.h>

/* The share of its bound that rule 2 may use. Below 4/9 it would hold back the conveyance of a
 * plain, wide channel near critical flow, and the flood over a crest stands ever higher. Towards 1,
 * a flood that rises quickly over a crest overshoots, and at 1 disturbances no longer die. */
static const double STABLE_SHARE = 0.5;

/* Of the rate at which the conveyance would stand still, so that rounding cannot make it fall. */
static const double RISING_MARGIN = 0.98;

/* Of the formula: a conveyance that is within the tolerances of a coarse table. */
static const double CAUGHT_UP = 0.98;

/* No faster than critical flow in a rectangle: roll waves on a steep slope are real. */
static double design_discharge(const SectionLimits *limits, const SectionRow *row)
{
    return fmin(limits->design * row_conveyance(row, limits->exponent),
                row->fill[MOVING_AREA].area * sqrt(row->h));
}

/* The rules are integrated in 1 / M, so that they never hold back a simple channel, where x >= 1.
 */
double greatest_moving(const SectionLimits *limits, const SectionRow *row, double rise,
                       const Conveyance *formula)
{
    const double discharge = design_discharge(limits, row);
    if (!(discharge > 0)) {
        return INFINITY;
    }
    const double foot = row->fill[MOVING_AREA].area;
    const Fill *stored = &row->fill[STORED_AREA];
    const double filled = rise * (stored->width + stored->flare * rise);
    const double growth = log(fmax(formula->conveyance / row_conveyance(row, limits->exponent), 1));
    const double x = formula->is_overtopping
                         ? 0
                         : fmin(growth * 0.5 * (foot + formula->area[MOVING_AREA]) / filled, 1);
    const double critical = formula->is_overtopping ? limits->critical : limits->crest_critical;
    const double active = fill_advanced(row->fill[ACTIVE_AREA], rise / 2).area;
    const double rest =
        1 - rise * active * foot / fmax(discharge * discharge / STABLE_SHARE, critical * critical);
    const double inverse_rest = rest > 0 ? 1 / rest : INFINITY;
    const double greatest = (foot + x * (2 - x) * filled) * inverse_rest;
    if (row->h + rise <= limits->crest) {
        return greatest;
    }
    /* Over a crest, rule 2 must keep room for the conveyance: to grow in step with the moving area,
     * at x = M' / T, or once it has caught up, at any x up to 2. */
    const double v = discharge / foot;
    const double in_step =
        foot + filled * (0.5 + sqrt(0.25 + STABLE_SHARE * active * rise / (filled * v * v)));
    return fmin(greatest, limits->conveyance_lags ? in_step : fmax(in_step, foot * inverse_rest));
}

double greatest_conveyance(const SectionLimits *limits, const SectionRow *row, double rise,
                           const Conveyance *formula)
{
    const double discharge = design_discharge(limits, row);
    if (row->h + rise <= limits->crest || !(discharge > 0)) {
        return INFINITY;
    }
    const SectionRow middle = row_advanced(*row, rise / 2);
    const Fill *moving = &middle.fill[MOVING_AREA];
    const double foot = row->fill[MOVING_AREA].area;
    const double width = middle.fill[STORED_AREA].width;
    const double v = discharge / foot;
    const double room =
        (STABLE_SHARE * middle.fill[ACTIVE_AREA].area / (v * v) - moving->width) / width;
    const double x = 1 + sqrt(fmax(1 + room, 0));
    const double conveyance = row_conveyance(row, limits->exponent);
    const double fastest = fmax(fmax(limits->fastest, formula->fastest), conveyance / foot);
    return fmin(conveyance * exp(rise * x * width / moving->area),
                fastest * fill_advanced(*moving, rise / 2).area);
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

void limits_pass_row(SectionLimits *limits, const SectionRow *row, double rise,
                     const Conveyance *formula)
{
    const SectionRow end = row_advanced(*row, rise);
    if (formula->is_overtopping) {
        limits->crest_critical = limits->critical;
    } else {
        limits->critical = fmax(limits->critical, critical_of(end.fill[MOVING_AREA],
                                                              end.fill[ACTIVE_AREA].area, end.h));
    }
    limits->fastest = fmax(limits->fastest, formula->fastest);
    limits->conveyance_lags =
        row_conveyance(&end, limits->exponent) < CAUGHT_UP * formula->conveyance;
}
