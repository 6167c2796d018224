"""Waiting for FreeCAD's window to show a change."""

import FreeCADGui
from pivy import coin
from PySide import QtWidgets

from truss_workbench.gui.watcher import watcher


def draw() -> None:
    """Bring the picture up to date, and return once the active view, if any, has drawn a frame."""
    watcher().refresh()
    if FreeCADGui.ActiveDocument is None:
        return
    frames: list[None] = []
    rendering, counter = coin.SoGLRenderAction.getClassTypeId(), coin.SoCallback()
    counter.setCallback(lambda _, action: frames.append(None) if action.isOfType(rendering) else None)
    graph = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
    graph.addChild(counter)
    while not frames:
        QtWidgets.QApplication.processEvents()
    graph.enableNotify(False)  # or taking the counter out would ask for another frame
    graph.removeChild(counter)
    graph.enableNotify(True)
