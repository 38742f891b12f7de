"""The text of a file, whatever its encoding."""

import codecs
import re
from contextlib import suppress

from .. import vocabulary
from ..doubt import Remarks, ask, refuse_option
from .rows import INVISIBLE

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "cp949", "gb18030", "big5"]


def decode(content: bytes, encoding: str | None, remarks: Remarks) -> str:
    marked = next((v for mark, v in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    name = encoding or marked or _likely_encoding(content)
    try:
        text = content.decode(name)
    except (LookupError, ValueError) as error:
        if encoding:
            cause = f"The file cannot be read as {name} ({error})."
            raise refuse_option("encoding", encoding, cause) from None
        text = None
    if text is None or re.search("[\x00-\x08]|^%PDF", text):
        cause = "This is not a text file or a workbook. Save the table as .xlsx or CSV."
        raise ask(cause, option="encoding" if encoding else None)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise ask("This is a web page or an XML file. Save it as .xlsx or CSV.")
    guessed = not (encoding or marked or name.startswith("utf"))
    doubt = " (a guess: if names look wrong, name the encoding)" if guessed else ""
    remarks.notes.append(f"Text in {name.removesuffix('-sig')}{doubt}.")
    return text.translate(INVISIBLE)


def _likely_encoding(content: bytes) -> str:
    # In UTF-16, every other byte of a plain letter or digit is zero.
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
    """A first guess at the code page of some lines that are not plain ASCII."""
    # Western text has lone accents, on which detection is unreliable; other scripts come in runs.
    if re.search(rb"[\x80-\xff]{3}|(?:[\x80-\xff].){3}", content):
        from charset_normalizer import from_bytes

        if re.fullmatch("[\x00-\x7f가-힣]*", content.decode("cp949", "replace")):
            return "cp949"  # the detector takes a few Korean words for Chinese
        if best := from_bytes(content, cp_isolation=_CODE_PAGES).best():
            return best.encoding
    # These five bytes mean nothing in cp1252.
    return "mac-roman" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", content) else "cp1252"
