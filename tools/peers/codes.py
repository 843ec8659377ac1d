"""Stoker's dam break in each peer, with only the compiled step on the clock."""

from __future__ import annotations

import math
import os
import time
from importlib.metadata import version
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

G, LENGTH, H_LEFT, H_RIGHT, T_FINAL, CFL = 9.81, 2000.0, 10.0, 2.0, 80.0, 0.9


class Solve(NamedTuple):
    h: NDArray[np.float64]
    steps: int
    seconds: float

    @property
    def rate(self) -> float:
        """Million cell-steps a second."""
        return 1e-6 * self.h.size * self.steps / self.seconds


def initial_depth(nx: int) -> NDArray[np.float64]:
    return np.where(np.arange(nx) + 0.5 < nx / 2, H_LEFT, H_RIGHT)


def python_amerta(nx: int, most_steps: float = math.inf) -> Solve:
    """Its search for the time step, and the copies that it keeps of each step, are left out."""
    from amerta_sv.core.solver import compute_dt, muscl_hllc_ssprk2_step

    dx = LENGTH / nx
    h, q = initial_depth(nx), np.zeros(nx)
    muscl_hllc_ssprk2_step(h, q, dx, 0.0, G)  # compiles, and warms up
    t, steps, seconds = 0.0, 0, 0.0
    while t < T_FINAL and steps < most_steps:
        dt = min(compute_dt(h, q, dx, CFL, G), T_FINAL - t)
        started = time.perf_counter()
        h, q = muscl_hllc_ssprk2_step(h, q, dx, dt, G)
        seconds += time.perf_counter() - started
        t, steps = t + dt, steps + 1
    return Solve(h, steps, seconds)


def clawpack(nx: int, most_steps: float = math.inf) -> Solve:
    """Classic, Roe's solver, the MC limiter. Its Python bookkeeping is left out."""
    from clawpack import pyclaw, riemann

    solver = pyclaw.ClawSolver1D(riemann.shallow_roe_with_efix_1D)
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.all_bcs = pyclaw.BC.extrap
    solver.cfl_desired, solver.max_steps = CFL, 10**9
    solver.dt = solver.dt_initial = 0.7 * LENGTH / nx / math.sqrt(G * H_LEFT)
    domain = pyclaw.Domain(pyclaw.Dimension(0, LENGTH, nx, name="x"))
    state = pyclaw.State(domain, 2)
    state.problem_data["grav"] = G
    state.q[0], state.q[1] = initial_depth(nx), 0
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)

    times: list[float] = []
    fortran = solver.fmod

    class Timed:
        @staticmethod
        def step1(*arguments: Any) -> Any:
            started = time.perf_counter()
            result = fortran.step1(*arguments)
            times.append(time.perf_counter() - started)
            return result

    solver.evolve_to_time(solution)  # one step, to warm up
    solver.fmod = Timed
    if most_steps == math.inf:
        solver.evolve_to_time(solution, T_FINAL)
    else:
        while len(times) < most_steps:
            solver.evolve_to_time(solution)
    return Solve(state.q[0], len(times), sum(times))


def builds() -> str:
    return (
        f"Python amerta {version('amerta')}: Numba {version('numba')} for this processor, "
        "one thread.\n"
        f"Clawpack {version('clawpack')}: from source, gfortran {os.environ.get('FFLAGS', '')}.\n"
        f"SWMM: as built for swmm-toolkit {version('swmm-toolkit')}, one thread."
    )
