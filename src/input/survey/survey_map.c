#include "input/survey/survey_map.h"

#include <math.h>
#include <stdlib.h>

bool map_holds(MapPoint point)
{
    return fabs(point.easting) <= GREATEST_POSITION && fabs(point.northing) <= GREATEST_POSITION;
}

void map_add(SurveyReader *reader, SurveyedSection *section, size_t most, MapPoint point)
{
    if (!map_holds(point)) {
        return;
    }
    if (!section->map) {
        section->map = faults_need(reader->faults, malloc(most * sizeof point));
    }
    if (section->map) {
        section->map[section->map_count++] = point;
    }
}

/* Not hypot, whose last bit depends on the C library. */
double map_distance(MapPoint a, MapPoint b)
{
    const double east = b.easting - a.easting;
    const double north = b.northing - a.northing;
    return sqrt(east * east + north * north);
}

double map_chord(const SurveyedSection *section)
{
    return section->map_count > 0
               ? map_distance(section->map[0], section->map[section->map_count - 1])
               : 0;
}

double map_measure(SurveyedSection *section, double scale)
{
    MapPoint *map = section->map;
    double along = 0;
    for (size_t i = 0; i < section->map_count; i++) {
        const MapPoint before = map[i > 0 ? i - 1 : 0];
        const MapPoint last = map[section->map_count - 1];
        const double onwards =
            (map[i].easting - before.easting) * (last.easting - map->easting) +
            (map[i].northing - before.northing) * (last.northing - map->northing);
        along += (onwards < 0 ? -scale : scale) * map_distance(before, map[i]);
        map[i].offset = along;
    }
    return along;
}

void map_stretch(SurveyedSection *section)
{
    const CrossSection *shape = &section->shape;
    const double length = map_measure(section, 1);
    if (!(length > 0 && isfinite(length)) || shape->count == 0) {
        section->map_count = 0;
        return;
    }
    const double first = shape->points[0].y;
    for (MapPoint *point = section->map; point < section->map + section->map_count; point++) {
        point->offset =
            first + point->offset / length * (shape->points[shape->count - 1].y - first);
    }
}
