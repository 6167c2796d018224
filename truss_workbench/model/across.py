"""Across the deck: where the lanes stand, and what the lever rule gives to each of the two trusses.

Positions are measured from midway between the trusses, towards the near one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

from .units import FOOT
from .vehicles import Vehicle

MULTIPLE_PRESENCE = (1.2, 1.0, 0.85, 0.65)
LM1_AXLES = (1.0, 2 / 3, 1 / 3)  # of lane 1's
LM1_REST = 2.5 / 27  # each metre of width beside lane 1, over lane 1's distributed load
VEHICLE_WIDTH = 3.0


@dataclass(frozen=True)
class Strip:
    """A lane, track or area, with its loads as multiples of the vehicle's."""

    name: str
    centre: float
    width: float
    axles: float
    udl: float


@dataclass(frozen=True)
class Arrangement:
    """Strips that are loaded together, their vehicles side by side."""

    name: str
    strips: tuple[Strip, ...]
    spacing: float  # of the trusses
    presence: float = 1.0

    def lever(self, strip: Strip) -> float:
        """The near truss's part of a strip."""
        return 0.5 + strip.centre / self.spacing

    def shares(self, strip: Strip, load: float) -> tuple[float, float]:
        """On the near truss and on the far one."""
        return self.presence * load * self.lever(strip), self.presence * load * (1 - self.lever(strip))

    @property
    def axle_share(self) -> float:
        return sum(self.shares(strip, strip.axles)[0] for strip in self.strips)

    @property
    def udl_share(self) -> float:
        return sum(self.shares(strip, strip.udl)[0] for strip in self.strips)


@dataclass(frozen=True)
class Deck:
    spacing: float
    width: float = 0.0  # between the kerbs
    offset: float = 0.0  # of the roadway's centre
    tracks: tuple[float, ...] = ()

    def arrangements(self, vehicle: Vehicle, both_trusses: bool) -> list[Arrangement]:
        """Those that may govern. With one truss in the model, only those that crowd its side."""
        if self.tracks or not self.width:
            return list(self._tracks(both_trusses))
        sides = {"near": 1, "far": -1} if both_trusses else {"near": 1}
        found = [each for side in sides.items() for each in self._roadway(vehicle, *side, both_trusses)]
        return found[:1] if vehicle.kind == "foot" else found

    def _tracks(self, both_trusses: bool) -> Iterator[Arrangement]:
        """Any track may be empty."""
        places = self.tracks or (self.offset,)
        strips = [Strip(f"track {number}", place, 0, 1, 1) for number, place in enumerate(places, 1)]
        strips.sort(key=lambda strip: -strip.centre)
        for first, last in combinations(range(len(strips) + 1), 2):
            if first == 0 or (both_trusses and last == len(strips)):
                loaded = tuple(strips[first:last])
                yield Arrangement(" and ".join(strip.name for strip in loaded), loaded, self.spacing)

    def _roadway(self, vehicle: Vehicle, side: str, sign: int, both_trusses: bool) -> Iterator[Arrangement]:
        def strip(name: str, start: float, width: float, axles: float, udl: float) -> Strip:
            """`start` is measured from the kerb."""
            return Strip(name, self.offset + sign * (self.width / 2 - start - width / 2), width, axles, udl)

        def arranged(count: int, strips: list[Strip], presence: float = 1.0) -> Arrangement:
            name = f"{count} lane{'s' * (count > 1)} at the {side} kerb"
            return Arrangement(name, tuple(strips), self.spacing, presence)

        # Load beyond the far truss lifts the near one; between two trusses, the halves may act against each other.
        reach = self.width / 2 if both_trusses else self.offset + self.width / 2 + self.spacing / 2

        def areas(name: str, start: float, load: float) -> list[Strip]:
            cuts = [start, *([reach] if start < reach < self.width else []), self.width]
            parts = pairwise(cuts)
            return [strip(name, a, b - a, 0, load * (b - a)) for a, b in parts if b > a and (both_trusses or a < reach)]

        if vehicle.kind == "foot":
            yield Arrangement("the crowd", tuple(areas("deck", 0, 1 / self.width)), self.spacing)
        elif vehicle.name == "HL-93":
            count, pitch = design_lanes(self.width)
            lanes = [strip(f"lane {n + 1}", n * pitch, min(10 * FOOT, self.width), 1, 1) for n in range(count)]
            for n in range(1, count + 1):
                yield arranged(n, lanes[:n], MULTIPLE_PRESENCE[min(n, 4) - 1])
        elif vehicle.name == "LM1":
            count, pitch = notional_lanes(self.width)
            first = strip("lane 1", 0, pitch, 1, pitch / 3)
            others = [strip(f"lane {n + 1}", n * pitch, pitch, LM1_AXLES[n], 0) for n in range(1, min(count, 3))]
            for n in range(len(others) + 1):
                yield arranged(n + 1, [first, *others[:n], *areas("beside lane 1", pitch, LM1_REST)])
        else:
            width = 10 * FOOT if vehicle.code == "aashto" else VEHICLE_WIDTH
            yield arranged(1, [strip("lane 1", 0, min(width, self.width), 1, 1)])


def design_lanes(width: float) -> tuple[int, float]:
    """How many, and how wide (AASHTO LRFD 3.6.1.1.1). A roadway of 20 to 24 ft has two."""
    feet = round(width / FOOT, 6)
    return (2, width / 2) if 20 <= feet < 24 else (max(int(feet / 12), 1), min(12 * FOOT, width))


def notional_lanes(width: float) -> tuple[int, float]:
    """How many, and how wide (EN 1991-2 Table 4.1)."""
    width = round(width, 6)
    return (2, width / 2) if 5.4 <= width < 6 else (max(int(width / 3), 1), min(3.0, width))
