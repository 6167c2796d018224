"""From an edit to the redrawn picture in live mode, beside FreeCAD's own work on the same sketch.

python scripts/dev.py window benchmarks/live.py
"""

import time
from collections.abc import Callable

import FreeCAD
import FreeCADGui
import numpy as np
import Sketcher

import truss_workbench as tw
from benchmarks.frames import next_frame
from truss_workbench.document.sketching import make_sketch
from truss_workbench.freecad import create
from truss_workbench.gui import actions
from truss_workbench.gui.watcher import watcher

FreeCADGui.activateWorkbench("TrussWorkbench")
document = FreeCAD.newDocument()
truss = create(tw.generate("pratt", span=630, depth=40, panels=126))
create(truss, loads=[{"case": "dead", "node": "J126", "fz": -10}])
sketch, load = make_sketch(truss), truss.Assignments[-1]
height = sketch.addConstraint(Sketcher.Constraint("DistanceY", 180, 1, 40000))
FreeCADGui.runCommand("Truss_Solve")
actions.show(truss, turn=True)


def show(name: str, edit: Callable[[int], object], recompute: bool = True) -> None:
    """Medians of FreeCAD's solving of the sketch, of our work, and of FreeCAD's drawing of the frame."""
    times = []
    for step in range(1, 16):
        shown, marks = truss.ViewObject.Proxy.presenter.look.statics, [time.perf_counter()]
        edit(step)
        if recompute:
            document.recompute([sketch])
        marks.append(time.perf_counter())
        if recompute:
            document.recompute()
        watcher().refresh()
        marks.append(time.perf_counter())
        next_frame()
        times.append(np.diff([*marks, time.perf_counter()]))
        assert truss.ViewObject.Proxy.presenter.look.statics not in (None, shown)
    sketching, ours, frame = 1e3 * np.median(times, axis=0)
    ratio = f"{ours / sketching:15.2f}" if sketching > 5 else ""
    print(f"{name:28} {sketching:9.0f} {ours:5.0f} {frame:6.0f} {ours + frame:13.0f} {ratio}")


print(f"{len(truss.MemberIds)} members. Times in ms.")
print(f"{'edit':28} {'Sketcher':>9} {'ours':>5} {'frame':>6} {'ours + frame':>13} {'ours / Sketcher':>15}")
truss.Result.Visibility = False
watcher().refresh()
truss.Visibility = False
empty = []
for _ in range(15):
    watcher().refresh()
    start = time.perf_counter()
    next_frame()
    empty.append(time.perf_counter() - start)
print(f"{'none: an empty view':44} {1e3 * np.median(empty):6.0f}")
truss.Result.Visibility = True
show("a load", lambda step: setattr(load, "ForceZ", f"-{10 + step} kN"))
show("a dimension", lambda step: sketch.setDatum(height, 40000 + 100 * step))
FreeCADGui.ActiveDocument.setEdit(sketch)
show("a dimension in the Sketcher", lambda step: sketch.setDatum(height, 40000 - 100 * step), recompute=False)
truss.Live = truss.Result.Visibility = truss.Visibility = False
watcher().refresh()
alone = []
for step in range(1, 16):
    sketch.setDatum(height, 40000 + 100 * step)
    start = time.perf_counter()
    next_frame()
    alone.append(time.perf_counter() - start)
print(f"{'the same, with no truss shown':44} {1e3 * np.median(alone):6.0f}")
