/* One cross-section of a HEC-RAS geometry file. */
#ifndef AMERTA_INPUT_SURVEY_HEC_RAS_SECTION_H
#define AMERTA_INPUT_SURVEY_HEC_RAS_SECTION_H

#include "input/survey/hec_ras_lines.h"
#include "input/survey/omissions.h"
#include "input/survey/survey_nodes.h"

/* Fills in all of the section's shape but x. A main channel with a side steeper than
 * `composite_slope` horizontal to 1 vertical is not divided where its roughness changes. */
void ras_read_section(SurveyReader *reader, const SurveyNode *node, double composite_slope,
                      SurveyedSection *section, Omissions *omissions);

#endif
