"""A standalone OpenSeesPy script that repeats the linear analysis from the model's own data."""

from collections.abc import Iterable, Iterator, Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from .. import __version__
from ..model import units as u
from ..model.checked import Checked
from ..model.columns import Columns
from ..model.errors import Finding, InputError
from ..model.optional import require
from ..model.progress import steps
from ..model.schema import FORCES, LINE_LOADS, LINE_LOADS_AT_J, SETTLEMENTS, SPRINGS, STRAINS, Kind
from .atomic import write_text

_DATA = "# DATA\n"
_LOAD_COLUMNS = (
    *("case", "node", "member", "group", *FORCES[:3], *SETTLEMENTS[:3]),
    *(*STRAINS, *LINE_LOADS, *LINE_LOADS_AT_J, "at", "self_weight"),
)


def _beyond_the_script(model: Checked) -> Iterator[Finding]:
    """Whatever the solver can do, the script states only these things."""
    materials, members, supports, loads = (model[name] for name in ("materials", "members", "supports", "loads"))
    used = np.isin(np.arange(len(materials)), members["material"])
    known = (*_LOAD_COLUMNS, "note")
    paired: Any = [any(isinstance(f, list) for f in factors.values()) for factors in model["combinations"]["factors"]]
    for table, rows, what in (
        (members, ~members.holds("type", None, "bar", "spring"), "beams, cables or struts"),
        (members, members.holds("inextensible", True), "inextensible members"),
        *((table, ~table.holds("law", None, "elastic"), "nonlinear springs") for table in (members, supports)),
        (materials, used & ~materials.holds("law", None, "elastic"), "nonlinear materials"),
        (supports, supports.holds("one_way", True), "one-way supports"),
        (model["rigid"], model["rigid"].given("id"), "rigid bodies"),
        (model["traffic"], model["traffic"].given("id"), "traffic"),
        *((loads, loads.given(name), f"a load with {name}") for name in loads.schema.columns if name not in known),
        (model["combinations"], paired, "paired factors"),
    ):
        for row in np.flatnonzero(rows)[:20]:
            yield table.finding(row, f"the OpenSees script cannot express {what}. Export the model without that.")


def _frame(model: Checked) -> tuple[list[list[float]], float, list[int]]:
    """The directions in which the joints move, the angle within which two supports are one, and the nodes in use."""
    require("scipy", "Writing an OpenSees script")
    from ..analysis.static import analyse
    from ..solver.freedoms import skew_joints
    from ..solver.structure import build

    structure = build(model)
    frame = structure.frame
    if analyse(model).mechanisms:
        raise InputError(
            "The structure has a mechanism. No load excites it, but OpenSees cannot solve a singular stiffness matrix."
            " Brace or support the joints that the warning of `truss solve` names, and export again."
        )
    if frame.dimension == 1 and len(skew_joints(frame, structure.supports)):
        raise InputError("The OpenSees script cannot express a straight line of bars on a support that is skew to it.")
    return frame.axes[: frame.dimension].tolist(), 2 * frame.slack, structure.nodes.tolist()


def _number(value: float) -> float:
    """Without the last bit's noise from the conversion of units."""
    return float(f"{value:.15g}") + 0.0


def _rows(model: Checked, table: Columns, names: Iterable[str]) -> list[dict[str, Any]]:
    """The stated cells of some columns: numbers in the model's units, and references as ids."""
    rows: list[dict[str, Any]] = [{} for _ in range(len(table))]
    for name in names:
        column, values = table.schema.columns[name], table[name]
        size = model.units.bare_size(column.measure)
        ids = model[column.refers_to]["id"] if column.refers_to else None
        for row in np.flatnonzero(table.given(name)):
            value = values[row]
            rows[row][name] = _number(value / size) if column.kind is Kind.NUMBER else ids[value] if ids else value
    return rows


def _block(name: str, remark: str, content: Mapping[str, Any] | list[Any]) -> str:
    """Users' text reaches the script only here, and only as Python literals."""
    if isinstance(content, Mapping):
        brackets, lines = "{}", [f"    {key!r}: {content[key]!r},\n" for key in steps("Writing the script", content)]
    else:
        brackets, lines = "[]", [f"    {item!r},\n" for item in steps("Writing the script", content)]
    return f"\n# {remark}\n{name} = {brackets[0]}\n{''.join(lines)}{brackets[1]}\n"


def _data(model: Checked) -> str:
    axes, tolerance, used = _frame(model)
    units, size = model.units, model.units.bare_size

    def by_id(table: str, *names: str) -> dict[str, dict[str, Any]]:
        return dict(zip(model[table]["id"], _rows(model, model[table], names), strict=True))

    points = (model.points / size(u.LENGTH)).tolist()
    nodes = {model["nodes"]["id"][node]: tuple(map(_number, points[node])) for node in used}
    sections = zip(model["sections"]["id"], model.sections, strict=True)
    areas = {name: _number(section.area / size(u.AREA)) for name, section in sections if section}
    about = {"title": model.title, "fingerprint": model.fingerprint, "program": f"Truss Workbench {__version__}"}
    weight = _number(u.GRAVITY * size(u.LENGTH) ** 3 / size(u.FORCE))
    members = by_id("members", "i", "j", "material", "section", "k", "group")
    supports = _rows(model, model["supports"], ("node", "fix", *SPRINGS[:3], "normal"))
    combinations = dict(zip(model["combinations"]["id"], model["combinations"]["factors"], strict=True))
    return "".join(
        [
            f"LENGTH, FORCE = {units.length!r}, {units.force!r}  # the units of all data and results\n",
            f"UP = {tuple(model.up_vector.tolist())!r}\n",
            f"GRAVITY = {weight!r}  # weight in FORCE / LENGTH^3 for each kg/m^3 of density\n",
            f"SAME_DIRECTION = {tolerance:g}  # supports within this angle of each other hold as one\n",
            _block("MODEL", "Where the data came from.", about),
            _block("AXES", "The directions in which joints move. A plane structure is held across its plane.", axes),
            _block("MATERIALS", "Density in kg/m^3, alpha in 1/K.", by_id("materials", "E", "density", "alpha")),
            _block("AREAS", "Of each section.", areas),
            _block("NODES", "Global x, y, z.", nodes),
            _block("MEMBERS", "Pinned bars, or springs of stiffness k.", members),
            _block("SUPPORTS", "Fixed directions, springs, and the normals of inclined rollers.", supports),
            _block("CASES", "The load cases.", model.case_ids),
            _block("LOADS", "Rows add up.", _rows(model, model["loads"], _LOAD_COLUMNS)),
            _block("COMBINATIONS", "The factor on each case.", combinations),
        ]
    )


def write_opensees(model: Checked, path: Path) -> None:
    if faults := list(_beyond_the_script(model)):
        raise InputError(faults)
    if model.large:
        raise InputError("The OpenSees script cannot express large displacements. Export the model without them.")
    if path.name.casefold() in ("openseespy.py", "json.py", "math.py"):
        raise InputError(f"A script named {path.name} would hide a library that it needs. Choose another name.")
    script = files(__package__).joinpath("opensees_script.txt").read_text(encoding="utf-8")
    write_text(path, script.replace(_DATA, _data(model), 1))
