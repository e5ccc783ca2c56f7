"""This subject's page."""

from couplesim.core.subjects import Entry, Subject
from couplesim.couples.settings import CHOOSE_THE_FIT
from couplesim.treatment.quantities import KEYS
from couplesim.treatment.settings import Art

_OF_TODAY = "coverage_today", "infections_averted", "deaths_averted"
_HEADLINES = "study_coverage", "study_incidence", "incidence", "averted_share", "incidence_share", "averted_per_100000"

SUBJECT = Subject(
    (
        Entry(
            Art,
            40,
            KEYS,
            (*_HEADLINES, *_OF_TODAY),
            opens_with={"today": True, "within_couple": True},
            spelt_out_with={"today": False},
            drawn_by=(*CHOOSE_THE_FIT, "today", "calibration"),
        ),
    )
)
