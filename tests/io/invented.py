"""Simulated logs in many shapes, under headers that the reader does not know."""

from dataclasses import dataclass

from tests.io.samples import text

# The first is a usual header. The rest are foreign words, or no words at all.
HEADERS = {
    "unit": ["unit", "Kran", "locomotive", "grúa", "装置", "zq"],
    "time": ["hours", "Betriebsstunden", "heures", "horas", "時間", "wk"],
    "event": ["event", "Ereignis", "état", "suceso", "状態", "dead"],
    "count": ["count", "Anzahl", "effectif", "piezas", "件数", "kk"],
    "entry": ["entry", "Eintrittsalter", "age at purchase", "edad inicial", "開始", "vv"],
}
WORDS = [
    ("failure", "end"),
    ("Repair", "End"),
    ("Ausfall", "Ende"),
    ("panne", "arrêt"),
    ("TRUE", "FALSE"),
    (1, 0),
    (0, 1),
    ("F", "S"),
]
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
    """`rows` are by role, and `right` is the failures, the units and the exposure."""

    rows: list[dict]
    right: tuple
    keywords: dict
    in_any_order: bool = True

    def written(self, random, *, usual=False, asides=0):
        """Return the text, with its columns in any order, and the header of each role."""
        names = {
            role: random.choice(HEADERS[role][:1] if usual else HEADERS[role])
            for role in self.rows[0]
        }
        words = WORDS[0] if usual else random.choice(WORDS)
        if names.get("event") == "event" and words == (0, 1):
            words = (1, 0)  # under that header, the reverse would be a lie
        extra = random.sample(sorted(ASIDES), asides)
        rows = [
            {names[role]: words[cell] if role == "event" else cell for role, cell in row.items()}
            | {name: ASIDES[name](random) for name in extra}
            for row in self.rows
        ]
        if self.in_any_order and random.random() < 0.3:
            random.shuffle(rows)
        order = random.sample(list(rows[0]), len(rows[0]))
        return text([order, *([row[name] for name in order] for row in rows)]), names


def _histories(random):
    """Each unit's name, its failure times and its end."""
    style = random.choice(["K{}", "SN-10{}", "40{}", None])
    for place in range(random.randint(3, 6)):
        end = random.randint(400, 2000)
        times = sorted(random.sample(range(100, end), random.randint(2 if place < 2 else 0, 4)))
        yield (
            style.format(place) if style else ["Ada", "Bea", "Cy", "Di", "Ed", "Flo"][place],
            times,
            end,
        )


def repairs(random):
    rows, histories = [], list(_histories(random))
    for unit, times, end in histories:
        rows += [{"unit": unit, "time": time, "event": 0} for time in times]
        rows.append({"unit": unit, "time": end, "event": 1})
    right = len(rows) - len(histories), len(histories), sum(end for *_, end in histories)
    return Invented(rows, right, {})


def lives(random):
    size = random.randint(8, 20)
    times = random.sample(range(100, 3000), size)
    rows = [
        {"time": time, "event": int(i < 2 or (i > 3 and random.random() < 0.4))}
        for i, time in enumerate(times)
    ]
    return Invented(rows, (sum(1 - row["event"] for row in rows), size, sum(times)), {})


def named_lives(random):
    invented = lives(random)
    invented.rows = [{"unit": f"P{i}", **row} for i, row in enumerate(invented.rows)]
    return invented


def grouped_lives(random):
    rows = [
        row | {"count": random.randint(2, 60) if row["event"] else random.randint(1, 4)}
        for row in lives(random).rows
    ]
    failures = sum(row["count"] for row in rows if not row["event"])
    exposure = sum(row["count"] * row["time"] for row in rows)
    return Invented(rows, (failures, sum(row["count"] for row in rows), exposure), {})


def late_lives(random):
    invented = lives(random)
    rows = [row | {"entry": round(row["time"] * random.uniform(0.2, 0.9))} for row in invented.rows]
    return Invented(rows, (*invented.right[:2], sum(r["time"] - r["entry"] for r in rows)), {})


def intervals(random, running=False):
    ends = sorted(random.sample(range(50, 3000), random.randint(5, 9)))
    counts = [random.randint(2, 9) for _ in ends]
    shown = [sum(counts[: i + 1]) for i in range(len(ends))] if running else counts
    rows = [{"time": end, "count": count} for end, count in zip(ends, shown, strict=True)]
    keywords = {"counts": "cumulative" if running else "interval"}
    return Invented(rows, (sum(counts), 1, ends[-1]), keywords, in_any_order=False)


def running_counts(random):
    return intervals(random, running=True)


def unended(random):
    histories = [(unit, times) for unit, times, _ in _histories(random) if times]
    rows = [{"unit": unit, "time": time} for unit, times in histories for time in times]
    right = len(rows), len(histories), sum(times[-1] for _, times in histories)
    return Invented(rows, right, {"times": "cumulative"}, in_any_order=False)


SHAPES = [
    repairs,
    lives,
    named_lives,
    grouped_lives,
    late_lives,
    intervals,
    running_counts,
    unended,
]
