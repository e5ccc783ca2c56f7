"""What this subject's quantities, columns and keys are called."""

from couplesim.couples.surveys.exclusions import EXCLUSIONS
from couplesim.language.i18n import N_, fixed
from couplesim.presenting.vocabulary import COMMON, COUPLES, INCIDENCE, NO_UNIT, PEOPLE, YEARLY, Quantity

WORDS = COMMON.extended(
    quantities={
        "years_before": Quantity(N_("Years from first sex to the couple"), "num", N_("years")),
        "coefficient": Quantity(N_("Transmission coefficient"), "num", YEARLY),
        "observed_share": Quantity(N_("Share of this sex's infections in surveyed couples")),
        "route_share": Quantity(N_("Share of all infections in surveyed couples")),
        "country_share": Quantity(N_("Share of infections in surveyed couples")),
        "index_share": Quantity(N_("Share of couples' first infections")),
        "surveyed_couples": Quantity(N_("Couples surveyed"), "int", COUPLES),
        "survey_year": Quantity(N_("Year of survey"), "year", N_("year")),
        "example_risk": Quantity(N_("Chance of living with HIV")),
        "example_total": Quantity(N_("Chance of living with HIV from any route")),
        "epidemic_prevalence": Quantity(N_("National HIV prevalence")),
        "study_incidence": Quantity(N_("Incidence at the study's coverage"), "pct", INCIDENCE),
        "route_incidence": Quantity(N_("Incidence by route"), "pct", INCIDENCE),
        "study_route_incidence": Quantity(N_("Incidence by route at the study's coverage"), "pct", INCIDENCE),
        "coverage_incidence": Quantity(N_("Incidence by coverage"), "pct", INCIDENCE),
        "incidence_share": Quantity(N_("Share of this sex's new infections next year")),
        "averted_per_100000": Quantity(
            N_("Infections averted in a year"), "people", N_("per 100,000 couples"), N_("{amount} more infections")
        ),
        "strategy_averted_share": Quantity(
            N_("Share of couples' new infections averted"), harm=N_("{amount} more infections")
        ),
        "study_coverage": Quantity(N_("ART coverage in the study's year")),
        "sdp_change": Quantity(N_("Change in the discordant share"), "points"),
        "factor_sdp": Quantity(N_("Discordant, of couples with HIV, in 2008")),
        "infected_couples": Quantity(N_("Couples with HIV, of all couples")),
        "simulated_infected": Quantity(N_("Simulated couples with HIV"), "int", COUPLES),
        "couples": Quantity(N_("Couples"), "int", COUPLES),
        "tested_couples": Quantity(N_("Couples with both partners tested"), "int", COUPLES),
        "excluded_couples": Quantity(N_("Couples excluded"), "int", COUPLES),
        "log_likelihood": Quantity(N_("Log-likelihood"), "fine", NO_UNIT),
        "fit_p_value": Quantity(N_("Goodness-of-fit p-value"), "num", NO_UNIT),
        "likely_route": Quantity(N_("Chance of that route")),
        "likeliest_route": Quantity(N_("Partners for whom this route is the most likely"), "int", PEOPLE),
        "sensitivity_share": Quantity(N_("Share of this sex's infections in surveyed couples")),
        "sensitivity_coefficient": Quantity(N_("Transmission coefficient"), "num", YEARLY),
    },
    columns={
        "couples": N_("Couples"),
        "end": N_("Survey"),
        "reason": N_("Reason"),
        "r_hat": N_("R-hat"),
        "ess": N_("Effective draws"),
        "row": N_("Row in the file"),
        "years_before": N_("Years from first sex to the couple"),
        "years_together": N_("Years in the couple"),
        "treating": N_("Strategy"),
    },
    labels={
        "any": N_("All couples"),
        "concordant": N_("Both partners positive"),
        "first": N_("First"),
        "last": N_("Last"),
        "discordant_only": N_("Treating only discordant couples"),
        "everyone": N_("Treating everyone"),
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
        **EXCLUSIONS,
    },
    namers={"row": str, "r_hat": lambda value: fixed(value, 3)},
)
