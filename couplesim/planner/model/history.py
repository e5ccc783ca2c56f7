"""The epidemic from its seeding to the end of the data."""

import numpy as np

from couplesim.planner.model import layout as L
from couplesim.planner.model.outcome import Outcome
from couplesim.planner.model.setting import Setting
from couplesim.planner.model.solver import Actions, Solution, advance
from couplesim.planner.model.unknowns import natural, past_world
from couplesim.runtime.arrays import Floats


def outcome_of(
    setting: Setting, unknowns: Floats, solution: Solution, years: range, services: Floats | float = 1
) -> Outcome:
    """``services`` is the share of those for pregnant women that is kept, by year."""
    values, span = natural(unknowns), slice(years[0] - L.FIRST_YEAR, years[-1] + 1 - L.FIRST_YEAR)
    scaled_up = np.interp(np.minimum(years, setting.last_data_year), [2003, 2013], [0, 1])[:, None]
    fertility = setting.given[span, L.AGES :, L.FERTILITY]
    reached = values["mothers_reached"] * scaled_up * services
    return Outcome(solution.counts, years, fertility, values["child_risk"], reached)


def history(
    setting: Setting, unknowns: Floats, knots: list[float], drift: tuple[Floats, Floats] | None = None
) -> tuple[Outcome, Floats]:
    """The past, and the people at its end. ART starts at whatever rates give the reported coverage."""
    world = past_world(setting, unknowns, knots, drift)
    solution = advance(world, Actions.none(world), L.FOR_STARTS, tracking=True)
    return outcome_of(setting, unknowns, solution, range(L.FIRST_YEAR, setting.last_data_year + 1)), solution.people
