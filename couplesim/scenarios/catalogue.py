"""Every analysis, in the order of the dashboard's pages."""

from typing import Any

from couplesim.countries import DEFAULT_COUNTRY
from couplesim.scenarios.base import Scenario
from couplesim.scenarios.couples import Art, Overview, Routes, Sdp
from couplesim.scenarios.dynamics import Dynamics
from couplesim.scenarios.fits import Fit
from couplesim.scenarios.lesson import Lesson
from couplesim.scenarios.papers import Discordant, Drivers, Validate
from couplesim.scenarios.plan import Plan

SCENARIOS: dict[str, type[Scenario]] = {
    kind.analysis: kind
    for kind in (Overview, Plan, Routes, Art, Dynamics, Sdp, Drivers, Discordant, Fit, Lesson, Validate)
}

_ON_PAGES: dict[type[Scenario], dict[str, Any]] = {
    Dynamics: {"elasticities": True},
    Fit: {"country": DEFAULT_COUNTRY},
    Lesson: {"rounds": 0},
}


def page_default(kind: type[Scenario]) -> Scenario:
    """What a page shows to a new visitor."""
    return kind(**_ON_PAGES.get(kind, {}))


def default_views() -> list[Scenario]:
    """The scenarios whose results ship precomputed."""
    return [page_default(kind) for kind in SCENARIOS.values()]
