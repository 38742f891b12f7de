"""What outside scripts can rely on, as plain data.

`surface-<commit>.json` holds this for a release. To record a new one, run this file from the top
of the checkout with the commit as its argument, and with that release's lib on PYTHONPATH.
"""

import contextlib
import inspect
import io
import json
import re
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from concrete_fatigue._cli import main

SUBMODULES = ["book", "literature", "plots", "rules"]
MODULES = ["concrete_fatigue", *(f"concrete_fatigue.{name}" for name in SUBMODULES)]
COMMANDS = ["analyse", "literature", "app", "plan", "book"]
RUNS = [
    "analyse data/example/beam-tests.csv",
    "analyse data/hpfrc/specimens.csv --distribution lognormal --form power --pf 0.05 --pf 50%"
    " --stress 0.8 --stress 0.6 --confidence 0.9 --strength-at 1e5 --seed 3",
    "analyse tests/released/two-mixes.csv --group mix",
    "plan --specimens 5 --level 0.9 --level 0.7 --estimators",
]
REPORT = RUNS[2]


def printed(arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        assert main(arguments) == 0
    return out.getvalue()


def parameters(function):
    """Each parameter's name, kind and default."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def names():
    """Each public name, with its parameters if it is called."""
    found = {}
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            called = inspect.isfunction(value) or name == "LifeDistribution"
            found[path] = parameters(value) if called else None
            if inspect.isclass(value) and not issubclass(value, Exception):
                for member in {*dir(value), *getattr(value, "__dataclass_fields__", ())}:
                    if not member.startswith("_"):
                        method = getattr(value, member, None)
                        called = inspect.isfunction(method)
                        found[f"{path}.{member}"] = parameters(method) if called else None
    return dict(sorted(found.items()))


def flags(command):
    return sorted(set(re.findall(r"^  (--[a-z-]+)", printed([command, "--help"]), re.M)))


def results(run):
    """The JSON, less the prose and the version, which may change."""
    changing = {"warnings", "notes", "reading", "version", "reason", "question"}

    def steady(entries):
        return {k: type(v).__name__ if k in changing else v for k, v in entries.items()}

    return json.loads(printed([*run.split(), "--json"]), object_hook=steady)


def report(folder):
    """Each file of a report, with the columns of the tables and the text of the manifest."""
    printed([*REPORT.split(), "--out", str(folder)])
    files = dict.fromkeys(sorted(path.name for path in folder.iterdir()), "")
    for path in folder.glob("*.csv"):
        files[path.name] = path.read_text("utf-8-sig").splitlines()[0]
    manifest = ".concrete-fatigue-report"
    return files | {manifest: (folder / manifest).read_text("utf-8")}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sections = {
            "names": names(),
            "flags": {command: flags(command) for command in COMMANDS},
            "results": {run: results(run) for run in RUNS},
            "report": report(Path(scratch)),
        }
    blocks = [
        f'"{section}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n}"
        for section, entries in sections.items()
    ]
    record = Path(__file__).with_name(f"surface-{sys.argv[1]}.json")
    record.write_text("{\n" + ",\n".join(blocks) + "\n}\n", "utf-8")
