"""What this subject's quantities, columns and keys are called."""

from couplesim.comparisons import labels as comparisons
from couplesim.couples import labels as couples
from couplesim.funding.labels import HANDOVERS, RESPONSES
from couplesim.language.i18n import N_, _
from couplesim.pairs import labels as pairs
from couplesim.planner import labels as planner
from couplesim.presenting.vocabulary import COMMON, DOLLARS, NO_UNIT, PEOPLE, Quantity
from couplesim.validation.questions import QUESTIONS
from couplesim.validation.topics import TOPICS

WORDS = COMMON.extended(
    couples.WORDS,
    pairs.WORDS,
    comparisons.WORDS,
    planner.WORDS,
    quantities={
        "status_probability": Quantity(N_("Mean chance of a serostatus"), "fine"),
        "forecast_error": Quantity(N_("Mean relative error of the forecast")),
        "carried_forward_error": Quantity(N_("Mean relative error of repeating the last fitted value")),
        "band_coverage": Quantity(N_("Share of later values inside the 95% band")),
        "later_forecast_error": Quantity(N_("Mean relative error of the forecast")),
        "later_carried_forward_error": Quantity(N_("Mean relative error of repeating the last fitted value")),
        "later_band_coverage": Quantity(N_("Share of later values inside the 95% band")),
        "discordant_couples": Quantity(N_("Discordant, of all couples")),
        "partner_share": Quantity(N_("From the partner, of infections in couples")),
        "all_spending": Quantity(N_("Spending in a year"), "money", DOLLARS),
        "us_share": Quantity(N_("Share that the US pays")),
        "more_infections": Quantity(N_("More infections"), "people", PEOPLE),
        "more_deaths": Quantity(N_("More deaths"), "people", PEOPLE),
        "more_child_infections": Quantity(N_("More children infected"), "people", PEOPLE),
        "more_child_deaths": Quantity(N_("More child deaths"), "people", PEOPLE),
        "fall_in_patients": Quantity(N_("Fall in the number on ART")),
        "fewer_on_art": Quantity(N_("Fewer adults on ART"), "people", PEOPLE),
        "deaths_ratio": Quantity(N_("Deaths in the year, against the usual"), "num", NO_UNIT),
        "incidence_ratio": Quantity(N_("Women's incidence over men's"), "num", NO_UNIT),
        "dose_price": Quantity(N_("Highest price of a dose that pays"), "money", DOLLARS),
        "partners_positive": Quantity(N_("Women's traced partners who have HIV")),
        "chance_of_saving": Quantity(N_("Share of our draws, or of their models, in which it saves money")),
        "net_cost_per_daly": Quantity(N_("Cost for each DALY averted"), "money", DOLLARS),
        "survey_error": Quantity(N_("Median relative error")),
        "country_survey_error": Quantity(N_("Median relative error")),
        "survey_precise_error": Quantity(N_("Median relative error where the survey is precise")),
        "survey_sampling_error": Quantity(N_("Median relative error that sampling alone would give")),
        "grade": Quantity(N_("Grade (1 is the best, and 3 the worst)"), "int", NO_UNIT),
        "question_gap": Quantity(N_("Gap in the weakest check, as a ratio"), "num", NO_UNIT),
        "figures_compared": Quantity(N_("Figures compared"), "int", NO_UNIT),
        "mean_difference": Quantity(N_("Mean absolute difference"), "num", NO_UNIT),
        "largest_difference": Quantity(N_("Largest absolute difference"), "num", NO_UNIT),
    },
    columns={
        "topic": N_("Topic"),
        "question": N_("Question"),
        "through": N_("Fitted through"),
        "case": N_("Case"),
        "response": N_("Response"),
        "smooth": HANDOVERS["reallocated"],
        "rough": HANDOVERS["rough"],
        "published": N_("Published"),
        "difference": N_("Ours minus published"),
    },
    labels={
        **RESPONSES,
        **{name: topic.title for name, topic in TOPICS.items()},
    },
    namers={"through": str, "question": lambda name: _(QUESTIONS[name].text)},
)
