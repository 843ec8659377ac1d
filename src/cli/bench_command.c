/* The inspection of a machine: rates beside their limits, phases, writing, and the model. */
#include "study/bench.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "run/run.h"
#include "solver/grid/setup.h"
#include "study/cost_model.h"
#include "study/sample_survey.h"

static const double INSPECTION_SECONDS = 0.25;
static const double ONE_CASE_SECONDS = 2;

/* Cells on each core: in the L1 or L2 cache, in L2 or L3, in L3, and in memory. */
static const double SIZES[] = {500, 32000, 2e5, 4e6};
enum { CACHED_SIZE = 1, PHASES_SIZE = 2, SIZE_COUNT = COUNT_OF(SIZES) };

typedef struct {
    const char *name;
    const char *settings[5][2]; /* on top of the Stoker case */
    double roots, divisions;    /* that the kernel issues for each cell-step */
    double bytes;               /* that it must read and write */
} Workload;

static const Workload WORKLOADS[] = {
    {"muscl-hllc", {{"scheme", "muscl-hllc"}}, 7, 3, 32},
    {"hancock", {{"scheme", "hancock"}}, 2, 5, 56},
    {"channel", {{"bed_slope", "0.001"}, {"friction", "manning"}, {"roughness", "0.03"}}, 3, 6, 96},
};

typedef struct {
    const Team *team;
    const Options *options;
    double seconds;
    int threads;
    bool speaks;
} Inspection;

static Draft *draft_workload(const Inspection *inspection, const Workload *workload, Status *status)
{
    Draft *draft = options_draft(inspection->options, "case1", inspection->team, status);
    for (size_t k = 0; draft && k < COUNT_OF(workload->settings) && workload->settings[k][0]; k++) {
        draft_set(draft, workload->settings[k][0], workload->settings[k][1], "bench");
    }
    return draft;
}

static Case *resolve_at(const Inspection *inspection, Draft *draft, double cells_per_core,
                        Status *status)
{
    if (!draft) {
        return NULL;
    }
    const double nx = cells_per_core * inspection->team->size * inspection->threads;
    draft_set(draft, "nx", number_word(nx).text, "bench");
    draft_set(draft, "nthreads", number_word(inspection->threads).text, "bench");
    Case *c = draft_resolve(draft, status);
    if (!team_agree(inspection->team, status)) {
        case_free(c);
        return NULL;
    }
    return c;
}

static bool inspect_row(const Inspection *inspection, const Workload *workload,
                        const VectorSet *vectors, double bandwidth, Status *status)
{
    Draft *draft = draft_workload(inspection, workload, status);
    double rates[SIZE_COUNT] = {0};
    for (size_t k = 0; k < SIZE_COUNT && status_ok(status); k++) {
        Case *c = resolve_at(inspection, draft, SIZES[k], status);
        Timing timing;
        if (c && bench_steps(c, inspection->team, (TimingPlan){inspection->seconds, vectors},
                             &timing, status)) {
            rates[k] = (double)c->nx / timing.step_seconds;
        }
        case_free(c);
    }
    draft_free(draft);
    double root;
    double division;
    if (!status_ok(status) ||
        !bench_divider(vectors, SQUARE_ROOT, inspection->team, &root, status) ||
        !bench_divider(vectors, DIVISION, inspection->team, &division, status)) {
        return false;
    }
    const double limit = inspection->team->size * inspection->threads /
                         (workload->roots * root + workload->divisions * division);
    if (inspection->speaks) {
        printf("  %-11s%-9s", workload->name, vectors->name);
        for (size_t k = 0; k < SIZE_COUNT; k++) {
            printf("%9.1f", 1e-6 * rates[k]);
        }
        printf("%9.1f %3.0f%%%7.0f%%\n", 1e-6 * limit, 100 * rates[CACHED_SIZE] / limit,
               100 * rates[SIZE_COUNT - 1] * workload->bytes / bandwidth);
        fflush(stdout);
    }
    return true;
}

static bool inspect_kernels(const Inspection *inspection, Status *status)
{
    double bandwidth;
    if (!bench_memory(inspection->team, inspection->threads, &bandwidth, status)) {
        return false;
    }
    if (inspection->speaks) {
        printf("Million cell-steps a second on %d x %d cores, by cells a core. Then the divider's "
               "limit and\nthe share of it at %.0f cells, and the share of the memory's %.1f GB/s "
               "at %.0f cells.\n  %-11s%-9s",
               inspection->team->size, inspection->threads, SIZES[CACHED_SIZE], 1e-9 * bandwidth,
               SIZES[SIZE_COUNT - 1], "scheme", "vectors");
        for (size_t k = 0; k < SIZE_COUNT; k++) {
            printf("%9.0f", SIZES[k]);
        }
        printf("%14s%8s\n", "divider", "memory");
    }
    /* Ranks on unlike processors would disagree about the list, so take the shortest. */
    double fewest = 0;
    while (vector_set((int)-fewest)) {
        fewest--;
    }
    const int own = (int)-fewest;
    team_max(inspection->team, &fewest, 1, status);
    for (size_t k = 0; k < COUNT_OF(WORKLOADS); k++) {
        for (int set = own + (int)fewest; set < own && status_ok(status); set++) {
            /* That set is for tests of the bits, and is not optimised. */
            if (strcmp(vector_set(set)->name, "portable") != 0) {
                inspect_row(inspection, &WORKLOADS[k], vector_set(set), bandwidth, status);
            }
        }
    }
    return status_ok(status);
}

/* Cell-steps a second, with the usual vectors. */
static double rate_at(const Inspection *inspection, Draft *draft, double cells, Status *status)
{
    Case *c = status_ok(status) ? resolve_at(inspection, draft, cells, status) : NULL;
    const TimingPlan plan = {.seconds = inspection->seconds};
    Timing timing;
    const double rate = c && bench_steps(c, inspection->team, plan, &timing, status)
                            ? (double)c->nx / timing.step_seconds
                            : 0;
    case_free(c);
    return rate;
}

static void compare_rivers(const Inspection *inspection, const char *survey, Status *status)
{
    const Workload rivers[] = {
        {"trapezoid", .settings = {{"friction", "manning"},
                                   {"roughness", "0.03"},
                                   {"bed_slope", "0.001"},
                                   {"width", "20"},
                                   {"side_slope", "2"}}},
        {"survey", .settings = {{"friction", "manning"}, {"sections", survey}}},
    };
    if (inspection->speaks) {
        printf(
            "\nThe same in a river, by its cross-sections; and the share of the trapezoid's rate."
            "\n  %-20s%9.0f%9.0f\n",
            "sections", SIZES[0], SIZES[CACHED_SIZE]);
    }
    double rates[COUNT_OF(rivers)];
    for (size_t k = 0; k < COUNT_OF(rivers) && status_ok(status); k++) {
        Draft *draft = draft_workload(inspection, &rivers[k], status);
        const double small = rate_at(inspection, draft, SIZES[0], status);
        rates[k] = rate_at(inspection, draft, SIZES[CACHED_SIZE], status);
        draft_free(draft);
        if (inspection->speaks && status_ok(status)) {
            printf("  %-20s%9.1f%9.1f%7.0f%%\n", rivers[k].name, 1e-6 * small, 1e-6 * rates[k],
                   100 * rates[k] / rates[0]);
        }
    }
}

static bool inspect_rivers(const Inspection *inspection, const char *folder, Status *status)
{
    const Team *team = inspection->team;
    const Path survey = path_in(folder, bench_scratch_name(team, status).text, ".csv");
    Text table = {0};
    sample_survey(2000, 0.001, &table); /* as long as the Stoker case */
    const bool wrote = team_leads(team) && text_complete(&table, status) &&
                       folder_make(folder, status) && file_replace(survey.text, table.data, status);
    text_free(&table);
    if (team_agree(team, status)) {
        compare_rivers(inspection, survey.text, status);
    }
    if (wrote) {
        file_remove(survey.text, status);
    }
    return team_agree(team, status);
}

/* A real run, whose files are then removed. */
static bool inspect_phases(const Inspection *inspection, const char *folder, Status *status)
{
    enum { STEPS = 1000, STEPS_PER_RECORD = 250 };
    const double cores = inspection->team->size * inspection->threads;
    const double seconds_per_step = 140 / (SIZES[PHASES_SIZE] * cores); /* of the Stoker case */
    const Word name = bench_scratch_name(inspection->team, status);
    Draft *draft = draft_workload(inspection, &WORKLOADS[0], status);
    if (draft) {
        draft_set(draft, "scenario_name", name.text, "bench");
        draft_set(draft, "output_dir", folder, "bench");
        draft_set(draft, "skip_undisturbed", "false", "bench");
        draft_set(draft, "save_csv", "false", "bench");
        draft_set(draft, "t_final", number_word(STEPS * seconds_per_step).text, "bench");
        draft_set(draft, "output_every", number_word(STEPS_PER_RECORD).text, "bench");
    }
    Case *c = resolve_at(inspection, draft, SIZES[PHASES_SIZE], status);
    RunSummary summary = {0};
    if (c && run_case(c, inspection->team, &(RunOptions){0}, &summary, status) &&
        team_leads(inspection->team)) {
        file_remove(summary.result.text, status);
        file_remove(run_path(c, false, ".log").text, status);
    }
    if (c && inspection->speaks && status_ok(status)) {
        printf("\nSeconds by phase, for %lld steps of %lld cells with a record every %d:\n",
               (long long)summary.clock.steps, (long long)c->nx, STEPS_PER_RECORD);
        for (Phase phase = 0; phase < PHASES; phase++) {
            printf("  %-12s%8.4f\n", PHASE_NAMES[phase], summary.seconds[phase]);
        }
    }
    text_free(&summary.report);
    case_free(c);
    draft_free(draft);
    return team_agree(inspection->team, status);
}

static bool inspect_writing(const Inspection *inspection, const char *folder, Status *status)
{
    double netcdf4;
    double pnetcdf;
    if (!bench_writing(inspection->team, folder, FORMAT_NETCDF4, &netcdf4, status) ||
        !bench_writing(inspection->team, folder, FORMAT_PNETCDF, &pnetcdf, status)) {
        return false;
    }
    if (inspection->speaks) {
        printf("\nWrite bandwidth in %s, synced: netcdf4 %.0f MB/s, pnetcdf %.0f MB/s\n", folder,
               1e-6 * netcdf4, 1e-6 * pnetcdf);
    }
    return true;
}

static bool inspect_model(const Inspection *inspection, Status *status)
{
    static const double LATENCIES[] = {1e-6, 5e-6, 30e-6};
    static const double GRID = 1e7;
    enum { MOST_RANKS = 4096 };
    Draft *draft = draft_workload(inspection, &WORKLOADS[0], status);
    CostModel model;
    if (draft && model_measure(draft, &model, status) && inspection->speaks) {
        printf(
            "\nA prediction, not a measurement: muscl-hllc at nx = %.0e, from %.2f ns a cell and "
            "%.2f us a step.\nMicroseconds a step, and (cells a rank below which more ranks stop "
            "paying), by network latency.\n  ranks",
            GRID, 1e9 * model.per_cell, 1e6 * model.per_step);
        for (size_t k = 0; k < COUNT_OF(LATENCIES); k++) {
            printf("%17.0f us", 1e6 * LATENCIES[k]);
        }
        for (int ranks = 1; ranks <= MOST_RANKS; ranks *= 4) {
            printf("\n  %5d", ranks);
            for (size_t k = 0; k < COUNT_OF(LATENCIES); k++) {
                printf("%11.1f (%6.0f)",
                       1e6 * model_step_seconds(model, GRID / ranks, ranks, LATENCIES[k]),
                       model_break_even_cells(model, ranks, LATENCIES[k]));
            }
        }
        putchar('\n');
    }
    draft_free(draft);
    return team_agree(inspection->team, status);
}

/* One thread a rank, unless more are asked for and there are cores for them. */
static bool choose_threads(Inspection *inspection, Status *status)
{
    Draft *draft = draft_workload(inspection, &WORKLOADS[0], status);
    Case *c = draft ? draft_resolve(draft, status) : NULL;
    Resources resources;
    if (team_agree(inspection->team, status) && c &&
        resources_plan(c, inspection->team, &resources, status)) {
        inspection->threads = resources.threads_granted;
    }
    case_free(c);
    draft_free(draft);
    return status_ok(status);
}

bool command_bench(const Team *team, const Options *options, Status *status)
{
    const bool one_case = options->input_count > 0 || options->scaling;
    char *end = "";
    const double seconds = options->seconds ? read_decimal(options->seconds, &end)
                           : one_case       ? ONE_CASE_SECONDS
                                            : INSPECTION_SECONDS;
    if (*end || !(seconds > 0 && seconds <= 86400)) {
        return status_fail(status, STATUS_BAD_INPUT,
                           "--seconds %s: give a time above 0, up to a day", options->seconds);
    }
    if (one_case) {
        return bench_one_case(team, options, seconds, status);
    }
    const char *folder = options->output_dir ? options->output_dir : ".";
    Inspection inspection = {team, options, seconds, 1, team_leads(team)};
    return choose_threads(&inspection, status) && inspect_kernels(&inspection, status) &&
           inspect_rivers(&inspection, folder, status) &&
           inspect_phases(&inspection, folder, status) &&
           inspect_writing(&inspection, folder, status) && inspect_model(&inspection, status);
}
