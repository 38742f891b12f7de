"""What a chapter's last cell says when the run differs from the record."""

from dataclasses import dataclass
from html import escape

from ._html import Html
from ._ledger import AuditError

_TITLE = "This run differs from the book's record."
_WHY = (
    "That is as it should be if you changed a life or a method. The tables above show your values "
    "and mark those that moved, while the text still gives the book's."
)
_TO_KEEP = 'To keep the change in the book, see "Change a chapter" in the guide.'


class _Moved(AuditError):
    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback."""
        return str(self).splitlines()


@dataclass(frozen=True)
class ClosingList:
    """Every difference, as a sentence."""

    in_the_box: list[str]
    others: dict[str, list[str]]  #: under their headings

    @property
    def sentences(self) -> list[str]:
        return [*self.in_the_box, *(each for own in self.others.values() for each in own)]

    def as_error(self) -> AuditError:
        lines = [_TITLE, _WHY]
        for heading, sentences in ({"In the opening box": self.in_the_box} | self.others).items():
            if sentences:
                lines += ["", f"{heading}:", *(f"- {sentence}" for sentence in sentences)]
        return _Moved("\n".join([*lines, "", _TO_KEEP]))

    def as_html(self) -> Html:
        """The box's numbers in view, and the rest folded."""
        parts = [f"<p><b>{_TITLE}</b> {_WHY}</p>"]
        if self.in_the_box:
            parts.append(f"<p><b>In the opening box:</b></p>{_bullets(self.in_the_box)}")
        else:
            parts.append("<p>No number in the opening box has moved.</p>")
        for heading, sentences in self.others.items():
            if sentences:
                summary = f"<summary>{heading} ({len(sentences)})</summary>"
                parts.append(f"<details>{summary}{_bullets(sentences)}</details>")
        return Html(f'<div class="closing-list">{"".join(parts)}<p>{_TO_KEEP}</p></div>')


def _bullets(sentences: list[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(sentence)}</li>" for sentence in sentences) + "</ul>"
