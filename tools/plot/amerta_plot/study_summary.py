"""The opening of a study: what fails and when, who is reached, and how sure that is."""

from __future__ import annotations

import math
from collections.abc import Sequence

from . import markup
from .flood import Flood
from .markup import Html, alarm, joined, tag
from .places import Place
from .rounding import SPACE, counted, distance, duration, figures, listed, share
from .study import Study
from .study_event import event
from .study_inputs import BREACH_SIZES, is_estimated, varied_inputs
from .study_trust import failed_checks, fit_in_brief, grid_in_brief
from .study_words import arrival_depth, height, metres, names, position, said, sentences, when
from .thinning import choose

MOST_PLACES, MOST_SCENARIOS = 4, 6  # that are spoken of; the table has the rest
LEAST_FELT = 0.1  # of the rise: a slow flood has risen by less than this long before it matters
FEW_MEMBERS = 64  # the solver warns of fewer


def _title(flood: Flood, place: Place) -> Html:
    below = place.x - flood.dam_x
    where = ""
    if place.name and "dam_crest" in flood.keys and math.isfinite(below):
        side = "below" if below > 0 else "above"
        where = f", {distance(abs(below))} {side} the dam," if below else ", at the dam,"
    return joined([tag("strong", place.name or f"The gauge at {place.label}"), where])


def _verdict(flood: Flood, place: Place) -> str:
    """Whether the water passes the place's threshold, or else how deep it gets."""
    depth, time = place["flood_depth"], place["flooded_time"]
    deep = f" to a depth of {height(flood, place, 'flood_depth')}" * depth.known
    if math.isnan(place.flooded):
        return f"gets {height(flood, place, 'h_max')} of water in the channel."
    if flood.members:
        if place.flooded == 0:
            return "is flooded in none of the runs."
        if depth.value == 0:
            deep = f" and in 1 run in 20 by {metres(flood, depth.greatest)} or more"
        text = f"is flooded in {'all' if place.flooded == 1 else share(place.flooded)} of the runs"
        return joined([alarm(text), f",{deep}" * (depth.greatest > 0), "."])
    if place.flooded > 0:
        first = f", from {when(flood, time).removeprefix('on ')}" if time.value > 0 else ""
        first += ", from the start of the run" * (time.value == 0)
        return joined([alarm(f"is flooded{deep}"), first, "."])
    if place.still_rising:
        return joined([alarm("may yet be flooded"), ": the run ends before the water peaks there."])
    near = f": the water stays {metres(flood, place.spare)} below its threshold"
    if place.nearly_flooded:
        return joined([alarm("is nearly flooded"), near, ", which is too close to call."])
    return f"is not flooded{near * (place.spare > 0)}."


def _timing(flood: Flood, place: Place) -> str:
    warning, first, peak = place["warning_time"], place["arrival_time"], place["peak_time"]
    if flood.compared and math.isfinite(warning.value):
        return f"The failure's wave arrives {said(warning, duration)} after the breach starts."
    if flood.compared and warning.known and warning.band:
        soonest = f"in 1 run in 20 it comes within {duration(warning.band[0])} of the breach"
        return f"In most runs no wave of a failure arrives, but {soonest}."
    if flood.compared and place.still_rising:
        return "The failure's wave has not arrived when the run ends."
    sudden = flood.breaches or math.isfinite(flood.vanishing_dam)
    felt = sudden or flood.given("arrival_depth") >= LEAST_FELT * place["rise"].value
    if felt and not flood.first_rise_misleads and math.isfinite(first.value):
        return f"The first {arrival_depth(flood)} of rise comes {when(flood, first)}."
    if place.still_rising or math.isnan(peak.value) or not place.rises:
        return ""
    return f"The peak comes {when(flood, peak)}."


def _rise(flood: Flood, place: Place) -> str:
    text = f"The water rises by {height(flood, place, 'rise')}"
    if place["rise"].greatest <= markup.NEGLIGIBLE and not place.still_rising:
        text = "The water does not rise"
    if not flood.compared:
        return f"{text}."
    far, added = " so far" * place.still_rising, place["added_rise"]
    if added.greatest <= markup.NEGLIGIBLE:
        lower = added.greatest < -markup.NEGLIGIBLE and not added.band
        by = f"{metres(flood, -added.value)} lower" if lower else "no higher"
        return f"{text}, and its highest level{far} is {by} than without the failure."
    most = "at most " * flood.overstates_added_rise(place)
    part = said(added, flood.heights.depth, "m")
    return f"{text}, of which {most}{part}{far} is the failure's doing."


def _without_failure(flood: Flood, place: Place) -> str:
    without = flood.baseline.twin(place) if flood.baseline and flood.compared else None
    if without and without.flooded > 0:
        return f"Without the failure it would be flooded{' too' * (place.flooded > 0)}."
    spared = without and place.flooded > 0 and not without.still_rising
    return "Without the failure it would not be flooded." * bool(spared)


def _chance(study: Study, place: Place) -> str:
    """What the run's ensemble adds."""
    twin = study.bands.twin(place) if study.bands else None
    if not twin or math.isnan(twin.flooded):
        return ""
    text = f"It is flooded in {share(twin.flooded)} of the ensemble's runs."
    return alarm(text) if twin.flooded > 0 and not place.flooded > 0 else text


def _foremost(flood: Flood, places: Sequence[Place], most: int = MOST_PLACES) -> list[Place]:
    """Those that are flooded, then those with a threshold or a name; in their order along x. A
    gauge on the dam tells of no place, unless it has a threshold."""
    telling = [p for p in places if p.x != flood.dam_x or math.isfinite(p.threshold)] or places
    groups: dict[tuple[bool, ...], list[Place]] = {}
    for place in telling:
        rank = (
            not place.flooded > 0,
            not place.nearly_flooded,
            math.isnan(place.threshold),
            not place.name,
        )
        groups.setdefault(rank, []).append(place)
    chosen = choose((group for _, group in sorted(groups.items())), most)
    return sorted(chosen, key=lambda place: place.x)


def _without_places(flood: Flood) -> Html:
    text = "The case has no gauges, so the study speaks of no particular place."
    if flood.keys.get("gauges", "none") != "none":
        text = "The table of the peaks at the gauges is missing, so the study speaks of no place."
    if "h_max" in flood.greatest:
        depth, x = flood.greatest["h_max"]
        where = "Below the dam, the" if math.isfinite(flood.dam_x) else "The"
        deep = "at least " * flood.still_rising + metres(flood, depth)
        text += f" {where} water is deepest near {position(float(f'{x:.3g}'))}, with {deep}."
    return tag("p", text)


def _who_is_reached(study: Study, flood: Flood) -> list[Html]:
    if not flood.places:
        return [] if flood.unfinished else [_without_places(flood)]
    reached = [place for place in flood.places if place.reached]
    shown = _foremost(flood, reached)
    phrases = _title, _verdict, _timing, _rise, _without_failure
    items = [sentences(*(say(flood, p) for say in phrases), _chance(study, p)) for p in shown]
    rest: list[str] = []
    if more := [place.label for place in reached if place.flooded > 0 and place not in shown]:
        rest += [alarm(f"Also flooded{' in some runs' * bool(flood.members)}: {names(more)}.")]
    if close := [place.label for place in reached if place.nearly_flooded and place not in shown]:
        rest += [alarm(f"Nearly flooded: {names(close)}.")] * (not flood.members)
    at_risk = [p for p in (study.bands.places if study.bands else ()) if p.flooded > 0]
    if untold := [p.label for p in at_risk if flood.twin(p) not in shown and p.label not in more]:
        rest.append(alarm(f"Flooded in some of the ensemble's runs: {names(untold)}."))
    if len(reached) > MOST_PLACES + 1:  # one may be on the dam
        rest.append(f"The water reaches {len(reached)} places in all: see the table.")
    spared = names([place.label for place in flood.places if not place.reached])
    within = f"Within the {duration(flood.clock.span)} simulated"
    often = ", in 19 runs in 20 or more" * bool(flood.members)
    text = f"{within}, the water rises by less than {arrival_depth(flood)} at {spared}{often}."
    return [
        *[markup.bullets(items)] * bool(items),
        *[tag("p", sentences(*rest, text * bool(spared)))] * bool(rest or spared),
    ]


def _still_rising(flood: Flood) -> str:
    if members := flood.members:
        runs = f"{members.cut_short} of the ensemble's {members.with_results} runs"
        return f"In {runs} the water is still rising at the end, so their peaks are lower limits."
    where = names([place.label for place in flood.places if place.still_rising])
    if where:
        return (
            f"The water is still rising at {where} when the run ends, so the peaks there are lower "
            "limits."
        )
    return "The water is still rising when the run ends, so some of the peaks are lower limits."


def _lower_limits(study: Study) -> list[Html]:
    rising = [flood for flood in (*study.floods, study.bands) if flood and flood.still_rising]
    lines = [study.whose(flood) + _still_rising(flood) for flood in rising]
    if len(rising) > 2:
        whose = names([flood.name for flood in rising])
        lines = [f"In {whose} the water is still rising at the end: some peaks are lower limits."]
    return [tag("p", alarm(sentences(*lines, "A longer run is needed.")))] * bool(rising)


def _failures_part(study: Study) -> list[Html]:
    unknown = [f.name for f in study.floods if f.breaches and f.places and not f.compared]
    whose = names([f"“{name}”" for name in unknown]) if study.compares else "The case"
    text = (
        f"{whose} {'were' if len(unknown) > 1 else 'was'} not also run without the failure, so the "
        "study does not tell when the failure's own wave arrives, nor how much it adds."
    )
    return [tag("p", text)] * bool(unknown)


def _ranges(bands: Flood) -> list[str]:
    outflow = bands.outflow.words(figures)[1]
    found = [f"a peak outflow of {outflow}{SPACE}{bands.discharge.symbol}"] * bool(outflow)
    for place in _foremost(bands, [place for place in bands.places if place.reached], 2):
        value, band = place["rise"].words(bands.heights.depth)
        found.append(f"a rise of {band or value}{SPACE}m at {place.label}")
    return found


def _spread_in_brief(study: Study) -> str:
    if not study.ensembles:
        what = "Each scenario" if study.compares else "This"
        text = f"{what} is one run with one set of inputs, so it gives no range."
        if any(f.breaches and is_estimated(f, key) for f in study.floods for key in BREACH_SIZES):
            text += " The breach is an estimate: a real one may well be twice as wide or as fast."
        return text
    bands = study.ensembles[0]
    assert bands.members
    runs = f"{bands.members.with_results} runs that vary {varied_inputs(bands)}"
    few = " So few runs give only a rough range." * (bands.members.with_results < FEW_MEMBERS)
    if study.bands is None:
        text = f"The values are the medians of {runs}. Each bracket holds nine runs in ten."
        return study.whose(bands) + text + few
    ranges = listed(_ranges(bands))
    found = (
        f"these ranges each hold nine runs in ten: {ranges}"
        if ranges
        else "the figures below show the spread"
    )
    return f"The values above are of one run. In an ensemble of {runs}, {found}.{few}"


def _how_sure(study: Study) -> Html:
    count = len({line for flood in study.floods for line in flood.warnings or ()})
    warned = f"The model gave {counted(count, 'warning')}: see the checks." * (count > 0)
    parts = _spread_in_brief(study), grid_in_brief(study), fit_in_brief(study), warned
    doubts = map(alarm, failed_checks(study))
    return tag("p", sentences(tag("strong", "How sure is this?"), *parts, *doubts))


def _scenario(flood: Flood) -> Html:
    def one(place: Place) -> str:
        if flood.members:
            return f"{place.label} (in {share(place.flooded)} of the runs)"
        deep = f" ({height(flood, place, 'flood_depth')} deep)"
        return place.label + deep * place["flood_depth"].known

    flooded = [one(place) for place in flood.places if place.flooded > 0]
    verdict: str = alarm(f"It floods {names(flooded)}.") if flooded else ""
    if not flooded and (spared := [place for place in flood.places if place.flooded == 0]):
        far = " before the run ends" * any(place.still_rising for place in spared)
        verdict = f"No threshold is passed{far}."
    close = names([place.label for place in flood.places if place.nearly_flooded])
    doubt = alarm(f"It nearly floods {close}.") if close and not flood.members else ""
    return sentences(tag("strong", f"{flood.name}."), event(flood, brief=True), verdict, doubt)


def _worst_at(study: Study, place: Place) -> Html:
    """The scenario with the highest water, and that with the least warning."""
    twins = [(flood, twin) for flood in study.floods if (twin := flood.twin(place))]
    flood, worst = max(twins, key=lambda pair: pair[1]["eta_max"].value)
    rising = names(
        [f"“{own.name}”" for own, twin in twins if twin.still_rising and own is not flood]
    )
    doubt = alarm(f"It may end higher in {rising}, where it is still rising.") if rising else ""
    text = f"the water is highest in “{flood.name}”, rising by {height(flood, worst, 'rise')}"
    if flood.compared and worst["added_rise"].value > 0:
        added = said(worst["added_rise"], flood.heights.depth, "m")
        text += f", of which {added}{' so far' * worst.still_rising} is the failure's"
    soon = ""
    if warned := [pair for pair in twins if math.isfinite(pair[1]["warning_time"].value)]:
        flood, first = min(warned, key=lambda pair: pair[1]["warning_time"].value)
        known = "" if all(own.compared for own, _ in twins if own.breaches) else "known "
        time = said(first["warning_time"], duration)
        soon = f"The least {known}warning is {time}, in “{flood.name}”."
    elif worst.rises and not worst.still_rising and math.isfinite(worst["peak_time"].value):
        soon = f"That peak comes {when(flood, worst['peak_time'])}."
    return sentences("At", tag("strong", place.label), f"{text}.", doubt, soon)


def _comparison(study: Study) -> list[Html]:
    floods = study.floods
    worst = sorted(floods, key=lambda flood: -sum(place.flooded > 0 for place in flood.places))
    shown = {flood.name for flood in worst[:MOST_SCENARIOS]}
    opening = sentences(
        f"This study compares {counted(len(floods), 'scenario')}.",
        f"These {len(shown)} flood the most places." * (len(shown) < len(floods)),
        alarm(f"There are no results for {names(study.failed)}.") if study.failed else "",
    )
    reached = {(p.name, p.x): p for flood in reversed(worst) for p in flood.places if p.reached}
    foremost = _foremost(floods[0], sorted(reached.values(), key=lambda place: place.x))
    return [
        tag("p", opening),
        markup.bullets(_scenario(flood) for flood in floods if flood.name in shown),
        *(tag("p", _worst_at(study, place)) for place in foremost),
    ]


def summary(study: Study) -> list[Html]:
    first = study.floods[0]
    if study.compares:
        opening = _comparison(study)
    else:
        opening = [tag("p", event(first)), *_who_is_reached(study, first)]
    return [*opening, *_lower_limits(study), *_failures_part(study), _how_sure(study)]
