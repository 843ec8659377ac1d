/* Where a section lies on the map. */
#ifndef AMERTA_INPUT_SURVEY_SURVEY_MAP_H
#define AMERTA_INPUT_SURVEY_SURVEY_MAP_H

#include "input/survey/survey_reader.h"

/* Whether both coordinates are given, and small enough to be a place. */
bool map_holds(MapPoint point);

/* Keeps a point of a section that has `most` at most, if the map holds it. */
void map_add(SurveyReader *reader, SurveyedSection *section, size_t most, MapPoint point);

/* Gives the map points their distances along the line through them, times `scale`, and returns the
 * last. A step back towards the first point counts as negative, as under an overhang. */
double map_measure(SurveyedSection *section, double scale);

/* In the unit of the map. */
double map_distance(MapPoint a, MapPoint b);

/* From the first map point to the last, in the unit of the map. */
double map_chord(const SurveyedSection *section);

/* Stretches a line that was drawn on the map over the section, from its first offset to its last.
 */
void map_stretch(SurveyedSection *section);

#endif
