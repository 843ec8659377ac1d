"""start = steady: the run begins in a flow that stays as it is, or says why there is none."""

import os
import re
import signal

import numpy as np
import pytest
from harness import (
    FORMATS,
    STOP_AT_ONCE,
    G,
    Result,
    amerta,
    assert_same_bits,
    ranks_of,
    solve,
    started,
    write_case,
)
from random_surveys import random_survey
from rivers import FORMS, TRIALS, channel_keys, generator, log_uniform

PROMISED_DRIFT = 2e-3
OUTLETS = ["level", "depth", "outfall", "normal", "rating", "transmissive"]
CANAL = {"L": 1000, "nx": 50, "bed_slope": 1e-3, "friction": "manning", "roughness": 0.03}
FED = {"bc_left": "discharge", "bc_left_discharge": 2}


def steady(folder, t_final=600, **keys):
    """The result of a run from a steady start, which must have kept still."""
    run = solve(folder, start="steady", t_final=t_final, output_interval=t_final / 10, **keys)
    assert np.abs(run["h"] - run["h"][0]).max() < PROMISED_DRIFT
    return run


def normal_depth(q, slope, n):
    return (q * n / np.sqrt(slope)) ** 0.6


def rough_river(seed, form):
    """Pools, riffles and throats, flowing either way between any two kinds of end."""
    random = generator(seed, form)
    nx, dx, depth = 60, log_uniform(random, 2, 200), log_uniform(random, 0.2, 4)
    length, slope = nx * dx, log_uniform(random, 1e-4, 0.03)
    x = np.sort(np.r_[0, length, random.uniform(0, length, int(nx * log_uniform(random, 0.05, 1)))])
    z = slope * (length - x) + random.uniform(0, depth * log_uniform(random, 0.1, 3), x.size)
    width = 15 * depth * log_uniform(random, 1, 5) ** random.uniform(-0.5, 0.5, x.size)
    flow = depth**1.5 * log_uniform(random, 0.3, 2) * (1 if form == "wide" else 15 * depth)
    leftward = random.random() < 0.4
    inlet, outlet = ("bc_right", "bc_left") if leftward else ("bc_left", "bc_right")
    source, kind = random.choice(["discharge", "discharge", "level"]), OUTLETS[seed % len(OUTLETS)]
    rating = {"level": z[-1] + depth * np.array([0, 1, 3]), "discharge": flow * np.array([0, 1, 4])}
    ends = {
        inlet: source,
        f"{inlet}_{source}": z[0] + depth if source == "level" else -flow if leftward else flow,
        outlet: kind,
        **{
            "level": {f"{outlet}_level": z[-1] + depth * log_uniform(random, 0.3, 8)},
            "depth": {f"{outlet}_depth": depth * log_uniform(random, 0.3, 3)},
            "normal": {f"{outlet}_slope": slope},
            "rating": {f"{outlet}_rating": rating},
        }.get(kind, {}),
    }
    if leftward:
        x, z, width = length - x[::-1], z[::-1], width[::-1]
    mouth = random.uniform(0, 0.8 * length)
    return {
        **channel_keys(random, form, x, z, width, depth),
        **ends,
        "nx": nx,
        "friction": "manning",
        "roughness": log_uniform(random, 0.02, 0.08),
        "inflow": [f"{mouth} {mouth + random.choice([0, 0.2 * length])} {flow / 2}"] * (seed % 2),
        "rain": random.choice([0, 0, 1e-5]),
        "t_final": 20 * length / np.sqrt(G * depth),
    }


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("form", FORMS)
def test_a_rough_river_stays_as_it_starts(tmp_path, form, seed):
    run = steady(tmp_path, **rough_river(seed, form))
    flow = np.abs(run["discharge"][0]).max()
    assert flow > 0
    assert run["discharge"][-1] == pytest.approx(run["discharge"][0], abs=1e-3 * flow)


def warned_movement(run):
    """In metres, or 0."""
    found = re.search(r"never quite rests.* by about (\S+) m", run.attrs["warnings"])
    return float(found[1]) if found else 0


# Of the first twelve surveys, these never rest from a dry start either. They move by less, in m.
RESTLESS = {7: 0.03, 9: 0.08}


@pytest.mark.parametrize("seed", range(2 * TRIALS))
def test_a_random_survey_stays_as_it_starts_or_moves_as_the_warning_says(tmp_path, seed):
    keys = random_survey(seed, tmp_path)
    keys["t_final"] /= 4
    run = solve(tmp_path, **keys, start="steady", output_interval=keys["t_final"] / 20)
    movement = warned_movement(run)
    assert seed >= 12 or movement <= RESTLESS.get(seed, 0)
    assert np.abs(run["h"] - run["h"][0]).max() < max(PROMISED_DRIFT, 2 * movement)
    if movement == 0:
        assert run["discharge"][0] == pytest.approx(keys["bc_left_discharge"], rel=0.005)


@pytest.mark.parametrize("file_format", FORMATS)
def test_a_flow_that_never_rests_is_warned_of_with_its_place_and_size(tmp_path, file_format):
    """This survey has a control at bank level. The result keeps the warning across a restart."""
    keys = {**random_survey(117, tmp_path), "start": "steady", "format": file_format}
    command = (write_case(tmp_path, **keys), "-o", tmp_path, "--no-plots")
    amerta(*command, *STOP_AT_ONCE, status=75)
    amerta(*command, "--restart")
    run = Result(tmp_path / "run.nc")
    moved = np.abs(run["h"] - run["h"][0]).max(axis=0)
    assert warned_movement(run) == pytest.approx(moved.max(), rel=0.2)
    said = (tmp_path / "run.log").read_text()
    place = float(re.search(r"never quite rests: the level at x = (\S+) m", said)[1])
    assert place == pytest.approx(run["x"][moved.argmax()], rel=1e-5)


@pytest.mark.parametrize(("form", "seed"), [("wide", 2), ("trapezoid", 3), ("survey", 4)])
def test_it_is_the_flow_that_a_long_run_from_a_dry_bed_reaches(tmp_path, form, seed):
    keys = rough_river(seed, form)
    first = steady(tmp_path / "steady", **keys)
    keys["t_final"] *= 4
    late = solve(tmp_path / "dry", **keys, h_left=0, h_right=0, output_every=0)
    assert first["h"][0] == pytest.approx(late["h"][-1], abs=PROMISED_DRIFT)


@pytest.mark.parametrize(("form", "seed"), [("trapezoid", 1), ("survey", 5)])
def test_ranks_and_threads_do_not_change_a_bit(tmp_path, form, seed):
    keys = {**rough_river(seed, form), "t_final": 10}
    team = {"ranks": 3, "nthreads": 2, "env": {"AMERTA_FORCE_THREADS": "1"}}
    assert_same_bits(steady(tmp_path / "one", **keys), steady(tmp_path / "three", **keys, **team))


def test_a_restart_goes_on_with_the_same_bits(tmp_path):
    keys = {**CANAL, **FED, "start": "steady", "t_final": 300, "gauges": 500}
    keys["bc_left_discharge"] = {"time": [0, 300], "value": [2, 4]}
    whole = solve(tmp_path / "whole", **keys)
    command = (write_case(tmp_path, **keys), "-o", tmp_path, "--no-plots")
    amerta(*command, *STOP_AT_ONCE, status=75)
    amerta(*command, "--restart")
    assert (tmp_path / "run.log").read_text().count("Steady start: the discharge is 2 m2/s") == 1
    assert_same_bits(whole, Result(tmp_path / "run.nc"))


@pytest.mark.parametrize("outlet", ["normal", "transmissive"])
@pytest.mark.parametrize("guess", [{}, {"h_left": 5, "h_right": 0.1}])
def test_a_uniform_channel_starts_at_normal_depth_whatever_the_guess(tmp_path, outlet, guess):
    run = steady(tmp_path, **CANAL, **FED, **guess, bc_right=outlet)
    assert run["h"][0] == pytest.approx(normal_depth(2, 1e-3, 0.03), rel=1e-6)


def test_a_jump_stands_where_its_depths_are_conjugate(tmp_path):
    """On a steep slope, between normal flow and the backwater of a deep outlet."""
    keys = {**CANAL, "L": 200, "nx": 400, "bed_slope": 0.02, "roughness": 0.02}
    h = steady(tmp_path, 100, **keys, **FED, bc_right="depth", bc_right_depth=2.5)["h"][0]
    before = normal_depth(2, 0.02, 0.02)
    after = before / 2 * (np.sqrt(1 + 8 * 2**2 / (G * before**3)) - 1)
    toe = np.argmax(np.diff(h))
    assert h[toe - 3] == pytest.approx(before, rel=0.01)
    assert h[toe + 2] == pytest.approx(after, rel=0.04)


def test_two_levels_drive_the_discharge_of_uniform_flow(tmp_path):
    ends = {"bc_left": "depth", "bc_left_depth": 1.5, "bc_right": "depth", "bc_right_depth": 1.5}
    run = steady(tmp_path, **CANAL, **ends)
    assert run["discharge"][0] == pytest.approx(1.5 ** (5 / 3) * np.sqrt(1e-3) / 0.03, rel=1e-5)


def test_a_reservoir_drives_critical_flow_into_a_steep_channel(tmp_path):
    keys = {**CANAL, "L": 100, "bed_slope": 0.02, "roughness": 0.02, "bc_right": "outfall"}
    run = steady(tmp_path, 60, **keys, bc_left="reservoir", reservoir_level=3.5)
    assert run["discharge"][0] == pytest.approx(np.sqrt(G), rel=1e-3)


def test_rain_on_a_ridge_runs_off_both_sides(tmp_path):
    keys = {"channel": {"x": [0, 300, 1000], "z": [0, 3, 0]}, "nx": 100, "rain": 1e-4}
    ends = {"bc_left": "outfall", "bc_right": "outfall"}
    run = steady(tmp_path, 3600, **keys, **ends, friction="manning", roughness=0.03)
    assert run["discharge"][0] == pytest.approx(1e-4 * (run["x"] - 300), abs=1e-3)


def test_an_offtake_draws_on_the_level_above_it(tmp_path):
    ends = {"bc_left": "level", "bc_left_level": 3, "bc_right": "discharge"}
    run = steady(tmp_path, 3600, **CANAL, **ends, bc_right_discharge=1, inflow="500 500 -0.5")
    assert run["discharge"][0, [0, -1]] == pytest.approx([1.5, 1], rel=1e-5)


def test_a_pond_keeps_its_given_level_but_no_more_than_its_sill_holds(tmp_path):
    bed = {"x": [0, 200, 400, 600, 800, 1000], "z": [6, 2, 5, 1, 3, 0]}
    ends = {"bc_left": "wall", "bc_right": "outfall"}
    run = steady(tmp_path, channel=bed, nx=50, eta_left=4, eta_right=4, x_dam=400, **ends)
    assert run["eta"][0, [10, 30]] == pytest.approx([4, 3])
    assert run["h"][0, 41:].max() == 0


def test_a_closed_lake_keeps_its_volume(tmp_path):
    run = steady(tmp_path, **CANAL, eta_left=4, eta_right=2, bc_left="wall", bc_right="wall")
    assert run["eta"][0] == pytest.approx(3)


@pytest.mark.parametrize("barrier", [{"gate": "500 2.5 1 0"}, {"weir": "500 8"}])
def test_a_barrier_keeps_the_volumes_of_two_lakes_apart_on_any_ranks(tmp_path, barrier):
    keys = {**CANAL, "bed_slope": 5e-3, "bc_left": "wall", "bc_right": "wall", **barrier}
    keys |= {"h_left": 0.5, "h_right": 0.2}
    run = steady(tmp_path / "one", **keys)
    assert run["h"][0].reshape(2, -1).mean(axis=1) == pytest.approx([0.5, 0.2], abs=1e-4)
    assert_same_bits(run, steady(tmp_path / "three", **keys, ranks=3))


@pytest.mark.parametrize("inflow", [[], ["810 810 0.1", "950 950 -0.1"]])
def test_a_closed_channel_with_a_shore_keeps_its_volume(tmp_path, inflow):
    keys = {**CANAL, "nx": 200, "bed_slope": 5e-3, "width": 5, "side_slope": 2, "inflow": inflow}
    run = steady(tmp_path, **keys, bc_left="wall", bc_right="wall", h_left=1, h_right=0)
    assert (run["h"][0] * (5 + 2 * run["h"][0])).mean() == pytest.approx(3.5, rel=1e-9)


def test_a_smooth_bowl_is_levelled_but_a_ridge_keeps_its_pond(tmp_path):
    ends = {"bc_left": "wall", "bc_right": "wall", "h_left": 0.2, "h_right": 0}
    bowl = steady(tmp_path, channel={"x": [0, 500, 1000], "z": [5, 0, 5]}, nx=1000, **ends)
    assert bowl["eta"][0, 401:599] == pytest.approx(1, abs=1e-4)
    bed = {"x": [0, 250, 500, 750, 1000], "z": [5, 1, 5, 0, 5]}
    ponds = steady(tmp_path, channel=bed, nx=50, friction="manning", roughness=0.03, **ends)
    assert ponds["h"][0].reshape(2, -1).mean(axis=1) == pytest.approx([0.2, 0], abs=5e-3)


def test_a_slow_leak_between_two_lakes_is_not_taken_for_rest(tmp_path):
    keys = {**CANAL, "bed_slope": 0, "nx": 100, "width": 4000, "gate": "500 0 0.3 0.01"}
    keys |= {"bc_left": "wall", "bc_right": "wall", "eta_left": 4, "eta_right": 2}
    case = write_case(tmp_path, **keys, start="steady", t_final=1)
    done = amerta(case, "-o", tmp_path, "--no-plots", status=None)
    if "no steady flow was found" not in done.stderr:
        assert Result(tmp_path / "run.nc")["eta"][0] == pytest.approx(3, abs=PROMISED_DRIFT)


def test_inflows_that_cancel_but_for_rounding_balance(tmp_path):
    inflow = ["100 300 0.1", "333 433 0.2", "700 950 -0.3"]
    run = steady(tmp_path, **{**CANAL, "nx": 100}, bc_left="wall", bc_right="wall", inflow=inflow)
    assert run["discharge"][0, 55] == pytest.approx(0.3, rel=1e-3)


def test_each_side_of_a_shut_gate_drains_its_own_inflow(tmp_path):
    ends = {"bc_left": "level", "bc_left_level": 3, "bc_right": "normal", "gate": "500 0.5 1 0"}
    run = steady(tmp_path, **CANAL, **ends, inflow=["210 210 0.2", "710 710 0.3"])
    assert run["discharge"][0, [0, -1]] == pytest.approx([-0.2, 0.3], rel=1e-5)


def test_two_equal_levels_fill_a_dry_channel_with_still_water(tmp_path):
    ends = {"bc_left": "level", "bc_left_level": 3, "bc_right": "level", "bc_right_level": 3}
    run = steady(tmp_path, **{**CANAL, "nx": 500}, **ends)
    assert run["eta"][0] == pytest.approx(3, abs=1e-9)
    assert np.abs(run["discharge"][0]).max() < 1e-9


def test_a_lake_with_no_outlet_spreads_until_it_evaporates_its_inflow(tmp_path):
    ends = {"bc_left": "discharge", "bc_left_discharge": 0.4, "bc_right": "wall"}
    run = steady(tmp_path, **CANAL, **ends, width=10, side_slope=3, rain=-2e-5)
    assert (10 + 6 * run["h"][0]).mean() * 1000 * 2e-5 == pytest.approx(0.4, rel=1e-4)


def test_steady_rain_does_not_raise_the_water_beyond_a_transmissive_inlet(tmp_path):
    run = steady(tmp_path, 20000, **CANAL, rain=1e-5, bc_right="normal")
    assert run["discharge"][-1, -1] == pytest.approx(1e-5 * 1000, rel=0.02)


def test_a_lake_beyond_the_end_does_not_sink_when_the_first_rain_stops(tmp_path):
    keys = {**CANAL, "bc_left": "wall", "eta_left": 2, "eta_right": 2, "t_final": 40000}
    run = solve(tmp_path, **keys, start="steady", rain={"time": [600, 601], "value": [1e-5, 0]})
    assert run["eta"][-1] == pytest.approx(2, abs=PROMISED_DRIFT)


def test_a_seiche_in_a_short_reach_of_a_long_river_is_found(tmp_path):
    keys = {"channel": {"x": [0, 95, 5000], "z": [0, 0, -14.7]}, "nx": 1000, "gate": "90 0 1 0.5"}
    keys |= {"bc_left": "level", "bc_left_level": 3, "bc_right": "normal"}
    run = solve(tmp_path, **keys, friction="manning", roughness=0.02, start="steady", t_final=1)
    assert float(re.search(r"unstable: a wave near x = (\S+)", run.attrs["warnings"])[1]) < 90


@pytest.mark.parametrize("inlet", ["level", "reservoir"])
def test_a_seiche_that_grows_slowly_is_warned_of_with_its_rate(tmp_path, inlet):
    """A held level gives a wave more energy than it brought, if water enters there."""
    keys = {**CANAL, "L": 100, "nx": 40, "bed_slope": 0, "roughness": 0.02, "bc_left": inlet}
    keys |= {"bc_left_level" if inlet == "level" else "reservoir_level": 3}
    keys |= {"bc_right": "discharge", "bc_right_discharge": {"time": [0, 1], "value": [2, 2.0001]}}
    run = solve(tmp_path, **keys, start="steady", t_final=1200, output_interval=2)
    swing = np.ptp(run["h"][1:, -1].reshape(4, -1), axis=1)
    found = re.search(r"unstable.* doubles about every (\d+) min (\d+) s", run.attrs["warnings"])
    if inlet == "level":
        doubling = 60 * int(found[1]) + int(found[2])
        assert doubling == pytest.approx(600 / np.log2(swing[3] / swing[1]), rel=0.4)
    else:
        assert swing[3] < swing[1] and not found


ENDLESS = {**CANAL, "bc_left": "periodic", "bc_right": "periodic", "h_left": 1, "h_right": 1}


@pytest.mark.parametrize("nx", [50, 20000])
def test_an_endless_incline_starts_at_the_speed_that_friction_allows_on_any_grid(tmp_path, nx):
    run = steady(tmp_path, 0.1, **{**ENDLESS, "nx": nx})
    assert run["u"][0] == pytest.approx(np.sqrt(1e-3) / 0.03, rel=1e-5)


def test_an_endless_uneven_channel_keeps_its_volume_and_its_bits_on_any_ranks(tmp_path):
    keys = {**ENDLESS, "nx": 203, "h_left": 2, "channel": {"x": [0, 300, 1000], "z": [1, 1.2, 0]}}
    del keys["bed_slope"], keys["L"]
    keys["x_dam"] = 1000 * 100 / 203
    run = steady(tmp_path / "one", **keys)
    assert run["h"][0].sum() == pytest.approx(2 * 100 + 103, rel=1e-12)
    assert run["discharge"][0] == pytest.approx(run["discharge"][0, 0], rel=1e-5)
    assert_same_bits(run, steady(tmp_path / "three", **keys, ranks=3))


def test_a_pond_behind_a_weir_drains_to_its_crest(tmp_path):
    ends = {"bc_left": "wall", "bc_right": "outfall", "weir": "600 2.5"}
    run = steady(tmp_path, **CANAL, **ends, eta_left=4, eta_right=4)
    assert run["eta"][0, :30] == pytest.approx(2.5)
    assert run["h"][0, 30:].max() == 0


# Water that sloshes with no friction keeps the search busy for many minutes.
SLOSHING = {"L": 1000, "nx": 100000, "scheme": "hancock", "start": "steady", "t_final": 1}
SLOSHING |= {"h_left": 2, "h_right": 1, "bc_left": "wall", "bc_right": "wall"}


def test_a_long_search_shows_its_progress_and_ends_if_one_rank_hears_sigterm(tmp_path):
    case = write_case(tmp_path, **SLOSHING)
    with started(case, "-o", tmp_path, "--no-plots", ranks=2) as process:
        assert any("Seeking the steady flow" in line for line in process.stdout)
        os.kill(max(ranks_of(process)), signal.SIGTERM)
        assert "stopped in the search for the steady flow" in process.stdout.read()
        assert process.wait() == 75
    assert not list(tmp_path.glob("*.nc"))


def test_a_long_search_ends_at_max_walltime(tmp_path):
    case = write_case(tmp_path, **SLOSHING, max_walltime=1)
    said = amerta(case, "-o", tmp_path, "--no-plots", status=75).stderr
    assert "stopped in the search for the steady flow" in said


def test_a_small_front_is_let_pass_however_long_the_grid(tmp_path):
    keys = {"L": 1000, "nx": 7000, "scheme": "hancock", "u_left": 2, "u_right": 2}
    assert np.ptp(steady(tmp_path, 1, **keys, h_left=1.002, h_right=1)["h"][0]) < 1e-4


def test_the_memory_of_the_search_counts_before_the_run(tmp_path):
    def needed(start):
        case = write_case(tmp_path, **{**CANAL, "nx": 10**12}, **FED, start=start, t_final=1)
        said = amerta(case, "-o", tmp_path, status=2).stderr
        return float(re.search(r"needs (\S+) TiB", said)[1]) * 2**40 / 10**12

    assert needed("steady") - needed("given") == pytest.approx(240, abs=2)


def test_a_pool_keeps_its_level_and_the_river_carries_what_the_dam_releases(tmp_path):
    dam = {"x_dam": 400, "dam_crest": 9, "dam_release": 0.5, "eta_left": 6, "h_right": 0}
    run = solve(tmp_path, **CANAL, **FED, **dam, bc_right="normal", start="steady", t_final=1)
    assert run["eta"][0, :20] == pytest.approx(6, abs=0.02)
    assert run["eta"][0, 19] == pytest.approx(6)
    assert run["discharge"][0, :18] == pytest.approx(2, rel=1e-3)
    assert run["h"][0, 25:] == pytest.approx(normal_depth(0.5, 1e-3, 0.03), rel=1e-4)


CHUTE = {"L": 200, "bed_slope": 0.1, "roughness": 0.015, "h_left": 0.4, "h_right": 0.4}


@pytest.mark.parametrize(
    ("keys", "reason", "place"),
    [
        ({"bc_right": "wall"}, "gains 2 m2/s.*a wall", 1000),
        ({"bc_right": "normal", "inflow": "410 410 -3"}, "withdrawn.* 1 m2/s short", 410),
        ({"bc_right": "depth", "bc_right_depth": 0.1, "inflow": "110 110 -3"}, "withdrawn", 110),
        ({"bc_right": "normal", "gate": "600 0.4 1 0"}, "structure.*does not pass", 600),
        ({**CHUTE, "L": 3000, "nx": 1000}, "roll waves", None),
        ({**ENDLESS, **CHUTE, "nx": 200}, "roll waves", None),
        ({**ENDLESS, **CHUTE, "nx": 1000}, "roll waves", None),
        ({**ENDLESS, "rain": 1e-6}, "gain or lose water", None),
    ],
)
def test_a_case_with_no_steady_flow_is_told_where_and_why(tmp_path, keys, reason, place):
    keys = {**CANAL, **({} if "bc_left" in keys else FED), **keys}
    case = write_case(tmp_path, **keys, start="steady", t_final=10)
    message = amerta(case, "-o", tmp_path, "--no-plots", ranks=2 if place else 1, status=1).stderr
    assert re.search(f"no steady flow.*{reason}", message)
    assert f"x = {place} m" in message if place else "x = " in message
    assert not (tmp_path / "run.nc").exists()
