"""What an ensemble's members are, and what its statistics say of them."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from cases import BREACH
from ensembles import FILL, UNIFORM_FLOW, Ensemble, normal_depth, words
from harness import G, Result, amerta, contents, read_csv, solve, write_case

PERCENTILES = {"p05": 0.05, "p50": 0.5, "p95": 0.95}
SCENARIOS = """name,breach,breach_trigger_level,bc_left_discharge,t_final
Dry day,piping,none,2,20 min
Flood,,,,
No failure,none,none,,
"""


def survey(n_channel=0.03, n_overbank=0.06):
    rows = ["x,y,z,roughness,bank"]
    for x, z in ((0, 4.8), (500, 3), (1200, 0)):
        ground = [(-60, 6, ""), (-10, 0.6, "left"), (0, 0, ""), (10, 0.6, "right"), (60, 6, "")]
        for y, height, bank in ground:
            n = n_channel if -10 <= y < 10 else n_overbank
            rows.append(f"{x},{y},{z + height},{float(n)!r},{bank}")
    return "\n".join(rows)


def surveyed(folder, **roughness):
    folder.mkdir(exist_ok=True)
    (folder / "survey.csv").write_text(survey(**roughness))
    shape = ("L", "width", "bed_slope", "roughness")
    return {**{k: v for k, v in BREACH.items() if k not in shape}, "sections": "survey.csv"}


@pytest.mark.parametrize("friction", ["manning", "strickler"])
def test_a_member_run_alone_has_the_same_bits(tmp_path, friction):
    """In the ensemble it shares tables, the steady flow and the flood before the breach."""
    n = {"n_channel": 33, "n_overbank": 17} if friction == "strickler" else {}
    keys = {**surveyed(tmp_path, **n), "friction": friction}
    keys["bridge"] = "400 soffit=5 deck=5.5 span=20"
    keys["culvert"] = "900 invert=1.3 length=10 road=3.5 diameter=2"
    ensemble = Ensemble(tmp_path, **keys, members=4)
    assert ensemble["breach_start_time"].min() > 200
    amerta(tmp_path / "case.cfg", "-o", tmp_path, "--no-plots", "--member", 3)
    ensemble.assert_holds(3, tmp_path / "run_member_3")


def test_a_member_that_shares_only_the_steady_flow_has_the_same_bits(tmp_path):
    ensemble = Ensemble(tmp_path, **BREACH, members=3, vary="breach_start set uniform 0 400")
    amerta(tmp_path / "case.cfg", "-o", tmp_path, "--no-plots", "--member", 2)
    ensemble.assert_holds(2, tmp_path / "run_member_2")


def test_a_member_is_the_case_with_its_draws_written_in(tmp_path):
    vary = [
        "roughness scale uniform 0.7 1.4",
        "overbank_roughness shift uniform 0 0.02",
        "bc_left_discharge scale lognormal 1 0.2",
        "reservoir scale uniform 0.8 1.2",
        "dam_crest shift normal 0 5 cm",
        "breach_pipe_level shift uniform -1 1",
        "breach_time set triangular 2 min 3 min 9 min",
    ]
    keys = {**surveyed(tmp_path), "breach": "piping"}
    ensemble = Ensemble(tmp_path, **keys, members=2, vary=vary)
    n, overbank, flood, area, crest, pipe, time = ensemble["draw"][1].tolist()
    assert 120 < time < 540 and ensemble.column("breach_time")[1] == time
    inflow, pool = BREACH["bc_left_discharge"], BREACH["reservoir"]
    by_hand = {
        **surveyed(tmp_path / "one", n_channel=0.03 * n, n_overbank=0.06 + overbank),
        "breach": "piping",
        "bc_left_discharge": {**inflow, "value": np.array(inflow["value"]) * flood},
        "reservoir": {**pool, "area": np.array(pool["area"]) * area},
        "dam_crest": 10 + crest,
        "breach_pipe_level": (0.5 * 4.8 + 0.5 * (10 + crest)) + pipe,
        "breach_time": time,
    }
    solve(tmp_path / "one", **by_hand)
    ensemble.assert_holds(1, tmp_path / "one" / "run")


def test_the_default_draws_scale_froehlichs_mean_width_and_time(tmp_path):
    keys = {**BREACH, "reservoir_level": 10, "breach_trigger_level": "none"}
    ensemble = Ensemble(tmp_path, **keys, members=64)
    height = 10 - 4.8
    volume = height * (2000 + 0.5 * 6000 * height / 7.2)
    width, time = ensemble["draw"].T
    assert np.std(np.log([width, time]), axis=1) == pytest.approx([0.53, 0.8], rel=0.1)
    mean_width = width * 0.27 * 1.3 * volume**0.32 * height**0.04
    assert mean_width.min() < height  # so narrow that its sides must steepen
    assert ensemble["breach_width_used"] == pytest.approx(np.maximum(mean_width - height, 0))
    assert ensemble["breach_time_used"] == pytest.approx(time * 63.2 * (volume / G) ** 0.5 / height)
    narrowest = int(width.argmin())
    amerta(tmp_path / "case.cfg", "-o", tmp_path, "--no-plots", "--member", narrowest)
    slope = Result(tmp_path / f"run_member_{narrowest}.nc").attrs["breach_side_slope_used"]
    assert slope * height == pytest.approx(mean_width.min())


def test_percentiles_are_single_runs_at_the_quantiles_of_the_one_input(tmp_path):
    keys = {**BREACH, "breach_width": 8}
    ensemble = Ensemble(tmp_path, **keys, members=128, vary="breach_time set lognormal 900 0.3")
    found = ensemble.row("percentiles", "discharge_max", gauge=1)
    for index, (name, p) in enumerate(PERCENTILES.items()):
        time = 900 * math.exp(0.3 * NormalDist().inv_cdf(1 - p))  # a slow breach has a low peak
        run = solve(tmp_path / name, **keys, breach_time=time)
        peak = float(read_csv(tmp_path / name / "run_peaks.csv")[1]["discharge_max"])
        assert abs(found[name] - peak) < 0.5 * found[f"{name}_error"] < 0.05 * peak
        along = ensemble["h_max_percentiles"][index]
        assert (abs(along - run["h_max"]) < 0.5 * ensemble["h_max_errors"][index]).all()
    series = np.percentile(ensemble["gauge_eta"], [5, 50, 95], axis=0, method="hazen")
    assert ensemble["gauge_eta_percentiles"] == pytest.approx(series, abs=1e-12)


def test_the_statistics_of_a_lognormal_normal_depth(tmp_path):
    """The depth is its median times exp(a Z1 + b Z2), with independent standard normal Z."""
    a, b = 0.6 * 0.4, 0.6 * 0.2
    spread = math.hypot(a, b)
    threshold = 0.25 + normal_depth() * math.exp(spread * NormalDist().inv_cdf(0.8))
    keys = {**UNIFORM_FLOW, "gauges": {"x": [150], "threshold": [threshold]}}
    vary = ["bc_left_discharge scale lognormal 1 0.4", "roughness set lognormal 0.03 0.2"]
    ensemble = Ensemble(tmp_path, **keys, vary=[*vary, "cfl set uniform 0.5 0.9"])
    assert len(ensemble["member"]) == 256
    depth = ensemble.row("percentiles", "h_max")
    for name, p in PERCENTILES.items():
        z = NormalDist().inv_cdf(p)
        exact = normal_depth() * math.exp(spread * z)
        error = math.sqrt(p * (1 - p) / 256) * exact * spread / NormalDist().pdf(z)
        assert depth[name] == pytest.approx(exact, abs=error)
        assert depth[f"{name}_error"] == pytest.approx(error, rel=0.5)
    assert depth["flooded_probability"] == pytest.approx(0.2, abs=0.025)
    assert depth["flooded_probability_error"] == pytest.approx(math.sqrt(0.16 / 256), rel=0.1)
    exact = [math.expm1(part**2) / math.expm1(spread**2) for part in (a, b, 0)]
    assert list(ensemble.row("sensitivity", "h_max").values()) == pytest.approx(exact, abs=0.02)
    assert pytest.approx(np.tile(exact, (4, 1)), abs=0.02) == ensemble["h_max_shares"].T
    flow = ensemble.row("sensitivity", "discharge_max")
    assert list(flow.values()) == pytest.approx([1, 0, 0], abs=1e-4)
    assert ensemble.stderr.count("warning") == 1 and "cfl has next to no effect" in ensemble.stderr


def test_members_that_never_arrive_count_as_late_and_an_early_end_is_told(tmp_path):
    """Water rises by `rain` a second, so it arrives at 0.01 / rain: in time for 3 in 4."""
    keys = {"nx": 4, "h_left": 1, "h_right": 1, "L": 40, "bc_left": "wall", "bc_right": "wall"}
    keys.update(t_final=100, gauges=20, vary="rain set uniform 0 4e-4", members=64)
    ensemble = Ensemble(tmp_path, **keys)
    arrival = ensemble.row("percentiles", "arrival_time")
    assert arrival["p50"] == pytest.approx(50, abs=4) and math.isnan(arrival["p95"])
    assert arrival["arrival_probability"] == 0.75 == ensemble["arrival_probability"][0]
    assert (ensemble["arrival_time_percentiles"][2] == FILL).all()
    assert "never" in ensemble.stdout and "end before their flood's peak" in ensemble.stderr
    assert ensemble.table("members")[int(ensemble["draw"].argmax())]["status"] == "cut_short"


def test_a_gauge_that_stays_dry_is_not_flooded(tmp_path):
    """The bed is at 0.21 m at the gauge, and so above its threshold."""
    keys = {"L": 400, "nx": 4, "bed_slope": 0.001, "h_left": 0, "h_right": 0, "members": 8}
    keys["gauges"] = {"x": [190], "threshold": [0.2]}
    ensemble = Ensemble(tmp_path, **keys, vary="rain set uniform -1e-3 1e-3")
    assert ensemble["flooded_probability"].tolist() == [0.5]


def test_impossible_and_failed_members_are_recorded_and_left_out(tmp_path):
    keys = {**BREACH, "members": 32, "member_ranks": 2}
    vary = ["breach_coefficient set uniform -0.5 1.5", "breach_time shift uniform -1000 1000"]
    ensemble = Ensemble(tmp_path, **keys, vary=vary, ranks=4)
    coefficient, shift = ensemble["draw"].T
    formation = (ensemble["breach_time_used"] - shift).min()
    expected = np.where(coefficient <= 0, 3, np.where(shift < -formation, 2, 0))
    assert np.where(ensemble["status"] == 1, 0, ensemble["status"]).tolist() == expected.tolist()
    assert (expected == 3).sum() == 8 and (expected == 2).any()
    reasons = {row["status"]: row["reason"] for row in ensemble.table("members")}
    assert "breach_coefficient" in reasons["impossible"] and "negative time" in reasons["failed"]
    assert (ensemble["h_max"][expected > 0] == FILL).all()
    median = np.median(ensemble["dam_discharge_max"][expected == 0])
    assert ensemble.row("percentiles", "dam_discharge_max")["p50"] == pytest.approx(median)
    assert "8 drew impossible values" in ensemble.stdout and "could bias" in ensemble.stderr
    Ensemble(tmp_path / "alone", **keys, vary=vary).assert_same(ensemble)


def test_an_ensemble_without_results_fails(tmp_path):
    vary = "breach_time shift uniform -9000 -8000"
    ensemble = Ensemble(tmp_path, **BREACH, members=2, vary=vary, status=1)
    assert "no member has results" in ensemble.stderr


def test_a_member_that_would_never_end_is_given_up(tmp_path):
    keys = {"nx": 4, "gauges": 50, "members": 1, "vary": "g scale uniform 1e16 2e16"}
    assert "given up after" in Ensemble(tmp_path, **keys, status=1).stderr


def test_the_best_member_has_the_roughness_of_the_observations(tmp_path):
    (tmp_path / "seen.csv").write_text(f"time,x,h\n5,200,{normal_depth(n=0.041)}\n")
    keys = {**UNIFORM_FLOW, "observed": "seen.csv", "members": 64}
    ensemble = Ensemble(tmp_path, **keys, vary="roughness set uniform 0.02 0.06")
    n = ensemble.column("roughness")
    misfit = abs(normal_depth(n=n) - normal_depth(n=0.041))
    assert ensemble.column("rmse") == pytest.approx(misfit, abs=1e-6)
    assert f"best fit member {misfit.argmin()}," in ensemble.stdout and ensemble.stderr == ""
    narrow = Ensemble(tmp_path, **keys, vary="roughness set uniform 0.02 0.03")
    assert "one of the highest values of roughness" in narrow.stderr


def test_scenarios_are_runs_with_their_own_files_and_only_changed_ones_run_again(tmp_path):
    (tmp_path / "table.csv").write_text(SCENARIOS)
    ensemble = Ensemble(tmp_path, **BREACH, members="table.csv", ranks=2)
    assert [row["name"] for row in ensemble.table("members")] == ["Dry day", "Flood", "No failure"]
    for member, name in enumerate(("dry_day", "flood", "no_failure")):
        ensemble.assert_holds(member, tmp_path / f"run_{name}")
    dry = {"breach": "piping", "breach_trigger_level": "none", "bc_left_discharge": 2}
    solve(tmp_path / "plain", **{**BREACH, **dry, "t_final": 1200})
    ensemble.assert_holds(0, tmp_path / "plain" / "run")
    assert ensemble["breach_start_time"][2] == FILL
    assert not (tmp_path / "run_percentiles.csv").exists()

    (tmp_path / "table.csv").write_text(SCENARIOS.replace("20 min", "30 min"))
    (tmp_path / "run_no_failure.nc").unlink()
    again = Ensemble(tmp_path)
    assert "Keeping the 1 " in again.stdout
    for member, name in enumerate(("dry_day", "flood", "no_failure")):
        again.assert_holds(member, tmp_path / f"run_{name}")


def test_a_plain_run_ignores_the_keys_and_check_reads_them(tmp_path):
    plain = solve(tmp_path / "plain", **BREACH)
    keyed = solve(tmp_path, **BREACH, members="no such.csv", vary="nonsense", seed="x")
    assert keyed.attrs["case_identity"] == plain.attrs["case_identity"]
    assert "no such.csv" in amerta("check", tmp_path / "case.cfg", status=2).stderr
    case = write_case(tmp_path, **BREACH, members=40, vary="dam_crest shift normal 0 1 ft")
    printed = amerta("check", case).stdout
    assert "members = 40\nvary = dam_crest shift normal 0 0.3048\nseed = 1\n" in printed
    assert "with a member on each rank" in printed


@pytest.mark.parametrize(
    "keys, complaint",
    [
        ({"breach": "none", "breach_trigger_level": "none"}, "would all be alike"),
        ({"vary": "rougness scale uniform 1 2"}, "did you mean 'roughness'"),
        ({"vary": "roughness uniform 1 2"}, "write set, scale or shift"),
        ({"vary": "roughness scale gamma 1 2"}, "no distribution"),
        ({"vary": "roughness scale uniform 1 1"}, "LOW below HIGH"),
        ({"vary": "roughness scale normal 1"}, "no number left out"),
        ({"vary": "rain scale uniform 1 2"}, "nothing would change"),
        ({"vary": "breach_pipe_level set uniform 6 7"}, "makes no use of"),
        ({"vary": "overbank_roughness scale uniform 1 2"}, "makes no use of"),
        ({"vary": "dam_crest set uniform 1 2"}, "most draws of dam_crest are impossible"),
        ({"vary": "dam_crest_length scale uniform 1 2"}, "has no value"),
        ({"vary": "nx scale uniform 1 2"}, "one grid"),
        ({"vary": ["g scale normal 1 0.1", "g shift normal 0 1"]}, "varied already"),
        ({"members": 0}, "members"),
        ({"members": SCENARIOS, "vary": "g scale normal 1 0.1"}, "scenarios draw nothing"),
        ({"members": "name,nx\nfine,99\n"}, "nx cannot differ"),
        ({"members": "name,cfl\na b,0.5\nA_B,0.6\n"}, "the files of line 2"),
        ({"members": "name,cfl\nfine,0.5\nwrong,7\n"}, "table.csv:3: cfl"),
        ({"members": "name,cfl\ncomma,0,5\n"}, "3 cells under 2 headings"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(tmp_path, keys, complaint):
    if isinstance(keys.get("members"), str):
        (tmp_path / "table.csv").write_text(keys["members"])
        keys = {**keys, "members": "table.csv"}
    write_case(tmp_path, **{**BREACH, **keys})
    before = contents(tmp_path)
    assert complaint in amerta(*words(tmp_path), status=2).stderr
    assert contents(tmp_path) == before


def test_a_draw_may_not_move_the_date_of_t_0(tmp_path):
    """Without the table of discharges, the rain's earlier date would be t = 0."""
    (tmp_path / "q.csv").write_text("time,value\n2020-01-01 00:10,2\n2020-01-01 05:00,2\n")
    (tmp_path / "rain.csv").write_text("time,value\n2020-01-01 00:00,0\n2020-01-01 05:00,1e-5\n")
    keys = {**UNIFORM_FLOW, "bc_left_discharge": "q.csv", "rain": "rain.csv", "members": 2}
    write_case(tmp_path, **keys, vary="bc_left_discharge set uniform 1 3")
    advice = amerta(*words(tmp_path), status=2).stderr.split("; add ")[1].strip()
    assert advice == "start_time = 2020-01-01T00:10:00"
    Ensemble(tmp_path, "--set", advice)


def test_the_table_of_scenarios_is_not_written_over(tmp_path):
    (tmp_path / "run_members.csv").write_text(SCENARIOS)
    write_case(tmp_path, **BREACH, members="run_members.csv")
    assert "would write over" in amerta(*words(tmp_path), status=2).stderr
    assert (tmp_path / "run_members.csv").read_text() == SCENARIOS


def test_an_ensemble_leaves_its_figures(tmp_path):
    (tmp_path / "table.csv").write_text(SCENARIOS)
    drawn = {"gauges", "profile", "exceedance", "sensitivity"}
    for members, names in ((32, drawn), ("table.csv", {"gauges", "profile"})):
        case = write_case(tmp_path, **{**BREACH, "gauges": 650}, members=members)
        out = tmp_path / f"of {members}"
        assert "The figures are beside" in amerta("ensemble", case, "-o", out).stdout
        assert {path.stem.removeprefix("run_ensemble_") for path in out.glob("*.png")} == names


def test_a_drawn_width_is_a_multiple_of_froehlichs_even_where_that_is_no_trapezoid(tmp_path):
    keys = {**BREACH, "breach_side_slope": 4, "t_final": 900}
    write_case(tmp_path, **keys, members=2, vary="breach_width scale uniform 0.999 1.001")
    amerta(tmp_path / "case.cfg", "--member", 0, "-o", tmp_path, "--no-plots")
    used = Result(tmp_path / "run_member_0.nc").attrs
    froehlich = 0.27 * 1.3 * used["breach_volume"] ** 0.32 * 5.2**0.04
    mean_width = used["breach_width_used"] + 5.2 * used["breach_side_slope_used"]
    assert mean_width == pytest.approx(froehlich, rel=1e-3)


def test_a_unit_on_only_one_number_of_a_distribution_is_refused(tmp_path):
    write_case(tmp_path, **BREACH, vary="breach_time set uniform 20 40 min")
    assert "a unit after each number" in amerta(*words(tmp_path), status=2).stderr


def test_scenarios_that_see_other_observations_have_no_best_and_no_row_is_lost_unsaid(tmp_path):
    (tmp_path / "table.csv").write_text("sep=;\nname;t_final\nshort;5\n#2;7\nlong;10\n")
    observed = {"time": [0, 10], "x": [150, 150], "h": [1.5, 2]}
    ensemble = Ensemble(tmp_path, **UNIFORM_FLOW, members="table.csv", observed=observed)
    assert "best fit" not in ensemble.stdout
    assert "cannot be compared" in ensemble.stderr
    assert "table.csv:4: this row is skipped" in ensemble.stderr
