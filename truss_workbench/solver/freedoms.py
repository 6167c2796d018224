"""Whether a structure is solved along a line, in a plane or in space, and so which freedoms its joints have."""

import numpy as np
from scipy import sparse

from ..geometry.frame import ROUNDED, SPACE, Frame, axes_of_plane, unit_vector
from ..model.columns import Floats, Ints
from .members import SLOTS
from .restraints import Supports


def _plane_through(line: Frame, loads: Floats, up: Floats) -> Frame:
    """The plane of a line and of the load that is most across it."""
    load, along = loads[line.share_across(loads).argmax()], line.axes[0]
    by_force = np.cross(along, unit_vector(load[:3]))
    normal = unit_vector(by_force if np.linalg.norm(by_force) > line.slack else load[3:] - (load[3:] @ along) * along)
    return Frame(2, axes_of_plane(normal, up), line.slack if np.abs(normal).max() == 1 else max(line.slack, ROUNDED))


def held_directions(supports: Supports) -> tuple[Ints, Floats]:
    """The supported joints, and for each the projector onto the directions in which it is held."""
    slots = supports.springs.slots
    joints, place = np.unique(np.concatenate([supports.joints, slots // SLOTS]), return_inverse=True)
    ways = np.vstack([supports.directions, np.eye(SLOTS)[slots % SLOTS]])[:, :3]
    sums = np.zeros((len(joints), 3, 3))
    np.add.at(sums, place, ways[:, :, None] * ways[:, None, :])
    values, vectors = np.linalg.eigh(sums)
    return joints, np.einsum("jak,jk,jbk->jab", vectors, values > 1e-12, vectors)


def skew_joints(frame: Frame, supports: Supports) -> Ints:
    """The joints whose support ties motion within the frame to motion across it."""
    if frame.dimension == 3:
        return np.empty(0, np.intp)
    joints, held = held_directions(supports)
    coupling = frame.axes[frame.moves] @ held @ frame.axes[~frame.moves].T
    return joints[np.abs(coupling).max(axis=(1, 2), initial=0) > frame.slack]


def skew_directions(line: Frame, supports: Supports) -> Floats:
    """The directions, of six components, in which skew supports push on a line."""
    joints, held = held_directions(supports)
    return np.pad(held[np.isin(joints, skew_joints(line, supports))] @ line.axes[0], ((0, 0), (0, 3)))


def choose_frame(drawn: Frame, loads: Floats, supports: Supports, up: Floats) -> tuple[Frame, Frame]:
    """The frame in which to solve, given the joints' own and the loads (six components each).

    Also the line or plane that had to be given up for it, if any; else the same frame again.
    """
    flat = _plane_through(drawn, loads, up) if drawn.dimension == 1 and drawn.leaves(loads).any() else drawn
    skew_roller = flat.dimension == 2 and np.isin(skew_joints(flat, supports), supports.joints[supports.inclined]).any()
    if skew_roller or flat.leaves(loads).any():
        return SPACE, flat
    return flat, flat


def freedoms(frame: Frame, supports: Supports, joint_count: int, turning: Ints) -> tuple[sparse.csr_array, Ints]:
    """The matrix from the joints' freedoms to their six global slots, and the slot nearest to each freedom."""
    active = np.zeros((joint_count, SLOTS), bool)
    active[:, :3] = frame.moves
    active[turning, 3:] = frame.turns
    if frame.dimension == 1:
        # On a skew support the end of a line slides off it, and holding it there would lock the support.
        joints, held = held_directions(supports)
        coupled = np.abs(frame.axes @ held @ frame.axes.T) * (1 - np.eye(3)) > frame.slack
        active[joints, :3] |= coupled.any(axis=2) & coupled[:, 0].any(axis=1, keepdims=True)
    slot = np.flatnonzero(active)
    rows = (slot - slot % 3)[:, None] + np.arange(3)
    parts = (frame.axes[slot % 3].ravel(), rows.ravel(), 3 * np.arange(len(slot) + 1))
    matrix = sparse.csc_array(parts, shape=(SLOTS * joint_count, len(slot))).tocsr()
    matrix.eliminate_zeros()
    return matrix, slot
