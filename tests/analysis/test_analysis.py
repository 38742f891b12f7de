import json

import numpy as np
import pytest

import concrete_fatigue as cf


def test_a_named_models_results_are_those_of_the_library():
    rows = cf.read_specimens(cf.example_file()).table
    curve = cf.fit_curve(rows.stress, rows.cycles, rows.runout, "lognormal", "power")
    options = {"distribution": "lognormal", "form": "power", "confidence": 0.9, "seed": 3}
    design = cf.analyse(cf.example_file(), pf=0.1, stress=[75, 0.6], **options).design
    assert design.recommended_lower.isna().all()
    assert design.stress.tolist() == [0.75, 0.6]
    assert design.lower.tolist() == curve.lower_bound(0.1, [0.75, 0.6], 0.9, seed=3).tolist()
    assert design.extrapolated.tolist() == [False, True]


def test_the_recommended_results_are_those_of_the_library():
    rows = cf.read_specimens(cf.example_file()).table
    models = cf.fit_models(rows.stress, rows.cycles, rows.runout)
    analysis = cf.analyse(cf.example_file(), pf=0.1, stress=[0.75, 0.6], confidence=0.9)
    (group,) = analysis.to_dict()["groups"]
    assert [row["recommended"] for row in group["design"]] == [
        {
            "life": models.life(0.1, stress),
            "lower": models.lower_bound(0.1, stress, 0.9),
            "model": models.governing(0.1, stress, 0.9).candidate.name,
            "lower_without_static": models.lower_bound(0.1, stress, 0.9),
        }
        for stress in (0.75, 0.6)
    ]
    assert analysis.design.recommended_lower[0] == models.lower_bound(0.1, 0.75, 0.9)
    assert group["strength"][0]["recommended"] == {
        "stress": models.strength(0.1),
        "lower": models.strength_lower_bound(0.1, confidence=0.9),
        "lower_without_static": models.strength_lower_bound(0.1, confidence=0.9),
    }
    keys = ("name", "log_likelihood", "parameters", "plausible")
    assert group["models"] == [{k: getattr(each, k) for k in keys} for each in models.candidates]


def test_the_comparison_is_that_of_the_library(write):
    lives = {"A": [900, 2100, 31_000, 52_000, 88_000], "B": [4000, 9000, 150_000, 260_000, 5e5]}
    rows = [
        f"{name},{stress},{life:.0f}"
        for name in lives
        for stress, life in zip([0.9, 0.9, 0.8, 0.8, 0.8], lives[name], strict=True)
    ]
    specimens = cf.read_specimens(write("\n".join(["mix,S,N", *rows])), group="mix")
    table = specimens.table
    expected = cf.compare_groups(table.group, table.stress, table.cycles, reference="B", at=0.85)
    (ratio,) = expected.contrasts["A"].ratios
    steps = []
    analysis = cf.analyse(
        specimens, reference="B", stress=0.85, progress=lambda share, _: steps.append(share)
    )
    assert analysis.to_dict()["comparisons"] == [
        {
            "group": "A",
            "reference": "B",
            "stress": 0.85,
            "ratio": ratio.estimate,
            "interval": [ratio.low, ratio.high],
        }
    ]
    assert ratio.high < 1 and steps == sorted(set(steps)) and steps[0] == 0 and 0.8 < steps[-1] < 1
    with pytest.raises(cf.DataError, match="reference group 'C'; choose from A, B"):
        cf.analyse(specimens, reference="C")


def test_what_cannot_be_fitted_does_not_stop_the_rest(write):
    text = "mix,S,N\n" + "".join(f"A,0.8,{n}\n" for n in (9000, 11000, 12000, 15000, 17000))
    path = write(text + "A,0.6,2000000+\nB,0.8,2000000+\n")
    analysis = cf.analyse(cf.read_specimens(path, group="mix"))
    a, b = analysis.to_dict()["groups"]
    assert a["curve"] is None and [level["weibull"] is None for level in a["levels"]] == [
        False,
        True,
    ]
    assert a["design"][0]["stress"] == 0.8 and a["design"][0]["lower"] > 1
    assert b["design"] == [] and analysis.fits["B"] is None
    assert "A: No S-N curve: there are failures at one stress level only" in analysis.warnings[0]
    assert any("B: No fit: there are no failures" in text for text in analysis.warnings)


def test_odd_small_files_give_finite_json_or_a_reason(write):
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(12):
        n = rng.integers(1, 8)
        stress, cycles = rng.choice([0.6, 0.7, 0.701, 0.9], n), 10 ** rng.integers(0, 8, n)
        rows = map("{},{},{}".format, stress, cycles, rng.random(n) < 0.3)
        try:
            result = cf.analyse(write("\n".join(["S,N,runout", *rows])), pf=[0.001, 0.5]).to_dict()
            outcomes.add(json.dumps(result, allow_nan=False)[:1])
        except cf.ReadingError:
            pass  # run-outs that are shorter than the failures
        except cf.DataError as error:
            outcomes.add(str(error).split(".")[0])
    assert outcomes == {"{", "nothing can be fitted"}
