"""The flood study, read as a browser would, against the files whose numbers it must repeat."""

import shutil
from html.parser import HTMLParser

import pytest
from harness import ROOT, amerta, read_csv, solve
from test_plot import VALLEY, plot

PEAKS = "x arrival_time peak_time eta_max rise h_max discharge_max u_max hazard_max"
NAMES = ["<script>alert(1)</script>", '=Mill & "Ford", $5']


class Page(HTMLParser):
    """The text and the table rows of each chapter, by its title."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text, self.rows = [], [], {"": ""}, {}
        self.chapter, self.inside = "", set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.inside.add(tag)
        self.addresses += [value for name, value in attrs if name in ("src", "href")]
        if tag == "tr":
            self.rows[self.chapter].append([])
        elif tag == "td":
            self.rows[self.chapter][-1].append("")

    def handle_endtag(self, tag):
        self.inside.discard(tag)

    def handle_data(self, data):
        if "h2" in self.inside:
            self.chapter = data.lstrip("0123456789. ")
            self.text[self.chapter], self.rows[self.chapter] = "", []
        elif "td" in self.inside:
            self.rows[self.chapter][-1][-1] += data
        self.text[self.chapter] += data

    def table(self, chapter):
        return [row for row in self.rows[chapter] if row]


def assert_rounds(shown, value):
    """`shown` starts with `value`, rounded to the decimals that it has."""
    number = shown.split(" ")[0].replace("−", "-").replace("\N{NARROW NO-BREAK SPACE}", "")
    assert float(number) == round(float(value), len(number.partition(".")[2])), (shown, value)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    quoted = NAMES[1].replace('"', '""')
    (folder / "places.csv").write_text(f'name,x\n"{quoted}",150\n{NAMES[0]},70\n')
    (folder / "a<b>.csv").write_text("time,x,h\n10,70,1\n15,70,0.5\n")
    keys = {"gauges": "places.csv", "observed": "a<b>.csv", "friction": "chezy", "roughness": 40}
    pump = {"bc_right": "discharge", "bc_right_discharge": 1}  # on dry ground, for a warning
    dam = {"dam_crest": 4.5, "breach": "piping", "breach_start": 1, "breach_time": 4}
    result = solve(folder, **{**VALLEY, **keys, **pump, **dam, "output_every": 0, "rain": 1e-3})
    amerta("sweep", folder / "case.cfg", "--nx", "30:120", "-o", folder, "--no-plots")
    plot("--report", folder / "run.nc")
    return folder, result, Page(folder / "run_audit.html")


def test_it_needs_no_other_file_and_the_users_text_stays_text(study):
    _, result, page = study
    assert not {"script", "b", "link"} & set(page.tags)
    assert [address[:15] for address in page.addresses] == ["data:image/png;"] * 7
    assert [row[0] for row in page.table("The flood at each place")] == NAMES
    sources = [row for row in page.table("The case and its sources") if len(row) == 3]
    assert [name for name, _, _ in sources] == ["channel.csv", "places.csv", "a<b>.csv"]
    assert all(f"table {checksum}" in result.attrs["case_identity"] for _, _, checksum in sources)


def test_its_peaks_are_those_of_every_step(study):
    folder, result, page = study
    summary = dict(page.table("Summary"))
    assert result["u_max"].max() > 1.05 * abs(result["u"]).max()  # the records miss the peak
    assert_rounds(summary["Greatest speed"], result["u_max"].max())
    assert_rounds(summary["Greatest discharge"], result["discharge_max"].max())
    peaks = reversed(read_csv(folder / "run_peaks.csv"))
    for (_, *cells), row in zip(page.table("The flood at each place"), peaks):
        for cell, column in zip(cells, PEAKS.split()):
            assert_rounds(cell, row[column])


def test_it_has_the_fit_the_balance_the_warnings_and_the_grid_check(study):
    folder, result, page = study
    ((_, _, *cells),) = page.table("Comparison with measurements")
    for cell, column in zip(cells, ("count", "bias", "rmse", "nse")):
        assert_rounds(cell, read_csv(folder / "run_observed.csv")[0][column])

    inflows = [result[f"mass_inflow_{part}"][-1] for part in ("left", "right", "sources")]
    volumes = [result["mass_integral"][0], *inflows, result["mass_integral"][-1]]
    for (_, cell), volume in zip(page.table("Water balance"), volumes):
        assert_rounds(cell, volume)

    warnings = result.attrs["warnings"].strip().splitlines()
    assert warnings and all(line in page.text["Warnings"] for line in warnings)

    levels = read_csv(folder / "run_convergence.csv")
    assert levels[-1]["verdict"] in page.text["Summary"]
    middle = page.table("Grid convergence")[1]
    assert middle[0] == "60 (this run)"
    assert_rounds(middle[2], levels[1]["change_h_max_pct"])
    assert "".join(page.text.values()).count("Not applicable") == 1


def test_it_tells_which_of_the_breachs_values_were_estimated(study):
    _, result, page = study
    dam = dict(page.table("Reservoir and dam"))
    assert dam["Start of the breach"] == "t = 1 s, by piping"
    assert dam["Formation time"] == "4 s, as given"
    assert dam["Final bottom width"].endswith("by Froehlich (2008)")
    assert_rounds(dam["Final bottom width"], result.attrs["breach_width_used"])
    assert_rounds(dam["Peak outflow"], result.attrs["dam_discharge_max"])


def test_what_another_case_of_that_name_left_behind_is_not_reported(study, tmp_path):
    folder = shutil.copytree(study[0], tmp_path / "again")
    solve(folder, **{key: value for key, value in VALLEY.items() if key != "gauges"})
    plot("--report", folder / "run.nc")
    page = Page(folder / "run_audit.html")
    assert (
        "is of another case: it differs in bc_right, bc_right_discharge, breach,"
        in page.text["Summary"]
    )
    assert not {"Grid convergence", "Comparison with measurements"} & set(page.text)
    assert page.table("The flood at each place") == []


def test_a_result_of_format_1_gets_a_study_that_says_what_it_lacks(tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "system" / "format_1", tmp_path / "old")
    amerta("river.cfg", "--restart", "--no-plots", cwd=folder)
    plot("--report", folder / "river.nc")
    page = Page(folder / "river_audit.html")
    assert "They are in its log" in page.text["Warnings"]
    assert {"Long profile", "Water balance"} <= set(page.text)
