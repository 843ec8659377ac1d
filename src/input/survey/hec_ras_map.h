/* The lines that HEC-RAS draws on the map. No computed result depends on them, so a damaged one is
 * left out. */
#ifndef AMERTA_INPUT_SURVEY_HEC_RAS_MAP_H
#define AMERTA_INPUT_SURVEY_HEC_RAS_MAP_H

#include "input/survey/survey_nodes.h"

/* Appends the points that `value` announces, and that `lines` begins with. */
void ras_add_map_line(SurveyReader *reader, SurveyLines lines, Span value, MapPoint **points,
                      size_t *count);

/* Gives the survey the lines of the reaches that are picked. */
void ras_read_river_line(SurveyReader *reader, Span text, const SurveyNodes *nodes);

#endif
