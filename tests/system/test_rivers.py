"""Coarse and abrupt rivers, against the formulas of hydraulics."""

import analytic
import numpy as np
import pytest
from harness import G, read_csv, solve

RIVER = {"friction": "manning", "roughness": 0.03, "h_left": 0, "h_right": 0, "output_every": 0}


def inflow(discharge):
    return {"bc_left": "discharge", "bc_left_discharge": discharge}


@pytest.mark.parametrize("nx", [10, 37, 80])
def test_a_crest_between_cell_centres_passes_critical_flow(tmp_path, nx):
    channel = {"x": [0, 503, 503, 504, 504, 1000], "z": [0, 0, 3, 3, 0, 0]}
    keys = {**RIVER, **inflow(1.5), "roughness": 0.01, "bc_right": "outfall"}
    run = solve(tmp_path, **keys, channel=channel, nx=nx, t_final=20000)
    assert run["z"].max() == 0
    head = run["energy_head_final"][run["x"] < 503][-1]
    assert head == pytest.approx(3 + 1.5 * analytic.critical_depth(1.5), abs=1e-3)
    assert run["discharge"][-1] == pytest.approx(1.5, rel=1e-4)


def test_a_throat_between_cell_centres_passes_critical_flow(tmp_path):
    channel = {"x": [0, 503, 503, 504, 504, 1000], "z": [0] * 6, "width": [30, 30, 3, 3, 30, 30]}
    keys = {**RIVER, **inflow(30), "roughness": 0.01, "bc_right": "outfall"}
    run = solve(tmp_path, **keys, channel=channel, nx=20, t_final=40000)
    assert run["energy_head_final"][9] == pytest.approx(1.5 * analytic.critical_depth(10), abs=1e-3)


def test_a_drowned_throat_loses_the_head_of_borda_and_carnot(tmp_path):
    channel = {"x": [0, 40, 40, 60, 60, 100], "z": [0] * 6, "width": [16, 16, 6, 6, 16, 16]}
    ends = {**inflow(30), "bc_right": "level", "bc_right_level": 3}
    run = solve(tmp_path, **ends, channel=channel, eta_left=3, eta_right=3, nx=25, t_final=4000)
    head, u = run["energy_head_final"], run["u"][-1]
    assert head[0] - head[-1] == pytest.approx((u[12] - u[-1]) ** 2 / (2 * G), rel=0.01)


@pytest.mark.parametrize("drop", [0.3, 1, 5])
def test_supercritical_flow_keeps_its_head_down_a_chute(tmp_path, drop):
    channel = {"x": [0, 40, 50, 100], "z": [drop, drop, 0, 0]}
    jet = {**inflow(3), "bc_left_depth": 0.5, "bc_right": "outfall", "h_left": 0, "h_right": 0}
    run = solve(tmp_path, **jet, channel=channel, nx=20, t_final=300, output_every=0)
    assert run["energy_head_final"] == pytest.approx(drop + 0.5 + 36 / (2 * G), rel=2e-3)


def test_the_discharge_is_the_inflow_through_jumps_drops_and_ends(tmp_path):
    channel = {"x": [0, 300, 400, 700, 700, 1000], "z": [9, 8.7, 3, 2.9, 0.3, 0]}
    keys = {**RIVER, **inflow(2), "bc_right": "outfall", "gauges": "0 410 705 1000"}
    run = solve(tmp_path, **keys, channel=channel, nx=40, t_final=6000)
    assert run["froude_final"].max() > 1.2
    assert run["discharge"][-1] == pytest.approx(2, rel=1e-5)
    for row in read_csv(tmp_path / "run_gauges.csv")[-4:]:
        assert float(row["discharge"]) == pytest.approx(2, rel=1e-5)


def test_a_transmissive_end_drains_a_slope_at_normal_depth(tmp_path):
    run = solve(tmp_path, **RIVER, **inflow(1), L=5000, nx=25, bed_slope=0.001, t_final=60000)
    assert run["h"][-1] == pytest.approx((0.03 / 0.001**0.5) ** 0.6, rel=1e-4)


@pytest.mark.parametrize("rain", [0, 1e-5])
def test_a_transmissive_end_does_not_dam_a_level_channel(tmp_path, rain):
    run = solve(tmp_path, **RIVER, **inflow(1), rain=rain, L=2000, nx=40, t_final=100000)
    assert run["discharge"][-1] == pytest.approx(1 + rain * run["x"], rel=1e-4)
    # The surface falls at the slope that would reach the dry bed in half the length.
    h = run["h"][-1, -1]
    q = 1 + 2000 * rain
    slope = analytic.manning_slope(q, 0.03, h) + q * rain / (G * h**2)  # and to speed up the rain
    assert slope == pytest.approx(h / 1000, rel=1e-3)


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_normal_end_takes_its_given_slope(tmp_path, side):
    other, sign = ("left", 1) if side == "right" else ("right", -1)
    ends = {f"bc_{side}": "normal", f"bc_{side}_slope": 0.002}
    ends |= {f"bc_{other}": "discharge", f"bc_{other}_discharge": sign}
    run = solve(tmp_path, **RIVER, **ends, L=100, nx=100, t_final=3000)
    last, before = run["h"][-1, ::sign][[-1, -2]]
    assert 1.5 * last - 0.5 * before == pytest.approx((0.03 / 0.002**0.5) ** 0.6, rel=1e-4)


@pytest.mark.parametrize(("discharge", "level"), [(0.5, 1.25), (2, 2), (4, 3)])
def test_a_rating_curve_holds_the_level_of_its_discharge(tmp_path, discharge, level):
    rating = {"level": [1, 1.5, 2.5], "discharge": [0, 1, 3]}  # the last case lies beyond it
    keys = {**RIVER, **inflow(discharge), "bc_right": "rating", "bc_right_rating": rating}
    run = solve(tmp_path, **keys, L=100, nx=50, t_final=3000)
    assert run["eta"][-1, -2:] @ np.array([-0.5, 1.5]) == pytest.approx(level, abs=1e-4)
