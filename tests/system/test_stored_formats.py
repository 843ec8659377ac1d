"""Files that earlier releases stored still open, whole. Those in format_*/ are never made again."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from harness import ENVIRONMENT, PROGRAM, Result, amerta, read_csv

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
