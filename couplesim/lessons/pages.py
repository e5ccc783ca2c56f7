"""This subject's pages."""

from couplesim.core.subjects import Entry, Subject
from couplesim.lessons.quantities import KEYS
from couplesim.lessons.settings import OWN_MONEY, Lesson

_ENTRY = Entry(
    Lesson,
    100,
    KEYS,
    opens_with={"rounds": 0},
    group="teach",
    in_sight=("lesson", "rounds"),
    of_one_country=OWN_MONEY,
    compares=False,
    briefed=False,
)
SUBJECT = Subject((_ENTRY,))
