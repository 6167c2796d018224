"""The check of a whole model, and its verdict."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.statics import Statics
from ..model.columns import Floats, Mask
from ..model.errors import Finding, counting, listing, naming, sentence
from ..model.shapes import Section
from .deflection import Deflection, deflections
from .demands import Demands, demands_of
from .rating import Rating, rate
from .settings import Settings

_NO_SECTION = Section(1.0)  # stands in for that of a spring
_THICKEST = 0.0400001  # beyond it, steel is weaker than its grade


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
            names = np.where(
                self.rating.rule == "Fatigue", np.array(ranges.results, object)[ranges.result[:, 0]], names
            )
        return np.where(self.rating.rule == "", "", names).tolist()

    @property
    def too_flexible(self) -> bool:
        return any(each.utilisation > 1 + 1e-9 for each in self.deflections)

    @property
    def passed(self) -> bool:
        return bool(self.rating.passes.all()) and not self.too_flexible and not self.statics.mechanisms

    @cached_property
    def has_fatigue(self) -> Mask:
        return ~np.isnan(self.demands.details) & (self.demands.ranges is not None)

    @cached_property
    def left_out(self) -> list[str]:
        """What no member's status speaks for."""
        topics = {
            "connections": True,
            "fatigue": not self.has_fatigue.any(),
            f"fatigue of {counting(int((~self.has_fatigue).sum()), 'member')}": 0 < self.has_fatigue.mean() < 1,
            "deflection": not self.deflections,
            "rigid bodies": len(self.statics.model["rigid"]) > 0,
        }
        return [topic for topic, missing in topics.items() if missing]

    @property
    def verdict(self) -> str:
        """As in "Members pass EN 1993; connections and fatigue not checked."""
        failing, unknown, code = self.statuses.count("fails"), self.statuses.count("not_checked"), self.settings.title
        parts = []
        if self.statics.mechanisms:
            parts.append(f"the structure has {counting(self.statics.mechanisms, 'mechanism')}")
        if failing:
            parts.append(f"{counting(failing, 'member')} {'fails' if failing == 1 else 'fail'} {code}")
        if unknown:
            parts.append(f"{counting(unknown, 'member')} could not be checked" + f" to {code}" * (not failing))
        if not failing and not unknown:
            parts.append(f"members pass {code}" + " under unfactored loads" * self.unfactored)
        if self.deflections:
            parts.append("deflection is over its limit" if self.too_flexible else "deflection is within its limit")
        return sentence("; ".join([*parts, f"{listing(self.left_out)} not checked."]))

    @property
    def unfactored(self) -> bool:
        return not len(self.statics.model["combinations"])

    @cached_property
    def warnings(self) -> list[Finding]:
        return [*self._own_warnings(), *self.statics.warnings]

    def _own_warnings(self) -> Iterator[Finding]:
        model, rating = self.statics.model, self.rating
        if self.unfactored:
            message = "There is no combination, so each case is checked alone and unfactored. Add combinations."
            yield Finding("unfactored", message, names=tuple(self.demands.forces.results))
        thickness = {s: max(map(s.dimensions.get, ("t", "tf", "tw"), (0.0,) * 3)) for s in model.sections if s}
        for kind, where, text in (
            (
                "slender",
                (rating.slenderness > 1) & self.settings.slenderness_is_advice,
                "more slender than AISC 360 advises (D1, E2).",
            ),
            (
                "no_fu",
                np.isnan(model.of_material("fu")) & ~np.isnan(rating.tension) & self.demands.symbols["N_t"].any(axis=1),
                "the material has no fu, so tension is checked for yield alone.",
            ),
            (
                "thick_plate",
                np.isin(
                    model["members"]["section"],
                    [n for n, s in enumerate(model.sections) if s and thickness[s] > _THICKEST],
                )
                & (self.settings.code == "en1993"),
                "over 40 mm thick. Make sure that the material's fy holds at that thickness.",
            ),
        ):
            if names := tuple(self.statics.member_ids[member] for member in np.flatnonzero(where)):
                yield Finding(kind, sentence(f"{naming('member', names)}: {text}"), members=names)


def check(statics: Statics, settings: Settings) -> CodeCheck:
    model = statics.model
    demands = demands_of(statics, settings)
    rows = [*(section or _NO_SECTION for section in model.sections), _NO_SECTION]
    sections = [rows[row] for row in model["members"]["section"].tolist()]
    rating = rate(demands, np.arange(len(sections)), sections)
    return CodeCheck(statics, demands, sections, rating, deflections(statics, settings))
