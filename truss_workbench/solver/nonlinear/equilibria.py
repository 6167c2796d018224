"""Equilibria of a nonlinear structure, for columns of loads that are each solved whole.

    equations = Equations(build(model))
    found = solve_columns(equations, *load_columns(equations, model.factors))

The equations serve any number of calls, and keep their factors between them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.columns import Floats, Mask
from ...model.errors import InputError
from ...model.progress import steps
from ..members import by_case
from .equations import Equations, State
from .loading import Lost, load


@dataclass(frozen=True)
class Equilibria:
    """Arrays have a column for each column of loads. Rows are those of the structure's B."""

    equations: Equations
    states: Sequence[State]

    def _columns(self, columns: Sequence[Floats], height: int) -> Floats:
        return np.reshape([column[:height] for column in columns], (len(columns), height)).T

    def _rows(self, name: str) -> Floats:
        return self._columns([getattr(state, name) for state in self.states], self.equations.own)

    @cached_property
    def displacements(self) -> Floats:
        """By slot."""
        return self._columns([state.u for state in self.states], len(self.equations.reach))

    @cached_property
    def forces(self) -> Floats:
        return self._rows("forces")

    @cached_property
    def deformations(self) -> Floats:
        """e - e0, with the slack of a cable and any plastic flow."""
        return self._rows("deformations")

    @cached_property
    def slopes(self) -> Floats:
        """The diagonal of the tangent k: zero in a row that is slack or flows."""
        return self._rows("slopes")

    @cached_property
    def energies(self) -> Floats:
        """The work done on each row: the area under its curve, plastic flow included."""
        of = self.equations.resistance.energies
        return self._columns([of(state.strained) + state.spent for state in self.states], self.equations.own)

    @property
    def axial(self) -> Floats:
        """By member."""
        return self.forces[self.equations.axial_rows]

    @cached_property
    def slack(self) -> Mask:
        """By member."""
        equations, rows = self.equations, self.equations.axial_rows
        play = -(equations.resistance.side * equations.resistance.initial)[rows, None] * self._rows("strained")[rows]
        return np.asarray(play > 1e-9 * self.scale)

    @cached_property
    def scale(self) -> Floats:
        """The largest force."""
        return np.array([self.equations.force_scale(state) for state in self.states])

    @cached_property
    def pushes(self) -> Floats:
        """What each one-way support pushes with."""
        rows = self.equations.contacts
        return self._columns([0 - state.forces[rows] for state in self.states], rows.stop - rows.start)

    @cached_property
    def clearances(self) -> Floats:
        """How far each one-way support is from bearing."""
        rows = self.equations.contacts
        apart = self._columns([state.deformations[rows] for state in self.states], rows.stop - rows.start)
        return np.where((self.pushes > 0) | (apart < 1e-9 * self.scale / self.equations.stiffest), 0, apart)

    @cached_property
    def reactions(self) -> Floats:
        """By slot: of fixed supports, springs and one-way supports together."""
        return self._columns([self.equations.reactions(state) for state in self.states], len(self.equations.reach))


def load_columns(equations: Equations, weights: Floats) -> tuple[Floats, Floats, Floats]:
    """f, e0 and u0 for factors on the cases [case, column]. A pretension is right for the member's own law."""
    structure, resistance, on_members = (
        equations.structure,
        equations.resistance,
        equations.structure.loading.on_members,
    )
    e0 = structure.e0 @ weights
    if resistance.laws and on_members.prestress.any():
        shape = (len(resistance.side), len(weights))
        tension = (
            by_case(equations.axial_rows[on_members.member], on_members.case, on_members.prestress, shape) @ weights
        )
        for column, wanted in enumerate(tension.T):
            wanted = np.where(resistance.side * wanted < 0, 0, wanted)
            stretch = resistance.stretch_for(wanted)
            if len(beyond := np.flatnonzero(np.isnan(stretch[equations.axial_rows]))):
                text = "its prestress is more than its law can carry. Lower it."
                raise InputError(structure.model["members"].finding(member, text) for member in beyond)
            e0[:, column] += (wanted / resistance.initial - stretch)[: equations.own]
    return structure.f @ weights, e0, structure.u0 @ weights


def solve_columns(equations: Equations, f: Floats, e0: Floats | None = None, u0: Floats | None = None) -> Equilibria:
    """Each column starts from the unloaded structure. Raises Lost, with the column that has no equilibrium."""
    states = []
    for column in steps("Solving", range(f.shape[1])):
        try:
            loads = equations.loads(*(None if part is None else part[:, column] for part in (f, e0, u0)))
            states.append(load(equations, loads))
        except Lost as lost:
            lost.column = column
            raise
    return Equilibria(equations, states)
