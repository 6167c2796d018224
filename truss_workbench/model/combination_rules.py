"""The combinations that a code asks for, written from the kinds of the cases.

Variable cases of one kind exclude each other, as do the rows of traffic on one lane: each combination takes one. Cases
of the kind traffic, such as braking, act with a lane's vehicles; but on a footbridge they take the crowd's place.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from .checked import Checked
from .errors import InputError, listing, naming, quoted
from .schema import CASE_KINDS, PRESSURES
from .tables import Row
from .vehicles import find_vehicle

CODES = {"en1990": "EN 1990", "aashto": "AASHTO LRFD"}
MOST_COMBINATIONS = 200
_LASTING = ("permanent", "surfacing", "settlement")
_VARIABLE = ("traffic", "wind", "thermal", "snow", "variable")

Factor = float | tuple[float, float]
Terms = dict[str, Factor]


@dataclass(frozen=True)
class _Action:
    id: str
    kind: str
    rail: bool = False


@dataclass(frozen=True)
class _Rule:
    """Factors by kind. It is written only where the model has an action of the kind that `leads`."""

    name: str
    limit_state: str
    leads: str | None
    factors: Mapping[str, Factor]


def _or_absent(factor: float) -> Factor:
    return (round(factor, 4), 0.0)


_SERVICE: Terms = dict.fromkeys(_LASTING, 1.0)
_STRENGTH: Terms = {
    "permanent": (1.25, 0.9),
    "surfacing": (1.5, 0.65),
    "settlement": _or_absent(1),
    "thermal": (0.5, 0),
}
# Tables 3.4.1-1 and -2. A case of the kind snow or variable counts as live load.
_AASHTO = (
    _Rule("Strength I", "ultimate", None, _STRENGTH | {"traffic": 1.75, "snow": 1.75, "variable": 1.75}),
    _Rule("Strength III", "ultimate", "wind", _STRENGTH | {"wind": _or_absent(1)}),
    _Rule("Strength IV", "ultimate", "permanent", _STRENGTH | {"permanent": (1.5, 0.9), "settlement": 0.0}),
    _Rule(
        "Strength V", "ultimate", "wind", _STRENGTH | {"traffic": 1.35, "snow": 1.35, "variable": 1.35, "wind": (1, 0)}
    ),
    _Rule("Service I", "service", None, _SERVICE | dict.fromkeys(_VARIABLE, (1.0, 0.0))),
    _Rule("Service II", "service", "traffic", _SERVICE | {"traffic": 1.3, "thermal": (1.0, 0.0)}),
    _Rule("Fatigue I", "fatigue", "fatigue", {"fatigue": 1.75}),
)


def _eurocode(actions: list[_Action]) -> Iterator[_Rule]:
    """Equations 6.10 and 6.14b, with Table A2.4(B). LM1 accompanies at 0.75, which is safe for its distributed load."""
    rail, present = any(action.rail for action in actions), {action.kind for action in actions}
    partial = dict.fromkeys(_VARIABLE, 1.5) | {"traffic": 1.45 if rail else 1.35}
    psi = {
        "traffic": 0.8 if rail else 0.75,
        "wind": 0.75 if rail else 0.6,
        "thermal": 0.6,
        "snow": 0.8,
        "variable": 1.0,
    }
    lasting: Terms = {"permanent": (1.35, 1.0), "surfacing": (1.35, 1.0), "settlement": _or_absent(1.2)}
    leading = [kind for kind in _VARIABLE if kind in present]
    for name, limit_state, base, gamma in (("ULS", "ultimate", lasting, partial), ("SLS", "service", _SERVICE, {})):
        for lead in leading or [""]:
            factors = {kind: _or_absent(gamma.get(kind, 1) * (1 if kind == lead else psi[kind])) for kind in leading}
            yield _Rule(f"{name} {lead}" if len(leading) > 1 else name, limit_state, lead or None, base | factors)
    yield _Rule("Fatigue", "fatigue", "fatigue", {"fatigue": 1.0})


def _groups(model: Checked, kinds: Mapping[str, str]) -> list[list[_Action]]:
    """Of each group, a combination takes one."""
    groups: dict[Any, list[_Action]] = {}
    for case in model.case_ids:
        alone = kinds[case] in (*_LASTING, "variable")
        groups.setdefault(("case", case) if alone else kinds[case], []).append(_Action(case, kinds[case]))
    traffic = model["traffic"]
    for name, lane, far, vehicle in zip(
        *(traffic[column] for column in ("id", "lane", "far_lane", "vehicle")), strict=True
    ):
        known = find_vehicle(vehicle or "")
        kind = "fatigue" if known and known.fatigue else "traffic"
        action = _Action(name, kind, rail=bool(known and known.kind == "rail"))
        lanes = frozenset((lane, far))
        groups.setdefault((kind, lanes), []).append(action)
        if known and known.kind == "foot":
            groups[kind, lanes] += groups.pop("traffic", [])
    return list(groups.values())


def kinds_of_cases(model: Checked) -> dict[str, str]:
    """Those that the table of cases states."""
    return {case: kind for case, kind in zip(model["cases"]["id"], model["cases"]["kind"], strict=True) if kind}


def permanent_cases(model: Checked) -> list[str]:
    """As they are stated, or else as they seem."""
    stated = kinds_of_cases(model)
    return [case for case in model.case_ids if (stated.get(case) or guessed_kind(model, case)) in _LASTING[:2]]


def likely_code(model: Checked) -> str:
    """That of its vehicles, or else of its units."""
    codes = [vehicle.code for name in model["traffic"]["vehicle"] if (vehicle := find_vehicle(name or ""))]
    return "aashto" if (codes[0] != "en" if codes else model.units.imperial) else "en1990"


def guessed_kind(model: Checked, case: str) -> str:
    """From its name and its loads, for the user to confirm."""
    words = {
        "surfacing": ("dw", "surf", "asphalt", "ballast", "wearing"),
        "permanent": ("dead", "dc", "self", "deck", "perm", "weight"),
        "wind": ("wind",),
        "snow": ("snow",),
        "thermal": ("temp", "therm", "heat", "cold"),
        "settlement": ("settl",),
        "traffic": ("traffic", "truck", "crowd", "train"),
    }
    if named := [kind for kind, starts in words.items() if case.casefold().startswith(starts)]:
        return named[0]
    rows, loads = model.case_of_load == model.case_ids.index(case), model["loads"]
    by_load = {"permanent": ("self_weight",), "wind": PRESSURES, "thermal": ("dT",), "settlement": ("ux", "uy", "uz")}
    return next((kind for kind, columns in by_load.items() if loads.given(*columns)[rows].any()), "variable")


def code_combinations(model: Checked, code: str, kinds: Mapping[str, str] | None = None) -> list[Row]:
    """Rows of the table of combinations. `kinds` overrides the table of cases."""
    if code not in CODES:
        raise InputError(f"There are no combinations for {quoted(code)}. The codes are {listing(list(CODES))}.")
    kinds = kinds_of_cases(model) | dict(kinds or {})
    if strays := [case for case in kinds if case not in model.case_ids]:
        raise InputError(f"There is no {naming('case', strays)}. The cases are {listing(model.case_ids)}.")
    if wrong := [kind for kind in kinds.values() if kind not in CASE_KINDS]:
        raise InputError(f"There is no kind of case {quoted(wrong[0])}. The kinds are {listing(CASE_KINDS, 9)}.")
    if unknown := [case for case in model.case_ids if case not in kinds]:
        raise InputError(f"The kind of {naming('case', unknown)} is not stated. Give it in the table of cases.")
    groups, rows = _groups(model, kinds), []
    table = model["combinations"]
    own = [name for name, note in zip(table["id"], table["note"], strict=True) if note not in CODES.values()]
    taken = {*own, *model.case_ids, *model["traffic"]["id"]}
    actions = [action for group in groups for action in group]
    for rule in _AASHTO if code == "aashto" else _eurocode(actions):
        if rule.leads and all(action.kind != rule.leads for action in actions):
            continue
        if rule.limit_state == "fatigue" and model.is_nonlinear:  # the weight decides which parts are at work
            rule = replace(rule, factors={"permanent": 1.0, "surfacing": 1.0, **rule.factors})
        acting = [group for group in groups if rule.factors.get(group[0].kind)]
        for chosen in product(*acting) if acting else ():
            choices = [action.id for action, group in zip(chosen, acting, strict=True) if len(group) > 1]
            factors = {action.id: _cell(rule.factors[action.kind], action, model) for action in chosen}
            name = rule.name + (f" ({', '.join(choices)})" if choices else "")
            name += f" ({CODES[code]})" * (name in taken)
            rows.append({"id": name, "factors": factors, "limit_state": rule.limit_state, "note": CODES[code]})
            if len(rows) > MOST_COMBINATIONS:
                raise InputError(f"That would be over {MOST_COMBINATIONS} combinations. Merge cases that act together.")
    if not rows:
        raise InputError("There is nothing to combine. Add a load or traffic first.")
    return rows


def _cell(factor: Factor, action: _Action, model: Checked) -> float | list[float]:
    """An envelope includes the empty lane already. A variable case has to be let off by a relieving factor of 0."""
    adverse, relieving = factor if isinstance(factor, tuple) else (factor, factor if action.kind in _LASTING else 0)
    return float(adverse) if action.id in model["traffic"].index or adverse == relieving else [adverse, relieving]
