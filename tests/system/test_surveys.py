"""Surveyed rivers, against formulas."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pytest
from harness import ROOT, G, Result, amerta, assert_same_bits, solve, write_case
from numpy.typing import ArrayLike

VALLEY = ROOT / "configs" / "surveyed_valley.cfg"
N_CHANNEL, N_PLAIN, SLOPE = 0.03, 0.07, 0.001

Columns = dict[str, ArrayLike]


def survey(places: Sequence[float], shape: Callable[[float], Columns]) -> Columns:
    """The table of the sections that `shape` gives at `places`."""
    sections = [{"x": np.full(np.size(shape(x)["y"]), x), **shape(x)} for x in places]
    return {name: np.concatenate([section[name] for section in sections]) for name in sections[0]}


def compound(bed: float, plain: float) -> Columns:
    """A channel 20 m wide and 2 m deep, between two flat plains that end in walls."""
    return {
        "y": [-plain, -plain, 0, 0, 20, 20, 20 + plain, 20 + plain],
        "z": bed + np.array([9, 2, 2, 0, 0, 2, 2, 9]),
        "roughness": [N_PLAIN] * 2 + [N_CHANNEL] * 3 + [N_PLAIN] * 3,
        "bank": [0, 0, 1, 0, 0, 1, 0, 0],
    }


def compound_properties(h: float, plain: float, rule: str) -> tuple[float, float, float]:
    """Area, conveyance and momentum coefficient, with the plains under water."""
    minor, major = 20 * h, 2 * plain * (h - 2)
    r_minor, r_major = minor / 24, major / (2 * (plain + h - 2))
    k_minor = minor * r_minor ** (2 / 3) / N_CHANNEL
    k_major = major * r_major ** (2 / 3) / N_PLAIN
    if rule == "debord":
        assert r_major / r_minor >= 0.3
        a = 0.9 * (N_CHANNEL / N_PLAIN) ** (1 / 6)
        k_minor, k_major = a * k_minor, k_major * np.sqrt(1 + minor / major * (1 - a * a))
    area, k = minor + major, k_minor + k_major
    return area, k, area * (k_minor**2 / minor + k_major**2 / major) / k**2


@pytest.mark.parametrize("rule", ["divided", "debord"])
def test_a_compound_channel_flows_at_its_normal_depth(tmp_path: Path, rule: str) -> None:
    area, conveyance, _ = compound_properties(3.5, 60, rule)
    discharge = conveyance * np.sqrt(SLOPE)
    result = solve(
        tmp_path,
        sections=survey([0, 700, 5000], lambda x: compound(50 - SLOPE * x, 60)),
        friction="manning",
        conveyance=rule,
        start="steady",
        bc_left="discharge",
        bc_left_discharge=discharge,
        bc_right="normal",
        nx=50,
        t_final=3000,
    )
    assert result["h"][-1] == pytest.approx(3.5, abs=0.002)
    assert result["area"][-1] == pytest.approx(area, rel=1e-3)
    assert result["top_width"][-1] == pytest.approx(140)
    assert result["discharge"][-1] == pytest.approx(discharge, rel=1e-4)


def plain_width(x: float) -> float:
    return 60 + 45 * np.cos(x / 500)


def standard_step(discharge: float, places: Sequence[float], last_depth: float) -> list[float]:
    """The levels of steady flow, from the balance of momentum between each two places."""

    def terms(x: float, level: float) -> tuple[float, float, float]:
        area, k, beta = compound_properties(level + SLOPE * x, plain_width(x), "divided")
        return area, beta * discharge**2 / area, (discharge / k) ** 2

    levels = [last_depth - SLOPE * places[-1]]
    for below, x in zip(places[:0:-1], places[-2::-1], strict=True):
        area_below, momentum_below, slope_below = terms(below, levels[-1])
        level = levels[-1]
        for _ in range(40):
            area, momentum, slope = terms(x, level)
            acceleration = (momentum_below - momentum) / (G * (area + area_below) / 2)
            level = levels[-1] + acceleration + (below - x) * (slope + slope_below) / 2
        levels.append(level)
    return levels[::-1]


def test_a_backwater_between_changing_plains_follows_the_standard_step(tmp_path: Path) -> None:
    result = solve(
        tmp_path,
        sections=survey(range(0, 4001, 50), lambda x: compound(-SLOPE * x, plain_width(x))),
        friction="manning",
        start="steady",
        bc_left="discharge",
        bc_left_discharge=250,
        bc_right="level",
        bc_right_level=1,
        nx=200,
        t_final=1000,
    )
    places = range(0, 4001, 10)
    expected = np.interp(result["x"], places, standard_step(250, places, 5))
    assert result["eta"][-1] == pytest.approx(expected, abs=0.005)
    assert result["eta"][-1] == pytest.approx(result["eta"][0], abs=0.002)


def test_a_dam_break_in_a_parabola_converges_to_its_simple_wave(tmp_path: Path) -> None:
    """The celerity is c = sqrt(2 g h / 3), and u + 3 c is constant across the wave."""
    y = np.linspace(-20, 20, 201)
    errors = []
    for nx in (100, 400):
        result = solve(
            tmp_path / str(nx),
            sections=survey([-500, 500], lambda _: {"y": y, "z": y * y / 40}),
            h_left=6,
            h_right=0,
            nx=nx,
            t_final=20,
        )
        still = np.sqrt(2 * G * 6 / 3)
        exact = 1.5 * np.clip((3 * still - result["x"] / 20) / 4, 0, still) ** 2 / G
        errors.append(np.abs(result["h"][-1] - exact).sum() / exact.sum())
        assert result["area"][-1].sum() == pytest.approx(result["area"][0].sum(), rel=1e-12)
    assert errors[1] < min(0.005, errors[0] / 2.5)


@pytest.mark.parametrize(("law", "roughness"), [("strickler", 35), ("chezy", 40)])
def test_a_trapezoid_gives_the_same_flood_as_a_survey(
    tmp_path: Path, law: str, roughness: float
) -> None:
    def trapezoid(x: float) -> Columns:
        return {"y": [0, 15, 23, 38], "z": (1000 - x) * 0.002 + np.array([10, 0, 0, 10])}

    flood = {"friction": law, "roughness": roughness, "h_left": 3, "h_right": 0.5, "nx": 100}
    flood |= {"bc_left": "wall", "bc_right": "normal", "t_final": 200}
    formula = solve(tmp_path / "a", L=1000, bed_slope=0.002, width=8, side_slope=1.5, **flood)
    surveyed = solve(tmp_path / "b", sections=survey([0, 130, 1000], trapezoid), **flood)
    assert surveyed["h"][-1] == pytest.approx(formula["h"][-1], abs=1e-8)
    assert surveyed["discharge_max"] == pytest.approx(formula["discharge_max"], abs=1e-7)


def random_survey(seed: int) -> Columns:
    """Unevenly spaced sections with walls, repeated points, islands and an overhang."""
    random = np.random.default_rng(seed)
    places = np.cumsum(10 ** random.uniform(0.5, 2.3, 20))
    shapes = {}
    for x in places:
        y = np.cumsum(random.choice([0, 1, 4, 15], 12)) + np.r_[0, np.ones(11)]
        z = random.uniform(0, 3) + random.choice([0, 0.5, 1.5, 3, 6], 12)
        shapes[x] = {
            "y": np.r_[y[0] + 0.5, y],
            "z": np.r_[12, z],
            "roughness": random.choice([0.02, 0.05, 0.1], 13),
            "bank": np.isin(np.arange(13), [1, 9]),
        }
    return survey(list(places), shapes.__getitem__)


@pytest.mark.parametrize("seed", range(3))
def test_a_lake_rests_on_a_random_survey(tmp_path: Path, seed: int) -> None:
    keys = {"eta_left": 2.5, "eta_right": 2.5, "bc_left": "wall", "bc_right": "wall"}
    result = solve(
        tmp_path, sections=random_survey(seed), friction="manning", nx=150, t_final=300, **keys
    )
    assert 0 < np.count_nonzero(result["h"][0] > 0.01) < 150
    assert np.abs(result["h"] - result["h"][0]).max() < 1e-11
    assert np.abs(result["discharge"]).max() < 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_a_dam_break_on_a_random_survey_gains_no_water_and_no_undue_speed(
    tmp_path: Path, seed: int
) -> None:
    keys = {"eta_left": 8, "h_right": 0, "bc_left": "wall", "bc_right": "wall"}
    result = solve(
        tmp_path, sections=random_survey(seed), friction="manning", nx=150, t_final=400, **keys
    )
    assert result["h"].min() >= 0
    assert np.abs(result["u"]).max() < 2 * np.sqrt(G * 8)
    assert result["h"][-1, -1] > 0.1
    assert result["area"].sum(axis=1) == pytest.approx(result["area"][0].sum(), rel=1e-12)


def test_the_example_valley_damps_its_flood_with_the_same_bits_on_any_ranks(tmp_path: Path) -> None:
    results = []
    for ranks in (1, 3):
        folder = tmp_path / str(ranks)
        settings = ("--set", "nx=80", "--set", "t_final=14400", "--set", "scenario_name=run")
        amerta(VALLEY, *settings, "-o", folder, "--no-plots", ranks=ranks)
        results.append(Result(folder / "run.nc"))
    assert_same_bits(*results)
    assert results[0]["discharge"][0] == pytest.approx(20, rel=1e-3)
    assert 100 < results[0]["discharge_max"][-1] < 0.9 * results[0]["discharge_max"][0]


def test_check_reports_the_survey_and_the_reservoir_in_the_unit_of_the_project(
    tmp_path: Path,
) -> None:
    lines = ["Geom Title=Flume", "River Reach=Rivière,Flume"]
    for station, length, bed in [(3000, 1000, 30), (2000, 2000, 20), (0, 0, 0)]:
        lines += [f"Type RM Length L Ch R = 1 ,{station},{length},{length},{length}"]
        lines += ["#Sta/Elev= 2", f"{0:8}{bed:8}{50:8}{bed:8}", "Bank Sta=0,50"]
        lines += ["#Mann= 1 ,-1 , 0", f"{0:8}{0.03:8}{0:8}", ""]
    (tmp_path / "flume.g01").write_bytes("\r\n".join(lines).encode("latin-1"))
    keys = {"x_dam": "2500 ft", "eta_left": "25 ft", "h_right": 0, "nx": 100}
    case = write_case(tmp_path, sections="flume.g01", reach="Rivière, Flume", **keys)
    assert "sections_unit" in amerta("check", case, status=2).stderr

    (tmp_path / "flume.prj").write_bytes(b"Proj Title=Flume\r\nEnglish Units\r\n")
    report = amerta("check", case).stdout
    assert re.search(r"sections +3, from station 3000 to 0", report)
    assert re.search(r"length +914.4 m", report)
    assert re.search(r"spacing +304.8 to 609.6 m", report)
    (volume,) = re.findall(r"volume +(\S+) m3", report)
    assert float(volume) == pytest.approx(50 * 2000 * 20 / 2 * 0.3048**3, rel=1e-5)

    (tmp_path / "again.cfg").write_text(report, encoding="utf-8")
    assert "914.4 m" in amerta("check", tmp_path / "again.cfg").stdout


@pytest.mark.parametrize("column", ["volume", "area"])
def test_check_reports_the_volume_of_a_level_pool(tmp_path: Path, column: str) -> None:
    curve = {"level": [0, 10], column: [0, 5e5] if column == "volume" else [0, 2e5]}
    keys = {"bc_left": "reservoir", "reservoir": curve, "reservoir_level": 5, "width": 10}
    (volume,) = re.findall(
        r"volume +(\S+) m3", amerta("check", write_case(tmp_path, **keys)).stdout
    )
    assert float(volume) == pytest.approx(2.5e5)
