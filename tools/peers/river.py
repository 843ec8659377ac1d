"""One flood in one made-up river, as a case for amerta-mpi and as a model for SWMM."""

from __future__ import annotations

import math
import time
from pathlib import Path
from typing import NamedTuple

LENGTH, CELLS, SLOPE = 20000.0, 200, 5e-4
CHANNEL_N, PLAIN_N = 0.03, 0.06
FIRST_DEPTH, FIRST_WIDTH = 1.4, 26.0  # m; about those of the base flow
HYDROGRAPH = [(0, 30.0), (6, 30.0), (12, 400.0), (24, 30.0), (48, 30.0)]  # h, m3/s
SAMPLE_SECONDS = 1800

FACES = [k * LENGTH / CELLS for k in range(CELLS + 1)]
CENTRES = [x + 0.5 * LENGTH / CELLS for x in FACES[:-1]]
BANKS = (3, 9)  # among the points of a section


class Routing(NamedTuple):
    peak: float  # m3/s, in the last cell
    seconds: float


def bed(x: float) -> float:
    return SLOPE * (LENGTH - x)


def section(x: float) -> list[tuple[float, float]]:
    """Offsets, and heights over the bed: a main channel between two flood plains."""
    half = 18 + 4 * math.sin(x / 700)
    plain = 120 + 50 * math.sin(x / 1900)
    bank = 3 + 0.4 * math.sin(x / 1100)
    right = [(0.5 * half, 0.2), (0.8 * half, 1.1), (half, bank)]
    right += [(half + 0.4 * plain, bank + 0.3), (half + plain, bank + 0.9), (half + plain + 30, 10)]
    left = [(-0.8 * y, 1.1 * height) for y, height in reversed(right)]
    return [(y + 300, height) for y, height in [*left, (0, 0), *right]]


def write_cases() -> None:
    """Writes survey.cfg, and trapezoid.cfg with the same flood in a plain canal."""
    rows = ["x,y,z,roughness,bank"]
    for x in [0, *CENTRES, LENGTH]:
        for k, (y, height) in enumerate(section(x)):
            roughness = CHANNEL_N if BANKS[0] <= k < BANKS[1] else PLAIN_N
            rows.append(f"{x},{y},{bed(x) + height},{roughness},{int(k in BANKS)}")
    Path("sections.csv").write_text("\n".join(rows) + "\n")
    Path("flood.csv").write_text(
        "time,value\n" + "".join(f"{3600 * hour},{flow}\n" for hour, flow in HYDROGRAPH)
    )
    speed = HYDROGRAPH[0][1] / (FIRST_DEPTH * FIRST_WIDTH)
    flood = (
        f"nx = {CELLS}\nt_final = {3600 * HYDROGRAPH[-1][0]}\nfriction = manning\n"
        f"h_left = {FIRST_DEPTH}\nh_right = {FIRST_DEPTH}\nu_left = {speed}\nu_right = {speed}\n"
        "bc_left = discharge\nbc_left_discharge = flood.csv\nbc_right = normal\n"
        f"gauges = {CENTRES[-1]}\ngauge_interval = {SAMPLE_SECONDS}\n"
    )
    Path("survey.cfg").write_text(f"sections = sections.csv\n{flood}")
    Path("trapezoid.cfg").write_text(
        f"L = {LENGTH}\nbed_slope = {SLOPE}\nwidth = {FIRST_WIDTH}\nside_slope = 2\n"
        f"roughness = {CHANNEL_N}\n{flood}"
    )


def transect(k: int) -> list[str]:
    points = section(CENTRES[k])
    return [
        f"NC {PLAIN_N} {PLAIN_N} {CHANNEL_N}",
        f"X1 T{k} {len(points)} {points[BANKS[0]][0]} {points[BANKS[1]][0]} 0 0 0 0 0",
        *(f"GR {height} {y}" for y, height in points),
    ]


def swmm_model() -> str:
    """A conduit for each cell. SWMM chooses its time step, at a Courant number of 0.75."""
    cells = range(CELLS)
    base_flow = HYDROGRAPH[0][1]
    parts = {
        "OPTIONS": [
            "FLOW_UNITS CMS",
            "FLOW_ROUTING DYNWAVE",
            "START_DATE 01/01/2020",
            f"END_DATE 01/{1 + HYDROGRAPH[-1][0] // 24:02}/2020",
            "END_TIME 00:00",
            "REPORT_STEP 12:00:00",
            "ROUTING_STEP 60",
            "VARIABLE_STEP 0.75",
            "THREADS 1",
        ],
        "JUNCTIONS": [f"N{k} {bed(FACES[k])} 12 {FIRST_DEPTH} 0 0" for k in cells],
        "OUTFALLS": [f"N{CELLS} 0 NORMAL"],
        "CONDUITS": [
            f"C{k} N{k} N{k + 1} {LENGTH / CELLS} {CHANNEL_N} 0 0 {base_flow}" for k in cells
        ],
        "TRANSECTS": [line for k in cells for line in transect(k)],
        "XSECTIONS": [f"C{k} IRREGULAR T{k}" for k in cells],
        "TIMESERIES": [f"flood {hour} {flow}" for hour, flow in HYDROGRAPH],
        "INFLOWS": ["N0 FLOW flood"],
    }
    return "".join(f"[{name}]\n" + "\n".join(lines) + "\n\n" for name, lines in parts.items())


def swmm() -> Routing:
    """Only its routing steps are on the clock."""
    from swmm.toolkit import shared_enum, solver

    Path("river.inp").write_text(swmm_model())
    solver.swmm_open("river.inp", "river.rpt", "river.out")
    solver.swmm_start(0)
    peak, seconds, elapsed = 0.0, 0.0, math.inf
    while elapsed > 0:
        started = time.perf_counter()
        elapsed = solver.swmm_stride(SAMPLE_SECONDS)
        seconds += time.perf_counter() - started
        peak = max(peak, solver.link_get_result(CELLS - 1, shared_enum.LinkResult.FLOW))
    solver.swmm_end()
    solver.swmm_close()
    return Routing(peak, seconds)
