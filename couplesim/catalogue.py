"""The one list of subjects, and through it of their pages."""

from couplesim.comparisons.pages import SUBJECT as COMPARISONS
from couplesim.core.scenarios import Scenario
from couplesim.couples.pages import SUBJECT as COUPLES
from couplesim.economics.pages import SUBJECT as ECONOMICS
from couplesim.estimates.pages import SUBJECT as ESTIMATES
from couplesim.funding.pages import SUBJECT as FUNDING
from couplesim.lessons.pages import SUBJECT as LESSONS
from couplesim.overview.pages import SUBJECT as OVERVIEW
from couplesim.pairs.pages import SUBJECT as PAIRS
from couplesim.planner.pages import SUBJECT as PLANNER
from couplesim.region.pages import SUBJECT as REGION
from couplesim.treatment.pages import SUBJECT as TREATMENT
from couplesim.validation.pages import SUBJECT as VALIDATION

SUBJECTS = {
    "couples": COUPLES,
    "pairs": PAIRS,
    "comparisons": COMPARISONS,
    "estimates": ESTIMATES,
    "economics": ECONOMICS,
    "funding": FUNDING,
    "planner": PLANNER,
    "treatment": TREATMENT,
    "region": REGION,
    "overview": OVERVIEW,
    "lessons": LESSONS,
    "validation": VALIDATION,
}
"""By folder. Each comes after those that it draws on."""

_ENTRIES = [entry for subject in SUBJECTS.values() for entry in subject.pages]
PAGES = {entry.kind.analysis: entry for entry in sorted(_ENTRIES, key=lambda entry: entry.place)}
SCENARIOS = {name: entry.kind for name, entry in PAGES.items()}


def page_default(kind: type[Scenario]) -> Scenario:
    """What a page shows to a new visitor."""
    return PAGES[kind.analysis].first_view()


def default_views() -> list[Scenario]:
    """Each page's first. Their results ship precomputed."""
    return [page_default(kind) for kind in SCENARIOS.values()]


def ready_made_views() -> list[Scenario]:
    """The others whose results do."""
    return [entry.kind(**{**entry.opens_with, **changes}) for entry in PAGES.values() for changes in entry.ready_made]
