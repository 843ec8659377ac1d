/* Surveyed cross-sections as the scheme sees them: tables of their properties against depth. */
#ifndef AMERTA_NUMERICS_SECTION_SECTION_TABLE_H
#define AMERTA_NUMERICS_SECTION_SECTION_TABLE_H

#include <stddef.h>

#include "base/physics.h"

/* Holds from the depth h, over the section's lowest point, to the next row's; the last for ever.
 * With d = depth - h:
 *   top width               T = width + 2 flare d, which may jump at a row, and is > 0 if depth is
 *   area                    A = area + d (width + flare d)
 *   its integral over depth     moment + d (area + d (width / 2 + flare d / 3))
 *   perimeter               P = perimeter + perimeter_rate d, continuous and > 0 if depth is
 *   momentum coefficient        beta + beta_rate d, continuous and >= 1
 * P is the effective perimeter: that with which an undivided section of the reference roughness
 * has the true conveyance. So it may fall as the water rises, but the conveyance never does. */
typedef struct {
    double h, area, width, flare, moment, perimeter, perimeter_rate, beta, beta_rate;
} SectionRow;

/* Row 0 has h = area = moment = 0; h and area rise strictly; the last row has flare = 0. */
typedef struct {
    double x, z; /* z is the level of the lowest point that water can fill */
    const SectionRow *rows;
    int count;
    double roughness;         /* the reference: the main channel's, in the friction law's unit */
    double end_level[SIDES];  /* above these the water meets a vertical wall */
    double bank_level[SIDES]; /* of the main channel; the ends' if the survey marks no banks */
} SectionTable;

/* x never decreases; two at one x are a step. A count of 0 is no survey, else it is at least 2. */
typedef struct Sections {
    size_t count;
    SectionTable *table;
} Sections;

typedef struct {
    double area, width, moment, perimeter, beta;
} SectionValues;

/* The row that holds at `depth`; the first for a negative one. */
const SectionRow *section_table_row(const SectionTable *table, double depth);

SectionValues section_table_values(const SectionTable *table, double depth);

/* The volume, m3, that a level surface holds between two places, with the area interpolated
 * linearly between sections at equal depth. */
double sections_volume(const Sections *sections, double from, double to, double level);

void sections_free(Sections *sections);

#endif
