"""The visual system of the window and the report: colours, type sizes, spacing and the states of a verdict."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

import resources
from engine.studies.assessment import State

SMALL, BODY, LEAD, HEADING, TITLE, FIGURE_SIZE = 10, 11, 14, 16, 24, 30
"""Type sizes, in pixels on paper. On screen they are in the same proportion to the system's font, which is BODY."""
TIGHT, SPACE, WIDE = 4, 8, 16
"""Spacing: within a group, between its neighbours, and between the parts of a page."""
STATE_ICONS: dict[State, str] = {"met": "✔ ", "conditional": "⚠ ", "missed": "✖ ", "open": ""}


@dataclass(frozen=True)
class Colours:
    paper: str
    panel: str
    ink: str
    muted: str
    line: str
    accent: str
    good: str
    bad: str
    caution: str
    series: tuple[str, ...]

    def of(self, state: State) -> str:
        return {"met": self.good, "conditional": self.caution, "missed": self.bad, "open": self.ink}[state]


LIGHT = Colours(
    *("#ffffff", "#f3f5f8", "#1c2128", "#59626d", "#c5ccd4", "#1f5fa8", "#1a7336", "#b3261e", "#9a5b00"),
    ("#1f5fa8", "#c25400", "#1a7336", "#8a3ab0", "#b3261e", "#00787f", "#59626d"),
)
DARK = Colours(
    *("#1e2126", "#292d34", "#e6e9ed", "#a3acb7", "#4b525c", "#6cb0ff", "#62d084", "#ff8a80", "#f0b450"),
    ("#6cb0ff", "#ffa25c", "#62d084", "#d39bf5", "#ff8a80", "#4fd3db", "#b8c0ca"),
)
_STYLE_SHEET = """
QToolBar {{ border: 0; padding: 2px; }}
QTabWidget::pane {{ border: 0; }}
#tabs::pane {{ border-top: 1px solid {line}; top: -1px; }}
QTabBar::tab {{ color: {muted}; padding: 4px 14px; margin: 8px 0 0 10px; border: 0; border-radius: 10px; }}
QTabBar::tab:hover {{ color: {ink}; }}
QTabBar::tab:selected {{ color: {accent}; background: {soft}; }}
QTabBar::tab:focus {{ text-decoration: underline; }}
#tabs > QTabBar {{ font-weight: bold; }}
#tabs > QTabBar::tab {{ margin: 0; padding: 7px 16px; background: none; border-radius: 0; }}
#tabs > QTabBar::tab {{ border-bottom: 3px solid {clear}; }}
#tabs > QTabBar::tab:selected {{ border-color: {accent}; }}
QPushButton, QToolButton {{ background: {panel}; border: 1px solid {line}; border-radius: 4px; padding: 3px 6px; }}
QPushButton {{ padding: 4px 12px; }}
QToolBar QToolButton, QLineEdit QToolButton, QPushButton:flat, #quiet {{ background: none; border-color: {clear}; }}
QLineEdit QToolButton, #presets {{ padding: 0; }}
QToolButton::menu-indicator {{ image: none; }}
QCheckBox::indicator:unchecked, QAbstractItemView::indicator:unchecked {{ border: 1px solid {muted}; }}
QPushButton:flat, #quiet {{ color: {accent}; padding: 4px 8px; }}
#quiet:hover, #quiet:focus, QPushButton:hover, QToolButton:hover {{ border-color: {accent}; }}
QToolBar QToolButton:hover, QPushButton:focus, QToolButton:focus {{ border-color: {accent}; }}
QPushButton:checked, QToolButton:checked, QPushButton:pressed, QToolButton:pressed {{ background: {soft}; }}
QPushButton:default, #primary {{ background: {accent}; color: {paper}; border-color: {accent}; }}
QPushButton:default:focus, #primary:focus {{ border-color: {ink}; }}
QPushButton:disabled, #primary:disabled {{ background: none; color: {faint}; border-color: {line}; }}
QToolButton:disabled {{ color: {faint}; }}
QLineEdit {{ border: 1px solid {line}; border-radius: 3px; padding: 1px 2px; placeholder-text-color: {muted}; }}
QLineEdit:focus {{ border-color: {accent}; }}
QLineEdit[refused="true"] {{ border-color: {bad}; background: {alarm}; }}
QAbstractItemView, QPlainTextEdit, #floating {{ border: 1px solid {line}; }}
QHeaderView, QHeaderView::section {{ background: {paper}; color: {muted}; border: 0; }}
QHeaderView::section {{ padding: 3px; border-bottom: 1px solid {line}; }}
#side, #floating {{ background: {panel}; }}
"""


def colours() -> Colours:
    return DARK if QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def tinted(colour: str, strength: float, paper: str) -> QColor:
    """An opaque mix, since printers treat transparency badly."""
    top, bottom = QColor(colour), QColor(paper)
    channels = ((top.red(), bottom.red()), (top.green(), bottom.green()), (top.blue(), bottom.blue()))
    red, green, blue = (round(strength * a + (1 - strength) * b) for a, b in channels)
    return QColor(red, green, blue)


def apply_theme(name: str) -> None:
    """ "light", "dark" or "system". The palette is set outright, since not every platform follows the hint."""
    app, scheme, role = QApplication.instance(), Qt.ColorScheme, QPalette.ColorRole
    assert isinstance(app, QApplication)
    app.styleHints().setColorScheme({"light": scheme.Light, "dark": scheme.Dark}.get(name, scheme.Unknown))
    app.setPalette(QPalette())  # the system's own, to see which of the two it is
    chosen = {"light": LIGHT, "dark": DARK}.get(name) or colours()
    soft, faint = tinted(chosen.accent, 0.18, chosen.paper).name(), tinted(chosen.ink, 0.42, chosen.paper).name()
    palette = QPalette(QColor(chosen.panel), QColor(chosen.paper))
    for roles, colour in (
        ((role.Base, role.ToolTipBase), chosen.paper),
        ((role.AlternateBase,), chosen.panel),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText, role.HighlightedText), chosen.ink),
        ((role.PlaceholderText,), chosen.muted),
        ((role.Link, role.LinkVisited, role.Accent), chosen.accent),
        ((role.Highlight,), tinted(chosen.accent, 0.3, chosen.paper).name()),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(faint))
    app.setPalette(palette)
    alarm = tinted(chosen.bad, 0.15, chosen.paper).name()
    app.setStyleSheet(_STYLE_SHEET.format(**vars(chosen), soft=soft, faint=faint, alarm=alarm, clear="transparent"))


@cache
def load_fonts() -> None:
    """With no font at all a PDF comes out blank, and few system fonts have all of λ, β, ő and ≤."""
    for file in resources.font_files():
        QFontDatabase.addApplicationFontFromData(file.read_bytes())


@cache
def drawing_font(pixels: int, bold: bool = False) -> QFont:
    """The shipped font, unhinted, so that a drawing measures the same on any screen, at any zoom and on paper."""
    load_fonts()
    font = QFont(resources.FONT_FAMILY)
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    for feature in ("liga", "kern"):  # either would spoil searching a PDF for "figure"; Arabic letters still join
        font.setFeature(QFont.Tag.fromString(feature), 0)
    return font


def icon(name: str) -> QIcon:
    return QIcon(str(resources.path("icons", f"{name}.svg")))
