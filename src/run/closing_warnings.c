#include "run/closing_warnings.h"

#include <math.h>

#include "run/flood_growth.h"
#include "run/rating_warnings.h"
#include "run/short_pools.h"
#include "run/survey_warnings.h"
#include "run/walled_valley.h"

static const char *const SIDE_NAMES[SIDES] = {"left", "right"};

static const double NOTABLE_SHORTFALL = 1e-3; /* of a volume that was asked for */
static const double NOTABLE_CROSSING = 1e-6;  /* of the volume in the channel */

void closing_waves_at_ends(const Reference *reference, double time, Text *lines)
{
    for (Side side = LEFT; side < SIDES && reference->exists; side++) {
        if (reference->reaches[side] <= time) {
            text_add(lines,
                     "a wave reaches the %s end at t = %.4g s; from then on the comparison with "
                     "the exact solution may not hold\n",
                     SIDE_NAMES[side], reference->reaches[side]);
        }
    }
}

/* The paper's own Ritter case also exceeds the bound, but is run to reproduce the paper. For that
 * case the summary reports it instead. */
static void warn_of_speed(const Tally *tally, const Reference *reference, Text *lines)
{
    if (tally->excess_speed > 0 && !reference->dries_right) {
        text_add(lines,
                 "the flow reached %.3g m/s, where the exact solution cannot pass %.3g m/s: the "
                 "paper's scheme fails on a bed so nearly dry. Set scheme = hancock\n",
                 tally->excess_speed, tally->speed_bound);
    }
}

static const char *volume_unit(const Case *c)
{
    return case_has_width(c) ? "m3" : "m2";
}

/* The volumes that a hydrograph asks to put in and to take out; `inward` is its sign for inflow. */
typedef struct {
    double in, out;
} Asked;

static void add_asked(Asked *asked, const Polyline *discharge, double inward, double t_final)
{
    for (double from = 0; from < t_final;) {
        const double to = fmin(polyline_horizon(discharge, from, 1), t_final);
        const double mean = inward * polyline_mean(discharge, from, to);
        const double first = inward * polyline_value(discharge, from);
        const double swing = 2 * fabs(first - mean); /* from one end of this line to the other */
        const double lowest = mean - swing / 2;
        const double out = lowest >= 0           ? 0
                           : lowest + swing <= 0 ? -mean
                                                 : lowest * lowest / (2 * swing);
        asked->out += (to - from) * out;
        asked->in += (to - from) * (mean + out);
        from = to;
    }
}

/* Only a withdrawal can fall short. Returns the volume by which it did, if that is notable. */
static double shortfall(Asked asked, double entered)
{
    const double missing = fmin(entered - (asked.in - asked.out), asked.out);
    return missing > NOTABLE_SHORTFALL * asked.out ? missing : 0;
}

static void warn_of_end_shortfall(const Case *c, Side side, double entered, Text *lines)
{
    Asked asked = {0};
    add_asked(&asked, &c->end[side].discharge, side == LEFT ? 1 : -1, c->t_final);
    const double missing = shortfall(asked, entered);
    if (missing > 0) {
        text_add(lines,
                 "bc_%s_discharge asked for %.4g %s to leave by the %s end, but only %.4g (%.1f%%) "
                 "could pass. A discharge is positive towards +x, so an inflow at this end is %s; "
                 "for an outflow, ask for less, or set bc_%s = outfall\n",
                 SIDE_NAMES[side], asked.out, volume_unit(c), SIDE_NAMES[side], asked.out - missing,
                 100 * (1 - missing / asked.out), side == LEFT ? "positive" : "negative",
                 SIDE_NAMES[side]);
    }
}

/* The ledger counts rain together with the inflows. Rain falls on the water surface, which was
 * never wider than at the greatest depth, so this finds an upper bound on its volume. The bound is
 * exact between vertical banks. */
static bool find_most_rain(const Snapshot *last, const Team *team, double *volume, Status *status)
{
    Asked rain = {0};
    add_asked(&rain, &last->c->rain, 1, last->c->t_final);
    Sum width = {0};
    for (Cell i = 0; i < last->grid->cells && rain.in > 0; i++) {
        sum_add(&width, snapshot_widest(last, i));
    }
    const bool summed = team_sum(team, &width, 1, status);
    *volume = rain.in * last->grid->dx * sum_value(&width);
    return summed;
}

static bool warn_of_abstractions(const Snapshot *last, double entered, const Team *team,
                                 Text *lines, Status *status)
{
    const Case *c = last->c;
    Asked asked = {0};
    for (size_t k = 0; k < c->inflow_count; k++) {
        add_asked(&asked, &c->inflows[k].discharge, 1, c->t_final);
    }
    double rain = 0;
    if (asked.out == 0 || !find_most_rain(last, team, &rain, status)) {
        return status_ok(status);
    }
    const double missing = shortfall(asked, entered - rain);
    if (missing > 0) {
        text_add(
            lines,
            "a negative inflow asked for %.4g %s to be taken out, but the channel ran dry there "
            "and gave %s%.4g (%.1f%%). Ask for less, or spread it over a longer stretch\n",
            asked.out, volume_unit(c), c->rain.count > 0 ? "at most " : "only ",
            asked.out - missing, 100 * (1 - missing / asked.out));
    }
    return true;
}

static bool is_fed(const Case *c)
{
    bool fed = c->inflow_count > 0;
    for (Side side = LEFT; side < SIDES; side++) {
        const Extent discharge = polyline_extent(&c->end[side].discharge, 0, c->t_final);
        fed |= side == LEFT ? discharge.greatest > 0 : discharge.least < 0;
    }
    return fed;
}

static bool warn_of_lakes(const Snapshot *last, const Tally *tally, const Team *team, Text *lines,
                          Status *status)
{
    const Case *c = last->c;
    double level[SIDES];
    for (Side side = LEFT; side < SIDES; side++) {
        const End *end = &last->grid->end[side];
        const bool is_lake =
            end->is_here && end->is_lake && c->end[side].kind == BOUNDARY_TRANSMISSIVE;
        level[side] = is_lake ? end->first_level : -INFINITY;
    }
    if (!team_max(team, level, SIDES, status)) {
        return false;
    }
    for (Side side = LEFT; side < SIDES; side++) {
        const double crossed = fabs(tally->latest.of[VAR_MASS_INFLOW_LEFT + side]);
        if (isfinite(level[side]) &&
            (is_fed(c) || crossed > NOTABLE_CROSSING * tally->baseline.mass)) {
            text_add(
                lines,
                "bc_%s is transmissive and the water there started level and still, so a lake at "
                "level %.6g m was taken to lie beyond the %s end. If a river goes on there, set "
                "bc_%s to normal, outfall, level or discharge; if nothing does, to wall\n",
                SIDE_NAMES[side], level[side], SIDE_NAMES[side], SIDE_NAMES[side]);
        }
    }
    return true;
}

bool closing_warnings(const Snapshot *last, const Tally *tally, const SectionWater *sections,
                      const Team *team, Text *lines, Status *status)
{
    const Case *c = last->c;
    const double *of = tally->latest.of;
    closing_waves_at_ends(last->reference, c->t_final, lines);
    warn_of_speed(tally, last->reference, lines);
    for (Side side = LEFT; side < SIDES; side++) {
        if (c->end[side].kind == BOUNDARY_DISCHARGE) {
            warn_of_end_shortfall(c, side, of[VAR_MASS_INFLOW_LEFT + side], lines);
        }
    }
    if (!warn_of_abstractions(last, of[VAR_MASS_INFLOW_SOURCES], team, lines, status) ||
        !warn_of_lakes(last, tally, team, lines, status) ||
        !rating_warnings(last, team, lines, status)) {
        return false;
    }
    survey_warnings(c, sections, lines);
    return short_pool_warning(last, team, lines, status) &&
           walled_valley_warnings(last, team, lines, status) &&
           flood_growth_warning(last, tally->baseline.mass == 0, team, lines, status);
}
