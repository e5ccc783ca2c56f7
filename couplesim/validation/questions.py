"""The questions that couplesim answers, and the checks that bear on each."""

from collections.abc import Callable
from typing import NamedTuple

from couplesim.core.results import Row
from couplesim.language.i18n import N_


class Check(NamedTuple):
    topic: str
    bears: Callable[[Row], bool] = lambda item: True
    """Which of the topic's figures count toward the grade."""


class Question(NamedTuple):
    text: str
    checks: tuple[Check, ...]
    unmeasured: str = ""
    """What its answer also rests on, that no check here can test."""


def _all_of(*topics: str) -> tuple[Check, ...]:
    return tuple(map(Check, topics))


def _is_of_art(item: Row) -> bool:
    return "ART" in item["case"]


_PAIRING = N_("how people with HIV now choose partners")
_BEHAVIOUR = N_("future behaviour")

QUESTIONS = {
    "routes_today": Question(
        N_("Where do new infections come from now?"),
        (
            *_all_of("papers_share", "couple_counts"),
            Check("later_couples", lambda item: item["case"] == "Predicted"),
        ),
        _PAIRING,
    ),
    "couples_levers": Question(
        N_("How much would treating discordant couples avert?"), _all_of("papers_share", "partner_testing"), _PAIRING
    ),
    "art_today": Question(
        N_("What would more or less ART change from today?"),
        (Check("goals", _is_of_art), *_all_of("interruption", "thembisa_testing")),
        _BEHAVIOUR,
    ),
    "routes": Question(
        N_("What do Bellan's papers find about routes in surveyed couples?"), _all_of("shares", "rates")
    ),
    "art_study": Question(
        N_("What would more ART have changed in couples in 2011?"),
        _all_of("next_year", "art_variants"),
        N_("an assumed effect of ART"),
    ),
    "sdp": Question(N_("What makes couples discordant, in the 2018 paper's model?"), _all_of("surveys", "simulation")),
    "dynamics": Question(
        N_("How does pairing shape an epidemic?"),
        (Check("pair_model", lambda item: item["variant"] == "The paper's Table 1"),),
        N_("an invented population"),
    ),
    "drivers": Question(N_("Why do countries differ?"), _all_of("regression"), N_("an association in 16 places")),
    "discordant": Question(
        N_("What share of infections were in known discordant couples?"),
        _all_of("identifiable"),
        N_("the middles of published ranges"),
    ),
    "baseline": Question(
        N_("What happens if today's programmes continue?"),
        _all_of("back_test", "survey_incidence", "age_and_sex", "sex_ratio", "survey_coverage", "thembisa"),
        _BEHAVIOUR,
    ),
    "prevention": Question(
        N_("What would more prevention avert?"),
        (Check("goals", lambda item: not _is_of_art(item)), Check("lenacapavir")),
        N_("how well people use it outside trials"),
    ),
    "value": Question(
        N_("What is worth its price?"),
        # The last has only whether money is saved, and a ratio of two such chances would mean nothing.
        (*_all_of("cost_effectiveness", "lenacapavir_price"), Check("circumcision", lambda item: False)),
        N_("prices scaled from a few countries"),
    ),
    "spending": Question(
        N_("Who pays for what today?"), _all_of("funding_totals", "funding_shares"), N_("old budgets carried forward")
    ),
    "funding": Question(
        N_("What would a loss of funding do?"),
        _all_of("funding_infections", "funding_deaths", "funding_south_africa", "funding_region", "funding_2025"),
        N_("how the handover goes"),
    ),
    "fit": Question(N_("What does the couple model find in your own survey?"), _all_of("likelihood", "posterior")),
}
