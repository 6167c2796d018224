"""The principle of virtual displacements: release one force, move the mechanism, and let the work add up to zero."""

from dataclasses import dataclass

import numpy as np

from ...model.columns import Floats, Ints
from .primary import choose_primary
from .problem import Problem


@dataclass(frozen=True)
class VirtualDisplacement:
    """x δd = Σ f δw - Σ X δd_X, where the released unknown deforms by δd = 1."""

    unknown: int
    motion: Floats  # δw, by freedom
    strained: Ints  # the redundants that the motion deforms too, if the structure is indeterminate
    strains: Floats
    value: float


def virtual_displacement(problem: Problem, unknown: int) -> VirtualDisplacement | None:
    """None if no motion deforms it: it joins two points of one rigid body."""
    equations, primary = problem.equations, problem.working.primary
    if primary is None or unknown not in primary.kept:
        primary = choose_primary(equations, liking=np.where(np.arange(len(problem.forces)) == unknown, 1e4, 1.0))
    if unknown not in primary.kept:
        return None
    motion = primary.motion(unknown)
    strains = (equations.H.T @ motion)[primary.redundants]
    deformed = np.abs(strains) * equations.unknown_arms[primary.redundants] > 1e-11 * equations.unknown_arms[unknown]
    strained, strains = primary.redundants[deformed], strains[deformed]
    value = problem.loads @ motion - problem.hand_forces[strained] @ strains
    return VirtualDisplacement(unknown, motion, strained, strains, float(value))
