"""Large stable structures as the tables of a model file, in m and kN."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Tables = dict[str, Any]


@dataclass(frozen=True)
class Skeleton:
    points: Array
    ends: Array
    fixed: dict[int, list[str]]
    loaded: Array
    load: tuple[float, float, float]
    beams: bool = False
    lane: Array | None = None


def _links(*pairs: tuple[Array, Array]) -> Array:
    return np.vstack([np.column_stack([i.ravel(), j.ravel()]) for i, j in pairs])


def _lattice(*shape: int) -> tuple[Array, Array]:
    """The joints' numbers in that shape, and their whole coordinates."""
    return np.arange(np.prod(shape)).reshape(shape), np.indices(shape).reshape(len(shape), -1).T.astype(float)


def pratt(panels: int) -> Skeleton:
    """A simple span of panels 4 m long and 5 m deep. The members are the deck, the top, the posts, the diagonals."""
    deck, top = np.arange(panels + 1), panels + np.arange(panels + 1)  # the top has no first and last joint
    points = np.zeros((2 * panels, 3))
    points[:, 0], points[panels + 1 :, 1] = 4 * np.append(deck, deck[1:-1]), 5
    left, right = np.arange(1, panels // 2), np.arange(panels // 2, panels - 1)
    ends = _links(
        (deck[:-1], deck[1:]),
        (top[1:-2], top[2:-1]),
        (deck[1:-1], top[1:-1]),
        (deck[:1], top[1:2]),
        (top[left], deck[left + 1]),
        (deck[right], top[right + 1]),
        (top[-2:-1], deck[-1:]),
    )
    return Skeleton(points, ends, {0: ["x", "y"], panels: ["y"]}, deck[1:-1], (0, -10, 0), lane=deck)


def grid(bays: int) -> Skeleton:
    """A roof of two square layers, 3 m by 3 m by 2 m deep, pinned around the upper one."""
    (top, upper), (bottom, lower) = _lattice(bays + 1, bays + 1, 1), _lattice(bays, bays, 1)
    bottom = bottom + top.size
    chords = [pair for layer in (top, bottom) for pair in ((layer[:-1], layer[1:]), (layer[:, :-1], layer[:, 1:]))]
    webs = [(bottom, top[a : a + bays, b : b + bays]) for a in (0, 1) for b in (0, 1)]
    points = np.vstack([3 * upper + (0, 0, 2), 3 * lower + (1.5, 1.5, 0)])
    inner = top[1:-1, 1:-1].ravel()
    edge = {int(joint): ["x", "y", "z"] for joint in np.setdiff1d(top, inner)}
    return Skeleton(points, _links(*chords, *webs), edge, inner, (0, 0, -10))


def _cells(nx: int, ny: int, nz: int, beams: bool = False) -> Skeleton:
    """Cubes of 2 m on the ground, loaded on top. Those of bars have a diagonal in each face."""
    joints, points = _lattice(nx + 1, ny + 1, nz + 1)
    steps = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (1, 0, 1), (0, 1, 1)][: 3 if beams else 6]
    ends = _links(*((joints[: nx + 1 - a, : ny + 1 - b, : nz + 1 - c], joints[a:, b:, c:]) for a, b, c in steps))
    base = {int(joint): ["x", "y", "z", "rx", "ry", "rz"][: 6 if beams else 3] for joint in joints[..., 0].ravel()}
    return Skeleton(2 * points, ends[points[ends[:, 1], 2] > 0], base, joints[..., -1].ravel(), (1, 0, -10), beams)


KINDS: dict[str, Callable[[int], Skeleton]] = {
    "pratt": pratt,
    "tower": lambda storeys: _cells(1, 1, storeys),
    "grid": grid,
    "block": lambda cells: _cells(cells, cells, cells),
    "frame": lambda cells: _cells(cells, cells, cells, beams=True),
}
# The sizes that give about so many members.
SIZES = {
    "pratt": {1_000: 250, 10_000: 2_500, 100_000: 25_000},
    "tower": {1_000: 77, 10_000: 770, 100_000: 7_700},
    "grid": {1_000: 11, 10_000: 35, 100_000: 112, 1_000_000: 354},
    "block": {1_000: 5, 10_000: 12, 100_000: 25},
    "frame": {1_000: 6, 20_000: 18},
}


def tables_of(skeleton: Skeleton, cases: int = 1, *, shuffled: bool = True, turned: bool = False) -> Tables:
    """The first case loads every loaded joint, and each further case ten of them."""
    random = np.random.default_rng(1)
    points, load, fixed = skeleton.points, np.array(skeleton.load, float), skeleton.fixed
    flat = not points[:, 2].any()
    if turned:
        turn = np.array([[0.8, -0.6, 0], [0.6, 0.8, 0], [0, 0, 1]])
        turn = turn if flat else turn @ [[1, 0, 0], [0, 12 / 13, -5 / 13], [0, 5 / 13, 12 / 13]] @ turn
        points, load = points @ turn.T, turn @ load
    axes, names = "xy" if flat else "xyz", [f"N{joint}" for joint in range(len(points))]
    forces = {f"f{axis}": value for axis, value in zip("xyz", load.tolist(), strict=True) if value}
    chosen = [skeleton.loaded, *(random.permutation(skeleton.loaded)[:10] for _ in range(cases - 1))]
    kind = {"type": "beam"} if skeleton.beams else {}

    def order(count: int) -> Array:
        return random.permutation(count) if shuffled else np.arange(count)

    joints, members = order(len(points)), order(len(skeleton.ends))
    return {
        "units": {"length": "m", "force": "kN"},
        "materials": [{"id": "steel", "E": 210e6, "G": 81e6, "fy": 355e3, "density": 7850}],
        "sections": [{"id": "bar", "A": 0.005, **({"Iy": 2e-5, "Iz": 2e-5, "J": 4e-5} if kind else {})}],
        "nodes": [
            {"id": names[joint], **dict(zip(axes, at, strict=False))}
            for joint, at in zip(joints.tolist(), points[joints].tolist(), strict=True)
        ],
        "members": [
            {"id": f"M{member}", "i": names[i], "j": names[j], "material": "steel", "section": "bar", **kind}
            for member, (i, j) in zip(members.tolist(), skeleton.ends[members].tolist(), strict=True)
        ],
        "supports": [{"node": names[joint], "fix": ways} for joint, ways in fixed.items()],
        "lanes": [] if skeleton.lane is None else [{"id": "deck", "nodes": [names[joint] for joint in skeleton.lane]}],
        "loads": [
            {"case": f"L{case}", "node": names[joint], **forces}
            for case, joints in enumerate(chosen, 1)
            for joint in joints.tolist()
        ],
    }
