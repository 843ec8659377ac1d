"""tools/scaling.sh, on the machine at hand."""

import os
import shlex
import subprocess

import pytest
from harness import ENVIRONMENT, PROGRAM, ROOT, read_csv, write_case
from slurm_cluster import cores_of

QUICK = ["--seconds", "0.02", "--nx", "20000", "--nx-per-core", "5000"]
# One hardware thread from each of two cores.
CPUS = sorted({cores_of([cpu]).pop(): cpu for cpu in os.sched_getaffinity(0)}.values())[-2:]
needs_two_cores = pytest.mark.skipif(len(CPUS) < 2, reason="needs two cores")


def study(folder, *arguments, status=0, cpus=CPUS, **settings):
    # The script has to see for itself to running as root.
    env = {key: text for key, text in ENVIRONMENT.items() if "RUN_AS_ROOT" not in key}
    done = subprocess.run(
        ["taskset", "-c", ",".join(map(str, cpus)), ROOT / "tools/scaling.sh", *QUICK, *arguments],
        env={**env, "AMERTA_PROGRAM": str(PROGRAM), "AMERTA_MODULES": "", **settings},
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def layouts(table):
    return [(int(row["ranks"]), int(row["threads"]), int(row["nx"])) for row in read_csv(table)]


def write_script(path, text):
    path.write_text(f"#!/bin/bash\n{text}\n")
    path.chmod(0o755)
    return str(path)


@needs_two_cores
def test_both_modes_over_ranks_and_threads(tmp_path):
    case = write_case(tmp_path / "my cases; $(false)")
    out = tmp_path / "a study's * folder"
    study(tmp_path, case, "--set", "scheme=hancock", "-o", out)
    assert layouts(out / "strong_scaling.csv") == [(1, 1, 20000), (2, 1, 20000), (1, 2, 20000)]
    assert layouts(out / "weak_scaling.csv") == [(1, 1, 5000), (2, 1, 10000), (1, 2, 10000)]
    for mode in ("strong", "weak"):
        rows = read_csv(out / f"{mode}_scaling.csv")
        for row in rows:
            gain = float(row["cell_steps_per_second"]) / float(rows[0]["cell_steps_per_second"])
            assert (row["mode"], row["scheme"]) == (mode, "hancock")
            assert float(row["speedup"]) == pytest.approx(gain)
            assert float(row["efficiency"]) == pytest.approx(gain / int(row["cores"]))


@needs_two_cores
@pytest.mark.parametrize(
    "option, expected", [("--threads=2", [(1, 1), (1, 2)]), ("--max-cores=1", [(1, 1)])]
)
def test_a_narrowed_study_still_starts_from_one_core(tmp_path, option, expected):
    study(tmp_path, "--mode=strong", option)
    (table,) = (tmp_path / "outputs/scaling").iterdir()
    assert [layout[:2] for layout in layouts(table)] == expected


def test_it_keeps_to_the_cores_that_it_was_given(tmp_path):
    spy = write_script(
        tmp_path / "spy",
        f'grep Cpus_allowed_list /proc/self/status >>masks; exec {shlex.quote(str(PROGRAM))} "$@"',
    )
    study(tmp_path, "--mode", "weak", "--max-cores", "64", cpus=CPUS[-1:], AMERTA_PROGRAM=spy)
    assert layouts(tmp_path / "outputs/scaling/weak_scaling.csv") == [(1, 1, 5000)]
    assert (tmp_path / "masks").read_text().split()[1:] == [str(CPUS[-1])]


@needs_two_cores
def test_two_hardware_threads_are_one_core(tmp_path):
    listing = "".join(f"0,0,0,{cpu}\\n" for cpu in CPUS)
    write_script(tmp_path / "lscpu", f"printf '# Node,Socket,Core,CPU\\n{listing}'")
    study(tmp_path, "--mode", "weak", PATH=f"{tmp_path}:{ENVIRONMENT['PATH']}")
    assert layouts(tmp_path / "outputs/scaling/weak_scaling.csv") == [(1, 1, 5000)]


@needs_two_cores
def test_a_job_that_is_not_confined_keeps_to_its_share_and_is_not_pinned(tmp_path):
    done = study(tmp_path, "--mode", "weak", SLURM_CPUS_ON_NODE="1")
    assert layouts(tmp_path / "outputs/scaling/weak_scaling.csv") == [(1, 1, 5000)]
    assert "left unbound" in done.stderr


def test_an_earlier_study_is_neither_extended_nor_replaced(tmp_path):
    study(tmp_path, "--mode", "weak", "--max-cores", "1", "-oout")
    table = tmp_path / "out/weak_scaling.csv"
    before = table.read_bytes()
    assert "another study" in study(tmp_path, "-o", "out", status=2).stderr
    assert list(table.parent.iterdir()) == [table]
    assert table.read_bytes() == before


@pytest.mark.parametrize(
    "arguments, complaint",
    [
        (["--mode", "fast"], "strong, weak or both"),
        (["--threads", "3"], "at most"),
        (["--threads", "one"], "whole number"),
        (["--max-cores", "0"], "whole number"),
        (["--nx", "2*3"], "whole number"),
        (["--nthreads", "2"], "--threads"),
        (["-o"], "needs a value"),
        (["--seconds", "-1"], "--seconds"),
        (["no such.cfg"], "no such.cfg"),
    ],
)
def test_bad_input_leaves_no_table(tmp_path, arguments, complaint):
    assert complaint in study(tmp_path, *arguments, status=2).stderr
    assert list(tmp_path.rglob("*.csv")) == []


@pytest.mark.parametrize("setting", ["AMERTA_PROGRAM", "AMERTA_MODULES"])
def test_a_bad_setting_is_named(tmp_path, setting):
    assert setting in study(tmp_path, status=2, **{setting: "no-such-thing"}).stderr
