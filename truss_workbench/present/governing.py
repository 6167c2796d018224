"""The extremes of a whole structure, and where and when they occur."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..analysis.statics import Statics
from ..model.columns import Floats
from .beam_values import bent, farthest
from .overall_tables import design_cases, design_forces, design_stresses


@dataclass(frozen=True)
class Peak:
    value: float  # in SI
    case: int
    place: int  # a member; `farthest` has the place of a deflection


@dataclass(frozen=True)
class Governing:
    """Over the design cases. None where there is no such thing, as in a structure with no compression."""

    stress: Peak | None
    tension: Peak | None
    compression: Peak | None
    deflection: Peak | None
    service_deflection: Peak | None
    moment: Peak | None

    @property
    def cases(self) -> list[int]:
        """The most telling first."""
        peaks = (self.stress, self.moment, self.compression, self.tension, self.deflection, self.service_deflection)
        return [peak.case for peak in peaks if peak]


def _peak(values: Floats, sizes: Floats, cases: Sequence[int]) -> Peak | None:
    """Of places that differ by round-off only, the first."""
    if not (sizes > 0).any():
        return None
    row, place = np.argwhere(sizes >= sizes.max() * (1 - 1e-9))[0]
    return Peak(float(values[row, place]), cases[row], int(place))


def governing(statics: Statics) -> Governing:
    model, cases, forces = statics.model, design_cases(statics), design_forces(statics)
    stress = np.nan_to_num(design_stresses(statics))
    moved = np.array([[farthest(statics, case).size] for case in range(cases.stop)]).reshape(-1, 1)
    states = model["combinations"].holds("limit_state", "service")[model.plain_combinations]
    service = len(model.case_ids) + np.flatnonzero(states)
    moments = np.zeros_like(forces)
    for row, case in enumerate(cases if statics.has_beams else ()):
        moments[row, statics.bending.members] = statics.diagrams(case).max_moment
        moments[row] *= bent(statics, case)
    return Governing(
        _peak(stress, np.abs(stress), cases),
        _peak(forces, forces, cases),
        _peak(forces, -forces, cases),
        _peak(moved[cases.start :], moved[cases.start :], cases),
        _peak(moved[service], moved[service], service.tolist()),
        _peak(moments, moments, cases),
    )
