"""One country today, beside the papers' estimates and all the other countries."""

from typing import Any

from couplesim.comparisons.analysis.discordant import as_published
from couplesim.core import published, store
from couplesim.core.countries import GROUPS, MAIN_ACUTE, WEST_AFRICA, group_of
from couplesim.core.results import VALUES, Result, Row, row
from couplesim.core.summaries import bands
from couplesim.couples import inputs as studies
from couplesim.couples.analysis.fitted import thin_data
from couplesim.couples.analysis.next_year import partners_shares, year_projected
from couplesim.couples.analysis.routes import comparison, survey_years
from couplesim.couples.model.group import discordant_proportion
from couplesim.economics.evaluation import Evaluation, Evaluator
from couplesim.epidemic.effects import Effects
from couplesim.epidemic.structure import ALL_COUPLES
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.estimates.couples import couples_route_rows
from couplesim.overview.settings import Overview
from couplesim.planner.analysis.baseline import evaluator_for, starting_point, years_shown
from couplesim.planner.analysis.plan import averted_share
from couplesim.planner.settings import BASELINE, PRESETS, Plan
from couplesim.programmes.settings import USUAL_START
from couplesim.runtime.threads import Progress

_CHAMPREDON_YEAR = 2013
"""That model is of no country and no year, so it stands at the year of its paper."""


def none_within_couples(evaluator: Evaluator) -> Evaluation:
    """From the year in which levers start, nobody of any age infects a steady partner."""
    outlook, effects = evaluator.outlook, Effects()
    effects.lower_risk(ALL_COUPLES, ("partner",), (outlook.times >= USUAL_START).astype(float), 1.0)
    return Evaluation(evaluator, evaluator.today, outlook.project(effects))


def plan_for(scenario: Overview) -> Plan:
    return Plan(country=scenario.country, calibration=scenario.calibration, horizon=LAST_DECISION)


def _today(scenario: Overview) -> Result:
    """The planner's own rows, where it has them."""
    plan = plan_for(scenario)
    baseline, usual = starting_point(plan)
    evaluator, last = evaluator_for(plan, baseline.outlook), usual.value("last_data_year")
    rows = [
        *usual.select("new_infection_share", "last_data_year", "total_infections"),
        usual.one("new_infections", strategy=BASELINE, year=last),
        *couples_route_rows(years_shown(baseline)),
        averted_share(evaluator.of(PRESETS["Discordant couples only"]), "discordant_couples"),
        averted_share(none_within_couples(evaluator), "none_within_couples"),
        averted_share(evaluator.of(PRESETS["Combination"]), "combination"),
    ]
    # The page says in its own words that couples are borrowed, and the planner lists the rest.
    return Result.of(map(dict, rows), [note for note in usual.notes if "inputs" not in note.values])


def _papers(country: str) -> list[Row]:
    """Each paper's share from partners, at its own year and with its own denominator."""
    rows, group_name = [], group_of(country)
    for study, names in GROUPS.items():
        if group_name in names:
            group = studies.group(group_name, study, MAIN_ACUTE[study])
            for denominator, shares in partners_shares(group).items():
                keys: dict[str, Any] = {
                    "paper": f"bellan_{study}",
                    "denominator": denominator,
                    "year": year_projected(group),
                }
                rows += bands("paper_share", shares, **keys, route="within")
    of_everyone = {"quantity": "paper_share", "denominator": "in_everyone"}
    if year := published.chemaitelly_years().get(country):
        share = {part: value for part, value in as_published(country).items() if part in VALUES}
        rows.append(of_everyone | {"paper": "chemaitelly", "year": year, "route": "within"} | share)
    for route in ("singles", "within"):
        share = dict(zip(VALUES, published.CHAMPREDON_SHARES[f"{route}_share"]))
        rows.append(of_everyone | {"paper": "champredon", "year": _CHAMPREDON_YEAR, "route": route} | share)
    return rows


def _surveyed(name: str, everywhere: list[Row]) -> list[Row]:
    """How a group's surveyed couples were infected."""
    if name not in GROUPS[2018]:
        return []
    group = studies.group(name, 2018, MAIN_ACUTE[2018])
    rows = [
        {"quantity": "route_share"} | {key: item[key] for key in ("route", *VALUES)}
        for item in everywhere
        if item["country"] == name
    ]
    return [*rows, *survey_years(group), row("observed_sdp", float(discordant_proportion(group.counts)))]


def analyse(scenario: Overview, progress: Progress) -> Result:
    everywhere = comparison(2018, MAIN_ACUTE[2018], "both")
    rows = _surveyed(group_of(scenario.country), everywhere) + everywhere
    for country, shares in store.document("routes-today").items():
        rows += [{"country": country} | item | {"quantity": "country_infection_share"} for item in shares]
    if scenario.country == WEST_AFRICA:  # the planner is for one country
        return Result.of(rows, thin_data(studies.group(WEST_AFRICA, 2018, MAIN_ACUTE[2018]).counts))
    today = _today(scenario)
    return Result.of(rows + today.rows + _papers(scenario.country), today.notes)
