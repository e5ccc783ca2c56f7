"""Each year's money shared among the programmes, and the epidemic that follows. Arrays are by year."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from couplesim.economics.envelope import Envelope, share
from couplesim.economics.evaluation import Evaluation, Evaluator
from couplesim.economics.needs import CARE, OTHER_SERVICES, WITH_SYSTEMS
from couplesim.economics.new_levers import NEW_LEVERS, levers_paid_for
from couplesim.economics.spending import PROGRAMMES, UNVALUED
from couplesim.programmes.package import Rations
from couplesim.programmes.treatment_parts import TREATMENT_PARTS
from couplesim.runtime.arrays import Floats

VALUED = ("treatment", *TREATMENT_PARTS, *OTHER_SERVICES)
"""What money can be given to, and the model can value. Here ``treatment`` is medicines and basic care."""
Shares = Mapping[str, Floats]


def run_with(
    evaluator: Evaluator, kept: Shares, places: Floats | None = None, lever_costs: Shares | None = None
) -> Evaluation:
    """The epidemic when these shares of today's services, and of any new levers, are paid for."""
    lost = {name: 1 - kept[name] for name in VALUED if name in kept and (kept[name] < 1 - 1e-9).any()}
    levers, paid = levers_paid_for(kept, lever_costs or {})
    if not lost and not levers and places is None:
        return evaluator.baseline
    return evaluator.rationed(Rations(lost, places, paid), levers)


def patients(evaluation: Evaluation) -> Floats:
    """How many come for ART, against the baseline's number."""
    ours, usual = (each.run.counts.places_wanted.mean(axis=1) for each in (evaluation, evaluation.evaluator.baseline))
    return share(ours, usual)


def by_programme(lines: Shares) -> dict[str, Floats]:
    """Dollars by line or by new lever, added up in the rows of a table of spending."""
    found = dict.fromkeys(PROGRAMMES, 0 * lines["systems"])
    for line, dollars in lines.items():
        row = NEW_LEVERS[line].programme if line in NEW_LEVERS else line if line in PROGRAMMES else "treatment"
        found[row] = found[row] + dollars
    return found


@dataclass(frozen=True, eq=False)
class Allocation:
    evaluation: Evaluation
    kept: Shares
    """The share that is paid for, of all that is ``VALUED`` or unvalued, and of any new levers."""
    lines: Shares
    """Dollars, by line or by new lever."""
    step_costs: list[Floats] = field(default_factory=list)
    step_funded: list[Floats] = field(default_factory=list)
    """Where it comes from a list, each step's dollars and the share of them that it gets."""
    lever_costs: Shares = field(default_factory=dict)
    """What all of each new lever on that list would cost."""

    @cached_property
    def spent(self) -> Shares:
        """Dollars, by the rows of a table of spending."""
        return by_programme(self.lines)

    @property
    def total(self) -> Floats:
        return np.sum(list(self.spent.values()), axis=0)

    def harm(self, measure: str) -> Floats:
        return 0.0 - self.evaluation.averted(measure)

    def deaths_added_at(self, score: float) -> float:
        """With a thinner service's assumed effects all at one place in their ranges, and the same services kept."""
        package = self.evaluation.package
        if package.rations is None:
            return 0.0
        evaluator = replace(
            self.evaluation.evaluator.to_2040, today=replace(package, thinning=package.thinning._replace(score=score))
        )
        deaths = evaluator.rationed(package.rations, package.levers).total("all_deaths")
        return float((deaths - self.evaluation.evaluator.baseline.total("all_deaths")).mean())


def where_it_falls(envelope: Envelope) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """The shares that are kept, and the dollars by line, if nobody moves money.

    What is withdrawn from medicines takes people off ART. The rest of treatment's money goes to basic care for those
    who still have medicines, then to monitoring, and then to retention.
    """
    need, loading = envelope.need, 1 + envelope.overhead
    systems_left = envelope.overhead * share(envelope.left["systems"], need["systems"])
    lacking = {line: need[line] - envelope.left[line] for line in ("medicines", *UNVALUED)}
    lacking |= {line: need[line] * (loading - systems_left) - envelope.left[line] for line in WITH_SYSTEMS}
    # Added money, and what cheaper delivery frees, fill the gaps in proportion.
    unfilled = envelope.gap / np.maximum(sum(np.maximum(dollars, 0) for dollars in lacking.values()), 1e-9)
    money = {
        line: np.maximum(need[line] - unfilled * np.maximum(dollars, 0) / (loading if line in WITH_SYSTEMS else 1), 0)
        for line, dollars in lacking.items()
    }
    care = np.sum([money[part] for part in CARE], axis=0)
    served = np.minimum(share(money["medicines"], need["medicines"]), share(care, need["basic_care"]))
    kept = {name: share(money[name], need[name]) for name in (*OTHER_SERVICES, *UNVALUED)}
    money["medicines"] = served * need["medicines"]
    for part in CARE:
        money[part] = np.minimum(care, served * need[part])
        care, kept[part] = care - money[part], share(money[part], served * need[part])
    money["systems"] = envelope.overhead * np.sum([money[line] for line in WITH_SYSTEMS], axis=0)
    del kept["basic_care"]
    return {"treatment": served} | kept, money


def as_it_falls(envelope: Envelope) -> Allocation:
    """ART has a fixed number of places, which nobody shares out."""
    kept, money = where_it_falls(envelope)
    others = {name: own for name, own in kept.items() if name != "treatment"}
    evaluation = run_with(envelope.needs.evaluator, others, kept["treatment"] if envelope.gap.any() else None)
    return Allocation(evaluation, kept, money)
