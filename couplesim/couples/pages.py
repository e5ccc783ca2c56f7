"""This subject's pages."""

from couplesim.core.countries import DEFAULT_COUNTRY
from couplesim.core.subjects import Entry, Subject
from couplesim.couples.fits import Fit
from couplesim.couples.quantities import FIT_KEYS, ROUTES_KEYS, SDP_KEYS
from couplesim.couples.settings import CHOOSE_THE_FIT, Routes, Sdp

SUBJECT = Subject(
    (
        Entry(Routes, 30, ROUTES_KEYS, ("coefficient", "observed_share", "index_share")),
        Entry(
            Sdp,
            45,
            SDP_KEYS,
            ("sdp", "infected_couples"),
            charted_with={"year": None},
            drawn_by=(*CHOOSE_THE_FIT, "couples", "seed", "band"),
        ),
        Entry(
            Fit,
            90,
            FIT_KEYS,
            (
                "log_likelihood",
                "fit_p_value",
                "couples",
                "excluded_couples",
                "coefficient",
                "observed_share",
                "index_share",
                "sensitivity_share",
            ),
            opens_with={"country": DEFAULT_COUNTRY},
            group="own",
            in_sight=("name",),
            compares=False,
            briefed=False,
        ),
    ),
    precomputes=True,
)
