"""A study's table of places. It has only the columns that some row can fill."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from . import markup, rounding
from .flood import Flood
from .markup import NO_VALUE, Column, Html, alarm, joined, tag
from .places import Estimate, Place
from .quantities import SPEED
from .rounding import SPACE, duration, figures
from .study import Study
from .study_words import arrival_depth, position
from .thinning import spread

MOST_ROWS = 60  # of places without names

Row = tuple[Flood, Place]


def _listed(places: Sequence[Place]) -> list[Place]:
    """All that have names or are flooded, and some of the others."""
    others = [k for k, place in enumerate(places) if not (place.name or place.flooded > 0)]
    left_out = set(others) - {others[index] for index in spread(len(others), MOST_ROWS)}
    return [place for k, place in enumerate(places) if k not in left_out]


def _cell(estimate: Estimate, form: Callable[[float], str], missing: str = NO_VALUE) -> Html:
    value, band = estimate.words(form, missing) if estimate.known else (NO_VALUE, "")
    return joined([value, *[tag("small", band)] * bool(band)])


def _peak(place: Place, column: str, form: Callable[[float], str]) -> Html:
    cell = _cell(place[column], form)
    if not place.still_rising or not place[column].known:
        return cell
    # The added rise is a difference of two levels that may both go on rising, so it is no limit.
    if column == "added_rise" or form(place[column].value).startswith("<"):
        return joined([cell, tag("small", alarm("so far"))])
    return joined([alarm("≥"), SPACE, cell])


def _time(flood: Flood, time: Estimate, origin: float) -> Html:
    def since(t: float) -> str:
        if t == 0:
            return "run's start"
        return duration(abs(t - origin)) + " before" * (t < origin)

    if flood.clock.dated and math.isfinite(time.value) and not time.band:
        return joined(flood.clock.date(time.value).rsplit(" ", 1), "<br>")
    return _cell(time, since, "never")


def _flooded(flood: Flood, place: Place) -> str:
    if math.isnan(place.flooded):
        return NO_VALUE
    if place.flooded == 0:
        if flood.members:
            return rounding.share(0)
        if place.still_rising:
            return alarm("not yet")
        return alarm("nearly") if place.nearly_flooded else "no"
    if flood.members:
        return alarm(rounding.share(place.flooded))
    known = place["flood_depth"].known
    return alarm(_peak(place, "flood_depth", flood.heights.depth) if known else "yes")


def _place(place: Place) -> Html:
    where = position(place.x)
    return joined([place.name, tag("small", where)] if place.name else [where])


def _decisive(rows: Sequence[Row], origin: float, unit: str) -> list[Column]:
    """Who is flooded, how soon, and how much of it is the failure's doing."""
    banded = all(flood.members for flood, _ in rows)
    warned = all(flood.compared for flood, _ in rows if flood.breaches) and any(
        flood.breaches for flood, _ in rows
    )

    def column(name: str, unit: str, cell: Callable[[Flood, Place], str]) -> Column:
        return Column(name, [cell(*row) for row in rows], unit)

    def warning(flood: Flood, place: Place) -> str:
        if flood.compared and place.still_rising and not place["warning_time"].known:
            return alarm("later")
        return _cell(place["warning_time"], duration, "never")

    def added(flood: Flood, place: Place) -> str:
        cell = _peak(place, "added_rise", flood.heights.depth) if flood.breaches else NO_VALUE
        limited = cell != NO_VALUE and flood.overstates_added_rise(place)
        return joined([cell, *[tag("small", "at most")] * limited])

    def first_rise(flood: Flood, place: Place) -> str:
        hidden = warned or flood.first_rise_misleads
        return NO_VALUE if hidden else _time(flood, place["arrival_time"], origin)

    def peak_time(flood: Flood, place: Place) -> str:
        if place.still_rising:
            return alarm("later")
        return _time(flood, place["peak_time"], origin) if place.rises else NO_VALUE

    return [
        column(
            "flooded in" if banded else "flooded by", "of the runs" if banded else "m", _flooded
        ),
        *[column("flooded by", "m", lambda f, p: _peak(p, "flood_depth", f.heights.depth))]
        * banded,
        column("warning time", "", warning),
        column("first rise", unit, first_rise),
        column("flooded from", unit, lambda f, p: _time(f, p["flooded_time"], origin)),
        column("peak at", unit, peak_time),
        column("rise", "m", lambda f, p: _peak(p, "rise", f.heights.depth)),
        column("added by the failure", "m", added),
    ]


def _at_the_peak(rows: Sequence[Row]) -> list[Column]:
    flows = " or ".join(sorted({flood.discharge.symbol for flood, _ in rows}))
    others = (
        ("top_width_max", "flooded width", "m"),
        ("discharge_max", "discharge", flows),
        ("u_max", "speed", SPEED.symbol),
        ("hazard_max", "depth × speed", "m² s⁻¹"),
    )
    return [
        Column("threshold", [f.heights.level(p.threshold) for f, p in rows], "m"),
        Column("level", [_peak(p, "eta_max", f.heights.level) for f, p in rows], "m"),
        Column("depth", [_peak(p, "h_max", f.heights.depth) for f, p in rows], "m"),
        *(
            Column(name, [_peak(p, key, figures) for _, p in rows], unit)
            for key, name, unit in others
        ),
    ]


def _filled(columns: list[Column]) -> list[Column]:
    return [column for column in columns if any(cell != NO_VALUE for cell in column.cells)]


def _key(rows: Sequence[Row], names: set[str]) -> str:
    """Explains the columns that the table has."""
    rise = " or ".join(sorted({arrival_depth(flood) for flood, _ in rows}))
    meanings = {
        "threshold": "A place is flooded when the water passes its threshold, such as a floor or a "
        "road.",
        "warning time": "The warning time runs from the start of the breach until the water stands "
        f"{rise} higher than it would without the failure.",
        "first rise": f"The first rise is when the water has risen by {rise}, from whatever cause.",
        "rise": "The rise is from the level at the start to the peak.",
        "added by the failure": "The failure adds the height of the peak above that without it, "
        "which can be negative.",
    }
    said = [text for name, text in meanings.items() if name in names]
    if any(flood.members for flood, _ in rows):
        said.append("Each value is the median, with the range of nine runs in ten below it.")
    if any(place.still_rising for _, place in rows):
        said.append("≥ marks a lower limit: the water is still rising when the run ends.")
    return " ".join([*said, "A dash means that it does not happen, or does not apply."])


def tables(floods: Sequence[Flood], compares: bool) -> list[Html]:
    rows = [(flood, place) for flood in floods for place in _listed(flood.places)]
    if not rows:
        return []
    rows.sort(key=lambda row: (row[1].x, row[1].name))
    keys = [(place.name, place.x) for _, place in rows]
    heads = [
        _place(p) if key != before else "" for (_, p), key, before in zip(rows, keys, [None, *keys])
    ]
    label = Column("place", heads, kind="")
    if compares:
        label = Column("place and scenario", [flood.name for flood, _ in rows], kind="")
    groups = heads if compares else []

    origin = math.nan if compares else floods[0].origin
    dated = [flood.clock.zone for flood in floods if flood.clock.dated and not flood.members]
    times = f"Times count from the start of the {'run' if math.isnan(origin) else 'breach'}. "
    zone = dated[0] if len(set(dated)) == 1 and len(dated) == len(floods) else ""
    decisive = _filled(_decisive(rows, 0 if math.isnan(origin) else origin, zone))
    peaks = _filled(_at_the_peak(rows))
    names = {column.name for column in (*decisive, *peaks)}
    left_out = sum(len(flood.places) for flood in floods) - len(rows)
    return [
        markup.table(label, *decisive, kind="places", groups=groups),
        markup.aside(times * (len(dated) < len(floods)) + _key(rows, names)),
        tag("h3", "The greatest values"),
        markup.table(label, *peaks, kind="places", groups=groups),
        markup.aside(
            "The depth is over the lowest point of the cross-section, and the speed is the mean "
            "over it. Depth × speed measures the danger to people and buildings."
            + f" {left_out} more gauges, without names, are left out."
            * (left_out > 0)
        ),
    ]


def places(study: Study) -> list[Html]:
    parts = tables(study.floods, study.compares)
    if study.bands and (bands := tables([study.bands], False)):
        parts += [tag("h3", "Over the ensemble"), *bands[:2]]
    return parts
