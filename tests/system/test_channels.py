"""Beds, sections and friction, against solutions computed from their formulas."""

import os
from pathlib import Path

import analytic
import numpy as np
import pytest
from analytic import relative_l1
from harness import ROOT, G, Result, amerta, read_csv, solve

WALLS = {"bc_left": "wall", "bc_right": "wall"}
REFERENCE_CASES = Path(os.environ.get("AMERTA_CHANNEL_CASES", ROOT / "no reference cases"))


def steady(folder, **keys):
    return solve(folder, output_every=0, **keys)


@pytest.mark.parametrize("section", [None, 0, 2], ids=["wide", "rectangle", "trapezoid"])
@pytest.mark.parametrize(
    "ends",
    [
        WALLS,
        {},
        {
            "bc_left": "level",
            "bc_left_level": 0.6,
            "bc_right": "discharge",
            "bc_right_discharge": 0,
        },
    ],
    ids=["walls", "transmissive", "held"],
)
@pytest.mark.parametrize("seed", [1, 2])
def test_a_lake_with_islands_cliffs_and_bays_stays_at_rest(tmp_path, section, ends, seed):
    random = np.random.default_rng(seed)
    x = np.sort(
        np.concatenate([[0, 100], *[random.uniform(0, 100, 8)] * 2, random.uniform(0, 100, 30)])
    )
    channel = {"x": x, "z": random.uniform(-1, 1, x.size)}
    keys = {}
    if section is not None:
        channel["width"] = random.uniform(1, 20, x.size)
        keys["side_slope"] = section
    run = steady(
        tmp_path, channel=channel, eta_left=0.6, eta_right=0.6, t_final=300, **keys, **ends
    )
    dry = run["z"] >= 0.6
    assert dry.any() and not run["h_max"][dry].any()
    assert np.abs(run["eta"][-1][~dry] - 0.6).max() < 1e-12
    assert np.abs(run["q"][-1]).max() < 1e-12


def test_waves_leave_a_lake_by_its_transmissive_ends_and_rain_raises_it_evenly(tmp_path):
    channel = {"x": [0, 100], "z": [-2, -1], "width": [4, 9]}
    x = np.linspace(0, 100, 101)
    hump = {"x": x, "eta": np.where(np.abs(x - 50) < 10, 0.3, 0)}
    run = steady(tmp_path, channel=channel, initial=hump, t_final=400)
    assert np.abs(run["eta"][-1]).max() < 1e-6
    rain = {"time": [0, 20, 30, 60], "value": [0, 4e-3, 4e-3, 0]}
    run = steady(tmp_path, channel=channel, eta_left=0, eta_right=0, rain=rain, t_final=80)
    assert run["eta"][-1] == pytest.approx(0.14, abs=1e-12)


@pytest.mark.parametrize("film", [0, 1e-12, 2e-8, 1e-4])
def test_a_barely_wet_shore_cell_does_not_stir_the_lake(tmp_path, film):
    level = 0.01 + film  # the bed under a cell's centre is at 0.01
    channel = {"x": [0, 100], "z": [-1, 1]}
    run = steady(
        tmp_path, channel=channel, nx=100, eta_left=level, eta_right=level, t_final=500, **WALLS
    )
    assert np.abs(run["q"]).max() < 1e-14
    assert run["mass_integral"][-1] == pytest.approx(run["mass_integral"][0], rel=1e-15)


@pytest.mark.parametrize(
    ("q", "tailwater", "drowned", "tolerance"),
    [(4.42, 2, True, 1e-4), (1.53, 0.66, False, 2e-4), (0.18, 0.33, True, 1e-3)],
    ids=["subcritical", "transcritical", "jump"],
)
def test_flow_over_a_bump(tmp_path, q, tailwater, drowned, tolerance):
    x = np.linspace(0, 25, 801)
    run = steady(
        tmp_path,
        channel={"x": x, "z": analytic.bump(x)},
        eta_left=tailwater,
        eta_right=tailwater,
        bc_left="discharge",
        bc_left_discharge=q,
        bc_right="depth",
        bc_right_depth=tailwater,
        t_final=400,
    )
    expected = analytic.bump_flow(run["x"], q, tailwater if drowned else None)
    assert relative_l1(run["h"][-1], expected) < tolerance


@pytest.mark.parametrize(
    ("friction", "roughness", "depth"),
    [
        ("manning", 0.03, (0.03 / 0.001**0.5) ** 0.6),
        ("chezy", 40, (1 / (40**2 * 0.001)) ** (1 / 3)),
        ("darcy", 0.08, (0.08 / (8 * G * 0.001)) ** (1 / 3)),
        ("linear", 0.01, 0.01 / (G * 0.001)),
        ("manning", 0.005, (0.005 / 0.001**0.5) ** 0.6),  # supercritical
    ],
)
def test_a_dry_channel_fills_to_normal_depth(tmp_path, friction, roughness, depth):
    supercritical = depth < analytic.critical_depth(1)
    run = steady(
        tmp_path,
        L=5000,
        nx=200,
        bed_slope=0.001,
        friction=friction,
        roughness=roughness,
        h_left=0,
        h_right=0,
        bc_left="discharge",
        bc_left_discharge=1,
        bc_right="normal",
        t_final=60000,
        **({"bc_left_depth": depth} if supercritical else {}),
    )
    assert run["h"][-1] == pytest.approx(depth, rel=1e-6)  # in the first cell too
    assert run["q"][-1] == pytest.approx(1, rel=1e-6)


def test_each_reach_has_the_normal_depth_of_its_own_roughness(tmp_path):
    channel = {
        "x": [0, 9000, 9000, 12000],
        "z": [24, 6, 6, 0],
        "roughness": [0.02, 0.02, 0.05, 0.05],
    }
    run = steady(
        tmp_path,
        channel=channel,
        width=8,
        side_slope=2,
        friction="manning",
        h_left=0,
        h_right=0,
        bc_left="discharge",
        bc_left_discharge=30,
        bc_right="normal",
        t_final=50000,
    )
    for cell, n in [(10, 0.02), (-10, 0.05)]:
        slope = analytic.manning_slope(30, n, run["h"][-1][cell], 8, 2)
        assert slope == pytest.approx(0.002, rel=1e-6)


@pytest.mark.parametrize("side_slope", [None, 0, 2], ids=["wide", "rectangle", "trapezoid"])
def test_a_macdonald_channel(tmp_path, side_slope):
    x = np.linspace(0, 500, 8001)
    h = 1 + 0.3 * np.exp(-20 * (x / 500 - 0.5) ** 2)
    width = None if side_slope is None else 10 - 4 * np.exp(-10 * (x / 500 - 0.4) ** 2)
    discharge = 2 if width is None else 16
    channel = {"x": x, "z": analytic.macdonald_bed(x, h, discharge, 0.03, width, side_slope)}
    run = steady(
        tmp_path,
        channel=channel if width is None else {**channel, "width": width},
        friction="manning",
        roughness=0.03,
        h_left=0,
        h_right=0,
        bc_left="discharge",
        bc_left_discharge=discharge,
        bc_right="depth",
        bc_right_depth=h[-1],
        t_final=5000,
        **({"side_slope": side_slope} if side_slope else {}),
    )
    assert relative_l1(run["h"][-1], np.interp(run["x"], x, h)) < 1e-4
    assert run["q" if width is None else "discharge"][-1] == pytest.approx(discharge, rel=1e-3)


def test_thackers_bowl(tmp_path):
    x = np.linspace(0, 4, 801)
    run = solve(
        tmp_path,
        channel={"x": x, "z": analytic.thacker_bed(x)},
        initial={"x": x, "h": analytic.thacker_depth(x, 0), "u": 0 * x},
        t_final=5 * analytic.THACKER_PERIOD,
        output_interval=0.7,
        **WALLS,
    )
    for t, h in zip(run["time"], run["h"]):
        assert relative_l1(h, analytic.thacker_depth(run["x"], t)) < 4e-3
    assert run["h"].min() == 0
    assert np.abs(run["mass_err_pct"]).max() < 1e-12


@pytest.mark.parametrize(
    "channel",
    [
        {"x": [0, 50, 50, 100], "z": [0, 0, 0.6, 0.6], "width": [10] * 4},
        {"x": [0, 50, 50, 100], "z": [0] * 4, "width": [10, 10, 5, 5]},
    ],
    ids=["step", "narrowing"],
)
def test_flow_into_a_sudden_constriction_keeps_its_head(tmp_path, channel):
    ends = {
        "bc_left": "discharge",
        "bc_left_discharge": 12,
        "bc_right": "level",
        "bc_right_level": 2,
    }
    run = steady(tmp_path, channel=channel, eta_left=2, eta_right=2, nx=100, t_final=8000, **ends)
    assert run["discharge"][-1] == pytest.approx(12, rel=1e-3)
    assert np.ptp(run["energy_head_final"]) < 1e-3


def test_a_broad_weir_above_a_cliff_passes_critical_flow(tmp_path):
    channel = {"x": [0, 40, 40, 60, 60, 100], "z": [0, 0, 2, 2, -20, -20]}
    ends = {"bc_left": "discharge", "bc_left_discharge": 1.5, "bc_right": "outfall"}
    run = steady(tmp_path, channel=channel, h_left=0, h_right=0, nx=200, t_final=1500, **ends)
    crest_head = 2 + 1.5 * analytic.critical_depth(1.5)
    assert run["energy_head_final"][:70] == pytest.approx(crest_head, abs=0.01)
    assert run["q"][-1][-20:] == pytest.approx(1.5, rel=0.01)
    assert run["u_max"].max() < np.sqrt(2 * G * (crest_head + 20))


@pytest.mark.parametrize("seed", range(12))
def test_floods_over_random_terrain_stay_sound(tmp_path, seed):
    random = np.random.default_rng(seed)
    x = np.sort(
        np.concatenate([[0, 100], *[random.uniform(0, 100, 5)] * 2, random.uniform(0, 100, 40)])
    )
    channel = {"x": x, "z": random.uniform(0, 5, x.size)}
    keys = {"friction": "manning", "roughness": 0.03} if seed % 2 else {}
    if seed % 3:
        channel["width"] = random.uniform(1, 20, x.size)
        keys["side_slope"] = seed % 3 - 1
    run = solve(
        tmp_path,
        channel=channel,
        eta_left=8,
        h_right=0,
        x_dam=25,
        t_final=200,
        output_interval=2,
        **WALLS,
        **keys,
    )
    assert run["h"].min() >= 0
    assert np.abs(run["mass_err_pct"]).max() < 1e-12
    assert np.diff(run["energy_integral"]).max() < 1e-4 * run["energy_integral"][0]
    assert run["u_max"].max() < 2.5 * np.sqrt(2 * G * 8)


@pytest.mark.skipif(not REFERENCE_CASES.is_dir(), reason="AMERTA_CHANNEL_CASES names no folder")
def test_the_reference_cases_meet_their_tolerances(tmp_path):
    rows = read_csv(REFERENCE_CASES / "tolerances.csv")
    assert rows
    for row in rows:
        folder = REFERENCE_CASES / row["case"]
        amerta(folder / "case.cfg", "-o", tmp_path / row["case"], "--no-plots")
        (path,) = (tmp_path / row["case"]).glob("*.nc")
        expected = [float(line["h"]) for line in read_csv(folder / "expected.csv")]
        error = relative_l1(Result(path)["h"][-1], expected)
        print(f"{row['case']}: {error:.1e}")
        assert error <= float(row["relative_l1_h"]), row["case"]
