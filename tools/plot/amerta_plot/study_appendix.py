"""A study's appendix: what a reviewer needs to repeat the runs, and the numerical diagnostics."""

from __future__ import annotations

import math

from . import case, markup, rounding
from .flood import Flood
from .markup import Column, Html, tag
from .quantities import VOLUME
from .study import Study
from .study_grid import describe_sweep
from .study_inputs import all_settings

MOST_FLOODS = 12


def _model(flood: Flood) -> Html:
    start, end = map(rounding.chainage, flood.extent)
    return tag(
        "p",
        "The results are in ",
        tag("code", flood.file.path.name),
        f". The one-dimensional Saint-Venant equations were solved from x = {start} m (the left "
        f"end) to x = {end} m (the right end), on {flood.file.nx} equal cells. Levels are above "
        "the datum of the input, and a discharge is positive towards greater x.",
    )


def _crossings(flood: Flood) -> list[Html]:
    crossings = sorted(flood.crossings, key=lambda crossing: crossing.x)
    if not crossings:
        return []
    table = markup.table(
        Column("crossing", [own.name for own in crossings], kind=""),
        Column("x", [markup.fixed(own.x, 1) for own in crossings], "m"),
        Column("highest headwater", [markup.fixed(own.headwater, 2) for own in crossings], "m"),
        Column("highest tailwater", [markup.fixed(own.tailwater, 2) for own in crossings], "m"),
    )
    return [tag("h4", "Crossings"), table]


def _sources(flood: Flood) -> list[Html]:
    settings = flood.file.settings()
    rows = [(s.file, tag("code", s.key), tag("code", s.checksum)) for s in settings if s.file]
    names = ("file", "used as", "checksum of its numbers")
    columns = [Column(name, cells, kind="") for name, cells in zip(names, zip(*rows))]
    parts = [markup.table(*columns)] if rows else [tag("p", "The case reads no other file.")]
    if notes := case.remarks(flood.file.text("notes")):
        parts += [tag("p", "On reading the input, the program noted:"), markup.bullets(notes)]
    return [tag("h4", "Sources"), *parts]


def _balance(flood: Flood) -> list[Html]:
    if not flood.volumes:
        return []
    quantity = VOLUME.across(flood.has_width)
    column = Column(quantity.name, markup.aligned(flood.volumes.values(), 5), quantity.symbol)
    closure = "Water that left is a negative inflow."
    if math.isfinite(residual := flood.attribute("mass_residual_relative")):
        closure += f" The greatest imbalance during the run is {residual:.2g} of the volume."
    table = markup.table(Column("", list(flood.volumes), kind=""), column)
    return [tag("h4", "Water balance"), table, markup.aside(closure)]


def _diagnostics(study: Study, flood: Flood) -> list[Html]:
    parts = []
    if analysis := study.analyses.get(flood.name):
        verdicts = markup.bullets(text for _, text in analysis.verdicts)
        more = markup.aside("The numerical audit, a page of its own, has the figures behind these.")
        parts += [tag("h4", "Numerical diagnostics"), verdicts, more]
    if (sweep := study.sweeps.get(flood.name)) and sweep.table:
        parts += [tag("h4", "Grid convergence"), *describe_sweep(flood.file.nx, sweep.table)]
        parts += study.figure(
            "convergence", "How the results change as the cells are made smaller."
        )
    return parts


def appendix(study: Study) -> list[Html]:
    floods = [flood for flood in study.floods if flood.keys]
    parts = []
    for flood in floods[:MOST_FLOODS]:
        parts += [tag("h3", flood.name)] * study.compares
        parts += [_model(flood), *all_settings(flood), *_crossings(flood), *_sources(flood)]
        parts += [*_balance(flood), *_diagnostics(study, flood)]
    if study.bands:
        parts.append(tag("p", "The ensemble is in ", tag("code", study.bands.file.path.name), "."))
    left_out = len(floods) - MOST_FLOODS
    return parts + [markup.aside(f"{left_out} more scenarios are left out here.")] * (left_out > 0)
