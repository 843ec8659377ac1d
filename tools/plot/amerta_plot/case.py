"""The case that a result file carries as text, and the places that it names."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass

STRUCTURES = ("weir", "gate", "loss")


def settings(text: str) -> list[tuple[str, str]]:
    """The keys and values of `key = value` lines, in their order. A key may repeat."""
    pairs = (line.partition(" = ") for line in text.split("\n"))
    return [(key, value) for key, equals, value in pairs if equals]


def numbers(value: str) -> list[float]:
    """Those with which a value begins."""
    found = []
    with suppress(ValueError):
        for word in value.split():
            found.append(float(word))
    return found


@dataclass(frozen=True)
class Structure:
    kind: str  # "dam", or one of STRUCTURES
    x: float
    level: float  # of its crest or sill; NaN for a loss


def structures(case: str, left_end: float) -> list[Structure]:
    """The dam that stands, and the weirs, gates and losses."""
    found = []
    keys = dict(settings(case))
    if crest := numbers(keys.get("dam_crest", "")):
        inside = numbers(keys.get("x_dam", "")) if keys.get("bc_left") != "reservoir" else []
        found.append(Structure("dam", inside[0] if inside else left_end, crest[0]))
    for key, value in settings(case):
        if key in STRUCTURES and len(given := numbers(value)) >= 2:
            found.append(Structure(key, given[0], math.nan if key == "loss" else given[1]))
    return found
