"""The answers to a loss of money: moving none of what is left, or pouring it down the list, smoothly or roughly."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from couplesim.core.shared_settings import WHOLE
from couplesim.economics.allocation import Allocation, as_it_falls
from couplesim.economics.envelope import Envelope
from couplesim.economics.handover import roughly
from couplesim.economics.pouring import Step, pour
from couplesim.economics.priorities import Rules, steps_for
from couplesim.economics.settings import OBJECTIVES, Handover
from couplesim.economics.spending import IN_A_SENTENCE
from couplesim.economics.tiers import PROTECTED_TIER
from couplesim.language.i18n import N_
from couplesim.language.messages import Note
from couplesim.runtime.arrays import Floats

NO_REGRET = ("all_infections", "child_infections", "all_deaths")
_HARMS = dict(zip((*NO_REGRET, "dalys"), (N_("infections"), N_("child infections"), N_("deaths"), N_("DALYs"))))
_NOTICED = 0.01
"""A smaller difference would not show in two digits."""
Choice = tuple[list[Step], Allocation]


@dataclass(frozen=True, eq=False)
class Responses:
    envelope: Envelope
    rules: Rules
    handover: Handover = field(default_factory=Handover)

    @cached_property
    def unmoved(self) -> Allocation:
        return as_it_falls(self.envelope)

    def worse_in(self, moved: Allocation, measures: tuple[str, ...] = NO_REGRET, by: float = 0) -> list[str]:
        """The measures in which an allocation leaves more harm than moving nothing, by over some share."""
        unmoved = {each: self.unmoved.harm(each).mean() for each in measures}
        return [each for each, harm in unmoved.items() if moved.harm(each).mean() > harm + by * abs(harm) + 1e-6]

    def _by(self, objective: str) -> Choice:
        steps = steps_for(self.envelope, self.rules._replace(objective=objective))
        return steps, pour(self.envelope, steps)

    @cached_property
    def _first_choice(self) -> Choice:
        return self._by(self.rules.objective)

    @cached_property
    def with_no_regret(self) -> Choice:
        """The first objective's list that leaves no more of any harm, or else nothing is moved."""
        if not self.worse_in(self._first_choice[1]):
            return self._first_choice
        for objective in reversed(OBJECTIVES):
            if objective != self.rules.objective and not self.worse_in((other := self._by(objective))[1]):
                return other
        return self._first_choice[0], self.unmoved

    @property
    def _chosen(self) -> Choice:
        return self.with_no_regret if self.rules.no_regret else self._first_choice

    @property
    def steps(self) -> list[Step]:
        return self._chosen[0]

    @property
    def moved(self) -> Allocation:
        return self._chosen[1]

    @cached_property
    def rough(self) -> Allocation:
        return roughly(self.envelope, self.moved, self.handover)

    @property
    def deaths_from_a_years_delay(self) -> Floats:
        """Beyond the smooth handover's, with no patient lost."""
        late = roughly(self.envelope, self.moved, Handover(1, 0), self.envelope.needs.evaluator.to_2040)
        return late.evaluation.total("all_deaths") - self.moved.evaluation.total("all_deaths")

    @property
    def poured(self) -> Allocation:
        """The ``steps`` with the money that there is, even where the rule of no regret then moves nothing."""
        return self._first_choice[1] if self.moved is self.unmoved else self.moved

    @property
    def shortfalls(self) -> dict[str, float]:
        """For each protected programme that is not paid for, the most that it lacks in a year."""
        lacking: dict[str, float] = {}
        for step, cost, funded in zip(self.steps, self.poured.step_costs, self.poured.step_funded):
            if step.tier == PROTECTED_TIER and (most := float((cost * (1 - funded) * (funded < WHOLE)).max())):
                lacking[step.programme] = lacking.get(step.programme, 0) + most
        return lacking

    @property
    def cautions(self) -> Iterator[Note]:
        if self.moved is self.unmoved:
            yield Note("No list keeps the rule of no regret here, so no money is moved.")
        elif worse := [_HARMS[each] for each in self.worse_in(self.moved, tuple(_HARMS), _NOTICED)]:
            yield Note("Moving money like this leaves more {harms:and} than not moving it.", harms=worse)
        if short := [IN_A_SENTENCE[name] for name in self.shortfalls]:
            yield Note(
                "In some years, the money that is left cannot cover all that is protected: {names:and}.", names=short
            )
