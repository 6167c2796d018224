"""The linear solution beside OpenSeesPy's: CPU time on one thread, peak memory, and whether the answers agree.

python scripts/dev.py run python -m benchmarks.solving [KIND:MEMBERS[:CASES] ...] [--openblas] [--variants] [--alone]
"""

import argparse
import json
import os
import pickle
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from ctypes.util import find_library
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .structures import KINDS, SIZES, Array, Tables, tables_of

TRUSSES = [f"{kind}:{count}" for count in (1000, 10000, 100000) for kind in ("pratt", "tower", "grid", "block")]
ALL = [*TRUSSES, *(f"{kind}:10000:100" for kind in ("pratt", "tower", "grid", "block")), "frame:20000"]
AGREED = 1e-6


@dataclass(frozen=True)
class Run:
    seconds: float
    peak: int
    displacements: Array  # [case, node, axis]
    axial: Array


def fastest_system(kind: str, members: int) -> str:
    """The quickest of OpenSees's solvers for this model."""
    if kind == "tower" and members <= 30_000:
        return "ProfileSPD"
    return "Mumps" if members > {"grid": 30_000, "block": 3_000, "frame": 3_000}.get(kind, np.inf) else "SparseSYM"


def openblas() -> str:
    beside = Path(sys.prefix, "lib", "libopenblas.so.0")
    return str(beside) if beside.exists() else find_library("openblas") or sys.exit("OpenBLAS is not installed.")


def race(entrants: dict[str, tuple[str, Tables, dict[str, str]]], repeats: int) -> dict[str, Run]:
    """Each entrant is a solver, a model and an environment. They take turns, so a busy machine slows all alike."""
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as name:
        folder, times = Path(name), {entrant: [] for entrant in entrants}  # type: Path, dict[str, list[float]]
        (folder / "small").write_text(json.dumps(tables_of(KINDS["block"](2))))
        with ExitStack() as stack:
            workers = {}
            for entrant, (solver, tables, environment) in entrants.items():
                (folder / entrant).write_text(json.dumps(tables))
                files = [str(folder / file) for file in ("small", entrant, f"{entrant}.out")]
                command = [sys.executable, "-m", "benchmarks.timed_solve", solver, *files]
                errors = None if solver == "ours" else subprocess.DEVNULL  # OpenSeesPy always says goodbye
                worker = subprocess.Popen(command, 0, None, -1, -1, errors, env=one_thread | environment)
                workers[entrant] = stack.enter_context(worker)
            turns = list(workers.items())  # each round starts with another: fresh memory costs the first one most
            for entrant, worker in (
                turns[(start + n) % len(turns)] for start in range(repeats) for n in range(len(turns))
            ):
                assert worker.stdin and worker.stdout
                worker.stdin.write(b"\n")
                times[entrant].append(float(worker.stdout.readline() or sys.exit(f"{entrant} failed.")))
        runs = {}
        for entrant in entrants:
            peak, cases = pickle.loads((folder / f"{entrant}.out").read_bytes())
            moved, axial = (np.array(part) for part in zip(*cases, strict=True))
            runs[entrant] = Run(float(np.median(times[entrant])), peak, moved[..., :3], axial)
    return runs


def difference(ours: Run, peer: Run) -> float:
    moved = ours.displacements[..., : peer.displacements.shape[-1]]
    return max(
        np.abs(a - b).max() / np.abs(a).max() for a, b in ((moved, peer.displacements), (ours.axial, peer.axial))
    )


def imbalance(tables: Tables, run: Run) -> float:
    """The largest force left over in the first case, at a free joint of a truss or in all, over the total load."""
    row = {node["id"]: place for place, node in enumerate(tables["nodes"])}
    points = np.array([[node.get(axis, 0) for axis in "xyz"] for node in tables["nodes"]])
    i, j = np.array([(row[member["i"]], row[member["j"]]) for member in tables["members"]]).T
    pulls = (points[j] - points[i]) * (run.axial[0] / np.linalg.norm(points[j] - points[i], axis=1))[:, None]
    left = np.zeros_like(points)
    for load in tables["loads"]:
        if load["case"] == tables["loads"][0]["case"]:
            left[row[load["node"]]] += [load.get(f"f{axis}", 0) for axis in "xyz"]
    total = np.abs(left).sum()
    np.add.at(left, i, pulls)
    np.add.at(left, j, -pulls)
    left[[row[support["node"]] for support in tables["supports"]]] = 0
    return float(np.abs(left).sum() / total)


def measure(model: str, options: argparse.Namespace) -> bool:
    """Print one line. False if the answers differ, unless statics shows that the peer's are the wrong ones."""
    kind, members, cases = [*model.split(":"), "1"][:3]
    skeleton = KINDS[kind](SIZES[kind][int(float(members))])
    tables, system = tables_of(skeleton, int(cases)), fastest_system(kind, len(skeleton.ends))
    entrants: dict[str, tuple[str, Tables, dict[str, str]]] = {"ours": ("ours", tables, {})}
    if not options.alone:
        entrants["OpenSees"] = (system, tables, {})
    if options.openblas:
        entrants["with OpenBLAS"] = (system, tables, {"LD_PRELOAD": openblas()})
    if options.variants:
        entrants["turned"] = ("ours", tables_of(skeleton, int(cases), turned=True), {})
        entrants["in order"] = ("ours", tables_of(skeleton, int(cases), shuffled=False), {})
    size = len(skeleton.ends) * int(cases)
    runs = race(entrants, options.repeats or (31 if size < 3e3 else 7 if size < 1.5e4 else 3 if size < 1.5e5 else 1))

    ours, sound = runs.pop("ours"), True
    line = f"{model:16} {1e3 * ours.seconds:8.1f} ms {ours.peak / 1e6:5.0f} MB"
    for entrant, run in runs.items():
        line += f" | {entrant} {run.seconds / ours.seconds:5.2f} times"
        line += f" ({1e3 * run.seconds:.1f} ms, {run.peak / 1e6:.0f} MB)" * (entrants[entrant][0] != "ours")
    if peer := runs.get("OpenSees") or runs.get("with OpenBLAS"):
        line += f" | they differ by {(gap := difference(ours, peer)):.0e}"
        if not gap <= AGREED:
            own, other = imbalance(tables, ours), imbalance(tables, peer)
            sound = own < 1e-3 * other
            line += f": out of balance by {own:.0e} (ours) and {other:.0e}"
    print(line, flush=True)
    return sound


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=ALL, help="such as grid:10000, or grid:10000:100 for 100 cases")
    parser.add_argument("--openblas", action="store_true", help="also run OpenSees with OpenBLAS preloaded (Linux)")
    parser.add_argument("--variants", action="store_true", help="also solve it turned, and with its rows in order")
    parser.add_argument("--alone", action="store_true", help="leave out OpenSees as it is shipped")
    parser.add_argument("--repeats", type=int, help="of which the median is given")
    options = parser.parse_args()
    if wrong := [model for model in options.models if not measure(model, options)]:
        sys.exit(f"The answers differ on {', '.join(wrong)}.")


if __name__ == "__main__":
    main()
