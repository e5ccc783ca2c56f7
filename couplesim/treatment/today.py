"""Another ART coverage from today. It is the planner's ART lever, with its usual timing."""

from couplesim.core.results import DRAWS, Result, row, without
from couplesim.core.running import compute
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.planner.analysis.cautions import IS_A_CUT
from couplesim.planner.settings import BASELINE, Plan
from couplesim.programmes.settings import Strategy
from couplesim.runtime.threads import Progress
from couplesim.treatment.settings import CHOSEN, Art

_YEARLY = ("art_coverage", "new_infections", "aids_deaths")
_TOTALS = ("averted_share", "infections_averted", "deaths_averted", "child_infections_averted")
_OF_THE_BASELINE = ("total_infections", "total_deaths", "last_data_year", "break_share")


def plan_for(scenario: Art) -> Plan:
    strategy = Strategy(name=f"{scenario.lever.coverage:.0%}", levers=(scenario.lever,))  # the planner's notes name it
    return Plan(
        country=scenario.country,
        calibration=scenario.calibration,
        strategies=(strategy,),
        horizon=LAST_DECISION,
        rankings=False,
    )


def analyse(scenario: Art, progress: Progress) -> Result:
    lever, plan = scenario.lever, plan_for(scenario)
    [strategy] = plan.strategies
    planned = compute(plan, progress)
    today = planned.one("art_coverage", strategy=BASELINE, year=planned.value("last_data_year"))
    rows = [without(today, "strategy") | {"quantity": "coverage_today"}]
    rows += planned.select(*_OF_THE_BASELINE) + planned.select(*_YEARLY, strategy=BASELINE)
    totals = [
        without(planned.with_draws(item), "strategy") for item in planned.select(*_TOTALS, strategy=strategy.name)
    ]
    if scenario.coverage is not None:
        rows += totals + [item | {"strategy": CHOSEN} for item in planned.select(*_YEARLY, strategy=strategy.name)]
        return Result.of(rows, [note for note in planned.notes if note.message != IS_A_CUT])  # the answer says so
    rows += [row(quantity, 0.0) for quantity in _TOTALS]
    if lever.coverage > today["value"]:
        rows.append({"coverage": lever.coverage} | without(totals[0], DRAWS) | {"quantity": "goal_averted_share"})
    return Result.of(rows, [note for note in planned.notes if strategy.name not in note.values.values()])
