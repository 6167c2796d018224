"""Finding the rows of very many ids at once.

A dict waits for memory three times a name, unless the names come in order. Arrays fetch many at a time.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_LONGEST = 32  # bytes
_SCATTER = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio
_MASKS = np.array([256**count - 1 for count in range(9)], np.uint64)


def _packed(names: list[Any], width: int | None = None) -> NDArray[np.uint64]:
    """[word, name]: their bytes, eight to a word. Raises TypeError or ValueError unless all are short, plain text."""
    text = ("\0".join(names) + "\0" * (_LONGEST + 8)).encode()
    stops = np.flatnonzero(np.frombuffer(text, np.uint8)[: -_LONGEST - 7] == 0)
    lengths = np.diff(stops, prepend=-1) - 1
    if len(stops) != len(names) or lengths.max() > (8 * width if width else _LONGEST):
        raise ValueError
    from_each_byte = np.ndarray(len(text) - 7, "<u8", text, strides=(1,))
    skips = range(0, 8 * width if width else lengths.max() or 1, 8)
    return np.array([from_each_byte[stops - lengths + n] & _MASKS.take(lengths - n, mode="clip") for n in skips])


class Directory:
    """A hash table with one row in each slot, and a dict for the few ids that find their slot taken."""

    def __init__(self, ids: list[Any]) -> None:
        """Raises as `_packed` does."""
        self._words, self._bits = _packed(ids), len(ids).bit_length() + 3
        slots, rows = self._slots(self._words), np.arange(len(ids))
        self._table = np.zeros(2**self._bits, np.intc)
        self._table[slots] = rows
        self._others = {ids[row]: row for row in np.flatnonzero(self._table.take(slots) != rows).tolist()}

    def _slots(self, words: NDArray[np.uint64]) -> NDArray[np.intp]:
        mixed = np.zeros(words.shape[1], np.uint64)
        for word in (*words, np.uint64(0)):
            mixed = (mixed ^ (mixed >> np.uint64(32)) ^ word) * _SCATTER
        return (mixed >> np.uint64(64 - self._bits)).astype(np.intp)

    def rows(self, names: list[Any]) -> NDArray[np.intp]:
        """Raises KeyError, TypeError or ValueError unless each is one of the ids."""
        words = _packed(names, len(self._words))
        rows = self._table.take(self._slots(words)).astype(np.intp)
        missed = np.flatnonzero((self._words.take(rows, axis=1) != words).any(axis=0))
        rows[missed] = [self._others[names[place]] for place in missed.tolist()]
        return rows
