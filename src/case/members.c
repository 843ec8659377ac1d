/* Makes the case of a member. Its draws, or its row of the table, go on top of the base's settings,
 * and the whole is resolved again. So a member is held to every rule that a case is. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "case/variation.h"

const char *key_binds_members(KeyId key)
{
    if (key == KEY_L || key == KEY_NX) {
        return "all members have one grid; a sweep compares grids";
    }
    if (key == KEY_GAUGES || key == KEY_GAUGE_INTERVAL) {
        return "all members are sampled at the same places and times";
    }
    if (key == KEY_SCENARIO_NAME) {
        return "a member is named after the case, and after the column name";
    }
    const bool is_of_running = key == KEY_OUTPUT_DIR || key >= KEY_NTHREADS;
    return is_of_running ? "it applies to the whole ensemble" : NULL;
}

static bool is_number(KeyId key)
{
    return KEYS[key].type == VALUE_REAL || KEYS[key].type == VALUE_DURATION ||
           KEYS[key].type == VALUE_MOMENT;
}

static bool is_curve_of_level(KeyId key)
{
    return key == KEY_RESERVOIR || key == KEY_DAM_SPILLWAY || key == KEY_BC_LEFT_RATING ||
           key == KEY_BC_RIGHT_RATING;
}

/* Whether the resolver adjusts the key. If not, the draw becomes a setting. */
static bool is_left_to_resolver(const Case *base, KeyId key, AdjustmentKind kind)
{
    return key == KEY_INFLOW ||
           (kind != ADJUST_SET &&
            (key_is_roughness(key) || case_table_of(base, key) || case_estimate_of(base, key)));
}

/* Whether the rules work out the value of a key that is left at `auto`. */
static bool is_derived(const Case *c, KeyId key)
{
    const CaseBreach *breach = &c->dam.breach;
    return key == KEY_X_DAM || (breach->mode != BREACH_NONE &&
                                (key == KEY_BREACH_START || key == KEY_BREACH_BOTTOM ||
                                 key == KEY_BREACH_WIDTH || key == KEY_BREACH_SIDE_SLOPE ||
                                 (key == KEY_BREACH_PIPE_LEVEL && breach->mode == BREACH_PIPING)));
}

/* The one number that the case uses for the key; or NAN. */
static double number_in(const Case *c, KeyId key)
{
    if (!c->origin->in_effect[key] && !is_derived(c, key)) {
        return NAN;
    }
    const void *field = key_field(key, c);
    return is_number(key)                 ? *(const double *)field
           : KEYS[key].type == VALUE_LINE ? polyline_value(field, 0)
                                          : NAN;
}

static bool is_all_zero(const Polyline *line)
{
    size_t row = 0;
    while (row < line->count && line->value[row] == 0) {
        row++;
    }
    return row == line->count;
}

/* Whether all that a factor would multiply is 0. */
static bool is_nothing(const Case *c, KeyId key)
{
    bool nothing = true;
    for (size_t k = 0; k < c->inflow_count; k++) {
        nothing &= is_all_zero(&c->inflows[k].discharge);
    }
    return key == KEY_INFLOW       ? nothing
           : key == KEY_ROUGHNESS  ? is_all_zero(&c->roughness)
           : case_table_of(c, key) ? is_all_zero(case_table_of(c, key))
                                   : !key_is_roughness(key) && number_in(c, key) == 0;
}

const char *objection_to_varying(const Case *base, KeyId key, AdjustmentKind kind)
{
    if (key_binds_members(key)) {
        return key_binds_members(key);
    }
    if (key == KEY_T_FINAL || key == KEY_OUTPUT_INTERVAL || key == KEY_MAX_GAP) {
        return "it is no uncertain property of the river; scenarios may differ in it";
    }
    if (!is_number(key) && KEYS[key].type != VALUE_LINE && key != KEY_RESERVOIR &&
        key != KEY_INFLOW) {
        return "it is not one number or one series; scenarios may differ in it";
    }
    if (key == KEY_BED_SLOPE && base->gauge_thresholds) {
        return "the gauges' thresholds are levels, and would not move with the bed; remove them";
    }
    if (is_curve_of_level(key) && kind != ADJUST_SCALE) {
        return "a curve against the level can only be scaled";
    }
    if (kind != ADJUST_SET && !is_left_to_resolver(base, key, kind) &&
        !isfinite(number_in(base, key))) {
        return "the case has no value for it; give it one, or use set";
    }
    return kind == ADJUST_SCALE && is_nothing(base, key)
               ? "it is 0 or absent in this case, so nothing would change; use set or shift"
               : NULL;
}

bool variant_uses(const Case *variant, KeyId key)
{
    return variant->origin->in_effect[key] || variant->origin->adjusted[key];
}

static void set_number(Draft *draft, KeyId key, double number)
{
    draft_put(draft, key, number_word(number).text, (Place){DRAW_SOURCE, 0, NULL}, ++draft->layers);
}

static bool shapes_channel(KeyId key)
{
    return key == KEY_G || (key >= KEY_CHANNEL && key <= KEY_OVERBANK_ROUGHNESS);
}

/* A derived value may depend on the draws for the keys before it, so the case so far gives it. */
static void put_draw(Draft *draft, const Case *base, const Variant *variant, KeyId key,
                     Adjustment adjustment, Status *status)
{
    const bool is_auto =
        key == KEY_X_DAM ? base->origin->automatic[key] : !base->origin->in_effect[key];
    if (adjustment.kind == ADJUST_SET || !is_auto) {
        set_number(draft, key, adjusted(adjustment, number_in(base, key)));
        return;
    }
    Case *so_far = draft_resolve_variant(draft, variant, status);
    if (so_far) {
        set_number(draft, key, adjusted(adjustment, number_in(so_far, key)));
    }
    case_free(so_far);
}

Case *ensemble_variant(const Ensemble *ensemble, const Adjustment adjustments[KEY_COUNT],
                       const char *title, bool may_borrow, Status *status)
{
    const Case *base = ensemble->base;
    Variant variant = {.lender = may_borrow ? base : NULL};
    for (KeyId key = 0; key < KEY_COUNT; key++) {
        if (adjustments[key].kind != ADJUST_NOT) {
            variant.lender = shapes_channel(key) ? NULL : variant.lender;
            if (is_left_to_resolver(base, key, adjustments[key].kind)) {
                variant.adjustments[key] = adjustments[key];
            }
        }
    }
    Status attempt = {0};
    Draft *draft = draft_copy(ensemble->draft, &attempt);
    for (KeyId key = 0; key < KEY_COUNT && draft && status_ok(&attempt); key++) {
        if (adjustments[key].kind != variant.adjustments[key].kind) {
            put_draw(draft, base, &variant, key, adjustments[key], &attempt);
        }
    }
    if (draft && title) {
        draft_put(draft, KEY_SCENARIO_NAME, title, (Place){DRAW_SOURCE, 0, NULL}, ++draft->layers);
    }
    Case *c =
        draft && status_ok(&attempt) ? draft_resolve_variant(draft, &variant, &attempt) : NULL;
    draft_free(draft);
    if (c && c->has_date && !case_starts_as(c, base)) {
        status_record(&attempt, STATUS_BAD_INPUT,
                      "a draw replaces the table that gives t = 0 its date; add start_time = %s",
                      date_word(base->start_date, 0).text);
        case_free(c);
        c = NULL;
    }
    if (!c) {
        status_record(status, attempt.code, "%s", attempt.message);
    }
    return c;
}

DrawnInput ensemble_draw(const Ensemble *ensemble, int64_t member, size_t input)
{
    const double probability = sobol_coordinate((uint32_t)member, (int)input, ensemble->seed);
    return (DrawnInput){distribution_quantile(&ensemble->varied[input].distribution, probability),
                        probability};
}

static Case *drawn_member(const Ensemble *ensemble, int64_t member, bool may_borrow, Status *status)
{
    Adjustment adjustments[KEY_COUNT] = {0};
    Text title = {0};
    Text draws = {0};
    text_add(&title, "%s member %" PRId64, ensemble->base->scenario_name, member);
    for (size_t input = 0; input < ensemble->varied_count; input++) {
        const VariedKey *varied = &ensemble->varied[input];
        const double number = ensemble_draw(ensemble, member, input).value;
        adjustments[varied->key] = (Adjustment){varied->kind, number};
        text_add(&draws, "%s%s %s %s", input > 0 ? "; " : "", varied->name,
                 ADJUSTMENT_NAMES[varied->kind], number_word(number).text);
    }
    Case *c = text_complete(&title, status) && text_complete(&draws, status)
                  ? ensemble_variant(ensemble, adjustments, title.data, may_borrow, status)
                  : NULL;
    if (c) {
        c->draws = draws.data;
    } else {
        text_free(&draws);
    }
    text_free(&title);
    return c;
}

bool case_starts_as(const Case *c, const Case *base)
{
    return c->has_date && base->has_date &&
           strcmp(date_word(c->start_date, 0).text, date_word(base->start_date, 0).text) == 0;
}

static bool lies_as_base(const Case *c, const Case *base)
{
    return c->x_start == base->x_start && c->length == base->length &&
           case_has_width(c) == case_has_width(base);
}

static Case *scenario_member(const Ensemble *ensemble, const Scenario *scenario, Status *status)
{
    const Case *base = ensemble->base;
    Draft *draft = draft_copy(ensemble->draft, status);
    Text title = {0};
    text_add(&title, "%s: %s", base->scenario_name, scenario->name);
    Case *c = NULL;
    if (draft && text_complete(&title, status)) {
        const Place row = {ensemble->table_path, scenario->line, NULL};
        const int layer = ++draft->layers;
        for (size_t i = 0; i < scenario->cell_count; i++) {
            draft_put(draft, scenario->cells[i].key, scenario->cells[i].value, row, layer);
        }
        draft_put(draft, KEY_SCENARIO_NAME, title.data, row, layer);
        if (base->gauge_count > 0) { /* its default would follow the scenario's own length */
            set_number(draft, KEY_GAUGE_INTERVAL, base->gauge_interval);
        }
        c = draft_resolve(draft, status);
    }
    if (c && !lies_as_base(c, base)) {
        status_record(status, STATUS_BAD_INPUT,
                      "%s:%zu: the scenario's channel has other ends than the case's, or only one "
                      "of the two has a width; run it as a case of its own",
                      ensemble->table_path, scenario->line);
        case_free(c);
        c = NULL;
    }
    text_free(&title);
    draft_free(draft);
    return c;
}

Case *ensemble_member(const Ensemble *ensemble, int64_t member, bool may_borrow, Status *status)
{
    return ensemble->scenarios ? scenario_member(ensemble, &ensemble->scenarios[member], status)
                               : drawn_member(ensemble, member, may_borrow, status);
}

static bool varies_only(const Ensemble *ensemble, KeyId first, KeyId last)
{
    bool only = !ensemble->scenarios;
    for (size_t input = 0; input < ensemble->varied_count; input++) {
        const KeyId key = (KeyId)ensemble->varied[input].key;
        only &= key >= first && key <= last;
    }
    return only;
}

bool ensemble_varies_only_breach(const Ensemble *ensemble)
{
    return varies_only(ensemble, KEY_BREACH_START, KEY_BREACH_PIPE_LEVEL);
}

bool ensemble_is_alike_until_breach(const Ensemble *ensemble)
{
    return varies_only(ensemble, KEY_BREACH_BOTTOM, KEY_BREACH_PIPE_LEVEL);
}
