"""What a coverage averts, for comparing coverages and countries."""

from couplesim.core.results import Result
from couplesim.couples.view import sources
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.language.i18n import _
from couplesim.planner.answers import over_time
from couplesim.planner.settings import BASELINE
from couplesim.presenting.answers import Answers, Bars, Curve, Focus, Headline, Overlay, first_of, in_year, in_years
from couplesim.presenting.templates import Axis
from couplesim.treatment.labels import WORDS
from couplesim.treatment.settings import CHOSEN, Art


def _headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    assert isinstance(result.scenario, Art)
    if result.scenario.today:
        when = in_years(result.one("total_infections")["year"], LAST_DECISION)
        return {
            **first_of(result.select("averted_share"), _("Share of all adult infections averted"), when),
            **first_of(result.select("infections_averted"), WORDS.label("infections_averted"), when),
            **first_of(result.select("deaths_averted"), WORDS.label("deaths_averted"), when),
        }
    when = in_year(result.one("study_coverage")["year"])
    return {
        **first_of(result.select("averted_share"), WORDS.label("strategy_averted_share"), when, "averted_in_couples"),
        **first_of(result.select("incidence"), _("HIV-negative partners infected"), when),
    }


def _overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    scenario = result.scenario
    assert isinstance(scenario, Art)
    if scenario.today:
        strategy = BASELINE if scenario.coverage is None else CHOSEN
        return {
            "infections": over_time(result, "new_infections", strategy, _("In adults.")),
            "deaths": over_time(result, "aids_deaths", strategy, _("In adults.")),
        }
    own, basis = result.one("study_coverage"), sources.basis(scenario)
    coverage = own["value"] if scenario.coverage is None else scenario.coverage
    incidence = Axis(_("HIV-negative partners infected in a year"))
    return {
        "curve": Curve(
            _("Infections in {year}, by ART coverage", year=own["year"]),
            result.select("coverage_incidence"),
            "coverage",
            Axis(_("ART coverage"), domain=(0, 1)),
            incidence,
            f"{_('Each dot is the coverage that was chosen.')} {basis}",
            [item | {"coverage": coverage} for item in result.select("incidence")],
        ),
        "routes": Bars(
            _("By sex and route"), result.select("route_incidence"), incidence, WORDS.by("sex", "route"), basis
        ),
    }


ANSWERS = Answers(_headlines, _overlays)
