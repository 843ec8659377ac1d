/* Any bytes are either refused with a reason, or give sections whose tables the scheme can use. */
#include <errno.h>
#include <math.h>

#include "../fuzzing.h"
#include "analysis/map/flood_outline.h"
#include "input/survey/survey_file.h"
#include "numerics/section/section_build.h"
#include "numerics/section/sections.h"

static int no_file(void *context, const char *path, size_t limit, char **bytes, size_t *count)
{
    (void)context, (void)path, (void)limit;
    *bytes = NULL;
    *count = 0;
    return ENOENT;
}

static SectionTable checked_table(CrossSection *shape, ConveyanceRule rule)
{
    REQUIRE(shape->count >= 2 && shape->bank[LEFT] < shape->bank[RIGHT] &&
            shape->bank[RIGHT] < shape->count);
    for (GroundPoint *point = shape->points; point < shape->points + shape->count; point++) {
        point->roughness = point->roughness > 0 ? point->roughness : 0.03;
    }
    SectionTable table;
    section_table_build(
        shape,
        (SectionSetting){FRICTION_MANNING, rule, 9.81, 1e-3, .smooth_walls = shape->count % 2},
        &table);
    for (int i = 0; i < table.count; i++) {
        const SectionRow *row = &table.rows[i];
        const double rise = i + 1 < table.count ? row[1].h - row->h : 1;
        const SectionRow middle = row_advanced(*row, rise / 2);
        REQUIRE(rise > 0 && middle.fill[STORED_AREA].width > 0 && middle.perimeter > 0);
        for (const Fill *fill = middle.fill; fill < middle.fill + AREAS; fill++) {
            REQUIRE(fill->area > 0 && isfinite(fill->moment + middle.perimeter + table.z));
        }
    }
    return table;
}

static void check_blends(Sections *sections)
{
    REQUIRE(sections_join(sections));
    for (size_t i = 0; i + 1 < sections->count; i++) {
        double below = 0;
        for (int doublings = -6; doublings < 6; doublings++) {
            const double depth = ldexp(1, doublings);
            const Fill fill = sections_fill(sections, (double)i + 0.3, depth, STORED_AREA);
            REQUIRE(fill.area > below && fill.width > 0);
            REQUIRE(isfinite(sections_moment(sections, (double)i + 0.3, 0, depth, ACTIVE_AREA)));
            below = fill.area;
        }
    }
}

static void check_line(const Polyline *line)
{
    for (size_t i = 0; i < line->count; i++) {
        REQUIRE(isfinite(line->at[i] + line->value[i]) &&
                (i == 0 || line->at[i] >= line->at[i - 1]));
    }
}

static void check_end(CrossingEnd *end)
{
    REQUIRE(end->road.count >= 2 && end->soffit.count == end->road.count);
    check_line(&end->road);
    check_line(&end->soffit);
    for (size_t i = 0; i < end->abutment_count; i++) {
        check_line(&end->abutments[i]);
    }
    for (size_t i = 0; i < end->pier_count; i++) {
        REQUIRE(isfinite(end->piers[i].centre) && end->piers[i].width.count > 0);
        check_line(&end->piers[i].width);
    }
    if (end->ground.count > 0) {
        free((void *)checked_table(&end->ground, CONVEYANCE_DIVIDED).rows);
    }
}

static void check_openings(const Crossing *c)
{
    for (size_t i = 0; i < c->culvert_count; i++) {
        const Culvert *k = &c->culverts[i];
        REQUIRE(k->shape < BARREL_SHAPES && k->barrels > 0 && k->span > 0 && k->length > 0);
        REQUIRE(k->blocked_depth >= 0 && k->blocked_depth < k->rise && k->bottom_depth <= k->rise);
        REQUIRE(k->roughness > 0 && k->bottom_roughness > 0);
        REQUIRE(isfinite(k->invert[LEFT] + k->invert[RIGHT] + k->entrance_loss + k->exit_loss));
    }
    for (size_t i = 0; i < c->gate_group_count; i++) {
        const GateGroup *g = &c->gate_groups[i];
        REQUIRE(g->gates > 0 && g->width > 0 && g->height > 0 &&
                isfinite(g->sill + g->coefficient));
        REQUIRE(g->coefficient > 0 && g->orifice_coefficient > 0 && g->weir_coefficient > 0);
        REQUIRE(g->opening_exponent > 0 && g->head_exponent > 0);
    }
}

static void check_crossings(const Survey *survey)
{
    for (size_t i = 0; i < survey->crossing_count; i++) {
        SurveyedCrossing *crossing = &survey->crossings[i];
        Crossing *c = &crossing->shape;
        REQUIRE(crossing->section + 1 < survey->count &&
                (i == 0 || crossing->section > crossing[-1].section));
        const double above = survey->sections[crossing->section].shape.x;
        const double below = survey->sections[crossing->section + 1].shape.x;
        REQUIRE(above < crossing->x && crossing->x < below);
        REQUIRE(c->approach >= 0 && c->length >= 0 && c->approach + c->length <= below - above);
        REQUIRE(c->weir_coefficient > 0 && c->orifice_coefficient > 0 && !isnan(c->least_crest));
        check_end(&c->end[LEFT]);
        check_end(&c->end[RIGHT]);
        check_openings(c);
    }
}

/* With the water 1 m above each section's second point. */
static void check_outline(const Survey *survey)
{
    double *levels = calloc(survey->count, sizeof *levels);
    REQUIRE(levels);
    for (size_t i = 0; i < survey->count; i++) {
        levels[i] = survey->sections[i].shape.points[1].z + 1;
    }
    RiverMap map;
    Polygons outline;
    REQUIRE(river_map_make(survey, &map));
    LevelJump jump = {(survey->sections[0].shape.x + survey->sections[1].shape.x) / 2, {2, 0}};
    REQUIRE(flood_outline(&map, levels, (LevelJumps){&jump, 1}, &outline));
    for (size_t k = 0; k < outline.ring_count; k++) {
        const Ring *ring = &outline.rings[k];
        const bool is_outer = k == 0 || ring->polygon != ring[-1].polygon;
        REQUIRE(ring->count >= 3 && (is_outer ? ring->area > 0 : ring->area < 0));
    }
    polygons_free(&outline);
    river_map_free(&map);
    free(levels);
}

/* The length stands for the keys, so that the input stays a plain file. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Place place = {"case", 1, "key"};
    const SurveyChoice reaches[] = {{"Upper", place}, {"Lower", place}};
    const size_t reach_count = size % 3;
    const bool has_extras = size % 7 > 0;
    const SurveyRequest request = {
        .path = "survey",
        .files = {no_file, NULL},
        .unit = size % 2 ? SURVEY_IN_FEET : SURVEY_IN_METRES,
        .reaches = reaches + COUNT_OF(reaches) - reach_count,
        .reach_count = reach_count,
        .stations = {size % 5 ? NULL : "300 0", place},
        .roughness = {"roughness", "n", UNIT_ROUGHNESS, .range = RANGE_NOT_NEGATIVE},
        .extras = {has_extras, has_extras, has_extras}};
    const Span bytes = {(const char *)data, (const char *)data + size};
    Faults faults = {0};
    Text text = {0};
    Survey survey;
    if (decode_text(bytes, decode_detect(bytes), "survey", &text, &faults) &&
        survey_read(span_of(text_string(&text)), &request, &survey, &faults)) {
        REQUIRE(survey.count >= 2);
        check_crossings(&survey);
        if (survey_has_map(&survey)) {
            check_outline(&survey);
        }
        survey_checksum(&survey, request.extras);
        Sections sections = {survey.count, .table = calloc(survey.count, sizeof(SectionTable))};
        REQUIRE(sections.table);
        bool are_built = true;
        for (size_t i = 0; i < survey.count; i++) {
            REQUIRE(i == 0 || survey.sections[i].shape.x >= survey.sections[i - 1].shape.x);
            sections.table[i] = checked_table(&survey.sections[i].shape, (ConveyanceRule)(i % 2));
            are_built &= sections.table[i].count > 0;
        }
        if (are_built) {
            check_blends(&sections);
        }
        sections_free(&sections);
        survey_free(&survey);
    } else {
        REQUIRE(faults.errors.count > 0);
    }
    text_free(&text);
    faults_free(&faults);
    return 0;
}
