"""Runs that share a folder, on the file systems of clusters: whose files are whose."""

import fcntl
import os
import shutil
import signal

import cases
import netCDF4
import pytest
from harness import (
    FORMATS,
    STOP_AT_ONCE,
    Result,
    amerta,
    assert_same_bits,
    contents,
    preloading,
    solve,
    started,
    wait_for,
    write_case,
)

SMALL = {**cases.STOKER, "nx": 200, "gauges": 900, "output_interval": 20}
ENDLESS = {**cases.STOKER, "nx": 300000, "output_every": 0, "gauges": 900, "nthreads": 1}


def run(folder, *more, **options):
    return amerta(folder / "case.cfg", "-o", folder, "--no-plots", *more, **options)


@pytest.fixture(scope="module")
def far_disk(tmp_path_factory):
    """The environment in which the disk has one of the faults of far_disk.c."""
    preloaded = preloading("far_disk", tmp_path_factory.mktemp("far_disk"))
    return lambda fault: {**preloaded, "FAR_DISK": fault}


@pytest.fixture(scope="module")
def finished_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    solve(folder, **SMALL)
    return folder


@pytest.fixture
def finished(finished_once, tmp_path):
    return shutil.copytree(finished_once, tmp_path / "copy")


@pytest.mark.parametrize(("netcdf", "status"), [("false", 0), ("true", 2)])
def test_restarting_a_finished_run_leaves_a_stopped_one_of_its_name_alone(finished, netcdf, status):
    other = ["--set", "h_left=7", "--set", f"save_netcdf={netcdf}"]
    run(finished, *other, *STOP_AT_ONCE, status=75)
    before = contents(finished)
    run(finished, "--restart", status=status)
    assert contents(finished) == before
    assert "Resuming" in run(finished, *other, "--restart").stdout


def test_a_run_that_was_killed_as_it_renamed_its_files_is_tidied_up(finished):
    before = contents(finished)
    (finished / "run_gauges.csv").rename(finished / "run_gauges.partial.csv")
    (finished / "run.checkpoint.records").touch()
    assert "already finished" in run(finished, "--restart").stdout
    assert contents(finished) == before


@pytest.mark.parametrize("name", ["comparison_metrics.csv", "run_metrics.csv", "run_gauges.csv"])
def test_a_lesser_output_that_cannot_be_written_costs_only_itself(finished_once, tmp_path, name):
    (tmp_path / name / "not even root can replace this").mkdir(parents=True)
    write_case(tmp_path, **SMALL)
    (warning,) = run(tmp_path, ranks=2).stderr.splitlines()
    assert "warning" in warning and name in warning
    assert set(os.listdir(tmp_path)) >= set(os.listdir(finished_once))
    assert_same_bits(Result(tmp_path / "run.nc"), Result(finished_once / "run.nc"))
    (gauges,) = (path for path in tmp_path.glob("run_gauges*") if path.is_file())
    assert gauges.read_bytes() == (finished_once / "run_gauges.csv").read_bytes()
    assert "already finished" in run(tmp_path, "--restart").stdout


def test_a_second_run_is_refused_where_flock_is_local_to_a_node(far_disk, tmp_path):
    case = write_case(tmp_path, **ENDLESS)
    with started(case, "-o", tmp_path, env=far_disk("flock")) as first:
        wait_for((tmp_path / "run.partial.nc").exists, first)
        done = run(tmp_path, "--set", "nx=100", env=far_disk("flock"), status=2)
        assert "another run" in done.stderr


def test_the_lock_of_release_1_is_respected(finished):
    with open(finished / "run.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "another run" in run(finished, status=2).stderr


@pytest.mark.parametrize("second_status", [0, 75])
def test_without_locks_the_earlier_run_yields_and_touches_nothing(
    far_disk, tmp_path, second_status
):
    case = write_case(tmp_path, **ENDLESS)
    env = far_disk("locks")
    with started(case, "-o", tmp_path, env=env) as first:
        wait_for((tmp_path / "run_gauges.partial.csv").exists, first)
        first.send_signal(signal.SIGSTOP)
        stop = STOP_AT_ONCE if second_status else []
        run(tmp_path, "--set", "nx=100", *stop, env=env, status=second_status)
        before = contents(tmp_path)
        first.send_signal(signal.SIGUSR1)
        first.send_signal(signal.SIGCONT)
        assert first.wait(60) == 1
        assert "another run has taken over" in first.stdout.read()
    assert contents(tmp_path) == before


@pytest.mark.parametrize("format", FORMATS)
def test_a_stale_size_cuts_no_file(finished_once, far_disk, tmp_path, format):
    write_case(tmp_path, format=format, **SMALL)
    run(tmp_path, *STOP_AT_ONCE, ranks=2, env=far_disk("sizes"), status=75)
    assert "Resuming" in run(tmp_path, "--restart").stdout
    found = solve(tmp_path, ranks=2, env=far_disk("sizes"), format=format, **SMALL)
    assert_same_bits(found, Result(finished_once / "run.nc"))


def test_space_that_was_set_aside_is_given_back(finished_once):
    facts = (finished_once / "run.nc").stat()
    assert 512 * facts.st_blocks < facts.st_size + 2**16


@pytest.mark.parametrize("format", FORMATS)
def test_a_stopped_run_under_the_final_name_is_not_finished(tmp_path, format):
    write_case(tmp_path, format=format, **SMALL)
    run(tmp_path, *STOP_AT_ONCE, status=75)
    (tmp_path / "run.partial.nc").rename(tmp_path / "run.nc")
    (tmp_path / "run.checkpoint.nc").unlink()
    assert "from the beginning" in run(tmp_path, "--restart").stdout
    assert Result(tmp_path / "run.nc")["time"][-1] == 80


def test_a_level_that_lacks_its_closing_values_is_run_again_and_not_collected(tmp_path):
    sweep = ["sweep", write_case(tmp_path, **SMALL), "--nx", "50,100", "-o", tmp_path, "--no-plots"]
    assert "No checkpoint" not in amerta(*sweep).stdout
    with netCDF4.Dataset(tmp_path / "run_nx100.nc", "a") as file:
        file.n_steps = 0
    assert "nx = 100;" in amerta(*sweep, "--collect", status=2).stderr
    assert amerta(*sweep).stdout.count("already finished") == 1


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("depth", "name"), [(1, "n" * 30), (18, "n" * 200)], ids=["long", "longest"]
)
def test_a_long_path_serves_for_checkpoints_results_and_analysis(
    finished_once, tmp_path, format, depth, name
):
    folder = tmp_path.joinpath(*["d" * 203] * depth)
    write_case(folder, scenario_name=name, format=format, **SMALL)
    run(folder, *STOP_AT_ONCE, ranks=2, status=75)
    amerta("case.cfg", "-o", ".", "--restart", "--no-plots", cwd=folder)
    assert_same_bits(Result(folder / f"{name}.nc"), Result(finished_once / "run.nc"))
    amerta("analyze", (folder / f"{name}.nc").rename(folder / f"{'r' * 230}.nc"))


def test_a_path_beyond_the_systems_limit_is_refused_before_any_work(tmp_path):
    done = amerta("case1", "-o", "/".join(["d" * 201] * 20), status=2, cwd=tmp_path)
    assert "shorter output folder" in done.stderr
    assert os.listdir(tmp_path) == []
