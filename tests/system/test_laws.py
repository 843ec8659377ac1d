"""Physical laws on random rivers: coarse, steep and abrupt, with the default settings."""

import numpy as np
import pytest
from harness import G, solve
from rivers import (
    FORMS,
    SEEDS,
    Prism,
    channel_keys,
    energy,
    generator,
    log_uniform,
    random_friction,
    random_shape,
    survey_table,
)

WALLS = {"bc_left": "wall", "bc_right": "wall"}


def on_rivers(*delicate, fails=()):
    """Tries a law on every form and seed, and on the rivers that come nearest to breaking it."""
    rivers = {(form, seed) for form in FORMS for seed in SEEDS} | set(delicate)
    known = pytest.mark.xfail(strict=True, raises=AssertionError, reason="docs/verification.md")
    return pytest.mark.parametrize(
        ("form", "seed"),
        sorted(rivers - set(fails)) + [pytest.param(*river, marks=known) for river in fails],
    )


@on_rivers()
def test_noise_on_a_uniform_flow_dies(tmp_path, form, seed):
    random = generator(seed, form)
    river = Prism(random, form, nx=60)
    h, u = river.depth, river.velocity(river.depth)
    x = (np.arange(60) + 0.5) * river.dx
    noise = 1e-3 * np.diff(random.uniform(-1, 1, 60)[np.r_[0:60, 0]])  # adds no water
    run = solve(
        tmp_path,
        **river.keys(),
        initial={"x": x, "h": h * (1 + noise), "u": u + 0 * x},
        bc_left="periodic",
        bc_right="periodic",
        t_final=6000 * river.dx / (u + river.celerity(h)),
        output_every=1000,
    )
    size = run["h"].std(axis=1)
    assert size[-1] < 0.2 * size[0]
    assert size[-1] <= max(size[2], 1e-9 * h)
    assert run["discharge"][-1] == pytest.approx(river.discharge(h), rel=2e-3)


@on_rivers()
def test_a_flood_in_a_prismatic_channel_does_not_grow(tmp_path, form, seed):
    random = generator(seed, form)
    river = Prism(random, form, nx=60, froude=(0.1, 4), least_fall=0.03)
    peak, speed = river.discharge(river.depth), river.wave_speed(river.depth)
    base = river.depth * random.choice([0, 0, 0.1, 0.5])
    low, u = (river.discharge(base), river.velocity(base)) if base else (0, 0)
    # No quicker than friction can answer: a surge is not a flood, and may well be deeper.
    rise = max(river.dx / speed, 5 * river.depth / (river.slope * speed)) * log_uniform(
        random, 1, 20
    )
    hold = rise * random.choice([0, 3])
    run = solve(
        tmp_path,
        **river.keys(),
        h_left=base,
        h_right=base,
        u_left=u,
        u_right=u,
        bc_left="discharge",
        bc_left_discharge={
            "time": [0, rise, rise + hold, 3 * rise + hold],
            "value": [low, peak, peak, low],
        },
        bc_right=random.choice(["normal", "transmissive"]),
        t_final=3 * rise + hold + 90 * river.dx / speed,
        output_every=0,
    )
    assert run["discharge_max"][20] > 0
    assert run["discharge_max"].max() < 1.03 * peak
    assert run["h_max"].max() < 1.04 * river.depth


def rough_bed(random, nx, dx, relief, slope=0):
    """Rows a fraction of a cell to several cells apart, some of them steps."""
    length = nx * dx
    rows = random.uniform(0, length, int(nx * log_uniform(random, 0.15, 2)))
    x = np.sort(np.concatenate([[0, length], rows, rows[: random.choice([0, 4])]]))
    return x, slope * (length - x) + random.uniform(0, relief, x.size)


@on_rivers()
def test_energy_in_a_closed_basin_never_grows(tmp_path, form, seed):
    random = generator(seed, form)
    dx, depth = log_uniform(random, 10, 500), log_uniform(random, 0.2, 20)
    x, z = rough_bed(random, 40, dx, depth * log_uniform(random, 0.2, 3))
    width = depth * 20 * log_uniform(random, 1, 30) ** random.uniform(-0.5, 0.5, x.size)
    step = depth * log_uniform(random, 0.003, 1)
    level = np.median(z) + depth * random.uniform(0, 1)
    run = solve(
        tmp_path,
        **channel_keys(random, form, x, z, width, depth),
        **(random_friction(random) if random.random() < 0.5 else {}),
        **WALLS,
        nx=40,
        eta_left=level + step,
        eta_right=level,
        t_final=3000 * dx / np.sqrt(G * depth),
        output_interval=30 * dx / np.sqrt(G * depth),
    )
    # Against the energy that the step in level makes free.
    volume = run["mass_integral"][0]
    free = G * min(step, depth) ** 2 * volume / run["h"][0].mean() / 8
    assert np.diff(energy(run)).max() < 1e-3 * free
    assert np.abs(run["mass_residual"]).max() < 1e-12 * volume
    assert run["h"].min() >= 0


@on_rivers(("wide", 12), fails=[("wide", 11)])
def test_a_steady_inflow_settles_to_one_state_from_any_start(tmp_path, form, seed):
    random = generator(seed, form)
    river = Prism(random, "wide", nx=30, froude=(0.2, 0.8), least_fall=0.1)
    depth = river.depth
    relief = depth * log_uniform(random, 0.2, 5) + 0.1 * river.slope * river.dx
    x, z = rough_bed(random, 30, river.dx, relief, river.slope)
    width = 20 * depth * 3 ** random.uniform(-0.5, 0.5, x.size)
    discharge = river.discharge(depth) * (1 if form == "wide" else 20 * depth)
    filling = 30 * river.dx * (1 + relief / depth) / river.velocity(depth)
    keys = {
        **channel_keys(random, form, x, z, width, depth),
        **river.friction,
        "nx": 30,
        "bc_left": "discharge",
        "bc_left_discharge": discharge,
        "bc_right": "outfall",
        "t_final": (end := 4 * filling + 3000 * river.dx / river.celerity(depth)),
        "output_interval": end / 50,
    }
    dry = solve(tmp_path / "dry", **keys, h_left=0, h_right=0)
    deep = solve(tmp_path / "deep", **keys, h_left=4 * depth, h_right=2 * depth)
    for run in (dry, deep):
        assert np.ptp(run["h"][-5:], axis=0).max() < 1e-3 * depth
        assert run["discharge"][-1] == pytest.approx(discharge, rel=5e-3)
    assert np.abs(dry["h"][-1] - deep["h"][-1]).max() < 0.01 * depth


@on_rivers(("trapezoid", 12), ("survey", 12))
def test_flow_through_a_constriction_never_falls_as_the_tailwater_falls(tmp_path, form, seed):
    random = generator(seed, form)
    dx, depth = log_uniform(random, 10, 500), log_uniform(random, 0.5, 10)
    start, length = random.uniform(8, 9), log_uniform(random, 0.1, 5)
    ramp = random.choice([0, 0, 0.3, 2])
    x = dx * np.array([0, start - ramp, start, start + length, start + length + ramp, 20])
    inside = np.array([0, 0, 1, 1, 0, 0])
    is_sill = form == "wide" or random.random() < 0.5
    z = inside * depth * is_sill * random.uniform(0.2, 0.9)
    width = 10 * depth * (1 - inside * random.uniform(0 if is_sill else 0.4, 0.9))
    keys = channel_keys(random, form, x, z, width, depth)
    if form == "survey":
        y, height = random_shape(random, 1, 0.2 * (depth - z.max()))
        keys = {"sections": survey_table(x, z, [(y * w, height) for w in width])}
    # The tailwater falls in steps, each held until the flow is steady.
    falls = np.array([0.02, 0.02, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.6, 1]) * (
        depth - z.max()
    )
    hold = 1500 * dx / np.sqrt(G * depth)
    # A record's discharge is that of the next time step, so the fall starts after it.
    times = hold * (np.arange(falls.size)[:, None] + [0.05, 1.01]).ravel()
    run = solve(
        tmp_path,
        **keys,
        nx=20,
        friction="darcy",
        roughness=depth / dx * log_uniform(random, 0.1, 2),
        eta_left=depth,
        eta_right=depth,
        bc_left="level",
        bc_left_level=depth,
        bc_right="level",
        bc_right_level={"time": times, "value": np.repeat(depth - falls, 2)},
        t_final=hold * falls.size,
        output_interval=hold,
    )
    flow = run["discharge"][3:, 3]
    assert flow[0] > 0
    assert np.diff(flow).min() > -1e-3 * flow.max()
    assert run["discharge"][3:] == pytest.approx(np.tile(flow[:, None], 20), rel=5e-3)
