"""Ratios of medians over interleaved rounds, so that a machine's drift touches both sides alike."""

from __future__ import annotations

import argparse
import csv
import os
import re
import shutil
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median
from typing import Callable

import codes
import netCDF4
import numpy as np

GOAL_L1 = 0.5  # m2
HANCOCK = ("scheme=hancock",)
CHANNEL = ("bed_slope=0.001", "friction=manning", "roughness=0.03")

Rate = Callable[[], float]


class Contest:
    def __init__(self, program: str, rounds: int) -> None:
        self.program = program
        self.rounds = rounds

    def ours(self, words: list[str], keys: tuple[str, ...], ranks: int = 1) -> str:
        launcher = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
        settings = [word for key in ("nthreads=1", *keys) for word in ("--set", key)]
        return subprocess.check_output([*launcher, self.program, *words, *settings], text=True)

    def rate(self, nx: int, *keys: str, ranks: int = 1) -> float:
        printed = self.ours(["bench", "case1", "--seconds", "1"], (f"nx={nx}", *keys), ranks)
        return float(re.findall(r"(\S+) million cell-steps", printed)[0])

    def compare(self, rows: list[tuple[str, Rate, Rate]], rounds: int = 0) -> None:
        for title, ours, theirs in rows:
            pairs = [(ours(), theirs()) for _ in range(rounds or self.rounds)]
            top, bottom = (median(side) for side in zip(*pairs))
            print(f"{title:58}{top:8.1f} /{bottom:7.1f} = {top / bottom:5.2f}", flush=True)

    def peers(self) -> None:
        """Million cell-steps a second on one core, ours against a peer's."""
        self.compare(
            [
                (
                    "muscl-hllc / Python amerta, nx = 32000",
                    partial(self.rate, 32000),
                    lambda: codes.python_amerta(32000, 500).rate,
                ),
                (
                    "muscl-hllc / Python amerta, nx = 1e6",
                    partial(self.rate, 10**6),
                    lambda: codes.python_amerta(10**6, 10).rate,
                ),
                (
                    "hancock / Clawpack, nx = 32000",
                    partial(self.rate, 32000, *HANCOCK),
                    lambda: codes.clawpack(32000, 1000).rate,
                ),
            ]
        )

    def own(self) -> None:
        """Million cell-steps a second, ours against ours."""
        base = partial(self.rate, 200000)
        self.compare(
            [
                (
                    "bed and Manning friction / flat hancock, nx = 32000",
                    partial(self.rate, 32000, *CHANNEL),
                    partial(self.rate, 32000, *HANCOCK),
                ),
                ("2 ranks / 1, nx = 2e5", partial(base, ranks=2), base),
                ("2 threads / 1, nx = 2e5", partial(base, "nthreads=2"), base),
                ("nx = 2e6 / 2e5", partial(self.rate, 2 * 10**6), base),
                ("nx = 2e7 / 2e5", partial(self.rate, 2 * 10**7), base),
            ]
        )

    def run(self, nx: int, *keys: str, ranks: int = 1) -> dict[str, str]:
        """A whole run, into run.nc. Returns its metrics."""
        self.ours(
            ["case1", "-o", ".", "--no-plots"], ("scenario_name=run", f"nx={nx}", *keys), ranks
        )
        with open("run_metrics.csv", newline="") as file:
            return next(csv.DictReader(file))

    def records(self) -> None:
        """Million cell-steps a second of wall time, in whole runs on 2 ranks. One round."""

        def whole(*keys: str) -> float:
            started = time.perf_counter()
            steps = int(self.run(200000, *keys, ranks=2)["n_steps"])
            return 0.2 * steps / (time.perf_counter() - started)

        many, none = partial(whole, "output_interval=1"), partial(whole, "output_every=0")
        self.compare([("80 records / none, nx = 2e5", many, none)], rounds=1)

    def solve(self, code: str, nx: int) -> tuple[float, float]:
        """The error L1(h), and the seconds of the solve."""
        scheme = code if code in ("muscl-hllc", "hancock") else "hancock"
        seconds = float(self.run(nx, f"scheme={scheme}", "output_every=0")["solve_seconds"])
        with netCDF4.Dataset("run.nc") as file:
            h, exact = file["h"][-1], file["h_analytical"][-1]
        if code != scheme:
            h, _, seconds = (codes.clawpack if code == "Clawpack" else codes.python_amerta)(nx)
        return float(np.abs(h - exact).sum()) * codes.LENGTH / nx, seconds

    def accuracy(self) -> None:
        """Seconds on one core to L1(h) = 0.5, on the first of nx = 8000, 9000... to do so."""
        grids: dict[str, int] = {}
        for code in ("hancock", "Clawpack", "muscl-hllc", "Python amerta"):
            nx = grids["muscl-hllc"] if code == "Python amerta" else 8000  # the same scheme
            while (outcome := self.solve(code, nx))[0] > GOAL_L1:
                nx += 1000
            grids[code] = nx
            print(f"{code:16}nx = {nx:6}  L1(h) = {outcome[0]:.3f}{outcome[1]:9.2f} s", flush=True)


def main() -> None:
    parts = {name: getattr(Contest, name) for name in ("peers", "own", "accuracy", "records")}
    parser = argparse.ArgumentParser(prog="tools/peers.sh FOLDER", description=__doc__)
    parser.add_argument("--program", required=True, help="amerta-mpi; default: the one in build/")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"{', '.join(parts)}; default: all"
    )
    options = parser.parse_args()
    program = shutil.which(options.program)
    if not program:
        parser.error(f"there is no {options.program}; build it, or give --program")
    if options.rounds < 1 or not set(options.parts) <= set(parts):
        parser.error(f"give at least one round, and parts from {', '.join(parts)}")
    contest = Contest(os.path.abspath(program), options.rounds)
    print(codes.builds())
    home = Path.cwd()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)  # Clawpack leaves a log wherever it is imported
        for name in options.parts or parts:
            print(f"\n{parts[name].__doc__}")
            parts[name](contest)
        os.chdir(home)


if __name__ == "__main__":
    main()
