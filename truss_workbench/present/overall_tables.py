"""Tables that look over all the results at once: the members' extremes, and the bill of members."""

import numpy as np

from ..analysis.statics import Statics
from ..model import units as u
from ..model.checked import Checked
from ..model.columns import Floats, Ints
from .beam_values import peak_stress
from .static_tables import clean_axial, clean_reactions, names_of
from .table import Column, Table


def design_cases(statics: Statics) -> range:
    """The results that extremes are taken over: the combinations, or the cases where there is none."""
    cases, results = len(statics.model.case_ids), len(statics.case_ids)
    return range(cases if results > cases else 0, results)


def usual_result(model: Checked) -> str | None:
    """The first combination, or else the first case."""
    return next(iter(model.result_ids[len(model.case_ids) :] or model.case_ids), None)


def design_forces(statics: Statics) -> Floats:
    """Axial forces as [design case, member], with round-off as zero."""
    cases = design_cases(statics)
    return np.array([clean_axial(statics, case) for case in cases]).reshape(len(cases), len(statics.ends))


def design_stresses(statics: Statics) -> Floats:
    """[design case, member]: in a beam, at its extreme fibres."""
    cases = design_cases(statics)
    return np.array([peak_stress(statics, case) for case in cases]).reshape(len(cases), len(statics.ends))


def extremes_table(statics: Statics) -> Table:
    """Each member's greatest and least axial force, tension positive, and its stress that is largest in size."""
    model, forces, stresses = statics.model, design_forces(statics), design_stresses(statics)
    names = [statics.case_ids[case] for case in design_cases(statics)]
    if not names:
        forces = stresses = np.full((1, len(statics.ends)), np.nan)
        names = ["–"]
    stress = np.take_along_axis(stresses, np.abs(stresses).argmax(axis=0)[None], axis=0)[0]
    most, least = forces.max(axis=0), forces.min(axis=0)
    carries = forces.any(axis=0)

    def governing(cases: Ints) -> list[str]:
        return [names[case] if loaded else "–" for case, loaded in zip(cases, carries, strict=True)]

    return Table(
        "Extremes",
        [
            Column("Member", statics.member_ids),
            Column("Section", names_of(model, "section")),
            Column.of("Length", model.lengths, u.LENGTH, model.units),
            Column.of("Max force", most, u.FORCE, model.units, forces),
            Column("Max in", governing(forces.argmax(axis=0))),
            Column.of("Min force", least, u.FORCE, model.units, forces),
            Column("Min in", governing(forces.argmin(axis=0))),
            Column.of("Peak stress", stress, u.STRESS, model.units),
        ],
        "members",
    )


def reaction_extremes_table(statics: Statics, moments: bool = False) -> Table:
    """A row for each force, or moment, of each support that is ever other than zero. There must be a design case."""
    cases, units = design_cases(statics), statics.model.units
    reactions = np.array([np.hsplit(clean_reactions(statics, case), 2)[moments] for case in cases])
    measure = u.MOMENT if moments else u.FORCE
    supports, axes = np.nonzero(reactions.any(axis=0))
    forces = reactions[:, supports, axes]
    return Table(
        "Extreme reactions",
        [
            Column("Joint", [statics.joint_ids[joint] for joint in statics.supported[supports]]),
            Column("Reaction", ["RM"[moments] + "xyz"[axis] for axis in axes]),
            Column.of("Max", forces.max(axis=0), measure, units, forces),
            Column("Max in", [statics.case_ids[cases[row]] for row in forces.argmax(axis=0)]),
            Column.of("Min", forces.min(axis=0), measure, units, forces),
            Column("Min in", [statics.case_ids[cases[row]] for row in forces.argmin(axis=0)]),
        ],
        "joints",
    )


def bill_table(statics: Statics) -> Table:
    """A row for each pair of section and material, with no total. Lengths are between joints."""
    model = statics.model
    pairs = list(zip(names_of(model, "section"), names_of(model, "material"), strict=True))
    row_of = {pair: row for row, pair in enumerate(dict.fromkeys(pairs))}
    rows = np.array([row_of[pair] for pair in pairs], np.intp)

    def total(values: Floats) -> Floats:
        return np.bincount(rows, values, len(row_of)).astype(float)

    return Table(
        "Bill of members",
        [
            Column("Section", [section for section, _ in row_of]),
            Column("Material", [material for _, material in row_of]),
            Column("Count", total(np.ones(len(rows))), scale=np.zeros(1)),  # no decimals
            Column.of("Length", total(model.lengths), u.LENGTH, model.units),
            Column.of("Mass", total(model.masses), u.MASS, model.units),
        ],
    )
