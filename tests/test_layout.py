"""Imports run downwards and in no circle, so the book's helper never needs the tool."""

import ast
import graphlib
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = "concrete_fatigue"
LIB = Path(__file__).parents[1] / "lib"
LAYERS = [
    ["_text", "_version"],
    ["_models"],
    ["_inference"],
    ["_datasets", "literature", "rules", "plots", "book"],
    ["_reading"],
    ["_analysis"],
    ["_report"],
    ["_app", "_cli"],
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}
SOURCES = {
    ".".join(path.relative_to(LIB).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (LIB / PACKAGE).rglob("*.py")
}


def imports(source, package):
    """The full name of each module that a source imports, anywhere in it and in any way."""
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = (f"{base}.{alias.name}" for alias in node.names)
            found |= {name if name in SOURCES else base for name in names}
    return found


def imports_of(module):
    path = SOURCES[module]
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    return imports(path.read_text("utf-8"), package)


def height(module):
    """The package itself is above all, as it hands out the names of every layer."""
    top, *inner = module.split(".")
    if top != PACKAGE:
        return -1
    return HEIGHT[inner[0]] if inner else len(LAYERS)


def modules_in(name):
    return [module for module in SOURCES if module.split(".")[1:2] == [name]]


def test_imports_run_downwards():
    upwards = [(a, b) for a in SOURCES for b in imports_of(a) if height(b) > height(a)]
    assert upwards == []


@pytest.mark.parametrize(
    "line",
    [
        "from concrete_fatigue._reading.read import read_specimens",
        "import concrete_fatigue._reading.read",
        "import concrete_fatigue as cf",
        "from .. import analyse",
        "from .. import _datasets, _report",
        "def late():\n    from .._analysis.analysis import analyse",
    ],
)
def test_an_import_of_the_tool_is_seen_however_it_is_written(line):
    assert max(map(height, imports(line, f"{PACKAGE}.plots"))) > HEIGHT["plots"]


def test_no_modules_import_each_other():
    graphlib.TopologicalSorter({module: imports_of(module) for module in SOURCES}).prepare()


@pytest.mark.parametrize("name", ["_models", "_inference", "_reading", "_analysis"])
def test_computing_draws_nothing(name):
    used = {part for a in modules_in(name) for b in imports_of(a) for part in b.split(".")[:2]}
    assert not used & {"matplotlib", "plots"}


@pytest.mark.parametrize("name", ["_models", "_inference"])
def test_statistics_work_on_arrays(name):
    using = {a for a in modules_in(name) for b in imports_of(a) if b.split(".")[0] == "pandas"}
    assert using <= {f"{PACKAGE}._inference.miner"}  # which shows its blocks as a DataFrame
