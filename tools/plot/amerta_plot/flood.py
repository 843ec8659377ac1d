"""All that a study says of one flood, read at once, so that no file need stay open."""

from __future__ import annotations

import glob
import json
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from . import case, places
from .clock import Clock
from .crossings import Crossing, read_crossings
from .ensemble import CUT_SHORT, FAILED, Ensemble
from .errors import BadInputError
from .files import stem
from .peaks import read_scores
from .places import Estimate, Place
from .quantities import Quantity
from .result import Result
from .rounding import Heights
from .stored_file import StoredFile
from .tables import Table

MAP = "_flood.geojson"
WITHOUT_FAILURE = "_without_failure"
# The solver cuts a long name and ends it with a checksum. So many characters are always kept.
KEPT_OF_NAME, CUT_NAME = 40, ".+_[0-9a-f]{8}"
OF_THE_FAILURE = re.compile(r"breach\w*|scenario_name|compared")  # the keys in which the two differ
# In the solver's warning, whatever still rises; but not in that about the run without the failure.
STILL_RISING = "The flood has not peaked everywhere"
SAME_START = 1e-3  # of the run: members whose breaches start within this share a time for it
VOLUMES = {
    "mass_inflow_left": "Net inflow at the left end",
    "mass_inflow_right": "Net inflow at the right end",
    "mass_inflow_sources": "Rain and lateral inflows",
}


@dataclass(frozen=True)
class Members:
    """The counts of a drawn ensemble."""

    total: int
    with_results: int
    cut_short: int
    breached: int
    varied: list[str]  # keys


@dataclass(frozen=True)
class Flood:
    """A run, a scenario, or, if it has `members`, a drawn ensemble."""

    name: str
    file: StoredFile  # closed: it gives only its path and its attributes
    keys: dict[str, str]  # the resolved case; none for a scenario whose own result is gone
    clock: Clock
    extent: tuple[float, float]
    discharge: Quantity
    has_width: bool
    places: list[Place]
    breach_start: Estimate
    outflow: Estimate  # the peak, past the dam
    still_rising: bool  # anywhere
    unfinished: bool = False
    vanishing_dam: float = math.nan  # its x, if the run starts as a dam break
    greatest: dict[str, tuple[float, float]] = field(default_factory=dict)  # with its x
    map: Path | None = None
    baseline: Flood | None = None  # the same without the failure
    members: Members | None = None
    warnings: list[str] | None = None  # None if the file does not hold them
    scores: Table | None = None
    volumes: dict[str, float] = field(default_factory=dict)
    crossings: Sequence[Crossing] = ()
    section_x: Sequence[float] = ()

    def attribute(self, name: str) -> float:
        return self.file.number(name, math.nan) if self.keys else math.nan

    def given(self, key: str) -> float:
        return case.number(self.keys, key)

    def twin(self, place: Place) -> Place | None:
        """Its own results at another flood's place."""
        return next(
            (own for own in self.places if (own.name, own.x) == (place.name, place.x)), None
        )

    def has_thresholds_of(self, other: Flood) -> bool:
        """At the places that they share."""
        twins = [(p.threshold, twin.threshold) for p in other.places if (twin := self.twin(p))]
        return all(np.array_equal(*pair, equal_nan=True) for pair in twins)

    def overstates_added_rise(self, place: Place) -> bool:
        """The flood there has peaked, but that without the failure has not."""
        without = self.baseline.twin(place) if self.baseline else None
        return bool(without and without.still_rising and not place.still_rising)

    @property
    def outflow_still_rising(self) -> bool:
        late = self.attribute("dam_peak_time") >= places.LATE_PEAK * self.clock.span
        return late and self.still_rising

    @property
    def breaches(self) -> bool:
        return self.breach_start.known

    @property
    def dam_x(self) -> float:
        if "dam_crest" not in self.keys:
            return self.vanishing_dam
        return self.extent[0] if self.keys.get("bc_left") == "reservoir" else self.given("x_dam")

    @cached_property
    def compared(self) -> bool:
        """Whether the failure's own part in the flood is known."""
        return self.breaches and any(place["added_rise"].known for place in self.places)

    @property
    def origin(self) -> float:
        """When the breach starts, if that is one time; else NaN."""
        low, high = self.breach_start.band or (self.breach_start.value,) * 2
        always = not self.members or self.members.breached == self.members.with_results
        return (
            self.breach_start.value
            if always and high - low <= SAME_START * self.clock.span
            else math.nan
        )

    @property
    def first_rise_misleads(self) -> bool:
        """A reader would take `arrival_time` for the coming of the breach's wave, though the river
        may have risen so far by itself."""
        forcing = [self.keys.get(key, "0") for key in ("bc_left_discharge", "rain")]
        steady = self.keys and "inflow" not in self.keys and all(map(case.numbers, forcing))
        return self.breaches and not (steady and self.origin == 0)

    @cached_property
    def heights(self) -> Heights:
        depths = [place["h_max"].value for place in self.places]
        depths += self.greatest.get("h_max", ())[:1]
        return Heights.of(max(filter(math.isfinite, depths), default=1))


def _own_map(path: Path | None, maker: str) -> Path | None:
    """A run and an ensemble both write a map of that name. One that cannot be read is kept, so
    that drawing it tells why."""
    with suppress(OSError, ValueError, AttributeError):
        if path and json.loads(path.read_bytes()).get("source") != f"amerta-mpi {maker}":
            return None
    return path


def _vanishing_dam(file: StoredFile, keys: dict[str, str]) -> tuple[float, bool]:
    """Its x, or NaN; and whether the lake is on its left. The levels tell a dam from a river whose
    two sides were merely given in different ways."""
    if {"dam_crest", "initial"} & set(keys) or not case.has_two_states(keys):
        return math.nan, True
    x = case.number(keys, "x_dam")
    bed = file.beside("z", x)
    given = (case.number(keys, f"eta_{side}") for side in ("left", "right"))
    depths = (case.number(keys, f"h_{side}") for side in ("left", "right"))
    eta = [max(z, z + h if math.isnan(level) else level) for z, h, level in zip(bed, depths, given)]
    lake = int(eta[1] > eta[0])
    held = min(eta[lake] - bed[lake], abs(eta[0] - eta[1])) > case.number(keys, "arrival_depth")
    return x if held else math.nan, lake == 0


def _greatest(run: Result, dam: float, lake_on_left: bool) -> dict[str, tuple[float, float]]:
    """Over every time step, outside the lake."""
    found = {}
    for name in filter(run.final, ("h_max", "discharge_max")):
        x, values = run.along_x(run.last, name)
        values[(x < dam) if lake_on_left else (x > dam)] = np.nan
        if np.isfinite(values).any():
            at = np.nanargmax(values)
            found[name] = float(values[at]), float(x[at])
    return found


def _volumes(run: Result) -> dict[str, float]:
    stored = run.whole("mass_integral").tolist()
    entered = {text: float(run.whole(n)[run.last]) for n, text in VOLUMES.items() if run.has(n)}
    return {"Water at the start": stored[0], **entered, "Water at the end": stored[run.last]}


def _baseline(flood: Flood) -> Flood | None:
    """Unless the file of that name is of another case, or cannot be read."""
    run = flood.file
    if run.text("without_failure") != "true" or flood.unfinished:
        return None
    level = f"_nx{run.nx}"  # ends the names in a sweep
    name = stem(run.path).removesuffix(level)
    names = re.compile(f"({re.escape(name)}({level})?{WITHOUT_FAILURE}|{CUT_NAME})({level})?[.]nc")
    for path in sorted(run.path.parent.glob(f"{glob.escape(name[:KEPT_OF_NAME])}*.nc")):
        if not names.fullmatch(path.name):
            continue
        with suppress(BadInputError):
            with Result(path) as other:
                keys = case.differences(run.identity, other.identity)
                titled = other.title == f"{run.text('scenario_name')} without failure"
                alike = all(map(OF_THE_FAILURE.fullmatch, keys))
                fits = titled and alike and other.nx == run.nx and not other.unfinished
            if fits and (found := of_run(path, "without the failure")).has_thresholds_of(flood):
                return found
    return None


def of_run(path: Path, name: str) -> Flood:
    with Result(path) as run:
        keys = dict(case.settings(run.text("case")))
        stated = run.states("warnings") and not run.unfinished
        warnings = case.remarks(run.text("warnings"))
        at_gauges = places.of_run(run)
        vanishing, lake_on_left = _vanishing_dam(run, keys)
        flood = Flood(
            name,
            run,
            keys,
            run.clock,
            run.extent(),
            run.discharge,
            run.has_width,
            at_gauges,
            Estimate(run.number("breach_start_time", math.nan)),
            Estimate(run.number("dam_discharge_max", math.nan)),
            any(place.still_rising for place in at_gauges) or STILL_RISING in run.text("warnings"),
            unfinished=bool(run.unfinished),
            vanishing_dam=vanishing,
            map=None if run.unfinished else _own_map(run.companion(MAP, "sections"), "run"),
            warnings=warnings if warnings or stated else None,
            scores=None if run.unfinished else read_scores(run),
            volumes=_volumes(run),
            crossings=read_crossings(run),
            section_x=run.whole("section_x").tolist() if run.has("section_x") else (),
        )
        greatest = _greatest(run, flood.dam_x, lake_on_left)
    return replace(flood, greatest=greatest, baseline=_baseline(flood))


def _of_ensemble(ensemble: Ensemble, name: str, at_gauges: list[Place]) -> Flood:
    """What its members have in common."""
    frame = ensemble.clock, ensemble.extent(), ensemble.discharge, ensemble.has_width
    return Flood(name, ensemble, {}, *frame, at_gauges, Estimate(), Estimate(), False)


def _own_results(ensemble: Ensemble) -> dict[str, Path]:
    """The runs beside it whose names begin as its own does, by their titles."""
    found = {}
    for path in sorted(ensemble.path.parent.iterdir()):
        if path.name.startswith(f"{ensemble.name}_") and path.suffix == ".nc":
            try:
                with Result(path) as run:
                    if not run.unfinished:
                        found[run.title] = path
            except BadInputError:  # a checkpoint, or the ensemble itself
                continue
    return found


def of_scenarios(ensemble: Ensemble) -> tuple[list[Flood], list[str]]:
    """Those with results, each from its own file if that is there; and the names of the others."""
    status, results = ensemble.whole("status").tolist(), _own_results(ensemble)
    floods = []
    for member in ensemble.with_results.tolist():
        name = ensemble.scenarios[member]
        if path := results.get(f"{ensemble.title}: {name}"):
            flood = of_run(path, name)
        else:
            start, outflow = (
                Estimate(float(ensemble.part(variable, member)))
                if ensemble.has(variable)
                else Estimate()
                for variable in ("breach_start_time", "dam_discharge_max")
            )
            flood = _of_ensemble(ensemble, name, places.of_scenario(ensemble, member))
            flood = replace(flood, breach_start=start, outflow=outflow)
        floods.append(
            replace(flood, still_rising=flood.still_rising or status[member] == CUT_SHORT)
        )
    return floods, [name for name, own in zip(ensemble.scenarios, status) if not own < FAILED]


def of_bands(ensemble: Ensemble) -> Flood:
    starts: list[float] = []
    if ensemble.has("breach_start_time"):
        every = ensemble.whole("breach_start_time")[ensemble.with_results]
        starts = sorted(every[np.isfinite(every)].tolist())
    status = ensemble.whole("status")
    members = Members(
        len(status),
        len(ensemble.with_results),
        int((status == CUT_SHORT).sum()),
        len(starts),
        ensemble.names("input_name"),
    )
    keys = dict(case.settings(ensemble.text("case")))
    flood = replace(
        _of_ensemble(ensemble, ensemble.title, places.of_bands(ensemble)),
        keys=keys,
        vanishing_dam=_vanishing_dam(ensemble, keys)[0],
        still_rising=members.cut_short > 0,
        members=members,
        map=_own_map(ensemble.map_file(), "ensemble"),
    )
    if len(starts) > 0:  # the band of this one is from the first to the last
        flood = replace(
            flood, breach_start=Estimate(starts[len(starts) // 2], (starts[0], starts[-1]))
        )
    if ensemble.has("dam_discharge_max_percentiles"):
        low, median, high = ensemble.whole("dam_discharge_max_percentiles").tolist()
        flood = replace(flood, outflow=Estimate(median, (low, high)))
    return flood
