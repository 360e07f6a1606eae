"""The priors of the Bayesian variants models."""

from dataclasses import dataclass

from ..sampling.priors import VAGUE, Pair, Priors
from . import text


@dataclass(frozen=True, repr=False, kw_only=True)
class VariantPriors(Priors):
    """Priors for `fit_variants`. Those left out are the defaults, which no unit affects.

    Variants draw their Weibull scales, or their exponential rates, from Gamma(a, b). Each pair is
    a gamma's shape and rate, except for `worse`.

    Parameters
    ----------
    a, b, shape, spread, shape_median, shape_spread : optional
        As in `FleetPriors`.
    shift : pair of float, optional
        For the common shift: a later phase's MTBF over the first's. By default it is log-normal,
        with median 1.
    shift_spread : float, default 1
        The standard deviation of that log-normal's logarithm.
    worse : pair of float, optional
        The two shapes of a beta for the common shift, which assumes that later phases are worse.
    own_shift_spread : float, default 1
        In the robust model, each variant has its own log-normal shift on top of the common one.
        The standard deviation of their logarithms is half-normal with this scale.

    Examples
    --------
    >>> rw.VariantPriors(own_shift_spread=0.3).to_code()
    'rw.VariantPriors(own_shift_spread=0.3)'
    """

    shift: Pair | None = None
    worse: Pair | None = None
    shift_spread: float = 1.0
    own_shift_spread: float = 1.0

    @classmethod
    def published(cls, *, weibull: bool) -> "VariantPriors":
        """Return the priors of a paper.

        Parameters
        ----------
        weibull : bool
            True for those of Dickinson et al. (2015), and False for those of the exponential
            model of Fronczyk et al.

        Returns
        -------
        VariantPriors
        """
        if weibull:
            return cls(a=VAGUE, b=VAGUE, shape=VAGUE, shift=VAGUE)
        return cls(a=VAGUE, b=VAGUE, worse=(1.0, 1.0))

    def describe(self, exposure_unit: str = "") -> str:
        return " ".join(self.sentences(robust=True))

    def sentences(self, *, robust: bool) -> list[str]:
        """Return each prior by name.

        Parameters
        ----------
        robust : bool
            Whether to include those that only the robust model uses.

        Returns
        -------
        list of str
        """
        common = text.priors(self._hierarchy("variants"), self.shift, self.worse, self.shift_spread)
        return [common, text.own_shift_prior(self.own_shift_spread)] if robust else [common]
