"""Hand methods."""

from collections.abc import Iterator

import numpy as np

import truss_workbench as tw

from .models import EA, EI, SQUASH, STEEL, braced_bays, line, pratt, solved, three_bars
from .problem import CLOSED_FORM, CONSISTENCY, Row, problem

_LOADS = [{"node": "F", "fx": 30, "fy": -80}, {"member": "BC", "dT": 20}, {"node": "C", "uy": -0.001}]


@problem(CLOSED_FORM, "K = Σ EA/L · c cᵀ")
def stiffness() -> Iterator[Row]:
    """The stiffness matrix of three bars."""
    matrix = tw.explain(three_bars())["stiffness"]
    yield Row("Level entry", EA / 3 / np.sqrt(2), matrix["K.x"]["K.x"])
    yield Row("Upright entry", EA / 3 * (1 + 1 / np.sqrt(2)), matrix["K.y"]["K.y"])


@problem(CLOSED_FORM, "f = Σ n² L/EA, and X = -δ₀/f")
def force_method() -> Iterator[Row]:
    """The force method on those bars."""
    method = tw.explain(three_bars(), redundants="BK")["force_method"]
    yield Row("Flexibility", 3 * (1 + np.sqrt(2)) / EA, method["flexibility"]["BK"]["BK"])
    yield Row("Redundant", 2 - np.sqrt(2), method["axial"]["BK"])


@problem(CLOSED_FORM, "Moments about a joint, the shear, and N n L / EA")
def determinate() -> Iterator[Row]:
    """Joints, a section, virtual work and a unit load on a Pratt truss."""
    made = pratt(16, 3, 4, [{"node": "L2", "fy": -60}])
    found = tw.explain(made, node="L2", direction="y", cut=["U1U2", "U1L2", "L1L2"], release="L1L2")
    yield Row("End post, by joints", -50, found["joints"]["axial"]["L0U1"])
    yield Row("Top chord, by a section", -80, found["section"]["forces"]["U1U2"])
    yield Row("Bottom chord, by virtual work", 40, found["virtual_displacement"]["force"])
    yield Row("The top chord's share of the deflection", -80 * 80 / 60 * 4 / EA, found["unit_load"]["members"]["U1U2"])
    yield Row("The deflection", -(4 * 50**2 * 5 + 4 * 40**2 * 4 + 2 * 80**2 * 4) / 60 / EA, found["unit_load"]["total"])


@problem(CLOSED_FORM, "δ = 5wL⁴/384EI")
def beam() -> Iterator[Row]:
    """A unit load on a simple span."""
    found = tw.explain(line(4, 2, {0: "x y", 2: "y"}, [{"group": "all", "wy": -5}]), node="1", direction="y")
    yield Row("Deflection", -5 * 5 * 256 / (384 * EI), found["unit_load"]["total"])


@problem(CLOSED_FORM, "Crotti–Engesser: δ = L (fy/E) artanh(N / A fy)")
def softening() -> Iterator[Row]:
    """A unit load on a bar with the law tanh."""
    made = line(2, 1, {0: "x y", 1: "y"}, [{"node": "1", "fx": 0.9 * SQUASH}], {}, material={**STEEL, "law": "tanh"})
    total = tw.explain(made, node="1", direction="x")["unit_load"]["total"]
    yield Row("Elongation", 2 * SQUASH / EA * np.arctanh(0.9), total, 1e-7)


@problem(CONSISTENCY, "The stiffness method")
def agreement() -> Iterator[Row]:
    """Hand methods on a truss with five redundants, heat and settlement."""
    found, case = tw.explain(braced_bays(_LOADS), node="G", direction="x"), solved(braced_bays(_LOADS))
    yield Row("A diagonal, by the force method", case["axial"]["BG"], found["force_method"]["axial"]["BG"])
    yield Row("A displacement, by a unit load", case["displacements"]["G"][0], found["unit_load"]["total"])
