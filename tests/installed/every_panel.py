"""Run every command on a bridge, accept every study as it is offered, turn all its pages, and report them all."""

import os

import FreeCAD
import FreeCADGui
from common import FOLDER, assert_quiet, report_view, wait
from driving import answering, press, run, widget
from PySide import QtCore, QtWidgets

from truss_workbench.gui.actions import close_panel
from truss_workbench.gui.commands import COMMANDS, EXAMPLE_COMMANDS
from truss_workbench.gui.panel import Panel
from truss_workbench.gui.panels import material
from truss_workbench.gui.panels.study import StudyPanel
from truss_workbench.gui.results_dock import results_dock
from truss_workbench.gui.study_dock import study_dock


def dismiss():
    for dialog in QtWidgets.QApplication.topLevelWidgets():
        is_progress = isinstance(dialog, QtWidgets.QProgressDialog)
        if isinstance(dialog, QtWidgets.QDialog) and dialog.isVisible() and not is_progress:
            dialog.reject()


def keep_picture(name):
    if folder := os.environ.get("TRUSS_SCREENSHOTS"):
        QtWidgets.QApplication.primaryScreen().grabWindow(0).save(f"{folder}/{name}.png")


def turn(tabs):
    for tab in range(tabs.count()):
        tabs.setCurrentIndex(tab)
        wait(0.05)


if FreeCAD.Version()[0] == "0":  # it stands in for a 1.0 with Qt 5, but has no library of materials
    material.material_cards = dict
wait(0.2)
report_view().clear()
FreeCADGui.activateWorkbench("TrussWorkbench")
run("Truss_ExamplePrattBridge")
document = FreeCAD.ActiveDocument
turn(results_dock().tabs)
dismissing = QtCore.QTimer(interval=400)
dismissing.timeout.connect(dismiss)
dismissing.start()
panels, complaints = 0, []
for name in sorted(set(COMMANDS) - {*EXAMPLE_COMMANDS, "Truss_Spreadsheet", "Truss_MakeSolids"}):
    FreeCADGui.Selection.clearSelection()
    run(name)
    wait(0.5 if QtWidgets.QApplication.activeModalWidget() else 0.15)
    panels += Panel.current is not None
    keep_picture(name)
    if isinstance(Panel.current, StudyPanel):
        press("Ok")
    close_panel()
    if not study_dock().isHidden():
        wait(0.2)
        keep_picture(f"{name}-study")
        turn(study_dock().tabs)
        study_dock().close()
    if text := report_view().toPlainText().strip():
        complaints.append(f"{name}: {text}")
        report_view().clear()
dismissing.stop()
assert panels >= 8
assert not complaints, "\n".join(complaints)

run("Truss_Report")
widget("Open").click()
answering(FOLDER / "Alles")
press("Ok")
assert (FOLDER / "Alles.pdf").stat().st_size > 20_000
print(f"{panels} panels and {len(document.Truss.Studies)} studies under Qt {QtCore.qVersion()}")
assert_quiet()
