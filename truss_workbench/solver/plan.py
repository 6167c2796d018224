"""What the two ways of factorising have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dtrsm

from ..model.columns import Floats, Ints

Solve = Callable[[Floats], Floats]  # takes one vector, or columns


class Plan(Protocol):
    """An order of elimination for one matrix, whose cost is known before the work starts."""

    @property
    def memory(self) -> int:
        """In bytes, at the peak."""

    def seconds(self, columns: int) -> float:
        """A rough time to factorise and to solve so many columns. It serves only to compare plans."""

    def factorise(self, shift: Floats) -> Solve | None:
        """With `shift` added to the diagonal. None if a pivot is not positive."""


@dataclass(frozen=True)
class Blocks:
    """Cholesky factors as dense blocks: some unknowns, the later ones that they touch, and L for each of the two."""

    blocks: list[tuple[slice, Ints | slice, Floats, Floats]]
    order: Ints
    place: Ints

    def __call__(self, loads: Floats) -> Floats:
        if not loads.size:
            return np.zeros(loads.shape)
        x = np.ascontiguousarray(loads.reshape(len(loads), -1).take(self.order, axis=0), float)
        for unknowns, border, triangle, below in self.blocks:
            own = x[unknowns]
            dtrsm(1.0, triangle, own.T, side=1, lower=1, trans_a=1, overwrite_b=1)
            x[border] -= below @ own
        for unknowns, border, triangle, below in reversed(self.blocks):
            own = x[unknowns]
            own -= below.T @ x[border]
            dtrsm(1.0, triangle, own.T, side=1, lower=1, overwrite_b=1)
        return x.take(self.place, axis=0).reshape(loads.shape)


def inverse_of(order: Ints) -> Ints:
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    return place


def lower_triangle(matrix: sparse.csr_array, place: Ints) -> tuple[Ints, Ints, Floats]:
    """Rows, columns and values of a symmetric matrix once each unknown has moved to its place."""
    columns, rows = np.repeat(place, np.diff(matrix.indptr)), place.take(matrix.indices)
    lower = np.flatnonzero(rows >= columns)
    return rows.take(lower), columns.take(lower), matrix.data.take(lower)
