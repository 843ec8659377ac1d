"""amerta-plot as a user starts it, on files that amerta-mpi wrote."""

import base64
import io
import os
import re
import shutil
import subprocess
import sys
from html import escape

import numpy as np
import paper
import pytest
from harness import BUILD, ENVIRONMENT, PROGRAM, amerta, read_csv, solve, write_case
from PIL import Image, ImageSequence

PLOT = BUILD / "bin" / "amerta-plot"
STILLS = ["time_evolution", "physical", "numerical"]
DIAGNOSTICS = ["spacetime", "final_error", "similarity", "norms", "conservation", "phase"]
ODD_NAME = r"_Río $5 & $\frac{ <b>"
DAM = {"nx": 60, "anim_frames": 6, "anim_fps": 10}
VALLEY = {
    "channel": {"x": [0, 120, 200], "z": [3, 0, 5], "width": [4, 9, 6]},
    "eta_left": 4,
    "h_right": 0,
    "x_dam": 50,
    "bc_left": "wall",
    "gauges": "30 150",
    "t_final": 20,
    **DAM,
}
CONVERGENCE = """nx,dx,n_steps,l1_h,l2_h,l1_q,order_l1_h,solve_seconds,reference,richardson_l1_h
100,1,50,0.8,0.2,3,,0.001,finer,1.6
200,0.5,100,0.4,0.14,1.5,1,0.004,finer,0.8
400,0.25,200,,,,,0.016,finer,
"""
SCALING = """mode,scheme,ranks,threads,cores,nx,speedup,efficiency
strong,hancock,1,1,1,1000,1,1
strong,hancock,2,1,2,1000,1.9,0.95
strong,hancock,1,2,2,1000,1.8,0.9
"""


def plot(*arguments, status=0, program=PLOT, env=None, cwd=None):
    done = subprocess.run(
        [program, *arguments],
        env={**ENVIRONMENT, "AMERTA_PYTHON": sys.executable, **(env or {})},
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == status and "Traceback" not in done.stderr, done.stderr
    return done


def pictures(folder):
    return {path.name for path in folder.iterdir() if path.suffix in (".png", ".pdf", ".gif")}


def assert_drawn_and_not_clipped(source):
    """There is colour, so data; and no ink on the outermost pixels."""
    pixels = np.asarray(Image.open(source).convert("RGB")).astype(int)
    assert (np.ptp(pixels, axis=2) > 100).sum() > 200, source
    border = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    assert border.min() == 255, source


def assert_pictures(folder, names):
    assert pictures(folder) == set(names)
    for name in names:
        assert_drawn_and_not_clipped(folder / name)


def of_run(name, *more):
    return [f"{name}_{figure}.png" for figure in (*STILLS, *more)] + [f"{name}.gif"]


@pytest.fixture(scope="module")
def dam(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dam")
    amerta(write_case(folder, scenario_name=ODD_NAME, **DAM), "-o", folder, "--no-plots")
    return next(folder.glob("*.nc")).rename(folder / "dam.nc")


@pytest.fixture(scope="module")
def valley(tmp_path_factory):
    folder = tmp_path_factory.mktemp("valley")
    solve(folder, **VALLEY)
    return folder / "run.nc"


@pytest.fixture
def scaling(tmp_path):
    (tmp_path / "scaling.csv").write_text(SCALING)
    return tmp_path / "scaling.csv"


def test_a_run_gets_three_figures_and_an_animation_beside_it(dam, tmp_path):
    shutil.copy(dam, tmp_path / "-é $x.figures.nc")
    assert plot("-q", "--", "-é $x.figures.nc", cwd=tmp_path).stdout == ""
    assert_pictures(tmp_path, of_run("-é $x"))
    with Image.open(tmp_path / "-é $x.gif") as gif:
        assert (gif.n_frames, gif.info["duration"], gif.info["loop"]) == (6, 100, 0)
        frames = [np.asarray(frame.convert("RGB")) for frame in ImageSequence.Iterator(gif)]
    assert all((one != other).any() for one, other in zip(frames, frames[1:]))


def test_a_channel_also_gets_its_profile_and_gauges(valley, tmp_path):
    plot(valley, valley.with_name("run_gauges.csv"), "-o", tmp_path)
    assert_pictures(tmp_path, of_run("run", "profile", "gauges"))


def test_a_file_of_the_python_amerta_is_drawn(dam, tmp_path):
    plot(paper.write_as_python(dam, tmp_path / "old.nc"), "--no-animation")
    assert_pictures(tmp_path, of_run("old")[:-1])
    assert Image.open(tmp_path / "old_physical.png").info["Title"] == ODD_NAME


def test_one_cell_two_records_and_no_water_are_drawn(tmp_path):
    solve(tmp_path / "cell", nx=1, output_every=0, h_left=1, h_right=1)
    solve(tmp_path / "dry", nx=8, h_left=0, h_right=0, bed_slope=0.01)
    files = [tmp_path / "cell" / "run.nc", tmp_path / "dry" / "run.nc"]
    assert plot(*files).stderr == plot("--audit", *files, "-o", tmp_path).stderr == ""
    assert_pictures(tmp_path / "cell", of_run("run"))
    assert pictures(tmp_path / "dry") == set(of_run("run", "profile"))
    assert pictures(tmp_path) == {f"audit_{n}.png" for n in DIAGNOSTICS if n != "similarity"}


def test_the_report_holds_the_figures_and_the_numbers_of_analyze(dam, valley, tmp_path):
    done = plot("--audit", "--report", dam, valley, "-o", tmp_path)
    assert "phase skipped: the run is not a two-state problem" in done.stdout
    assert_pictures(tmp_path, [f"audit_{name}.png" for name in DIAGNOSTICS])
    page = (tmp_path / "audit.html").read_text(encoding="utf-8")
    assert escape(ODD_NAME) in page and "<b>" not in page and page.count("Mass closes") == 2
    sources = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert len(sources) == len(DIAGNOSTICS)
    assert [page.name for page in tmp_path.glob("*study.html")] == ["run_study.html"]
    for source in sources:
        data = base64.b64decode(source.removeprefix("data:image/png;base64,"), validate=True)
        assert_drawn_and_not_clipped(io.BytesIO(data))
    for row in read_csv(tmp_path / "dam_analysis.csv"):
        shown = re.search(f'<code>{row["metric"]}</code>.*?"number">([^<]*)', page)[1]
        assert float(shown) == pytest.approx(float(row["value"]), rel=5e-6, abs=0)


def test_an_analysis_is_made_when_missing_or_stale_and_else_kept(valley, tmp_path):
    run, companion = shutil.copy(valley, tmp_path), tmp_path / "run_analysis.json"
    made = []
    for touched in (False, False, True):
        if touched:
            os.utime(run, (1e9, 1e9))
        plot("--audit", "--format", "pdf", run)
        made.append(companion.stat().st_mtime_ns)
    assert made[0] == made[1] != made[2]
    assert pictures(tmp_path) == {"run_audit_spacetime.pdf", "run_audit_conservation.pdf"}
    content = (tmp_path / "run_audit_conservation.pdf").read_bytes()
    assert content.startswith(b"%PDF") and b"/Type3" not in content


def test_tables_are_known_by_their_headers(tmp_path):
    (tmp_path / "one.csv").write_text(CONVERGENCE)
    (tmp_path / "other.txt").write_text(SCALING)
    plot(tmp_path / "one.csv", tmp_path / "other.txt")
    assert_pictures(tmp_path, ["one.png", "other.txt.png"])
    assert Image.open(tmp_path / "one.png").info["Title"].endswith("the next finer grid")


def test_bad_files_are_named_and_stop_no_other(dam, tmp_path):
    (tmp_path / "notes.txt").write_text("a,b\n1,2\n")
    (tmp_path / "cut.nc").write_bytes(dam.read_bytes()[:9000])
    (tmp_path / "wrong.csv").write_text(CONVERGENCE.replace("0.14", "many"))
    bad = [*tmp_path.iterdir(), tmp_path / "missing.nc"]
    done = plot(*bad, dam, "--no-diagnostics", "-o", tmp_path, status=2)
    assert [path.name for path in bad if done.stderr.count(path.name) != 1] == []
    assert "wrong.csv:3: l2_h is 'many', not a number" in done.stderr
    assert pictures(tmp_path) == {"dam.gif"}


def test_namesakes_do_not_overwrite_each_other(dam, tmp_path):
    twin = shutil.copy(dam, tmp_path)
    done = plot(dam, twin, "--no-diagnostics", "-o", tmp_path / "out", status=2)
    assert "would both write" in done.stderr and done.stdout.count("wrote") == 1


def test_a_folder_that_cannot_be_made_is_a_failure(scaling):
    assert "cannot write" in plot(scaling, "-o", scaling / "figures", status=1).stderr


def test_an_installed_tree_works_when_moved_and_through_a_link(valley, tmp_path):
    install = ["cmake", "--install", BUILD / "tools" / "plot", "--prefix", tmp_path / "first"]
    subprocess.run(install, check=True, capture_output=True)
    home = (tmp_path / "first").rename(tmp_path / "moved here")
    assert str(BUILD) not in (home / "bin" / "amerta-plot").read_text()
    (tmp_path / "link").symlink_to(home / "bin" / "amerta-plot")
    arguments = ("--audit", valley, "-o", tmp_path / "out")
    tools = tmp_path / "tools"  # a PATH without any amerta-mpi that is installed on this machine
    tools.mkdir()
    (tools / "readlink").symlink_to(shutil.which("readlink"))
    done = plot(*arguments, program=tmp_path / "link", env={"PATH": str(tools)}, status=1)
    assert "neither beside amerta-plot nor on PATH" in done.stderr
    path = f"{PROGRAM.parent}:{os.environ['PATH']}"
    plot(*arguments, program=tmp_path / "link", env={"PATH": path})
    assert "run_audit_conservation.png" in pictures(tmp_path / "out")


def test_interpreters_that_lack_the_modules_are_passed_over(scaling, tmp_path):
    for folder, flags in (("bare", "-I -S"), ("fit", "")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "python3").write_text(
            f'#!/bin/sh\nexec "{sys.executable}" {flags} "$@"'
        )
        (tmp_path / folder / "python3").chmod(0o755)
    path = f"{tmp_path / 'bare'}:{tmp_path / 'fit'}:{os.environ['PATH']}"
    done = plot(scaling, env={"PATH": path, "AMERTA_PYTHON": str(tmp_path / "bare" / "python3")})
    assert "AMERTA_PYTHON will not do (cannot import numpy" in done.stderr
    assert pictures(tmp_path) == {"scaling.png"}


def test_without_any_fit_interpreter_the_mend_is_given(scaling, tmp_path):
    (tmp_path / "numpy.py").write_text("raise ImportError('built for another processor')")
    done = plot(scaling, env={"PYTHONPATH": str(tmp_path)}, status=1)
    assert "built for another processor" in done.stderr and "pip install" in done.stderr
