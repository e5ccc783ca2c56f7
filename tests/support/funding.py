"""Responses on a few draws, and funding paths for property-based tests."""

import pytest
from hypothesis import strategies as st

from couplesim import Budget, Change, Funding
from couplesim.core.countries import COUNTRIES
from couplesim.economics.funders import FUNDERS
from couplesim.funding.responses import responses_to
from couplesim.funding.settings import PROTECTABLE
from tests.support.planning import few, years

QUICK = ("Mozambique", "Zimbabwe", "Togo")
every_country = pytest.mark.parametrize(
    "country", [pytest.param(name, marks=() if name in QUICK else pytest.mark.thorough) for name in COUNTRIES]
)


def responses(country, changes, draws=4, **settings):
    return responses_to(Funding(country=country, changes=changes, **settings), few(country, draws, 2075).outlook)


def budget(country, **millions):
    """Each programme's millions, by funder."""
    lines = [
        {"programme": name, "funder": funder, "dollars": 1e6 * amount}
        for name, own in millions.items()
        for funder, amount in own.items()
    ]
    return Budget(name="ours.csv", country=country, lines=lines)


@st.composite
def _paths(draw):
    changes = []
    for funder in draw(st.lists(st.sampled_from(list(FUNDERS)), min_size=1, max_size=3, unique=True)):
        start = draw(st.integers(2025, 2033))
        until = draw(st.none() | years.filter(lambda year, start=start: year >= start))
        changes.append(
            Change(funder=funder, lose=draw(st.floats(0.05, 1)), start=start, over=draw(st.integers(0, 6)), until=until)
        )
    return changes


paths = _paths()
additions = st.lists(st.builds(Change, funder=st.just("government"), add=st.floats(0, 60), start=years), max_size=1)
protections = st.just(("treatment", "pregnancy")) | st.lists(st.sampled_from(list(PROTECTABLE)), max_size=3)
