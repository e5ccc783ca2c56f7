"""What this subject's quantities, columns and keys are called."""

from couplesim.economics.prices import PRICES, setting_of
from couplesim.economics.settings import OBJECTIVES
from couplesim.epidemic.timeline import LAST_DECISION, REFERENCE_YEAR
from couplesim.language.i18n import N_, _, money
from couplesim.planner.settings import BASELINE, PRESETS
from couplesim.presenting.vocabulary import COMMON, DOLLARS, INCIDENCE, NO_UNIT, PEOPLE, Quantity, Vocabulary, averted
from couplesim.programmes.levers import CHOICES, GROUPS, LEVERS
from couplesim.programmes.services import LISTED, TITLES


def strategy_name(name: str) -> str:
    """The user's own text, unless it is a preset's name."""
    return _("Baseline") if name == BASELINE else _(name) if name in PRESETS else name


def in_a_note(name: str) -> str | list[str]:
    """A strategy's name for a note's ``own`` style, which translates a preset's when the note is read."""
    return [name] if name in PRESETS else name


def lever_name(key: str) -> str:
    if key not in CHOICES:
        return _(LEVERS[key].title)
    kind, group = CHOICES[key]
    return (
        _("{lever:text} for {group:text}", lever=LEVERS[kind].title, group=GROUPS[group].title)
        if group
        else _(LEVERS[kind].title)
    )


def _measure(name: str) -> str:
    return _("Child infections") if name == "child_infections" else WORDS.label(name)


def _extra(label: str, either: str) -> Quantity:
    return Quantity(label, "money", DOLLARS, N_("{amount} less"), gain=N_("{amount} more"), either=either)


_INFECTIONS = averted(N_("Infections averted"), N_("Change in infections"))
_DEATHS = averted(N_("AIDS deaths averted"), N_("Change in AIDS deaths"))
_CHILDREN = averted(N_("Child infections averted"), N_("Change in child infections"))
_CHILD_DEATHS = averted(N_("Child deaths averted"), N_("Change in child deaths"))
_EVER = _INFECTIONS._replace(label=N_("Infections averted at all ages, to the horizon"))
_DALYS = averted(
    N_("DALYs averted to the horizon, discounted"),
    N_("Change in DALYs lost to the horizon, discounted"),
    unit=N_("years"),
)
_LIFETIME_COST = _extra(
    N_("Extra cost to the horizon, discounted"), N_("Change in spending to the horizon, discounted")
)
_COST = _extra(
    N_("Extra cost to {until}, discounted", until=LAST_DECISION),
    N_("Change in spending to {until}, discounted", until=LAST_DECISION),
)

WORDS: Vocabulary = COMMON.extended(
    quantities={
        "art_coverage": Quantity(N_("ART coverage")),
        "with_hiv": Quantity(N_("Adults with HIV"), "people", PEOPLE),
        "with_hiv_by_sex": Quantity(N_("Adults with HIV"), "people", PEOPLE),
        "womens_share": Quantity(N_("Women, of all adults with HIV")),
        "on_art": Quantity(N_("Adults on ART"), "people", PEOPLE),
        "new_infections": Quantity(N_("New infections a year"), "people", PEOPLE),
        "infections_by_age": Quantity(N_("New infections a year"), "people", PEOPLE),
        "aids_deaths": Quantity(N_("AIDS deaths a year"), "people", PEOPLE),
        "child_infections": Quantity(N_("Children infected a year"), "people", PEOPLE),
        "children_with_hiv": Quantity(N_("Children with HIV"), "people", PEOPLE),
        "child_deaths": Quantity(N_("Children's AIDS deaths a year"), "people", PEOPLE),
        "break_share": Quantity(N_("Adults counted as on ART who are on a break from it")),
        "dropout_rate": Quantity(N_("Adults on ART who drop out each year")),
        "population_scale": Quantity(N_("The model's population, against the one that it was given"), "num", NO_UNIT),
        "least_msm_risk": Quantity(N_("Assumed risk of men who have sex with men, against all men"), "num", NO_UNIT),
        "contact_ratio": Quantity(N_("Casual sex, against {year}", year=REFERENCE_YEAR), "num", NO_UNIT),
        "reported_children_with_hiv": Quantity(N_("Children with HIV, as reported"), "people", PEOPLE),
        "reported_child_deaths": Quantity(N_("Children's AIDS deaths a year, as reported"), "people", PEOPLE),
        "reported_mothers": Quantity(N_("Pregnant women with HIV, as reported"), "people", PEOPLE),
        "reported_art_coverage": Quantity(N_("ART coverage, as reported")),
        "prevalence_by_age": Quantity(N_("Prevalence")),
        "prevalence_by_sex": Quantity(N_("Prevalence at ages 15 to 49")),
        "reported_prevalence_by_sex": Quantity(N_("Prevalence, as reported")),
        "last_data_year": Quantity(N_("Last data year"), "year", N_("year")),
        "young_prevalence": Quantity(N_("Prevalence at ages 15 to 24")),
        "new_infection_share": Quantity(N_("Share of all new infections")),
        "infection_share_by_group": Quantity(N_("Share of all new infections")),
        "couple_share": Quantity(N_("Share of couples under 50")),
        "couple_sdp": COMMON.quantities["sdp"],
        "reported_couple_share": Quantity(N_("Share of couples in the survey")),
        "reported_couple_sdp": COMMON.quantities["observed_sdp"],
        "circumcised_share": Quantity(N_("Men circumcised, in the latest survey")),
        "total_infections": Quantity(
            N_("New infections from this year to {until}", until=LAST_DECISION), "people", PEOPLE
        ),
        "total_deaths": Quantity(N_("AIDS deaths from this year to {until}", until=LAST_DECISION), "people", PEOPLE),
        "reported_prevalence": Quantity(N_("Prevalence, as reported")),
        "reported_incidence": Quantity(N_("Incidence, as reported"), "pct", INCIDENCE),
        "reported_with_hiv": Quantity(N_("Adults with HIV, as reported"), "people", PEOPLE),
        "reported_on_art": Quantity(N_("Adults on ART, as reported"), "people", PEOPLE),
        "reported_new_infections": Quantity(N_("New infections a year, as reported"), "people", PEOPLE),
        "reported_aids_deaths": Quantity(N_("AIDS deaths a year, as reported"), "people", PEOPLE),
        "reported_child_infections": Quantity(N_("Children infected a year, as reported"), "people", PEOPLE),
        "reported_womens_share": Quantity(N_("Women, of all adults with HIV, as reported")),
        "reported_young_prevalence": Quantity(N_("Prevalence at ages 15 to 24, as reported")),
        "reported_group_share": Quantity(N_("Share of all new infections, in the Goals model")),
        "fit_error": Quantity(N_("Mean relative error of the fit")),
        "last_year_error": Quantity(N_("Relative error in the last year with data"), "change"),
        "infections_averted": _INFECTIONS,
        "route_infections_averted": _INFECTIONS,
        "deaths_averted": _DEATHS,
        "child_infections_averted": _CHILDREN,
        "dalys_averted": _DALYS,
        "route_averted_share": COMMON.quantities["averted_share"]._replace(
            label=N_("Share of this route's infections averted")
        ),
        "deaths_averted_share": averted(N_("Share of AIDS deaths averted"), _DEATHS.either, "pct", N_("fraction")),
        "infections_change": Quantity(N_("Change in adult infections to {until}", until=LAST_DECISION), "change"),
        "deaths_change": Quantity(N_("Change in adult AIDS deaths to {until}", until=LAST_DECISION), "change"),
        "child_deaths_averted": _CHILD_DEATHS,
        "extra_cost": _COST,
        "lifetime_cost": _LIFETIME_COST,
        "part_spending": Quantity(N_("Spending on each part of today's prevention"), "money", DOLLARS),
        "estimated_part_spending": Quantity(N_("Estimated spending on each part of prevention"), "money", DOLLARS),
        "spending": Quantity(N_("Spending in the year"), "money", DOLLARS),
        "spending_change": Quantity(N_("Spending, against the baseline"), "money", DOLLARS, _COST.harm),
        "estimated_spending": Quantity(N_("Estimated spending in the first year"), "money", DOLLARS),
        "added_spending": Quantity(N_("New spending to {until}, discounted", until=LAST_DECISION), "money", DOLLARS),
        "savings": Quantity(N_("Savings to {until}, discounted", until=LAST_DECISION), "money", DOLLARS),
        "unspent": Quantity(N_("Money not spent to {until}, discounted", until=LAST_DECISION), "money", DOLLARS),
        "cost_per_infection_averted": Quantity(
            N_("Cost for each infection averted"), "money", DOLLARS, nothing=N_("Saves money")
        ),
        "cost_per_daly": Quantity(
            N_("Cost for each DALY averted"), "money", DOLLARS, nothing=N_("Saves money and health")
        ),
        "frontier_step": Quantity(N_("On the frontier: cost for each further infection averted"), "money", DOLLARS),
        "daly_step": Quantity(N_("On the frontier: cost for each further DALY averted"), "money", DOLLARS),
        "cost_saving": Quantity(N_("Saves both money and health (1 is yes)"), "int", NO_UNIT),
        "dominated": Quantity(N_("Dominated (1 is yes)"), "int", NO_UNIT),
        "chance_first": Quantity(N_("Share of draws in which it comes first")),
        "chance_best": Quantity(N_("Chance that it is the best buy")),
        "first_strategy": _EVER,
        "first_instead": _EVER,
        "assumptions_tried": Quantity(N_("Changes of assumption tried"), "int", NO_UNIT),
        "mix_coverage": Quantity(N_("Coverage")),
        "mix_depth": Quantity(N_("Share of the programme that is cut")),
        "mix_part_depth": Quantity(N_("Share of each part of prevention that is cut")),
        "mix_child_deaths_averted": _CHILD_DEATHS,
        "mix_lifetime_cost": _LIFETIME_COST,
        "mix_averted": _INFECTIONS,
        "mix_deaths_averted": _DEATHS,
        "mix_child_infections_averted": _CHILDREN,
        "mix_dalys_averted": _DALYS,
        "mix_cost": _COST,
        "mix_spending": Quantity(N_("Spending to {until}, discounted", until=LAST_DECISION), "money", DOLLARS),
        "mix_cut": Quantity(N_("Cut in incidence by the target year")),
        "chance_of_target": Quantity(N_("Share of draws that meet the target")),
        "harm_avoided": Quantity(N_("Avoided, against an even cut"), "people", NO_UNIT, N_("{amount} more")),
        "frontier_infections": _INFECTIONS,
        "frontier_deaths": _DEATHS,
        "frontier_dalys": _DALYS,
        "chance_it_pays": Quantity(N_("Chance that it is worth its price")),
        "paying_price": Quantity(N_("Highest yearly price that pays, with delivery"), "money", DOLLARS),
    },
    columns={
        "strategy": N_("Strategy"),
        "measure": N_("Measure"),
        "criterion": N_("First by"),
        "assumption": N_("Assumption"),
        "change": N_("Change"),
        "goal": N_("Goal"),
        "lever": N_("Lever"),
        "group": N_("Group"),
        "age": N_("Age"),
        "programme": N_("Programme"),
        "part": N_("Programme"),
        "millions": N_("Extra cost to {until}, discounted", until=LAST_DECISION),
    },
    labels={
        **{name: lever.title for name, lever in LEVERS.items()},
        **{setting_of(item): price.label for item, price in PRICES.items()},
        **LISTED,
        **OBJECTIVES,
        "mothers": N_("Pregnant women with HIV"),
        "adults": N_("Adults"),
        "women": N_("Women"),
        "young_women": N_("Young women"),
        "young_men": N_("Young men"),
        "sex_workers": N_("Sex workers"),
        "clients": N_("Their clients"),
        "msm": N_("Men who have sex with men"),
        "other_women": N_("Other women"),
        "other_men": N_("Other men"),
        "most_averted": N_("Most infections averted to the horizon"),
        "best_value": N_("Lowest cost for each infection averted to the horizon"),
        "weaker": N_("30% weaker"),
        "halved": N_("Halved"),
        "doubled": N_("Doubled"),
        "low": N_("At its low end"),
        "high": N_("At its high end"),
        "single_contact": N_("Contact among singles"),
        "extra_contact": N_("Contact outside the couple"),
        "within_rate": N_("Transmission rate"),
        "art_effect": N_("ART effectiveness"),
        "separation": N_("Separation"),
        "future_contact": N_("Future change in casual contact"),
        "budget": N_("Budget"),
        "target": N_("Target"),
        "out_of_reach": N_("Target out of reach"),
        "even_cut": N_("An even cut"),
        "own_cut": N_("Your cut"),
        "best_cut": N_("The least harmful cut"),
    },
    namers={
        "strategy": strategy_name,
        "age": str,
        "part": lambda part: _(TITLES[part]),
        "measure": _measure,
        "millions": lambda millions: money(1e6 * millions),
    },
)
