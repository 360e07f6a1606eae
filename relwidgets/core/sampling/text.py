"""Every sentence about the samplers, and about the priors that their models share."""

from ..wording import figure

IN_USER_UNITS = "These priors are in your unit of exposure: another unit changes the answer."
ABOUT_DIAGNOSTICS = "These check the sampler, and not whether the model suits the data."


def gamma_or(pair: tuple[float, float] | None, otherwise: str = "") -> str:
    return f"Gamma({figure(pair[0])}, {figure(pair[1])})" if pair else otherwise


def hierarchy(
    members: str, a: tuple[float, float] | None, b: tuple[float, float] | None, spread: float
) -> str:
    first = f"the spread between {members} is half-normal({spread:g})"
    second = f"b is {gamma_or(b)}" if b else "their mean is flat in its logarithm"
    return f"{f'a is {gamma_or(a)}' if a else first}; {second}"


def shape(pair: tuple[float, float] | None, median: float, spread: float) -> str:
    log_normal = f"log-normal with median {median:g} and spread {spread:g}"
    return f"a Weibull shape is {gamma_or(pair, log_normal)}"


def grounds(rhat: float, most_rhat: float, ess: float, wanted_ess: int) -> str:
    return (
        f"the largest R-hat is {rhat:.3f} (wanted: under {most_rhat}), and the smallest "
        f"effective sample size is {ess:,.0f} (wanted: {wanted_ess:,})."
    )


def converged(draws: int, reasons: str) -> str:
    return f"The sampler converged in {draws:,} draws: {reasons}"


def not_converged(draws: int, reasons: str, worst: str) -> str:
    return (
        f"The sampler did not converge within its cap of {draws:,} draws, so these figures may be "
        f"wrong: {reasons} The worst is {worst}."
    )
