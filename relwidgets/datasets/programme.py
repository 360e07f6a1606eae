"""A simulated programme's workbook."""

import datetime
import io

import numpy as np
import pandas as pd

from ..core import checks
from ..io.files import export

_PHASES = ("DT1",) * 8 + ("DT2",) * 8 + ("LUT",) * 2 + ("DT3",) * 6
_UNITS = {"C1": "Cargo", "C2": "Cargo", "C3": "Cargo", "T1": "Tanker", "T2": "Tanker"}
_MODES = ("Brakes", "Fuel pump", "Radio", "Steering", "Alternator", "Winch", "Seat", "Display")
_FIXED_AFTER = {"Brakes": 7, "Fuel pump": 7, "Radio": 15, "Steering": 15, "Alternator": 21}


def simulated_programme(seed: int = 2, *, months: int = 24) -> str:
    """Simulate a programme's workbook: five trucks, four phases and five fixes.

    Every fix removes 70% of its mode's rate but that of the radio, which does nothing.

    Parameters
    ----------
    seed : int, default 2
        The seed of the simulation.
    months : int, default 24
        How many months have been run, from 1 to 24.

    Returns
    -------
    str
        Comma-separated text for `read_programme`, with the incidents, the usage and the fixes one
        under another.

    Examples
    --------
    >>> rw.read_programme(rw.datasets.simulated_programme(months=10)).log.phases
    ('DT1', 'DT2')
    """
    generator = np.random.default_rng(checks.count("seed", seed))
    months = int(checks.between("months", checks.count("months", months), 1, len(_PHASES)))
    rates = dict(zip(_MODES, np.array([7, 5, 4, 3, 2, 1.5, 1, 1]) / 1e4, strict=True))
    odometers = dict.fromkeys(_UNITS, 100)
    incidents = ["ID,Date,Vehicle,Variant,Phase,Odometer,Mode,Score,Chargeability,Repair,Delay"]
    usage, fixes = ["Month,Vehicle,Variant,Phase,Start,End"], ["Mode,FEF,Installed"]
    for month, phase in enumerate(_PHASES[:months]):
        first = datetime.date(2024 + month // 12, month % 12 + 1, 1)
        for unit, variant in _UNITS.items():
            start, miles = odometers[unit], int(generator.integers(500, 1100))
            odometers[unit] += miles
            usage.append(f"{first:%Y-%m},{unit},{variant},{phase},{start},{start + miles}")
            total = sum(rates.values())
            for share in np.sort(generator.random(generator.poisson(total * miles))):
                cells = (
                    f"T{len(incidents):03},{first + datetime.timedelta(int(27 * share))}",
                    f"{unit},{variant},{phase},{start + int(share * miles)}",
                    generator.choice(_MODES, p=np.array([*rates.values()]) / total),
                    generator.choice(["OMF", "EFF", "NEFF"], p=[0.2, 0.5, 0.3]),
                    generator.choice(["Hardware", "Software", "Crew"], p=[0.75, 0.15, 0.1]),
                    f"{0.2 + generator.lognormal(0.5, 0.8):.1f},{generator.lognormal(1.5, 1):.1f}",
                )
                incidents.append(",".join(cells))
        for mode in (mode for mode, after in _FIXED_AFTER.items() if after == month):
            rates[mode] *= 1 if mode == "Radio" else 0.3
            fixes.append(f"{mode},0.7,{first.replace(day=28)}")
    tables = ("\n".join(rows) for rows in (incidents, usage, fixes) if len(rows) > 1)
    return "Simulated data, which says nothing of any real system\n\n" + "\n\n".join(tables) + "\n"


def programme_template() -> bytes:
    """Return an Excel workbook to fill in, which holds the first months of a simulated one."""
    remark, *texts = simulated_programme(months=8).split("\n\n")
    tables = (pd.read_csv(io.StringIO(text)) for text in texts)
    about = pd.DataFrame({"About": [f"{remark}. Put your own rows in its place."]})
    return export.to_workbook(
        [*zip(("Incidents", "Usage", "Fixes"), tables, strict=True), ("About", about)]
    )
