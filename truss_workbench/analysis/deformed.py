"""Values along beams that have moved far: those of their pieces, each in the axes to which it has turned."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..model.columns import Floats
from ..solver.members import SLOTS
from ..solver.nonlinear.equations import Equations, State
from ..solver.nonlinear.pieces import Pieces
from ..solver.nonlinear.turning import chord_angles
from .diagrams import Diagrams, diagrams_of
from .piecewise import Piecewise


@dataclass(frozen=True)
class DeformedDiagrams(Diagrams):
    shape: Piecewise

    @cached_property
    def sag(self) -> Piecewise:
        return self.shape


def _turned_axes(pieces: Pieces, moved: Floats) -> Floats:
    """[piece, axis, xyz], with x along its chord."""
    axes, ends, frame = pieces.beams.bending.axes, pieces.beams.ends, pieces.structure.frame
    spans, relative = (np.diff(values[ends], axis=1)[:, 0] for values in (pieces.points, moved[:, :3]))
    if frame.dimension < 3:
        turns = np.outer(chord_angles(spans, relative, frame.axes[2]), frame.axes[2])
    else:
        twists = np.einsum("pa,pa->p", moved[ends, 3:].mean(axis=1), axes[:, 0])
        turns = np.cross(axes[:, 0], relative) / pieces.beams.bending.lengths[:, None] + twists[:, None] * axes[:, 0]
    turns, angle = turns[:, None], np.linalg.norm(turns, axis=1)[:, None, None] / np.pi
    crossed = np.cross(turns, axes)
    return np.asarray(axes + np.sinc(angle) * crossed + np.sinc(angle / 2) ** 2 / 2 * np.cross(turns, crossed))


def _on_bent_axis(straight: Piecewise, sag: Floats) -> Floats:
    """The resultants about the bent axis, and in the axes of its sections. `sag` is in those of the chord."""
    terms = np.pad(straight.terms, ((0, 0), (0, 0), (0, sag.shape[2] - straight.terms.shape[2])))
    slope = np.pad(sag[..., 1:] * np.arange(1, sag.shape[2]), ((0, 0), (0, 0), (0, 1))) / straight.length[:, None, None]
    n, vy, vz = straight.terms[:, :3, :1].transpose(1, 0, 2)
    terms[:, 0] += vy * slope[:, 1] + vz * slope[:, 2]
    terms[:, 1:3] -= n[:, None] * slope[:, 1:]
    terms[:, 4] -= n * sag[:, 2]
    terms[:, 5] += n * sag[:, 1]
    return terms


def deformed_diagrams(equations: Equations, state: State) -> Diagrams:
    pieces, model = equations.assembly.pieces, equations.structure.model
    assert pieces
    moved, weights = state.u.reshape(-1, SLOTS), state.loads.weights
    bending = replace(pieces.beams.bending, axes=_turned_axes(pieces, moved))
    own = diagrams_of(model, bending, equations.piece_forces(state), pieces.loads, weights)
    piece, sag = own.principal.beam, own.sag.terms.copy()
    beam, lengths = pieces.beam[piece], bending.lengths[piece]
    terms = _on_bent_axis(own.principal, bending.axes[piece] @ sag)
    whole = Piecewise(beam, own.principal.start + pieces.rank[piece] * lengths, own.principal.length, terms)

    for sign, ends, along, length in (
        (1, pieces.beams.ends[piece], own.principal, lengths),
        (-1, pieces.whole.ends[beam], whole, pieces.whole.bending.lengths[beam]),
    ):
        i, j = sign * moved[ends, :3].transpose(1, 0, 2)
        sag[..., 0] += i + (j - i) * (along.start / length)[:, None]
        sag[..., 1] += (j - i) * (along.length / length)[:, None]
    last = np.cumsum(pieces.counts) - 1
    moments = np.column_stack([own.joint_moments[last + 1 - pieces.counts, 0], own.joint_moments[last, 1]])
    return DeformedDiagrams(model, pieces.whole.bending, whole, moments, whole.of(sag))
