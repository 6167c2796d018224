"""A lattice dome through its first limit point, beside OpenSeesPy: CPU time on one thread.

python scripts/dev.py run python -m benchmarks.dome [RINGS] [--openblas]

OpenSees is told what we have to find: which joint to steer, and how far away the limit point is. It passes it in ten
equal steps and does not locate it. Each of its solvers and algorithms is tried, and the quickest counts.
"""

import json
import math
import os
import subprocess
import sys
import time
from itertools import product
from statistics import median
from typing import Any

Tables = dict[str, Any]
STEPS, BEYOND, REPEATS = 10, 1.25, 3
SYSTEMS = {"SparseSYM": "Plain", "Mumps": "AMD", "UmfPack": "Plain"}
ALGORITHMS = ("Newton", "KrylovNewton")


def dome(rings: int) -> Tables:
    """A hexagon of 1 m triangles on a sphere, pinned all round, under an even load and a heavier one at its crown."""
    radius, every = 1.6 * rings, range(-rings, rings + 1)
    ring = {(a, b): n for a in every for b in every if (n := max(abs(a), abs(b), abs(a + b))) <= rings}
    plan = {(a, b): (a + b / 2, b * math.sqrt(0.75)) for a, b in ring}
    pairs = [(i, j) for i in ring for a, b in ((1, 0), (0, 1), (-1, 1)) if (j := (i[0] + a, i[1] + b)) in ring]
    name = "{0[0]}/{0[1]}".format
    return {
        "units": {"length": "m", "force": "N"},
        "materials": [{"id": "steel", "E": 210e9}],
        "sections": [{"id": "tube", "A": 2e-3}],
        "nodes": [
            {"id": name(at), "x": x, "y": y, "z": math.sqrt(radius**2 - x * x - y * y)} for at, (x, y) in plan.items()
        ],
        "members": [
            {"id": str(n), "i": name(i), "j": name(j), "material": "steel", "section": "tube"}
            for n, (i, j) in enumerate(pairs)
        ],
        "supports": [{"node": name(at), "fix": "x y z"} for at in ring if ring[at] == rings],
        "loads": [{"case": "P", "node": name(at), "fz": -10.0 if ring[at] else -100.0} for at in ring],
    }


def ours(tables: Tables) -> tuple[float, float]:
    """The limit load factor, and how far the crown has sunk there."""
    import truss_workbench as tw

    limit = tw.path(tw.Model.from_dict(tables), limits=1)["limit_points"]["1"]
    return limit["factor"], limit["displacements"]["0/0"][2]


def peer(tables: Tables, sunk: float, system: str, algorithm: str) -> float:
    """The highest load factor of its steps."""
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    tags = {node["id"]: tag for tag, node in enumerate(tables["nodes"], 1)}
    for node in tables["nodes"]:
        ops.node(tags[node["id"]], node["x"], node["y"], node["z"])
    for support in tables["supports"]:
        ops.fix(tags[support["node"]], 1, 1, 1)
    ops.uniaxialMaterial("Elastic", 1, tables["materials"][0]["E"])
    for tag, member in enumerate(tables["members"], 1):
        ops.element("corotTruss", tag, tags[member["i"]], tags[member["j"]], tables["sections"][0]["A"], 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for load in tables["loads"]:
        ops.load(tags[load["node"]], 0.0, 0.0, load["fz"])
    ops.constraints("Plain")
    ops.numberer(SYSTEMS[system])
    ops.system(system)
    ops.test("NormUnbalance", 1e-2, 30)
    ops.algorithm(algorithm)
    ops.integrator("DisplacementControl", tags["0/0"], 3, BEYOND * sunk / STEPS)
    ops.analysis("Static")
    factors = []
    for _ in range(STEPS):
        if ops.analyze(1):
            raise ArithmeticError("OpenSees lost the path.")
        factors.append(ops.getLoadFactor(1))
    return max(factors)


def timed(rings: int, *how: Any, environment: dict[str, str] | None = None) -> tuple[float, Any] | None:
    """In a process of its own, since numpy's BLAS would take the place of the one that OpenSeesPy ships."""
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    command = [sys.executable, "-m", "benchmarks.dome", "--work", json.dumps([rings, *how])]
    done = subprocess.run(command, capture_output=True, env=os.environ | one_thread | (environment or {}))
    return None if done.returncode else tuple(json.loads(done.stdout))


def work(rings: int, *how: Any) -> None:
    tables = dome(rings)
    ours(dome(3)) if not how else __import__("openseespy.opensees")
    start = time.process_time()
    found = peer(tables, *how) if how else ours(tables)
    print(json.dumps([time.process_time() - start, found]))


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--work"]:
        return work(*json.loads(arguments[1]))
    from .solving import openblas

    rings = next((int(word) for word in arguments if word.isdigit()), 33)
    environment = {"LD_PRELOAD": openblas()} if "--openblas" in arguments else {}
    runs = [timed(rings) or sys.exit("The path failed.") for _ in range(REPEATS)]
    seconds, (factor, sunk) = median(run[0] for run in runs), runs[0][1]
    print(f"{len(dome(rings)['members'])} members\n{'ours':24}{seconds:6.2f} s   limit at {factor:.6f}")
    for how in product(SYSTEMS, ALGORITHMS):
        run = timed(rings, sunk, *how, environment=environment)
        outcome = f"{run[0]:6.2f} s   limit at {run[1]:.6f}   {run[0] / seconds:.1f} times ours" if run else "failed"
        print(f"{' '.join(how):24}{outcome}")


if __name__ == "__main__":
    main(sys.argv[1:])
