"""Random rivers for the tests of physical laws, and their uniform flow from the friction laws."""

import os

import numpy as np
from harness import G

# AMERTA_TRIALS=100 makes a longer search.
TRIALS = int(os.environ.get("AMERTA_TRIALS", "6"))
SEEDS = range(TRIALS)
FORMS = ["wide", "trapezoid", "survey"]
ROUGHNESS = {
    "manning": (0.012, 0.15),
    "chezy": (8, 70),
    "darcy": (0.02, 1),
    "linear": (0.002, 0.5),
}


def generator(seed, form):
    return np.random.default_rng([seed, FORMS.index(form)])


def log_uniform(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def random_friction(random):
    law = random.choice(list(ROUGHNESS))
    return {"friction": law, "roughness": log_uniform(random, *ROUGHNESS[law])}


def survey_table(x, z, shapes):
    """The table of a survey whose section at x[k] is shapes[k] = (y, height) over z[k]."""
    x = x + 1e-6 * np.cumsum(
        np.diff(x, prepend=-1) == 0
    )  # a table cannot have two sections at one place
    return {
        "x": np.concatenate([np.full(len(y), at) for at, (y, _) in zip(x, shapes)]),
        "y": np.concatenate([y for y, _ in shapes]),
        "z": np.concatenate([bed + height for bed, (_, height) in zip(z, shapes)]),
    }


def random_shape(random, width, depth):
    """A section with a random bottom, between high walls."""
    y = np.sort(np.concatenate([[0, 0, 1, 1], random.uniform(0, 1, 5)])) * width
    height = random.uniform(0, depth, y.size)
    height[[0, -1]] = 50 * depth
    return y, height - height.min()


def channel_keys(random, form, x, z, width, depth):
    """A channel of this form on the bed (x, z), about as wide as `width` says."""
    if form == "survey":
        shapes = [random_shape(random, w, depth) for w in width]
        return {"sections": survey_table(x, z, shapes)}
    if form == "wide":
        return {"channel": {"x": x, "z": z}}
    return {"channel": {"x": x, "z": z, "width": width}, "side_slope": random.choice([0, 2])}


def energy(run):
    """With the motion of the films that the stored energy leaves out."""
    area = run.get("area", run["h"])
    films = np.where(run["h"] <= run.attrs["h_dry_threshold"], 0.5 * area * run["u"] ** 2, 0)
    return run["energy_integral"] + films.sum(axis=1) * (run["x"][1] - run["x"][0])


class Prism:
    """A straight, uniform channel whose flow at `depth` is stable, and all that follows from it."""

    def __init__(self, random, form, nx, froude=(0.02, 4), least_fall=0):
        self.form, self.nx = form, nx
        while True:
            self.draw(random)
            depths = self.depth * np.geomspace(0.01, 1.2, 30)
            if (
                least_fall < self.slope * self.dx / self.depth < 30
                and self.vedernikov(depths).max() < 0.9
                and froude[0] < self.froude(self.depth) < froude[1]
            ):
                return

    def draw(self, random):
        self.dx = log_uniform(random, 10, 500)
        self.slope = log_uniform(random, 1e-4, 0.2)
        self.depth = log_uniform(random, 0.05, 5)
        self.friction = random_friction(random)
        self.side = random.choice([0, 0.5, 2])
        self.width = (
            self.depth * log_uniform(random, 1, 100) * (random.random() < 0.9 or not self.side)
        )
        # A survey's banks lean further out above half the depth.
        self.upper_side = self.side + (random.uniform(0, 3) if self.form == "survey" else 0)

    def section(self, h):
        """The area, top width and wetted perimeter."""
        if self.form == "wide":
            return h, 1, 1
        low, high = np.minimum(h, self.depth / 2), np.maximum(h - self.depth / 2, 0)
        middle = self.width + 2 * self.side * low
        return (
            low * (self.width + self.side * low) + high * (middle + self.upper_side * high),
            middle + 2 * self.upper_side * high,
            self.width + 2 * low * np.hypot(1, self.side) + 2 * high * np.hypot(1, self.upper_side),
        )

    def velocity(self, h):
        area, _, perimeter = self.section(h)
        radius, k = area / perimeter, self.friction["roughness"]
        return {
            "manning": radius ** (2 / 3) * np.sqrt(self.slope) / k,
            "chezy": k * np.sqrt(radius * self.slope),
            "darcy": np.sqrt(8 * G * radius * self.slope / k),
            "linear": G * self.slope / k + 0 * h,
        }[self.friction["friction"]]

    def discharge(self, h):
        return self.section(h)[0] * self.velocity(h)

    def celerity(self, h):
        area, top, _ = self.section(h)
        return np.sqrt(G * area / top)

    def froude(self, h):
        return self.velocity(h) / self.celerity(h)

    def wave_speed(self, h):
        """Of a kinematic wave: dQ/dA."""
        above = h * (1 + 1e-6)
        gain = self.section(above)[0] - self.section(h)[0]
        return (self.discharge(above) - self.discharge(h)) / gain

    def vedernikov(self, h):
        return (self.wave_speed(h) - self.velocity(h)) / self.celerity(h)

    def keys(self):
        length = self.nx * self.dx
        keys = {"nx": self.nx, **self.friction}
        if self.form == "survey":
            knee = self.width / 2 + self.side * self.depth / 2
            right = np.array([self.width / 2, knee, knee + 9.5 * self.depth * self.upper_side])
            height = self.depth * np.array([0, 0.5, 10])
            shape = (np.r_[-right[::-1], right], np.r_[height[::-1], height])
            return {
                **keys,
                "sections": survey_table([0, length], [self.slope * length, 0], [shape] * 2),
            }
        if self.form == "trapezoid":
            keys |= {"width": self.width, "side_slope": self.side}
        return {**keys, "L": length, "bed_slope": self.slope}
