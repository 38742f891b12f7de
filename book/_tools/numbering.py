"""Number every figure and table by its chapter, as in "Table 3.2", for the site and the PDF.

A notebook does not know its place in the book, so this is done to the finished page.
"""

from typing import Any

from bs4 import BeautifulSoup, Tag
from sphinx.application import Sphinx

_CAPTIONS = "p.figure-caption, figcaption > p:first-child"
#: Tables that a cell made, the folded table of a paper's parts, and tables in the Markdown.
_TABLES = ".numbers, details.contents, table.table:not(details.contents *, .numbers *)"


def number_page(
    app: Sphinx, name: str, _template: str, context: dict[str, Any], doctree: Any
) -> None:
    if doctree is None:  # the search page and the index
        return
    chapter = app.env.toc_secnumbers.get(name, {}).get("", ())
    page = BeautifulSoup(context["body"], "html.parser")
    for count, caption in enumerate(page.select(_CAPTIONS), start=1):
        # A notebook has given its own number, and so has Sphinx.
        for label in caption.select(":scope > b, .caption-number"):
            label.extract()
        _label(page, caption, "Figure", (*chapter, count))
    for count, table in enumerate(page.select(_TABLES), start=1):
        _label(page, _title_of(page, table), "Table", (*chapter, count))
    context["body"] = str(page)


def _title_of(page: BeautifulSoup, table: Tag) -> Tag:
    """The element that holds the table's title. An empty one is made if there is none."""
    if table.name != "table":
        return table.select("summary, p")[0]
    block = table.find_parent(class_="pst-scrollable-table-container") or table
    title = block.find_previous_sibling()
    if title is None or not _is_all_bold(title):
        title = page.new_tag("p")
        block.insert_before(title)
    title["class"] = "table-title"
    return title


def _is_all_bold(element: Tag) -> bool:
    return element.name == "p" and [element.text] == [
        bold.text for bold in element.select("strong")
    ]


def _label(page: BeautifulSoup, title: Tag, kind: str, number: tuple[int, ...]) -> None:
    digits = [str(part) for part in number]
    label = page.new_tag("b", id="-".join([kind.lower(), *digits]))
    label["class"] = "number"
    label.string = f"{kind} {'.'.join(digits)}" + (". " if title.text else "")
    title.insert(0, label)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", number_page)
    return {"parallel_read_safe": True}
