"""Reading a failure log, beside pandas, which only splits the same file into columns."""

import io

import numpy as np
import pandas as pd

import relwidgets as rw

from .report import machine, median_ms, show


def simulated_log(rows):
    """About 100 rows to each phase of each unit, shuffled."""
    generator, units = np.random.default_rng(1), rows // 300
    ends = pd.MultiIndex.from_product([[f"V{i}" for i in range(units)], ["DT1", "DT2", "OT"]])
    ends = ends.to_frame(index=False, name=["unit", "phase"])
    failures = ends.sample(rows - len(ends), replace=True, random_state=generator)
    failures["mode"] = [f"Mode {i}" for i in generator.integers(200, size=len(failures))]
    failures["time"] = generator.uniform(0, 9000, len(failures)).round(2)
    parts = [failures.assign(event="failure"), ends.assign(mode="", time=9000.0, event="end")]
    return pd.concat(parts).sample(frac=1, random_state=generator)


def main():
    machine()
    for rows in (50_000, 200_000, 800_000):
        data = simulated_log(rows).to_csv(index=False).encode()
        ours = median_ms(lambda data=data: rw.read_log(data), 3) / 1000
        theirs = median_ms(lambda data=data: pd.read_csv(io.BytesIO(data)), 3) / 1000
        show(f"CSV, {rows:,} rows", ours, "s", at_most=2 if rows == 200_000 else None)
        show("  for each row", 1e6 * ours / rows, "µs")
        show("  against pandas.read_csv", ours / theirs, "times")
    simulated_log(200_000).to_excel(book := io.BytesIO(), index=False)
    show("xlsx, 200,000 rows", median_ms(lambda: rw.read_log(book.getvalue()), 3) / 1000, "s")


if __name__ == "__main__":
    main()
