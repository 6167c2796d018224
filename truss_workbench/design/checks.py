"""The check of a whole model, and its verdict."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.statics import Statics
from ..model.columns import Floats, Ints, Mask
from ..model.errors import Finding, counting, listing, naming, sentence
from ..model.shapes import Section
from .check_cautions import check_cautions
from .climbing import climbed
from .deflection import Deflection, deflections
from .demands import Demands, demands_of
from .loadings import loads_left_out
from .overall import FIRST_ORDER
from .rating import Rating, rate
from .settings import Settings, vehicles_of

_NO_SECTION = Section(1.0)  # stands in for that of a spring


@dataclass(frozen=True, eq=False)
class CodeCheck:
    statics: Statics
    demands: Demands
    sections: list[Section]  # of each member
    rating: Rating
    deflections: list[Deflection]

    @property
    def settings(self) -> Settings:
        return self.demands.settings

    @cached_property
    def statuses(self) -> list[str]:
        """A member that fails one check fails, even if another could not be made."""
        return np.where(self.rating.fails, "fails", np.where(self.rating.checked, "ok", "not_checked")).tolist()

    @cached_property
    def utilisation(self) -> Floats:
        """NaN where it is not checked, so that a part of the truth cannot be taken for all of it."""
        return np.where(self.rating.checked | self.rating.fails, self.rating.utilisation, np.nan)

    @cached_property
    def combinations(self) -> list[str]:
        """The one that governs each member; empty where none does."""
        forces, ranges = self.demands.forces, self.demands.ranges
        names = np.array(forces.results, object)[forces.result[np.arange(len(self.sections)), self.rating.state]]
        if ranges:
            names = np.where(self.rating.rule == "Fatigue", np.array(ranges.results, object), names)
        return np.where(self.rating.rule == "", "", names).tolist()

    @cached_property
    def worst_first(self) -> Ints:
        """Those that fail, those that are not checked, and then the rest."""
        return np.argsort(-np.nan_to_num(self.utilisation, nan=1 + 1e-9).round(10), kind="stable")

    @property
    def too_flexible(self) -> bool:
        return any(each.utilisation > 1 + 1e-9 for each in self.deflections)

    @property
    def topples(self) -> bool:
        """Whether it buckles as a whole under the loads, whatever lengths were stated."""
        return self.demands.lengths.overall < 1

    @property
    def passed(self) -> bool:
        return bool(self.rating.passes.all()) and not (self.too_flexible or self.statics.mechanisms or self.topples)

    @cached_property
    def has_fatigue(self) -> Mask:
        return ~np.isnan(self.demands.details) & (self.demands.ranges is not None)

    @cached_property
    def left_out(self) -> list[str]:
        """What no member's status speaks for."""
        model, loads = self.statics.model, loads_left_out(self.statics.model)
        is_held = self.statics.dimension == 2 and bool((self.demands.forces.least_axial < 0).any())
        topics = {
            naming("load", loads): bool(loads),
            "connections": True,
            "the strength of the U-frames" if self.demands.lengths.framed.any() else "side bracing": is_held,
            "the strength of what resists sway": self.demands.lengths.overall < FIRST_ORDER,
            "fatigue": not self.has_fatigue.any(),
            f"fatigue of {counting(int((~self.has_fatigue).sum()), 'member')}": 0 < self.has_fatigue.mean() < 1,
            "deflection": not self.deflections,
            "vibration": "footbridge" in vehicles_of(model),
            "rigid bodies": len(model["rigid"]) > 0,
        }
        return [topic for topic, missing in topics.items() if missing]

    @property
    def verdict(self) -> str:
        """As in "Members pass EN 1993; connections and fatigue not checked."""
        failing, unknown, code = self.statuses.count("fails"), self.statuses.count("not_checked"), self.settings.title
        parts = []
        if self.statics.mechanisms:
            parts.append(f"the structure has {counting(self.statics.mechanisms, 'mechanism')}")
        if self.topples:
            parts.append("the structure buckles as a whole")
        if failing:
            parts.append(f"{counting(failing, 'member')} {'fails' if failing == 1 else 'fail'} {code}")
        if unknown:
            parts.append(f"{counting(unknown, 'member')} could not be checked" + f" to {code}" * (not failing))
        if not failing and not unknown:
            parts.append(f"members pass {code}" + " under unfactored loads" * self.unfactored)
        if self.deflections:
            parts.append("deflection is over its limit" if self.too_flexible else "deflection is within its limit")
        return sentence("; ".join([*parts, f"{listing(self.left_out, 20)} not checked."]))

    @property
    def unfactored(self) -> bool:
        return not len(self.statics.model["combinations"])

    @cached_property
    def warnings(self) -> list[Finding]:
        return [*check_cautions(self.demands, self.sections, self.rating), *self.statics.warnings]


def check(statics: Statics, settings: Settings) -> CodeCheck:
    model = statics.model
    rows = [*(section or _NO_SECTION for section in model.sections), _NO_SECTION]
    sections = [rows[row] for row in model["members"]["section"].tolist()]
    demands = climbed(demands_of(statics, settings), sections)
    rating = rate(demands, np.arange(len(sections)), sections)
    return CodeCheck(statics, demands, sections, rating, deflections(statics, settings))
