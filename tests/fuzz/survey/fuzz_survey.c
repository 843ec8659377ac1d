/* Any bytes are either refused with a reason, or give sections whose tables the scheme can use. */
#include <errno.h>
#include <math.h>

#include "../fuzzing.h"
#include "input/survey/survey_file.h"
#include "numerics/section/section_build.h"

static int no_file(void *context, const char *path, size_t limit, char **bytes, size_t *count)
{
    (void)context, (void)path, (void)limit;
    *bytes = NULL;
    *count = 0;
    return ENOENT;
}

static void check_table(CrossSection *shape, ConveyanceRule rule)
{
    REQUIRE(shape->count >= 2 && shape->bank[LEFT] < shape->bank[RIGHT] &&
            shape->bank[RIGHT] < shape->count);
    for (GroundPoint *point = shape->points; point < shape->points + shape->count; point++) {
        point->roughness = point->roughness > 0 ? point->roughness : 0.03;
    }
    SectionTable table;
    section_table_build(shape, FRICTION_MANNING, rule, &table);
    for (int i = 0; i < table.count; i++) {
        const SectionRow *row = &table.rows[i];
        const double rise = i + 1 < table.count ? row[1].h - row->h : 1;
        const SectionValues values = section_table_values(&table, row->h + rise / 2);
        REQUIRE(rise > 0 && values.area > 0 && values.width > 0 && values.perimeter > 0);
        REQUIRE(values.beta >= 1 && isfinite(values.moment + values.perimeter + table.z));
    }
    free((void *)table.rows);
}

/* The length stands for the keys, so that the input stays a plain file. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Place place = {"case", 1, "key"};
    const SurveyRequest request = {"survey",
                                   {no_file, NULL},
                                   size % 2 ? SURVEY_IN_FEET : SURVEY_IN_METRES,
                                   {size % 3 ? "Lower" : NULL, place},
                                   {size % 5 ? NULL : "300 0", place},
                                   {"roughness", "n", UNIT_ROUGHNESS, .range = RANGE_NOT_NEGATIVE}};
    const Span bytes = {(const char *)data, (const char *)data + size};
    Faults faults = {0};
    Text text = {0};
    Survey survey;
    if (decode_text(bytes, decode_detect(bytes), "survey", &text, &faults) &&
        survey_read(span_of(text_string(&text)), &request, &survey, &faults)) {
        REQUIRE(survey.count >= 2);
        for (size_t i = 0; i < survey.count; i++) {
            REQUIRE(i == 0 || survey.sections[i].shape.x >= survey.sections[i - 1].shape.x);
            check_table(&survey.sections[i].shape, (ConveyanceRule)(i % 2));
        }
        survey_free(&survey);
    } else {
        REQUIRE(faults.errors.count > 0);
    }
    text_free(&text);
    faults_free(&faults);
    return 0;
}
