"""Options and the reader's doubts, worded as flags."""

import os
import re
import shlex
from collections.abc import Mapping
from typing import TYPE_CHECKING

from .._text import listed

if TYPE_CHECKING:
    from .._reading.doubt import Doubt

_DEFAULTS = {"pf": [0.05], "confidence": [0.95], "strength_at": [2e6], "seed": [0]}
_ON_BY_DEFAULT = {"appendices"}


def command_line(file: str, options: Mapping[str, object]) -> str:
    """The command that analyses `file` with these keyword options. Defaults are left out.

    >>> command_line("tests.csv", {"group": "Mix", "pf": 0.05, "stress": [0.7, 0.8], "sheet": None})
    'concrete-fatigue analyse tests.csv --group Mix --stress 0.7 --stress 0.8'
    >>> command_line("tests.csv", {"appendices": False})
    'concrete-fatigue analyse tests.csv --no-appendices'
    """
    words = ["concrete-fatigue analyse", _quoted(f"./{file}" if file.startswith("-") else file)]
    for option, given in options.items():
        values = list(given) if isinstance(given, list | tuple) else [given]
        if isinstance(given, bool):
            if given != (option in _ON_BY_DEFAULT):
                words.append(_name(option if given else f"no_{option}"))
        elif values != _DEFAULTS.get(option):
            words += [_flag(option, value) for value in values if value not in (None, "")]
    return " ".join(words)


def doubt_text(doubt: "Doubt", acceptable: bool = False) -> str:
    """The doubt, and the flags that settle it."""
    text = str(doubt)
    if doubt.option:
        flags = [_flag(doubt.option, choice) for choice in doubt.choices] or [_name(doubt.option)]
        several = "\n  ".join(["one of:", *flags])
        text += f" Settle it with {several if len(flags) > 3 else ' or '.join(flags)}"
    return (
        f"{text}\n  If the file is right as it is, add --accept {doubt.code}"
        if acceptable
        else text
    )


def repeated_flags_text(last: Mapping[str, object], *, has_groups: bool) -> str:
    """The warning that only the `last` value of each of these options was used."""
    names = listed([_name(option) for option in last])
    used = " ".join(_flag(option, value) for option, value in last.items())
    text = (
        f"{names} {'were' if len(last) > 1 else 'was'} given more than once, and only the last "
        f"{'values were' if len(last) > 1 else 'value was'} used"
        f"{', for every group' * has_groups}: {used}."
    )
    if has_groups:
        text += (
            " To give each group its own, run the command once for each group with that group's "
            "values, and read only that group's result."
        )
    return text


def error_text(error: Exception) -> str:
    doubt = getattr(error, "doubt", None)
    return str(error) if doubt is None else doubt_text(doubt)


def _name(option: str) -> str:
    return "--" + option.replace("_", "-")


def _flag(option: str, value: object) -> str:
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    joint = "=" if text.startswith("-") else " "  # or the value would be taken for a flag
    return f"{_name(option)}{joint}{_quoted(text)}"


def _quoted(text: str) -> str:
    if os.name != "nt":
        return shlex.quote(text)
    # The command prompt knows double quotes only.
    return text if re.fullmatch(r"[\w./\\:-]+", text) else '"' + text.replace('"', '""') + '"'
