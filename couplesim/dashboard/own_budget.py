"""Today's spending, edited in place or uploaded."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from couplesim.dashboard import budget_questions, state, uploads
from couplesim.dashboard.budget_questions import Upload
from couplesim.dashboard.figures import download
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import OwnFigures, Packed
from couplesim.dashboard.waiting import waiting
from couplesim.economics.funders import FUNDERS
from couplesim.economics.spending import estimate
from couplesim.files import currencies
from couplesim.files.file import File
from couplesim.funding import budget_file
from couplesim.funding.budget_file import OpenQuestions
from couplesim.funding.budgets import template
from couplesim.funding.budgets.questions import Remedy
from couplesim.funding.settings import MOST_MILLIONS, Budget, Funding
from couplesim.funding.words import TEMPLATE_LINES
from couplesim.language.i18n import _, language, speaking
from couplesim.language.messages import InputError
from couplesim.screen import refusals, stays, text

_MOST_CONTROLS = 40


def _scenario() -> Funding:
    return Funding(country=state.country(), **visitor.settings_for(Funding, state.country()))


def _edited(key: str, start: template.Lines, started_from: Packed[Budget] | None, code: str) -> None:
    refusals.begin_change("spending")
    st.session_state["editors"] = st.session_state.get("editors", 0) + 1
    dollars = {name: dict(row) for name, row in start.items()}
    for place, cells in st.session_state[key]["edited_rows"].items():
        for funder, millions in cells.items():
            dollars[list(TEMPLATE_LINES)[int(place)]][funder] = 1e6 * (millions or 0)
    with speaking(code):
        name = _("your edits")
    try:
        if visitor.own(state.country()).budget != started_from:
            raise InputError("Your budget has changed since this table was drawn. Make your edit again in the new one.")
        before = _scenario().spending
        budget = Budget.from_lines(name, state.country(), dollars, before.year if before else None)
        budget_file.lines_in(_scenario().but(spending=budget))  # which refuses a table that is too small
        visitor.change(state.country(), lambda own: replace(own, budget=Packed.of(budget, name)).using("budget"))
    except InputError as error:
        refusals.refuse("spending", error)


def _editor(dollars: template.Lines, locked: bool) -> None:
    """It holds only the edits to the table that it started from, so each table has a new one."""
    key = f"spending-{language.get()}-{stays.stay()}-{hash(repr(dollars))}-{st.session_state.get('editors', 0)}"
    columns = {
        name: st.column_config.NumberColumn(_(title), min_value=0, max_value=MOST_MILLIONS, format="localized")
        for name, title in FUNDERS.items()
    }
    st.data_editor(
        (pd.DataFrame({_(title): dollars[name] for name, title in TEMPLATE_LINES.items()}).T / 1e6).round(3),
        column_config=columns | {"_index": st.column_config.TextColumn(_("$ million a year"), disabled=True)},
        key=key,
        height="content",
        disabled=locked,
        on_change=_edited,
        args=(key, dollars, visitor.own(state.country()).budget, language.get()),
    )
    refusals.show("spending")


def _read(upload: Upload) -> None:
    """Until its questions are answered, the budget that was in use stays in use."""
    try:
        with waiting() as progress:
            own = budget_file.read(upload.file, upload.country, upload.rates, upload.answers, _scenario(), progress)
    except OpenQuestions as asked:
        upload.open, upload.table = asked.questions, asked.table
        remedies = (remedy for question in asked.questions[:_MOST_CONTROLS] for remedy in question.remedies)
        upload.asked = upload.asked | {remedy[:2]: remedy for remedy in remedies}
    else:
        packed = Packed.of(own.budget, own.budget.name, own.receipt)
        years = tuple(each.model_dump() for each in own.agreed)
        shares, is_chosen = tuple(state.funding()["changes"]), state.has_chosen_a_path()
        has_a_path = {each["funder"] for each in shares if is_chosen} & {each["funder"] for each in years}

        def edit(figures: OwnFigures) -> OwnFigures:
            figures = replace(figures, budget=packed, budget_years=years)
            return figures.using("budget", *(each["funder"] for each in years)).using(*has_a_path, used=False)

        visitor.change(upload.country, edit)
        if not is_chosen:
            state.follow_the_budget()
        upload.open, upload.table, upload.made, upload.local_rate = (), own.table, packed, own.local_rate
        if len(own.years) > 1:
            upload.asked = upload.asked | {
                ("year", ""): Remedy("year", "", {str(year): str(year) for year in own.years})
            }
    uploads.latest()["budget"] = upload


def _uploaded(file: File) -> None:
    uploads.latest().pop("budget", None)
    _read(Upload(file, state.country()))


def _answered(remedy: Remedy, answer: Any) -> None:
    _read(uploads.latest()["budget"].with_answer(remedy, answer))


def _choose(used: bool) -> None:
    visitor.give_back()
    visitor.change(state.country(), lambda own: own.using("budget", used=used))


def table() -> None:
    """While a budget of the visitor's is not the one shown, an edit would replace it unseen, and so there is none."""
    scenario, own = _scenario(), visitor.own(state.country())
    try:
        with waiting():
            dollars = budget_file.lines_in(scenario)
    except InputError:  # it is drawn all the same, so that it can be mended
        dollars = (scenario.spending.spending_table if scenario.spending else estimate(scenario.country)).lines
    is_hidden = bool(own.budget) and visitor.in_use(own.country).settings_for(Funding)["spending"] != own.budget
    said = [_("This is our estimate, before the cuts of 2025.")] if not scenario.spending else []
    said.append(_("In all, {total:money} a year.", total=sum(sum(row.values()) for row in dollars.values())))
    said.append(_("Your own budget is set aside.") if is_hidden else _("Double-click a figure to correct it."))
    text.paragraph(" ".join(said))
    _editor(dollars, is_hidden)
    with st.container(horizontal=True):
        download(_("This table (Excel)"), "spending.xlsx", partial(template.as_workbook, dollars))
        download(_("This table (CSV)"), "spending.csv", partial(template.as_csv, dollars))
        if own.budget:
            st.button(
                _("Use your own budget") if is_hidden else _("Use our estimate"), on_click=_choose, args=(is_hidden,)
            )


def _offer_rate(country: str, rate: float) -> None:
    """The rate that read the budget can show the results too, but only if the visitor chooses so."""
    label = _(
        "Show amounts in {currency}, at {rate:exact} to the dollar", currency=currencies.of_country(country), rate=rate
    )
    st.button(label, on_click=visitor.set_numbers, args=(country, {"local_rate": rate}))


def upload_form(label: str) -> None:
    own = visitor.in_use(state.country())
    if uploads.allowed():
        help = _("A CSV or Excel file, as your ministry, the Global Fund, PEPFAR or UNAIDS lays it out.")
        uploads.box(label, "upload-budget", _uploaded, help)
    upload = uploads.latest().get("budget")
    if upload and upload.country == own.country and (upload.open or upload.made == own.budget):
        budget_questions.show(upload, _answered)
        if upload.local_rate and not upload.open and upload.local_rate != own.numbers.get("local_rate"):
            _offer_rate(own.country, upload.local_rate)
    if own.budget and "budget" not in own.set_aside:
        uploads.show_receipt(own.budget.receipt)


def form() -> None:
    if state.country() == state.one_country():
        table()
        upload_form(_("Or upload your budget"))
        text.paragraph(uploads.privacy(), "aside")
