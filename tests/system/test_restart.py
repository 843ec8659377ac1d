"""Checkpoints: stopping, being killed, and going on to the bits of an unbroken run."""

import os
import random
import shutil
import signal
import time

import cases
import netCDF4
import pytest
from harness import (
    FORMATS,
    SANITIZED,
    STOP_AT_ONCE,
    Result,
    amerta,
    assert_same_bits,
    contents,
    kill,
    preloading,
    read_csv,
    skip_on_open_mpi_5,
    solve,
    started,
    wait_for,
    write_case,
)

# Each takes thousands of steps, and about a second on one core.
SCALE = 0.3 if SANITIZED else 1
CASES = {
    "paper": {**cases.STOKER, "nx": int(20000 * SCALE), "gauges": "900 1500", "output_interval": 7},
    "river": {**cases.RIVER, "nx": int(4000 * SCALE), "output_every": 500, "gauge_interval": 1},
}
EVERY_STEP = ["--set", "checkpoint_interval=1e-9"]
OFTEN = ["--set", "checkpoint_interval=0.03"]


def arguments(folder, *more):
    return [folder / "case.cfg", "-o", folder, "--no-plots", "--restart", *more]


def stamp(folder):
    path = folder / "run.checkpoint.nc"
    return path.stat().st_mtime_ns if path.exists() else None


def await_checkpoint(folder, process, before):
    """`before` is the stamp from before the process started, for it may write only one."""
    wait_for(lambda: stamp(folder) != before, process)


def assert_finished_as(folder, unbroken):
    found, expected = Result(folder / "run.nc"), Result(unbroken / "run.nc")
    assert_same_bits(found, expected)
    for name in ["n_steps", "cfl_max", "max_mass_err_pct", "energy_dissipated_pct"]:
        assert found.attrs[name] == expected.attrs[name]
    assert (folder / "run_gauges.csv").read_bytes() == (unbroken / "run_gauges.csv").read_bytes()
    assert sorted(os.listdir(folder)) == sorted(os.listdir(unbroken))
    assert len(read_csv(folder / "comparison_metrics.csv")) == 1


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folders = {name: tmp_path_factory.mktemp(name) for name in CASES}
    for name, folder in folders.items():
        write_case(folder, nthreads=1, **CASES[name])
        assert "No checkpoint: starting from the beginning" in amerta(*arguments(folder)).stdout
    return folders


@pytest.fixture(scope="module")
def held_after(tmp_path_factory):
    """The environment in which a run writes so many checkpoints, and then waits for a signal."""
    preloaded = preloading("hold_at_checkpoint", tmp_path_factory.mktemp("hold"))
    return lambda checkpoints: {**preloaded, "HOLD_AT_CHECKPOINT": str(checkpoints)}


@pytest.mark.parametrize(("case", "format"), zip(CASES, FORMATS))
def test_stops_on_other_rank_counts_lose_and_repeat_nothing(
    unbroken, held_after, tmp_path, case, format
):
    write_case(tmp_path, format=format, nthreads=1, **CASES[case])
    for ranks, how in [(4, signal.SIGUSR1), (3, signal.SIGUSR1), (1, signal.SIGTERM)]:
        before = stamp(tmp_path)
        with started(*arguments(tmp_path, *OFTEN), ranks=ranks, env=held_after(1)) as run:
            await_checkpoint(tmp_path, run, before)
            run.send_signal(how)
            assert run.wait(60) == 75
            assert run.stdout.read().count("--restart to go on") == 1
    done = amerta(*arguments(tmp_path, "--nthreads", 2), env={"AMERTA_FORCE_THREADS": "1"})
    assert "Resuming" in done.stdout
    assert_finished_as(tmp_path, unbroken[case])


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("case", CASES)
def test_kills_at_random_moments_lose_and_repeat_nothing(
    unbroken, held_after, tmp_path, case, format
):
    chance = random.Random(case + format)
    write_case(tmp_path, format=format, nthreads=1, **CASES[case])
    for attempt in range(6):
        # With a checkpoint after every step, a kill nearly always falls within the writing of one.
        interval, most = (EVERY_STEP, 200) if attempt % 2 else (OFTEN, 3)
        ranks = chance.choice([1, 2, 3])
        before = stamp(tmp_path)
        with started(*arguments(tmp_path, *interval), ranks=ranks, env=held_after(most)) as run:
            if attempt != 4:  # that one dies while it starts, or reopens its files
                await_checkpoint(tmp_path, run, before)
            time.sleep(chance.uniform(0, 0.4 if attempt == 4 else 0.05))
            kill(run)
    amerta(*arguments(tmp_path), ranks=2)
    assert_finished_as(tmp_path, unbroken[case])


@pytest.mark.parametrize("keys", [{"gauge_interval": 1e-3}, {"output_interval": 0.01}], ids=str)
def test_a_stop_is_heard_between_the_samples_of_one_step(tmp_path, keys):
    keys = {**cases.RIVER, "nx": 20, "t_final": 0.5, **keys}
    folder, unbroken = tmp_path / "stopped", tmp_path / "unbroken"
    solve(unbroken, **keys)
    write_case(folder, **keys)
    assert (
        "stopped at t = 0 s" in amerta(*arguments(folder, *STOP_AT_ONCE), ranks=2, status=75).stderr
    )
    amerta(*arguments(folder))
    assert_finished_as(folder, unbroken)


def test_records_past_the_checkpoint_are_dropped_from_a_reopened_file(tmp_path):
    write_case(tmp_path, format="pnetcdf", nx=20, output_every=0)
    amerta(*arguments(tmp_path, *STOP_AT_ONCE), status=75)
    with netCDF4.Dataset(tmp_path / "run.partial.nc", "a") as file:
        file["time"][1:5] = [1, 2, 3, 4]
    amerta(*arguments(tmp_path), ranks=2)
    assert list(Result(tmp_path / "run.nc")["time"]) == [0, 6]


def test_ending_the_launcher_leaves_a_checkpoint(tmp_path):
    skip_on_open_mpi_5("kills its ranks too soon after SIGTERM")
    write_case(tmp_path, nx=2000, t_final=1e6, bc_left="wall", bc_right="wall", output_every=0)
    # Seconds from SIGTERM to SIGKILL. A busy disk can hold a sync for longer than the default 1.
    grace = {"OMPI_MCA_odls_base_sigkill_timeout": "4"}
    with started(*arguments(tmp_path), ranks=2, env=grace) as run:
        wait_for((tmp_path / "run.partial.nc").exists, run)
        run.terminate()
        run.wait(60)
    done = amerta(*arguments(tmp_path, *STOP_AT_ONCE), status=75)
    assert "Resuming" in done.stdout


def test_a_finished_run_is_left_alone(unbroken):
    before = contents(unbroken["river"])
    assert "already finished" in amerta(*arguments(unbroken["river"]), ranks=2).stdout
    assert contents(unbroken["river"]) == before


def test_a_run_without_netcdf_resumes_and_knows_when_it_is_finished(tmp_path):
    write_case(tmp_path, save_netcdf="false", **cases.STOKER, nx=500)
    amerta(*arguments(tmp_path, *STOP_AT_ONCE), status=75)
    assert "L1(h) 28.2167" in amerta(*arguments(tmp_path)).stdout
    assert "already finished" in amerta(*arguments(tmp_path)).stdout
    assert not list(tmp_path.glob("*.nc"))


@pytest.fixture(scope="module")
def stopped_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stopped")
    write_case(folder, L=100, rain={"time": [0, 9], "value": [0, 1e-3]}, gauges=5)
    amerta(*arguments(folder, *STOP_AT_ONCE), status=75)
    return folder


@pytest.fixture
def stopped(stopped_once, tmp_path):
    return shutil.copytree(stopped_once, tmp_path / "moved")


def refusal(folder, *more):
    """What a restart says, which must change no file."""
    before = contents(folder)
    done = amerta(*arguments(folder, *more), ranks=3, status=2, timeout=60)
    assert contents(folder) == before
    return done.stderr


def test_a_checkpoint_of_another_case_is_refused_naming_the_key_and_both_values(stopped):
    (line,) = [line for line in refusal(stopped, "--set", "L=200").splitlines() if " L: " in line]
    assert "100" in line and "200" in line
    (stopped / "rain.csv").write_text("time,value\n0,0\n9,0.002\n")
    assert "rain" in refusal(stopped)


@pytest.mark.parametrize("damage", ["halved", "emptied", "one bit", "garbage"])
def test_a_damaged_checkpoint_is_refused_on_all_ranks(stopped, damage):
    path = stopped / "run.checkpoint.nc"
    data = path.read_bytes()
    path.write_bytes(
        {
            "halved": data[: len(data) // 2],
            "emptied": b"",
            "one bit": data[:-900] + bytes([data[-900] ^ 1]) + data[-899:],
            "garbage": data[:4] + bytes(range(256)) * 40,
        }[damage]
    )
    assert "run.checkpoint.nc" in refusal(stopped)


@pytest.mark.parametrize("name", ["run.checkpoint.records", "run_gauges.partial.csv"])
def test_a_checkpoint_without_its_records_is_refused(stopped, name):
    (stopped / name).unlink()
    assert name in refusal(stopped)


def test_a_checkpoint_of_a_later_format_is_refused(stopped):
    with netCDF4.Dataset(stopped / "run.checkpoint.nc", "a") as file:
        file.format_version = later = file.format_version + 1
    assert f"format_version {later}" in refusal(stopped)


def test_a_second_run_of_one_name_is_refused_and_a_killed_one_blocks_nothing(tmp_path):
    case = write_case(tmp_path, **cases.STOKER, nx=300000, output_every=0)
    short = [case, "--set", "nx=100", "-o", tmp_path, "--no-plots"]
    with started(*arguments(tmp_path)) as run:
        wait_for((tmp_path / "run.partial.nc").exists, run)
        assert "another run" in amerta(*short, ranks=2, status=2).stderr
        assert run.poll() is None and not (tmp_path / "run.nc").exists()
    amerta(*short)
    assert len(Result(tmp_path / "run.nc")["x"]) == 100
