"""Waiting for FreeCAD's window to show a change."""

import FreeCADGui
from pivy import coin
from PySide import QtWidgets


def next_frame() -> None:
    """Returns once the active view, if there is one, has been drawn again."""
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
