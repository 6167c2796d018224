"""The worst that traffic and paired factors do: the pages and views of the study."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property, partial

import numpy as np

from ..analysis.statics import Statics
from ..analysis.traffic.envelopes import Envelope, ExactEnvelope
from ..analysis.traffic.extremes import Extremes
from ..model import units as u
from ..model.errors import listing, naming
from ..model.traffic import traffic_of
from .beam_values import DIAGRAMS
from .blocks import Block, ByCase, Figure, Heading, Listing, Paragraph
from .crossing import at_its_worst, driving
from .envelope_scenes import Canvas
from .envelope_tables import (
    beam_table,
    bounds,
    displacement_table,
    envelope_title,
    member_table,
    overall,
    reaction_table,
    strength_ids,
)
from .influence_lines import line_plot, ordinate_axis
from .numbers import quantity
from .study import Detail, Page, Study, View
from .table import Column, Table
from .traffic_working import traffic_blocks

_REVERSAL = "Reversal and uplift"
_MOST_LISTED = 8
_MEASURES = {"axial": u.FORCE, "reactions": u.FORCE, "displacements": u.SMALL_LENGTH}


class EnvelopePages:
    def __init__(self, statics: Statics) -> None:
        self.statics, self.model, self.units, self.canvas = statics, statics.model, statics.model.units, Canvas(statics)
        self.forces, self.strength = overall(statics), strength_ids(statics)
        self.up = "xyz".index(self.model.up)
        self.upward = overall(statics, "reactions").values[0, :, self.up]
        # Those for strength come first, the heaviest of them leading.
        self.envelopes = sorted(
            statics.envelopes.values(),
            key=lambda each: -np.abs(bounds(each.axial)).max(initial=0) if each.id in self.strength else 1,
        )

    @property
    def scope(self) -> str:
        return listing(self.strength, 3) if len(self.model["combinations"]) else "each load alone, unfactored"

    @cached_property
    def ranged(self) -> list[Envelope]:
        """Those whose stress range matters: the fatigue combinations, or else the fatigue vehicles, or any traffic."""
        traffic = {each.id: each for each in traffic_of(self.model) if each.id in self.statics.envelopes}
        chosen = [each.id for each in self.envelopes if each.limit_state == "fatigue"]
        chosen = chosen or [name for name, each in traffic.items() if each.vehicle.fatigue] or list(traffic)
        return [self.statics.envelopes[name] for name in chosen]

    @cached_property
    def listed(self) -> list[Envelope]:
        """Of many: each traffic, the first of each limit state, and those that govern most members."""
        first = {each.limit_state or each.id: each.id for each in reversed(self.envelopes)}
        wins = Counter(self.forces.sources.ravel().tolist())
        ranked = sorted(self.envelopes, key=lambda each: (each.id not in first.values(), -wins[each.id]))
        return [each for each in self.envelopes if each in ranked[: max(_MOST_LISTED, len(first))]]

    def summary(self) -> Iterator[tuple[str, str]]:
        statics, forces, ids = self.statics, self.forces, self.statics.member_ids
        peaks = [(side, int(((2 * side - 1) * forces.values[side]).argmax())) for side in (0, 1) if len(ids)]
        for side, member in sorted(peaks, key=lambda peak: -abs(forces.values[peak])):
            if (2 * side - 1) * forces.values[side, member] > 0:
                force = quantity(forces.values[side, member], u.FORCE, self.units)
                yield (
                    f"Largest {('compression', 'tension')[side]}",
                    f"{force} in {ids[member]}, {forces.sources[side, member]}",
                )
        if statics.has_beams:
            moments = {
                each.id: np.abs([side.values[:, 4:] for side in each.beams]).max(axis=(0, 2)) for each in self.envelopes
            }
            name = max(
                (own for own in moments if own in self.strength),
                key=lambda own: moments[own].max(),
                default=self.envelopes[0].id,
            )
            beam = ids[statics.bending.members[moments[name].argmax()]]
            yield "Largest moment", f"{quantity(moments[name].max(), u.MOMENT, self.units)} in {beam}, {name}"
        reversing = [ids[member] for member in np.flatnonzero(forces.reverses)]
        lifting = [statics.joint_ids[joint] for joint in statics.supported[self.upward < 0]]
        alone = "" if len(self.model["combinations"]) else ", with no dead load to offset it"
        yield "Force reversal", f"In {naming('member', reversing)}{alone}" if reversing else "None"
        most = quantity(-self.upward.min(initial=0), u.FORCE, self.units)
        yield "Uplift", f"Up to {most} at {naming('joint', lifting)}{alone}" if lifting else "None"
        for envelope in self.ranged if len(ids) else ():
            ranges = np.nan_to_num(envelope.axial.range / self.model.areas)
            yield (
                f"Stress range, {envelope.id}",
                f"{quantity(ranges.max(), u.STRESS, self.units)} in {ids[ranges.argmax()]}",
            )
        for traffic in traffic_of(self.model):
            if envelope := statics.envelopes.get(traffic.id):
                rise = envelope.of(envelope.basis.displacements[..., self.up]).low
                sag = quantity(-rise.min(), u.SMALL_LENGTH, self.units)
                yield f"Deflection, {traffic.id}", f"{sag} at {statics.joint_ids[rise.argmin()]}"
            if traffic.vehicle.left_out:
                yield f"Left out of {traffic.id}", listing(traffic.vehicle.left_out, 9)

    def _each(self, blocks: Callable[[Envelope], Iterable[Block]]) -> list[Block]:
        left_out = f"Of {len(self.envelopes)} envelopes, those that govern most are listed. Tables of results hold all."
        by_envelope = ByCase({each.id: [Heading(envelope_title(each)), *blocks(each)] for each in self.listed})
        return [*[Paragraph(left_out)] * (len(self.listed) < len(self.envelopes)), by_envelope]

    def members(self, envelope: Envelope) -> Iterator[Block]:
        if envelope is self.envelopes[0] or envelope.limit_state is None:
            yield Figure(f"Extreme axial forces, {envelope.id}.", self.canvas.envelope(envelope))
        alone = envelope.limit_state is None
        note = "A position is that of the first axle along the lane. Back is towards the lane's start." * alone
        yield Listing(member_table(self.statics, envelope, positions=alone), note)

    def diagrams_of(self, envelope: Envelope) -> list[str]:
        arms = np.where(np.arange(6) < 3, 1, self.statics.bending.lengths.max())
        sizes = np.abs([side.values for side in envelope.beams]).max(axis=(0, 1)) / arms
        return [name for name, part in DIAGRAMS.items() if part and sizes[part] > 1e-8 * sizes.max()]

    def beams(self, envelope: Envelope) -> Iterator[Block]:
        for name in self.diagrams_of(envelope) if envelope is self.envelopes[0] else ():
            yield Figure(
                f"Envelope of {name[:1].lower()}{name[1:]}, {envelope.id}.", self.canvas.beam_diagram(envelope, name)
            )
        note = "Each row holds the forces that act at that place at the same time."
        yield Listing(beam_table(self.statics, envelope), note)

    def bearings(self) -> Iterator[Block]:
        yield Figure(f"Force reversal and uplift, over {self.scope}.", self.canvas.reversal(self.scope))
        members = np.flatnonzero(self.forces.reverses)
        columns, values = (
            [Column("Member", [self.statics.member_ids[m] for m in members])],
            self.forces.values[:, members],
        )
        for side, word in enumerate(("Compression", "Tension")):
            columns.append(Column.of(word, values[side], u.FORCE, self.units, values))
            columns.append(Column(f"{word} in", self.forces.sources[side, members].tolist()))
        if len(members):
            yield Listing(Table("Members whose force reverses", columns, "members"))
        yield from (Listing(reaction_table(self.statics, envelope)) for envelope in self.listed)

    def fatigue(self) -> Iterator[Block]:
        yield Paragraph("The range is that of the axial stress on the gross area as traffic passes, with its factor.")
        for envelope in self.ranged:
            yield Figure(f"Stress range, {envelope.id}.", self.canvas.stress_range(envelope))

    def _lines(
        self, envelope: Envelope, extremes: Extremes, of: str, index: int, name: str, side: int
    ) -> Iterator[Block]:
        """The influence line, with the axles where they stand for one side of the envelope."""
        if isinstance(envelope, ExactEnvelope):
            values, measure = (
                getattr(envelope.basis, of).reshape(len(envelope.basis.axial), -1)[:, index],
                _MEASURES[of],
            )
            for standing in extremes.state(index, side).vehicles:
                for lane in standing.traffic.lanes:
                    ordinates = values[envelope.bridge.columns(lane)]
                    ordinates = np.where(np.abs(ordinates) <= 1e-12 * (measure is u.FORCE), 0, ordinates)
                    yield line_plot(name, lane, ordinates, ordinate_axis(measure, self.units), self.units, [standing])

    def worst_positions(self) -> Iterator[Block]:
        (low, high), reverses = self.forces.values, self.forces.reverses
        lesser = np.where(reverses, np.minimum(-low, high), 0)
        chosen = [(0, int(low.argmin())), (1, int(high.argmax()))]
        chosen += [(int(high[m] < -low[m]), int(m)) for m in [lesser.argmax()] if reverses.any()]
        for side, member in dict.fromkeys(chosen):
            envelope = self.statics.envelopes.get(self.forces.sources[side, member]) or self.envelopes[0]
            state, name = envelope.axial.state(member, side), self.statics.member_ids[member]
            axial = envelope.axial.weights(side, np.array([member]))[:, 0] @ envelope.basis.axial
            caption = f"The {('least', 'greatest')[side]} force in {name}: {state.describe(self.units)}."
            yield Figure(caption, self.canvas.loaded(envelope.id, state, axial, None, member))
            yield from self._lines(envelope, envelope.axial, "axial", member, f"axial force in {name}", side)

    def _detail(self, title: str, name: str, of: str, index: int, member: int | None = None) -> Detail:
        """The view is of the envelope for strength that does worst there."""
        measure, found = _MEASURES[of], [getattr(envelope, of) for envelope in self.envelopes]
        values = np.array([bounds(extremes).reshape(2, -1)[:, index] for extremes in found])
        rows = [(n, side) for n in range(len(found)) for side in (1, 0)]
        states = {row: found[row[0]].state(index, row[1]) for row in rows}
        columns = [
            Column("In", [self.envelopes[n].id for n, _ in rows]),
            Column.of("Extreme", np.array([values[row] for row in rows]), measure, self.units),
            Column("Under", [states[row].describe(self.units) for row in rows]),
        ]
        worst, side = max(
            rows,
            key=lambda row: (bool(states[row].vehicles), self.envelopes[row[0]].id in self.strength, abs(values[row])),
        )
        envelope = self.envelopes[worst]
        blocks = [
            *self._lines(envelope, found[worst], of, index, name, side),
            Listing(Table(f"Extremes of the {name}", columns)),
        ]
        if member is not None and self.model.is_beam[member]:
            blocks.append(Listing(beam_table(self.statics, envelope, member=member)))
        passes = [states[worst, side], *(state for state in [states[worst, 1 - side]] if state.vehicles)]
        in_basis = getattr(envelope.basis, of).reshape(len(envelope.basis.axial), -1)[:, index]
        return Detail(title, blocks, at_its_worst(self.canvas, envelope, name, in_basis, measure, passes, member))

    def on_member(self, name: str) -> Detail:
        member = self.model["members"].index[name]
        return self._detail(f"Member {name}", f"force in {name}", "axial", member, member)

    def on_joint(self, name: str) -> Detail | None:
        if name not in self.statics.joint_ids:
            return None
        joint, supported = self.statics.joint_ids.index(name), self.statics.supported.tolist()
        if joint in supported and self.envelopes[0].basis.reactions[:, supported.index(joint), self.up].any():
            return self._detail(
                f"Joint {name}", f"reaction at {name}", "reactions", 6 * supported.index(joint) + self.up
            )
        return self._detail(f"Joint {name}", f"rise of {name}", "displacements", 6 * joint + self.up)

    def views(self) -> Iterator[View]:
        canvas, first = self.canvas, self.envelopes[0]
        yield from (View.still(f"Forces, {each.id}", partial(canvas.envelope, each)) for each in self.envelopes)
        for traffic in traffic_of(self.model):
            own = [each for each in self.envelopes if max(each.factors.get(traffic.id, (0,))) > 0]
            if own and (view := driving(canvas, self.statics.envelopes.get(traffic.id, own[0]), traffic)).frames:
                yield view
        yield View.still(_REVERSAL, partial(canvas.reversal, self.scope))
        yield from (View.still(f"Stress range, {each.id}", partial(canvas.stress_range, each)) for each in self.ranged)
        for each in self.envelopes if self.statics.has_beams else ():
            for name in self.diagrams_of(first):
                yield View.still(f"{name}, {each.id}", partial(canvas.beam_diagram, each, name))

    def pages(self) -> Iterator[Page]:
        statics, first, moving = self.statics, self.envelopes[0], bool(len(self.model["traffic"]))
        yield Page("Members", partial(self._each, self.members), f"Forces, {first.id}")
        if statics.has_beams:
            view = f"{next(iter(self.diagrams_of(first)), '')}, {first.id}"
            yield Page("Beams", partial(self._each, self.beams), view)
        if moving and len(statics.ends):
            yield Page("Worst positions", self.worst_positions)
        yield Page("Reversal and bearings", self.bearings, _REVERSAL)
        serving = [each for each in self.listed if each.limit_state in (None, "service")] or self.listed
        yield Page(
            "Displacements", lambda: [ByCase({e.id: [Listing(displacement_table(statics, e))] for e in serving})]
        )
        if self.ranged:
            yield Page("Fatigue", self.fatigue, f"Stress range, {self.ranged[0].id}")
        if moving:
            yield Page("Traffic", partial(traffic_blocks, self.model), printed=False)  # a report has its own section


def envelope_study(statics: Statics) -> Study:
    made = EnvelopePages(statics)
    return Study(
        "Envelopes",
        list(made.summary()),
        warnings=[finding.message for finding in statics.warnings],
        pages=list(made.pages()),
        views=list(made.views()),
        on_member=cache(made.on_member),
        on_joint=cache(made.on_joint),
    )
