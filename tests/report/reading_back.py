"""The tables and sentences of a page, as a reader sees them."""

import html
import re


def prose(page):
    return " ".join(html.unescape(re.sub(r"(?s)<style>.*</style>|<[^>]+>", " ", page)).split())


def tables(page):
    """Each as a list of rows, whose cells are keyed by their headings."""
    found = []
    for table in re.findall(r"(?s)<table>.*?</table>", page):
        header, *rows = (
            [prose(cell) for cell in re.findall(r"(?s)<t[dh]\b[^>]*>(.*?)</t[dh]>", row)]
            for row in re.findall(r"(?s)<tr>.*?</tr>", table)
        )
        found.append([dict(zip(header, row, strict=True)) for row in rows])
    return found


def rows_with(heading, page):
    return [row for table in tables(page) for row in table if heading in row]


def number(text):
    return float(text.replace(",", "").replace("−", "-").rstrip("*†"))
