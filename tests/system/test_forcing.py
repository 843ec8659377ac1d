"""Ends, rain, inflows and gauges."""

import analytic
import numpy as np
import pytest
from harness import G, amerta, read_csv, solve, write_case

WALLS = {"bc_left": "wall", "bc_right": "wall"}
PERIODIC = {"bc_left": "periodic", "bc_right": "periodic"}
DRY = {"h_left": 0, "h_right": 0}


def assert_balance_closes(run):
    change = run["mass_integral"] - run["mass_integral"][0]
    assert np.abs(change - run["mass_inflow"]).max() <= 1e-13 * run["mass_integral"].max()


def test_infiltration_takes_momentum_with_the_water(tmp_path):
    film = {"h_left": 0.01, "h_right": 0.01, "u_left": 1, "u_right": 1}
    run = solve(tmp_path, **film, **PERIODIC, rain=-0.001, t_final=20, output_interval=0.5)
    expected = np.maximum(0.01 - 0.001 * run["time"], 0)
    assert np.abs(run["h"] - expected[:, None]).max() < 1e-15
    assert run["h"].min() == 0 and not run["h"][run["time"] > 10].any()
    assert run["u_max"].max() <= 1
    assert run["mass_inflow"][-1] == pytest.approx(-1, rel=1e-14)


def test_rain_on_a_dry_flat_bed_lies_where_it_falls(tmp_path):
    run = solve(tmp_path, **DRY, **WALLS, rain=1e-5, t_final=1000, output_every=0)
    assert run["h"][-1] == pytest.approx(0.01, rel=1e-12)


def test_rain_on_a_dry_slope_follows_the_kinematic_wave(tmp_path):
    slope = {"bed_slope": 0.05, "friction": "manning", "roughness": 0.03}
    ends = {"bc_left": "wall", "bc_right": "outfall"}
    run = solve(tmp_path, **DRY, **slope, **ends, rain=1e-5, t_final=2000, output_interval=100)
    rising = np.sqrt(0.05) / 0.03 * (1e-5 * run["time"][1:4]) ** (5 / 3)
    assert run["q"][1:4, -20] == pytest.approx(rising, rel=0.02)
    assert run["q"][-1, 20:-5] == pytest.approx(1e-5 * run["x"][20:-5], rel=0.01)
    assert_balance_closes(run)


def test_rain_on_a_frictionless_slope_takes_no_giant_first_step(tmp_path):
    run = solve(tmp_path, **DRY, **WALLS, bed_slope=0.01, rain=1e-5, t_final=1000, output_every=20)
    assert run["dt"].max() < 5
    assert run["mass_integral"][-1] == pytest.approx(1, rel=1e-13)
    assert run["u_max"].max() < 1.05 * np.sqrt(2 * G * 1)


@pytest.mark.parametrize("ranks", [1, 2, 4])
def test_an_inflow_is_counted_once(tmp_path, ranks):
    run = solve(tmp_path, ranks, **WALLS, width=1, inflow="40 60 20", t_final=2, output_every=0)
    assert run["mass_integral"][-1] - run["mass_integral"][0] == pytest.approx(40, rel=1e-13)
    assert run["mass_inflow"][-1] == pytest.approx(40, rel=1e-13)


@pytest.mark.parametrize("ends", [WALLS, PERIODIC], ids=["walls", "periodic"])
def test_inflows_beside_closed_ends_do_not_leak(tmp_path, ends):
    run = solve(
        tmp_path, **DRY, **ends, inflow=["0 0.1 0.5", "100 100 0.25"], t_final=100, output_every=0
    )
    assert run["mass_integral"][-1] == pytest.approx(75, rel=1e-13)


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_hydrographs_peak_is_not_lost_between_steps(tmp_path, side):
    peak = {"time": [0, 100, 101, 102], "value": [0, 0, 5 if side == "left" else -5, 0]}
    ends = {**WALLS, f"bc_{side}": "discharge", f"bc_{side}_discharge": peak}
    run = solve(tmp_path, **DRY, **ends, t_final=200, output_interval=50)
    assert run["mass_integral"] == pytest.approx([0, 0, 0, 5, 5], rel=1e-13)
    assert_balance_closes(run)


def test_water_that_runs_up_to_a_dry_transmissive_end_draws_none_back_in(tmp_path):
    keys = {"channel": {"x": [0, 100], "z": [0, 1]}, "eta_left": 3, "h_right": 0, "x_dam": 20}
    run = solve(tmp_path, **keys, bc_left="wall", t_final=200, nx=100)
    assert run["mass_inflow_right"][-1] < -1
    assert np.diff(run["mass_inflow_right"]).max() < 1e-12


def test_a_wall_reflects_a_stream_as_its_mirror_image_would(tmp_path):
    keys = {"h_left": 3, "h_right": 3, "u_left": 3, "scheme": "hancock", "output_every": 0}
    both = solve(tmp_path / "both", **keys, u_right=-3)
    half = solve(tmp_path / "half", **keys, u_right=3, L=50, nx=200, bc_right="wall")
    assert np.array_equal(half["h"][-1], both["h"][-1][:200])


def test_a_periodic_channel_has_no_seam(tmp_path):
    x = (np.arange(400) + 0.5) / 4
    h = 1 + np.exp(-(((x - 50) / 5) ** 2))
    runs = [
        solve(
            tmp_path / str(shift),
            **PERIODIC,
            initial={"x": x, "h": np.roll(h, shift), "u": 1 + 0 * x},
            t_final=30,
            output_every=0,
        )
        for shift in (0, 190)
    ]
    assert np.array_equal(np.roll(runs[0]["h"][-1], 190), runs[1]["h"][-1])


@pytest.mark.parametrize("ends", [PERIODIC, {}], ids=["periodic", "transmissive"])
def test_uniform_flow_down_a_slope_passes_the_ends_unchanged(tmp_path, ends):
    u = np.sqrt(0.002) / 0.03
    flow = {"h_left": 1, "h_right": 1, "u_left": u, "u_right": u}
    run = solve(
        tmp_path,
        **flow,
        **ends,
        bed_slope=0.002,
        friction="manning",
        roughness=0.03,
        t_final=200,
        output_every=0,
    )
    assert run["h"][-1] == pytest.approx(1, rel=1e-10)


@pytest.mark.parametrize(
    "end",
    [
        {"bc_right": "outfall"},
        {"bc_right": "depth", "bc_right_depth": 0.1},
        {"bc_right": "discharge", "bc_right_discharge": 100},
    ],
)
def test_still_water_leaves_a_free_end_at_ritters_rate(tmp_path, end):
    run = solve(tmp_path, h_left=2, h_right=2, **end, t_final=10, output_every=0)
    assert run["mass_inflow"][-1] == pytest.approx(-10 * 8 / 27 * 2 * np.sqrt(2 * G), rel=5e-3)
    assert_balance_closes(run)


@pytest.mark.parametrize("kind", ["depth", "level"])
def test_raised_tailwater_sends_in_the_bore_of_the_jump_conditions(tmp_path, kind):
    end = {"bc_right": kind, f"bc_right_{kind}": 1.5}
    run = solve(tmp_path, h_left=1, h_right=1, **end, t_final=10, output_every=0)
    assert run["h"][-1, -100:] == pytest.approx(1.5, rel=1e-3)
    assert run["u"][-1, -100:] == pytest.approx(-0.5 * np.sqrt(G / 2 * (1 + 1 / 1.5)), rel=2e-3)


@pytest.mark.parametrize(("factor", "drowned"), [(0.95, False), (1.1, True)])
def test_supercritical_outflow_goes_unless_the_tailwater_drowns_it(tmp_path, factor, drowned):
    conjugate = 0.25 * (np.sqrt(1 + 8 * 36 / (G * 0.5)) - 1)
    jet = {"h_left": 0.5, "h_right": 0.5, "u_left": 6, "u_right": 6}
    run = solve(
        tmp_path,
        **jet,
        bc_right="depth",
        bc_right_depth=factor * conjugate,
        t_final=40,
        output_every=0,
    )
    assert run["h"][-1, -10:] == pytest.approx(factor * conjugate if drowned else 0.5, rel=0.02)


def test_the_inflow_depth_holds_only_while_the_inflow_is_supercritical(tmp_path):
    inflow = {"bc_left": "discharge", "bc_left_discharge": 3, "bc_left_depth": 0.5}
    free = solve(tmp_path / "free", **DRY, **inflow, t_final=100, output_every=0)
    assert free["h"][-1] == pytest.approx(0.5, rel=1e-9)
    drowned = solve(
        tmp_path / "drowned", **DRY, **inflow, bc_right="wall", t_final=200, output_every=0
    )
    assert drowned["h"][-1, 0] > 5
    assert drowned["mass_integral"][-1] == pytest.approx(600, rel=1e-13)


def test_a_tide_floods_and_drains_a_dry_beach(tmp_path):
    tide = {"time": [0, 3000, 5000, 8000, 9000], "value": [-0.5, 0.5, 0.5, -0.5, -0.5]}
    beach = {"bed_slope": 0.01, "friction": "manning", "roughness": 0.03, "nx": 100}
    run = solve(
        tmp_path,
        **DRY,
        **beach,
        bc_left="wall",
        bc_right="level",
        bc_right_level=tide,
        t_final=9000,
        output_interval=1000,
    )
    assert run["mass_integral"][1] == 0
    assert run["mass_integral"][5] == pytest.approx(0.5 * 50 / 2, rel=0.02)
    assert run["mass_integral"][-1] < 0.01
    assert_balance_closes(run)


def test_a_mild_channel_draws_down_to_critical_depth_at_an_outfall(tmp_path):
    channel = {"L": 200, "bed_slope": 0.001, "friction": "manning", "roughness": 0.03}
    ends = {"bc_left": "discharge", "bc_left_discharge": 1, "bc_right": "outfall"}
    run = solve(tmp_path, **DRY, **channel, **ends, t_final=3000, output_every=0)
    # The backwater equation, integrated in h from the brink.
    h = np.linspace(analytic.critical_depth(1), 0.9, 100001)
    dx_dh = (1 - 1 / (G * h**3)) / (analytic.manning_slope(1, 0.03, h) - 0.001)
    expected = np.interp(200 - run["x"], np.cumsum(dx_dh) * (h[1] - h[0]), h)
    assert analytic.relative_l1(run["h"][-1], expected) < 5e-4


def test_gauges_on_ends_and_rank_edges_read_their_cells(tmp_path):
    keys = {"gauges": "0 25 50 100", "gauge_interval": 0.5, "output_interval": 0.5, "t_final": 15}
    run = solve(tmp_path / "one", **keys)
    solve(tmp_path / "four", 4, **keys)
    rows = read_csv(tmp_path / "four" / "run_gauges.csv")
    assert rows == read_csv(tmp_path / "one" / "run_gauges.csv")
    assert list(rows[0]) == ["time", "x", "h", "eta", "u", "discharge"]
    for column, variable in [("h", "h"), ("u", "u"), ("discharge", "q")]:
        series = np.array([float(row[column]) for row in rows]).reshape(-1, 4)
        assert np.array_equal(series, run[variable][:, [0, 100, 200, 399]])
    refused = amerta(write_case(tmp_path, gauges="50 100.1"), status=2, cwd=tmp_path)
    assert "100.1" in refused.stderr
