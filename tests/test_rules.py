import math

import pytest

from concrete_fatigue import DataError, rules


@pytest.mark.parametrize(
    ("rule", "arguments", "log_life"),
    [
        (rules.en1992_2, (0.5, 0.4), 9.03696),
        (rules.model_code_2010, (0.75, 0.05), 3.96632),
        (rules.model_code_2010, (0.45, 0), 8),
        (rules.pca_1984, (0.60,), math.log10(30_960)),
        (rules.pca_1984, (0.50,), 3.268 * math.log10(4.2577 / 0.0675)),
        (rules.pca_1984, (0.44,), math.inf),
        (rules.aas_jakobsen, (0.726, 0.2, 0.0685), 5),
        (rules.jsce, (0.5, 0.1), 17 * (4 / 17) / 0.87),
    ],
)
def test_worked_values(rule, arguments, log_life):
    assert math.log10(rule(*arguments)) == pytest.approx(log_life, abs=1e-5)


@pytest.mark.parametrize("ratio", [0, 0.1, 0.5, 0.9])
def test_the_bridge_rule_meets_expression_6_72_at_a_million_cycles(ratio):
    # That expression prints its factor as 0.43, so the life must cross within its rounding.
    shorter, longer = (
        rules.en1992_2(1 - factor * math.sqrt(1 - ratio), ratio) for factor in (0.425, 0.435)
    )
    assert shorter < 1e6 < longer


def test_the_branches_of_the_pavement_rule_meet():
    # Rounding the exponent to 3.268 alone can move the life by 0.2%.
    assert rules.pca_1984(0.55) == pytest.approx(rules.pca_1984(0.55 + 1e-9), rel=0.002)


def test_design_fatigue_strength():
    assert rules.en1992_strength(50, beta_cc=0.9) == pytest.approx(20.4)


@pytest.mark.parametrize(
    ("rule", "arguments"),
    [
        (rules.en1992_2, (1.1, 0.1)),
        (rules.en1992_2, (0.5, 1)),
        (rules.en1992_2, (math.nan, 0.1)),
        (rules.en1992_strength, (120,)),
        (rules.en1992_strength, (30, 0.5)),
        (rules.model_code_2010, (0.4, 0.05)),
        (rules.model_code_2010, (0.95, 0.85)),
        (rules.model_code_2010, (0.7, 0.75)),
        (rules.pca_1984, (60,)),
        (rules.pca_1984, (0,)),
        (rules.aas_jakobsen, (0.7, -0.5)),
        (rules.jsce, (0.7, 0.1)),
        (rules.jsce, (0.5, 0.6)),
    ],
)
def test_input_outside_a_rules_range_is_refused(rule, arguments):
    with pytest.raises(DataError, match="outside the rule's range"):
        rule(*arguments)


LIVES = [
    (rules.en1992_2, [0.1]),
    (rules.model_code_2010, [0.05]),
    (rules.pca_1984, []),
    (rules.aas_jakobsen, [0.1]),
    (rules.jsce, [0.1]),
]


@pytest.mark.parametrize(("rule", "others"), LIVES)
def test_an_array_gives_each_stress_its_own_life(rule, others):
    stresses = [0.5, 0.56, 0.65]
    alone = [rule(stress, *others) for stress in stresses]
    assert all(type(life) is float for life in alone)
    assert rule(stresses, *others).tolist() == pytest.approx(alone, rel=1e-12)


@pytest.mark.parametrize(("rule", "others"), LIVES)
def test_a_stress_at_which_a_rule_allows_no_cycles_is_named_in_words(rule, others):
    with pytest.raises(DataError, match=r"1\.1 at position 1 .* allows no cycles"):
        rule([0.6, 1.1], *others)


def test_arrays_of_different_lengths_are_refused():
    with pytest.raises(DataError, match="smax and ratio must be numbers, or arrays of one shape"):
        rules.en1992_2([0.5, 0.6, 0.7], [0.1, 0.2])
