#include "input/survey/survey_table.h"

#include <math.h>
#include <stdlib.h>

#include "input/survey/chainage.h"
#include "input/survey/sheet_points.h"
#include "input/survey/survey_map.h"
#include "input/table/headings.h"
#include "input/table/table_quotes.h"

/* A line through the map points that is longer than this times its chord is bent or scattered. */
static const double NOTABLE_DETOUR = 1.05;

/* Offsets and a map that differ by more than this factor in a section's width are not of one
 * section. Less may be a skew that the surveyor took out. */
static const double MAP_DISAGREEMENT = 1.5;

/* Sections whose mean spacing is no more than this, m, and far less than their width, may have been
 * numbered, or placed in kilometres. */
static const double DOUBTFUL_SPACING = 10, WIDTHS_PER_SPACING = 5;

/* As a share of the width so far. A step back that is longer is taken for a new section. */
static const double LONGEST_OVERHANG = 0.5;

/* A section narrower than this on the map is in degrees, unless it is far from the origin. */
static const double WIDEST_IN_DEGREES = 0.1, GREATEST_DEGREES = 360;

typedef struct {
    SurveyReader *reader;
    Sheet sheet;
    SheetColumns columns;
    SheetUnits units;
    SheetPoints points;
    SurveyNodes nodes;
} Reading;

/* The middle of a section's lowest points, on the map. */
static MapPoint deepest_place(const SheetPoints *points, const SurveyNode *node)
{
    const double *z = points->of[ROLE_LEVEL];
    size_t first = node->row;
    size_t last = first;
    for (size_t row = first; row < node->row + node->rows; row++) {
        first = z[row] < z[first] ? row : first;
        last = z[row] <= z[last] ? row : last;
    }
    const double *east = points->of[ROLE_EASTING];
    const double *north = points->of[ROLE_NORTHING];
    return (MapPoint){0, (east[first] + east[last]) / 2, (north[first] + north[last]) / 2};
}

static bool chain_by_map(Reading *t)
{
    for (size_t i = 1; i < t->nodes.count; i++) {
        SurveyNode *node = &t->nodes.all[i];
        const double step =
            map_distance(deepest_place(&t->points, node - 1), deepest_place(&t->points, node));
        if (!isfinite(step)) {
            return reader_error(t->reader, node->body.number,
                                "this section or the one above has no map coordinates at its "
                                "lowest point; fill them in, or add a column 'chainage'");
        }
        node->station = node[-1].station + step * t->units.scale[ROLE_EASTING];
    }
    faults_warn(t->reader->faults, reader_place(t->reader, t->sheet.line),
                "there is no chainage, so x runs from the first section in straight lines through "
                "the lowest points; if the river winds, or the sections are not in order, add a "
                "column 'chainage'");
    return true;
}

static void read_banks(Reading *t, const SurveyNode *node, SurveyedSection *section)
{
    CrossSection *shape = &section->shape;
    shape->bank[RIGHT] = shape->count - 1;
    size_t found = 0;
    for (size_t i = 0; t->points.of[ROLE_BANK] && i < shape->count; i++) {
        if (t->points.of[ROLE_BANK][node->row + i] == 1 && found++ < SIDES) {
            shape->bank[found - 1] = i;
        }
    }
    if (found != 0 && found != SIDES) {
        reader_error(t->reader, section->line,
                     "%s has %zu point%s with bank marks; mark the two banks of the main channel, "
                     "or none",
                     section_name(section).text, found, found == 1 ? "" : "s");
    } else if (found == 0 && t->columns.banks_are_codes) {
        reader_warn(t->reader, section->line,
                    "%s has no code for its banks, as others have, so all of it is taken as the "
                    "main channel; mark them L and R",
                    section_name(section).text);
    }
}

static void take_offsets_from_map(Reading *t, SurveyedSection *section)
{
    const double scale = t->units.scale[ROLE_EASTING];
    const double length = map_measure(section, scale);
    const double chord = map_chord(section);
    for (size_t i = 0; i < section->map_count; i++) {
        section->shape.points[i].y = section->map[i].offset;
    }
    if (chord > 0 && chord < WIDEST_IN_DEGREES &&
        fmax(fabs(section->map->easting), fabs(section->map->northing)) <= GREATEST_DEGREES) {
        reader_error(t->reader, section->line,
                     "the map coordinates of %s seem to be degrees; project them, or add a column "
                     "'offset'",
                     section_name(section).text);
    } else if (length > NOTABLE_DETOUR * scale * chord) {
        reader_warn(t->reader, section->line,
                    "%s is %.4g m wide along its points, but %.4g m from end to end; if they "
                    "scatter about its line, add a column 'offset'",
                    section_name(section).text, length, scale * chord);
    }
}

static bool lengths_agree(double one, double other)
{
    return fabs(log(one / other)) < log(MAP_DISAGREEMENT);
}

/* The map may be in another unit than the offsets, without saying so. A stray point between the
 * ends shows only in the length of the way through all of them. */
static void compare_with_map(Reading *t, const SurveyedSection *section)
{
    const double chord = map_chord(section);
    if (chord < WIDEST_IN_DEGREES) {
        return;
    }
    const MapPoint *map = section->map;
    const double width = fabs(map[section->map_count - 1].offset - map->offset);
    const double scale = lengths_agree(width, chord) ? 1 : METRES_PER_FOOT;
    double by_offsets = 0, on_map = 0;
    for (size_t i = 1; i < section->map_count; i++) {
        by_offsets += fabs(map[i].offset - map[i - 1].offset);
        on_map += map_distance(map[i - 1], map[i]);
    }
    if (!lengths_agree(width, scale * chord)) {
        reader_warn(t->reader, section->line,
                    "%s is %.4g m wide by its offsets, which are used, but %.4g on the map; check "
                    "those columns",
                    section_name(section).text, width, chord);
    } else if (!lengths_agree(by_offsets, scale * on_map)) {
        reader_warn(
            t->reader, section->line,
            "%s is %.4g m long by its offsets, which are used, but %.4g m through its points "
            "on the map; look for a mistyped easting or northing",
            section_name(section).text, by_offsets, scale * on_map);
    }
}

/* Where the chainage is written once, one that is forgotten, or is in a title that is not
 * understood, joins two sections. The ground then rises to a bank and starts again. */
static void refuse_joined(Reading *t, const SurveyedSection *section)
{
    const GroundPoint *first = section->shape.points;
    double lowest = INFINITY;
    for (const GroundPoint *p = first; p + 1 < first + section->shape.count; p++) {
        lowest = fmin(lowest, p->z);
        if (p->z > lowest && p->y != first->y &&
            (p->y - p[1].y) / (p->y - first->y) > LONGEST_OVERHANG) {
            reader_error(t->reader, section->line,
                         "%s goes back from offset %s m to %s m, as if a second section began; "
                         "give that its own chainage%s",
                         section_name(section).text, number_word(p->y).text,
                         number_word(p[1].y).text,
                         t->columns.by_titles ? ", in a title " TITLE_FORM
                                              : ", or if it is an overhang, fill in every row's");
            return;
        }
    }
}

static void read_section(Reading *t, const SurveyNode *node, SurveyedSection *section)
{
    CrossSection *shape = &section->shape;
    shape->x = node->station;
    if (!reader_allot_points(t->reader, section, node->rows)) {
        return;
    }
    double *const *of = t->points.of;
    double roughness = NAN;
    for (size_t row = node->row; row < node->row + node->rows; row++) {
        const double y = of[ROLE_OFFSET] ? of[ROLE_OFFSET][row] : 0;
        if (of[ROLE_ROUGHNESS] && !isnan(of[ROLE_ROUGHNESS][row])) {
            roughness = of[ROLE_ROUGHNESS][row];
        }
        shape->points[shape->count++] = (GroundPoint){y, of[ROLE_LEVEL][row], roughness};
        if (of[ROLE_EASTING]) {
            map_add(t->reader, section, node->rows,
                    (MapPoint){y, of[ROLE_EASTING][row], of[ROLE_NORTHING][row]});
        }
    }
    if (of[ROLE_OFFSET]) {
        compare_with_map(t, section);
    } else {
        take_offsets_from_map(t, section);
    }
    if (t->points.is_sparse) {
        refuse_joined(t, section);
    }
    read_banks(t, node, section);
}

/* Under a heading that says less than "chainage", such numbers are not taken for metres. */
static void doubt_spacing(Reading *t)
{
    const Survey *survey = t->reader->survey;
    const Span heading = row_cell(&t->sheet.headings, t->columns.cell[ROLE_CHAINAGE]);
    if (span_is(heading, "x") || t->units.stated[ROLE_CHAINAGE] || t->points.chainage_has_unit ||
        columns_have(&t->columns, ROLE_LABEL)) {
        return;
    }
    double narrowest = INFINITY;
    for (size_t i = 0; i < survey->count; i++) {
        const CrossSection *shape = &survey->sections[i].shape;
        narrowest = fmin(narrowest, fabs(shape->points[shape->count - 1].y - shape->points[0].y));
    }
    const double length =
        fabs(survey->sections[survey->count - 1].shape.x - survey->sections[0].shape.x);
    const double spacing = length / (double)(survey->count - 1);
    if (spacing > 0 && spacing <= DOUBTFUL_SPACING &&
        (narrowest > fmin(length, WIDTHS_PER_SPACING * spacing) ||
         heading_has_word(heading, "pk kp kilometrierung flusskm rm"))) {
        const bool is_plain =
            t->columns.by_titles || heading_has_word(heading, "x chainage distance dist position");
        (is_plain ? reader_warn : reader_error)(
            t->reader, t->sheet.line,
            "the sections are %.3g m apart, and at least %.4g m wide, so the chainage may be in "
            "kilometres or miles, or may only number them; give distances, with their unit, as in "
            "'chainage (km)' or 'chainage (m)'",
            spacing, narrowest);
    }
}

void survey_table_read(SurveyReader *reader, Span text)
{
    Reading t = {.reader = reader};
    Text joined = {0};
    text = quotes_join_lines(text, reader->request->path, &joined, reader->faults);
    if (reader_ok(reader) && sheet_open(reader, text, &t.sheet) &&
        sheet_find_columns(reader, &t.sheet, &t.columns) &&
        sheet_find_units(reader, &t.sheet, &t.columns, &t.units) &&
        sheet_read_points(reader, &t.sheet, &t.columns, &t.units, &t.points, &t.nodes) &&
        (!columns_have(&t.columns, ROLE_LABEL) || chain_by_map(&t)) &&
        nodes_pick(reader, &t.nodes)) {
        for (size_t i = 0; i < reader->survey->count; i++) {
            read_section(&t, &t.nodes.begin[i], &reader->survey->sections[i]);
        }
        if (reader_ok(reader)) {
            doubt_spacing(&t);
        }
    }
    free(t.nodes.all);
    points_free(&t.points);
    text_free(&joined);
}
