"""Members' local axes, and the buckling lengths that splitting a line must not shorten."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..model.checked import Checked
from ..model.columns import Floats, Ints
from .frame import Frame, frame_of_points

_UPRIGHT = 1e-6  # a member that leans less is vertical
_BRACES = 0.1  # the least component of a member, across a line, that holds it


def local_axes(points: Floats, ends: Ints, up: Floats, frame: Frame | None = None) -> Floats:
    """[member, local axis, xyz]. x runs from i to j, z points up in the vertical plane through it, and y = z × x.

    In a vertical member z is level: in the structure's plane, or else along global x.
    """
    spans = points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.linalg.norm(spans, axis=1)
    x = np.divide(spans, lengths[:, None], out=np.tile(up, (len(ends), 1)), where=lengths[:, None] > 0)
    frame = frame or frame_of_points(points[np.unique(ends)], lengths, up)
    level = frame.axes[0] if frame.dimension == 2 else np.eye(3)[0]
    toward = np.where(np.linalg.norm(np.cross(x, up), axis=1)[:, None] > _UPRIGHT, up, level)
    z = toward - np.einsum("ma,ma->m", toward, x)[:, None] * x
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    return np.stack([x, np.cross(z, x), z], axis=1)


def rolled(axes: Floats, angles: Floats) -> Floats:
    """Each member's axes turned about its own x, right-handed."""
    cos, sin, y, z = np.cos(angles)[:, None], np.sin(angles)[:, None], axes[:, 1], axes[:, 2]
    return np.stack([axes[:, 0], cos * y + sin * z, cos * z - sin * y], axis=1)


def section_axes(model: Checked, flat: Frame | None = None) -> Floats:
    """[member, local axis, xyz], with each member's `zaxis` and `roll` applied. The nodes are first put into `flat`."""
    points, members = model.points, model["members"]
    if flat is not None and len(model.ends):
        points = flat.flatten(points)
    axes = local_axes(points, model.ends, model.up_vector, flat)
    own = np.flatnonzero(members.given("zaxis"))
    toward = np.array([members["zaxis"][member] or (0, 0, 0) for member in own], float).reshape(-1, 3)
    angles = members.stack(("roll",))[:, 0]
    angles[own] += np.arctan2(0.0 - (toward * axes[own, 1]).sum(axis=1), (toward * axes[own, 2]).sum(axis=1))
    axes = rolled(axes, angles)
    return np.where(np.abs(axes) < 1e-15, 0.0, axes)


def unbraced_lengths(points: Floats, ends: Ints, runs: Sequence[Sequence[int]], up: Floats) -> Floats:
    """Ly and Lz of the members of split lines, each given as its run of joints. NaN where it is the member's own.

    A joint on a line shortens a buckling length only if other members there hold the line in that direction.
    """
    lengths = np.full((len(ends), 2), np.nan)
    runs = [run for run in runs if len(run) > 2]
    if not runs:
        return lengths
    axes = local_axes(points, ends, up)
    meeting = np.zeros((len(points), 3, 3))
    np.add.at(meeting, ends, (axes[:, 0, :, None] * axes[:, 0, None, :])[:, None])
    member_of = {frozenset(pair): member for member, pair in enumerate(ends.tolist())}
    for run in runs:
        members = [member_of[frozenset(pair)] for pair in pairwise(run)]
        sideways = axes[members[0], :0:-1]  # bending about y moves it along z, and about z along y
        across = sideways @ meeting[list(run)] @ sideways.T
        # What is left in one direction once the line is free to escape in the other.
        own, other = across[:, (0, 1), (0, 1)], across[:, (1, 0), (1, 0)]
        held = own - across[:, :1, 1] ** 2 / (other + 1e-4) > _BRACES**2
        held[[0, -1]] = True
        distance = np.linalg.norm(points[list(run)] - points[run[0]], axis=1)
        for axis in (0, 1):
            for start, stop in pairwise(np.flatnonzero(held[:, axis])):
                if stop - start > 1:
                    span = members[start:stop]
                    lengths[span, axis] = np.fmax(lengths[span, axis], distance[stop] - distance[start])
    return lengths
