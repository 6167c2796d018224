"""A structure's nonlinear equations: Tᵀ (B(u)ᵀ s(e(u) - e0) - f) = 0.

After the structure's own rows of B come stiff rows: one for each one-way support, then those that keep rigid bodies
rigid while they turn. Their permanent set is moved until they do not deform at all (the augmented Lagrangian method).
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ...model.columns import Floats, Ints, Mask
from ..linear import Solution, solve_linear
from ..members import SLOTS, diagonal, slots_of
from ..structure import Structure
from .kinematics import Kinematics, Shape, chords_of, rows_over
from .resistance import axial_rows, resistance_of
from .tangent import Factor, band_order, factorise_tangent

_STIFF = 1e4  # a stiff row, beside the stiffest joint
_FLOOR = 1e-10  # of its stiffness, what a slack or flowing row keeps in the tangent. It adds no force
_MOST_KEPT = 2 * 10**5  # freedoms in all the factors that are kept for other loads


@dataclass(frozen=True)
class Loads:
    f: Floats
    e0: Floats
    u0: Floats

    def plus(self, factor: float, other: "Loads") -> "Loads":
        return Loads(self.f + factor * other.f, self.e0 + factor * other.e0, self.u0 + factor * other.u0)


@dataclass(frozen=True)
class State:
    """Where the structure is, in equilibrium or on the way there."""

    loads: Loads
    u: Floats
    deformations: Floats  # e - e0
    set: Floats  # the deformation at which each row carries nothing
    spent: Floats  # the work that plastic flow has taken, up to that set
    forces: Floats
    slopes: Floats  # the diagonal of the tangent k
    shape: Shape | None  # None while displacements are small

    @property
    def strained(self) -> Floats:
        return self.deformations - self.set


class Equations:
    def __init__(self, structure: Structure, large: bool = False) -> None:
        self.structure, self.large = structure, large
        self.axial_rows = axial_rows(structure)
        self.chords = chords_of(structure, self.axial_rows)
        self.size = float(np.ptp(structure.points, axis=0).max()) or 1.0
        self.typical_length = float(np.median(self.chords.lengths)) if len(self.chords.rows) else self.size
        # What turns each slot's motion into a length.
        self.reach = np.tile(np.repeat([1.0, self.typical_length], 3), len(structure.points))

        one_way, slots = structure.supports.one_way, len(self.reach)
        count = len(one_way.joints)
        self.own = structure.B.shape[0]
        self.contacts = slice(self.own, self.own + count)
        self._pushes = rows_over(one_way.normals, np.arange(count), slots_of(one_way.joints), (count, slots))
        self.B = sparse.csr_array(sparse.vstack([structure.B, self._pushes], format="csr"))
        T, self.kinematics = structure.T, None
        if large:
            straight = np.ones(self.B.shape[0])
            straight[self.axial_rows] = 0
            self.kinematics = Kinematics(sparse.csr_array(diagonal(straight) @ self.B), (self.chords,))

        at_slots = structure.B.power(2).T @ structure.k.diagonal() / self.reach**2
        self.stiffest = float(at_slots.max(initial=0)) or 1e6 * (np.abs(structure.f).max(initial=0) or 1) / self.size
        added = self.B.shape[0] - self.own
        self.resistance = resistance_of(structure, np.full(added, _STIFF * self.stiffest), -np.ones(added))
        self._floor = _FLOOR * self.resistance.initial
        self._floor[self.own :] /= _STIFF
        links = abs(self.B) @ abs(T)
        self.T = T[:, band_order(links.T @ abs(self.resistance.k) @ links)]
        self.Tt, self._Bt = self.T.T.tocsr(), self.B.T.tocsr()
        self.mass_like = sparse.csr_array(self.Tt @ diagonal(self.reach**2) @ self.T)
        self._factors: dict[bytes, Factor] = {}

    def engaged(self, f: Floats | None = None, e0: Floats | None = None, u0: Floats | None = None) -> Structure:
        """The linear structure with every one-way part at work; under one column of loads, or none."""
        structure, count = self.structure, self._pushes.shape[0]
        k = np.full(count, self.stiffest)
        # A linear solution expects the rows of the support springs last.
        return replace(
            structure,
            B=sparse.csr_array(sparse.vstack([self._pushes, structure.B], format="csr")),
            k=sparse.csr_array(sparse.block_diag([diagonal(k), structure.k], format="csr")),
            f=(np.zeros(len(self.reach)) if f is None else f)[:, None],
            e0=(np.zeros(count + self.own) if e0 is None else np.r_[e0[self.contacts], e0[: self.own]])[:, None],
            u0=(np.zeros(len(self.reach)) if u0 is None else u0)[:, None],
        )

    @cached_property
    def as_built(self) -> Solution:
        """For its counts of redundants and mechanisms."""
        return solve_linear(self.engaged())

    def without_mechanisms(self, u: Floats) -> Floats:
        """Columns of displacements, less the drift along motions that deform nothing."""
        if self.large or not self.as_built.mechanisms:
            return u
        settled = u - self.T @ (self.Tt @ u)
        e = self.B @ u
        same = replace(self.engaged(), f=0 * u, e0=np.vstack([e[self.contacts], e[: self.own]]), u0=settled)
        return solve_linear(same).displacements

    @property
    def is_objective(self) -> bool:
        """Whether moments balance exactly in the shape that the equations describe."""
        return True

    @property
    def least_stiffness(self) -> float:
        """A motion that is resisted by less than this is held only by the floor in the tangent."""
        return 10 * _FLOOR * self.softest

    def loads(self, f: Floats, e0: Floats | None = None, u0: Floats | None = None) -> Loads:
        """From one column of the structure's loads."""
        padded = np.zeros(len(self.resistance.side))
        padded[: self.own] = 0 if e0 is None else e0
        return Loads(f, padded, np.zeros_like(f) if u0 is None else u0)

    @cached_property
    def rest(self) -> State:
        u, rows = np.zeros(len(self.reach)), np.zeros(len(self.resistance.side))
        return self._state(Loads(u, rows, u), u, self._gaps, rows, rows)

    @cached_property
    def _gaps(self) -> Floats:
        gaps = np.zeros(len(self.resistance.side))
        gaps[self.contacts] = self.structure.supports.one_way.gaps
        return gaps

    def _state(self, loads: Loads, u: Floats, deformations: Floats, set: Floats, spent: Floats) -> State:
        shape = self.kinematics.at(u) if self.kinematics else None
        if shape:
            deformations = shape.e + self._gaps - loads.e0
        return State(loads, u, deformations, set, spent, *self.resistance.respond(deformations - set), shape)

    def moved(self, state: State, motion: Floats | float = 0.0, loads: Loads | None = None) -> State:
        """By a motion that the supports allow, and to other loads."""
        loads = loads or state.loads
        du = motion + (loads.u0 - state.loads.u0)
        # A running sum keeps the digits that B u loses in a slender structure.
        deformations = state.deformations + self.B @ du - (loads.e0 - state.loads.e0)
        return self._state(loads, state.u + du, deformations, state.set, state.spent)

    def _with_set(self, state: State, set: Floats, spent: Floats) -> State:
        forces, slopes = self.resistance.respond(state.deformations - set)
        return replace(state, set=set, spent=spent, forces=forces, slopes=slopes)

    def tightened(self, state: State, forces: Floats) -> State:
        """The stiff rows carry these forces with no deformation."""
        set = state.set.copy()
        set[self.own :] = -(forces / self.resistance.initial)[self.own :]
        return self._with_set(state, set, state.spent) if len(set) > self.own else state

    def flowing(self, state: State) -> Mask:
        return self.resistance.plastic & (state.slopes == 0) & (state.forces != 0)

    def committed(self, state: State) -> State:
        """Plastic flow becomes permanent."""
        x, resistance = state.strained, self.resistance
        if not (flowing := self.flowing(state)).any():
            return state
        flow = np.where(flowing, x - state.forces / resistance.initial, 0)
        return self._with_set(state, state.set + flow, state.spent + flow * state.forces)

    def B_at(self, state: State) -> sparse.csr_array:
        return state.shape.B if state.shape else self.B

    def unbalanced(self, state: State) -> Floats:
        """f - Bᵀ s, over the slots."""
        return np.asarray(state.loads.f - (state.shape.B.T if state.shape else self._Bt) @ state.forces)

    def reactions(self, state: State) -> Floats:
        structure = self.structure
        pushes = -(self._pushes.T @ state.forces[self.contacts])
        own = state.forces[: self.own, None]
        # The linear reactions hold for the deformed shape too, once what it adds to Bᵀ s is counted as a load.
        loads = self.unbalanced(state)[:, None] + structure.B.T @ own
        return np.asarray(replace(structure, f=loads).reactions(own)[:, 0] + structure.G @ (structure.G.T @ pushes))

    def force_scale(self, state: State) -> float:
        return max(
            float(np.abs(state.forces).max(initial=0)), float(np.abs(state.loads.f).max()), 1e-3 * self.locked(state)
        )

    def locked(self, state: State) -> float:
        """The largest force from e0 and settlements if no joint moved."""
        loads = state.loads
        if not (loads.e0.any() or loads.u0.any()):
            return 0.0
        return float(np.abs(self.resistance.initial * (self.B @ loads.u0 - loads.e0))[: self.own].max(initial=0))

    def errors(self, state: State) -> tuple[float, float]:
        """The lack of equilibrium, and the force that the stiff rows still owe to deforming, over the largest force."""
        scale = self.force_scale(state) or 1.0
        owed = (state.forces + self.resistance.initial * state.set)[self.own :]
        residual = self.Tt @ self.unbalanced(state)
        return float(np.abs(residual).max(initial=0) / scale), float(np.abs(owed).max(initial=0) / scale)

    def tangent_k(self, state: State, floor: float = 1.0) -> sparse.csr_array:
        least = floor * self._floor
        return self.resistance.tangent(np.where(np.abs(state.slopes) < least, least, state.slopes))

    def tangent(self, state: State, forces: Floats | None = None, floor: float = 1.0) -> sparse.csr_array:
        """Over the freedoms. The geometric part is that of `forces`, if they are not the state's own."""
        A = self.B_at(state) @ self.T
        K = A.T.tocsr() @ (self.tangent_k(state, floor) @ A)
        if state.shape:
            K = K + self.Tt @ (state.shape.geometric(state.forces if forces is None else forces) @ self.T)
        return sparse.csr_array(K)

    def factorise(self, tangent: sparse.csr_array, damping: float = 0.0) -> Factor:
        """`damping` ties every joint to where it is, by a spring."""
        damping += _FLOOR * self.softest * (self.as_built.mechanisms > 0 or not tangent.diagonal().all())
        return factorise_tangent(tangent + damping * self.mass_like if damping else tangent)

    @cached_property
    def softest(self) -> float:
        return float(self.resistance.initial[self.axial_rows].min(initial=self.stiffest))

    def factor_at(self, state: State, floor: float = 1.0) -> Factor:
        """While displacements are small, loads that slacken the same rows share one."""
        if self.large:
            return self.factorise(self.tangent(state))
        key = np.append(state.slopes, floor).tobytes()
        factor = self._factors.pop(key, None) or self.factorise(self.tangent(state, floor=floor))
        self._factors[key] = factor
        if len(self._factors) > max(2, min(256, _MOST_KEPT // (1 + self.T.shape[1]))):
            del self._factors[next(iter(self._factors))]
        return factor

    def turn(self, motion: Floats) -> float:
        """The most that a motion turns or strains any member, or moves a joint beside the structure's size."""
        relative = np.abs(self.chords.relative(motion)).max(axis=1, initial=0) / self.chords.lengths
        by_joint = np.abs(motion.reshape(-1, SLOTS))
        return float(max(relative.max(initial=0), by_joint[:, 3:].max(), by_joint[:, :3].max() / self.size))

    def members_in(self, rows: Floats) -> Ints:
        """Those whose axial rows have a good share of these values, largest first."""
        size = np.abs(rows[self.axial_rows])
        order = np.argsort(-(size / (size.max(initial=0) or 1)).round(6), kind="stable")
        return order[: np.count_nonzero(size > 1e-3 * np.abs(rows).max(initial=0))]
