"""This subject's pages."""

from couplesim.core.countries import DEFAULT_COUNTRY
from couplesim.core.subjects import Entry, Subject
from couplesim.couples.fits import Fit
from couplesim.couples.settings import Routes, Sdp

SUBJECT = Subject(
    (
        Entry(Routes, 30, ("coefficient", "observed_share", "index_share")),
        Entry(Sdp, 45, ("sdp", "infected_couples")),
        Entry(
            Fit,
            90,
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
        ),
    ),
    precomputes=True,
)
