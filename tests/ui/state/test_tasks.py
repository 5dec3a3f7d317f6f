import threading

from engine.studies.assessment import assess
from tests.ui.driving import click, drawer_of, page_of, settle, type_in, wait_until
from ui.state import document as document_module


def test_a_superseded_result_never_overwrites_a_newer_one(window, monkeypatch):
    page, document, held = page_of(window, "single-axis", "results", "verdict"), window.document, threading.Event()

    def slow_for_one(project, _progress, depth):
        if project.profile.coverage == 0.1:
            held.wait(30)
        return assess(project, depth=depth)

    monkeypatch.setattr(document_module, "assess", slow_for_one)
    document.apply("slow", document.project.with_profile(coverage=0.1))
    assert document.result is None and window.verdict.figure.is_struck and not page.is_current
    wait_until(lambda: not page.body.isEnabled(), 5)
    document.apply("quick", document.project.with_profile(coverage=1))
    wait_until(lambda: document.result)
    shown = window.verdict.figure.text()
    held.set()
    settle()
    assert document.result.project.profile.coverage == 1 and window.verdict.figure.text() == shown


def test_long_work_can_be_cancelled_and_started_again(window):
    page = drawer_of(page_of(window, "crane", "results", "weak"), "uncertainty")
    window.document.change("", planning=window.document.project.planning.replace(draws=100_000))
    wait_until(page.busy.isVisible)
    click(page.busy.cancel)
    assert page.message.text() == "Cancelled." and not page.is_current
    type_in(page.form.fields["draws"], 50)
    assert "of 50 draws" in page.answer.toPlainText()
