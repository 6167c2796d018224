"""A code's combinations in a document."""

from collections.abc import Mapping

from ..model.checked import Checked
from ..model.combination_rules import CODES, code_combinations, guessed_kind, kinds_of_cases
from ..model.errors import InputError
from .assigning import Targets, add_assignment, remove_assignment
from .properties import DocumentObject, assignments_of
from .reading import Reading
from .state import state_of, store_tables, stored_tables


def _model(truss: DocumentObject) -> Checked:
    return Reading(state_of(truss)).examined[0]


def likely_kinds(model: Checked) -> dict[str, str]:
    """Of each case that has a load: as it is stated, or else as it seems."""
    stated, loaded = kinds_of_cases(model), set(model["loads"]["case"])
    return {case: stated.get(case) or guessed_kind(model, case) for case in model.case_ids if case in loaded}


def state_kinds(truss: DocumentObject, kinds: Mapping[str, str]) -> None:
    """Rows of cases that have lost their loads go."""
    rows = {row["id"]: row for row in stored_tables(truss).get("cases", ())}
    rows |= {case: rows.get(case, {"id": case}) | {"kind": kind} for case, kind in kinds.items()}
    loaded = set(_model(truss)["loads"]["case"])
    store_tables(truss, cases=[row for case, row in rows.items() if case in loaded])


def code_followed(model: Checked) -> str | None:
    """The code whose combinations it holds."""
    return next((code for code, title in CODES.items() if title in model["combinations"]["note"]), None)


def is_as_written(model: Checked, code: str) -> bool:
    """Whether writing them again would lose no edit."""
    table = model["combinations"]
    own = {table["id"][row]: table["factors"][row] for row in range(len(table)) if table["note"][row] == CODES[code]}
    try:
        return own == {row["id"]: row["factors"] for row in code_combinations(model, code, likely_kinds(model))}
    except InputError:
        return False


def write_combinations(
    truss: DocumentObject, code: str, kinds: Mapping[str, str] | None = None
) -> list[DocumentObject]:
    """They replace those that any code wrote before."""
    for obj in assignments_of(truss, "Combination"):
        if obj.Note in CODES.values():
            remove_assignment(truss, obj)
    state_kinds(truss, likely_kinds(_model(truss)) | dict(kinds or {}))
    return [add_assignment(truss, "Combination", row, Targets()) for row in code_combinations(_model(truss), code)]
