"""Gauges, their peaks, and the comparison with observations."""

import cases
import numpy as np
import pytest
from harness import G, Result, amerta, read_csv, solve, write_case

FLOOD = {
    "L": 2000,
    "nx": 40,
    "width": 10,
    "bed_slope": 0.002,
    "friction": "manning",
    "roughness": 0.03,
    "h_left": 0,
    "h_right": 0,
    "bc_left": "discharge",
    "bc_left_discharge": {"time": [0, 300, 400, 900], "value": [0, 40, 40, 0]},
    "bc_right": "normal",
    "t_final": 1500,
    "output_every": 0,
}


def columns(path, *names):
    rows = read_csv(path)
    return [np.array([float(row[name] or "nan") for row in rows]) for name in names]


def peaks(folder):
    rows = read_csv(folder / "run_peaks.csv")
    return [{k: float(v or "nan") for k, v in row.items() if k != "name"} for row in rows]


def test_a_wide_channel_stores_the_discharge_that_passes(tmp_path):
    keys = {**FLOOD, "bc_left_discharge": 2, "t_final": 8000, "gauges": "0 1000 2000"}
    del keys["width"]
    run = solve(tmp_path, **keys)
    assert run["discharge"][-1] == pytest.approx(2, rel=1e-4)
    assert columns(tmp_path / "run_gauges.csv", "discharge")[0][-3:] == pytest.approx(2, rel=1e-4)
    assert run["q"] == pytest.approx(run["h"] * run["u"], rel=1e-15)


def test_a_gauge_on_an_end_reads_the_flow_through_it(tmp_path):
    run = solve(tmp_path, **FLOOD, gauges="0 2000", gauge_interval=1)
    time, discharge = columns(tmp_path / "run_gauges.csv", "time", "discharge")
    assert discharge[::2][time[::2] == 350] == pytest.approx(40, rel=1e-12)
    left = np.trapz(discharge[1::2], time[1::2])
    assert left == pytest.approx(-run["mass_inflow_right"][-1], rel=2e-3)
    inlet, outlet = peaks(tmp_path)
    assert inlet["discharge_max"] == pytest.approx(40, rel=1e-12)
    assert outlet["discharge_max"] == discharge[1::2].max()


def test_the_peaks_come_from_every_step_and_not_from_the_samples(tmp_path):
    solve(tmp_path / "dense", **FLOOD, gauges="525 1225", gauge_interval=1)
    run = solve(tmp_path, **FLOOD, gauges="525 1225", gauge_interval=1500)
    assert read_csv(tmp_path / "run_peaks.csv") == read_csv(tmp_path / "dense/run_peaks.csv")
    names = "time", "h", "u", "discharge"
    time, h, u, discharge = (c[::2] for c in columns(tmp_path / "dense/run_gauges.csv", *names))
    found = peaks(tmp_path)[0]
    assert run["h_max"][10] == found["h_max"] == pytest.approx(h.max(), rel=2e-3)
    assert found["eta_max"] == run["eta_max"][10] and found["rise"] == found["h_max"]
    assert found["discharge_max"] == pytest.approx(discharge.max(), rel=1e-12)
    assert found["hazard_max"] == pytest.approx((h * u).max(), rel=2e-3)
    assert found["peak_time"] == pytest.approx(time[h.argmax()], abs=run["dt"].max())


@pytest.mark.parametrize("scheme", ["muscl-hllc", "hancock"])
def test_the_peaks_of_a_flat_bed_are_those_of_stokers_bore(scheme, tmp_path):
    h_star, u_star, bore = 5.0787, 5.6921, 9.3898
    assert 2 * (np.sqrt(G * 10) - np.sqrt(G * h_star)) == pytest.approx(u_star, abs=1e-3)
    keys = {**cases.STOKER, "nx": 400, "output_every": 0, "arrival_depth": 1.5}
    solve(tmp_path, **keys, scheme=scheme, gauges="1402.5 1990")
    reached, beyond = peaks(tmp_path)
    assert reached["arrival_time"] == pytest.approx(402.5 / bore, rel=0.01)
    assert reached["rise"] == pytest.approx(h_star - 2, rel=0.02)
    assert reached["discharge_max"] == pytest.approx(h_star * u_star, rel=0.02)
    assert np.isnan(beyond["arrival_time"]) and beyond["rise"] == beyond["peak_time"] == 0


def test_names_stay_text_and_only_named_gauges_have_the_column(tmp_path):
    names = ['=HYPERLINK("x")', "Mill, upper", "Brücke"]
    table = 'name,x\n"=HYPERLINK(""x"")",100\n"Mill, upper",700\nBrücke,1900\n'
    (tmp_path / "places.csv").write_text(table, encoding="utf-8")
    solve(tmp_path, **FLOOD, gauges="places.csv")
    written = ["'" + names[0], *names[1:]]
    assert [row["name"] for row in read_csv(tmp_path / "run_peaks.csv")] == written
    rows = read_csv(tmp_path / "run_gauges.csv")
    assert list(rows[0])[-1] == "name" and [row["name"] for row in rows[-3:]] == written
    solve(tmp_path, **FLOOD, gauges="100")
    assert (tmp_path / "run_gauges.csv").read_text().startswith("time,x,h,eta,u,discharge\n")


def test_a_gauge_beside_a_weir_stays_on_its_own_side(tmp_path):
    keys = {**FLOOD, "bc_left_discharge": 10, "t_final": 6000, "weir": "1020 5"}
    run = solve(tmp_path, **keys, gauges="1010 1020 1030")
    level, discharge = columns(tmp_path / "run_gauges.csv", "eta", "discharge")
    pool, tailwater = run["eta"][-1][[19, 20]]
    assert pool > tailwater + 2 and level[-3] == pytest.approx(pool, abs=0.002)
    assert level[-2:] == pytest.approx(tailwater + 0.002 * np.array([5, -5]), abs=0.002)
    assert discharge[-2] == pytest.approx(10, rel=1e-3)


def test_the_fit_follows_its_definitions_at_the_observations_own_times(tmp_path):
    time = np.arange(0, 1501, 125.0)
    dense = solve(tmp_path / "dense", **{**FLOOD, "output_interval": 125})
    level = np.array([np.interp(810, dense["x"], row) for row in dense["eta"]])
    seen = level + 0.1 * np.cos(time) - 0.05
    table = {"time": time[::-1], "x": 810 + 0 * time, "eta": seen[::-1]}
    plain = solve(tmp_path / "plain", **FLOOD)
    run = solve(tmp_path, **FLOOD, observed=table)
    assert all(run[name].tobytes() == plain[name].tobytes() for name in plain)

    (computed,) = columns(tmp_path / "run_observed_points.csv", "computed")
    assert computed == pytest.approx(level, rel=1e-14)
    (row,) = read_csv(tmp_path / "run_observed.csv")
    error = level - seen
    assert (row["x"], row["quantity"], row["count"]) == ("810", "eta", "13")
    assert float(row["bias"]) == pytest.approx(error.mean())
    assert float(row["rmse"]) == pytest.approx(np.sqrt(np.mean(error**2)))
    assert float(row["nse"]) == pytest.approx(1 - np.mean(error**2) / seen.var())


def test_a_high_water_mark_is_compared_with_the_peak(tmp_path):
    marks = {"x": [500, 1500], "eta": [4, 2]}
    run = solve(tmp_path, **FLOOD, observed=marks)
    rows = read_csv(tmp_path / "run_observed.csv")
    expected = np.interp(marks["x"], run["x"], run["eta_max"]) - marks["eta"]
    assert [float(row["bias"]) for row in rows] == pytest.approx(expected)
    assert {(row["quantity"], row["nse"]) for row in rows} == {("eta_max", "")}
    flat = write_case(tmp_path / "flat", **cases.STOKER, observed=marks)
    assert "scheme = hancock" in amerta(flat, "-o", tmp_path / "flat", status=2).stderr


@pytest.mark.parametrize(
    ("keys", "format"), [(FLOOD, "pnetcdf"), ({**cases.STOKER, "nx": 40}, "netcdf4")]
)
def test_ranks_and_restarts_change_no_byte_of_the_tables(keys, format, tmp_path):
    time = np.linspace(0, keys["t_final"], 300)
    table = {"time": time, "x": 1000 + 1000 * np.cos(time), "h": time, "discharge": time}
    case = write_case(tmp_path, **keys, format=format, gauges="0 700 1400 2000", observed=table)
    words = [case, "--no-plots", "-o"]
    amerta(*words, tmp_path / "whole")
    stop = ["--restart", "--set", "max_walltime=0.001"]
    for ranks in [3, 1, 1]:
        amerta(*words, tmp_path / "parts", *stop, ranks=ranks, status=75)
    amerta(*words, tmp_path / "parts", "--restart", ranks=2)
    for name in ["gauges", "peaks", "observed", "observed_points"]:
        whole, parts = (tmp_path / folder / f"run_{name}.csv" for folder in ["whole", "parts"])
        assert whole.read_text() == parts.read_text()
    whole, parts = (Result(tmp_path / folder / "run.nc") for folder in ["whole", "parts"])
    assert whole.attrs["warnings"] == parts.attrs["warnings"]


def test_a_run_does_not_write_over_a_table_that_it_reads(tmp_path):
    table = tmp_path / "run_observed.csv"
    table.write_text("time,x,h\n10,100,1\n")
    case = write_case(tmp_path, **FLOOD, observed=table.name)
    assert "would write over" in amerta(case, "-o", tmp_path, ranks=2, status=2).stderr
    assert table.read_text() == "time,x,h\n10,100,1\n"
