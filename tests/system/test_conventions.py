"""Results in the hands of a CF checker, and of the tools that users open them with."""

import json
import subprocess

import cases
import numpy as np
import pytest
import xarray
from harness import FORMATS, Result, read_csv, solve

CASES = {"dam": {**cases.DRY_BED, "output_interval": 10}, "river": {**cases.RIVER, "t_final": 40}}


def output(*words):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


@pytest.fixture(scope="module", params=[(case, format) for case in CASES for format in FORMATS])
def path(request, tmp_path_factory):
    case, format = request.param
    folder = tmp_path_factory.mktemp(case)
    solve(folder, ranks=2, nx=50, format=format, **CASES[case])
    return folder / "run.nc"


def cf_findings(path):
    report = path.with_name("report.json")
    words = ["compliance-checker", "-t", "cf:1.8", "-c", "strict", "-f", "json", "-o", report, path]
    subprocess.run(words, capture_output=True)
    checks = json.loads(report.read_text())["cf:1.8"]["all_priorities"]
    return {message for check in checks for message in check["msgs"]}


def test_the_cf_checker_finds_only_that_time_has_no_epoch(path):
    assert cf_findings(path) == {
        "time does not have correct time units",
        "time must be in a valid units format <unit> since <epoch> not s",
    }


@pytest.mark.parametrize("format", FORMATS)
def test_a_dated_survey_has_a_true_cf_time_and_no_finding(format, tmp_path):
    vee = {"x": [0, 0, 0, 100, 100, 100], "y": [0, 6, 12] * 2, "z": [3, 0, 3] * 2}
    keys = {"nx": 10, "t_final": 90, "output_every": 0, "gauges": 50, "format": format}
    solve(tmp_path, sections=vee, start_time="2020-02-29T23:59:00-04:00", **keys)
    assert cf_findings(tmp_path / "run.nc") == set()
    with xarray.open_dataset(tmp_path / "run.nc") as data:
        assert data.time[-1] == np.datetime64("2020-03-01T04:00:30")
    assert read_csv(tmp_path / "run_gauges.csv")[-1]["date"] == "2020-03-01T00:00:30-04:00"
    assert "2020-03-01" in output("cdo", "-s", "showdate", tmp_path / "run.nc")


def test_xarray_finds_the_coordinates_and_masks_what_is_missing(path):
    with xarray.open_dataset(path) as data:
        assert set(data.coords) == {"time", "x"} and data.h.dims == ("time", "x")
        assert np.array_equal(data.h.sel(time=40), Result(path)["h"][-1])
        assert np.isnan(data.arrival_time[-1]) and data.arrival_time.max() <= 40


def test_cdo_nco_and_ncdump_read_the_same_depths(path):
    expected = pytest.approx(Result(path)["h"][-1], rel=1e-14)
    cdo = output("cdo", "-s", "outputf,%.17g", "-selname,h", "-seltimestep,-1", path)
    assert [float(word) for word in cdo.split()] == expected
    nco = output("ncks", "-H", "-C", "-s", "%.17g ", "-v", "h", "-d", "time,-1", path)
    assert [float(word) for word in nco.split()] == expected
    dump = output("ncdump", "-p", "9,17", "-v", "h", path).rpartition(" h =")[2].strip("; }\n")
    assert [float(word) for word in dump.split(",")[-50:]] == expected
