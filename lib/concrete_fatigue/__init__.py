"""Design lives from fatigue tests on concrete, with run-outs and confidence bounds."""

from importlib import import_module
from typing import TYPE_CHECKING

from ._version import __version__

if TYPE_CHECKING:
    from . import rules
    from ._analysis.analysis import Analysis, analyse
    from ._datasets import example_file, load_database, load_published, load_specimens, papers
    from ._inference.candidate import Candidate
    from ._inference.checks import Check
    from ._inference.comparison import compare_groups
    from ._inference.comparison_results import Comparison, Contrast, Difference
    from ._inference.curve import CurveFit, fit_curve
    from ._inference.life import LifeFit, fit_life
    from ._inference.planning import Accuracy, Plan, compare_estimators, plan_tests
    from ._inference.recommended import Governing, ModelSet, fit_models
    from ._models.classical_curves import McCallModel, WohlerLine, fit_mccall, fit_wohler
    from ._models.distribution import LifeDistribution
    from ._models.inputs import DataError
    from ._models.ranks import plotting_positions
    from ._reading.doubt import Doubt, ReadingError
    from ._reading.read import Specimens, read_specimens
    from ._report.report import write_report

__all__ = [
    "Accuracy",
    "Analysis",
    "Candidate",
    "Check",
    "Comparison",
    "Contrast",
    "CurveFit",
    "DataError",
    "Difference",
    "Doubt",
    "Governing",
    "LifeDistribution",
    "LifeFit",
    "McCallModel",
    "ModelSet",
    "Plan",
    "ReadingError",
    "Specimens",
    "WohlerLine",
    "__version__",
    "analyse",
    "compare_estimators",
    "compare_groups",
    "example_file",
    "fit_curve",
    "fit_life",
    "fit_mccall",
    "fit_models",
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

# Names are imported at first use. SciPy and pandas take a second to load, which the command
# should not spend before it can show its help or catch Ctrl-C.
_NAMES_BY_MODULE = {
    "._analysis.analysis": ["Analysis", "analyse"],
    "._datasets": ["example_file", "load_database", "load_published", "load_specimens", "papers"],
    "._inference.candidate": ["Candidate"],
    "._inference.checks": ["Check"],
    "._inference.comparison": ["compare_groups"],
    "._inference.comparison_results": ["Comparison", "Contrast", "Difference"],
    "._inference.curve": ["CurveFit", "fit_curve"],
    "._inference.life": ["LifeFit", "fit_life"],
    "._inference.planning": ["Accuracy", "Plan", "compare_estimators", "plan_tests"],
    "._inference.recommended": ["Governing", "ModelSet", "fit_models"],
    "._models.classical_curves": ["McCallModel", "WohlerLine", "fit_mccall", "fit_wohler"],
    "._models.distribution": ["LifeDistribution"],
    "._models.inputs": ["DataError"],
    "._models.ranks": ["plotting_positions"],
    "._reading.doubt": ["Doubt", "ReadingError"],
    "._reading.read": ["Specimens", "read_specimens"],
    "._report.report": ["write_report"],
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for a lazy one

    def __getattr__(name: str) -> object:
        if name == "rules":
            return import_module(".rules", __name__)
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                globals()[name] = getattr(import_module(module, __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
