"""`Audit` raises at once, and judges a file of the first release as that release did."""

import shutil
import subprocess
import sys

import pytest

import concrete_fatigue as cf
from concrete_fatigue.book import Audit, AuditError, Chapter

FIRST_HEADER = "source,item,printed,status,recomputed,note\n"


@pytest.fixture
def another(data_copy, monkeypatch):
    """Records another paper, whose mean life is printed as 25000.0, by running `chapter`."""
    folder = data_copy / "another"
    folder.mkdir()
    shutil.copy(data_copy / "oh_lee/series.csv", folder)
    (folder / "specimens.csv").write_text(
        "series,stress,cycles,runout\nplain,0.8,10,0\nplain,0.8,30,0\n"
    )
    (folder / "published.csv").write_text(FIRST_HEADER + "Text,mean,25000.0,,,slip\n")

    def record(chapter):
        monkeypatch.setenv("CONCRETE_FATIGUE_RECORD", "1")
        chapter()
        monkeypatch.delenv("CONCRETE_FATIGUE_RECORD")
        chapter()
        return cf.load_published("another").iloc[0].tolist()[3:]

    return record


def test_a_first_release_file_keeps_its_columns_and_its_rule(another):
    def chapter():
        audit = Audit("another")
        audit.check("Text", {"mean": cf.load_specimens("another").cycles.mean()}, {"mean": 25_010})
        audit.finish()

    assert another(chapter) == ["differs", "20", "slip"]
    assert (cf.load_database().paper == "another").sum() == 2
    with pytest.raises(AuditError, match="no cell checks this row"):
        Audit("another").finish()


def test_a_chapter_brings_such_a_file_up_to_date(another):
    def run():
        chapter = Chapter("another")
        chapter.check("Text", {"mean": 20}, {"mean": 25_010}, title="The mean life")
        chapter.causes({"slip": "A slip."})
        chapter.finish()

    assert another(run) == ["explained", "20", "slip", "specimens"]


def test_the_released_names_stay_the_same_in_a_folder_with_another_paper(another):
    # Older chapters across papers loop over these, and know no other paper.
    script = "from concrete_fatigue.book import PAPER_NAMES; print(list(PAPER_NAMES.items())[:5])"
    found = subprocess.check_output([sys.executable, "-c", script], text=True)
    names = ["Oh and Lee", "Singh et al.", "Tao et al.", "HPFRC paper", "Inoue et al."]
    papers = ["oh_lee", "singh", "tao", "hpfrc", "inoue"]
    assert found.strip() == str(list(zip(papers, names, strict=True)))
    assert ("another", "plain") in Chapter("none").series()


def test_audit_raises_at_the_check():
    audit = Audit("oh_lee")
    audit.check("Table 6", {"moments at 0.85, scale": 2122})
    with pytest.raises(AuditError, match="now “differs”; the book has “reproduced”"):
        audit.check("Table 6", {"moments at 0.85, scale": 2222})


def test_audit_takes_a_value_for_a_row_that_records_only_our_nearest():
    fit = cf.fit_life(
        cf.load_specimens("oh_lee").query("stress == 0.85").cycles, method="graphical"
    )
    shown = Audit("oh_lee").check("Table 6", {"graphical at 0.85, shape": fit.shape})
    assert "no-data" in shown.markup
    with pytest.raises(AuditError, match=r"The book has 3\.3859"):
        Audit("oh_lee").check("Table 6", {"graphical at 0.85, shape": 9})
