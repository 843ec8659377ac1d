#include "parallel/windows.h"
#include "testing.h"

enum { CELLS = 20000, TRIALS = 300, MOST_STRETCHES = 40 };

/* Stretches far apart and overlapping, and often more than there are windows. */
static Windows random_windows(uint64_t *seed, CellRange added[MOST_STRETCHES], int *count)
{
    Windows windows = {0};
    *count = (int)uniform(seed, 1, MOST_STRETCHES);
    for (int k = 0; k < *count; k++) {
        const int64_t begin = (int64_t)uniform(seed, 0, CELLS);
        added[k] = (CellRange){begin, begin + (int64_t)log_uniform(seed, LEAST_SHARE, 3000)};
        windows_add(&windows, added[k]);
    }
    return windows;
}

TEST(windows_stay_few_and_apart_and_cover_all_that_was_added)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        CellRange added[MOST_STRETCHES];
        int count;
        const Windows windows = random_windows(&seed, added, &count);
        assert_in_range(windows.count, 1, MOST_WINDOWS);
        for (int64_t k = 1; k < windows.count; k++) {
            assert_true(windows.of[k].begin - windows.of[k - 1].end >= LEAST_GAP);
        }
        for (int k = 0; k < count; k++) {
            const Windows covered = windows_within(&windows, added[k]);
            assert_int_equal(windows_cells(&covered), range_cells(added[k]));
        }
    }
}

TEST(one_window_too_many_closes_the_narrowest_gap)
{
    Windows windows = {0};
    for (int64_t k = 0; k < MOST_WINDOWS; k++) {
        windows_add(&windows, (CellRange){1000 * k, 1000 * k + 10});
    }
    windows_add(&windows, (CellRange){5100, 5110});
    assert_int_equal(windows_cells(&windows), 10 * MOST_WINDOWS + 100);
    assert_true(windows_cover(&windows, 5050));
}

static void assert_shared(const Windows *windows, int ranks)
{
    const int64_t even = windows_cells(windows) / ranks;
    const CellRange *window = windows->of;
    int64_t next = window->begin;
    for (int rank = 0; rank < ranks; rank++) {
        const Windows share = windows_share(windows, ranks, rank);
        assert_near((double)windows_cells(&share), (double)even, 2.0 * LEAST_PIECE);
        for (int64_t k = 0; k < share.count; k++) {
            next = next == window->end ? (++window)->begin : next;
            assert_int_equal(share.of[k].begin, next);
            assert_true(range_cells(share.of[k]) >= LEAST_PIECE);
            next = share.of[k].end;
        }
    }
    assert_int_equal(next, windows->of[windows->count - 1].end);
}

TEST(shares_are_even_and_hold_every_cell_once_in_order)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < TRIALS; trial++) {
        CellRange added[MOST_STRETCHES];
        int count;
        const Windows windows = random_windows(&seed, added, &count);
        const int most_ranks = (int)(windows_cells(&windows) / LEAST_SHARE);
        assert_shared(&windows, most_ranks);
        assert_shared(&windows, (int)uniform(&seed, 1, most_ranks));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(windows_stay_few_and_apart_and_cover_all_that_was_added),
        cmocka_unit_test(one_window_too_many_closes_the_narrowest_gap),
        cmocka_unit_test(shares_are_even_and_hold_every_cell_once_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
