"""The ties that statics cannot settle."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ..model.checked import Checked
from ..model.columns import Floats, Ints
from ..model.errors import Finding, naming
from .members import SLOTS
from .ties import Ties


def tie_faults(model: Checked, ties: Ties, nodes: Ints, member_of_row: Ints, wanted: Floats) -> Iterator[Finding]:
    """`wanted` is the value of C u in each case."""
    count, ids = len(ties.rows), model["nodes"]["id"]

    def named(rows: Ints) -> tuple[tuple[str, ...], tuple[str, ...]]:
        members = np.unique(member_of_row[ties.rows[rows[rows < count]]])
        joints = np.unique(sparse.csr_array(ties.C[rows[rows >= count]]).indices // SLOTS)
        return tuple(ids[nodes[joint]] for joint in joints), tuple(model["members"]["id"][m] for m in members)

    joints, members = named(np.flatnonzero(np.abs(ties.undetermined).max(axis=1, initial=0) > 1e-8))
    if joints:
        holds = zip(model["rigid"]["id"], model["rigid"]["nodes"], strict=True)
        bodies = [name for name, own in holds if {ids[node] for node in own} & set(joints)]
        what = f"rigid body {', '.join(bodies)}" if bodies else naming("rigid bar", members)
        message = (
            f"The supports at {naming('joint', joints)} hold {what} more than once in the same way, so statics"
            " cannot share the load between them. Free one of those directions, or make it a spring."
        )
        yield Finding("input", message, joints, members, names=tuple(bodies))
        return
    clashes = ties.clashes(wanted)
    for case in np.flatnonzero(clashes.any(axis=0))[:1]:
        joints, members = named(np.flatnonzero(clashes[:, case]))
        message = (
            f"Case {model.case_ids[case]} would strain {naming('member', members)}, which cannot deform, so the"
            " force would be infinite. Let it deform, or free a support."
        )
        yield Finding("input", message, joints, members)
