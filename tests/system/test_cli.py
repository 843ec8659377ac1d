"""The command line: flags, messages, progress, names, and refusals that write nothing."""

import os
import pty
import re
import select
import shutil
import signal
import subprocess

import cases
import pytest
from harness import (
    ENVIRONMENT,
    FORMATS,
    PROGRAM,
    SANITIZED,
    Result,
    amerta,
    assert_same_bits,
    command,
    kill,
    read_csv,
    skip_on_open_mpi_5,
    solve,
    write_case,
)


def test_help_and_version_are_printed_once():
    assert re.fullmatch(r"amerta-mpi \d+\.\d+\.\d+\n", amerta("--version", ranks=3).stdout)
    assert amerta("--help", ranks=2).stdout.count("Usage:") == 1


def test_a_case_file_in_the_manner_of_the_python_amerta_runs_with_its_flags(tmp_path):
    (tmp_path / "mine.txt").write_text(
        "# ==== a dam ====\nscenario_name = My Dam - Trial 2\ncase_type = stoker\n\n"
        "L  = 100.0   # m\nnx = 80\nh_left = 3.0\nsave_netcdf = true\nsave_csv = True\n"
        "save_animation = false\nsave_diagnostics = false\nnthreads = 0\n"
    )
    done = amerta("--config", "mine.txt", "--nthreads", 1, "--quiet", cwd=tmp_path)
    assert done.stdout == ""
    written = {path.name for path in (tmp_path / "outputs").iterdir()}
    name = "my_dam_trial_2"
    assert written == {f"{name}.nc", f"{name}.log", f"{name}_metrics.csv", "comparison_metrics.csv"}


def test_all_faults_of_a_file_are_named_once_and_nothing_is_written(tmp_path):
    (tmp_path / "bad.cfg").write_text("nx = 100\nh_lfet = 3\ncfl = 1.5\n")
    done = amerta("bad.cfg", ranks=3, status=2, cwd=tmp_path)
    assert len(re.findall(r"bad.cfg:2: .*h_lfet.*h_left", done.stderr)) == 1
    assert len(re.findall(r"bad.cfg:3: .*cfl.*at most 1", done.stderr)) == 1
    assert os.listdir(tmp_path) == ["bad.cfg"]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["absent.cfg"], "absent.cfg.*No such file"),
        (["."], "folder|directory"),
        (["case1", "--frobnicate"], "unknown option --frobnicate"),
        (["case1", "case2"], "give one case"),
        (["case1", "--set", "nx"], "KEY=VALUE"),
        (["case1", "--nx", "100"], "use --set nx=N"),
        (["case1", "-o"], "takes DIR"),
        (["case1", "--nthreads", "-1"], "nthreads"),
        (["case1", "--set", "gauges=2000.1"], "2000.1"),
        (["case1", "--set", "scheme=muscl-hllc", "--set", "rain=1e-5"], "rain"),
        (["case1", "--set", "nx=1e12"], "needs .* of memory"),
        (["--all", "--set", "scenario_name=one"], "overwrite each other"),
        (["sweep", "case1", "--nx", "500:100"], "--nx"),
        (["bench", "--seconds", "soon"], "--seconds"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(tmp_path, arguments, complaint):
    assert re.search(complaint, amerta(*arguments, status=2, cwd=tmp_path).stderr)
    assert os.listdir(tmp_path) == []


def test_copies_started_as_one_rank_each_are_refused(tmp_path):
    done = amerta("case1", env={"SLURM_STEP_NUM_TASKS": "4"}, status=2, cwd=tmp_path)
    assert "srun --mpi=pmix" in done.stderr
    assert os.listdir(tmp_path) == []


def test_the_nearest_launcher_says_how_many_ranks_there_are():
    words = ["mpirun", "-np", "1", PROGRAM, "check", "case1"]
    subprocess.run(words, env={**ENVIRONMENT, "SLURM_STEP_NUM_TASKS": "4"}, check=True)


@pytest.mark.parametrize(("tasks", "is_alone"), [("1", True), ("4", False)])
def test_only_a_lone_process_has_its_network_turned_off(tasks, is_alone):
    env = {key: text for key, text in ENVIRONMENT.items() if key != "OMPI_MCA_btl"}
    env.update(SLURM_STEP_NUM_TASKS=tasks, OMPI_MCA_mpi_show_mca_params="enviro")
    done = subprocess.run(command("--version"), env=env, capture_output=True, text=True, check=True)
    assert ("btl=self " in done.stderr) == is_alone


def test_check_estimates_steps_and_size_and_writes_nothing(tmp_path):
    printed = amerta("check", "case1", cwd=tmp_path).stdout
    assert os.listdir(tmp_path) == []
    assert int(re.search(r"steps +(\d+)", printed)[1]) == pytest.approx(283, rel=0.02)
    assert re.search(r"\b1 rank +\S+", printed)
    amerta("case1", "--no-plots", "--set", "format=pnetcdf", cwd=tmp_path)
    (path,) = tmp_path.glob("outputs/*.nc")
    mebibytes = float(re.search(r"file size +(\S+) MiB", printed)[1])
    assert mebibytes == pytest.approx(path.stat().st_size / 2**20, rel=0.03)


def test_check_counts_past_32_bits_and_warns_of_what_cannot_be_done():
    done = amerta("check", "case1", "--set", "nx=3e9", "--set", "output_every=1")
    assert "nx = 3000000000" in done.stdout
    assert int(re.search(r"steps +(\d+)", done.stdout)[1]) == pytest.approx(283 * 6e6, rel=0.02)
    gibibytes = float(re.search(r"memory +(\S+) GiB", done.stdout)[1])
    assert 32 <= gibibytes * 2**30 / 3e9 <= 100
    assert "needs about 1.7e+09 steps" in done.stderr
    assert "but the disk" in done.stderr


@pytest.mark.skipif(SANITIZED, reason="the sanitisers have memory of their own")
@pytest.mark.parametrize(
    ("keys", "river_peaks"),
    [
        ({"t_final": 1e-5}, []),
        (
            {**cases.RIVER, "t_final": 1e-4, "gauge_interval": 1, "deflate": 1},
            ["discharge_max", "peak_time", "hazard_max"],
        ),
    ],
    ids=["paper", "river"],
)
def test_a_cell_takes_at_most_100_bytes_beside_a_rivers_peaks(tmp_path, keys, river_peaks):
    def peak_bytes(nx):
        case = write_case(tmp_path, nx=nx, output_every=0, **keys)
        words = ["time", "-f", "%M", *command(case, "-q", "--no-plots", "-o", tmp_path)]
        done = subprocess.run(words, env=ENVIRONMENT, capture_output=True, text=True, check=True)
        (tmp_path / "run.nc").unlink()
        return 1024 * int(done.stderr.split()[-1])

    assert 32 <= (peak_bytes(3 * 2**19) - peak_bytes(2**19)) / 2**20 <= 100 + 8 * len(river_peaks)


def test_threads_that_would_share_a_core_are_cut_with_the_mend(tmp_path):
    case = write_case(tmp_path, nx=20000, t_final=0.05, output_every=0)
    one_core = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
    done = subprocess.run(
        one_core + command(case, "-o", tmp_path, "--no-plots", ranks=2),
        env={**ENVIRONMENT, "OMP_NUM_THREADS": "4"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert done.stderr.count("--map-by slot:PE=4") == 1
    run = Result(tmp_path / "run.nc")
    assert run.attrs["nthreads"] == 1
    assert_same_bits(run, solve(tmp_path / "plain", nx=20000, t_final=0.05, output_every=0))


def test_by_default_ranks_share_the_cores_and_small_grids_take_one_thread(tmp_path):
    cores = len(os.sched_getaffinity(0))
    large = solve(tmp_path, ranks=2, nx=100000, t_final=0.001, output_every=0)
    assert 2 * large.attrs["nthreads"] <= max(cores, 2)
    assert solve(tmp_path, nx=500).attrs["nthreads"] == 1


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_shows_a_bar_with_the_time_left(tmp_path, ranks):
    if ranks > 1:
        skip_on_open_mpi_5("passes on only whole lines")
    ours, theirs = pty.openpty()
    words = command("case1", "--set", "nx=3e5", "--set", "output_every=0", ranks=ranks)
    with subprocess.Popen(
        words, stdout=theirs, env={**ENVIRONMENT, "TERM": "xterm"}, cwd=tmp_path
    ) as run:
        os.close(theirs)
        try:
            shown = b""
            while b" left" not in shown:
                assert select.select([ours], [], [], 60)[0], shown
                shown += os.read(ours, 4096)
            run.send_signal(signal.SIGUSR1)
            assert run.wait(60) == 75
        finally:
            kill(run)
    assert re.search(rb"\r\x1b\[K\[[#-]+\] +\d+%", shown)


def test_a_batch_log_has_no_terminal_codes(tmp_path):
    printed = amerta("case1", "--set", "nx=8000", "--no-plots", ranks=2, cwd=tmp_path).stdout
    assert not re.search("[\r\x1b]", printed)
    assert all(part in printed for part in ["L1(h)", "balance closes", "cell-steps", ".nc"])


@pytest.mark.parametrize(
    "name", ["../../up", "/etc/abs", "$(touch x); `touch y`", "=1+1", "-rf", "Écluse, n° 2"]
)
def test_a_name_stays_text_and_in_its_folder(tmp_path, name):
    folder = tmp_path / "a" / "b"
    amerta("case1", "--set", f"scenario_name={name}", "-o", folder, "--no-plots", cwd=tmp_path)
    assert {path.parent for path in tmp_path.rglob("*") if path.is_file()} == {folder}
    (path,) = folder.glob("*.nc")
    assert Result(path).attrs["title"] == name
    (row,) = read_csv(folder / "comparison_metrics.csv")
    assert row["scenario"] == (f"'{name}" if name[0] in "=-" else name)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("folder", ["ufs:one", "12:30 50% $HOME", "file://x#mode=zarr", "c:\\d"])
def test_a_folder_is_never_taken_for_a_driver_or_an_address(tmp_path, folder, format):
    words = ["--set", f"format={format}", "--set", "output_every=100", "--no-plots"]
    amerta("case1", "-o", folder, *words, ranks=2, cwd=tmp_path)
    (path,) = (tmp_path / folder).glob("*.nc")
    assert "28.2167" in amerta("analyze", f"{folder}/{path.name}", cwd=tmp_path).stdout
    path.rename(tmp_path / "12:30.nc")
    assert "28.2167" in amerta("analyze", "12:30.nc", cwd=tmp_path).stdout


def test_a_run_leaves_its_figures_whatever_its_name(tmp_path):
    name = "a $(touch x) `b` & c"
    keys = {"scenario_name": name, "nx": 40, "anim_frames": 3, "save_netcdf": "no"}
    amerta(write_case(tmp_path, **keys), ranks=2, cwd=tmp_path)
    stem = name.replace(" ", "_")
    endings = ["_time_evolution.png", "_physical.png", "_numerical.png", ".gif", "_metrics.csv"]
    expected = {stem + ending for ending in [*endings, ".log"]} | {"comparison_metrics.csv"}
    assert set(os.listdir(tmp_path / "outputs")) == expected
    assert sorted(os.listdir(tmp_path)) == ["case.cfg", "outputs"]


def test_without_the_plotter_a_run_succeeds_and_says_how_to_draw(tmp_path):
    alone = shutil.copy(PROGRAM, tmp_path)
    done = subprocess.run(
        [alone, "case1"],
        env={**ENVIRONMENT, "PATH": os.defpath},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert "amerta-plot 'outputs/case_1_stoker_wet_dam_break.nc'" in done.stderr
