#include "study/ensemble/ensemble_report.h"

#include <inttypes.h>
#include <stdio.h>

#include "study/ensemble/ensemble_map.h"
#include "study/ensemble/ensemble_tables.h"
#include "study/ensemble/ensemble_warnings.h"

enum { MOST_GAUGES_SHOWN = 20 };

static void report_members(const MemberStore *store, Census census, Text *report)
{
    static const char *const WORDS[MEMBER_STATUSES] = {"ok", "cut short by t_final", "failed",
                                                       "drew impossible values"};
    const Ensemble *ensemble = store->plan->ensemble;
    text_add(report, "  members  %" PRId64, ensemble->members);
    const char *lead = ": ";
    for (MemberStatus status = 0; status < MEMBER_STATUSES; status++) {
        if (census.count[status] > 0) {
            text_add(report, "%s%" PRId64 " %s", lead, census.count[status], WORDS[status]);
            lead = ", ";
        }
    }
    if (!ensemble->scenarios && ensemble->base->dam.breach.mode != BREACH_NONE &&
        census.standing > 0) {
        text_add(report, "; the dam does not fail in %" PRId64, census.standing);
    }
    text_add(report, "\n");
}

/* Adds the key that explains most, if that can be told. */
static void add_chief_input(const Ensemble *ensemble, const ResultStatistics *statistics,
                            Text *report)
{
    size_t chief = 0;
    for (size_t input = 1; input < ensemble->varied_count; input++) {
        chief = statistics->shares[input] > statistics->shares[chief] ? input : chief;
    }
    if (ensemble->varied_count > 1 && !isnan(statistics->shares[chief])) {
        text_add(report, "  %s %.0f%%", ensemble->varied[chief].name,
                 100 * statistics->shares[chief]);
    }
}

typedef enum { AS_LEVEL, AS_DISCHARGE, AS_TIME } Notation;

static Word word_of(double value, Notation notation)
{
    Word word = {"never"};
    if (!isfinite(value)) {
        return word;
    }
    if (notation == AS_TIME) {
        word = duration_word(value);
    } else if (notation == AS_LEVEL) {
        snprintf(word.text, sizeof word.text, "%.2f", value);
    } else {
        snprintf(word.text, sizeof word.text, fabs(value) < 100 ? "%.3g" : "%.0f", value);
    }
    return word;
}

static void report_result(const Ensemble *ensemble, const char *label, Notation notation,
                          const ResultStatistics *statistics, Text *report)
{
    text_add(report, "    %-22s", label);
    for (PercentileId id = 0; id < PERCENTILES; id++) {
        text_add(report, " %12s", word_of(statistics->percentiles[id].value, notation).text);
    }
    add_chief_input(ensemble, statistics, report);
    text_add(report, "\n");
}

static void report_gauge(const EnsemblePlan *plan, const EnsembleResults *results, size_t gauge,
                         const char *discharge, Text *report)
{
    const Case *base = plan->base;
    const ResultStatistics *level = results_at_gauge(results, gauge, PEAK_ETA_MAX);
    text_add(report, "  %s%sx = %.6g m", base->gauge_names ? base->gauge_names[gauge] : "",
             base->gauge_names ? ", " : "", base->gauges[gauge]);
    if (!isnan(level->probability.value)) {
        text_add(report, ": passes its threshold of %.6g m in %.3g%% of the members",
                 base->gauge_thresholds[gauge], 100 * level->probability.value);
    }
    text_add(report, "\n");
    report_result(plan->ensemble, "highest level, m", AS_LEVEL, level, report);
    report_result(plan->ensemble, discharge, AS_DISCHARGE,
                  results_at_gauge(results, gauge, PEAK_DISCHARGE_MAX), report);
    report_result(plan->ensemble, "arrival", AS_TIME,
                  results_at_gauge(results, gauge, PEAK_ARRIVAL_TIME), report);
    if (base->without_failure) {
        report_result(plan->ensemble, "added rise, m", AS_LEVEL,
                      results_at_gauge(results, gauge, PEAK_ADDED_RISE), report);
        report_result(plan->ensemble, "warning time", AS_TIME,
                      results_at_gauge(results, gauge, PEAK_WARNING_TIME), report);
    }
}

static void report_percentiles(const EnsemblePlan *plan, const EnsembleResults *results,
                               Text *report)
{
    const Case *base = plan->base;
    const bool has_dam = record_item(&plan->layout, ITEM_FIGURE, FIGURE_DAM_DISCHARGE_MAX);
    Word discharge;
    snprintf(discharge.text, sizeof discharge.text, "peak discharge, %s",
             case_discharge_unit(base));
    if (has_dam || base->gauge_count > 0) {
        text_add(report, "  %-24s %12s %12s %12s%s\n", "percentiles", "5%", "50%", "95%",
                 plan->ensemble->varied_count > 1 ? "  explains most" : "");
    }
    if (has_dam) {
        text_add(report, "  Out of the reservoir\n");
        report_result(plan->ensemble, discharge.text, AS_DISCHARGE, results_at_dam(results, base),
                      report);
    }
    for (size_t gauge = 0; gauge < base->gauge_count && gauge < MOST_GAUGES_SHOWN; gauge++) {
        report_gauge(plan, results, gauge, discharge.text, report);
    }
    if (base->gauge_count > MOST_GAUGES_SHOWN) {
        text_add(report, "  and %zu more gauges\n", base->gauge_count - MOST_GAUGES_SHOWN);
    }
}

static void report_scenarios(const MemberStore *store, Text *report)
{
    const Ensemble *ensemble = store->plan->ensemble;
    for (int64_t member = 0; member < ensemble->members; member++) {
        const double *of = store->figures[member].of;
        text_add(report, "  %8" PRId64 " %s: %s", member, ensemble->scenarios[member].name,
                 MEMBER_STATUS_NAMES[(int)of[FIGURE_STATUS]]);
        if (of[FIGURE_DAM_DISCHARGE_MAX] != FILL_VALUE) {
            text_add(report, "; %s%s; peak outflow %s %s",
                     of[FIGURE_BREACH_START] == FILL_VALUE ? "no breach" : "breach from t = ",
                     of[FIGURE_BREACH_START] == FILL_VALUE
                         ? ""
                         : word_of(of[FIGURE_BREACH_START], AS_TIME).text,
                     word_of(of[FIGURE_DAM_DISCHARGE_MAX], AS_DISCHARGE).text,
                     case_discharge_unit(ensemble->base));
        }
        text_add(report, "\n");
    }
}

static void report_best(const MemberStore *store, int64_t best, Text *report)
{
    const EnsemblePlan *plan = store->plan;
    const Ensemble *ensemble = plan->ensemble;
    text_add(report, "  best fit member %" PRId64 ", with an RMSE of %.3g %s:", best,
             store->figures[best].of[FIGURE_RMSE],
             plan->layout.observes_water ? "m" : case_discharge_unit(plan->base));
    if (ensemble->scenarios) {
        text_add(report, " %s", ensemble->scenarios[best].name);
    }
    for (size_t input = 0; input < ensemble->varied_count; input++) {
        const VariedKey *varied = &ensemble->varied[input];
        text_add(report, "%s %s %s %.4g", input > 0 ? "," : "", varied->name,
                 varied->kind == ADJUST_SET     ? "="
                 : varied->kind == ADJUST_SCALE ? "scaled by"
                                                : "shifted by",
                 ensemble_draw(ensemble, best, input).value);
    }
    text_add(report, "\n");
}

void ensemble_report(const MemberStore *store, const EnsembleResults *results, Text *report)
{
    const EnsemblePlan *plan = store->plan;
    const Census census = census_of(store);
    report_members(store, census, report);
    if (plan->ensemble->scenarios) {
        report_scenarios(store, report);
    } else if (census.lost < plan->ensemble->members) {
        report_percentiles(plan, results, report);
    }
    if (census.best >= 0) {
        report_best(store, census.best, report);
    }
    text_add(report, "  files    %s\n", ensemble_path(plan, ENSEMBLE_RESULT).text);
    for (EnsembleCsv id = 0; id < ENSEMBLE_CSVS; id++) {
        if (ensemble_has_csv(plan, id)) {
            text_add(report, "           %s\n", ensemble_path(plan, ENSEMBLE_CSV_SUFFIX[id]).text);
        }
    }
    if (results->cells) {
        text_add(report, "           %s\n", ensemble_map_path(plan).text);
    }
    text_add(report, "           %s%s\n", ensemble_path(plan, ENSEMBLE_LOG).text,
             plan->ensemble->scenarios ? "\n           and those of each scenario" : "");
}
