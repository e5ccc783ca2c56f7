"""The answer in five messages: the harm, what to keep, what must move, what to ask for, and what waiting costs."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from couplesim.core.results import Result
from couplesim.core.shared_settings import WHOLE
from couplesim.economics.funders import AID, DECLARED, FUNDERS
from couplesim.economics.new_levers import NEW_LEVERS
from couplesim.economics.spending import IN_A_SENTENCE
from couplesim.economics.tiers import PROTECTED_TIER
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.labels import HANDOVERS, WORDS
from couplesim.funding.settings import Change, Funding
from couplesim.funding.view import handovers, the_ask
from couplesim.funding.view.amounts import rough
from couplesim.funding.view.steps import Listed, listed
from couplesim.language.i18n import N_, _, listing, percent
from couplesim.presenting.keeping import keeping
from couplesim.presenting.story import Glance, Highlight
from couplesim.programmes.services import PROTECTED

_WHOSE = {(name,): funder.its_money for name, funder in DECLARED.items()} | {
    AID: N_("all aid"),
    tuple(FUNDERS): N_("all funding"),
}
_TO_SPARE = 1.001
"""A year has money to spare when it has more than this multiple of its need."""


def place_name(scenario: Funding) -> str:
    return scenario.calibration.name if scenario.calibration else _(scenario.country)


def _year_by_year(change: Change) -> list[str]:
    """An amount is said where it changes."""
    runs = [(millions, len(list(same))) for millions, same in itertools.groupby(change.amounts)]
    parts, year = [], change.start
    for place, (millions, count) in enumerate(runs, 1):
        message = (
            N_("{dollars:money} in {year}")
            if count == 1 and place < len(runs)
            else N_("{dollars:money} a year from {year}")
        )
        if place == len(runs) and change.until:
            message = N_("{dollars:money} a year from {year} through {until}")
        parts.append(_(message, dollars=1e6 * millions, year=year, until=change.until))
        year += count
    return parts


def _clauses(change: Change, whose: str) -> list[str]:
    when = _("from {start}", start=change.start)
    if change.until:
        when = _("from {start} through {until}", start=change.start, until=change.until)
    if change.over > 1:
        when = _("over {years} years {when}", years=change.over, when=when)
    said = {"whose": whose, "when": when, "share": change.lose, "amount": 1e6 * change.add}
    if change.amounts:
        return [_("{whose:text} is {amounts}", whose=whose, amounts=listing(_year_by_year(change)))]
    found = [
        (change.lose == 1, N_("{whose:text} ends {when}")),
        (0 < change.lose < 1, N_("{whose:text} falls by {share:pct} {when}")),
        (change.add, N_("{whose:text} rises by {amount:money} a year {when}")),
    ]
    return [_(message, **said) for holds, message in found if holds]


def path(changes: Sequence[Change]) -> str:
    """As a clause, such as “US funding falls by 40% over 3 years from 2027”. Empty if nothing changes."""
    clauses = []
    for _alike, group in itertools.groupby(changes, lambda change: change.model_dump(exclude={"funder"})):
        alike = list(group)
        if (funders := tuple(change.funder for change in alike)) in _WHOSE and not alike[0].add:
            clauses += _clauses(alike[0], _WHOSE[funders])
        else:
            clauses += [clause for change in alike for clause in _clauses(change, _WHOSE[change.funder,])]
    return "; ".join(clauses) if any(change.amounts for change in changes) else listing(clauses)


def agreed(changes: Sequence[Mapping[str, Any]]) -> str:
    """As a sentence by itself."""
    clause = path([Change(**change) for change in changes])
    return f"{clause[:1].upper()}{clause[1:]}." if clause else ""


def _on_art(result: Result, response: str, year: int) -> float:
    """Against the number with no loss."""
    ours, usual = (
        result.value("people_served", response=each, programme="treatment", year=year) for each in (response, "no_loss")
    )
    return min(ours / usual, 1)


def _staying(result: Result) -> Highlight:
    """In the year in which a rough handover leaves the fewest."""
    years = [item["year"] for item in result.select("funding_gap")]
    year = min(years, key=lambda year: round(_on_art(result, "rough", year), 2))
    low, high = (percent(each) for each in sorted(round(_on_art(result, each, year), 2) for each in HANDOVERS))
    shares = low if low == high else _("{lower} to {upper}", lower=low, upper=high)
    return Highlight(shares, _("of patients stay on ART in {year}, the worst year", year=year))


def _spending(scenario: Funding, result: Result) -> str:
    if scenario.spending:
        return _("Today's spending is your own, from “{name}”.", name=scenario.spending.name)
    total = result.one("total_spending_today")
    return _(
        "Today's spending is our estimate from old sources: {total} a year, and perhaps {range}.",
        total=rough(total["value"]),
        range=_("{lower} to {upper}", lower=rough(total["lower"]), upper=rough(total["upper"])),
    )


def _no_gap(scenario: Funding, result: Result) -> Glance:
    message = N_("{place}: with no change in funding, today's programmes are paid for, at {total} a year.")
    if changes := path(scenario.changes):
        message = N_("{place}: if {path}, today's programmes are still paid for in every year.")
    total = rough(result.value("total_spending_today"))
    return Glance(_(message, place=place_name(scenario), path=changes, total=total), remark=_spending(scenario, result))


def _trade_off(result: Result) -> str:
    """Why money is moved, where that leaves more deaths by the last year of decisions."""

    def avoided(count: str) -> float:
        return result.value(f"{count}_added", response="as_it_falls") - result.value(
            f"{count}_added", response="reallocated"
        )

    is_a_trade = avoided("deaths") < -0.01 * result.value("deaths_added", response="as_it_falls")
    if not is_a_trade or min(avoided("infections"), avoided("dalys")) <= 0:
        return ""
    return _(
        "Moving the money is better in the long run: it prevents {count:people} infections, and so saves more years "
        "of healthy life.",
        count=float(f"{avoided('infections'):.2g}"),
    )


def _new_levers_bought(steps: list[Listed]) -> list[Listed]:
    return [step for step in steps if step.programme in NEW_LEVERS and step.funded]


def _new_services(scenario: Funding, result: Result) -> str:
    """The harm is net of what they avert. Without a word on them, a loss of money could seem to save lives."""
    available = {item["year"]: item["value"] for item in result.select("money_available")}
    for needed in result.select("money_needed"):
        year = needed["year"]
        if available[year] > _TO_SPARE * needed["value"] and _new_levers_bought(listed(result, year)):
            return _("But other years have money to spare, starting with {year}, and it buys new services.", year=year)
    if scenario.buy_new and any(_new_levers_bought(listed(result, year)) for year in available):
        return _(handovers.BETTER_BUYS)
    return ""


def _answer(scenario: Funding, result: Result) -> Glance:
    year = int(result.value("key_year"))
    loss = _(
        "{place}: if {path}, {gap} is missing in {year}.",
        place=place_name(scenario),
        path=path(scenario.changes),
        gap=rough(result.value("funding_gap", year=year)),
        year=year,
    )
    harm, figures = handovers.both_ends(*(result.one("deaths_added", response=each) for each in HANDOVERS))
    remark = f"{handovers.explained(scenario.delay, scenario.handover_loss)} {_spending(scenario, result)}"
    sentence = " ".join(filter(None, (loss, _new_services(scenario, result), harm)))
    return Glance(sentence, (*figures, _staying(result)), remark)


def _delay(result: Result) -> Glance:
    deaths = result.one("deaths_from_a_years_delay")
    if deaths["value"] < 1:
        return Glance(_("Moving the money a year late adds no deaths by itself."))
    sentence = _(
        "Moving the money a year late adds {deaths} deaths by {until}, even if no patient is lost on the way.",
        deaths=WORDS.middle(deaths),
        until=LAST_DECISION,
    )
    return Glance(sentence)


def _move(result: Result) -> Glance:
    year = int(result.value("key_year"))
    if not (moved := sum(max(item["value"], 0) for item in result.select("money_moved", year=year))):
        return Glance(_("No money is moved in {year}.", year=year))
    sentence = _(
        "With no new money, {moved} of the {left} that is left in {year} must move to other uses. Each funder must "
        "agree to that for its own money.",
        year=year,
        moved=rough(moved),
        left=rough(result.value("money_available", year=year)),
    )
    from_medicines = -sum(item["value"] for item in result.select("money_moved", programme="medicines", year=year))
    if (
        from_medicines >= 0.01 * moved
        and result.value("share_kept", response="reallocated", programme="treatment") >= WHOLE
    ):
        sentence += " " + _("Medicines can spare money only because fewer patients come.")
    return Glance(sentence)


def _why_art_has_two_shares(result: Result) -> str:
    """Nothing, unless ART is rationed and its share of the money would be taken for the share who stay on it."""
    kept = result.select("share_kept", response="reallocated", programme="treatment")
    year = int(result.value("key_year"))
    on_art = round(_on_art(result, "reallocated", year), 2)
    if not kept or kept[0]["value"] >= WHOLE or round(kept[0]["value"], 2) == on_art:
        return ""
    return _(
        "ART's share is of the people who come for it. The loss also changes how many come, so in a smooth handover "
        "{on_art:pct} of patients stay on ART in {year}.",
        on_art=on_art,
        year=year,
    )


def _mothers(steps: list[Listed]) -> str:
    """What a shortage means for pregnant women: why their services give way, and their place in the queue for ART."""
    said = []
    protected = [step for step in steps if step.tier == PROTECTED_TIER and step.programme in PROTECTED]
    if [step.programme for step in protected] == ["treatment", "pregnancy"] and protected[-1].funded < WHOLE:
        said.append(
            _(
                "ART comes before services for pregnant women: it does more good for each dollar, though more babies "
                "may be infected."
            )
        )
    if any(step.programme == "treatment" and step.funded < WHOLE for step in steps):
        said.append(_("Give pregnant women with HIV the first places on ART."))
    return " ".join(said)


def _keep(scenario: Funding, result: Result) -> Glance:
    """Systems follow the services, and so are not named."""
    kept = (item for item in result.select("share_kept", response="reallocated") if item["programme"] != "systems")
    sentence = keeping({IN_A_SENTENCE[item["programme"]]: item["value"] for item in kept})
    steps = listed(result, int(result.value("key_year")))
    if bought := _new_levers_bought(steps):
        sentence += " " + _("Also buy: {names:list}.", names=[NEW_LEVERS[step.programme].title for step in bought])
    remark = " ".join(filter(None, (_mothers(steps), _why_art_has_two_shares(result), _trade_off(result))))
    if scenario.no_regret:
        remark += " " + _("The rule of no regret is on, so this may not be the list that loses the fewest DALYs.")
    return Glance(sentence, remark=remark.strip())


def glances(scenario: Funding, result: Result) -> dict[str, Glance]:
    if not any(item["value"] for item in result.select("funding_gap")):
        return {"answer": _no_gap(scenario, result)}
    return {
        "answer": _answer(scenario, result),
        "keep": _keep(scenario, result),
        "move": _move(result),
        "ask": the_ask.glance(scenario, result),
        "harm": _delay(result),
    }
