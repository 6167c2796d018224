"""Buckling of the structure as a whole, which no check of a member between its own joints can see.

Every member is given its least axial force of any loading. No one loading is worse, so one analysis bounds them all.
"""

import numpy as np

from ..analysis.stability.buckling import buckling_along
from ..analysis.stability.preload import Preload, geometric_stiffness
from ..analysis.stability.stretches import Stretch, system_of
from ..analysis.statics import Statics
from ..model.columns import Floats
from ..model.errors import UnstableError
from ..solver.eigen import lowest_modes
from ..solver.geometric import string_stiffness
from ..solver.interior import Matrix
from ..solver.members import SLOTS
from ..solver.pencil import Pencil, linearised
from ..solver.structure import Structure, build

FIRST_ORDER = 10  # the buckling factor from which second-order effects may be left out (EN 1993-1-1 5.2.1)
_MODES = 6
_TAKES_PART = 0.05  # of the most that any member does in a mode


def _loaded(statics: Statics, least: Floats, across: bool) -> tuple[Structure, Preload]:
    """A cable that can go slack counts half, as one of a crossed pair does."""
    structure, model = build(statics.model, across=across), statics.model
    members, slopes, forces = structure.member_of_row, structure.k.diagonal(), np.zeros(structure.B.shape[0])
    slopes[np.flatnonzero((model["members"].holds("type", "cable") & (least <= 0))[members])] /= 2
    forces[: len(members)] = least[members] * (np.array(structure.name_of_row) == "N")
    preload = Preload(forces, structure.B.T @ forces, np.zeros(len(model.case_ids)))
    return linearised(structure, slopes, np.ones(len(structure.supports.one_way.joints), bool)), preload


def _lowest_of_each(factors: Floats, parts: Floats) -> Floats:
    """From what each member does in each mode [mode, member]. Infinite where it takes part in none."""
    taking = parts >= _TAKES_PART * parts.max(axis=1, keepdims=True)
    return np.asarray(np.where(taking, factors[:, None], np.inf).min(axis=0, initial=np.inf))


def sway_factors(statics: Statics, least: Floats) -> Floats:
    """Each member's, from the lowest mode that moves it, with the beams bending along their length. NaN if unknown."""
    unknown = np.full(len(least), np.nan)
    if statics.mechanisms or len(statics.model["rigid"]):
        return unknown
    structure, preload = _loaded(statics, least, across=True)
    idle, bearing = np.zeros(len(preload.forces), bool), np.zeros(len(structure.supports.one_way.joints), bool)
    try:
        stretch = Stretch(structure, 0, np.inf, preload.plus(-1, preload), preload, idle, bearing, system_of(structure))
        shapes = buckling_along([stretch], "its loads", count=_MODES).shapes
    except UnstableError:
        return unknown
    moved = []
    for mode in range(len(shapes)):
        ends, bows = shapes.joints(mode)[structure.ends, :3], shapes.bows(mode)
        moved.append(np.linalg.norm(ends if bows is None else np.hstack([ends, bows]), axis=2).max(axis=1))
    return np.minimum(_lowest_of_each(shapes.values, np.array(moved)), shapes.values[-1]) if moved else unknown


def joint_factors(statics: Statics, least: Floats, sideways: Floats) -> Floats:
    """[member, axis], from the lowest mode of the joints alone that it drives. Infinite from FIRST_ORDER on.

    `sideways` [member, axis, xyz] is the way in which buckling about each axis moves it.
    """
    structure, preload = _loaded(statics, least, across=False)
    geometric, beams = geometric_stiffness(structure, None, preload), np.flatnonzero(statics.model.is_beam)
    spans = np.diff(structure.points[structure.ends[beams]], axis=1)[:, 0]
    geometric = geometric + string_stiffness(structure.ends[beams], spans, least[beams], len(structure.points))
    pencil = Pencil(system_of(structure), Matrix((geometric.shape[0], 0)), None)
    softening = -pencil.reduced(Matrix(geometric))
    problem = pencil.problem(0 * softening, softening) if softening.count_nonzero() else None
    if problem is None or problem.shifted(FIRST_ORDER):
        return np.full((len(least), 2), np.inf)
    factors, vectors = lowest_modes(problem, _MODES)
    moved = (pencil.T @ vectors).reshape(-1, SLOTS, len(factors))[structure.ends, :3]
    across = np.einsum("mab,mbk->kma", sideways, moved[:, 1] - moved[:, 0])
    work = (-least / statics.model.lengths)[:, None] * across**2
    lowest = _lowest_of_each(np.where(factors < FIRST_ORDER, factors, np.inf), work.reshape(len(factors), -1))
    return lowest.reshape(-1, 2)
