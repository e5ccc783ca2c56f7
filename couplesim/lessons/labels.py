"""What this subject's quantities, columns and keys are called."""

from couplesim.comparisons import labels as comparisons
from couplesim.couples import labels as couples
from couplesim.economics.spending import PROGRAMMES
from couplesim.funding import labels as funding
from couplesim.language.i18n import N_, _
from couplesim.pairs import labels as pairs
from couplesim.planner import labels as planner
from couplesim.presenting.vocabulary import COMMON, DOLLARS, NO_UNIT, YEARLY, Quantity
from couplesim.programmes.services import TITLES

WORDS = COMMON.extended(
    couples.WORDS,
    pairs.WORDS,
    comparisons.WORDS,
    planner.WORDS,
    funding.WORDS,
    quantities={
        "interval_width": Quantity(N_("Width of the 95% interval"), "points"),
        "both_positive_if_missed": Quantity(N_("Both positive, of the couples that are missed")),
        "tipping_contact": Quantity(N_("Contact among singles, per year"), "num", YEARLY),
        "compared_deaths_added": funding.WORDS.quantities["deaths_added"],
        "compared_infections_added": funding.WORDS.quantities["infections_added"],
        "lesson_need": Quantity(N_("Needs"), "money", DOLLARS),
        "lesson_given": Quantity(N_("You give"), "money", DOLLARS),
        "guesses": Quantity(N_("Number of guesses"), "int", NO_UNIT),
        "right_choice": Quantity(N_("The right choice, of three"), "int", NO_UNIT),
    },
    columns={
        "round": N_("Question"),
    },
    labels={"own": N_("Your budget"), "own_rough": N_("Your budget, in a rough handover")},
    namers={"programme": lambda name: _((TITLES | PROGRAMMES)[name])},
)
