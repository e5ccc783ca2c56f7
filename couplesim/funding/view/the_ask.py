"""The ask in words: the decision, who buys the medicines, what the ask buys, and its size."""

from couplesim.core.results import Result
from couplesim.core.shared_settings import WHOLE
from couplesim.economics.funders import DECLARED
from couplesim.economics.new_levers import NEW_LEVERS
from couplesim.economics.prices import DOLLAR_YEAR
from couplesim.economics.spending import IN_A_SENTENCE, UNVALUED
from couplesim.economics.tiers import NEW_TIER
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.labels import HANDOVERS, WORDS
from couplesim.funding.settings import FOR_THE_ESSENTIALS, Funding
from couplesim.funding.view.amounts import rough
from couplesim.funding.view.steps import listed, year_of_the_ask
from couplesim.language.i18n import N_, _, listing, money
from couplesim.presenting.story import Glance, Highlight, highlight

_SMALLEST_SHARE = 0.005


def who_buys_the_medicines(scenario: Funding, result: Result) -> str:
    """The largest buyer first. A funder that withdraws money is named even if it buys none."""
    dollars = {item["funder"]: item["value"] for item in result.select("medicines_spending_today")}
    shares = {funder: own / (sum(dollars.values()) or 1) for funder, own in dollars.items()}
    leaving = {change.funder for change in scenario.changes if change.lose or change.amounts}
    buying = [funder for funder in sorted(shares, key=lambda each: -shares[each]) if shares[funder] >= _SMALLEST_SHARE]
    buyers = listing(
        [
            _("{funder:text} ({share:pct})", funder=DECLARED[funder].in_a_sentence, share=round(shares[funder], 2))
            for funder in buying
        ]
    )
    if len(leaving) == 1 and leaving.isdisjoint(buying):
        message = N_("Today, the ART medicines are bought by {buyers}, and not by {funder:text}.")
        return _(message, buyers=buyers, funder=DECLARED[leaving.pop()].in_a_sentence)
    return _("Today, the ART medicines are bought by {buyers}.", buyers=buyers)


def _on_art_with(result: Result, aim: str, year: int) -> str:
    """Rounded as in the table of people served."""
    keys = {"programme": "treatment", "year": year}
    smooth, if_rough = (result.one("people_served", response=response, **keys) for response in HANDOVERS)
    granted = smooth | {"value": result.value("people_served_with_ask", aim=aim, **keys)}
    return _(
        "With it, {granted} people are on ART in {year}. Without it, there are {smooth} if the handover is smooth, and "
        "{rough} if it is rough.",
        granted=WORDS.middle(granted),
        year=year,
        smooth=WORDS.middle(smooth),
        rough=WORDS.middle(if_rough),
    )


def _source_of_health_spending(scenario: Funding, year: int | None) -> str:
    if year is None:
        return _("your figure")
    if scenario.local_rate is None:
        return _("WHO's figure for {year}, in dollars of {dollars}", year=year, dollars=DOLLAR_YEAR)
    return _(
        "WHO's US dollars for {year}, raised to the prices of {dollars} and converted at today's rate",
        year=year,
        dollars=DOLLAR_YEAR,
    )


def _size(scenario: Funding, result: Result) -> str:
    aim = scenario.aim
    largest, five = result.one("largest_ask", aim=aim), result.one("ask_over_five_years", aim=aim)
    health = result.one("health_spending")
    total = _(
        "The ask comes to {total} from {first} to {last}.",
        total=rough(five["value"]),
        first=five["year"],
        last=min(five["year"] + 4, LAST_DECISION),
    )
    peak = _(
        "It is largest in {year}: {largest}, or {each} for each inhabitant. That is {share:pct} of the "
        "government's health spending of {health} ({source}).",
        year=largest["year"],
        largest=rough(largest["value"]),
        each=rough(result.value("ask_per_inhabitant", aim=aim)),
        share=result.value("ask_share_of_health_spending", aim=aim),
        health=money(health["value"]),
        source=_source_of_health_spending(scenario, health.get("year")),
    )
    return f"{total} {peak}"


def _worth(scenario: Funding, result: Result) -> str:
    """Nothing, where it averts no DALY."""
    prices = [item["value"] for item in result.select("ask_cost_per_daly", aim=scenario.aim)]
    if len(prices) < len(HANDOVERS):
        return ""
    if not any(prices):
        return _("In either case, it saves more in later care than it costs.")
    is_worth_it = [price <= scenario.threshold for price in prices]
    if all(is_worth_it):
        verdict = _("So it is worth its cost in either case.")
    elif not any(is_worth_it):
        verdict = _("So health money buys more elsewhere in either case.")
    elif is_worth_it[1]:
        verdict = _("So it is insurance: worth its cost against a rough handover, and not against a smooth one.")
    else:
        verdict = _("So it is worth its cost only in a smooth handover.")
    costs = _(
        "A DALY averted costs {smooth} in the smooth case and {rough} in the rough one, net of later care. Elsewhere, "
        "health money averts one for {threshold:money}.",
        smooth=rough(prices[0]),
        rough=rough(prices[1]),
        threshold=scenario.threshold,
    )
    return f"{costs} {verdict}"


def _left_out(scenario: Funding, result: Result, year: int) -> list[str]:
    """What may be worth asking for, though it is not ranked among today's programmes."""
    unpaid, sentences = [step for step in listed(result, year) if step.funded < WHOLE], []
    if unvalued := dict.fromkeys(IN_A_SENTENCE[step.programme] for step in unpaid if step.programme in UNVALUED):
        sentences.append(_("The model cannot say whether these are worth asking for: {names:list}.", names=[*unvalued]))
    prices = {item["rank"]: item["value"] for item in result.select("step_cost_per_daly")}
    levers = [step for step in unpaid if step.tier == NEW_TIER and prices[step.rank] <= scenario.threshold]
    if levers:
        names = [NEW_LEVERS[step.programme].title for step in levers]
        sentences.append(_("These new levers would be worth their cost: {names:list}.", names=names))
    return sentences


def _no_ask(scenario: Funding, result: Result) -> Glance:
    """The gap is given only for comparison. Were it advised, a larger loss could have a far smaller ask."""
    if not (asked := result.select("ask_for_step", aim="everything")):
        return Glance(_("The gap is too small to ask for."))
    year, reasons = asked[0]["year"], []
    if scenario.aim == "protected":
        reasons.append(_("all that is protected is paid for"))
    if scenario.aim in FOR_THE_ESSENTIALS:
        reasons.append(_("medicines and basic care lack none of their money"))
    if scenario.aim in ("worthwhile", "recommended"):
        reasons.append(
            _(
                "no unpaid part of today's programmes is known to avert a DALY for under {threshold:money}, which is "
                "what health money buys elsewhere",
                threshold=scenario.threshold,
            )
        )
    message = N_("Closing the whole gap would take {ask} in {year}.")
    if scenario.buy_new:
        message = N_("Paying for every step, with the new levers, would take {ask} in {year}.")
    sentences = (
        _("The ask is zero, because {reasons}.", reasons=listing(reasons)),
        who_buys_the_medicines(scenario, result),
        _(message, ask=rough(result.value("ask", aim="everything", year=year)), year=year),
        _buys(result, "everything"),
    )
    return Glance(" ".join(sentences), remark=" ".join(_left_out(scenario, result, year)))


def _buys(result: Result, aim: str) -> str:
    return _(
        "Paid in every year that needs it, that money prevents {smooth} deaths by {until} if the handover would have "
        "been smooth, and {rough} if it would have been rough.",
        smooth=WORDS.middle(result.one("ask_deaths_avoided", aim=aim)),
        rough=WORDS.middle(result.one("ask_deaths_avoided_if_rough", aim=aim)),
        until=LAST_DECISION,
    )


def glance(scenario: Funding, result: Result) -> Glance:
    aim = scenario.aim
    if not result.value("largest_ask", aim=aim):
        return _no_ask(scenario, result)
    year = year_of_the_ask(result, aim)
    dollars, essentials = (result.value("ask", aim=each, year=year) for each in (aim, "essentials"))
    message = N_("Ask the Treasury for {ask} in {year}, for the next steps down the list.")
    if aim in FOR_THE_ESSENTIALS and dollars > essentials > 0:
        message = N_(
            "Ask the Treasury for {ask} in {year}, to replace the lost money for {what:text}, and to keep all else "
            "that is worth its cost."
        )
    elif aim in FOR_THE_ESSENTIALS and essentials:
        message = N_("Ask the Treasury for {ask} in {year}, to replace the lost money for {what:text}.")
    what = N_("ART medicines and basic care")
    if result.value("ask_for_essentials", programme="medicines", year=year) < _SMALLEST_SHARE * essentials:
        what = N_("the basic care of people on ART")
    decision = _(message, ask=rough(dollars), year=year, what=what)

    remarks = []
    if essentials:
        remarks.append(
            _(
                "We assume that replacing the money for medicines and basic care keeps the same clinics open, and so "
                "makes the handover smooth."
            )
        )
    remarks.append(_worth(scenario, result))
    if dollars >= essentials:  # so that the handover is smooth with it
        remarks.append(_on_art_with(result, aim, year))
    figures = (
        Highlight(rough(dollars), _("in {year}", year=year)),
        highlight(WORDS, result.one("ask_deaths_avoided", aim=aim), _("{deaths}, if smooth", deaths=_("fewer deaths"))),
        highlight(
            WORDS, result.one("ask_deaths_avoided_if_rough", aim=aim), _("{deaths}, if rough", deaths=_("fewer deaths"))
        ),
    )
    sentence = f"{decision} {who_buys_the_medicines(scenario, result)} {_buys(result, aim)}"
    return Glance(sentence, figures, " ".join(filter(None, [*remarks, _size(scenario, result)])))
