"""A plan's cut, from a link or a file, opens on the funding page. The rest of the plan stays on the planner's."""

import streamlit as st

from couplesim.dashboard import arrivals, state
from couplesim.economics.funders import FUNDERS
from couplesim.economics.settings import Costing
from couplesim.funding.settings import Budget, Funding, losing
from couplesim.language.i18n import _
from couplesim.language.messages import InputError, Note
from couplesim.planner.settings import Plan
from couplesim.programmes.services import PROTECTED


def as_funding(plan: Plan) -> Funding:
    """Every funder loses the plan's share. What it says is spent on a programme takes the place of our estimate."""
    budget = None
    if plan.spent_today:
        from couplesim.planner.analysis.baseline import needs_of, starting_point

        table = needs_of(plan, starting_point(plan)[0].outlook).table
        budget = Budget.from_lines(_("your plan"), plan.country, table.dollars)
    return Funding(
        **{name: getattr(plan, name) for name in Costing.controls()},
        changes=losing(FUNDERS, plan.cut or 0, start=plan.cut_start),
        spending=budget,
        protect=PROTECTED * plan.protect_treatment,
        objective=plan.objective or "dalys",
    )


def hand_over() -> None:
    """Back may lead to an old address that asks for the cut again, and must not bounce forward."""
    values = state.values(Plan)
    if values["cut"] is None and state.sections().get(Plan.analysis) != "cut":
        return
    asked, values["cut"] = dict(values), None
    state.sections().pop(Plan.analysis, None)
    if asked["cut"] is None and st.session_state.get("handed-over"):
        return
    st.session_state["handed-over"] = True
    state.go_to(Funding.analysis)
    try:
        if asked["cut"] is not None:
            state.show_as_sent(as_funding(Plan(**asked | state.from_figures(Plan) | {"country": state.one_country()})))
            state.report(
                Note(
                    "A plan's loss of money is now shown here, with every funder losing the same share. Its "
                    "strategies are in the planner."
                )
            )
    except InputError as error:
        state.report(error)
    arrivals.settle_on(Plan.analysis)
