"""Refinement sweeps, and the benchmark's reports."""

import os
import re
from contextlib import ExitStack

import cases
import netCDF4
import numpy as np
import pytest
from harness import G, Result, amerta, read_csv, started, write_case


def sweep(case, folder, sizes, *more, **how):
    return amerta("sweep", case, "--nx", sizes, "-o", folder, "--no-plots", *more, **how)


def column(folder, name):
    (path,) = folder.glob("*_convergence.csv")
    return np.array([float(row[name] or "nan") for row in read_csv(path)])


def test_stoker_converges_from_the_papers_error(tmp_path):
    printed = sweep("case1", tmp_path, "500:4000", ranks=2).stdout
    (path,) = tmp_path.glob("*_convergence.csv")
    assert path.read_text().startswith("nx,dx,n_steps,l1_h,l2_h,l1_q,order_l1_h,solve_seconds")
    errors = column(tmp_path, "l1_h")
    assert list(column(tmp_path, "dx")) == [4, 2, 1, 0.5]
    assert errors[0] == pytest.approx(28.2167, abs=1e-3) and "2.8217e+01" in printed
    assert column(tmp_path, "order_l1_h")[1:] == pytest.approx(np.log2(errors[:-1] / errors[1:]))
    assert [len(Result(path)["time"]) for path in tmp_path.glob("*.nc")] == [2] * 4


def test_ritter_converges_to_the_true_solution_of_its_data(tmp_path):
    sweep("case2", tmp_path, "500,8000")
    assert column(tmp_path, "l1_h")[0] == pytest.approx(37.7, abs=0.1)
    assert column(tmp_path, "order_l1_h")[1] > 0.9


def test_without_an_exact_solution_richardson_estimates_the_error(tmp_path):
    x = np.linspace(0, 100, 20001)
    initial = {"x": x, "h": 1 + 0.1 * np.sin(2 * np.pi * x / 100)}
    case = write_case(tmp_path, initial=initial, bc_left="periodic", bc_right="periodic")
    sweep(case, tmp_path, "50,100,200,400", ranks=3)
    assert column(tmp_path, "order_l1_h")[1:3] == pytest.approx(2, abs=0.3)
    amerta(case, "--set", "nx=6400", "--set", "output_every=0", "-o", tmp_path, "--no-plots")
    truth = Result(tmp_path / "run.nc")["h"][-1].reshape(400, -1).mean(1)
    error = 0.25 * np.abs(Result(tmp_path / "run_nx400.nc")["h"][-1] - truth).sum()
    assert column(tmp_path, "richardson_l1_h")[-1] == pytest.approx(error, rel=0.3)
    assert column(tmp_path, "gci_pct")[-1] == pytest.approx(1.25 * error, rel=0.3)


def test_a_sweep_in_a_channel_compares_the_peaks_and_names_the_worst(tmp_path):
    case = write_case(tmp_path, **cases.RIVER)
    printed = sweep(case, tmp_path, "25,50", ranks=2).stdout
    coarse, fine = (Result(tmp_path / f"run_nx{nx}.nc") for nx in [25, 50])
    changes = {}
    for name in ["h_max", "discharge_max", "u_max"]:
        along = np.abs(coarse[name] - fine[name].reshape(-1, 2).mean(1)).sum() / coarse[name].sum()
        changes[name] = 100 * max(along, abs(coarse[name].max() / fine[name].max() - 1))
        assert column(tmp_path, f"change_{name}_pct")[0] == pytest.approx(changes[name])
    times = [np.minimum(run["arrival_time"], 250) for run in (coarse, fine)]
    times[1] = times[1].reshape(-1, 2).mean(1)
    reached = np.minimum(*times) < 250
    late = 100 * np.abs(times[0] - times[1])[reached].sum() / times[0][reached].sum()
    assert column(tmp_path, "change_arrival_pct")[0] == pytest.approx(late)

    worst = max(late, *changes.values(), column(tmp_path, "change_h_final_pct")[0])
    verdict = printed.splitlines()[-1]
    assert f"has NOT converged: it changes by {worst:.2f}% from nx = 25 to 50" in verdict
    assert read_csv(tmp_path / "run_convergence.csv")[-1]["verdict"] == verdict
    assert verdict in sweep(case, tmp_path, "25,50", "-q").stderr


def test_a_sweep_compares_the_gauges_of_levels_that_other_jobs_ran(tmp_path):
    """Ritter's wave passes the first gauge, and never reaches the second."""
    (tmp_path / "places.csv").write_text('name,x\n"Mill, ""old""",602\nFar,990\n')
    keys = {"width": 1, "L": 1000, "h_left": 4, "h_right": 0, "t_final": 30, "arrival_depth": 0.5}
    case = write_case(tmp_path, **keys, gauges="places.csv")
    sweep(case, tmp_path, "50:200", "--level", 2)
    printed = sweep(case, tmp_path, "50:200", ranks=2).stdout
    table = tmp_path / "run_convergence_peaks.csv"
    rows = read_csv(table)
    assert [(row["name"], row["nx"]) for row in rows] == [
        (name, nx) for name in ['Mill, "old"', "Far"] for nx in ["50", "100", "200"]
    ]
    mill = {
        name: np.array([float(row[name] or "nan") for row in rows[:3]])
        for name in list(rows[0])[1:]
    }
    own = [read_csv(tmp_path / f"run_nx{nx}_peaks.csv")[0] for nx in [50, 100, 200]]
    for name in ["eta_max", "discharge_max", "arrival_time", "peak_time"]:
        assert list(mill[name]) == [float(row[name]) for row in own]
    for name in ["eta_max", "arrival_time", "peak_time"]:
        assert list(mill[f"change_{name}"][:2]) == list(np.diff(mill[name]))
        assert rows[2][f"change_{name}"] == rows[3][name] == ""
    flows = mill["discharge_max"][1:]
    assert mill["change_discharge_max_pct"][1] == pytest.approx(
        100 * np.diff(flows)[0] / flows.max()
    )
    assert mill["eta_max"][2] == pytest.approx(
        (2 * (4 * G) ** 0.5 - 102 / 30) ** 2 / (9 * G), abs=0.02
    )
    change = mill["change_eta_max"][1]
    assert f"{mill['eta_max'][1]:.3f}{change:+10.3f}" in printed and "  Far\n" in printed
    assert f'highest level by up to {abs(change):.3f} m (Mill, "old")' in printed.splitlines()[-1]

    with netCDF4.Dataset(tmp_path / "run_nx50.nc", "a") as file:
        file.format_version = np.int32(3)  # whose gauges were not interpolated
    assert "gauges of nx = 50 read one cell" in sweep(case, tmp_path, "50:200", "--collect").stderr
    assert [row["change_eta_max"] for row in read_csv(table)[:2]] == ["", rows[1]["change_eta_max"]]

    # Columns are found by their names, and a level without its table spoils no other.
    (tmp_path / "run_nx50_peaks.csv").unlink()
    (tmp_path / "run_nx200_peaks.csv").write_text(
        "name,more,peak_time,arrival_time,discharge_max,eta_max,x\na,,30,,5,1.5,602\nb,,,,0,0,990\n"
    )
    done = sweep(case, tmp_path, "50:200", "--collect")
    assert "run_nx50_peaks.csv cannot be read" in done.stderr
    assert [row["eta_max"] for row in read_csv(table)[:3]] == ["", rows[1]["eta_max"], "1.5"]
    assert done.stdout.endswith('arrives on only one of the last two grids at Mill, "old".\n')
    assert "  x = 602\n" in sweep(case, tmp_path, "50", "--set", "gauges=602").stdout
    sweep(case, tmp_path, "50", "--set", "gauges=none")
    assert not table.exists()


def test_a_lake_at_rest_has_converged_whatever_its_roundings(tmp_path):
    bed = {"x": [0, 40, 100], "z": [0.1, 0.7, 0.3]}
    case = write_case(tmp_path, channel=bed, eta_left=3, eta_right=3, t_final=20)
    assert "Every quantity has converged" in sweep(case, tmp_path, "50:200").stdout


def test_a_peak_that_keeps_rising_has_not_converged_though_each_change_is_small(tmp_path):
    case = write_case(tmp_path, width=1, h_left=2, h_right=2, u_left=1, u_right=1, t_final=1)
    sweep(case, tmp_path, "20:80")

    def verdict(*speeds):
        for nx, speed in zip([20, 40, 80], speeds, strict=True):
            with netCDF4.Dataset(tmp_path / f"run_nx{nx}.nc", "a") as file:
                file["u_max"][:] = speed
        return sweep(case, tmp_path, "20:80", "--collect").stdout.splitlines()[-1]

    assert verdict(1.97, 1.985, 2).startswith("The greatest speed has NOT converged")
    assert "converged to within 2%. The worst is the greatest speed" in verdict(1.955, 1.985, 2)


def test_a_repeated_sweep_keeps_what_matches_and_resumes_the_rest(tmp_path):
    case = write_case(tmp_path)
    sweep(case, tmp_path, "100")
    kept = (tmp_path / "run_nx100.nc").stat().st_mtime_ns
    sweep(case, tmp_path, "100,200", "--set", "max_walltime=0.001", status=75)
    assert "Resuming" in sweep(case, tmp_path, "100,200").stdout
    assert (tmp_path / "run_nx100.nc").stat().st_mtime_ns == kept

    sweep(case, tmp_path, "100,200", "--set", "h_left=3")
    assert [Result(path).attrs["h_left"] for path in tmp_path.glob("*.nc")] == [3, 3]


def test_a_level_that_was_stopped_with_another_case_is_not_resumed(tmp_path):
    case = write_case(tmp_path)
    sweep(case, tmp_path, "100", "--set", "max_walltime=0.001", status=75)
    done = sweep(case, tmp_path, "100", "--set", "h_left=3")
    assert "another case had left" in done.stderr
    assert Result(tmp_path / "run_nx100.nc")["h"][0][0] == 3


def test_levels_run_at_once_as_jobs_and_are_collected(tmp_path):
    words = ["sweep", "case1", "--nx", "100:3200", "-o", tmp_path / "apart", "--no-plots"]
    assert "nx = 100, 200" in amerta(*words, "--collect", status=2).stderr
    with ExitStack() as stack:
        jobs = [stack.enter_context(started(*words, "--level", k)) for k in range(6)]
        assert [job.wait(120) for job in jobs] == [0] * 6
    amerta(*words, "--collect")
    sweep("case1", tmp_path / "together", "100:3200")
    assert list(column(tmp_path / "apart", "l1_h")) == list(column(tmp_path / "together", "l1_h"))
    rows = read_csv(tmp_path / "apart" / "comparison_metrics.csv")
    assert sorted(int(row["nx"]) for row in rows) == [100 * 2**k for k in range(6)]


def test_bench_reports_every_part_and_leaves_no_file(tmp_path):
    (tmp_path / "amerta_bench.nc").write_text("mine")
    printed = amerta("bench", "--seconds", 0.001, cwd=tmp_path).stdout
    for scheme in ["muscl-hllc", "hancock", "channel"]:
        rates = re.search(rf"{scheme} +baseline((?: +[\d.]+){{5}})", printed)[1].split()
        assert min(map(float, rates)) > 0
    for part in ["halo", "reduction", "diagnostics", "pnetcdf", "A prediction", "4096"]:
        assert part in printed
    assert os.listdir(tmp_path) == ["amerta_bench.nc"]
    assert (tmp_path / "amerta_bench.nc").read_text() == "mine"
