"""Area and second moments from a closed sketch."""

import pytest
from drawing import sketch_of

from truss_workbench.document.solids import section_of_sketch
from truss_workbench.model.units import Units


def moments(document, outline):
    sketch = sketch_of(document, list(zip(outline, [*outline[1:], outline[0]], strict=True)))
    row = section_of_sketch(sketch, Units("m", "kN"))
    return [float(row[name].removesuffix(" cm⁴")) for name in ("Iy", "Iz")]


def test_a_chamfer_does_not_swap_the_axes_of_a_flat_bar(document):
    flat, wanted = [(0, 0), (100, 0), (100, 19), (99, 20), (0, 20)], [10 * 2**3 / 12, 2 * 10**3 / 12]
    assert moments(document, flat) == pytest.approx(wanted, rel=2e-3)
    assert moments(document, [point[::-1] for point in flat]) == pytest.approx(wanted[::-1], rel=2e-3)


def test_a_right_triangle_has_its_principal_values(document):
    assert moments(document, [(0, 0), (60, 0), (0, 60)]) == pytest.approx([6**4 / 24, 6**4 / 72])
