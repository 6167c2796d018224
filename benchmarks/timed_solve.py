"""One solver on one model, in a process of its own so that its peak memory is its own. `solving.py` starts it.

It solves once for each line on standard input and answers with the CPU seconds. At the end it saves its results.
"""

import gc
import json
import pickle
import resource
import sys
import time
from functools import partial
from pathlib import Path
from typing import Any


def ours(tables: dict[str, Any]) -> list[Any]:
    import truss_workbench as tw

    cases = tw.solve(tw.Model.from_dict(tables))["cases"]
    return [(case["displacements"].array, case["axial"].array) for case in cases.values()]


def peak_bytes() -> int:
    status = Path("/proc/self/status")
    if status.exists():  # Linux's ru_maxrss would count the parent's memory too
        return 1024 * int(status.read_text().partition("VmHWM:")[2].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def main(solver: str, warm_up: str, model: str, output: str) -> None:
    solve: Any = ours
    if solver != "ours":
        from . import opensees_peer

        solve = partial(opensees_peer.solve, system=solver)
    solve(json.loads(Path(warm_up).read_bytes()))
    tables, results = json.loads(Path(model).read_bytes()), None
    gc.disable()
    for _ in sys.stdin:
        results = None
        if solver != "ours":
            opensees_peer.forget()
        gc.collect()
        start = time.process_time()
        results = solve(tables)
        print(time.process_time() - start, flush=True)
    peak = peak_bytes()
    Path(output).write_bytes(pickle.dumps((peak, results)))


if __name__ == "__main__":
    main(*sys.argv[1:])
