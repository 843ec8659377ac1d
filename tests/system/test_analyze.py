"""amerta-mpi analyze, against the paper's tables and against the definitions in NumPy."""

import json
import shutil

import netCDF4
import numpy as np
import paper
import pytest
from harness import FORMATS, ROOT, G, Result, amerta, read_csv, solve

# On 102 cells no xi falls on the edge of a bin, where rounding would choose the side.
DAM = {"L": 100, "nx": 102, "t_final": 4, "h_left": 1, "h_right": 3, "u_left": 1.5, "x_dam": 40}
VALLEY = {
    "channel": {"x": [100, 300], "z": [2, 0], "width": [4, 9]},
    "side_slope": 1.5,
    "friction": "manning",
    "roughness": 0.02,
    "h_left": 2,
    "h_right": 0,
    "bc_left": "wall",
    "bc_right": "outfall",
    "nx": 90,
    "t_final": 40,
}


def metrics(path, folder=None):
    rows = read_csv((folder or path.parent) / f"{path.stem}_analysis.csv")
    return {row["metric"]: float(row["value"]) for row in rows}


def analyze(path, **options):
    """What was printed, and the metrics."""
    return amerta("analyze", path, **options).stdout, metrics(path)


def altered(source, target, name, index, change):
    shutil.copy(source, target)
    with netCDF4.Dataset(target, "a") as file:
        file[name][index] = change(file[name][index])
    return target


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    return paper.run_cases(tmp_path_factory.mktemp("paper"))


@pytest.fixture(scope="module")
def dam(tmp_path_factory):
    """Deep on the right, moving and off centre. CDF-5, which any netCDF library can alter."""
    folder = tmp_path_factory.mktemp("dam")
    solve(folder, format="pnetcdf", **DAM)
    return folder / "run.nc"


@pytest.mark.parametrize("layout", ["ours", "python"])
def test_every_row_of_the_papers_tables_is_within_its_tolerance(cases, layout, tmp_path):
    if layout == "python":
        cases = {c: paper.write_as_python(path, tmp_path / path.name) for c, path in cases.items()}
    printed = amerta("analyze", *cases.values(), "-o", tmp_path).stdout
    assert printed.count("Mass closes") == printed.count("Dissipation stays non-negative") == 4
    rows = 0
    for case, path in cases.items():
        found = metrics(path, tmp_path)
        for name, (value, tolerance) in paper.table(case).items():
            assert abs(found[name] - value) <= tolerance, (case, name)
            rows += 1
    assert rows == 186
    steps = next(line for line in printed.splitlines() if "n_steps" in line)
    assert steps.split()[-4:] == ["283", "235", "445", "188"]


def test_extremes_are_placed_as_in_the_paper(cases):
    _, found = analyze(cases["stoker"])
    places = {"h_min_x": 1002, "h_min_t": 0, "h_max_x": 2, "h_max_t": 0, "error_max_x": 1750}
    assert {name: found[name] for name in places} == places


def test_any_riemann_problem_follows_the_definitions(dam):
    run, (_, found) = Result(dam), analyze(dam)
    x, t, h, u = (run[name] for name in ("x", "time", "h", "u"))
    error = np.abs(run["h_error"][-1])
    variation = np.abs(np.diff(run["q"])).sum(axis=1)
    record, cell = np.unravel_index(np.abs(u).argmax(), u.shape)

    late = t > 0.05 * t[-1]
    xi = (x - DAM["x_dam"]) / t[late, None]
    bins = np.digitize(xi, np.linspace(xi.min(), xi.max(), 201)[1:-1])
    scatter = [h[late][bins == b].std() for b in range(200) if (bins == b).sum() > 1]

    curves = np.concatenate(
        json.loads(dam.with_name("run_analysis.json").read_text())["wave_curves"]
    )
    distance = np.hypot(h[-1, :, None] - curves[:, 0], u[-1, :, None] - curves[:, 1]).min(axis=1)
    assert curves[[399, 799]].tolist() == [[1, 1.5], [3, 0]]
    assert found["h_star"] in run["h_analytical"][-1]

    expected = {
        "h_mean": h.mean(),
        "speed_max_x": x[cell],
        "speed_max_t": t[record],
        "error_max_x": x[error.argmax()],
        **{f"error_q{p}".replace(".", ""): np.percentile(error, p) for p in (50, 75, 95, 99.9)},
        "similarity_sigma": np.mean(scatter),
        "l1_q_mean": run["l1_q"][1:].mean(),
        "tv_q_growth_max": (variation - variation[0]).max(),
        "froude_strict_max": (np.abs(u) / np.sqrt(G * h)).max(),
        "phase_median": np.median(distance),
        "phase_mean": distance.mean(),
        "phase_max": distance.max(),
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize("ranks", [2, 5])
def test_the_rank_count_changes_no_byte(cases, dam, ranks, tmp_path):
    solve(tmp_path / "valley", scenario_name="run", **VALLEY)
    solve(tmp_path / "tiny", nx=3)
    inputs = [
        dam,
        (tmp_path / "valley" / "run.nc").rename(tmp_path / "valley.nc"),
        (tmp_path / "tiny" / "run.nc").rename(tmp_path / "tiny.nc"),
        paper.write_as_python(cases["double_shock"], tmp_path / "python.nc"),
    ]
    outputs = []
    for count in (1, ranks):
        amerta("analyze", *inputs, "-o", tmp_path / f"on{count}", ranks=count)
        outputs.append({p.name: p.read_bytes() for p in (tmp_path / f"on{count}").iterdir()})
    assert len(outputs[0]) == 2 * len(inputs)
    assert outputs[0] == outputs[1]


def test_both_formats_give_the_same_numbers(tmp_path):
    for name in FORMATS:
        solve(tmp_path / name, format=name, **DAM)
    amerta("analyze", *(tmp_path / name / "run.nc" for name in FORMATS))
    one, other = (metrics(tmp_path / name / "run.nc") for name in FORMATS)
    assert one == other


def test_budgets_close_on_two_records_after_the_waves_have_left(tmp_path):
    solve(tmp_path, **{**DAM, "t_final": 30, "output_every": 0})
    printed, found = analyze(tmp_path / "run.nc")
    assert found["records"] == 2 and abs(found["mass_inflow"]) > 1
    assert "Mass closes" in printed
    assert "skipped: it needs two records" in printed and "similarity_sigma" not in found


def test_a_channel_gets_the_diagnostics_that_apply(tmp_path):
    run = solve(tmp_path, **VALLEY)
    printed, found = analyze(tmp_path / "run.nc")
    assert printed.count("skipped: the file holds no exact solution") == 2
    assert printed.count("skipped: the run is not a two-state problem") == 2
    assert "Mass closes" in printed and found["mass_inflow"] < 0
    units = {row["metric"]: row["unit"] for row in read_csv(tmp_path / "run_analysis.csv")}
    assert (units["mass_final"], units["tv_q_final"]) == ("m3", "m3 s-1")

    h, bank = run["h"], VALLEY["side_slope"] * run["h"]
    deep = h > 0.01
    area_over_top = (h * (run["width"] + bank) / (run["width"] + 2 * bank))[deep]
    froude = np.abs(run["u"][deep]) / np.sqrt(G * area_over_top)
    assert found["froude_strict_max"] == pytest.approx(froude.max(), rel=1e-13)
    assert found["tv_q_final"] == pytest.approx(np.abs(np.diff(run["discharge"][-1])).sum())


def test_a_channels_peaks_are_those_of_every_step_however_few_its_records(tmp_path):
    run = solve(tmp_path, **{**VALLEY, "output_every": 0})
    found = analyze(tmp_path / "run.nc", ranks=2)[1]
    assert found["speed_max"] > 1.05 * np.abs(run["u"]).max()
    for metric in ["h_max", "speed_max", "discharge_max", "hazard_max"]:
        profile = run[metric.replace("speed", "u")]
        assert (found[metric], found[f"{metric}_x"]) == (profile.max(), run["x"][profile.argmax()])
    assert found["mass_residual_relative"] == run.attrs["mass_residual_relative"]


def test_a_surveyed_river_is_audited_by_its_own_sections(tmp_path):
    vee = {"x": [0, 0, 0, 100, 100, 100], "y": [0, 6, 12] * 2, "z": [3, 0, 3] * 2}
    run = solve(tmp_path, sections=vee, nx=50, h_left=2, h_right=0.5, t_final=5)
    found = analyze(tmp_path / "run.nc")[1]
    froude = np.abs(run["u"]) / np.sqrt(G * run["h"] / 2)
    assert found["froude_strict_max"] == pytest.approx(froude.max())
    assert found["mass_initial"] == pytest.approx(50 * 2 * (2**2 + 0.5**2))
    units = {row["metric"]: row["unit"] for row in read_csv(tmp_path / "run_analysis.csv")}
    assert (units["mass_final"], units["discharge_max"]) == ("m3", "m3 s-1")


def test_a_river_with_floodplains_has_the_froude_number_that_its_run_stored(tmp_path):
    amerta(ROOT / "configs/embankment.cfg", "-o", tmp_path, "--no-plots", "--set", "nx=50")
    run = Result(tmp_path / "embankment.nc")
    found = analyze(tmp_path / "embankment.nc", ranks=2)[1]
    assert found["froude_strict_max"] == run["froude_max"].max()
    assert found["supercritical_fraction"] == (run["froude_max"] > 1).mean()
    drawn = json.loads((tmp_path / "embankment_analysis.json").read_text())
    assert drawn["series"]["froude_strict"] == list(run["froude_max"])
    assert drawn["h_strict"] == run.attrs["h_froude_threshold"]


def test_a_dry_start_is_measured_against_its_greatest_volume(tmp_path):
    solve(tmp_path, h_left=0, h_right=0, rain=1e-3, bc_left="wall", bc_right="wall", nx=10)
    printed, found = analyze(tmp_path / "run.nc")
    assert found["mass_initial"] == 0 and found["mass_final"] == pytest.approx(0.6)
    assert "Mass closes" in printed and "of the greatest volume" in printed


def test_a_leak_and_a_gain_of_energy_are_named_with_their_size(dam, tmp_path):
    leaking = altered(dam, tmp_path / "leak.nc", "mass_integral", 5, lambda mass: mass - 2.5e-7)
    assert "Mass does NOT close: the residual reaches 2.5e-07 m2" in analyze(leaking)[0]
    gain = Result(dam)["dissipation"][5] + 0.125
    gaining = altered(dam, tmp_path / "gain.nc", "energy_integral", 5, lambda energy: energy + gain)
    assert "Dissipation goes NEGATIVE: it falls to -0.125 m4 s-2" in analyze(gaining)[0]


@pytest.mark.parametrize("unwritten", [0, netCDF4.default_fillvals["f8"]])
def test_a_killed_run_is_audited_up_to_its_last_whole_record(dam, unwritten, tmp_path):
    partial = altered(
        dam, tmp_path / "run.partial.nc", "time", slice(-2, None), lambda _: unwritten
    )
    printed, found = analyze(partial)
    assert "The run is unfinished" in printed
    assert found["t_last"] == Result(dam)["time"][-3]
    assert found["n_steps"] == found["records"] - 1


def test_foreign_and_damaged_files_are_all_named_and_nothing_is_written(cases, dam, tmp_path):
    (tmp_path / "text.nc").write_text("not data")
    with netCDF4.Dataset(tmp_path / "foreign.nc", "w") as file:
        file.createDimension("time", 1)
        file.createDimension("x", 1)
    for name, source in (("cut4.nc", cases["stoker"]), ("cut5.nc", dam)):
        (tmp_path / name).write_bytes(source.read_bytes()[: source.stat().st_size // 2])
    altered(dam, tmp_path / "disordered.nc", "time", 3, lambda time: time + 100)
    bad = [*tmp_path.iterdir(), tmp_path / "missing.nc"]
    done = amerta("analyze", dam, *bad, "-o", tmp_path / "out", status=2, ranks=2)
    assert [path.name for path in bad if done.stderr.count(path.name) != 1] == []
    assert not (tmp_path / "out").exists()


def test_a_value_that_is_not_finite_on_one_rank_ends_them_all(dam, tmp_path):
    broken = altered(dam, tmp_path / "nan.nc", "u", (4, 99), lambda _: np.nan)
    done = amerta("analyze", broken, status=2, ranks=3)
    assert done.stderr.count("is damaged: u has values that are missing or not finite") == 1


def test_namesakes_do_not_overwrite_each_other(dam, tmp_path):
    twin = shutil.copy(dam, tmp_path)
    done = amerta("analyze", dam, twin, "-o", tmp_path / "out", status=2)
    assert "would both write" in done.stderr and not (tmp_path / "out").exists()
    assert amerta("analyze", "-q", dam, twin).stdout == ""
    assert (tmp_path / "run_analysis.csv").exists()
