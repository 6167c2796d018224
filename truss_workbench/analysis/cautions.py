"""Reasons to look twice at a result."""

from collections.abc import Iterator

import numpy as np

from ..model.columns import Ints
from ..model.errors import Finding, counting, listing, naming, sentence
from ..model.validation import doubts
from ..solver.bending import bending_of
from ..solver.freedoms import skew_joints
from ..solver.linear import Solution
from ..solver.refine import largest
from ..solver.structure import Structure
from .statics import Statics

LARGE_TURN = 0.1  # rad
LARGE_STRAIN = 0.05
LARGE_SECOND_ORDER = 0.1  # the work of the forces on the members' turns, over their work on the elongations
LOST_DIGITS = 1e-4


def cautions(structure: Structure, solution: Solution, statics: Statics) -> Iterator[Finding]:
    yield from doubts(structure.model)
    yield from _about_joints(structure, solution, statics)
    yield from _about_loads(structure)
    yield from _about_beams(structure)
    yield from _large_displacements(statics)
    yield from _overstress(statics)
    yield from _lost_digits(structure, solution, statics)


def _about_joints(structure: Structure, solution: Solution, statics: Statics) -> Iterator[Finding]:
    def finding(kind: str, joints: Ints, message: str) -> list[Finding]:
        ids = tuple(statics.joint_ids[joint] for joint in joints)
        return [Finding(kind, sentence(message.format(naming("joint", ids))), ids)] if ids else []

    nodes = structure.model["nodes"]["id"]
    if unused := tuple(nodes[row] for row in np.setdiff1d(np.arange(len(nodes)), structure.nodes, True)):
        yield Finding("unused_node", f"Nothing uses {naming('node', unused)}: left out.", unused)
    if len(structure.ends):
        met = np.zeros(len(nodes), bool)
        for own in (structure.model.ends, structure.model.cable_legs[1], *structure.model["rigid"]["nodes"]):
            met[own] = True
        bare = np.flatnonzero(~met[structure.nodes])
        yield from finding("no_member", bare, "No member meets {}.")
    unsupported = "" if len(statics.supported) else " There is no support."
    yield from finding(
        "mechanism",
        solution.moving,
        f"{{}} can move without straining any member ({counting(solution.mechanisms, 'mechanism')}). No load"
        f" drives that motion, so the displacements leave it out, but a real structure needs bracing.{unsupported}",
    )
    yield from finding(
        "near_mechanism",
        solution.weak,
        "The members at {} are almost in one line or plane, and hardly resist a force across it."
        " If they are meant to be straight, make them exactly so.",
    )
    if structure.frame.dimension == 2:
        yield from finding(
            "skew_support",
            skew_joints(structure.frame, structure.supports),
            "The support at {} is skew to the structure's plane. With the hold across the plane it may fix more than"
            " was meant, and its reaction includes that hold. Use a normal in the plane for a roller.",
        )


def _about_beams(structure: Structure) -> Iterator[Finding]:
    model, ties = structure.model, structure.ties

    def finding(kind: str, members: Ints, message: str) -> list[Finding]:
        ids = tuple(model["members"]["id"][member] for member in np.unique(members))
        return [Finding(kind, sentence(message.format(naming("member", ids))), members=ids)] if ids else []

    if structure.beams and structure.flat.dimension == 2 and structure.frame.dimension == 3:
        bending = bending_of(model, structure.flat)
        text = "The principal axes of {} are skew to the structure's plane, so it was solved in 3D."
        yield from finding("skew_section", bending.members[bending.skew], text)
    if ties is not None:
        looped = ties.rows[np.abs(ties.undetermined[: len(ties.rows)]).max(axis=1, initial=0) > 1e-8]
        text = "Statics leaves the forces in a closed rigid figure open. Those of {} are one set of many that balance."
        yield from finding("rigid_loop", structure.member_of_row[looped], text)
        inside = [np.flatnonzero(np.isin(structure.ends, body).all(axis=1) & model.is_beam) for body in ties.bodies]
        text = (
            "A rigid body holds both ends of {}. The diagrams show a beam's own loads only, not what the body carries."
            " To see that, join all the body's nodes by beams."
        )
        yield from finding("inside_rigid_body", np.concatenate([ties.rows[:0], *inside]), text)


def _about_loads(structure: Structure) -> Iterator[Finding]:
    model, loads = structure.model, structure.model["loads"]
    if not len(loads) and not len(model["traffic"]):
        yield Finding("no_load", "The model has no load.")
    elif idle := tuple(model.case_ids[case] for case in np.setdiff1d(range(len(model.case_ids)), model.case_of_load)):
        yield Finding("no_load", f"No load belongs to {naming('case', idle)}.", names=idle)
    if structure.frame.slack > LOST_DIGITS:
        rows, vectors = structure.loading.directions(structure.supports)
        share = structure.frame.share_across(vectors)
        if share.max(initial=0) > LOST_DIGITS:
            text = f"{share.max():.2%} of it is across the structure. That was taken for rounding, and left out."
            yield loads.finding(rows[share.argmax()], text, "load_rounded")
    weighted = tuple(model["nodes"]["id"][row] for row in np.flatnonzero(model["nodes"]["mass"] > 0))
    if weighted and loads.given("self_weight").any():
        message = f"Self-weight covers the members only, not the mass at {naming('node', weighted)}."
        yield Finding("joint_mass", message, weighted)


def _large_displacements(statics: Statics) -> Iterator[Finding]:
    i, j = statics.ends.T
    lengths, spring = statics.model.lengths, statics.model.is_spring
    along = (statics.points[j] - statics.points[i]) / lengths[:, None]
    cases, members = [], np.zeros(len(lengths), bool)
    for case, name in enumerate(statics.case_ids):
        moved = statics.displacements[case, :, :3]
        relative = (moved[j] - moved[i]) / lengths[:, None]
        strain = np.einsum("ma,ma->m", relative, along)
        turn_squared = np.einsum("ma,ma->m", relative, relative) - strain**2
        large = (turn_squared > LARGE_TURN**2) | (np.abs(strain) > np.where(spring, 1, LARGE_STRAIN))
        if statics.has_beams:
            turned = np.linalg.norm(statics.displacements[case, :, 3:], axis=1) > LARGE_TURN
            large |= statics.model.is_beam & (turned[i] | turned[j])
        # A shallow arch is far from linear long before its members have turned by much.
        work = np.where(statics.unstressed(case), 0, statics.axial[case]) * lengths
        stored = 2 * statics.strain_energy[case] * (statics.has_beams or len(statics.model["rigid"]) > 0)
        if abs(work @ turn_squared) > LARGE_SECOND_ORDER * max(np.abs(work * strain).sum(), stored):
            large |= turn_squared > max(0.9 * turn_squared.max(), 1e-6)
        if large.any():
            cases.append(name)
            members |= large
    if cases:
        ids = tuple(statics.member_ids[member] for member in np.flatnonzero(members))
        message = (
            f"In {listing(cases)} the displacements are too large for the linear theory, at {naming('member', ids)}."
            " The real forces will differ. Check the units, or stiffen the structure."
        )
        yield Finding("large_displacement", message, members=ids, names=tuple(cases))


def _overstress(statics: Statics) -> Iterator[Finding]:
    model = statics.model
    if not model["materials"].given("fy", "ft", "fc").any():
        return
    pull, push = (np.where(np.isnan(own), model.of_material("fy"), own) for own in map(model.of_material, ("ft", "fc")))
    least, greatest = statics.extreme_stress
    over = (greatest > pull * (1 + 1e-9)) | (-least > push * (1 + 1e-9))
    if over.any():
        ids = tuple(statics.member_ids[member] for member in np.flatnonzero(over.any(axis=0)))
        cases = tuple(statics.case_ids[case] for case in np.flatnonzero(over.any(axis=1)))
        message = f"In {listing(cases)} the stress exceeds the material's strength in {naming('member', ids)}."
        yield Finding("overstress", message, members=ids, names=cases)


def _lost_digits(structure: Structure, solution: Solution, statics: Statics) -> Iterator[Finding]:
    """Equilibrium cannot see an error that is a self-stress. The round-off in k B u bounds it."""
    if not solution.indeterminacy or not solution.forces.size:
        return
    bound = largest(structure.k @ (abs(structure.B) @ np.abs(solution.displacements))) * np.finfo(float).eps
    scale = np.maximum(largest(solution.forces), statics.round_off[: len(bound)] * 1e6)
    if (error := np.divide(bound, scale, out=np.zeros_like(bound), where=scale > 0).max()) > LOST_DIGITS:
        message = (
            f"Round-off may have changed the forces by up to {100 * error:.2g}% of the largest."
            " The stiffnesses are far apart, or the structure is very slender."
        )
        yield Finding("lost_digits", message)
