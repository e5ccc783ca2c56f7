"""This subject's pages."""

from couplesim.core.countries import COUNTRIES
from couplesim.core.subjects import Entry, Subject
from couplesim.overview.quantities import KEYS
from couplesim.overview.settings import Overview

_EVERY_COUNTRY = tuple({"country": name} for name in COUNTRIES)
"""So that no first visit waits for a kernel."""

SUBJECT = Subject(
    (
        Entry(
            Overview,
            10,
            KEYS,
            ("averted_share", "route_share", "observed_sdp"),
            opens_with={"route": "within"},
            ready_made=_EVERY_COUNTRY,
            only_shown=("route", "denominator", "map"),
            in_sight=("route", "denominator", "map"),
            asks_on_a_phone=True,
        ),
    )
)
