"""Discordant couples' share of new infections, and the denominators that the papers use."""

from functools import cache, lru_cache

import numpy as np

from couplesim.comparisons.model import INPUTS, SHARED, identifiable_shares
from couplesim.comparisons.settings import Discordant
from couplesim.core import published
from couplesim.core.countries import GROUPS, MAIN_ACUTE, group_of
from couplesim.core.results import DRAWS, VALUES, Result, Row, row, without
from couplesim.core.summaries import bands, kept_draws, points, tails
from couplesim.couples import inputs as studies
from couplesim.couples.analysis.next_year import partners_shares
from couplesim.couples.analysis.routes import group_rows
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError, Note
from couplesim.pairs.model.equations import PARAMETERS, solve
from couplesim.pairs.model.outcomes import outcomes
from couplesim.pairs.settings import Dynamics
from couplesim.runtime.arrays import Floats
from couplesim.runtime.processor import WIDEST
from couplesim.runtime.threads import Progress, share_out


@lru_cache(maxsize=1)
def uniforms_for(draws: int, seed: int) -> Floats:
    return np.random.default_rng(seed).random((len(INPUTS), draws + -draws % WIDEST))


Inputs = dict[str, tuple[float, float, float]]
"""Each one's middle, lowest and highest value."""
CONTROLLED = {"condom_use": "condom_fraction", "circumcision": "circumcised_fraction", "acts": "acts"}
"""The input that each setting fixes."""


def published_inputs(name: str) -> Inputs:
    ranges = published.country_ranges()[name]
    return dict(SHARED) | {key: ((low + high) / 2, low, high) for key, (low, high) in ranges.items()}


def inputs_of(scenario: Discordant, name: str) -> Inputs:
    chosen = {key: getattr(scenario, setting) for setting, key in CONTROLLED.items()}
    return published_inputs(name) | {key: (value, value, value) for key, value in chosen.items() if value is not None}


def share_at(inputs: Inputs, months: float) -> float:
    """With each input at its middle value."""
    middles = np.array([[inputs[key][0]] * 2 for key in INPUTS], dtype=float)
    return float(identifiable_shares(middles, np.zeros((len(INPUTS), WIDEST)), months)[0])


def country_rows(scenario: Discordant, name: str, uniforms: Floats) -> list[Row]:
    inputs = inputs_of(scenario, name)
    ranges = np.array([inputs[key][1:] for key in INPUTS], dtype=float)
    draws = identifiable_shares(ranges, uniforms, scenario.interval)[: scenario.draws]
    value, (lower, upper) = share_at(inputs, scenario.interval), tails(draws)
    share = row("identifiable_share", value, country=name) | {"lower": min(lower, value), "upper": max(upper, value)}
    if name == scenario.country:
        share[DRAWS] = kept_draws(draws[None])
    return [share, row("draws_above_one", np.count_nonzero(draws > 1) / len(draws), country=name)]


def drawn_inputs(scenario: Discordant) -> dict[str, Floats]:
    """Each draw's inputs in the scenario's country, and the share that follows from them."""
    if scenario.country not in published.country_ranges():
        raise InputError("{country:text} is not in this study.", country=scenario.country)
    inputs, uniforms = inputs_of(scenario, scenario.country), uniforms_for(scenario.draws, scenario.seed)
    ranges = np.array([inputs[key][1:] for key in INPUTS], dtype=float)
    drawn = ranges[:, :1] + np.diff(ranges) * uniforms[:, : scenario.draws]
    settings = {key: setting for setting, key in CONTROLLED.items()}
    shares = identifiable_shares(ranges, uniforms, scenario.interval)[: scenario.draws]
    return {settings.get(key, key): values for key, values in zip(INPUTS, drawn)} | {"identifiable_share": shares}


@cache
def _one_epidemic() -> list[Row]:
    """The same infections from the partner under three denominators, in the dynamics page's default run."""
    run = Dynamics()
    parameters = np.array([[getattr(run, f"run_{name}")] for name in PARAMETERS])
    found = {name: float(value[0]) for name, value in outcomes(parameters, solve(parameters, run.years)).items()}
    within, rows = found["within_share"], []
    for denominator, extra, singles in (
        ("in_discordant", within / found["within_share_in_discordant"] - within, 0),
        ("in_couples", 1 - within - found["singles_share"], 0),
        ("in_everyone", 1 - within - found["singles_share"], found["singles_share"]),
    ):
        counts = 100 * np.array([within, extra, singles])
        rows += points("infections_per_100", counts, denominator=denominator, route=("within", "extra", "singles"))
    return rows


@lru_cache(maxsize=16)
def _couple_model(name: str) -> list[Row]:
    if name not in GROUPS[2018]:
        return []
    group = studies.group(name, 2018, MAIN_ACUTE[2018])
    rows = []
    for denominator, shares in partners_shares(group).items():
        rows += bands("share_by_denominator", shares, denominator=denominator)
    return [*rows, _under("in_history", Result(group_rows(group)).one("route_share", route="within"))]


def as_published(name: str) -> Row:
    """A country's share with every setting at its default."""
    usual = Discordant()
    return without(country_rows(usual, name, uniforms_for(usual.draws, usual.seed))[0], DRAWS)


def _under(denominator: str, item: Row) -> Row:
    return {"quantity": "share_by_denominator", "denominator": denominator} | {name: item[name] for name in VALUES}


def analyse(scenario: Discordant, progress: Progress) -> Result:
    uniforms, names = uniforms_for(scenario.draws, scenario.seed), list(published.country_ranges())
    countries = Result(
        [item for rows in share_out(lambda name: country_rows(scenario, name, uniforms), names) for item in rows]
    )
    mean = float(np.mean([item["value"] for item in countries.select("identifiable_share")]))
    rows = [
        *countries.rows,
        row("mean_identifiable_share", mean),
        *map(dict, _one_epidemic() + _couple_model(group_of(scenario.country))),
    ]
    rows += [_under("in_everyone", item) for item in countries.select("identifiable_share", country=scenario.country)]

    message = N_(
        "{country:text}: {share:pct} of the draws exceed 100%, because the inputs' ranges are not all compatible. "
        "Charts and tables cut the interval at 100%."
    )
    own = countries.select("draws_above_one", country=scenario.country)
    return Result.of(
        rows, [Note(message, country=item["country"], share=item["value"]) for item in own if item["value"]]
    )
