"""The methods of the literature, to apply to your own tests and compare with published constants.

Each takes its own model as true: for a design life, use `fit_models`. Every life that you give is
taken as a failure, unless the function has a `runout` argument.
"""

from .._models.ranks import plotting_positions
from ._classical_limits import prediction_limit, tolerance_limit
from ._curves import McCallModel, WohlerLine, fit_beta, fit_mccall, fit_wohler
from ._kolmogorov import KSTest, calibrated_ks_test, ks_test
from ._one_level import ReliabilityFormula, average_weibull, fit_reliability
from ._power_law import PowerLaw, fit_power_law, weibull_from_curve
from ._probability_paper import ProbabilityLine, fit_probability_line
from ._static_strength import life_from_strength, own_stress
from ._tables.tables import tables

__all__ = [
    "KSTest",
    "McCallModel",
    "PowerLaw",
    "ProbabilityLine",
    "ReliabilityFormula",
    "WohlerLine",
    "average_weibull",
    "calibrated_ks_test",
    "fit_beta",
    "fit_mccall",
    "fit_power_law",
    "fit_probability_line",
    "fit_reliability",
    "fit_wohler",
    "ks_test",
    "life_from_strength",
    "own_stress",
    "plotting_positions",
    "prediction_limit",
    "tables",
    "tolerance_limit",
    "weibull_from_curve",
]
