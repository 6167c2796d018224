"""Following a path of equilibrium by its arc length, through limit points and past bifurcations."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from ...model.columns import Floats
from .equations import Equations, Loads, State
from .newton import Diverged, Progress
from .tangent import Factor

_MOST_ITERATIONS = 20
_LARGEST_TURN = 0.15  # rad in one step
_LEVEL = 1e-6  # the slope of the path, beside its secant, at which it has reached a limit


@dataclass(frozen=True)
class Point:
    """An equilibrium on the path."""

    factor: float
    state: State
    rate: Floats  # du/dλ
    sense: float  # 1 where the load factor rises along the path, else -1
    tangent: Factor | None  # dropped once the path has moved on
    unstable: int  # the number of ways in which it would leave this state if the load were held
    kind: Literal["limit", "bifurcation"] | None = None
    mode: Floats | None = None  # of a critical point, by slot


class Follower:
    """The path under the loads `held` + λ `growing`.

    It is a curve in the space of displacements and of ψ λ, where ψ is the secant compliance so far. Each step goes
    along the tangent, and returns to the curve at right angles to it.
    """

    def __init__(self, equations: Equations, held: Loads, growing: Loads, bend: float) -> None:
        """`bend` is the angle by which a step should depart from the tangents at its ends."""
        self.equations, self.held, self.growing, self.bend = equations, held, growing, bend
        self._psi = 1.0

    def _rate(self, state: State, tangent: Factor, forces: Floats) -> Floats:
        equations, growing = self.equations, self.growing
        push = growing.f
        if growing.e0.any() or growing.u0.any():
            B = equations.B_at(state)
            push = push - B.T @ (equations.resistance.tangent(state.slopes) @ (B @ growing.u0 - growing.e0))
            if state.shape and growing.u0.any():
                push = push - state.shape.geometric(forces) @ growing.u0
        return np.asarray(equations.T @ tangent.solve(equations.Tt @ push) + growing.u0)

    def point(self, factor: float, state: State, before: Point | None = None) -> Point:
        tangent = self.equations.factor_at(state)
        rate = self._rate(state, tangent, state.forces)
        point = Point(factor, state, rate, 1.0, tangent, tangent.negative)
        backward = before is not None and self._direction(point) @ self._chord(before, point) < 0
        return replace(point, sense=-1.0) if backward else point

    def _direction(self, point: Point) -> Floats:
        vector = np.append(point.rate * self.equations.reach, self._psi)
        return np.asarray(point.sense * vector / np.abs(vector).max())

    def _chord(self, start: Point, end: Point) -> Floats:
        return np.append((end.state.u - start.state.u) * self.equations.reach, self._psi * (end.factor - start.factor))

    def _rise(self, point: Point) -> float:
        return float(self._direction(point)[-1])

    def advance(self, start: Point, length: float, factor: float | None = None) -> Point:
        """The point so far on; or that at a load factor, if one is given. Raises Diverged."""
        equations, direction = self.equations, self._direction(start)
        normal, lean = direction[:-1] * equations.reach, direction[-1] * self._psi
        change = length * direction[-1] / self._psi if factor is None else factor - start.factor
        state, at, motion = equations.committed(start.state), start.factor, change * start.rate
        progress, tangent, rate = Progress(equations, 1e-10), start.tangent, start.rate
        with suppress(FloatingPointError), np.errstate(all="ignore"):
            for count in range(_MOST_ITERATIONS):
                at += change
                linear = equations.B_at(state) @ motion - change * self.growing.e0
                foreseen, slopes = equations.resistance.respond(state.strained + linear)[0], state.slopes
                state = equations.moved(state, motion - change * self.growing.u0, self.held.plus(at, self.growing))
                state = equations.tightened(state, foreseen)
                if progress.converged(state):
                    return self.point(at if factor is None else factor, state, start)
                if not np.isfinite(progress.error) or equations.turn(motion) > 1:
                    break
                slow = progress.error > 0.1 * progress.earlier or not np.array_equal(slopes == 0, state.slopes == 0)
                if tangent is None or not count or slow:
                    tangent = equations.factorise(equations.tangent(state, foreseen))
                    rate = self._rate(state, tangent, foreseen)
                motion = equations.T @ tangent.solve(equations.Tt @ equations.unbalanced(state))
                change = -float(normal @ motion / (normal @ rate + lean)) if factor is None else 0.0
                motion = motion + change * rate
        raise Diverged(start.state, start.sense * start.rate)

    def _departure(self, start: Point, end: Point) -> float:
        chord = self._chord(start, end)
        chord /= np.abs(chord).max()
        return float(max(np.abs(chord - self._direction(point)).max() for point in (start, end)))

    def _kinked(self, start: Point, end: Point) -> bool:
        """Whether some row has passed a corner of its law, where the path has one too."""
        jump = np.abs(end.state.slopes - start.state.slopes)
        return bool((jump > 0.02 * np.maximum(np.abs(end.state.slopes), np.abs(start.state.slopes))).any())

    def _located(self, start: Point, end: Point, measure: Callable[[Point], float], tolerance: float) -> Point:
        """The point between two at which a measure changes sign."""
        direction = self._direction(start)
        length = float(self._chord(start, end) @ direction / (direction @ direction))
        tried = {0.0: (measure(start), start), length: (measure(end), end)}

        def value(distance: float) -> float:
            if distance not in tried:
                point = self.advance(start, distance)
                tried[distance] = measure(point), replace(point, tangent=None)
            return tried[distance][0]

        with suppress(Diverged):  # the tangent is singular there
            brentq(value, 0, length, xtol=tolerance * length, maxiter=40, disp=False)
        before = max(at for at, (found, _) in tried.items() if found * tried[0.0][0] > 0)
        after = min((at for at in tried if at > before), default=before)
        return tried[min(before, after, key=lambda at: abs(tried[at][0]))][1]

    def _nearest_mode(self, point: Point) -> tuple[float, Floats]:
        return (point.tangent or self.equations.factor_at(point.state)).nearest_mode(self.equations.T.shape[1])

    def _passes_limit(self, start: Point, end: Point) -> bool:
        return (self._rise(start) - _LEVEL) * (self._rise(end) - _LEVEL) < 0

    def _critical(self, start: Point, end: Point) -> Point | None:
        if self._passes_limit(start, end):
            tolerance = 1e-8 if self._kinked(start, end) else 1e-4  # the load is level at a smooth one
            point = self._located(start, end, lambda point: self._rise(point) - _LEVEL, tolerance)
            beyond = max(point, end, key=lambda point: np.abs(point.rate).max())
            return replace(point, kind="limit", mode=beyond.sense * beyond.rate)
        if start.unstable == end.unstable:
            return None

        def eigenvalue(point: Point) -> float:
            return self._nearest_mode(point)[0] * (1 if point.unstable == start.unstable else -1)

        point = self._located(start, end, eigenvalue, 1e-6)
        return replace(point, kind="bifurcation", mode=self.equations.T @ self._nearest_mode(point)[1])

    def _step(self, start: Point, length: float, goal: float | None) -> tuple[Point, float]:
        """The next point, and a length for the step after it."""
        rise, whole = self._rise(start), length
        to_goal = (goal - start.factor) * self._psi / rise if goal is not None and rise > 0 else np.inf
        for cuts in range(40):
            length = min(length, to_goal)
            try:
                end = self.advance(start, length, goal if length == to_goal else None)
                if goal is not None and end.factor > goal:
                    end = self.advance(start, length, goal)
            except Diverged:
                length /= 3
                continue
            departure, corner = self._departure(start, end), cuts >= 3 and self._kinked(start, end)
            # More unstable modes than a limit point explains: it may have jumped to a neighbouring path.
            doubtful = abs(end.unstable - start.unstable) != self._passes_limit(start, end) and cuts < 2
            if corner and departure < 1.9:
                return end, whole
            if departure <= 2 * self.bend and not doubtful:
                return end, length * min(self.bend / max(departure, 1e-9), 3.0)
            length /= 3 if doubtful else min(max(departure / self.bend, 2), 4)
        raise Diverged(start.state, start.sense * start.rate)

    def follow(self, start: Point, goal: float | None = None, first: float = 1.0) -> Iterator[Point]:
        """The points after `start`, critical ones too, until the load factor reaches the goal. Raises Diverged.

        The first step tries to add `first` to the load factor.
        """
        equations, origin, farthest, highest = self.equations, start, 0.0, 0.0
        self._psi = float(np.abs(start.rate * equations.reach).max()) or 1e-6 * equations.size
        length = first * self._psi
        while goal is None or start.factor < goal:
            if equations.large:
                length = min(
                    length, _LARGEST_TURN / (equations.turn(self._direction(start)[:-1] / equations.reach) or 1e-300)
                )
            end, length = self._step(start, length, goal)
            if critical := self._critical(start, end):
                yield replace(critical, tangent=None)
            yield replace(end, tangent=None)
            start = end
            farthest = max(farthest, float(np.abs(self._chord(origin, end)[:-1]).max()))
            highest = max(highest, abs(end.factor - origin.factor))
            if farthest > 1e-12 * equations.size and highest:
                self._psi = farthest / highest
