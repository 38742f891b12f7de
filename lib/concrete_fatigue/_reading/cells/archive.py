"""The XML in an xlsx or ods file, as a stream, so that its size costs no memory."""

import zipfile
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser

from .rows import too_large

_MOST_UNPACKED, _LONGEST_TAG = 32_000_000, 250_000  # bytes
_PIECE = 4_000  # bytes parsed at a time; more keep elements alive and slow the garbage collector
_DOCTYPE = b"<!DOCTYPE"
_MOST_HELD = 20_000  # elements, within one that is wanted or around it


class Archive(zipfile.ZipFile):
    """Refuses a file that unpacks to more than a table can need."""

    _unpacked = 0  # bytes, of all parts so far

    @cached_property
    def _names(self) -> dict[str, str]:
        """The parts' names by their lower case, since ECMA-376 ignores case in them."""
        return {name.lower(): name for name in self.namelist()}

    def elements(self, part: str, *names: str, opening: tuple[str, ...] = ()) -> Iterator[Element]:
        """Yield the elements with these names as they end, and those in `opening` as they begin.

        An element that is wanted comes whole, and nothing inside it comes by itself. All else is
        freed as it ends. Namespaces are dropped from the tags, as "strict" xlsx has its own.
        """
        open_elements: list[Element] = []  # from the root down
        wanted: Element | None = None  # the one that is being built
        built = 0  # elements inside it
        short_tags: dict[str, str] = {}
        for event, element in chain.from_iterable(self._events(part)):
            if event == "start":
                if element.tag not in short_tags:
                    short_tags[element.tag] = element.tag.rpartition("}")[2]
                element.tag = short_tags[element.tag]
                open_elements.append(element)
                if wanted is not None:
                    built += 1
                elif element.tag in names:
                    wanted, built = element, 1
                elif element.tag in opening:
                    yield element
                if built + len(open_elements) + len(short_tags) > _MOST_HELD:
                    raise too_large()
            else:
                open_elements.pop()
                if wanted is not None and element is wanted:
                    wanted = None
                    yield element
                if wanted is None and open_elements:
                    del open_elements[-1][:]  # the parent's children, which are done with

    def _events(self, name: str) -> Iterator[Any]:
        """The parser's events for each piece of a part, as it is unpacked."""
        parser = XMLPullParser(["start", "end"])  # type: ignore[var-annotated]
        without_event = 0  # bytes; the parser starts an unfinished tag anew with each piece
        seen = b""  # the last piece, and the end of the one before
        with self.open(self._names.get(name.lower(), name)) as part:
            while piece := part.read(_PIECE):
                # A DOCTYPE can define entities that swell without end. UTF-16 has zeros in it.
                seen = seen[-len(_DOCTYPE) :] + piece.replace(b"\0", b"")
                if _DOCTYPE in seen:
                    raise too_large()
                parser.feed(piece)
                events = list(parser.read_events())
                yield events
                self._unpacked += len(piece)
                without_event = 0 if events else without_event + len(piece)
                if without_event > _LONGEST_TAG or self._unpacked > _MOST_UNPACKED:
                    raise too_large()
        parser.close()
        yield parser.read_events()


def attributes(element: Element) -> dict[str, str]:
    """The attributes without namespaces. Of two with one name, the first is the standard one."""
    found: dict[str, str] = {}
    for key, value in element.items():
        found.setdefault(key.rpartition("}")[2], value)
    return found
