"""How far a study can be trusted: the checks that were made, and the limits of the model."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from . import markup, rounding
from .flood import Flood
from .markup import Column, Html, alarm, tag
from .observations import MARK, observable
from .rounding import counted, figures, listed, with_unit
from .study import Study
from .study_grid import Sweep
from .study_inputs import input_name, varied_inputs
from .thinning import spread

MOST_ROWS = 60
LEAST_LOST = 0.01  # of an ensemble's members: more than this left out may bias its bands
# The limits that hold for only some floods.
LIMITS: tuple[tuple[Callable[[Flood], bool], str], ...] = (
    (
        lambda flood: not flood.has_width,
        "The channel has no width, so discharges and volumes are per metre of width.",
    ),
    (
        lambda flood: flood.keys.get("friction") == "none",
        "The channel has no friction, so the flood travels too fast and fades too little.",
    ),
    (
        lambda flood: flood.breaches,
        "The breach opens at a time and a rate that are assumed. The study tells what follows if "
        "the dam fails, and not how likely that is.",
    ),
    (
        lambda flood: math.isfinite(flood.vanishing_dam),
        "The dam is taken to vanish at once, which frees the water faster than a growing breach.",
    ),
    (
        lambda flood: "dam_crest" in flood.keys and not flood.breaches,
        "The study does not judge whether the dam is strong enough to hold.",
    ),
    (
        lambda flood: flood.keys.get("bc_left") == "reservoir",
        "The reservoir is a level pool, with no waves in it.",
    ),
)


def failed_checks(study: Study) -> list[str]:
    """Those that make the numbers themselves doubtful."""
    said = []
    for flood in study.floods:
        if analysis := study.analyses.get(flood.name):
            said += [study.whose(flood) + text for holds, text in analysis.verdicts if not holds]
    for flood in study.ensembles:
        assert flood.members
        total, lost = flood.members.total, flood.members.total - flood.members.with_results
        if lost > LEAST_LOST * total:
            text = f"{lost} of the {total} runs gave no result, which may bias the ranges."
            said.append(study.whose(flood) + text)
    return said


def _grid_verdict(cells: int, sweep: Sweep) -> str:
    """The sweep judges the whole river, so the change at the places stands in the same sentence."""
    text = "A grid check could not tell whether the cells are small enough"
    if sweep.converged:
        text = f"A grid check finds that the river as a whole has converged on {sweep.finest} cells"
        text += f" (this run has {cells})" * (cells != sweep.finest)
    elif sweep.converged is not None:
        text = "A grid check finds that some results still change with the cell size"
    if change := sweep.level_change:
        by, grids = with_unit(figures(change.metres), "m"), "from {} to {}".format(*change.cells)
        text += f"; {grids} cells, the peak level changes by up to {by}, at {change.place}"
    return f"{text}." + " That check may be of another case." * (not sweep.confirmed)


def grid_in_brief(study: Study) -> str:
    said = [
        study.whose(flood) + _grid_verdict(flood.file.nx, sweep)
        for flood in study.floods
        if (sweep := study.sweeps.get(flood.name)) and sweep.verdict
    ]
    if len(said) > 2:
        said = [*said[:2], "The other grid checks are among the checks below."]
    return " ".join(said) or "The effect of the cell size has not been checked."


def fit_in_brief(study: Study) -> str:
    said = []
    for flood in study.floods:
        if not flood.scores:
            continue
        errors = flood.scores.numbers["rmse"]
        of_flow = np.array([q.startswith("discharge") for q in flood.scores.text("quantity")])
        kinds = (("level", "m", ~of_flow), ("discharge", flood.discharge.symbol, of_flow))
        worst = [
            f"{with_unit(figures(np.nanmax(errors[rows]), 1), unit)} in {name}"
            for name, unit, rows in kinds
            if np.isfinite(errors[rows]).any()
        ]
        count = counted(int(np.nansum(flood.scores.numbers["count"])), "measurement")
        text = f"Against {count}, the typical error at the worst place is {listed(worst)}."
        said += [study.whose(flood) + text] * bool(worst)
    return " ".join(said[:2]) or "No comparison with measurements is included."


def _warnings(study: Study) -> list[Html]:
    runs = [flood for flood in study.floods if not flood.members]
    whose: dict[str, list[str]] = {}
    for flood in runs:
        for line in flood.warnings or ():
            whose.setdefault(line, []).append(flood.name)
    lines = [
        f"{listed(names)}: " * (len(names) < len(runs)) + line for line, names in whose.items()
    ]
    parts = [markup.bullets(lines, "warnings")] * bool(lines)
    if any(flood.warnings is None for flood in study.floods):
        parts.append(tag("p", "The result file does not hold the warnings. They are in its log."))
    none = "The model gave no warnings" + " in the single run" * bool(study.bands) + "."
    parts = parts or [tag("p", none)]
    if study.bands:
        parts.append(tag("p", "The ensemble's warnings are in its log."))
    return [tag("h3", "Warnings"), *parts]


def _ensemble(study: Study, flood: Flood) -> list[Html]:
    members = flood.members
    assert members
    text = (
        f"{study.whose(flood)}The case was run {members.total} times, with different draws of "
        f"{varied_inputs(flood)}, and {members.with_results} runs gave results. The ranges cover "
        "only those inputs, and not the errors of the survey or of the model."
    )
    parts = [tag("h3", "The ensemble"), tag("p", text)]
    explained = [place for place in flood.places if place.shares]
    if len(members.varied) > 1 and explained:
        shown = [explained[index] for index in spread(len(explained), MOST_ROWS)]
        columns = (
            Column(
                input_name(key),
                [
                    rounding.share(p.shares[key]) if key in p.shares else markup.NO_VALUE
                    for p in shown
                ],
            )
            for key in members.varied
        )
        parts += [
            markup.table(Column("place", [place.label for place in shown], kind=""), *columns),
            markup.aside(
                "The share of the variance of the peak level that each input explains by itself."
            ),
        ]
    return parts


def _observed(study: Study, flood: Flood) -> list[Html]:
    table = flood.scores
    if not table:
        return []
    rows = spread(len(table), MOST_ROWS)
    scores = {name: values[rows] for name, values in table.numbers.items()}
    labels = {name: quantity.label for name, quantity in observable(flood.discharge).items()}
    labels |= {name + MARK: f"greatest {text}" for name, text in labels.items()}
    names = [table.texts["quantity"][row] for row in rows]
    columns = [
        Column("quantity", [labels.get(name, name) for name in names], kind=""),
        Column("x", [rounding.chainage(x) if np.isfinite(x) else "all" for x in scores["x"]], "m"),
        Column("measurements", [markup.fixed(count, 0) for count in scores["count"]]),
        Column("bias", [figures(value) for value in scores["bias"]]),
        Column("RMSE", [figures(value) for value in scores["rmse"]]),
        Column("NSE", [markup.fixed(value, 2) for value in scores["nse"]]),
    ]
    key = (
        "The bias is the mean of computed less observed, and RMSE the root-mean-square error. The "
        "Nash-Sutcliffe efficiency (NSE) is 1 for a perfect fit, and 0 for one no better than the "
        "mean of the measurements."
    ) + f" These are {len(rows)} of the {len(table)} rows." * (len(rows) < len(table))
    return [
        tag("h3", f"{study.whose(flood)}Comparison with measurements"),
        markup.table(*columns),
        markup.aside(key),
    ]


def checks(study: Study) -> list[Html]:
    parts = [tag("p", alarm(text)) for text in failed_checks(study)] + _warnings(study)
    for flood in study.ensembles:
        parts += _ensemble(study, flood)
    parts += study.figure("ensemble_exceedance", "The chance that each peak is exceeded.")
    for flood in study.floods:
        if (sweep := study.sweeps.get(flood.name)) and sweep.findings:
            parts += [
                tag("h3", f"{study.whose(flood)}Grid check"),
                *(tag("p", text) for text in sweep.findings),
            ]
    for flood in study.floods:
        parts += _observed(study, flood)
    return parts + study.figure("observed", "The run beside the measurements.")


def _survey(study: Study) -> str:
    surveys = [flood.section_x for flood in study.floods if len(flood.section_x) > 1]
    if not any("sections" in flood.keys for flood in study.floods):
        return "The channel has a simple shape, and is not a surveyed valley."
    known = "surveyed cross-sections"
    if surveys:
        gap = rounding.distance(max(float(np.diff(x).max()) for x in surveys))
        known = f"{min(map(len, surveys))} {known}, up to {gap} apart"
    mapped = ", and the map is only as fine as the survey" * ("map" in study.pictures)
    return f"The ground is known only at {known}. Between them it is interpolated{mapped}."


def limits(study: Study) -> list[Html]:
    floods = study.floods
    said = [
        "The model is one-dimensional. It has one level and one mean speed across the valley, so "
        "it shows no currents in streets, water piling up on a bend, or flow into side valleys."
    ]
    if any(flood.keys for flood in floods):
        said.append(_survey(study))
    said += [text for applies, text in LIMITS if any(map(applies, floods))]
    spans = listed(list(dict.fromkeys(rounding.duration(flood.clock.span) for flood in floods)))
    said += [
        "The ground is fixed and the water is clear. Erosion, sediment and debris that blocks a "
        "bridge are left out, and can raise the levels.",
        f"Nothing is known beyond the ends of the reach, or after the {spans} simulated.",
    ]
    return [markup.bullets(said)]
