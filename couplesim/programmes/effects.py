"""A package's levers and cuts as effects on the epidemic."""

import numpy as np

from couplesim.epidemic.effects import Effects
from couplesim.epidemic.outcome import Outcome
from couplesim.epidemic.outlook import Outlook
from couplesim.epidemic.structure import ALL_COUPLES, DT
from couplesim.programmes.levers import COUNSELLING, aimed
from couplesim.programmes.package import Package, Pulled
from couplesim.programmes.rollout import Rollout
from couplesim.programmes.services import SERVICES
from couplesim.programmes.treatment_parts import TREATMENT_PARTS

_NO_LIMIT = 1e6
_YEARS_TO_START = 2
"""The efficacy of couples testing is the share of those found who start ART within so long."""


def _change_art(rollout: Rollout, lever: Pulled, effects: Effects) -> None:
    """Draws differ in today's coverage. Each closes, or loses, the same share, so that the mean meets the lever."""
    today, rising = rollout.outlook.art_today, rollout.rising(lever)
    effects.act("more_art", rising, max(lever.coverage - today, 0) / (1 - today))
    effects.act("less_art", rising, max(today - lever.coverage, 0) / max(today, 1e-9))
    if lever.efficacy is not None:
        effects.act("art_effect_set", rising)
        effects.act("art_effect", rising, lever.efficacy)


def _find_couples(rollout: Rollout, levers: list[Pulled], effects: Effects) -> None:
    """The couples who act on a result are the ones whom its counselling reaches."""
    always, counselling = np.ones(len(rollout.outlook.times)), rollout.drawn(COUNSELLING, rollout.package.counselling)
    heeding = 0 * counselling
    for lever in levers:
        kind, rising = aimed(lever.kind, lever.group), rollout.rising(lever)
        efficacy = rollout.drawn(kind.effect, lever.efficacy)
        heeding = np.maximum(heeding, efficacy * counselling)
        if kind.paid_for == "traced":
            effects.act("tracing", rising * lever.coverage)
            effects.act("linking", always, efficacy)
        else:
            effects.act("found_share", rising, lever.coverage)
            effects.act("found_starting", always, 1 - (1 - efficacy) ** (DT / _YEARS_TO_START))
            effects.lower_risk(kind.whom, ("outside",), rising, lever.coverage * efficacy * counselling)
    effects.lower_risk(ALL_COUPLES, ("untreated", "treated"), always, heeding)


def _protect(rollout: Rollout, lever: Pulled, effects: Effects) -> None:
    kind = aimed(lever.kind, lever.group)
    efficacy = rollout.drawn(kind.effect, lever.efficacy)
    if kind.paid_for == "once":  # the others carry more than their share of today's risk
        efficacy = efficacy * (1 - rollout.circumcised) / np.maximum(1 - efficacy * rollout.circumcised, 1e-9)
        for band, course in rollout.for_life(lever).items():
            effects.lower_risk(kind.whom._replace(ages=(band,)), kind.lowers, course, lever.coverage * efficacy)
        return
    effects.lower_risk(kind.whom, kind.lowers, rollout.rising(lever), lever.coverage * efficacy)
    if kind.paid_for == "found":
        effects.act("bridging", rollout.rising(lever), lever.coverage * efficacy)


def _cut(rollout: Rollout, effects: Effects) -> None:
    for name, service in SERVICES.items():
        if (lost := rollout.lost(name, service.part_of)).any():
            service.lose(rollout, lost * rollout.bought(name), effects)
    for name, part in TREATMENT_PARTS.items():
        if (lost := rollout.lost(name)).any():
            part.lose(rollout, lost, effects)


def effects_of(outlook: Outlook, package: Package) -> Effects:
    rollout, effects, finders = Rollout(outlook, package), Effects(), []
    for lever in package.levers:
        if (kind := aimed(lever.kind, lever.group)).paid_for == "treatment":
            _change_art(rollout, lever, effects)
        elif lever.coverage and kind.finds_couples:
            finders.append(lever)
        elif lever.coverage:
            _protect(rollout, lever, effects)
    if finders:
        _find_couples(rollout, finders, effects)
    if package.cuts or package.rations:
        _cut(rollout, effects)
    if package.rations and package.rations.places is not None:
        effects.places = np.outer(package.rations.places, np.ones(outlook.world.draws))
    elif package.rations and "unserved" in effects.actions:
        effects.places = np.full((len(package.rations.lost["treatment"]), outlook.world.draws), _NO_LIMIT)
    return effects


def project(outlook: Outlook, package: Package) -> Outcome:
    return outlook.project(effects_of(outlook, package))
