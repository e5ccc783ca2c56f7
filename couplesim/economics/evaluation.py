"""What a package achieves and costs against the baseline, draw by draw."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from couplesim.core.results import Row
from couplesim.core.summaries import bands
from couplesim.economics.few_draws import relative, standing_for_all
from couplesim.economics.health import dalys
from couplesim.economics.prices import PRICES
from couplesim.economics.settings import Costing
from couplesim.epidemic.outcome import Outcome
from couplesim.epidemic.outlook import Outlook
from couplesim.epidemic.setting import yearly
from couplesim.language.messages import Note
from couplesim.programmes.effects import project
from couplesim.programmes.package import Lapse, Package, Pulled, Rations
from couplesim.programmes.rollout import Rollout, efficacy_scores
from couplesim.programmes.services import ILLNESS, SERVICES, listed_under
from couplesim.programmes.settings import Strategy
from couplesim.programmes.treatment_parts import TREATMENT_PARTS
from couplesim.programmes.volumes import Volumes, volumes_of
from couplesim.runtime.arrays import Floats, Ints, ratio

TO_THE_HORIZON = {"infections": "lifetime_infections", "deaths": "lifetime_deaths", "dalys": "dalys"}
"""The measure by which each of the ``OBJECTIVES`` is judged."""
_UNPRICED = "unpriced"
"""In place of an item, for the spending that no price accounts for."""
Amount = TypeVar("Amount", float, Floats)


def listed(by_programme: dict[str, Amount]) -> dict[str, Amount]:
    """Added up under the names that a table of spending has."""
    found: dict[str, Any] = {}
    for programme, amount in by_programme.items():
        found[listed_under(programme)] = found.get(listed_under(programme), 0) + amount
    return found


@dataclass(frozen=True, eq=False)
class Evaluator:
    outlook: Outlook
    costing: Costing
    today: Package = field(default_factory=Package)
    """With no levers and no cuts."""
    surcharges: Mapping[str, float] = field(default_factory=dict)
    """What is spent today on each unit of a service, beyond its price. Only the baseline's units bear it."""
    art_parts: Mapping[str, float] = field(default_factory=dict)
    """What is spent today on each part of a year of ART."""

    def package(self, levers: Iterable[Pulled] = (), cuts: Iterable[tuple[Any, ...]] = ()) -> Package:
        return replace(self.today, levers=tuple(levers), cuts=tuple(Lapse(*cut) for cut in cuts))

    def evaluate(self, levers: Iterable[Pulled] = (), cuts: Iterable[tuple[Any, ...]] = ()) -> "Evaluation":
        package = self.package(levers, cuts)
        return Evaluation(self, package, project(self.outlook, package))

    def rationed(self, rations: Rations, levers: Iterable[Pulled] = ()) -> "Evaluation":
        package = replace(self.today, rations=rations, levers=tuple(levers))
        return Evaluation(self, package, project(self.outlook, package))

    def of(self, strategy: Strategy) -> "Evaluation":
        return self.evaluate(strategy.levers, strategy.all_cuts)

    @cached_property
    def baseline(self) -> "Evaluation":
        """Evaluated by a copy, since a circle of references would keep the outlook's arrays in memory for longer."""
        return Evaluation(replace(self), self.today, self.outlook.baseline)

    @cached_property
    def to_2040(self) -> "Evaluator":
        """The same, through the last year of decisions. That gives a budget's figures at a third of the work."""
        return replace(self, outlook=self.outlook.to_2040)

    @property
    def decided(self) -> int:
        """How many of the years are years of decisions."""
        return self.outlook.setting.timeline.never - self.outlook.years[0]

    @cached_property
    def subsample(self) -> "Evaluator":
        """The same, on a few draws that stand for all."""
        return self.on_a_few()

    def on_a_few(self, *stakes: Floats) -> "Evaluator":
        """A search needs hundreds of runs. Its draws are chosen to stand for all: in the baseline, in the efficacies,
        and above all in whatever is at stake."""
        run, last = self.baseline.whole, self.outlook.last_incidence
        usual = np.vstack([run.by_group.sum(axis=0), run.counts.by_route.sum(axis=0), run.deaths.sum(axis=0), last])
        features = [relative(usual), 0.1 * efficacy_scores(self.outlook), *(3 * relative(each) for each in stakes)]
        return replace(self, outlook=self.outlook.some(standing_for_all(np.vstack(features))))

    @cached_property
    def weights(self) -> Floats:
        """Each year's worth in the first projected one."""
        return (1 + self.costing.discount) ** -np.arange(len(self.outlook.years), dtype=float)

    def worth(self, yearly: Floats) -> float:
        """The discounted sum of an amount for each of the first years."""
        return float(self.weights[: len(yearly)] @ yearly)

    @cached_property
    def prices(self) -> dict[str, float]:
        return self.costing.prices

    @cached_property
    def price_errors(self) -> dict[str, Floats]:
        """Each draw's multiplier of each price. Its mean is one."""
        spreads = np.array([np.log(high / low) / 3.92 for low, high in self.costing.ranges.values()])
        errors = np.exp(spreads[:, None] * self.outlook.scores(len(PRICES), 3))
        return dict(zip(PRICES, errors / errors.mean(axis=1, keepdims=True))) | {_UNPRICED: np.ones(errors.shape[1])}

    @cached_property
    def estimated_today(self) -> dict[str, float]:
        """Dollars for each of today's services in the first projected year."""
        return {name: float(self.baseline.spending[name][0]) for name in SERVICES}

    @cached_property
    def in_use(self) -> dict[str, float]:
        """One for each of today's services that serves anyone. The others have nothing to cut."""
        return {name: 1.0 for (name, _), units in self.baseline.volumes.items() if name in SERVICES and units.any()}

    @cached_property
    def usual_units(self) -> dict[str, Floats]:
        """The baseline's volume of each of today's services, by year and draw."""
        return {name: units for (name, _), units in self.baseline.volumes.items() if name in SERVICES}


@dataclass(frozen=True, eq=False)
class Cost:
    """Discounted dollars, against the baseline."""

    by_price: dict[str, Floats]
    errors: dict[str, Floats]

    @classmethod
    def between(cls, own: dict[str, Floats], usual: dict[str, Floats], errors: dict[str, Floats]) -> "Cost":
        return cls({item: cost - usual.get(item, 0) for item, cost in own.items()}, errors)

    @cached_property
    def mean(self) -> float:
        return float(sum(cost.mean() for cost in self.by_price.values()))

    @cached_property
    def draws(self) -> Floats:
        """With the prices' own uncertainty."""
        return np.sum([cost * self.errors[item] for item, cost in self.by_price.items()], axis=0)

    def among(self, draws: Ints) -> "Cost":
        return Cost(*({item: each[draws] for item, each in part.items()} for part in (self.by_price, self.errors)))

    def for_each(self, quantity: str, averted: Floats, **keys: Any) -> list[Row]:
        """Nothing, unless something is averted. A saving costs nothing, and is said apart: a negative ratio would
        look better the less health it bought."""
        if averted.mean() <= 0:
            return []
        return bands(
            quantity, ratio(np.maximum(self.draws, 0), averted), np.maximum(self.mean, 0) / averted.mean(), **keys
        )

    def rows(self, quantity: str, **keys: Any) -> list[Row]:
        return bands(quantity, self.draws, np.array(self.mean), **keys)


@dataclass(frozen=True, eq=False)
class Evaluation:
    """One projection. Totals have one value a draw. Those called ``lifetime``, and DALYs, run to the horizon, and the
    rest to the last year of decisions."""

    evaluator: Evaluator
    package: Package
    whole: Outcome
    """To the horizon."""

    @cached_property
    def run(self) -> Outcome:
        return self.whole.through(self.evaluator.outlook.setting.timeline.last_decision)

    @cached_property
    def volumes(self) -> Volumes:
        return volumes_of(self.evaluator.outlook, self.package, self.whole)

    @cached_property
    def _dollars(self) -> dict[tuple[str, str], Floats]:
        """For each programme and item, by year and draw. More of anything costs its price, and a cut also saves its
        share of what is spent beyond that."""
        evaluator, rollout = self.evaluator, Rollout(self.evaluator.outlook, self.package)
        dollars = {key: evaluator.prices[key[1]] * units for key, units in self.volumes.items()}
        for name, surcharge in evaluator.surcharges.items():
            kept = 1 - yearly(rollout.lost(name, SERVICES[name].part_of))
            dollars[name, _UNPRICED] = surcharge * kept * evaluator.usual_units[name]
        if any(lever.kind == "art" and lever.coverage < evaluator.outlook.art_today for lever in self.package.levers):
            treated = np.minimum(self.volumes["treatment", "art"], evaluator.usual_units["treatment"])
            dollars["treatment", _UNPRICED] = evaluator.surcharges.get("treatment", 0) * treated
        for part in TREATMENT_PARTS:
            if (lost := yearly(rollout.lost(part))).any():
                dollars["treatment", _UNPRICED] -= evaluator.art_parts[part] * lost * self.volumes["treatment", "art"]
        return dollars

    @cached_property
    def spending(self) -> dict[str, Floats]:
        """Each programme's mean in each year of decisions, not discounted."""
        found: dict[str, Floats] = {}
        for (programme, _), dollars in self._dollars.items():
            found[programme] = found.get(programme, 0) + dollars[: self.evaluator.decided].mean(axis=1)
        return found

    def _by_price(self, years: int) -> dict[str, Floats]:
        found: dict[str, Floats] = {}
        for (_, item), dollars in self._dollars.items():
            found[item] = found.get(item, 0) + self.evaluator.weights[:years] @ dollars[:years]
        return found

    @cached_property
    def by_price(self) -> dict[str, Floats]:
        """The discounted spending that each item's price accounts for."""
        return self._by_price(self.evaluator.decided)

    @cached_property
    def lifetime_by_price(self) -> dict[str, Floats]:
        return self._by_price(len(self.whole.years))

    @cached_property
    def extra(self) -> "Cost":
        return Cost.between(self.by_price, self.evaluator.baseline.by_price, self.evaluator.price_errors)

    @cached_property
    def lifetime_extra(self) -> "Cost":
        return Cost.between(
            self.lifetime_by_price, self.evaluator.baseline.lifetime_by_price, self.evaluator.price_errors
        )

    @cached_property
    def _dalys(self) -> Floats:
        return self.evaluator.weights @ dalys(
            self.whole, self.evaluator.outlook.setting, self.evaluator.costing.discount
        )

    def total(self, measure: str) -> Floats:
        """Of ``infections``, ``deaths``, ``child_infections`` or ``child_deaths``; of ``all_infections`` or
        ``all_deaths``, which add the children's to the adults'; or of what runs to the horizon:

        - ``dalys``, which alone of these are discounted;
        - ``lifetime_infections`` and ``lifetime_deaths``, at all ages.
        """
        if measure == "dalys":
            return self._dalys
        if (count := measure.removeprefix("lifetime_")) != measure:
            return (getattr(self.whole, count) + getattr(self.whole, f"child_{count}")).sum(axis=0)
        if (count := measure.removeprefix("all_")) != measure:
            return self.total(count) + self.total(f"child_{count}")
        return getattr(self.run, measure).sum(axis=0)

    def averted(self, measure: str = "infections") -> Floats:
        return self.evaluator.baseline.total(measure) - self.total(measure)

    def care_costs(self, since: int = 0) -> Floats:
        """The discounted cost of ART after the years of decisions, and of hospital care from a year's place on."""
        weights, later = self.evaluator.weights, self.evaluator.decided
        art, hospital = self._dollars["treatment", "art"], self._dollars[ILLNESS, ILLNESS]
        return weights[later:] @ art[later:] + weights[since:] @ hospital[since:]

    def incidence_cut(self, year: int) -> Floats:
        """The fall since the last year with data."""
        return 1 - self.run.incidence[self.run.years.index(year)] / self.evaluator.outlook.last_incidence

    @property
    def passes_the_peak(self) -> bool:
        """Whether incidence goes where neither the past nor the baseline has been."""
        peak = max(self.evaluator.outlook.peak_incidence, self.evaluator.baseline.run.incidence.mean(axis=1).max())
        return bool(self.run.incidence.mean(axis=1).max() > 1.05 * peak)

    @property
    def cautions(self) -> list[Note]:
        if not self.passes_the_peak:
            return []
        note = Note(
            "With the cut, incidence passes its highest past level. The model assumes that nobody changes "
            "their behaviour and that no other money is found, so read the harm as an order of magnitude."
        )
        return [note]
