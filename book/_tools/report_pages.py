"""The built site's pages, arranged as the parts and appendices of a report."""

from copy import copy
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urldefrag, urljoin

import yaml
from bs4 import BeautifulSoup, Tag
from bs4.filter import SoupStrainer

ROOT = Path(__file__).resolve().parents[2]
SITE = ROOT / "_build" / "html"
#: The explorer needs a screen, and the guide is a manual of the software but for its methods.
_ONLY_ON_THE_SITE = ("book/guide/", "book/together/explorer")
METHODS = ["book/guide/methods", "book/guide/other_lives", "book/guide/comparing"]
_ONLY_ON_SCREEN = (
    ".headerlink, .toctree-wrapper, details.hide, .tag_solution, iframe, "
    ".cell:has(.agrees)"
)


@dataclass
class Page:
    part: str
    text: Tag

    @property
    def title(self) -> str:
        return self.text.select("h1")[0].text


def pages() -> list[Page]:
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8"))
    parts, notes = {toc["root"]: "Summary"}, []
    for number, part in enumerate(toc["parts"], start=1):
        for chapter in part["chapters"]:
            if not chapter["file"].startswith(_ONLY_ON_THE_SITE):
                parts[chapter["file"]] = f"Part {number}. {part['caption']}"
                notes += [section["file"] for section in chapter.get("sections", [])]
    appendices = dict.fromkeys(notes, "Appendix B. Data notes")
    appendices |= dict.fromkeys(METHODS, "Appendix C. Methods")
    anchors = {_address(name): f"page{i}" for i, name in enumerate(parts | appendices)}
    main, last = (
        [Page(part, _article(name, anchors)) for name, part in names.items()]
        for names in (parts, appendices)
    )
    return [*main, *_move_long_tables(main), *last]


def _address(name: str) -> str:
    return (SITE / f"{name}.html").as_uri()


def _tag(markup: str) -> Tag:
    return BeautifulSoup(markup, "html.parser").select("*")[0]


def _article(name: str, anchors: dict[str, str]) -> Tag:
    """One page's text, with its links turned into links within the whole report."""
    markup = (SITE / f"{name}.html").read_text("utf-8")
    page = BeautifulSoup(markup, "html.parser", parse_only=SoupStrainer("article"))
    (text,) = page.select("article.bd-article")
    for unwanted in text.select(_ONLY_ON_SCREEN):
        unwanted.extract()
    for fold in text.select("details"):
        fold["open"] = ""
    own = anchors[_address(name)]
    for target in text.select("[id]"):
        target["id"] = f"{own}-{target['id']}"
    text["id"] = own
    for embedded in text.select("[src]"):
        embedded["src"] = urljoin(_address(name), str(embedded["src"]))
    for link in text.select("a[href]"):
        where, part = urldefrag(urljoin(_address(name), str(link["href"])))
        if where in anchors:
            link["href"] = f"#{anchors[where]}-{part}" if part else f"#{anchors[where]}"
        elif where.startswith("file:"):  # a page or a download that only the site has
            link.unwrap()
    return text


def _move_long_tables(chapters: list[Page]) -> list[Page]:
    """Take what the site folds into an appendix, and leave a pointer and any open rows."""
    appendix = []
    for chapter in chapters:
        own = f"{chapter.text['id']}-tables"
        page = _tag(
            f'<article class="bd-article tables" id="{own}"><h1></h1></article>'
        )
        short_title = chapter.title.partition(":")[0]
        page.select("h1")[0].string = f"Tables for chapter {short_title}"
        for table in chapter.text.select(
            "details.numbers, div.numbers:has(details), details.contents"
        ):
            moved = copy(table)
            number = moved.select("b.number")[0]
            number["id"] = f"{number['id']}-in-full"
            page.append(moved)
            link = f'<a href="#{number["id"]}">Appendix A</a>'
            if table.name == "details":
                pointer = table.select("summary")[0]
                pointer.name, pointer["class"] = "p", "pointer"
                pointer.append(_tag(f"<span> → {link}</span>"))
                table.replace_with(pointer)
            else:
                more = _tag(f'<p class="pointer">The other rows are in {link}.</p>')
                table.select("details")[0].replace_with(more)
        if page.select("table"):
            appendix.append(Page("Appendix A. The audit's tables", page))
    return appendix
