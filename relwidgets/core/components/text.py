"""Every sentence about blocks and systems."""

import pandas as pd

from ..cautions import Caution
from ..wording import amount, chance, counted, figure, in_full, quoted, stated, with_opening

CLEAN_BLOCKS = "clean-blocks"  # the code of the caution that half_failure="shared" answers

FORMS = (
    "“6 failures in 16367”; “rate 0 to 0.03”, perhaps with “, mean 0.01”; “MTBF 200 to 900”, a "
    "90% range; “stress 271 392, shares 0.7 0.3, A 1800 to 2200, b -0.12 to -0.08, cycles 28660”"
)
OWN_LIFE = "your own model of the life"
AVERAGED = Caution(
    "averaged-lives",
    "A fatigue block averages its lives, which is far more hopeful than Miner's rule.",
)


def rate_range(low: float, high: float, mean: float | None) -> str:
    known = "" if mean is None else f", with mean {in_full(mean)}"
    return (
        f"Evidence: a failure rate from {in_full(low)} to {in_full(high)}{known}, "
        "by maximum entropy."
    )


def fatigue(*, miner: bool) -> str:
    return "stress-life fatigue, by " + ("Miner's rule" if miner else "the average life")


def sampled(model: str, error: float, seed: int) -> str:
    return (
        f"Evidence: {model}. The mean rate's Monte Carlo error is {figure(100 * error, 2)}% "
        f"(seed {seed})."
    )


def like_parts(k: int, n: int, mission: float) -> str:
    if k == n:
        return f"There are {n} like parts, which fail independently, and all must work."
    return (
        f"{k} of {n} like parts must last a mission of "
        + stated(mission)
        + ". They fail independently, "
        "and all are working as each mission starts."
    )


def series(blocks: int, sharing: int, error: float, gammas: int) -> tuple[str, ...]:
    form = "the gamma that matches their sum" if gammas == 1 else "their sum, which no gamma fits"
    notes = [f"Evidence: {counted(blocks, 'block')} in series, as {form}."]
    if sharing > 1:
        notes.append(
            f"The {sharing:,} blocks that have never failed share one half failure, which the "
            "least tested of them holds. So listing the parts more finely does not change the "
            "answer."
        )
    if error > 1e-6:
        notes.append(f"The mean rate's Monte Carlo error is {figure(100 * error, 2)}%.")
    return tuple(notes)


def half_each(clean: int) -> Caution:
    return Caution(
        CLEAN_BLOCKS,
        f"Each of the {clean:,} blocks that have never failed is given half a failure, which adds "
        f"{counted(clean / 2, 'failure')} that nobody saw. The MTBF is too low, and would fall "
        "further if the parts were listed more finely. Let those blocks share one half failure.",
    )


def misfit(miss: float, low: float, high: float) -> Caution:
    return Caution(
        "series-misfit",
        f"A gamma fits the sum of the blocks badly: a chance read from it can be {100 * miss:.0f} "
        f"points out. The sum's own 80% interval for the MTBF is {figure(low, 3)} to "
        + amount(high, "", 3)
        + ". Learn more about the block with the most uncertainty.",
    )


def redundancy(share: float) -> Caution:
    return Caution(
        "redundancy",
        f"Redundant blocks give {chance(share)} of the failure rate, so it is not constant, and "
        "depends on the mission's length.",
    )


def rough(error: float) -> Caution:
    return Caution(
        "monte-carlo-error",
        f"The mean rate's Monte Carlo error is large: {figure(100 * error, 2)}%.",
    )


def about_block(name: str, note: str) -> str:
    return f"{name}: " + note


def as_prior(description: str) -> str:
    return "As a prior for growth, " + with_opening(description, lambda s: s[:1].lower() + s[1:])


def blocks_alone(median: float, exposure_unit: str) -> str:
    return (
        "This allows for failures that come only when the blocks are put together. With none, as "
        f"in the published model, the median would be {amount(median, exposure_unit, 3)}."
    )


def largest_blocks(blocks: pd.DataFrame) -> str:
    top = blocks[blocks["inside"] == ""]
    largest, vaguest = (top.iloc[int(top[name].argmax())] for name in ("share", "variance_share"))
    other = "" if largest["block"] == vaguest["block"] else f"{quoted(vaguest['block'])} gives "
    return (
        f"{quoted(largest['block'])} gives {chance(largest['share'])} of the mean rate, and "
        f"{other}{chance(vaguest['variance_share'])} of its variance."
    )


def block_cells(blocks: pd.DataFrame) -> pd.DataFrame:
    shown = blocks[["block", "inside"]].assign(rate=blocks["rate"].map(figure))
    return shown.join(blocks[["share", "variance_share"]].map(chance))
