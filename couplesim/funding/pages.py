"""This subject's page."""

from couplesim.core.subjects import Entry, Subject
from couplesim.funding.settings import FIRST_PATH, ONLY_SHOWN, Funding

_HEADLINES = "deaths_added", "infections_added", "child_infections_added", "dalys_added", "share_kept", "largest_ask"

SUBJECT = Subject(
    (Entry(Funding, 15, _HEADLINES, opens_with={"changes": FIRST_PATH}, group="decide", only_shown=tuple(ONLY_SHOWN)),),
    precomputes=True,
)
