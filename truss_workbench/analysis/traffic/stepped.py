"""Envelopes of a nonlinear model. Nothing is superposed: many loadings are each solved whole.

They are the steps of each traffic under each choice of the paired factors, and the loadings that govern any effect of
the same structure when it is taken as linear. Those bring in distributed loads on parts of a lane, gaps that vary, and
several lanes at once.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

from ...model.checked import Checked
from ...model.columns import Floats, Index, Ints
from ...model.combination_rules import permanent_cases
from ...model.errors import Finding, InputError, UnstableError, counting, listing
from ...model.traffic import Lane, traffic_of
from ...model.units import SI
from ...solver.members import slots_of
from ...solver.nonlinear.equations import Equations
from ...solver.nonlinear.equilibria import solve_columns
from ...solver.nonlinear.loading import Lost
from ...solver.structure import build
from ...solver.system import NoEquilibrium
from ..deformed import deformed_diagrams
from ..lost_equilibrium import explain_loss
from ..static import statics_from
from ..statics import Statics
from .basis import Basis, beam_forces, by_joint, lane_joints, unit_loads
from .beams import BeamBasis
from .bridge import Bridge
from .cautions import envelope_cautions
from .envelopes import Envelope, ExactEnvelope, enveloped
from .extremes import HIGH, LOW, Extremes
from .state import LoadState
from .steps import steps_of

MOST_PAIRS = 10  # of factors in one combination; each doubles the work
Loading = tuple[Floats, Callable[[], LoadState]]  # weights on the cases and unit loads, and what they stand for


@dataclass(frozen=True, eq=False)
class Sampled(Extremes):
    values: Floats  # [state, ...]
    states: Sequence[Callable[[], LoadState]]

    def on(self, side: int) -> Floats:
        return np.asarray(self.values.max(axis=0) if side == HIGH else self.values.min(axis=0))

    @property
    def range(self) -> Floats:
        return self.high - self.low

    def _governing(self, side: int, indices: Ints) -> Ints:
        return np.asarray(((2 * side - 1) * self.values.reshape(len(self.values), -1)[:, indices]).argmax(axis=0))

    def weights(self, side: int, indices: Ints) -> Floats:
        return np.asarray(1.0 * (np.arange(len(self.values))[:, None] == self._governing(side, indices)))

    def state(self, index: Index, side: int) -> LoadState:
        return self.states[self._governing(side, np.array([index]))[0]]()


@dataclass(frozen=True, eq=False)
class SteppedEnvelope(Envelope):
    solved: Basis
    states: Sequence[Callable[[], LoadState]]

    @property
    def basis(self) -> Basis:
        return self.solved

    def of(self, values: Floats) -> Extremes:
        return Sampled(values, self.states)

    def passing(self, state: LoadState) -> list[tuple[LoadState, Floats]]:
        """Those of the steps that were solved."""

        def run(own: LoadState) -> object:
            return own.factors, [
                (v.traffic, v.factor, v.train, v.placing.heading[0], v.placing.sharing[0]) for v in own.vehicles
            ]

        def is_step(own: LoadState) -> bool:
            return len(own.vehicles) == 1 and bool((own.vehicles[0].ordinates == 1).all())

        states, wanted = [make() for make in self.states], state.describe(SI)
        chosen = [
            n for n, own in enumerate(states) if own.describe(SI) == wanted or (is_step(own) and run(own) == run(state))
        ]
        chosen.sort(key=lambda n: sum(v.placing.heading[0] * v.placing.front[0] for v in states[n].vehicles))
        return [(states[n], np.eye(1, len(states), n)[0]) for n in chosen]


def _as_linear(equations: Equations, statics: Statics, joints: Ints) -> tuple[Basis, Floats]:
    """With every one-way part at work, and the forces in all rows. All zero where that cannot carry the loads."""
    structure, one_way = equations.structure, equations.structure.supports.one_way
    f, count = np.hstack([structure.f, unit_loads(structure, joints)]), len(one_way.joints)
    try:
        moved, forces = equations.as_built.system.respond(f, np.pad(structure.e0, ((count, 0), (0, len(joints)))))
    except NoEquilibrium:
        moved, forces = np.zeros(f.shape), np.zeros((count + equations.own, f.shape[1]))
    reactions = replace(equations.engaged(), f=f).reactions(forces)
    np.subtract.at(reactions, slots_of(one_way.joints), one_way.normals[..., None] * forces[:count, None])
    axial = forces[count:][equations.axial_rows].T
    beams = BeamBasis(statics, beam_forces(structure, forces[count:]), np.eye(f.shape[1], structure.f.shape[1]))
    at_supports = by_joint(reactions)[:, statics.supported]
    return Basis(joints, axial, at_supports, by_joint(moved), beams, by_joint(f)), forces.T


def linear_guide(model: Checked, lanes: Sequence[Lane]) -> tuple[Statics, Basis]:
    """For the influence lines of a model with no loads. Raises UnstableError if the lane cannot be loaded even so."""
    equations = Equations(build(model), False)
    structure, built = equations.structure, equations.as_built
    unloaded = replace(built, displacements=structure.f, forces=structure.e0, locked=np.zeros(0), error=np.zeros(0))
    statics = statics_from(structure, unloaded)
    basis = _as_linear(equations, statics, lane_joints(structure, lanes))[0]
    if not basis.reactions.any():
        raise UnstableError(f"Taken as linear, the structure cannot carry a load on lane {lanes[0].id}.")
    return statics, basis


def _loadings(guide: ExactEnvelope, forces: Floats) -> Iterator[Loading]:
    bridge, model = guide.bridge, guide.bridge.statics.model
    choices = [dict.fromkeys(guide.factors.get(case, (0.0,))) for case in model.case_ids]
    if sum(len(choice) > 1 for choice in choices) > MOST_PAIRS:
        text = f"a nonlinear model takes at most {MOST_PAIRS} pairs of factors. Merge cases, or split the combination."
        raise InputError(f"combination {guide.id}: {text}")
    steps = [
        (moving, loads, replace(standing, factor=factor))
        for name, moving in bridge.moving.items()
        for factor in dict.fromkeys(filter(None, guide.factors.get(name, ())))
        for loads, standing in steps_of(moving.traffic)
    ]
    for factors in product(*choices):
        resting, named = np.pad(factors, (0, len(bridge.basis.joints))), dict(zip(model.case_ids, factors, strict=True))
        yield resting, partial(LoadState, named, [])
        for moving, loads, standing in steps:
            weights = resting.astype(float)
            np.add.at(weights, moving.columns, standing.factor * loads)
            yield weights, partial(LoadState, named, [standing])
    sag = bridge.basis.displacements[:, bridge.basis.joints, :3] @ model.up_vector
    for extremes in (guide.axial, guide.reactions, guide.of(forces), guide.of(sag)) if steps else ():
        for side in (LOW, HIGH):
            for index, weights in enumerate(extremes.weights(side, np.arange(extremes.low.size)).T):
                yield weights, partial(extremes.state, index, side)


def _solved(equations: Equations, guide: ExactEnvelope, forces: Floats) -> SteppedEnvelope:
    statics, joints = guide.bridge.statics, guide.bridge.basis.joints
    distinct: dict[bytes, Loading] = {}
    for loading in _loadings(guide, forces):
        distinct.setdefault((loading[0].round(3) + 0.0).tobytes(), loading)  # the loads are in N
    weights, states = np.array([each[0] for each in distinct.values()], float).T, [s for _, s in distinct.values()]
    cases = len(statics.model.case_ids)
    on_lanes = unit_loads(equations.structure, joints) @ weights[cases:]
    try:
        found = solve_columns(equations, weights[:cases], on_lanes)
    except Lost as lost:
        words = f"{guide.id}, with {states[lost.column]().describe(statics.model.units)}"
        raise explain_loss(equations, lost, words) from None
    moved, loads = by_joint(found.displacements), by_joint(equations.structure.f @ weights[:cases] + on_lanes)
    deformed = [deformed_diagrams(equations, state) for state in found.states if equations.assembly.pieces]
    beams = BeamBasis(statics, beam_forces(equations.structure, found.forces), weights[:cases].T, deformed)
    basis = Basis(joints[:0], found.axial.T, by_joint(found.reactions)[:, statics.supported], moved, beams, loads)
    return SteppedEnvelope(guide.id, guide.limit_state, guide.factors, basis, states)


def step_envelopes(equations: Equations, statics: Statics) -> None:
    """Add them to the statics, with their warnings. Raises UnstableError if a loading has no equilibrium."""
    model = statics.model
    if not (wanted := enveloped(model)):
        return
    traffic = {each.id: each for each in traffic_of(model)}
    joints = lane_joints(equations.structure, (lane for each in traffic.values() for lane in each.lanes))
    basis, forces = _as_linear(equations, statics, joints)
    bridge = Bridge(statics, basis, traffic)
    combined = {name for _, limit_state, factors in wanted if limit_state for name in factors}
    for name, limit_state, factors in wanted:
        guide = ExactEnvelope(name, limit_state, factors, bridge)
        try:
            statics.envelopes[name] = _solved(equations, guide, forces)
        except UnstableError:
            weight = dict.fromkeys(permanent_cases(model), (1.0, 1.0))
            if limit_state == "fatigue" and weight and not factors.keys() & model.case_ids:
                statics.envelopes[name] = _solved(equations, replace(guide, factors={**weight, **factors}), forces)
                text = f"{name} has no equilibrium without the weight, so {listing(list(weight))} acts in it too."
                statics.warnings.append(Finding("weight_added", text, names=(name,)))
                continue
            if name not in combined:
                raise
            text = f"Traffic {name} has no equilibrium without the other loads, and so no envelope of its own."
            statics.warnings.append(Finding("no_envelope", text, names=(name,)))
    if traffic:
        count = sum(len(envelope.basis.axial) for envelope in statics.envelopes.values())
        text = (
            f"The model is nonlinear, so {listing(list(traffic))} moved in steps ({counting(count, 'loading')})."
            " An extreme between two steps may be slightly greater."
        )
        statics.warnings.append(Finding("stepped_traffic", text, names=tuple(traffic)))
    statics.warnings.extend(envelope_cautions(statics))
