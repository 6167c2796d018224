"""Statics with one-way parts, laws or large displacements: every case and combination is solved whole."""

from dataclasses import replace

import numpy as np

from ..model.checked import Checked
from ..model.columns import Floats
from ..solver.members import SLOTS
from ..solver.nonlinear.equations import Equations
from ..solver.nonlinear.equilibria import Equilibria, load_columns, solve_columns
from ..solver.nonlinear.loading import Lost
from ..solver.structure import build
from .lost_equilibrium import explain_loss
from .nonlinear_cautions import nonlinear_cautions
from .static import statics_from
from .statics import Statics


def equations_of(model: Checked, large: bool = False) -> Equations:
    return Equations(build(model, across=large), large)


def solve_whole(equations: Equations, weights: Floats, names: list[str]) -> Equilibria:
    """For factors on the cases [case, column]. Raises UnstableError, which names the column."""
    try:
        return solve_columns(equations, *load_columns(equations, weights))
    except Lost as lost:
        raise explain_loss(equations, lost, names[lost.column]) from None


def _by_joint(values: Floats) -> Floats:
    return values.T.reshape(values.shape[1], len(values) // SLOTS, SLOTS)


def _imbalance(found: Equilibria, loads: Floats) -> Floats:
    """Each joint must balance, and so must the loads and reactions alone, where they act."""
    equations = found.equations
    structure = equations.structure
    applied = _by_joint(structure.G @ (structure.G.T @ loads) + found.reactions)
    arms = structure.points - structure.points.mean(axis=0) + equations.large * _by_joint(found.displacements)[..., :3]
    moment = (np.cross(arms, applied[..., :3]) + applied[..., 3:]).sum(axis=1) / equations.size
    overall = np.abs(np.hstack([applied[..., :3].sum(axis=1), moment * equations.is_objective])).max(axis=1)
    size = np.maximum(found.scale, np.abs(applied[..., :3]).sum(axis=(1, 2)))
    at_joints = [equations.errors(state)[0] for state in found.states]
    return np.asarray(np.maximum(at_joints, overall / np.where(size > 0, size, 1)))


def statics_of_equilibria(found: Equilibria) -> Statics:
    """They are those of the model's cases and plain combinations."""
    equations = found.equations
    structure = equations.structure
    f, e0, u0 = (values @ structure.model.factors for values in (structure.f, structure.e0, structure.u0))
    solution = replace(
        equations.as_built,
        displacements=equations.without_mechanisms(found.displacements),
        forces=found.forces,
        locked=np.array([equations.locked(state) for state in found.states]),
    )
    statics = statics_from(replace(structure, f=f, e0=e0, u0=u0), solution)
    statics = replace(
        statics,
        reactions=_by_joint(found.reactions)[:, statics.supported],
        strain_energy=found.energies.sum(axis=0),
        imbalance=_imbalance(found, f),
        round_off=np.maximum(statics.round_off, 1e-9 * found.scale),
        equilibria=found,
    )
    statics.warnings[:] = nonlinear_cautions(found, statics)
    return statics


def analyse_nonlinear(model: Checked, large: bool = False) -> Statics:
    """Raises UnstableError, with the load factor at which equilibrium was lost."""
    return statics_of_equilibria(solve_whole(equations_of(model, large), model.factors, model.result_ids))
