"""This subject's pages."""

from couplesim.core.subjects import Entry, Subject
from couplesim.economics.settings import CHOOSE_THE_DRAWS, FOLLOW_THE_VISITOR
from couplesim.planner.quantities import KEYS
from couplesim.planner.settings import FIRST_SEEN, Plan

_STRATEGIES = (
    "infections_averted",
    "averted_share",
    "deaths_averted",
    "child_infections_averted",
    "child_deaths_averted",
    "dalys_averted",
)
_MONEY = "extra_cost", "lifetime_cost", "cost_per_infection_averted", "cost_per_daly", "chance_best", "chance_first"
_MIXES = (
    "mix_coverage",
    "mix_depth",
    "mix_part_depth",
    "mix_averted",
    "mix_deaths_averted",
    "mix_dalys_averted",
    "mix_cost",
    "mix_cut",
)
_SEARCHES = "harm_avoided", "frontier_infections", "frontier_deaths", "frontier_dalys", "paying_price"
_HEADLINES = "total_infections", *_STRATEGIES, *_MONEY, *_MIXES, *_SEARCHES

_ENTRY = Entry(
    Plan,
    20,
    KEYS,
    _HEADLINES,
    opens_with={"rankings": False, "strategies": FIRST_SEEN},
    group="decide",
    drawn_by=CHOOSE_THE_DRAWS,
    in_sight=("paying_prices",),
    shared=FOLLOW_THE_VISITOR,
    lasting=("strategies",),
)
SUBJECT = Subject((_ENTRY,))
