"""A calibrated place carried to 2040 under a strategy.

Rates drive coverage. The rates of starting ART are solved for with no other lever, and then held while the others act.
Were coverage itself held, each infection prevented would take someone else off treatment.

The share of services that a cut closes is likewise solved for alone, and then held. Were it solved for with the rest of
a strategy, each person whom the strategy brought to ART would push someone else off it.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from couplesim.planner.model import layout as L
from couplesim.planner.model import uncertainty
from couplesim.planner.model.history import history, outcome_of
from couplesim.planner.model.outcome import Outcome
from couplesim.planner.model.programmes import EFFICACIES, Programme, actions_of
from couplesim.planner.model.setting import Setting, step_ends
from couplesim.planner.model.solver import Actions, Solution, World, advance
from couplesim.planner.model.unknowns import rates, trend_knots
from couplesim.planner.prices import PRICES
from couplesim.runtime.arrays import Floats, Ints


def yearly(path: Floats) -> Floats:
    """A path's mean in each year, as a column."""
    return ((path[:-1] + path[1:]) / 2).reshape(-1, L.STEPS).mean(axis=1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Outlook:
    """A place at the end of its data. Every array's last axis is draws, which every strategy shares."""

    setting: Setting
    unknowns: Floats
    world: World
    last_incidence: Floats
    efficacy_scores: Floats
    price_scores: Floats
    peak_incidence: float
    """The highest that the mean has been."""

    @classmethod
    def of(cls, setting: Setting, unknowns: Floats) -> tuple["Outlook", Outcome]:
        """The outlook, and the past that led to it."""
        last, draws = setting.last_data_year, unknowns.shape[1]
        past, people = history(setting, unknowns, trend_knots(last))
        contact, mortality = uncertainty.drift(last + 1, L.LAST_YEAR, last, draws)
        year = last + 1 - L.FIRST_YEAR
        given, paths = setting.given[year:], setting.paths[year * L.STEPS :]
        world = World(people, rates(unknowns), unknowns[-1] + contact, mortality, given, paths)
        scores = uncertainty.scores(EFFICACIES, draws, 2), uncertainty.scores(len(PRICES), draws, 3)
        return cls(
            setting, unknowns, world, past.incidence[-1], *scores, float(past.incidence.mean(axis=1).max())
        ), past

    def forget(self) -> None:
        """Drop the remembered runs, which are large."""
        vars(self).pop("_alone", None)

    def some(self, draws: Ints) -> "Outlook":
        by_draw = ("people", "rates", "trend", "mortality")
        world = replace(self.world, **{name: getattr(self.world, name)[:, draws] for name in by_draw})
        scores = self.efficacy_scores[:, draws], self.price_scores[:, draws]
        return Outlook(
            self.setting, self.unknowns[:, draws], world, self.last_incidence[draws], *scores, self.peak_incidence
        )

    @property
    def years(self) -> range:
        return range(self.setting.last_data_year + 1, L.LAST_YEAR + 1)

    @cached_property
    def times(self) -> Floats:
        return step_ends(self.years[0], L.LAST_YEAR)

    @cached_property
    def _usual(self) -> Solution:
        return advance(self.world, Actions.none(self.world), L.FOR_STARTS)

    @cached_property
    def _alone(self) -> Callable[[int, bytes, float], Solution]:
        """The run that solves for one change to ART, with nothing else acting."""
        world, usual = self.world, self._usual.programme

        @lru_cache(maxsize=2)
        def solve(action: int, course: bytes, amount: float) -> Solution:
            actions = Actions.none(world)
            actions.course[:, action], actions.amounts[action] = np.frombuffer(course), amount
            return advance(world, actions, L.FOR_STARTS if action == L.MORE_ART else L.FOR_CUT, usual)

        return solve

    @cached_property
    def baseline(self) -> Outcome:
        return outcome_of(self.setting, self.unknowns, self._usual, self.years)

    def solve(self, actions: Actions) -> Solution:
        used = actions.used
        alone = {
            action: self._alone(action, actions.course[:, action].tobytes(), actions.amounts[action, 0])
            for action in used & {L.MORE_ART, *actions.cuts}
        }
        if len(used) == len(alone) <= 1:
            return next(iter(alone.values()), self._usual)
        held, rows = alone.get(L.MORE_ART, self._usual).programme.copy(), np.array([L.CLOSING, L.OPENING])
        for place, cut in enumerate(actions.cuts):
            held[..., rows + place, :] = alone[cut].programme[..., rows, :]
        return advance(self.world, actions, L.FOR_NOTHING, held)

    def project(self, programme: Programme) -> Outcome:
        solution = self.solve(actions_of(programme, self.setting, self.times, self.efficacy_scores))
        services = 1 - yearly(programme.lost("pregnancy", self.times))
        return outcome_of(self.setting, self.unknowns, solution, self.years, services)
