/* The rules of what drives the flow: the two ends, rain and lateral inflows. */
#include <stdlib.h>
#include <string.h>

#include "case/validation.h"

static const char DISCHARGE_ALIASES[] = "q discharge flow inflow outflow flowrate";
static const char DEPTH_ALIASES[] = "h depth waterdepth";
static const char LEVEL_ALIASES[] = "eta level stage waterlevel elevation wse tide";
static const char RAIN_ALIASES[] = "rain rainfall intensity rate precipitation";

static const struct {
    KeyId kind, discharge, depth, level, slope, rating;
} END_KEYS[SIDES] = {
    [LEFT] = {KEY_BC_LEFT, KEY_BC_LEFT_DISCHARGE, KEY_BC_LEFT_DEPTH, KEY_BC_LEFT_LEVEL,
              KEY_BC_LEFT_SLOPE, KEY_BC_LEFT_RATING},
    [RIGHT] = {KEY_BC_RIGHT, KEY_BC_RIGHT_DISCHARGE, KEY_BC_RIGHT_DEPTH, KEY_BC_RIGHT_LEVEL,
               KEY_BC_RIGHT_SLOPE, KEY_BC_RIGHT_RATING},
};

typedef enum { UNUSED, OPTIONAL, NEEDED } Use;

static Unit discharge_unit(const Resolver *r)
{
    const bool wide = !case_has_width(r->c) && !r->faulty[KEY_CHANNEL];
    return wide ? UNIT_DISCHARGE_PER_METRE : UNIT_DISCHARGE;
}

static void read_series(Resolver *r, KeyId key, const char *aliases, Unit unit)
{
    const Setting *setting = r->given[key];
    if (setting) {
        value_series(r, setting, span_of(setting->value), aliases, unit, key_field(key, r->c),
                     &r->c->origin->table_path[key]);
    }
}

bool value_rating(Resolver *r, KeyId key)
{
    const Setting *setting = r->given[key];
    const TableForm form = {"level, discharge", 1,
                            .columns = {{"level", LEVEL_ALIASES, UNIT_METRE, .range = RANGE_ANY},
                                        {"discharge", DISCHARGE_ALIASES, discharge_unit(r),
                                         .range = RANGE_NOT_NEGATIVE}}};
    Polyline *line = key_field(key, r->c);
    if (!value_line(r, setting, span_of(setting->value), &form, line,
                    &r->c->origin->table_path[key])) {
        return false;
    }
    if (line->at[0] == line->at[line->count - 1]) {
        resolver_refuse(r, key,
                        "is not a curve; give a table of level, discharge with two levels or more");
    }
    for (size_t row = 1; row < line->count; row++) {
        if (line->value[row] < line->value[row - 1]) {
            resolver_refuse(r, key,
                            "the discharge falls from %s to %s as the level rises to %s; give a "
                            "curve that never falls",
                            number_word(line->value[row - 1]).text,
                            number_word(line->value[row]).text, number_word(line->at[row]).text);
        }
    }
    return !r->faulty[key];
}

/* Whether the value `key` is to be read, for an end whose kind makes this use of it. */
static bool end_takes(Resolver *r, KeyId kind, KeyId key, Use use, const char *kinds)
{
    if (use == NEEDED && !r->given[key] && !r->faulty[key] && !r->faulty[kind]) {
        faults_error(&r->faults, setting_place(r->given[kind]), "needs a value; add %s, as %s",
                     KEYS[key].name,
                     strcmp(kinds, "rating") == 0 ? "a table of level, discharge"
                                                  : "a number or a table");
    }
    if (use == UNUSED) {
        resolver_unchosen(r, key, kind, kinds);
    }
    return use != UNUSED || r->faulty[kind];
}

static void read_end_values(Resolver *r, Side side)
{
    const BoundaryKind kind = r->c->end[side].kind;
    const KeyId key = END_KEYS[side].kind;
    const Use discharge = kind == BOUNDARY_DISCHARGE   ? NEEDED
                          : kind == BOUNDARY_RESERVOIR ? OPTIONAL
                                                       : UNUSED;
    const Use depth = kind == BOUNDARY_DEPTH ? NEEDED : discharge == NEEDED ? OPTIONAL : UNUSED;
    const Use level = kind == BOUNDARY_LEVEL ? NEEDED : UNUSED;
    if (end_takes(r, key, END_KEYS[side].discharge, discharge, "discharge")) {
        read_series(r, END_KEYS[side].discharge, DISCHARGE_ALIASES, discharge_unit(r));
    }
    if (end_takes(r, key, END_KEYS[side].depth, depth, "depth or discharge")) {
        read_series(r, END_KEYS[side].depth, DEPTH_ALIASES, UNIT_METRE);
    }
    if (end_takes(r, key, END_KEYS[side].level, level, "level")) {
        read_series(r, END_KEYS[side].level, LEVEL_ALIASES, UNIT_METRE);
    }
    if (end_takes(r, key, END_KEYS[side].rating, kind == BOUNDARY_RATING ? NEEDED : UNUSED,
                  "rating") &&
        r->given[END_KEYS[side].rating]) {
        value_rating(r, END_KEYS[side].rating);
    }
    if (!end_takes(r, key, END_KEYS[side].slope, kind == BOUNDARY_NORMAL ? OPTIONAL : UNUSED,
                   "normal")) {
        r->c->end[side].slope = 0;
    }
}

/* Normal depth balances friction against the slope of the cell at that end. */
static void check_normal_end(Resolver *r, Side side)
{
    const Case *c = r->c;
    const KeyId key = END_KEYS[side].kind;
    if (r->faulty[KEY_FRICTION] || r->faulty[KEY_ROUGHNESS] || r->faulty[KEY_BED_SLOPE] ||
        r->faulty[KEY_NX] || !resolver_knows_domain(r)) {
        return;
    }
    const double outer = side == LEFT ? c->x_start : c->x_start + c->length;
    const double inner = side == LEFT ? outer + case_dx(c) : outer - case_dx(c);
    const bool rough = c->is_surveyed ? c->friction != FRICTION_NONE
                                      : polyline_value(&c->roughness, 0.5 * (outer + inner)) > 0;
    const KeyId slope = END_KEYS[side].slope;
    if (!rough) {
        resolver_refuse(r, key,
                        "normal depth needs friction at that end; give friction and a roughness "
                        "above 0, or choose outfall");
    } else if (!r->given[slope] &&
               !(polyline_value(&c->bed, inner) > polyline_value(&c->bed, outer))) {
        resolver_refuse(r, key,
                        "normal depth needs a bed that falls towards that end; give the friction "
                        "slope as %s, or choose outfall or depth",
                        KEYS[slope].name);
    }
}

static void check_periodic_end(Resolver *r, Side side)
{
    const Case *c = r->c;
    const Side other = side == LEFT ? RIGHT : LEFT;
    if (c->end[other].kind != BOUNDARY_PERIODIC && !r->faulty[END_KEYS[other].kind]) {
        resolver_refuse(r, END_KEYS[side].kind, "periodic joins both ends; set %s to it too",
                        KEYS[END_KEYS[other].kind].name);
    }
}

void resolve_ends(Resolver *r)
{
    for (Side side = LEFT; side < SIDES; side++) {
        read_end_values(r, side);
        if (r->c->end[side].kind == BOUNDARY_NORMAL) {
            check_normal_end(r, side);
        } else if (r->c->end[side].kind == BOUNDARY_PERIODIC) {
            check_periodic_end(r, side);
        }
    }
}

/* Takes a position, and the comma or semicolon that may follow it. */
static Span take_position(Span *rest)
{
    Span word = span_take_word(rest);
    word.end -= !span_empty(word) && strchr(",;", word.end[-1]);
    return word;
}

static void read_reach(Resolver *r, const Setting *setting, Span from, Span to, CaseInflow *inflow)
{
    const bool has_from = value_number(r, setting, from, &inflow->from);
    if (!value_number(r, setting, to, &inflow->to) || !has_from) {
        return;
    }
    if (inflow->from > inflow->to) {
        faults_error(&r->faults, setting_place(setting),
                     "the reach runs backwards, from %s to %s; swap the two",
                     number_word(inflow->from).text, number_word(inflow->to).text);
    }
    resolver_check_position(r, setting, &inflow->from);
    resolver_check_position(r, setting, &inflow->to);
}

static void read_inflow(Resolver *r, const Setting *setting, CaseInflow *inflow, char **path)
{
    Span rest = span_of(setting->value);
    const Span from = take_position(&rest);
    const Span to = take_position(&rest);
    Text value = {0};
    span_add_unquoted(span_trim(rest), &value);
    r->faults.out_of_memory |= value.failed;
    if (value.length == 0) {
        faults_error(&r->faults, setting_place(setting),
                     "'%s' is incomplete; write X0 X1 VALUE, separated by spaces",
                     span_excerpt(span_of(setting->value)).text);
    } else {
        read_reach(r, setting, from, to, inflow);
        value_series(r, setting, span_of(text_string(&value)), DISCHARGE_ALIASES, discharge_unit(r),
                     &inflow->discharge, path);
    }
    text_free(&value);
}

static void read_inflows(Resolver *r)
{
    const Draft *draft = r->draft;
    Case *c = r->c;
    c->inflows = faults_need(&r->faults, calloc(draft->count, sizeof *c->inflows));
    c->origin->inflow_paths = faults_need(&r->faults, calloc(draft->count, sizeof(char *)));
    for (size_t i = 0; i < draft->count && !r->faults.out_of_memory; i++) {
        const Setting *setting = &draft->settings[i];
        if (setting->key == KEY_INFLOW && !key_left_out(KEY_INFLOW, span_of(setting->value))) {
            const size_t next = c->inflow_count++;
            read_inflow(r, setting, &c->inflows[next], &c->origin->inflow_paths[next]);
        }
    }
}

void resolve_sources(Resolver *r)
{
    Polyline *rain = &r->c->rain;
    read_series(r, KEY_RAIN, RAIN_ALIASES, UNIT_METRE_PER_SECOND);
    if (rain->count == 1 && rain->value[0] == 0) {
        rain->count = 0;
    }
    if (r->given[KEY_INFLOW]) {
        read_inflows(r);
    }
}
