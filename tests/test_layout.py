"""Imports run downwards, so the book's helper never needs the tool."""

import re

import pytest

LAYERS = [
    ["_models"],
    ["_inference"],
    ["_datasets", "literature", "rules", "plots", "book"],
    ["_reading"],
    ["_analysis"],
    ["_report"],
    ["_app", "_cli"],
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}


def imported_by(root, name):
    package = root / "lib/concrete_fatigue"
    sources = [*package.glob(f"{name}.py"), *package.glob(f"{name}/**/*.py")]
    text = "\n".join(path.read_text("utf-8") for path in sources)
    return set(re.findall(r"^\s*(?:from \.+ import|from|import) \.*(\w+)", text, re.M))


@pytest.mark.parametrize("name", HEIGHT)
def test_imports_run_downwards(root, name):
    assert {
        other for other in imported_by(root, name) if HEIGHT.get(other, 0) > HEIGHT[name]
    } == set()


@pytest.mark.parametrize("name", ["_models", "_inference", "_reading", "_analysis"])
def test_computing_draws_nothing(root, name):
    assert not imported_by(root, name) & {"matplotlib", "plots"}


@pytest.mark.parametrize("name", ["_models", "_inference"])
def test_statistics_work_on_arrays(root, name):
    sources = (root / "lib/concrete_fatigue" / name).glob("**/*.py")
    using = [
        path.name for path in sources if re.search(r"(from|import) pandas", path.read_text("utf-8"))
    ]
    assert set(using) <= {"miner.py"}  # which shows its blocks as a DataFrame
