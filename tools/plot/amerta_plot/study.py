"""What one study page is about."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import markup
from .analysis import Analysis
from .flood import Flood
from .markup import Html
from .study_grid import Sweep


@dataclass(frozen=True)
class Study:
    """One run, with its ensemble's bands if it has any; an ensemble alone; or several floods."""

    title: str
    floods: Sequence[Flood]
    bands: Flood | None = None  # of the only run
    ensemble: Path | None = None  # the file of one whose figures cover the whole study
    sweeps: Mapping[str, Sweep] = field(default_factory=dict)  # by the name of a flood
    analyses: Mapping[str, Analysis] = field(default_factory=dict)
    failed: Sequence[str] = ()  # scenarios without results
    pictures: Mapping[str, Path | None] = field(default_factory=dict)  # None if drawing failed

    @property
    def compares(self) -> bool:
        return len(self.floods) + len(self.failed) > 1

    @property
    def ensembles(self) -> list[Flood]:
        return [flood for flood in (*self.floods, self.bands) if flood and flood.members]

    def whose(self, flood: Flood) -> str:
        """To go before what is said of one flood among several."""
        return f"{flood.name}: " * self.compares

    def figure(self, name: str, caption: str) -> list[Html]:
        return [markup.figure(self.pictures[name], caption)] if name in self.pictures else []
