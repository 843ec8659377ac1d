/* The water at each surveyed cross-section, from that of the cells around it. */
#ifndef AMERTA_ANALYSIS_SECTION_WATER_H
#define AMERTA_ANALYSIS_SECTION_WATER_H

#include "analysis/stage.h"

/* In m and m3/s. A level is NAN where the section is dry, or has always been. */
typedef struct {
    double eta, discharge;         /* at the time of the snapshot */
    double eta_max, discharge_max; /* over every time step so far */
} SectionWater;

/* Collective. Gives every rank one for each section, to free(). NULL on a failure, and without a
 * survey. Only `discharge` needs the snapshot's `passing` to be up to date. */
SectionWater *section_water_find(const Snapshot *snapshot, const Team *team, Status *status);

/* The greatest values in one cell. */
typedef struct {
    double h, discharge;
} CellPeak;

/* The highest stage at a place, and a section's `eta_max`, from such values for every cell of the
 * grid. Not collective. */
Stage stage_among(const Case *c, const StagePlace *place, const CellPeak *cells);
double section_level_among(const Case *c, size_t section, const CellPeak *cells);

/* The width of a level water surface over the surveyed ground, less that of obstructions and of
 * the land behind a levee that it does not overtop. It is 0 if the level is NAN. Returns false if
 * memory runs out. */
bool section_flooded_width(const CrossSection *section, double level, double *width);

/* The same at any place in any channel, for a depth over its bed; NAN in a wide channel. */
bool flooded_width_at(const Case *c, Site site, double depth, double *width);

#endif
