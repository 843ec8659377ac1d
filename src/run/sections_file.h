/* The content of NAME_sections.csv: a row for each surveyed cross-section. */
#ifndef AMERTA_RUN_SECTIONS_FILE_H
#define AMERTA_RUN_SECTIONS_FILE_H

#include "analysis/section_water.h"

/* The columns after the three names. */
static const char *const SECTION_HEADINGS[] = {
    "x", "z", "eta", "discharge", "eta_max", "discharge_max", "top_width_max"};
enum { SECTION_COLUMNS = COUNT_OF(SECTION_HEADINGS) };

/* False if memory runs out. */
bool sections_row(const Case *c, const SectionWater *water, size_t section,
                  double numbers[SECTION_COLUMNS]);

/* Not collective. If memory runs out, the text is marked as failed. */
void sections_csv(const Case *c, const SectionWater *water, Text *csv);

#endif
