"""Bridges, culverts and inline structures in a run, and the losses and lengths of a HEC-RAS reach.

The formulas of the crossings are tested in unit/test_crossings.c."""

import analytic
import numpy as np
import pytest
from floodplains import Valley, generator
from harness import (
    STOP_AT_ONCE,
    G,
    Result,
    amerta,
    assert_same_bits,
    read_csv,
    solve,
    write_case,
)
from ras_projects import ROUGHNESS, SLOPE, WIDTH, cells, inline_weir, reach
from rivers import log_uniform
from test_structures import settled


def survey(folder, geometry):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "river.g01").write_text(f"Geom Title=River\n{geometry}")
    return {"sections": folder / "river.g01", "sections_unit": "m"}


def steady_flow(discharge, **outlet):
    ends = {"bc_left": "discharge", "bc_left_discharge": discharge, "bc_right": "normal"}
    return ends | outlet | {"start": "steady", "t_final": 60}


def section_levels(folder):
    return {row["station"]: float(row["eta"]) for row in read_csv(folder / "run_sections.csv")}


@pytest.mark.parametrize("is_reversed", [False, True])
def test_a_drowned_culvert_settles_on_its_law(tmp_path, is_reversed):
    culvert = "4 invert=0 length=30 road=9 rise=1.5 span=2 barrels=2"
    above, below = settled(tmp_path, 12, 2, is_reversed, culvert=culvert)
    losses = 0.5 + 1 + 2 * G * 0.013**2 * 30 / (3 / 7) ** (4 / 3)
    assert analytic.head(1.2, above) - below == pytest.approx(losses * 2**2 / (2 * G), rel=2e-3)


@pytest.mark.parametrize("is_reversed", [False, True])
def test_an_overtopped_bridge_settles_on_its_orifice_and_its_road(tmp_path, is_reversed):
    above, below = settled(tmp_path, 20, 2, is_reversed, bridge="4 soffit=1 deck=2.2 span=5")
    head = analytic.head(2, above)
    passed = 0.8 * 5 * np.sqrt(2 * G * (head - below)) + 1.44 * 10 * (head - 2.2) ** 1.5
    assert passed == pytest.approx(20, rel=2e-3)


@pytest.mark.parametrize(("depth", "speed"), [(0.5, 6), (2, 1)])
def test_a_stream_passes_a_bridge_that_does_not_touch_it(tmp_path, depth, speed):
    stream = {"h_left": depth, "h_right": depth, "u_left": speed, "u_right": speed}
    bridge = "50 soffit=4 deck=5 span=12"
    run = solve(tmp_path, L=100, nx=50, width=10, **stream, bridge=bridge, t_final=20)
    assert run["h"][-1] == pytest.approx(depth, abs=3e-3)


@pytest.mark.parametrize(
    "structure", [{"bridge": "50 soffit=8 deck=9 span=30"}, {"weir": "50 0.1"}]
)
def test_a_structure_just_above_a_narrowing_makes_no_energy(tmp_path, structure):
    channel = {"x": [0, 50, 51, 100], "z": [0, 0, 0, 0], "width": [30, 30, 6, 6]}
    flow = steady_flow(60, bc_right="level", bc_right_level=3)
    head = solve(tmp_path, channel=channel, nx=10, **flow, **structure)["energy_head_final"]
    assert head[4] > head[5] - 0.01


def random_crossing(random, x, bed, depth, width):
    """A bridge, a culvert or both, that a river of this size may fill or overtop."""
    rise = depth * log_uniform(random, 0.3, 1.5)
    road = bed + rise * random.uniform(1.1, 1.6)
    span = width * log_uniform(random, 0.2, 1.5)
    shape = random.choice(["box", "arch", "ellipse"])
    keys = {
        "bridge": f"{x} soffit={bed + rise} deck={road} span={span} piers={0.1 * min(span, width)}",
        "culvert": f"{x} invert={bed} length={log_uniform(random, 5, 60)} road={road} "
        f"rise={rise} span={span / 3} shape={shape} barrels={random.integers(1, 4)}",
    }
    return {key: keys[key] for key in [["bridge"], ["culvert"], list(keys)][random.integers(3)]}


@pytest.mark.parametrize("seed", range(4))
def test_a_surge_through_a_random_crossing_keeps_its_water_and_makes_no_energy(tmp_path, seed):
    random = np.random.default_rng(seed)
    depths = [random.uniform(2, 5), random.uniform(0, 2) * (seed // 2)][:: 1 - 2 * (seed % 2)]
    keys = {"L": 300, "nx": 30, "width": 10, "side_slope": seed % 3, "t_final": 600}
    keys |= {"h_left": depths[0], "h_right": depths[1], "bc_left": "wall", "bc_right": "wall"}
    keys |= {"friction": "manning", "roughness": 0.03, "output_every": 5}
    run = solve(tmp_path, **keys, **random_crossing(random, 150, 0, 2, 10))
    assert np.abs(run["mass_integral"] / run["mass_integral"][0] - 1).max() < 1e-13
    assert run["dissipation"].min() >= -1e-3 * run["dissipation"].max()
    assert np.ptp(run["eta"][-1]) < 0.1 * np.ptp(depths)
    banks = keys["side_slope"] * run["h"]
    speed = np.abs(run["u"]) + np.sqrt(G * run["h"] * (10 + banks) / (10 + 2 * banks))
    assert np.median(run["dt"][1:-1] * speed[1:-1].max(axis=1)) == pytest.approx(9, rel=0.01)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", ["sloping", "ineffective"])
def test_a_random_crossing_fills_from_dry_to_its_steady_start_without_chatter(tmp_path, kind, seed):
    random = generator(seed, kind)
    valley = Valley(random, kind, froude=(0.15, 0.5))
    length = round(valley.depth / valley.slope)
    discharge = valley.discharge(valley.depth * random.choice([0.4, 0.8, 1.5]))
    keys = valley.prism(tmp_path, length) | steady_flow(discharge) | {"nx": 24}
    keys |= random_crossing(random, length / 2, valley.depth / 2, valley.depth, valley.bottom)
    start = solve(tmp_path / "steady", **keys)
    filling = start["mass_integral"][0] / discharge
    keys |= {"start": "given", "h_left": 0, "h_right": 0, "t_final": 20 * filling}
    run = solve(tmp_path / "dry", **keys, output_interval=filling / 10)
    assert run["discharge"][-20:] == pytest.approx(discharge, rel=1e-3)
    assert run["eta"][-1] == pytest.approx(start["eta"][0], abs=2e-3)


def bridge(station, soffit, deck, span=(4, 16), width=WIDTH, by_energy=False):
    """With one pier of 1 m in the middle of its span."""
    offsets = cells(0, span[0], span[0], span[1], span[1], width)
    side = offsets + cells(*[deck] * 6) + cells("", "", soffit, soffit, "", "")
    pier = sum(span) / 2
    return (
        f"Type RM Length L Ch R = 3 ,{station},,,\nBridge Culvert--1,0,-1,-1, 0\n"
        "Deck Dist Width WeirC Skew NumUp NumDn MinLoCord MaxHiCord MaxSubmerge Is_Ogee\n"
        f"30,40,1.5,0, 6, 6, , , 0.95, 0, 0,0,,\n{side}{side}"
        f"Pier Skew, UpSta & Num, DnSta & Num=  ,{pier}, 2 ,{pier}, 2 , 0 , 0 , 0 ,,\n"
        + 2 * (cells(1, 1) + cells(0, deck))
        + f"BR Coef=-1 , 0 , 0 ,, 0 ,,0.4,0.7,{-int(by_energy)},,1,\n\n"
    )


def conveyance(width, depth, walls=2):
    return width * depth * (width * depth / (width + walls * depth)) ** (2 / 3) / ROUGHNESS


@pytest.mark.parametrize("nx", [9, 100])
def test_a_surveyed_bridge_holds_all_the_loss_between_its_sections(tmp_path, nx):
    keys = survey(tmp_path, reach("Brook,Main", 300, 0, {200: bridge(150, 11.6, 15)}))
    solve(tmp_path, **keys, structures="survey", nx=nx, **steady_flow(50))
    levels = section_levels(tmp_path)
    head = 10.2 + analytic.head(50 / WIDTH, levels["200"] - 10.2)
    area = 11 * 1.4
    assert head == pytest.approx(11.6 - 0.7 + (50 / (0.4 * area)) ** 2 / (2 * G), abs=0.01)
    normal = analytic.bisect(lambda h: conveyance(WIDTH, h) * SLOPE**0.5 - 50, 0.1, 9.0)
    assert levels["100"] == pytest.approx(10.1 + normal, abs=0.01)


def dammed_river(folder):
    """A flood comes to gates that are opening, and breaches their weir. A bridge stands below."""
    weir = inline_weir(650, 14, ["Left", "Right"])
    below = bridge(350, 12, 13).replace("30,40,", "0,40,")  # so both are on the edges of 4 ranks
    geometry = reach("Brook,Main", 900, 0, {700: weir, 400: below})
    keys = survey(folder, geometry.replace("Exp/Cntr=0,0", "Exp/Cntr=0.5,0.3"))
    (folder / "gates.csv").write_text("time,opening\n0,0.5\n200,1.5\n")
    keys |= {"structures": "survey", "transition_losses": True, "nx": 18, "output_interval": 50}
    keys |= {"gate_opening": [f"650 1 auto {folder / 'gates.csv'}", "650 2 1 0.25"]}
    keys |= {"x_dam": 250, "dam_crest": 14, "breach": "overtopping", "breach_start": 0}
    keys |= {"breach_width": 6, "breach_time": 100}
    keys |= {"inflow": "400 450 2", "inflow_velocity": "river"}
    flood = {"time": [0, 300], "discharge": [10, 60]}
    return keys | steady_flow(flood) | {"t_final": 600}


@pytest.fixture(scope="module")
def dammed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dammed")
    keys = dammed_river(folder)
    return keys, solve(folder, **keys)


def test_the_pool_of_a_surveyed_dam_starts_where_its_gates_pass_the_flow(dammed):
    run = dammed[1]
    head = run["eta"][0, 4] + run["u"][0, 4] ** 2 / (2 * G) - 11
    assert 0.6 * (2 * 2 * 0.5 + 2 * 0.25) * np.sqrt(2 * G * head) == pytest.approx(10, rel=1e-3)


@pytest.mark.parametrize("crest", [14, 14.2])
def test_a_breach_takes_its_width_out_of_a_surveyed_crest(tmp_path, crest):
    weir = inline_weir(150, 14).replace(cells(0, 14, WIDTH, 15), cells(0, 14, WIDTH, 14))
    keys = survey(tmp_path, reach("Brook,Main", 300, 0, {200: weir})) | steady_flow(60)
    keys |= {"structures": "survey", "nx": 12, "x_dam": 150, "dam_crest": crest, "t_final": 3000}
    keys |= {"breach": "overtopping", "breach_width": 8, "breach_side_slope": 0}
    run = solve(tmp_path, **keys, breach_bottom=13.5, breach_time=10)
    head = run["eta"][-1, 5] + run["u"][-1, 5] ** 2 / (2 * G)
    passed = 1.7 * 12 * (head - 14) ** 1.5 + 1.705 * 8 * (head - 13.5) ** 1.5
    assert passed == pytest.approx(60, rel=2e-3)


def test_a_dam_that_has_not_failed_leaves_a_drowned_weir_the_friction_of_its_reach(tmp_path):
    weir = inline_weir(150, 10.3).replace(cells(0, 10.3, WIDTH, 11.3), cells(0, 10.3, WIDTH, 10.3))
    keys = survey(tmp_path, reach("Brook,Main", 300, 0, {200: weir})) | steady_flow(150)
    keys |= {"structures": "survey", "nx": 12, "t_final": 600}
    dam = {"x_dam": 150, "dam_crest": 10.3, "breach": "overtopping", "breach_start": 1e4}
    plain, dammed = solve(tmp_path, **keys), solve(tmp_path, **keys, **dam)
    normal = analytic.bisect(lambda h: conveyance(WIDTH, h) * SLOPE**0.5 - 150, 0.1, 9.0)
    assert dammed["h"][-1, 0] == pytest.approx(normal, abs=1e-3)
    assert dammed["eta"] == pytest.approx(plain["eta"], abs=1e-6)


def test_crossings_have_the_same_bits_on_the_edges_of_ranks_and_after_a_restart(tmp_path, dammed):
    keys, alone = dammed
    case = write_case(tmp_path, **keys, format="pnetcdf")
    arguments = [case, "-o", tmp_path, "--no-plots", "--restart"]
    amerta(*arguments, *STOP_AT_ONCE, ranks=2, status=75)
    amerta(*arguments, ranks=4, env={"AMERTA_VECTORS": "baseline"})
    assert_same_bits(Result(tmp_path / "run.nc"), alone)


def node(station, points, banks, lengths, losses="0,0"):
    y = points[::2]
    return (
        f"Type RM Length L Ch R = 1 ,{station},{lengths}\n#Sta/Elev= {len(y)}\n{cells(*points)}"
        f"#Mann= 1 , 0 , 0\n{cells(y[0], ROUGHNESS, 0)}Bank Sta={banks}\nExp/Cntr={losses}\n\n"
    )


def test_a_throat_loses_the_shares_of_its_contraction_and_of_its_expansion(tmp_path):
    geometry = "River Reach=Brook,Main\n" + "".join(
        node(9 - k, [0, 9, 0, 0, width, 0, width, 9], f"0,{width}", "50,50,50", "0.5,0.2")
        for k, width in enumerate([20, 20, 10, 10, 16, 16])
    )
    keys = survey(tmp_path, geometry) | {"friction": "none", "nx": 50, "transition_losses": True}
    run = solve(tmp_path, **keys, **steady_flow(60, bc_right="level", bc_right_level=3))
    depths = run["h"][-1, [2, 25, 47]]
    kinetic = run["u"][-1, [2, 25, 47]] ** 2 / (2 * G)
    lost = -np.diff(depths + kinetic)
    assert lost == pytest.approx([0.2, -0.5] * np.diff(kinetic), rel=0.02)


PLAINS = np.array([[0, 9], [0, 2], [100, 2], [100, 0], [120, 0], [120, 2], [170, 2], [170, 9]])


def level_plains(folder, lengths="100,100,100", structure=""):
    nodes = [node(4 - k, PLAINS.ravel(), "100,120", lengths, "0.3,0.1") for k in range(4)]
    return survey(folder, "".join(["River Reach=Brook,Main\n", *nodes[:2], structure, *nodes[2:]]))


@pytest.mark.parametrize(
    "structure",
    [bridge(2.5, 1, 2.2, (102, 118), 170, by_energy) for by_energy in (False, True)]
    + [inline_weir(2.5, 0.1)],
    ids=["pressure", "energy", "weir"],
)
def test_a_crossing_deep_under_a_flood_costs_little_more_than_the_open_river(tmp_path, structure):
    keys = level_plains(tmp_path, structure=structure)
    keys |= steady_flow(200, bc_right="level", bc_right_level=5) | {"nx": 30}
    falls = []
    for structures in ["ignore", "survey"]:
        solve(tmp_path, **keys, structures=structures)
        levels = section_levels(tmp_path)
        falls += [levels["3"] - levels["2"]]
    assert 0.95 * falls[0] < falls[1] < 3 * falls[0]


def test_short_overbanks_do_not_shorten_a_weir_across_them(tmp_path):
    keys = level_plains(tmp_path, "50,100,50") | {"overbank_lengths": True, "weir": "150 4"}
    run = solve(tmp_path, **keys, nx=30, **steady_flow(100, bc_right="level", bc_right_level=3))
    assert run["eta"][-1, 14] == pytest.approx(4 + (100 / (1.705 * 170)) ** (2 / 3), abs=0.01)


def test_overbanks_store_and_resist_by_their_own_lengths(tmp_path):
    geometry = "River Reach=Brook,Main\n" + "".join(
        node(9 - k, (PLAINS + [0, 5 - k]).ravel(), "100,120", "500,1000,1300") for k in range(3)
    )
    parts = np.array([conveyance(100, 1.5, 1), 70 * (70 / 24) ** (2 / 3) / ROUGHNESS])
    parts = np.r_[parts, conveyance(50, 1.5, 1)]
    mean_length = parts @ [500, 1000, 1300] / parts.sum()
    discharge = parts.sum() * np.sqrt(1 / mean_length)
    keys = survey(tmp_path, geometry) | {"overbank_lengths": True, "nx": 20}
    run = solve(tmp_path, **keys, **steady_flow(discharge))
    assert run["h"][-1] == pytest.approx(3.5, abs=5e-3)
    assert run["mass_integral"][-1] == pytest.approx(2 * (150 * 500 + 70e3 + 75 * 1300), rel=3e-3)


@pytest.mark.parametrize("velocity", ["zero", "river"])
def test_an_inflow_keeps_the_momentum_or_the_energy_of_the_river(tmp_path, velocity):
    keys = {"L": 100, "nx": 50, "width": 10, "inflow": "30 70 20", "inflow_velocity": velocity}
    run = solve(tmp_path, **keys, **steady_flow(10, bc_right="level", bc_right_level=2))
    h, q = run["h"][-1, [0, -1]], np.array([1, 3])
    kept = analytic.head(q, h) if velocity == "river" else np.sqrt(h**2 + 2 * q * q / (G * h))
    assert kept[0] == pytest.approx(kept[1], abs=1e-3)
