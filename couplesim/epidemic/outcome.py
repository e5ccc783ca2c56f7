"""A run's counts as the quantities that people use."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from couplesim.epidemic.kernel.records import Counts
from couplesim.epidemic.structure import COUPLED, MEN, UNDER_25, UNDER_50, WOMEN, People, among
from couplesim.runtime.arrays import Floats, Ints

KEY_GROUPS = ("sex_workers", "clients", "msm", "young_women", "other_women", "other_men")
"""Each infection is counted under the first that fits."""
EVERY, YOUNG, OF_15_TO_49 = slice(None), slice(UNDER_25), slice(UNDER_50)


def summed(counts: Floats, ages: slice = EVERY, sex: int | None = None) -> Floats:
    """A table by year, sex, age and draw, over some ages of one sex or both."""
    return counts[:, :, ages].sum(axis=(1, 2)) if sex is None else counts[:, sex, ages].sum(axis=1)


def mid_year(new_years: Floats) -> Floats:
    return (new_years[1:] + new_years[:-1]) / 2


@dataclass(frozen=True, eq=False)
class Outcome:
    """Arrays have years first and draws last. People are counted at each year's end, and are adults unless named."""

    census: Counts
    """With a first year that holds only the people at the start."""
    years: range

    @property
    def counts(self) -> Counts:
        return self.census.at(np.s_[1:])

    def places(self, years: Any) -> Ints:
        """Where some years stand in the arrays."""
        return np.asarray(years).astype(int) - self.years[0]

    def since(self, year: int) -> "Outcome":
        skipped = year - self.years[0]
        return Outcome(self.census.at(np.s_[skipped:]), self.years[skipped:])

    def through(self, year: int) -> "Outcome":
        kept = year + 1 - self.years[0]
        return Outcome(self.census.at(np.s_[: kept + 1]), self.years[:kept])

    def then(self, later: "Outcome") -> "Outcome":
        census = Counts(np.concatenate([self.census.array, later.counts.array]))
        return Outcome(census, range(self.years[0], later.years[-1] + 1))

    @cached_property
    def infections(self) -> Floats:
        return self.counts.by_route.sum(axis=1)

    @cached_property
    def deaths(self) -> Floats:
        return summed(self.counts.deaths)

    @cached_property
    def with_hiv_by_sex(self) -> Floats:
        return self.counts.positive.sum(axis=2)

    @property
    def with_hiv(self) -> Floats:
        return self.with_hiv_by_sex.sum(axis=1)

    @property
    def on_art(self) -> Floats:
        return self.counts.treated.sum(axis=1)

    @property
    def art_coverage(self) -> Floats:
        return self.on_art / self.with_hiv

    @cached_property
    def prevalence(self) -> Floats:
        """At ages 15 to 49."""
        return summed(self.counts.positive, OF_15_TO_49) / summed(self.counts.everyone, OF_15_TO_49)

    def at_risk(self, ages: slice = OF_15_TO_49, sex: int | None = None) -> Floats:
        """The years that negative people live."""
        return mid_year(summed(self.census.everyone, ages, sex) - summed(self.census.positive, ages, sex))

    @cached_property
    def incidence(self) -> Floats:
        """At ages 15 to 49."""
        return summed(self.counts.infections, OF_15_TO_49) / self.at_risk()

    @cached_property
    def _years_lived(self) -> dict[tuple[People, bool], Floats]:
        return {}

    def years_lived(self, people: People, negative: bool = False) -> Floats:
        if (people, negative) not in self._years_lived:
            groups = self.census.group_negative if negative else self.census.group_everyone
            self._years_lived[people, negative] = mid_year(groups[:, among(people) > 0].sum(axis=1))
        return self._years_lived[people, negative]

    @property
    def by_group(self) -> Floats:
        """Infections in each of the ``KEY_GROUPS``."""
        clients, sex_workers, msm = self.counts.key_infections.swapaxes(0, 1)
        men, women = self.counts.infections.swapaxes(0, 1)
        young = women[:, YOUNG].sum(axis=1) - self.counts.young_sex_workers
        others = women.sum(axis=1) - young - sex_workers, men.sum(axis=1) - clients - msm
        return np.stack([sex_workers, clients, msm, young, *others], axis=1)

    def couples_seen_by(self, ages: slice = slice(-1)) -> Floats:
        """The share of couples in each of the ``STATUSES``, as each sex counts them. Shape (sex, year, status, draw).

        The model keeps people and not pairs. A negative person's partner is known, so each sex gives one kind of
        discordant couple, and those of its positive people who are not in the other kind give the concordant ones.
        ``ages`` chooses among the bands, and is those under 50. Each sex's couples are taken as shares, since a man
        with two wives is in two of them.
        """
        counts = self.counts
        everyone = counts.group_everyone[:, :, ages, COUPLED].sum(axis=2)
        positive = 1 - counts.group_negative[:, :, ages, COUPLED].sum(axis=2) / everyone
        female_only, male_only = (counts.discordant[:, :, ages].sum(axis=2) / everyone).swapaxes(0, 1)
        both = positive[:, MEN] - male_only, positive[:, WOMEN] - female_only
        return np.array([np.stack([own, male_only, female_only], axis=1) for own in both])

    @cached_property
    def couple_shares(self) -> Floats:
        """Of couples under 50, in each of the ``STATUSES``: the mean of the two sexes' counts."""
        return np.maximum(self.couples_seen_by().mean(axis=0), 0)

    @property
    def sdp(self) -> Floats:
        """The discordant share of couples under 50 with HIV."""
        return self.couple_shares[:, 1:].sum(axis=1) / self.couple_shares.sum(axis=1)

    @cached_property
    def child_infections(self) -> Floats:
        return self.counts.child_infections.sum(axis=1)

    @property
    def child_deaths(self) -> Floats:
        return self.counts.child_deaths_by_age.sum(axis=1)
