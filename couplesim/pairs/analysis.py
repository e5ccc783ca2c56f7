"""The pair-formation model: one run over time, and a Latin hypercube of runs."""

from functools import lru_cache

import numpy as np

from couplesim.core.results import VALUES, Result, Row, row
from couplesim.core.summaries import bands, points
from couplesim.language.messages import Note
from couplesim.pairs.model import outcomes, sensitivity
from couplesim.pairs.model.equations import PARAMETERS, solve, trajectory
from couplesim.pairs.settings import Dynamics
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress

COMPARTMENTS = ("single_negative", "single_positive", "both_negative", "discordant", "both_positive")
SHARES = ("singles_share", "within_share", "within_share_in_couples", "within_share_in_discordant")
_RANKED = ("prevalence", "singles_share", "within_share")
_PAIRED = ("prevalence", "within_share")
_LEAST_TO_RANK = 30
_BINS = 20


def _one_run(scenario: Dynamics) -> list[Row]:
    parameters = np.array([getattr(scenario, f"run_{name}") for name in PARAMETERS])
    states, years = trajectory(parameters, scenario.years), range(scenario.years + 1)
    found = outcomes.outcomes(parameters[:, None], states)
    people = states * np.array([[1], [1], [2], [2], [2]])
    incidence = np.array([found[f"{route}_incidence"] for route in ("singles", "extra", "within")])
    return [
        row("run_r0", float(outcomes.reproduction_number(parameters[:, None])[0])),
        *points("run_prevalence", found["prevalence"], year=years),
        *points("run_incidence", incidence, route=("singles", "extra", "within"), year=years),
        *points("run_people", people / people.sum(axis=0), compartment=COMPARTMENTS, year=years),
    ]


def _elasticities(parameters: Floats, years: int, found: dict[str, Floats]) -> list[Row]:
    def measure(state: Floats) -> Floats:
        return np.array([outcomes.prevalence(state), outcomes.discordance(state)])

    base = np.array([found["prevalence"], found["discordance"]])
    slopes = sensitivity.elasticities(parameters, years, measure, np.where(base > 0, base, np.nan))
    rates = dict(zip(PARAMETERS, parameters))
    rates["c_e"] = rates["rho"] * rates["c_w"]
    rows = []
    for name in sensitivity.CONTACT_RATES:
        rate = np.where(rates[name] > 0, rates[name], np.nan)
        rows += bands("prevalence_elasticity", slopes[name][0], parameter=name)
        rows += bands("prevalence_sensitivity", slopes[name][0] * base[0] / rate, parameter=name)
    return rows + [
        item for name, slope in slopes.items() for item in bands("discordance_elasticity", slope[1], parameter=name)
    ]


def _rank_correlations(parameters: Floats, found: dict[str, Floats]) -> list[Row]:
    varied = np.ptp(parameters, axis=1) > 0
    ranked = [
        name for name in _RANKED if np.isfinite(found[name]).all() and np.ptp(found[name]) > 1e-12 * found[name].max()
    ]
    if not varied.any() or not ranked:
        return []
    table = sensitivity.partial_rank_correlations(parameters[varied], np.array([found[name] for name in ranked]))
    return [
        {"quantity": "rank_correlation", "outcome": outcome, "parameter": str(name)} | dict(zip(VALUES, cell))
        for outcome, cells in zip(ranked, table.tolist())
        for name, cell in zip(np.array(PARAMETERS)[varied], cells)
    ]


def _discordance_by_share(found: dict[str, Floats]) -> list[Row]:
    place = np.minimum(np.floor(found["within_share"] * _BINS), _BINS - 1)
    members = {(index + 0.5) / _BINS: found["discordance"][place == index] for index in range(_BINS)}
    enough = {share: values for share, values in members.items() if len(values) >= 10}
    return [item for share, values in enough.items() for item in bands("binned_discordance", values, share=share)]


@lru_cache(maxsize=8)
def _hypercube(scenario: Dynamics) -> Result:
    ranges = np.array([getattr(scenario, name) for name in PARAMETERS])
    parameters = sensitivity.hypercube(ranges, scenario.samples, scenario.seed)
    reproduction = outcomes.reproduction_number(parameters)
    rows = [row("growing_share", float((reproduction > 1).mean()))]
    if scenario.growing_only:
        parameters, reproduction = parameters[:, reproduction > 1], reproduction[reproduction > 1]
    if not len(reproduction):
        return Result.of(rows, [Note("The epidemic cannot grow in any sample, so none is left to summarise.")])

    found = outcomes.outcomes(parameters, solve(parameters, scenario.years))
    rows += bands("r0", reproduction) + _discordance_by_share(found)
    for quantity in ("prevalence", *SHARES, "discordance"):
        # Samples that are left out would put the others out of step with another scenario's.
        rows += bands(quantity, found[quantity], paired=quantity in _PAIRED and not scenario.growing_only)
    if len(reproduction) >= _LEAST_TO_RANK:
        rows += _rank_correlations(parameters, found)
    if scenario.elasticities:
        rows += _elasticities(parameters, scenario.years, found)
    none = np.isnan(found["within_share"]).all()
    return Result.of(
        rows, [Note("With these settings nobody is infected, so there are no shares by route.")] * int(none)
    )


def analyse(scenario: Dynamics, progress: Progress) -> Result:
    sampled = _hypercube(Dynamics(**{name: value for name, value in scenario if not name.startswith("run_")}))
    return Result.of([*map(dict, sampled.rows), *_one_run(scenario)], sampled.notes, sampled.drawn)
