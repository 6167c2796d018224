"""HL-93 envelopes of about 1,000 members, beside stepping the design truck through OpenSeesPy. CPU time on one thread.

python scripts/dev.py run python -m benchmarks.traffic
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
import openseespy.opensees as ops

import truss_workbench as tw

from . import opensees_peer
from .structures import Array, Tables, pratt, tables_of

PANELS, PANEL, FOOT, KIP = 251, 4.0, 0.3048, 4.4482216152605
TRUCK = {"axles": [8 * KIP, 32 * KIP, 32 * KIP], "spacing": [14 * FOOT] * 2}


def bridge(spans: int) -> Tables:
    tables: Tables = tables_of(pratt(PANELS), shuffled=False) | {"loads": []}
    deck = [node["id"] for node in tables["nodes"][: PANELS + 1]]
    tables["supports"] += [{"node": deck[PANELS * n // spans], "fix": ["y"]} for n in range(1, spans)]
    return tables | {"lanes": [{"id": "deck", "nodes": deck}]}


def ours(tables: Tables, traffic: dict[str, Any], *wanted: str) -> Array:
    """From the tables to the least and greatest of each member's force."""
    model = tw.Model.from_dict(tables | {"traffic": [{"id": "T", "lane": "deck", **traffic}]})
    envelope = tw.solve(model)["envelopes"]["T"]
    for name in wanted:
        envelope[name]
    return np.asarray(envelope["axial"].array)


def stepped(tables: Tables) -> Array:
    """Both ways in steps of 1 ft, with one factorisation. It leaves out the tandem, the lane load and longer gaps."""
    opensees_peer.solve(tables, "ProfileSPD")
    members, length = range(1, len(tables["members"]) + 1), PANELS * PANEL
    low, high = np.zeros((2, len(members)))
    for heading in (1, -1):
        for front in np.arange(-28 * FOOT, length + 28 * FOOT, FOOT).tolist():
            ops.pattern("Plain", 1, 1)
            for number, axle in enumerate(TRUCK["axles"]):
                panel, along = divmod((front - heading * number * 14 * FOOT) / PANEL, 1)
                if 0 <= panel < PANELS:
                    ops.load(int(panel) + 1, 0.0, -axle * (1 - along))
                    ops.load(int(panel) + 2, 0.0, -axle * along)
            ops.analyze(1)
            forces = np.array([ops.basicForce(tag)[0] for tag in members])
            low, high = np.minimum(low, forces), np.maximum(high, forces)
            ops.remove("loadPattern", 1)
    return np.column_stack([low, high])


def timed(work: Callable[[], Array], repeats: int) -> tuple[float, Array]:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        found = work()
        times.append(time.process_time() - start)
    return float(np.median(times)), found


def row(spans: int) -> str:
    tables, hl93 = bridge(spans), {"vehicle": "HL-93", "axle_factor": 1.33}
    exact = ours(tables, TRUCK)
    forces, _ = timed(lambda: ours(tables, hl93, "reactions"), 7)
    everything, _ = timed(lambda: ours(tables, hl93, "reactions", "displacements"), 7)
    peer, sampled = timed(lambda: stepped(tables), 1)
    shortfall = (exact - sampled) * [-1, 1] / np.abs(exact).max()
    if shortfall.min() < -1e-5:
        raise ArithmeticError("A step of the truck exceeds its envelope.")
    cells = (
        f"{forces:.2f} s",
        f"{everything:.2f} s",
        f"{peer:.1f} s",
        f"{peer / forces:.0f}",
        f"{shortfall.max():.2%}",
    )
    return f"| {spans} | {len(exact):,} | {' | '.join(cells)} |"


if __name__ == "__main__":
    print("| spans | members | forces and reactions | with displacements | OpenSees | times faster | steps miss |")
    print("|---|---|---|---|---|---|---|")
    for count in (1, 20):
        print(row(count), flush=True)
