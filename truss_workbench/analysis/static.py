"""Linear statics: every case and combination of a model."""

import numpy as np

from ..model.checked import Checked
from ..model.columns import Floats
from ..solver.beams import Beams
from ..solver.bending import mid_length_excess
from ..solver.linear import NoEquilibrium, Solution, solve_linear
from ..solver.members import SLOTS
from ..solver.refine import largest
from ..solver.structure import Structure, build
from .cautions import cautions
from .diagrams import diagrams_of
from .instability import explain
from .statics import Statics
from .traffic.cautions import envelope_cautions
from .traffic.envelopes import exact_envelopes


def _by_case_and_joint(values: Floats) -> Floats:
    return values.T.reshape(values.shape[1], len(values) // SLOTS, SLOTS)


def _imbalance(structure: Structure, forces: Floats, loads: Floats, reactions: Floats, scale: Floats) -> Floats:
    """Each joint must balance, and so must the loads and reactions alone, in force and in moment."""
    arms = structure.points - structure.points.mean(axis=0)
    reach = np.abs(arms).max() or 1.0
    external = structure.G @ (structure.G.T @ loads) + reactions
    of_members = len(forces) - len(structure.supports.springs.slots)
    unbalanced = external - structure.B[:of_members].T @ forces[:of_members]
    at_joints = largest(unbalanced if structure.ties is None else structure.ties.merge.T @ unbalanced)
    applied = _by_case_and_joint(external)
    moment = (np.cross(arms, applied[..., :3]) + applied[..., 3:]).sum(axis=1) / reach
    overall = largest(np.hstack([applied[..., :3].sum(axis=1), moment]).T)
    size = np.maximum(scale, np.abs(applied[..., :3]).sum(axis=(1, 2)))
    return np.maximum(at_joints / np.where(scale > 0, scale, 1), overall / np.where(size > 0, size, 1))


def _energy_of_spans(structure: Structure, beams: Beams, forces: Floats) -> Floats:
    """What the loads along the beams add to the strain energy of their forces s."""
    model, loads = structure.model, structure.loading.on_members
    added, spread = np.zeros(forces.shape[1]), beams.spread(forces)
    of_ends = np.einsum("rc,rc->c", forces, beams.flexibility() @ forces) / 2
    for case in np.flatnonzero(model.factors[np.unique(loads.on(beams.members)[0].case)].any(axis=0)):
        diagrams = diagrams_of(model, beams.bending, spread[case], loads, model.factors[:, case])
        added[case] = diagrams.energy.sum() - of_ends[case]
    return added


def analyse(model: Checked, large: bool = False) -> Statics:
    """Raises UnstableError if a load drives a mechanism."""
    if large or model.is_nonlinear:
        from .nonlinear import analyse_nonlinear  # which a linear model need not load

        return analyse_nonlinear(model, large or model.large)
    structure = build(model)
    try:
        solution = solve_linear(structure)
    except NoEquilibrium as failure:
        raise explain(structure, failure) from None
    statics = statics_from(structure, solution)
    statics.envelopes.update(exact_envelopes(structure, solution.system, statics))
    statics.warnings.extend(envelope_cautions(statics))
    return statics


def statics_from(structure: Structure, solution: Solution) -> Statics:
    """Combinations are superposed from the cases."""
    model, factors = structure.model, structure.model.factors

    def combined(values: Floats) -> Floats:
        return np.hstack([values, values @ factors[:, values.shape[1] :]])

    forces, loads = combined(solution.forces), combined(structure.f)
    reactions = combined(structure.reactions(solution.forces))
    # Round-off follows the cases' own sizes, even where a combination cancels them.
    own_scale = np.maximum(np.maximum(largest(solution.forces), largest(structure.f)), 1e-4 * solution.locked)
    scale = own_scale @ np.abs(factors)
    axial, beam_forces = np.zeros((len(model.lengths), forces.shape[1])), np.zeros((forces.shape[1], 0, 6))
    energy = np.einsum("rc,rc->c", forces, structure.flexibility @ forces) / 2
    for kind, rows in structure.by_kind(forces):
        axial[kind.members] = kind.axial(rows)
        if isinstance(kind, Beams):
            beam_forces = kind.spread(rows)
            excess = mid_length_excess(kind.bending, structure.loading.on_members, len(model.case_ids))
            axial[kind.members] += excess.T @ model.factors
            energy += _energy_of_spans(structure, kind, rows)

    supported = structure.supports.supported
    statics = Statics(
        model=model,
        nodes=structure.nodes,
        supported=supported,
        turning=structure.turning,
        dimension=structure.frame.dimension,
        axes=structure.frame.axes,
        indeterminacy=solution.indeterminacy,
        mechanisms=solution.mechanisms,
        displacements=_by_case_and_joint(combined(solution.displacements)),
        reactions=_by_case_and_joint(reactions)[:, supported],
        axial=axial.T,
        beam_forces=beam_forces,
        strain_energy=energy,
        total_load=_by_case_and_joint(loads)[..., :3].sum(axis=1),
        imbalance=_imbalance(structure, forces, loads, reactions, scale),
        round_off=1e-10 * scale,
        warnings=[],
        slack_angle=structure.frame.slack,
    )
    statics.warnings.extend(cautions(structure, solution, statics))
    return statics
