"""The series of NAME_gauges.csv. Of thousands of gauges, only those to be drawn are parsed."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import chain
from pathlib import Path

import numpy as np

from .result import Result
from .tables import Kind, header_of, read_table
from .thinning import Array, spread

MOST_GAUGES = 36
LONGEST_NAME = 40  # characters, in a figure


@dataclass(frozen=True)
class Gauge:
    name: str
    x: float
    series: dict[str, Array]  # by column


@dataclass(frozen=True)
class Gauges:
    drawn: list[Gauge]  # along x
    count: int  # in the file
    start: datetime | None  # the date of t = 0


def shortened(name: str, longest: int = LONGEST_NAME) -> str:
    return name if len(name) <= longest else f"{name[: longest - 1]}…"


def place_name(name: str, x: float) -> str:
    place = f"x = {x:.10g} m".replace(" ", "\N{NO-BREAK SPACE}").replace("-", "−")
    return f"{shortened(name)}, {place}" if name else place


def gauge_table(run: Result) -> Path | None:
    return run.companion("_gauges.csv", "gauges")


class _Sieve:
    """Learns the places from the rows of the first time, and blanks the rows of all but some."""

    def __init__(self, wanted: Collection[float]) -> None:
        self.wanted = wanted
        self.left_out = 0

    def _unwanted(self, rows: list[str]) -> set[str]:
        fields = [row.split(",", 2)[1] for row in rows]
        try:
            places = sorted(set(fields), key=float)
        except ValueError:  # the table's reader will say where
            return set()
        kept = {places[index] for index in spread(len(places), MOST_GAUGES)}
        observed = [place for place in places if float(place) in self.wanted]
        kept.update(observed[index] for index in spread(len(observed), MOST_GAUGES))
        self.left_out = sum(field not in kept for field in fields)
        return set(places) - kept

    def __call__(self, lines: Iterator[str]) -> Iterator[str]:
        header = next(lines, "")
        yield header
        first: list[str] = []
        unwanted: set[str] = set()
        if header_of(header)[:2] == ["time", "x"]:
            for line in lines:
                first.append(line)
                if line.count(",") < 2 or line.partition(",")[0] != first[0].partition(",")[0]:
                    unwanted = self._unwanted(first[:-1])
                    break
        for line in chain(first, lines):
            yield "" if unwanted and line.partition(",")[2].partition(",")[0] in unwanted else line


def read_gauges(path: Path, wanted: Collection[float] = ()) -> Gauges:
    """Evenly spread ones, and those at the places `wanted`."""
    sieve = _Sieve(wanted)
    table = read_table(path, Kind.GAUGES.value, sieve=sieve)
    rows: dict[tuple[float, str], list[int]] = {}
    for row, (x, name) in enumerate(zip(table.numbers["x"].tolist(), table.text("name"))):
        if np.isfinite(x):
            rows.setdefault((x, name), []).append(row)
    drawn = [
        Gauge(name, x, {column: values[own] for column, values in table.numbers.items()})
        for (x, name), own in sorted(rows.items())
    ]
    start = None
    with suppress(ValueError, OverflowError):
        date = datetime.fromisoformat(table.text("date")[0].removesuffix("Z"))
        start = date.replace(tzinfo=None) - timedelta(seconds=table.numbers["time"][0])
    return Gauges(drawn, len(drawn) + sieve.left_out, start)
