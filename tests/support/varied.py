"""Small scenarios of every kind, and seeded changes to them."""

import random

from couplesim import InputError
from couplesim.catalogue import SCENARIOS, page_default

_SMALL = {
    "dynamics": {"samples": 500, "elasticities": False},
    "sdp": {"couples": 5000},
    "discordant": {"draws": 500},
    "region": {"countries": ("Togo", "Kenya")},
    "fit": {"example": True, "country": None, "name": "Synthetic example"},
    "lesson": {"lesson": "funding", "rounds": 1, "country": "Malawi"},
}
_SLOW_OR_SECTIONS = {"samples", "couples", "draws", "lesson", "rounds", "target", "cut", "frontier", "paying_prices"}
_SLOW_OR_SECTIONS |= {"rankings", "sensitivity", "example", "today", "study", "topic", "year", "buy_new", "no_regret"}
COUNTRIES = ("Kenya", "Malawi", "Lesotho", "Ethiopia")


def small(analysis):
    return page_default(SCENARIOS[analysis]).at_each(_SMALL.get(analysis, {}))


def _places(scenario):
    for name, control in scenario.controls().items():
        if (control.stops or control.kind in ("choice", "switch")) and name not in _SLOW_OR_SECTIONS:
            yield name


def random_changes(scenario, seed):
    """Another country, up to two settings, and one that is nested."""
    chance, changes = random.Random(f"{scenario.analysis}-{seed}"), {}
    if scenario.takes_country(dict(scenario)) and "country" not in scenario.unused:
        changes["country"] = chance.choice(COUNTRIES)
    names = list(_places(scenario))
    paths = chance.sample(names, min(2, len(names)))
    if getattr(scenario, "changes", ()):
        paths.append("changes.1.lose")
    elif getattr(scenario, "strategies", ()):
        paths.append("strategies.1.levers.1.coverage")
    for path in paths:
        control = scenario.control_at(path)
        value = chance.choice(list(control.choices or control.stops or (True, False)))
        try:
            scenario.at_each(changes | {path: value})
        except InputError:
            continue
        changes[path] = value
    return changes
