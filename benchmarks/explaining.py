"""The classical methods beside the solver: how far they differ from it, and how much longer they take.

python scripts/dev.py run python -m benchmarks.explaining
"""

import time

import numpy as np

import truss_workbench as tw
from benchmarks.structures import grid, pratt, tables_of
from truss_workbench.present.results import as_json


def main() -> None:
    tw.explain(tw.Model.from_dict(tables_of(pratt(4))))  # loads the modules
    print("structure    members  solve [s]  explain [s]  ratio  stiffness    force  unit load")
    sizes = [(pratt, 10), (pratt, 100), (pratt, 600), (grid, 7), (grid, 16), (grid, 35)]
    for shape, size in sizes:
        tables = tables_of(shape(size))
        model, start = tw.Model.from_dict(tables), time.process_time()
        as_json(tw.solve(model))
        solved = time.process_time()
        found = as_json(tw.explain(model))
        solving, explaining = solved - start, time.process_time() - solved
        stiffness, force = (
            (found[key] or {}).get("difference", np.nan) for key in ("stiffness_method", "force_method")
        )
        unit = abs(found["unit_load"]["total"] / found["unit_load"]["solver"] - 1)
        print(
            f"{shape.__name__:12} {len(tables['members']):7} {solving:10.3f} {explaining:12.2f}"
            f" {explaining / solving:6.0f} {stiffness:10.0e} {force:8.0e} {unit:10.0e}"
        )


if __name__ == "__main__":
    main()
