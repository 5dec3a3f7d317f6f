"""Two reports that differ never bear the same revision."""

import pytest

import engine
from engine.editing import designs, edits
from engine.studies.assessment import assess
from engine.studies.revisions import issue, standing
from engine.wording.revisions import revision_text
from tests.support import one_stage
from tests.ui.driving import in_dialog, settle, type_in
from tests.ui.report.test_report import pages_of
from ui.report.printing import save_pdf

PASSING = one_stage(du=100).replace(planning={"draws": 20})


def issued(project, revision="A", note=""):
    return issue(assess(project), revision, note)


def called(project):
    return revision_text(project, standing(project))


def test_a_typed_revision_is_a_draft_until_it_is_issued():
    assert called(PASSING) == "Draft, not issued"
    assert called(PASSING.replace(report={"revision": "A"})) == "Draft of revision A, not issued"
    assert called(issued(PASSING)) == called(issued(PASSING, "Rev. A")) == "Revision A"


@pytest.mark.parametrize(
    "change",
    [
        lambda p: p.with_profile(mission_hours=240),
        lambda p: p.replace(target_msil=1),
        lambda p: p.replace(title="Another crane"),
        lambda p: edits.change_component(p, "c", revised={"fit": {"du": 900}}),
        lambda p: p.replace(report=p.report.replace(author="Another")),
    ],
)
def test_any_later_change_makes_a_draft(change):
    assert called(change(issued(PASSING))) == "Draft, changed since revision A"


def test_how_it_is_printed_and_a_saved_design_do_not():
    project = designs.save_design(issued(PASSING), "Kept")
    assert (
        called(project.replace(report=project.report.replace(short=True, paper="Letter", revision="Z"))) == "Revision A"
    )


def test_a_revision_is_neither_reused_nor_deleted():
    project = issued(PASSING).with_profile(mission_hours=240)
    with pytest.raises(engine.InputError, match="issued already"):
        issued(project, " a ")
    with pytest.raises(engine.InputError, match="cannot be deleted"):
        designs.delete_design(project, 0)
    assert [designs.next_revision(issued(PASSING, name)) for name in ("A", "1.09", "Final")] == ["B", "1.10", ""]


def issued_by_1_1(**results):
    (design,) = (project := issued(PASSING)).designs
    return project.replace(designs=[design.replace(issued=design.issued.replace(program="1.1.0", **results))])


def test_a_revision_that_another_version_worked_out_differently_is_a_draft(tmp_path):
    save_pdf(issued_by_1_1(pfm_avg=5e-6), tmp_path / "a.pdf")
    page = pages_of(tmp_path / "a.pdf")[0]
    assert "worked out anew since revision A" in page and "Version 1.1.0 gave 5.00e-6" in page


@pytest.mark.parametrize(
    ("results", "words"),
    [
        ({"pfm_avg": 5e-6}, "gave 5.00e-6"),
        ({"sil": [[4, 4]]}, "SIL differs"),
        ({"conditions": ["beta"]}, "on 1 condition"),
        ({}, ""),
    ],
)
def test_opening_says_that_it_works_out_differently_even_after_later_edits(window, msil, tmp_path, results, words):
    engine.save_project(issued_by_1_1(**results).with_profile(mission_hours=48), path := tmp_path / "a.msil")
    window.files.open(path)
    settle()
    warning = msil("sil", path)[2]
    assert window.recalculated.isVisible() == ("Revision A works out differently" in warning) == bool(results)
    assert words in warning


@pytest.mark.parametrize("length", ["--short", "--full"])
def test_the_report_lists_its_revisions_and_what_changed(msil, tmp_path, length):
    path, pdf = tmp_path / "a.msil", tmp_path / "a.pdf"
    engine.save_project(PASSING, path)
    assert msil("issue", path, "A", "--note", "For the tender")[0] == 0 and msil("issue", path, "A")[0] == 2
    engine.save_project(engine.load_project(path).with_profile(mission_hours=2400), path)
    msil("report", path, "-o", pdf, length)
    pages = pages_of(pdf)
    assert all("Draft, changed since revision A" in page for page in pages)
    assert all(
        words in pages[1]
        for words in ("For the tender", engine.__version__, "MSIL 2 met", "Mission length [h] 24 2400")
    )
    msil("issue", path, "B")
    msil("report", path, "-o", pdf, length)
    pages = pages_of(pdf)
    assert all("Revision B" in page and "Draft" not in page for page in pages)
    assert "What changed since Revision A" in pages[1] and "MSIL 2 missed" in pages[1]


def test_issuing_in_the_window_saves_the_project_and_cannot_be_undone(window, choose_file, tmp_path):
    engine.save_project(PASSING, path := tmp_path / "a.msil")
    window.files.open(path)
    window.document.change("Name it", title="Crane")
    pdf = choose_file(tmp_path / "a.pdf")

    def fill(dialog):
        type_in(dialog.form.fields["revision"], " ")
        assert "must not be empty" in dialog.refusal.text() and dialog.isVisible()
        type_in(dialog.form.fields["revision"], "1.0")

    in_dialog(window.menus.issue.trigger, fill)
    settle()
    assert called(engine.load_project(path)) == "Revision 1.0" and "Revision 1.0" in pages_of(pdf)[0]
    assert not window.document.undo_stack.canUndo() and not window.document.modified


def test_nothing_is_issued_where_the_project_is_not_saved(window, choose_file):
    window.document.open(PASSING)
    window.show_tab("results")
    choose_file("")
    in_dialog(window.menus.issue.trigger, lambda dialog: dialog.accept())
    assert window.document.project is PASSING
