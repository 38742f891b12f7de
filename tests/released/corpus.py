"""Record what a release reads from the files of corpus/.

Run it from the top of the checkout, with the commit as its argument and that release's lib on
PYTHONPATH. In corpus/specimens.json it adds the commit to each file that it reads rightly.
"""

import json
import sys
from pathlib import Path

import concrete_fatigue as cf

FOLDER = Path(__file__).with_name("corpus")
RECORD = FOLDER / "specimens.json"


def specimens_of(name, options):
    """Each specimen as a line of text: its group, its stress and its life, with + for a run-out."""
    table = cf.read_specimens(FOLDER / name, **options).table
    return sorted(
        f"{each.group} | {each.stress:.10g} | {each.cycles:.10g}{'+' * bool(each.runout)}"
        for each in table.itertuples()
    )


def record(commit):
    entries = json.loads(RECORD.read_text("utf-8"))
    for name, entry in entries.items():
        try:
            is_right = specimens_of(name, entry["options"]) == entry["specimens"]
        except (cf.DataError, TypeError):  # an early release may not have the option
            is_right = False
        if is_right and commit not in entry["read by"]:
            entry["read by"].append(commit)
    RECORD.write_text(json.dumps(entries, indent=1, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    record(sys.argv[1])
