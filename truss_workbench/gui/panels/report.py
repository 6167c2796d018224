"""The report: its title block, its sections and its format."""

from pathlib import Path

from PySide import QtCore, QtGui, QtWidgets

from ...api.reports import write_results
from ...document.properties import DocumentObject, assign
from ...document.reading import Reading
from ...document.rows import units_of
from ...document.solving import analysed
from ...document.state import state_of, store_tables, stored_tables
from ...document.transaction import undo_step
from ...model.schema import PROJECT_KEYS
from ...reporting.report import SECTIONS
from ..exporting import ask_where
from ..fields import Form
from ..long_work import in_background
from ..panel import Panel
from ..selection import Picks

FORMATS = {
    "PDF (*.pdf)": ".pdf",
    "HTML (*.html)": ".html",
    "Workbook (*.xlsx)": ".xlsx",
    "Folder of CSV tables (*)": "",
}


class ReportPanel(Panel):
    title, icon, tall = "Report", "report", True

    def __init__(self, truss: DocumentObject, obj: DocumentObject | None, chosen: Picks) -> None:
        super().__init__()
        self.truss, self.path = truss, Path()
        self.fields = form = Form(units_of(truss))
        project = stored_tables(truss).get("project", {})
        self.name = form.add_text("Title", "Title", truss.Title)
        self.project = {
            key: form.add_text("Project" if key == "name" else key.capitalize(), key, str(project.get(key, "")))
            for key in PROJECT_KEYS
        }
        self.format = form.add_choice("Format", "Format", (name.partition(" (")[0] for name in FORMATS))
        self.paper = form.add_choice("Paper", "Paper", ("Letter", "A4") if form.units.imperial else ("A4", "Letter"))
        self.sections = {
            key: QtWidgets.QCheckBox(title, objectName=key, checked=True) for key, title in SECTIONS.items()
        }
        self.full = QtWidgets.QCheckBox("List every row of a large model", objectName="Full")
        self.view_it = QtWidgets.QCheckBox("Open it afterwards", objectName="Open", checked=True)
        for box in (*self.sections.values(), self.full, self.view_it):
            form.add("", box)
        self.format.currentIndexChanged.connect(lambda: self._arrange())
        self.body.addWidget(form)

    def _arrange(self) -> None:
        extension = list(FORMATS.values())[self.format.currentIndex()]
        self.fields.show_row(self.paper, extension == ".pdf")
        for box in (*self.sections.values(), self.full):
            box.setVisible(extension in (".pdf", ".html"))

    def accept(self) -> bool:
        kind = list(FORMATS)[self.format.currentIndex()]
        if (
            path := ask_where(
                "Save Report", self.truss, {kind: FORMATS[kind]}, " results" * (kind not in list(FORMATS)[:2])
            )
        ) is None:
            return False
        self.path = path
        written = super().accept()
        if written and self.view_it.isChecked():
            QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(path)))
        return written

    def commit(self) -> None:
        """It reports the model as it is now, solved afresh, and so never a stale result."""
        project = {
            **stored_tables(self.truss).get("project", {}),
            **{k: line.text().strip() for k, line in self.project.items()},
        }
        with undo_step(self.truss.Document, "Title block"):
            assign(self.truss, Title=self.name.text())
            store_tables(self.truss, project={key: text for key, text in project.items() if text})
            statics = analysed(Reading(state_of(self.truss)), lambda analysis: in_background("Solving", analysis))
            sections = [key for key, box in self.sections.items() if box.isChecked()]
            paged = self.path.suffix.casefold() in (".pdf", ".html")
            options = {"sections": sections, "paper": self.paper.currentText(), "full": self.full.isChecked()}
            write_results(statics, self.path, **(options if paged else {}))
