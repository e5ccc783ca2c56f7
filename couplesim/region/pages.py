"""This subject's pages."""

from couplesim.core.subjects import Entry, Subject
from couplesim.funding.settings import FIRST_PATH, PATHS, Change
from couplesim.region.quantities import KEYS
from couplesim.region.settings import Region

_TOTALS = ("region_infections_averted", "region_deaths_averted", "region_child_infections_averted")
_HARMS = ("infections_added", "deaths_added", "region_infections_added", "region_deaths_added")
_OPENING = {"changes": FIRST_PATH, "strategies": ()}
_READY = tuple({"changes": path, "reallocate": moving} for path in PATHS.values() for moving in (False, True))
_READY += tuple({"changes": (FIRST_PATH[0].but(lose=share),)} for share in Change.controls()["lose"].stops)
_ENTRY = Entry(
    Region,
    25,
    KEYS,
    ("infections_averted", "deaths_averted", *_TOTALS, *_HARMS),
    opens_with=_OPENING,
    group="decide",
    ready_made=_READY,
    only_shown=("measure",),
    in_sight=("measure",),
    drawn_by=("countries",),
    lasting=("strategies",),
)
SUBJECT = Subject((_ENTRY,))
