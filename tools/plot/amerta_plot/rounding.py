"""Numbers for a client: no finer than a flood model can know them."""

from __future__ import annotations

import math
from dataclasses import dataclass

from . import markup
from .clock import DAY, HOUR, MINUTE

SPACE = "\N{NO-BREAK SPACE}"
KILOMETRE = 1000  # m
# Each with the longest duration that is rounded to it, in seconds.
STEPS = ((MINUTE, HOUR), (5 * MINUTE, 12 * HOUR), (HOUR, 10 * DAY), (DAY, math.inf))
LONGEST_IN_SECONDS, LONGEST_IN_HOURS = 100, 3 * DAY


def figures(value: float, digits: int = 2) -> str:
    """To that many significant figures, so that 3841 is 3800."""
    if not abs(value) > markup.NEGLIGIBLE:
        return markup.fixed(value, 0)
    return markup.rounded(float(f"{value:.{digits - 1}e}"), digits)


def with_unit(number: str, unit: str) -> str:
    return f"{number} {unit}".strip().replace(" ", SPACE)


def distance(metres: float) -> str:
    value, unit = (metres / KILOMETRE, "km") if abs(metres) >= KILOMETRE else (metres, "m")
    return with_unit(f"{float(f'{value:.3g}'):g}", unit)


def chainage(x: float) -> str:
    return f"{round(x, 2) + 0.0:.10g}".replace("-", "−")


def duration(seconds: float) -> str:
    if seconds < LONGEST_IN_SECONDS:
        return with_unit(figures(seconds).removesuffix(".0"), "s")
    step = next(step for step, longest in STEPS if seconds <= longest)
    left = round(seconds / step) * step
    units = [("days", DAY)] * (left >= LONGEST_IN_HOURS) + [("h", HOUR), ("min", MINUTE)]
    words = []
    for name, size in units:
        count, left = divmod(left, size)
        words += [f"{count}", name] * (count > 0)
    return SPACE.join(words)


def share(fraction: float) -> str:
    """What is neither impossible nor certain is never rounded to either."""
    if 0 < fraction < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= fraction < 1 else f"{100 * fraction:.0f}%"


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


@dataclass(frozen=True)
class Heights:
    """Levels and depths, in m. A river's are given to a decimetre, and a flume's more finely."""

    decimals: int

    @staticmethod
    def of(deepest: float) -> Heights:
        return Heights(max(markup.decimals([deepest], 2), 1))

    def level(self, value: float) -> str:
        return markup.fixed(value, self.decimals)

    def depth(self, value: float) -> str:
        """Some water is never rounded to none."""
        step = 10.0**-self.decimals
        return (
            f"<{SPACE}{self.level(step)}"
            if markup.NEGLIGIBLE < value < step / 2
            else self.level(value)
        )
