/* The survey's bridges, culverts and inline weirs as structures of the case, and the key
 * `gate_opening`, which works their gates. */
#include <math.h>
#include <stdlib.h>

#include "case/channel_place.h"
#include "case/validation.h"
#include "numerics/structure/bridge.h"
#include "numerics/structure/culvert.h"
#include "numerics/structure/inlets.h"

static Place place_of(const Resolver *r, const SurveyedCrossing *surveyed)
{
    return (Place){r->c->origin->table_path[KEY_SECTIONS], surveyed->line, NULL};
}

static CaseStructure *add_part(Resolver *r, SurveyedCrossing *surveyed, CaseStructure part)
{
    const Case *c = r->c;
    const bool is_first =
        c->structure_count == 0 || c->structures[c->structure_count - 1].surveyed != surveyed;
    part.x = surveyed->x;
    part.face = face_of(c, surveyed->x);
    part.surveyed = surveyed;
    part.crossing = is_first ? &surveyed->shape : NULL;
    return structure_add(r, place_of(r, surveyed), part);
}

/* The lender has a road after its bridge, unless the rating takes that in. */
static BridgeOutcome rate_waterway(const Resolver *r, const SurveyedCrossing *surveyed,
                                   const BridgeSetting *river, HeadRating *rating)
{
    const size_t index = r->c->structure_count;
    const CaseStructure *lent = structure_borrow_rating(r, index, STRUCTURE_BRIDGE, rating);
    if (!lent) {
        return bridge_rate(&surveyed->shape, river, rating);
    }
    const bool has_road = index + 1 < r->variant->lender->structure_count &&
                          lent[1].kind == STRUCTURE_ROAD && lent[1].surveyed == surveyed;
    return has_road ? BRIDGE_UNDER_DECK : BRIDGE_WHOLE;
}

/* Returns whether its rating includes the flow over the road. */
static bool add_waterway(Resolver *r, SurveyedCrossing *surveyed, const LocalGrid *grid,
                         const Site site[SIDES])
{
    const Case *c = r->c;
    const SurveyedSection *above = &c->survey.sections[surveyed->section];
    const BridgeSetting river = {grid,
                                 {site[LEFT], site[RIGHT]},
                                 {&above->shape, &above[1].shape},
                                 roughness_law(c),
                                 above[1].shape.x - above->shape.x,
                                 above->contraction,
                                 above->expansion};
    HeadRating *rating = malloc(sizeof *rating);
    const BridgeOutcome outcome =
        rating ? rate_waterway(r, surveyed, &river, rating) : BRIDGE_NO_MEMORY;
    if (outcome == BRIDGE_UNDER_DECK || outcome == BRIDGE_WHOLE) {
        add_part(r, surveyed, (CaseStructure){STRUCTURE_BRIDGE, .rating = rating});
        return outcome == BRIDGE_WHOLE;
    }
    free(rating);
    r->faults.out_of_memory |= outcome == BRIDGE_NO_MEMORY;
    if (surveyed->shape.culvert_count == 0) {
        faults_warn(&r->faults, place_of(r, surveyed),
                    "the bridge %s has no opening under its deck, so water passes only over it",
                    surveyed->station);
    }
    return false;
}

static void add_culvert(Resolver *r, SurveyedCrossing *surveyed, const Culvert *culvert,
                        const LocalGrid *grid, const Site site[SIDES])
{
    const Inlet inlet = inlet_of(culvert);
    if (inlet_stands_in(inlet, culvert)) {
        faults_warn(
            &r->faults, place_of(r, surveyed),
            "not modelled: the inlet of chart %d, scale %d at %s; under inlet control, that "
            "of chart %d, scale %d stands in",
            culvert->chart, culvert->scale, surveyed->station, inlet.chart, inlet.scale);
    }
    HeadRating *rating = faults_need(&r->faults, malloc(sizeof *rating));
    if (rating) {
        if (!structure_borrow_rating(r, r->c->structure_count, STRUCTURE_CULVERT, rating)) {
            culvert_rate(culvert, grid, site, rating);
        }
        add_part(r, surveyed, (CaseStructure){STRUCTURE_CULVERT, .rating = rating});
    }
}

static void add_crossing(Resolver *r, SurveyedCrossing *surveyed)
{
    const Case *c = r->c;
    const Crossing *crossing = &surveyed->shape;
    const int64_t face = face_of(c, surveyed->x);
    if (face <= 0 || face >= c->nx) {
        const double room = fmin(surveyed->x - c->x_start, c->x_start + c->length - surveyed->x);
        faults_error(&r->faults, place_of(r, surveyed),
                     "the structure %s is within half a cell of an end, and needs a cell on each "
                     "side; set nx to %.0f or more",
                     surveyed->station, ceil(c->length / room));
        return;
    }
    const LocalGrid grid = channel_form(c);
    const Site site[] = {channel_site_before(c, surveyed->x), channel_site(c, surveyed->x)};
    if (crossing->kind != CROSSING_BRIDGE || !add_waterway(r, surveyed, &grid, site)) {
        add_part(r, surveyed,
                 (CaseStructure){STRUCTURE_ROAD, .length = NAN,
                                 .coefficient = crossing->weir_coefficient});
    }
    for (size_t k = 0; k < crossing->culvert_count; k++) {
        add_culvert(r, surveyed, &crossing->culverts[k], &grid, site);
    }
    for (size_t k = 0; k < crossing->gate_group_count; k++) {
        const GateGroup *group = &crossing->gate_groups[k];
        add_part(r, surveyed,
                 (CaseStructure){STRUCTURE_GATE_GROUP, .level = group->sill, .group = group});
    }
}

static size_t group_number(const CaseStructure *gates)
{
    return (size_t)(gates->group - gates->surveyed->shape.gate_groups) + 1;
}

/* NULL after a fault. */
static CaseStructure *find_gates(Resolver *r, const Setting *setting, double station, double group)
{
    const Case *c = r->c;
    CaseStructure *found = NULL;
    size_t matches = 0;
    for (CaseStructure *at = c->structures; at < c->structures + c->structure_count; at++) {
        if (at->group && (double)group_number(at) == group &&
            number_scan(span_of(at->surveyed->station)).value == station) {
            found = at;
            matches++;
        }
    }
    if (matches != 1 || found->opening.count > 0) {
        faults_error(&r->faults, setting_place(setting), "gate group %s at the station %s %s",
                     number_word(group).text, number_word(station).text,
                     matches == 0  ? "is not in the survey; give the river station of an inline "
                                     "structure, and count its groups from 1"
                     : matches > 1 ? "is in several reaches; renumber one of those stations"
                                   : "has two openings; keep one");
        return NULL;
    }
    return found;
}

static void read_gate_opening(Resolver *r, const Setting *setting)
{
    enum { STATION, GROUP, GATES };
    const Part parts[] = {{&RANGE_ANY, UNIT_NUMBER, false},
                          {&RANGE_POSITIVE, UNIT_NUMBER, false},
                          {&RANGE_NOT_NEGATIVE, UNIT_NUMBER, true}};
    Repeat *repeat = repeat_add(r, setting);
    Text opening = {0};
    const double *numbers = repeat->numbers;
    CaseStructure *gates = repeat_read(r, setting, parts, COUNT_OF(parts), repeat, &opening)
                               ? find_gates(r, setting, numbers[STATION], numbers[GROUP])
                               : NULL;
    if (gates) {
        const double all = (double)gates->group->gates;
        const double open = isnan(numbers[GATES]) ? all : numbers[GATES];
        if (open > all || open != floor(open)) {
            faults_error(&r->faults, setting_place(setting),
                         "%s gates cannot be open, as the group has %.0f; give a whole number, or "
                         "auto for all",
                         number_word(open).text, all);
        }
        gates->length = open * gates->group->width;
        repeat->count = COUNT_OF(parts);
        repeat->series = &gates->opening;
        if (value_series(r, setting, span_of(text_string(&opening)), GATE_OPENINGS, &gates->opening,
                         &repeat->path) &&
            polyline_extent(&gates->opening, -INFINITY, INFINITY).greatest >
                gates->group->height + H_DRY) {
            faults_warn(&r->faults, setting_place(setting),
                        "these gates open no further than %.4g m; check the unit",
                        gates->group->height);
        }
    }
    text_free(&opening);
}

void add_surveyed_crossings(Resolver *r)
{
    Case *c = r->c;
    if (r->faults.errors.count > 0) { /* the channel may be incomplete */
        return;
    }
    for (size_t k = 0; k < c->survey.crossing_count; k++) {
        add_crossing(r, &c->survey.crossings[k]);
    }
    if (c->origin->structures == STRUCTURES_IGNORED) {
        resolver_unchosen(r, KEY_GATE_OPENING, KEY_STRUCTURES, "survey");
    }
    for (const Setting *setting = NULL; c->origin->structures == STRUCTURES_SURVEYED &&
                                        (setting = repeat_next(r, KEY_GATE_OPENING, setting));) {
        read_gate_opening(r, setting);
    }
    for (const CaseStructure *at = c->structures; at < c->structures + c->structure_count; at++) {
        if (at->group && at->opening.count == 0 && r->faults.errors.count == 0) {
            faults_warn(&r->faults, place_of(r, at->surveyed),
                        "gate group %zu at %s stays shut; to open it, add gate_opening = %s %zu "
                        "auto OPENING",
                        group_number(at), at->surveyed->station, at->surveyed->station,
                        group_number(at));
        }
    }
}
