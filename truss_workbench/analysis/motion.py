"""How an unstable structure gives way, as plain data."""

from dataclasses import dataclass

import numpy as np

from ..model.columns import Floats, Ints


@dataclass(frozen=True)
class Motion:
    joint_ids: list[str]
    points: Floats
    ends: Ints
    vectors: Floats  # of each joint; the longest is 1, unless joints only turn
    missing_member: tuple[int, int] | None = None  # two joints between which a member would stop it
    missing_support: tuple[int, Floats] | None = None  # a joint, and the direction in which to hold it
    caption: str = "It can move without straining any member"

    @property
    def moving(self) -> Ints:
        """The joints that move, farthest first."""
        size = np.linalg.norm(self.vectors, axis=1)
        return np.argsort(-size.round(9), kind="stable")[: np.count_nonzero(size > 1e-6)]
