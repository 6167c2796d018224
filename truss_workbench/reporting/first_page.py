"""The first page, which answers the question, and the frame of the whole report."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from ..model import units as u
from ..model.errors import counting, listing, naming, sentence
from ..present.balance import balance_verdict
from ..present.blocks import Block, Facts, Figure, Notice
from ..present.governing import Peak
from ..present.numbers import figure, quantity
from ..present.overall_tables import design_stresses
from ..present.pictures import COLOURINGS, telling_colouring
from ..present.scope import analysis_words, covered, unchecked
from ..present.static_tables import names_of, place_of_farthest, structure_summary
from ..present.study import Study
from .content import Chapter, Report
from .figures import diagram_figure, force_figure, plain_scene
from .subject import PROGRAM, Subject

_MOST_WARNINGS = 30


def assemble(
    subject: Subject, chapters: Sequence[Chapter], left_out: Sequence[str], studies: Sequence[Study] = ()
) -> Report:
    model, today = subject.model, date.today().isoformat()
    name, engineer, checker, revision = (
        "" if (value := model.project.get(key)) is None else str(value)
        for key in ("name", "engineer", "checker", "revision")
    )
    title, cases = model.title or name or "Truss", subject.governing.cases
    scope = "Checked as the summary says" if "resistance" in covered(studies) else "Analysis only, no design check"
    return Report(
        title=title,
        running_title=" · ".join(filter(None, dict.fromkeys([name, title, revision and f"Revision {revision}"]))),
        title_block=[
            [("Project", name), ("Revision", revision), ("Date of report", today)],
            [("Engineer", engineer), ("Signature", ""), ("Date", "")],
            [("Checker", checker), ("Signature", ""), ("Date", "")],
        ],
        footer=f"{scope} · {PROGRAM} · Model {model.fingerprint} · {today}",
        first_page=list(_blocks(subject, left_out, studies)),
        chapters=chapters,
        first_case=subject.statics.case_ids[cases[0]] if cases else "",
    )


def _verdicts(subject: Subject, studies: Sequence[Study]) -> Iterator[Notice]:
    """What was checked, with which outcome, and what was not."""
    verdicts, topics = [study.verdict for study in studies if study.verdict], unchecked(studies)
    verb = "was" if len(topics) == 1 and topics != ["connections"] else "were"
    limits = [
        sentence(f"{listing(topics)} {verb} not checked.") * bool(topics),
        "Deflections were not compared with any limit." * ("deflection" not in covered(studies)),
        f"The forces are those of {analysis_words(subject.model)}.",
    ]
    scope = [" ".join(filter(None, limits))]
    checked = "resistance" in covered(studies)
    for verdict in verdicts:
        yield Notice(
            verdict.text, scope * (checked and verdict is verdicts[-1]), "plain" if verdict.passed else "alert"
        )
    if not checked:
        yield Notice("Analysis only: this report does not show that the structure is safe", scope, "plain")


def _blocks(subject: Subject, left_out: Sequence[str], studies: Sequence[Study]) -> Iterator[Block]:
    yield from _verdicts(subject, studies)
    own = [warning.message for warning in subject.statics.warnings]
    warnings = own + [f"{study.title}: {text}" for study in studies for text in study.warnings if text not in own]
    answers = [(study.title, ": ".join(study.summary[0])) for study in studies if study.summary]
    governing = "Highest stress" if "resistance" in covered(studies) else "Governing member"  # a check names its own
    facts = [*answers, *_results(subject, governing), *_structure(subject), *[("Warnings", "None")] * (not warnings)]
    yield Facts(facts + [("Sections left out", "; ".join(left_out))] * bool(left_out))
    if warnings:
        shown = warnings if subject.full else warnings[:_MOST_WARNINGS]
        more = [f"The full report lists {len(warnings) - len(shown)} more."] * (len(shown) < len(warnings))
        yield Notice(counting(len(warnings), "warning"), [*shown, *more])
    peaks = subject.governing
    peak = peaks.stress or peaks.moment or peaks.tension or peaks.compression
    if peak and (envelope := subject.statics.envelopes.get(peak.name)):
        from ..present.envelope_pages import leading_figure  # it needs scipy

        yield leading_figure(subject.statics, envelope)
    elif cases := subject.governing.cases:
        if (telling := telling_colouring(subject.statics, cases[0])) == COLOURINGS[0]:
            picture = force_figure(subject, cases[0], 420, loads=True)
        else:
            picture = diagram_figure(subject, cases[0], telling, 300)
        if picture.scene.legend:
            picture.scene.legend.alert = ""  # the warnings stand just above it
        yield picture
    else:
        yield Figure("The structure.", plain_scene(subject.model))


def _results(subject: Subject, governing: str) -> Iterator[tuple[str, str]]:
    statics, model, peaks = subject.statics, subject.model, subject.governing

    def when(peak: Peak) -> str:
        if (row := model["combinations"].index.get(peak.name)) is None:
            return f"{'traffic' if peak.case is None else 'case'} {peak.name} (unfactored)"
        return f"combination {peak.name} ({model['combinations']['limit_state'][row] or 'ultimate'})"

    def force(peak: Peak | None) -> str:
        if peak is None:
            return "None"
        return f"{quantity(peak.value, u.FORCE, model.units)} in member {statics.member_ids[peak.place]}, {when(peak)}"

    def deflection(peak: Peak | None) -> str:
        if peak is None:
            return "None"
        size = quantity(peak.value, u.SMALL_LENGTH, model.units)
        if peak.case is None:
            return f"{size} at joint {statics.joint_ids[peak.place]}, {when(peak)}"
        return f"{size} {place_of_farthest(statics, peak.case, named=True)}, {when(peak)}"

    if peak := peaks.stress:
        member, state = peak.place, "tension" if peak.value > 0 else "compression"
        cause = f" from {quantity(peak.value * model.areas[member], u.FORCE, model.units)}"
        yield (
            governing,
            f"{statics.member_ids[member]} ({names_of(model, 'section')[member]}) in {when(peak)}:"
            f" {quantity(peak.value, u.STRESS, model.units)}"
            f"{' at an extreme fibre' if model.is_beam[member] else cause}, {state}."
            f" It has the highest {'normal' if statics.has_beams else 'axial'} stress; buckling may make another"
            " member critical.",
        )
    unknown = np.isnan(design_stresses(statics)).any(axis=0) & model["members"].holds("type", "beam")
    if names := [statics.member_ids[member] for member in np.flatnonzero(unknown)]:
        yield "Stress not known", f"In {naming('beam', names)}: bending stress needs a section with a shape."
    if peak := peaks.moment:
        size = quantity(peak.value, u.MOMENT, model.units)
        yield "Largest moment", f"{size} in beam {statics.member_ids[peak.place]}, {when(peak)}"
    yield "Largest tension", force(peaks.tension)
    yield "Largest compression", force(peaks.compression)
    yield "Largest deflection", deflection(peaks.deflection)
    if peaks.service_deflection and peaks.service_deflection != peaks.deflection:
        yield "Deflection in service", deflection(peaks.service_deflection)


def _structure(subject: Subject) -> Iterator[tuple[str, str]]:
    statics, model = subject.statics, subject.model
    summary = dict(structure_summary(statics))
    tons, name = (2000 * u.POUND, "short tons") if model.units.imperial else (1000, "t")
    mass = f"{figure(statics.mass / tons, 3)} {name} ({summary['Mass']}), without connections"
    yield "Mass of members", "Not known: a density is missing" if np.isnan(statics.mass) else mass
    yield "Structure", f"{summary['Structure']}. {summary['Determinacy']}."
    combinations = len(model["combinations"])
    combined = counting(combinations, "combination") if combinations else "no combination"
    loads = [f"{counting(len(model.case_ids), 'case')} ({listing(model.case_ids, 6)})"] * bool(model.case_ids)
    loads += [f"traffic {listing(model['traffic']['id'], 6)}"] * bool(len(model["traffic"]))
    if loads:
        yield "Loading", ", ".join([*loads, combined])
    yield "Equilibrium", balance_verdict(statics)
