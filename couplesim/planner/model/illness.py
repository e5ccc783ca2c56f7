"""One step of getting worse, and of dying of AIDS."""

from typing import TypeAlias

from couplesim.planner.model import layout as L
from couplesim.planner.model.cells import DT, MOST, Stages, States, get, spread
from couplesim.runtime.arrays import Floats
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes, minimum

Illness: TypeAlias = tuple[Lanes, Lanes, Lanes, Lanes]
"""The speed of progression; and the chances of dying of AIDS in any untreated stage, on ART, and in the late stage."""


@inline
def illness_of(rates: Floats, cohort: int, path: Floats, dying: Lanes) -> Illness:
    """``dying`` multiplies every AIDS death rate."""
    on_art = get(rates, L.ART_DEATHS + cohort) * DT * (1.0 + path[L.LATE_STARTS] * get(rates, L.EARLY_ART_DEATHS))
    on_art, speed = minimum(on_art * dying, spread(MOST)), get(rates, L.PROGRESSION + cohort % L.AGES) * DT
    return speed, on_art * path[L.SHARED_DEATHS], on_art, minimum(speed * dying * (1 / L.STAGE_YEARS[2]), spread(MOST))


@inline
def worsen(s: Stages, illness: Illness) -> tuple[Stages, Lanes]:
    """The untreated after a step, and their deaths."""
    speed, floor, _, fatal = illness
    early, middle = s[0] * (speed * (1 / L.STAGE_YEARS[0])), s[1] * (speed * (1 / L.STAGE_YEARS[1]))
    late, living = s[2] * fatal, 1.0 - floor
    after = s[0] * living - early, s[1] * living - middle + early, s[2] * living - late + middle
    return after, late + floor * (s[0] + s[1] + s[2])


@inline
def fall_ill(s: States, infected: Lanes, illness: Illness) -> tuple[States, Lanes]:
    """The states after a step in which so many are infected, and the AIDS deaths."""
    acute, on_art = s[1] * (DT / L.ACUTE_YEARS), s[5] * illness[2]
    (early, middle, late), died = worsen((s[2], s[3], s[4]), illness)
    return (s[0] - infected, s[1] - acute + infected, early + acute, middle, late, s[5] - on_art), died + on_art
