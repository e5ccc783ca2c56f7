"""Reading and writing the kernel's arrays, which are flat runs of lanes."""

from typing import TypeAlias

from couplesim.planner.model.layout import ACUTE_WEIGHT, GROUPS, LATE_WEIGHT, STATES, STEPS
from couplesim.runtime.arrays import Floats
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes, making, maximum, minimum, store
from couplesim.runtime.processor import WIDTHS

WIDTH = WIDTHS.narrow
load, spread = making(WIDTH)

States: TypeAlias = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]
"""One number for each HIV state."""
Stages: TypeAlias = tuple[Lanes, Lanes, Lanes]
"""One for each of the early, middle and late stages."""
TINY, DT = 1e-100, 1 / STEPS
MOST = 0.5
"""No flow takes more than this share of its people in one step."""


@inline
def get(table: Floats, row: int) -> Lanes:
    return load(table, (row * WIDTH,))


@inline
def put(table: Floats, row: int, value: Lanes) -> None:
    store(table, (row * WIDTH,), value)


@inline
def add(table: Floats, row: int, amount: Lanes) -> None:
    put(table, row, get(table, row) + amount)


@inline
def at(cohort: int, group: int) -> int:
    """The row of a group's first state."""
    return (cohort * GROUPS + group) * STATES


@inline
def states(table: Floats, row: int) -> States:
    return (
        get(table, row),
        get(table, row + 1),
        get(table, row + 2),
        get(table, row + 3),
        get(table, row + 4),
        get(table, row + 5),
    )


@inline
def put_states(table: Floats, row: int, values: States) -> None:
    put(table, row, values[0])
    put(table, row + 1, values[1])
    put(table, row + 2, values[2])
    put(table, row + 3, values[3])
    put(table, row + 4, values[4])
    put(table, row + 5, values[5])


@inline
def stages(table: Floats, row: int) -> Stages:
    return get(table, row), get(table, row + 1), get(table, row + 2)


@inline
def put_stages(table: Floats, row: int, values: Stages) -> None:
    put(table, row, values[0])
    put(table, row + 1, values[1])
    put(table, row + 2, values[2])


@inline
def positive(s: States) -> Lanes:
    return (s[1] + s[2]) + (s[3] + s[4]) + s[5]


@inline
def total(s: States) -> Lanes:
    return s[0] + positive(s)


@inline
def infectious(s: States, treated: Lanes) -> Lanes:
    """People with HIV, each weighted by how easily they pass it on."""
    return (ACUTE_WEIGHT * s[1] + s[2]) + (LATE_WEIGHT * s[4] + s[3]) + treated * s[5]


@inline
def between(value: Lanes, high: float) -> Lanes:
    return minimum(maximum(value, spread(0.0)), spread(high))
