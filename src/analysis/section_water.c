#include "analysis/section_water.h"

#include <math.h>
#include <stdlib.h>

#include "case/channel_place.h"
#include "numerics/section/section.h"
#include "numerics/section/section_ground.h"

/* The sections that share one reduction. More take more memory, and fewer take more calls. */
enum { BATCH = 4096 };

/* All that one section needs from the grid. It is shared as an array of doubles. */
typedef struct {
    StencilWater now, greatest;
    double passing[SIDES];
} GridSample;

typedef struct {
    StagePlace stage;
    Bracket faces;
} SectionPlace;

static SectionPlace place_of(const Case *c, size_t section)
{
    return (SectionPlace){stage_place_of_section(c, section),
                          bracket_of_faces(c, c->sections.table[section].x)};
}

static GridSample read_grid(const Snapshot *snapshot, const SectionPlace *place)
{
    return (GridSample){stencil_water_now(snapshot, &place->stage.cells),
                        stencil_water_greatest(snapshot, &place->stage.cells),
                        {probe_face(snapshot, place->faces.index[LEFT]),
                         probe_face(snapshot, place->faces.index[RIGHT])}};
}

static double level_if_wet(Stage stage)
{
    return stage.h > H_FLOOR ? stage.eta : NAN;
}

static SectionWater water_at(const Case *c, const SectionPlace *place, const GridSample *sample)
{
    const StagePlace *stage = &place->stage;
    const double discharge = bracket_value(place->faces, sample->passing);
    return (SectionWater){level_if_wet(stage_of(c, stage, &sample->now)), discharge,
                          level_if_wet(stage_highest(c, stage, &sample->now, &sample->greatest)),
                          fmax(stage_discharge(stage, &sample->greatest), fabs(discharge))};
}

SectionWater *section_water_find(const Snapshot *snapshot, const Team *team, Status *status)
{
    const Case *c = snapshot->c;
    const size_t count = c->sections.count;
    if (count == 0) {
        return NULL;
    }
    SectionWater *water = allocate(count, sizeof *water, status);
    SectionPlace *places = allocate(BATCH, sizeof *places, status);
    GridSample *samples = allocate(BATCH, sizeof *samples, status);
    bool ok = team_agree(team, status) && water && places && samples;
    for (size_t first = 0; ok && first < count; first += BATCH) {
        const size_t batch = count - first < BATCH ? count - first : BATCH;
        for (size_t k = 0; k < batch; k++) {
            places[k] = place_of(c, first + k);
            samples[k] = read_grid(snapshot, &places[k]);
        }
        ok =
            probes_share(team, (double *)samples, batch * sizeof *samples / sizeof(double), status);
        for (size_t k = 0; ok && k < batch; k++) {
            water[first + k] = water_at(c, &places[k], &samples[k]);
        }
    }
    free(places);
    free(samples);
    if (!ok) {
        free(water);
        return NULL;
    }
    return water;
}

Stage stage_among(const Case *c, const StagePlace *place, const CellPeak *cells)
{
    StencilWater water = {0};
    for (int k = 0; k < place->cells.count; k++) {
        const CellPeak *peak = &cells[place->cells.cell[k]];
        water.h[k] = peak->h;
        water.discharge[k] = peak->discharge;
    }
    return stage_of(c, place, &water);
}

double section_level_among(const Case *c, size_t section, const CellPeak *cells)
{
    const StagePlace place = stage_place_of_section(c, section);
    return level_if_wet(stage_among(c, &place, cells));
}

bool section_flooded_width(const CrossSection *section, double level, double *width)
{
    Ground ground;
    const bool laid = ground_lay(section, false, &ground);
    const double height = level - ground.z;
    *width = 0;
    for (size_t k = 0; laid && k < ground.count; k++) {
        const Strip *strip = &ground.strips[k];
        *width += height > strip->fills ? strip->run * strip_wet_share(strip, height) : 0;
    }
    free(ground.strips);
    return laid;
}

/* Between two sections, each is flooded to the same depth. */
bool flooded_width_at(const Case *c, Site site, double depth, double *width)
{
    if (!c->is_surveyed) {
        const LocalGrid form = channel_form(c);
        *width = !case_has_width(c) ? NAN
                 : depth > H_FLOOR  ? section_filled(&form, site, depth).width
                                    : 0;
        return true;
    }
    const size_t first = (size_t)site.shape;
    const double share = site.shape - (double)first;
    double widths[SIDES] = {0};
    bool found = true;
    for (size_t k = 0; k < (share > 0 ? SIDES : 1) && depth > H_FLOOR; k++) {
        found &= section_flooded_width(&c->survey.sections[first + k].shape,
                                       c->sections.table[first + k].z + depth, &widths[k]);
    }
    *width = widths[LEFT] + share * (widths[RIGHT] - widths[LEFT]);
    return found;
}
