"""The report's details and sections, which the project remembers."""

import base64
from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, QIODevice, QSize, Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QDialog, QLabel, QWidget

from engine.model import InputError, Project
from engine.model.settings import SECTIONS
from engine.storage.files import read_bytes
from engine.studies.revisions import standing_by_inputs
from engine.wording.labels import Label
from engine.wording.revisions import revision_text
from ui.report.first_page import logo_image
from ui.report.sections import SECTION_BUILDERS
from ui.text import label, tr
from ui.theme import WIDE
from ui.widgets.builders import button, column, row
from ui.widgets.dialogs import choose_open, explained
from ui.widgets.fields import Form, accept_if_valid
from ui.widgets.waiting import run_modal

_LARGEST_LOGO = QSize(600, 240)


def encoded_logo(path: Path) -> str:
    """Scaled down to what the page can show, so that the project stays small."""
    image = QImage.fromData(read_bytes(path))
    if image.isNull():
        raise InputError(tr("this is not a picture that can be read. Use PNG or JPEG."), file=path)
    if image.width() > _LARGEST_LOGO.width() or image.height() > _LARGEST_LOGO.height():
        image = image.scaled(
            _LARGEST_LOGO, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return base64.b64encode(buffer.data().data()).decode()


class ReportDialog(QDialog):
    """After it is accepted, `then` says what the user wants next: "pdf", "preview", "print", "issue" or nothing."""

    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("MSIL report"))
        self._project, self.details, self.then = project, project.report, ""
        self.form, self.sections = Form(self._change), Form(self._choose_section)
        self.form.heading(tr("Page one"))
        self.form.text("equipment", Label("Equipment", "", "What was assessed."), empty=project.title)
        self.form.text("author", Label("Author", "", "Who prepared the report."))
        self.form.text("organisation", Label("Organisation", "", "The author's company or unit."))
        self.form.text("date", Label("Date", "", "In any form you like."), empty=tr("the day of printing"))
        self.form.text("revision", Label("Revision", "", "The name that it will be issued under."))
        self.form.show_rows(["revision"], not project.issued_designs)
        self.form.choice("paper", Label("Paper", "", "The size of the pages."), (("A4", "A4"), ("Letter", "Letter")))
        lengths = ((False, tr("Full, with the sections ticked")), (True, tr("Short: two or three pages")))
        self.form.choice(
            "short", Label("Length", "", "The short report is for a manager, the full one for an assessor."), lengths
        )
        designs = [("", tr("No saved design")), *((design.name, design.name) for design in project.designs)]
        self.form.choice("compared_with", Label("Compare with", "", "A design that was saved under Planning."), designs)
        self.form.show_rows(["compared_with"], bool(project.designs))
        self.standing = label(wrap=True, bold=True)
        self._logo = QLabel()
        self._logo.setFixedHeight(56)
        self._remove_logo = button(tr("Remove"), lambda: self._change("logo", ""))
        self.logo_button = button(tr("Logo…"), self._choose_logo)
        logo = row(self.logo_button, self._remove_logo, (self._logo, 1))
        self.sections.heading(tr("Sections"))
        for section in SECTIONS:
            self.sections.flag(
                section,
                Label(SECTION_BUILDERS[section][0], "", "A section that does not apply to the project is left out."),
            )
        self.sections.show_rows(["service"], project.has_record)
        choices = {
            "pdf": tr("Save as PDF…"),
            "preview": tr("Preview…"),
            "print": tr("Print…"),
            "issue": tr("Issue…"),
            "": tr("OK"),
        }
        self.buttons = {then: button(text, lambda then=then: self._finish(then)) for then, text in choices.items()}  # type: ignore[misc]
        *outputs, ok = self.buttons.values()
        hint = label(tr("The project remembers these choices."), muted=True)
        forms = row((column(self.form, logo, None, hint), 1), column(self.sections, None), spacing=WIDE)
        self.setLayout(
            column(
                self.standing,
                forms,
                row(*outputs, None, ok, button(tr("Cancel"), self.reject)),
                margin=WIDE,
                spacing=WIDE,
            )
        )
        self.setMinimumWidth(680)
        self._refresh()

    def _change(self, name: str, value: Any) -> None:
        self.details = self.details.replace(**{name: value})
        self._refresh()

    def _choose_section(self, section: str, wanted: bool) -> None:
        omitted = {*self.details.omitted_sections, section} - ({section} if wanted else set())
        self._change("omitted_sections", tuple(each for each in SECTIONS if each in omitted))

    def _choose_logo(self) -> None:
        if path := choose_open(self, tr("Choose a logo"), tr("Pictures"), (".png", ".jpg", ".jpeg", ".svg", ".bmp")):
            with explained(self):
                self._change("logo", run_modal(self, tr("Reading…"), lambda _: encoded_logo(path), "abandon"))

    def _refresh(self) -> None:
        project = self._project.replace(report=self.details)
        standing = standing_by_inputs(project)
        advice = "" if standing.is_issued else tr(" Issue it when it is ready to be signed.")
        self.standing.setText(f"{revision_text(project, standing)}.{advice}")
        self.form.show_values(self.details)
        self.sections.show_values({section: section not in self.details.omitted_sections for section in SECTIONS})
        self.sections.setEnabled(not self.details.short)
        self._remove_logo.setEnabled(bool(self.details.logo))
        try:
            picture = QPixmap.fromImage(logo_image(self.details.logo))
            self._logo.setPixmap(
                picture.scaled(150, 56, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)
            )
        except InputError:
            self._logo.setText(tr("The logo is damaged") if self.details.logo else tr("No logo"))

    def _finish(self, then: str) -> None:
        self.then = then
        accept_if_valid(self, self.form)
