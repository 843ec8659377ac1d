"""Random surveys that are hard to start from: steep or mild, with pools, constrictions, floods over
the banks, levees that come and go, and structures."""

import numpy as np
from floodplains import KINDS, Valley
from harness import G
from rivers import log_uniform

OUTLETS = ["normal", "normal", "level", "outfall"]


def uneven_section(random, valley):
    is_constricted = random.random() < 0.2
    return valley.section(
        wider=random.uniform(0.4, 0.8) if is_constricted else random.uniform(0.8, 1.3),
        plains=random.uniform(0.02, 0.3) if is_constricted else random.uniform(0.6, 1.4),
        pool=valley.depth * random.uniform(0, 0.8) * (random.random() < 0.3),
        hole=valley.depth * random.uniform(0, 0.5) * (random.random() < 0.2),
    )


def remove_some_crests(random, path):
    """Leaves levees or ineffective areas at about half of the sections of a HEC-RAS file."""
    head, *sections = path.read_text().split("Type RM")
    for k, text in enumerate(sections):
        if random.random() < 0.5:
            begin = max(text.find("Levee="), text.find("#XS Ineff="))
            sections[k] = text[:begin] + text[text.index("Bank Sta=") :]
    path.write_text("Type RM".join([head, *sections]))


def structure(random, valley, x, length):
    bed = valley.slope * (length - x)
    crest = bed + valley.depth * random.uniform(0.2, 1.3)
    return [
        {"weir": f"{x} {crest}"},
        {"weir": f"{x} {crest} {valley.bottom * random.uniform(0.5, 3)}"},
        {"gate": f"{x} {bed + 0.01} {valley.bottom} {valley.depth * random.uniform(0.5, 2)}"},
        {"loss": f"{x} {log_uniform(random, 0.2, 5)}"},
    ][random.integers(4)]


def random_survey(seed, folder):
    """The keys of a case with a constant inflow, which runs for ten passages of a wave."""
    random = np.random.default_rng([seed, 200])
    valley = Valley(random, KINDS[seed % len(KINDS)], (0.7, 1.5) if seed % 2 else (0.1, 0.7))
    count = random.integers(4, 25)
    spacing = min(valley.depth * log_uniform(random, 0.1, 2) / valley.slope, 1000)
    x = np.round(np.r_[0, np.cumsum(spacing * random.uniform(0.3, 1.7, count - 1))], 1)
    keys = valley.keys(folder, x, [uneven_section(random, valley) for _ in x])
    if valley.has_crest and random.random() < 0.5:
        remove_some_crests(random, keys["sections"])
    if random.random() < 0.4:
        keys |= structure(random, valley, x[-1] * random.uniform(0.2, 0.8), x[-1])
    depth = valley.depth * random.choice([random.uniform(0.1, 1), *random.uniform(0.9, 1.6, 2)])
    outlet = OUTLETS[random.integers(len(OUTLETS))]
    ends = {
        "normal": {"bc_right_slope": valley.slope},
        "level": {"bc_right_level": depth * random.uniform(0.5, 2)},
    }
    return {
        **keys,
        **ends.get(outlet, {}),
        "nx": int(log_uniform(random, 30, 300)),
        "bc_left": "discharge",
        "bc_left_discharge": valley.discharge(depth),
        "bc_right": outlet,
        "t_final": 10 * x[-1] / np.sqrt(G * depth / 4),
    }
