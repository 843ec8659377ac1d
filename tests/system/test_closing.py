"""What a run says and writes as it ends: warnings, metrics, and its survey."""

import re

import cases
import numpy as np
import pytest
from harness import FORMATS, G, Result, amerta, read_csv, solve, write_case

POND = {"L": 100, "nx": 20, "width": 2, "h_left": 1, "h_right": 1, "t_final": 400}
WALLS = {"bc_left": "wall", "bc_right": "wall"}


def warnings(folder, ranks=1, **keys):
    """Those on the terminal, which must be those in the log and in the result."""
    case = write_case(folder, output_every=0, **keys)
    said = amerta(case, "-o", folder, "--no-plots", ranks=ranks).stderr
    lines = re.findall("^amerta-mpi: warning: (.*)", said, re.MULTILINE)
    assert Result(folder / "run.nc").attrs["warnings"].splitlines() == lines
    assert all(line in (folder / "run.log").read_text() for line in lines)
    return "\n".join(lines)


def numbers(pattern, said):
    return [float(word) for word in re.search(pattern, said).groups()]


def test_an_end_that_runs_dry_says_how_much_passed(tmp_path):
    keys = {**POND, "bc_left": "wall", "bc_right": "discharge"}
    triangle = {"time": [0, 400], "value": [-1, 3]}
    said = warnings(tmp_path, ranks=2, **keys, bc_right_discharge=triangle, format="pnetcdf")
    asked, passed = numbers(r"bc_right_discharge asked for (\S+) m3 .* only (\S+)", said)
    assert asked == 450
    assert passed == pytest.approx(
        50 + 200 - Result(tmp_path / "run.nc")["mass_integral"][-1], 1e-3
    )
    assert warnings(tmp_path, **keys, bc_right_discharge=0.1) == ""


@pytest.mark.parametrize("rain", [0, 1e-4])
def test_a_pump_that_runs_dry_says_how_much_it_took(rain, tmp_path):
    said = warnings(tmp_path, **POND, **WALLS, rain=rain, inflow="0 100 -1")
    asked, taken = numbers(r"inflow asked for (\S+) m3 .* (\S+) \(", said)
    assert (asked, taken) == (400, pytest.approx(200 + rain * 200 * 400))
    assert warnings(tmp_path, **POND, **WALLS, rain=rain, inflow="0 100 -0.4") == ""


def test_a_speed_beyond_the_exact_solutions_is_named_with_its_bound(tmp_path):
    keys = {**cases.STOKER, "nx": 500, "h_right": 1e-6, "t_final": 30}
    said = warnings(tmp_path, **keys, scheme="muscl-hllc")
    reached, bound = numbers(r"reached (\S+) m/s, .* pass (\S+) m/s.* scheme = hancock", said)
    every_step = solve(tmp_path / "steps", **keys, scheme="muscl-hllc")
    assert reached == round(np.abs(every_step["u"]).max(), 1)
    assert bound == round(2 * np.sqrt(G * 10), 1)
    assert warnings(tmp_path, **keys, scheme="hancock") == ""


def test_a_lake_beyond_an_end_is_named_only_if_it_matters(tmp_path):
    assert warnings(tmp_path, **POND) == ""
    said = warnings(tmp_path, ranks=2, **POND, bc_left="discharge", bc_left_discharge=1)
    assert "bc_right" in said and "lake at level 1 m" in said and "bc_left" not in said
    said = warnings(tmp_path, **{**POND, "h_left": 2}, bc_right="wall")
    assert "bc_left" in said and "lake at level 2 m" in said


@pytest.mark.parametrize("format", FORMATS)
def test_a_survey_is_stored_with_its_highest_water_and_where_it_was_too_short(format, tmp_path):
    survey = {
        "x": [0] * 4 + [50] * 4 + [100] * 3,
        "y": [0, 2, 8, 10, 0, 2, 8, 10, 0, 5, 10],
        "z": [4, 0, 0, 4, 4, 0, 0, 2.25, 4, 0, 4],
    }
    keys = {"sections": survey, "nx": 20, "eta_left": 3, "eta_right": 3, "t_final": 5, **WALLS}
    said = warnings(tmp_path, ranks=2, **keys, format=format)
    assert re.search(r"1 of the 3 .* by 0.75 m, at the right end .* x = 50 m", said)
    run = Result(tmp_path / "run.nc")
    assert list(run["section_x"]) == [0, 50, 100] and list(run["section_points"]) == [4, 4, 3]
    assert list(run["point_y"]) == survey["y"] and list(run["point_z"]) == survey["z"]
    assert run["section_eta_max"] == pytest.approx(3)
    assert run["bank_right"] == pytest.approx(np.interp(run["x"], [0, 50, 100], [4, 2.25, 4]))
    assert run["top_width"][-1][0] == pytest.approx(0.95 * 9 + 0.05 * 9.5)
    assert 5 * run["area"][-1].sum() == pytest.approx(run["mass_integral"][-1])


RIVER = {
    "nx": 20,
    "friction": "manning",
    "roughness": 0.02,
    "start": "steady",
    "bc_left": "discharge",
    "t_final": 10,
}


def test_a_flow_far_beyond_its_rating_is_named(tmp_path):
    keys = {**RIVER, "L": 200, "width": 10, "bed_slope": 1e-4, "bc_right": "rating"}
    keys["bc_right_rating"] = {"level": [0, 1, 2], "discharge": [0, 4, 12]}
    said = warnings(tmp_path, ranks=2, **keys, bc_left_discharge=28)
    reached, level = numbers(r"reached (\S+) m3/s .* about (\S+) m, but bc_right_rating", said)
    assert (reached, level) == (28, pytest.approx(4, abs=0.01))
    assert warnings(tmp_path, **keys, bc_left_discharge=12.5) == ""


def test_a_breach_that_its_dam_cannot_have_is_named(tmp_path):
    keys = {**RIVER, "L": 500, "width": 80, "bed_slope": 0.004, "bc_right": "normal"}
    keys |= {"bc_left": "reservoir", "reservoir": {"level": [2, 14], "volume": [0, 1.2e5]}}
    keys |= {"reservoir_level": 9, "dam_crest": 12, "breach_width": 15, "breach_time": 100}
    keys |= {"bc_left_discharge": {"time": [0, 1, 10], "value": [0, 4000, 4000]}}
    said = warnings(tmp_path, **keys, breach="overtopping", dam_crest_length=30)
    assert Result(tmp_path / "run.nc").attrs["reservoir_level_max"] > 12
    assert "at t = 0 s, with its pool at least 3 m below the crest" in said
    assert "35 m wide at the crest, but the dam is 30 m long" in said
    for sound in [{"breach": "overtopping", "breach_trigger_level": 12}, {"breach": "piping"}]:
        (only,) = warnings(tmp_path, **keys, **sound).splitlines()
        assert "still rising" in only


def test_the_walls_of_a_flume_are_rough_with_a_warning_or_smooth(tmp_path):
    (tmp_path / "flume.geo").write_text(
        "".join(
            f"PROFIL flume P{x} {x}\n0 {z + 4} B\n0 {z} B\n3 {z} B\n3 {z + 4} B\n"
            for x, z in [(0, 0.2), (200, 0)]
        )
    )
    keys = {**RIVER, "sections": "flume.geo", "bc_left_discharge": 6, "bc_right": "normal"}
    said = warnings(tmp_path, **keys)
    h = Result(tmp_path / "run.nc")["h"][-1].mean()
    assert 3 * h * (3 * h / (3 + 2 * h)) ** (2 / 3) * 1e-3**0.5 / 0.02 == pytest.approx(6, 2e-3)
    assert numbers(r"up to (\S+)% .* vertical_walls", said) == [round(200 * h / (3 + 2 * h))]
    assert warnings(tmp_path, **keys, vertical_walls="rough") == ""
    assert warnings(tmp_path, **keys, vertical_walls="smooth") == ""
    h = Result(tmp_path / "run.nc")["h"][-1].mean()
    assert h == pytest.approx((2 * 0.02 / 1e-3**0.5) ** 0.6, 1e-3)
    flume = tmp_path / "flume.geo"
    flume.write_text(flume.read_text().replace("\n3 4", "\n3.001 4"))
    assert "nearly vertical walls" in warnings(tmp_path, **keys, vertical_walls="smooth")


def test_a_second_run_leaves_no_table_of_the_first_and_spares_the_users(tmp_path):
    seen = {"time": [1], "x": [50], "h": [1]}
    solve(tmp_path, **POND, gauges=50, observed=seen)
    (tmp_path / "run_gauges.png").touch()
    (tmp_path / "run_observed.csv").write_text("time,x,h\n1,50,1\n")
    solve(tmp_path, **POND, save_csv="false")
    assert [path.name for path in tmp_path.glob("run_*")] == ["run_observed.csv"]


def test_a_run_that_saves_no_result_spares_the_earlier_one_and_its_tables(tmp_path):
    solve(tmp_path, **POND, gauges=50)
    case = write_case(tmp_path, **POND, save_netcdf="false")
    assert "run.nc is an earlier run's" in amerta(case, "-o", tmp_path, "--no-plots").stderr
    assert (tmp_path / "run_gauges.csv").exists()


def test_water_that_left_is_no_part_of_the_residual(tmp_path):
    run = solve(tmp_path, **POND, bc_left="wall", bc_right="outfall")
    (row,) = read_csv(tmp_path / "run_metrics.csv")
    (compared,) = read_csv(tmp_path / "comparison_metrics.csv")
    assert float(row["max_mass_err_pct"]) > 90
    residual = np.abs(run["mass_residual"]).max() / 200
    assert (
        float(row["mass_residual_relative"]) == pytest.approx(residual, abs=0) and residual < 1e-13
    )
    assert compared["mass_residual_relative"] == row["mass_residual_relative"]
    assert 0 < float(row["computed_share"]) <= 1 == float(row["imbalance"])


def test_a_comparison_file_with_the_earlier_header_keeps_its_shape(tmp_path):
    header = "scenario,case_type,nx,cfl_max,n_steps,max_mass_err_pct,energy_dissipated_pct,"
    (tmp_path / "comparison_metrics.csv").write_text(header + "h_max_final,u_max_final\n")
    solve(tmp_path, **POND)
    (row,) = read_csv(tmp_path / "comparison_metrics.csv")
    assert len(row) == 9 and row["h_max_final"] == "1"


def test_one_table_that_cannot_be_written_costs_nothing_else(tmp_path):
    (tmp_path / "run_metrics.csv" / "kept").mkdir(parents=True)
    done = amerta(write_case(tmp_path, **POND, gauges=50), "-o", tmp_path, "--no-plots")
    assert "warning" in done.stderr and "run_metrics.csv" in done.stderr
    assert all((tmp_path / name).exists() for name in ["run.nc", "run_peaks.csv"])
    assert len(read_csv(tmp_path / "comparison_metrics.csv")) == 1
