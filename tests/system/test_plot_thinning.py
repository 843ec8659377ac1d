"""The choice of points to draw, and the text that a figure really shows."""

import sys
import tracemalloc

import numpy as np
from harness import ROOT

sys.path.insert(0, str(ROOT / "tools" / "plot"))
from amerta_plot import style, thinning  # noqa: E402
from amerta_plot.sheet import Sheet  # noqa: E402

COUNT = 10_000_000
SPIKE, DIP, FRONT, GAP = 1_234_567, 1_234_570, 7_654_321, 9_000_001


def read_long_curve(part):
    x = np.arange(part.start, part.stop, dtype=float)
    y = np.where(x < FRONT, 2.0, 1.0) + 5 * (x == SPIKE) - 3 * (x == DIP)
    return np.array([x, np.where(x == GAP, np.nan, y)])


def test_ends_one_cell_peaks_fronts_and_gaps_survive_in_bounded_memory():
    tracemalloc.start()
    x, y = thinning.thin(read_long_curve, COUNT)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 8 * COUNT / 2  # half of one field
    assert len(x) < 3 * thinning.BINS and (np.diff(x) > 0).all()
    kept = dict(zip(x, y))
    assert [kept[place] for place in (0, SPIKE, DIP, FRONT, COUNT - 1)] == [2, 7, -1, 1, 1]
    assert np.isnan(kept[GAP])


def test_a_lone_outlier_survives_in_a_cloud():
    points = np.tile(np.linspace(0, 1, 1_000_000), (2, 1))
    points[:, 777_777] = 0.2, 0.6
    kept = thinning.thin_cloud(lambda part: points[:, part], points.shape[1])
    assert kept.shape[1] < 1000 and [0.2, 0.6] in kept.T.tolist()


def test_a_lattice_keeps_each_bins_extremes_in_their_order():
    y = np.array([3, 9, 1, 3, 3, 0, 8, 3.0])
    assert thinning.on_lattice(np.arange(8.0), y, np.array([0, 4, 8])).tolist() == [9, 1, 0, 8]


def test_dollar_signs_take_their_own_room_and_long_titles_wrap():
    style.apply()
    widths = {}
    for title in ("a", "$a$", "long " * 80):
        sheet = Sheet(title, "", 1).lay_out()
        widths[title] = sheet.figure.texts[0].get_window_extent(sheet.canvas.get_renderer()).width
    assert widths["$a$"] > 2.5 * widths["a"]
    assert max(widths.values()) < sheet.figure.bbox.width
