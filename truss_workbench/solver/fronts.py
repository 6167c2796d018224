"""Multifrontal Cholesky factors, which suit roofs and blocks: dense LAPACK on each part of a nested dissection."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from ..model.columns import Floats, Ints
from ..model.progress import report
from .dissection import dissect, distinct
from .plan import Blocks, Solve, inverse_of, lower_triangle

_LONG_RUN = 20  # from this mean length on, slices add faster than scattered entries


@dataclass(frozen=True)
class _Front:
    """Eliminating the unknowns from `start` to `stop` couples the later ones in `border`."""

    start: int
    stop: int
    border: Ints
    children: int


def _ranges(starts: Ints, lengths: Ints) -> Ints:
    ends = np.cumsum(lengths)
    return np.repeat(starts - ends + lengths, lengths) + np.arange(ends[-1] if len(ends) else 0)


def _joint_graph(matrix: sparse.csr_array, firsts: Ints) -> sparse.csr_array:
    """Which joints are coupled. Each one's unknowns run from its entry in `firsts` to the next."""
    count, bounds = len(firsts), np.append(firsts, matrix.shape[0])
    joint = np.repeat(np.arange(count, dtype=np.intc), np.diff(bounds))
    merged = (np.ones(matrix.nnz, bool), joint.take(matrix.indices), matrix.indptr[bounds].astype(np.intc))
    graph = sparse.csr_array(merged, shape=(count, count)) @ sparse.csr_array(sparse.identity(count, bool, "csr"))
    return sparse.csr_array(graph + graph.T)  # round-off may have dropped an entry on one side only


class Fronts:
    """The plan. Unknowns that follow one another with the same entry in `joints` stay together."""

    def __init__(self, matrix: sparse.csr_array, joints: Ints | None) -> None:
        count = matrix.shape[0]
        firsts = np.arange(count) if joints is None else np.flatnonzero(np.diff(joints, prepend=-1))
        widths, graph = np.diff(firsts, append=count), _joint_graph(matrix, firsts)
        i, j, _ = lower_triangle(graph, np.arange(len(firsts)))
        parts = dissect(i[i != j], j[i != j], widths)

        order = np.concatenate([part.joints for part in parts])
        self._matrix, self._order = matrix, _ranges(firsts[order], widths[order])
        self._fronts: list[_Front] = []
        graph, widths = graph[order], widths[order]
        neighbours, starts = inverse_of(order).take(graph.indices), np.append(0, np.cumsum(widths))
        borders: list[Ints] = []
        first = 0
        for part in parts:
            last = first + len(part.joints)
            own = neighbours[graph.indptr[first] : graph.indptr[last]]
            met = np.concatenate([own, *(borders.pop() for _ in range(part.children))])
            borders.append(border := distinct(met[met >= last]))
            unknowns = _ranges(starts[border], widths[border])
            self._fronts.append(_Front(int(starts[first]), int(starts[last]), unknowns, part.children))
            first = last
        self._own, self._border = np.array([(f.stop - f.start, len(f.border)) for f in self._fronts], float).T
        self._work = self._own**3 / 3 + self._own * self._border * (self._own + self._border)

    @property
    def memory(self) -> int:
        sizes = self._own + self._border
        return int(8 * (self._own @ sizes + 2 * sizes.max() ** 2))

    def seconds(self, columns: int) -> float:
        sizes = self._own + self._border
        factorising = 4e-4 * len(sizes) + 3e-11 * self._work.sum() + 4e-9 * sizes @ sizes
        return float(factorising + columns * (2e-10 * self._own @ sizes + 1e-8 * sizes.sum()))

    def factorise(self, shift: Floats) -> Solve | None:
        place = inverse_of(self._order)
        matrix, shift = self._matrix[self._order], shift[self._order]
        local = np.empty(len(place), np.intp)  # each unknown's row in the present front
        updates: list[tuple[Ints, Floats]] = []
        blocks = []
        for front, done in zip(self._fronts, np.cumsum(self._work) / self._work.sum(), strict=True):
            report("Factorising", done)
            start, stop, border = front.start, front.stop, front.border
            own = stop - start
            local[start:stop], local[border] = np.arange(own), np.arange(own, own + len(border))
            top, rest = np.zeros((own, own), order="F"), np.zeros((len(border), own + len(border)), order="F")

            entries = slice(matrix.indptr[start], matrix.indptr[stop])
            rows, values = place.take(matrix.indices[entries]), matrix.data[entries]
            columns = np.repeat(np.arange(own), np.diff(matrix.indptr[start : stop + 1]))
            inside, beyond = (rows >= start) & (rows < stop), rows >= stop
            top[rows[inside] - start, columns[inside]] = values[inside]
            top.T.reshape(-1)[:: own + 1] += shift[start:stop]
            rest[local.take(rows[beyond]) - own, columns[beyond]] = values[beyond]
            for _ in range(front.children):
                unknowns, update = updates.pop()
                _add(top, rest, local.take(unknowns), update)

            below, update = rest[:, :own], rest[:, own:]
            if own:
                top, failed = dpotrf(top, lower=1, clean=0, overwrite_a=1)
                if failed:
                    return None
                if len(border):
                    below = dtrsm(1.0, top, below, side=1, lower=1, trans_a=1)
                    update = dsyrk(-1.0, below, 1.0, update, lower=1, overwrite_c=1)
                blocks.append((slice(start, stop), border, top, below))
            updates.append((border, update))
        return Blocks(blocks, self._order, place)


def _add(top: Floats, rest: Floats, at: Ints, update: Floats) -> None:
    """Add the lower triangle of a child's update at these rows and columns of a front, which is `top` over `rest`."""
    own, split = len(top), int(np.searchsorted(at, len(top)))
    breaks = np.flatnonzero(at[1:] - at[:-1] != 1) + 1
    if len(at) < _LONG_RUN * (len(breaks) + 1):
        inner, outer = at[:split], at[split:] - own
        np.add.at(top.T.reshape(-1), (inner[:, None] * own + inner).ravel(), update[:split, :split].T.ravel())
        np.add.at(rest.T.reshape(-1), (at[:, None] * len(rest) + outer).ravel(), update[split:].T.ravel())
        return
    bounds = sorted({0, split, len(at), *breaks.tolist()})
    runs = [(slice(a, b), slice(at[a], at[a] + b - a)) for a, b in pairwise(bounds)]
    for count, (source, rows) in enumerate(runs, 1):
        target = top[rows] if rows.start < own else rest[rows.start - own : rows.stop - own]
        strip = update[source]
        for taken, columns in runs[:count]:
            block = target[:, columns]
            block += strip[:, taken]
