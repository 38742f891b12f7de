"""Fit every group, and judge each against the reference."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_

import numpy as np
from numpy.typing import ArrayLike

from ..._models import inputs
from ..._models.families import FAMILIES, Family, family_named
from ..._models.inputs import DataError, Flags, Floats, refuse_masked
from ..curve import FORMS, REFERENCE_LIFE
from ..static_strength import StaticTests
from .curves import MedianCurve
from .pair import Pair
from .results import NO_STRESS, Comparison, Contrast, Difference

_MOST_STRESSES = 5
# In log-likelihood. A Weibull fit to lognormal lives gives intervals that are too narrow, and the
# reverse does little harm, so Weibull must win by a margin.
_HANDICAP = {"weibull": 1.0, "lognormal": 0.0}
# How the risk of a false verdict is spent. Mixes differ in level more often than in slope.
_RISK = {"level": 4, "slope": 1}
_MISSING = {"None", "nan", "<NA>", "NaT"}  # how Python, NumPy and pandas print a missing value


def compare_groups(
    group: ArrayLike,
    stress: ArrayLike | None,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    *,
    reference: object = None,
    at: ArrayLike | None = None,
    distribution: str | None = None,
    form: str = "semilog",
    confidence: float = 0.95,
    strength_at: float = REFERENCE_LIFE,
    static_cov: float | None = None,
    static_tests: int | None = None,
) -> Comparison:
    """Compare the median life and fatigue strength of each group with those of a reference.

    Each group gets its own S-N curve, which may bend, and its own scatter, which may vary. Each
    interval has the stated confidence by itself; the verdicts have it together.

    :param group: the name of each specimen's group.
    :param stress: each specimen's stress, or None if all were tested alike.
    :param cycles: cycles to failure, or to the end of the test for a run-out.
    :param runout: true for each specimen that did not fail.
    :param reference: the group to compare with; by default the first that can be fitted.
    :param at: the stresses for the ratios; by default the tested levels that the groups share.
    :param distribution: `weibull` or `lognormal`; by default lognormal, unless Weibull clearly
        fits the groups better.
    :param form: `semilog` (ln N against S) or `power` (ln N against ln S).
    :param strength_at: the life at which fatigue strengths are compared.
    :param static_cov: where stress is a ratio to each group's own static strength, the static
        tests' standard deviation over their mean, pooled over the groups, such as 0.04. The
        intervals and verdicts then allow for the error in each strength.
    :param static_tests: the number of static tests behind each group's strength.
    :raises DataError: when there is one group only, or the reference cannot be fitted.

    >>> mix = ["plain"] * 4 + ["fibre"] * 4
    >>> fibre = compare_groups(mix, None, [9, 14, 20, 31, 60, 85, 130, 170]).contrasts["fibre"]
    >>> fibre.verdict, round(fibre.central.estimate)
    ('longer', 6)
    """
    counts, unbroken = inputs.lives(cycles, runout)
    inputs.warn_if_inverted(counts, unbroken)
    if stress is None and at is not None:
        raise DataError("the specimens have no stress, so they cannot be compared at one")
    static = StaticTests.of(static_cov, static_tests)
    if stress is None and static:
        raise DataError("the specimens have no stress, so the static tests cannot be allowed for")
    levels = np.full(counts.size, NO_STRESS) if stress is None else inputs.stresses(stress, counts)
    members = _members(group, counts.size)
    inputs.one_of(form, FORMS, "form")
    families = FAMILIES.values() if distribution is None else [family_named(distribution)]

    samples = {name: (levels[rows], counts[rows], unbroken[rows]) for name, rows in members.items()}
    curves, unfitted = _likeliest_curves(families, form, samples)
    base = str(next(iter(curves or members)) if reference is None else reference)
    if inputs.one_of(base, members, "reference group") in unfitted:
        raise DataError(f"the reference group {base!r} cannot be fitted: {unfitted[base]}")

    if at is None:
        stresses = _common_stresses(curves[base], curves.values(), levels[~unbroken])
    else:
        stresses = tuple(dict.fromkeys(inputs.positive(at, "stress").ravel().tolist()))
        inputs.warn_if_other_unit(stresses, levels)
    question = _Question(
        stresses,
        has_stress=stress is not None,
        confidence=inputs.confidence_level(confidence),
        strength_at=float(inputs.positive(strength_at, "the life for the strength")),
    )
    pairs = {
        name: Pair.of(curve, curves[base], static) for name, curve in curves.items() if name != base
    }
    contrasts = _contrasts(pairs, question) | {
        name: Contrast(name, "not compared", reason) for name, reason in unfitted.items()
    }
    return Comparison(
        reference=base,
        distribution=curves[base].fits.model.family.name,
        stresses=stresses if question.has_stress else (),
        contrasts={name: contrasts[name] for name in members if name != base},
        _curves=curves,
    )


@dataclass(frozen=True)
class _Question:
    stresses: tuple[float, ...]
    has_stress: bool
    confidence: float
    strength_at: float


def _members(group: ArrayLike, specimens: int) -> dict[str, list[int]]:
    refuse_masked(group, "group names")
    labels = np.asarray(group, dtype=object)
    if labels.shape != (specimens,):
        raise DataError(f"there are {specimens} lives but {labels.size} group names")
    members: dict[str, list[int]] = {}
    for position, label in enumerate(labels):
        if not isinstance(label, str) and str(label) in _MISSING:
            raise DataError(f"the specimen at position {position} has no group")
        members.setdefault(str(label), []).append(position)
    if len(members) < 2:
        raise DataError("there is only one group, so there is nothing to compare")
    return members


def _likeliest_curves(
    families: Iterable[Family], form: str, samples: dict[str, tuple[Floats, Floats, Flags]]
) -> tuple[dict[str, MedianCurve], dict[str, str]]:
    """Each group's curve, in the family that fits all groups best; and why others have none."""
    fits: dict[str, dict[str, MedianCurve]] = {}
    unfitted = {}
    for family in families:
        fits[family.name] = {}
        for name, sample in samples.items():
            try:
                fits[family.name][name] = MedianCurve.fit(family, form, *sample)
            except DataError as error:
                unfitted[name] = str(error)
    fitted = [name for name in samples if name not in unfitted]

    def support(distribution: str) -> float:
        total = sum(fits[distribution][name].fits.log_likelihood[0] for name in fitted)
        return total - _HANDICAP[distribution]

    best = fits[max(fits, key=support)]
    return {name: best[name] for name in fitted}, unfitted


def _common_stresses(
    reference: MedianCurve, curves: Iterable[MedianCurve], tested: Floats
) -> tuple[float, ...]:
    """The tested levels that all curves span, and the level of each group that has only one."""
    if not reference.has_slope:
        return (reference.span.middle,)
    spans = [curve.span for curve in curves]
    shared = reduce(and_, (span for span in spans if not span.is_one_level))
    levels = [level for level in np.unique(tested).tolist() if level in shared]
    if len(levels) > _MOST_STRESSES:
        levels = [levels[0], levels[len(levels) // 2], levels[-1]]
    points = [span.middle for span in spans if span.is_one_level]
    return tuple(sorted({*(levels or [shared.middle]), *points}))


def _contrasts(pairs: dict[str, Pair], question: _Question) -> dict[str, Contrast]:
    tests = {name: pair.p_values() for name, pair in pairs.items() if not pair.obstacle}
    adjusted = _holm({(name, test): p for name in tests for test, p in tests[name].items()})
    confidence, significance = question.confidence, 1 - question.confidence

    def ratio(pair: Pair, stress: float) -> Difference:
        return replace(
            pair.ratio(stress, confidence), stress=stress if question.has_stress else None
        )

    def contrast(name: str, pair: Pair) -> Contrast:
        if pair.obstacle:
            return Contrast(name, "not compared", pair.obstacle, overlap=not pair.shared.is_empty)
        level, slope = adjusted[name, "level"], adjusted.get((name, "slope"), 1.0)
        return Contrast(
            name,
            pair.verdict(level < significance, slope < significance),
            central=ratio(pair, pair.centre),
            ratios=tuple(ratio(pair, at) for at in question.stresses if pair.reaches(at)),
            strength=pair.strength(question.strength_at, confidence),
            slopes_differ=slope < significance,
            overlap=not pair.shared.is_empty,
            p_value=min(level, slope),
            overall=pair.overall(confidence),
            shared=(float(pair.stresses[0]), float(pair.stresses[-1]))
            if question.has_stress
            else None,
            explained_by=pair.explained_by,
        )

    return {name: contrast(name, pair) for name, pair in pairs.items()}


def _holm(p_values: dict[tuple[str, str], float]) -> dict[tuple[str, str], float]:
    """Holm's weighted step-down adjustment, which holds however the tests depend on each other."""
    adjusted, highest, left = {}, 0.0, sum(_RISK[kind] for _, kind in p_values)
    for test in sorted(p_values, key=lambda test: p_values[test] / _RISK[test[1]]):
        highest = max(highest, p_values[test] * left / _RISK[test[1]])
        adjusted[test], left = min(highest, 1.0), left - _RISK[test[1]]
    return adjusted
