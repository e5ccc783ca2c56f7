"""This subject's pages."""

from couplesim.core.subjects import Entry, Subject
from couplesim.validation.quantities import KEYS
from couplesim.validation.settings import Validate

SUBJECT = Subject(
    (
        Entry(
            Validate,
            110,
            KEYS,
            ("mean_difference", "largest_difference"),
            group="check",
            charted_with={"topic": None},
            in_sight=("topic",),
            compares=False,
        ),
    )
)
