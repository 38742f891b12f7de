"""Fitted models written out."""

import re

from ..._inference.candidate import Candidate
from ..._text import capitalised, number
from ..group import LineResult
from ..wording import DISTRIBUTIONS

_GREEK = {"sigma": "σ", "lambda": "λ", "mu": "μ"}


def line_equation(line: LineResult, *, greek: bool = True) -> str:
    fit, curve = line.model.fit, line.model.curve
    name, shape = capitalised(DISTRIBUTIONS[fit.distribution]), f"shape {number(fit.shape)}"
    if curve is None:
        return f"{name} fit at one level: {shape}, scale {number(line.model.at(None).scale)}."
    kind, x = ("line", "S") if curve.form == "semilog" else ("power line", "ln S")
    slope = f"{'-' if curve.slope < 0 else '+'} {abs(curve.slope):.5g}"
    equation = f"ln N = {curve.intercept:.5g} {slope} {x} + {curve.sigma:.4g} e"
    text = f"{name} {kind}: {equation}; {shape}."
    return _typeset(text) if greek else text


def candidate_equation(candidate: Candidate) -> tuple[str, str]:
    """The equation, and the values of its parameters."""
    values = ", ".join(f"{name} = {value:.6g}" for name, value in candidate.parameters.items())
    return _typeset(candidate.equation), _typeset(values)


def _typeset(text: str) -> str:
    text = re.sub("|".join(_GREEK), lambda found: _GREEK[found[0]], text)
    return re.sub(r"(?<![a-z])-", "−", text).replace("^2", "²")
