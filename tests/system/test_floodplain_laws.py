"""Physical laws on random rivers with floodplains, with the default settings."""

import numpy as np
import pytest
from floodplains import KINDS, STAGES, Valley, generator
from harness import G, solve
from rivers import TRIALS, energy, log_uniform

RIVER = {"bc_left": "discharge", "bc_right": "normal", "start": "steady", "output_every": 0}


def on_valleys(share=1 / 3):
    """Tries a law on every kind, with this share of the seeds. Each seed tries the next stage."""
    seeds = range(max(round(share * TRIALS), 1))
    return pytest.mark.parametrize(("kind", "seed"), [(k, s) for k in KINDS for s in seeds])


def draw(kind, seed, **options):
    random = generator(seed, kind)
    valley = Valley(random, kind, **options)
    return random, valley, valley.level(random, STAGES[(seed + KINDS.index(kind)) % 3])


def cell_size(random, valley):
    """From a fall of a fiftieth of the bank's height in a cell to a half, and 10 to 500 m."""
    return round(np.clip(log_uniform(random, 0.02, 0.5) * valley.depth / valley.slope, 10, 500))


@on_valleys()
def test_a_uniform_flow_stays_uniform(tmp_path, kind, seed):
    random, valley, level = draw(kind, seed)
    dx = cell_size(random, valley)
    run = solve(
        tmp_path,
        **valley.prism(tmp_path, 40 * dx),
        **RIVER,
        nx=40,
        bc_left_discharge=valley.discharge(level),
        t_final=2000 * dx / np.sqrt(G * valley.depth),
    )
    assert np.ptp([run["h"][0], run["h"][-1], run["h_max"]]) < 0.02
    assert run["discharge_max"] == pytest.approx(valley.discharge(level), rel=5e-3)
    if valley.follows_formula(valley.section(), level) and valley.slope < 1e-3:
        assert run["h"][-1] == pytest.approx(level, abs=0.02)


@on_valleys()
def test_a_drowned_sill_and_a_held_level_leave_a_uniform_flow_as_it_is(tmp_path, kind, seed):
    random, valley, level = draw(kind, seed)
    dx = cell_size(random, valley)
    keys = {**valley.prism(tmp_path, 20 * dx), **RIVER, "nx": 20}
    keys["t_final"] = 1000 * dx / np.sqrt(G * valley.depth)
    discharge = valley.discharge(level)
    h = solve(tmp_path, **keys, bc_left_discharge=discharge)["h"][0, 10]

    crest = valley.slope * 10 * dx + 0.03 * valley.depth
    sill = solve(tmp_path, **keys, bc_left_discharge=discharge, weir=f"{10 * dx} {crest}")
    assert sill["discharge_max"] == pytest.approx(discharge, rel=5e-3)
    assert -0.02 < sill["h"][-1, 9] - h < 0.05 * valley.depth

    held = solve(tmp_path, **{**keys, "bc_left": "depth"}, bc_left_depth=h)
    assert held["discharge"][-1] == pytest.approx(discharge, rel=5e-3)


@on_valleys()
def test_noise_on_a_uniform_flow_dies(tmp_path, kind, seed):
    random, valley, level = draw(kind, seed)
    dx = cell_size(random, valley)
    keys = {**valley.prism(tmp_path, 40 * dx), "nx": 40}
    start = solve(tmp_path, **keys, **RIVER, bc_left_discharge=valley.discharge(level), t_final=1)
    h, u = start["h"][0, 20], start["u"][0, 20]
    noise = 1e-3 * random.uniform(-1, 1, 40)
    run = solve(
        tmp_path,
        **keys,
        initial={"x": start["x"], "h": h * (1 + noise - noise.mean()), "u": u + 0 * noise},
        bc_left="periodic",
        bc_right="periodic",
        t_final=6000 * dx / np.sqrt(G * valley.depth),
        output_every=0,
    )
    assert run["h"][-1].std() < 0.2 * run["h"][0].std()


@on_valleys()
def test_a_flood_keeps_smooth_envelopes_that_converge_and_never_grow(tmp_path, kind, seed):
    random, valley, level = draw(kind, seed)
    length = 24 * cell_size(random, valley)
    base, peak = valley.discharge(0.4 * valley.depth), valley.discharge(level + 0.1 * valley.depth)
    speed = valley.discharge(valley.depth) / (valley.depth * valley.bottom)
    # No quicker than friction can answer: a surge is not a flood, and may well be deeper.
    rise = max(valley.depth / valley.slope, length / 6) / speed * log_uniform(random, 1.5, 5)
    rise *= np.sqrt(max(peak / valley.discharge(valley.depth), 1))
    keys = {
        **valley.prism(tmp_path, length),
        **RIVER,
        "bc_left_discharge": {"time": [0, rise, 3 * rise], "value": [base, peak, base]},
        "t_final": 3 * rise + 3 * length / speed,
    }
    runs = [solve(tmp_path / str(nx), **keys, nx=nx) for nx in (24, 48, 144)]
    for run in runs:
        assert run["discharge_max"].max() < 1.02 * peak
        assert np.diff(run["discharge_max"]).max() < 0.03 * peak
        for name, share in [("h_max", 0.02), ("u_max", 0.1 if kind == "levee" else 0.05)]:
            # A bend is smooth, but two in turn are a tooth.
            bends = np.diff(run[name], 2)
            teeth = np.minimum(np.abs(bends[1:]), np.abs(bends[:-1])) * (bends[1:] * bends[:-1] < 0)
            assert teeth.max() < share * run[name].max(), name
    for name in ("h_max", "discharge_max"):
        finest = runs[2][name]
        coarse, fine = (
            np.abs(run[name] - finest.reshape(len(run[name]), -1).mean(axis=1)).mean()
            for run in runs[:2]
        )
        assert fine < coarse + 1e-3 * finest.max(), name


@on_valleys()
def test_a_slow_profile_follows_the_standard_step(tmp_path, kind, seed):
    for attempt in range(100):
        random, valley, level = draw(
            kind, seed + 3000 * attempt + attempt // 10, froude=(0.08, 0.22)
        )
        x = np.round(np.cumsum(np.r_[0, random.uniform(200, 600, 12)]))
        sections = valley.uneven_sections(random, x.size)
        discharge, last = valley.discharge(level), level + random.uniform(0, 0.1) * valley.depth
        places = np.linspace(0, x[-1], 301)
        expected = valley.standard_step(x, sections, discharge, last, places)
        if np.isfinite(expected).all():
            break
    else:
        pytest.fail("no river with a sure answer was drawn")
    run = solve(
        tmp_path,
        **valley.keys(tmp_path, x, sections),
        **{**RIVER, "bc_right": "level"},
        nx=100,
        bc_left_discharge=discharge,
        bc_right_level=last,
        t_final=600,
    )
    assert run["eta"][-1] == pytest.approx(np.interp(run["x"], places, expected), abs=0.05)


@on_valleys(share=1 / 6)
def test_a_steady_inflow_settles_to_one_state_from_any_start(tmp_path, kind, seed):
    random, valley, level = draw(kind, seed, froude=(0.25, 0.6))
    dx = cell_size(random, valley)
    x = np.round(np.cumsum(np.r_[0, random.uniform(1.5, 5, 8)]) * dx)
    discharge = valley.discharge(level)
    volume = x[-1] * valley.plains.sum() * (max(level - valley.depth, 0) + 0.5 * valley.depth)
    keys = {
        **valley.keys(tmp_path, x, valley.uneven_sections(random, x.size)),
        "nx": 26,
        "bc_left": "discharge",
        "bc_left_discharge": discharge,
        "bc_right": "outfall",
        "t_final": (end := 15 * volume / discharge + 4000 * dx / np.sqrt(G * valley.depth)),
        "output_interval": end / 50,
    }
    dry = solve(tmp_path / "dry", **keys, h_left=0, h_right=0)
    deep = solve(tmp_path / "deep", **keys, h_left=2.5 * valley.depth, h_right=2 * valley.depth)
    for run in (dry, deep):
        assert np.ptp(run["h"][-5:], axis=0).max() < 1e-3 * valley.depth
        assert run["discharge"][-1] == pytest.approx(discharge, rel=5e-3)
    assert np.abs(dry["h"][-1] - deep["h"][-1]).max() < 0.01 * valley.depth


@on_valleys(share=1 / 6)
def test_flow_through_a_constriction_never_falls_as_the_tailwater_falls(tmp_path, kind, seed):
    random, valley, level = draw(kind, seed, froude=(0.1, 0.3))
    dx = round(log_uniform(random, 20, 200))
    ramp, length = random.choice([0.05, 0.3, 2]), log_uniform(random, 0.2, 4)
    x = np.round(dx * np.cumsum([0, random.uniform(6, 7), ramp, length, ramp, 6]), 1)
    throat = valley.section(wider=random.uniform(0.5, 1), plains=random.uniform(0.01, 0.5))
    whole = valley.section()
    head = level + valley.slope * x[-1]
    falls = np.array([0.03, 0.03, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.5, 0.9]) * level
    hold = 2000 * dx / np.sqrt(G * valley.depth) + 8 * x[-1] * valley.plains.sum() / (
        valley.discharge(valley.depth) / valley.depth
    )
    times = hold * (np.arange(falls.size)[:, None] + [0.05, 1.01]).ravel()
    run = solve(
        tmp_path,
        **valley.keys(tmp_path, x, [whole, whole, throat, throat, whole, whole]),
        nx=16,
        eta_left=head,
        eta_right=head,
        bc_left="reservoir",
        reservoir_level=head,
        bc_right="level",
        bc_right_level={"time": times, "value": np.repeat(head - falls, 2)},
        t_final=hold * falls.size,
        output_interval=hold,
    )
    flow = run["discharge"][3:, 3]
    assert flow[0] > 0
    assert np.diff(flow).min() > -1e-3 * flow.max()
    assert run["discharge"][3:] == pytest.approx(np.tile(flow[:, None], 16), rel=5e-3)


@on_valleys()
def test_energy_in_a_closed_basin_never_grows(tmp_path, kind, seed):
    random, valley, level = draw(kind, seed, froude=(0.05, 0.2))
    dx = round(log_uniform(random, 10, 200))
    x = np.round(np.cumsum(np.r_[0, random.uniform(1, 7, 10)]) * dx)
    step = valley.depth * log_uniform(random, 0.02, 0.6)
    level += valley.slope * x[-1] / 2
    run = solve(
        tmp_path,
        **valley.keys(tmp_path, x, valley.uneven_sections(random, x.size)),
        bc_left="wall",
        bc_right="wall",
        nx=40,
        eta_left=level + step / 2,
        eta_right=level - step / 2,
        t_final=3000 * dx / np.sqrt(G * valley.depth),
        output_interval=30 * dx / np.sqrt(G * valley.depth),
    )
    free = np.ptp(energy(run))
    assert energy(run)[0] - energy(run)[-1] > 0.9 * free
    assert np.diff(energy(run)).max() < 1e-3 * free
    assert np.abs(run["mass_residual"]).max() < 1e-12 * run["mass_integral"][0]
