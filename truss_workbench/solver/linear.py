"""The linear solution of every case from one factorisation."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import qr

from ..model.columns import Floats, Ints
from .factor import Solve, factorise
from .mechanisms import joint_modes, limit_for, null_space
from .members import SLOTS
from .refine import Refined, largest, refine
from .structure import Structure
from .system import Mechanisms, NoEquilibrium, System

__all__ = ["NoEquilibrium", "Solution", "by_joint", "solve_linear"]


@dataclass(frozen=True)
class Solution:
    """Arrays have a column for each case."""

    displacements: Floats  # by slot
    forces: Floats  # s
    locked: Floats  # the largest force in each case if no joint moved: the scale of its round-off
    indeterminacy: int
    mechanisms: int
    moving: Ints  # the joints that the mechanisms move, farthest first
    weak: Ints  # the joints that are almost straight
    system: System  # answers further loads with the same factors


def _solve_with_probe(
    A: sparse.csr_array, k: sparse.csr_array, joints: Ints, loads: Floats, start: Floats, limit: float
) -> tuple[Solve, Refined, bool]:
    """Solve a random load beside the real ones. Only a structure with no mechanism can carry it."""
    probe = np.random.default_rng(0).normal(size=(len(loads), 1))
    with np.errstate(all="ignore"):  # a mechanism may overflow
        solve = factorise(A.T @ (k @ A), joints, 3 * (1 + loads.shape[1]))
        found = refine(A, k, solve, np.hstack([probe, loads]), np.pad(start, ((0, 0), (1, 0))))
        q = found.q[:, 0]
        sound = np.linalg.norm(found.residual[:, 0]) < 1e-4 and np.linalg.norm(A @ q) >= limit * np.linalg.norm(q)
    return solve, Refined(found.q[:, 1:], found.forces[:, 1:], found.residual[:, 1:], found.settled[1:]), bool(sound)


def by_joint(values: Floats) -> Floats:
    """The size at each joint of a vector, or of several, over the slots."""
    return np.asarray(np.linalg.norm(values.reshape(len(values) // SLOTS, -1), axis=1))


def solve_linear(structure: Structure) -> Solution:
    """Raises NoEquilibrium if a load drives a mechanism. Other mechanisms are left out of the displacements."""
    B, k, T, f = structure.B, structure.k, structure.T, structure.f
    A = B @ T
    start = k @ (B @ structure.u0 - structure.e0)
    limit = limit_for(structure.points, structure.model.lengths)
    # A spring across the plane resists nothing, and is no redundant.
    idle_springs = np.count_nonzero(abs(A[A.shape[0] - len(structure.supports.springs.slots) :]).sum(axis=1) < 1e-9)

    local = joint_modes(A, structure.slot_of_freedom // 3)
    loose = T @ local.loose
    crookedness = np.sqrt(np.asarray((A @ local.loose).power(2).sum(axis=0))).ravel()
    if local.held is not None:
        A, T = A @ local.held, T @ local.held
    loads, joints = T.T @ f, local.held_owner // 2
    solve, found, sound = _solve_with_probe(A, k, joints, loads, start, limit)
    modes, all_counted = (np.zeros((len(loads), 0)), True) if sound else null_space(A, joints, limit, loads)
    mechanisms = Mechanisms(loose, local.loose_owner, crookedness, T, modes, limit, all_counted)
    mechanisms.refuse_driven(f)
    if not all_counted:
        raise NoEquilibrium(None, T @ modes.sum(axis=1), mechanisms.count, all_counted)

    reach = np.zeros(len(structure.points))
    kept = np.arange(len(loads))
    if modes.shape[1]:
        reach = by_joint(T @ modes)
        kept = np.sort(qr(modes.T, mode="r", pivoting=True)[1][modes.shape[1] :])  # hold one freedom for each mode
        A, T, loads, joints = A[:, kept], T[:, kept], loads[kept], joints[kept]
        solve, found, _ = _solve_with_probe(A, k, joints, loads, start, limit)
    reach[mechanisms.sliding] = 1
    system = System(T, A, k, solve, mechanisms, joints, kept)
    return Solution(
        displacements=system.displacements(found, loads, start) + structure.u0,
        forces=found.forces,
        locked=largest(start),
        indeterminacy=int(A.shape[0] - idle_springs - A.shape[1]),
        mechanisms=mechanisms.count,
        moving=np.argsort(-reach, kind="stable")[: np.count_nonzero(reach > 1e-6 * reach.max())],
        weak=np.unique(local.weak_owner // 2),
        system=system,
    )
