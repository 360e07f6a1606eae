"""Simulated logs of each kind of row, written from known totals.

The totals come from the simulation, and owe nothing to the reader. Each log is written under
headers in English, in other languages or in none, with its columns shuffled among columns of noise.
"""

import datetime
import string
from dataclasses import dataclass, field

from tests.io.samples import text

# The first is a usual header.
HEADERS = {
    "unit": ["unit", "Kran", "locomotive", "grúa", "装置"],
    "time": ["hours", "Betriebsstunden", "heures", "horas", "時間"],
    "event": ["event", "Ereignis", "état", "suceso", "状態"],
    "count": ["count", "Anzahl", "effectif", "piezas", "件数"],
    "entry": ["entry", "Eintrittsalter", "âge initial", "edad inicial", "開始"],
    "passes": ["passed", "bestanden", "réussis", "aprobados", "合格"],
    "date": ["date", "Tag", "jour", "día", "日付"],
}
# For a failure, an end, and other work.
WORDS = [
    ("failure", "end", "PM"),
    ("Repair", "End", "Oil change"),
    ("Ausfall", "Ende", "Wartung"),
    ("panne", "arrêt", "révision"),
    ("故障", "終了", "点検"),
    ("TRUE", "FALSE", "?"),
    (1, 0, 7),
    (0, 1, 9),
    ("F", "S", "M"),
]
FAILED, ENDED, OTHER = range(3)
ASIDES = {
    "cost": lambda random: round(random.uniform(5, 900), 2),
    "Cost (USD)": lambda random: random.choice([0, 1, 2, 40, 150]),
    "remarks": lambda random: random.choice(["", "", "ok", "see report", "wet"]),
    "Kommentar": lambda random: random.choice(["", "geprüft"]),
    "temperature": lambda random: random.randint(2, 35),
    "Temp °C": lambda random: random.choice([20, 40]),
    "operator": lambda random: random.choice(["Ann", "Bo"]),
    "shift": lambda random: random.choice(["Day", "Night"]),
    "work order": lambda random: f"WO-{random.randrange(10**6)}",
    "warranty": lambda random: random.choice(["yes", "no"]),
    "downtime": lambda random: random.choice([1, 1, 2, 8]),
    "side": lambda random: random.choice(["Left", "Right"]),
}


@dataclass
class Invented:
    """`rows` are by role. `right` is the failures and the exposure."""

    row: str
    rows: list[dict]
    right: tuple
    in_any_order: bool = False
    keywords: dict = field(default_factory=dict)  # for facts that the file does not hold

    def written(self, random, language, *, noise=0, asides=0):
        """Return the text. The language is "usual", "foreign", "mixed" or "none"."""

        def meaningless():
            return "q" + "".join(random.sample(string.ascii_lowercase, 3))

        def header(role):
            own = random.choice(["usual", "foreign", "none"]) if language == "mixed" else language
            known = HEADERS[role][:1] if own == "usual" else HEADERS[role][1:]
            return meaningless() if own == "none" else random.choice(known)

        names = {role: header(role) for role in self.rows[0]}
        words = WORDS[0] if language == "usual" else random.choice(WORDS)
        if names.get("event") == "event" and words[0] == 0:
            words = WORDS[0]  # under that header, a 0 for a failure would be a lie
        extra = {name: ASIDES[name] for name in random.sample(sorted(ASIDES), asides)}
        extra |= {meaningless(): random.choice(list(ASIDES.values())) for _ in range(noise)}
        rows = [
            {names[role]: words[cell] if role == "event" else cell for role, cell in row.items()}
            | {name: make(random) for name, make in extra.items()}
            for row in self.rows
        ]
        if self.in_any_order and random.random() < 0.3:
            random.shuffle(rows)
        order = random.sample(list(rows[0]), len(rows[0]))
        return text([order, *([row[name] for name in order] for row in rows)])


def _histories(random):
    """Each unit's name, its failure times and its end."""
    style = random.choice(["K{}", "SN-10{}", "40{}", None])
    for place in range(random.randint(3, 6)):
        end = random.randint(400, 2000)
        times = sorted(random.sample(range(100, end), random.randint(2 if place < 2 else 0, 4)))
        names = ["Ada", "Bea", "Cy", "Di", "Ed", "Flo"]
        yield style.format(place) if style else names[place], times, end


def _totals(histories):
    return sum(len(times) for _, times, _ in histories), sum(end for *_, end in histories)


def repairs(random):
    rows, histories = [], list(_histories(random))
    for unit, times, end in histories:
        rows += [{"unit": unit, "time": time, "event": FAILED} for time in times]
        rows.append({"unit": unit, "time": end, "event": ENDED})
    return Invented("event", rows, _totals(histories), in_any_order=True)


def repairs_and_other_work(random):
    log = repairs(random)
    for row in random.sample(log.rows, 3):
        log.rows.insert(log.rows.index(row), row | {"time": row["time"] - 7, "event": OTHER})
    return log


def unended(random):
    histories = [(unit, times, times[-1]) for unit, times, _ in _histories(random) if times]
    rows = [{"unit": unit, "time": time} for unit, times, _ in histories for time in times]
    return Invented("event", rows, _totals(histories))


def work_orders(random):
    rows = [
        {
            "unit": f"P-{n % 3}",
            "date": str(datetime.date(2023, 1, 1) + datetime.timedelta(random.randrange(365))),
            "event": FAILED if n < 3 or (n > 4 and random.random() < 0.6) else OTHER,
        }
        for n in range(random.randint(8, 20))
    ]
    right = sum(row["event"] == FAILED for row in rows), 3 * 365
    return Invented("event", rows, right, True, {"observed": ("2023-01-01", "2023-12-31")})


def gaps(random):
    rows, histories = [], list(_histories(random))
    for unit, times, end in histories:
        for before, time in zip([0, *times], [*times, end], strict=True):
            rows.append({"unit": unit, "time": time - before, "event": int(time == end)})
    return Invented("gap", rows, _totals(histories))


def bare_gaps(random):
    times = random.sample(range(3, 900), random.randint(5, 12))
    times = sorted(times) if random.random() < 0.5 else times
    return Invented("gap", [{"time": time} for time in times], (len(times), sum(times)))


def lives(random):
    times = random.sample(range(100, 3000), random.randint(8, 20))
    rows = [
        {"time": time, "event": int(i < 2 or (i > 3 and random.random() < 0.4))}
        for i, time in enumerate(times)
    ]
    right = sum(row["event"] == FAILED for row in rows), sum(times)
    return Invented("life", rows, right, in_any_order=True)


def named_lives(random):
    log = lives(random)
    log.rows = [{"unit": f"P{i}", **row} for i, row in enumerate(log.rows)]
    return log


def grouped_lives(random):
    rows = [
        row | {"count": random.randint(2, 60) if row["event"] else random.randint(1, 4)}
        for row in lives(random).rows
    ]
    failures = sum(row["count"] for row in rows if row["event"] == FAILED)
    return Invented("life", rows, (failures, sum(r["count"] * r["time"] for r in rows)), True)


def failed_lives_with_counts(random):
    times = sorted(random.sample(range(20, 400), random.randint(4, 8)))
    rows = [{"time": time, "count": random.randint(1, 30)} for time in times]
    right = sum(row["count"] for row in rows), sum(r["count"] * r["time"] for r in rows)
    return Invented("life", rows, right)


def late_lives(random):
    log, share = lives(random), random.choice([0.05, 0.9])
    rows = [row | {"entry": round(row["time"] * random.uniform(0.01, share))} for row in log.rows]
    return Invented("life", rows, (log.right[0], sum(r["time"] - r["entry"] for r in rows)), True)


def spells(random):
    """A unit stands idle between some of its spells."""
    rows, histories = [], list(_histories(random))
    for unit, times, end in histories:
        idle = 0
        for before, time in zip([0, *times], [*times, end], strict=True):
            own = {"entry": before + idle, "time": time + idle, "event": int(time == end)}
            rows.append({"unit": unit, **own})
            idle += random.choice([0, 0, 35])
    return Invented("spell", rows, _totals(histories), in_any_order=True)


def measurements(random):
    ends = {f"E{n}": random.randint(4, 9) for n in range(random.randint(2, 4))}
    step = random.choice([1, 50])
    rows = [{"unit": u, "time": step * t} for u, end in ends.items() for t in range(1, end + 1)]
    return Invented("measurement", rows, (len(ends), step * sum(ends.values())))


def flagged_measurements(random):
    rows, histories = [], list(_histories(random))
    for place, (unit, times, end) in enumerate(histories):
        rows += [{"unit": unit, "time": time, "event": ENDED} for time in times]
        rows.append({"unit": unit, "time": end, "event": ENDED if place == 1 else FAILED})
    return Invented("measurement", rows, (len(histories) - 1, _totals(histories)[1]))


def intervals(random, running=False):
    ends = sorted(random.sample(range(50, 3000), random.randint(5, 9)))
    counts = [random.randint(2, 9) for _ in ends]
    shown = [sum(counts[: i + 1]) for i in range(len(ends))] if running else counts
    rows = [{"time": end, "count": count} for end, count in zip(ends, shown, strict=True)]
    return Invented("interval", rows, (sum(counts), ends[-1]))


def running_counts(random):
    return intervals(random, running=True)


def life_table(random):
    rows, alive, exposure = [], random.randint(60, 200), 0
    for time in sorted(random.sample(range(50, 3000), random.randint(4, 7))):
        failed, withdrawn = random.randint(1, 5), random.randint(0, 3) * bool(rows)
        alive, exposure = alive - failed - withdrawn, exposure + time * (failed + withdrawn)
        rows.append({"time": time, "count": failed, "passes": alive})
    right = sum(row["count"] for row in rows), exposure + alive * rows[-1]["time"]
    return Invented("interval", rows, right)


def trials(random):
    failed = [n < 2 or (n > 3 and random.random() < 0.2) for n in range(random.randint(8, 30))]
    rows = [{"unit": f"R{n}", "event": int(not own)} for n, own in enumerate(failed)]
    return Invented("trial", rows, (sum(failed), len(rows)), in_any_order=True)


def batches(random):
    rows = [
        {"count": random.randint(0 if n else 2, 4), "passes": random.randint(15, 60)}
        for n in range(random.randint(4, 8))
    ]
    failures = sum(row["count"] for row in rows)
    return Invented("trial", rows, (failures, failures + sum(row["passes"] for row in rows)))


def totals(random):
    rows = [
        {"unit": f"G{n}", "time": random.randint(200, 5000), "count": random.randint(0, 12)}
        for n in range(random.randint(4, 8))
    ]
    if random.random() < 0.5:
        rows = [{role: row[role] for role in ("time", "count")} for row in rows]
    return Invented("total", rows, tuple(sum(r[role] for r in rows) for role in ("count", "time")))


SHAPES = [
    *(repairs, repairs_and_other_work, unended, work_orders, gaps, bare_gaps),
    *(lives, named_lives, grouped_lives, failed_lives_with_counts, late_lives, spells),
    *(measurements, flagged_measurements, intervals, running_counts, life_table),
    *(trials, batches, totals),
]
