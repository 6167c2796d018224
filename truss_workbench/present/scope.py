"""What a static result takes for granted, and what has not been checked."""

from collections.abc import Iterable

from ..model.checked import Checked
from .study import Study

_CHECKS = ("resistance", "buckling", "connections", "fatigue")


def is_linear(model: Checked) -> bool:
    members, laws = model["members"], model["materials"]["law"]
    one_way = members.holds("type", "cable").any() or members.holds("type", "strut").any()
    used = {laws[row] for row in set(members["material"].tolist()) if row >= 0}
    return not (one_way or model["supports"].holds("one_way", True).any() or used - {None, "elastic"})


def analysis_words(model: Checked) -> str:
    """As in "a linear elastic analysis with small displacements and pinned joints"."""
    beams = model["members"].holds("type", "beam")
    joints = "pinned joints" if not beams.any() else "beams" if beams.all() else "beams and pin-ended members"
    return f"a {'linear elastic' if is_linear(model) else 'nonlinear'} analysis with small displacements and {joints}"


def covered(studies: Iterable[Study]) -> set[str]:
    return {topic for study in studies if study.verdict for topic in study.verdict.covers}


def unchecked(studies: Iterable[Study]) -> list[str]:
    done = covered(studies)
    return [topic for topic in _CHECKS if topic not in done]
