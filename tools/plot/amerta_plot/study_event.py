"""A study's first sentences: what fails and when, or that nothing does."""

from __future__ import annotations

import math

from . import case
from .flood import Flood
from .markup import Html, alarm
from .places import Estimate
from .rounding import distance, duration, share
from .study_words import flow, from_start, metres, position, sentences

LEAST_TAILWATER_CUT = 0.05


def _inflow(flood: Flood) -> tuple[str, str]:
    """What comes down the river, if that is known, and the preposition that suits it."""
    least, most = (flood.attribute(f"bc_left_discharge_{end}") for end in ("least", "greatest"))
    steady = most if math.isfinite(most) else flood.given("bc_left_discharge")
    if not steady > 0 or (flood.members and "bc_left_discharge" in flood.members.varied):
        return "", ""
    if most > least:
        peaks = "has reached" if flood.still_rising else "peaks at"  # it may be more after the end
        return "during", f"a flood that {peaks} {flow(flood, Estimate(most))}"
    return "with", f"a steady inflow of {flow(flood, Estimate(steady))}"


def _with_inflow(text: str, flood: Flood) -> str:
    preposition, inflow = _inflow(flood)
    return f"{text}, {preposition} {inflow}." if inflow else f"{text}."


def _outflow(flood: Flood) -> str:
    if flood.outflow_still_rising:
        return f"The outflow has reached {flow(flood, flood.outflow)} when the run ends."
    return f"The outflow peaks at {flow(flood, flood.outflow)}." * (flood.outflow.greatest > 0)


def _failure(flood: Flood, brief: bool) -> list[str]:
    mode, members = flood.keys.get("breach"), flood.members
    text = "The dam fails" + f" by {mode}" * bool(mode)
    also = []
    if members and members.breached < members.with_results:
        text += f" in {members.breached} of the {members.with_results} runs,"
        also = ["The values that follow also count the runs in which it holds."]
    said = [_with_inflow(f"{text} {from_start(flood, flood.breach_start)}", flood), *also]
    if not brief and (forming := flood.attribute("breach_time_used")) >= 0:
        opens = f"takes {duration(forming)} to form" if forming > 0 else "opens at once"
        said.append(f"The breach {opens}.")
    said.append(_outflow(flood))
    if (cut := flood.attribute("breach_tailwater_cut")) > LEAST_TAILWATER_CUT:
        said.append(f"The water in the valley below then cuts the breach's flow by {share(cut)}.")
    return said


def _standing_dam(flood: Flood) -> list[str]:
    text = f"The dam does not fail in the {duration(flood.clock.span)} simulated"
    if flood.keys and flood.keys.get("breach", "none") == "none":
        text = "The dam is assumed not to fail"
    said = [_with_inflow(text, flood)]
    over = flood.attribute("reservoir_level_max") - flood.given("dam_crest")
    far = " so far" * flood.still_rising
    if over > 0:
        said.append(alarm(f"The reservoir overtops the crest by {metres(flood, over)}{far}."))
    elif over <= 0:
        said.append(f"The reservoir stays {metres(flood, -over)} below the crest{far}.")
    return [*said, _outflow(flood)]


def _without_dam(flood: Flood) -> Html:
    water = _inflow(flood)[1]
    if not water:
        water = "the runoff of rain" if flood.keys.get("rain", "0") != "0" else "the water"
    length, period = distance(flood.extent[1] - flood.extent[0]), duration(flood.clock.span)
    # A table of initial levels, or two states that differ a little, may yet mean a dam break.
    certain = flood.keys and "initial" not in flood.keys and not case.has_two_states(flood.keys)
    text = f"The study follows {water} along {length} of channel, for {period}."
    return sentences(text, "No dam fails." * bool(certain))


def event(flood: Flood, brief: bool = False) -> Html:
    period = duration(flood.clock.span)
    if flood.unfinished:
        return alarm(f"This run stopped after {period}, before its end, so its peaks are unknown.")
    if flood.breaches:
        return sentences(*_failure(flood, brief))
    if math.isfinite(flood.vanishing_dam):
        start = from_start(flood, Estimate(0))
        text = f"The dam at {position(flood.vanishing_dam)} fails whole and at once, {start}."
        peak = Estimate(flood.greatest.get("discharge_max", (math.nan,))[0])
        return sentences(text, f"The flow peaks at {flow(flood, peak)}." * peak.known)
    if "dam_crest" in flood.keys or (not flood.keys and flood.outflow.known):
        return sentences(*_standing_dam(flood))
    return _without_dam(flood)
