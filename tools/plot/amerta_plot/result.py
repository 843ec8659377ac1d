"""A result file, ours or the Python amerta's, read in thinned pieces."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from .clock import Clock
from .errors import BadInputError
from .files import stem
from .quantities import DISCHARGE
from .stored_file import StoredFile
from .thinning import BINS, Array, thin, thin_curve

FINISHED_SHARE = 1 - 1e-9  # of t_final
PYTHON_TITLE_PREFIX = "1D Saint-Venant: "


class Result(StoredFile):
    REQUIRED = {
        "x": ("x",),
        "time": ("time",),
        "h": ("time", "x"),
        "u": ("time", "x"),
        "q": ("time", "x"),
        "mass_integral": ("time",),
        "energy_integral": ("time",),
    }

    def _take_stock(self) -> None:
        self.time = self._whole_records()
        self.last = len(self.time) - 1
        self.title = self.text("scenario_name") or (
            self.text("title").removeprefix(PYTHON_TITLE_PREFIX) or self.path.stem
        )
        self.unfinished = self.time[-1] < FINISHED_SHARE * self.number("t_final", 0)
        self.flow = "discharge" if self.has("discharge") else "q"
        self.has_width = self.has("width") or self._units("mass_integral") == "m3"
        self.discharge = DISCHARGE.across(self.has_width)
        self.is_channel = self.has("z") and self.has("eta")
        self.clock = Clock.of(float(self.time[-1]), self._units("time"))

    def _whole_records(self) -> Array:
        """A record's time is written last, so one whose time does not increase is unfinished."""
        time = self._read("time", slice(None))
        whole = np.logical_and.accumulate(np.diff(time, prepend=-np.inf) > 0)
        if self.nx == 0 or not whole.any():
            raise BadInputError(f"{self.path} holds no records: its run ended before it wrote one")
        kept: Array = time[whole]
        return kept

    def final(self, name: str) -> bool:
        """Whether it holds a variable that is written only when the run has finished."""
        return self.has(name) and not self.unfinished

    def companion(self, suffix: str, key: str) -> Path | None:
        """The table NAME`suffix` that the case's `key` asks for. One that an earlier run of that
        name left behind, with another case, does not count."""
        table = self.path.with_name(f"{stem(self.path)}{suffix}")
        return table if self.text(key) and table.is_file() else None

    def cells(self, names: tuple[str, ...], record: int, part: slice) -> Array:
        """A row for each variable. Those that do not depend on time ignore `record`."""
        variables = self._file.variables
        return np.array(
            [self._read(n, (record, part) if variables[n].ndim == 2 else part) for n in names]
        )

    def along_x(self, record: int, *names: str, bins: int = BINS) -> Array:
        """x and then each variable, thinned together."""
        rows = thin(lambda part: self.cells(("x", *names), record, part), self.nx, bins)
        if self.nx == 1:  # a point makes no line, so draw the cell from end to end
            rows = np.repeat(rows, 2, axis=1)
            rows[0] = self.extent()
        return rows

    def along_time(self, name: str, first: int = 0, clock: Clock | None = None) -> Array:
        """The variable from record `first` on, thinned, under its places on the clock's axis."""
        records = slice(first, len(self.time))
        return thin_curve(
            (clock or self.clock).places(self.time[records]), self._read(name, records)
        )

    def records_at_even_times(self, count: int) -> list[int]:
        """The records nearest to `count` evenly spaced times, the last among them, each once."""
        if count >= len(self.time):
            return list(range(len(self.time)))
        times = np.linspace(self.time[-1], self.time[0], max(count, 1))
        places = np.interp(times, self.time, np.arange(len(self.time))).round()
        return sorted({int(place) for place in places})

    def peak_record(self) -> int | None:
        """That with the greatest discharge where the flood's peak is greatest. Only a channel's
        result tells the place."""
        if self.final("discharge_max") and self.has("discharge"):
            x, peaks = self.along_x(self.last, "discharge_max")
            start, end = self.extent()
            cell = int((x[np.nan_to_num(peaks).argmax()] - start) / (end - start) * self.nx)
            flow = self._read("discharge", (slice(len(self.time)), min(cell, self.nx - 1)))
        elif self.has("dam_discharge"):
            flow = self._read("dam_discharge", slice(len(self.time)))
        else:
            return None
        return int(np.nan_to_num(np.abs(flow)).argmax())

    def records_with_peak(self, count: int) -> list[int]:
        """As at even times, but the peak's takes the place of the nearest between the two ends."""
        records, peak = self.records_at_even_times(count), self.peak_record()
        if peak is None or peak in records:
            return records
        inner = sorted(records[1:-1], key=lambda record: abs(self.time[record] - self.time[peak]))
        return sorted({*records, peak} - set(inner[:1]))
