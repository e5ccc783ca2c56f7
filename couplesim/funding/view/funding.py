"""The story of a funding path."""

from dataclasses import replace

from couplesim.core import store
from couplesim.core.results import Result
from couplesim.economics import spending
from couplesim.economics.prices import DOLLAR_YEAR, basis_of_prices
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.files import currencies
from couplesim.funding.settings import Funding
from couplesim.funding.view import figures, sentences
from couplesim.language.i18n import N_, _, paying_in
from couplesim.presenting.story import Figure, Story


def currency_of(scenario: Funding) -> tuple[str, float] | None:
    """The country's own, if the user has given a rate."""
    return None if scenario.local_rate is None else (currencies.of_country(scenario.country), scenario.local_rate)


def money_used(scenario: Funding) -> str:
    if chosen := currency_of(scenario):
        message = N_("Amounts are in {code}, at {rate:exact} to the US dollar of {year}, with no inflation.")
        return _(message, code=chosen[0], rate=chosen[1], year=DOLLAR_YEAR)
    return _("Amounts are in US dollars of {year}, with no inflation.", year=DOLLAR_YEAR)


def source_of_spending(scenario: Funding) -> str:
    if scenario.spending:
        return _("Today's spending is your own, from “{name}”.", name=scenario.spending.name)
    years = spending.about(scenario.country)["years"]
    return _(
        "Today's spending is our estimate in dollars of {dollars}, before the cuts of 2025, and not the country's "
        "accounts. It rests on {us}, the Global Fund's budgets for 2024 to 2026, IHME's estimates for {rest} and WHO's "
        "health accounts. What the government buys is assumed. Its range is how far our sources disagree, and the gap "
        "and the ask are as uncertain.",
        dollars=DOLLAR_YEAR,
        us=_("PEPFAR's planned budget for {year}", year=years["us"]) if years["us"] else _("no PEPFAR budget"),
        rest=years["rest"],
    )


def how_sure() -> str:
    return _(
        "Ranges for people are 95% intervals. They allow for the data and for future behaviour, but not for faults in "
        "the model or in the table of spending. The rough handover rests on one clinic in Durban, and several other "
        "models find more harm still. Nobody is taken to change their behaviour or to buy their own drugs. "
        "Whoever loses ART is chosen at random, except that pregnant women come first when money is moved."
    )


def method(scenario: Funding) -> list[str]:
    own = scenario.calibration
    return [
        source_of_spending(scenario),
        _(
            "Each year's money goes down one list. What is protected comes first: by default, ART's medicines and "
            "basic care with half of testing, and services for pregnant women. What the model cannot value then "
            "keeps what its funders still pay. The other steps follow by the years of healthy life that a dollar "
            "saves by {horizon}, unless you choose otherwise. Private money is not moved. After {until}, today's "
            "programmes return.",
            horizon=scenario.horizon,
            until=LAST_DECISION,
        ),
        how_sure(),
        _(
            "The effects of a thinner service are assumed. With no money for retention, breaks from ART are "
            "{retention:num} times as common. With no viral-load monitoring, {monitoring:num} times as many "
            "patients are not suppressed, and deaths on ART are {deaths:num} times as common.",
            retention=scenario.retention_effect,
            monitoring=scenario.monitoring_effect,
            deaths=scenario.monitoring_deaths,
        ),
        _(
            "What today's prevention achieves is assumed: programmes' condoms protect up to 25% of casual sex, and "
            "services take a third off the risk of up to half of key populations and of clients. Each does less where "
            "its money would not pay for that. Losing half of testing is assumed to slow first diagnoses by a quarter."
        ),
        basis_of_prices(),
        own.origin
        if own
        else _(
            "The epidemic is the planner's, calibrated to UNAIDS's estimates up to {year}.",
            year=store.art_today([scenario.country])[0],
        ),
    ]


def _in_currency(figure: Figure, chosen: tuple[str, float] | None) -> Figure:
    """Charts and tables are drawn later, when they are shown."""
    return replace(
        figure, chart=figure.chart and paying_in(chosen)(figure.chart), table=paying_in(chosen)(figure.table)
    )


def story(scenario: Funding, result: Result) -> Story:
    with paying_in(chosen := currency_of(scenario)):
        glances, drawn = sentences.glances(scenario, result), figures.figures(scenario, result)
    shown = drawn if "harm" in glances else {key: drawn[key] for key in ("money", "league", "today")}
    found = {key: replace(_in_currency(figure, chosen), led=True) for key, figure in shown.items()}
    return Story(
        glances["answer"].sentence,
        found,
        method(scenario),
        glances,
        tuple(glances),
        ("harms", "keep", "move", "ask") if "harm" in glances else ("today", "league"),
        chosen,
    )
