"""A flood study's account of its case: the inputs that matter, and every setting in words."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence

from . import case, markup
from .clock import Clock
from .flood import Flood
from .markup import Column, Html, joined, tag
from .quantities import VOLUME
from .rounding import counted, distance, duration, figures, listed, with_unit

FLOW = "flow"  # stands for the run's unit of discharge
ENDS = {
    f"bc_{side}{suffix}": (f"{side.capitalize()} end: {meaning}", unit)
    for side in ("left", "right")
    for suffix, meaning, unit in (
        ("", "type of condition", ""),
        ("_discharge", "discharge", FLOW),
        ("_depth", "depth", "m"),
        ("_level", "level", "m"),
        ("_slope", "friction slope", ""),
        ("_rating", "rating curve", ""),
    )
}
# By topic and key: the meaning, and the unit of a plain number.
TOPICS = {
    "Channel": {
        "sections": ("Surveyed cross-sections", ""),
        "reach": ("River and reach", ""),
        "stations": ("First and last river station", ""),
        "sections_unit": ("Unit of the survey", ""),
        "channel": ("Bed and width", ""),
        "bed_slope": ("Bed slope", ""),
        "width": ("Bottom width", "m"),
        "side_slope": ("Side slope, horizontal per vertical", ""),
        "friction": ("Friction law", ""),
        "roughness": ("Roughness", ""),
        "overbank_roughness": ("Overbank roughness", ""),
        "vertical_walls": ("Vertical walls", ""),
        "conveyance": ("Conveyance method", ""),
        "transition_losses": ("Contraction and expansion losses", ""),
        "overbank_lengths": ("Overbank reach lengths", ""),
    },
    "Initial condition": {
        "start": ("Start", ""),
        "initial": ("Initial state", ""),
        "x_dam": ("Position of the dam, between left and right", "m"),
        "h_left": ("Depth on the left", "m"),
        "eta_left": ("Level on the left", "m"),
        "u_left": ("Velocity on the left", "m s⁻¹"),
        "h_right": ("Depth on the right", "m"),
        "eta_right": ("Level on the right", "m"),
        "u_right": ("Velocity on the right", "m s⁻¹"),
    },
    "Boundary conditions and inflows": {
        **ENDS,
        "rain": ("Rain", "m s⁻¹"),
        "inflow": ("Lateral inflow: from x, to x, discharge", ""),
        "inflow_velocity": ("Velocity with which lateral inflows enter", ""),
    },
    "Dam and reservoir": {
        "reservoir": ("Storage curve", ""),
        "reservoir_level": ("Initial reservoir level", "m"),
        "dam_crest": ("Crest level", "m"),
        "dam_crest_length": ("Crest length", "m"),
        "dam_release": ("Release", FLOW),
        "dam_spillway": ("Spillway rating", ""),
        "breach": ("Mode of failure", ""),
        "breach_start": ("Breach starts at the latest at", "s"),
        "breach_trigger_level": ("Reservoir level that starts the breach", "m"),
        "breach_bottom": ("Final bottom level of the breach", "m"),
        "breach_width": ("Final bottom width of the breach", "m"),
        "breach_side_slope": ("Side slope of the breach", ""),
        "breach_time": ("Formation time", "s"),
        "breach_coefficient": ("Weir coefficient of the breach", ""),
        "breach_pipe_level": ("Level at which piping starts", "m"),
    },
    "Structures": {
        "structures": ("Bridges, culverts and inline weirs of the survey", ""),
        "gate_opening": ("Gates of the survey: station, group, number open, opening", ""),
        "bridge": ("Bridge: x and dimensions", ""),
        "culvert": ("Culvert: x and dimensions", ""),
        "weir": ("Weir: x, crest level, length, coefficient", ""),
        "gate": ("Gate: x, sill level, width, opening", ""),
        "loss": ("Local loss: x, coefficient", ""),
    },
    "Computation": {
        "start_time": ("Date of the start", ""),
        "end_time": ("Date of the end", ""),
        "t_final": ("Simulated time", "s"),
        "scheme": ("Numerical scheme", ""),
        "cfl": ("Courant number", ""),
        "g": ("Gravity", "m s⁻²"),
        "arrival_depth": ("Rise that counts as arrival", "m"),
        "max_gap": ("Longest gap that is bridged in a series", "s"),
        "without_failure": ("Also run without the failure", ""),
        "crs": ("Coordinate system of the map", ""),
        "observed": ("Measurements", ""),
    },
}
# The choices whose own word would mean little to a client.
CHOICES = {
    "transmissive": "open: waves pass out",
    "wall": "closed",
    "discharge": "given discharge",
    "depth": "given depth",
    "level": "given level",
    "normal": "normal depth",
    "outfall": "free outfall",
    "rating": "rating curve",
    "reservoir": "level-pool reservoir",
    "steady": "steady flow",
    "manning": "Manning's n",
    "strickler": "Strickler's K",
    "chezy": "Chézy's C",
    "darcy": "Darcy-Weisbach f",
    "divided": "divided into channel and overbanks",
    "debord": "Debord's formula",
    "ignore": "left out",
    "survey": "modelled",
    "hancock": "MUSCL-Hancock finite volumes",
}
# Those that are shown elsewhere in the study, or that do not bear on its results.
UNLISTED = re.compile(
    r"scenario_name|case_type|L|nx|gauges|gauge_interval|format|deflate|n_snaps|nthreads"
    r"|skip_undisturbed|checkpoint_interval|max_walltime|(output|save|anim)_\w+"
)
WITHOUT_EFFECT = re.compile(
    r"(rain|u_left|u_right|bed_slope|max_gap) 0|breach none|without_failure false"
    r"|start given|inflow_velocity zero"
)
# An uncertain input in a sentence; the others go by their meaning in TOPICS.
VARIED = {
    "breach_width": "the breach width",
    "breach_time": "the formation time",
    "bc_left_discharge": "the inflow",
    "roughness": "the roughness",
}
PARAMETERS = {
    "uniform": ("from", "to"),
    "triangular": ("from", "mode", "to"),
    "normal": ("mean", "standard deviation"),
    "lognormal": ("median", "standard deviation of ln"),
}
BREACH_SIZES = ("breach_width", "breach_time")
WORDED = ("bc_left", "bc_right", "start", "friction", "conveyance", "scheme", "structures")
MM_PER_HOUR = 3.6e6  # in 1 m/s
MOST_COLUMNS = 4  # of scenarios, side by side

Facts = dict[str, str]


def input_name(key: str) -> str:
    meaning = next((keys[key][0] for keys in TOPICS.values() if key in keys), key)
    return VARIED.get(key, f"the {meaning[0].lower()}{meaning[1:]}")


def varied_inputs(flood: Flood) -> str:
    return listed([input_name(key) for key in flood.members.varied] if flood.members else [])


def is_estimated(flood: Flood, key: str) -> bool:
    return bool(flood.keys) and not flood.given(key) >= 0


def _exact(value: float) -> str:
    """An input is shown as it was given, but for the digits that a conversion of units added."""
    return f"{float(f'{value:.6g}'):.10g}".replace("-", "−")


def _range(flood: Flood, key: str, unit: str, factor: float = 1) -> str:
    """Of a number or a table. An older result holds only the table's name."""
    least, most = (flood.attribute(f"{key}_{end}") * factor for end in ("least", "greatest"))
    if math.isnan(least):
        least = most = flood.given(key) * factor
    if math.isnan(least):
        return next((f"from {s.file}" for s in flood.file.settings() if s.key == key), "")
    span = f"{_exact(least)} to " * (least < most)
    return span + with_unit(_exact(most), unit)


def _valley(flood: Flood) -> Facts:
    length, count = distance(flood.extent[1] - flood.extent[0]), len(flood.section_x)
    shape = f"{count} surveyed cross-sections" if count else "surveyed cross-sections"
    if "sections" not in flood.keys:
        width = flood.given("width")
        shape = "a table of bed levels" if "channel" in flood.keys else "a uniform slope"
        shape += f", {with_unit(_exact(width), 'm')} wide at the bottom" * math.isfinite(width)
    cells = f"{flood.file.nx} of {distance((flood.extent[1] - flood.extent[0]) / flood.file.nx)}"
    facts = {"Channel": f"{length}, from {shape}", "Cells": cells}
    law = flood.keys.get("friction", "none")
    if law == "none":
        return {**facts, "Friction": "none"}
    inner, outer = (_range(flood, key, "") for key in ("roughness", "overbank_roughness"))
    text = inner or f"as in the {'survey' if 'sections' in flood.keys else 'table of the channel'}"
    facts[CHOICES.get(law, f"Friction, {law}")] = (
        text + f" in the channel, {outer} on the floodplain" * bool(outer)
    )
    return facts


def _water(flood: Flood) -> Facts:
    keys, flow = flood.keys, flood.discharge.symbol
    facts = {}
    for side, name in (("left", "Left end (upstream)"), ("right", "Right end (downstream)")):
        end = f"bc_{side}"
        kind = keys.get(end, "transmissive")
        details = [CHOICES.get(kind, kind)]
        for suffix, unit in (("discharge", flow), ("level", "m"), ("depth", "m"), ("rating", "")):
            if (text := _range(flood, f"{end}_{suffix}", unit)) and kind != "reservoir":
                details.append(text)
        if (slope := flood.given(f"{end}_slope")) > 0:
            details.append(f"on a slope of {_exact(slope)}")
        facts[name] = ", ".join(details)
        if kind == "reservoir":
            facts["Inflow to the reservoir"] = _range(flood, f"{end}_discharge", flow) or "none"
    if keys.get("rain", "0") != "0":
        facts["Rain"] = _range(flood, "rain", "mm/h", MM_PER_HOUR)
    settings = [setting.key for setting in flood.file.settings()]
    if "inflow" in settings:
        facts["Lateral inflows"] = f"{settings.count('inflow')}, listed in the appendix"
    facts["At the start"] = "steady flow" if keys.get("start") == "steady" else "given water levels"
    built = [crossing.kind for crossing in flood.crossings]
    built += [key for key in settings if key in ("weir", "gate")]
    if built:
        facts["Structures"] = listed(
            [counted(built.count(kind), kind) for kind in sorted(set(built))]
        )
    clock = flood.clock
    dates = (
        f", from {clock.date(0)} to {clock.date(clock.span)} {clock.zone}" if clock.start else ""
    )
    return {**facts, "Simulated period": duration(clock.span) + dates.rstrip()}


def _dam(flood: Flood) -> Facts:
    volume = VOLUME.across(flood.has_width).symbol
    levels = {
        "Dam crest": flood.given("dam_crest"),
        "Reservoir level at the start": flood.given("reservoir_level"),
    }
    if math.isfinite(flood.dam_x) and flood.keys.get("bc_left") != "reservoir":
        levels["Level left of the dam at the start"] = flood.given("eta_left")
        levels["Depth left of the dam at the start"] = flood.given("h_left")
    facts = {name: with_unit(_exact(v), "m") for name, v in levels.items() if math.isfinite(v)}
    if math.isfinite(stored := flood.attribute("reservoir_volume")):
        facts["Water stored at the start"] = with_unit(figures(stored), volume)
    return facts


def _breach(flood: Flood) -> Facts:
    mode = flood.keys.get("breach", "none")
    if mode == "none":
        return {"Breach": "none"} if "dam_crest" in flood.keys else {}
    triggers = []
    if math.isfinite(level := flood.given("breach_trigger_level")):
        triggers.append(f"when the reservoir reaches {with_unit(_exact(level), 'm')}")
    if (start := flood.given("breach_start")) > 0:
        triggers.append(f"{duration(start)} into the run")
    facts = {"Breach": f"by {mode}, {' or '.join(triggers) or 'from the start'}"}
    sizes: dict[str, tuple[str, Callable[[float], str]]] = {
        "breach_width": ("Its final bottom width", lambda v: with_unit(figures(v), "m")),
        "breach_time": ("Its formation time", duration),
        "breach_side_slope": ("Its side slope", lambda v: f"{v:.3g} horizontal to 1 vertical"),
        "breach_bottom": (
            "Its final bottom level",
            lambda v: with_unit(flood.heights.level(v), "m"),
        ),
    }
    for key, (name, form) in sizes.items():
        used = flood.attribute(f"{key}_used")
        value = used if math.isfinite(used) else flood.given(key)
        origin = "by Froehlich (2008)" if is_estimated(flood, key) else "as given"
        words = [form(value)] if math.isfinite(value) else []
        if text := ", ".join(words + [origin] * (key != "breach_bottom")):
            facts[name] = text
    if math.isfinite(check := flood.attribute("breach_peak_regression")):
        peaks = (
            with_unit(figures(v), flood.discharge.symbol) for v in (flood.outflow.value, check)
        )
        text = "{} computed; {} by the regression of Froehlich (1995)".format(*peaks)
        facts["Peak outflow"] = "at least " * flood.outflow_still_rising + text
    return facts


def _draws(flood: Flood) -> Facts:
    facts = {}
    for setting in flood.file.settings() if flood.members else ():
        if setting.key == "vary":
            key, action, law, *numbers = setting.value.split()
            how = {"set": "drawn from", "scale": "times a factor from"}.get(
                action, "plus a draw from"
            )
            named = ", ".join(f"{n} {value}" for n, value in zip(PARAMETERS.get(law, ()), numbers))
            plain = len(numbers) == len(PARAMETERS.get(law, ()))
            facts[f"Varied: {input_name(key)}"] = (
                f"{how} a {law} distribution: {named if plain else ' '.join(numbers)}"
            )
    return facts


def inputs_that_matter(floods: Sequence[Flood], bands: Flood | None) -> list[Html]:
    """Of several floods, what differs stands side by side, before what they share."""
    facts = {
        flood.name: {
            **_dam(flood),
            **_breach(flood),
            **_water(flood),
            **_valley(flood),
            **_draws(bands or flood),
        }
        for flood in floods
        if flood.keys
    }
    every = list(facts.values())
    names = list(
        dict.fromkeys(name for own in sorted(every, key=len, reverse=True) for name in own)
    )
    differing = [name for name in names if len({own.get(name) for own in every}) > 1]
    shared = [(name, every[0][name]) for name in names if name not in differing]
    columns = [
        Column(title, [own.get(name, markup.NO_VALUE) for name in differing], kind="")
        for title, own in facts.items()
    ]
    parts = [
        markup.table(Column("", differing, kind=""), *columns[first : first + MOST_COLUMNS])
        for first in range(0, len(columns) if differing else 0, MOST_COLUMNS)
    ]
    parts += [tag("h3", "The same in every scenario")] * bool(differing and shared)
    parts += [markup.facts(shared)] if shared else []
    if gone := [flood.name for flood in floods if not flood.keys]:
        parts.append(
            tag(
                "p",
                f"The inputs of {listed(gone)} are not shown: their own result files are missing.",
            )
        )
    return parts


def _value(flood: Flood, key: str, value: str, unit: str) -> str:
    if key in WORDED:
        return CHOICES.get(value, value)
    given = case.numbers(value)
    if len(given) != 1 or len(value.split()) != 1:
        return value
    if unit == "s":
        return Clock(given[0]).duration(given[0])
    return f"{given[0]:.10g} {flood.discharge.symbol if unit == FLOW else unit}"


def _idle_keys(keys: dict[str, str]) -> set[str]:
    """Those of the initial state that the resolved case has, though they describe nothing."""
    if "dam_crest" in keys and keys.get("bc_left") != "reservoir":
        return set()
    if keys.get("start") == "steady":  # they are only its first guess
        return {"x_dam", *(f"{n}_{side}" for n in ("h", "eta", "u") for side in ("left", "right"))}
    return set() if case.has_two_states(keys) else {"x_dam"}


def all_settings(flood: Flood) -> list[Html]:
    idle = _idle_keys(flood.keys)
    pairs = [(s.key, s.value) for s in flood.file.settings() if s.key not in idle]
    given = [pair for pair in pairs if not WITHOUT_EFFECT.fullmatch(" ".join(pair))]
    known = {key for keys in TOPICS.values() for key in keys}
    others = {key: ("", "") for key, _ in given if key not in known and not UNLISTED.fullmatch(key)}
    parts = []
    for topic, keys in {**TOPICS, "Other settings": others}.items():
        rows = [
            (joined([meaning, tag("code", key)], " "), _value(flood, key, value, unit))
            for key, (meaning, unit) in keys.items()
            for own, value in given
            if own == key
        ]
        if rows:
            parts += [tag("h4", topic), markup.facts(rows)]
    return parts
