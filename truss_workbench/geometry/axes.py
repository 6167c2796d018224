"""Members' local axes."""

import numpy as np

from ..model.checked import Checked
from ..model.columns import Floats, Ints
from .frame import Frame, frame_of_points

_UPRIGHT = 1e-6  # a member that leans less is vertical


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


def turned(axes: Floats, rolls: Floats, zaxes: Floats) -> Floats:
    """With each member's `zaxis` (zero where it has none) and `roll` applied."""
    own, angles = zaxes.any(axis=1), rolls.copy()
    toward = zaxes[own]
    angles[own] += np.arctan2(0.0 - (toward * axes[own, 1]).sum(axis=1), (toward * axes[own, 2]).sum(axis=1))
    axes = rolled(axes, angles)
    return np.where(np.abs(axes) < 1e-15, 0.0, axes)


def section_axes(model: Checked, flat: Frame | None = None) -> Floats:
    """[member, local axis, xyz], with each member's `zaxis` and `roll` applied. The nodes are first put into `flat`."""
    points, members = model.points, model["members"]
    if flat is not None and len(model.ends):
        points = flat.flatten(points)
    zaxes = np.zeros((len(members), 3))
    for member in np.flatnonzero(members.given("zaxis")):
        zaxes[member] = members["zaxis"][member] or 0
    return turned(local_axes(points, model.ends, model.up_vector, flat), members.stack(("roll",))[:, 0], zaxes)
