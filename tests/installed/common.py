"""What the jobs of this folder share. Each runs in a FreeCAD window of its own, given a folder for its files."""

import sys
from pathlib import Path

import FreeCADGui
from PySide import QtCore, QtWidgets

FOLDER = Path(sys.argv[1])
DOCUMENT = FOLDER / "Brücke à côté.FCStd"


def report_view():
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view")


def wait(seconds):
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(int(1000 * seconds), loop.quit)
    (getattr(loop, "exec", None) or loop.exec_)()


def assert_quiet():
    wait(0.2)
    assert not (text := report_view().toPlainText().strip()), text


def close(values, expected):
    return len(values) == len(expected) and all(abs(a - b) < 1e-6 for a, b in zip(values, expected, strict=True))
