"""The source keeps the layout of docs/architecture.md."""

import graphlib
import re
from collections import Counter, defaultdict
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "src"
FILES = sorted(path.relative_to(SOURCE) for path in SOURCE.rglob("*.[ch]"))

# From the bottom up. Folders of one layer do not use each other.
LAYERS = [
    ["base"],
    ["exact"],
    ["numerics"],
    ["numerics/statistics"],
    ["numerics/simd"],
    ["numerics/flat"],
    ["numerics/section"],
    ["numerics/structure"],
    ["numerics/channel"],
    ["input"],
    ["input/table"],
    ["input/survey"],
    ["case"],
    ["parallel"],
    ["io"],
    ["analysis"],
    ["analysis/audit", "analysis/map"],
    ["solver/grid"],
    ["solver/skip"],
    ["solver/dam"],
    ["solver/forcing"],
    ["solver/steady"],
    ["solver"],
    ["run"],
    ["study"],
    ["study/ensemble"],
    ["import"],
    ["api", "cli"],
]
HEIGHT = {folder: height for height, layer in enumerate(LAYERS) for folder in layer}


def includes(path):
    names = re.findall(r'^#include "(.+)"', (SOURCE / path).read_text(), re.MULTILINE)
    return [Path(name) for name in names if not name.startswith("amerta/")]


def test_a_folder_includes_only_those_below_it():
    upward = [
        f"{path} includes {header}"
        for path in FILES
        for header in includes(path)
        if header.parent != path.parent and HEIGHT[str(header.parent)] >= HEIGHT[str(path.parent)]
    ]
    assert upward == []


def test_the_solver_includes_nothing_of_io():
    assert [
        f"{path} includes {header}"
        for path in FILES
        for header in includes(path)
        if path.parts[0] == "solver" and header.parts[0] == "io"
    ] == []


def test_no_modules_include_each_other_in_a_circle():
    uses = {path.with_suffix(""): set() for path in FILES}
    for path in FILES:
        module = path.with_suffix("")
        uses[module] |= {header.with_suffix("") for header in includes(path)} - {module}
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) == len(uses) > 0


def test_no_two_files_share_a_name():
    assert [name for name, count in Counter(path.name for path in FILES).items() if count > 1] == []


def types_defined(path):
    """The names of its typedefs. `typedef struct Name Name;` only announces a type."""
    code = re.sub(r"/\*.*?\*/", "", (SOURCE / path).read_text(), flags=re.DOTALL)
    code = re.sub(r"typedef struct (\w+) \1;|__attribute__\(\(.*\)\)", "", code)
    names = re.findall(r"^struct (\w+) \{", code, re.MULTILINE)
    for start in re.finditer(r"\btypedef\b", code):
        rest = code[start.end() :]
        while "{" in rest.partition(";")[0]:
            rest = re.sub(r"\{[^{}]*\}", " ", rest, count=1)
        names.append(re.search(r"(\w+)\)?\s*[(\[;]", rest.replace("(*", " "))[1])
    return set(names)


def test_no_two_types_share_a_name():
    homes = defaultdict(list)
    for path in FILES:
        for name in types_defined(path):
            homes[name].append(str(path))
    assert {"Case", "Kernel", "Side", "Structures", "Vec"} <= homes.keys()
    del homes["Tile"]  # one opaque type of simd/tile.h, which each kernel completes for itself
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
