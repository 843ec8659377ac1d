"""Undisturbed cells are skipped and the rest shared evenly, and no stored result shows it."""

import re

import cases
import pytest
from harness import (
    STOP_AT_ONCE,
    Result,
    amerta,
    assert_same_bits,
    read_csv,
    skip_if_sanitized_for_its_ranks,
    solve,
    write_case,
)

THREADS = {"AMERTA_FORCE_THREADS": "1"}
OUTPUT = {"output_every": 150, "output_interval": 1.7, "gauges": "0 400 480 1900 2000"}

DRY_VALLEY = {
    "channel": {"x": [0, 500, 2000], "z": [9, 5, 0], "width": [8, 14, 10]},
    "side_slope": 1,
    "friction": "manning",
    "roughness": 0.03,
    "h_left": 0,
    "h_right": 0,
}
CASES = {
    "paper": {**cases.STOKER, "x_dam": 450, "u_right": -1},
    "dry bed": {**cases.DRY_BED, "x_dam": 450},
    "from an end and a source": {
        **DRY_VALLEY,
        "bc_left": "discharge",
        "bc_left_discharge": {"time": [0, 2, 3], "value": [0, 0, 200]},
        "inflow": ["395 405 40"],
    },
}


def metrics(folder):
    (row,) = read_csv(folder / "run_metrics.csv")
    return row


def tables(folder):
    found = {path.name: path.read_bytes() for path in folder.glob("run_*.csv")}
    del found["run_metrics.csv"]  # it has timings
    return found


@pytest.fixture(scope="module", params=CASES)
def unskipped(request, tmp_path_factory):
    keys = {**CASES[request.param], **OUTPUT, "nx": 6001, "t_final": 12}
    folder = tmp_path_factory.mktemp("unskipped")
    result = solve(folder, skip_undisturbed="false", nthreads=1, **keys)
    assert float(metrics(folder)["computed_share"]) == 1
    return keys, result, tables(folder)


@pytest.mark.parametrize(("ranks", "threads"), [(1, 3), (2, 1), (5, 1)])
def test_every_file_is_as_without_skipping(unskipped, tmp_path, ranks, threads):
    keys, result, expected_tables = unskipped
    assert_same_bits(solve(tmp_path, ranks=ranks, nthreads=threads, env=THREADS, **keys), result)
    assert tables(tmp_path) == expected_tables
    assert float(metrics(tmp_path)["computed_share"]) < 0.3


def test_the_computed_share_is_that_between_the_exact_waves(tmp_path):
    solve(tmp_path, **cases.STOKER, nx=8000, scheme="hancock", output_every=0)
    head, shock = 9.905, 9.390  # m/s: sqrt(10 g), and Stoker's solution for 10 m onto 2 m
    between = 0.5 * (head + shock) * cases.STOKER["t_final"] / cases.STOKER["L"]
    assert between < float(metrics(tmp_path)["computed_share"]) < between + 0.03


@pytest.mark.parametrize("ranks", [8, pytest.param(64, marks=skip_if_sanitized_for_its_ranks)])
def test_no_rank_has_much_more_than_its_share(tmp_path, ranks):
    keys = {**cases.STOKER, "nx": 6000 * ranks, "t_final": 8 / ranks, "output_every": 0}
    case = write_case(tmp_path, scheme="hancock", save_netcdf="false", **keys)
    amerta(case, "-o", tmp_path, "--no-plots", ranks=ranks)
    found = metrics(tmp_path)
    assert float(found["computed_share"]) < 0.05
    assert 1 <= float(found["imbalance"]) < 1.3


def test_the_phases_of_a_step_add_up_to_its_time_after_a_restart(tmp_path):
    case = write_case(tmp_path, **{**CASES["paper"], "nx": 4000})
    command = (case, "-o", tmp_path, "--no-plots")
    amerta(*command, *STOP_AT_ONCE, ranks=2, status=75)
    stored = Result(tmp_path / "run.checkpoint.nc").attrs
    assert len(stored["phase_seconds"]) == 5 and stored["layout_seconds"] >= 0
    said = amerta(*command, "--restart", ranks=2).stdout
    phases = ["compute", "halo", "reduction", "layout"]
    seconds = [float(re.search(rf"{phase} (\S+) s", said)[1]) for phase in phases]
    total = float(read_csv(tmp_path / "run_metrics.csv")[0]["solve_seconds"])
    assert sum(seconds) == pytest.approx(total, abs=2e-3)  # each is printed to a millisecond
