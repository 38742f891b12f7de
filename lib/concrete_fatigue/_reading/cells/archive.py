"""The XML in an xlsx or ods file, as a stream, so that its size costs no memory."""

import zipfile
from collections.abc import Iterator
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser

from .rows import too_large

_MOST_UNPACKED, _LONGEST_TAG = 32_000_000, 250_000  # bytes
_PIECE = 4_000  # so few that their elements are gone before the garbage collector looks at them
_MOST_HELD = 20_000  # elements, within one that is wanted or around it


class Archive(zipfile.ZipFile):
    unpacked = 0

    def elements(self, part: str, *names: str, opening: tuple[str, ...] = ()) -> Iterator[Element]:
        """Those with these names as they end, and those in `opening` as they begin.

        Namespaces are dropped from the tags, as the "strict" kind of xlsx has its own.
        """
        around: list[Element] = []
        wanted: Any = None
        held, short = 0, dict[str, str]()
        for event, element in chain.from_iterable(self._events(part)):
            if event == "start":
                tag = element.tag
                element.tag = short.get(tag) or short.setdefault(tag, tag.rpartition("}")[2])
                around.append(element)
                if wanted is None and element.tag in names:
                    wanted, held = element, 0
                elif wanted is None and element.tag in opening:
                    yield element
                held += wanted is not None
                if held + len(around) + len(short) > _MOST_HELD:
                    raise too_large()
                continue
            around.pop()
            if element is wanted:
                yield element
                wanted = None
            if wanted is None and around:
                del around[-1][:]

    def _events(self, name: str) -> Iterator[Any]:
        parser, run = XMLPullParser(["start", "end"]), 0  # type: ignore[var-annotated]
        with self.open(name) as part:
            while piece := part.read(_PIECE):
                parser.feed(piece)
                yield (events := list(parser.read_events()))
                # The parser starts an unfinished tag anew with each piece.
                self.unpacked, run = self.unpacked + len(piece), 0 if events else run + len(piece)
                has_entities = b"<!DOCTYPE" in piece.replace(b"\0", b"")
                if has_entities or run > _LONGEST_TAG or self.unpacked > _MOST_UNPACKED:
                    raise too_large()
        parser.close()
        yield parser.read_events()


def attributes(element: Element) -> dict[str, str]:
    """Without their namespaces. Of two with one name, the standard one comes first and wins."""
    return {key.rpartition("}")[2]: value for key, value in [*element.items()][::-1]}
