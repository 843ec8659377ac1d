"""The paper's four cases, and the files that a run leaves."""

import subprocess

import cases
import netCDF4
import numpy as np
import paper
import pytest
from harness import FORMATS, ROOT, G, Result, amerta, assert_same_bits, read_csv, solve


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    amerta("--all", "-o", folder, "--no-plots", ranks=4)
    return folder


@pytest.mark.parametrize("case", paper.FILES)
def test_steps_norms_and_mass_are_the_papers(folder, case):
    run = Result(folder / paper.FILES[case])
    table = paper.table(case)
    assert run.attrs["n_steps"] == table["n_steps"][0] == len(run["time"]) - 1
    for norm in ["l1_h", "l2_h", "l1_q", "l1_u_wet"]:
        value, tolerance = table[f"{norm}_final"]
        assert run[norm][-1] == pytest.approx(value, abs=tolerance)
        assert run[norm][0] == 0
    mass = run["mass_integral"]
    assert np.abs(mass - mass[0] - run["mass_inflow"]).max() <= 2e-15 * mass[0]


@pytest.mark.parametrize("case", paper.FILES)
def test_the_files_in_configs_are_the_built_in_cases(folder, tmp_path, case):
    (config,) = (ROOT / "configs").glob(f"case?_{case}.cfg")
    amerta("-c", config, "-o", tmp_path, "--no-plots")
    assert_same_bits(Result(tmp_path / paper.FILES[case]), Result(folder / paper.FILES[case]))


def test_the_stored_series_follow_their_definitions(folder):
    run = Result(folder / paper.FILES["stoker"])
    h, u, q, dx = run["h"], run["u"], run["q"], 4
    assert run["x"] == pytest.approx(dx * (np.arange(500) + 0.5))
    assert (u == q / h).all()
    assert (run["h_error"] == h - run["h_analytical"]).all()
    assert (run["u_error"] == u - run["u_analytical"]).all()
    expected = {
        "mass_integral": dx * h.sum(1),
        "momentum_integral": dx * q.sum(1),
        "energy_integral": dx * (0.5 * h * u**2 + 0.5 * G * h**2).sum(1),
        "froude_max": (np.abs(u) / np.sqrt(G * h)).max(1),
        "l1_u": dx * np.abs(run["u_error"]).sum(1),
        "l2_u": np.sqrt(dx * (run["u_error"] ** 2).sum(1)),
        "l2_q": np.sqrt(dx * ((q - run["h_analytical"] * run["u_analytical"]) ** 2).sum(1)),
    }
    for name, values in expected.items():
        assert run[name] == pytest.approx(values, rel=1e-12), name


def test_the_tables_and_the_log_have_the_promised_names(folder):
    name = "case_1_stoker_wet_dam_break"
    (row,) = read_csv(folder / f"{name}_metrics.csv")
    assert ",".join(row) == (
        "scenario,case_type,nx,cfl_target,cfl_max,h_left,h_right,u_left,u_right,L,t_final,n_steps,"
        "dt_min,dt_max,mass_initial,mass_final,mass_err_pct,max_mass_err_pct,energy_initial,"
        "energy_final,energy_dissipated_pct,scheme,ranks,threads,solve_seconds,"
        "cell_steps_per_second,mass_residual_relative,computed_share,imbalance"
    )
    assert (row["n_steps"], row["ranks"], row["mass_initial"]) == ("283", "4", "12000")
    rows = read_csv(folder / "comparison_metrics.csv")
    assert ",".join(rows[0]) == (
        "scenario,case_type,nx,cfl_max,n_steps,max_mass_err_pct,energy_dissipated_pct,"
        "h_max_final,u_max_final,mass_residual_relative"
    )
    assert [row["n_steps"] for row in rows] == ["283", "235", "445", "188"]
    log = (folder / f"{name}.log").read_text()
    assert all(part in log for part in ["h_left = 10", "L1(h) 28.2167", "reduction"])
    assert len(list(folder.iterdir())) == 4 * 3 + 1


@pytest.mark.parametrize(("format", "kind"), zip(FORMATS, ["netCDF-4", "cdf5"]))
def test_a_result_has_the_promised_variables_and_attributes(tmp_path, format, kind):
    run = solve(tmp_path, ranks=2, format=format, output_every=50, **cases.STOKER)
    assert set(paper.PYTHON_VARIABLES) | {"mass_inflow", "energy_inflow"} <= set(run)
    assert {
        *paper.PYTHON_ATTRIBUTES,
        *("Conventions", "title", "source", "history", "analytical_solution_available", "nx"),
        *("h_dry_threshold", "cfl_target", "n_steps", "cfl_max", "mass_err_pct", "nthreads"),
        *("max_mass_err_pct", "energy_dissipated_pct", "amerta_version", "case"),
    } <= set(run.attrs)
    assert run.attrs["format_version"] == 4
    with netCDF4.Dataset(tmp_path / "run.nc") as file:
        assert file.dimensions["time"].isunlimited()
        assert {variable.dtype for variable in file.variables.values()} == {np.dtype("f8")}
        units = [file[name].units for name in ["time", "energy_integral", "l1_h", "l1_q"]]
        assert units == ["s", "m4 s-2", "m2", "m3 s-1"]

    def ncdump(*flags):
        return subprocess.check_output(["ncdump", *flags, tmp_path / "run.nc"], text=True)

    assert ncdump("-k").strip() == kind
    assert "step = 0, 50, 100, 150, 200, " in ncdump("-v", "step")


def test_the_stored_case_runs_again_to_the_same_bits(tmp_path):
    first = solve(tmp_path, output_interval=50, **cases.RIVER)
    (tmp_path / "again.cfg").write_text(first.attrs["case"])
    amerta(tmp_path / "again.cfg", "-o", tmp_path / "again", "--no-plots")
    assert_same_bits(first, Result(tmp_path / "again" / "run.nc"))


@pytest.mark.parametrize(
    ("t_final", "interval", "times"),
    [(0.3, 0.1, [0, 0.1, 0.2, 0.3]), (0.3, 0.3, [0, 0.3]), (1, 0.4, [0, 0.4, 0.8, 1])],
)
def test_the_last_record_is_neither_lost_nor_doubled(tmp_path, t_final, interval, times):
    assert list(solve(tmp_path, t_final=t_final, output_interval=interval)["time"]) == times


@pytest.mark.parametrize("case", [cases.STOKER, cases.RIVER], ids=["stoker", "river"])
def test_what_is_recorded_never_changes_the_solution(tmp_path, case):
    ends = solve(tmp_path / "ends", output_every=0, **case)
    dense = solve(tmp_path / "dense", output_interval=0.37, **case)
    assert len(ends["time"]) == 2
    timeless = {"x", "z", "width", "h_max", "u_max", "eta_max", "arrival_time"}
    for name in ends:
        last = slice(None) if name in timeless else -1
        assert ends[name][last].tobytes() == dense[name][last].tobytes(), name
    assert np.abs(dense["mass_residual"]).max() < 1e-14 * dense["mass_integral"].max()


def test_a_large_run_is_thinned_and_says_so(tmp_path):
    settings = ["--set", "nx=4000", "--set", "anim_frames=9"]
    done = amerta("case1", *settings, "-o", tmp_path, "--no-plots")
    assert "9 evenly spaced records" in done.stdout
    assert list(Result(tmp_path / paper.FILES["stoker"])["time"]) == list(range(0, 81, 10))


def test_a_wave_that_reaches_an_end_is_mentioned_once(tmp_path):
    done = amerta("case1", "--set", "t_final=103", "-o", tmp_path, "--no-plots", ranks=3)
    assert done.stderr.count(f"reaches the left end at t = {1000 / np.sqrt(G * 10):.4g} s") == 1
    assert "right end" not in done.stderr


@pytest.mark.parametrize("example", ["valley", "flood_wave", "runoff"])
def test_the_examples_run_without_warnings_and_close_their_balance(tmp_path, example):
    done = amerta(ROOT / "configs" / f"{example}.cfg", "-o", tmp_path, "--no-plots")
    (path,) = tmp_path.glob("*.nc")
    run = Result(path)
    assert done.stderr == ""
    assert np.abs(run["mass_residual"]).max() < 1e-12 * run["mass_integral"].max()
