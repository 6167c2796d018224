"""What holds each member sideways, as geometry: straight runs past joints that hold nothing, and sway."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ..analysis.statics import Statics
from ..model.columns import Floats, Ints, Mask
from ..solver.bending import hinged_ends
from ..solver.members import SLOTS
from ..solver.restraints import Supports

_BRACES = 0.1  # the least component of a member, across another, that holds it
_STRAIGHT = 0.99  # the cosine between members that continue one another
_FULL_BRACING = 8  # times N/L: twice the stiffness at which springs act as supports


@dataclass(frozen=True)
class Holding:
    """Arrays of [member, axis]. Buckling about y moves a member along z, and about z along y."""

    runs: Floats  # the straight length between the joints that hold it
    loose: Mask  # even that run can swing, were the joints pinned
    free_tip: Mask  # the run ends in the air
    across: Mask  # the axis moves it out of the structure's plane
    only_across: Mask  # and not at all within it


def _ties(statics: Statics, compression: Floats) -> tuple[Ints, Floats, Ints, Floats]:
    """All that holds joints apart, as two joints and a direction; and all that holds them to the ground."""
    model, points, ends = statics.model, statics.points, statics.ends
    joint_of_node = np.searchsorted(statics.nodes, np.arange(len(model.points)))
    needed = np.zeros(len(points))
    np.maximum.at(needed, ends, (_FULL_BRACING * compression / model.lengths)[:, None])
    soft = model.is_spring & (model["members"]["k"] < needed[ends].max(axis=1, initial=0))
    pairs = [ends[~soft & ~model["members"].given("via")], joint_of_node[model.cable_legs[1]]]
    for nodes in model["rigid"]["nodes"]:
        pairs.append(joint_of_node[np.array(list(combinations(nodes, 2)), np.intp).reshape(-1, 2)])
    joined = np.vstack(pairs)
    spans = points[joined[:, 1]] - points[joined[:, 0]]
    spans /= np.maximum(np.linalg.norm(spans, axis=1, keepdims=True), 1e-300)

    supports = Supports.from_table(model["supports"], joint_of_node)
    sprung, way = np.divmod(supports.springs.slots, SLOTS)
    stiff = (way < 3) & (supports.springs.k >= needed[sprung])
    held = np.concatenate([supports.joints, supports.one_way.joints, sprung[stiff]])
    return joined, spans, held, np.vstack([supports.directions[:, :3], supports.one_way.normals, np.eye(3)[way[stiff]]])


def _swaying(count: int, joined: Ints, spans: Floats, held: Ints, directions: Floats) -> Floats:
    """[joint, xyz, sample]: random motions that strain no tie, by inverse iteration."""

    def rows(joints: Ints, vectors: Floats) -> sparse.csr_array:
        places = (np.repeat(np.arange(len(joints)), 3), (3 * joints[:, None] + np.arange(3)).ravel())
        return sparse.csr_array((vectors.ravel(), places), shape=(len(joints), 3 * count))

    ties, shift = sparse.vstack([rows(joined[:, 1], spans) - rows(joined[:, 0], spans), rows(held, directions)]), 1e-12
    solve = splu(sparse.csc_matrix(ties.T @ ties + shift * sparse.identity(3 * count))).solve
    motions = np.random.default_rng(0).normal(size=(3 * count, 3))
    for _ in range(3):
        motions = shift * solve(motions)
    return motions.reshape(count, 3, 3)


def straight_runs(ends: Ints, along: Floats, free: Mask) -> tuple[Ints, Mask]:
    """The run of each member, and the [member, end] at which a run goes on. It can do so only where that is `free`."""
    meeting: dict[int, list[tuple[int, int]]] = {}
    for member, end in zip(*np.nonzero(free), strict=True):
        meeting.setdefault(ends[member, end], []).append((member, end))
    links, inner = [], np.zeros_like(free)
    for there in meeting.values():
        for first, second in combinations(there, 2):
            opposed = along[first[0]] @ along[second[0]] * (-1 if first[1] == second[1] else 1) > _STRAIGHT
            if opposed and not inner[first] and not inner[second]:
                links.append((first[0], second[0]))
                inner[first] = inner[second] = True
    pairs = np.array(links, np.intp).reshape(-1, 2).T
    graph = sparse.csr_matrix((np.ones(len(links)), tuple(pairs)), shape=(len(ends),) * 2)
    return connected_components(graph, directed=False)[1], inner


def holding_of(statics: Statics, axes: Floats, compression: Floats, inside: Mask) -> Holding:
    """A plane structure is held across its plane wherever members meet at an angle, except at the joints `inside`."""
    model, ends, count = statics.model, statics.ends, len(statics.points)
    joined, spans, held, directions = _ties(statics, compression)
    meeting = np.zeros((count, 3, 3))
    np.add.at(meeting, joined, (spans[:, :, None] * spans[:, None, :])[:, None])
    branching = np.linalg.eigvalsh(meeting)[:, 1] > _BRACES**2
    np.add.at(meeting, held, directions[:, :, None] * directions[:, None, :])
    sideways = axes[:, :0:-1]
    outward = np.zeros((len(ends), 2))
    if statics.dimension < 3:
        normal = statics.axes[2]
        outward = np.abs(sideways @ normal)
        braced = branching & ~inside
        braced[statics.supported] = True
        meeting[braced] += np.outer(normal, normal)
        held, directions = np.append(held, np.arange(count)), np.vstack([directions, np.tile(normal, (count, 1))])
    give = np.linalg.inv(meeting + 1e-4 * np.eye(3))
    pinned, across, only_across = ~model.is_beam[:, None] | hinged_ends(model), outward > _BRACES, outward > _STRAIGHT
    may_sway = model.is_beam.any() or statics.mechanisms or model.is_spring.any()
    may_sway = may_sway or model["supports"].given("kx", "ky", "kz").any()
    motions = _swaying(count, joined, spans, held, directions) if may_sway else np.zeros((count, 3, 1))

    runs, loose, free_tip = np.zeros((len(ends), 2)), np.zeros_like(across), np.zeros_like(across)
    for axis in (0, 1):
        way = sideways[:, axis]
        free = np.einsum("ma,meab,mb->me", way, give[ends], way) > 1 / _BRACES**2
        run, inner = straight_runs(ends, axes[:, 0], free)
        runs[:, axis] = np.bincount(run, model.lengths)[run]
        free_tip[:, axis] = np.bincount(run, (free & ~inner).any(axis=1))[run] > 0
        broken = np.bincount(run, (inner & pinned).any(axis=1))[run] > 0
        # Each run has two outer ends, unless it is a ring.
        member, end = np.nonzero(~inner)
        order = np.argsort(run[member], kind="stable")
        member, joint = member[order][::2], ends[member, end][order]
        swings = np.ones(len(ends), bool)
        moved = np.einsum("ra,ras->rs", way[member], motions[joint[::2]] - motions[joint[1::2]])
        swings[run[member]] = np.abs(moved).max(axis=1, initial=0) > 1e-4
        loose[:, axis] = ~only_across[:, axis] & (swings[run] | broken | free_tip[:, axis])
    return Holding(runs, loose, free_tip, across, only_across)
