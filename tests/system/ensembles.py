"""Runs an ensemble, and reads its files."""

import numpy as np
from harness import Result, amerta, assert_same_bits, read_csv, write_case

FILL = 9.9692099683868690e36
TABLES = ("members", "percentiles", "sensitivity")
OF_ONE_RUN = ("still_rising", "threshold")  # columns of the peaks file

# Uniform flow in a wide channel, whose depth is (q n / sqrt(S))^0.6.
UNIFORM_FLOW = {
    "L": 400,
    "nx": 4,
    "bed_slope": 0.001,
    "friction": "manning",
    "roughness": 0.03,
    "start": "steady",
    "bc_left": "discharge",
    "bc_left_discharge": 2,
    "bc_right": "normal",
    "t_final": 10,
    "gauges": 150,
    "gauge_interval": 10,
}


def normal_depth(q=2, n=0.03):
    return (q * n / 0.001**0.5) ** 0.6


def words(folder, *more):
    return ["ensemble", folder / "case.cfg", "-o", folder, "--no-plots", *more]


class Ensemble(Result):
    """Runs folder/case.cfg, after writing it if there are `keys`."""

    def __init__(self, folder, *more, ranks=1, env=None, status=0, **keys):
        if keys:
            write_case(folder, **keys)
        self.folder = folder
        done = amerta(*words(folder, *more), ranks=ranks, env=env, status=status)
        self.stdout, self.stderr = done.stdout, done.stderr
        super().__init__(folder / "run_ensemble.nc")

    def table(self, name):
        return read_csv(self.folder / f"run_{name}.csv")

    def column(self, name):
        """Of the table of members."""
        return np.array([float(row[name] or "nan") for row in self.table("members")])

    def row(self, table, quantity, gauge=0):
        rows = [row for row in self.table(table) if row["quantity"] == quantity]
        return {key: float(text or "nan") for key, text in list(rows[gauge].items())[3:]}

    def assert_same(self, other):
        assert_same_bits(self, other)
        assert [name for name in TABLES if self.table(name) != other.table(name)] == []

    def assert_holds(self, member, stem):
        """That the member has the very bits of the run whose files begin with `stem`."""
        run = Result(f"{stem}.nc")
        envelopes = [
            name for name in run if name.endswith(("_max", "_time", "_depth")) and name in self
        ]
        assert {"h_max", "arrival_time"} <= set(envelopes)
        assert_same_bits({n: self[n][member] for n in envelopes}, {n: run[n] for n in envelopes})
        for gauge, peaks in enumerate(read_csv(f"{stem}_peaks.csv")):
            for name, text in list(peaks.items())[2:]:
                if name not in OF_ONE_RUN and (text or f"gauge_{name}" in self):
                    assert self[f"gauge_{name}"][member, gauge] == float(text or FILL)
        samples = read_csv(f"{stem}_gauges.csv")
        for name in ("h", "eta", "u", "discharge"):
            kept = self[f"gauge_{name}"][member].T.ravel()
            assert kept[: len(samples)].tolist() == [float(row[name]) for row in samples]
            assert (kept[len(samples) :] == FILL).all()
