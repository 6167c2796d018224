"""The `solve` command."""

from ..analysis.statics import Statics
from ..model.tables import Model
from ..present.results import Result, static_result
from .models import PathLike, solvable


def solve(model: Model | PathLike) -> Result:
    """Displacements, forces and reactions in every case and combination, by the linear stiffness method."""
    return static_result(statics_of(model))


def statics_of(model: Model | PathLike) -> Statics:
    checked = solvable(model)
    from ..analysis.static import analyse

    return analyse(checked)
