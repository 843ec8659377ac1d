"""Crossings, levees, ineffective areas and obstructions in the figures."""

import sys

import netCDF4
import numpy as np
import pytest
from harness import ROOT, STOP_AT_ONCE, Result, amerta, assert_same_bits, solve
from test_plot_figures import curve, drawn
from test_sections_file import LAKE, RIVER, hec_ras_geometry

sys.path.insert(0, str(ROOT / "tools" / "plot"))
from amerta_plot import channel_figures, flood, section_figures  # noqa: E402
from amerta_plot.errors import BadInputError  # noqa: E402
from amerta_plot.study import Study  # noqa: E402
from amerta_plot.study_appendix import appendix  # noqa: E402

BLOCKS = """Levee=-1,30,3,0,,
#Block Obstruct= 1 ,-1
      70      78       4
#XS Ineff= 1 ,-1
      80     100       5
"""


def box(panel, label):
    """The least and the greatest place and level of a kind of polygon."""
    (patch,) = (patch for patch in panel.patches if patch.get_label() == label)
    return pytest.approx(list(patch.get_path().get_extents().extents), abs=1e-6)


def legend(sheet):
    return {text.get_text() for text in sheet.figure.legends[0].get_texts()}


def test_what_stands_on_a_section_is_drawn_and_the_land_behind_a_levee_is_dry(tmp_path):
    survey = hec_ras_geometry(tmp_path, [2, 1], BLOCKS)
    run = solve(tmp_path, **survey, eta_left=2.5, eta_right=2.5, **LAKE, format="pnetcdf")
    sheet = drawn(section_figures.sections, tmp_path)
    assert {"left levee", "obstruction", "ineffective area"} <= legend(sheet)
    panel = sheet.panels[0]
    assert box(panel, "obstruction") == [70, 0, 78, 4]
    assert box(panel, "ineffective area") == [80, 0, 100, 5]
    assert curve(panel, "left levee").tolist() == [[30, 3]]
    assert curve(panel, "highest water")[:, 0].tolist() == [30, 100]
    level = drawn(channel_figures.profile, tmp_path).panels[0]
    assert curve(level, "left levee").tolist() == [[0, 3], [100, 3]]

    again = [tmp_path / "case.cfg", "--no-plots", "-o", tmp_path / "again"]
    amerta(*again, *STOP_AT_ONCE, status=75, ranks=2)
    amerta(*again, "--restart")
    assert_same_bits(run, Result(tmp_path / "again/run.nc"))

    with netCDF4.Dataset(tmp_path / "run.nc", "a") as file:
        file["outline_vertices"][0] = np.nan
    with pytest.raises(BadInputError, match="outlines are not whole"):
        drawn(section_figures.sections, tmp_path)


def deck(soffit):
    """A road at level 5, and 10 m wide, whose middle is 50 m below the section above."""
    rows = [[0, 40, 40, 60, 60, 100], [5] * 6, [0, 0, soffit, soffit, 0, 0]] * 2
    tables = "".join("".join(f"{number:8}" for number in row) + "\n" for row in rows)
    return f"Deck Dist Width WeirC Skew NumUp NumDn\n45,10,1.44,0,6,6,,,0.95,0\n{tables}"


def test_crossings_have_panels_of_their_own_and_stand_on_the_profile_and_in_the_report(tmp_path):
    survey = hec_ras_geometry(tmp_path, [3, 2, 1])
    pier = "Pier Skew, UpSta & Num, DnSta & Num=,50,2,50,2,0,0,0,,\n"
    pier += "       1       1\n       0       4\n" * 2
    barrel = "Culvert=2,2,3,12,0.013,0.5,1,8,1,0.25,50,0.25,50,Box,0,44\n"
    node = "Type RM Length L Ch R = {} ,{},"
    text = (tmp_path / "river.g01").read_text()
    for below, kind, records in ((2, 3, deck(4) + pier), (1, 2, deck(0) + barrel)):
        section = node.format(1, below)
        text = text.replace(section, f"{node.format(kind, below + 0.5)},,\n{records}\n{section}")
    (tmp_path / "river.g01").write_text(text)
    run = solve(tmp_path, 2, **survey, structures="survey", eta_left=1.5, eta_right=1.5, **LAKE)
    assert list(run["crossing_x"]) == [50, 150] and list(run["crossing_kind"]) == [0, 1]

    sheet = drawn(section_figures.sections, tmp_path)
    assert {"bridge deck", "pier or abutment", "road embankment", "culvert"} <= legend(sheet)
    _, bridge, _, culvert, _ = sheet.panels
    assert "bridge 2.5" in bridge.get_title("left") and "culvert 1.5" in culvert.get_title("left")
    assert box(bridge, "pier or abutment") == [49.5, 0, 50.5, 4]
    assert box(culvert, "culvert") == [48.5, 0.25, 51.5, 2.25]
    assert curve(culvert, "highest tailwater")[:, 1] == pytest.approx(1.5)
    level = drawn(channel_figures.profile, tmp_path).panels[0]
    assert box(level, "bridge deck") == [45, 4, 55, 5] and level.get_ylim()[1] > 5
    assert box(level, "culvert") == [144, 0.25, 156, 2.25]
    report = "".join(appendix(Study("run", [flood.of_run(tmp_path / "run.nc", "run")])))
    assert all(words in report for words in ("Crossings", "bridge 2.5", "culvert 1.5", "1.50"))


def test_a_channel_without_a_survey_has_its_crossings_on_the_profile(tmp_path):
    keys = {**RIVER, "L": 1000, "nx": 20, "width": 10, "bed_slope": 0.001}
    del keys["vertical_walls"]
    keys["bridge"] = "200 soffit=4 deck=4.5 span=8"
    keys["culvert"] = "700 invert=0.3 length=20 road=5 diameter=2 barrels=2"
    run = solve(tmp_path, **keys)
    assert list(run["crossing_headwater_max"]) == list(run["eta_max"][[3, 13]])
    assert list(run["crossing_tailwater_max"]) == list(run["eta_max"][[4, 14]])
    level = drawn(channel_figures.profile, tmp_path).panels[0]
    assert box(level, "bridge deck") == [200, 4, 200, 4.5]
    assert box(level, "road embankment") == [700, 0.3, 700, 5]
    assert box(level, "culvert") == [690, 0.3, 710, 2.3]
