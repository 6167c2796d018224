"""Linear statics: every case and combination of a model."""

from collections.abc import Iterator

import numpy as np

from ..model.checked import Checked
from ..model.columns import Floats
from ..model.errors import Finding, InputError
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
        added[case] = (
            diagrams_of(model, beams.bending, spread[case], loads, model.factors[:, case]).energy.sum() - of_ends[case]
        )
    return added


def _not_solved_yet(model: Checked) -> Iterator[Finding]:
    """What the format can state and this solver cannot do. Ignoring it would give wrong numbers."""
    materials, members, supports = model["materials"], model["members"], model["supports"]
    used = np.isin(np.arange(len(materials)), members["material"])
    paired = [any(isinstance(f, list) for f in factors.values()) for factors in model["combinations"]["factors"]]
    for table, rows, what, advice in (
        (members, ~members.holds("type", None, "bar", "spring", "beam", "rigid"), "cables and struts", "Make it a bar"),
        (materials, used & ~materials.holds("law", None, "elastic"), "nonlinear materials", "Remove its law"),
        (supports, supports.holds("one_way", True), "one-way supports", "Remove one_way"),
        (model["traffic"], model["traffic"].given("id"), "traffic", "Put its loads on nodes"),
        (model["combinations"], paired, "paired factors", "Write a combination for each factor"),
    ):
        for row in np.flatnonzero(rows)[:20]:
            yield table.finding(row, f"this version does not solve {what}. {advice}.")


def analyse(model: Checked) -> Statics:
    """Raises UnstableError if a load drives a mechanism."""
    if faults := list(_not_solved_yet(model)):
        raise InputError(faults)
    structure = build(model)
    try:
        solution = solve_linear(structure)
    except NoEquilibrium as failure:
        raise explain(structure, failure) from None
    return statics_from(structure, solution)


def statics_from(structure: Structure, solution: Solution) -> Statics:
    """The solution has a column for each case, which are then superposed, or one for each combination too."""
    model = structure.model
    whole = solution.forces.shape[1] > len(model.case_ids)

    def combined(values: Floats) -> Floats:
        return (
            np.hstack([values, values @ model.factors[: values.shape[1], values.shape[1] :]])
            if values.shape[1] < len(model.result_ids)
            else values
        )

    forces, loads = combined(solution.forces), combined(structure.f)
    reactions = structure.reactions(forces, loads)
    # Round-off follows the cases' own sizes, even where a combination cancels them.
    scale = np.maximum(largest(solution.forces), largest(loads[:, : len(solution.locked)]))
    scale = np.maximum(scale, 1e-4 * solution.locked) @ (np.eye(len(scale)) if whole else np.abs(model.factors))
    axial, beam_forces = np.zeros((len(model.lengths), forces.shape[1])), np.zeros((forces.shape[1], 0, 6))
    energy = np.einsum("rc,rc->c", forces, structure.flexibility @ forces) / 2
    for kind, rows in structure.by_kind(forces):
        axial[kind.members] = kind.axial(rows)
        if isinstance(kind, Beams):
            beam_forces = kind.spread(rows)
            excess = mid_length_excess(kind.bending, structure.loading.on_members, len(model.case_ids))
            axial[kind.members] += combined(excess.T)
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
