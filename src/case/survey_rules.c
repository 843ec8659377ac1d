/* The rules of a surveyed river: its file, its domain, and the tables of its sections. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/survey_roughness.h"
#include "case/valley_slope.h"
#include "input/limits.h"
#include "input/survey/survey_file.h"
#include "numerics/section/section_build.h"

static const double LENGTH_TOLERANCE = 1e-9; /* of a typed L, relative to the survey's length */

static SurveyChoice choice_of(const Resolver *r, KeyId key)
{
    const Setting *setting = r->given[key];
    return setting ? (SurveyChoice){setting->value, setting_place(setting)} : (SurveyChoice){0};
}

/* For free(). A name that is said twice in a row counts once. */
static SurveyChoice *chosen_reaches(Resolver *r, size_t *count)
{
    SurveyChoice *choices = faults_need(&r->faults, calloc(r->draft->count, sizeof *choices));
    for (const Setting *setting = NULL;
         choices && (setting = repeat_next(r, KEY_REACH, setting));) {
        if (*count == 0 || strcmp(choices[*count - 1].text, setting->value) != 0) {
            choices[(*count)++] = (SurveyChoice){setting->value, setting_place(setting)};
        }
    }
    return choices;
}

static SurveyExtras wanted_extras(const Case *c)
{
    return (SurveyExtras){c->origin->structures == STRUCTURES_SURVEYED, c->transition_losses,
                          c->overbank_lengths};
}

/* Only HEC-RAS's geometry holds what these keys ask for. */
static void set_aside_extras(Resolver *r)
{
    static const char REASON[] = "the survey is not HEC-RAS's geometry";
    const SurveyExtras wanted = wanted_extras(r->c);
    if (wanted.crossings) {
        resolver_set_aside(r, KEY_STRUCTURES, REASON);
    }
    if (wanted.transition_losses) {
        resolver_set_aside(r, KEY_TRANSITION_LOSSES, REASON);
    }
    if (wanted.overbank_lengths) {
        resolver_set_aside(r, KEY_OVERBANK_LENGTHS, REASON);
    }
    r->c->origin->structures = 0;
    r->c->transition_losses = r->c->overbank_lengths = false;
}

static SurveyUnit stated_unit(const Resolver *r)
{
    if (!r->given[KEY_SECTIONS_UNIT]) {
        return SURVEY_UNIT_UNSTATED;
    }
    return r->c->origin->sections_unit == 0 ? SURVEY_IN_METRES : SURVEY_IN_FEET;
}

static bool read_survey(Resolver *r)
{
    const Setting *setting = r->given[KEY_SECTIONS];
    char *path = value_path(r, setting, span_of(setting->value));
    r->c->origin->table_path[KEY_SECTIONS] = path;
    if (!path || r->faulty[KEY_SECTIONS_UNIT] || r->faulty[KEY_REACH] || r->faulty[KEY_STATIONS]) {
        return false;
    }
    if (r->variant->lender) {
        r->c->survey = r->variant->lender->survey;
        r->c->origin->borrows_survey = true;
        return true;
    }
    TextFile file = files_read_text(r->draft->files, path, MAX_TABLE_BYTES, &r->faults);
    if (file.error) {
        resolver_refuse(r, KEY_SECTIONS, "cannot read '%s': %s", path,
                        files_problem(file.error, MAX_TABLE_BYTES).text);
    }
    size_t reach_count = 0;
    SurveyChoice *reaches = chosen_reaches(r, &reach_count);
    const SurveyRequest request = {.path = path,
                                   .files = r->draft->files,
                                   .unit = stated_unit(r),
                                   .reaches = reaches,
                                   .reach_count = reach_count,
                                   .stations = choice_of(r, KEY_STATIONS),
                                   .roughness = roughness_column(r),
                                   .extras = wanted_extras(r->c)};
    const bool good =
        reaches && file.decoded &&
        survey_read(span_of(text_string(&file.text)), &request, &r->c->survey, &r->faults);
    free(reaches);
    text_free(&file.text);
    return good;
}

static void refuse_other_shapes(Resolver *r)
{
    static const KeyId SHAPE_KEYS[] = {KEY_CHANNEL, KEY_BED_SLOPE, KEY_WIDTH, KEY_SIDE_SLOPE};
    for (size_t i = 0; i < COUNT_OF(SHAPE_KEYS); i++) {
        const KeyId key = SHAPE_KEYS[i];
        r->c->origin->in_effect[key] = false;
        const bool at_default =
            r->given[key] && span_is(span_of(r->given[key]->value), KEYS[key].fallback);
        if (r->given[key] && !at_default) {
            resolver_refuse(r, key, "the sections give the bed and the shape; remove one of them");
        }
    }
}

static void take_domain(Resolver *r)
{
    Case *c = r->c;
    const double first = c->survey.sections[0].shape.x;
    const double last = c->survey.sections[c->survey.count - 1].shape.x;
    if (r->given[KEY_L] && fabs(c->length - (last - first)) > LENGTH_TOLERANCE * (last - first)) {
        resolver_refuse(r, KEY_L, "%s disagrees with the sections, from x = %s to %s; remove L",
                        number_word(c->length).text, number_word(first).text,
                        number_word(last).text);
    }
    c->x_start = first;
    c->length = last - first;
}

/* A section shapes no cell unless a cell's centre lies between its two neighbours. */
static void warn_of_skipped_sections(Resolver *r)
{
    const Case *c = r->c;
    const SurveyedSection *first = NULL;
    size_t skipped = 0;
    double closest = INFINITY;
    for (size_t i = 1; i + 1 < c->survey.count; i++) {
        const SurveyedSection *section = &c->survey.sections[i];
        const double from = (section[-1].shape.x - c->x_start) / case_dx(c) - 0.5;
        const double to = (section[1].shape.x - c->x_start) / case_dx(c) - 0.5;
        if (floor(from) + 1 >= to) {
            first = skipped++ == 0 ? section : first;
        }
        closest = fmin(closest, section[1].shape.x - section[-1].shape.x);
    }
    if (first) {
        faults_warn(&r->faults, setting_place(r->given[r->given[KEY_NX] ? KEY_NX : KEY_SECTIONS]),
                    "cells of %.4g m pass over %zu of the %zu sections, the first being %s; with "
                    "nx = %.0f or more, none would be passed",
                    case_dx(c), skipped, c->survey.count, section_name(first).text,
                    floor(c->length / closest) + 1);
    }
}

/* Only a law with a hydraulic radius feels the walls. Rough ones are the default, so that naming
 * them changes no identity. */
static void resolve_walls(Resolver *r)
{
    Case *c = r->c;
    if (c->friction == FRICTION_NONE || c->friction == FRICTION_LINEAR) {
        resolver_set_aside(r, KEY_VERTICAL_WALLS, "the friction law has no wetted perimeter");
    } else {
        c->walls_in_doubt = c->survey.format == SURVEY_MASCARET && !r->given[KEY_VERTICAL_WALLS];
    }
    c->smooth_walls = c->origin->in_effect[KEY_VERTICAL_WALLS] && c->origin->vertical_walls == 1;
    c->origin->automatic[KEY_VERTICAL_WALLS] = !c->smooth_walls;
}

/* A section stands for half of the river to each of its neighbours, so its overbank has the length
 * of those two halves. A ratio beyond these bounds is taken for a slip. */
static double detour_at(const Case *c, const SurveyedSection *section, Side side)
{
    static const double LEAST_RATIO = 0.1, GREATEST_RATIO = 10;
    const SurveyedSection *first = c->survey.sections;
    const SurveyedSection *last = first + c->survey.count - 1;
    double channel = 0;
    double overbank = 0;
    for (const SurveyedSection *at = section - (section > first); at <= section && at < last;
         at++) {
        const double length = at[1].shape.x - at->shape.x;
        channel += length;
        overbank += at->overbank_length[side] > 0 ? at->overbank_length[side] : length;
    }
    return c->overbank_lengths && channel > 0
               ? fmin(fmax(overbank / channel, LEAST_RATIO), GREATEST_RATIO) - 1
               : 0;
}

static bool build_table(Resolver *r, const SurveyedSection *section, double slope,
                        SectionTable *table)
{
    const Case *c = r->c;
    const SectionSetting setting = {
        c->friction, c->conveyance,   c->g,
        slope,       c->smooth_walls, {detour_at(c, section, LEFT), detour_at(c, section, RIGHT)}};
    const SectionReport report = section_table_build(&section->shape, setting, table);
    if (c->transition_losses) {
        table->contraction = section->contraction;
        table->expansion = section->expansion;
    }
    const Place place = {r->c->origin->table_path[KEY_SECTIONS], section->line, NULL};
    switch (report.outcome) {
    case SECTION_BUILT:
        break;
    case SECTION_PINCHED:
        faults_warn(&r->faults, place,
                    "%s has no width at the level %.3f m, so a narrow slot stands in; check its "
                    "points, as flow under pressure is not modelled",
                    section_name(section).text, report.pinch_level);
        break;
    case SECTION_DEGENERATE:
        faults_error(&r->faults, place,
                     "the lengths or roughnesses of %s differ too much in size to compute with; "
                     "check them",
                     section_name(section).text);
        break;
    case SECTION_NO_MEMORY:
        r->faults.out_of_memory = true;
        break;
    }
    return table->count > 0;
}

/* Gives `line` one value of each table. */
static void trace_sections(Resolver *r, bool roughness, Polyline *line)
{
    const Sections *sections = &r->c->sections;
    line->at = faults_need(&r->faults, malloc(sections->count * sizeof(double)));
    line->value = faults_need(&r->faults, malloc(sections->count * sizeof(double)));
    for (; line->at && line->value && line->count < sections->count; line->count++) {
        const SectionTable *table = &sections->table[line->count];
        line->at[line->count] = table->x;
        line->value[line->count] = roughness ? table->roughness : table->z;
    }
}

static bool build_tables(Resolver *r)
{
    Case *c = r->c;
    c->sections.table = faults_need(&r->faults, calloc(c->survey.count, sizeof(SectionTable)));
    if (!c->sections.table) {
        return false;
    }
    c->sections.count = c->survey.count;
    double *slopes = faults_need(&r->faults, valley_slopes(&c->survey));
    bool built = slopes;
    for (size_t i = 0; built && i < c->survey.count; i++) {
        built = build_table(r, &c->survey.sections[i], slopes[i], &c->sections.table[i]);
    }
    free(slopes);
    if (built && !sections_join(&c->sections)) {
        r->faults.out_of_memory = true;
        built = false;
    }
    if (!built) {
        return false;
    }
    trace_sections(r, true, &c->origin->surveyed_roughness);
    for (size_t i = 0; c->friction == FRICTION_STRICKLER && i < c->sections.count; i++) {
        c->sections.table[i].roughness = 1 / c->sections.table[i].roughness; /* as the case will */
    }
    return true;
}

static bool take_tables(Resolver *r)
{
    Case *c = r->c;
    const Case *lender = r->variant->lender;
    resolve_walls(r);
    if (lender) {
        c->sections = lender->sections;
    } else if (!build_tables(r)) {
        return false;
    }
    trace_sections(r, false, &c->bed);
    const Polyline *own = &(lender ? lender : c)->origin->surveyed_roughness;
    if (c->friction != FRICTION_NONE && c->roughness.count == 0 && own->count > 0) {
        value_polyline(r, own->count, own->at, own->value, &c->roughness);
    }
    return true;
}

/* The code is not looked up, as that would take a database of projections. */
static void resolve_crs(Resolver *r)
{
    if (!r->c->crs) {
        return;
    }
    Span code = span_of(r->c->crs);
    if (span_index(span_take_until(&code, ':'), "epsg esri") < 0 ||
        !span_skip(&code, "0123456789") || !span_empty(code)) {
        resolver_refuse(r, KEY_CRS, "'%s' is no EPSG or ESRI code; write one such as EPSG:27700",
                        span_excerpt(span_of(r->c->crs)).text);
    } else if (!survey_has_map(&r->c->survey)) {
        resolver_set_aside(r, KEY_CRS, "fewer than two sections have map coordinates");
    }
}

void resolve_survey(Resolver *r)
{
    refuse_other_shapes(r);
    if (!read_survey(r)) {
        r->faulty[KEY_SECTIONS] = true;
        return;
    }
    if (r->c->survey.format != SURVEY_HEC_RAS) {
        set_aside_extras(r);
    }
    r->c->origin->table_sum[KEY_SECTIONS] = survey_checksum(&r->c->survey, wanted_extras(r->c));
    resolve_crs(r);
    take_domain(r);
    if (!r->faulty[KEY_NX]) {
        warn_of_skipped_sections(r);
    }
    if (!resolve_survey_roughness(r) || !take_tables(r)) {
        r->faulty[KEY_SECTIONS] = true;
    }
}

void set_aside_survey_keys(Resolver *r)
{
    for (KeyId key = KEY_REACH; key <= KEY_CONVEYANCE; key++) {
        resolver_set_aside(r, key, "there are no sections");
    }
    resolver_set_aside(r, KEY_OVERBANK_ROUGHNESS, "there are no sections");
}
