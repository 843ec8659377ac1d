/* The rules of a reservoir, a standing dam and its breach. */
#include <math.h>
#include <string.h>

#include "case/validation.h"

enum { POOL_LEVEL, POOL_VOLUME, POOL_AREA };

/* Rows at the bottom that hold no more water than the next say nothing. */
static void drop_empty_rows(CasePool *pool)
{
    Polyline *curve = &pool->curve;
    size_t first = 0;
    while (first + 1 < curve->count && curve->value[first + 1] == curve->value[first] &&
           (!pool->by_area || curve->value[first] == 0)) {
        first++;
    }
    curve->count -= first;
    memmove(curve->at, curve->at + first, curve->count * sizeof *curve->at);
    memmove(curve->value, curve->value + first, curve->count * sizeof *curve->value);
}

/* Rounding makes the volumes of close levels equal, and the last of such rows is kept. But the
 * table must rise by fine steps elsewhere, or else it may list the volume of each layer. */
static void drop_rounded_rows(Resolver *r, Polyline *curve)
{
    static const double COARSEST_ROUNDING = 0.05; /* as a share of the greatest volume */
    double least_rise = INFINITY;
    for (size_t row = 1; row < curve->count; row++) {
        const double rise = curve->value[row] - curve->value[row - 1];
        least_rise = rise > 0 ? fmin(least_rise, rise) : least_rise;
    }
    if (least_rise > COARSEST_ROUNDING * curve->value[curve->count - 1]) {
        return;
    }
    size_t kept = 0;
    for (size_t row = 0; row < curve->count; row++) {
        kept -= kept > 0 && curve->value[row] == curve->value[kept - 1];
        curve->at[kept] = curve->at[row];
        curve->value[kept++] = curve->value[row];
    }
    if (kept < curve->count) {
        faults_note(&r->faults, setting_place(r->given[KEY_RESERVOIR]),
                    "of rows with the same volume the highest is kept, which leaves %zu of %zu",
                    kept, curve->count);
    }
    curve->count = kept;
}

static void check_curve(Resolver *r, const CasePool *pool)
{
    const Polyline *curve = &pool->curve;
    if (curve->count < 2) {
        resolver_refuse(r, KEY_RESERVOIR,
                        "the table holds no water; give two rows or more, from the bottom of the "
                        "pool to above its highest level");
    }
    for (size_t row = 1; row < curve->count && !r->faulty[KEY_RESERVOIR]; row++) {
        const Word level = number_word(curve->at[row]);
        if (curve->at[row] == curve->at[row - 1]) {
            resolver_refuse(r, KEY_RESERVOIR, "two rows have the level %s; keep one", level.text);
        } else if (pool->by_area && curve->value[row] == 0) {
            resolver_refuse(
                r, KEY_RESERVOIR,
                "the area is 0 at the level %s, with water below it; give an area above 0",
                level.text);
        } else if (!pool->by_area && curve->value[row] <= curve->value[row - 1]) {
            resolver_refuse(r, KEY_RESERVOIR,
                            "the volume does not rise up to the level %s; give the whole volume "
                            "below each level",
                            level.text);
        }
    }
}

static void read_curve(Resolver *r, CasePool *pool)
{
    const TableForm form = {
        "level, and volume or area", 2,
        .columns = {LEVEL_COLUMN,
                    {"volume", "v vol storage capacity contents", UNIT_CUBIC_METRE,
                     RANGE_NOT_NEGATIVE, .topic = TOPIC_VOLUME},
                    {"area", "a surfacearea surface", UNIT_SQUARE_METRE, RANGE_NOT_NEGATIVE,
                     .topic = TOPIC_AREA}}};
    Table table;
    if (!value_key_table(r, KEY_RESERVOIR, &form, &table)) {
        return;
    }
    pool->by_area = !table.values[POOL_VOLUME];
    value_polyline(r, table.rows, table.values[POOL_LEVEL],
                   table.values[pool->by_area ? POOL_AREA : POOL_VOLUME], &pool->curve);
    value_finish_table(r, KEY_RESERVOIR, &table);
    if (pool->curve.count > 0) {
        drop_empty_rows(pool);
        if (!pool->by_area) {
            drop_rounded_rows(r, &pool->curve);
        }
        check_curve(r, pool);
    }
}

static void check_pool_level(Resolver *r, const CasePool *pool)
{
    const Polyline *curve = &pool->curve;
    const Word level = number_word(pool->level);
    if (curve->count > 0 && pool->level < curve->at[0]) {
        resolver_refuse(r, KEY_RESERVOIR_LEVEL,
                        "%s is below the reservoir's bottom, at %s; give a level on the table's "
                        "datum, not a depth",
                        level.text, number_word(curve->at[0]).text);
    } else if (curve->count > 0 && pool->level > curve->at[curve->count - 1]) {
        faults_warn(&r->faults, setting_place(r->given[KEY_RESERVOIR_LEVEL]),
                    "%s is above the reservoir table's last level, %s; add rows to cover it",
                    level.text, number_word(curve->at[curve->count - 1]).text);
    } else if (curve->count == 0 && resolver_knows_grid(r) &&
               pool->level <= lowest_bed(r, r->c->x_start, 0)) {
        faults_warn(&r->faults, setting_place(r->given[KEY_RESERVOIR_LEVEL]),
                    "%s is not above the bed at the left end, so no water leaves the pool; give a "
                    "level, not a depth",
                    level.text);
    }
}

static void resolve_pool(Resolver *r)
{
    Case *c = r->c;
    if (c->end[LEFT].kind != BOUNDARY_RESERVOIR) {
        resolver_unchosen(r, KEY_RESERVOIR, KEY_BC_LEFT, "reservoir");
        resolver_unchosen(r, KEY_RESERVOIR_LEVEL, KEY_BC_LEFT, "reservoir");
        return;
    }
    if (r->given[KEY_RESERVOIR]) {
        read_curve(r, &c->pool);
    } else if (r->given[KEY_BC_LEFT_DISCHARGE] && !r->faulty[KEY_RESERVOIR]) {
        faults_warn(&r->faults, setting_place(r->given[KEY_BC_LEFT_DISCHARGE]),
                    "cannot raise an endless pool; add reservoir, a table of level, volume");
    }
    if (r->faulty[KEY_RESERVOIR_LEVEL] || r->faulty[KEY_RESERVOIR]) {
        return;
    }
    if (r->given[KEY_RESERVOIR_LEVEL]) {
        check_pool_level(r, &c->pool);
    } else {
        resolver_refuse(r, KEY_BC_LEFT, "needs the pool's level at the start; add reservoir_level");
    }
}

static void place_dam(Resolver *r, CaseDam *dam)
{
    const Case *c = r->c;
    const Setting *position = r->given[KEY_X_DAM];
    if (c->end[LEFT].kind != BOUNDARY_RESERVOIR) {
        dam->x = c->x_dam;
        dam->face = r->faulty[KEY_X_DAM] || r->faulty[KEY_BC_LEFT]
                        ? NO_FACE
                        : place_on_face(r, position ? position : r->given[KEY_DAM_CREST], &dam->x);
        r->c->x_dam = dam->x;
        return;
    }
    dam->x = c->x_start;
    dam->face = resolver_knows_grid(r) ? 0 : NO_FACE;
    if (position && c->x_dam != c->x_start) {
        faults_warn(&r->faults, setting_place(position),
                    "does not place the dam, which under a reservoir stands at the left end; for a "
                    "barrier at x = %s, add a weir",
                    number_word(c->x_dam).text);
    }
}

static void read_outlets(Resolver *r, CaseDam *dam)
{
    read_discharge(r, KEY_DAM_RELEASE);
    if (r->given[KEY_DAM_SPILLWAY] && value_rating(r, KEY_DAM_SPILLWAY) &&
        dam->spillway.value[0] > 0) {
        resolver_refuse(r, KEY_DAM_SPILLWAY,
                        "the lowest level, %s, already passes water; add a row with the spillway's "
                        "crest and a discharge of 0",
                        number_word(dam->spillway.at[0]).text);
    }
}

void resolve_dam(Resolver *r)
{
    CaseDam *dam = &r->c->dam;
    resolve_pool(r);
    dam->stands = r->given[KEY_DAM_CREST] != NULL;
    if (!dam->stands) {
        return;
    }
    place_dam(r, dam);
    if (!r->faulty[KEY_DAM_CREST]) {
        check_above_bed(r, r->given[KEY_DAM_CREST], dam->crest, dam->x, dam->face);
    }
    settle_length(r, r->given[KEY_DAM_CREST_LENGTH], &dam->crest_length);
    read_outlets(r, dam);
}

/* As for a choice that was forgotten, but `--set dam_crest=none` is meant. */
static void set_aside_dam_keys(Resolver *r)
{
    bool told = r->faulty[KEY_DAM_CREST];
    for (KeyId key = KEY_DAM_CREST_LENGTH; key <= KEY_BREACH_PIPE_LEVEL; key++) {
        const bool idle = key == KEY_BREACH && r->c->dam.breach.mode == BREACH_NONE;
        if (!r->given[key] || told || idle) {
            r->c->origin->in_effect[key] = false;
        } else if (resolver_is_unset(r, KEY_DAM_CREST)) {
            resolver_set_aside(r, key, "there is no dam");
        } else {
            resolver_refuse(r, key, "there is no dam; add dam_crest, the level of its top");
            told = true;
        }
    }
    r->c->dam.breach.mode = BREACH_NONE;
}

static void resolve_breach_levels(Resolver *r, CaseDam *dam)
{
    CaseBreach *breach = &dam->breach;
    if (!r->given[KEY_BREACH_BOTTOM]) {
        breach->bottom = polyline_value(&r->c->bed, dam->x);
    } else if (!check_above_bed(r, r->given[KEY_BREACH_BOTTOM], breach->bottom, dam->x,
                                dam->face)) {
        return;
    }
    if (breach->bottom >= dam->crest) {
        resolver_refuse(r, r->given[KEY_BREACH_BOTTOM] ? KEY_BREACH_BOTTOM : KEY_DAM_CREST,
                        "the breach's bottom, at %s, is not below the crest, at %s; give levels on "
                        "the bed's datum, with dam_crest above breach_bottom",
                        number_word(breach->bottom).text, number_word(dam->crest).text);
    } else if (!r->given[KEY_BREACH_PIPE_LEVEL] || breach->mode != BREACH_PIPING) {
        breach->pipe_level = 0.5 * breach->bottom + 0.5 * dam->crest;
    } else if (breach->pipe_level < breach->bottom || breach->pipe_level > dam->crest) {
        resolver_refuse(r, KEY_BREACH_PIPE_LEVEL,
                        "%s is outside the breach; give a level from %s to %s",
                        number_word(breach->pipe_level).text, number_word(breach->bottom).text,
                        number_word(dam->crest).text);
    }
}

/* Froehlich's regressions need the whole volume of the pool. */
static void resolve_breach_size(Resolver *r, CaseBreach *breach)
{
    const bool wide = resolver_is_wide(r);
    const bool endless = r->c->end[LEFT].kind == BOUNDARY_RESERVOIR && !r->given[KEY_RESERVOIR] &&
                         !r->faulty[KEY_RESERVOIR];
    settle_length(r, r->given[KEY_BREACH_WIDTH], &breach->width);
    if (wide && isnan(breach->side_slope)) {
        breach->side_slope = 0;
    }
    if (r->faulty[KEY_BREACH_WIDTH] || r->faulty[KEY_BREACH_TIME]) {
        return;
    }
    if ((wide || endless) && (isnan(breach->width) || isnan(breach->time))) {
        resolver_refuse(
            r, KEY_BREACH,
            "Froehlich's regressions need the pool's volume, but %s; add %s, or give %s",
            wide ? "the channel has no width" : "it is endless", wide ? "width" : "reservoir",
            wide ? "breach_time" : "breach_width and breach_time");
    } else if (breach->width == 0 && breach->side_slope == 0) {
        resolver_refuse(r, KEY_BREACH_WIDTH,
                        "0 with vertical sides is no opening; give a width or a breach_side_slope");
    }
}

static void resolve_breach_start(Resolver *r, CaseBreach *breach)
{
    const Setting *start = r->given[KEY_BREACH_START];
    if (!r->given[KEY_BREACH_TRIGGER_LEVEL]) {
        breach->trigger_level = INFINITY;
    }
    if (!start) {
        breach->start = r->given[KEY_BREACH_TRIGGER_LEVEL] ? INFINITY : 0;
    } else if (value_moment(r, start, &breach->start) && breach->start >= r->c->t_final &&
               !r->given[KEY_BREACH_TRIGGER_LEVEL]) {
        faults_warn(&r->faults, setting_place(start),
                    "%s s is not before t_final, so the dam never fails; lengthen the run",
                    number_word(breach->start).text);
    }
}

/* A later `breach = none` is meant, as in a scenario beside others that fail. */
static void set_aside_comparison(Resolver *r)
{
    const Setting *asked = r->given[KEY_WITHOUT_FAILURE], *breach = r->given[KEY_BREACH];
    const bool is_overruled = asked && breach && breach > asked && breach->layer != asked->layer;
    if (r->c->without_failure && !is_overruled) {
        resolver_unchosen(r, KEY_WITHOUT_FAILURE, KEY_BREACH, "overtopping or piping");
    }
    r->c->without_failure = r->c->origin->in_effect[KEY_WITHOUT_FAILURE] = false;
}

void resolve_breach(Resolver *r)
{
    CaseDam *dam = &r->c->dam;
    CaseBreach *breach = &dam->breach;
    if (!dam->stands || breach->mode == BREACH_NONE) {
        set_aside_comparison(r);
    }
    if (!dam->stands) {
        set_aside_dam_keys(r);
        return;
    }
    if (breach->mode == BREACH_NONE) {
        for (KeyId key = KEY_BREACH_START; key <= KEY_BREACH_PIPE_LEVEL; key++) {
            resolver_unchosen(r, key, KEY_BREACH, "overtopping or piping");
            r->c->origin->in_effect[key] = false;
        }
        return;
    }
    if (breach->mode != BREACH_PIPING) {
        resolver_unchosen(r, KEY_BREACH_PIPE_LEVEL, KEY_BREACH, "piping");
    }
    if (dam->face != NO_FACE && !r->faulty[KEY_DAM_CREST] && !r->faulty[KEY_BREACH_BOTTOM]) {
        resolve_breach_levels(r, dam);
    }
    resolve_breach_size(r, breach);
    resolve_breach_start(r, breach);
    if (r->given[KEY_BREACH_COEFFICIENT]) {
        check_weir_coefficient(r, r->given[KEY_BREACH_COEFFICIENT], breach->coefficient);
    }
}
