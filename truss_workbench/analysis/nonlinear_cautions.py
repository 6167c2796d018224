"""Reasons to look twice at a nonlinear result."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..model.columns import Mask
from ..model.errors import Finding, listing, naming, sentence
from ..solver.linear import NoEquilibrium, solve_linear
from ..solver.nonlinear.equilibria import Equilibria
from ..solver.nonlinear.resistance import NONLINEAR
from .statics import Statics

_MOST_PATTERNS = 20  # of slack members that are searched for mechanisms


def nonlinear_cautions(found: Equilibria, statics: Statics) -> list[Finding]:
    """Those of the linear analysis that still hold, and more."""
    large = found.equations.large
    kept = [finding for finding in statics.warnings if not (large and finding.kind in _LINEAR_ONLY)]
    return [*kept, *about_laws(found, statics.case_ids), *_loose(found, statics)]


_LINEAR_ONLY = ("large_displacement", "mechanism", "near_mechanism")


def _about_rows(found: Equilibria, names: list[str], kind: str, rows: Mask, text: str) -> Iterator[Finding]:
    """`rows` is [column, row of B]. The text takes the members and support springs among them."""
    equations = found.equations
    structure, springs = equations.structure, equations.structure.supports.springs.slots
    if not rows.any():
        return
    cases, anywhere = tuple(np.array(names)[rows.any(axis=1)].tolist()), rows.any(axis=0)[: equations.own]
    members = tuple(structure.model["members"]["id"][row] for row in np.flatnonzero(anywhere[equations.axial_rows]))
    joints = tuple(
        structure.joint_ids[joint] for joint in np.unique(springs[anywhere[equations.own - len(springs) :]] // 6)
    )
    parts = [naming(noun, ids) for noun, ids in (("member", members), ("the spring at joint", joints)) if ids]
    yield Finding(kind, f"In {listing(cases)} {text.format(' and '.join(parts))}", joints, members, names=cases)


def about_laws(found: Equilibria, names: list[str]) -> Iterator[Finding]:
    resistance, model = found.equations.resistance, found.equations.structure.model
    if resistance.laws:
        yielded = np.array([state.spent > 0 for state in found.states])
        text = "there is plastic flow in {}. The loads were taken to grow together, from zero."
        yield from _about_rows(found, names, "yielded", yielded, text)
        beyond = np.array([resistance.beyond(state.strained) for state in found.states])
        text = "the law's range is exceeded in {}. Its last force was kept, but the real part may have broken."
        yield from _about_rows(found, names, "beyond_law", beyond, text)
    lawful = np.isin(model["members"]["material"], np.flatnonzero(model["materials"].holds("law", *NONLINEAR)))
    if beams := tuple(
        model["members"]["id"][row] for row in np.flatnonzero(lawful & model["members"].holds("type", "beam"))
    ):
        message = f"The material's law is not followed in {naming('beam', beams)}: beams stay elastic."
        yield Finding("elastic_beam", message, members=beams)


def _loose_joints(found: Equilibria, column: int) -> Mask:
    """Those that can move freely in this equilibrium."""
    equations, state = found.equations, found.states[column]
    loose = np.zeros(len(equations.structure.points), bool)
    if equations.large:
        if equations.T.shape[1]:
            stiffness, mode = equations.factor_at(state).nearest_mode(equations.T.shape[1])
            reach = np.linalg.norm((equations.T @ mode).reshape(-1, 6)[:, :3], axis=1)
            loose = (reach > 1e-3) & (stiffness < equations.least_stiffness)
        return loose
    working = state.slopes != 0
    working[equations.axial_rows[~found.slack[:, column]]] = True
    working[equations.contacts] = found.clearances[:, column] == 0
    rows = np.flatnonzero(np.r_[working[equations.contacts], working[: equations.own]])
    engaged = equations.engaged()
    try:
        without = solve_linear(replace(engaged, B=engaged.B[rows], k=engaged.k[rows][:, rows], e0=engaged.e0[rows]))
    except NoEquilibrium:  # too many mechanisms to count
        return ~loose
    loose[without.moving] = without.mechanisms > equations.as_built.mechanisms
    return loose


def _loose(found: Equilibria, statics: Statics) -> Iterator[Finding]:
    """Mechanisms that appear when parts go slack, and with large displacements those that tension does not hold."""
    equations = found.equations
    patterns = np.vstack([found.slack, found.clearances > 0]).T
    loose = np.zeros((len(patterns), len(statics.nodes)), bool)
    known: dict[bytes, Mask] = {}
    for column, pattern in enumerate(patterns):
        if equations.large and (pattern.any() or equations.as_built.mechanisms):
            loose[column] = _loose_joints(found, column)
        elif pattern.any() and (pattern.tobytes() in known or len(known) < _MOST_PATTERNS):
            if pattern.tobytes() not in known:
                known[pattern.tobytes()] = _loose_joints(found, column)
            loose[column] = known[pattern.tobytes()]
    if loose.any():
        cases = tuple(statics.case_ids[case] for case in np.flatnonzero(loose.any(axis=1)))
        ids = tuple(statics.joint_ids[joint] for joint in np.flatnonzero(loose.any(axis=0)))
        message = (
            f"in {listing(cases)}, {naming('joint', ids)} can move freely until a slack member or a gap takes up."
            " No load drives that motion, so the forces hold, but the displacements are one choice of many."
        )
        yield Finding("slack_mechanism", sentence(message), ids, names=cases)
