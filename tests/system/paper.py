"""The paper's four cases, its tables, and result files in the layout of its Python program."""

from pathlib import Path

import netCDF4
from harness import Result, amerta

FILES = {
    "stoker": "case_1_stoker_wet_dam_break.nc",
    "ritter": "case_2_ritter_dry_dam_break.nc",
    "double_rarefaction": "case_3_double_rarefaction.nc",
    "double_shock": "case_4_double_shock.nc",
}

PYTHON_VARIABLES = [
    *("x", "time", "h", "u", "q", "h_analytical", "u_analytical", "h_error", "u_error"),
    *("mass_integral", "mass_err_pct", "momentum_integral", "energy_integral", "energy_diss_pct"),
    "froude_max",
    *(f"l{power}_{name}" for power in (1, 2) for name in ("h", "u", "q", "u_wet")),
]
PYTHON_ATTRIBUTES = ["case_type", "g", "h_left", "h_right", "u_left", "u_right", "L", "t_final"]


def table(case):
    """{metric: (value, tolerance)}"""
    lines = Path(__file__).with_name("paper_tables.txt").read_text().splitlines()
    header, *rows = (line.split() for line in lines if not line.startswith("#"))
    column = 2 * header.index(case) - 1
    return {
        row[0]: (float(row[column]), float(row[column + 1])) for row in rows if row[column] != "-"
    }


def run_cases(folder):
    """{case: the path of its result}"""
    amerta("--all", "-o", folder, "--no-plots", "-q")
    return {case: folder / name for case, name in FILES.items()}


def write_as_python(source, target):
    """Keeps only what the Python amerta stores, compressed and on a fixed time axis as it does."""
    run = Result(source)
    with netCDF4.Dataset(target, "w") as file:
        file.createDimension("x", len(run["x"]))
        file.createDimension("time", len(run["time"]))
        for name in PYTHON_VARIABLES:
            axes = ("time", "x") if run[name].ndim == 2 else ("x" if name == "x" else "time",)
            file.createVariable(name, "f8", axes, zlib=True, complevel=1)[:] = run[name]
        file.setncatts({name: run.attrs[name] for name in PYTHON_ATTRIBUTES})
        file.title = f"1D Saint-Venant: {run.attrs['title']}"
        file.n_steps = int(run.attrs["n_steps"])
        file.analytical_solution_available = 1
    return target
