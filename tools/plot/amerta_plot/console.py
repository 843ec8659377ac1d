"""What the user is told, and the exit status that follows from it."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .errors import PlotError


class Console:
    def __init__(self, quiet: bool) -> None:
        self.quiet = quiet
        self.status = 0
        self._told: set[str] = set()

    def say(self, text: str) -> None:
        if not self.quiet:
            print(text, flush=True)

    def warn(self, text: str) -> None:
        """Once, however many figures meet the same trouble."""
        if text not in self._told:
            self._told.add(text)
            print(f"amerta-plot: {text}", file=sys.stderr, flush=True)

    def fail(self, error: PlotError) -> None:
        """A failure outranks bad input."""
        self.warn(str(error))
        self.status = min(self.status or error.status, error.status)

    @contextmanager
    def carrying_on(self) -> Iterator[None]:
        try:
            yield
        except PlotError as error:
            self.fail(error)
