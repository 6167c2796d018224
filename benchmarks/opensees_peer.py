"""The same work done by OpenSeesPy: bars, beams with Iy = Iz, fixed supports and forces on nodes.

It imports no numpy, whose BLAS would take the place of the one that OpenSeesPy ships.
"""

from collections import defaultdict
from typing import Any

import openseespy.opensees as ops

Case = tuple[list[list[float]], list[float]]  # displacements and axial forces, in the order of the rows


def forget() -> None:
    """Frees the last model, which is no part of solving the next."""
    ops.wipe()


def solve(tables: dict[str, Any], system: str = "SparseSYM") -> list[Case]:
    """The matrix is factorised once for all cases."""
    nodes, members = tables["nodes"], tables["members"]
    framed = any(member.get("type") == "beam" for member in members)
    axes = "xyz" if framed or any(node.get("z") for node in nodes) else "xy"
    ways = [*axes, *(["rx", "ry", "rz"] if framed else [])]
    ops.wipe()
    ops.model("basic", "-ndm", len(axes), "-ndf", len(ways))
    tags = {}
    for tag, node in enumerate(nodes, 1):
        tags[node["id"]] = tag
        ops.node(tag, *[node.get(axis, 0.0) for axis in axes])
    for support in tables["supports"]:
        ops.fix(tags[support["node"]], *[int(way in support["fix"]) for way in ways])

    materials = {row["id"]: (tag, row) for tag, row in enumerate(tables["materials"], 1)}
    sections = {row["id"]: row for row in tables["sections"]}
    for tag, material in materials.values():
        ops.uniaxialMaterial("Elastic", tag, material["E"])
    if framed:
        ops.geomTransf("Linear", 1, 0.31, 0.57, 0.76)  # along no member
    for tag, member in enumerate(members, 1):
        (law, material), section = materials[member["material"]], sections[member["section"]]
        if framed and member.get("type") == "beam":
            values = (section["A"], material["E"], material["G"], section["J"], section["Iy"], section["Iz"])
            ops.element("elasticBeamColumn", tag, tags[member["i"]], tags[member["j"]], *values, 1)
        else:
            ops.element("Truss", tag, tags[member["i"]], tags[member["j"]], section["A"], law)

    ops.constraints("Plain")
    ops.numberer({"SparseSYM": "Plain", "ProfileSPD": "RCM", "Mumps": "AMD"}[system])
    ops.system(system)
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.timeSeries("Constant", 1)
    by_case = defaultdict(list)
    for load in tables["loads"]:
        by_case[load["case"]].append(load)
    components = [f"f{way}" if way in axes else f"m{way[1]}" for way in ways]
    results = []
    for pattern, loads in enumerate(by_case.values(), 1):
        ops.pattern("Plain", pattern, 1)
        for load in loads:
            ops.load(tags[load["node"]], *[load.get(name, 0.0) for name in components])
        if ops.analyze(1):
            raise ArithmeticError("OpenSees found no solution.")
        results.append(
            (list(map(ops.nodeDisp, tags.values())), [ops.basicForce(tag)[0] for tag in range(1, len(members) + 1)])
        )
        ops.remove("loadPattern", pattern)
    return results
