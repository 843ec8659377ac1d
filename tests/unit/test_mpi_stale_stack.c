/* No lane of a kernel computes on what earlier calls left on the stack. MPI leaves pointers and
 * small integers there. Read as doubles they are subnormal, and those are slow. */
#include <fenv.h>
#include <float.h>

#include "case_testing.h"
#include "solver/solver.h"
#include "solving.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#define SLOPE "L = 100\nbed_slope = 0.05\nfriction = manning\nroughness = 0.02\n"

/* The dam breaks in the channels are fast enough to reach every pass of that kernel. */
static const char *const CASES[] = {
    "L = 100\nscheme = muscl-hllc\n",
    "L = 100\nscheme = hancock\n",
    SLOPE,
    (SLOPE "width = 5\nside_slope = 2\ninflow = 20 30 1\nrain = 1e-4\nweir = 80 1.5\n"),
    "sections = t.csv\nfriction = manning\nroughness = 0.02\n",
};
static const char SURVEY[] =
    "x,y,z\n0,0,9\n0,4,5\n0,8,5\n0,12,9\n100,0,4\n100,2,0\n100,8,0\n100,9,4\n";

static __attribute__((noinline)) void poison_the_stack(void)
{
    enum { NUMBERS = 1 << 16 }; /* several times the largest tile */
    volatile double stack[NUMBERS];
    for (int k = 0; k < NUMBERS; k++) {
        stack[k] = DBL_MIN / 3;
    }
    (void)stack;
}

/* Also clears the flags. C has none for a subnormal operand, but x86 has. */
static bool has_met_subnormals(void)
{
    bool has_met = fetestexcept(FE_UNDERFLOW) != 0;
#ifdef __SSE2__
    has_met |= (_MM_GET_EXCEPTION_STATE() & _MM_EXCEPT_DENORM) != 0;
    _MM_SET_EXCEPTION_STATE(0);
#endif
    feclearexcept(FE_ALL_EXCEPT);
    return has_met;
}

static void step_on_poison(const Team *team, const VectorSet *vectors, const char *keys, int nx)
{
    Status status = {0};
    Text file = {0};
    text_add(&file, "%snx = %d\nh_left = 3\nh_right = 0.5\nt_final = 100\n", keys, nx);
    Case *c = resolve_input((Input){.file = text_string(&file), .table = SURVEY}, &status);
    const Resources resources = {.vectors = vectors, .threads = 1, .threads_asked = 1};
    Solver *solver = c ? solver_create(c, team, resources, (Reference){0}, &status) : NULL;
    for (int step = 0; solver && step < 10; step++) {
        poison_the_stack();
        has_met_subnormals();
        solver_step(solver, &(Request){REQUEST_NONE}, &status);
        if (has_met_subnormals()) {
            fail_msg("step %d with %s vectors, of\n%s", step, vectors->name, text_string(&file));
        }
    }
    assert_string_equal(status.message, "");
    solver_free(solver);
    case_free(c);
    text_free(&file);
}

static void no_kernel_computes_on_a_stale_stack(void **unused_state __attribute__((unused)))
{
    static const int GRIDS[] = {5, 8, 11, 38, 120, 123, 256, 259};
    Team team;
    assert_true(team_open(&team, MPI_COMM_WORLD, &(Status){0}));
    for (int index = 0; vector_set(index); index++) {
        for (size_t k = 0; k < COUNT_OF(CASES) * COUNT_OF(GRIDS); k++) {
            step_on_poison(&team, vector_set(index), CASES[k % COUNT_OF(CASES)],
                           GRIDS[k / COUNT_OF(CASES)]);
        }
    }
    team_close(&team);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_kernel_computes_on_a_stale_stack)};
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
