"""The structures that several topics share. Unless stated otherwise they are of steel, in m and kN."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.optimize import brentq

import truss_workbench as tw

Cells = Mapping[str, Any]

E, G, DENSITY, FY, ALPHA = 210e6, 81e6, 7850.0, 250e3, 1.2e-5
A, IY, IZ, J = 0.002, 4e-6, 1e-6, 2e-6
EA, EI, SQUASH = E * A, E * IY, FY * A
STEEL: Cells = {"E": E, "G": G, "fy": FY, "density": DENSITY, "alpha": ALPHA}
SECTION: Cells = {"A": A, "Iy": IY, "Iz": IZ, "J": J}
POUNDS, KIPS = {"length": "in", "force": "lbf"}, {"length": "in", "force": "kip"}
BEAM: Cells = {"type": "beam"}
CLAMP = "x y z rx ry rz"
DOWN = [{"node": "K", "fy": -1}]


def model(
    nodes: Mapping[str, Sequence[float]],
    members: str | Mapping[str, Cells],
    supports: Mapping[str, str | Cells],
    loads: Iterable[Cells] = (),
    section: Cells = SECTION,
    material: Cells = STEEL,
    **more: Any,
) -> Any:
    """`members` is text such as "A-B B-C", or maps such text to further columns. Loads are in the case P."""
    rows = {members: {}} if isinstance(members, str) else members
    spring = {"material": None, "section": None}
    tables = {
        "units": {"length": "m", "force": "kN"},
        "materials": [{"id": "m", **material}],
        "sections": [{"id": "s", **section}],
        "nodes": [{"id": name, **dict(zip("xyz", map(float, at), strict=False))} for name, at in nodes.items()],
        "members": [
            {"id": i + j, "i": i, "j": j, "material": "m", "section": "s", **(spring if "k" in row else {}), **row}
            for pairs, row in rows.items()
            for i, j in (pair.split("-") for pair in pairs.split())
        ],
        "supports": [{"node": n, **({"fix": row} if isinstance(row, str) else row)} for n, row in supports.items()],
        "loads": [{"case": "P", **load} for load in loads],
    }
    return tw.Model.from_dict(tables | more)


def solved(made: Any, large: bool = False) -> Any:
    return tw.solve(made, large=large)["cases"]["P"]


def line(
    length: float,
    count: int,
    supports: Mapping[int, str | Cells],
    loads: Iterable[Cells] = (),
    member: Cells = BEAM,
    **more: Any,
) -> Any:
    """Equal members of the group `all` along x, between the joints 0, 1 and so on."""
    nodes = {str(n): (length * n / count, 0) for n in range(count + 1)}
    members = {" ".join(f"{n}-{n + 1}" for n in range(count)): {"group": "all", **member}}
    return model(nodes, members, {str(n): row for n, row in supports.items()}, loads, **more)


def three_bars(
    loads: Iterable[Cells] = DOWN,
    degrees: float = 45,
    drop: float = 3,
    members: str | Mapping[str, Cells] = "A-K B-K C-K",
    **more: Any,
) -> Any:
    """From a ceiling to the joint K. BK is upright."""
    reach = drop * np.tan(np.radians(degrees))
    nodes = {"K": (0, 0), "A": (-reach, drop), "B": (0, drop), "C": (reach, drop)}
    return model(nodes, members, dict.fromkeys("ABC", "x y"), loads, **more)


def pratt(span: float, depth: float, panels: int, loads: Iterable[Cells] = (), **more: Any) -> Any:
    """With the joints L0, L1, ... on the lane `deck`, and U1, ... above them."""
    a, inner = span / panels, range(1, panels)
    nodes = {f"L{n}": (n * a, 0.0) for n in range(panels + 1)} | {f"U{n}": (n * a, depth) for n in inner}
    pairs = [f"L{n}-L{n + 1}" for n in range(panels)] + [f"L{n}-U{n}" for n in inner]
    pairs += [f"U{n}-U{n + 1} " + (f"U{n}-L{n + 1}" if 2 * n < panels else f"L{n}-U{n + 1}") for n in inner[:-1]]
    pairs += ["L0-U1", f"U{panels - 1}-L{panels}"]
    lanes = [{"id": "deck", "nodes": list(nodes)[: panels + 1]}]
    return model(nodes, " ".join(pairs), {"L0": "x y", f"L{panels}": "y"}, loads, lanes=lanes, **more)


def braced_bays(loads: Iterable[Cells], **more: Any) -> Any:
    """Three crooked, cross-braced bays on three supports: five times indeterminate."""
    nodes = {
        "A": (0, 0),
        "B": (3, 0.2),
        "C": (7, 0),
        "D": (10, 0.4),
        "E": (0.5, 3),
        "F": (3, 3.5),
        "G": (7, 3),
        "H": (9, 2.6),
    }
    members = "A-B B-C C-D E-F F-G G-H A-E B-F C-G D-H A-F B-E B-G C-F C-H D-G"
    return model(nodes, members, {"A": "x y", "C": "y", "D": "x y"}, loads, **more)


def root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(brentq(function, low, high, xtol=1e-15))
