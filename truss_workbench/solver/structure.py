"""A checked model as matrices in SI."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..geometry.frame import Frame, frame_of_points
from ..model.checked import Checked
from ..model.columns import Floats, Ints
from ..model.errors import InputError
from ..model.units import LENGTH
from .freedoms import choose_frame, freedoms
from .loading import Loading
from .members import SLOTS, Bars, MemberKind, Rows
from .pulleys import PulleyCables
from .restraints import Supports, eliminate


@dataclass(frozen=True)
class Structure:
    """e = B u, s = k (e - e0) and Tᵀ (Bᵀ s - f) = 0, with u = T q + u0. Arrays have a column for each case."""

    model: Checked
    nodes: Ints  # each joint's row in the table of nodes
    points: Floats
    ends: Ints  # each member's two joints
    frame: Frame
    flat: Frame  # the line or plane of the joints, even where a load or support leaves it
    kinds: tuple[MemberKind, ...]
    supports: Supports
    loading: Loading
    B: sparse.csr_array
    k: sparse.csr_array
    flexibility: sparse.csr_array
    T: sparse.csr_array
    slot_of_freedom: Ints  # for each column of T
    turning: Ints  # the joints that have a rotation
    f: Floats
    e0: Floats
    u0: Floats
    G: sparse.csr_array  # from the freedoms that the frame leaves, supported ones included, to the slots

    @property
    def joint_ids(self) -> list[str]:
        ids = self.model["nodes"]["id"]
        return list(ids) if len(ids) == len(self.nodes) else [ids[node] for node in self.nodes]

    def by_kind(self, forces: Floats) -> Iterator[tuple[MemberKind, Floats]]:
        """Each kind of member with its rows of s."""
        start = 0
        for kind in self.kinds:
            count = kind.stiffness().shape[0]
            yield kind, forces[start : start + count]
            start += count

    def reactions(self, forces: Floats) -> Floats:
        """What the supports, springs included, apply to each slot."""
        of_members = len(forces) - len(self.supports.springs.slots)
        unbalanced = self.G @ (self.G.T @ (self.B.T @ forces - self.f))
        reactions = unbalanced - self.T @ (self.T.T @ unbalanced)
        reactions -= self.G @ (self.G.T @ (self.B[of_members:].T @ forces[of_members:]))
        return np.asarray(reactions)


def _member_kinds(model: Checked, points: Floats, joint_of_node: Ints) -> tuple[MemberKind, ...]:
    ends = joint_of_node[model.ends]
    spans = points[ends[:, 1]] - points[ends[:, 0]]
    k = np.where(model.is_spring, model["members"]["k"], model.of_material("E") * model.areas / model.lengths)
    over_pulleys = model["members"].given("via")
    if not over_pulleys.any():
        return (Bars(np.arange(len(ends)), ends, spans, k),)
    bars, cables = np.flatnonzero(~over_pulleys), np.flatnonzero(over_pulleys)
    cable, legs = model.cable_legs
    legs = joint_of_node[legs]
    leg_spans = points[legs[:, 1]] - points[legs[:, 0]]
    return (
        Bars(bars, ends[bars], spans[bars], k[bars]),
        PulleyCables(cables, np.searchsorted(cables, cable), legs, leg_spans, k[cables]),
    )


def _along_diagonal(blocks: list[sparse.csr_array]) -> sparse.csr_array:
    filled = [block for block in blocks if block.shape[0]] or blocks[:1]
    return filled[0] if len(filled) == 1 else sparse.csr_array(sparse.block_diag(filled, format="csr"))


def _lasting_push(model: Checked, drawn: Frame, loads: Floats) -> Floats:
    """A direction to keep free though no case loads it: that of traffic, or one across a line."""
    if len(model["lanes"]):
        return np.append(model.up_vector, np.zeros(3))
    straight = drawn.dimension == 1 and not drawn.leaves(loads).any()
    return np.append(drawn.axes[1] * straight, np.zeros(3))


def build(model: Checked, across: bool = False) -> Structure:
    """Nodes that nothing uses are left out. With `across`, a line is never held straight.

    Cables and struts are elastic bars here, and one-way supports hold nothing.
    """
    if not len(model["members"]) and not len(model["supports"]):
        raise InputError("The model has no members. Add some.")
    used = np.zeros(len(model.points) + 1, bool)  # the last takes the -1 of loads that are on no node
    for nodes in (
        model.ends,
        model.cable_legs[1],
        model["supports"]["node"],
        model["loads"]["node"],
        *model["lanes"]["nodes"],
    ):
        used[nodes] = True
    nodes, joint_of_node = np.flatnonzero(used[:-1]), np.cumsum(used[:-1]) - 1
    count, ends, up = len(nodes), joint_of_node[model.ends], model.up_vector

    supports = Supports.from_table(model["supports"], joint_of_node)
    loading = Loading(model, joint_of_node, count)
    drawn = frame_of_points(model.points[nodes], model.lengths, up, model.units.bare_size(LENGTH))
    pushes = loading.directions(supports)[1]
    if len(model["lanes"]) or across:
        pushes = np.vstack([pushes, _lasting_push(model, drawn, pushes)])
    frame, flat = choose_frame(drawn, pushes, supports, up)
    points = drawn.flatten(model.points[nodes])

    kinds = _member_kinds(model, points, joint_of_node)
    parts: list[Rows] = [*kinds, supports.springs]
    effects = [part.load_effects(loading.on_members, count, len(model.case_ids)) for part in parts]
    f = loading.on_joints + sum(on_joints for _, on_joints in effects)
    turned = (f != 0) | (loading.settlements != 0)
    loaded_to_turn = np.flatnonzero(turned.reshape(count, SLOTS, f.shape[1])[:, 3:].any(axis=(1, 2)))
    turning = np.unique(np.concatenate([loaded_to_turn, *(part.turning_joints for part in parts)]))

    G, slots = freedoms(frame, supports, count, turning)
    C = supports.rows(count)
    restrained = eliminate(C @ G, 2 * frame.slack)
    return Structure(
        model=model,
        nodes=nodes,
        points=points,
        ends=ends,
        frame=frame,
        flat=flat,
        kinds=kinds,
        supports=supports,
        loading=loading,
        B=sparse.csr_array(sparse.vstack([part.compatibility(count) for part in parts], format="csr")),
        k=_along_diagonal([part.stiffness() for part in parts]),
        flexibility=_along_diagonal([part.flexibility() for part in parts]),
        T=G @ restrained.free,
        slot_of_freedom=slots[restrained.origin],
        turning=turning,
        f=f,
        e0=np.vstack([e0 for e0, _ in effects]),
        u0=G @ (restrained.inverse @ (C @ loading.settlements)),
        G=G,
    )
