#include "run/survey_warnings.h"

#include <math.h>
#include <stdlib.h>

#include "analysis/section_water.h"

static const double NOTABLE_HEIGHT = 0.005; /* m, above the end of a section */

/* Walls with this share of the wetted perimeter raise the normal depth by about 2%. */
static const double NOTABLE_WALL_SHARE = 0.05;

/* Ground that leans less than this from the vertical, as run over rise, was meant as a wall. */
static const double WALL_LEAN = 0.02;

static void warn_of_short_sections(const Case *c, const SectionWater *water, Text *lines)
{
    size_t count = 0;
    size_t worst = 0;
    double most = 0;
    for (size_t k = 0; k < c->sections.count; k++) {
        const double *end = c->sections.table[k].end_level;
        const double above =
            !isnan(water[k].eta_max) ? water[k].eta_max - fmin(end[LEFT], end[RIGHT]) : 0;
        count += above > NOTABLE_HEIGHT;
        worst = above > most ? k : worst;
        most = fmax(most, above);
    }
    if (count > 0) {
        const SectionTable *table = &c->sections.table[worst];
        const char *label = c->survey.sections[worst].station;
        text_add(lines,
                 "the water rose above the end of %zu of the %zu surveyed sections, where it met a "
                 "vertical wall; most, by %.2f m, at the %s end of the section %s%sat x = %.6g m. "
                 "The levels there may be too high: extend those sections to higher ground\n",
                 count, c->sections.count, most,
                 table->end_level[RIGHT] < table->end_level[LEFT] ? "right" : "left", label,
                 label[0] ? " " : "", table->x);
    }
}

/* The share of walls in the wetted perimeter of the main channel, which carries the flow: of those
 * that lean a little, or else of the vertical ones, with those on the section's ends. */
static double wall_share(const CrossSection *shape, double level, bool leaning)
{
    const GroundPoint *points = shape->points;
    double walls = 0;
    double perimeter = 0;
    for (size_t i = shape->bank[LEFT]; i < shape->bank[RIGHT]; i++) {
        const double run = points[i + 1].y - points[i].y;
        const double rise = fabs(points[i + 1].z - points[i].z);
        const double depth = level - fmin(points[i].z, points[i + 1].z);
        const double wet = depth <= 0 ? 0 : depth >= rise ? 1 : depth / rise;
        const double length = wet * sqrt(run * run + rise * rise);
        const bool counts = leaning ? run != 0 && fabs(run) < WALL_LEAN * rise : run == 0;
        walls += counts ? length : 0;
        perimeter += length;
    }
    const size_t last = shape->count - 1;
    const double ends = (shape->bank[LEFT] == 0 ? fmax(level - points[0].z, 0) : 0) +
                        (shape->bank[RIGHT] == last ? fmax(level - points[last].z, 0) : 0);
    walls += leaning ? 0 : ends;
    return walls > 0 ? walls / (perimeter + ends) : 0;
}

static void warn_of_rough_walls(const Case *c, const SectionWater *water, Text *lines)
{
    size_t count = 0;
    double most = 0;
    for (size_t k = 0; k < c->survey.count && (c->walls_in_doubt || c->smooth_walls); k++) {
        const CrossSection *shape = &c->survey.sections[k].shape;
        const double share =
            !isnan(water[k].eta_max) ? wall_share(shape, water[k].eta_max, c->smooth_walls) : 0;
        count += share > NOTABLE_WALL_SHARE;
        most = fmax(most, share);
    }
    if (count > 0) {
        text_add(
            lines,
            "%s walls made up to %.0f%% of the wetted perimeter, at %zu of the %zu "
            "sections, and were as rough as the bed. %s\n",
            c->smooth_walls ? "nearly vertical" : "vertical", 100 * most, count, c->survey.count,
            c->smooth_walls
                ? "A wall is smooth only if its top and its foot have the same offset"
                : "MASCARET's walls are smooth unless its steering file sets conservFrotVertical, "
                  "which gives lower levels; set vertical_walls to smooth or rough");
    }
}

void survey_warnings(const Case *c, const SectionWater *water, Text *lines)
{
    if (water) {
        warn_of_short_sections(c, water, lines);
        warn_of_rough_walls(c, water, lines);
    }
}
