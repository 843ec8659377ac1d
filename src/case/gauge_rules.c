/* The rules of gauges. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "case/gauge_list.h"
#include "case/validation.h"

enum { DEFAULT_GAUGE_SAMPLES = 500 };
enum { GAUGE_X, GAUGE_NAME, GAUGE_THRESHOLD };

static void warn_of_buried_thresholds(Resolver *r, const Setting *setting)
{
    const Case *c = r->c;
    for (size_t i = 0; c->gauge_thresholds && i < c->gauge_count; i++) {
        const double bed = polyline_value(&c->bed, c->gauges[i]);
        if (c->gauge_thresholds[i] < bed) {
            faults_warn(&r->faults, setting_place(setting),
                        "the threshold %s at x = %s is below the bed, at %.6g m, so any water "
                        "passes it; give a level on the bed's datum, not a depth",
                        number_word(c->gauge_thresholds[i]).text, number_word(c->gauges[i]).text,
                        bed);
        }
    }
}

/* Stored identities have no thresholds in the checksum. Checkpoints and members hold their own. */
static void take_gauge_table(Resolver *r, const Setting *setting, Table *table)
{
    Case *c = r->c;
    c->gauges = table->values[GAUGE_X];
    c->gauge_names = table->labels;
    c->gauge_count = table->rows;
    c->gauge_thresholds = table->values[GAUGE_THRESHOLD];
    table->values[GAUGE_X] = table->values[GAUGE_THRESHOLD] = NULL;
    table->labels = NULL;
    uint64_t *sum = &c->origin->table_sum[KEY_GAUGES];
    for (size_t i = 0; i < c->gauge_count; i++) {
        resolver_check_position(r, setting, &c->gauges[i]);
        *sum +=
            hash_doubles(&c->gauges[i], 1, c->gauge_names ? i + hash_string(c->gauge_names[i]) : i);
        for (size_t other = 0; c->gauge_names && other < i && !r->faulty[KEY_GAUGES]; other++) {
            if (strcmp(c->gauge_names[other], c->gauge_names[i]) == 0) {
                resolver_refuse(r, KEY_GAUGES,
                                "lines %zu and %zu of the table both name '%s'; rename one",
                                table->lines[other], table->lines[i],
                                span_excerpt(span_of(c->gauge_names[i])).text);
            }
        }
    }
}

static void read_gauge_table(Resolver *r, const Setting *setting)
{
    const TableForm form = {
        "name, x", 0, .any_order = true, .may_be_bare = true,
        .columns = {{"x", "chainage distance dist position", UNIT_METRE, RANGE_ANY,
                     .topic = TOPIC_POSITION},
                    {"name", "gauge gage label id site station place point location", UNIT_TEXT,
                     .range = RANGE_ANY},
                    {"threshold", "", UNIT_METRE, RANGE_ANY, .may_be_empty = true}}};
    Table table;
    if (!value_key_table(r, KEY_GAUGES, &form, &table)) {
        return;
    }
    if (table.rows > MAX_GAUGES) {
        resolver_refuse(r, KEY_GAUGES, "there are %zu positions; give from 1 to %d", table.rows,
                        MAX_GAUGES);
    } else {
        take_gauge_table(r, setting, &table);
        warn_of_buried_thresholds(r, setting);
    }
    table_free(&table);
}

void resolve_gauges(Resolver *r)
{
    Case *c = r->c;
    const double usual = c->output_interval > 0
                             ? c->output_interval
                             : fmax(c->t_final / DEFAULT_GAUGE_SAMPLES, DBL_TRUE_MIN);
    if (!r->given[KEY_GAUGE_INTERVAL]) {
        c->gauge_interval = usual;
    }
    c->origin->in_effect[KEY_GAUGE_INTERVAL] = true;
    c->origin->automatic[KEY_GAUGE_INTERVAL] = c->gauge_interval == usual;
    const Setting *setting = r->given[KEY_GAUGES];
    if (!setting) {
        resolver_set_aside(r, KEY_GAUGE_INTERVAL, "there are no gauges");
    } else if (!gauges_are_listed(span_of(setting->value))) {
        read_gauge_table(r, setting);
    } else {
        read_gauge_list(r, setting);
    }
}
