"""The numbers that a client asks for: one level at a place, what the failure adds, and when."""

import shutil

import numpy as np
import pytest
from cases import BREACH
from ensembles import UNIFORM_FLOW, Ensemble, normal_depth
from harness import (
    ROOT,
    STOP_AT_ONCE,
    G,
    Result,
    amerta,
    assert_same_bits,
    read_csv,
    solve,
    write_case,
)

EMBANKMENT = ROOT / "configs" / "embankment.cfg"
PLACES = {"x": [0, 650, 1200], "threshold": [5.5, 2.9, 50]}
STUDY = {**BREACH, "without_failure": "true", "gauges": PLACES, "arrival_depth": 0.1}


def table(path):
    rows = read_csv(path)
    numbers = [key for key in rows[0] if key not in ("name", "river", "reach", "station")]
    return {key: np.array([float(row[key] or "nan") for row in rows]) for key in numbers}


def embankment(folder, *settings):
    words = [word for setting in settings for word in ("--set", setting)]
    done = amerta(EMBANKMENT, "--no-plots", "-o", folder, *words)
    return done.stderr, table(folder / "embankment_peaks.csv")


def test_a_gauge_has_the_level_of_uniform_flow_wherever_it_stands(tmp_path):
    x = np.array([0, 20, 100, 170, 400])
    solve(tmp_path, **{**UNIFORM_FLOW, "gauges": " ".join(map(str, x))})
    level = 0.001 * (400 - x) + normal_depth()
    assert table(tmp_path / "run_peaks.csv")["eta_max"] == pytest.approx(level, abs=1e-5)
    samples = table(tmp_path / "run_gauges.csv")
    assert samples["eta"][-5:] == pytest.approx(level, abs=1e-5)
    assert samples["h"] == pytest.approx(normal_depth(), abs=1e-5)


def test_a_lake_is_level_up_to_its_shore_and_its_width_is_the_trapezoids(tmp_path):
    """The shore is at x = 230, between a dry centre and a wet one."""
    keys = {"L": 400, "nx": 4, "bed_slope": 0.01, "width": 5, "side_slope": 2, "t_final": 10}
    keys |= {"eta_left": 1.7, "eta_right": 1.7, "bc_left": "wall", "bc_right": "wall"}
    solve(tmp_path, **keys, gauges={"x": [220, 240, 400], "threshold": [1, 1.65, 1.8]})
    peaks = table(tmp_path / "run_peaks.csv")
    assert peaks["h_max"] == pytest.approx([0, 0.1, 1.7])
    assert peaks["top_width_max"] == pytest.approx([0, 5.4, 11.8])
    assert peaks["flood_depth"] == pytest.approx([0, 0.05, 0])
    assert peaks["flooded_time"] == pytest.approx([np.nan, 0, np.nan], nan_ok=True)


def test_a_gauge_beside_a_step_does_not_mix_the_levels_of_its_two_sides(tmp_path):
    channel = {"x": [0, 200, 200, 400], "z": [5, 5, 0, 0]}
    keys = {"channel": channel, "nx": 8, "x_dam": 200, "eta_left": 0, "eta_right": 2}
    solve(tmp_path, **keys, bc_left="wall", bc_right="wall", t_final=10, gauges="190 200 210")
    assert table(tmp_path / "run_peaks.csv")["eta_max"] == pytest.approx([5, 2, 2])


def test_one_place_has_one_level_in_all_files_and_nearly_so_on_all_grids(tmp_path):
    (tmp_path / "marks.csv").write_text("x,eta\n0,1\n2000,1\n6000,1\n10000,1\n")
    _, peaks = embankment(tmp_path, f"observed={tmp_path / 'marks.csv'}", "t_final=6 h")
    marks = [row["computed"] for row in read_csv(tmp_path / "embankment_observed_points.csv")]
    assert list(peaks["eta_max"]) == [float(mark) for mark in marks]
    sections = table(tmp_path / "embankment_sections.csv")
    surveyed, gauged = np.isin(sections["x"], peaks["x"]), np.isin(peaks["x"], sections["x"])
    assert gauged.sum() == 3 and not peaks["still_rising"].any()
    for name in ["eta_max", "top_width_max"]:
        assert list(sections[name][surveyed]) == list(peaks[name][gauged])
    _, finer = embankment(tmp_path / "finer", "nx=400", "t_final=4 h", "without_failure=false")
    assert finer["eta_max"][1] == pytest.approx(peaks["eta_max"][1], abs=0.03)


def test_a_run_that_ends_before_the_peak_says_so_and_marks_the_places(tmp_path):
    said, peaks = embankment(tmp_path, "t_final=3.9 h", "without_failure=false")
    assert "still rising" in said and list(peaks["still_rising"]) == [0, 0, 1, 1]
    assert "still rising" in Result(tmp_path / "embankment.nc").attrs["warnings"]
    said, peaks = embankment(tmp_path, "t_final=2 h", "without_failure=true")
    assert peaks["still_rising"].all() and "without failure the water was still rising" in said
    assert np.isnan(peaks["warning_time"]).all() and not peaks["added_rise"].any()


def test_the_warning_time_is_that_of_a_bore_from_the_start_of_the_breach(tmp_path):
    keys = {"L": 2000, "nx": 400, "h_left": 1, "h_right": 1, "t_final": 330, "output_every": 0}
    keys |= {"bc_left": "reservoir", "reservoir_level": 4, "dam_crest": 5, "breach": "overtopping"}
    keys |= {"breach_start": 100, "breach_time": 0, "arrival_depth": 0.5}
    places = {"x": [600, 1000, 1990], "threshold": [1.5, 9, 1.5]}
    run = solve(tmp_path, **keys, without_failure="true", gauges=places)
    behind = run["h"][-1, 160]
    travel = np.array([600, 1000, np.nan]) / np.sqrt(G * behind * (behind + 1) / 2)
    peaks = table(tmp_path / "run_peaks.csv")
    assert peaks["warning_time"] == pytest.approx(travel, rel=0.01, nan_ok=True)
    assert peaks["flooded_time"][0] == pytest.approx(100 + travel[0], rel=0.01)
    assert peaks["added_rise"][:2] == pytest.approx(behind - 1, rel=0.02)
    assert np.isnan(peaks["flooded_time"][1]) and peaks["flood_depth"][1] == 0


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    solve(folder, **STUDY)
    return folder


def test_the_comparison_is_with_the_case_that_has_no_breach(study, tmp_path):
    keys = {**BREACH, "gauges": PLACES, "arrival_depth": 0.1, "gauge_interval": 0.5}
    failed = solve(tmp_path / "failed", **keys)
    del keys["breach"], keys["breach_trigger_level"]
    held = solve(tmp_path / "held", **keys)
    run = Result(study / "run.nc")
    assert_same_bits(Result(study / "run_without_failure.nc"), held)
    assert list(run.pop("added_depth")) == list(failed["h_max"] - held["h_max"])
    assert_same_bits(run, failed)

    peaks = table(study / "run_peaks.csv")
    rise = peaks["eta_max"] - table(tmp_path / "held/run_peaks.csv")["eta_max"]
    assert peaks["added_rise"] == pytest.approx(rise) and rise.min() > 0.1
    series = [table(tmp_path / name / "run_gauges.csv") for name in ["failed", "held"]]
    level, intact = (one["eta"].reshape(-1, 3) for one in series)
    time, step = series[0]["time"][::3], run["dt"].max()
    warned = time[(level - intact >= 0.1).argmax(axis=0)] - run.attrs["breach_start_time"]
    assert peaks["warning_time"] == pytest.approx(warned + step / 2, abs=step / 2 + 0.5)
    flooded = time[(level > PLACES["threshold"]).argmax(axis=0)][:2]
    assert peaks["flooded_time"][:2] == pytest.approx(flooded + step / 2, abs=step / 2 + 0.5)


def test_ranks_and_stops_in_the_run_without_failure_change_no_byte(study, tmp_path):
    words = [write_case(tmp_path, **STUDY), "--no-plots", "-o", tmp_path, "--restart"]
    for ranks in [3, 1]:
        assert "without_failure" in amerta(*words, *STOP_AT_ONCE, ranks=ranks, status=75).stderr
    amerta(*words, ranks=2)
    assert (tmp_path / "run_peaks.csv").read_text() == (study / "run_peaks.csv").read_text()
    assert_same_bits(Result(tmp_path / "run.nc"), Result(study / "run.nc"))


def test_a_checkpoint_holds_the_flood_without_failure(tmp_path):
    """Without failure the run is over in a step or two, so a stop soon falls in the other."""
    keys = {**STUDY, "breach": "piping", "breach_start": 2, "breach_time": 5, "t_final": 20}
    whole = solve(tmp_path / "whole", **keys)
    words = [write_case(tmp_path, **keys), "--no-plots", "-o", tmp_path, "--restart"]
    stops = 0
    while not (tmp_path / "run.checkpoint.nc").exists():
        amerta(*words, *STOP_AT_ONCE, status=75)
        stops += 1
        assert stops < 5
    write_case(tmp_path, **{**keys, "gauges": {**PLACES, "threshold": [5, 2.9, 50]}})
    assert "another threshold" in amerta(*words, ranks=2, status=2).stderr
    write_case(tmp_path, **keys)
    done = amerta(*words, ranks=3)
    assert "Resuming" in done.stdout and "without failure" not in done.stdout
    peaks = read_csv(tmp_path / "run_peaks.csv")
    assert peaks == read_csv(tmp_path / "whole/run_peaks.csv") and peaks[0]["warning_time"]
    assert_same_bits(Result(tmp_path / "run.nc"), whole)


@pytest.mark.parametrize(
    "vary", [[], ["breach_time scale uniform 1 2", "dam_release set uniform 1 3"]]
)
def test_each_member_is_compared_with_its_own_flood_without_failure(vary, tmp_path):
    ensemble = Ensemble(tmp_path, **STUDY, members=8, vary=vary, ranks=2)
    amerta(tmp_path / "case.cfg", "--member", 6, "--no-plots", "-o", tmp_path)
    ensemble.assert_holds(6, tmp_path / "run_member_6")
    warned = ensemble.row("percentiles", "warning_time", gauge=1)
    assert 0 < warned["p05"] < warned["p95"]
    assert ensemble["added_depth_percentiles"].min() > 0


def test_scenarios_share_a_flood_without_failure_only_if_it_is_theirs(tmp_path):
    rows = "name,breach_time,dam_release,breach\na,200,,\nb,200,3,\nc,900,,\nd,,,none\n"
    (tmp_path / "list.csv").write_text(rows)
    assert "without_failure" not in Ensemble(tmp_path, **STUDY, members="list.csv").stderr
    for name, changed in {"b": {"dam_release": 3}, "c": {"breach_time": 900}}.items():
        solve(tmp_path / name, **{**STUDY, "breach_time": 200, **changed})
        alone = read_csv(tmp_path / name / "run_peaks.csv")
        assert read_csv(tmp_path / f"run_{name}_peaks.csv") == alone
    assert np.isnan(table(tmp_path / "run_d_peaks.csv")["added_rise"]).all()


def test_without_failure_needs_a_breach(tmp_path):
    case = write_case(tmp_path, **UNIFORM_FLOW, without_failure="true")
    assert "breach is none" in amerta(case, "-o", tmp_path, status=2).stderr


def test_members_are_run_again_for_another_threshold(tmp_path):
    Ensemble(tmp_path, **{**STUDY, "gauges": {"x": PLACES["x"]}}, members=2)
    first = Ensemble(tmp_path, **STUDY, members=2)
    lower = {**STUDY, "gauges": {**PLACES, "threshold": [5.2, 2.6, 50]}}
    again = Ensemble(tmp_path, **lower, members=2)
    assert (again["gauge_flooded_time"][:, :2] < first["gauge_flooded_time"][:, :2]).all()


def test_a_finished_run_is_repeated_for_another_threshold_and_names_what_it_leaves(study, tmp_path):
    folder = shutil.copytree(study, tmp_path / "copy")
    words = [folder / "case.cfg", "--no-plots", "-o", folder]
    assert "already finished" in amerta(*words, "--restart").stdout
    write_case(folder, **{**STUDY, "gauges": {**PLACES, "threshold": [5.2, 2.6, 50]}})
    amerta(*words, "--restart", ranks=2)
    assert list(table(folder / "run_peaks.csv")["threshold"]) == [5.2, 2.6, 50]
    assert "an earlier run's" in amerta(*words, "--set", "without_failure=false").stderr


@pytest.mark.parametrize(
    "pool",
    [{"h_left": 9, "h_right": 0}, {"initial": {"x": [0, 499.99, 500.01, 1000], "h": [9, 9, 0, 0]}}],
)
def test_a_gauge_at_a_vanishing_dam_has_ritters_depth_and_not_the_pools(pool, tmp_path):
    keys = {"L": 1000, "nx": 400, "width": 10, "t_final": 40, **pool}
    solve(tmp_path, **keys, output_every=0, gauges={"x": [500], "threshold": [5]})
    peaks = table(tmp_path / "run_peaks.csv")
    assert peaks["h_max"] == pytest.approx([4], rel=0.02) and peaks["flood_depth"] == [0]


def test_a_sweep_says_where_its_runs_end_before_the_peak(tmp_path):
    case = write_case(tmp_path, **{**BREACH, "t_final": 400})
    done = amerta("sweep", case, "--nx", "12,24", "--no-plots", "-o", tmp_path)
    assert "ends before the flood has peaked at x = 0, x = 650" in " ".join(done.stdout.split())


STEEP = {"nx": 20, "width": 20, "friction": "manning", "roughness": 0.035, "start": "steady"}
STEEP |= {"bc_left": "discharge", "bc_left_discharge": 20, "bc_right": "normal", "t_final": 10}


def test_the_foot_of_a_steep_slope_is_no_deeper_than_the_river_below_it(tmp_path):
    channel = {"x": [0, 1000, 2000], "z": [52, 2, 0]}
    solve(tmp_path, **{**STEEP, "bc_left_discharge": 0.5}, channel=channel, gauges=1000)
    steep, mild = ((0.5 / 20 * 0.035 / slope**0.5) ** 0.6 for slope in [0.05, 0.002])
    assert steep < table(tmp_path / "run_peaks.csv")["h_max"][0] < mild


def test_a_sill_between_two_centres_has_a_pool_behind_it_and_critical_depth_on_it(tmp_path):
    channel = {"x": [0, 990, 1000, 1010, 2000], "z": [2, 1.01, 5, 0.99, 0]}
    solve(tmp_path, **STEEP, channel=channel, gauges="985 1000 1015")
    critical = (1 / G) ** (1 / 3)
    pool, crest, below = table(tmp_path / "run_peaks.csv")["eta_max"]
    assert pool == pytest.approx(5 + 1.5 * critical, abs=0.01) and below < 2.2
    assert crest == pytest.approx(5 + critical, abs=0.01)


def test_a_pool_shorter_than_a_cell_stands_above_its_weir_and_is_called_doubtful(tmp_path):
    keys = {**STEEP, "L": 2000, "bed_slope": 0.02, "bc_left_discharge": 10, "weir": "1000 21.2"}
    run = solve(tmp_path, **keys, gauges=999)
    assert table(tmp_path / "run_peaks.csv")["eta_max"][0] > 21.2
    assert "too long for the level at x = 999 m" in run.attrs["warnings"]
    run = solve(tmp_path, **{**keys, "nx": 200}, gauges=999)
    assert "too long" not in run.attrs["warnings"]


def test_a_second_flood_and_a_wave_out_of_a_hollow_are_known_to_be_rising(tmp_path):
    inflow = {"time": [0, 500, 1000, 5000, 6000], "value": [5, 60, 5, 5, 200]}
    keys = {**STEEP, "L": 2000, "bed_slope": 0.002, "bc_left_discharge": inflow, "t_final": 4200}
    assert (
        "an inflow reaches a higher peak" in solve(tmp_path, **keys, gauges=900).attrs["warnings"]
    )
    keys = {"L": 2000, "nx": 40, "bed_slope": -0.0005, "h_left": 8, "h_right": 0, "t_final": 20}
    solve(tmp_path, **keys, gauges="100 1900")
    assert list(table(tmp_path / "run_peaks.csv")["still_rising"]) == [0, 1]


def test_a_natural_front_on_a_dry_bed_is_not_taken_for_the_wave_of_the_breach(tmp_path):
    """A wave that runs down a uniform valley reaches each place after the one before."""
    keys = {**STUDY, "L": 12000, "nx": 60, "bed_slope": 0.001, "h_left": 0, "h_right": 0}
    keys |= {"reservoir": {"level": [12, 30], "area": [1e5, 1e5]}, "reservoir_level": 22}
    keys |= {"dam_crest": 25, "dam_release": 30, "breach": "piping", "breach_start": 5000}
    del keys["start"], keys["arrival_depth"], keys["bc_left_discharge"]
    places = " ".join(map(str, range(1000, 9000, 100)))
    solve(tmp_path, **{**keys, "gauges": places, "t_final": 12000})
    assert (np.diff(table(tmp_path / "run_peaks.csv")["warning_time"]) >= 0).all()


CLOSED = {"nx": 10, "width": 10, "friction": "manning", "roughness": 0.03, "t_final": 60}
CLOSED |= {"bc_left": "wall", "bc_right": "wall", "rain": "1 mm/h", "output_every": 0}


def test_drizzle_on_its_banks_does_not_lift_a_lake(tmp_path):
    channel = {"x": [0, 500, 800, 950, 1000], "z": [25, 0, 20, 0, 4]}
    keys = {**CLOSED, "channel": channel, "eta_left": 5, "eta_right": 5}
    solve(tmp_path, **keys, gauges="380 410 430 1000")
    level = table(tmp_path / "run_peaks.csv")["eta_max"]
    assert level == pytest.approx([6, 5, 5, 5], abs=0.005)


def test_drizzle_below_a_ridge_stays_a_film_at_the_outfall(tmp_path):
    keys = {**CLOSED, "channel": {"x": [0, 850, 1000], "z": [0, 9, 0]}, "h_left": 0, "h_right": 0}
    solve(tmp_path, **{**keys, "bc_right": "outfall"}, gauges=1000)
    assert table(tmp_path / "run_peaks.csv")["h_max"][0] < 0.001


def test_a_sill_under_the_tailwater_keeps_its_headwater_while_the_flow_is_free(tmp_path):
    channel = {"x": [0, 990, 1000, 1010, 2000], "z": [2, 1.01, 5, 0.99, 0]}
    keys = {**STEEP, "channel": channel, "bc_right": "level", "bc_right_level": 5.2}
    solve(tmp_path, **keys, gauges="985 1015")
    level = table(tmp_path / "run_peaks.csv")["eta_max"]
    assert level == pytest.approx([5 + 1.5 * (1 / G) ** (1 / 3), 5.2], abs=0.02)


def test_a_lake_of_two_cells_below_a_dry_bank_is_level_at_its_wall(tmp_path):
    keys = {**CLOSED, "L": 1000, "bed_slope": 0.05, "eta_left": 8.5, "eta_right": 8.5, "rain": 0}
    solve(tmp_path, **keys, inflow="900 1000 0.01", gauges=1000)
    assert table(tmp_path / "run_peaks.csv")["eta_max"] == pytest.approx([8.5], abs=0.005)


def test_a_slight_bump_and_a_fine_initial_table_leave_uniform_flow_its_level(tmp_path):
    keys = {**UNIFORM_FLOW, "bc_left_discharge": 1, "gauges": 160}
    del keys["L"], keys["bed_slope"]
    channel = {"x": [0, 150, 152, 154, 400], "z": [1.6, 1, 1.001, 0.984, 0]}
    solve(tmp_path, **keys, channel=channel)
    depth = (0.03 / 0.004**0.5) ** 0.6
    assert table(tmp_path / "run_peaks.csv")["h_max"] == pytest.approx([depth], abs=0.01)

    x = np.linspace(0, 400, 41)
    keys = {"L": 400, "nx": 4, "bed_slope": 0.02, "width": 1, "t_final": 1, "gauges": 180}
    solve(tmp_path, **keys, initial={"x": x, "eta": 8.3 - 0.02 * x})
    assert table(tmp_path / "run_gauges.csv")["h"][0] == pytest.approx(0.3)


@pytest.mark.parametrize(("beyond", "is_doubtful"), [(26.2, True), (23, False)])
def test_only_a_step_up_may_hold_a_short_pool(beyond, is_doubtful, tmp_path):
    channel = {"x": [0, 500, 500, 1000], "z": [50, 25, beyond, beyond - 25]}
    run = solve(tmp_path, **{**STEEP, "nx": 10}, channel=channel, gauges=490)
    assert ("too long" in run.attrs["warnings"]) == is_doubtful


def test_a_fine_grid_finds_the_same_rising_water_on_any_ranks(tmp_path):
    keys = {"L": 40000, "nx": 40000, "width": 5, "h_left": 4, "h_right": 1, "t_final": 30}
    keys |= {"gauges": "19000 21000", "output_every": 0}
    one, three = (solve(tmp_path / str(ranks), ranks, **keys) for ranks in [1, 3])
    assert "most at x = 201" in one.attrs["warnings"] == three.attrs["warnings"]
    assert list(table(tmp_path / "3/run_peaks.csv")["still_rising"]) == [0, 1]


def test_only_a_later_breach_of_none_sets_the_comparison_aside_in_silence(tmp_path):
    keys = {key: value for key, value in BREACH.items() if "breach" not in key}
    case = write_case(tmp_path, **keys, breach="none")
    assert "no effect" in amerta("check", case, "-q", "--set", "without_failure=true").stderr
    case = write_case(tmp_path, **keys, breach="piping", without_failure="true")
    assert "no effect" not in amerta("check", case, "-q", "--set", "breach=none").stderr


def test_a_deep_lake_keeps_its_level_at_a_low_sill_that_it_just_tops(tmp_path):
    channel = {"x": [0, 450, 500, 550, 1000], "z": [0, 0, 10, 9, 0]}
    keys = {**CLOSED, "channel": channel, "t_final": 1, "rain": 0}
    solve(
        tmp_path, **keys, gauges=490, initial={"x": [0, 450, 550, 1000], "h": [10.02, 10.02, 0, 0]}
    )
    assert table(tmp_path / "run_peaks.csv")["eta_max"] == pytest.approx([10.02], abs=0.02)
