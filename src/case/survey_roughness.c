#include "case/survey_roughness.h"

#include <math.h>
#include <stdlib.h>

#include "input/survey/survey_reader.h"

static const char LAWS[] = "manning, strickler, chezy, darcy or linear";

static bool in_channel(const CrossSection *shape, size_t point)
{
    return point >= shape->bank[LEFT] && point < shape->bank[RIGHT];
}

typedef struct {
    bool overbanks, own_roughness, own_overbank_roughness;
} Contents;

static Contents contents_of(const Survey *survey)
{
    Contents has = {0};
    for (size_t i = 0; i < survey->count; i++) {
        const CrossSection *shape = &survey->sections[i].shape;
        for (size_t k = 0; k + 1 < shape->count; k++) {
            const bool known = !isnan(shape->points[k].roughness);
            has.overbanks |= !in_channel(shape, k);
            has.own_roughness |= known;
            has.own_overbank_roughness |= known && !in_channel(shape, k);
        }
    }
    return has;
}

static bool resolve_no_friction(Resolver *r, Contents has)
{
    resolver_unchosen(r, KEY_ROUGHNESS, KEY_FRICTION, LAWS);
    resolver_unchosen(r, KEY_OVERBANK_ROUGHNESS, KEY_FRICTION, LAWS);
    const bool forgotten = has.own_roughness || r->c->survey.format == SURVEY_MASCARET;
    if (forgotten && !r->given[KEY_FRICTION] && !r->given[KEY_ROUGHNESS]) {
        faults_warn(&r->faults, setting_place(r->given[KEY_SECTIONS]), "%s; set friction to %s",
                    has.own_roughness ? "its roughness has no effect, as friction is none"
                                      : "the river has no friction",
                    LAWS);
    }
    return true;
}

/* HEC-RAS's values are Manning's n, which no law but Strickler's can take over. */
static double own_roughness(const Case *c, double value)
{
    if (c->survey.format != SURVEY_HEC_RAS || c->friction == FRICTION_MANNING) {
        return value;
    }
    return c->friction == FRICTION_STRICKLER ? 1 / value : NAN;
}

/* A vertical wall may be smooth, and so may a whole section that `roughness` makes so. */
static bool check_point(Resolver *r, const SurveyedSection *section, size_t k, bool all_smooth)
{
    const GroundPoint *point = &section->shape.points[k];
    const bool may_be_zero =
        all_smooth || (point->y == point[1].y && !roughness_column(r).range.open);
    if (point->roughness > 0 || (point->roughness == 0 && may_be_zero) ||
        (point->y == point[1].y && isnan(point->roughness))) {
        return true;
    }
    const Place place = {r->c->origin->table_path[KEY_SECTIONS], section->line, NULL};
    faults_error(
        &r->faults, place, "%s has %s at offset %.3f m; %s", section_name(section).text,
        isnan(point->roughness) ? "no roughness for this friction law" : "a roughness of 0",
        point->y, isnan(point->roughness) ? "give it there, or set roughness" : "give one above 0");
    return false;
}

/* A member's draw for `roughness` reaches the overbanks too, unless they have a key or a draw of
 * their own. A smooth wall stays smooth. */
static bool adjust_point(Resolver *r, CrossSection *shape, size_t k, const Polyline *overbank)
{
    const bool is_apart = overbank->count > 0 || resolver_adjusts(r, KEY_OVERBANK_ROUGHNESS);
    const KeyId key = is_apart && !in_channel(shape, k) ? KEY_OVERBANK_ROUGHNESS : KEY_ROUGHNESS;
    double *roughness = &shape->points[k].roughness;
    return !(*roughness > 0) || resolver_adjust(r, key, RANGE_POSITIVE, roughness);
}

static bool spread(Resolver *r, SurveyedSection *section, const Polyline *overbank)
{
    const Polyline *channel = &r->c->roughness;
    CrossSection *shape = &section->shape;
    const double inner = channel->count > 0 ? polyline_value(channel, shape->x) : NAN;
    const double outer = overbank->count > 0 ? polyline_value(overbank, shape->x) : inner;
    for (size_t k = 0; k + 1 < shape->count; k++) {
        const double key = in_channel(shape, k) ? inner : outer;
        GroundPoint *point = &shape->points[k];
        point->roughness = isnan(key) ? own_roughness(r->c, point->roughness) : key;
        if (!check_point(r, section, k, inner == 0 && outer == 0) ||
            !adjust_point(r, shape, k, overbank)) {
            return false;
        }
    }
    return true;
}

static void warn_of_idle_keys(Resolver *r, Contents has)
{
    const char *reason = r->c->friction == FRICTION_LINEAR ? "linear friction has no conveyance"
                         : has.overbanks                   ? NULL
                                                           : "the survey marks no overbanks";
    if (reason) {
        resolver_set_aside(r, KEY_OVERBANK_ROUGHNESS, reason);
        if (r->c->conveyance != CONVEYANCE_DIVIDED) {
            faults_warn(&r->faults, setting_place(r->given[KEY_CONVEYANCE]),
                        "has no overbanks to act on, as %s", reason);
        }
    } else if (has.own_overbank_roughness && r->given[KEY_ROUGHNESS] &&
               !r->given[KEY_OVERBANK_ROUGHNESS]) {
        faults_warn(&r->faults, setting_place(r->given[KEY_ROUGHNESS]),
                    "replaces the survey's on the overbanks too; set overbank_roughness if they "
                    "differ from the channel");
    }
}

static bool read_key(Resolver *r, KeyId key, Polyline *line)
{
    return !r->given[key] || !r->c->origin->in_effect[key] || value_roughness(r, key, line);
}

bool resolve_survey_roughness(Resolver *r)
{
    Case *c = r->c;
    if (r->faulty[KEY_FRICTION] || r->faulty[KEY_ROUGHNESS]) {
        return false;
    }
    if (c->survey.format == SURVEY_HEC_RAS && !r->given[KEY_FRICTION]) {
        c->friction = FRICTION_MANNING;
    }
    const Contents has = contents_of(&c->survey);
    if (c->friction == FRICTION_NONE) {
        return resolve_no_friction(r, has);
    }
    if (!has.own_roughness && !r->given[KEY_ROUGHNESS]) {
        faults_error(
            &r->faults, setting_place(r->given[KEY_SECTIONS]),
            "gives no coefficient for the friction law; set roughness%s",
            c->survey.format == SURVEY_TABLE
                ? ", or give that law's coefficient for each point in one column 'roughness'"
                : "");
        return false;
    }
    warn_of_idle_keys(r, has);
    Polyline overbank = {0};
    bool good = read_key(r, KEY_ROUGHNESS, &c->roughness);
    good &= read_key(r, KEY_OVERBANK_ROUGHNESS, &overbank);
    for (size_t i = 0; good && !c->origin->borrows_survey && i < c->survey.count; i++) {
        good = spread(r, &c->survey.sections[i], &overbank);
    }
    for (size_t i = 0; !c->origin->borrows_survey && i < c->survey.crossing_count; i++) {
        for (Side side = LEFT; good && side < SIDES; side++) {
            SurveyedSection inner = crossing_ground(&c->survey.crossings[i], side);
            good = spread(r, &inner, &overbank);
        }
    }
    adjust_roughness(r, KEY_ROUGHNESS, &c->roughness);
    adjust_roughness(r, KEY_OVERBANK_ROUGHNESS, &overbank);
    polyline_free(&overbank);
    return good;
}
