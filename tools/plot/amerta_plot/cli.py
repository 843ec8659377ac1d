"""The command line of amerta-plot."""

from __future__ import annotations

import argparse
import io
import sys
import tempfile
from pathlib import Path

from . import style
from .audit import audit
from .console import Console
from .ensemble import is_ensemble
from .errors import BadInputError, PlotError
from .gauges import gauge_table
from .plan import Agenda, Request, carry_out, ensemble_jobs, identify, run_file_jobs, table_job
from .result import Result
from .studies import study_page
from .tables import Kind

INTERRUPTED = 130


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="amerta-plot",
        description="Draws the results of amerta-mpi.",
        epilog="Exit status: 0 done; 2 bad input; 1 a failure. One bad file stops no other. "
        "AMERTA_PYTHON names the interpreter to try first.",
    )
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="a run's or an ensemble's NetCDF file, or a table of gauges, convergence or scaling",
    )
    add("--audit", action="store_true", help="draw the six diagnostics instead, runs side by side")
    add(
        "--report",
        action="store_true",
        help="write the audit as an HTML page and, for a channel or an ensemble, a flood study",
    )
    add("--format", choices=("png", "pdf"), default="png", help="of the figures (default: png)")
    add("-o", "--output-dir", type=Path, metavar="DIR", help="default: beside each input")
    add("--no-animation", action="store_true", help="leave out a run's GIF")
    add("--no-diagnostics", action="store_true", help="leave out a run's still figures")
    add("-q", "--quiet", action="store_true", help="print only errors and warnings")
    return parser.parse_args()


def _sort_inputs(
    files: list[Path], console: Console
) -> tuple[list[Path], list[Path], dict[Path, Kind]]:
    """The files of runs and of ensembles, and tables. A file that is named twice counts once."""
    results: list[Path] = []
    ensembles: list[Path] = []
    tables: dict[Path, Kind] = {}
    for path in files:
        with console.carrying_on():
            kind = identify(path)
            if any(path.samefile(other) for other in (*results, *ensembles, *tables)):
                continue
            if kind is None:
                (ensembles if is_ensemble(path) else results).append(path)
            else:
                tables[path] = kind
    return results, ensembles, tables


def _draw(arguments: argparse.Namespace, scratch: Path, console: Console) -> None:
    request = Request(
        arguments.output_dir,
        arguments.format,
        diagnostics=not arguments.no_diagnostics,
        animation=not arguments.no_animation,
    )
    results, ensembles, tables = _sort_inputs(arguments.files, console)
    auditing = arguments.audit or arguments.report
    agenda = Agenda()
    planned_tables = []
    for path in [] if auditing else results:
        with console.carrying_on(), Result(path) as run:
            agenda.add(path, run_file_jobs(run, request))
            if request.diagnostics and (table := gauge_table(run)):
                planned_tables.append(table)
    for path in ensembles:
        with console.carrying_on():
            if arguments.audit and not arguments.report:
                raise BadInputError(
                    f"{path} is an ensemble's, and --audit needs a run's file; "
                    "amerta-mpi CASE --member K writes that of a member"
                )
            if not auditing:
                agenda.add(path, list(ensemble_jobs(path, request).values()))
    for path, kind in tables.items():
        if not any(path.samefile(table) for table in planned_tables):
            with console.carrying_on():
                agenda.add(path, [table_job(path, kind, request)])
    carry_out(agenda.jobs, console, scratch)
    if auditing:
        runs = audit(results, request, arguments.audit, arguments.report, scratch, console)
        if arguments.report:
            sweeps = [path for path, kind in tables.items() if kind is Kind.CONVERGENCE]
            study_page(runs, ensembles, sweeps, request, scratch, console)


def main() -> int:
    arguments = _parse_arguments()
    console = Console(arguments.quiet)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for names that the locale cannot show
    try:
        style.apply()
        with tempfile.TemporaryDirectory(prefix="amerta-plot.") as scratch, console.carrying_on():
            _draw(arguments, Path(scratch), console)
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        console.fail(PlotError(f"{type(error).__name__}: {error}"))
    return console.status
