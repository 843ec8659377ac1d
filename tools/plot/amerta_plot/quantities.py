"""What the axes and columns measure: each quantity's name, its unit, and where its axis starts."""

from __future__ import annotations

from dataclasses import dataclass, replace

from matplotlib.axes import Axes

from . import scales
from .style import label, typeset

# By the unit of a total across the channel: that of the same per metre of width.
PER_METRE = {"m3": "m3/m", "m3 s-1": "m2 s-1", "m5 s-2": "m4 s-2"}


@dataclass(frozen=True)
class Quantity:
    name: str
    unit: str = ""
    from_zero: bool = False  # zero means "none of it", so an axis without zero would mislead
    if_all_zero: str = "zero throughout"

    @property
    def label(self) -> str:
        return label(self.name, self.unit) if self.unit else self.name

    @property
    def symbol(self) -> str:
        return typeset(self.unit)

    def across(self, has_width: bool) -> Quantity:
        """For a total across the channel, which a channel without a width has only per metre."""
        if has_width:
            return self
        return replace(self, name=f"{self.name} per metre of width", unit=PER_METRE[self.unit])

    def on(self, panel: Axes) -> None:
        """Makes it the y axis of a panel that has been drawn on."""
        panel.set_ylabel(self.label)
        if self.from_zero:
            scales.include_zero(panel, self.if_all_zero)


def greatest_froude(*least_depths: float) -> Quantity:
    """Runs on one axis may each have their own least depth."""
    depths = " or ".join(f"{depth:g}" for depth in sorted(least_depths))
    where = f"where h > {depths} m".replace(" ", "\N{NO-BREAK SPACE}")
    return Quantity(f"greatest Froude number {where}", "", True, "no moving water is so deep")


DISTANCE = Quantity("distance x", "m")
LEVEL = Quantity("level", "m")
DEPTH = Quantity("depth h", "m", from_zero=True)
ADDED_DEPTH = Quantity("added depth", "m", from_zero=True)
VELOCITY = Quantity("velocity u", "m s-1", from_zero=True)
SPEED = Quantity("speed", "m s-1", from_zero=True)
DISCHARGE = Quantity("discharge", "m3 s-1", from_zero=True)
HAZARD = Quantity("hazard h u", "m2 s-1", from_zero=True)
FROUDE = Quantity("Froude number", from_zero=True)
VOLUME = Quantity("volume", "m3", from_zero=True)
RESIDUAL = Quantity("volume residual", "m3", from_zero=True)
ENERGY = Quantity("energy", "m5 s-2")
DISSIPATION = Quantity("dissipation", "m5 s-2", from_zero=True)
