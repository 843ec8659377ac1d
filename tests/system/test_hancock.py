"""The accuracy of scheme = hancock, and its behaviour on dry beds."""

import numpy as np
import pytest
from harness import G, amerta, read_csv, solve

CASES = ["case1", "case2", "case3", "case4"]


def sweep(folder, case, scheme, sizes):
    amerta("sweep", case, "--nx", sizes, "--set", f"scheme={scheme}", "-o", folder, "--no-plots")
    (table,) = folder.glob("*_convergence.csv")
    return np.array([float(row["l1_h"]) for row in read_csv(table)])


@pytest.mark.parametrize("case", CASES)
def test_it_is_sharper_than_the_papers_scheme_and_converges(tmp_path, case):
    (papers,) = sweep(tmp_path / "paper", case, "muscl-hllc", "500")
    coarse, fine = sweep(tmp_path / "hancock", case, "hancock", "500,32000")
    assert coarse <= 0.65 * papers
    assert np.log(coarse / fine) / np.log(64) >= 0.9
    if case == "case1":
        assert coarse < 12.75  # Clawpack's Roe solver with the MC limiter


@pytest.mark.parametrize("states", [(10, 0, 2, 0), (3, 3, 3, -3)])
def test_the_plateau_behind_a_shock_does_not_ring(tmp_path, states):
    keys = dict(zip(["h_left", "u_left", "h_right", "u_right"], states))
    run = solve(tmp_path, **keys, L=2000, t_final=80, nx=8000, scheme="hancock", output_every=0)
    exact, error = run["h_analytical"][-1], run["h_error"][-1]
    plateau = np.flatnonzero(exact == exact[4500])
    jump = exact[4500] - keys["h_right"]
    assert np.abs(error[plateau[100:-100]]).max() < 1e-4 * jump
    assert error[plateau[100] :][: len(plateau) - 100].max() < 5e-3 * jump


@pytest.mark.parametrize("section", [{}, {"side_slope": 1.5}], ids=["wide", "trapezoid"])
@pytest.mark.parametrize("friction", [("manning", 0.05), ("linear", 0.05)])
def test_smooth_unsteady_flow_over_a_rough_bed_is_second_order(tmp_path, section, friction):
    x = np.linspace(0, 100, 12801)
    wave = 2 * np.pi * x / 100
    channel = {"x": x, "z": 0.2 * np.sin(wave) ** 2}
    if section:
        channel["width"] = 5 + np.cos(wave)
    depths = [
        solve(
            tmp_path / str(nx),
            nx=nx,
            t_final=6,
            output_every=0,
            channel=channel,
            initial={"x": x, "eta": 1.5 + 0.1 * np.cos(wave), "u": 1 + 0.2 * np.sin(wave)},
            friction=friction[0],
            roughness=friction[1],
            bc_left="periodic",
            bc_right="periodic",
            **section,
        )["h"][-1]
        for nx in (200, 400, 800, 1600)
    ]
    errors = [np.abs(a - b.reshape(-1, 2).mean(1)).mean() for a, b in zip(depths, depths[1:])]
    assert min(np.log2(errors[0] / errors[1]), np.log2(errors[1] / errors[2])) >= 1.9


@pytest.mark.parametrize("kernel", [{}, {"width": 1}], ids=["flat", "channel"])
@pytest.mark.parametrize("nx", [500, 8000])
def test_ten_metres_onto_a_dry_bed(tmp_path, nx, kernel):
    run = solve(
        tmp_path, h_left=10, h_right=0, L=2000, t_final=40, nx=nx, output_interval=1, **kernel
    )
    front = 2 * np.sqrt(10 * G)
    assert run.attrs["scheme"] == "hancock"
    assert 0.85 * front < run["u_max"].max() <= 1.05 * front
    assert np.abs(run["mass_integral"] / 10000 - 1).max() <= 1e-13
    assert run["h"].min() == 0
    assert not run["h"][-1][run["x"] > 1000 + 1.05 * 40 * front].any()


def test_envelopes_are_taken_over_every_step(tmp_path):
    keys = {"h_left": 4, "h_right": 0, "t_final": 3, "arrival_depth": 0.25}
    every = solve(tmp_path / "every", **keys, output_every=1)
    thin = solve(tmp_path / "thin", **keys, output_every=0)
    assert np.array_equal(thin["h_max"], every["h"].max(0))
    assert np.array_equal(thin["u_max"], np.abs(every["u"]).max(0))
    risen = every["h"] >= every["h"][0] + 0.25
    never = 9.969209968386869e36
    arrival = np.where(risen.any(0), every["time"][risen.argmax(0)], never)
    assert np.array_equal(thin["arrival_time"], arrival)
    # In Ritter's solution the depth 0.25 m travels at 2 c0 - 3 c.
    reached = arrival != never
    speed = 2 * np.sqrt(4 * G) - 3 * np.sqrt(0.25 * G)
    assert np.abs(arrival[reached] - (thin["x"][reached] - 50) / speed).max() < 0.1


def test_auto_takes_the_papers_scheme_only_where_it_is_sound(tmp_path):
    assert solve(tmp_path).attrs["scheme"] == "muscl-hllc"
    assert solve(tmp_path, bc_left="wall").attrs["scheme"] == "hancock"
    refused = amerta(
        "case1", "--set", "scheme=muscl-hllc", "--set", "rain=1e-5", status=2, cwd=tmp_path
    )
    assert "rain" in refused.stderr
