"""Getting at joints and members that are hard to reach."""

import FreeCAD
import FreeCADGui
import numpy as np
import Part
from drawing import KN, B, joint_at, line, loaded_triangle, of_kind
from driving import choose, click, drawn_point, open_tab, pixel_of, press, run, settle, view, widget
from PySide import QtGui, QtWidgets

from truss_workbench.freecad import create
from truss_workbench.gui import actions
from truss_workbench.gui.overlay import zoom_to


def test_a_joint_behind_a_member_and_the_lowest_joints(document):
    QtGui.QCursor.setPos(0, 0)
    behind, corners = (2000, 3000, 1000), [(0, 0, 1000), (4000, 0, 1000), (2000, 0, 4000)]
    shape = document.addObject("Part::Feature", "Lines")
    shape.Shape = Part.Compound([line(*ends).toShape() for ends in (corners[:2], corners[1:], (behind, corners[2]))])
    truss = create(shape, units=KN)
    view().viewFront()
    zoom_to(view(), np.array([[3.0, 0, 2]]), 3)
    run("Truss_Support")
    click(behind)
    assert widget("Picked").text() == joint_at(truss, behind)
    choose("Named", "the lowest joints")
    press("Ok")
    assert set(of_kind(truss, "Support")[0].Joints) == {joint_at(truss, point) for point in (behind, *corners[:2])}


def test_the_sketchers_panel_hides_no_joint(document):
    truss = loaded_triangle(document)
    actions.show(truss, turn=True)
    truss.Sources[0].ViewObject.doubleClicked()
    for _ in range(4):  # opening the Sketcher may take all of one wait
        settle(0.3)
    window = FreeCADGui.getMainWindow()
    panel = widget("Tasks", QtWidgets.QDockWidget)
    assert window.centralWidget().x() + pixel_of(B)[0] < panel.mapTo(window, panel.rect().topLeft()).x()


def test_a_click_on_a_beam_leaves_the_problems_for_its_plots():
    QtGui.QCursor.setPos(0, 0)
    run("Truss_ExamplePortalFrame")
    open_tab("Problems")
    click(drawn_point(FreeCAD.ActiveDocument.Truss, "AB", 0.5))
    assert widget("Run").text().startswith("Beam AB")
