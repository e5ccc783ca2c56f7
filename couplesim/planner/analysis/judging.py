"""What a strategy achieves and costs against the baseline, draw by draw."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from couplesim.core.results import Row
from couplesim.core.summaries import bands
from couplesim.language.messages import Note
from couplesim.planner.model.future import Outlook
from couplesim.planner.model.health import dalys
from couplesim.planner.model.outcome import Outcome
from couplesim.planner.model.programmes import Cut, Lever, Programme
from couplesim.planner.model.volumes import Bought, bought
from couplesim.planner.prices import PRICES, TODAYS
from couplesim.planner.settings import Lapse, Plan, Strategy
from couplesim.runtime.arrays import Floats

_FEW_DRAWS = 16


def mean_rows(quantity: str, draws: Floats, **keys: Any) -> list[Row]:
    """Values are means, so that they add up across years, sexes and routes, and divide into costs."""
    return bands(quantity, draws, draws.mean(axis=0), **keys)


def share_rows(quantity: str, part: Floats, whole: Floats, **keys: Any) -> list[Row]:
    with np.errstate(divide="ignore", invalid="ignore"):
        return bands(quantity, part / whole, part.mean(axis=0) / whole.mean(axis=0), **keys)


@dataclass(frozen=True, eq=False)
class Judge:
    outlook: Outlook
    plan: Plan

    def programme(self, levers: Iterable[Lever] = (), cuts: Iterable[Lapse] = ()) -> Programme:
        return Programme(
            tuple(levers), tuple(Cut(*cut) for cut in cuts), self.plan.circumcised_now, self.plan.counselling_effect
        )

    def trying(self, levers: Iterable[Lever] = (), cuts: Iterable[Lapse] = ()) -> "Trial":
        programme = self.programme(levers, cuts)
        return Trial(self, programme, self.outlook.project(programme))

    def of(self, strategy: Strategy) -> "Trial":
        return self.trying(strategy.levers, strategy.all_cuts)

    @cached_property
    def baseline(self) -> "Trial":
        """Judged by a copy: a circle of references would keep the outlook's arrays until a full garbage collection."""
        return Trial(replace(self), self.programme(), self.outlook.baseline)

    @cached_property
    def quick(self) -> "Judge":
        """On a few draws, chosen to stand for all: a search needs hundreds of runs."""
        run, last = self.outlook.baseline, self.outlook.last_incidence
        features = np.vstack([run.by_group.sum(axis=0), run.by_route.sum(axis=0), run.deaths.sum(axis=0), last])
        features = np.vstack([features / features.mean(axis=1, keepdims=True) - 1, 0.1 * self.outlook.efficacy_scores])
        samples = np.argsort(np.random.default_rng(0).random((2000, len(last))), axis=1)[:, :_FEW_DRAWS]
        best = samples[np.square(features[:, samples].mean(axis=2)).sum(axis=0).argmin()]
        return replace(self, outlook=self.outlook.some(best))

    @cached_property
    def weights(self) -> Floats:
        """Each year's worth in the first projected one."""
        return (1 + self.plan.discount) ** -np.arange(len(self.outlook.years), dtype=float)

    @cached_property
    def prices(self) -> dict[str, float]:
        return {item: getattr(self.plan, item) for item in PRICES}

    @cached_property
    def price_errors(self) -> dict[str, Floats]:
        """Each draw's multiplier of each price. Its mean is one."""
        spreads = np.array([np.log(price.high / price.low) / 3.92 for price in PRICES.values()])
        errors = np.exp(spreads[:, None] * self.outlook.price_scores)
        return dict(zip(PRICES, errors / errors.mean(axis=1, keepdims=True)))

    @cached_property
    def estimated_today(self) -> dict[str, float]:
        """Each of today's programmes in the first projected year, from volumes and prices."""
        found = dict.fromkeys(TODAYS, 0.0)
        for (programme, item), units in self.baseline.bought.items():
            found[programme] += self.prices[item] * float(units[0].mean())
        return found

    @cached_property
    def scales(self) -> dict[str, float]:
        """What makes each of today's programmes cost what the user says that it does."""
        given = {name: getattr(self.plan, f"spend_{name}") for name in TODAYS}
        return {
            name: 1e6 * millions / self.estimated_today[name]
            for name, millions in given.items()
            if millions is not None and self.estimated_today[name] > 0
        }

    def price(self, programme: str, item: str) -> float:
        return self.prices[item] * self.scales.get(programme, 1)


@dataclass(frozen=True, eq=False)
class Trial:
    """One projection. Totals run to 2040, and have one value a draw."""

    judge: Judge
    programme: Programme
    run: Outcome

    @cached_property
    def bought(self) -> Bought:
        return bought(self.judge.outlook, self.programme, self.run)

    @cached_property
    def spending(self) -> dict[str, Floats]:
        """Each programme's mean in each year, not discounted."""
        found: dict[str, Floats] = {}
        for (programme, item), units in self.bought.items():
            found[programme] = found.get(programme, 0) + self.judge.price(programme, item) * units.mean(axis=1)
        return found

    @cached_property
    def by_price(self) -> dict[str, Floats]:
        """The discounted spending that each price accounts for."""
        found: dict[str, Floats] = {}
        for (programme, item), units in self.bought.items():
            found[item] = found.get(item, 0) + self.judge.price(programme, item) * (self.judge.weights @ units)
        return found

    @cached_property
    def extra_by_price(self) -> dict[str, Floats]:
        return {item: cost - self.judge.baseline.by_price.get(item, 0) for item, cost in self.by_price.items()}

    @cached_property
    def extra_cost(self) -> float:
        return float(sum(cost.mean() for cost in self.extra_by_price.values()))

    @cached_property
    def extra_cost_draws(self) -> Floats:
        """With the prices' own uncertainty."""
        return np.sum([cost * self.judge.price_errors[item] for item, cost in self.extra_by_price.items()], axis=0)

    def cost_rows(self, quantity: str, **keys: Any) -> list[Row]:
        return bands(quantity, self.extra_cost_draws, np.array(self.extra_cost), **keys)

    @cached_property
    def _dalys(self) -> Floats:
        return self.judge.weights @ dalys(self.run, self.judge.outlook.setting, self.judge.plan.discount)

    def total(self, measure: str) -> Floats:
        """Of ``infections``, ``deaths``, ``child_infections`` or ``dalys``. Only DALYs are discounted."""
        return self._dalys if measure == "dalys" else getattr(self.run, measure).sum(axis=0)

    def averted(self, measure: str = "infections") -> Floats:
        if measure == "incidence":
            return self.incidence_cut - self.judge.baseline.incidence_cut
        return self.judge.baseline.total(measure) - self.total(measure)

    @property
    def passes_the_peak(self) -> bool:
        """Whether incidence goes where neither the past nor the baseline has been."""
        peak = max(self.judge.outlook.peak_incidence, self.judge.baseline.run.incidence.mean(axis=1).max())
        return bool(self.run.incidence.mean(axis=1).max() > 1.05 * peak)

    @property
    def cautions(self) -> list[Note]:
        note = Note(
            "With the cut, incidence passes its highest past level. The model assumes that nobody changes "
            "their behaviour and that no other money is found, so read the harm as an order of magnitude."
        )
        return [note] * self.passes_the_peak

    @property
    def incidence_cut(self) -> Floats:
        """The fall from the last year with data to the target year."""
        outlook = self.judge.outlook
        return 1 - self.run.incidence[outlook.years.index(self.judge.plan.target_year)] / outlook.last_incidence
