"""The results that a check reads, and the forces that act together in each."""

from dataclasses import dataclass

import numpy as np

from ..analysis.statics import Statics
from ..analysis.traffic.envelopes import Envelope
from ..model.checked import Checked
from ..model.columns import Floats, Ints
from ..model.errors import InputError

_LASTING = ("permanent", "surfacing")


@dataclass(frozen=True)
class Forces:
    """A state is one arrangement of the loads. All but N are sizes, each the largest along the member."""

    results: list[str]
    values: Floats  # [member, state, N Vy Vz T My Mz]
    result: Ints  # [member, state]: its place among the results


def results_of(model: Checked, limit_state: str) -> list[str]:
    table = model["combinations"]
    return [
        name
        for name, state in zip(table["id"], table["limit_state"], strict=True)
        if (state or "ultimate") == limit_state
    ]


def _unfactored(model: Checked) -> list[str]:
    return [*model.case_ids, *model["traffic"]["id"]]


def strength_results(model: Checked) -> list[str]:
    """The ultimate combinations, or every case and traffic where there is no combination."""
    if not len(model["combinations"]):
        if not _unfactored(model):
            raise InputError("The model has no loads, so there is nothing to check. Add some.")
        return _unfactored(model)
    if not (ultimate := results_of(model, "ultimate")):
        raise InputError("No combination is for the ultimate limit state, so strength cannot be checked. Add one.")
    return ultimate


def service_results(model: Checked) -> list[str]:
    """The service combinations, or every case and traffic where there is none."""
    return results_of(model, "service") or _unfactored(model)


def envelope_of(statics: Statics, name: str) -> Envelope:
    if name not in statics.envelopes:
        raise InputError(f"Traffic {name} has no equilibrium without other loads. Put it in a combination with them.")
    return statics.envelopes[name]


def _states(statics: Statics, name: str) -> Floats:
    """[member, state, resultant]."""
    if name in statics.case_ids:
        axial = statics.axial[statics.case_ids.index(name)][:, None]
    else:
        extremes = envelope_of(statics, name).axial
        axial = np.column_stack([extremes.low, extremes.high])
    states = np.zeros((*axial.shape, 6))
    states[..., 0] = axial
    return states


def forces_of(statics: Statics) -> Forces:
    results = strength_results(statics.model)
    parts = [_states(statics, name) for name in results]
    values = np.concatenate(parts, axis=1)
    result = np.broadcast_to(np.repeat(np.arange(len(parts)), [part.shape[1] for part in parts]), values.shape[:2])
    sizes = np.abs(values) / np.where(np.arange(6) < 3, 1, statics.model.lengths[:, None, None])
    values[sizes <= max(1e-9 * sizes.max(initial=0), statics.round_off.max(initial=0))] = 0
    if not values[..., 1:].any():  # only the two extremes can govern a bar
        kept = np.column_stack([values[..., 0].argmin(axis=1), values[..., 0].argmax(axis=1)])
        values, result = np.take_along_axis(values, kept[..., None], 1), np.take_along_axis(result, kept, 1)
    return Forces(results, values, result)


def fatigue_ranges(statics: Statics) -> Forces | None:
    return None
