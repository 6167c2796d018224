"""Buckling lengths: pony trusses, U-frames, sway and the structure as a whole."""

import math

import numpy as np
import pytest
from concepts import road_bridge
from designs import S355, check, footbridge, made, member, with_members
from models import tables

import truss_workbench as tw
from truss_workbench.design.rating import sheet_of

TUBE = {"shape": "tube", "d": 0.1683, "t": 0.008}
EI = 210e6 * math.pi / 64 * (0.1683**4 - 0.1523**4)
CHORD = ["E0", "E1", *(f"T{n}" for n in range(1, 9))]


def in_tubes(nodes, members, supports, loads, **cells):
    data = tables(nodes, members, supports, loads)
    return with_members(data | {"materials": [{"id": "steel", **S355}], "sections": [{"id": "bar", **TUBE}]}, **cells)


def unchecked(data, **design):
    return sorted(name for name, found in check(data, **design)["members"].items() if found["status"] == "not_checked")


def symbol(data, name, of="T4", **design):
    found = made(data, **design)
    row = found.statics.member_ids.index(of)
    return float(sheet_of(found.demands, row, [found.sections[row]], 0, 0)[name])


def test_a_shallow_bridge_is_a_pony_truss_unless_the_user_says_otherwise():
    assert unchecked(footbridge()) == CHORD
    assert member(footbridge(), name="T4")["compression_resistance"] is None
    assert unchecked(footbridge(top_bracing=True)) == unchecked(footbridge(depth=3)) == []
    assert unchecked(footbridge(depth=3, top_bracing=False)) == CHORD
    lorry = [{"id": "crowd", "lane": "deck", "axles": [10]}]
    assert unchecked(footbridge(depth=3) | {"traffic": lorry}) == CHORD


def test_with_no_lane_the_kinds_of_the_cases_show_a_bridge():
    def loaded(chord, kind):
        loads = [{"case": "live", "node": f"{chord}{n}", "fz": -10} for n in range(1, 10)]
        tables = {"lanes": [], "traffic": [], "combinations": [], "cases": [{"id": "live", "kind": kind}]}
        result = check(footbridge() | tables | {"loads": loads})
        return result["members"]["T4"]["status"], "likely_pony" in [warning["kind"] for warning in result["warnings"]]

    assert loaded("L", "traffic") == ("not_checked", False)
    assert loaded("L", "variable") == ("ok", True)
    assert loaded("U", "traffic") == loaded("U", "snow") == ("ok", False)


def test_a_deck_truss_has_its_top_chord_held():
    data = footbridge()
    data["nodes"] = [node | {"z": -node["z"]} for node in data["nodes"]]
    assert unchecked(data) == []


def test_only_the_length_across_the_plane_holds_the_chord():
    assert unchecked(with_members(footbridge(), "T", Lz=5)) == []
    assert symbol(with_members(footbridge(), "T", Lz=5), "L_cr_z", "E0") == 5
    assert unchecked(with_members(footbridge(), "T", Ly=5)) == CHORD
    assert unchecked(with_members(footbridge(), "T", length_factor=1.5)) == CHORD
    assert unchecked(with_members(footbridge(), "T", Lz=5, roll=90)) == CHORD
    assert unchecked(with_members(footbridge(), "T", Ly=5, roll=90)) == []


def test_soft_frames_fail_a_chord_that_passes_on_its_panel_length():
    assert member(footbridge(top_bracing=True), name="T4")["utilisation"] < 0.7
    assert member(footbridge(u_frame_stiffness=10), name="T4")["utilisation"] > 2


def test_the_stiffness_of_a_u_frame():
    frame = {"u_frame_beam": "10000 cm^4", "u_frame_width": 4}
    assert symbol(footbridge(u_frame_post="2000 cm^4", **frame), "C") == pytest.approx(984.4e3, 1e-4)
    data = footbridge(**frame)
    data["sections"][1] = {"id": "web", "A": 0.005, "Iy": 1e-3, "Iz": "2000 cm^4"}
    assert symbol(data, "C") == pytest.approx(984.4e3, 1e-4)  # only the post reaches the middle joint


@pytest.mark.parametrize("stiffness", [20, 200, 600, 1500, 3000, 1e4])
def test_the_chord_on_frames_is_near_a_long_strut_on_springs(stiffness):
    """A wave of k radians a panel on springs C at a: a/C = Σ 1/(N q² − EI q⁴), over q = (k + 2πn)/a."""
    data = footbridge(u_frame_stiffness=stiffness)
    data["sections"][0] = {"id": "chord", **TUBE}
    load = symbol(data, "N_cr_z") / 1e3
    q = (np.linspace(0.05, np.pi, 300)[:, None] + 2 * np.pi * np.arange(-30, 31)) / 3

    def stands(force):
        stiff = EI * q**4 - force * q**2
        lowest, giving = stiff.min(axis=1), 3 / stiffness + (1 / stiff).sum(axis=1)
        return force < math.pi**2 * EI / 9 and ((lowest > 0) | (giving < 0)).all()

    assert stands(0.985 * load) and not stands(1.12 * load)


def test_a_chord_drawn_as_one_line_takes_the_length_that_the_frames_give():
    drawn, frames = with_members(footbridge(), "T", Lz=24), {"u_frame_stiffness": 500}
    assert symbol(drawn, "L_cr_z") == 24
    assert "whole_line" in [warning.kind for warning in made(drawn).warnings]
    assert symbol(drawn, "L_cr_z", **frames) == pytest.approx(symbol(footbridge(), "L_cr_z", **frames))
    assert symbol(drawn, "L_cr_z", top_bracing=True) == pytest.approx(3)
    assert symbol(with_members(footbridge(), "T", Lz=6), "L_cr_z", u_frame_stiffness=1e6) == pytest.approx(6)


def test_the_deck_and_top_bracing_hold_chords_that_are_drawn_as_one_line():
    data = road_bridge()
    for row in data["members"]:
        row |= {"bottom chord": {"Lz": 40}, "top chord": {"Lz": 30}}.get(row["group"], {})
    assert [symbol(data, "L_cr_z", name) for name in ("M4", "M11")] == pytest.approx([5, 5])
    assert "M11" in next(each.members for each in made(data).warnings if each.kind == "length_set_aside")


def test_a_node_in_a_straight_column_does_not_shorten_it():
    nodes = {"A": (0, 0), "B": (0, 2), "C": (0, 5)}
    data = in_tubes(nodes, "A-B B-C", {"A": "x y", "C": "x"}, [{"node": "C", "fy": -10}], type="beam")
    assert [symbol(data, f"L_cr_{axis}", "AB") for axis in "yz"] == pytest.approx([5, 5])
    assert unchecked(with_members(data, type="bar")) == ["AB", "BC"]


def test_a_cantilever_and_a_sway_frame_take_their_lengths_from_the_mode():
    post = in_tubes({"A": (0, 0), "B": (0, 3)}, "A-B", {"A": "x y z rx ry rz"}, [{"node": "B", "fy": -10}], type="beam")
    assert [symbol(post, f"L_cr_{axis}", "AB") for axis in "yz"] == pytest.approx([6, 6], 1e-4)
    nodes, loads = {"A": (0, 0), "B": (0, 4), "C": (4, 4), "D": (4, 0)}, [{"node": n, "fy": -10} for n in "BC"]
    portal = in_tubes(nodes, "A-B B-C D-C", {"A": "x y", "D": "x y"}, loads, type="beam")
    assert symbol(portal, "L_cr_y", "AB") == pytest.approx(4 * math.pi / 1.3496, 0.003)  # kh·tan kh = 6


def test_a_slender_lattice_buckles_as_a_whole():
    """Its chords pass between their joints. Euler's load of the whole is π²E·2A(b/2)²/H²."""
    width, storeys = 0.5, 40
    nodes = {f"{side}{n}": (x, n) for n in range(storeys + 1) for side, x in (("L", 0), ("R", width))}
    members = " ".join(f"L{n}-L{n + 1} R{n}-R{n + 1} L{n}-R{n + 1} L{n + 1}-R{n + 1}" for n in range(storeys))
    euler = math.pi**2 * 210e6 * 2 * math.pi * 0.008 * 0.1603 * (width / 2) ** 2 / (2 * storeys) ** 2
    loads = [{"node": f"{side}{storeys}", "fy": -0.6 * euler} for side in "LR"]
    data = in_tubes(nodes, members, {"L0": "x y", "R0": "x y"}, loads)
    found = made(data)
    assert found.demands.lengths.overall == pytest.approx(1 / 1.2, 0.01)
    assert "fails" in found.statuses
    stated = check(with_members(data, Ly=1, Lz=1))
    assert not stated["passed"] and stated["verdict"].startswith("The structure buckles as a whole")


def test_struts_between_two_girders_hold_them_only_with_plan_bracing():
    nodes = {f"{side}{n}": (4 * n, y, 0) for side, y in (("A", 0), ("B", 2)) for n in range(4)}
    girders = " ".join(f"{side}{n}-{side}{n + 1}" for side in "AB" for n in range(3))
    supports = {f"{side}{n}": "y z rx" + " x" * (not n) for side in "AB" for n in (0, 3)}
    for bracing, length in (("", 12), (" B0-A1 B2-A3", 4)):
        data = in_tubes(nodes, f"{girders} B1-A1 B2-A2{bracing}", supports, [{"node": "A1", "fz": -1}])
        for each in data["members"][:6]:
            each["type"] = "beam"
        assert symbol(data, "L_b", "A1A2") == pytest.approx(length)


def pony_in_space(**design):
    """Two trusses of beams, on cross beams with diagonal bracing between them."""
    plane, data = footbridge(), footbridge(**design) | {"nodes": [], "members": [], "supports": [], "lanes": []}
    data["sections"].append({"id": "cross", "name": "RHS 200x100x8"})
    data |= {"traffic": [], "loads": [], "combinations": [{"id": "ULS", "factors": {"dead": 1}}]}
    for side, y in (("N", 0), ("F", 3)):
        data["nodes"] += [node | {"id": side + node["id"], "y": y} for node in plane["nodes"]]
        data["members"] += [m | {key: side + m[key] for key in ("id", "i", "j")} for m in plane["members"]]
        data["supports"] += [{"node": f"{side}L0", "fix": "x y z"}, {"node": f"{side}L10", "fix": "y z"}]
        data["loads"] += [{"case": "dead", "node": f"{side}L{n}", "fz": -40} for n in range(1, 10)]
    steel = {"material": "steel", "section": "cross"}
    data["members"] += [{"id": f"X{n}", "i": f"NL{n}", "j": f"FL{n}", **steel} for n in range(11)]
    data = with_members(data, type="beam")
    data["members"] += [{"id": f"W{n}", "i": f"NL{n}", "j": f"FL{n + 1}", **steel} for n in range(10)]
    return data


def test_a_pony_chord_in_space_takes_its_length_from_the_mode():
    """The rule for U-frames leaves out the torsion of hollow sections, so it gives more."""
    by_rule = symbol(footbridge(u_frame_beam="2234 cm^4", u_frame_width=3), "L_cr_z")
    data = pony_in_space()
    model = tw.Model.from_dict(data)
    critical = -tw.buckling(model, case="ULS")["factors"][0] * tw.solve(model)["cases"]["ULS"]["axial"]["NT4"]
    assert symbol(data, "N_cr_z", "NT4") == pytest.approx(1e3 * critical, 0.02)
    assert 3 < symbol(data, "L_cr_z", "NT4") < by_rule
    assert symbol(data, "L_cr_y", "NT4") == pytest.approx(3)
    assert unchecked(data) == []
    assert "the strength of what resists sway" in check(data)["not_covered"]
    assert "nothing holds its ends" in member(with_members(data, type="bar"), name="NT4")["reason"]
