"""The comparison of groups in words."""

from collections.abc import Iterable
from math import log

from ..._inference.comparison.results import Contrast
from ..._text import listed, number, percent
from ..between_groups import BetweenGroups
from ..design import Life
from ..settings import Settings
from ..wording import StressWords, bound_in_words


def verdicts(
    between: BetweenGroups, settings: Settings, words: StressWords, *, of_ratios: bool
) -> list[str]:
    """The sentences on how each group differs from the reference.

    `of_ratios` says that the stress may be a share of each group's own static strength.
    """
    if (comparison := between.comparison) is None:
        return []
    reference, contrasts = comparison.reference, comparison.contrasts.values()
    in_doubt = of_ratios and settings.static_cov is None
    sentences = []
    for verdict in ("longer", "shorter"):
        if names := [each.group for each in contrasts if each.verdict == verdict]:
            opening = f"At the stated {words.name} levels," if in_doubt else "The data show that"
            has = (
                f"has a {verdict} median life"
                if len(names) == 1
                else f"have {verdict} median lives"
            )
            sentences.append(f"{opening} {listed(names)} {has} than {reference}.")
        for name in names:
            sentences += _other_way(name, reference, between.lives, verdict == "longer", words)
    if names := [each.group for each in contrasts if each.verdict == "depends on stress"]:
        sentences.append(
            f"Whether the median life of {listed(names)} exceeds that of {reference} depends on "
            f"the {words.name}."
        )
    if of_ratios:
        sentences += _on_static_strength(contrasts, settings)
    elif settings.static_shared:
        sentences.append(
            "The groups share one static strength, so its error does not widen the comparison."
        )
    unclear = [each for each in contrasts if each.verdict == "cannot tell"]
    if unclear:
        sentences.append(
            f"By median life, the data cannot tell {listed([each.group for each in unclear])} "
            f"apart from {reference}. That does not show that they are equal."
        )
    if any(each.overall and not each.overall.low <= 1 <= each.overall.high for each in unclear):
        sentences.append(
            "An interval that only just excludes 1 is not enough, because these conclusions allow "
            "for the number of comparisons."
        )

    if names := [each.group for each in contrasts if each.slopes_differ]:
        sentences.append(
            f"For {listed(names)}, the slope differs from that of {reference}, so the ratio of "
            f"lives changes with the {words.name}."
        )
    if names := [each.group for each in contrasts if each.central and not each.overlap]:
        sentences.append(
            f"For {listed(names)}, the tested levels do not overlap with those of {reference}, "
            "so the comparison rests on extending the curves."
        )
    return sentences + [
        f"{each.group} is not compared: {each.reason}." for each in contrasts if each.reason
    ]


def _other_way(
    name: str, reference: str, lives: dict[str, list[Life]], longer: bool, words: StressWords
) -> list[str]:
    """A sentence on the design lives that point against the medians, if any do."""
    against = [
        (own.stress, own.lower, other.lower)
        for own in lives[name]
        for other in lives[reference]
        if (own.stress, own.pf) == (other.stress, other.pf) and own.lower != other.lower
        if ((own.lower or 0) < (other.lower or 0)) == longer
    ]
    if not against:
        return []
    stress, own, other = max(against, key=lambda row: abs(log((row[1] or 1) / (row[2] or 1))))
    stresses = dict.fromkeys(row[0] for row in against)
    return [
        f"Yet the design life of {name} is {'shorter' if longer else 'longer'}"
        f"{words.at(*stresses)}: {bound_in_words(own)} against {bound_in_words(other)}"
        f"{words.at(stress) if len(stresses) > 1 else ''}. A design life also depends on the "
        "scatter and on the number of specimens, so design from the design lives."
    ]


def _on_static_strength(contrasts: Iterable[Contrast], settings: Settings) -> list[str]:
    """Which error in a static strength would explain each difference, and what follows."""
    differing = [each for each in contrasts if each.verdict not in ("cannot tell", "not compared")]
    sentences = []
    errors = {each.group: each.explained_by for each in differing if each.explained_by is not None}
    if errors:
        sizes = [
            f"{number(float(f'{100 * error:.2g}'))}%"
            + (f" for {name}" if len(differing) > 1 else "")
            for name, error in errors.items()
        ]
        sentences.append(
            "The error in one static strength that would explain the whole average difference is "
            f"{listed(sizes)}."
        )
    if names := [each.group for each in differing if each.group not in errors]:
        sentences.append(
            f"For {listed(names)}, no S-N slope shows how large an error in one static strength "
            "would explain the difference. A few per cent can change a life severalfold."
        )
    if settings.static_cov is not None:
        sentences.append(
            f"The comparison allows for the error in each static strength, from "
            f"{settings.static_tests} tests with a scatter of {percent(settings.static_cov)}."
        )
    elif differing:
        sentences.append(
            "If each group has its own static strength, this shows that the concretes differ only "
            "if those strengths are known more closely than that. The comparison can allow for "
            "them, given the scatter and the number of the static tests."
        )
    return sentences
