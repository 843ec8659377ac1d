"""The phrases that a study's sentences share."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from .flood import Flood
from .markup import Html, joined
from .places import Estimate, Place
from .rounding import chainage, counted, duration, figures, listed, with_unit

MOST_NAMES = 5  # in one sentence


def sentences(*parts: str) -> Html:
    return joined(filter(None, parts), " ")


def names(every: Sequence[str]) -> str:
    more = len(every) - MOST_NAMES
    return listed([*every[:MOST_NAMES], counted(more, "other")] if more > 0 else list(every))


def said(estimate: Estimate, form: Callable[[float], str], unit: str = "") -> str:
    """The value, and an ensemble's range in brackets."""
    value, band = estimate.words(form)
    return with_unit(value, unit) + f" ({band})" * bool(band)


def position(x: float) -> str:
    return with_unit(f"x = {chainage(x)}", "m")


def flow(flood: Flood, estimate: Estimate) -> str:
    return said(estimate, figures, flood.discharge.symbol)


def metres(flood: Flood, height: float) -> str:
    return with_unit(flood.heights.depth(height), "m")


def height(flood: Flood, place: Place, column: str) -> str:
    text = said(place[column], flood.heights.depth, "m")
    if not place.still_rising:
        return text
    return f"{text} so far" if text.startswith("<") else f"at least {text}"


def arrival_depth(flood: Flood) -> str:
    depth = flood.given("arrival_depth")
    return with_unit(f"{depth:g}", "m") if math.isfinite(depth) else "the arrival depth"


def from_start(flood: Flood, time: Estimate) -> str:
    clock = flood.clock
    if clock.dated:
        return f"on {said(time, clock.date)} {clock.zone}".strip()
    if time.greatest == 0:
        return "at the start of the run"
    return f"{said(time, duration)} into the run"


def when(flood: Flood, time: Estimate) -> str:
    """From the failure, if there is one."""
    origin = 0 if math.isfinite(flood.vanishing_dam) else flood.origin
    if math.isnan(origin) or time.value == 0 or (time.band and time.band[0] < origin):
        return from_start(flood, time)
    side = "after" if time.value >= origin else "before"
    date = f", {from_start(flood, Estimate(time.value))}" if flood.clock.dated else ""
    event = "the breach starts" if flood.breaches else "the dam fails"
    return f"{said(time, lambda t: duration(abs(t - origin)))} {side} {event}{date}"
