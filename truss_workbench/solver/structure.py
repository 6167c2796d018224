"""A checked model as matrices in SI."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ..geometry.frame import SPACE, Frame, frame_of_points
from ..model.checked import Checked
from ..model.columns import Floats, Ints, Mask
from ..model.errors import InputError
from ..model.units import LENGTH
from .beams import Beams
from .bending import ROW_NAMES, Bending, bending_of, rigid_parts
from .freedoms import choose_frame, freedoms, skew_directions
from .loading import Loading
from .members import SLOTS, Bars, MemberKind, Rows, diagonal
from .pulleys import PulleyCables
from .restraints import Elimination, Supports, eliminate
from .tie_faults import tie_faults
from .ties import Ties, tie

MOST_STIFF_ROWS = 3000  # they are eliminated as a dense block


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
    ties: Ties | None = None  # where there are rigid bodies, rigid bars or inextensible members

    @property
    def joint_ids(self) -> list[str]:
        ids = self.model["nodes"]["id"]
        return list(ids) if len(ids) == len(self.nodes) else [ids[node] for node in self.nodes]

    @property
    def beams(self) -> Beams | None:
        return next((kind for kind in self.kinds if isinstance(kind, Beams)), None)

    @cached_property
    def member_of_row(self) -> Ints:
        """For each row of B but the last ones, which are the supports' springs."""
        return np.concatenate([np.empty(0, np.intp), *(_members_by_row(kind) for kind in self.kinds)])

    @cached_property
    def name_of_row(self) -> list[str]:
        """Which force each of those rows is: one of ROW_NAMES."""
        parts = (np.nonzero(k.kept)[1] if isinstance(k, Beams) else np.zeros_like(k.members) for k in self.kinds)
        return [ROW_NAMES[row] for part in parts for row in part.tolist()]

    @cached_property
    def typical_length(self) -> float:
        """By which turns compare with movements. A power of two, so that scaling by it rounds nothing."""
        lengths = self.model.lengths
        return 2.0 ** round(np.log2(np.median(lengths) if len(lengths) else np.ptp(self.points, axis=0).max() or 1))

    def as_lengths(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Diagonal R and D that make every row and column of R B T D a length, as a test of rank needs."""
        turns = abs(self.B) @ (np.arange(self.B.shape[1]) % SLOTS >= 3).astype(float) > 0.5
        rows, columns = (np.where(own, self.typical_length, 1.0) for own in (turns, self.slot_of_freedom % SLOTS >= 3))
        return diagonal(rows), diagonal(1 / columns)

    @cached_property
    def tied(self) -> Mask:
        """The columns of T that move more than one joint, or both move and turn one."""
        entries, tied = self.T.tocoo(), np.zeros(self.T.shape[1], bool)
        tied[entries.col[(entries.row // 3 != self.slot_of_freedom[entries.col] // 3) & (entries.data != 0)]] = True
        return tied

    def by_kind(self, forces: Floats) -> Iterator[tuple[MemberKind, Floats]]:
        """Each kind of member with its rows of s."""
        start = 0
        for kind in self.kinds:
            count = len(_members_by_row(kind))
            yield kind, forces[start : start + count]
            start += count

    def completed(self, forces: Floats, f: Floats) -> Floats:
        """s with the forces in the stiff rows, which only equilibrium with the loads f can give."""
        if self.ties is None or not len(self.ties.rows):
            return forces
        whole = forces.copy()
        whole[self.ties.rows] = 0
        whole[self.ties.rows] = self.ties.multipliers(f - self.B.T @ whole)[: len(self.ties.rows)]
        return whole

    def reactions(self, forces: Floats, f: Floats | None = None) -> Floats:
        """What the supports, springs included, apply to each slot, under the cases' loads or under f."""
        of_members = len(forces) - len(self.supports.springs.slots)
        unbalanced = self.G @ (self.G.T @ (self.B.T @ forces - (self.f if f is None else f)))
        if self.ties is None:
            reactions = unbalanced - self.T @ (self.T.T @ unbalanced)
        else:
            stiff = len(self.ties.rows)
            reactions = self.ties.C[stiff:].T @ self.ties.multipliers(unbalanced)[stiff:]
        reactions -= self.G @ (self.G.T @ (self.B[of_members:].T @ forces[of_members:]))
        return np.asarray(reactions)


def _members_by_row(kind: MemberKind) -> Ints:
    return kind.members[np.nonzero(kind.kept)[0]] if isinstance(kind, Beams) else kind.members


def _pinned_kinds(model: Checked, points: Floats, joint_of_node: Ints) -> list[MemberKind]:
    ends = joint_of_node[model.ends]
    spans = points[ends[:, 1]] - points[ends[:, 0]]
    k = np.where(model.is_spring, model["members"]["k"], model.of_material("E") * model.areas / model.lengths)
    over_pulleys = model["members"].given("via")
    bars, cables = np.flatnonzero(~over_pulleys & ~model.is_beam), np.flatnonzero(over_pulleys)
    kinds: list[MemberKind] = [Bars(bars, ends[bars], spans[bars], k[bars])]
    if len(cables):
        cable, legs = model.cable_legs
        legs = joint_of_node[legs]
        leg_spans = points[legs[:, 1]] - points[legs[:, 0]]
        kinds.append(PulleyCables(cables, np.searchsorted(cables, cable), legs, leg_spans, k[cables]))
    return kinds


def _along_diagonal(blocks: list[sparse.csr_array]) -> sparse.csr_array:
    filled = [block for block in blocks if block.shape[0]] or blocks[:1]
    return filled[0] if len(filled) == 1 else sparse.csr_array(sparse.block_diag(filled, format="csr"))


def _frames(
    model: Checked, drawn: Frame, pushes: Floats, supports: Supports, across: bool
) -> tuple[Frame, Frame, Bending | None]:
    """As `choose_frame`, with the beams. A direction stays free if traffic or a skew support may push along it."""
    if len(model["lanes"]):
        pushes = np.vstack([pushes, np.append(model.up_vector, np.zeros(3))])
    if drawn.dimension == 1 and (model.is_beam.any() or len(model["rigid"])):
        pushes = np.vstack([pushes, skew_directions(drawn, supports)])
    if across and drawn.dimension == 1 and not drawn.leaves(pushes).any():
        pushes = np.vstack([pushes, np.append(drawn.axes[1], np.zeros(3))])
    frame, flat = choose_frame(drawn, pushes, supports, model.up_vector)
    if not model.is_beam.any():
        return frame, flat, None
    bending = bending_of(model, frame)
    return (SPACE, flat, bending_of(model, SPACE)) if bending.skew.any() else (frame, flat, bending)


def _tied(structure: Structure, bodies: list[Ints], slots: Ints, restrained: Elimination) -> Structure:
    """With its rigid bodies and stiff rows. `restrained` is what the supports alone make of the freedoms G."""
    model, members, G = structure.model, structure.member_of_row, structure.G
    count = len(members)
    stretches = np.array(structure.name_of_row, str) == "N"
    inextensible = (model["members"].holds("inextensible", True) & ~rigid_parts(model)[0])[members] & stretches
    rows = np.flatnonzero(inextensible | (structure.flexibility.diagonal()[:count] == 0))
    if len(rows) > MOST_STIFF_ROWS:
        raise InputError(
            f"The inextensible members and rigid bars make {len(rows)} constraints, and {MOST_STIFF_ROWS} is the most."
            " Let some deform, or name their nodes as a rigid body."
        )
    C = sparse.csr_array(sparse.vstack([structure.B[rows], (G @ restrained.held()).T]))
    softness = np.zeros(C.shape[0])
    softness[: len(rows)] = np.where(inextensible, (model.lengths / model.of_material("E") / model.areas)[members], 0)[
        rows
    ]
    ties = tie(structure.points, G, slots, bodies, rows, C, softness, structure.typical_length)
    wanted = np.vstack([structure.e0[rows], C[len(rows) :] @ structure.u0])
    if faults := list(tie_faults(model, ties, structure.nodes, members, wanted)):
        raise InputError(faults)
    elastic = diagonal((~np.isin(np.arange(structure.B.shape[0]), rows)).astype(float))
    k, flexibility = (sparse.csr_array(elastic @ matrix) for matrix in (structure.k, structure.flexibility))
    return replace(
        structure,
        k=k,
        flexibility=flexibility,
        T=ties.free,
        slot_of_freedom=ties.origin,
        u0=ties.imposed(wanted),
        ties=ties,
    )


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
        *model["rigid"]["nodes"],
    ):
        used[nodes] = True
    nodes, joint_of_node = np.flatnonzero(used[:-1]), np.cumsum(used[:-1]) - 1
    count, ends, up = len(nodes), joint_of_node[model.ends], model.up_vector

    supports = Supports.from_table(model["supports"], joint_of_node)
    loading = Loading(model, joint_of_node, count)
    drawn = frame_of_points(model.points[nodes], model.lengths, up, model.units.bare_size(LENGTH))
    pushes = loading.directions(supports)[1]
    frame, flat, bending = _frames(model, drawn, pushes, supports, across)
    points = drawn.flatten(model.points[nodes])

    kinds = _pinned_kinds(model, points, joint_of_node)
    if bending is not None:
        beams = Beams.in_frame(bending, ends[bending.members], frame, twisted=bool(pushes[:, 3:].any()))
        if faults := list(beams.lacking(model, loading.on_members, frame.dimension)):
            raise InputError(faults)
        kinds.append(beams)
    bodies = [joint_of_node[own] for own in rigid_parts(model)[1]]
    parts: list[Rows] = [*kinds, supports.springs]
    effects = [part.load_effects(loading.on_members, count, len(model.case_ids)) for part in parts]
    f = loading.on_joints + sum(on_joints for _, on_joints in effects)
    turned = (f != 0) | (loading.settlements != 0)
    loaded_to_turn = np.flatnonzero(turned.reshape(count, SLOTS, f.shape[1])[:, 3:].any(axis=(1, 2)))
    turning = np.unique(np.concatenate([loaded_to_turn, *bodies, *(part.turning_joints for part in parts)]))

    G, slots = freedoms(frame, supports, count, turning)
    C = supports.rows(count)
    restrained = eliminate(C @ G, 2 * frame.slack)
    structure = Structure(
        model=model,
        nodes=nodes,
        points=points,
        ends=ends,
        frame=frame,
        flat=flat,
        kinds=tuple(kinds),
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
    stiff = (
        len(model["rigid"])
        or model["members"].holds("type", "rigid").any()
        or model["members"].holds("inextensible", True).any()
    )
    return _tied(structure, bodies, slots, restrained) if stiff else structure
