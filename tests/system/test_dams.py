"""Reservoirs, standing dams and breaches."""

import re

import analytic
import numpy as np
import pytest
from harness import ROOT, STOP_AT_ONCE, G, Result, amerta, assert_same_bits, solve, write_case

CHUTE = {
    "L": 1000,
    "nx": 20,
    "bed_slope": 0.03,  # the bed is at 30 m at the left end
    "width": 150,
    "friction": "manning",
    "roughness": 0.02,
    "h_left": 0,
    "h_right": 0,
    "bc_left": "reservoir",
    "bc_right": "normal",
}
FINE_CHUTE = CHUTE | {"nx": 100}  # a recorded discharge is the mean over a time step
CONE = {"level": [30, 60], "area": [0, 6e5]}  # it holds 1e4 (level - 30)^2
FLOOD = {"time": [0, 600, 2400], "discharge": [0, 900, 0]}


def assert_balance_closes(run):
    assert np.abs(run["mass_residual"]).max() <= 1e-13 * run["mass_integral"].max()


def routed(outflow, level, times, dt=0.25):
    """The cone's levels under the flood, by the midpoint rule. `outflow` takes time and level."""

    def gain(t, volume):
        return np.interp(t, *FLOOD.values()) - outflow(t, 30 + np.sqrt(volume / 1e4))

    volumes = [1e4 * (level - 30) ** 2]
    steps = np.arange(0, times[-1] + dt / 2, dt)
    for t in steps[:-1]:
        volumes.append(
            volumes[-1] + dt * gain(t + dt / 2, volumes[-1] + dt / 2 * gain(t, volumes[-1]))
        )
    return np.interp(times, steps, 30 + np.sqrt(np.array(volumes) / 1e4))


def test_a_level_pool_follows_its_equation_through_a_flood_and_a_breach(tmp_path):
    def breach(t, level):
        grown = np.clip((t - 900) / 600, 0, 1)
        head = max(level - (50 - 12 * grown), 0) * (t > 900)
        return 1.705 * 20 * grown * head**1.5 + 1.35 * 0.5 * head**2.5, 32 * grown

    def outflow(t, level):
        through, top_width = breach(t, level)
        crest = 1.705 * (80 - top_width) * max(level - 50, 0) ** 1.5
        return 5 + 25 * max(level - 49, 0) + crest + through

    dam = {"dam_crest": 50, "dam_crest_length": 80, "dam_release": 5}
    dam["dam_spillway"] = {"level": [49, 55], "discharge": [0, 150]}
    size = {"breach_bottom": 38, "breach_width": 20, "breach_side_slope": 0.5, "breach_time": 600}
    pool = {"reservoir": CONE, "reservoir_level": 49.5, "bc_left_discharge": FLOOD}
    times = {"breach_start": 900, "t_final": 3000, "output_interval": 70}
    run = solve(tmp_path, **FINE_CHUTE, **pool, **dam, breach="overtopping", **size, **times)
    levels = routed(outflow, 49.5, run["time"])
    assert levels.max() > 50.3
    assert run["reservoir_level"] == pytest.approx(levels, abs=1e-3)
    expected = np.array([(outflow(*at), breach(*at)[0]) for at in zip(run["time"], levels)])
    assert run["dam_discharge"] == pytest.approx(expected[:, 0], rel=0.01, abs=2)
    assert run["breach_discharge"] == pytest.approx(expected[:, 1], rel=0.01, abs=2)
    peak = outflow(1500, routed(outflow, 49.5, [1500])[0])
    assert run.attrs["dam_discharge_max"] == pytest.approx(peak, rel=3e-3)
    assert run.attrs["dam_peak_time"] == pytest.approx(1500, abs=3)
    assert run["mass_inflow_left"][-1] == pytest.approx(900 * 1200, rel=1e-14)
    assert_balance_closes(run)


def test_a_pipe_is_an_orifice_until_the_pool_falls_to_its_roof(tmp_path):
    size = {"breach_bottom": 36, "breach_width": 10, "breach_side_slope": 0, "breach_time": 1000}
    dam = {"reservoir_level": 48, "dam_crest": 50, "breach": "piping", "breach_pipe_level": 43}
    run = solve(tmp_path, **FINE_CHUTE, **dam, **size, t_final=1100, output_interval=100)
    grown = np.minimum(run["time"] / 1000, 1)
    orifice = 0.6 * (10 * grown) * (14 * grown) * np.sqrt(2 * G * 5)
    weir = 1.705 * 10 * grown * (5 + 7 * grown) ** 1.5
    assert run["breach_discharge"][2:6] == pytest.approx(orifice[2:6], rel=0.02)
    assert run["breach_discharge"][8:] == pytest.approx(weir[8:], rel=5e-3)
    assert_balance_closes(run)


@pytest.mark.parametrize(("mode", "k", "slope"), [("overtopping", 1.3, 1), ("piping", 1, 0.7)])
def test_a_rising_pool_starts_the_breach_that_froehlich_gives(tmp_path, mode, k, slope):
    pool = {"reservoir": CONE, "reservoir_level": 48, "bc_left_discharge": 500}
    dam = {"dam_crest": 50, "breach": mode, "breach_trigger_level": 49.5, "breach_bottom": 35}
    write_case(tmp_path, **CHUTE, **pool, **dam, t_final=1500)
    said = amerta(tmp_path / "case.cfg", "-o", tmp_path, "--no-plots").stdout
    found = Result(tmp_path / "run.nc").attrs
    volume = 1e4 * (19.5**2 - 5**2)
    expected = {
        "breach_start_time": 1e4 * (19.5**2 - 18**2) / 500,
        "breach_volume": volume,
        "breach_width_used": 0.27 * k * volume**0.32 * 15**0.04 - slope * 15,
        "breach_side_slope_used": slope,
        "breach_time_used": 63.2 * np.sqrt(volume / (G * 15**2)),
        "breach_peak_regression": 0.607 * volume**0.295 * 14.5**1.24,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-4)
    for text in (said, (tmp_path / "run.log").read_text()):
        assert f"{found['breach_width_used']:.4g} m wide (Froehlich 2008)" in text


def test_the_summary_says_how_much_a_narrow_valley_cuts_the_breach(tmp_path):
    """An endless pool, 20 m over the floor of a breach 30 m wide."""
    keys = CHUTE | {"reservoir_level": 50, "dam_crest": 50, "dam_crest_length": 30, "t_final": 30}
    keys |= {"breach": "overtopping", "breach_width": 30, "breach_side_slope": 0, "breach_time": 0}

    def cut(**changes):
        done = amerta(write_case(tmp_path, **keys | changes), "-o", tmp_path, "--no-plots")
        said = re.findall(r"tailwater cut the breach's flow by (\d+)%", done.stdout)
        return Result(tmp_path / "run.nc").attrs, said

    gorge, said = cut(width=12)  # which passes its own critical flow
    assert gorge["breach_tailwater_cut"] == pytest.approx(1 - 12 / 30, abs=1e-3) and said == ["60"]
    wide, said = cut(width=300)
    assert wide["breach_tailwater_cut"] == 0 and not said
    lake = {"eta_left": 48, "eta_right": 48, "h_left": [], "h_right": [], "bc_right": "wall"}
    drowned, _ = cut(width=3000, **lake)  # to nine tenths of its head
    assert drowned["breach_tailwater_cut"] == pytest.approx((0.23 / 0.33) ** 3, abs=0.02)
    passed = drowned["dam_discharge_max"] / (1.705 * 30 * 20**1.5)
    assert drowned["breach_tailwater_cut"] == pytest.approx(1 - passed, rel=1e-6)
    assert np.isnan(cut(breach_start=60)[0]["breach_tailwater_cut"])


def test_the_cut_of_a_breach_survives_a_restart_after_the_peak(tmp_path):
    keys = CHUTE | {"width": 8, "reservoir": CONE, "reservoir_level": 40, "dam_crest": 40}
    keys |= {"breach": "overtopping", "breach_width": 30, "breach_time": 0, "t_final": 300}
    whole = solve(tmp_path / "whole", **keys).attrs
    again = [tmp_path / "whole/case.cfg", "-o", tmp_path, "--no-plots", "--restart"]
    stopped = amerta(*again, *STOP_AT_ONCE, status=75)
    assert (
        float(re.search(r"t = ([\d.]+)", stopped.stdout + stopped.stderr)[1])
        > whole["dam_peak_time"]
    )
    amerta(*again, ranks=2)
    cut = Result(tmp_path / "run.nc").attrs["breach_tailwater_cut"]
    assert cut == whole["breach_tailwater_cut"] > 0.5


def test_a_head_drives_critical_flow_down_a_steep_chute(tmp_path):
    run = solve(tmp_path, **CHUTE | {"width": 5}, reservoir_level=32, t_final=400)
    critical = 5 * np.sqrt(G) * (4 / 3) ** 1.5
    assert run["discharge"][-1] == pytest.approx(critical, rel=1e-4)
    assert run["dam_discharge"][-1] == pytest.approx(critical, rel=1e-6)


@pytest.mark.parametrize("dam", [{}, {"dam_crest": 31}, {"dam_crest": 40, "dam_release": 30}])
def test_a_tiny_pool_is_neither_overdrawn_nor_set_swinging(tmp_path, dam):
    pool = {"reservoir": {"level": [30, 40], "area": [20, 20]}, "reservoir_level": 34}
    run = solve(tmp_path, **CHUTE, **pool, **dam, bc_left_discharge=10, t_final=300, output_every=1)
    assert np.diff(run["reservoir_level"]).max() < 1e-9
    assert run["reservoir_level"].min() >= (31 if dam.get("dam_crest") == 31 else 30)
    assert run["dam_discharge"][-1] == pytest.approx(10, rel=1e-6)
    assert run.attrs["n_steps"] < 100
    assert_balance_closes(run)


def test_water_flows_back_over_the_dam_into_a_lower_pool(tmp_path):
    sea = {"L": 100, "nx": 10, "width": 10, "h_left": 3, "h_right": 3, "bc_right": "transmissive"}
    pool = {"reservoir": {"level": [0, 5], "volume": [0, 2500]}, "reservoir_level": 1}
    run = solve(tmp_path, **sea, bc_left="reservoir", **pool, dam_crest=2, t_final=400)
    assert run["dam_discharge"].min() < -5
    assert run["reservoir_level"][-1] == pytest.approx(3, abs=1e-3)
    assert_balance_closes(run)


@pytest.mark.parametrize("level", [164.3, 170])
def test_a_dam_holds_a_still_lake_in_a_surveyed_valley(tmp_path, level):
    valley = {"sections": ROOT / "configs/tables/surveyed_valley.csv", "friction": "manning"}
    lake = {"x_dam": 2000, "eta_left": level, "h_right": 0, "dam_crest": 170, "bc_left": "wall"}
    run = solve(tmp_path, **valley, **lake, nx=50, t_final=3600)
    assert not run["dam_discharge"].any() and not run["h"][:, 10:].any()
    assert np.abs(run["eta"][:, :10] - level).max() < 1e-12 and run["u_max"].max() < 1e-12


def test_the_two_kinds_of_reservoir_agree_for_a_short_deep_lake(tmp_path):
    common = {"friction": "manning", "roughness": 0.02, "h_right": 0, "bc_right": "normal"}
    common |= {"dam_crest": 50, "breach": "overtopping", "breach_bottom": 38}
    common |= {"t_final": 1500, "output_interval": 30}
    channel = {"x": [-500, 0, 0, 1000], "z": [20, 20, 30, 0], "width": [600, 600, 150, 150]}
    lake = {"channel": channel, "nx": 30, "x_dam": 0, "eta_left": 50, "bc_left": "wall"}
    cells = solve(tmp_path / "cells", **common, **lake)
    table = {"level": [20, 60], "area": [3e5, 3e5]}
    pool = solve(tmp_path / "pool", **CHUTE | common, reservoir=table, reservoir_level=50)
    for name in ("reservoir_volume", "breach_volume", "breach_width_used", "breach_time_used"):
        assert cells.attrs[name] == pytest.approx(pool.attrs[name], rel=1e-12)
    peak = pool.attrs["dam_discharge_max"]
    assert cells["dam_discharge"] == pytest.approx(pool["dam_discharge"], abs=0.01 * peak)
    assert cells["reservoir_level"] == pytest.approx(pool["reservoir_level"], abs=0.05)


@pytest.mark.parametrize("tailwater", [0, 1])
def test_an_instant_full_breach_is_close_to_the_plain_dam_break(tmp_path, tailwater):
    water = {"L": 2000, "nx": 400, "h_left": 10, "h_right": tailwater, "t_final": 40}
    plain = solve(tmp_path / "plain", **water, scheme="hancock")
    breach = solve(tmp_path / "breach", **water, dam_crest=10, breach="overtopping", breach_time=0)
    assert analytic.relative_l1(breach["h"][-1], plain["h_analytical"][-1]) < 0.005
    assert breach["dam_discharge"][-1] == pytest.approx(8 / 27 * np.sqrt(G * 1000), rel=2e-3)


def random_dam(seed):
    """A level pool, or a lake whose dam stands on the edge of the first of three ranks."""
    random = np.random.default_rng(seed)
    keys = {"sections": ROOT / "configs/tables/surveyed_valley.csv", "friction": "manning"}
    keys |= {"nx": 60, "h_right": random.choice([0, 3]), "bc_right": "outfall"}
    crest = random.uniform(160, 170)
    if seed % 2:
        keys |= {"x_dam": 10000 / 3, "eta_left": crest - 0.1, "bc_left": "discharge"}
    else:
        keys |= {"bc_left": "reservoir", "reservoir_level": crest - 0.1, "h_left": keys["h_right"]}
        keys |= {"reservoir": {"level": [152, 160, 180], "area": [0, *random.uniform(1e5, 1e6, 2)]}}
    keys |= {"bc_left_discharge": random.uniform(50, 500), "dam_release": random.uniform(0, 20)}
    keys |= {"dam_crest": crest, "breach": random.choice(["overtopping", "piping"])}
    keys |= {"breach_start": random.uniform(0, 5), "gauges": keys.get("x_dam", 0)}
    return keys | {"t_final": 3000, "output_interval": 170, "gauge_interval": 170}


@pytest.mark.parametrize("seed", range(2))
def test_a_breach_has_the_same_bits_on_three_ranks_and_across_restarts(tmp_path, seed):
    whole = solve(tmp_path / "whole", **random_dam(seed))
    assert whole["breach_discharge"].max() > 100
    assert_balance_closes(whole)
    arguments = [
        write_case(tmp_path, **random_dam(seed)),
        "-o",
        tmp_path,
        "--no-plots",
        "--restart",
    ]
    for _ in range(3):  # each takes one step
        said = amerta(*arguments, *STOP_AT_ONCE, status=75).stderr
    stopped = float(said.split("stopped at t = ")[1].split()[0])
    assert 0 < stopped - whole.attrs["breach_start_time"] < whole.attrs["breach_time_used"]
    amerta(*arguments, ranks=3)
    resumed = Result(tmp_path / "run.nc")
    assert_same_bits(whole, resumed)
    for name in ("dam_discharge_max", "dam_peak_time", "reservoir_level_max", "breach_volume"):
        assert resumed.attrs[name] == whole.attrs[name]


def test_the_example_embankment_is_overtopped_and_fails(tmp_path):
    done = amerta(ROOT / "configs/embankment.cfg", "-o", tmp_path, "--no-plots", "--set", "nx=50")
    run = Result(tmp_path / "embankment.nc")
    assert "warning" not in done.stderr
    assert run["discharge"][0] == pytest.approx(20, rel=1e-6)
    assert run.attrs["reservoir_level_max"] > 172.3 and run["reservoir_level"][-1] < 156
    assert_balance_closes(run)
    amerta("analyze", tmp_path / "embankment.nc", "--no-plots")


def test_skipping_and_lending_cells_leave_a_triggered_breach_as_it_is(tmp_path):
    keys = {"L": 3000, "nx": 3000, "width": 20, "x_dam": 300, "h_left": 5, "h_right": 0}
    keys |= {"bc_left": "wall", "inflow": "280 290 40", "gauges": 300, "output_interval": 7}
    keys |= {"dam_crest": 5, "breach": "overtopping", "breach_trigger_level": 5.1, "t_final": 30}
    every = solve(tmp_path / "every", **keys, skip_undisturbed="false")
    assert 0 < every.attrs["breach_start_time"] < 10
    assert_same_bits(every, solve(tmp_path / "few", ranks=3, **keys))
    peaks = [(tmp_path / name / "run_peaks.csv").read_text() for name in ("every", "few")]
    assert peaks[0] == peaks[1]
