#include "parallel/partition.h"
#include "testing.h"

static void assert_tiled(int64_t nx, int ranks)
{
    int64_t next = 0;
    const Partition first = partition_of(nx, ranks, 0);
    for (int rank = 0; rank < ranks; rank++) {
        const Partition part = partition_of(nx, ranks, rank);
        assert_int_equal(part.first, next);
        assert_int_equal(part.count > 0, rank < part.owners);
        if (part.count > 0) {
            assert_in_range(first.count - part.count, 0, 1);
            assert_true(part.count >= LEAST_CELLS_PER_RANK || part.count == nx);
        }
        next += part.count;
    }
    assert_int_equal(next, nx);
}

TEST(every_cell_has_one_owner_even_with_more_ranks_than_cells)
{
    for (int64_t nx = 1; nx < 100; nx++) {
        for (int ranks = 1; ranks < 40; ranks++) {
            assert_tiled(nx, ranks);
        }
    }
}

TEST(indices_and_byte_offsets_pass_32_bits)
{
    assert_tiled(3000000000, 1);
    assert_tiled(3000000001, 4096);
    assert_tiled(1000000000000, 100000);
    assert_int_equal(partition_of(3000000000, 4, 3).first * (int64_t)sizeof(double), 18000000000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_cell_has_one_owner_even_with_more_ranks_than_cells),
        cmocka_unit_test(indices_and_byte_offsets_pass_32_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
