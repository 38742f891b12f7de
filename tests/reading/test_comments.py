"""A line behind # is a comment, wherever it stands and whatever it holds."""

import pytest
from typed_tables import doubt, found, read

SPECIMENS = [(0.85, 1240), (0.85, 3105), (0.75, 42100), (0.75, 97300), (0.65, 810000)]
RIGHT = [(stress, life, False) for stress, life in SPECIMENS]
GAPS = [" ", "    ", ",", ";", "\t"]


def lines(gap, header="stress{0}cycles"):
    return [header.format(gap), *(f"{stress}{gap}{life}" for stress, life in SPECIMENS)]


@pytest.mark.parametrize("gap", GAPS)
@pytest.mark.parametrize("header", ["stress{0}cycles", "# stress{0}cycles", "# stress cycles"])
@pytest.mark.parametrize("at", [1, 3, 6])
@pytest.mark.parametrize(
    "comment", ["# 0.65{0}1380000", "#0.65{0}1380000", "# tested in March 2024", "# dry beams"]
)
def test_a_comment_below_the_header_is_noted_and_not_read(gap, header, at, comment):
    rows = lines(gap, header)
    rows.insert(at, comment.format(gap))
    specimens = read(*rows)
    assert found(specimens) == RIGHT and not specimens.doubts
    assert any(note.startswith(f"Row {at + 1} is not data") for note in specimens.notes)


@pytest.mark.parametrize("gap", GAPS)
def test_a_named_specimen_can_be_commented_out(gap):
    rows = [gap.join([f"B{i}", str(s), str(n)]) for i, (s, n) in enumerate(SPECIMENS)]
    specimens = read(gap.join(["beam", "stress", "cycles"]), f"# {rows[0]}", *rows[1:])
    assert found(specimens) == RIGHT[1:] and not specimens.doubts


@pytest.mark.parametrize("labels", ["B1 #B2 #B3 #B4 B5", "Plain #Plain #Plain #Plain Plain"])
def test_a_hash_that_may_be_part_of_a_name_is_warned_of(labels):
    rows = [f"{label},{s},{n}" for label, (s, n) in zip(labels.split(), SPECIMENS, strict=True)]
    (warning,) = read("beam,stress,cycles", *rows).doubts
    assert (warning.option, warning.choices) == ("leave_out", ("3-5",))


def test_a_comment_does_not_take_the_stress_of_the_rows_below_with_it():
    asked = doubt("S,N / .85,1240 / ,3105 / #.75,42100 / ,97300 / ,61200")
    assert (asked.row, asked.option) == (4, None)


def test_units_behind_a_hash_still_count():
    specimens = read("stress N / # MPa kilocycles / 30 1.24 / 30 3.1 / 25 42.1 / 25 97.3")
    assert specimens.table.cycles.max() == 97_300 and specimens.stress_unit == "MPa"


def test_levels_behind_a_hash_are_a_header():
    assert len(read("# 0.85 0.75 / 1240 42100 / 3105 97300").table) == 4


def test_prose_is_no_header():
    rows = ["# Stress and cycles of the beams", "# tested in June", *lines("\t")[1:]]
    asked = doubt("\n".join(rows))
    assert (asked.option, asked.choices) == ("cycles_column", ("2",))
    assert found(read(*rows, cycles_column=2, stress_column=1)) == RIGHT
    rows.insert(2, "# ΔS [MPa], cycles to failure")
    assert found(read(*rows, stress_column=doubt("\n".join(rows)).choices[0])) == RIGHT
