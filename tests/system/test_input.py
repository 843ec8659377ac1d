"""Input as engineers keep it gives the run that the same input in SI gives."""

import re

import numpy as np
import pytest
from harness import ROOT, Result, amerta, assert_same_bits, solve

RIVER = {"nx": 40, "friction": "manning", "roughness": 0.03, "h_right": 0, "output_every": 0}


def test_a_usgs_file_and_us_units_run_as_their_si_values_on_two_ranks(tmp_path):
    (tmp_path / "us").mkdir()
    (tmp_path / "us" / "a gauge.rdb").write_text(
        "# made up\nagency_cd\tsite_no\tdatetime\ttz_cd\t7_00060\t7_00060_cd\n"
        "5s\t15s\t20d\t6s\t14n\t10s\n"
        "USGS\t1\t2021-03-14 01:45\tEST\t0\tA\n"
        "USGS\t1\t2021-03-14 03:00\tEDT\tIce\tA\n"
        "USGS\t1\t2021-03-14 03:15\tEDT\t0\tA\n"
        "USGS\t1\t2021-03-14 03:30\tEDT\t1000\tA\n"
    )
    us = {"L": "1 mi", "width": "50 ft", "bed_slope": "1/500", "h_left": "12 in", "max_gap": "1 h"}
    us |= {"bc_left_discharge": "a gauge.rdb[00060]", "end_time": "2021-03-14 03:30"}
    si = {"L": 1609.344, "width": 15.24, "bed_slope": 0.002, "h_left": 0.3048, "t_final": 2700}
    si["bc_left_discharge"] = {"time": [0, 900, 1800, 2700], "value": [0, 0, 0, 28.316846592]}
    ends = {"bc_left": "discharge", "bc_right": "normal"}
    dated = solve(tmp_path / "us", ranks=2, **RIVER, **ends, **us)
    assert_same_bits(dated, solve(tmp_path / "si", **RIVER, **ends, **si))
    assert dated.attrs["start_time"] == "2021-03-14T01:45:00-05:00"
    assert "converted from cfs" in dated.attrs["notes"]


@pytest.mark.parametrize(("column", "velocity"), [("Q", 20 / 12), ("q", 20)])
def test_an_initial_q_is_per_metre_and_a_capital_one_the_total(tmp_path, column, velocity):
    initial = {"x": [0, 100], "h": [1, 1], column: [20, 20]}
    run = solve(tmp_path, nx=10, width=10, side_slope=2, initial=initial, t_final=0.1)
    assert run["u"][0] == pytest.approx(velocity, rel=1e-12)


def test_the_first_case_of_the_manual_routes_its_flood_without_a_warning(tmp_path):
    page = (ROOT / "docs" / "case-files.md").read_text(encoding="utf-8")
    for name, language in [("river.cfg", "ini"), ("flood.csv", "csv")]:
        (tmp_path / name).write_text(re.findall(f"```{language}\n(.*?)```", page, re.DOTALL)[0])
    done = amerta("river.cfg", "--no-plots", cwd=tmp_path)
    assert "warning" not in (done.stdout + done.stderr).lower()
    run = Result(tmp_path / "outputs" / "june_flood.nc")
    assert np.max(run["discharge_max"]) == pytest.approx(5200 * 0.3048**3, rel=0.01)
    assert (tmp_path / "outputs" / "june_flood.nc").stat().st_size < 1e6
