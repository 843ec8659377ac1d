"""The case that a result file carries as text, and the places that it names."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from dataclasses import dataclass

STRUCTURES = ("weir", "gate", "loss")
LABELS = ("scenario_name", "case_type", "reach")  # free text
CHECKSUM = re.compile(r"[a-z]+ ([0-9a-f]{16})$")
FOLDERS = re.compile(r"^.*/(?=[^/]*\.\w)")  # a slash may also follow the name, as in m3/s
LEADING_FOLDERS = re.compile(r"^[^\s:]*/(?=[^\s/:]*:)")
# Runs that differ only in these are of one case: a sweep or an ensemble sets them, or they cannot
# change the solution.
FREE_KEYS = re.compile(
    r"nx|sweep|format|deflate|observed|members|vary|seed|without_failure|crs"
    r"|(output|gauge|anim|save)\w+"
)


def settings(text: str) -> list[tuple[str, str]]:
    """The keys and values of `key = value` lines, in their order. A key may repeat."""
    pairs = (line.partition(" = ") for line in text.split("\n"))
    return [(key, value) for key, equals, value in pairs if equals]


def differences(identity: str, other: str) -> list[str]:
    """The keys that make two identities those of different cases."""
    unlike = set(settings(identity)) ^ set(settings(other))
    return sorted({key for key, _ in unlike if not FREE_KEYS.fullmatch(key)})


def has_two_states(keys: dict[str, str]) -> bool:
    """Whether the water starts differently on the two sides of `x_dam`."""
    alike = all(keys.get(f"{name}_left") == keys.get(f"{name}_right") for name in ("h", "eta", "u"))
    return keys.get("start") != "steady" and not alike


@dataclass(frozen=True)
class Setting:
    key: str
    value: str  # a file goes by its name alone: its author's folders are nothing to a reader
    file: str = ""  # with the column and unit that were asked for
    checksum: str = ""


def with_sources(case: str, identity: str) -> list[Setting]:
    """The identity tells which values are files: it has the lines of the case, with a checksum
    for each file, and with the values of a repeated key on one line."""
    twins = {key: iter(value.split("; ")) for key, value in settings(identity) if key not in LABELS}
    found = []
    for key, value in settings(case):
        if table := CHECKSUM.search(next(twins.get(key, iter(())), "")):
            *before, path = value.split(" ", table.string[: table.start()].count(" "))
            file = FOLDERS.sub("", path)
            found.append(Setting(key, " ".join([*before, file]), file, table[1]))
        else:
            found.append(Setting(key, value))
    return found


def remarks(text: str) -> list[str]:
    """Warnings or notes, a line each, without the folders of the file that one begins with."""
    return [LEADING_FOLDERS.sub("", line.strip()) for line in text.split("\n") if line.strip()]


def numbers(value: str) -> list[float]:
    """Those with which a value begins."""
    found = []
    with suppress(ValueError):
        for word in value.split():
            found.append(float(word))
    return found


def number(keys: dict[str, str], key: str) -> float:
    """NaN unless the key's value is one number."""
    words = keys.get(key, "").split()
    return next(iter(numbers(words[0])), math.nan) if len(words) == 1 else math.nan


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
