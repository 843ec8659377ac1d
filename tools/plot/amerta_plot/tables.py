"""Reading the CSV files of amerta-mpi. Those that can be drawn alone are known by their headers."""

from __future__ import annotations

import csv
import math
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

import numpy as np

from .errors import BadInputError
from .thinning import Array

TEXT_COLUMNS = {"reference", "scenario", "mode", "scheme", "name", "date", "quantity", "verdict"}
LONGEST_HEADER = 4096


class Kind(Enum):
    """Each with the columns that its figure cannot do without."""

    GAUGES = ("time", "x", "h", "eta", "u", "discharge")
    CONVERGENCE = ("nx", "dx", "l1_h", "l2_h", "l1_q", "order_l1_h", "solve_seconds")
    SCALING = ("mode", "scheme", "ranks", "threads", "cores", "nx", "speedup", "efficiency")


@dataclass(frozen=True)
class Table:
    numbers: dict[str, Array]  # an empty field is NaN
    texts: dict[str, list[str]]

    def __len__(self) -> int:
        return len(next(iter(self.numbers.values())))

    def text(self, name: str) -> list[str]:
        """A column that the file need not have."""
        return self.texts.get(name) or [""] * len(self)


def header_of(line: str) -> list[str]:
    return [name.strip().strip('"') for name in line.split(",")]


def kind_of(path: Path) -> Kind | None:
    with path.open("rb") as file:
        line = file.readline(LONGEST_HEADER).decode("utf-8-sig", errors="replace")
    columns = set(header_of(line))
    return next((kind for kind in Kind if columns.issuperset(kind.value)), None)


def _number(field: str, where: str) -> float:
    try:
        value = float(field) if field.strip() else math.nan
    except ValueError:
        raise BadInputError(f"{where} is {field!r}, not a number") from None
    return value if math.isfinite(value) else math.nan


def _text(field: str) -> str:
    """Drops the apostrophe that keeps a spreadsheet from running the text as a formula."""
    guarded = field.startswith("'") and field[1:].lstrip(" ").startswith(tuple("=+-@\t\r"))
    return field[1:] if guarded else field


def _collect(
    path: Path, rows: Iterator[list[str]], needed: Sequence[str], optional: Sequence[str]
) -> Table:
    header = [name.strip() for name in next(rows, [])]
    if not set(header).issuperset(needed):
        raise BadInputError(f"{path} lacks some of the columns {','.join(needed)}")
    wanted = {*needed, *optional}
    numbers = {name: array("d") for name in header if name in wanted - TEXT_COLUMNS}
    texts: dict[str, list[str]] = {name: [] for name in header if name in TEXT_COLUMNS}
    for line, row in enumerate(rows, start=2):
        if not row:
            continue
        if len(row) != len(header):
            raise BadInputError(f"{path}:{line}: {len(row)} fields under {len(header)} names")
        for name, field in zip(header, row):
            if name in numbers:
                numbers[name].append(_number(field, f"{path}:{line}: {name}"))
            elif name in texts:
                texts[name].append(_text(field))
    return Table({name: np.array(values) for name, values in numbers.items()}, texts)


def read_table(
    path: Path,
    needed: Sequence[str],
    *optional: str,
    sieve: Callable[[Iterator[str]], Iterator[str]] = iter,
    may_be_empty: bool = False,
) -> Table:
    """The `sieve` may blank the lines that are not worth the time of parsing."""
    try:
        with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
            table = _collect(path, csv.reader(sieve(file)), needed, optional)
    except (OSError, csv.Error) as error:
        raise BadInputError(f"cannot read {path}: {error}") from error
    if len(table) == 0 and not may_be_empty:
        raise BadInputError(f"{path} has no rows")
    return table
