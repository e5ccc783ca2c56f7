"""The pair-formation model: one run over time, and a Latin hypercube of runs."""

from functools import lru_cache

import numpy as np

from couplesim.core.results import VALUES, Result, Row, row
from couplesim.core.summaries import bands, points
from couplesim.language.messages import Note
from couplesim.pairs.model import outcomes, sensitivity
from couplesim.pairs.model.equations import PARAMETERS, solve_as_a_run, trajectory
from couplesim.pairs.model.flows import COMPARTMENTS, PEOPLE_IN, flows
from couplesim.pairs.model.table import PREVALENCE_BINS
from couplesim.pairs.samples import Columns, every_sample, kept_of, only
from couplesim.pairs.settings import Dynamics
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress

SHARES = ("singles_share", "within_share", "within_share_in_couples", "within_share_in_discordant")
_RANKED = ("prevalence", "singles_share", "within_share")
_PAIRED = ("prevalence", "within_share")
_LEAST_TO_RANK = 30
_BINS = 20
PREVALENCE_EDGES = np.array(PREVALENCE_BINS)
_FORMING = (0.01, 2.0)
"""From hardly anyone in a couple to nearly everyone."""


def _one_run(scenario: Dynamics) -> list[Row]:
    parameters = np.array([getattr(scenario, f"run_{name}") for name in PARAMETERS])
    states, years = trajectory(parameters, scenario.years), range(scenario.years + 1)
    found, people = outcomes.outcomes(parameters[:, None], states), states * PEOPLE_IN
    incidence = np.array([found[f"{route}_incidence"] for route in ("singles", "extra", "within")])
    rows = [
        row("run_r0", float(outcomes.reproduction_number(parameters[:, None])[0])),
        *points("run_prevalence", found["prevalence"], year=years),
        *points("run_incidence", incidence, route=("singles", "extra", "within"), year=years),
        *points("run_people", people / people.sum(axis=0), compartment=COMPARTMENTS, year=years),
    ]
    for (source, target, process), yearly in flows(parameters[:, None], states).items():
        rows += points("run_flow", yearly, source=source, target=target, process=process, year=years)
    others = np.repeat(parameters[:, None], len(_FORMING), axis=1)
    others[PARAMETERS.index("m")] = _FORMING
    return rows + points(
        "prevalence_by_forming", outcomes.prevalence(solve_as_a_run(others, scenario.years)), level=_FORMING
    )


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


def _parameters_of(found: Columns) -> Floats:
    return np.array([found[name] for name in PARAMETERS])


def _rank_correlations(quantity: str, found: Columns) -> list[Row]:
    if len(found["r0"]) < _LEAST_TO_RANK:
        return []
    parameters = _parameters_of(found)
    varied = np.ptp(parameters, axis=1) > 0
    ranked = [
        name for name in _RANKED if np.isfinite(found[name]).all() and np.ptp(found[name]) > 1e-12 * found[name].max()
    ]
    if not varied.any() or not ranked:
        return []
    table = sensitivity.partial_rank_correlations(parameters[varied], np.array([found[name] for name in ranked]))
    return [
        {"quantity": quantity, "outcome": outcome, "parameter": str(name)} | dict(zip(VALUES, cell))
        for outcome, cells in zip(ranked, table.tolist())
        for name, cell in zip(np.array(PARAMETERS)[varied], cells)
    ]


def _discordance_by_share(found: dict[str, Floats]) -> list[Row]:
    place = np.minimum(np.floor(found["within_share"] * _BINS), _BINS - 1)
    members = {(index + 0.5) / _BINS: found["discordance"][place == index] for index in range(_BINS)}
    enough = {share: values for share, values in members.items() if len(values) >= 10}
    return [item for share, values in enough.items() for item in bands("binned_discordance", values, share=share)]


def _histograms(every: Columns, kept: Columns) -> list[Row]:
    """Prevalence's is of every sample, since a range is chosen on it. Its first bin holds all that are lower."""
    rows = []
    for fate, chosen in (("grows", every["r0"] > 1), ("dies_out", every["r0"] <= 1)):
        counts = np.histogram(np.clip(every["prevalence"][chosen], *PREVALENCE_EDGES[[0, -1]]), PREVALENCE_EDGES)[0]
        rows += points("samples_by_prevalence", counts, fate=fate, level=PREVALENCE_EDGES[:-1].tolist())
    for name in SHARES:
        counts = np.histogram(np.clip(kept[name][np.isfinite(kept[name])], 0, 1), _BINS, (0, 1))[0]
        rows += points(
            "samples_by_share", counts, outcome=name, share=[(place + 0.5) / _BINS for place in range(_BINS)]
        )
    return rows


def _of_those_that_grow(kept: Columns) -> list[Row]:
    """Where only some do."""
    growing = only(kept, kept["r0"] > 1)
    if len(growing["r0"]) in (0, len(kept["r0"])):
        return []
    rows = [item for name in _RANKED for item in bands("if_it_grows", growing[name], outcome=name)]
    return rows + _rank_correlations("rank_correlation_if_it_grows", growing)


@lru_cache(maxsize=8)
def _hypercube(scenario: Dynamics) -> Result:
    every = every_sample(scenario)
    found = kept_of(scenario, every)
    count = len(found["r0"])
    rows = [
        row("growing_share", float((every["r0"] > 1).mean())),
        row("samples_kept", count),
        *_histograms(every, found),
    ]
    if not count and scenario.growing_only and not rows[0]["value"]:
        return Result.of(rows, [Note("The epidemic cannot grow in any sample, so none is left to summarise.")])
    if not count:
        return Result.of(rows, [Note("No sample ends in that range of prevalence, so none is left to summarise.")])

    rows += bands("r0", found["r0"]) + _discordance_by_share(found)
    for quantity in ("prevalence", *SHARES, "discordance"):
        # Samples that are left out would put the others out of step with another scenario's.
        rows += bands(quantity, found[quantity], paired=quantity in _PAIRED and count == scenario.samples)
    rows += _rank_correlations("rank_correlation", found) + _of_those_that_grow(found)
    if scenario.elasticities:
        rows += _elasticities(_parameters_of(found), scenario.years, found)
    none = np.isnan(found["within_share"]).all()
    return Result.of(
        rows, [Note("With these settings nobody is infected, so there are no shares by route.")] * int(none)
    )


def analyse(scenario: Dynamics, progress: Progress) -> Result:
    sampled = _hypercube(Dynamics(**{name: value for name, value in scenario if not name.startswith("run_")}))
    return Result.of([*map(dict, sampled.rows), *_one_run(scenario)], sampled.notes, sampled.drawn)
