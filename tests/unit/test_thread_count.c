/* The rule for the number of threads, on a machine that is only imagined. */
#include "solver/thread_count.h"
#include "testing.h"

static const double STEP = 4e-4;  /* seconds on one thread */
static const double SLICE = 8e-3; /* that a step loses to a thread without a core */

/* The time that these steps take, from `now`, with this many free cores. */
static double take_steps(ThreadCount *thread_count, double now, int steps, int cores)
{
    const double started = now;
    for (int step = 0; step < steps; step++) {
        thread_count_adjust(thread_count, now);
        const double seconds = STEP / thread_count->size + (thread_count->size > cores ? SLICE : 0);
        now += seconds;
        if (thread_count->size > 1) {
            thread_count_record(thread_count, seconds, STEP);
        }
    }
    return now - started;
}

TEST(a_crew_with_one_free_core_is_as_fast_as_one_thread)
{
    for (int threads = 2; threads <= 64; threads *= 4) {
        ThreadCount thread_count = thread_count_of(threads, true);
        assert_true(take_steps(&thread_count, 0, 250000, 1) < 1.01 * 250000 * STEP);
    }
}

TEST(a_crew_keeps_the_threads_that_have_cores)
{
    ThreadCount thread_count = thread_count_of(16, true);
    assert_true(take_steps(&thread_count, 0, 1000000, 5) < 1.01 * 1000000 * STEP / 4);
}

TEST(a_crew_rides_out_a_hiccup_and_grows_again_once_the_cores_are_free)
{
    ThreadCount thread_count = thread_count_of(2, true);
    double now = take_steps(&thread_count, 0, 5000, 2);
    now += take_steps(&thread_count, now, 10, 1);
    assert_int_equal(thread_count.size, 2);
    now += take_steps(&thread_count, now, 1000, 1);
    assert_int_equal(thread_count.size, 1);
    take_steps(&thread_count, now, 5000, 2);
    assert_int_equal(thread_count.size, 2);
}

TEST(threads_that_were_asked_for_are_kept)
{
    ThreadCount thread_count = thread_count_of(4, false);
    take_steps(&thread_count, 0, 1000, 1);
    assert_int_equal(thread_count.size, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crew_with_one_free_core_is_as_fast_as_one_thread),
        cmocka_unit_test(a_crew_keeps_the_threads_that_have_cores),
        cmocka_unit_test(a_crew_rides_out_a_hiccup_and_grows_again_once_the_cores_are_free),
        cmocka_unit_test(threads_that_were_asked_for_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
