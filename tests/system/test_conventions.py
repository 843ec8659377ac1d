"""Results in the hands of a CF checker, and of the tools that users open them with."""

import json
import subprocess

import cases
import numpy as np
import pytest
import xarray
from harness import FORMATS, Result, solve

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


def test_the_cf_checker_finds_only_that_time_has_no_epoch(path):
    report = path.with_name("report.json")
    words = ["compliance-checker", "-t", "cf:1.8", "-c", "strict", "-f", "json", "-o", report, path]
    subprocess.run(words, capture_output=True)
    checks = json.loads(report.read_text())["cf:1.8"]["all_priorities"]
    assert {message for check in checks for message in check["msgs"]} == {
        "time does not have correct time units",
        "time must be in a valid units format <unit> since <epoch> not s",
    }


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
