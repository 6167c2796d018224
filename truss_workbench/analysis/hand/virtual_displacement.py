"""The principle of virtual displacements: release one force, move the mechanism, and let the work add up to zero."""

from dataclasses import dataclass

import numpy as np

from ...model.columns import Floats, Ints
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
    """It needs a primary structure. None if no motion deforms it: it joins two points of one rigid body."""
    equations, primary = problem.equations, problem.working.primary
    assert primary
    moved = unknown
    if unknown in primary.redundants:  # it changes places with the kept unknown that its state strains most
        state = primary.unit_states[primary.kept, np.flatnonzero(primary.redundants == unknown)[0]]
        if not state.any():
            return None
        moved = int(primary.kept[np.abs(state / equations.unknown_arms[primary.kept]).round(9).argmax()])
    motion = primary.motion(moved)
    motion /= (equations.H.T @ motion)[unknown]
    others = np.setdiff1d(np.append(primary.redundants, moved), unknown)
    strains = (equations.H.T @ motion)[others]
    deformed = np.abs(strains) * equations.unknown_arms[others] > 1e-11 * equations.unknown_arms[unknown]
    strained, strains = others[deformed], strains[deformed]
    value = problem.loads @ motion - problem.hand_forces[strained] @ strains
    return VirtualDisplacement(unknown, motion, strained, strains, float(value))
