#include "input/survey/hec_ras_map.h"

#include <math.h>
#include <stdlib.h>

#include "input/survey/hec_ras_lines.h"
#include "input/survey/survey_map.h"

enum { COORDINATE_WIDTH = 16 };

/* NAN if the field holds none. */
static double take_coordinate(Span *line)
{
    const Span field = {line->begin, span_length(*line) < COORDINATE_WIDTH
                                         ? line->end
                                         : line->begin + COORDINATE_WIDTH};
    line->begin = field.end;
    const Number number = number_scan(span_trim(field));
    return number.form == NUMBER_OK ? number.value : NAN;
}

void ras_add_map_line(SurveyReader *reader, SurveyLines lines, Span value, MapPoint **points,
                      size_t *count)
{
    const Number announced = number_scan(value);
    const size_t most = span_length(lines.rest) / COORDINATE_WIDTH;
    if (announced.form != NUMBER_OK || announced.value < 2 || announced.value > (double)most) {
        return;
    }
    const size_t total = *count + (size_t)announced.value;
    MapPoint *grown = faults_need(reader->faults, realloc(*points, total * sizeof *grown));
    if (!grown) {
        return;
    }
    *points = grown;
    Span line = span_of("");
    for (size_t i = *count; i < total; i++) {
        line = span_empty(span_trim(line)) ? lines_take(&lines) : line;
        grown[i] = (MapPoint){.easting = take_coordinate(&line)};
        grown[i].northing = take_coordinate(&line);
        if (!map_holds(grown[i])) {
            return;
        }
    }
    *count = total;
}

static void add_reach(SurveyReader *reader, Span text, const SurveyNode *node)
{
    bool is_within = false;
    SurveyLines lines = {text, 0};
    for (RasEntry entry; ras_take_entry(reader, &lines, &entry);) {
        if (span_is(entry.key, "River Reach")) {
            is_within = span_equal(ras_take_item(&entry.value), node->river) &&
                        span_equal(span_trim(entry.value), node->reach);
        } else if (is_within && span_is(entry.key, "Reach XY")) {
            ras_add_map_line(reader, lines, entry.value, &reader->survey->river,
                             &reader->survey->river_count);
            return;
        }
    }
}

void ras_read_river_line(SurveyReader *reader, Span text, const SurveyNodes *nodes)
{
    for (const SurveyNode *node = nodes->begin; node < nodes->end; node++) {
        if (node == nodes->begin || node->part != node[-1].part) {
            add_reach(reader, text, node);
        }
    }
}
