"""The loading that gives one extreme."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...model.units import LENGTH, Units
from .placing import Standing, is_symmetric


@dataclass(frozen=True)
class LoadState:
    factors: Mapping[str, float]  # on the cases
    vehicles: Sequence[Standing]

    def describe(self, units: Units) -> str:
        parts = [f"{factor:g} {case}" for case, factor in self.factors.items() if factor]
        for standing in self.vehicles:
            factor = "" if standing.factor == 1 else f"{standing.factor:g} "
            parts.append(f"{factor}{standing.traffic.id} ({position_words(standing, units)})")
        return " + ".join(parts) or "no load"


def position_words(standing: Standing, units: Units, brief: bool = False) -> str:
    """As in "truck, first axle at 24.3 m, heading back", or in brief "truck at 24.3 m, back"."""

    def length(value: float) -> str:
        return f"{round(value / units.shown_size(LENGTH), 2 if units.length != 'mm' else 0) + 0.0:g} {units.length}"

    train, placing, traffic = standing.train, standing.placing, standing.traffic
    words = [train.name if train.axles else "distributed load"]
    if train.axles and not len(standing.axles[0]):
        words = ["distributed load alone"]
    elif train.axles:
        at = f"at {length(placing.front[0])}"
        words = [f"{train.name} {at}".removeprefix("fatigue ")] if brief else [train.name, f"first axle {at}"]
        if placing.heading[0] < 0 and not is_symmetric(train):
            words.append("back" if brief else "heading back")
        if placing.stretch[0] > 1e-6:
            words.append(f"gap {length(train.gaps[train.stretching_gap] + placing.stretch[0])}")
    if len(traffic.sharings) > 1 and (arrangement := traffic.sharings[placing.sharing[0]].arrangement):
        words.append(arrangement.name)
    return ", ".join(words)
