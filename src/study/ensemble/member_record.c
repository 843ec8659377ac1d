#include "study/ensemble/member_record.h"

#include <stdio.h>

#include "run/preflight.h"

const char *const MEMBER_STATUS_NAMES[MEMBER_STATUSES] = {"ok", "cut_short", "failed",
                                                          "impossible"};

static const Variable FIGURES[MEMBER_FIGURES] = {
    [FIGURE_FINGERPRINT] = {"fingerprint", .long_name = "checksum of the member's case",
                            .units = "1"},
    [FIGURE_STATUS] = {"status", .long_name = "0 ok, 1 cut short, 2 failed, 3 impossible",
                       .units = "1"},
    [FIGURE_DAM_DISCHARGE_MAX] = {"dam_discharge_max",
                                  .long_name = "greatest discharge out of the reservoir",
                                  .units = "m2 s-1", .units_with_width = "m3 s-1"},
    [FIGURE_BREACH_START] = {"breach_start_time", .long_name = "time at which the breach starts",
                             .units = "s"},
    [FIGURE_BREACH_WIDTH] = {"breach_width_used", .long_name = "final bottom width of the breach",
                             .units = "m"},
    [FIGURE_BREACH_TIME] = {"breach_time_used", .long_name = "time that the breach takes to form",
                            .units = "s"},
    [FIGURE_RMSE] = {"rmse", .long_name = "RMS misfit to the observed depths and levels",
                     .units = "m"},
    [FIGURE_RMSE_DISCHARGE] = {"rmse_discharge",
                               .long_name = "RMS misfit to the observed discharges",
                               .units = "m2 s-1", .units_with_width = "m3 s-1"},
};

static const VariableId ENVELOPES[] = {VAR_ARRIVAL_TIME, VAR_PEAK_TIME,     VAR_ETA_MAX,
                                       VAR_H_MAX,        VAR_DISCHARGE_MAX, VAR_U_MAX,
                                       VAR_HAZARD_MAX,   VAR_ADDED_DEPTH};

void traits_add(MemberTraits *traits, const Case *c)
{
    traits->features |= run_features(c, false);
    traits->has_breach |= c->dam.breach.mode != BREACH_NONE;
    traits->t_final = fmax(traits->t_final, c->t_final);
    for (size_t k = 0; k < c->observation_count; k++) {
        const bool is_discharge = c->observations[k].quantity == OBSERVED_DISCHARGE;
        traits->observes_water |= !is_discharge;
        traits->observes_discharge |= is_discharge;
    }
}

static RecordItem *add_item(RecordLayout *layout, ItemKind kind, int source,
                            const Variable *variable, unsigned features)
{
    RecordItem *item = &layout->items[layout->count++];
    *item = (RecordItem){.long_name = variable->long_name,
                         .units = variable_units(variable, features),
                         .kind = kind,
                         .source = source,
                         .offset = source,
                         .rows = 1,
                         .columns = 1};
    snprintf(item->name, sizeof item->name, "%s%s",
             kind == ITEM_PEAK || kind == ITEM_SERIES ? "gauge_" : "", variable->name);
    return item;
}

/* Gives an item its shape, and the next place in the record. */
static void place(RecordLayout *layout, RecordItem *item, int64_t rows, int64_t columns)
{
    item->offset = layout->length;
    item->rows = rows;
    item->columns = columns;
    layout->length += rows * columns;
}

static void add_figures(RecordLayout *layout, MemberTraits traits)
{
    const bool is_kept[MEMBER_FIGURES] = {
        [FIGURE_STATUS] = true,
        [FIGURE_DAM_DISCHARGE_MAX] = traits.features & HAS_DAM,
        [FIGURE_BREACH_START] = traits.has_breach,
        [FIGURE_BREACH_WIDTH] = traits.has_breach,
        [FIGURE_BREACH_TIME] = traits.has_breach,
        [FIGURE_RMSE] = traits.observes_water || traits.observes_discharge,
        [FIGURE_RMSE_DISCHARGE] = traits.observes_water && traits.observes_discharge};
    for (FigureId id = 0; id < MEMBER_FIGURES; id++) {
        Variable variable = FIGURES[id];
        if (id == FIGURE_RMSE && !traits.observes_water) {
            variable = FIGURES[FIGURE_RMSE_DISCHARGE];
            variable.name = FIGURES[id].name;
        }
        if (is_kept[id]) {
            add_item(layout, ITEM_FIGURE, (int)id, &variable, traits.features);
        }
    }
}

static bool keeps_peak(const Case *base, unsigned features, int version, PeakColumn column)
{
    if (column < PEAK_TOP_WIDTH_MAX || version < FLOOD_STUDY_VERSION) {
        return column < PEAK_TOP_WIDTH_MAX;
    }
    const bool applies[PEAK_COLUMNS] = {[PEAK_TOP_WIDTH_MAX] = features & HAS_WIDTH,
                                        [PEAK_FLOODED_TIME] = base->gauge_thresholds,
                                        [PEAK_FLOOD_DEPTH] = base->gauge_thresholds,
                                        [PEAK_ADDED_RISE] = features & HAS_ADDED_DEPTH,
                                        [PEAK_WARNING_TIME] = features & HAS_ADDED_DEPTH};
    return applies[column];
}

RecordLayout record_layout(const Case *base, MemberTraits traits, int version)
{
    static const Variable REASON = {"reason", .long_name = "reason for the status, and warnings"};
    const int64_t gauges = (int64_t)base->gauge_count;
    Ticks ticks = {gauges > 0 ? base->gauge_interval : 0, traits.t_final, 0};
    while (isfinite(ticks_next(&ticks))) {
        ticks.passed++;
    }
    RecordLayout layout = {.length = MEMBER_FIGURES,
                           .observes_water = traits.observes_water,
                           .version = version,
                           .samples = ticks.passed + 2,
                           .interval = ticks.interval,
                           .t_final = traits.t_final};
    const unsigned features = traits.features;
    add_figures(&layout, traits);
    place(&layout, add_item(&layout, ITEM_REASON, 0, &REASON, features), 1, REASON_DOUBLES);
    for (int id = 0; id < PEAK_COLUMNS && gauges > 0; id++) {
        if (keeps_peak(base, features, version, (PeakColumn)id)) {
            place(&layout, add_item(&layout, ITEM_PEAK, id, PEAK_VARIABLES[id], features), 1,
                  gauges);
        }
    }
    for (int id = 0; id < GAUGE_COLUMNS && gauges > 0; id++) {
        place(&layout,
              add_item(&layout, ITEM_SERIES, id, &VARIABLES[GAUGE_VARIABLES[id]], features), gauges,
              layout.samples);
    }
    layout.head = layout.length;
    for (size_t k = 0; k < COUNT_OF(ENVELOPES); k++) {
        const VariableId id = ENVELOPES[k];
        if (variable_is_stored(id, features)) {
            place(&layout, add_item(&layout, ITEM_ENVELOPE, (int)id, &VARIABLES[id], features), 1,
                  base->nx);
        }
    }
    add_item(&layout, ITEM_FIGURE, FIGURE_FINGERPRINT, &FIGURES[FIGURE_FINGERPRINT], features);
    return layout;
}

const RecordItem *record_item(const RecordLayout *layout, ItemKind kind, int source)
{
    for (const RecordItem *item = layout->items; item < layout->items + layout->count; item++) {
        if (item_is(item, kind, source)) {
            return item;
        }
    }
    return NULL;
}
