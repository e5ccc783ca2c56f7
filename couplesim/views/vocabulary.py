"""What each quantity, column and label is called, and the unit and colour that go with it."""

from typing import Any, Literal, NamedTuple

from couplesim.i18n import N_, STYLES, _, fixed, number, percent
from couplesim.results import VALUES, Row
from couplesim.scenarios.couples import ROUTE_NAMES
from couplesim.scenarios.levers import LEVERS
from couplesim.scenarios.papers import MODELS, OUTCOMES
from couplesim.scenarios.plan import BASELINE, COSTS, PRESETS, Plan
from couplesim.scenarios.topics import TOPICS
from couplesim.surveys.exclusions import EXCLUSIONS

Style = Literal["pct", "num", "people", "int", "fine", "money", "points", "year"]


class Quantity(NamedTuple):
    label: str
    style: Style = "pct"
    unit: str = N_("fraction")


_YEARLY = N_("per year")
_INCIDENCE = N_("per HIV-negative person per year")
_NONE = N_("no unit")
_PEOPLE, _DOLLARS = N_("people"), N_("US dollars")
_COUPLES = N_("couples")

QUANTITIES = {
    "coefficient": Quantity(N_("Transmission coefficient"), "num", _YEARLY),
    "observed_share": Quantity(N_("Share of this sex's infections in surveyed couples")),
    "route_share": Quantity(N_("Share of all infections in surveyed couples")),
    "country_share": Quantity(N_("Share of infections in surveyed couples")),
    "index_share": Quantity(N_("Share of couples' first infections")),
    "surveyed_couples": Quantity(N_("Couples surveyed"), "int", _COUPLES),
    "survey_year": Quantity(N_("Year of survey"), "year", N_("year")),
    "example_risk": Quantity(N_("Chance of living with HIV")),
    "example_total": Quantity(N_("Chance of living with HIV from any route")),
    "epidemic_prevalence": Quantity(N_("National HIV prevalence")),
    "incidence": Quantity(N_("Incidence"), "pct", _INCIDENCE),
    "study_incidence": Quantity(N_("Incidence at the study's coverage"), "pct", _INCIDENCE),
    "route_incidence": Quantity(N_("Incidence by route"), "pct", _INCIDENCE),
    "study_route_incidence": Quantity(N_("Incidence by route at the study's coverage"), "pct", _INCIDENCE),
    "coverage_incidence": Quantity(N_("Incidence by coverage"), "pct", _INCIDENCE),
    "incidence_share": Quantity(N_("Share of this sex's new infections next year")),
    "averted_share": Quantity(N_("Share of new infections averted")),
    "averted_per_100000": Quantity(N_("Infections averted in a year"), "people", N_("per 100,000 couples")),
    "strategy_averted_share": Quantity(N_("Share of couples' new infections averted")),
    "study_coverage": Quantity(N_("ART coverage in the study's year")),
    "prevalence": Quantity(N_("Prevalence")),
    "singles_share": Quantity(N_("In singles, of all new infections (ν)")),
    "within_share": Quantity(N_("Within couples, of all new infections (ω)")),
    "within_share_in_couples": Quantity(N_("Within couples, of new infections in couples (ω_C)")),
    "within_share_in_discordant": Quantity(N_("Within couples, of those in discordant couples (ω_D)")),
    "growing_share": Quantity(N_("Share of samples in which the epidemic can grow")),
    "r0": Quantity(N_("R0"), "num", _NONE),
    "discordance": Quantity(N_("Discordance, against random pairing"), "num", _NONE),
    "binned_discordance": Quantity(N_("Discordance, by within-couple share"), "num", _NONE),
    "rank_correlation": Quantity(N_("Partial rank correlation"), "num", _NONE),
    "prevalence_elasticity": Quantity(N_("Elasticity of prevalence"), "num", _NONE),
    "prevalence_sensitivity": Quantity(N_("Sensitivity of prevalence"), "num", N_("years")),
    "discordance_elasticity": Quantity(N_("Elasticity of discordance"), "num", _NONE),
    "run_r0": Quantity(N_("R0 in the single run"), "num", _NONE),
    "run_prevalence": Quantity(N_("Prevalence in the single run")),
    "run_incidence": Quantity(N_("Incidence in the single run"), "pct", _INCIDENCE),
    "run_people": Quantity(N_("Share of all people")),
    "sdp": Quantity(N_("Discordant, of couples with HIV")),
    "fitted_sdp": Quantity(N_("Discordant, of couples with HIV, as fitted")),
    "sdp_change": Quantity(N_("Change in the discordant share"), "points"),
    "observed_sdp": Quantity(N_("Discordant, of couples with HIV, in the survey")),
    "factor_sdp": Quantity(N_("Discordant, of couples with HIV, in 2008")),
    "infected_couples": Quantity(N_("Couples with HIV, of all couples")),
    "simulated_infected": Quantity(N_("Simulated couples with HIV"), "int", _COUPLES),
    "couples": Quantity(N_("Couples"), "int", _COUPLES),
    "tested_couples": Quantity(N_("Couples with both partners tested"), "int", _COUPLES),
    "excluded_couples": Quantity(N_("Couples excluded"), "int", _COUPLES),
    "log_likelihood": Quantity(N_("Log-likelihood"), "fine", _NONE),
    "fit_p_value": Quantity(N_("Goodness-of-fit p-value"), "num", _NONE),
    "likely_route": Quantity(N_("Chance of that route")),
    "likeliest_route": Quantity(N_("Partners for whom this route is the most likely"), "int", _PEOPLE),
    "sensitivity_share": Quantity(N_("Share of this sex's infections in surveyed couples")),
    "sensitivity_coefficient": Quantity(N_("Transmission coefficient"), "num", _YEARLY),
    "r_squared": Quantity(N_("Variation in prevalence explained (R²)")),
    "delta_aicc": Quantity(N_("ΔAICc, against the best model"), "num", _NONE),
    "slope": Quantity(N_("Change in log-odds for each unit of log predictor"), "num", _NONE),
    "group_prevalence": Quantity(N_("HIV prevalence")),
    "regression_line": Quantity(N_("Prevalence on the regression line")),
    "sensitivity_r_squared": Quantity(N_("Variation in prevalence explained (R²)")),
    "identifiable_share": Quantity(N_("Within known discordant couples, of all new infections")),
    "mean_identifiable_share": Quantity(N_("The same, averaged over countries")),
    "draws_above_one": Quantity(N_("Share of draws above 100%")),
    "infections_per_100": Quantity(N_("Of 100 new infections"), "int", _PEOPLE),
    "share_by_denominator": Quantity(N_("Share from the partner")),
    "status_probability": Quantity(N_("Mean chance of a serostatus"), "fine"),
    "art_coverage": Quantity(N_("ART coverage")),
    "new_infections": Quantity(N_("New infections a year"), "people", _PEOPLE),
    "aids_deaths": Quantity(N_("AIDS deaths a year"), "people", _PEOPLE),
    "new_infection_share": Quantity(N_("Share of all new infections")),
    "total_infections": Quantity(N_("New infections from this year to 2040"), "people", _PEOPLE),
    "reported_prevalence": Quantity(N_("Prevalence, as UNAIDS estimates it")),
    "reported_incidence": Quantity(N_("Incidence, as UNAIDS estimates it"), "pct", _INCIDENCE),
    "fit_error": Quantity(N_("Mean relative error of the fit")),
    "infections_averted": Quantity(N_("Infections averted"), "people", _PEOPLE),
    "route_infections_averted": Quantity(N_("Infections averted"), "people", _PEOPLE),
    "route_averted_share": Quantity(N_("Share of this route's infections averted")),
    "deaths_averted": Quantity(N_("AIDS deaths averted"), "people", _PEOPLE),
    "extra_cost": Quantity(N_("Extra cost to 2040, discounted"), "money", _DOLLARS),
    "cost_per_infection_averted": Quantity(N_("Cost for each infection averted"), "money", _DOLLARS),
    "frontier_step": Quantity(N_("On the frontier: cost for each further infection averted"), "money", _DOLLARS),
    "chance_first": Quantity(N_("Share of draws in which it comes first")),
    "first_strategy": Quantity(N_("Infections averted"), "people", _PEOPLE),
    "first_instead": Quantity(N_("Infections averted"), "people", _PEOPLE),
    "assumptions_tried": Quantity(N_("Changes of assumption tried"), "int", _NONE),
    "mix_coverage": Quantity(N_("Coverage")),
    "mix_averted": Quantity(N_("Infections averted"), "people", _PEOPLE),
    "mix_cost": Quantity(N_("Extra cost to 2040, discounted"), "money", _DOLLARS),
    "mix_cut": Quantity(N_("Cut in incidence by the target year")),
    "chance_of_target": Quantity(N_("Share of draws that meet the target")),
    "forecast_error": Quantity(N_("Mean relative error of the forecast")),
    "carried_forward_error": Quantity(N_("Mean relative error of repeating the 2013 value")),
    "band_coverage": Quantity(N_("Share of later values inside the 95% band")),
    "interval_width": Quantity(N_("Width of the 95% interval"), "points"),
    "right_choice": Quantity(N_("The right choice, of three"), "int", _NONE),
    "figures_compared": Quantity(N_("Figures compared"), "int", _NONE),
    "mean_difference": Quantity(N_("Mean absolute difference"), "num", _NONE),
    "largest_difference": Quantity(N_("Largest absolute difference"), "num", _NONE),
}

COLUMNS = {
    "quantity": N_("Quantity"),
    "sex": N_("Person at risk"),
    "route": N_("Route"),
    "couples": N_("Couples"),
    "country": N_("Country"),
    "year": N_("Year"),
    "time": N_("Year"),
    "status": N_("Status"),
    "end": N_("Survey"),
    "coverage": N_("Coverage"),
    "strategy": N_("Strategy"),
    "compartment": N_("Group"),
    "parameter": N_("Parameter"),
    "outcome": N_("Outcome"),
    "share": N_("Within-couple share"),
    "level": N_("Level"),
    "reason": N_("Reason"),
    "r_hat": N_("R-hat"),
    "ess": N_("Effective draws"),
    "variant": N_("Assumption"),
    "row": N_("Row in the file"),
    "years_before": N_("Years from first sex to the couple"),
    "years_together": N_("Years in the couple"),
    "model": N_("Model"),
    "predictor": N_("Predictor"),
    "acute": N_("Acute phase"),
    "denominator": N_("Out of"),
    "topic": N_("Topic"),
    "treating": N_("Strategy"),
    "measure": N_("Measure"),
    "criterion": N_("First by"),
    "assumption": N_("Assumption"),
    "change": N_("Change"),
    "goal": N_("Goal"),
    "lever": N_("Lever"),
    "case": N_("Case"),
    "round": N_("Question"),
    "pinned": N_("Pinned"),
    "gain": N_("Change"),
    "relative": N_("Relative change"),
    "published": N_("Published"),
    "difference": N_("Ours minus published"),
}

LABELS = {
    **ROUTE_NAMES,
    "singles": N_("While single"),
    "male": N_("Men"),
    "female": N_("Women"),
    "any": N_("All couples"),
    "discordant": N_("One partner positive"),
    "concordant": N_("Both partners positive"),
    "both_positive": N_("Both partners positive"),
    "male_positive": N_("Only the man positive"),
    "female_positive": N_("Only the woman positive"),
    "both_negative": N_("Both partners negative"),
    "single_negative": N_("Single, negative"),
    "single_positive": N_("Single, positive"),
    "first": N_("First"),
    "last": N_("Last"),
    "discordant_only": N_("Treating only discordant couples"),
    "everyone": N_("Treating everyone"),
    "mu": N_("Leaving by age (μ)"),
    "alpha": N_("AIDS deaths (α)"),
    "m": N_("Forming couples (m)"),
    "delta": N_("Separation (δ)"),
    "c_u": N_("Contact among singles (c_u)"),
    "c_e": N_("Contact outside couples (c_e)"),
    "c_w": N_("Contact within couples (c_w)"),
    "rho": N_("Outside against within (ρ)"),
    "phi": N_("Slowing (φ)"),
    **EXCLUSIONS,
    "read": N_("Read from the file"),
    "tested": N_("Both partners tested"),
    "analysed": N_("Analysed"),
    "main": N_("Main analysis"),
    "with_untested": N_("Adding untested couples"),
    "no_survival": N_("Ignoring AIDS deaths"),
    "art_within": N_("ART protects within couples too"),
    "art_half": N_("ART is half effective"),
    "art_within_half": N_("Half effective, within couples too"),
    "earlier_debut": N_("Earlier first sex in women"),
    "heterogeneous_fit": N_("Simulated uneven risk: estimate"),
    "heterogeneous_truth": N_("Simulated uneven risk: truth"),
    **OUTCOMES,
    **{name: topic.title for name, topic in TOPICS.items()},
    **{name: lever.title for name, lever in LEVERS.items()},
    **{item: Plan.controls()[item].label for item in COSTS},
    "most_averted": N_("Most infections averted"),
    "best_value": N_("Lowest cost for each infection averted"),
    "weaker": N_("30% weaker"),
    "halved": N_("Halved"),
    "doubled": N_("Doubled"),
    "low": N_("At its low end"),
    "high": N_("At its high end"),
    "single_contact": N_("Contact among singles (c_u)"),
    "extra_contact": N_("Contact outside couples (c_e)"),
    "within_rate": N_("Contact within couples (c_w)"),
    "art_effect": N_("ART effectiveness"),
    "coupled": N_("Share of adults in couples"),
    "separation": N_("Separation (δ)"),
    "future_contact": N_("Future change in casual contact"),
    "budget": N_("Budget"),
    "target": N_("Target"),
    "out_of_reach": N_("Target out of reach"),
    "in_discordant": N_("New infections in discordant couples"),
    "in_couples": N_("New infections in all couples"),
    "in_everyone": N_("All new infections"),
    "in_history": N_("Past infections in surveyed couples"),
}

# Okabe and Ito's palette. The first three belong to the routes, and are used for nothing else.
ROUTE_COLOURS = {"pre": "#E69F00", "singles": "#E69F00", "extra": "#2B8CCB", "within": "#009E73"}
GREY = "#8A8A8A"
OTHER_COLOURS = ("#D55E00", "#8E6BBF", "#CC79A7", "#A6761D")


def label(value: Any) -> str:
    """The name of one of our own keys, quantities or countries."""
    return _(QUANTITIES[value].label if value in QUANTITIES else LABELS.get(value, value))


def key_text(column: str, value: Any) -> str:
    if column == "strategy":  # a name is the user's own text, unless it is a preset's
        return _("Baseline") if value == BASELINE else _(value) if value in PRESETS else value
    if column in ("model", "predictor"):
        return _(MODELS[value])
    if isinstance(value, str):
        return label(value)
    if column in ("coverage", "share", "relative"):
        return percent(value, 3)
    if column in ("year", "time", "row"):
        return str(int(value))
    return fixed(value, 3) if column == "r_hat" else number(value)


def amount(value: float, style: Style) -> str:
    if style in ("pct", "points") and abs(value) < 5e-7:
        value = 0.0
    return f"{value:.0f}" if style == "year" else STYLES[style](value)


def interval(item: Row) -> str:
    """A row's 95% interval in words, or nothing."""
    if "lower" not in item:
        return ""
    style = QUANTITIES[item["quantity"]].style
    return _("{lower} to {upper}", lower=amount(item["lower"], style), upper=amount(item["upper"], style))


def estimate(item: Row) -> str:
    """A row's value, followed by its interval unless that is too narrow to show."""
    value, *ends = (amount(item[part], QUANTITIES[item["quantity"]].style) for part in VALUES if part in item)
    return f"{value} ({interval(item)})" if len(set(ends)) == 2 else value


def route_colours(*routes: str) -> dict[str, str]:
    return {label(route): ROUTE_COLOURS[route] for route in routes}
