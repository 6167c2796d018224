"""Where the workbench is missing: look at the main job's document, make its roof half as high, and save it."""

from importlib.util import find_spec

import FreeCAD
import FreeCADGui
from common import DOCUMENT, wait
from drawing import move

assert find_spec("truss_workbench") is None
document = FreeCAD.openDocument(str(DOCUMENT))
wait(0.5)
view = FreeCADGui.ActiveDocument.ActiveView
view.viewTop()
view.fitAll()
wait(0.3)
for middle in ((4000, 0, 0), (2000, 1500, 0), (6000, 1500, 0)):
    seen = view.getObjectInfo(view.getPointOnScreen(FreeCAD.Vector(*middle)))
    assert seen and seen["Object"] == "Truss", (middle, seen)
move(document.Sketch, lambda x, y: (x, y / 2))
document.recompute()
document.save()
