"""Starts the built programs as a user would, and reads what they wrote."""

import contextlib
import csv
import os
import signal
import subprocess
import time
from pathlib import Path

import netCDF4
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("AMERTA_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "bin" / "amerta-mpi"
NAP = BUILD / "lib" / "libnap.so"  # see tests/nap.c
NAPPING_RANKS = 4  # fewer are as quick without it
SANITIZED = os.environ.get("AMERTA_SANITIZE") == "1"
HUNG = 1200 if SANITIZED else 300  # seconds; the sanitisers slow a kernel tenfold
skip_if_sanitized_for_its_ranks = pytest.mark.skipif(
    SANITIZED, reason="fewer ranks run the same code, and each is slow to start under ASan"
)
FORMATS = ["netcdf4", "pnetcdf"]
STOP_AT_ONCE = ["--set", "max_walltime=1e-9"]
SAFETY_NET = ["oscillates from cell to cell", "grows where nothing feeds it"]
G = 9.81

ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    # One machine, shared with other tests: skip the search for a network, and yield when idle.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    # Without plug-ins, hwloc does not look for graphics cards: a quarter of a short run's time.
    "HWLOC_PLUGINS_PATH": "/nonexistent",
    # Open MPI leaks by design; the unit tests check our own code for leaks.
    "ASAN_OPTIONS": "detect_leaks=0:exitcode=99",
    "UBSAN_OPTIONS": "exitcode=99",
}
if SANITIZED:
    # ASan marks all of the 32 MiB that Open MPI allocates for each collective write, which makes a
    # short run on several ranks take three times as long.
    ENVIRONMENT["OMPI_MCA_io_ompio_bytes_per_agg"] = str(2**20)


def environment(changes):
    """Threads that are forced onto too few cores must not spin."""
    forced = {"OMP_WAIT_POLICY": "passive"} if "AMERTA_FORCE_THREADS" in (changes or {}) else {}
    return {**ENVIRONMENT, **forced, **(changes or {})}


def skip_on_open_mpi_5(reason):
    version = subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout
    if "(Open MPI) 5" in version:
        pytest.skip(f"the mpirun of Open MPI 5 {reason}")


def preloading(name, folder):
    """Compiles NAME.c into `folder`, and returns the environment that preloads it."""
    library = folder / f"{name}.so"
    source = Path(__file__).with_name(f"{name}.c")
    subprocess.run(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", source, "-o", library], check=True)
    sanitiser = ENVIRONMENT["ASAN_OPTIONS"] + ":verify_asan_link_order=0"
    return {"LD_PRELOAD": str(library), "ASAN_OPTIONS": sanitiser}


def command(*arguments, ranks=1, env=None):
    """The command line of amerta-mpi; one rank runs without a launcher."""
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-np", ranks] if ranks > 1 else []
    if ranks >= NAPPING_RANKS and NAP.exists() and "LD_PRELOAD" not in (env or {}):
        launcher += ["-x", f"LD_PRELOAD={NAP}"]
    return [str(word) for word in (*launcher, PROGRAM, *arguments)]


def amerta(*arguments, ranks=1, status=0, env=None, cwd=None, timeout=HUNG, unsound=False):
    """Runs amerta-mpi and checks its exit status, unless `status` is None.

    No run may warn of an oscillation or a growing flood, unless it is meant to be `unsound`."""
    done = subprocess.run(
        command(*arguments, ranks=ranks, env=env),
        env=environment(env),
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=timeout,
    )
    if status is not None and done.returncode != status:
        pytest.fail(f"exit status {done.returncode}\n{done.stdout}{done.stderr}")
    if not unsound and any(words in done.stderr for words in SAFETY_NET):
        pytest.fail(done.stderr)
    return done


def write_case(folder, **keys):
    """Writes folder/case.cfg, named "run". A dict of columns becomes a table; a list repeats."""
    folder.mkdir(parents=True, exist_ok=True)
    lines = []
    for key, value in {"scenario_name": "run", **keys}.items():
        if isinstance(value, dict):
            rows = np.column_stack(list(value.values()))
            header = ",".join(value)
            np.savetxt(folder / f"{key}.csv", rows, "%.17g", ",", header=header, comments="")
            value = f"{key}.csv"
        lines += [f"{key} = {item}\n" for item in (value if isinstance(value, list) else [value])]
    (folder / "case.cfg").write_text("".join(lines))
    return folder / "case.cfg"


def solve(folder, ranks=1, env=None, **keys):
    """Runs a case given as keys, without figures, and returns its result."""
    amerta(write_case(folder, **keys), "-o", folder, "--no-plots", ranks=ranks, env=env)
    return Result(folder / "run.nc")


class Result(dict):
    """The variables of a NetCDF file as arrays, with its global attributes in `attrs`."""

    def __init__(self, path):
        with netCDF4.Dataset(path) as file:
            file.set_auto_mask(False)
            super().__init__({name: values[:] for name, values in file.variables.items()})
            self.attrs = file.__dict__


def assert_same_bits(one, other):
    assert one.keys() == other.keys()
    assert [name for name in one if one[name].tobytes() != other[name].tobytes()] == []


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def read_csv(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@contextlib.contextmanager
def started(*arguments, ranks=1, env=None):
    """amerta-mpi in the background, with both streams on a pipe. It ends with the block."""
    process = subprocess.Popen(
        command(*arguments, ranks=ranks, env=env),
        env=environment(env),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    with process:
        try:
            yield process
        finally:
            kill(process)


def ranks_of(process):
    """The process ids of the ranks that an mpirun started."""
    children = Path(f"/proc/{process.pid}/task").glob("*/children")
    return [int(pid) for path in children for pid in path.read_text().split()]


def kill(process):
    """SIGKILL to a run and all its ranks, as when a node is lost."""
    if process.poll() is None:
        with contextlib.suppress(ProcessLookupError, FileNotFoundError):
            for pid in ranks_of(process):
                os.kill(pid, signal.SIGKILL)
        process.kill()
        process.wait()


def wait_for(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None, process.stdout.read()
        assert time.monotonic() < deadline
        time.sleep(0.002)
