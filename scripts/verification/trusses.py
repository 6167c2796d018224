"""Trusses."""

from collections.abc import Iterator

import numpy as np

import truss_workbench as tw
from benchmarks.structures import KINDS, tables_of

from .models import ALPHA, EA, POUNDS, braced_bays, line, model, pratt, solved, three_bars
from .problem import CLOSED_FORM, CONSISTENCY, PROGRAM, PUBLISHED, Row, printed, problem


def beside_opensees(kind: str, size: int) -> Iterator[Row]:
    from benchmarks.opensees_peer import solve

    tables = tables_of(KINDS[kind](size))
    (moved, axial), ours = solve(tables)[0], tw.solve(tw.Model.from_dict(tables))["cases"]["L1"]
    yield Row(
        "Sum of the sizes of displacements",
        np.abs(np.array(moved)[:, :3]).sum(),
        np.abs(ours["displacements"].array).sum(),
    )
    yield Row("Greatest tension", max(axial), ours["axial"].array.max())
    yield Row("Greatest compression", min(axial), ours["axial"].array.min())


@problem(PUBLISHED, "Timoshenko, Strength of Materials I, p. 10, problem 2 (VM4)")
def two_bars() -> Iterator[Row]:
    """Two hinged bars at 30°."""
    reach = 90 * np.sqrt(3)
    nodes, loads = {"A": (-reach, 90), "B": (reach, 90), "K": (0, 0)}, [{"node": "K", "fy": -5000}]
    case = solved(model(nodes, "A-K B-K", dict.fromkeys("AB", "x y"), loads, {"A": 0.5}, {"E": 30e6}, units=POUNDS))
    yield printed("Stress, psi", "10000", case["stress"]["AK"])
    yield printed("Deflection, in", "-0.12", case["displacements"]["K"][1])


@problem(PUBLISHED, "Timoshenko, Strength of Materials I, p. 30, problem 9 (VM3)")
def heated_wires() -> Iterator[Row]:
    """A rigid beam on heated wires of copper and steel."""
    nodes = {name: (10 * (n % 3), 20 * (n < 3)) for n, name in enumerate("ABCDEF")}
    members = {"A-D C-F": {"material": "copper", "group": "wires"}, "B-E": {"material": "steel", "group": "wires"}}
    materials = [{"id": "copper", "E": 16e6, "alpha": "92e-7 1/°F"}, {"id": "steel", "E": 30e6, "alpha": "70e-7 1/°F"}]
    supports, loads = (
        dict.fromkeys("ABC", "x y") | {"E": "x"},
        [{"node": "E", "fy": -4000}, {"group": "wires", "dT": "10 °F"}],
    )
    more = {"units": POUNDS, "materials": materials, "rigid": [{"id": "beam", "nodes": "D E F"}]}
    stress = solved(model(nodes, members, supports, loads, {"A": 0.1}, **more))["stress"]  # type: ignore[arg-type]
    yield printed("Stress in the steel, psi", "19695", stress["BE"])
    yield printed("Stress in the copper, psi", "10152", stress["AD"])


@problem(CLOSED_FORM, "N = P / (1 + 2 cos³θ)")
def indeterminate() -> Iterator[Row]:
    """Three bars, at 45° and at 0.01°."""
    for degrees in (45, 0.01):
        expected = 1 / (1 + 2 * np.cos(np.radians(degrees)) ** 3)
        yield Row(f"Middle bar, {degrees}°", expected, solved(three_bars(degrees=degrees))["axial"]["BK"])


@problem(CLOSED_FORM, "The middle bar takes 2 cos³θ / (1 + 2 cos³θ) of its locked force")
def locked_in() -> Iterator[Row]:
    """The same bars under heat, lack of fit, pretension and settlement."""
    share = 1 - 1 / (1 + np.sqrt(0.5))
    for name, load, locked in (
        ("Heat of 30 K", {"member": "BK", "dT": 30}, -EA * ALPHA * 30),
        ("2 mm too long", {"member": "BK", "misfit": 0.002}, -EA * 0.002 / 3),
        ("Pretension of 50", {"member": "BK", "prestress": 50}, 50),
        ("Its support rises 1 mm", {"node": "B", "uy": 0.001}, EA * 0.001 / 3),
    ):
        yield Row(name, share * locked, solved(three_bars([load]))["axial"]["BK"])


@problem(CLOSED_FORM, "N = -P L / 3h and δ = P L³ / 3 EA h²")
def tripod() -> Iterator[Row]:
    """A tripod in space."""
    feet = {
        name: (3 * np.cos(turn), 3 * np.sin(turn), 0)
        for name, turn in zip("ABC", np.radians([10, 130, 250]), strict=True)
    }
    case = solved(
        model({**feet, "K": (0, 0, 4)}, "A-K B-K C-K", dict.fromkeys(feet, "x y z"), [{"node": "K", "fz": -60}])
    )
    yield Row("Force in a leg", -60 * 5 / 12, case["axial"]["BK"])
    yield Row("Deflection", -60 * 125 / (48 * EA), case["displacements"]["K"][2])


@problem(CLOSED_FORM, "Equilibrium of the whole")
def inclined_roller() -> Iterator[Row]:
    """A triangle on a roller that slopes at 3 in 4."""
    nodes, loads = {"A": (0, 0), "B": (8, 0), "K": (4, 3)}, [{"node": "K", "fy": -60}]
    case = solved(model(nodes, "A-B A-K B-K", {"A": "x y", "B": {"normal": [-3, 4, 0]}}, loads))
    yield Row("Level reaction at the pin", 22.5, case["reactions"]["A"][0])
    yield Row("Force in the tie", 40 - 22.5, case["axial"]["AB"])


@problem(CLOSED_FORM, "The method of sections: M / h, and V / sin θ")
def long_pratt() -> Iterator[Row]:
    """A Pratt truss of 2,000 panels, whose stiffness matrix loses most of its digits."""
    axial = solved(pratt(8000, 3, 2000, [{"lane": "deck", "w": 1}]))["axial"]
    yield Row("Top chord at mid-span", -(8000**2) / 8 / 3, axial["U999U1000"])
    yield Row("Diagonal of the second panel", (4000 - 6) * 5 / 3, axial["U1L2"])


@problem(CLOSED_FORM, "Springs in series: δ = P Σ 1/k")
def contrast() -> Iterator[Row]:
    """Stiffnesses 10⁸ apart."""
    made = line(1, 1, {0: {"kx": EA / 1e8, "fix": "y"}}, [{"node": "1", "fx": 1e-6}], {})
    yield Row("Displacement", 1e-6 * (1e8 + 1) / EA, solved(made)["displacements"]["1"][0])
    yield Row("Force in the stiff bar", 1e-6, solved(made)["axial"]["01"], 1e-7)


@problem(PROGRAM, "OpenSeesPy, `Truss` elements")
def space_grid() -> Iterator[Row]:
    """A double-layer grid of 968 bars."""
    return beside_opensees("grid", 11)


@problem(PROGRAM, "OpenSeesPy, `Truss` elements")
def braced_block() -> Iterator[Row]:
    """A braced block of 5 × 5 × 5 cubes."""
    return beside_opensees("block", 5)


@problem(CONSISTENCY, "Clapeyron: the energy is half the work of the load")
def energy() -> Iterator[Row]:
    """Strain energy of a cross-braced truss."""
    case = solved(braced_bays([{"node": "F", "fx": 30, "fy": -80}]))
    yield Row("Energy", np.dot(case["displacements"]["F"], [30, -80, 0]) / 2, case["strain_energy"])


@problem(CONSISTENCY, "Maxwell: the flexibilities are reciprocal")
def reciprocity() -> Iterator[Row]:
    """Two unit loads on that truss."""
    first, second = (
        solved(braced_bays([load]))["displacements"] for load in ({"node": "B", "fy": 1}, {"node": "H", "fx": 1})
    )
    yield Row("Flexibility", first["H"][0], second["B"][1])
