"""Each country's own projection, and their totals."""

from itertools import compress

import numpy as np

from couplesim.core.results import DRAWS, Result, Row
from couplesim.core.summaries import kept_draws, mean_rows, share_rows
from couplesim.epidemic.assumptions import INCIDENCE_CEILING
from couplesim.estimates.quality import fits_poorly, held_down
from couplesim.language.messages import Note
from couplesim.planner.analysis.baseline import evaluator_for
from couplesim.planner.analysis.cautions import of_thinning, too_early
from couplesim.planner.labels import in_a_note
from couplesim.planner.settings import Plan
from couplesim.region import funding
from couplesim.region.settings import Region
from couplesim.region.starts import start
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress, heavy

_MEASURES = ("infections", "deaths", "child_infections")
_SHARES = {"infections": "averted_share", "deaths": "deaths_averted_share"}


def _totals(plan: Plan, name: str) -> tuple[Floats, list[bool]]:
    """Shape (the baseline and each strategy, measure, draw), and whether each strategy passes the past's peak."""
    evaluator = evaluator_for(plan.but(country=name), start(name).outlook)
    evaluations = [evaluator.baseline, *map(evaluator.of, plan.strategies)]
    evaluator.outlook.forget()
    totals = np.array([[evaluation.total(measure) for measure in _MEASURES] for evaluation in evaluations])
    return totals, [evaluation.passes_the_peak for evaluation in evaluations[1:]]


def _rows(scenario: Region, name: str, measure: str, usual: Floats, averted: Floats) -> list[Row]:
    """Arrays have the shape (country, draw). Draws are added in rank order, as if countries erred together."""
    order, countries = np.argsort(averted, axis=1), scenario.covered
    together, whole = (np.take_along_axis(each, order, axis=1).sum(axis=0) for each in (averted, usual))
    rows = mean_rows(f"{measure}_averted", averted.T, strategy=name, country=countries)
    [total] = mean_rows(f"region_{measure}_averted", together, strategy=name)
    rows.append(total | {DRAWS: kept_draws(averted)})
    if share := _SHARES.get(measure):
        apart = np.random.default_rng(0).permuted(np.tile(averted, 10), axis=1).sum(axis=0)
        rows += mean_rows(f"independent_{measure}_averted", apart, strategy=name)
        rows += share_rows(share, averted.T, usual.T, strategy=name, country=countries)
        rows += share_rows(f"region_{share}", together, whole, strategy=name)
    return rows


def _cautions(scenario: Region, passing: list[list[bool]]) -> list[Note]:
    """``passing`` says for each country and strategy whether incidence passes the past's peak."""
    notes: list[Note] = []
    for strategy, passes in zip(scenario.strategies, zip(*passing)):
        notes += too_early(strategy, max(start(name).outlook.years[0] for name in scenario.covered))
        notes += [note for note in of_thinning(strategy, scenario.plan.today.thinning) if note not in notes]
        if any(passes):
            notes.append(
                Note(
                    "“{name:own}”: incidence passes its highest past level in {countries:list}. The model assumes that "
                    "nobody changes their behaviour, so read the harm there as an order of magnitude.",
                    name=in_a_note(strategy.name),
                    countries=list(compress(scenario.covered, passes)),
                )
            )
        for lever in (lever for lever in strategy.levers if lever.kind == "art"):
            if above := [name for name in scenario.covered if start(name).outlook.art_today > lever.coverage]:
                notes.append(
                    Note(
                        "“{name:own}”: its ART coverage is below today's, and so a cut, in {countries:list}.",
                        name=in_a_note(strategy.name),
                        countries=above,
                    )
                )
    if rough := [name for name in scenario.covered if fits_poorly(start(name).summary)]:
        notes.append(Note("Treat these countries' results as rough; the planner says why: {names:list}.", names=rough))
    return notes


def _strategies(scenario: Region, progress: Progress) -> Result:
    plan, found = scenario.plan, []
    for done, name in enumerate(scenario.covered):
        progress(done / len(scenario.covered))
        found.append(_totals(plan, name))
    totals, passing = zip(*found)
    usual, *others = np.transpose(totals, (1, 2, 0, 3))
    rows = [
        item
        for strategy, own in zip(scenario.strategies, others)
        for measure, before, after in zip(_MEASURES, usual, own)
        for item in _rows(scenario, strategy.name, measure, before, before - after)
    ]
    return Result.of(rows, _cautions(scenario, list(passing)))


def _held_down(scenario: Region) -> list[Note]:
    if not (names := [name for name in scenario.covered if held_down(start(name).outlook)]):
        return []
    return [
        Note(
            "The epidemic could keep growing in {countries:and}. There the baseline assumes that incidence levels off, "
            "at about {times:num} times today's or less.",
            countries=names,
            times=INCIDENCE_CEILING,
        )
    ]


@heavy()
def analyse(scenario: Region, progress: Progress) -> Result:
    parts = [_strategies(scenario, progress)] if scenario.strategies else []
    parts += [funding.analyse(scenario, progress)] if scenario.changes else []
    notes = [note for part in parts for note in part.notes]
    if parts:
        notes += _held_down(scenario)
    drawn = [item for part in parts for item in part.drawn]
    return Result([item for part in parts for item in part.rows], notes, drawn=drawn)
