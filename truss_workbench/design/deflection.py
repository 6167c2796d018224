"""Deflection in service, against a share of the span."""

from dataclasses import dataclass

import numpy as np

from ..analysis.statics import Statics
from ..model.columns import Floats
from ..model.traffic import traffic_of
from .forces import envelope_of, service_results
from .settings import Settings


@dataclass(frozen=True)
class Deflection:
    """Up or down, where it comes nearest to its limit in one result."""

    value: float
    span: float
    ratio: float  # the span over the deflection that is allowed
    joint: str
    result: str

    @property
    def limit(self) -> float:
        return self.span / self.ratio

    @property
    def utilisation(self) -> float:
        return self.value / self.limit


def spans_at(statics: Statics, settings: Settings, points: Floats) -> Floats:
    """The distance in plan between the supports on either side of each point, or twice the length of an overhang.

    It is measured along a lane, or else along the structure. A roof that spans two ways takes the shorter span.
    """
    if settings["span"]:
        return np.full(len(points), settings["span"])
    model, up = statics.model, statics.model.up_vector
    plan = statics.points - np.outer(statics.points @ up, up)
    ways = np.linalg.eigh(np.cov(plan.T))[1].T[:0:-1] if statics.dimension < 3 else np.eye(3)[up == 0]
    if lanes := model["lanes"]["nodes"]:
        way = model.points[lanes[0][-1]] - model.points[lanes[0][0]]
        way = way - (way @ up) * up
        ways = [way / np.linalg.norm(way)] if way.any() else ways
    extent = float(np.ptp(statics.points, axis=0).max())
    bearing = statics.supported[_bears(statics)]
    found = []
    for way in ways:
        places, at = plan[bearing] @ way, points @ way
        low, high = (plan @ way).min(), (plan @ way).max()
        if high - low > 1e-3 * extent:
            places = np.sort(places)
            spans = np.concatenate([[2 * (places[0] - low)], np.diff(places), [2 * (high - places[-1])]])
            sides = [np.searchsorted(places, at + slack * extent) for slack in (-1e-3, 1e-3)]
            found.append((np.maximum(spans[sides[0]], spans[sides[1]]), np.diff(places).max(initial=0), high - low))
    if not found:
        return np.full(len(points), extent)
    longest = max(found, key=lambda each: each[2])
    two_way = all(gap < 0.75 * reach for _, gap, reach in found)
    return np.minimum.reduce([spans for spans, _, _ in found]) if two_way else longest[0]


def _bears(statics: Statics) -> Floats:
    """Which of the supported joints are held up, and not only sideways."""
    model, table = statics.model, statics.model["supports"]
    upward = [
        model.up in (fix or ()) or (normal is not None and abs(normal @ model.up_vector) > 0)
        for fix, normal in zip(table["fix"], table["normal"], strict=True)
    ] | (table[f"k{model.up}"] > 0)
    bears = np.isin(statics.nodes[statics.supported], table["node"][upward])
    return bears if bears.any() else ~bears


def _moved(statics: Statics, name: str, traffic_alone: bool) -> Floats:
    """The size of each joint's motion up or down."""
    up = "xyz".index(statics.model.up)
    if name in statics.case_ids:
        return np.abs(statics.displacements[statics.case_ids.index(name), :, up])
    envelope = envelope_of(statics, name)
    extremes = (envelope.for_deflection if traffic_alone else envelope).of(envelope.basis.displacements[..., up])
    return np.maximum(np.abs(extremes.low), np.abs(extremes.high))


def deflections(statics: Statics, settings: Settings) -> list[Deflection]:
    """One for each service result, and for each traffic alone, where they have a limit."""
    model, limits = statics.model, []
    if ratio := settings["deflection_limit"]:
        limits += [(name, ratio, False) for name in service_results(model)]
    if ratio := settings["traffic_deflection_limit"]:
        limits += [(each.id, ratio, True) for each in traffic_of(model) if not each.vehicle.fatigue]
    found, spans = [], spans_at(statics, settings, statics.points) if limits else np.empty(0)
    for name, ratio, traffic_alone in limits:
        moved = _moved(statics, name, traffic_alone)
        worst = int((moved / spans).argmax())
        found.append(Deflection(float(moved[worst]), float(spans[worst]), ratio, statics.joint_ids[worst], name))
    return found
