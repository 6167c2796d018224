"""The table of loads as arrays, a column for each case."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.checked import Checked
from ..model.columns import Floats, Ints
from ..model.schema import FORCES, SETTLEMENTS
from ..model.units import GRAVITY
from .members import SLOTS, MemberLoads, by_case, slots_of
from .restraints import Supports


@dataclass(frozen=True)
class Loading:
    model: Checked
    joint_of_node: Ints
    joint_count: int

    def _at_joints(self, columns: tuple[str, ...]) -> Floats:
        loads = self.model["loads"]
        rows = np.flatnonzero((loads["node"] >= 0) & loads.given(*columns))
        slots = SLOTS * self.joint_of_node[loads["node"][rows], None] + np.arange(SLOTS)
        shape = (SLOTS * self.joint_count, len(self.model.case_ids))
        return by_case(slots, self.model.case_of_load[rows], loads.stack(columns)[rows], shape)

    @cached_property
    def on_joints(self) -> Floats:
        forces, loads = self._at_joints(FORCES), self.model["loads"]
        for row in np.flatnonzero(loads["lane"] >= 0):
            nodes = np.array(self.model["lanes"]["nodes"][loads["lane"][row]])
            gaps = np.linalg.norm(np.diff(self.model.points[nodes], axis=0), axis=1)
            weights = loads["w"][row] * np.convolve(gaps, [0.5, 0.5])
            column = forces[:, self.model.case_of_load[row]]
            np.subtract.at(column, slots_of(self.joint_of_node[nodes]), weights[:, None] * self.model.up_vector)
        return forces

    @cached_property
    def settlements(self) -> Floats:
        return self._at_joints(SETTLEMENTS)

    @cached_property
    def on_members(self) -> MemberLoads:
        model, loads = self.model, self.model["loads"]
        rows, members = model.member_loads
        weighing = np.flatnonzero(np.abs(loads["self_weight"]) > 0)
        count = len(model.lengths)
        rows = np.concatenate([rows, np.repeat(weighing, count)])
        members = np.concatenate([members, np.tile(np.arange(count), len(weighing))])

        heat, misfit, prestress, at, weight = loads.stack(("dT", "misfit", "prestress", "at", "self_weight"))[rows].T
        lengths = model.lengths[members]
        weight = weight * GRAVITY * np.nan_to_num(model.masses[members]) / lengths
        line_i, line_j = (line[rows] - weight[:, None] * model.up_vector for line in self.model.line_loads)
        return MemberLoads(
            members,
            self.model.case_of_load[rows],
            misfit + heat * np.nan_to_num(model.of_material("alpha")[members]) * lengths,
            prestress,
            line_i,
            line_j,
            loads.stack(FORCES[:3])[rows],
            np.minimum(at / lengths, 1),
        )

    def directions(self, supports: Supports) -> tuple[Ints, Floats]:
        """Every load that has a direction: its row, and a vector of six components."""
        loads = self.model["loads"]
        weight = -loads.stack(("self_weight", "w")).sum(axis=1, keepdims=True) * self.model.up_vector
        settled = loads.stack(SETTLEMENTS)
        for row in np.flatnonzero(settled.any(axis=1)):  # only the part that a support holds counts
            held = supports.directions[supports.joints == self.joint_of_node[loads["node"][row]]]
            settled[row] = np.linalg.pinv(held) @ held @ settled[row]
        padded = [np.hstack([part, np.zeros_like(part)]) for part in (weight, *self.model.line_loads)]
        vectors = np.vstack([loads.stack(FORCES), settled, *padded])
        acting = np.flatnonzero(vectors.any(axis=1))
        return acting % max(len(loads), 1), vectors[acting]
