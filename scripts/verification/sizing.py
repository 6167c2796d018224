"""Sizing and breaking."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import truss_workbench as tw

from .models import DENSITY, EA, IZ, KIPS, SQUASH, E, model, pratt, three_bars
from .problem import CLOSED_FORM, CONSISTENCY, PUBLISHED, Row, printed, problem


def _arch(rise: float, load: float = 60) -> Any:
    nodes = {"A": (-4, 0), "B": (4, 0), "K": (0, rise)}
    return model(nodes, "A-K B-K", dict.fromkeys("AB", "x y"), [{"node": "K", "fy": -load}])


@problem(PUBLISHED, "Sedaghati 2005, as tabulated in arXiv:1306.1454, table 1")
def ten_bars() -> Iterator[Row]:
    """The ten-bar cantilever, with limits of 25 ksi and 2 in."""
    nodes = {f"{row}{n}": (360 * n, y) for row, y in (("L", 0), ("U", 360)) for n in range(3)}
    bays = " ".join(f"L{n}-L{n + 1} U{n}-U{n + 1} L{n}-U{n + 1} U{n}-L{n + 1} L{n + 1}-U{n + 1}" for n in range(2))
    loads, alloy = (
        [{"node": node, "fy": -100} for node in ("L1", "L2")],
        {"E": 1e4, "density": 0.1 * 0.45359237 / 0.0254**3},
    )
    made = model(nodes, bays, {"L0": "x y", "U0": "x y"}, loads, {"A": 10}, alloy, units=KIPS)
    yield printed(
        "Least weight, lb",
        "5060.85",
        tw.size(made, min_area=0.1, max_stress=25, max_displacement=2)["mass"] / 0.45359237,
    )


@problem(CLOSED_FORM, "Schmit's problem: A₁ = (3 + √3)/6 and A₂ = 1/√6, times P/σ")
def schmit() -> Iterator[Row]:
    """Three bars in two cases, where the fully stressed design is not the lightest."""
    loads = [
        {"case": case, "node": "K", "fx": way * 100 / np.sqrt(2), "fy": -100 / np.sqrt(2)}
        for case, way in (("P", 1), ("Q", -1))
    ]
    made = three_bars(loads, members={"A-K C-K": {"group": "outer"}, "B-K": {"group": "middle"}})
    areas = tw.size(made, min_area=1e-6, max_stress=1e5)["areas"]
    yield Row("Outer bars, cm²", 10 * (3 + np.sqrt(3)) / 6, 1e4 * areas["outer"], 1e-4)
    yield Row("Middle bar, cm²", 10 / np.sqrt(6), 1e4 * areas["middle"], 1e-4)


@problem(CLOSED_FORM, "V = Σ N L / σ, and for a deflection V = (Σ √(N n) L)² / Eδ")
def determinate() -> Iterator[Row]:
    """A two-bar truss, sized for stress and for deflection."""
    yield Row(
        "Mass for 100 MPa, kg", DENSITY * 500 / 1e5, tw.size(_arch(3), min_area=1e-6, max_stress=1e5)["mass"], 1e-6
    )
    stiff = tw.size(_arch(3), min_area=1e-6, max_stress=1e5, max_displacement=0.001)
    yield Row("Mass for 1 mm, kg", DENSITY * 100 * 50 * (5 / 6) / (E * 0.001), stiff["mass"], 1e-6)


@problem(CLOSED_FORM, "V is least where the bars stand at 45°")
def best_rise() -> Iterator[Row]:
    """A comparison of its rises."""
    compared = tw.compare(_arch, values=[2, 3, 4, 5, 6], size=True, min_area=1e-6, max_stress=1e5)
    yield Row("Lightest rise", 4, compared["least"])
    yield Row("Its mass, kg", DENSITY * 480 / 1e5, min(compared["results"]), 1e-6)


@problem(CLOSED_FORM, "Euler's load about the weak axis, and A fy")
def first_failure() -> Iterator[Row]:
    """Its breaking load."""
    yield Row("Pushed down", np.pi**2 * E * IZ / 25 * 6 / 5, tw.capacity(_arch(3, 1))["factor"])
    yield Row("Pulled up", SQUASH * 6 / 5, tw.capacity(_arch(3, -1))["factor"])


@problem(CLOSED_FORM, "The two that remain carry P/√2")
def lost_member() -> Iterator[Row]:
    """Three bars that lose the middle one."""
    lost = tw.loss(three_bars([{"node": "K", "fy": -300}]), case="P")["members"]["BK"]
    yield Row("Utilisation", 300 / np.sqrt(2) / SQUASH, lost["utilisation"])


@problem(CONSISTENCY, "A fresh solution with the areas that were found")
def limit_is_met() -> Iterator[Row]:
    """A bridge that is sized for its deflection."""
    made = pratt(24, 3, 6, [{"lane": "deck", "w": EA / 2e4}])
    areas, tables = tw.size(made, min_area=1e-4, max_stress=2e5, max_displacement=0.02)["areas"], made.to_dict()
    tables["sections"] = [{"id": name, "A": area} for name, area in areas.items()]
    tables["members"] = [member | {"section": member["id"]} for member in tables["members"]]
    moved = tw.solve(tw.Model.from_dict(tables))["cases"]["P"]["displacements"].array
    yield Row("Greatest displacement", 0.02, np.abs(moved).max(), 1e-6)
