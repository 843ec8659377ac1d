"""What the figures show, read from their axes, for files that amerta-mpi wrote."""

import sys
from datetime import datetime

import numpy as np
import pytest
from harness import ROOT, read_csv, solve
from matplotlib import dates

sys.path.insert(0, str(ROOT / "tools" / "plot"))
from amerta_plot import (  # noqa: E402
    channel_figures,
    dam_figures,
    hydrographs,
    run_figures,
    section_figures,
    style,
)
from amerta_plot.clock import Clock  # noqa: E402
from amerta_plot.errors import BadInputError  # noqa: E402
from amerta_plot.gauges import MOST_GAUGES, read_gauges  # noqa: E402
from amerta_plot.result import Result  # noqa: E402
from amerta_plot.sheet import Sheet  # noqa: E402

RIVER = {
    "L": 2000,
    "nx": 40,
    "bed_slope": 0.001,
    "friction": "manning",
    "roughness": 0.03,
    "h_left": 1,
    "h_right": 1,
    "bc_left": "discharge",
    "bc_left_discharge": 2,
    "bc_right": "normal",
    "t_final": 600,
    "output_interval": 100,
}


def drawn(figure, folder):
    style.apply()
    with Result(folder / "run.nc") as run:
        return figure(run)


def curve(panel, label):
    (line,) = (line for line in panel.get_lines() if line.get_label() == label)
    return np.asarray(line.get_xydata())


def y_label(panel):
    return " ".join(panel.get_ylabel().split())


def test_a_wet_bed_does_not_look_dry(tmp_path):
    solve(tmp_path, nx=50, h_left=10, h_right=8, t_final=1)
    for figure in (run_figures.time_evolution, run_figures.physical):
        assert drawn(figure, tmp_path).panels[0].get_ylim()[0] == 0


def test_shallow_runoff_has_a_froude_number_and_its_volume_is_per_metre(tmp_path):
    slope = {"bed_slope": 0.02, "friction": "manning", "roughness": 0.05, "bc_right": "outfall"}
    result = solve(
        tmp_path, nx=20, h_left=0, h_right=0, rain=2e-6, bc_left="wall", t_final=14400, **slope
    )
    assert 1e-3 < result["h"].max() < 0.01
    froude = drawn(run_figures.physical, tmp_path).panels[2]
    assert not froude.texts and np.nanmax(froude.get_lines()[0].get_ydata()) > 0.1
    panels = drawn(run_figures.numerical, tmp_path).panels
    assert y_label(panels[2]) == "volume per metre of width (m³/m)"
    assert (panels[-1].get_xlabel(), panels[-1].get_xlim()) == ("time t (h)", (0, 4))


@pytest.mark.parametrize(
    ("span", "units", "text"),
    [
        (80, "s", "t = 80 s"),
        (3600, "s", "t = 60 min"),
        (43200, "s", "t = 12 h"),
        (864000, "s", "t = 10 days"),
        (90, "seconds since 2020-02-28 23:59:00", "29 Feb 2020 00:00:30"),
        (86399.9, "seconds since 1959-12-02 21:13:00", "3 Dec 1959 21:13"),
        (864000, "seconds since 9999-12-30 00:00:00", "t = 10 days"),
    ],
)
def test_a_time_is_told_in_the_unit_of_its_run_or_as_a_date(span, units, text):
    assert Clock.of(span, units).moment(span) == text


@pytest.mark.parametrize("span", [60, 1000, 7200, 86400, 3e5, 2e6, 4e7, 3e9])
def test_dates_on_an_axis_keep_apart_and_name_the_year(span):
    style.apply()
    sheet = Sheet("", "", 2, columns=2)
    Clock.of(span, "seconds since 2021-06-01 22:10:00").rule(sheet.panels[0], 0, span, 5)
    low, high = sheet.lay_out().panels[0].get_xlim()
    ticks = [t for t in sheet.panels[0].get_xticklabels() if low <= t.get_position()[0] <= high]
    boxes = [tick.get_window_extent(sheet.canvas.get_renderer()) for tick in ticks]
    assert len(ticks) >= 2 and "20" in ticks[0].get_text().partition("\n")[2]
    assert all(one.x1 < other.x0 for one, other in zip(boxes, boxes[1:]))


def test_a_dated_run_has_dates_on_its_hydrographs(tmp_path):
    solve(tmp_path, **RIVER, gauges=500, start_time="2021-06-01 23:55")
    ends = [datetime(2021, 6, 1, 23, 55), datetime(2021, 6, 2, 0, 5)]
    with_run = drawn(hydrographs.gauges, tmp_path)
    (tmp_path / "run.nc").unlink()
    for sheet in (with_run, hydrographs.gauges_of_table(tmp_path / "run_gauges.csv")):
        times = sheet.panels[0].get_lines()[0].get_xdata()[[0, -1]]
        assert times == pytest.approx(dates.date2num(ends), abs=1e-6, rel=0)


def test_of_thousands_of_gauges_some_are_read_whole_with_the_ends_and_the_observed(tmp_path):
    solve(tmp_path, **RIVER, gauges=" ".join(map(str, range(2000, -1, -1))))
    path = tmp_path / "run_gauges.csv"
    found = read_gauges(path, {777})
    places = [gauge.x for gauge in found.drawn]
    assert found.count == 2001 and len(places) == MOST_GAUGES + 1
    assert places == sorted(places) and {0, 777, 2000} <= set(places)
    depths = [float(row["h"]) for row in read_csv(path) if row["x"] == "777"]
    assert found.drawn[places.index(777)].series["h"].tolist() == depths
    with path.open("a") as file:
        file.write("700,777,deep,1,1,1\n")
    with pytest.raises(BadInputError, match=f":{2001 * len(depths) + 2}: h is 'deep'"):
        read_gauges(path, {777})


def test_measurements_are_drawn_on_hydrographs_and_profiles(tmp_path):
    series = [[t, 500, 1 + t / 1000] for t in (100, 200, 300, 400)]
    rows = [*series, [600, 1000, 1.5], [600, 1500, 1.25]]
    (tmp_path / "depths.csv").write_text(
        "time,x,h\n" + "".join(f"{t},{x},{h}\n" for t, x, h in rows)
    )
    (tmp_path / "marks.csv").write_text("x,eta\n250,3.5\n")
    result = solve(tmp_path, **RIVER, gauges=500, observed=["depths.csv", "marks.csv"])
    hydrograph = [[t, h] for t, _, h in series]

    marks, at_gauge, at_end = drawn(hydrographs.observed, tmp_path).panels
    assert curve(marks, "observed").tolist() == [[250, 3.5]]
    assert curve(marks, "computed")[:, 1].tolist() == result["eta_max"].tolist()
    assert curve(at_gauge, "observed").tolist() == hydrograph
    assert curve(at_end, "observed").tolist() == [[1000, 1.5], [1500, 1.25]]
    assert curve(at_end, "computed")[:, 1].tolist() == result["h"][-1].tolist()

    depth = drawn(hydrographs.gauges, tmp_path).panels[0]
    assert depth.get_lines()[1].get_xydata().tolist() == hydrograph
    level, depth, *_ = drawn(channel_figures.profile, tmp_path).panels
    assert curve(level, "highest observed").tolist() == [[250, 3.5]]
    assert curve(depth, "highest observed").tolist() == [[500, 1.4], [1000, 1.5], [1500, 1.25]]


def test_sections_are_chosen_by_the_gauges_and_the_walls_and_show_their_water(tmp_path):
    x = np.arange(0, 2001, 10)
    rims = np.where(x == 730, 1.5, 4)
    survey = {
        "x": np.repeat(x, 6),
        "y": np.tile([0, 10, 12, 18, 20, 30], len(x)),
        "z": np.ravel([[rim, 1, 0, 0, 1.25, 4] for rim in rims]),
        "bank": np.tile([0, 1, 0, 0, 1, 0], len(x)),
    }
    lake = {"eta_left": 2, "eta_right": 2, "bc_left": "wall", "bc_right": "wall"}
    solve(tmp_path, sections=survey, nx=200, t_final=1, gauges=1231, **lake)
    sheet = drawn(section_figures.sections, tmp_path)
    assert sheet.subject.startswith("12 of the 201")
    at = {float(panel.get_title("left").split()[-2]): panel for panel in sheet.panels}
    assert {0, 730, 1230, 2000} <= set(at) and np.diff(list(at)).max() <= 2000 / 6
    for panel in sheet.panels:
        assert curve(panel, "highest water")[:, 1] == pytest.approx([2, 2], abs=1e-9)
    wall = curve(at[730], "wall assumed above the survey")
    assert wall.ravel() == pytest.approx([0, 1.5, 0, 2], abs=1e-9)
    level = drawn(channel_figures.profile, tmp_path).panels[0]
    assert curve(level, "left bank")[:, 1] == pytest.approx(1)
    assert curve(level, "right bank")[:, 1] == pytest.approx(1.25)


def test_the_pool_and_its_outflow_are_drawn_and_the_structures_stand_on_the_profile(tmp_path):
    pool = {"bc_left": "reservoir", "reservoir": {"level": [2, 9], "area": [1e4, 1e4]}}
    dam = {"reservoir_level": 7, "dam_crest": 8, "breach": "piping", "breach_start": 120}
    works = {"weir": ["500 2", "1500 1.25"], "gate": "1000 1.5 5 2"}
    result = solve(tmp_path, **{**RIVER, **pool, **dam, **works, "width": 10, "breach_time": 150})
    level, flow = drawn(dam_figures.reservoir, tmp_path).panels
    assert curve(level, "reservoir level")[:, 1].tolist() == result["reservoir_level"].tolist()
    assert curve(flow, "total outflow")[:, 1].tolist() == result["dam_discharge"].tolist()
    peak = [result.attrs["dam_peak_time"], result.attrs["dam_discharge_max"]]
    assert curve(flow, "peak outflow").tolist() == [peak] and flow.get_ylim()[1] > peak[1]
    assert curve(flow, "the breach starts")[0, 0] == 120

    lines = drawn(channel_figures.profile, tmp_path).panels[0].get_lines()
    tops = {(line.get_label(), *line.get_xydata()[-1]) for line in lines}
    assert {("weir crest", 500, 2), ("weir crest", 1500, 1.25), ("gate sill", 1000, 1.5)} <= tops
    assert ("dam, to its crest", 0, 8) in tops
