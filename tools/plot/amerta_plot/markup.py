"""The parts of an HTML page. Any text that is not already `Html` is escaped on its way in."""

from __future__ import annotations

import base64
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from .files import replacing

NO_VALUE = "–"
THIN_SPACE = "\N{NARROW NO-BREAK SPACE}"
LEAST_GROUPED = 1e5  # a number from which the thousands are set apart
NEGLIGIBLE = 1e-9  # in any SI unit here, this is rounding, and is shown as 0
STYLESHEET = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; counter-reset: figure;
       max-width: 56em; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
h1 { margin-bottom: 0; line-height: 1.2; }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.8em; }
h3, h4 { margin-bottom: 0.3em; }
a { color: #05568a; }
.summary { font-size: 107%; }
.summary h2 { margin-top: 1em; }
.summary li { margin-bottom: 0.4em; }
nav { font-size: 90%; background: #f3f6f8; padding: 0.5em 0.8em; margin-top: 1.2em; }
nav ol { display: inline-flex; flex-wrap: wrap; gap: 0 1.3em; margin: 0; padding: 0;
         list-style-position: inside; }
nav strong { display: block; }
.appendix { font-size: 92%; }
figure { margin: 1em 0; }
img { display: block; width: 100%; max-width: 50em; margin: 0 auto; }
figcaption { font-size: 90%; color: #555; }
figcaption::before { counter-increment: figure; content: "Figure " counter(figure) ". "; }
div { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-size: 90%; margin: 0.5em 0; }
th, td { padding: 0.25em 0.5em; border-bottom: 1px solid #e4e4e4; text-align: left; }
th { vertical-align: bottom; border-bottom-color: #888; }
td { vertical-align: top; overflow-wrap: anywhere; }
td:first-child { min-width: 8em; }
small { display: block; font-size: 100%; font-weight: normal; color: #666; white-space: nowrap; }
code, .aside { color: #666; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number, td.unit { white-space: nowrap; }
.settings td { width: 50%; }
.places td:not(.number) { min-width: 6.5em; }
.places .number small { white-space: normal; overflow-wrap: normal; }
.group th { padding-top: 0.8em; border-bottom-color: #ccc; overflow-wrap: anywhere; }
.group small { display: inline; margin-left: 0.6em; }
.fails { color: #b3261e; font-weight: bold; }
.warnings { border-left: 4px solid #999; background: #f6f6f6; padding: 0.6em 1em 0.6em 2em; }
@page { margin: 18mm; }
@media print {
  body { font-size: 10pt; max-width: none; margin: 0; padding: 0; }
  div { overflow: visible; }
  img { max-width: 155mm; max-height: 205mm; object-fit: contain; }
  figure, tr, li, nav, .aside { break-inside: avoid; }
  .appendix { break-before: page; }
  th, td { padding: 0.2em 0.45em; }
  h1, h2, h3, h4, .group { break-after: avoid; }
}
"""


class Html(str):
    """Text that is markup already."""


def joined(parts: Iterable[str], between: str = "") -> Html:
    return Html(between.join(part if isinstance(part, Html) else escape(part) for part in parts))


def tag(name: str, *content: str, kind: str = "", anchor: str = "") -> Html:
    """`kind` is its class, and `anchor` its id. Neither may be a user's text."""
    attributes = f' class="{kind}"' * bool(kind) + f' id="{anchor}"' * bool(anchor)
    return Html(f"<{name}{attributes}>{joined(content)}</{name}>")


def link(anchor: str, text: str) -> Html:
    return Html(f'<a href="#{anchor}">{escape(text)}</a>')


def alarm(text: str) -> Html:
    """In red, which is kept for what would change a decision."""
    return tag("span", text, kind="fails")


def aside(text: str) -> Html:
    return tag("p", text, kind="aside")


def bullets(items: Iterable[str], kind: str = "") -> Html:
    return tag("ul", *(tag("li", item) for item in items), kind=kind)


def figure(picture: Path | None, caption: str) -> Html:
    """Holds the PNG file itself. A figure that could not be drawn is said to be missing."""
    if picture is None:
        return tag("p", "A figure could not be drawn. ", caption, kind="aside")
    data = base64.b64encode(picture.read_bytes()).decode("ascii")
    image = Html(f'<img alt="{escape(caption.split(". ")[0])}" src="data:image/png;base64,{data}">')
    return tag("figure", image, tag("figcaption", caption))


@dataclass(frozen=True)
class Column:
    name: str
    cells: Sequence[str]
    unit: str = ""
    kind: str = "number"  # or "unit", or "" for words


def table(*columns: Column, kind: str = "", groups: Sequence[str] = ()) -> Html:
    """A printed table repeats its head on each page. One whose columns have no names has none.
    `groups` has for each row a heading to go above it, or nothing."""
    names = (
        tag("th", column.name, *[tag("small", column.unit)] * bool(column.unit), kind=column.kind)
        for column in columns
    )
    head = [tag("thead", tag("tr", *names))] * any(column.name for column in columns)
    rows = []
    for index, cells in enumerate(zip(*(column.cells for column in columns))):
        if groups and groups[index]:
            heading = Html(f'<th colspan="{len(columns)}">{joined([groups[index]])}</th>')
            rows.append(tag("tr", heading, kind="group"))
        own = (tag("td", cell, kind=column.kind) for cell, column in zip(cells, columns))
        rows.append(tag("tr", *own))
    return tag("div", tag("table", *head, joined(rows, "\n"), kind=kind))


def facts(rows: Sequence[tuple[str, str]]) -> Html:
    """Names, each with its value."""
    return table(*(Column("", cells, kind="") for cells in zip(*rows)), kind="settings")


def decimals(values: Iterable[float], digits: int = 3) -> int:
    """Enough to give the largest of the values that many significant digits."""
    largest = max((abs(value) for value in values if math.isfinite(value)), default=0)
    return max(digits - 1 - math.floor(math.log10(largest)), 0) if largest > NEGLIGIBLE else 0


def fixed(value: float, places: int) -> str:
    if not math.isfinite(value):
        return NO_VALUE
    grouping = "," if abs(value) >= LEAST_GROUPED else ""
    text = f"{round(value, places) + 0.0:{grouping}.{places}f}"
    return text.replace(",", THIN_SPACE).replace("-", "−")


def rounded(value: float, digits: int = 3) -> str:
    return fixed(value, decimals([value], digits))


def aligned(values: Iterable[float], digits: int = 3) -> list[str]:
    """With the same decimals for all."""
    every = list(values)
    places = decimals(every, digits)
    return [fixed(value, places) for value in every]


def write_page(path: Path, title: str, parts: Iterable[Html]) -> None:
    page = (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"{tag('title', title)}<style>{STYLESHEET}</style></head><body>\n"
        + joined(parts, "\n")
        + "\n</body></html>\n"
    )
    with replacing(path) as file:
        file.write(page.encode("utf-8", errors="replace"))
