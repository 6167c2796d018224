"""Bringing loads onto a structure, from rest or from an earlier equilibrium."""

from dataclasses import dataclass
from typing import Literal

from ...model.columns import Floats
from ...model.progress import report
from .arc import Follower, Point
from .equations import Equations, Loads, State
from .newton import Diverged, settle

_PLASTIC_STEPS, _UNLOADING_STEPS = 20, 400
_FIRST_STRAIN = 1e-6  # of the load under which a loose structure finds its shape
_NUDGE = 1e-3  # rad
_MOST_PLAY = 0.1  # rad: a structure that sways farther before it stops has fallen over
_MOST_POINTS = 2000

Cause = Literal["gives way", "limit", "bifurcation", "not followed"]


@dataclass
class Lost(Exception):
    """The loads can grow no further than `factor`. `state` is the last equilibrium, and `motion` leaves it."""

    factor: float
    state: State
    motion: Floats
    cause: Cause
    idle: Floats  # how much each row that is slack or has yielded deforms in that motion
    column: int = 0


def _lost(equations: Equations, factor: float, state: State, failure: Diverged, cause: Cause) -> Lost:
    soft = failure.state.slopes < 1e-3 * equations.resistance.initial
    return Lost(
        factor, state, failure.motion, cause, soft * equations.levers * (equations.B_at(failure.state) @ failure.motion)
    )


def _in_steps(equations: Equations, start: State, growing: Loads, count: int) -> tuple[State, bool]:
    """With small displacements. Also whether a plastic row flowed and then unloaded."""
    state, unloaded = start, False
    for step in range(count):
        low, high = step / count, (step + 1) / count
        try:
            reached = settle(equations, equations.moved(state, loads=start.loads.plus(high, growing)))
        except Diverged as error:
            failure = error
            while high - low > 1e-4 * max(high, 1e-2):
                middle = (low + high) / 2
                try:
                    trial = equations.moved(state, loads=start.loads.plus(middle, growing))
                    state, low = equations.committed(settle(equations, trial)), middle
                except Diverged as nearer:
                    high, failure = middle, nearer if high - low > 0.05 * high else failure
            raise _lost(equations, low, state, failure, "gives way") from None
        unloaded |= bool(step and (equations.flowing(state) & ~equations.flowing(reached)).any())
        state = equations.committed(reached)
    return state, unloaded


def _convex(equations: Equations, start: State, growing: Loads) -> State:
    """In one step, unless something yields: then the order of events matters."""
    if not equations.resistance.plastic.any():
        return _in_steps(equations, start, growing, 1)[0]
    try:
        state = settle(equations, equations.moved(start, loads=start.loads.plus(1, growing)))
        if not equations.flowing(state).any():
            return state
    except Diverged:
        pass  # the steps say where
    state, unloaded = _in_steps(equations, start, growing, _PLASTIC_STEPS)
    return _in_steps(equations, start, growing, _UNLOADING_STEPS)[0] if unloaded else state


def _out_of_balance_point(equations: Equations, state: State) -> State:
    """A state that balances on a mechanism, as a panel does while both its cables are slack, sways until it is held."""
    for _ in range(10):
        tangent = equations.factor_at(state)
        if not tangent.negative:
            return state
        damping = 1e-6 * equations.force_scale(state) / equations.size
        while (tangent := equations.factorise(equations.tangent(state), damping)).negative:
            damping *= 2
        mode = equations.T @ tangent.nearest_mode(equations.T.shape[1])[1]
        swayed = settle(equations, equations.moved(state, mode * _NUDGE / equations.turn(mode)))
        if equations.turn(swayed.u - state.u) > _MOST_PLAY:
            break
        state = swayed
    raise Diverged(state, mode)


def first_point(follower: Follower, start: State) -> Point:
    """Where the path begins. A structure that is loose or has one-way parts first takes up a little of the load."""
    equations, growing = follower.equations, follower.growing
    loose = equations.as_built.mechanisms or equations.resistance.side.any() or not start.slopes.all()
    if start.forces.any() or not loose:
        return follower.point(0.0, start)
    factor = min(_FIRST_STRAIN * equations.softest * equations.typical_length / equations.push(growing), 1e-2)
    try:
        state = settle(equations, equations.moved(start, loads=start.loads.plus(factor, growing)))
        return follower.point(factor, _out_of_balance_point(equations, state))
    except Diverged as failure:
        raise _lost(equations, 0.0, start, failure, "gives way") from None


def lost_at(equations: Equations, point: Point, cause: Cause) -> Lost:
    motion = point.sense * point.rate if point.mode is None else point.mode
    return _lost(equations, point.factor, point.state, Diverged(point.state, motion), cause)


def _along_path(equations: Equations, start: State, growing: Loads) -> State:
    follower = Follower(equations, start.loads, growing, bend=0.15)
    point = first_point(follower, start)
    try:
        for count, point in enumerate(follower.follow(point, goal=1.0)):  # noqa: B020
            report("Adding the load", point.factor)
            if point.kind or count > _MOST_POINTS:
                raise lost_at(equations, point, point.kind or "not followed")
    except Diverged:
        raise lost_at(equations, point, "not followed") from None
    return equations.committed(point.state)


def load(equations: Equations, growing: Loads, start: State | None = None) -> State:
    """The stable equilibrium that is reached as the loads are added in proportion. Raises Lost."""
    start = start or equations.rest
    if not growing.act:
        return start
    return (_convex if equations.is_convex else _along_path)(equations, start, growing)
