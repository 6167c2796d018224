"""Drawings that reach a truss through links, mirrors, Parts, cells and other documents."""

import random

import numpy as np
import pytest
from drawing import KN, TRIANGLE, A, B, C, FreeCAD, joint_at, loaded_triangle, move, of_kind, sketch_of, vector

import truss_workbench as tw
from truss_workbench.freecad import create, solve


def link_to(sketch, document):
    link = document.addObject("App::Link", "Link")
    link.LinkedObject = sketch
    document.recompute()
    return link


def solved_triangle(source):
    supports = [{"node": A, "fix": "x y"}, {"node": B, "fix": "y"}]
    truss = create(source, units=KN, supports=supports, loads=[{"case": "live", "node": C, "fy": -60}])
    solve(truss)
    return truss


def lines_of(kind, dice):
    if kind == "triangle":
        return [(A, B), (B, C), (C, A)]
    if kind == "posts":  # which end on long chords
        chords = [((0, 0), (6000, 0)), ((0, 1500), (6000, 1500))]
        return chords + [((x, 0), (x, 1500)) for x in range(0, 7000, 1000)]
    model = tw.generate(kind, span=12, depth=1.5, panels=dice.choice([4, 6, 12]))
    at = {node["id"]: (round(1e3 * node["x"], 1), round(1e3 * node["z"], 1)) for node in model.nodes}
    return [(at[member["i"]], at[member["j"]]) for member in model.members]


@pytest.mark.parametrize("kind", ["triangle", "posts", "pratt", "warren", "k", "fink"])
@pytest.mark.parametrize("seed", range(4))
def test_joints_keep_their_ids_though_freecad_reorders_a_linked_sketchs_edges(document, kind, seed):
    dice = random.Random(f"{kind} {seed}")
    lines = lines_of(kind, dice)
    if seed % 2:
        lines = [ends[:: dice.choice([1, -1])] for ends in dice.sample(lines, len(lines))]
    link = link_to(sketch := sketch_of(document, lines), document)
    link.Placement.Rotation = FreeCAD.Rotation(vector((1, 2, 3)), 50 * (seed // 2))
    truss, points = create(link), sorted({point for ends in lines for point in ends})

    def ids():
        return [joint_at(truss, tuple(link.Placement.multVec(vector(point)))) for point in points]

    before, factor = ids(), dice.uniform(0.3, 3)
    for edit in (
        lambda x, y: (x, y * factor),
        lambda x, y: (x + 2500 * (x > 3100), y),
        lambda x, y: (x * factor + 700, y / factor),
    ):
        move(sketch, edit)
        document.recompute()
        points = [edit(*point) for point in points]
        assert ids() == before


def test_a_linked_diagonal_that_is_turned_over_moves_no_joint(document):
    corners = [(0, 0), (3000, 0), (3000, 3000), (0, 3000)]
    frame = list(zip(corners, [*corners[1:], corners[0]], strict=True))
    link = link_to(sketch_of(document, [*frame, (corners[0], corners[2])]), document)
    truss = create(link)
    before = [joint_at(truss, corner) for corner in corners]
    link.LinkedObject = sketch_of(document, [*frame, (corners[1], corners[3])])
    document.recompute()
    assert [joint_at(truss, corner) for corner in corners] == before


def test_undoing_the_edit_of_a_cell(document):
    truss, sheet = loaded_triangle(document), document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=-60 kN")
    of_kind(truss, "Load")[0].setExpression("ForceY", "Sheet.A1")
    solve(truss)
    document.openTransaction("Edit cell")
    sheet.set("A1", "=-30 kN")
    document.commitTransaction()
    document.recompute()
    assert truss.Result.Axial[0] == pytest.approx(20)
    document.undo()
    assert truss.Result.Axial[0] == pytest.approx(40)
    document.redo()
    assert truss.Result.Axial[0] == pytest.approx(20)


def test_a_sketch_dropped_into_a_turned_part_and_taken_out_again(document):
    truss, part = solved_triangle(sketch_of(document, TRIANGLE)), document.addObject("App::Part", "Part")
    part.Placement.Rotation = FreeCAD.Rotation(vector((0, 0, 1)), 180)
    document.recompute()
    for change, tie in ((part.addObject, -40), (part.removeObject, 40)):
        change(truss.Sources[0])
        document.recompute()
        assert truss.Result.Axial[0] == pytest.approx(tie)


def test_a_truss_in_a_part_stays_on_its_drawing(document):
    truss, part = solved_triangle(sketch_of(document, TRIANGLE)), document.addObject("App::Part", "Part")
    part.addObjects([truss, *truss.Sources])
    part.Placement.Base = vector((0, 4000))
    document.recompute()
    drawn = [tuple(part.Placement.multVec(vertex.Point))[:2] for vertex in truss.Shape.Vertexes]
    assert np.array(sorted(drawn)) == pytest.approx(np.array([A, C, B]) + np.array([0, 4000]))


def test_a_sketch_edited_in_another_document(document, tmp_path):
    other = FreeCAD.newDocument()
    sketch = sketch_of(other, TRIANGLE)
    other.saveAs(str(tmp_path / "other.FCStd"))
    document.saveAs(str(tmp_path / "own.FCStd"))
    truss = solved_triangle(link_to(sketch, document))
    move(sketch, lambda x, y: (x, 2 * y))
    other.recompute()
    assert truss.Result.Axial[truss.MemberIds.index("M1")] == pytest.approx(20)
