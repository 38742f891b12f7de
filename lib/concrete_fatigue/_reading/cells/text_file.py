"""Rows from a text file, whatever its encoding and separator."""

import codecs
import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import compress, islice
from sys import intern

from .. import vocabulary
from ..doubt import Remarks, ask
from ..numbers import is_number
from .rows import INVISIBLE, MOST_COLUMNS, MOST_ROWS, Row, tidy, too_large

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "cp949", "gb18030", "big5"]
_COLUMNS = list(range(MOST_COLUMNS))
_Lines = list[tuple[int, str]]


def decode(content: bytes, encoding: str | None, remarks: Remarks) -> str:
    marked = next((v for mark, v in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    name = encoding or marked or _likely_encoding(content)
    try:
        text = content.decode(name)
    except (LookupError, ValueError) as error:
        if encoding:
            raise ask(f"The file cannot be read as {name} ({error}).", option="encoding") from None
        text = "\0"
    if re.search("[\x00-\x08]|^%PDF", text):
        cause = "This is not a text file or a workbook. Save the table as .xlsx or CSV."
        raise ask(cause, option="encoding" if encoding else None)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise ask("This is a web page or an XML file. Save it as .xlsx or CSV.")
    guessed = not (encoding or marked or name.startswith("utf"))
    doubt = " (a guess: if names look wrong, name the encoding)" if guessed else ""
    remarks.notes.append(f"Text in {name.removesuffix('-sig')}{doubt}.")
    return text.translate(INVISIBLE)


def _likely_encoding(content: bytes) -> str:
    if content.count(0) > len(content) / 5:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    with suppress(UnicodeError):
        content.decode("utf-8")
        return "utf-8"
    # A few words are too few for a detector, so the code page that spells known words wins.
    lines = [line for line in content[:1_000_000].splitlines() if not line.isascii()]
    fields = dict.fromkeys(part for line in lines for part in re.split(rb"[,;\t]", line[:2000]))
    sample = b" ; ".join(field for field in fields if not field.isascii())[:20_000]
    scores = {}
    for name in dict.fromkeys([_detected(b"\n".join(lines)), *_CODE_PAGES, "cp850", "mac-roman"]):
        with suppress(UnicodeError):
            content.decode(name)
            scores[name] = vocabulary.known_words(sample.decode(name, "replace"))
    return max(scores, key=scores.__getitem__)


def _detected(content: bytes) -> str:
    # Western text has lone accents, on which detection is unreliable; other scripts come in runs.
    if re.search(rb"[\x80-\xff]{3}|(?:[\x80-\xff].){3}", content):
        from charset_normalizer import from_bytes

        if re.fullmatch("[\x00-\x7f가-힣]*", content.decode("cp949", "replace")):
            return "cp949"  # the detector takes a few Korean words for Chinese
        if best := from_bytes(content, cp_isolation=_CODE_PAGES).best():
            return best.encoding
    return "mac-roman" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", content) else "cp1252"


def text_rows(text: str, remarks: Remarks) -> tuple[list[Row], str | None]:
    lines = list(islice(_filled_lines(text), MOST_ROWS + 1))
    if len(lines) > MOST_ROWS:
        raise too_large()
    if lines and (declared := re.fullmatch(r'"?sep=([\t;|, ])"?[;,]*', lines[0][1], re.I)):
        lines, separator = lines[1:], declared[1]
    else:
        separator = _find_separator([(number, line[:500]) for number, line in lines[:200]])
    if separator:
        remarks.notes.append(f"Columns are separated by {_SEPARATORS[separator]}.")

    rows = []
    for number, fields in _records(lines, separator):
        if len(fields) > MOST_COLUMNS and any(fields[MOST_COLUMNS:]):
            raise too_large()
        if _swallows_rows(fields, separator):
            raise ask("A quotation mark is not closed on its row.", number)
        if number == lines[-1][0] and re.fullmatch(r"[,;\t].*\d\d.*\n", fields[-1]):
            raise ask("A quotation mark is not closed on the last row.", number)
        rows.append(_row(number, fields))
    return rows, separator


def _filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered lines, without the millions of empty ones that a spreadsheet may append."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    number = 1
    for found in re.finditer(r'((?:(?:[ \t,;|]|"")*+(?:\n|\Z))*+)(.*)', text):
        number += found[1].count("\n")
        if found[2]:
            yield number, found[2]


def _row(number: int, fields: list[str]) -> Row:
    # The columns' numbers and equal cells are shared among the rows, to save memory.
    numbered = compress(zip(_COLUMNS, fields, strict=False), fields)
    filled = {c: intern(cell) for c, field in numbered if (cell := tidy(field))}
    return Row(number, filled, len(fields))


def _records(lines: _Lines, separator: str | None) -> Iterator[tuple[int, list[str]]]:
    """Each record, with the number of its first line."""
    texts = [  # a comment may hold a stray quotation mark
        line.replace('"', "'") if line.startswith("#") and line.count('"') % 2 else line
        for _, line in lines
    ]
    if separator == " ":  # aligned columns may hold names with single spaces
        aligned = sum("  " in line.strip() for line in texts) > len(texts) / 2
        texts = [re.sub(" {2,}" if aligned else " +", "\t", line.strip()) for line in texts]
    delimiter = {" ": "\t", None: "\x1f"}.get(separator, separator or "")
    reader = csv.reader((line + "\n" for line in texts), delimiter=delimiter, skipinitialspace=True)
    start = 0
    try:
        for fields in reader:
            yield lines[start][0], fields
            start = reader.line_num
    except csv.Error:
        cause = "A cell is too long, or its quotation mark is not closed."
        raise ask(cause, lines[start][0]) from None


def _swallows_rows(fields: list[str], separator: str | None) -> bool:
    """Whether a quoted cell runs on over a line with numbers where this row has them."""
    for column, field in compress(enumerate(fields), fields):
        if "\n" in field:
            numeric = [c for c in range(min(column, 20)) if is_number(fields[c])]
            for line in field.split("\n")[1:20]:
                parts = line.split(separator or "\x1f")
                numbers = [c for c, part in enumerate(parts[:20]) if is_number(part.strip())]
                alike = set(numeric) <= set(numbers) if numeric else len(numbers) >= len(parts[:2])
                # "3,4" goes on with a remark; a life has more digits
                if alike and any(re.search(r"\d[.,\d]\d", parts[c]) for c in numbers):
                    return True
    return False


def _find_separator(lines: _Lines) -> str | None:
    tables = {}
    for separator in _SEPARATORS:
        rows = [_row(*record) for record in _records(lines, separator)]
        tables[separator] = rows, [row for row in rows if row.width > 1 and row.holds_number]
    most = max(len(data) for _, data in tables.values())
    if most == 0:
        return None
    # A decimal comma splits as many rows as the semicolon beside it, so order decides.
    separator = next(name for name, (_, data) in tables.items() if len(data) >= most / 2)
    rows, data = tables[separator]
    whole = [number for number, line in lines if is_number(line.strip(' "'))]
    if separator not in ", " or len(whole) < most / 2:
        return separator

    # "1,038" and "1 038" are one number each, unless the header names two columns.
    split = [row for row in data if row.number in whole]
    above = [row for row in reversed(rows) if row.number < whole[0]]
    both = (
        row for row in above if {"id", "cycles"} <= {*map(vocabulary.role, row.filled.values())}
    )
    header = next(both, above[0] if above else None)
    if not split:
        return None if len(whole) > most or header is None or header.width < 2 else separator
    if header is None:
        return separator if separator == "," else None
    roles = {vocabulary.role(header[column]) for column in range(header.width)}
    if separator == ",":
        return None if header.width == 1 or roles == {"cycles"} else separator
    return separator if header.width == split[0].width and roles & {"stress", "id"} else None
