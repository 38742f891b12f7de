"""Design lives from fatigue tests on concrete, with run-outs and confidence bounds."""

from . import rules
from ._presentation.report import write_report
from ._statistics.checks import Check
from ._statistics.classical_curves import McCallModel, WohlerLine, fit_mccall, fit_wohler
from ._statistics.curve import CurveFit, fit_curve
from ._statistics.distribution import LifeDistribution
from ._statistics.inputs import DataError
from ._statistics.life import LifeFit, fit_life
from ._statistics.planning import Accuracy, Plan, compare_estimators, plan_tests
from ._statistics.ranks import plotting_positions
from ._tables.analysis import Analysis, analyse
from ._tables.bundled import example_file, load_database, load_published, load_specimens, papers
from ._tables.reading.specimens import Specimens, read_specimens
from ._version import __version__

__all__ = [
    "Accuracy",
    "Analysis",
    "Check",
    "CurveFit",
    "DataError",
    "LifeDistribution",
    "LifeFit",
    "McCallModel",
    "Plan",
    "Specimens",
    "WohlerLine",
    "__version__",
    "analyse",
    "compare_estimators",
    "example_file",
    "fit_curve",
    "fit_life",
    "fit_mccall",
    "fit_wohler",
    "load_database",
    "load_published",
    "load_specimens",
    "papers",
    "plan_tests",
    "plotting_positions",
    "read_specimens",
    "rules",
    "write_report",
]
