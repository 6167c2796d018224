"""A reference problem, and what its answers are compared with."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial

PUBLISHED, CLOSED_FORM, PROGRAM, CONSISTENCY = "published", "closed form", "other program", "self-consistency"
EXACT = 1e-9


@dataclass(frozen=True)
class Row:
    quantity: str
    expected: float
    ours: float
    limit: float = EXACT  # on the relative error

    @property
    def error(self) -> float:
        return abs(self.ours / self.expected - 1)


def printed(quantity: str, digits: str, ours: float) -> Row:
    """Against a figure as it is printed, to within one in its last digit and half a per cent."""
    last = 10.0 ** -len(digits.partition(".")[2])
    return Row(quantity, float(digits), ours, min(last / abs(float(digits)), 0.005))


@dataclass(frozen=True)
class Problem:
    kind: str
    source: str
    solve: Callable[[], Iterable[Row]]

    @property
    def title(self) -> str:
        return " ".join(str(self.solve.__doc__).split()).removesuffix(".")

    @cached_property
    def rows(self) -> list[Row]:
        return list(self.solve())

    @property
    def holds(self) -> bool:
        return bool(self.rows) and all(row.error <= row.limit for row in self.rows)


def problem(kind: str, source: str) -> Callable[[Callable[[], Iterable[Row]]], Problem]:
    return partial(Problem, kind, source)
