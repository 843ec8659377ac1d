#include "input/survey/survey.h"

#include <stdlib.h>
#include <string.h>

SurveyedSection crossing_ground(const SurveyedCrossing *crossing, Side side)
{
    SurveyedSection section = {crossing->shape.end[side].ground, .line = crossing->line};
    memcpy(section.station, crossing->station, sizeof section.station);
    return section;
}

double section_across(const CrossSection *shape, double offset)
{
    const double first = shape->points[0].y;
    return shape->points[shape->count - 1].y < first ? first - offset : offset - first;
}

bool section_is_placed(const SurveyedSection *section)
{
    if (section->map_count < 2) {
        return false;
    }
    const MapPoint a = section->map[0], b = section->map[section->map_count - 1];
    return section_across(&section->shape, b.offset) > section_across(&section->shape, a.offset) &&
           (a.easting != b.easting || a.northing != b.northing);
}

bool survey_has_map(const Survey *survey)
{
    size_t placed = 0;
    for (size_t i = 0; i < survey->count && placed < 2; i++) {
        placed += section_is_placed(&survey->sections[i]);
    }
    return placed == 2;
}

void survey_free(Survey *survey)
{
    for (size_t i = 0; i < survey->count; i++) {
        free(survey->sections[i].shape.points);
        free(survey->sections[i].shape.blocks);
        free(survey->sections[i].map);
    }
    for (size_t i = 0; i < survey->crossing_count; i++) {
        crossing_free(&survey->crossings[i].shape);
    }
    for (size_t i = 0; i < survey->reach_count; i++) {
        free(survey->reaches[i].river);
        free(survey->reaches[i].reach);
    }
    text_free(&survey->omissions);
    free(survey->river);
    free(survey->crossings);
    free(survey->reaches);
    free(survey->sections);
    *survey = (Survey){0};
}
