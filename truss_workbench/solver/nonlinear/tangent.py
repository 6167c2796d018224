"""Factorising a tangent stiffness, which may have lost its definiteness, and counting its unstable modes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ...model.columns import Floats, Ints
from ..members import diagonal

_MOST_BAND_WORK = 1e9  # freedoms times the square of the bandwidth, beyond which a sparse factor is quicker


@dataclass(frozen=True)
class Factor:
    solve: Callable[[Floats], Floats]
    negative: int  # how many eigenvalues are, by Sylvester's law of inertia

    def nearest_mode(self, size: int) -> tuple[float, Floats]:
        """The size of the eigenvalue that is nearest zero, and its mode, by inverse iteration."""
        mode = np.random.default_rng(0).normal(size=size)
        for _ in range(6):
            mode = self.solve(mode / np.linalg.norm(mode))
        return float(1 / np.linalg.norm(mode)), mode / np.linalg.norm(mode)


def band_order(pattern: sparse.csr_array) -> Ints:
    """An order of the freedoms that keeps the band narrow."""
    if not pattern.shape[0]:
        return np.empty(0, np.intp)
    return np.asarray(reverse_cuthill_mckee(_for_scipy(pattern), symmetric_mode=True), np.intp)


def _for_scipy(matrix: sparse.csr_array) -> sparse.csc_matrix:
    copy = sparse.csc_matrix(matrix)
    copy.indices, copy.indptr = copy.indices.astype(np.intc), copy.indptr.astype(np.intc)
    return copy


def _by_band(matrix: sparse.csr_array) -> Factor | None:
    entries = matrix.tocoo()
    lower = entries.row >= entries.col
    below, column = (entries.row - entries.col)[lower], entries.col[lower]
    width = int(below.max(initial=0)) + 1
    if matrix.shape[0] * width**2 > _MOST_BAND_WORK:
        return None
    band = np.zeros((width, matrix.shape[0]), order="F")
    band[below, column] = entries.data[lower]
    factor, failed = lapack.dpbtrf(band, lower=True, overwrite_ab=True)
    return None if failed else Factor(lambda loads: lapack.dpbtrs(factor, loads, lower=True)[0], 0)


def factorise_tangent(matrix: sparse.csr_array) -> Factor:
    """Of a symmetric matrix in `band_order`. Raises FloatingPointError if it is not finite."""
    if not matrix.shape[0]:
        return Factor(np.copy, 0)
    if not np.isfinite(matrix.data).all():
        raise FloatingPointError
    if definite := _by_band(matrix):
        return definite
    scale = np.abs(matrix.diagonal()).max() or 1.0
    for shift in (0, 1e-15, 1e-12, 1e-9):
        shifted = matrix + diagonal(np.full(matrix.shape[0], shift * scale)) if shift else matrix
        try:
            factors = splu(_for_scipy(shifted), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        except RuntimeError:  # a pivot of exactly zero
            continue
        if np.array_equal(factors.perm_r, factors.perm_c):  # else the pivots do not give the inertia
            return Factor(factors.solve, int(np.count_nonzero(factors.U.diagonal() < 0)))
    raise FloatingPointError
