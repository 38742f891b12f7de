"""Results as plain data, for the JSON and the tables. Outside scripts rely on these keys."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np

from .._inference.comparison.results import Comparison
from .group import Group, Interval, LineResult
from .levels import Level, Literature, NoFit
from .settings import Settings

Record = dict[str, Any]
WITHOUT_STATIC = "lower_without_static"


def group_record(group: Group) -> Record:
    line = group.line
    return {
        "name": group.name,
        "specimens": len(group.rows),
        "runouts": group.runouts,
        "levels": [_level(level) for level in group.levels],
        "literature": _literature(group.literature) if group.literature else None,
        "curve": _curve(line) if line else None,
        "design": design_records(group),
        "strength": _strengths(group),
        "checks": [
            {"name": name, **asdict(check), "failed": check.failed}
            for name, check in (line.checks.items() if line else [])
        ],
        "shape": line.model.fit.shape if line else None,
        "shape_interval": _ends(line.shape_interval) if line else None,
        "models": [
            {
                "name": candidate.name,
                "log_likelihood": candidate.log_likelihood,
                "parameters": {key: _finite(value) for key, value in candidate.parameters.items()},
                "plausible": bool(candidate.plausible),
            }
            for candidate in (group.models.candidates if group.models else [])
        ],
    }


def design_records(group: Group) -> list[Record]:
    if group.line is None:
        return []
    records = []
    for i, life in enumerate(group.line.design.lives):
        with np.errstate(over="ignore"):
            mean = group.line.model.at(life.stress).mean_life()
        record: Record = {
            "stress": life.stress,
            "pf": life.pf,
            "life": life.estimate,
            "lower": life.lower,
            "extrapolated": life.extrapolated,
            "mean_life": _finite(mean),
            "safety_factor": _finite(mean / life.estimate) if life.estimate else None,
            "recommended": None,
            WITHOUT_STATIC: life.lower_if_exact,
        }
        if group.recommended:
            best = group.recommended.lives[i]
            model = best.governing.candidate.name if best.governing else None
            record["recommended"] = {
                "life": best.estimate,
                "lower": best.lower,
                "model": model,
                WITHOUT_STATIC: best.lower_if_exact,
            }
        records.append(record)
    return records


def comparison_records(comparison: Comparison | None) -> list[Record]:
    if comparison is None:
        return []
    return [
        {
            "group": name,
            "reference": comparison.reference,
            "stress": ratio.stress,
            "ratio": _finite(ratio.estimate),
            "interval": [_finite(ratio.low), _finite(ratio.high)],
        }
        for name, contrast in comparison.contrasts.items()
        for ratio in contrast.ratios
    ]


def verdict_records(comparison: Comparison | None, *, of_ratios: bool) -> list[Record]:
    if comparison is None:
        return []
    return [
        {
            "group": name,
            "reference": comparison.reference,
            "verdict": contrast.verdict,
            "explained_by": contrast.explained_by if of_ratios else None,
        }
        for name, contrast in comparison.contrasts.items()
    ]


def flat(record: Record, recommended_keys: tuple[str, ...], settings: Settings) -> Record:
    """A design or strength record as a row of a table."""
    row = dict(record)
    recommended, without_static = row.pop("recommended") or {}, row.pop(WITHOUT_STATIC)
    row |= {f"recommended_{key}": recommended.get(key) for key in recommended_keys}
    if settings.static:  # last, so that the other columns keep their places
        row[WITHOUT_STATIC] = without_static
        row[f"recommended_{WITHOUT_STATIC}"] = recommended.get(WITHOUT_STATIC)
    return row


def _strengths(group: Group) -> list[Record]:
    recommended = {
        row.pf: {"stress": row.estimate, "lower": row.lower, WITHOUT_STATIC: row.lower_if_exact}
        for row in (group.recommended.strengths if group.recommended else [])
    }
    return [
        {
            "cycles": row.cycles,
            "pf": row.pf,
            "stress": row.estimate,
            "lower": row.lower,
            "extrapolated": row.extrapolated,
            "recommended": recommended.get(row.pf),
            WITHOUT_STATIC: row.lower_if_exact,
        }
        for row in (group.line.design.strengths if group.line else [])
    ]


def _level(level: Level) -> Record:
    likeliest = level.methods[0]
    weibull = None if likeliest.reason else {"shape": likeliest.shape, "scale": likeliest.scale}
    methods = [dict(vars(method)) for method in level.methods]
    return vars(level) | {"weibull": weibull, "methods": methods}


def _literature(literature: Literature) -> Record:
    return {
        name: asdict(model)
        if isinstance(model, NoFit)
        else asdict(model) | {"runout_treatment": model.runout_treatment}
        for name, model in vars(literature).items()
    }


def _curve(line: LineResult) -> Record | None:
    if (curve := line.model.curve) is None:
        return None
    keys = ("distribution", "form", "intercept", "slope", "sigma")
    return {key: getattr(curve, key) for key in keys} | {
        "slope_interval": _ends(line.slope_interval)
    }


def _ends(interval: Interval | None) -> list[float] | None:
    return list(interval) if interval else None


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
