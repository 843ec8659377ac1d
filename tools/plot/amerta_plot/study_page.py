"""NAME_study.html, the page for a client: its chapters and their order."""

from __future__ import annotations

from pathlib import Path

from . import markup
from .markup import Html, tag
from .study import Study
from .study_appendix import appendix
from .study_inputs import inputs_that_matter
from .study_places import places
from .study_summary import summary
from .study_trust import checks, limits


def _map(study: Study) -> list[Html]:
    caption = (
        "The outline of the highest water. It joins the water's edges on the surveyed "
        "cross-sections, so it is only as fine as the survey, and cannot tell whether one building "
        "is flooded."
    )
    return study.figure("map", caption)


def _figures(study: Study) -> list[Html]:
    run = study.floods[0]
    faces = " and the upstream faces of crossings" * bool(run.crossings)
    water = "" if run.unfinished else ", with the highest water at each"
    scenarios = not study.ensembles
    captions = {
        "levels": "The water level at each place, over time.",
        "ensemble_gauges": "The water level and the discharge at each place, "
        + ("in each scenario." if scenarios else "over the ensemble's runs."),
        "reservoir": "The reservoir's level and its outflow.",
        "profile": "The water along the channel. Its vertical scale is exaggerated.",
        "envelopes": "The greatest values along the channel, in each scenario.",
        "ensemble_profile": "The greatest values along the channel, "
        + ("in each scenario." if scenarios else "over the ensemble's runs."),
        "sections": f"Surveyed cross-sections{faces}{water}.",
    }
    return [part for name, caption in captions.items() for part in study.figure(name, caption)]


CHAPTERS = {
    "Map": _map,
    "The flood at each place": places,
    "Figures": _figures,
    "The inputs that matter": lambda study: inputs_that_matter(study.floods, study.bands),
    "Checks": checks,
    "Limits of the model": limits,
    "Appendix": appendix,
}


def _origin(study: Study) -> str:
    file = study.floods[0].file
    day = file.text("history").partition("T")[0]
    return f"Flood study. Computed by {file.text('source')} on {day}."


def write_study(path: Path, study: Study) -> None:
    """Chapters that have nothing to say are left out."""
    written = [(title, own) for title, write in CHAPTERS.items() if (own := write(study))]
    links = (tag("li", markup.link(f"c{k}", title)) for k, (title, _) in enumerate(written, 1))
    parts = [
        tag("h1", study.title),
        markup.aside(_origin(study)),
        tag("section", tag("h2", "Summary"), *summary(study), kind="summary"),
        tag("nav", tag("strong", "Contents"), tag("ol", *links)),
    ]
    for number, (title, own) in enumerate(written, start=1):
        heading = tag("h2", f"{number}. {title}", anchor=f"c{number}")
        parts.append(tag("section", heading, *own, kind="appendix" * (title == "Appendix")))
    markup.write_page(path, f"Flood study of {study.title}", parts)
