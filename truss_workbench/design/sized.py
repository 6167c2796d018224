"""The outcome of sizing, by any method."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..analysis.statics import Statics
from ..model.checked import Checked
from ..model.errors import Finding
from ..model.tables import Row
from .checks import CodeCheck
from .variants import Groups


@dataclass(frozen=True)
class Choice:
    """Of one group. With no row it keeps its sections, and `reason` says why."""

    row: Row | None  # of the sections table
    utilisation: float
    reason: str  # the check that governs


@dataclass(frozen=True, eq=False)
class Sized:
    before: Checked
    statics: Statics  # of the sized model
    groups: Groups
    choices: Mapping[str, Choice]
    faults: list[str]  # sentences: what no size mends
    warnings: list[Finding]
    displacement: float  # the largest, over its limit; NaN where there is none
    check: CodeCheck | None = None  # continuous areas are not checked to a code

    @property
    def after(self) -> Checked:
        return self.statics.model

    @property
    def passed(self) -> bool:
        return not self.faults
