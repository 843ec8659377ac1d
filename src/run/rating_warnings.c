#include "run/rating_warnings.h"

#include <math.h>

#include "analysis/probe.h"

/* A rating may be passed by this share of its last discharge, or of its last depth, without a
 * warning. That is about the error of a gauging, and more than the overshoot of a start. */
static const double NOTABLE_EXCESS = 0.1;

static void warn_of_end(const Case *c, Side side, double depth, double discharge, Text *lines)
{
    const Polyline *rating = &c->end[side].rating;
    const double bed = polyline_value(&c->bed, side == LEFT ? c->x_start : c->x_start + c->length);
    const double last_level = rating->at[rating->count - 1];
    const double last_discharge = rating->value[rating->count - 1];

    /* A rating that ends flat passes no more, and the water rises instead. */
    const bool ends_flat = last_discharge == rating->value[rating->count - 2];
    if (ends_flat ? depth > (1 + NOTABLE_EXCESS) * (last_level - bed)
                  : discharge > (1 + NOTABLE_EXCESS) * last_discharge &&
                        bed + (1 + NOTABLE_EXCESS) * depth > last_level) {
        const char *name = side == LEFT ? "left" : "right";
        const char *unit = case_has_width(c) ? "m3/s" : "m2/s";
        text_add(lines,
                 "the flow at the %s end reached %.4g %s and a level of about %.2f m, but "
                 "bc_%s_rating ends at %.4g %s and %.6g m. It was continued at its last slope, so "
                 "the levels near that end are a guess; add rows to cover the flood\n",
                 name, discharge, unit, bed + depth, name, last_discharge, unit, last_level);
    }
}

bool rating_warnings(const Snapshot *last, const Team *team, Text *lines, Status *status)
{
    const Case *c = last->c;
    for (Side side = LEFT; side < SIDES; side++) {
        if (c->end[side].kind != BOUNDARY_RATING) {
            continue;
        }
        const int64_t cell = side == LEFT ? 0 : c->nx - 1;
        double most[] = {probe_cell(last, VAR_H_MAX, cell),
                         probe_cell(last, VAR_DISCHARGE_MAX, cell)};
        if (!probes_share(team, most, COUNT_OF(most), status)) {
            return false;
        }
        warn_of_end(c, side, most[0], most[1], lines);
    }
    return true;
}
