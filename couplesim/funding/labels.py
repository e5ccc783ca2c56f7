"""What this subject's quantities, columns and keys are called."""

from couplesim.economics.funders import FUNDERS
from couplesim.economics.new_levers import NEW_LEVERS
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.settings import AIMS, PROTECTABLE
from couplesim.language.i18n import N_, _
from couplesim.presenting.vocabulary import COMMON, DOLLARS, NO_UNIT, PEOPLE, Quantity

HANDOVERS = {"reallocated": N_("Smooth handover"), "rough": N_("Rough handover")}
RESPONSES = {"as_it_falls": N_("With no money moved"), **HANDOVERS}
_NAMES = PROTECTABLE | {name: lever.title for name, lever in NEW_LEVERS.items()}
_NAMES |= {
    "medicines": N_("ART medicines"),
    "basic_care": N_("Basic care, with its systems"),
    "clinic_care": N_("Clinic care and retention"),
}
_ENDS = {"low": N_("Weakest"), "high": N_("Strongest")}


def programme_of(step: str) -> str:
    """A step is named for its programme, with a number where that has several."""
    return step.rstrip("0123456789").removesuffix("_")


def _dollars(label: str) -> Quantity:
    return Quantity(label, "money", DOLLARS)


def _estimated(label: str) -> Quantity:
    return Quantity(label, "money", DOLLARS, interval=N_("Range of our sources"))


def _harm(label: str) -> Quantity:
    return Quantity(label, "people", PEOPLE)


_DEATHS = _harm(N_("AIDS deaths a year, at all ages"))
_AVOIDED = {
    "ask_infections_avoided": _harm(N_("Infections avoided by {until}", until=LAST_DECISION)),
    "ask_child_infections_avoided": _harm(N_("Child infections avoided by {until}", until=LAST_DECISION)),
    "ask_deaths_avoided": _harm(N_("AIDS deaths avoided by {until}", until=LAST_DECISION)),
    "ask_dalys_avoided": Quantity(N_("DALYs averted to the horizon, discounted"), "people", N_("years")),
}
_IF_ROUGH = {
    "ask_infections_avoided": N_("Infections avoided, if the handover would have been rough"),
    "ask_child_infections_avoided": N_("Child infections avoided, if the handover would have been rough"),
    "ask_deaths_avoided": N_("AIDS deaths avoided, if the handover would have been rough"),
    "ask_dalys_avoided": N_("DALYs averted, if the handover would have been rough"),
}
WORDS = COMMON.extended(
    quantities={
        "spending_today": _estimated(N_("Spending today")),
        "programme_spending_today": _estimated(N_("Spending today, from all funders")),
        "funder_spending_today": _estimated(N_("Spending today, on all programmes")),
        "total_spending_today": _estimated(N_("All spending today")),
        "medicines_spending_today": _estimated(N_("Spending today on ART medicines")),
        "monitoring_spending_today": _estimated(N_("Spending today on laboratory monitoring")),
        "key_year": Quantity(N_("The first year in which the loss is at its deepest"), "year", N_("year")),
        "money_needed": _dollars(N_("Money needed")),
        "money_available": _dollars(N_("Money available")),
        "funding_gap": _dollars(N_("Gap")),
        "funder_money": _dollars(N_("Money from each funder")),
        "programme_need": _dollars(N_("Money needed for each programme")),
        "funder_programme_money": _dollars(N_("Money from each funder for each programme")),
        "money_moved": _dollars(N_("Money moved in, or out if below zero")),
        "deaths_from_a_years_delay": _harm(N_("More AIDS deaths if the money is moved a year late")),
        "ask_for_essentials": _dollars(N_("The ask for medicines and basic care")),
        "ask_cost_per_daly": Quantity(N_("Cost for each DALY averted"), "money", DOLLARS, nothing=N_("Saves money")),
        **{f"{name}_if_rough": quantity._replace(label=_IF_ROUGH[name]) for name, quantity in _AVOIDED.items()},
        "money_spent": _dollars(N_("Money spent")),
        "programme_money": _dollars(N_("Money spent on each programme")),
        "protection_shortfall": _dollars(N_("The most that a protected programme lacks in a year")),
        "extra_infections": _harm(N_("More infections in the year")),
        "extra_child_infections": _harm(N_("More children infected in the year")),
        "extra_deaths": _harm(N_("More AIDS deaths in the year")),
        "deaths_with_no_loss": _DEATHS,
        "deaths_with_response": _DEATHS,
        "deaths_with_ask": _DEATHS,
        "share_kept": Quantity(N_("Share kept")),
        "people_served": _harm(N_("People served")),
        "step_cost": _dollars(N_("Cost of each step")),
        "step_funded": Quantity(N_("Share paid for")),
        "step_tier": Quantity(N_("Tier"), "int", NO_UNIT),
        "step_cost_per_daly": Quantity(N_("Cost for each DALY averted"), "money", DOLLARS, nothing=N_("Saves money")),
        "deaths_added_at_end": _harm(N_("More AIDS deaths, at one end of the assumed effects' ranges")),
        "infections_added": _harm(N_("More infections by {until}", until=LAST_DECISION)),
        "child_infections_added": _harm(N_("More children infected by {until}", until=LAST_DECISION)),
        "deaths_added": _harm(N_("More AIDS deaths by {until}", until=LAST_DECISION)),
        "dalys_added": Quantity(N_("More DALYs lost to the horizon, discounted"), "people", N_("years")),
        "added_by_lifting_the_rule": Quantity(N_("Change from lifting the rule of no regret"), "people", NO_UNIT),
        "ask": _dollars(N_("The ask")),
        "ask_for_programme": _dollars(N_("The ask for each programme")),
        "ask_for_step": _dollars(N_("The ask for each step")),
        "ask_step_deaths_avoided": _harm(N_("AIDS deaths avoided by {until}", until=LAST_DECISION)),
        "ask_reaches": Quantity(N_("The last step that the ask pays for"), "int", NO_UNIT),
        "largest_ask": _dollars(N_("The ask in its largest year")),
        "ask_per_inhabitant": _dollars(N_("For each inhabitant")),
        "ask_over_five_years": _dollars(N_("The ask in its first five years")),
        "ask_share_of_health_spending": Quantity(N_("Against the government's health spending")),
        "health_spending": _dollars(N_("The government's health spending")),
        "people_served_with_ask": _harm(N_("People served, with the ask")),
        "step_people_unserved": _harm(N_("People whom the rest of a step would serve")),
        "step_deaths_averted": _harm(
            N_("AIDS deaths that the rest of a step would avert by {until}", until=LAST_DECISION)
        ),
        "step_infections_averted": _harm(
            N_("Infections that the rest of a step would avert by {until}", until=LAST_DECISION)
        ),
        "ask_against_government": Quantity(N_("Against the government's own HIV spending")),
        "ask_covers": Quantity(N_("Kept whole by the ask (1 is yes)"), "int", NO_UNIT),
        **_AVOIDED,
        "ask_later_costs_avoided": Quantity(
            N_("Care costs avoided after {until}, discounted", until=LAST_DECISION),
            "money",
            DOLLARS,
            N_("{amount} more"),
            gain=N_("{amount} less"),
            either=N_("Change in care costs after {until}, discounted", until=LAST_DECISION),
        ),
        "programme_cost_per_daly": Quantity(
            N_("Cost for each DALY averted"), "money", DOLLARS, nothing=N_("Saves money")
        ),
        "programme_saves_money": Quantity(N_("Saves both money and health (1 is yes)"), "int", NO_UNIT),
    },
    columns={
        "programme": N_("Programme"),
        "funder": N_("Funder"),
        "response": N_("Response"),
        "aim": N_("To keep"),
        "measure": N_("Measure"),
        "step": N_("Step"),
        "rank": N_("Rank"),
        "end": N_("Assumed effects"),
    },
    labels=RESPONSES | {"no_loss": N_("With no loss")},
    namers={
        "programme": lambda name: _(_NAMES[name]),
        "step": lambda name: _(_NAMES[programme_of(name)]),
        "end": lambda name: _(_ENDS[name]),
        "funder": lambda name: _(FUNDERS[name]),
        "aim": lambda name: _(AIMS[name]),
    },
)
