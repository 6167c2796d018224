"""What the analysis takes for granted, and how to read its signs."""

from collections.abc import Iterator

from ...model import units as u
from ...present.blocks import Block, Facts, Heading
from ..subject import Subject
from . import Section

_EXTENT = {
    1: "The joints lie on one line, and are held across it. Whatever holds them there was not analysed.",
    2: "The structure is plane, and every joint is held across its plane. The bracing for that was not analysed.",
    3: "The structure is solved in three dimensions.",
}


def blocks(subject: Subject) -> Iterator[Block]:
    model, units = subject.model, subject.model.units
    weighs = model["loads"].stack(("self_weight",)).any()
    weight = f"Density × area × length between joints, with g = {u.GRAVITY} m/s², in the cases that list it."
    yield Heading("Assumptions")
    yield Facts(
        [
            (
                "Method",
                "Stiffness method: linear elastic, small displacements, no second-order effects or imperfections.",
            ),
            (
                "Members",
                "Straight, pinned at both ends, and meeting on their centre lines. They carry axial force only, as"
                " stiffly in compression as in tension. Bending from rigid or eccentric joints is left out.",
            ),
            ("Extent", _EXTENT[subject.statics.dimension]),
            (
                "Loads on members",
                "They go to the member's ends by the lever rule; the bending that they cause is not computed. Where"
                " such a load acts along a member, the force given is that at mid-length.",
            ),
            ("Self-weight", weight if weighs else "Not included: no case lists it."),
            ("Combinations", "Sums of the load cases times their factors, as the engineer stated them."),
        ]
    )
    yield Heading("Sign conventions")
    measures = {"Lengths": u.LENGTH, "displacements": u.SMALL_LENGTH, "forces": u.FORCE, "stresses": u.STRESS}
    yield Facts(
        [
            ("Axes", f"Global x, y and z are right-handed, and {model.up} points up."),
            ("Axial force, stress", "Tension is positive, compression negative. Stress is force over the gross area."),
            (
                "Loads, displacements",
                "Positive along the global axes; in figures, an arrow gives the direction. A line load (w) is per"
                " length of member, not of its projection. A member's end i is its first joint, and j its second.",
            ),
            ("Reactions", "What the support applies to the structure, positive along the global axes."),
            ("Units", "; ".join(f"{name}: {units.shown(measure)}" for name, measure in measures.items()) + "."),
        ]
    )


SECTION = Section(10, "Assumptions and sign conventions", blocks)
