"""A budget as it was read, with a control for all that it leaves open. Nobody has to go back to the spreadsheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from couplesim.core.scenarios import Control
from couplesim.economics.funders import FUNDERS
from couplesim.files import currencies
from couplesim.files.file import File
from couplesim.funding.budgets.questions import PROGRAMME_CHOICES, SCALES, Answers, Question, ReadLine, Remedy
from couplesim.language.i18n import N_, _, number
from couplesim.presenting.tables import Table
from couplesim.screen import text, widgets

_FOR_THE_WHOLE_TABLE = (("currencies", ""), ("scale", ""), ("period", ""))
_LABELS = {
    "lines": N_("What is “{line}”?"),
    "totals": N_("How should “{line}” be counted?"),
    "currencies": N_("Currency of “{line}”"),
    "funder": N_("Funder"),
    "size": N_("About its size"),
    "sheet": N_("Sheet"),
    "year": N_("Which year is today?"),
}
_MOST_ASKED = 40


@dataclass
class Upload:
    file: File
    country: str
    answers: Answers = field(default_factory=Answers)
    rates: dict[str, float] = field(default_factory=dict)
    open: Sequence[Question] = ()
    asked: dict[tuple[str, str], Remedy] = field(default_factory=dict)
    """Every control so far, so that an answer can be changed."""
    table: Sequence[ReadLine] = ()
    made: object = None
    """The last budget that came of it."""
    local_rate: float | None = None
    """The rate at which that budget's amounts in the country's own currency were read."""

    def answer_to(self, remedy: Remedy) -> Any:
        given = self.rates if remedy.topic == "rates" else getattr(self.answers, remedy.topic)
        return given.get(remedy.subject) if isinstance(given, dict) else given

    def with_answer(self, remedy: Remedy, answer: Any) -> "Upload":
        """A rate for a currency that is no longer there would be an error, so a new currency starts without one."""
        if remedy.topic == "rates":
            rates = self.rates | {remedy.subject: answer}
            return replace(self, rates={name: rate for name, rate in rates.items() if rate is not None})
        given = getattr(self.answers, remedy.topic)
        if isinstance(given, dict):
            answer = {name: each for name, each in (given | {remedy.subject: answer}).items() if each}
        elif remedy.topic == "year":
            answer = int(answer)
        answered: dict[str, Any] = {remedy.topic: None if answer == "" else answer}
        changed = replace(self, answers=replace(self.answers, **answered))
        if remedy.topic == "currencies":
            asked = {key: each for key, each in self.asked.items() if each.topic != "rates"}
            return replace(changed, rates={}, asked=asked)
        return changed


def rate_box(currency: str, key: str, rate: float | None, change: Callable[[Any], None]) -> None:
    label = N_("{currency} for one US dollar", currency=currency)
    control = Control(label, N_("Amounts are divided by it."), low=1e-3, high=1e9, unset=N_("Not given"))
    widgets.draw(control, key, rate, change)


def _control(upload: Upload, remedy: Remedy, change: Callable[[Remedy, Any], None]) -> None:
    key, given, answer = f"budget-{remedy.topic}-{remedy.subject}", upload.answer_to(remedy), partial(change, remedy)
    label = _(_LABELS.get(remedy.topic, ""), line=remedy.subject)
    names = {name: _(title) for name, title in remedy.choices.items()}
    as_written = {"": _("As in the file")}
    if remedy.topic == "rates":
        rate_box(remedy.subject, key, given, answer)
    elif remedy.topic == "period":
        help = _("A number of years, or the years, as in 2024-2026.")
        widgets.draw(Control(N_("Years that it covers"), help, "text"), key, given or "", answer)
    elif remedy.topic == "scale":
        widgets.select(
            _("Scale"), as_written | {name: _(title) for name, title in SCALES.items()}, key, given or "", answer
        )
    elif remedy.topic == "currencies":
        codes = dict.fromkeys(
            [currencies.DOLLAR, currencies.of_country(upload.country), *sorted(currencies.likely_in(upload.country))]
        )
        label = text.literal(label) if remedy.subject else _("Currency")
        widgets.select(label, as_written | {code: code for code in codes}, key, given or "", answer)
    else:
        widgets.select(text.literal(label), names, key, str(given) if str(given) in names else None, answer)


def _as_read(lines: Sequence[ReadLine]) -> Table:
    headings = [
        _("In the file"),
        _("Programme"),
        _("Funder"),
        _("Year"),
        _("As written"),
        _("US dollars a year"),
    ]
    cells = [
        [
            f"{_('Row')} {line.row}: {line.words}",
            _(PROGRAMME_CHOICES.get(line.programme or "", "?")),
            _(FUNDERS.get(line.funder or "", "?")),
            line.period,
            line.written,
            number(round(line.dollars), 12) if line.dollars is not None else "?",
        ]
        for line in lines
    ]
    return Table(headings, cells, 2, scrolls=True)


def show(upload: Upload, change: Callable[[Remedy, Any], None]) -> None:
    if upload.open:
        doubts = (f"- {text.literal(str(question.doubt))}" for question in upload.open[:_MOST_ASKED])
        st.warning(
            "\n".join(
                [text.literal(_("“{file}” is not used until these are answered:", file=upload.file.name)), *doubts]
            )
        )
    for column, key in zip(st.columns(len(_FOR_THE_WHOLE_TABLE)), _FOR_THE_WHOLE_TABLE):
        with column:
            _control(upload, Remedy(*key), change)
    for remedy in (each for key, each in upload.asked.items() if key not in _FOR_THE_WHOLE_TABLE):
        _control(upload, remedy, change)
    if upload.table:
        text.paragraph(_("The table as it was read, without its totals:"), "aside")
        text.table(_as_read(upload.table), _("The table as it was read, without its totals:"))
