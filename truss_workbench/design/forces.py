"""The forces that act together in each member, in the loadings that can govern its strength."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..analysis.statics import Statics
from ..analysis.traffic.envelopes import Envelope
from ..analysis.traffic.extremes import HIGH, LOW
from ..analysis.traffic.state import LoadState
from ..model.columns import Floats, Ints, Mask
from .beam_loadings import Loadings, loadings_of, steepest_loadings
from .loadings import envelope_of, strength_results
from .wind import wind_moments

Search = Callable[[int], LoadState]  # the loading behind each index
# A search, with the forces [member, state, 6] and their indices [member, state]. At -1 a state only fills a place.
States = tuple[Search, Floats, Ints]


@dataclass(frozen=True)
class Forces:
    """A state is one arrangement of the loads. All but N are sizes, each the largest along the member."""

    results: list[str]
    values: Floats  # [member, state, N Vy Vz T My Mz]
    origin: Ints  # [member, state, 3]: its place among the results and among the searches, and its index in that
    searches: list[Search]
    least_axial: Floats  # of each member, in any state

    @property
    def result(self) -> Ints:
        return self.origin[..., 0]

    def loading(self, member: int, state: int) -> LoadState:
        _, search, index = self.origin[member, state].tolist()
        return self.searches[search](index)


def _of_bars(statics: Statics, envelope: Envelope) -> Iterator[States]:
    is_beam, moments = statics.model.is_beam, wind_moments(statics, envelope)
    for side in (LOW, HIGH):
        values = np.zeros((len(is_beam), 1, 6))
        values[:, 0, 0] = np.where(is_beam, 0, envelope.axial.on(side))
        values[:, 0, 4:] = moments
        yield partial(envelope.axial.state, side=side), values, np.where(is_beam, -1, np.arange(len(is_beam)))[:, None]


def _of_beams(statics: Statics, envelope: Envelope, loadings: Loadings) -> States:
    count, beams, own = len(statics.ends), statics.bending.members, loadings.indices
    peaks = envelope.basis.beams.under(loadings.weights.repeat(6, axis=2), np.tile(np.arange(6), own.shape[1])).peaks
    low, high = (peak.reshape(*own.shape, 6) for peak in (peaks.low, peaks.high))
    values, indices = np.zeros((count, 2 * own.shape[1], 6)), np.full((count, 2 * own.shape[1]), -1)
    values[beams], indices[beams] = np.tile(np.maximum(high, -low), (1, 2, 1)), np.tile(own, 2)
    values[beams, :, 0] = np.hstack([low[..., 0], high[..., 0]])
    return loadings.state, values, indices


def _unsurpassed(values: Floats, is_real: Mask) -> Ints:
    """[member, kept]: the states that no other equals or exceeds in every force."""
    sizes = np.concatenate([np.maximum(-values[..., :1], 0), np.maximum(values, 0)], axis=2)
    sizes = sizes[..., sizes.any(axis=(0, 1))]
    sizes /= np.maximum(sizes.max(axis=1, keepdims=True), 1e-300)
    scores, members, kept = np.where(is_real, sizes.sum(axis=2), -1), np.arange(len(values)), list[Ints]()
    while (left := scores.max(axis=1) >= 0).any():
        kept.append(np.where(left, scores.argmax(axis=1), kept[0] if kept else 0))
        scores[(sizes <= sizes[members, kept[-1], None] + 1e-12).all(axis=2)] = -1
    return np.column_stack(kept)


def _extended(statics: Statics, known: Forces, states_of: Callable[[Envelope], Iterable[States]]) -> Forces:
    searches, parts, origins = list(known.searches), [known.values], [known.origin]
    for result, name in enumerate(known.results):
        for search, values, indices in states_of(envelope_of(statics, name)):
            parts.append(values)
            origins.append(np.stack(np.broadcast_arrays(result, len(searches), indices), axis=2))
            searches.append(search)
    values, origin = np.concatenate(parts, axis=1), np.concatenate(origins, axis=1)
    sizes = np.abs(values) / np.where(np.arange(6) < 3, 1, statics.model.lengths[:, None, None])
    values[sizes <= max(1e-9 * sizes.max(initial=0), statics.round_off.max(initial=0))] = 0
    is_real = origin[..., 2] >= 0
    kept = _unsurpassed(values, is_real)[..., None]
    least = np.minimum(known.least_axial, np.where(is_real, values[..., 0], np.inf).min(axis=1))
    values, origin = np.take_along_axis(values, kept, 1), np.take_along_axis(origin, kept, 1)
    return Forces(known.results, values, origin, searches, least)


def forces_of(statics: Statics) -> Forces:
    def states(envelope: Envelope) -> Iterator[States]:
        yield from _of_bars(statics, envelope)
        if statics.has_beams:
            yield from (_of_beams(statics, envelope, each) for each in loadings_of(statics, envelope))

    count, results = len(statics.ends), strength_results(statics.model)
    none = Forces(results, np.empty((count, 0, 6)), np.empty((count, 0, 3), np.intp), [], np.full(count, np.inf))
    return _extended(statics, none, states)


def with_steepest(statics: Statics, known: Forces, slopes: Floats) -> Forces:
    """With the loadings that go furthest along these slopes [beam, aim, force]."""

    def states(envelope: Envelope) -> Iterator[States]:
        return (_of_beams(statics, envelope, each) for each in steepest_loadings(statics, envelope, slopes))

    return _extended(statics, known, states)
