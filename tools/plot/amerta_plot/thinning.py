"""Choosing which of very many points to draw, a block at a time, so that memory stays bounded."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Reader = Callable[[slice], Array]  # gives a part of some curves of equal length, one in each row
Item = TypeVar("Item")

BLOCK = 1 << 19  # points read at once
BINS = 1500  # about the pixels across a figure


def blocks(count: int) -> Iterator[slice]:
    for start in range(0, count, BLOCK):
        yield slice(start, min(start + BLOCK, count))


def _extremes(curve: Array, size: int) -> Indices:
    """Where the least and the greatest of each `size` points lie, and where each has a gap."""
    bins = np.pad(curve, (0, -len(curve) % size), mode="edge").reshape(-1, size)
    gaps = np.isnan(bins)
    if gaps.any():
        low, high = np.where(gaps, np.inf, bins), np.where(gaps, -np.inf, bins)
        places = [low.argmin(axis=1), high.argmax(axis=1), gaps.argmax(axis=1)]
    else:
        places = [bins.argmin(axis=1), bins.argmax(axis=1)]
    found: Indices = (np.array(places) + size * np.arange(len(bins))).ravel()
    return found


def thin(read: Reader, count: int, bins: int = BINS) -> Array:
    """Keeps the ends and, in each bin, every curve's extremes, so no peak or front is lost.

    The first row is the abscissa. All rows keep the same points.
    """
    if count <= 2 * bins:
        return read(slice(0, count))
    size = min(-(-count // bins), BLOCK)
    parts = []
    for block in blocks(count):
        curves = read(block)
        ends = np.array([0, curves.shape[1] - 1])
        kept = np.unique(np.concatenate([ends, *(_extremes(row, size) for row in curves[1:])]))
        parts.append(curves[:, kept])
    return np.concatenate(parts, axis=1)


def thin_curve(x: Array, y: Array) -> Array:
    return thin(lambda part: np.array([x[part], y[part]]), len(x))


def thin_cloud(read: Reader, count: int, cells: int = 300) -> Array:
    """Keeps one point in each occupied square of a lattice over the plane, so outliers stay.

    The reader gives two rows, and may leave points out.
    """
    low, high = np.full((2, 1), np.inf), np.full((2, 1), -np.inf)
    for block in blocks(count):
        points = read(block)
        low = np.minimum(low, points.min(axis=1, initial=np.inf, keepdims=True))
        high = np.maximum(high, points.max(axis=1, initial=-np.inf, keepdims=True))
    span = np.where(high > low, high - low, 1)
    kept = np.empty((2, 0))
    for block in blocks(count):
        points = np.concatenate([kept, read(block)], axis=1)
        column, row = ((points - low) / span * cells).astype(int)
        kept = points[:, np.unique(column * (cells + 1) + row, return_index=True)[1]]
    return kept


def on_lattice(x: Array, y: Array, edges: Array) -> Array:
    """Two values for each bin between `edges`: its extremes, in the order in which they occur."""
    values = np.empty((len(edges) - 1, 2))
    starts = np.searchsorted(x, edges[:-1])
    for index, part in enumerate(np.split(y, starts[1:])):
        if len(part) > 0:
            values[index] = part[sorted((int(part.argmin()), int(part.argmax())))]
        else:
            values[index] = np.interp(edges[index : index + 2], x, y)
    return values.ravel()


def spread(count: int, most: int) -> list[int]:
    """Up to `most` evenly spaced indices below `count`, the last among them."""
    places = np.linspace(count - 1, 0, min(count, most)).round()
    return sorted({int(place) for place in places})


def choose(groups: Iterable[Sequence[Item]], most: int) -> list[Item]:
    """From each group in turn, evenly spread, until there are `most`."""
    chosen: list[Item] = []
    for group in groups:
        chosen += [group[index] for index in spread(len(group), most - len(chosen))]
    return chosen
