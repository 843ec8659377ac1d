#include "run/dam_figures.h"

static const double NOTABLE_FREEBOARD = 0.05; /* m; waves pass less */
static const double NOTABLE_WIDTH = 1.01;     /* times the length of the dam; less is rounding */
static const double NOTABLE_CUT = 0.005; /* of the flow through the breach; less prints as 0% */

static bool may_breach(const Case *c)
{
    return c->dam.stands && c->dam.breach.mode != BREACH_NONE;
}

void dam_put_attributes(Dataset *file, const Dam *dam, Status *status)
{
    const DamState *state = &dam->state;
    const Breach *breach = &state->breach;
    if (case_has_dam(dam->c)) {
        dataset_put_real(file, "reservoir_volume", state->first_volume, status);
        dataset_put_real(file, "reservoir_level_max", state->level_max, status);
        dataset_put_real(file, "dam_discharge_max", state->discharge_max, status);
        dataset_put_real(file, "dam_peak_time", state->peak_time, status);
    }
    if (may_breach(dam->c)) {
        dataset_put_real(file, "breach_start_time", breach->start, status);
        dataset_put_real(file, "breach_bottom_used", dam->c->dam.breach.bottom, status);
        dataset_put_real(file, "breach_width_used", breach->width, status);
        dataset_put_real(file, "breach_side_slope_used", breach->side_slope, status);
        dataset_put_real(file, "breach_time_used", breach->time, status);
        dataset_put_real(file, "breach_volume", breach->volume, status);
        dataset_put_real(file, "breach_peak_regression", breach->regression, status);
        dataset_put_real(file, "breach_tailwater_cut", state->tailwater_cut, status);
    }
}

static const char *origin(double given, Adjustment adjustment)
{
    return !isnan(given)                   ? ""
           : adjustment.kind == ADJUST_NOT ? " (Froehlich 2008)"
                                           : " (drawn around Froehlich 2008)";
}

static void report_breach(const Dam *dam, const char *volume, Text *report)
{
    const CaseBreach *given = &dam->c->dam.breach;
    const Breach *breach = &dam->state.breach;
    if (isnan(breach->start)) {
        text_add(report, "  breach   did not start\n");
        return;
    }
    text_add(report, "  breach   by %s, from t = %.6g s",
             given->mode == BREACH_PIPING ? "piping" : "overtopping", breach->start);
    if (!isnan(breach->volume)) {
        text_add(report, ", with %.4g %s above its final bottom", breach->volume, volume);
    }
    text_add(report, "\n           bottom at %.6g m, %.4g m wide%s; side slope %.3g%s\n",
             given->bottom, breach->width, origin(given->width, given->of_mean_width),
             breach->side_slope, origin(given->side_slope, given->of_side_slope));
    text_add(report, "           formation time %.5g s%s\n", breach->time,
             origin(given->time, given->of_time));
}

void dam_report(const Dam *dam, Text *report)
{
    if (!case_has_dam(dam->c)) {
        return;
    }
    const DamState *state = &dam->state;
    const char *volume = case_has_width(dam->c) ? "m3" : "m2";
    text_add(report, "  pool     highest level %.3f m, final level %.3f m", state->level_max,
             state->level);
    if (!isnan(state->first_volume)) {
        text_add(report, "; %.4g %s at t = 0", state->first_volume, volume);
    }
    text_add(report, "\n");
    if (may_breach(dam->c)) {
        report_breach(dam, volume, report);
    }
    text_add(report, "  outflow  peak %.5g %s/s at t = %.6g s", state->discharge_max, volume,
             state->peak_time);
    if (!isnan(state->breach.regression)) {
        text_add(report, "; Froehlich's (1995) regression gives %.5g m3/s",
                 state->breach.regression);
    }
    text_add(report, "\n");
    if (state->tailwater_cut >= NOTABLE_CUT) {
        text_add(
            report,
            "           at that peak, the valley's tailwater cut the breach's flow by %.0f%%\n",
            100 * state->tailwater_cut);
    }
}

static void warn_of_breach(const Dam *dam, Text *lines)
{
    const CaseBreach *given = &dam->c->dam.breach;
    const Breach *breach = &dam->state.breach;
    if (breach->volume == 0 && (isnan(given->width) || isnan(given->time))) {
        text_add(lines,
                 "no water stood above the breach's bottom, left of the dam, when the breach "
                 "started at t = %.6g s, so Froehlich's regressions mean nothing. Start it later "
                 "with breach_trigger_level, or give breach_width and breach_time\n",
                 breach->start);
    } else if (breach->width == 0 && isnan(given->width) &&
               given->of_mean_width.kind == ADJUST_NOT) {
        text_add(lines,
                 "Froehlich's mean width is less than the breach's side slopes alone make it, so "
                 "the breach was taken as a triangle. Give breach_width, or a smaller "
                 "breach_side_slope\n");
    }
}

/* The most that the pool's level can have been when the breach started. */
static double level_at_breach(const Dam *dam)
{
    const Case *c = dam->c;
    const Breach *breach = &dam->state.breach;
    if (dam->shape.count > 0 && breach->volume > 0) {
        return pool_level(&dam->shape,
                          breach->volume + pool_volume(&dam->shape, c->dam.breach.bottom));
    }
    return breach->volume == 0 ? fmin(c->dam.breach.bottom, dam->state.level_max)
                               : dam->state.level_max;
}

static void warn_of_dry_crest(const Dam *dam, Text *lines)
{
    const CaseDam *given = &dam->c->dam;
    const double freeboard = given->crest - level_at_breach(dam);
    if (given->breach.mode == BREACH_OVERTOPPING && freeboard > NOTABLE_FREEBOARD) {
        text_add(lines,
                 "the dam failed by overtopping at t = %.6g s, with its pool at least %.3g m "
                 "below the crest. Set breach_trigger_level at or above dam_crest, with no "
                 "breach_start; or set breach = piping for a failure in fair weather\n",
                 dam->state.breach.start, freeboard);
    }
}

/* A crest of no length only says that nothing flows over it. */
static void warn_of_wide_breach(const Dam *dam, Text *lines)
{
    const CaseDam *given = &dam->c->dam;
    const Breach *breach = &dam->state.breach;
    const bool is_whole = isnan(given->crest_length) || given->has_other_crest;
    const double length = is_whole ? given->valley_width : given->crest_length;
    const double top =
        breach->width + 2 * breach->side_slope * (given->crest - given->breach.bottom);
    if (length > 0 && top > NOTABLE_WIDTH * length) {
        text_add(lines,
                 "the breach grows to %.4g m wide at the crest%s, but the dam is %.4g m long%s, so "
                 "the outflow may be too great. Give a smaller breach_width or "
                 "breach_side_slope, or the true dam_crest_length\n",
                 top, origin(given->breach.width, given->breach.of_mean_width), length,
                 is_whole ? " (the width of the valley there)" : "");
    }
}

static void warn_of_table(const Polyline *table, const char *key, double level, const char *assumed,
                          Text *lines)
{
    if (table->count > 0 && level > table->at[table->count - 1]) {
        text_add(lines,
                 "the reservoir rose to %.3f m, above the last level of the table %s, %.6g m, and "
                 "%s; add rows to cover it\n",
                 level, key, table->at[table->count - 1], assumed);
    }
}

void dam_warnings(const Dam *dam, Text *lines)
{
    const Case *c = dam->c;
    const double highest = dam->state.level_max;
    if (case_has_pool(c) && highest > c->pool.level) {
        warn_of_table(&c->pool.curve, "reservoir", highest, "its area was taken to grow no more",
                      lines);
    }
    if (c->dam.stands) {
        warn_of_table(&c->dam.spillway, "dam_spillway", highest,
                      "the rating was continued at its last slope", lines);
        warn_of_breach(dam, lines);
    }
    if (may_breach(c) && !isnan(dam->state.breach.start)) {
        warn_of_dry_crest(dam, lines);
        warn_of_wide_breach(dam, lines);
    }
}
