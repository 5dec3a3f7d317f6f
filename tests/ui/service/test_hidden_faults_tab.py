from engine.editing import edits
from tests.support import case, near
from tests.ui.driving import drawer_of, in_dialog, page_of, settle, type_in


def test_the_hidden_faults_page(window):
    page = page_of(window, "hidden-faults", "service", "hidden")
    assert "9 of 25 units" in page.answer.toPlainText() and "P0" not in page.answer.toPlainText()
    drawer_of(page, "charts")
    page.charts[0].hovered.emit((10, 0))
    assert all(
        "Time [years]: 10" in page.charts[i].readout.text() or "Time [years]: 9.9" in page.charts[i].readout.text()
        for i in (1, 3)
    )
    assert "Healthy share" in page.charts[2].readout.text()
    in_dialog(lambda: page.source.choose(None), lambda dialog: dialog.accept())
    assert window.document.project.pool.failure_rate == near(101e-9)
    for name in ("stages", "width"):
        type_in(page.form.fields[name], 50)
    assert "of 2,500 units" in page.answers.toPlainText()


def test_the_rates_are_taken_from_a_stage(window):
    """A CPU channel is a supply and a CPU module, with a λSU of 75 FIT and a λDU of 125."""
    project = edits.change_profile(case("single-axis"), "latent_coverage", 0.75)
    window.document.open(project)
    page = page_of(window, "", "service", "hidden")
    assert "not yours: the failure rate of a unit, the detection rate and" in page.answer.toPlainText()
    page.source.choose(project.stages_by_id()["CPU"])
    settle()
    pool, hidden_days = window.document.project.pool, 0.75 * 14 / 2 + 0.25 * 336 / 2
    assert (pool.failure_rate, pool.detection_rate) == near((200e-9, 1 / (24 * hidden_days)))
    assert all(words in page.answer.toPlainText() for words in ("stage CPU", "not yours: the number of stages"))
