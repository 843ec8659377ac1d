"""What a run says of the threads and the cores that it was given."""

import os

import pytest
from harness import amerta

SHORT = ["case1", "--set", "t_final=0.1", "--no-plots"]


def test_too_many_threads_are_named_by_the_number_that_was_given(tmp_path):
    said = amerta(*SHORT, "--nthreads", 4096, "-o", tmp_path).stderr
    assert "4096 threads a rank were asked for" in said


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="there is no other core to use")
@pytest.mark.parametrize(
    ("name", "value", "warns"),
    [
        ("OMP_PROC_BIND", "true", True),
        ("OMP_PLACES", "threads", True),
        ("OMP_PROC_BIND", "false", False),
    ],
)
def test_ranks_that_openmp_pins_to_one_core_are_warned_of(tmp_path, name, value, warns):
    said = amerta(*SHORT, "-o", tmp_path, ranks=2, env={name: value}).stderr
    assert said.count(f"Unset {name}") == warns
