/* A list of numbers in a checkpoint may grow from one release to the next. */
#include <stdlib.h>
#include <unistd.h>

#include "io/checkpoint.h"
#include "io/files.h"
#include "solving.h"

/* Writes the list 1, 2, 3, and reads it back as `item`. */
static Status read_three_numbers_as(CheckpointItem *item)
{
    char folder[] = "checkpoint.XXXXXX";
    assert_non_null(mkdtemp(folder));
    const Path draft = path_in(folder, "draft", "");
    const Path path = path_in(folder, "checkpoint", ".nc");
    Team team;
    Status status = {0};
    assert_true(team_open(&team, MPI_COMM_SELF, &status));
    CheckpointItem written[] = {{"list", (double[]){1, 2, 3}, 3, .since_version = 1},
                                {"area", (double[]){4}, 0, .since_version = 1}};
    Checkpoint checkpoint = {&team, partition_of(1, 1, 0), "nx = 1\n", "nx = 1\n", written, 2};
    assert_true(checkpoint_write(&checkpoint, draft.text, path.text, &status));

    CheckpointItem read[] = {*item, written[1]};
    checkpoint.items = read;
    checkpoint_read(&checkpoint, path.text, &status);
    *item = read[0];
    team_close(&team);
    assert_int_equal(unlink(path.text), 0);
    assert_int_equal(rmdir(folder), 0);
    return status;
}

TEST(numbers_added_to_a_list_since_it_was_stored_keep_their_values)
{
    double values[] = {0, 0, 0, 7, 8};
    CheckpointItem item = {"list", values, 5, .since_version = 1, .least_count = 3};
    assert_int_equal(read_three_numbers_as(&item).code, STATUS_OK);
    assert_int_equal(item.count, 3);
    const double expected[] = {1, 2, 3, 7, 8};
    assert_memory_equal(values, expected, sizeof values);
}

TEST(a_list_of_any_other_length_is_damage)
{
    double values[5] = {0};
    CheckpointItem items[] = {{"list", values, 5, .since_version = 1},
                              {"list", values, 5, .since_version = 1, .least_count = 4},
                              {"list", values, 2, .since_version = 1, .least_count = 2}};
    for (size_t k = 0; k < COUNT_OF(items); k++) {
        assert_int_equal(read_three_numbers_as(&items[k]).code, STATUS_BAD_INPUT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_added_to_a_list_since_it_was_stored_keep_their_values),
        cmocka_unit_test(a_list_of_any_other_length_is_damage),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
