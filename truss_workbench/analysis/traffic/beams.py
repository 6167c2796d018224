"""The forces along beams in each column of a basis, and their extremes with the forces that act at the same time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.columns import Floats, Ints
from ..diagrams import Diagrams, diagrams_of
from ..piecewise import Piecewise
from ..statics import Statics
from .extremes import Extremes
from .state import LoadState

_OWN = np.arange(6)
_MOST_ROUNDS = 5


def _side_by_side(curves: Sequence[Piecewise], lengths: Floats) -> Piecewise:
    """The quantities of all, on pieces that end wherever any of theirs do."""
    marks = np.unique(np.concatenate([each.beam + 1j * (each.start / lengths[each.beam]).round(12) for each in curves]))
    beam, count = marks.real.astype(np.intp), max(each.terms.shape[2] for each in curves)
    start = marks.imag * lengths[beam]
    length = np.where(np.diff(beam, append=-1) == 0, np.roll(start, -1), lengths[beam]) - start
    inside = (np.arange(count) + 0.5) / count
    values = np.concatenate([each.at(beam[:, None], start[:, None] + length[:, None] * inside) for each in curves], 2)
    terms = (np.linalg.inv(np.vander(inside, increasing=True)) @ values).transpose(0, 2, 1)
    terms[np.abs(terms) < 1e-11 * np.abs(terms).max(axis=2, keepdims=True)] = 0
    return Piecewise(beam, start, length, terms)


@dataclass(frozen=True, eq=False)
class BeamBasis:
    """The resultants are N, Vy, Vz, T, My and Mz, in local axes."""

    statics: Statics
    forces: Floats  # [column, beam, row of s]
    on_cases: Floats  # [column, case]: the factors on the loads along the beams
    deformed: Sequence[Diagrams] = ()  # of each column, with large displacements

    @cached_property
    def lengths(self) -> Floats:
        return self.statics.bending.lengths

    @cached_property
    def _ends(self) -> Floats:
        """[column, beam, end, resultant], without the loads along the beams."""
        bending = self.statics.bending
        actions = bending.end_actions(self.forces) * (not self.deformed)
        turned = actions.reshape(*actions.shape[:2], 4, 3) @ bending.turn.transpose(0, 2, 1)
        return np.asarray(turned.reshape(actions.shape))

    @cached_property
    def _spans(self) -> Piecewise:
        """What those loads add, as 6 quantities for each case; or all of each column that was solved whole."""
        statics, unloaded, count = self.statics, np.zeros(self.forces.shape[1:]), self.on_cases.shape[1]
        diagrams = self.deformed or [
            diagrams_of(statics.model, statics.bending, unloaded, statics.member_loads, weights)
            for weights in np.eye(max(count, 1), count)
        ]
        return _side_by_side([each.resultants for each in diagrams], self.lengths)

    @cached_property
    def _on_spans(self) -> Floats:
        if self.deformed:
            return np.eye(len(self.deformed))
        return self.on_cases if self.on_cases.size else np.zeros((len(self.forces), 1))

    @property
    def straight(self) -> bool:
        """Whether every diagram is a straight line."""
        return not self._spans.terms.any()

    @property
    def stations(self) -> Floats:
        """[beam, station, resultant]: where the search for extremes starts."""
        return self.evenly(2 if self.straight else 5)

    def evenly(self, count: int) -> Floats:
        return np.outer(self.lengths, np.linspace(0, 1, count))[..., None] * np.ones(6)

    def at(self, places: Floats) -> Floats:
        """[column, beam, station, resultant], each at its own distance [beam, station, resultant] from end i."""
        along = places / self.lengths[:, None, None]
        values = self._ends[:, :, :1] * (1 - along) + self._ends[:, :, 1:] * along
        if self.straight:
            return values
        spans = self._spans.at(np.arange(len(places))[:, None, None], places).reshape(*places.shape, -1, 6)
        return np.asarray(values + np.einsum("nc,bsrcr->nbsr", self._on_spans, spans))

    def under(self, weights: Floats, resultants: Ints = _OWN) -> Piecewise:
        """The diagram of each of `resultants`, under its own weights [column, beam, quantity or 1]."""
        spans, beam = self._spans, self._spans.beam
        weights = np.broadcast_to(weights, (*weights.shape[:2], len(resultants)))
        on_cases = np.einsum("nbq,nc->bcq", weights, self._on_spans)
        own = spans.terms.reshape(len(beam), -1, 6, spans.terms.shape[2])[:, :, resultants]
        terms = np.einsum("pcq,pcqk->pqk", on_cases[beam], own)
        at_i, at_j = np.einsum("nbq,nbeq->ebq", weights, self._ends[..., resultants])
        slope = ((at_j - at_i) / self.lengths[:, None])[beam]
        terms[..., 0] += at_i[beam] + slope * spans.start[:, None]
        terms[..., 1] += slope * spans.length[:, None]
        return spans.of(terms)


@dataclass(frozen=True, eq=False)
class BeamExtremes:
    """One side of an envelope: for each beam and resultant, its extreme anywhere along the beam."""

    basis: BeamBasis
    side: int
    places: Floats  # [beam, resultant], from end i
    weights: Floats  # [column, beam, resultant]: the loading that gives it
    _found: Extremes
    _indices: Ints

    def diagrams(self, resultant: int) -> Piecewise:
        """All six resultants, each beam being under the loading that gives its extreme of this one."""
        return self.basis.under(self.weights[..., [resultant]])

    @cached_property
    def worst(self) -> list[Diagrams]:
        """Under the loadings of N, My and Mz, which make the normal stress."""
        statics = self.basis.statics

        def principal(local: Piecewise) -> Piecewise:
            vectors = local.terms.reshape(-1, 2, 3, local.terms.shape[2])
            back = statics.bending.turn.transpose(0, 2, 1)[local.beam, None]
            return local.of((back @ vectors).reshape(local.terms.shape))

        at_joints = np.zeros((len(self.places), 2))
        return [Diagrams(statics.model, statics.bending, principal(self.diagrams(own)), at_joints) for own in (0, 4, 5)]

    @cached_property
    def together(self) -> Floats:
        """[beam, resultant that is extreme, resultant]: what acts at that place at the same time."""
        beams = np.arange(len(self.places))
        return np.stack([self.diagrams(own).at(beams, self.places[:, own]) for own in range(6)], axis=1)

    @property
    def values(self) -> Floats:
        return self.together[:, _OWN, _OWN]

    def state(self, beam: int, resultant: int) -> LoadState:
        return self._found.state(self._indices[beam, resultant], self.side)


def beam_extremes(basis: BeamBasis, found: Extremes, at: Callable[[Floats], Extremes], side: int) -> BeamExtremes:
    """`found` are the extremes at the stations, and `at` gives those at other places.

    The loading that governs at a station has a peak of its own along the beam, where another loading may do worse.
    """
    sign, count, asked = 2 * side - 1, len(basis.lengths), basis.stations
    beams = np.arange(count)[:, None]
    for _ in range(_MOST_ROUNDS):
        shown, indices = found, np.arange(asked.size).reshape(asked.shape)
        weights = found.weights(side, indices.ravel()).reshape(-1, count, asked[0].size)
        curves = basis.under(sign * weights, np.tile(_OWN, asked.shape[1]))
        heights = curves.peaks.high.reshape(asked.shape)
        best = 6 * heights.argmax(axis=1) + _OWN
        places = curves.peaks.high_at[beams, best]
        beyond, before = (curves.at(beams, places, early)[beams, _OWN, best] for early in (False, True))
        places = places - 2e-9 * basis.lengths[:, None] * (before > beyond)  # the near side of a jump
        gain = heights.max(axis=1) - (sign * found.on(side)).max(axis=1)
        if (gain <= 1e-7 * np.abs(heights).max()).all():
            break
        asked = places[:, None]
        found = at(asked)
    return BeamExtremes(basis, side, places, weights[:, beams, best], shown, indices.reshape(count, -1)[beams, best])
