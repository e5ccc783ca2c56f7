"""Keeping track of the people whom a cut to ART touches, as they fall ill, pair and age.

Marks are no more people. Each group has a row for each stage in each of the ``LAYERS``, and the rows move as the people
whom they mark do.
"""

from typing import TypeAlias

from couplesim.planner.model import layout as L
from couplesim.planner.model.cells import Stages, add, get, put, put_stages, spread, stages
from couplesim.planner.model.illness import Illness, worsen
from couplesim.runtime.arrays import Floats
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes

# After the marks come each cohort's possible partners among them, and those on their way to the next age.
_MATCHES = L.COHORTS * L.LAYERS * L.GROUPS * 3
_CARRIED = _MATCHES + L.COHORTS * L.LAYERS * 3
MARK_ROWS = _CARRIED + L.LAYERS * L.GROUPS * 3

Regrouping: TypeAlias = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]
"""The shares who enter and leave high risk, who pair, and whose couple ends if they are positive or negative. The last
turns possible partners into new couples."""


@inline
def marked(cohort: int, layer: int, group: int) -> int:
    """The row of the early stage."""
    return ((cohort * L.LAYERS + layer) * L.GROUPS + group) * 3


@inline
def match(marks: Floats, layers: int, given: Floats) -> None:
    """The marked among the singles whom each cohort would pair with."""
    for layer in range(layers):
        for cohort in range(L.COHORTS):
            early = middle = late = spread(0.0)
            for place in range(4):
                other = L.FIRST_PARTNER[cohort] + place
                w = L.COUPLE_MIXING[cohort, place] * given[other, L.IN_UNION]
                s = stages(marks, marked(other, layer, L.SINGLE))
                early, middle, late = early + w * s[0], middle + w * s[1], late + w * s[2]
            put_stages(marks, _MATCHES + (cohort * L.LAYERS + layer) * 3, (early, middle, late))


@inline
def _after(s: Stages, layer: int, illness: Illness) -> Stages:
    if layer == L.PAUSED:
        return s[0] - s[0] * illness[2], s[1] - s[1] * illness[2], s[2] - s[2] * illness[2]
    return worsen(s, illness)[0]


@inline
def sicken(marks: Floats, cohort: int, layers: int, illness: Illness) -> None:
    for layer in range(layers):
        for group in range(L.PARTNERED):
            row = marked(cohort, layer, group)
            put_stages(marks, row, _after(stages(marks, row), layer, illness))


@inline
def expose(marks: Floats, cohort: int, layers: int, group: int, escaping: Stages, theirs: Illness) -> None:
    """``escaping`` is the chance of staying negative with a partner who is untreated, in the late stage, or on ART."""
    for layer in range(layers):
        row = marked(cohort, layer, group)
        s = stages(marks, row)
        usual, late = (escaping[2], escaping[2]) if layer == L.PAUSED else (escaping[0], escaping[1])
        put_stages(marks, row, _after((s[0] * usual, s[1] * usual, s[2] * late), layer, theirs))


@inline
def regroup(marks: Floats, cohort: int, layers: int, flows: Regrouping) -> None:
    entering, leaving, pairing, ending, parting, paired = flows
    for layer in range(layers):
        for stage in range(3):
            single, high = marked(cohort, layer, L.SINGLE) + stage, marked(cohort, layer, L.HIGH_RISK) + stage
            coupled, partnered = marked(cohort, layer, L.COUPLED) + stage, marked(cohort, layer, L.PARTNERED) + stage
            found = marked(cohort, layer, L.FOUND) + stage
            moved = entering * get(marks, single) - leaving * get(marks, high)
            joined = pairing * get(marks, single) - ending * get(marks, coupled)
            add(marks, high, moved)
            add(marks, coupled, joined)
            add(marks, single, 0.0 - moved - joined)
            matched = paired * get(marks, _MATCHES + (cohort * L.LAYERS + layer) * 3 + stage)
            put(marks, partnered, get(marks, partnered) * (1.0 - parting) + matched)
            put(marks, found, get(marks, found) * (1.0 - parting))


@inline
def age(marks: Floats, cohort: int, layers: int, groups: int, well: Lanes, ill: Lanes, leaving: Lanes) -> None:
    """Nobody is carried past the last age, so each sex's youngest find no one waiting."""
    for layer in range(layers):
        for group in range(groups):
            ageing = well if group >= L.PARTNERED else ill
            for stage in range(3):
                row, carried = marked(cohort, layer, group) + stage, _CARRIED + marked(0, layer, group) + stage
                count = get(marks, row)
                put(marks, row, count * (1.0 - leaving - ageing) + get(marks, carried))
                put(marks, carried, count * ageing)
