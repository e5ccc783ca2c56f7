"""What this subject's quantities, columns and keys are called."""

from couplesim.comparisons.settings import MODELS, OUTCOMES
from couplesim.language.i18n import N_, _, percent
from couplesim.presenting.vocabulary import COMMON, NO_UNIT, PEOPLE, Quantity

MECHANISMS = {
    "transmission": N_("Transmission rate"),
    "contact": N_("Contact with other partners"),
    "risk_sd": N_("Differences in risk between people"),
    "risk_correlation": N_("Likeness of partners' risk"),
}
WORDS = COMMON.extended(
    quantities={
        "r_squared": Quantity(N_("Variation in prevalence explained")),
        "delta_aicc": Quantity(N_("AICc, behind the best model"), "num", NO_UNIT),
        "slope": Quantity(N_("Change in log-odds for each unit of log predictor"), "num", NO_UNIT),
        "group_prevalence": Quantity(N_("HIV prevalence")),
        "regression_line": Quantity(N_("Prevalence on the regression line")),
        "sensitivity_r_squared": Quantity(N_("Variation in prevalence explained")),
        "surveyed_sdp": Quantity(N_("Discordant, of couples with HIV, in the survey")),
        "path_sdp": Quantity(N_("Discordant, of couples with HIV, in 2008")),
        "surveyed_slope": Quantity(N_("Slope of the surveys' trend"), "num", NO_UNIT),
        "path_slope": Quantity(N_("Slope of a mechanism's path"), "num", NO_UNIT),
        "above_the_trend": Quantity(N_("Log-odds above the surveys' trend"), "num", NO_UNIT),
        "identifiable_share": Quantity(
            N_("Within known discordant couples, of all new infections"), is_of_a_whole=True
        ),
        "mean_identifiable_share": Quantity(N_("The same, averaged over countries"), is_of_a_whole=True),
        "draws_above_one": Quantity(N_("Share of draws above 100%")),
        "infections_per_100": Quantity(N_("Of 100 new infections"), "int", PEOPLE),
        "share_by_denominator": Quantity(N_("Share from the partner"), is_of_a_whole=True),
    },
    columns={
        "mechanism": N_("Mechanism"),
        "prevalence": N_("Prevalence among partners"),
        "model": N_("Model"),
        "predictor": N_("Predictor"),
        "acute": N_("Acute phase"),
        "denominator": N_("Out of"),
    },
    labels={
        "in_discordant": N_("New infections in discordant couples"),
        "in_couples": N_("New infections in all couples"),
        "in_everyone": N_("All new infections"),
        "in_history": N_("Past infections in surveyed couples"),
        **OUTCOMES,
    },
    namers=dict.fromkeys(("model", "predictor"), lambda name: _(MODELS[name]))
    | {"mechanism": lambda name: _(MECHANISMS[name]), "prevalence": percent},
)
