"""The force method: δ X + Δ = 0, with δ = nᵀ F n and Δ = nᵀ (F x₀ + d₀). Then x = x₀ + n X."""

from dataclasses import dataclass

from ...model.columns import Floats
from .primary import Primary


@dataclass(frozen=True)
class ForceMethod:
    primary: Primary
    released: Floats  # x₀: the forces in the primary structure
    values: Floats  # X
    forces: Floats


def force_method(primary: Primary, loads: Floats, imposed: Floats, near: Floats | float = 0.0) -> ForceMethod:
    """`imposed` is d₀. What rigid parts alone could share in any way is taken `near` those forces."""
    equations, states = primary.equations, primary.unit_states
    forces = released = primary.forces(loads[:, None])[:, 0]
    for _ in range(3):  # a flexible primary structure loses digits, which the gaps that remain give back
        forces = forces + states @ primary.closing(states.T @ (equations.F @ forces + imposed))
    forces = near + equations.relieved(forces - near)
    return ForceMethod(primary, released, forces[primary.redundants], forces)
