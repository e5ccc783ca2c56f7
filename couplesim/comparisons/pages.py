"""This subject's pages."""

from couplesim.comparisons.quantities import DISCORDANT_KEYS, DRIVERS_KEYS
from couplesim.comparisons.settings import Discordant, Drivers
from couplesim.core.subjects import Entry, Subject

SUBJECT = Subject(
    (
        Entry(Drivers, 70, DRIVERS_KEYS, ("r_squared", "delta_aicc"), across_countries=True),
        Entry(
            Discordant,
            80,
            DISCORDANT_KEYS,
            ("identifiable_share", "mean_identifiable_share"),
            drawn_by=("country", "draws", "seed"),
        ),
    ),
    precomputes=True,
)
