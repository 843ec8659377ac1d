"""Runs across two imitated nodes."""

import os
import re
import time

import cases
import pytest
from harness import (
    FORMATS,
    STOP_AT_ONCE,
    Result,
    amerta,
    assert_same_bits,
    solve,
    started,
    wait_for,
    write_case,
)
from nodes import Nodes, obstacle

RIVER = {**cases.RIVER, "nx": 300, "t_final": 60, "output_interval": 7, "nthreads": 1}


@pytest.fixture(scope="module")
def nodes(tmp_path_factory):
    if reason := obstacle():
        pytest.skip(reason)
    pair = Nodes(tmp_path_factory.mktemp("nodes"))
    yield pair
    for name in pair.NAMES:
        pair.lose(name)


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("alone")
    solve(folder, **RIVER)
    return folder


def arguments(folder, *more):
    return [folder / "case.cfg", "-o", folder, "--no-plots", "--restart", *more]


def assert_same_files(folder, expected):
    assert_same_bits(Result(folder / "run.nc"), Result(expected / "run.nc"))
    assert (folder / "run_gauges.csv").read_bytes() == (expected / "run_gauges.csv").read_bytes()


@pytest.mark.parametrize("format", FORMATS)
def test_two_nodes_give_the_bits_of_one_rank_even_in_a_long_path(nodes, alone, tmp_path, format):
    folder = tmp_path / ("d" * 250)
    solve(folder, ranks=4, env=nodes.env(4), format=format, **RIVER)
    assert_same_files(folder, alone)
    assert sorted(os.listdir(folder)) == sorted(os.listdir(alone))


def test_threads_are_counted_by_node(nodes, tmp_path):
    keys = {"nx": 300000, "t_final": 1e-6, "output_every": 0, "nthreads": 64}
    whole_node = solve(tmp_path, **keys).attrs["nthreads"]
    if whole_node == 1:
        pytest.skip("a node has one core")
    assert solve(tmp_path, ranks=2, env=nodes.env(2), **keys).attrs["nthreads"] == whole_node
    assert solve(tmp_path, ranks=2, **keys).attrs["nthreads"] < whole_node or whole_node == 64


def test_memory_is_counted_by_node(nodes, tmp_path):
    def needed(env):
        done = amerta("case1", "--set", "nx=1e12", ranks=2, env=env, status=2, cwd=tmp_path)
        return float(re.search(r"needs (\S+) TiB of memory on a node", done.stderr)[1])

    assert needed(nodes.env(2)) == pytest.approx(needed({}) / 2, rel=0.01)


@pytest.mark.parametrize("format", FORMATS)
def test_a_run_goes_from_one_node_to_two_and_back(nodes, alone, tmp_path, format):
    write_case(tmp_path, format=format, **RIVER)
    amerta(*arguments(tmp_path, *STOP_AT_ONCE), status=75)
    done = amerta(*arguments(tmp_path, *STOP_AT_ONCE), ranks=3, env=nodes.env(3), status=75)
    assert "step 1." in done.stdout
    assert "step 2." in amerta(*arguments(tmp_path)).stdout
    assert_same_files(tmp_path, alone)


@pytest.mark.parametrize(("lost", "format"), zip(Nodes.NAMES, FORMATS))
def test_the_loss_of_a_node_ends_the_other_and_the_checkpoint_serves(
    nodes, alone, tmp_path, lost, format
):
    write_case(tmp_path, format=format, **RIVER)
    every_step = ["--set", "checkpoint_interval=1e-9"]
    with started(*arguments(tmp_path, *every_step), ranks=2, env=nodes.env(2)) as run:
        wait_for((tmp_path / "run.checkpoint.nc").exists, run)
        assert nodes.processes(lost)
        nodes.lose(lost)
        assert run.wait(120) != 0, run.stdout.read()
    deadline = time.monotonic() + 60
    while any(nodes.processes(name) for name in nodes.NAMES):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert "Resuming" in amerta(*arguments(tmp_path)).stdout
    assert_same_files(tmp_path, alone)


def test_a_folder_that_the_nodes_do_not_share_is_an_error(nodes):
    done = amerta("case1", "-o", nodes.local_disk, ranks=2, env=nodes.env(2), status=1, timeout=120)
    assert re.search(r"the node b\S* does not see .* all the nodes share", done.stderr)
