"""A programme's review, from its workbook to its changes, at two sizes."""

import io
import resource

import pandas as pd

import relwidgets as rw

from .report import machine, median_ms, show


def workbook(copies, months):
    """The simulated programme, with its fleet repeated."""
    tables = rw.datasets.simulated_programme(months=months).split("\n\n")[1:]
    incidents, usage, fixes = (pd.read_csv(io.StringIO(table)) for table in tables)

    def repeated(table):
        named = [name for name in ("ID", "Vehicle") if name in table]
        return pd.concat(
            table.assign(**{c: table[c] + f"-{n}" for c in named}) for n in range(copies)
        )

    sheets = {"Incidents": repeated(incidents), "Usage": repeated(usage), "Fixes": fixes}
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        for name, sheet in sheets.items():
            sheet.to_excel(writer, sheet_name=name, index=False)
    return book.getvalue()


def review(before, after):
    essential = {"Score": ["OMF", "EFF"]}
    programme = rw.read_programme(before).requiring("OMF", mtbf=2500, keep={"Score": ["OMF"]})
    programme = programme.requiring("EFF", mtbf=800, keep=essential)
    programme = programme.requiring("Ao", availability=0.8, keep=essential, per_hour=15)
    programme = programme.updated(after)
    return programme.status(), programme.changes(), programme.fixes(), programme.modes("OMF")


def main():
    machine()
    times = []
    for copies in (1, 10):
        books = workbook(copies, 22), workbook(copies, 24)
        times.append(median_ms(lambda books=books: review(*books), 3) / 1000)
    show("A review of about 200 incidents", times[0], "s", at_most=3)
    show("Ten times the rows", times[1] / times[0], "times", at_most=10)
    show("Peak memory", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6, "GB", at_most=1)


if __name__ == "__main__":
    main()
