/* Froehlich, D. C. (2008): Embankment dam breach parameters and their uncertainties. J. Hydraul.
 * Eng. 134(12). Froehlich, D. C. (1995): Peak outflow from breached embankment dam. J. Water
 * Resour. Plann. Manage. 121(1). Both are regressions in SI units. */
#include "solver/dam/breach.h"

/* m. A crest that is no more than this above the dam's is still the one that the breach cuts. */
static const double SAME_LEVEL = 0.01;

/* Where the sides alone would make the breach wider than the mean width that a member drew, they
 * steepen. */
static void set_mean_width(Breach *breach, double mean_width, double height)
{
    breach->width = fmax(mean_width - breach->side_slope * height, 0);
    breach->side_slope = fmin(breach->side_slope, mean_width / height);
}

Breach breach_begin(const Case *c, double start, double level, double volume)
{
    const CaseBreach *given = &c->dam.breach;
    const bool is_overtopped = given->mode == BREACH_OVERTOPPING;
    const double height = c->dam.crest - given->bottom;
    const double mean_width =
        0.27 * (is_overtopped ? 1.3 : 1) * pow(volume, 0.32) * pow(height, 0.04);
    const double side_slope =
        given_or(given->side_slope, adjusted(given->of_side_slope, is_overtopped ? 1 : 0.7));
    const double water_height = fmax(level - given->bottom, 0);
    const double time = 63.2 * sqrt(volume / (c->g * height * height));
    Breach breach = {.start = start,
                     .width = given_or(given->width, fmax(mean_width - side_slope * height, 0)),
                     .side_slope = side_slope,
                     .time = given_or(given->time, adjusted(given->of_time, time)),
                     .volume = volume,
                     .regression = case_has_width(c)
                                       ? 0.607 * pow(volume, 0.295) * pow(water_height, 1.24)
                                       : NAN};
    if (given->of_mean_width.kind != ADJUST_NOT) {
        set_mean_width(&breach, adjusted(given->of_mean_width, mean_width), height);
    }
    return breach;
}

void breach_cut(const Breach *breach, const CaseDam *dam, double time, Openings *openings)
{
    if (isnan(breach->start)) {
        return;
    }
    const double age = fmax(time - breach->start, 0);
    const double grown = age < breach->time ? age / breach->time : 1;
    const bool has_roof = dam->breach.mode == BREACH_PIPING && grown < 1;
    const double origin = dam->breach.mode == BREACH_PIPING ? dam->breach.pipe_level : dam->crest;
    const double height = grown * (dam->crest - dam->breach.bottom);
    if (has_roof && height == 0) {
        return;
    }
    const Opening cut = {.kind = has_roof ? OPENING_PIPE : OPENING_WEIR,
                         .is_breach = true,
                         .floor = dam->breach.bottom + (1 - grown) * (origin - dam->breach.bottom),
                         .width = grown * breach->width,
                         .side_slope = breach->side_slope,
                         .height = height,
                         .coefficient = dam->breach.coefficient};
    openings_add_to_dam(openings, cut);
    if (!has_roof) {
        Opening *crest = &openings->dam[0];
        const double top_width = cut.width + 2 * cut.side_slope * height;
        openings->gap = (CrestGap){dam->crest + SAME_LEVEL, fmax(top_width - crest->width, 0)};
        crest->width = fmax(crest->width - top_width, 0);
    }
}
