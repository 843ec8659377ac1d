"""Files that earlier releases stored still open, whole. None is ever made again.

format_N/ has results and a checkpoint of each format_version. stopped_1/ has more runs that release
1.0.0 stopped part-way, and the levels of a sweep; NAME_final.csv is the depth with which that
release ended each run.
"""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from harness import ENVIRONMENT, PROGRAM, STOP_AT_ONCE, Result, amerta, assert_same_bits, read_csv

STORED = sorted(Path(__file__).parent.glob("format_*"))


@pytest.fixture(params=STORED, ids=lambda path: path.name)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "copy")


def test_the_present_format_has_its_stored_files(tmp_path):
    amerta("case1", "--no-plots", "-o", tmp_path)
    version = Result(*tmp_path.glob("*.nc")).attrs["format_version"]
    assert [path.name for path in STORED] == [f"format_{k + 1}" for k in range(version)]


def test_results_are_analysed_and_drawn(stored):
    paths = [stored / "netcdf4.nc", stored / "pnetcdf.nc"]
    amerta("analyze", *paths, ranks=2)
    for path in paths:
        rows = read_csv(path.with_name(f"{path.stem}_analysis.csv"))
        metrics = {row["metric"]: float(row["value"]) for row in rows}
        assert metrics["mass_initial"] == 12000
        assert metrics["l1_h_final"] == pytest.approx(Result(path)["l1_h"][-1], rel=1e-14)
    plotter = PROGRAM.with_name("amerta-plot")
    subprocess.run([plotter, "--no-animation", *paths], env=ENVIRONMENT, check=True)
    assert len(list(stored.glob("*.png"))) == 6


def test_a_checkpoint_is_resumed_with_its_records_and_gauges(stored):
    before = Result(stored / "river.checkpoint.records")
    gauges = (stored / "river_gauges.partial.csv").read_text()
    done = amerta("river.cfg", "--restart", "--no-plots", ranks=2, cwd=stored)
    assert "Resuming" in done.stdout
    run = Result(stored / "river.nc")
    assert list(run["time"]) == [0, 10, 20]
    assert np.array_equal(run["h"][: len(before["time"])], before["h"])
    assert (stored / "river_gauges.csv").read_text().startswith(gauges)
    assert run["mass_inflow"][-1] == pytest.approx(2 * 20)
    assert np.abs(run["mass_residual"]).max() < 1e-12


def test_each_number_of_a_stored_dam_goes_to_its_own_field(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format_2"), tmp_path / "copy")
    stored = Result(folder / "river.checkpoint.nc").attrs["dam"]
    amerta("river.cfg", "--restart", "--no-plots", cwd=folder)
    run = Result(folder / "river.nc")
    breach = ["start_time", "width_used", "side_slope_used", "time_used", "volume"]
    assert [run.attrs[f"breach_{name}"] for name in breach] == list(stored[10:15])


@pytest.fixture
def stopped(tmp_path):
    return shutil.copytree(Path(__file__).with_name("stopped_1"), tmp_path / "copy")


def run_in(folder, *arguments, **options):
    return amerta(*arguments, "--no-plots", cwd=folder, **options)


@pytest.mark.parametrize(
    ("name", "records"),
    [
        ("wide", "wide.partial.nc"),
        ("sheet", "sheet.checkpoint.records"),
        ("banks", "banks.partial.nc"),
    ],
)
def test_a_channel_of_version_1_ends_whole_and_claims_nothing_it_never_recorded(
    stopped, name, records
):
    before = Result(stopped / records)
    gauges = (stopped / f"{name}_gauges.partial.csv").read_text()
    run_in(stopped, f"{name}.cfg", "--restart", *STOP_AT_ONCE, status=75)
    assert "earlier channel scheme" in run_in(stopped, f"{name}.cfg", "--restart", ranks=2).stderr

    run = Result(stopped / f"{name}.nc")
    assert run.attrs["format_version"] == 1 and run.keys() == before.keys()
    assert not list(stopped.glob(f"{name}_peaks*"))
    count = len(before["time"])
    assert 1 < count < len(run["time"]) and run["time"][-1] == 20
    for variable in ["time", "h", "u", "q", "eta", "mass_integral", "mass_inflow"]:
        assert run[variable][:count].tobytes() == before[variable].tobytes()
    assert all(np.isfinite(values).all() for values in run.values())
    assert (run["h_max"] >= run["h"][-1]).all() and (run["h_max"] >= before["h"][0]).all()
    assert (stopped / f"{name}_gauges.csv").read_text().startswith(gauges)
    assert all(None not in row for row in read_csv(stopped / f"{name}_gauges.csv"))

    # Two second-order schemes, on 20 cells.
    final = np.loadtxt(stopped / f"{name}_final.csv")
    assert np.abs(run["h"][-1] - final).sum() < 0.03 * final.sum()
    assert np.abs(run["mass_residual"]).max() < 1e-13 * run["mass_integral"].max()
    assert "unfinished" not in amerta("analyze", stopped / f"{name}.nc").stdout
    assert "already finished" in run_in(stopped, f"{name}.cfg", "--restart").stdout


def test_a_flat_bed_of_version_1_ends_with_the_bits_of_that_release(stopped):
    assert run_in(stopped, "flat.cfg", "--restart", ranks=2).stderr == ""
    final = np.loadtxt(stopped / "flat_final.csv")
    assert np.array_equal(Result(stopped / "flat.nc")["h"][-1], final)


def test_a_sweep_keeps_the_levels_of_version_1_and_never_mixes_two_schemes(stopped):
    def changes(sizes):
        done = run_in(stopped, "sweep", "banks.cfg", "--nx", sizes)
        return done, [row["l1_h"] != "" for row in read_csv(stopped / "banks_convergence.csv")]

    done, compared = changes("10,20")
    assert done.stdout.count("already finished") == 2 and compared == [True, False]

    # That release had also begun nx = 40.
    done, compared = changes("10:80")
    assert "an earlier channel scheme had computed" in done.stderr
    assert "not compared" in done.stderr and compared == [True, False, True, False]
    run_in(stopped, "sweep", "banks.cfg", "--nx", "40,80", "--level", 0, "-o", "afresh")
    assert_same_bits(Result(stopped / "banks_nx40.nc"), Result(stopped / "afresh/banks_nx40.nc"))


def test_a_run_of_version_3_keeps_its_columns_and_its_gauges_keep_their_cells(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format_3"), tmp_path / "copy")
    run_in(folder, "river.cfg", "--restart", *STOP_AT_ONCE, status=75)
    run_in(folder, "river.cfg", "--restart", ranks=2)
    run = Result(folder / "river.nc")
    (peaks,) = read_csv(folder / "river_peaks.csv")
    assert run.attrs["format_version"] == 3 and list(peaks)[-1] == "hazard_max"
    assert float(peaks["eta_max"]) == run["eta_max"][10]
    assert float(read_csv(folder / "river_gauges.csv")[-1]["h"]) == run["h"][-1, 10]


@pytest.mark.parametrize("name", ["stopped", "finished"])
def test_an_ensemble_of_version_3_keeps_its_members_and_ends_as_that_release_did(name, tmp_path):
    """Each has 2 members or more; whole.csv is the percentiles of all 6, by that release."""
    folder = shutil.copytree(Path(__file__).with_name("ensemble_3"), tmp_path / "copy")
    done = run_in(folder, "ensemble", "dam.cfg", "--restart", "-o", name, ranks=2)
    assert "Keeping the" in done.stdout
    assert Result(folder / name / "dam_ensemble.nc").attrs["format_version"] == 3
    found, whole = read_csv(folder / name / "dam_percentiles.csv"), read_csv(folder / "whole.csv")
    assert [row["quantity"] for row in found] == [row["quantity"] for row in whole]
    assert [float(row["p50"]) for row in found] == pytest.approx([float(r["p50"]) for r in whole])
