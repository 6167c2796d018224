"""The lightest section for each group that passes every check and the deflection limits.

Forces follow stiffness and weight, so choosing and solving alternate. If they go round in a circle, sections may from
then on only grow. The outcome is always that of a whole check of the model as it is written.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..analysis.static import analyse
from ..model import units as u
from ..model import validation
from ..model.catalogue import as_row
from ..model.checked import Checked
from ..model.columns import Floats, Ints
from ..model.errors import UnstableError, counting, naming, sentence
from ..model.shapes import Section, describe
from ..model.tables import Row
from .candidates import Shelf, shelves_for
from .checks import CodeCheck, check
from .rating import rate_each
from .settings import Settings
from .sized import Choice, Sized
from .stiffening import Forecast, stiffened
from .trial import PROPERTIES, Trial, displacement_ratio
from .variants import Groups, Trials, groups_to_size, with_sections

_FREE_ROUNDS, _MOST_ROUNDS = 10, 60
_POLISH = 1500  # members × solutions, spent on trying lighter sections that might shed enough load to pass


@dataclass(frozen=True, eq=False)
class _Search:
    start: Trial
    shelves: Sequence[Shelf]
    stiff: bool  # whether deflection counts

    @cached_property
    def properties(self) -> Floats:
        """[group, section, property]; NaN beyond the end of a shelf."""
        table = np.full((len(self.shelves), max(len(shelf.sections) for shelf in self.shelves), 3), np.nan)
        for shelf, groups in self._by_shelf:
            table[groups, : len(shelf.sections)] = _properties(shelf.sections)
        return table

    @cached_property
    def _by_shelf(self) -> list[tuple[Shelf, list[int]]]:
        sharing = defaultdict(list)
        for group, shelf in enumerate(self.shelves):
            sharing[id(shelf)].append(group)
        return [(self.shelves[groups[0]], groups) for groups in sharing.values()]

    @cached_property
    def costs(self) -> Floats:
        return np.asarray(self.start.trials.costs[:, None] * self.properties[..., 0])

    def utilisations(self, trial: Trial) -> Floats:
        """[group, section] under the trial's forces; infinite where a member would not be checked."""
        table, every = np.full(self.costs.shape, np.inf), list(trial.trials.groups.values())
        for shelf, groups in self._by_shelf:
            members = [every[group] for group in groups]
            rating = rate_each(trial.check.demands, np.concatenate(members), shelf.sections)
            starts = np.cumsum([0, *map(len, members[:-1])])
            known = np.where(rating.checked, rating.utilisation, np.inf)
            table[groups, : len(shelf.sections)] = np.maximum.reduceat(known, starts, axis=1).T
        return table

    def is_shelved(self, trial: Trial) -> bool:
        return all(own in shelf.sections for own, shelf in zip(trial.sections, self.shelves, strict=True))

    def passes(self, trial: Trial) -> bool:
        return trial.is_strong and (trial.is_stiff or not self.stiff)

    def _next(self, trial: Trial, floor: Ints | None, stiffen: bool) -> Ints | None:
        """A group that no section serves takes the one that comes nearest. None if a group cannot be checked at all."""
        ratios = self.utilisations(trial)
        if np.isinf(ratios.min(axis=1)).any():
            return None
        if floor is not None:
            ratios[np.arange(ratios.shape[1]) < floor[:, None]] = np.inf
        allowed = ratios <= np.maximum(ratios.min(axis=1, keepdims=True), 1 + 1e-9)
        costs = np.where(allowed & ~np.isnan(self.costs), self.costs, np.inf)
        if not stiffen:
            return costs.argmin(axis=1)
        deflections, gradients = trial.sensitivities()
        relative = np.nan_to_num(self.properties / _properties(trial.sections)[:, None], nan=1)
        return stiffened(costs, Forecast(deflections, gradients, relative[..., : gradients.shape[2]]))

    def run(self) -> Trial:
        """The lightest trial that passed, or else the last."""
        trial, chosen, stiffen, climbing = self.start, None, False, False
        passed, seen = [trial] if self.is_shelved(trial) and self.passes(trial) else [], set[bytes]()
        for number in range(_MOST_ROUNDS):
            wanted = self._next(trial, chosen if climbing else None, stiffen)
            if wanted is None or (chosen is not None and (wanted == chosen).all()):
                break
            if not climbing and (wanted.tobytes() in seen or number >= _FREE_ROUNDS):
                climbing = True
                continue
            seen.add((chosen := wanted).tobytes())
            trial = replace(trial, sections=[shelf.sections[n] for shelf, n in zip(self.shelves, chosen, strict=True)])
            if self.passes(trial):
                passed.append(trial)
                if climbing:
                    break
            stiffen = stiffen or (self.stiff and not trial.is_stiff)
        return self._polished(min(passed, key=lambda each: each.cost)) if passed else trial

    def _polished(self, trial: Trial) -> Trial:
        budget, near = min(_POLISH // len(trial.statics.ends), 40), 1.25 if trial.statics.indeterminacy else 1.02
        while budget:
            savings = (trial.trials.costs * _properties(trial.sections)[:, 0])[:, None] - self.costs
            ratios = self.utilisations(trial)
            promise = np.where((ratios < near) & (savings > 0), ratios, np.inf)
            if trial.flexibilities.max() > 0.97:  # those that are strong enough were too flexible
                promise[ratios <= 1] = np.inf
            for group, place in np.argwhere(np.isfinite(promise))[np.argsort(promise[np.isfinite(promise)])][:budget]:
                budget -= 1
                try:
                    if self.passes(lighter := trial.swapped(group, self.shelves[group].sections[place])):
                        trial = lighter
                        break
                except UnstableError:
                    continue
            else:
                break
        return trial

    def failures(self, trial: Trial) -> dict[str, Choice]:
        """The groups that nothing on their shelf serves. Where that is not why, any that still fail."""
        best, groups = self.utilisations(trial).min(axis=1), trial.trials.groups
        failing = np.array([not trial.check.rating.passes[members].all() for members in groups.values()])
        lost = next((mask for mask in (np.isinf(best), failing & (best > 1)) if mask.any()), failing)
        return {name: _failure(trial, groups[name], self.shelves[n]) for n, name in enumerate(groups) if lost[n]}


def _properties(sections: Sequence[Section]) -> Floats:
    return np.array([[getattr(section, name) for name in PROPERTIES] for section in sections], float)


def _name(section: Section, units: u.Units) -> str:
    return describe(section, units.shown_size(u.SMALL_LENGTH), units.shown(u.SMALL_LENGTH))


def _failure(trial: Trial, members: Ints, shelf: Shelf) -> Choice:
    rating, ids = rate_each(trial.check.demands, members, shelf.sections), trial.statics.member_ids
    worst = np.where(rating.checked, rating.utilisation, np.inf).max(axis=1)
    if np.isinf(worst.min()):
        member = int(rating.checked[-1].argmin())
        return Choice(None, np.nan, f"{ids[members[member]]} cannot be checked, since {rating.reason[-1, member]}")
    if worst.min() <= 1:
        return Choice(None, np.nan, "each larger section draws more force to it. Change the structure")
    best = int(worst.argmin())
    member, name = int(rating.utilisation[best].argmax()), _name(shelf.sections[best], trial.statics.model.units)
    reason = (
        f"the best of {shelf.name} is {name}, with which {ids[members[member]]} reaches {worst[best]:.2f} in"
        f" {rating.rule[best, member].lower()}. Try another catalogue, a stronger steel or a deeper truss"
    )
    return Choice(None, float(worst[best]), reason)


def _row(section: Section, units: u.Units) -> Row:
    return {"id": _name(section, units), **as_row(section, units)}


def _other_faults(made: CodeCheck, groups: Groups, moved: float, all_sized: bool) -> Iterator[str]:
    """Those that are no group's."""
    ids, left = made.statics.member_ids, ~made.rating.passes
    left[np.concatenate(list(groups.values()))] = False
    if left.any():
        yield f"Not sized, and not passing: {naming('member', [ids[member] for member in np.flatnonzero(left)])}."
    if made.statics.mechanisms:
        yield f"The structure has {counting(made.statics.mechanisms, 'mechanism')}, which no section mends."
    over = [(each.utilisation, f"the deflection under {each.result}") for each in made.deflections]
    ratio, what = max([*over, (np.nan_to_num(moved), "the largest displacement")])
    if ratio > 1 + 1e-9 and all_sized:
        yield sentence(
            f"no sections were found that are stiff enough, so these are for strength alone: {what} is"
            f" {ratio:.2f} times its limit. Try another catalogue or a deeper truss."
        )


def _outcome(
    start: Trial, model: Checked, groups: Groups, rows: Mapping[str, Row], lost: Mapping[str, Choice]
) -> Sized:
    after = analyse(validation.check(with_sections(model.source, groups, rows)))
    made, moved = check(after, start.settings), displacement_ratio(after, start.most_displacement)

    def choice(name: str) -> Choice:
        member = groups[name][made.rating.utilisation[groups[name]].argmax()]
        return Choice(rows[name], float(made.rating.utilisation[member]), made.rating.rule[member] or "No force")

    choices = {name: lost.get(name) or choice(name) for name in groups}
    faults = [f"Nothing passes for {name}: {each.reason}." for name, each in lost.items()]
    faults += [f"{name} does not pass." for name in rows if not made.rating.passes[groups[name]].all()]
    return Sized(
        model,
        after,
        groups,
        choices,
        [*faults, *_other_faults(made, groups, moved, not lost)],
        made.warnings,
        moved,
        made,
    )


def size_sections(
    model: Checked,
    settings: Settings,
    catalogue: Shelf | str | None = None,
    most_displacement: float | None = None,
    keep: Sequence[str] = (),
) -> Sized:
    """A group that nothing serves keeps its sections, and the others are sized around it, for strength alone."""
    groups = groups_to_size(model, keep)
    shelves = dict(zip(groups, shelves_for(model, list(groups.values()), catalogue), strict=True))
    lost, rows, stiff = dict[str, Choice](), dict[str, Row](), True
    while left := {name: members for name, members in groups.items() if name not in lost}:
        trials = Trials(model, left)
        search = _Search(Trial(trials, settings, most_displacement, trials.present), [shelves[n] for n in left], stiff)
        found = search.run()
        if search.passes(found) and search.is_shelved(found):
            rows = {name: _row(section, model.units) for name, section in zip(left, found.sections, strict=True)}
            break
        lost |= search.failures(found)  # with none, it is deflection that no sections mend
        stiff = False
    return _outcome(search.start, model, groups, rows, lost)
