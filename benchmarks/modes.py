"""Ten natural frequencies of a space grid beside OpenSeesPy's: CPU time on one thread, from tables to results.

python scripts/dev.py run python -m benchmarks.modes [MEMBERS] [--openblas]
"""

import argparse
import gc
import json
import math
import os
import subprocess
import sys
import time
from typing import Any

MODES = 10


def ours(tables: dict[str, Any]) -> list[float]:
    import truss_workbench as tw

    result = tw.modes(tw.Model.from_dict(tables), count=MODES)
    assert all(shape["displacements"].array.any() for shape in result["shapes"].values())
    return list(result["frequencies"])


def opensees(tables: dict[str, Any], system: str) -> list[float]:
    """With consistent mass, in m, kN and t. Its ARPACK solver uses the factors of `system`."""
    import openseespy.opensees as ops

    material, area = tables["materials"][0], tables["sections"][0]["A"]
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    tags = {node["id"]: tag for tag, node in enumerate(tables["nodes"], 1)}
    for node in tables["nodes"]:
        ops.node(tags[node["id"]], node["x"], node["y"], node["z"])
    for support in tables["supports"]:
        ops.fix(tags[support["node"]], *[int(way in support["fix"]) for way in "xyz"])
    ops.uniaxialMaterial("Elastic", 1, material["E"])
    mass = ("-rho", area * material["density"] / 1e3, "-cMass", 1)
    for tag, member in enumerate(tables["members"], 1):
        ops.element("Truss", tag, tags[member["i"]], tags[member["j"]], area, 1, *mass)
    ops.constraints("Plain")
    ops.numberer("AMD" if system == "Mumps" else "RCM")
    ops.system(system)
    ops.algorithm("Linear")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    return [math.sqrt(value) / math.tau for value in ops.eigen(MODES)]


def work(solver: str) -> None:
    """In a process of its own, which loads no library that the other solver uses."""
    small, tables = json.load(sys.stdin)
    solve = ours if solver == "ours" else lambda tables: opensees(tables, solver)
    solve(small)
    gc.disable()
    start = time.process_time()
    frequencies = solve(tables)
    print(json.dumps([time.process_time() - start, frequencies]), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("members", nargs="?", type=int, default=100_000, choices=(1000, 10_000, 100_000))
    parser.add_argument("--systems", nargs="+", default=["Mumps"], help="of OpenSees, such as BandSPD or UmfPack")
    parser.add_argument("--openblas", action="store_true", help="also run OpenSees with OpenBLAS preloaded (Linux)")
    parser.add_argument("--work", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.work:
        return work(options.work)
    from .solving import openblas
    from .structures import SIZES, grid, tables_of

    models = json.dumps([tables_of(grid(bays)) for bays in (6, SIZES["grid"][options.members])])
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}

    def timed(solver: str, **environment: str) -> Any:
        command = [sys.executable, "-m", "benchmarks.modes", "--work", solver]
        done = subprocess.run(command, input=models, capture_output=True, text=True, env=one_thread | environment)
        return json.loads(done.stdout.splitlines()[-1]) if done.stdout else sys.exit(done.stderr)

    own, wanted = timed("ours")
    print(f"ours: {own:.2f} s, from {wanted[0]:.5g} to {wanted[-1]:.5g} Hz", flush=True)
    for system in options.systems:
        for words, environment in [("", {}), *[(", OpenBLAS", {"LD_PRELOAD": openblas()})] * options.openblas]:
            seconds, found = timed(system, **environment)
            gap = max(abs(a / b - 1) for a, b in zip(found, wanted, strict=True))
            print(
                f"OpenSees, {system}{words}: {seconds:.2f} s, {seconds / own:.1f} times; they differ by {gap:.0e}",
                flush=True,
            )
            if gap > 1e-6:
                sys.exit("The frequencies differ.")


if __name__ == "__main__":
    main()
