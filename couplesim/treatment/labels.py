"""What this subject's quantities, columns and keys are called."""

from couplesim.couples import labels as couples
from couplesim.language.i18n import N_, _
from couplesim.planner import labels as planner
from couplesim.planner.settings import BASELINE
from couplesim.presenting.vocabulary import COMMON, Quantity

WORDS = couples.WORDS.extended(
    planner.WORDS,
    quantities={
        "coverage_today": Quantity(N_("ART coverage in the last year with data")),
        "goal_averted_share": COMMON.quantities["averted_share"],
    },
    namers={"strategy": lambda name: _("Today's coverage") if name == BASELINE else _("Your choice")},
)
