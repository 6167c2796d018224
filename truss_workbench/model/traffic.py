"""Lanes and the traffic on them, in SI."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .across import Arrangement, Deck
from .checked import Checked
from .columns import Floats, Ints
from .units import FORCE, LENGTH
from .vehicles import OWN, Train, Vehicle, find_vehicle


@dataclass(frozen=True, eq=False)
class Lane:
    id: str
    nodes: Ints  # rows of the table of nodes
    points: Floats

    @cached_property
    def stations(self) -> Floats:
        """The distance of each node along the lane."""
        return np.concatenate([[0], np.linalg.norm(np.diff(self.points, axis=0), axis=1).cumsum()])

    def point_at(self, stations: Floats) -> Floats:
        return np.column_stack([np.interp(stations, self.stations, axis) for axis in self.points.T])


@dataclass(frozen=True, eq=False)
class Sharing:
    """The multiples of a vehicle's loads that each lane of nodes takes."""

    axles: Floats  # [lane]
    strips: Floats  # [strip, lane], of the distributed load. Each strip is loaded where it is adverse
    arrangement: Arrangement | None = None


@dataclass(frozen=True, eq=False)
class Traffic:
    id: str
    lanes: tuple[Lane, ...]  # two where the roadway lies between the trusses of a 3D model
    vehicle: Vehicle
    axle_factor: float
    udl_factor: float
    share: float
    deck: Deck | None

    @cached_property
    def trains(self) -> list[Train]:
        """With their impact."""
        return [train.factored(self.axle_factor, self.udl_factor) for train in self.vehicle.trains]

    @cached_property
    def stations(self) -> Floats:
        return np.asarray(np.mean([lane.stations for lane in self.lanes], axis=0))

    @cached_property
    def arrangements(self) -> list[Arrangement]:
        return self.deck.arrangements(self.vehicle, len(self.lanes) > 1) if self.deck else []

    @cached_property
    def sharings(self) -> list[Sharing]:
        """The ways of standing across the deck that have to be tried."""
        if not self.deck:
            return [Sharing(np.array([self.share]), np.array([[self.share]]))]
        count = len(self.lanes)
        tried = self.arrangements if count > 1 else [max(self.arrangements, key=lambda each: each.axle_share)]
        sharings = []
        for each in tried:
            axles = np.sum([each.shares(strip, strip.axles) for strip in each.strips], axis=0)
            strips = np.array([each.shares(strip, strip.udl) for strip in each.strips if strip.udl])
            if count == 1 or self.vehicle.kind == "rail":
                strips = strips.sum(axis=0, keepdims=True)
            sharings.append(Sharing(self.share * axles[:count], self.share * strips[:, :count], each))
        return sharings


def lane_of(model: Checked, row: int) -> Lane:
    nodes = np.array(model["lanes"]["nodes"][row], np.intp)
    return Lane(model["lanes"]["id"][row], nodes, model.points[nodes])


def distance_between(near: Lane, far: Lane, up: Floats) -> float:
    """In plan, square to the lanes."""
    across = np.cross(up, np.gradient(near.points, axis=0))
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    return float(np.abs(np.einsum("na,na->n", far.points - near.points, across)).mean())


def traffic_of(model: Checked) -> list[Traffic]:
    """Each row of a model that has passed validation."""
    return [_traffic(model, row) for row in range(len(model["traffic"]))]


def _traffic(model: Checked, row: int) -> Traffic:
    table = model["traffic"]

    def number(column: str, default: float) -> float:
        return default if np.isnan(table[column][row]) else float(table[column][row])

    def numbers(column: str, size: float) -> tuple[float, ...]:
        return tuple(size * value for value in table[column][row] or ())

    length, width = model.units.bare_size(LENGTH), number("width", 0)
    vehicle = find_vehicle(table["vehicle"][row] or "")
    if vehicle is None:
        axles, gaps = numbers("axles", model.units.bare_size(FORCE)), numbers("spacing", length)
        vehicle = replace(OWN, trains=(Train("axles", axles, gaps, number("udl", 0)),))
    elif vehicle.kind == "foot":
        vehicle = replace(vehicle, trains=(vehicle.trains[0].factored(1, width),))
    lanes = tuple(lane_of(model, table[column][row]) for column in ("lane", "far_lane") if table[column][row] >= 0)
    spacing = distance_between(lanes[0], lanes[1], model.up_vector) if len(lanes) > 1 else number("truss_spacing", 0)
    deck = Deck(spacing, width, number("offset", 0), numbers("tracks", length)) if spacing else None
    on_axles, on_udl, share = (number(column, 1) for column in ("axle_factor", "udl_factor", "share"))
    return Traffic(table["id"][row], lanes, vehicle, on_axles, on_udl, share, deck)
