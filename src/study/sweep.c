#include "study/sweep.h"

#include <math.h>
#include <stdlib.h>

#include "io/csv.h"
#include "solver/grid/local_grid.h"
#include "study/verdict.h"

static bool read_size(const char **text, double *size)
{
    char *end;
    *size = read_decimal(*text, &end);
    const bool valid =
        end != *text && **text != '0' && *size >= 1 && *size <= 0x1p53 && *size == floor(*size);
    *text = end;
    return valid;
}

static int by_size(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

size_t sweep_parse_sizes(const char *text, int64_t sizes[MOST_LEVELS], Status *status)
{
    size_t count = 0;
    bool valid = true;
    for (const char *rest = text; valid; rest++) {
        double first;
        valid = read_size(&rest, &first);
        double last = first;
        if (valid && *rest == ':') {
            rest++;
            valid = read_size(&rest, &last) && last >= first;
        }
        for (int64_t nx = valid ? (int64_t)first : 0; valid && (double)nx <= last; nx *= 2) {
            valid = count < MOST_LEVELS;
            sizes[valid ? count++ : 0] = nx;
        }
        if (*rest != ',') {
            valid &= *rest == '\0';
            break;
        }
    }
    qsort(sizes, count, sizeof *sizes, by_size);
    for (size_t k = 1; k < count; k++) {
        valid &= sizes[k] != sizes[k - 1];
    }
    if (!valid) {
        status_record(status, STATUS_BAD_INPUT,
                      "--nx: '%s' is not a list of up to %d different grid sizes; write "
                      "500,1000,2000, or 500:64000 to double from the one to the other",
                      text, MOST_LEVELS);
    }
    return valid ? count : 0;
}

/* An exact solution is the true one until a wave comes back from a wall. */
static bool has_true_solution(const Case *c)
{
    const Reference reference = reference_of(c, true);
    bool holds = reference.exists;
    for (Side side = LEFT; side < SIDES; side++) {
        holds &= c->end[side].kind != BOUNDARY_WALL || reference.reaches[side] > c->t_final;
    }
    return holds;
}

bool sweep_open(Sweep *sweep, Draft *draft, const int64_t *sizes, size_t count, Status *status)
{
    Case *given = draft_resolve(draft, status);
    if (!given) {
        return false;
    }
    if (given->output_every == OUTPUT_EVERY_AUTO) {
        draft_set(draft, "output_every", "0", "sweep");
    }
    draft_set(draft, "save_netcdf", "true", "sweep");
    sweep->against_exact = has_true_solution(given);
    sweep->is_channel = kernel_kind(given) == HANCOCK_CHANNEL;
    sweep->csv = run_path(given, false, "_convergence.csv");
    sweep->gauges_csv = run_path(given, false, "_convergence_peaks.csv");
    case_free(given);
    for (; sweep->count < count && status_ok(status); sweep->count++) {
        draft_set(draft, "nx", number_word((double)sizes[sweep->count]).text, "--nx");
        sweep->cases[sweep->count] = draft_resolve(draft, status);
    }
    return status_ok(status);
}

void sweep_close(Sweep *sweep)
{
    while (sweep->count > 0) {
        case_free(sweep->cases[--sweep->count]);
    }
    free(sweep->gauges.rows);
    text_free(&sweep->warnings);
    text_free(&sweep->verdict);
}

bool sweep_run_level(const Sweep *sweep, size_t level, const Team *team, RunOptions options,
                     Status *status)
{
    options.is_level = true;
    options.restart = true;
    RunSummary summary;
    run_case(sweep->cases[level], team, &options, &summary, status);
    text_free(&summary.report);
    return status_ok(status);
}

static bool require_finished(const Sweep *sweep, const Team *team, Status *status)
{
    Text missing = {0};
    for (size_t k = 0; k < sweep->count && status_ok(status); k++) {
        const Case *c = sweep->cases[k];
        if (!run_result_matches(c, true, team, run_path(c, true, ".nc").text, status)) {
            text_add(&missing, "%s%lld", missing.length > 0 ? ", " : "", (long long)c->nx);
        }
    }
    if (missing.length > 0) {
        status_record(status, STATUS_BAD_INPUT,
                      "%s has no finished result of this case for nx = %s; run those levels first",
                      sweep->cases[0]->output_dir, missing.data);
    }
    text_free(&missing);
    return status_ok(status);
}

static void compare(Sweep *sweep, Level *level, Dataset *coarse, Dataset *fine, const Team *team,
                    Status *status)
{
    const bool fine_is_old = scheme_has_changed(sweep->cases[0], dataset_version(fine));
    if (scheme_has_changed(sweep->cases[0], dataset_version(coarse)) != fine_is_old) {
        text_add(&sweep->warnings,
                 "%snx = %.0f and nx = %.0f were computed by different versions of the channel "
                 "scheme, so they are not compared; remove the older result (nx = "
                 "%.0f) and run the sweep again",
                 sweep->warnings.length > 0 ? "\n" : "", level[0].nx, level[1].nx,
                 level[fine_is_old].nx);
    } else if (level_compare(coarse, fine, team, level, status) && sweep->is_channel) {
        level_compare_profiles(coarse, fine, team, level, status);
    }
}

static bool read_levels(Sweep *sweep, const Team *team, Status *status)
{
    Dataset *coarser = NULL;
    for (size_t k = 0; k < sweep->count && status_ok(status); k++) {
        Dataset *file = dataset_open(team, run_path(sweep->cases[k], true, ".nc").text, status);
        Level *level = &sweep->levels[k];
        if (file && level_read(file, level, status) && !sweep->against_exact) {
            level->l1_h = level->l2_h = level->l1_q = NAN;
            if (coarser) {
                compare(sweep, level - 1, coarser, file, team, status);
            }
        }
        dataset_close(coarser, status);
        coarser = file;
    }
    return dataset_close(coarser, status);
}

static void write_csv(const Sweep *sweep, Status *status)
{
    Text csv = {0};
    text_add(&csv, "nx,dx,n_steps,l1_h,l2_h,l1_q,order_l1_h,solve_seconds,reference,"
                   "richardson_l1_h,gci_pct,ranks,threads,scenario");
    for (ProfileId id = 0; id < PROFILES && sweep->is_channel; id++) {
        csv_text(&csv, PROFILE[id].column);
    }
    text_add(&csv, "%s\n", sweep->is_channel ? ",verdict" : "");
    for (const Level *l = sweep->levels; l < sweep->levels + sweep->count; l++) {
        const double before[] = {l->nx,   l->dx,   l->steps, l->l1_h,
                                 l->l2_h, l->l1_q, l->order, l->solve_seconds};
        const double after[] = {l->richardson_l1_h, l->gci_pct, l->ranks, l->threads};
        csv_numbers(&csv, before, COUNT_OF(before));
        csv_text(&csv, sweep->against_exact ? "exact" : "finer");
        csv_numbers(&csv, after, COUNT_OF(after));
        csv_text(&csv, sweep->cases[0]->scenario_name);
        if (sweep->is_channel) {
            csv_numbers(&csv, l->change_pct, PROFILES);
            csv_text(&csv,
                     l + 1 < sweep->levels + sweep->count ? "" : text_string(&sweep->verdict));
        }
        csv_end_row(&csv);
    }
    if (text_complete(&csv, status)) {
        file_replace(sweep->csv.text, csv.data, status);
    }
    text_free(&csv);
}

/* In a channel, the gauges of older results read one cell, so a difference from an interpolated
 * level would not be the grid's doing. */
static void set_apart_older_gauges(Sweep *sweep)
{
    for (size_t k = 0; k + 1 < sweep->count && sweep->gauges.count > 0; k++) {
        const Level *level = &sweep->levels[k];
        const bool fine_is_old = level[1].version < FLOOD_STUDY_VERSION;
        if ((level[0].version < FLOOD_STUDY_VERSION) != fine_is_old) {
            sweep_gauges_set_apart(&sweep->gauges, k);
            text_add(&sweep->warnings,
                     "%sthe gauges of nx = %.0f read one cell, as in older versions, so they are "
                     "not compared with those of nx = %.0f; remove the older result and run the "
                     "sweep again",
                     sweep->warnings.length > 0 ? "\n" : "", level[fine_is_old].nx,
                     level[!fine_is_old].nx);
        }
    }
}

static bool compare_gauges(Sweep *sweep, Status *status)
{
    if (!sweep_gauges_read(&sweep->gauges, sweep->cases, sweep->count, &sweep->warnings, status)) {
        return false;
    }
    if (sweep->is_channel) {
        set_apart_older_gauges(sweep);
        sweep_gauges_sum_up(&sweep->gauges, &sweep->verdict);
    }
    return sweep_gauges_write(&sweep->gauges, sweep->gauges_csv.text, status);
}

bool sweep_collect(Sweep *sweep, const Team *team, Status *status)
{
    if (!require_finished(sweep, team, status) || !read_levels(sweep, team, status)) {
        return false;
    }
    levels_find_orders(sweep->levels, sweep->count, sweep->against_exact);
    sweep->has_converged =
        !sweep->is_channel || verdict_on_levels(sweep->levels, sweep->count, &sweep->verdict);
    if (team_leads(team) && compare_gauges(sweep, status) &&
        text_complete(&sweep->verdict, status)) {
        write_csv(sweep, status);
    }
    return team_agree(team, status);
}
