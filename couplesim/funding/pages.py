"""This subject's page."""

from couplesim.core.subjects import Entry, Subject
from couplesim.economics.settings import CHOOSE_THE_DRAWS, FOLLOW_THE_VISITOR
from couplesim.funding.quantities import KEYS
from couplesim.funding.settings import FIRST_PATH, ONLY_SHOWN, Funding

_HEADLINES = "deaths_added", "infections_added", "child_infections_added", "dalys_added", "share_kept", "largest_ask"

_ENTRY = Entry(
    Funding,
    15,
    KEYS,
    _HEADLINES,
    opens_with={"changes": FIRST_PATH},
    group="decide",
    only_shown=tuple(ONLY_SHOWN),
    drawn_by=CHOOSE_THE_DRAWS,
    shared=FOLLOW_THE_VISITOR,
    lasting=("changes",),
    brief_for_funding=True,
    about_couples=False,
)
SUBJECT = Subject((_ENTRY,), precomputes=True)
