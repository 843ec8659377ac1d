"""The CSV files that can be drawn, told apart by their headers."""

from __future__ import annotations

import csv
import math
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

import numpy as np

from .errors import BadInputError
from .thinning import Array

TEXT_COLUMNS = {"reference", "scenario", "mode", "scheme"}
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


def kind_of(path: Path) -> Kind | None:
    with path.open("rb") as file:
        line = file.readline(LONGEST_HEADER).decode("utf-8-sig", errors="replace")
    columns = {name.strip().strip('"') for name in line.split(",")}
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


def _collect(path: Path, rows: Iterator[list[str]], wanted: set[str]) -> Table:
    header = [name.strip() for name in next(rows)]
    numbers = {name: array("d") for name in header if name in wanted - TEXT_COLUMNS}
    texts: dict[str, list[str]] = {name: [] for name in header if name in TEXT_COLUMNS}
    for line, row in enumerate(rows, start=2):
        if row and len(row) != len(header):
            raise BadInputError(f"{path}:{line}: {len(row)} fields under {len(header)} names")
        for name, field in zip(header, row):
            if name in numbers:
                numbers[name].append(_number(field, f"{path}:{line}: {name}"))
            elif name in texts:
                texts[name].append(_text(field))
    if not any(numbers.values()):
        raise BadInputError(f"{path} has no rows")
    return Table({name: np.array(values) for name, values in numbers.items()}, texts)


def read_table(path: Path, kind: Kind, *optional: str) -> Table:
    try:
        if kind_of(path) is not kind:
            raise BadInputError(f"{path} lacks some of the columns {','.join(kind.value)}")
        with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
            return _collect(path, csv.reader(file), {*kind.value, *optional})
    except (OSError, csv.Error) as error:
        raise BadInputError(f"cannot read {path}: {error}") from error
