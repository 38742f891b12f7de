"""Fatigue rules from standards and the literature, for comparison with test data.

These are not a code check. Every formula is second-hand: we have not seen the standard or the
study that first gave it. Each function says where we read it, in a paper or in a repository on
GitHub, and the book's chapter on design rules has the full references. Each takes numbers or
arrays. It refuses input outside its range with a `DataError`, which says so if the rule allows no
cycles at that stress. Here log is base 10, and lives are in cycles.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._models.inputs import DataError, Flags, Floats, plain, refuse_masked
from ._text import listed

__all__ = ["aas_jakobsen", "en1992_2", "en1992_strength", "jsce", "model_code_2010", "pca_1984"]


def en1992_2(smax: ArrayLike, ratio: ArrayLike) -> Any:
    """Life in compression by EN 1992-2 (6.106): log N = 14 (1 - Smax) / sqrt(1 - R).

    As KasperLFabricius/Sector has it in ``sector/fatigue.py``. At a million cycles
    it gives Smax + 0.43 sqrt(1 - R) = 1, which is EN 1992-1-1:2004 (6.72) as
    Blueprints-org/blueprints has it in ``formula_6_72.py``.

    :param smax: maximum stress over the design fatigue strength fcd,fat; 0 < Smax <= 1.
    :param ratio: R, minimum over maximum stress; 0 <= R < 1.

    >>> np.log10(en1992_2([0.5, 0.6], 0.4)).round(5).tolist()
    [9.03696, 7.22957]
    """
    smax, ratio = _numbers(smax=smax, ratio=ratio)
    _require_cycle(smax, ratio)
    return _cycles(14 * (1 - smax) / np.sqrt(1 - ratio))


def en1992_strength(
    fck: ArrayLike, gamma_c: ArrayLike = 1.5, beta_cc: ArrayLike = 1.0, k1: ArrayLike = 0.85
) -> Any:
    """fcd,fat = k1 beta_cc fcd (1 - fck / 250) in MPa, by EN 1992-1-1:2004 (6.76).

    As Blueprints-org/blueprints has it in ``formula_6_76.py``, which leaves the factors to the
    caller: confirm our defaults in your national annex. The 2023 edition has another formula,
    its (10.5).

    :param fck: characteristic cylinder strength in MPa, from 12 to 90; fcd = fck / gamma_c.
    :param gamma_c: partial factor, at least 1.
    :param beta_cc: strength at first loading over strength at 28 days.
    :param k1: reduction factor, above 0 and at most 1.

    >>> round(en1992_strength(30), 2)
    14.96
    """
    fck, gamma_c, beta_cc, k1 = _numbers(fck=fck, gamma_c=gamma_c, beta_cc=beta_cc, k1=k1)
    _require((fck >= 12) & (fck <= 90), "fck", fck, "from 12 to 90 MPa")
    _require((beta_cc > 0) & np.isfinite(beta_cc), "beta_cc", beta_cc, "positive")
    _require_factors(gamma_c, k1)
    return plain(k1 * beta_cc * fck / gamma_c * (1 - fck / 250))


def model_code_2010(smax: ArrayLike, smin: ArrayLike) -> Any:
    """Life in compression by the fib Model Code 2010, on its branch log N <= 8.

    log N = 8 (Smax - 1) / (Y - 1), with Y = (0.45 + 1.8 Smin) / (1 + 1.8 Smin - 0.3 Smin²).

    As ABaktheer/confatmod has it in ``Pfanner_model/constant_amplitudes.py``, which names the
    Model Code but not the number of the equation.

    :param smax: maximum stress over the fatigue reference strength; Y <= Smax <= 1.
    :param smin: minimum stress over the same; from 0 to 0.8, and below Smax.

    >>> round(model_code_2010(0.75, 0.05))
    9254
    """
    smax, smin = _numbers(smax=smax, smin=smin)
    _require(
        (smin >= 0) & (smin <= 0.8) & (smin < smax), "smin", smin, "from 0 to 0.8, and below smax"
    )
    y = (0.45 + 1.8 * smin) / (1 + 1.8 * smin - 0.3 * smin**2)
    if (below := smax < y).any():
        _require(~below, "smax", smax, f"from {y[below][0]:.3f} (where log N = 8) to 1")
    _require_a_cycle_allowed(smax, highest=1.0)
    return _cycles(8 * (smax - 1) / (y - 1))


def pca_1984(smax: ArrayLike) -> Any:
    """Allowable flexural load repetitions by the PCA pavement method of 1984.

    log N = 11.737 - 12.077 S above 0.55; N = (4.2577 / (S - 0.4325)) ** 3.268 from 0.45 to 0.55;
    unlimited (`math.inf`) below.

    As pedroliveirapodc/dimensionamento-pavimento-rigido has it in ``calculos.py``, which gives
    these as the equations of the method's fatigue chart, Fig. 27 of Brazil's manual IPR-714.

    :param smax: flexural stress over the modulus of rupture; above 0, and at most 0.97, where the
        life is one cycle.

    >>> round(pca_1984(0.60), -1)
    30960.0
    """
    (smax,) = _numbers(smax=smax)
    _require(smax > 0, "smax", smax, "above 0")
    _require_a_cycle_allowed(smax, highest=11.737 / 12.077)
    upper = 10.0 ** (11.737 - 12.077 * smax)
    middle = (4.2577 / (smax.clip(min=0.45) - 0.4325)) ** 3.268
    return plain(np.select([smax > 0.55, smax >= 0.45], [upper, middle], default=np.inf))


def aas_jakobsen(smax: ArrayLike, ratio: ArrayLike, beta: ArrayLike = 0.064) -> Any:
    """Mean life from Smax = 1 - beta (1 - R) log N, as in Eq. 2 of Singh et al.

    They take it from Aas-Jakobsen (1970), and the other values of beta from Tepfers and Kutti
    (1979) and from Oh. It is meant for tests at constant R.

    :param smax: maximum stress over the mean static strength; 0 < Smax <= 1.
    :param ratio: R, minimum over maximum stress; 0 <= R < 1.
    :param beta: 0.064 (Aas-Jakobsen, compression), 0.0685 (Tepfers) or 0.0690 (Oh, flexure).

    >>> round(aas_jakobsen(0.68, 0))
    100000
    """
    smax, ratio, beta = _numbers(smax=smax, ratio=ratio, beta=beta)
    _require_cycle(smax, ratio)
    _require((beta > 0) & (beta < 1), "beta", beta, "between 0 and 1")
    return _cycles((1 - smax) / (beta * (1 - ratio)))


def jsce(smax: ArrayLike, smin: ArrayLike, gamma_c: ArrayLike = 1.3, k1: ArrayLike = 0.85) -> Any:
    """Design life in compression by the JSCE specifications, as in Eq. 14 of Inoue et al.

    log N = 17 (1 - gamma_c Smax / k1) / (1 - gamma_c Smin).

    They take it from the Standard Specifications of 1986. The equation is garbled in our copy of
    their paper; the book's data notes say how we read it.

    :param smax: maximum stress over the static strength; at most k1 / gamma_c.
    :param smin: minimum stress over the same; 0 <= Smin < Smax.
    :param gamma_c: material factor, at least 1.
    :param k1: reduction factor, above 0 and at most 1.

    >>> round(jsce(0.7, 0.1, gamma_c=1, k1=1))
    464159
    """
    smax, smin, gamma_c, k1 = _numbers(smax=smax, smin=smin, gamma_c=gamma_c, k1=k1)
    _require_factors(gamma_c, k1)
    _require(smax > 0, "smax", smax, "above 0")
    _require((smin >= 0) & (smin < smax), "smin", smin, "at least 0 and below smax")
    _require_a_cycle_allowed(smax, highest=k1 / gamma_c)
    return _cycles(17 * (1 - gamma_c * smax / k1) / (1 - gamma_c * smin))


def _numbers(**arguments: ArrayLike) -> tuple[Floats, ...]:
    """The arguments as arrays of one shape."""
    for name, values in arguments.items():
        refuse_masked(values, name)
    try:
        return np.broadcast_arrays(*(np.asarray(each, dtype=float) for each in arguments.values()))
    except (TypeError, ValueError) as error:
        raise DataError(
            f"{listed([*arguments])} must be numbers, or arrays of one shape: {error}"
        ) from None


def _cycles(log_life: Floats) -> Any:
    with np.errstate(over="ignore"):
        return plain(10.0**log_life)


def _require_cycle(smax: Floats, ratio: Floats) -> None:
    _require(smax > 0, "smax", smax, "above 0")
    _require((ratio >= 0) & (ratio < 1), "ratio", ratio, "at least 0 and below 1")
    _require_a_cycle_allowed(smax, highest=1.0)


def _require_a_cycle_allowed(smax: Floats, highest: Floats | float) -> None:
    if (above := smax > highest).any():
        limit = np.broadcast_to(highest, smax.shape)[above][0]
        raise DataError(
            f"{_first('smax', smax, above)} is outside the rule's range: "
            f"the rule allows no cycles at all above {limit:.4g}"
        )


def _require_factors(gamma_c: Floats, k1: Floats) -> None:
    _require((gamma_c >= 1) & np.isfinite(gamma_c), "gamma_c", gamma_c, "at least 1")
    _require((k1 > 0) & (k1 <= 1), "k1", k1, "above 0 and at most 1")


def _require(holds: Flags, name: str, values: Floats, allowed: str) -> None:
    if not holds.all():
        raise DataError(
            f"{_first(name, values, ~holds)} is outside the rule's range: it must be {allowed}"
        )


def _first(name: str, values: Floats, wrong: Flags) -> str:
    position = int(np.argmax(wrong))
    return f"{name} = {values.flat[position]}" + (f" at position {position}" if values.ndim else "")
