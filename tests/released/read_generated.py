"""Print which of so many generated files the reader on PYTHONPATH reads rightly, as JSON."""

import json
import sys

from file_generator import generated_file

import concrete_fatigue as cf


def reading_of(content):
    """The specimens, or None if the reader stops."""
    try:
        table = cf.read_specimens(content).table
    except cf.DataError:
        return None
    rows = table[["stress", "cycles", "runout"]].itertuples(index=False, name=None)
    return sorted(rows) if table.group.nunique() == 1 else None


def seeds_read_rightly(count):
    files = ((seed, generated_file(seed)) for seed in range(count))
    return [seed for seed, file in files if reading_of(file.content) == file.specimens]


if __name__ == "__main__":
    print(json.dumps({"library": cf.__file__, "right": seeds_read_rightly(int(sys.argv[1]))}))
