"""Times as a reader wants them: in the unit that suits the run's length, or as dates."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.ticker import Formatter, MaxNLocator

from .quantities import Quantity
from .thinning import Array

MINUTE, HOUR, DAY = 60, 3600, 86400  # s
# Each unit with its seconds, and the shortest run that is shown in it.
UNITS = (("days", DAY, 5 * DAY), ("h", HOUR, 3 * HOUR), ("min", MINUTE, 20 * MINUTE), ("s", 1, 0))
SHORTEST_DATED = MINUTE  # the axis of a shorter run counts seconds from its date
CF_ORIGIN = re.compile(r"seconds since (\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d)?)[.\d]*)? *(.*)")


def _day(date: datetime) -> str:
    return f"{date.day} {date:%b} {date.year}"


class _DateTicks(Formatter):
    """Two lines, of which the lower (the day, or the year) is given only where it changes."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        half_second = 0.5 / DAY
        moments = [dates.num2date(value + half_second) for value in values]
        if any(moment.hour or moment.minute or moment.second for moment in moments):
            form = "%H:%M:%S" if any(moment.second for moment in moments) else "%H:%M"
            lines = [(moment.strftime(form), _day(moment)) for moment in moments]
        else:
            lines = [(f"{moment.day} {moment:%b}", str(moment.year)) for moment in moments]
        before = ["", *(lower for _, lower in lines)]
        return [
            upper if lower == last else f"{upper}\n{lower}"
            for (upper, lower), last in zip(lines, before)
        ]


@dataclass(frozen=True)
class Clock:
    """For a run of `span` seconds, whose t = 0 may have a date."""

    span: float
    start: datetime | None = None
    zone: str = ""

    @staticmethod
    def of(span: float, units: str) -> Clock:
        """From the `units` of a CF time."""
        if origin := CF_ORIGIN.fullmatch(units.strip()):
            try:
                start = datetime.fromisoformat(f"{origin[1]} {origin[2] or '00:00'}")
                start + timedelta(seconds=1.1 * span)
            except (ValueError, OverflowError):  # beyond the calendar
                return Clock(span)
            zone = "UTC" if origin[3] in ("Z", "+00:00") else origin[3]
            return Clock(span, start, f"UTC{zone}" if zone.startswith(("+", "-")) else zone)
        return Clock(span)

    @property
    def unit(self) -> str:
        return next(name for name, _, shortest in UNITS if not self.span < shortest)

    @property
    def seconds(self) -> int:
        """In one `unit`."""
        return next(seconds for name, seconds, _ in UNITS if name == self.unit)

    @property
    def dated(self) -> bool:
        return self.start is not None and self.span >= SHORTEST_DATED

    def elapsed(self, name: str) -> Quantity:
        """For times that are divided by `seconds`."""
        return Quantity(name, self.unit, from_zero=True)

    def places(self, t: Array) -> Array:
        """Where times lie on the axis that `rule` makes."""
        if self.dated:
            return float(dates.date2num(self.start)) + t / DAY
        return t / self.seconds

    @property
    def label(self) -> str:
        if self.dated:
            return f"date and time ({self.zone})" if self.zone else "date and time"
        return self.elapsed(f"time since {self.date(0)}" if self.start else "time t").label

    def rule(self, panel: Axes, first: float, last: float, intervals: int) -> None:
        """Makes the x axis run between two times, with about `intervals` ticks at most."""
        panel.set_xlim(*self.places(np.array([first, last if last > first else first + 1])))
        if self.dated:
            locator = dates.AutoDateLocator(minticks=2, maxticks=intervals + 1)
            locator.intervald[dates.DAILY] = [1, 2, 4, 7, 14]
            panel.xaxis.set_major_locator(locator)
            panel.xaxis.set_major_formatter(_DateTicks())
        else:
            steps = (
                [1, 2, 3, 6, 10] if self.unit == "h" and self.span >= 12 * HOUR else [1, 2, 5, 10]
            )
            panel.xaxis.set_major_locator(MaxNLocator(intervals + 1, steps=steps))

    def date(self, t: float) -> str:
        """To the minute in a long run, and else to the second."""
        assert self.start is not None
        coarse = self.seconds >= HOUR
        moment = self.start + timedelta(seconds=t + (MINUTE if coarse else 1) / 2)
        return f"{_day(moment)} {moment:%H:%M}" + ("" if coarse else f":{moment:%S}")

    def duration(self, t: float) -> str:
        value = t / self.seconds
        return f"{value:.0f} {self.unit}" if value >= 1000 else f"{value:.4g} {self.unit}"

    def moment(self, t: float) -> str:
        return self.date(t) if self.dated else f"t = {self.duration(t)}"
