"""Counting each dollar once. A line is a row or a column, and may be the total of others."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from couplesim.files.receipts import Several, quoted
from couplesim.funding import words
from couplesim.funding.budgets.labels import Label
from couplesim.funding.budgets.periods import Period
from couplesim.funding.budgets.questions import APART, IGNORE, PARTS_ONLY, TOTAL_CHOICES, WHOLE, Remedy
from couplesim.funding.budgets.reading import Reading
from couplesim.funding.words import Payer
from couplesim.language.messages import Note
from couplesim.programmes.services import PARTS, PREVENTION
from couplesim.runtime.arrays import Floats

_MOST_ROUNDING = 0.02
_LONGEST_UNMARKED = 30
"""The most lines that are tried as the parts of one that nothing marks as their total."""


@dataclass
class Line:
    address: str
    written: str
    labels: Sequence[Label]
    period: Period | None
    is_total: bool
    answer: str | None
    """What the user says it is."""
    parent: int | None = None

    def names(self, kind: str) -> tuple[str, ...]:
        return tuple(label.name for label in self.labels if label.kind == kind and label.name)

    def last(self, kind: str) -> Label | None:
        return next((label for label in reversed(self.labels) if label.kind == kind and label.name), None)

    @property
    def subject(self) -> Hashable:
        """What it is for and whose it is, in any year."""
        return self.names("programme"), self.names("funder")

    @property
    def of_which(self) -> bool:
        """A line may have only a code, and no name to say so."""
        return bool(self.labels) and self.labels[-1].of_which

    @property
    def payer(self) -> Payer | None:
        return label.payer if (label := self.last("funder")) else None


def _mark_spans(lines: Sequence[Line]) -> None:
    """A line for several years is a total, where the same line is also given for one of those years."""
    single_years: defaultdict[Hashable, set[int]] = defaultdict(set)
    for line in lines:
        if line.period and line.period.first and line.period.years == 1 and line.period.kind in ("years", "nth"):
            single_years[line.subject].add(line.period.first)
    for line in lines:
        if line.period and line.period.years > 1 and (given := single_years[line.subject]):
            first = line.period.first or min(given)
            line.is_total |= any(first <= year < first + line.period.years for year in given)


class Levels:
    """``own`` starts as the amounts by line, and ends with only what no other line holds. NaN is not given."""

    def __init__(self, lines: Sequence[Line], values: Floats, step: float, reading: Reading) -> None:
        _mark_spans(lines)
        self.lines, self.own, self.step, self.reading = lines, values.copy(), step, reading
        self.totals: set[int] = set()
        """The lines that turned out to hold others."""
        self.settled: set[int] = set()
        """The totals that the user has been asked about."""
        self.checked = 0

    def _equal(self, total: Floats, parts: Floats, count: int | Floats) -> Floats:
        """To within the rounding of the finest figure. ``parts`` may be several sums, each of ``count`` lines."""
        allowed = np.minimum(self.step * (np.asarray(count)[..., None] + 1) / 2, _MOST_ROUNDING * total) + 1e-9 * total
        return (np.isnan(total) | (np.abs(parts - total) <= allowed)).all(axis=-1)

    def _settle(self, holders: Sequence[int], parts: Floats, choice: str | None) -> None:
        """Leave the lines that hold some parts with what is beyond those."""
        if choice != APART:
            beyond = np.maximum(np.nansum(self.own[list(holders)], axis=0) - parts, 0) if choice == WHOLE else 0 * parts
            self.own[list(holders)] = np.nan
            self.own[holders[0]] = np.where(beyond > 0, beyond, np.nan)
            self.totals.update(holders)

    def _ask(self, place: int, subject: str, doubt: Note, parts: Floats, can_hold_more: bool = True) -> str:
        """Until it is answered, only the parts count."""
        line, choices = self.lines[place], dict(TOTAL_CHOICES)
        if not can_hold_more or (parts > self.own[place] * (1 + _MOST_ROUNDING)).any():
            del choices[WHOLE]
        answer = self.reading.answers.about("totals", line.address, line.written, subject)
        if answer in choices:
            self.reading.notes.append(Note("{line}: {choice:text}.", line=quoted(subject), choice=choices[answer]))
            return str(answer)
        if line.answer != IGNORE:
            self.reading.questions.ask(doubt, Remedy("totals", subject, choices))
        return PARTS_ONLY

    def _does_not_add_up(self, line: Line, total: Floats, parts: Floats) -> Note:
        worst = int(np.nanargmax(np.abs(total - parts)))
        return Note(
            "“{name}” ({place}) is a total that does not add up: its parts come to {sum:int}, and not {total:int}.",
            name=line.written,
            place=line.address,
            sum=float(parts[worst]),
            total=float(total[worst]),
        )

    def of_parents(self) -> None:
        """Rows over their own parts. Where the parts give nothing in a column, the parent's amount counts."""
        under: defaultdict[int, list[int]] = defaultdict(list)
        for place, line in enumerate(self.lines):
            if line.parent is not None:
                under[line.parent].append(place)
        whole = self.own.copy()
        for place in sorted(under, reverse=True):
            line, given = self.lines[place], ~np.isnan(whole[under[place]]).all(axis=0)
            parts = np.nansum(whole[under[place]], axis=0)
            total = np.where(given & (whole[place] > 0), whole[place], np.nan)
            some_of_it = all(self.lines[each].of_which for each in under[place])
            if self._equal(total, parts, len(under[place])):
                choice, self.checked = PARTS_ONLY, self.checked + bool((total > 0).any())
            elif some_of_it and not (parts > total).any():
                choice = WHOLE
            else:
                choice = self._ask(place, line.address, self._does_not_add_up(line, total, parts), parts)
            alone = self.own[place].copy()
            self._settle([place], parts, choice)
            self.own[place] = np.where(given, self.own[place], alone)
            whole[place] = np.where(given, parts + np.nan_to_num(self.own[place]), alone)

    def _groups(self, kind: str) -> Iterator[list[int]]:
        """The lines that differ only in their last name of one kind."""
        groups: defaultdict[Hashable, list[int]] = defaultdict(list)
        other = "programme" if kind == "funder" else "funder"
        for place, line in enumerate(self.lines):
            if not line.is_total and place not in self.totals and line.last(kind) and line.answer != IGNORE:
                above = line.names(kind)[:-1] if kind == "programme" else ()
                groups[line.names(other), above, line.period and line.period[1:]].append(place)
        return (group for group in groups.values() if len(group) > 1)

    def _may_hold(self, holders: Sequence[int], members: Sequence[int], kind: str) -> str:
        names = dict.fromkeys(str(label.subject) for each in members if (label := self.lines[each].last(kind)))
        subject = str(getattr(self.lines[holders[0]].last(kind), "subject", ""))
        doubt = Note("Is “{name}” the total of {parts}?", name=subject, parts=Several(list(map(quoted, names)), 6))
        return self._ask(holders[0], subject, doubt, np.nansum(self.own[list(members)], axis=0))

    def of_funders(self) -> None:
        """A funder beside its agencies, and then a group such as “international” beside its funders."""
        for group in self._groups("funder"):
            by_payer: defaultdict[Payer, list[int]] = defaultdict(list)
            for place in group:
                if payer := self.lines[place].payer:
                    by_payer[payer].append(place)
            for payer, holders in sorted(by_payer.items(), key=lambda each: len(each[0].funders)):
                members = [place for other, places in by_payer.items() if payer.covers(other) for place in places]
                total, parts = (np.nansum(self.own[places], axis=0) for places in (holders, members))
                if not (total * parts).any():
                    continue
                adds_up = bool(self._equal(np.where(parts > 0, total, np.nan), parts, len(members)))
                self.checked += adds_up
                choice = WHOLE if adds_up else self._may_hold(holders, members, "funder")
                self._settle(holders, np.where(parts > 0, total, 0) if adds_up else parts, choice)

    def _unmarked_parts(self, at: int, group: Sequence[int], names: Sequence[Label]) -> list[int]:
        """The neighbours that a line equals, if they could be its parts. Prevention is doubted beside any part."""
        outer = names[at].programme or self.lines[group[at]].answer
        if len(self.lines[group[at]].names("programme")) > 1 and outer not in ("treatment", PREVENTION):
            return []  # one of a module's activities
        for run in (range(at + 1, len(group)), range(at - 1, -1, -1)):
            members: list[int] = []
            for other in run[:_LONGEST_UNMARKED]:
                inner = names[other].programme
                if group[other] in self.totals or (
                    outer and inner not in (None, outer) and not words.refines(outer, inner)
                ):
                    break
                members.append(group[other])
                parts = np.nansum(self.own[members], axis=0)
                if parts.sum() > 1.1 * np.nansum(self.own[group[at]]):
                    break
                is_telling = max(int(np.count_nonzero(np.nansum(self.own[members], axis=each))) for each in (0, 1)) > 1
                if (is_telling or (outer and inner == outer)) and self._equal(
                    np.nan_to_num(self.own[group[at]]), parts, 0
                ):
                    return members
        if outer == PREVENTION and names[at].name != "hvop" and self.lines[group[at]].answer is None:
            return [place for place, label in zip(group, names) if label.programme in PARTS]
        return []

    def of_programmes(self) -> None:
        """A line beside what may be its own parts, with no indent or code to say so."""
        for group in self._groups("programme"):
            names = [label for place in group if (label := self.lines[place].last("programme"))]
            if len(group) > 10 * _LONGEST_UNMARKED or len({label.name for label in names}) < len(group):
                continue  # a list of activities, in which some amounts are bound to add up
            for at, place in enumerate(group):
                if np.nansum(self.own[place]) and (members := self._unmarked_parts(at, group, names)):
                    parts = np.nansum(self.own[members], axis=0)
                    # Several parts that add up under several funders are no coincidence.
                    if min(len(members), int(np.count_nonzero(parts))) > 1 and self._equal(
                        np.nan_to_num(self.own[place]), parts, 0
                    ):
                        choice, self.checked = PARTS_ONLY, self.checked + 1
                    else:
                        choice = self._may_hold([place], members, "programme")
                    self._settle([place], parts, choice)

    def _keys(self, line: Line) -> list[Hashable]:
        """What a total may say that it is the total of: a name, a programme or a funder, in one year or in all."""
        named: list[Hashable] = ["everything", line.subject]
        for label in line.labels:
            named += filter(None, [label.name, label.programme and (label.programme,)])
            named += ((funder, "pays") for funder in (label.payer.funders if label.payer else ()))
        return named + [(each, line.period[1:]) for each in named if line.period]

    def of_one_total(self, rows: Sequence[Note]) -> None:
        """A table's only column of totals may hold more than the other columns do, in some of its ``rows``."""
        marked = [place for place, line in enumerate(self.lines) if line.is_total]
        periods = {line.period and line.period[1:] for line in self.lines}
        if len(marked) != 1 or len(periods) > 1 or any(label.name for label in self.lines[marked[0]].labels):
            return
        line, total = self.lines[marked[0]], self.own[marked[0]]
        parts = np.nansum(np.delete(self.own, marked, axis=0), axis=0)
        differs = np.logical_not(self._equal(total[:, None], parts[:, None], len(self.lines)))
        if not differs.any() or (parts > total)[differs].any():
            return
        doubt = Note(
            "“{name}” does not add up: it has {dollars:money} more than its parts, in {rows}.",
            name=line.written,
            dollars=float((total - parts)[differs].sum()),
            rows=Several([rows[at] for at in np.flatnonzero(differs).tolist()], 5),
        )
        parts = np.where(differs, parts, np.nan_to_num(total))
        self._settle(marked, parts, self._ask(marked[0], line.address, doubt, parts))
        self.settled.update(marked)

    def of_totals(self, strictly: bool = True) -> None:
        """A total is of all lines, of those that it names, or of a run of its neighbours. A bare “Total” is of a run
        only if that reaches to the next total."""
        marked = [place for place, line in enumerate(self.lines) if line.is_total]
        counted = np.nan_to_num(self.own)
        counted[marked] = 0
        running = np.vstack([np.zeros(counted.shape[1]), counted.cumsum(axis=0)])
        named: defaultdict[Hashable, Floats] = defaultdict(lambda: np.zeros(counted.shape[1]))
        for line, amounts in zip(self.lines, counted) if marked else ():
            for key in set(self._keys(line)):
                named[key] += amounts
        for before, place, after in zip([0, *marked], marked, [*marked[1:], len(self.lines)]):
            if place in self.settled:
                continue
            line, total = self.lines[place], self.own[place]
            sums = [running[-1], running[place] - running[before], running[after] - running[place]]
            sums += [named[key] for key in self._keys(line)]
            is_bare = line.written.lower() in ("total", "grand total")
            adds_up = bool(self._equal(total, np.array(sums), np.full(len(sums), len(self.lines))).any())
            if not adds_up and not is_bare:
                adds_up = self._is_a_run(running, place)
            choice, self.checked = PARTS_ONLY, self.checked + bool(adds_up and (total > 0).any())
            if not adds_up and strictly:
                doubt = self._does_not_add_up(line, total, running[-1] if is_bare else sums[1])
                choice = self._ask(place, line.address, doubt, total, can_hold_more=False)
            self._settle([place], np.nan_to_num(total), choice)

    def _is_a_run(self, running: Floats, place: int) -> bool:
        total = self.own[place]
        largest = int(np.nanargmax(total))
        for sign in (-1, 1):
            reach = running[place, largest] + sign * total[largest] * (1 + _MOST_ROUNDING * np.array([-sign, sign]))
            ends = np.arange(*np.searchsorted(running[:, largest], reach + np.array([-1e-6, 1e-6])))
            if self._equal(total, sign * (running[ends] - running[place]), np.abs(ends - place).astype(float)).any():
                return True
        return False
