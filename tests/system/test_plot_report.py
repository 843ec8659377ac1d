"""The flood study, read as a browser would, against the files whose numbers it must repeat."""

import re
import shutil
import sys
from html.parser import HTMLParser

import numpy as np
import pytest
from harness import ENVIRONMENT, PROGRAM, ROOT, amerta, read_csv, solve
from test_plot import VALLEY, plot
from test_plot_figures import RIVER

sys.path.insert(0, str(ROOT / "tools" / "plot"))
from amerta_plot import (  # noqa: E402
    analysis,
    flood,
    flood_map,
    rounding,
    run_figures,
    studies,
    style,
)
from amerta_plot.console import Console  # noqa: E402
from amerta_plot.plan import Request  # noqa: E402
from amerta_plot.result import Result  # noqa: E402

PEAKS = {
    "level": "eta_max",
    "rise": "rise",
    "depth": "h_max",
    "flooded width": "top_width_max",
    "discharge": "discharge_max",
    "speed": "u_max",
    "depth × speed": "hazard_max",
}
NAMES = ["<script>alert(1)</script>", '=Mill & "Ford", $5']


class Page(HTMLParser):
    """The text and the table rows of each chapter, by its title. A | starts a second line."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text, self.rows = [], [], {"": ""}, {}
        self.red = []
        self.chapter, self.inside = "", set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.inside.add(tag)
        if tag == "span":
            self.red.append("")
        if tag == "small":
            self.handle_data("|")
        self.addresses += [value for name, value in attrs if name in ("src", "href")]
        if tag == "tr":
            self.rows[self.chapter].append([])
        elif tag in ("td", "th"):
            self.rows[self.chapter][-1].append("")

    def handle_endtag(self, tag):
        self.inside.discard(tag)

    def handle_data(self, data):
        data = data.replace("\N{NO-BREAK SPACE}", " ")
        if "span" in self.inside:
            self.red[-1] += data
        if "h2" in self.inside:
            self.chapter = data.lstrip("0123456789. ")
            self.text[self.chapter], self.rows[self.chapter] = "", []
        elif {"td", "th"} & self.inside:
            self.rows[self.chapter][-1][-1] += data
        self.text[self.chapter] += data

    def facts(self, chapter):
        return dict(row for row in self.rows[chapter] if len(row) == 2)

    def at(self, place, scenario=None):
        """The cells of the rows of a place, or of a scenario there, by their columns' names."""
        cells, group = {}, None
        for row in self.rows["The flood at each place"]:
            first = row[0].partition("|")[0]
            if first.startswith("place"):
                names = [name.partition("|")[0] for name in row]
            elif len(row) == 1:
                group = first
            elif (group, first) == ((place, scenario) if scenario else (None, place)):
                cells = {**dict(zip(names, row)), **cells}
        return cells


def assert_rounds(shown, value):
    """`shown` starts with `value`, rounded to its decimals or, if whole, to two figures."""
    number = re.match(r"[-.\d]+", shown.replace("−", "-").replace("\u202f", ""))[0]
    decimals = len(number.partition(".")[2])
    assert float(number) in (round(float(value), decimals), float(f"{float(value):.2g}")), shown


def minutes(seconds):
    return f"{float(seconds) / 60:.0f} min"


def written(*results):
    """The study of those files, without the figures, which take most of the time."""
    folder, console = results[0].parent, Console(quiet=True)
    ensembles = [path for path in results if path.name.endswith("_ensemble.nc")]
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {**ENVIRONMENT, "AMERTA_PLOT_BIN": str(PROGRAM.parent)}.items():
            patch.setenv(name, value)
        patch.setattr(studies, "carry_out", lambda *_: set())
        runs = [(p.parent.name, analysis.load(p, p.parent)) for p in results if p not in ensembles]
        studies.study_page(runs, ensembles, [], Request(folder / "page", "png"), folder, console)
    assert console.status == 0
    (path,) = (folder / "page").iterdir()
    page = Page(path)
    path.unlink()
    assert not re.search(r"\b(nan|inf|None)\b", "".join(page.text.values()))
    return page


def embankment(folder, *command, **keys):
    keys = {"nx": 50, "t_final": "8 h", "without_failure": "true", **keys}
    settings = [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]
    amerta(*command, ROOT / "configs" / "embankment.cfg", *settings, "-o", folder, "--no-plots")
    return folder / f"embankment{'_ensemble' * bool(command)}.nc"


def peaks_of(path):
    return {row["name"]: row for row in read_csv(path.with_name(f"{path.stem}_peaks.csv"))}


@pytest.fixture(scope="module")
def failure(tmp_path_factory):
    return embankment(tmp_path_factory.mktemp("failure"))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    quoted = NAMES[1].replace('"', '""')
    (folder / "places.csv").write_text(f'name,x\n"{quoted}",150\n{NAMES[0]},70\n')
    (folder / "a<b>.csv").write_text("time,x,h\n10,70,1\n15,70,0.5\n")
    keys = {
        "gauges": "places.csv",
        "observed": "a<b>.csv",
        "friction": "strickler",
        "roughness": 40,
    }
    pump = {"bc_right": "discharge", "bc_right_discharge": 1}  # on dry ground, for a warning
    dam = {"dam_crest": 4.5, "breach": "piping", "breach_start": 1, "breach_time": 4}
    result = solve(folder, **{**VALLEY, **keys, **pump, **dam, "output_every": 0, "rain": 1e-3})
    amerta("sweep", folder / "case.cfg", "--nx", "30:120", "-o", folder, "--no-plots")
    plot("--report", folder / "run.nc")
    return folder, result, Page(folder / "run_study.html")


def test_it_needs_no_other_file_and_the_users_text_stays_text(study):
    folder, result, page = study
    assert not {"script", "b", "link"} & set(page.tags)
    assert [a[:15] for a in page.addresses if a[0] != "#"] == ["data:image/png;"] * 5
    assert all(page.at(name) and name in page.text["Summary"] for name in NAMES)
    sources = [row for row in page.rows["Appendix"] if len(row) == 3][1:]
    assert [name for name, _, _ in sources] == ["channel.csv", "places.csv", "a<b>.csv"]
    for _, _, checksum in sources:
        assert f"table {checksum}" in result.attrs["case_identity"]
        assert [title for title, text in page.text.items() if checksum in text] == ["Appendix"]
    assert "Findings" in Page(folder / "run_audit.html").text


def test_it_has_the_peaks_the_fit_the_balance_the_warnings_and_the_grid_check(study):
    folder, result, page = study
    for name, row in zip(reversed(NAMES), read_csv(folder / "run_peaks.csv")):
        for heading, column in PEAKS.items():
            assert_rounds(page.at(name)[heading].removeprefix("≥ "), row[column])

    _, (_, _, *cells) = page.rows["Checks"]
    for cell, column in zip(cells, ("count", "bias", "rmse", "nse")):
        assert_rounds(cell, read_csv(folder / "run_observed.csv")[0][column])
    assert "Against 2 measurements" in page.text["Summary"]

    balance = page.facts("Appendix")
    assert_rounds(balance["Water at the end"], result["mass_integral"][-1])
    assert_rounds(balance["Rain and lateral inflows"], result["mass_inflow_sources"][-1])

    warnings = result.attrs["warnings"].strip().splitlines()
    assert warnings and all(line in page.text["Checks"] for line in warnings)

    levels = read_csv(folder / "run_convergence.csv")
    assert levels[-1]["verdict"] in page.text["Checks"] and "A grid check" in page.text["Summary"]
    (middle,) = (row for row in page.rows["Appendix"] if row[0] == "60 (this run)")
    assert_rounds(middle[2], levels[1]["change_h_max_pct"])


def test_it_gives_the_inputs_and_tells_which_were_estimated(study):
    _, result, page = study
    inputs = page.facts("The inputs that matter")
    assert inputs["Breach"] == "by piping, 1 s into the run"
    assert inputs["Its formation time"] == "4 s, as given"
    assert inputs["Its final bottom width"].endswith("by Froehlich (2008)")
    assert_rounds(inputs["Its final bottom width"], result.attrs["breach_width_used"])
    assert (inputs["Strickler's K"], inputs["Rain"]) == ("40", "3600 mm/h")


def test_what_another_case_of_that_name_left_behind_is_not_reported(study, tmp_path):
    folder = shutil.copytree(study[0], tmp_path / "again")
    where = "-o", folder, "--no-plots"
    amerta("ensemble", folder / "case.cfg", "--set", "members=2", *where, unsound=True)
    assert "In an ensemble of 2 runs" in written(folder / "run.nc").text["Summary"]
    solve(folder, **{key: value for key, value in VALLEY.items() if key != "gauges"})
    page = written(folder / "run.nc")
    other = "is of another case: it differs in bc_right, bc_right_discharge, breach,"
    assert other in page.text["Checks"] and "The flood at each place" not in page.text
    draws = "--set", "vary=h_right set uniform 0 0.1", "--set", "members=2"
    amerta("ensemble", folder / "case.cfg", *draws, *where)
    assert "x = 50 m fails whole" in written(folder / "run_ensemble.nc").text["Summary"]
    for words in ("x = 50 m fails whole", "no gauges", "one run", "not been checked", "No compar"):
        assert words in page.text["Summary"]


def test_the_summary_tells_what_fails_who_is_flooded_and_what_the_failure_adds(failure):
    page, village = written(failure), peaks_of(failure)["Village"]
    depth, rise, added = (f"{float(village[c]):.1f}" for c in ("flood_depth", "rise", "added_rise"))
    for words in (
        "The dam fails by overtopping 3 h 5 min into the run, during a flood that peaks at 300 m³",
        f"Village, 6 km below the dam, is flooded to a depth of {depth} m",
        f"The failure's wave arrives {minutes(village['warning_time'])} after the breach starts",
        f"rises by {rise} m, of which {added} m is the failure's doing",
        "Without the failure it would not be flooded",
        "This is one run",
    ):
        assert words in page.text["Summary"]
    assert [text for text in page.red if "nearly" not in text] == [
        f"is flooded to a depth of {depth} m",
        depth,
    ]
    rows = read_csv(ROOT / "configs" / "tables" / "surveyed_valley.csv")
    n = sorted(float(row["roughness"]) for row in rows if row["roughness"])
    shown = page.facts("The inputs that matter")["Manning's n"]
    assert shown.startswith(f"{n[0]:g} to ") and shown.endswith(f" to {n[-1]:g} on the floodplain")


def test_a_peak_that_is_still_to_come_is_a_lower_limit_and_no_rise_is_called_the_wave(tmp_path):
    page = written(embankment(tmp_path, t_final="3.9 h", without_failure="false"))
    assert "still rising at Village and Outlet when the run ends" in " ".join(page.red)
    assert page.at("Village")["discharge"][0] == "≥" != page.at("Dam")["discharge"][0]
    assert page.at("Village")["flooded by"] == "not yet"
    assert "does not tell when the failure's own wave arrives" in page.text["Summary"]
    assert not {"first rise", "warning time"} & set(page.at("Village"))


def test_a_run_that_ends_in_the_failure_claims_no_peak_and_no_limit_that_it_lacks(tmp_path):
    path = embankment(tmp_path, t_final="3.5 h", nx=70)  # whose cells put the dam at -1e-14 m
    page = written(path)
    assert "The outflow has reached" in page.text["Summary"]
    assert "peaks at" not in page.text["Summary"] and "e-14" not in page.text["Summary"]
    assert page.facts("The inputs that matter")["Peak outflow"].startswith("at least")
    assert page.at("Mill")["added by the failure"].endswith("|so far")
    assert "≥ <" not in page.text["The flood at each place"]
    assert flood.of_run(path, "run").dam_x == 0


def test_a_failure_that_lowers_the_peak_and_a_place_that_starts_flooded(tmp_path):
    (tmp_path / "places.csv").write_text("name,x,threshold\nFord,1000,100\nMill,2000,133.6\n")
    breach = {"breach_bottom": 168, "breach_width": 10, "breach_time": 60, "breach_start": 60}
    dam = {"breach_trigger_level": "none", "dam_spillway": "none", "reservoir_level": 171.9}
    path = embankment(tmp_path, gauges=tmp_path / "places.csv", breach="piping", **breach, **dam)
    page, lower = written(path), -float(peaks_of(path)["Mill"]["added_rise"])
    assert f"is {lower:.1f} m lower than without the failure" in page.text["Summary"]
    assert "Without the failure it would be flooded." in page.text["Summary"]
    assert page.at("Ford")["flooded from"] == "run's start"


def test_a_sweep_is_called_converged_only_if_it_is_and_with_the_change_at_the_places(tmp_path):
    embankment(tmp_path, "sweep", "--nx", "25")
    assert "could not tell" in written(tmp_path / "embankment_nx25.nc").text["Summary"]
    embankment(tmp_path, "sweep", "--nx", "25,50")
    rows = [r for r in read_csv(tmp_path / "embankment_convergence_peaks.csv") if r["nx"] == "25"]
    worst = max(rows, key=lambda row: abs(float(row["change_eta_max"])))
    change = f"by up to {abs(float(worst['change_eta_max'])):.2f} m, at {worst['name']}."
    summary = written(tmp_path / "embankment_nx50.nc").text["Summary"]
    assert f"with the cell size; from 25 to 50 cells, the peak level changes {change}" in summary
    assert "Without the failure it would not be flooded" in summary


def test_files_of_another_case_or_other_thresholds_are_left_out(failure, tmp_path):
    path = shutil.copytree(failure.parent, tmp_path / "own") / failure.name
    (tmp_path / "places.csv").write_text("name,x,threshold\nVillage,6000,120\n")
    lower = {"gauges": tmp_path / "places.csv"}
    embankment(path.parent, "ensemble", members=2, without_failure="false", **lower)
    assert "ensemble" not in written(path).text["Summary"]
    for keys in (lower, {"dam_release": 30}):
        embankment(tmp_path / "other", **keys)
        for file in (tmp_path / "other").glob("*_without_failure*"):
            shutil.copy(file, path.parent)
        assert flood.of_run(path, "run").baseline is None


def test_the_run_without_failure_is_found_under_a_name_that_was_cut(tmp_path):
    embankment(tmp_path, scenario_name="Long [name] " * 20, nx=25)
    assert sum(bool(flood.of_run(path, "run").baseline) for path in tmp_path.glob("*.nc")) == 1


def test_a_dam_that_holds_and_a_river_without_one_are_not_said_to_fail(tmp_path):
    start = "2024-03-05T22:00Z"
    page = written(embankment(tmp_path / "holds", breach_trigger_level=175, start_time=start))
    assert "The dam does not fail in the 8 h simulated" in page.text["Summary"]
    assert "overtops the crest" in page.red[0] and "failure" not in page.text["Summary"]
    assert page.at("Village")["peak at"].startswith("6 Mar 2024")

    solve(tmp_path, **RIVER, gauges="500")
    summary = written(tmp_path / "run.nc").text["Summary"]
    assert "No dam fails" in summary and "The gauge at x = 500 m gets" in summary


def test_scenarios_are_compared_with_or_without_their_own_files(tmp_path):
    table = ROOT / "configs" / "tables" / "embankment_scenarios.csv"
    path = embankment(tmp_path, "ensemble", members=table)
    own = [tmp_path / f"embankment_{name}.nc" for name in ("dry_day_piping", "flood_overtopping")]
    warning = minutes(peaks_of(own[0])["Village"]["warning_time"])
    for gone in ([], own):
        for result in gone:
            result.unlink()
        page = written(path)
        assert "At Village the water is highest in “Flood overtopping”" in page.text["Summary"]
        assert f"The least warning is {warning}, in “Dry-day piping”" in page.text["Summary"]
        assert page.at("Village", "Dry-day piping")["warning time"] == warning
        assert page.at("Village", "No failure")["flooded by"] == "no"
        assert ("result files are missing" in page.text["The inputs that matter"]) == bool(gone)


def test_no_scenario_is_called_the_worst_without_a_word_of_one_that_is_still_rising(tmp_path):
    table = ROOT / "configs" / "tables" / "embankment_scenarios.csv"
    page = written(embankment(tmp_path, "ensemble", members=table, t_final="3.9 h"))
    assert "At Village the water is highest in “Dry-day piping”" in page.text["Summary"]
    assert any(text.startswith("It may end higher in “Flood overtopping”") for text in page.red)


def test_an_ensemble_shows_its_bands(tmp_path):
    page = written(embankment(tmp_path, "ensemble", members=8))
    rows = read_csv(tmp_path / "embankment_percentiles.csv")
    (rise,) = (row for row in rows if (row["name"], row["quantity"]) == ("Mill", "rise"))
    low, median, high = (f"{float(rise[p]):.1f}" for p in ("p05", "p50", "p95"))
    assert page.at("Mill")["rise"] == f"{median}|{low} to {high}"
    assert f"rises by {median} m ({low} to {high})" in page.text["Summary"]
    assert page.at("Mill")["flooded in"] == f"{100 * float(rise['flooded_probability']):.0f}%"


def test_the_map_is_to_scale_and_names_the_places(failure):
    style.apply()
    layers = flood_map.layers_of([flood.of_run(failure, "run")], None)
    (panel,) = flood_map.draw("run", layers).panels
    texts = {text.get_text(): text for text in panel.texts}
    assert {"Dam", "Mill", "Village", "Outlet", "N"} <= set(texts)
    assert texts["Village"].get_color() == style.RED != texts["Outlet"].get_color()
    (bar,) = (line for line in panel.get_lines() if line.get_gid() == "scale")
    assert f"{np.ptp(bar.get_xdata()) / 1000:g}\N{NO-BREAK SPACE}km" in texts
    east, north = np.diff(panel.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
    assert east == pytest.approx(north, rel=1e-6)
    assert [patch.get_label() for patch in panel.patches][1:] == ["without the failure"]


def test_one_of_the_successive_times_is_the_peaks(failure):
    style.apply()
    with Result(failure) as run:
        records = run_figures.time_evolution(run).panels[2].get_lines()[:5]
        stored = np.nanmax(run.whole("discharge"))
    assert [line.get_label()[:2] for line in records] == ["t "] * 5
    assert max(line.get_ydata().max() for line in records) == stored


def test_numbers_are_rounded_to_what_is_known():
    shown = [rounding.figures(value) for value in (3840.8, 9.96, 0.0123, 0)]
    assert shown == ["3800", "10", "0.012", "0"]
    durations = [
        rounding.duration(t).replace(rounding.SPACE, " ") for t in (42.4, 3590, 11148, 4e5)
    ]
    assert durations == ["42 s", "1 h", "3 h 5 min", "4 days 15 h"]
    assert [rounding.share(p) for p in (0, 0.004, 0.996)] == ["0%", "under 1%", "over 99%"]
    assert rounding.Heights.of(7).depth(0.02) == f"<{rounding.SPACE}0.1"


@pytest.mark.parametrize("version", [1, 3])
def test_an_older_result_gets_a_study_that_says_what_it_lacks(version, tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "system" / f"format_{version}", tmp_path / "old")
    amerta("river.cfg", "--restart", "--no-plots", cwd=folder)
    page = written(folder / "river.nc")
    assert ("They are in its log" in page.text["Checks"]) == (version == 1)
    assert ("The flood at each place" in page.text) == (version == 3)


def test_a_run_without_gauges_that_ends_before_its_inflow_rises_has_lower_limits(tmp_path):
    keys = {"gauges": "none", "gauge_interval": "auto", "without_failure": "false"}
    page = written(embankment(tmp_path, t_final="20 min", **keys))
    assert "an inflow reaches a higher peak" in page.text["Checks"]
    assert "lower limits" in " ".join(page.red)
