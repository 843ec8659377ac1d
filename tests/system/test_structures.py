"""Weirs, gates and local losses."""

import analytic
import numpy as np
import pytest
from harness import ROOT, G, assert_same_bits, read_csv, solve

WALLS = {"bc_left": "wall", "bc_right": "wall"}
CONTRACTION = 0.611


def weir_discharge(head, tailwater, length, coefficient=1.705):
    drowning = 1 - np.maximum((tailwater / head - 0.67) / 0.33, 0) ** 3
    return drowning * coefficient * length * head**1.5


def settled(folder, discharge, tailwater, is_reversed=False, **keys):
    """The depths on the two sides of a structure in the middle of a channel 10 m wide."""
    inlet, outlet = ("right", "left") if is_reversed else ("left", "right")
    ends = {
        f"bc_{inlet}": "discharge",
        f"bc_{inlet}_discharge": -discharge if is_reversed else discharge,
        f"bc_{outlet}": "level",
        f"bc_{outlet}_level": tailwater,
    }
    water = {"h_left": tailwater, "h_right": tailwater}
    run = solve(folder, L=8, nx=4, width=10, **water, **ends, t_final=400, output_every=1, **keys)
    assert np.ptp(run["h"][-20:], axis=0).max() < 1e-4
    assert np.abs(run["discharge"][-1]) == pytest.approx(discharge, rel=1e-3)
    return run["h"][-1, [2, 1] if is_reversed else [1, 2]]


@pytest.mark.parametrize("is_reversed", [False, True])
@pytest.mark.parametrize("tailwater", [1.0, 2.5])
def test_a_weir_settles_on_its_law(tmp_path, tailwater, is_reversed):
    above, below = settled(tmp_path, 12, tailwater, is_reversed, weir="4 1.5 7 1.9")
    passed = weir_discharge(analytic.head(1.2, above) - 1.5, below - 1.5, 7, 1.9)
    assert passed == pytest.approx(12, rel=2e-3)


@pytest.mark.parametrize("is_reversed", [False, True])
def test_a_drowned_gate_keeps_energy_to_its_jet_and_momentum_after_it(tmp_path, is_reversed):
    above, below = settled(tmp_path, 12, 1.5, is_reversed, gate="4 0 10 0.4")
    q, jet = 1.2, CONTRACTION * 0.4
    over_jet = np.sqrt(below**2 - 2 * q * q / G * (1 / jet - 1 / below))
    assert analytic.head(q, above) == pytest.approx(over_jet + q * q / (2 * G * jet**2), rel=1e-3)


def test_a_long_low_weir_adds_no_energy_to_the_flow(tmp_path):
    above, below = settled(tmp_path, 25, 1.2, weir="4 0.01 20")
    assert above == pytest.approx(below, abs=1e-3)


def test_a_loss_costs_its_share_of_the_velocity_head(tmp_path):
    above, below = settled(tmp_path, 20, 1.2, loss="4 3")
    lost = analytic.head(2, above) - analytic.head(2, below)
    assert lost == pytest.approx(3 * (2 / above) ** 2 / (2 * G), rel=0.01)


def test_a_gate_opens_onto_a_dry_bed_with_the_jet_of_its_vena_contracta(tmp_path):
    run = solve(tmp_path, L=100, nx=200, h_left=5, h_right=0, gate="50 0 1 1", t_final=5)

    def gate(h):
        return CONTRACTION * np.sqrt(2 * G * h / (1 + CONTRACTION / h))

    h = analytic.bisect(lambda h: 2 * h * (np.sqrt(G * 5) - np.sqrt(G * h)) - gate(h), 3.0, 5.0)
    assert run["h"][-1, 85:100] == pytest.approx(h, rel=2e-3)
    assert run["h"][-1, 100:115] == pytest.approx(CONTRACTION, rel=0.01)
    assert run["q"][-1, 100:115] == pytest.approx(gate(h), rel=5e-3)


def test_a_closing_gate_sends_a_surge_that_obeys_the_jump_conditions(tmp_path):
    opening = tmp_path / "opening.csv"
    flow = {"h_left": 2, "h_right": 2, "u_left": 1.5, "u_right": 1.5}
    opening.write_text("time,opening\n0,0.5\n0.2,0\n")
    run = solve(tmp_path, L=400, nx=400, **flow, gate="200 0 1 opening.csv", t_final=30)
    h = analytic.bisect(lambda h: (h - 2) * np.sqrt(G * (h + 2) / (4 * h)) - 1.5, 2.0, 4.0)
    final = run["h"][-1]
    assert final[110:200] == pytest.approx(h, rel=1e-3)
    assert np.abs(run["u"][-1, 110:200]).max() < 5e-3
    assert np.argmax(final > 1 + h / 2) == pytest.approx(200 - 30 * 3 / (h - 2), abs=1.5)
    assert final[200:280] == pytest.approx((np.sqrt(2 * G) - 0.75) ** 2 / G, rel=2e-3)


@pytest.mark.parametrize("structure", [{"gate": "50 0 1 2"}, {"loss": "50 0"}])
def test_a_fast_stream_passes_what_does_not_touch_it(tmp_path, structure):
    stream = {"h_left": 0.5, "h_right": 0.5, "u_left": 6, "u_right": 6}
    run = solve(tmp_path, L=100, nx=50, **stream, **structure, t_final=20)
    assert run["h"][-1] == pytest.approx(0.5, rel=1e-9)


@pytest.mark.parametrize("structure", [{"weir": "50 1"}, {"gate": "50 0 1 1"}])
def test_nearly_level_water_neither_chatters_nor_shortens_the_step(tmp_path, structure):
    water = {"L": 100, "nx": 100, "h_left": 3.001, "h_right": 2.999, "t_final": 5}
    run = solve(tmp_path, **water, **structure, gauges=50, gauge_interval=0.1)
    passed = np.array([float(row["discharge"]) for row in read_csv(tmp_path / "run_gauges.csv")])
    assert passed == pytest.approx(passed[-1], rel=0.01)
    assert 0 < passed[-1] < 0.001 * np.sqrt(3 * G)  # which would pass with no structure
    assert run["dt"] == pytest.approx(0.9 / np.sqrt(3 * G), rel=1e-3)


def random_case(seed):
    """Structures on every face that is an edge of three ranks, and one beside an end."""
    random = np.random.default_rng(seed)
    if seed % 3 == 2:
        length, nx = 10000, 30
        keys = {"sections": ROOT / "configs/tables/surveyed_valley.csv", "friction": "manning"}
        rows = np.loadtxt(keys["sections"], delimiter=",", skiprows=1)
        x = np.unique(rows[:, 0])
        z = np.array([rows[rows[:, 0] == at, 2].min() for at in x])
    else:
        length, nx = 300, 30
        x, z = np.linspace(0, length, 7), random.uniform(0, 1.5, 7)
        keys = {"channel": {"x": x, "z": z, "width": random.uniform(2, 20, 7)}}
        keys |= {"side_slope": random.choice([0, 2])}
        keys |= {"friction": "manning", "roughness": 0.03} if seed % 2 else {}
    places = random.permutation([random.choice([1, nx - 1]), 10, 20, 21]) * length / nx
    levels = np.interp(places, x, z) + random.uniform(0, 1.5, 4) * random.integers(0, 2, 4) + 1e-3
    sizes = random.uniform(0.5, 30, 3)
    depths = random.permutation([random.uniform(2, 5), random.choice([0, random.uniform(0, 5)])])
    ends = "periodic" if seed % 4 == 0 else "wall"
    return keys | {
        "nx": nx,
        "h_left": depths[0],
        "h_right": depths[1],
        "x_dam": places[0],
        "bc_left": ends,
        "bc_right": ends,
        "weir": [f"{places[k]} {levels[k]} {sizes[k]}" for k in (0, 1)],
        "gate": f"{places[2]} {levels[2]} {sizes[2]} {random.uniform(0, 1.5)}",
        "loss": f"{places[3]} {random.uniform(0, 5)}",
        "t_final": length,
        "output_every": 5,
    }


@pytest.mark.parametrize("seed", range(9))
def test_random_structures_keep_the_water_and_make_no_energy(tmp_path, seed):
    run = solve(tmp_path, **random_case(seed))
    assert run["h"].min() >= 0
    assert np.abs(run["mass_integral"] / run["mass_integral"][0] - 1).max() < 1e-13
    assert run["dissipation"].min() >= -1e-3 * run["dissipation"].max()
    assert run["u_max"].max() < 2.5 * np.sqrt(G * (run["eta"][0].max() - run["z"].min()))


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_structures_on_the_edges_of_ranks_give_the_same_bits(tmp_path, seed):
    keys = random_case(seed)
    assert_same_bits(solve(tmp_path / "one", **keys), solve(tmp_path / "three", ranks=3, **keys))
