"""Keeping track of the people whom a cut to ART touches, as they are exposed, pair and age.

Marks are no more people. Each group has a row for each stage in each of the ``LAYERS``, and the rows move as the people
whom they mark do.
"""

from typing import NamedTuple

from couplesim.epidemic import assumptions as A
from couplesim.epidemic.kernel.meeting import eligible
from couplesim.epidemic.kernel.pairing import Pairing
from couplesim.epidemic.kernel.records import PAUSED, Model, Now
from couplesim.epidemic.kernel.sums import spread
from couplesim.epidemic.structure import AGES, MSM, PARTNERED, STAGES, WOMEN, Cohort
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes
from couplesim.runtime.loops import rolled


class Escaping(NamedTuple):
    """The chance of staying negative, by the partner's state."""

    chronic: Lanes
    late: Lanes
    treated: Lanes


class Regrouping(NamedTuple):
    """The shares who move in a step."""

    to_high_risk: Lanes
    from_high_risk: Lanes
    pairing: Pairing
    ending: Lanes
    """The couples of positive people."""
    parting: Lanes
    """The couples of negative people. Their widowing by AIDS is counted with their partners' illness."""


@inline
def find_matches(model: Model, now: Now) -> None:
    """The marked among the singles whom each cohort would pair with."""
    if now.layers:
        for sex in rolled(2):
            for age in rolled(AGES):
                weights, first = eligible(now, sex, age), A.FIRST_PARTNER[sex, age]
                for layer in range(now.layers):
                    for stage in range(STAGES):
                        count = spread(0.0)
                        for place in range(A.PARTNER_AGES):
                            count += weights[place] * model.marks[1 - sex, first + place, layer].single[stage]
                        model.marked_matches[sex, age, layer][stage] = count


@inline
def expose(model: Model, now: Now, cohort: Cohort, group: int, escaping: Escaping) -> None:
    for layer in range(now.layers):
        partners = model.marks[cohort][layer][group]
        chronic, late = (escaping.treated, escaping.treated) if layer == PAUSED else (escaping.chronic, escaping.late)
        partners.early *= chronic
        partners.middle *= chronic
        partners.late *= late


@inline
def regroup(model: Model, now: Now, cohort: Cohort, flows: Regrouping) -> None:
    shares, matched = flows.pairing
    for layer in range(now.layers):
        marked, matches = model.marks[cohort][layer], model.marked_matches[cohort][layer]
        pairing, taken = (shares.on_art, matched.on_art) if layer == PAUSED else (shares.untreated, matched.untreated)
        for stage in range(STAGES):
            moved = flows.to_high_risk * marked.single[stage] - flows.from_high_risk * marked.high_risk[stage]
            joined = pairing * marked.single[stage] - flows.ending * marked.coupled[stage]
            marked.high_risk[stage] += moved
            marked.coupled[stage] += joined
            marked.single[stage] -= moved + joined
            marked.partnered[stage] = marked.partnered[stage] * (1.0 - flows.parting) + taken * matches[stage]
            marked.found[stage] *= 1.0 - flows.parting


@inline
def aged(count: Lanes, arriving: Lanes, older: Lanes, staying: Lanes) -> tuple[Lanes, Lanes]:
    """How many are of this age after a step, and how many go on to the next."""
    return count * staying + arriving, count * older


@inline
def grow_older(model: Model, now: Now) -> None:
    for layer in range(now.layers):
        for sex in rolled(2):
            for group in range(now.groups):
                if group == MSM and sex == WOMEN:
                    continue
                early = middle = late = spread(0.0)
                for age in rolled(AGES):
                    marked, ageing = model.marks[sex, age, layer][group], model.ageing[sex, age]
                    moves = ageing.negative if group >= PARTNERED else ageing.positive
                    older, staying = moves.older, moves.staying
                    marked.early, early = aged(marked.early, early, older, staying)
                    marked.middle, middle = aged(marked.middle, middle, older, staying)
                    marked.late, late = aged(marked.late, late, older, staying)
