"""Nothing that a run stores depends on ranks, threads, vector width or file format."""

import re

import cases
import pytest
from harness import FORMATS, ROOT, amerta, assert_same_bits, skip_if_sanitized_for_its_ranks, solve

CASES = {
    "paper": {**cases.STOKER, "nx": 1501},
    "hancock": {**cases.DRY_BED, "nx": 1501},
    "river": {**cases.RIVER, "nx": 803},
    "ring": {**cases.RING, "nx": 301},
}
VALLEY = {
    "sections": ROOT / "configs/tables/surveyed_valley.csv",
    "friction": "manning",
    "nx": 61,
    "bc_left_discharge": 200,
    "bc_right": "outfall",
    "dam_crest": 165,
    "dam_release": 10,
    "breach_start": 20,
    "breach_time": 200,
    "gauges": "0 5000",
    "t_final": 900,
}
# These run the kernel's code for surveyed sections, structures and both kinds of reservoir.
ENGINEERED = {
    "structures": {
        **cases.RIVER,
        "nx": 203,
        "weir": ["100 3.5 8", "400 3 6"],
        "gate": "650 1.4 5 0.4",
        "loss": "800 2",
    },
    "survey with a dam": {
        **VALLEY,
        "x_dam": 3300,
        "eta_left": 164.9,
        "h_right": 1,
        "bc_left": "discharge",
        "breach": "overtopping",
        "loss": "6000 1",
    },
    "survey below a pool": {
        **VALLEY,
        "h_left": 0,
        "h_right": 0,
        "bc_left": "reservoir",
        "reservoir": {"level": [152, 160, 180], "area": [0, 3e5, 8e5]},
        "reservoir_level": 164.9,
        "breach": "piping",
    },
}
RECORDS = {"output_every": 100, "output_interval": 11}
THREADS = {"AMERTA_FORCE_THREADS": "1"}


def outcome(folder, **keys):
    """All that must not differ: variables, gauges and the attributes that hold results."""
    run = solve(folder, **keys)
    gauges = folder / "run_gauges.csv"
    names = ["n_steps", "cfl_max", "mass_err_pct", "max_mass_err_pct", "energy_dissipated_pct"]
    return run, [gauges.exists() and gauges.read_bytes(), *(run.attrs[name] for name in names)]


def assert_same(one, other):
    assert_same_bits(one[0], other[0])
    assert one[1] == other[1]


@pytest.fixture(scope="module", params=CASES)
def alone(request, tmp_path_factory):
    keys = {**CASES[request.param], **RECORDS}
    return keys, outcome(tmp_path_factory.mktemp("alone"), nthreads=1, **keys)


@pytest.mark.parametrize(
    ("ranks", "threads", "format", "deflate"),
    [
        (1, 2, "pnetcdf", 0),
        (1, 5, "netcdf4", 1),
        (2, 2, "netcdf4", 0),
        (3, 1, "pnetcdf", 0),
        (4, 1, "netcdf4", 4),
        (7, 1, "pnetcdf", 0),
    ],
)
def test_ranks_threads_and_formats(alone, tmp_path, ranks, threads, format, deflate):
    keys, expected = alone
    layout = {"ranks": ranks, "nthreads": threads, "format": format, "deflate": deflate}
    found = outcome(tmp_path, env=THREADS, **layout, **keys)
    assert found[0].attrs["nthreads"] == threads
    assert_same(found, expected)


@pytest.fixture(scope="module")
def vector_sets():
    refusal = amerta("check", "case1", env={"AMERTA_VECTORS": "none"}, status=2).stderr
    names = re.search("have: (.*)", refusal)[1].split(", ")
    assert {"baseline", "portable"} <= set(names)
    return names


@pytest.mark.parametrize("case", CASES | ENGINEERED)
def test_every_vector_width(vector_sets, tmp_path, case):
    keys = {**(CASES | ENGINEERED)[case], **RECORDS}
    found = []
    for name in vector_sets:
        found.append(outcome(tmp_path / name, env={"AMERTA_VECTORS": name}, **keys))
        assert f"{name} kernels" in (tmp_path / name / "run.log").read_text()
        assert_same(found[-1], found[0])
    if "breach" in keys:
        assert found[0][0]["breach_discharge"].max() > 100


@pytest.mark.parametrize(
    ("case", "nx", "ranks", "format"),
    [
        ("paper", 3, 4, "netcdf4"),
        ("paper", 1, 2, "pnetcdf"),
        ("river", 3, 4, "pnetcdf"),
        ("river", 9, 7, "netcdf4"),
        ("ring", 2, 3, "netcdf4"),
        ("ring", 7, 4, "pnetcdf"),
    ],
)
def test_ranks_with_few_cells_or_none(tmp_path, case, nx, ranks, format):
    keys = {**CASES[case], "nx": nx, "gauges": 50, "format": format}
    assert_same(outcome(tmp_path / "many", ranks=ranks, **keys), outcome(tmp_path / "one", **keys))


@skip_if_sanitized_for_its_ranks
def test_ranks_with_narrow_strips_of_a_file_do_not_undo_each_others_writes(tmp_path):
    keys = {**cases.RIVER, "nx": 700, "t_final": 20, "output_every": 0, "format": "pnetcdf"}
    expected = outcome(tmp_path, **keys)
    for _ in range(4):  # with Open MPI's data sieving on, most attempts fail
        assert_same(outcome(tmp_path, ranks=16, **keys), expected)


@skip_if_sanitized_for_its_ranks
@pytest.mark.parametrize(("case", "format"), zip(["paper", "river"], FORMATS))
def test_sixty_four_ranks(tmp_path, case, format):
    keys = {**CASES[case], "nx": 700, "t_final": 20, "gauge_interval": 2, "output_every": 0}
    keys["gauges"] = "0 500"
    many = outcome(tmp_path / "many", ranks=64, format=format, **keys)
    assert_same(many, outcome(tmp_path / "one", **keys))
