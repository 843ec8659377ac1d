/* Skipping changes no bit: random cases, solved with it and without, side by side. CTest runs it on
 * several ranks too. */
#include <string.h>

#include "case/read_settings.h"
#include "run/solver_state.h"
#include "solving.h"
#include "study/sample_survey.h"

static const double LENGTH = 1000;
enum { TRIALS = 60, MOST_STEPS = 200 };

typedef enum { PAPER, FLAT, LEVEL_CHANNEL, UNEVEN_CHANNEL, KINDS } Kind;

/* Nothing for a while, so that the water around it has long been skipped. */
static const char LATE_HYDROGRAPH[] = "time,value\n0,0\n1.5,0\n2,6\n";

typedef struct {
    Text keys, initial, survey;
} Files;

static int read_file(void *context, const char *path, size_t limit, char **bytes, size_t *count)
{
    const Files *files = context;
    *bytes = strdup(strstr(path, "late.csv")      ? LATE_HYDROGRAPH
                    : strstr(path, "initial.csv") ? files->initial.data
                    : strstr(path, "survey.csv")  ? files->survey.data
                                                  : files->keys.data);
    *count = strlen(*bytes);
    assert_true(*count <= limit);
    return 0;
}

static Case *resolve(Files *files, const char *skips)
{
    Status status = {0};
    Draft *draft = draft_new((FileSource){read_file, files});
    draft_load(draft, "random.cfg");
    draft_set(draft, "skip_undisturbed", skips, "test");
    Case *c = draft_resolve(draft, &status);
    draft_free(draft);
    if (!c) {
        fail_msg("%s", status.message);
    }
    return c;
}

static bool chance(uint64_t *seed, double probability)
{
    return uniform(seed, 0, 1) < probability;
}

static Water random_water(uint64_t *seed, Kind kind)
{
    if (chance(seed, kind == UNEVEN_CHANNEL ? 0.6 : 0.2)) {
        return (Water){kind == PAPER ? 1e-3 : 0, 0};
    }
    const bool is_film = kind != PAPER && chance(seed, 0.1);
    const double h = is_film ? log_uniform(seed, 1e-9, 1e-5) : uniform(seed, 0.5, 10);
    return (Water){h, chance(seed, kind <= FLAT ? 0.5 : 0.3) ? uniform(seed, -3, 3) : 0};
}

/* Uniform stretches: one, a few, or more than there are windows. Some differ in the last digits. */
static void add_initial_table(Text *table, uint64_t *seed, Kind kind)
{
    const int stretches = chance(seed, 0.1) ? 24 : (int)uniform(seed, 1, 5);
    Water water = random_water(seed, kind);
    double x = 0;
    text_add(table, "x,h,u\n");
    for (int k = 1; k <= stretches; k++) {
        text_add(table, "%.17g,%.17g,%.17g\n", x, water.h, water.u);
        x = k < stretches ? (k + uniform(seed, -0.95, 0)) * LENGTH / stretches : LENGTH;
        text_add(table, "%.17g,%.17g,%.17g\n", x, water.h, water.u);
        water =
            chance(seed, 0.2) ? (Water){water.h * (1 + 1e-15), water.u} : random_water(seed, kind);
    }
}

static Word random_discharge(uint64_t *seed)
{
    return chance(seed, 0.6) ? (Word){"late.csv"} : number_word(uniform(seed, -3, 6));
}

static void add_ends(Text *file, uint64_t *seed, Kind kind)
{
    if (kind != PAPER && chance(seed, 0.2)) {
        text_add(file, "bc_left = periodic\nbc_right = periodic\n");
        return;
    }
    for (Side side = LEFT; side < SIDES && kind != PAPER; side++) {
        const char *key = side == LEFT ? "bc_left" : "bc_right";
        if (kind > FLAT && chance(seed, 0.4)) {
            text_add(file, "%s = discharge\n%s_discharge = %s\n", key, key,
                     random_discharge(seed).text);
        } else if (chance(seed, 0.4)) {
            text_add(file, "%s = wall\n", key);
        }
    }
}

static void add_sections(Files *files, uint64_t *seed, Kind kind)
{
    Text *file = &files->keys;
    const double slope = uniform(seed, -0.01, 0.01);
    if (kind == UNEVEN_CHANNEL && chance(seed, 0.4)) {
        sample_survey(LENGTH, slope, &files->survey);
        text_add(file, "sections = survey.csv\nfriction = manning\n");
        return;
    }
    text_add(file, "width = %g\nside_slope = %d\n", uniform(seed, 2, 20), 2 * chance(seed, 0.5));
    if (kind == UNEVEN_CHANNEL) {
        text_add(file, "bed_slope = %g\n", slope);
    }
    if (chance(seed, 0.5)) {
        text_add(file, "friction = manning\nroughness = 0.03\n");
    }
}

static void add_inflows(Text *file, uint64_t *seed)
{
    while (chance(seed, 0.4)) {
        const double x = uniform(seed, 0, 0.9 * LENGTH);
        const double length = 20 * chance(seed, 0.5);
        text_add(file, "inflow = %g %g %s\n", x, x + length, random_discharge(seed).text);
    }
}

/* On a bed at z = 0, each in its own part of the reach. */
static void add_structures(Text *file, uint64_t *seed)
{
    if (chance(seed, 0.3)) {
        text_add(file, "weir = %g 1\n", uniform(seed, 0.05, 0.3) * LENGTH);
    }
    if (chance(seed, 0.3)) {
        text_add(file, "gate = %g 0 2 late.csv\n", uniform(seed, 0.35, 0.6) * LENGTH);
    }
    if (chance(seed, 0.3)) {
        text_add(file, "x_dam = %g\ndam_crest = 4\ndam_release = late.csv\n",
                 uniform(seed, 0.65, 0.95) * LENGTH);
    }
}

static Solver *create(const Case *c, const Team *team, int threads)
{
    Status status = {0};
    const Resources resources = {
        .vectors = vector_set(0), .threads = threads, .threads_asked = threads, .may_lend = true};
    Solver *solver = solver_create(c, team, resources, (Reference){0}, &status);
    if (!solver) {
        fail_msg("%s", status.message);
        abort(); /* cmocka does not declare that a failure never returns */
    }
    return solver;
}

static void assert_same_cells(const Solver *solver, const double *one, const double *other)
{
    assert_memory_equal(one, other, (size_t)solver->partition.count * sizeof *one);
}

static void assert_same_snapshots(const Solver *solver, Snapshot snapshot[2])
{
    assert_same_cells(solver, snapshot[0].field.area, snapshot[1].field.area);
    assert_same_cells(solver, snapshot[0].field.discharge, snapshot[1].field.discharge);
    if (snapshot[0].passing) {
        assert_same_cells(solver, snapshot[0].passing, snapshot[1].passing);
        assert_same_cells(solver, snapshot[0].passing + 1, snapshot[1].passing + 1);
    }
    for (int k = 0; k < 2; k++) {
        assert_true(team_sum(solver->team, snapshot[k].ledger.entry, LEDGER_ENTRIES, &(Status){0}));
    }
    assert_memory_equal(&snapshot[0].ledger, &snapshot[1].ledger, sizeof(Ledger));
}

static void assert_same_state(Solver *pair[2])
{
    Status status = {0};
    Snapshot present[2];
    Snapshot ahead[2];
    CheckpointItem parts[2][SOLVER_MOST_ITEMS];
    StoredDam dams[2];
    size_t count = 0;
    for (int k = 0; k < 2; k++) {
        const double time = pair[k]->clock.time + 0.3 * pair[k]->dt;
        assert_true(solver_find_discharges(pair[k], &status));
        assert_true(solver_look_ahead(pair[k], time, &ahead[k], &status));
        solver_snapshot(pair[k], &present[k]);
        count = solver_stored_state(pair[k], &dams[k], parts[k]);
    }
    assert_same_snapshots(pair[0], present);
    assert_same_snapshots(pair[0], ahead);
    for (size_t n = 0; n < count; n++) {
        if (parts[0][n].count == 0) {
            assert_same_cells(pair[0], parts[0][n].values, parts[1][n].values);
        } else if (!strstr(parts[0][n].name, "cell_steps")) {
            assert_memory_equal(parts[0][n].values, parts[1][n].values,
                                parts[0][n].count * sizeof(double));
        }
    }
}

/* As a checkpoint would. */
static Solver *restarted(Solver *old)
{
    Solver *solver = create(old->c, old->team, old->resources.threads);
    assert_true(solver_gather(old, &(Status){0}));
    CheckpointItem from[SOLVER_MOST_ITEMS];
    CheckpointItem to[SOLVER_MOST_ITEMS];
    StoredDam dams[2];
    solver_stored_state(old, &dams[0], from);
    for (size_t n = solver_stored_state(solver, &dams[1], to); n-- > 0;) {
        const size_t count = to[n].count > 0 ? to[n].count : (size_t)old->partition.count;
        memcpy(to[n].values, from[n].values, count * sizeof(double));
    }
    memcpy(solver->ledgers, old->ledgers, (size_t)old->resources.threads * sizeof *old->ledgers);
    solver_restore(solver, &dams[1]);
    solver_set_clock(solver, old->clock);
    solver_free(old);
    return solver;
}

typedef struct {
    int skipped[KINDS], lent[KINDS]; /* trials in which that happened */
} Tally;

static void run_trial(const Team *team, uint64_t *seed, Kind kind, Tally *tally)
{
    Files files = {0};
    text_add(&files.keys, "L = %g\nt_final = 1e4\ninitial = initial.csv\nnx = %d\nscheme = %s\n",
             LENGTH, (int)uniform(seed, 900, 2200) + 100 * team->size,
             kind == PAPER ? "muscl-hllc" : "hancock");
    add_ends(&files.keys, seed, kind);
    if (kind > FLAT) {
        add_sections(&files, seed, kind);
        add_inflows(&files.keys, seed);
    }
    if (kind == LEVEL_CHANNEL) {
        add_structures(&files.keys, seed);
    }
    add_initial_table(&files.initial, seed, kind);
    Case *plain = resolve(&files, "false");
    Case *skipping = resolve(&files, "true");
    Solver *pair[] = {create(plain, team, 1), create(skipping, team, chance(seed, 0.2) ? 3 : 1)};

    bool lent = false;
    for (int step = 0; step < MOST_STEPS && !solver_is_done(pair[0]); step++) {
        for (int k = 0; k < 2; k++) {
            assert_true(solver_step(pair[k], &(Request){REQUEST_NONE}, &(Status){0}));
        }
        assert_memory_equal(&pair[0]->clock, &pair[1]->clock, sizeof(Clock));
        lent |= pair[1]->active.loan.patch_count > 0;
        if (chance(seed, 0.04)) {
            assert_same_state(pair);
        }
        pair[1] = chance(seed, 0.003) ? restarted(pair[1]) : pair[1];
    }
    assert_same_state(pair);
    assert_true(pair[0]->effort.skipped == 0);
    tally->skipped[kind] += solver_cell_steps(pair[1]) < 0.8 * solver_cell_steps(pair[0]);
    tally->lent[kind] += lent;

    solver_free(pair[0]);
    solver_free(pair[1]);
    case_free(plain);
    case_free(skipping);
    text_free(&files.keys);
    text_free(&files.initial);
    text_free(&files.survey);
}

TEST(skipping_changes_no_bit_of_random_cases)
{
    Team team;
    assert_true(team_open(&team, MPI_COMM_WORLD, &(Status){0}));
    uint64_t seed = 15;
    Tally tally = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        run_trial(&team, &seed, (Kind)(trial % KINDS), &tally);
    }
    for (Kind kind = PAPER; kind < KINDS; kind++) {
        assert_true(tally.skipped[kind] >= 3);
        assert_true(tally.lent[kind] >= 3 || team.size == 1);
    }
    team_close(&team);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skipping_changes_no_bit_of_random_cases),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
