"""The main job after `pip install`, with no FreeCAD. The argument is the report's extension."""

import json
import locale
import shutil
import subprocess
import sys
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from IPython.core.formatters import DisplayFormatter

import truss_workbench as tw

package = Path(str(files("truss_workbench")))
assert package.is_relative_to(sys.prefix)
assert find_spec("FreeCAD") is None
assert (package / "icons" / "workbench.svg").is_file()
locale.setlocale(locale.LC_ALL, "")
assert locale.localeconv()["decimal_point"] == ","


def truss(*arguments):
    return subprocess.check_output([Path(sys.executable).with_name("truss"), *arguments])


model = tw.Model(units={"length": "m", "force": "kN"}, title="Brücke 橋")
model.materials.add(id="Stahl", E="210 GPa", density="7850 kg/m^3")
model.sections.add(id="Träger", name="IPE 200")
model.nodes.extend(id=["Ä", "Б", "C"], x=[0, 4, 2], y=[0, 0, 1.5])
model.members.extend(id=["ÄC", "БC"], i=["Ä", "Б"], j="C", material="Stahl", section="Träger")
model.supports.extend(node=["Ä", "Б"], fix="x y")
model.loads.add(case="Schnee", node="C", fy=-7.5)
for name in ("Brücke à côté.truss.json", "Brücke à côté.xlsx", "Tabellen für später"):
    tw.write(model, name)
    case = json.loads(truss("solve", name, "--json", "-"))["cases"]["Schnee"]
    assert abs(case["axial"]["БC"] + 6.25) < 1e-9
    assert abs(case["stress"]["БC"] * 28.5e-4 / -6.25 - 1) < 1e-3  # the catalogue's area
assert b"-6.25" in truss("solve", name)

for shown, number in ((model, "-7.5"), (tw.solve(model), "-6.25")):
    page = DisplayFormatter().format(shown)[0]["text/html"]
    assert all(part in page for part in ("<img", "<table", number)), page

examples = sorted((package / "examples").glob("*.truss.json"))
assert len(examples) >= 6
assert all(tw.read(example).members for example in examples)
report = Path(f"Prüfbericht été.{sys.argv[1]}")
truss("report", shutil.copy(package / "examples" / "pratt-bridge.truss.json", "."), "-o", report)
assert report.stat().st_size > 20_000
