"""Faults end all ranks promptly, keep earlier results, and leave the synced records readable."""

import os
import re
import shlex
import signal
import subprocess

import cases
import numpy as np
import pytest
from harness import (
    ENVIRONMENT,
    FORMATS,
    Result,
    amerta,
    command,
    preloading,
    ranks_of,
    solve,
    started,
    wait_for,
    write_case,
)

PRIVATE_MOUNTS = ["unshare", "--mount", *([] if os.geteuid() == 0 else ["--map-root-user"])]


def on_a_disk(folder, options, words, before=":", env=None):
    """Runs a command with a private tmpfs at folder/disk, which is then copied to folder/kept."""
    (folder / "disk").mkdir()
    mount = f"mount -t tmpfs -o {options} none disk"
    if subprocess.run([*PRIVATE_MOUNTS, "sh", "-c", mount], cwd=folder).returncode != 0:
        pytest.skip("a private tmpfs cannot be mounted here")
    script = f"{mount} && {before} && {shlex.join(words)}; code=$?; cp -r disk kept; exit $code"
    return subprocess.run(
        [*PRIVATE_MOUNTS, "sh", "-c", script],
        cwd=folder,
        env={**ENVIRONMENT, **(env or {})},
        capture_output=True,
        text=True,
        timeout=120,
    )


def assert_whole_records(path):
    run = Result(path)
    assert len(run["time"]) > 0 and (np.diff(run["time"]) > 0).all()
    assert run["h"].sum(1) * 2 * run["x"][0] == pytest.approx(12000)


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("format", FORMATS)
def test_a_full_disk_fails_and_keeps_the_earlier_result(tmp_path, format, ranks):
    solve(tmp_path, output_every=0)
    case = write_case(tmp_path, format=format, nx=5000, output_every=1, **cases.STOKER)
    words = command(case, "-o", "disk", "--no-plots", ranks=ranks)
    done = on_a_disk(tmp_path, "size=20m", words, before="cp run.nc disk")
    assert done.returncode == 1
    assert done.stderr.count("No space left") == 1
    assert (tmp_path / "kept" / "run.nc").read_bytes() == (tmp_path / "run.nc").read_bytes()
    assert_whole_records(tmp_path / "kept" / "run.partial.nc")


@pytest.mark.parametrize("format", FORMATS)
def test_a_quota_that_the_server_does_not_show_leaves_the_records_readable(tmp_path, format):
    env = {**preloading("far_disk", tmp_path), "FAR_DISK": "quota"}
    case = write_case(tmp_path, format=format, nx=5000, output_every=1, **cases.STOKER)
    done = on_a_disk(tmp_path, "size=10m", command(case, "-o", "disk", "--no-plots"), env=env)
    assert done.returncode == 1 and done.stderr.count("No space left") == 1
    assert sorted(path.name for path in (tmp_path / "kept").iterdir()) == [
        "run.log",
        "run.partial.nc",
    ]
    assert_whole_records(tmp_path / "kept" / "run.partial.nc")
    assert len(Result(tmp_path / "kept" / "run.partial.nc")["time"]) > 10


@pytest.mark.parametrize("format", FORMATS)
def test_a_quota_that_is_full_for_a_while_finishes_no_damaged_result(tmp_path, format):
    env = {**preloading("far_disk", tmp_path), "FAR_DISK": "gap"}
    case = write_case(tmp_path, format=format, nx=1000, output_every=4, **cases.STOKER)
    amerta(case, "-o", tmp_path, "--no-plots", env=env, status=1)
    assert not (tmp_path / "run.nc").exists()
    amerta(case, "-o", tmp_path, "--no-plots", "--restart")
    assert_whole_records(tmp_path / "run.nc")


def test_a_checkpoint_that_does_not_fit_fails_and_the_one_before_serves(tmp_path):
    keys = {"nx": 100000, "t_final": 0.005, "save_netcdf": "false", "checkpoint_interval": 1e-9}
    case = write_case(tmp_path, **keys)
    done = on_a_disk(tmp_path, "size=3m", command(case, "-o", "disk", "--no-plots", ranks=2))
    assert done.returncode == 1 and "run.checkpoint" in done.stderr
    again = amerta(case, "-o", tmp_path / "kept", "--no-plots", "--restart")
    assert "step 1." in again.stdout


def test_an_unwritable_folder_is_refused_once(tmp_path):
    done = on_a_disk(tmp_path, "ro", command("case1", "-o", "disk", ranks=3))
    assert done.returncode == 2
    assert done.stderr.count("disk: Read-only file system") == 1


def test_a_file_in_the_place_of_the_folder_is_left_alone(tmp_path):
    (tmp_path / "taken").write_text("mine")
    assert "taken" in amerta("case1", "-o", tmp_path / "taken", ranks=2, status=2).stderr
    assert (tmp_path / "taken").read_text() == "mine"


@pytest.mark.parametrize("format", FORMATS)
def test_a_limit_on_file_size_is_an_error(tmp_path, format):
    words = command("case1", "--set", f"format={format}", "--set", "nx=2000", "--no-plots")
    done = subprocess.run(
        ["prlimit", "--fsize=20000000", *words],
        cwd=tmp_path,
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 1 and "cannot write" in done.stderr
    assert [path.suffixes for path in tmp_path.glob("outputs/*.nc")] == [[".partial", ".nc"]]


@pytest.mark.parametrize("format", FORMATS)
def test_a_rank_that_dies_ends_the_others(tmp_path, format):
    solve(tmp_path, output_every=0)
    earlier = (tmp_path / "run.nc").read_bytes()
    keys = {**cases.STOKER, "nx": 300000, "output_every": 0, "gauges": 0, "format": format}
    with started(write_case(tmp_path, **keys), "-o", tmp_path, ranks=3) as run:
        wait_for((tmp_path / "run_gauges.partial.csv").exists, run)  # written after the first sync
        ranks = ranks_of(run)
        os.kill(ranks[1], signal.SIGKILL)
        assert run.wait(60) != 0
    assert not any(os.path.exists(f"/proc/{pid}/exe") for pid in ranks)
    assert (tmp_path / "run.nc").read_bytes() == earlier
    assert_whole_records(tmp_path / "run.partial.nc")


@pytest.mark.parametrize("scheme", ["muscl-hllc", "hancock"])
def test_a_state_that_overflows_on_one_rank_stops_all_with_time_and_place(tmp_path, scheme):
    initial = {"x": [0, 80, 80, 81, 81, 100], "h": [1, 1, 1e200, 1e200, 1, 1]}
    case = write_case(tmp_path, initial=initial, scheme=scheme, t_final=1e-99)
    done = amerta(case, "-o", tmp_path, ranks=3, status=1, timeout=60)
    (place,) = re.findall(r"not finite at t = \S+ s \(step 1\), x = (\S+) m", done.stderr)
    assert 79 < float(place) < 82
    assert not (tmp_path / "run.nc").exists()


def test_a_time_step_that_collapses_is_diagnosed(tmp_path):
    case = write_case(tmp_path, u_left=1e15)
    done = amerta(case, "-o", tmp_path, ranks=2, status=1, timeout=60)
    assert done.stderr.count("the time step collapsed") == 1
