"""Floods over the banks, against formulas; and the warnings that guard them."""

import numpy as np
import pytest
from floodplains import Valley, generator
from harness import G, Result, amerta, assert_same_bits, solve, write_case
from rivers import survey_table

# A channel 20 m wide and 3 m deep, between plains 100 m wide that rise by 0.2 m.
Y = np.array([-118, -113, -13, -10, 10, 13, 113, 118])
HEIGHT = np.array([11, 3.2, 3, 0, 0, 3, 3.2, 11])


def compound(length, slope=0, marked=False):
    table = survey_table(np.array([0, length]), [slope * length, 0], [(Y, HEIGHT)] * 2)
    return {"sections": table | ({"bank": np.tile(np.abs(Y) == 13, 2)} if marked else {})}


def width_at(h):
    return np.interp(h, HEIGHT[4:], 2 * Y[4:])


def lax_friedrichs(h_left, h_right, length, end, nx=6000):
    """The areas of a dam break by Rusanov's flux, which converges to the entropy solution."""
    depths = np.linspace(0, 6, 6001)
    areas = np.r_[0, np.cumsum(width_at(depths[1:] - 5e-4)) * 1e-3]
    thrusts = G * np.r_[0, np.cumsum(areas[1:] + areas[:-1]) * 5e-4]
    area = np.interp(np.where(np.arange(nx) < nx // 2, h_left, h_right), depths, areas)
    state, speed = np.array([area, 0 * area]), 11
    steps = int(end * speed / (length / nx)) + 1
    for _ in range(steps):
        flux = np.array([state[1], state[1] ** 2 / state[0] + np.interp(state[0], areas, thrusts)])
        face = (flux[:, 1:] + flux[:, :-1] - speed * np.diff(state)) / 2
        state[:, 1:-1] -= end / steps / (length / nx) * np.diff(face)
    return state[0]


@pytest.mark.parametrize(("h_left", "h_right"), [(4, 1), (3.15, 0.5), (3.5, 2.5), (5, 3.1)])
def test_a_dam_break_in_a_compound_section_finds_the_entropy_solution(tmp_path, h_left, h_right):
    expected = lax_friedrichs(h_left, h_right, 1000, 50).reshape(400, -1).mean(axis=1)
    run = solve(
        tmp_path, **compound(1000), h_left=h_left, h_right=h_right, nx=400, t_final=50, x_dam=500
    )
    moved = np.abs(expected - run["area"][0]).sum()
    assert np.abs(run["area"][-1] - expected).sum() < 0.04 * moved


def weir_case(weir):
    keys = {"friction": "manning", "roughness": 0.03, "start": "steady", "nx": 40, "t_final": 60}
    ends = {"bc_left": "discharge", "bc_left_discharge": 400, "bc_right": "outfall"}
    return {**compound(400, 0.004, marked=True), **keys, **ends, "weir": weir}


def test_a_weir_with_no_length_follows_the_ground_over_the_banks(tmp_path):
    crest = 0.8 + 3.1
    run = solve(tmp_path / "high", **weir_case(f"200 {crest + 2}"))
    head = run["eta"][-1, 19] + run["u"][-1, 19] ** 2 / (2 * G) - 0.8
    y = np.linspace(-118, 118, 4721)
    floor = np.maximum(np.interp(y, Y, HEIGHT), 5.1)
    assert 1.705 * np.sum(np.maximum(head - floor, 0) ** 1.5) * 0.05 == pytest.approx(400, rel=0.01)

    without = solve(tmp_path / "none", **weir_case("none"))
    sill = solve(tmp_path / "sill", **weir_case("200 1.0"))
    assert without["h"][-1, 15] > 3.2
    assert -0.02 < sill["h"][-1, 15] - without["h"][-1, 15] < 0.1
    assert sill.attrs["warnings"] == ""


def test_an_overhang_above_the_water_does_not_narrow_a_weir(tmp_path):
    shape = (np.array([9, 0, 0, 20, 20, 11]), np.array([9, 6, 0, 0, 6, 9]))
    sections = survey_table(np.array([0, 400]), [1.6, 0], [shape] * 2)
    run = solve(
        tmp_path, **{**weir_case("200 3"), "sections": sections, "bc_left_discharge": 1.705 * 20}
    )
    assert run["eta"][-1, 19] + run["u"][-1, 19] ** 2 / (2 * G) == pytest.approx(4, abs=0.01)


def test_a_weir_passes_nothing_over_ground_that_is_ineffective(tmp_path):
    valley = Valley(generator(0, "ineffective"), "ineffective")
    crest, head = valley.depth - 0.2 * valley.dip - 0.3, 0.25
    width = valley.bottom + 2 * valley.side * (crest + 0.4 * head)
    keys = {**valley.prism(tmp_path, 400), "nx": 20, "start": "steady", "t_final": 60}
    keys |= {"bc_left": "discharge", "bc_right": "outfall"}
    bed = 200 * valley.slope
    run = solve(
        tmp_path, **keys, bc_left_discharge=1.705 * width * head**1.5, weir=f"200 {bed + crest}"
    )
    assert run["eta"][-1, 9] - bed > valley.depth - valley.dip
    assert run["eta"][-1, 9] - bed == pytest.approx(crest + head, abs=0.01)


@pytest.mark.parametrize("structure", [{"weir": "200 1.3 20"}, {"gate": "200 0.8 20 3"}])
def test_a_structure_that_walls_the_valley_is_warned_of(tmp_path, structure):
    keys = {**weir_case("none"), **structure}
    assert "x = 200 m held water" in solve(tmp_path / "flood", **keys).attrs["warnings"]
    assert solve(tmp_path / "low", **{**keys, "bc_left_discharge": 30}).attrs["warnings"] == ""


def warnings_of(folder, ranks=1, **keys):
    amerta(write_case(folder, **keys), "-o", folder, "--no-plots", ranks=ranks, unsound=True)
    return Result(folder / "run.nc").attrs["warnings"]


def test_a_sawtooth_is_warned_of_with_its_place_on_any_ranks_and_across_a_restart(tmp_path):
    """The time steps are so short that one in the initial water lasts. It dies before the stop."""
    x = np.arange(40) * 10 + 5
    initial = {"x": x, "h": 1 + 0.1 * np.isin(x, [185, 205]), "u": 0 * x}
    keys = {"L": 400, "nx": 40, "width": 10, "initial": initial, "cfl": 2e-4, "t_final": 2}
    keys |= {"bc_left": "wall", "bc_right": "wall", "output_every": 0}
    said = warnings_of(tmp_path / "1", **keys)
    assert "the level or the discharge oscillates from cell to cell; most at x = 195 m" in said
    assert warnings_of(tmp_path / "2", ranks=2, **keys) == said
    folder = tmp_path / "stopped"
    arguments = [write_case(folder, **{**keys, "t_final": 400}), "-o", folder, "--no-plots"]
    amerta(*arguments, "--set", "max_walltime=0.6", status=None, unsound=True)
    amerta(*arguments, "--restart", unsound=True)
    assert Result(folder / "run.nc").attrs["warnings"] == said


def test_a_sawtooth_that_stays_in_the_envelope_is_warned_of(tmp_path):
    x = np.arange(40) * 10 + 5
    initial = {"x": x, "h": 1 + 0.5 * np.isin(x, [185, 205]), "u": 0 * x}
    said = warnings_of(tmp_path, L=400, nx=40, width=10, initial=initial, t_final=0.1)
    assert "the greatest depth or speed oscillates from cell to cell; most at x = 195 m" in said


def test_roll_waves_count_as_a_flood_that_grows(tmp_path):
    time = np.arange(0, 1201, 5)
    said = warnings_of(
        tmp_path,
        L=3000,
        nx=1500,
        bed_slope=0.1,
        friction="chezy",
        roughness=40,
        h_left=0,
        h_right=0,
        bc_left="discharge",
        bc_left_discharge={"time": time, "value": 1 + 0.05 * (time % 10 == 0)},
        bc_right="outfall",
        t_final=1200,
        output_every=0,
    )
    assert "the flood grows where nothing feeds it" in said


@pytest.mark.parametrize("kind", ["levee", "ineffective"])
def test_a_flood_over_a_crest_has_the_same_bits_on_any_ranks_and_threads(tmp_path, kind):
    random = generator(0, kind)
    valley = Valley(random, kind)
    x = np.arange(9) * 400
    flood = [valley.discharge(share * valley.depth) for share in (0.5, 1.3)]
    keys = {
        **valley.keys(tmp_path, x, valley.uneven_sections(random, x.size)),
        "nx": 64,
        "start": "steady",
        "bc_left": "discharge",
        "bc_left_discharge": {"time": [0, 4000, 6000], "value": [*flood, flood[1]]},
        "bc_right": "normal",
        "bc_right_slope": valley.slope,
        "t_final": 6000,
        "output_interval": 1000,
    }
    one = solve(tmp_path / "one", **keys, nthreads=1)
    assert (one["eta_max"] > one["bank_left"] + 0.1).any()
    assert_same_bits(one, solve(tmp_path / "three", ranks=3, **keys, nthreads=1))
    forced = {"AMERTA_FORCE_THREADS": "1"}
    assert_same_bits(one, solve(tmp_path / "threads", env=forced, **keys, nthreads=2))


def fed_between_plains(discharge, slope):
    """A channel 20 m wide and 4 m deep, which is critical at 501 m3/s when it is full."""
    y = np.array([-310, -310, -10, -10, 10, 10, 310, 310])
    height = np.array([30, 4, 4, 0, 0, 4, 4, 30])
    table = survey_table(np.array([0, 500]), [500 * slope, 0], [(y, height)] * 2)
    keys = {"friction": "manning", "roughness": 0.03, "start": "steady", "nx": 50, "t_final": 300}
    ends = {"bc_left": "discharge", "bc_left_discharge": discharge, "bc_right": "normal"}
    return {"sections": table | {"bank": np.tile(np.abs(y) + height == 14, 2)}, **keys, **ends}


def friction_slope(discharge, h):
    """By Manning's law, in that channel."""
    over = max(h - 4, 0)
    parts = [(20 * h, 20 + 2 * min(h, 4)), *[(300 * over, 300 + over)] * 2]
    return (0.03 * discharge / sum(a * (a / perimeter) ** (2 / 3) for a, perimeter in parts)) ** 2


@pytest.mark.parametrize(("discharge", "depth"), [(450, 4.5), (470, 4.5), (490, 4.5), (480, 4.03)])
def test_an_inflow_that_would_be_critical_within_the_banks_flows_uniformly_over_them(
    tmp_path, discharge, depth
):
    run = solve(tmp_path, **fed_between_plains(discharge, friction_slope(discharge, depth)))
    assert run["h"][-1] == pytest.approx(depth, abs=0.01)


@pytest.mark.parametrize("discharge", [450, 470, 490])
def test_a_weir_does_not_push_such_a_flood_back_within_the_banks(tmp_path, discharge):
    keys = fed_between_plains(discharge, friction_slope(discharge, 4.5))
    assert solve(tmp_path, **keys, weir="100 7")["h"][-1, 10:] == pytest.approx(4.5, abs=0.01)


def test_below_a_weir_on_a_steep_bed_such_a_flow_falls_away_from_critical_depth(tmp_path):
    run = solve(tmp_path, **fed_between_plains(480, 0.03), weir="100 18")
    # A standard step over the half cell of 5 m, in short strides.
    critical = (24**2 / G) ** (1 / 3)
    depths = np.linspace(critical, 0.8 * critical, 200)
    energy = depths + (24 / depths) ** 2 / (2 * G)
    slopes = np.array([0.03 - friction_slope(480, h) for h in depths[1:]])
    expected = np.interp(5, np.cumsum(np.diff(energy) / slopes), depths[1:])
    assert run["h"][-1, 10] == pytest.approx(expected, abs=0.03)


def test_a_pool_that_overtops_a_levee_sends_no_jet_down_the_channel(tmp_path):
    """The water behind the levees presses on the inlet, but must not drive the channel's."""
    y = [0, 0, 295, 300, 302, 318, 320, 325, 620, 620]
    height = np.array([30, 2, 2, 4, 0, 0, 4, 2, 2, 30])
    lines = ["Geom Title=Levees", "River Reach=River,Reach"]
    for station, bed in [(2, 2), (1, 0)]:
        cells = [f"{a:8}{b:8}" for a, b in zip(y, bed + height)]
        lines += [f"Type RM Length L Ch R = 1 ,{station},500,500,500", "#Sta/Elev= 10"]
        lines += ["".join(cells[:5]), "".join(cells[5:]), "#Mann= 3 , 0 , 0"]
        lines += ["".join(f"{v:8}" for v in [0, 0.06, 0, 300, 0.03, 0, 320, 0.06, 0])]
        lines += [f"Levee=-1,300,{bed + 4},-1,320,{bed + 4},,", "Bank Sta=300,320"]
    (tmp_path / "levees.g01").write_text("\n".join(lines) + "\n")
    keys = {"sections": "levees.g01", "sections_unit": "m", "nx": 100, "t_final": 600}
    ends = {"bc_left": "reservoir", "reservoir_level": 6.49, "bc_right": "normal"}
    run = solve(tmp_path, **keys, **ends, start="steady")
    # The inlet balances momentum, so the head is the pool's only roughly.
    assert (run["eta"][-1] + run["u"][-1] ** 2 / (2 * G)).max() < 6.49 + 0.1 * 4.49
