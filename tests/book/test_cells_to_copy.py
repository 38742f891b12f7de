"""A reader types other tests over each cell, and gets the library's design life or a warning."""

import ast
import json
import re
from pathlib import Path

import numpy as np
import pytest

import concrete_fatigue as cf

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.parametrize("paper", ["oh_lee", "singh", "tao", "hpfrc", "inoue"])

# Four levels of unequal size, in no order.
STRESS = [0.8, 0.7, 0.9, 0.75, 0.8, 0.7, 0.9, 0.8, 0.7, 0.75, 0.8, 0.9]
LIVES = [9100, 410e3, 350, 52e3, 3300, 1.3e6, 820, 21e3, 190e3, 140e3, 6400, 170]
ONE_LEVEL = [331_000, 142_000, 590_000, 205_000, 415_000, 268_000]


def printed(paper, capsys, **typed):
    cells = json.loads((ROOT / f"book/papers/{paper}.ipynb").read_text("utf-8"))["cells"]
    (source,) = (c["source"] for c in cells if "standalone" in c["metadata"].get("tags", []))
    cell = ast.parse("".join(source))
    for line in cell.body:
        if isinstance(line, ast.Assign) and (name := ast.unparse(line.targets[0])) in typed:
            line.value = ast.parse(typed.pop(name), mode="eval").body
    assert not typed
    exec(ast.unparse(cell), {})
    return capsys.readouterr().out


@pytest.mark.parametrize("form", ["{}", "np.array({})"])
@pytest.mark.parametrize(
    ("stress", "lives", "stop", "wanted"),
    [
        (STRESS, LIVES, np.inf, 0.8),
        (STRESS, LIVES, 300_000, 0.75),
        (STRESS, LIVES, np.inf, 0.5),
        (STRESS, LIVES, np.inf, 0.95),
        (STRESS, LIVES, 150_000, 0.7),  # where no specimen broke
        ([0.75] * 6, ONE_LEVEL, np.inf, 0.75),
        ([0.75] * 6, ONE_LEVEL, 300_000, 0.75),
    ],
)
def test_other_tests_give_the_librarys_design_life(
    paper, capsys, form, stress, lives, stop, wanted
):
    cycles, runout = [min(n, stop) for n in lives], [int(n > stop) for n in lives]
    arrays = {"my_stress": stress, "my_lives": cycles, "my_runout": runout}
    typed = {name: form.format(values) for name, values in arrays.items()}
    text = printed(paper, capsys, wanted=str(wanted), **typed)

    life = cf.fit_models(stress, cycles, runout).lower_bound(0.05, wanted)
    assert f"\nDesign life: {int(life):,} cycles\n" in f"\n{text}"
    broke_at = [s for s, unbroken in zip(stress, runout, strict=True) if not unbroken]
    assert ("is outside" in text) == (not min(broke_at) <= wanted <= max(broke_at))
    by_hand, by_library = (re.findall(f"{label}:(.*)", text) for label in ("By hand", "Library"))
    assert by_hand == by_library and bool(by_hand) != ("The paper's method" in text)
    assert ("cannot use run-outs" in text) == any(runout)
    assert not (any(runout) and by_hand)


def test_one_stress_may_stand_for_all_specimens(paper, capsys):
    stopped = [min(life, 300_000) for life in ONE_LEVEL]
    typed = {"my_lives": str(stopped), "my_runout": str([life == 300_000 for life in stopped])}
    text = printed(paper, capsys, my_stress="0.75", wanted="0.75", **typed)
    assert "Design life: 13,818 cycles" in text


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"my_stress": "0.75", "wanted": "0.6"}, "one stress level say nothing about another"),
        ({"my_stress": "[0.9, 0.8, 0.7]", "wanted": "0.8"}, "6 lives but 3 stresses"),
        ({"my_runout": "[0, 0, 1]"}, "6 lives but 3 run-out flags"),
        ({"my_runout": "[1] * 6"}, "there are no failures"),
        ({"wanted": "[0.7, 0.75]"}, "one stress at a time"),
    ],
)
def test_an_ordinary_mistake_gets_one_sentence(paper, capsys, typed, cause):
    sound = {"my_stress": "0.75", "my_lives": str(ONE_LEVEL), "my_runout": "[0] * 6"}
    (line,) = printed(paper, capsys, **sound | {"wanted": "0.75"} | typed).splitlines()
    assert cause in line


def test_no_life_is_printed_as_0_cycles(paper, capsys):
    typed = {"my_stress": str(STRESS), "my_lives": str(LIVES), "my_runout": "[0] * 12"}
    text = printed(paper, capsys, wanted="1.6", **typed)
    assert "Design life: under 1 cycle" in text and " 0 cycles" not in text
