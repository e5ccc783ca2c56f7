"""What would change what a coverage averts. Until one is chosen, it is the one that the page suggests."""

from collections.abc import Collection
from functools import cache

from couplesim.core.results import Result
from couplesim.core.summaries import bands
from couplesim.couples.analysis.fitted import chosen_group
from couplesim.couples.analysis.next_year import year_projected
from couplesim.couples.inquiry import rates
from couplesim.economics.evaluation import Evaluation
from couplesim.language.i18n import _
from couplesim.planner.analysis.plan import evaluated
from couplesim.planner.inquiry import evaluator_of, fitted, health, years_counted
from couplesim.presenting.answers import Focus
from couplesim.presenting.inquiries import SLOW, Conclusion, Figures, Inquiry, Measure, by_fifths, one_by_one, row_of
from couplesim.runtime.arrays import Floats, Ints
from couplesim.treatment import study, today
from couplesim.treatment.settings import OF_THE_STUDY, Art

_SUGGESTED = 0.9
"""In the study's year."""
_FIFTHS_OF = 512


def _half(figure: str) -> Conclusion:
    return Conclusion(
        figure,
        0.5,
        _("treatment averts most of these infections"),
        _("treatment averts under half of these infections"),
    )


def _evaluation(scenario: Art) -> Evaluation:
    plan = today.plan_for(scenario)
    return evaluated(plan, evaluator_of(plan), plan.strategies[0])


def _from_today(start: Art) -> Inquiry:
    plan, usual = today.plan_for(start), cache(lambda: _evaluation(start))
    said = {"coverage": start.coverage, "when": years_counted(plan)}
    labels = {
        "averted_share": _("Share of all adult infections averted by ART for {coverage:pct}, {when}", **said),
        "infections_averted": _("Adult infections averted by ART for {coverage:pct}, {when}", **said),
        "deaths_averted": _("Adult AIDS deaths averted by ART for {coverage:pct}, {when}", **said),
    }
    return Inquiry(
        start,
        {name: Measure(name, label, row_of(name), _half("averted_share")) for name, label in labels.items()},
        one_by_one(start, lambda point, names, banded: health(_evaluation(point))),
        SLOW,
        fitted(plan, lambda chosen, names: health(usual(), chosen)),
        ignores=OF_THE_STUDY,
    )


def _drawn(scenario: Art, names: Collection[str]) -> dict[str, Floats]:
    found = study.in_each_draw(scenario)
    if "discordant_only" in names:
        found["discordant_only"] = study.treating_only_the_discordant(scenario, _SUGGESTED)
    return found


def _summarised(drawn: dict[str, Floats]) -> Figures:
    return {name: item for name, draws in drawn.items() for item in Result.of(bands(name, draws)).rows}


def _in_the_studys_year(start: Art) -> Inquiry:
    group, usual = chosen_group(start), cache(lambda: _drawn(start, ["discordant_only"]))
    said = {"coverage": start.coverage, "year": year_projected(group)}

    def among(chosen: Ints, names: Collection[str]) -> Figures:
        return _summarised({name: draws[chosen] for name, draws in usual().items()})

    measures = {
        "averted_share": Measure(
            "averted_share",
            _("Share of infections in couples in {year} averted by ART for {coverage:pct}", **said),
            row_of("averted_share"),
            _half("averted_share"),
        ),
        "discordant_only": Measure(
            "strategy_averted_share",
            _("Share of infections in couples in {year} averted by treating 90% in discordant couples alone", **said),
            row_of("strategy_averted_share", treating="discordant_only", coverage=_SUGGESTED),
            _half("discordant_only"),
        ),
        "incidence": Measure(
            "incidence",
            _("HIV-negative partners infected in {year}, with ART for {coverage:pct}", **said),
            row_of("incidence"),
        ),
    }
    meanings = rates.by_meaning(group.draws[:_FIFTHS_OF])
    return Inquiry(
        start,
        measures,
        one_by_one(start, lambda point, names, banded: _summarised(_drawn(point, names))),
        untyped={name: by_fifths(rates.NAMES[name], draws, among) for name, draws in meanings.items()},
        unset={"acute": start.fitted_acute},
    )


def inquiry(scenario: Art, focus: Focus) -> Inquiry:
    if scenario.today:
        return _from_today(scenario.but(coverage=scenario.lever.coverage))
    return _in_the_studys_year(scenario.but(coverage=_SUGGESTED) if scenario.coverage is None else scenario)
