"""Let the site's search find a printed number, such as 1.2125, 29,307 or 809.

Sphinx splits a number at its point or comma, and drops a term that is all digits. So the index and
the query are both split by the rule below, which keeps a number whole and never leaves bare digits.
"""

import re
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.search import js_index
from sphinx.search.en import SearchEnglish

NUMBER = r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?(?!\w)"
# With this after it, a small whole number is no longer all digits.
_NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"
_SPLIT_QUERY = rf"""
var splitQuery = (query) =>
  (query.match(/{NUMBER}|[\p{{L}}\p{{N}}_]+/gu) ?? []).map((term) => {{
    if (!/^[\d,.]+$/.test(term)) return term;
    const [whole, fraction] = term.replaceAll(",", "").split(".");
    const grouped = BigInt(whole).toLocaleString("en-US");
    if (fraction) return grouped + "." + fraction;
    return grouped.includes(",") ? grouped : grouped + "\u00a0";
  }});
"""


def as_term(word: str) -> str:
    """A number as the tables show it, with its thousands grouped."""
    if not re.fullmatch(r"[\d,.]+", word, re.ASCII):
        return word
    whole, _, fraction = word.replace(",", "").partition(".")
    grouped = f"{int(whole):,}"
    if fraction:
        return f"{grouped}.{fraction}"
    return grouped if "," in grouped else grouped + _NO_BREAK_SPACE


class EnglishWithNumbers(SearchEnglish):
    js_splitter_code = _SPLIT_QUERY

    def split(self, input: str) -> list[str]:
        return [as_term(word) for word in re.findall(rf"{NUMBER}|\w+", input)]


def part_the_cells(_app: Sphinx, doctree: nodes.document, _name: str) -> None:
    """The index drops a table's tags, which would run each number into the next."""
    for markup in doctree.findall(nodes.raw):
        if "</td>" in (text := markup.astext()):
            markup[:] = [nodes.Text(re.sub(r"</t[dh]>", r"\g<0> ", text))]


def index_the_labels(app: Sphinx, failure: Exception | None) -> None:
    """Add "Table 4.11" and its like, which pages get only after the search has read them."""
    path = Path(app.outdir, "searchindex.js")
    if failure or not path.exists():
        return
    index = js_index.loads(path.read_text("utf-8"))
    for number, name in enumerate(index["docnames"]):
        page = Path(app.outdir, f"{name}.html").read_text("utf-8")
        for anchor, label in re.findall(
            r'<b class="number" id="(.*?)">(.*?)[. ]*</b>', page
        ):
            index["indexentries"][label.lower()] = [[number, anchor, False]]
    path.write_text(js_index.dumps(index), "utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_search_language(EnglishWithNumbers)
    app.connect("doctree-resolved", part_the_cells)
    app.connect("build-finished", index_the_labels)
    return {"parallel_read_safe": True}
