"""Repeat a fatigue test in simulation, and calibrate bounds on what comes out."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from .._models.families import Family, family_named
from .._models.inputs import DataError, Flags, Floats, confidence_level
from .._models.likelihood import Solution, laid_out, solve, take_rows

DRAWS = 10_000
_FEWEST_DRAWS = 100
_PILOT_DRAWS = 1_000
_MANY_FAILURES = 60  # from here on, one calibration is enough
_MOST_LIVES = 500_000
_BATCH = 40_000  # simulated lives at a time: bounds the memory, and fits the processor's cache


def simulate(
    family: Family, locations: Floats, sigma: float, stops: Floats, draws: int, seed: int
) -> Iterator[tuple[Floats, Flags]]:
    """Batches of (ln N, failed), shaped (specimens, tests), cut off at the ln N in `stops`."""
    if draws < _FEWEST_DRAWS:
        raise DataError(f"draws must be at least {_FEWEST_DRAWS}; got {draws}")
    rng = np.random.default_rng(seed)
    batch = max(1, _BATCH // locations.size)
    for start in range(0, draws, batch):
        e = family.draw(rng, (min(batch, draws - start), locations.size))
        log_lives = locations[:, None] + sigma * laid_out(e.T)
        yield np.minimum(log_lives, stops[:, None]), log_lives < stops[:, None]


def affordable(draws: int, specimens: int, confidence: float) -> int:
    """Fewer draws for a large series, whose margins are small and their errors smaller still."""
    return min(draws, max(_MOST_LIVES // specimens, round(5 / (1 - confidence)), _FEWEST_DRAWS))


def stopping_counts(levels: Floats, log_lives: Floats, failed: Flags) -> Floats:
    """The ln N at which each specimen's test was, or would have been, stopped.

    A run-out stopped at its own count. A failure would have stopped at the longest run-out of
    its level, or else of the whole test, unless some failure there went beyond that count.
    """
    stops = np.where(failed, np.inf, log_lives)
    for among in (np.ones_like(failed), *(levels == x for x in np.unique(levels[~failed]))):
        longest = log_lives[among & ~failed].max(initial=-np.inf)
        if longest >= log_lives[among].max():
            stops[among & failed] = longest
    return stops


@dataclass(frozen=True, eq=False)
class FittedModel:
    """One data set with its maximum-likelihood fit of a straight line, or of one level."""

    distribution: str
    design: Floats
    levels: Floats  #: each specimen's stress, on the scale on which the line is straight
    log_lives: Floats
    failed: Flags
    solution: Solution
    _last_refits: dict[tuple[int, int], Solution] = field(default_factory=dict, repr=False)

    @classmethod
    def fit(
        cls, family: Family, cycles: Floats, runout: Flags, levels: Floats | None = None
    ) -> "FittedModel":
        if levels is None:
            levels, design = np.zeros(cycles.size), np.ones((cycles.size, 1))
        else:
            design = np.column_stack([np.ones(cycles.size), levels])
        log_lives, failed = np.log(cycles), ~runout
        solution = solve(family, design, log_lives[:, None], failed[:, None])
        if not solution.solved[0]:
            raise DataError(
                "the failures leave no scatter about the fitted line, "
                "so the likelihood has no finite maximum"
            )
        return cls(family.name, design, levels, log_lives, failed, solution)

    @property
    def family(self) -> Family:
        return family_named(self.distribution)

    @property
    def parameters(self) -> Floats:
        return self.solution.parameters[:, 0]

    @property
    def log_likelihood(self) -> float:
        """The log-likelihood of the lives in cycles, as R's survreg reports it."""
        return float(self.solution.log_likelihood[0] - self.log_lives[self.failed].sum())

    def repeat_test(self, truth: Floats, draws: int, seed: int) -> Iterator[tuple[Floats, Flags]]:
        """Simulate the same test with these parameters, alike in whatever order its rows came."""
        order = np.lexsort((self.failed, self.log_lives, self.levels))
        locations, back = self.design[order] @ truth[:-1], np.argsort(order)
        stops = stopping_counts(self.levels, self.log_lives, self.failed)[order]
        for y, failed in simulate(self.family, locations, truth[-1], stops, draws, seed):
            yield take_rows(y, back), take_rows(failed, back)

    def _refit(self, truth: Floats, draws: int, seed: int) -> Solution:
        """Fits to the simulated tests that can be fitted, as the real one could."""
        tests = self.repeat_test(truth, draws, seed)
        refits = Solution.join_solved(solve(self.family, self.design, *test) for test in tests)
        if refits.sigma.size < draws / 4:
            raise DataError("no useful bound: most repeats of this test would not support a fit")
        return refits

    def _refits_at_estimate(self, draws: int, seed: int) -> Solution:
        refits = self._last_refits.get((draws, seed)) or self._refit(self.parameters, draws, seed)
        self._last_refits.clear()
        self._last_refits[draws, seed] = refits
        return refits

    def margin(self, weights: Floats, confidence: float, draws: int, seed: int) -> float:
        """How many standard errors the bootstrap-t bound on weights @ parameters lies below it."""

        def calibrate(truth: Floats, refits: Solution, level: float) -> float:
            estimates, errors = refits.combination(weights)
            return critical_value((estimates - weights @ truth) / errors, level)

        if self.failed.all() or self.failed.sum() >= _MANY_FAILURES:
            return calibrate(self.parameters, self._refits_at_estimate(draws, seed), confidence)
        # With run-outs the margin depends on the truth. The truth that a bound must rule out is
        # at the bound, so find that roughly, and calibrate at the likeliest parameters there.
        pilot = self._refits_at_estimate(min(draws, _PILOT_DRAWS), seed)
        margin = calibrate(self.parameters, pilot, min(confidence, 1 - 2 / pilot.sigma.size))
        direction = self.solution.covariance[..., 0] @ weights
        at_bound = self.parameters - min(margin, 6) * direction / np.sqrt(weights @ direction)
        at_bound[-1] = max(at_bound[-1], self.parameters[-1])
        return calibrate(at_bound, self._refit(at_bound, draws, seed), confidence)

    def below(self, weights: Floats, margin: float) -> float:
        """The estimate of weights @ parameters, less `margin` standard errors."""
        (estimate,), (error,) = self.solution.combination(weights)
        return float(estimate - margin * error)

    def lower(self, weights: Floats, confidence: float, draws: int, seed: int) -> float:
        return self.below(weights, self.margin(weights, confidence, draws, seed))

    def interval(
        self, weights: Floats, confidence: float, draws: int, seed: int
    ) -> tuple[float, float]:
        """Equal-tailed bootstrap-t interval on weights @ parameters."""
        one_sided = (1 + confidence_level(confidence)) / 2
        upper = -self.lower(-weights, one_sided, draws, seed)
        return self.lower(weights, one_sided, draws, seed), upper

    def shape_interval(self, confidence: float, draws: int, seed: int) -> tuple[float, float]:
        """The same on ln sigma, which keeps both ends positive; returned as shapes."""
        one_sided = (1 + confidence_level(confidence)) / 2
        refits, sigma = self._refits_at_estimate(draws, seed), self.parameters[-1]
        error = np.sqrt(self.solution.covariance[-1, -1, 0]) / sigma
        pivots = np.log(refits.sigma / sigma) * refits.sigma / np.sqrt(refits.covariance[-1, -1])
        ends = (-critical_value(pivots, one_sided), critical_value(-pivots, one_sided))
        low, high = sorted(self.family.shape(float(sigma * np.exp(error * end))) for end in ends)
        return low, high


def critical_value(pivots: Floats, confidence: float) -> float:
    """The (B + 1) x confidence order statistic of B pivots."""
    if (pivots.size + 1) * (1 - confidence_level(confidence)) < 1:
        raise DataError(f"{pivots.size} draws are too few for a confidence of {confidence}")
    return float(np.quantile(pivots, confidence, method="weibull"))
