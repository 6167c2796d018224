"""Following a path of equilibrium by its arc length: through limit points, past bifurcations and round corners.

It has a corner wherever a row passes one in its law: a cable goes slack, a gap closes, a bar yields or unloads.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from ...model.columns import Floats
from ..members import diagonal
from .equations import Equations, Loads, State
from .newton import Diverged, Progress
from .tangent import Factor

_MOST_ITERATIONS = 20
_LARGEST_TURN = 0.15  # rad in one step
_LEVEL = 1e-6  # the slope of the path, beside its secant, at which it has reached a limit
_NEARLY = 1e-9  # the lack of equilibrium at which iterations on old factors end
_AT_CORNER = 1e-7  # of the largest force


@dataclass(frozen=True)
class Point:
    """An equilibrium on the path."""

    factor: float
    state: State  # at a corner, with the slopes that hold beyond it
    rate: Floats  # du/dλ
    straining: Floats  # the same of each row's deformation, less its set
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

    def _push(self, state: State, forces: Floats) -> Floats:
        """What a unit of load factor would put out of balance if no free joint moved."""
        equations, growing, B = self.equations, self.growing, self.equations.B_at(state)
        push = growing.f
        if growing.e0.any() or growing.u0.any():
            push = push - B.T @ (equations.resistance.tangent(state.slopes) @ (B @ growing.u0 - growing.e0))
        if state.shape and growing.u0.any():
            push = push - state.shape.geometric(forces, diagonal(np.ones(len(push)))) @ growing.u0
        return push

    def _rates(self, state: State, tangent: Factor) -> tuple[Floats, Floats]:
        equations, growing, B = self.equations, self.growing, self.equations.B_at(state)
        push, stiff, given = self._push(state, state.forces), equations.stiff, np.zeros(B.shape[0])
        # What the stiff rows give is taken back twice. An even number keeps the sign that goes with the inertia.
        for repeat in range(3 if len(stiff) else 1):
            loads = push - B.T @ (state.slopes * given) if repeat else push
            rate = equations.T @ tangent.solve(equations.Tt @ loads) + growing.u0
            straining = B @ rate - growing.e0 + given
            given[stiff] = (straining * (state.slopes != 0))[stiff]
        return rate, straining

    def point(self, factor: float, state: State, before: Point | None = None) -> Point:
        tangent = self.equations.factor_at(state)
        point = Point(factor, state, *self._rates(state, tangent), 1.0, tangent, tangent.negative)
        backward = before is not None and self._direction(point) @ self._chord(before, point) < 0
        return replace(point, sense=-1.0) if backward else point

    def _direction(self, point: Point) -> Floats:
        vector = np.append(point.rate * self.equations.reach, self._psi)
        return np.asarray(point.sense * vector / np.abs(vector).max())

    def _chord(self, start: Point, end: Point) -> Floats:
        return np.append((end.state.u - start.state.u) * self.equations.reach, self._psi * (end.factor - start.factor))

    def _rise(self, point: Point) -> float:
        return float(self._direction(point)[-1])

    def _by_secants(self, start: Point, change: float, normal: Floats) -> tuple[float, State]:
        """Back to the curve on the factors of the start, with Anderson's acceleration; as far as that gains."""
        equations, tangent, rate = self.equations, start.tangent, np.append(start.rate, 1)
        assert tangent
        origin, best, least = equations.committed(start.state), (start.factor, start.state), np.inf
        scale, trial = np.append(equations.reach, self._psi), change * rate
        targets, corrections = [], []
        for count in range(2 * _MOST_ITERATIONS):
            at = start.factor + trial[-1]
            state = equations.moved(origin, trial[:-1] - trial[-1] * self.growing.u0, self.held.plus(at, self.growing))
            if (error := equations.errors(state)[0]) < least or not count:
                best, least, gained = (at, state), error, count
            if least < _NEARLY or count > gained + 3 or not np.isfinite(error):
                break
            motion = np.append(equations.T @ tangent.solve(equations.Tt @ equations.unbalanced(state)), 0)
            motion -= normal @ motion / (normal @ rate) * rate
            targets.append(trial + motion)
            corrections.append(motion * scale)
            stacked = np.array(corrections)
            sizes = np.linalg.norm(stacked, axis=1)
            mix = np.linalg.solve(stacked @ stacked.T / np.outer(sizes, sizes) + 1e-12 * np.eye(count + 1), 1 / sizes)
            trial = mix / sizes @ targets / (mix / sizes).sum()
        return best

    def advance(self, start: Point, length: float, factor: float | None = None) -> Point:
        """The point so far on; or that at a load factor, if one is given. Raises Diverged."""
        equations, direction = self.equations, self._direction(start)
        normal, lean = direction[:-1] * equations.reach, direction[-1] * self._psi
        change = length * direction[-1] / self._psi if factor is None else factor - start.factor
        state, at, motion = equations.committed(start.state), start.factor, change * start.rate
        progress, tangent, rate = Progress(equations, 1e-10), None, start.rate
        foreseen = equations.resistance.respond(state.strained + change * start.straining)[0]
        with suppress(FloatingPointError), np.errstate(all="ignore"):
            if equations.is_costly and start.tangent and not len(equations.stiff):
                plane = np.append(normal, lean) if factor is None else np.append(0 * normal, 1)
                at, state = self._by_secants(start, change, plane)
                progress, change, motion, foreseen = Progress(equations, _NEARLY), 0.0, 0 * motion, state.forces
            for _ in range(_MOST_ITERATIONS):
                at, earlier = at + change, state
                state = equations.moved(state, motion - change * self.growing.u0, self.held.plus(at, self.growing))
                state = equations.tightened(state, foreseen)
                if progress.converged(state):
                    return self.point(at if factor is None else factor, state, start)
                if not np.isfinite(progress.error) or equations.turn(motion) > 1:
                    break
                slow = progress.error > 0.1 * progress.earlier or self._kinked(earlier.slopes, state.slopes)
                if tangent is None or slow:
                    tangent = equations.factorise(equations.tangent(state, foreseen))
                    rate = equations.T @ tangent.solve(equations.Tt @ self._push(state, foreseen)) + self.growing.u0
                motion = equations.T @ tangent.solve(equations.Tt @ equations.unbalanced(state))
                change = -float(normal @ motion / (normal @ rate + lean)) if factor is None else 0.0
                motion = motion + change * rate
                linear = equations.B_at(state) @ motion - change * self.growing.e0
                foreseen = equations.resistance.respond(state.strained + linear)[0]
        raise Diverged(start.state, start.sense * start.rate)

    def _departure(self, start: Point, end: Point) -> float:
        chord = self._chord(start, end)
        chord /= np.abs(chord).max() or 1
        return float(max(np.abs(chord - self._direction(point)).max() for point in (start, end)))

    def _kinked(self, slopes: Floats, later: Floats) -> bool:
        return bool(self.equations.resistance.kinked(slopes, later).any())

    def _ahead(self, point: Point, change: float) -> tuple[Floats, Floats]:
        """The forces and slopes along the tangent, when the load factor has moved on so far."""
        strained = self.equations.committed(point.state).strained
        return self.equations.resistance.respond(strained + point.sense * change * point.straining)

    def _nudge(self, point: Point) -> float:
        """A change of load factor within which a corner counts as reached."""
        equations = self.equations
        pace = np.abs(equations.resistance.initial * point.straining / equations.levers).max(initial=0)
        return _AT_CORNER * (equations.force_scale(point.state) or equations.push(self.growing)) / (pace or 1.0)

    def _next_corner(self, point: Point, length: float) -> float | None:
        """How far along the tangent, if within this length."""
        pace = abs(self._rise(point)) / self._psi
        low, high = self._nudge(point), length * pace
        idle, kept = point.state.slopes == 0, self._ahead(point, low)[0]

        def passed(change: float) -> bool:
            """A slack row may be flowing by then, with no slope again."""
            forces, slopes = self._ahead(point, change)
            return self._kinked(point.state.slopes, slopes) or bool((forces != kept)[idle].any())

        if high <= low or not passed(high):
            return None
        for _ in range(36):
            middle = (low + high) / 2
            low, high = (low, middle) if passed(middle) else (middle, high)
        return low / pace

    def _to_corner(self, point: Point, distance: float) -> Point:
        """As near as it gets without passing it. Raises Diverged."""
        ahead: float | None = distance
        for _ in range(8):
            if ahead is None or self._kinked(point.state.slopes, self._ahead(point, self._nudge(point))[1]):
                break
            for part in (1 - 1e-9, 0.99, 0.7):
                with suppress(Diverged):
                    nearer = self.advance(point, part * ahead)
                    if not self._kinked(point.state.slopes, nearer.state.slopes):
                        break
            else:
                raise Diverged(point.state, point.sense * point.rate)
            point, ahead = nearer, self._next_corner(nearer, ahead / 2)
        return point

    def _leaving(self, point: Point) -> Point:
        """With the tangent beyond any corner that it stands at. The rows that pass theirs keep their direction."""
        resistance = self.equations.resistance
        for count in range(30 * resistance.has_corners):
            slopes = self._ahead(point, self._nudge(point))[1]
            if not (passing := resistance.kinked(point.state.slopes, slopes)).any():
                break
            pace = resistance.initial * point.straining * passing
            if count:  # those that turn back because of the first are taken one at a time, the quickest first
                passing = np.abs(pace) > (1 - 1e-6) * np.abs(pace).max()
            turned = self.point(
                point.factor, replace(point.state, slopes=np.where(passing, slopes, point.state.slopes))
            )
            sense = point.sense if (pace * turned.straining)[passing].sum() >= 0 else -point.sense
            point = replace(turned, sense=1.0 if self.equations.is_convex else sense)
        return point

    def _located(self, start: Point, end: Point, measure: Callable[[Point], float], near: float) -> Point:
        """The point between two at which a measure changes sign, or is `near` zero."""
        direction = self._direction(start)
        length = float(self._chord(start, end) @ direction / (direction @ direction))
        tried = {0.0: (measure(start), start), length: (measure(end), end)}

        def value(distance: float) -> float:
            if distance not in tried:
                point = self.advance(start, distance)
                tried[distance] = measure(point), replace(point, tangent=None)
            return tried[distance][0] * (abs(tried[distance][0]) > near)

        with suppress(Diverged):  # the tangent is singular there
            brentq(value, 0, length, xtol=1e-8 * abs(length) or 1e-300, maxiter=40, disp=False)
        before = max(at for at, (found, _) in tried.items() if found * tried[0.0][0] >= 0)
        after = min((at for at in tried if at > before), default=before)
        return tried[min(before, after, key=lambda at: abs(tried[at][0]))][1]

    def _nearest_mode(self, point: Point) -> tuple[float, Floats]:
        return (point.tangent or self.equations.factor_at(point.state)).nearest_mode(self.equations.T.shape[1])

    def _ascent(self, point: Point) -> float:
        """Positive where the load rises, or is level only until some part takes up."""
        rise, equations = self._rise(point), self.equations
        if abs(rise) < _LEVEL and not equations.large:
            pace = np.abs(point.straining * equations.levers)
            mechanism = replace(point, straining=point.straining * (pace > 1e-6 * pace.max()))
            if self._next_corner(mechanism, equations.size):
                return _LEVEL
        return rise - _LEVEL

    def _passes_limit(self, start: Point, end: Point) -> bool:
        return self._ascent(start) * self._ascent(end) < 0

    def _critical(self, start: Point, end: Point) -> Point | None:
        """Between two points, which are the same equilibrium at a corner."""
        at_corner = start.state.u is end.state.u
        if self._passes_limit(start, end):
            # The load is level at a smooth one.
            near = 0 if self._kinked(start.state.slopes, end.state.slopes) else 50 * _LEVEL
            point = end if at_corner else self._located(start, end, self._ascent, near)
            beyond = max(point, end, key=lambda point: np.abs(point.rate).max())
            return replace(point, kind="limit", mode=beyond.sense * beyond.rate, tangent=None)
        if start.unstable == end.unstable:
            return None

        def eigenvalue(point: Point) -> float:
            return self._nearest_mode(point)[0] * (1 if point.unstable == start.unstable else -1)

        point = end if at_corner else self._located(start, end, eigenvalue, 1e-7 * abs(eigenvalue(start)))
        return replace(point, kind="bifurcation", mode=self.equations.T @ self._nearest_mode(point)[1], tangent=None)

    def _step(self, start: Point, length: float, goal: float | None) -> tuple[Point, float]:
        """The next point, and a length for the step after it."""
        rise, corner = self._rise(start), None
        to_goal = (goal - start.factor) * self._psi / rise if goal is not None and rise > 0 else np.inf
        whole = length = min(length, to_goal)
        for cuts in range(30):
            departure, to_corner = 3 * self.bend, corner is not None and length <= corner
            with suppress(Diverged):
                if corner and to_corner:
                    end, length, corner = self._to_corner(start, corner), corner, None
                else:
                    end = self.advance(start, length, goal if length == to_goal else None)
                if goal is not None and end.factor > goal:
                    end = self.advance(start, length, goal)
                departure, kinked = self._departure(start, end), self._kinked(start.state.slopes, end.state.slopes)
                # More unstable modes than a limit point explains: it may have jumped to a neighbouring path.
                doubtful = abs(end.unstable - start.unstable) != self._passes_limit(start, end) and cuts < 2
                if departure <= 2 * self.bend and not doubtful:
                    return end, whole if to_corner else length * min(self.bend / max(departure, 1e-9), 3.0)
                if kinked and cuts >= 5 and departure < 1.9:  # too many corners to take one by one
                    return end, 10 * length
            corner = None if to_corner else self._next_corner(start, length)
            length /= min(max(departure / self.bend, 2), 4)
        raise Diverged(start.state, start.sense * start.rate)

    def follow(self, start: Point, goal: float | None = None, first: float = 1.0) -> Iterator[Point]:
        """The points after `start`, critical ones too, until the load factor reaches the goal. Raises Diverged.

        The first step tries to add `first` to the load factor.
        """
        equations, origin, farthest, highest = self.equations, start, 0.0, abs(start.factor)

        def compliance(point: Point, secant: float) -> float:
            """Where nothing moves, or only round-off does, the load factor leads."""
            swung = np.abs(point.state.u * equations.reach).max() / highest if origin.factor else 0.0
            return float(max(secant, 1e-3 * swung, 1e-3 * equations.push(self.growing) / equations.stiffest))

        start = self._leaving(start)
        self._psi = compliance(start, np.abs(start.rate * equations.reach).max())
        length = first * self._psi
        while goal is None or start.factor < goal:
            if equations.large or goal is None:
                turn = equations.turn(self._direction(start)[:-1] / equations.reach)
                length = min(length, _LARGEST_TURN / (turn or 1e-300))
            end, length = self._step(start, length, goal)
            if critical := self._critical(start, end):
                yield critical
            start = end if end.factor == goal else self._leaving(end)
            yield self._critical(end, start) or replace(start, tangent=None)
            farthest = max(farthest, float(np.abs(self._chord(origin, end)[:-1]).max()))
            highest = max(highest, abs(end.factor))
            self._psi = compliance(end, farthest / highest) if highest else self._psi
