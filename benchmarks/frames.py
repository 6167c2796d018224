"""Waiting for FreeCAD's window to show a change."""

import time

import FreeCADGui
from pivy import coin
from PySide import QtCore, QtWidgets
from PySide6.QtOpenGLWidgets import QOpenGLWidget


def next_frame(after: QtCore.SignalInstance | None = None) -> float:
    """The time at which the active view, drawn again `after` that signal, is on the screen. With no view, now."""
    if FreeCADGui.ActiveDocument is None:
        return time.perf_counter()
    view, awaited = FreeCADGui.ActiveDocument.ActiveView, ["signal", "drawing", "swap"][after is None :]
    times: list[float] = []

    def note(event: str) -> None:
        if awaited[:1] == [event]:
            times.append(time.perf_counter())
            del awaited[0]

    rendering, counter = coin.SoGLRenderAction.getClassTypeId(), coin.SoCallback()
    counter.setCallback(lambda _, action: note("drawing") if action.isOfType(rendering) else None)
    canvas = FreeCADGui.getMainWindow().centralWidget().currentSubWindow().findChild(QOpenGLWidget)
    links = [canvas.frameSwapped.connect(lambda: note("swap"))]
    links += [after.connect(lambda: note("signal"))] if after else []
    graph = view.getSceneGraph()
    graph.enableNotify(after is None)  # the change itself must ask for the frame
    graph.addChild(counter)
    graph.enableNotify(True)
    while awaited:
        QtWidgets.QApplication.processEvents()
    graph.enableNotify(False)
    graph.removeChild(counter)
    graph.enableNotify(True)
    for link in links:
        QtCore.QObject.disconnect(link)
    return times[-1]
