"""The programmes that already run, and so can be cut.

Each is declared here alone. Its place in cuts and searches, its spending's field, flag and control, and its labels
follow.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from couplesim.epidemic.assumptions import CIRCUMCISION_EFFECT
from couplesim.epidemic.structure import (
    DT,
    MEN_IN_COUPLES,
    MEN_WITH_MEN,
    SEX_WORKERS,
    SINGLE_CLIENTS,
    SINGLES,
    WOMEN,
    People,
)
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError
from couplesim.programmes.levers import KEY_POPULATION_SERVICES, LEVERS
from couplesim.programmes.thinning import least_useful_first
from couplesim.programmes.treatment_parts import TREATMENT_PARTS
from couplesim.runtime.arrays import Floats

if TYPE_CHECKING:  # a scenario names the services, and must load no compiler
    from couplesim.epidemic.effects import Effects
    from couplesim.epidemic.outcome import Outcome
    from couplesim.epidemic.setting import Setting
    from couplesim.programmes.rollout import Rollout

_YEARS_OF_ART_FOR_A_BIRTH = 1.0
_FIRST_DIAGNOSES = 0.42
"""The share of positive tests that are someone's first (Giguère and colleagues 2021). The others are paid for too."""
# No source at hand counts today's prevention. These matter only to its cost, and to what a cut would undo.
_KEY_POPULATIONS_REACHED = 0.5
_PREP_TO_KEY_POPULATIONS, _MOST_ON_PREP = 0.25, 0.8
_KEY_POPULATIONS, _OTHER_SINGLES = (SEX_WORKERS, MEN_WITH_MEN), People(groups=("single",))
_CATCHING_UP = 4
"""Programmes circumcise older men too. Those that reported for 2018 did several times what their boys alone need."""
PREVENTION, ILLNESS = "prevention", "illness"


class Service(NamedTuple):
    title: str
    in_a_sentence: str
    lose: Callable[[Rollout, Floats, Effects], None]
    """Adds the effects of losing a share of it over time."""
    uses: Callable[[Rollout, Floats, Outcome], dict[str, Floats]]
    """The units of its one item in each year and draw of a run, given the share that is kept in each year."""
    part_of: str | None = None
    most_bought: float | None = None
    """Where its coverage is only assumed, it is worth what its money buys, up to so many times the assumed volume."""


def _lose_treatment(rollout: Rollout, lost: Floats, effects: Effects) -> None:
    """Where a share of ART is given up by choice, pregnant women are served first. An interruption spares nobody."""
    if rollout.package.rations:
        effects.act("unserved", lost)
        effects.act("mothers_first", np.ones(len(lost)))
    else:
        effects.act("interrupted", lost)


def _treating(rollout: Rollout, kept: Floats, run: Outcome) -> dict[str, Floats]:
    """With the mothers who take ART for one birth."""
    mothers = _YEARS_OF_ART_FOR_A_BIRTH * (run.counts.mothers_started - run.counts.mothers_stayed)
    return {"art": run.counts.lived.on_art.sum(axis=1) + run.counts.children_treated + mothers}


def _lose_testing(rollout: Rollout, lost: Floats, effects: Effects) -> None:
    """The tests that find least go first."""
    effects.act("less_finding", least_useful_first(lost))


def _finding(rollout: Rollout, kept: Floats, run: Outcome) -> dict[str, Floats]:
    """Testing is paid for by each positive test, and by effort: the baseline's tests, times how much faster than there
    the untreated are started."""
    baseline = rollout.outlook.baseline.counts
    chance, usual = (np.maximum(counts.effort.array * DT, 1e-12) for counts in (run.counts, baseline))
    starts = baseline.lived.untreated.array * usual
    effort = np.average(np.log1p(-chance) / np.log1p(-usual), axis=(1, 2), weights=starts + 1e-12)
    return {"art_start": kept * (effort * baseline.first_starts / _FIRST_DIAGNOSES + run.counts.child_starts)}


def _lose_pregnancy(rollout: Rollout, lost: Floats, effects: Effects) -> None:
    effects.act("fewer_mothers", lost)


def _caring_for_mothers(rollout: Rollout, kept: Floats, run: Outcome) -> dict[str, Floats]:
    """As many are tested as are covered. Their ART is counted under treatment."""
    given, tested = rollout.outlook.world.given, rollout.outlook.world.paths.mothers_coverage[0]
    births = (given.fertility * given.people[:, WOMEN]).sum(axis=1, keepdims=True)
    return {"pregnancy_test": kept * tested * births}


def _condoms_today(setting: Setting) -> float:
    """The share of casual sex protected by programmes' condoms: an assumption, higher where HIV is commoner."""
    return min(0.05 + 2 * setting.past_prevalence[1][-1], 0.25)


def _medically_circumcised(setting: Setting) -> float:
    return max(setting.circumcised_today - setting.circumcised[1][0], 0)


def _lose_circumcision(rollout: Rollout, lost: Floats, effects: Effects) -> None:
    """The boys who reach 15 during a cut are never circumcised."""
    setting, lever = rollout.outlook.setting, LEVERS["circumcision"]
    exposed = (
        _medically_circumcised(setting) * CIRCUMCISION_EFFECT / (1 - CIRCUMCISION_EFFECT * setting.circumcised_today)
    )
    for band, missed in rollout.when_they_turned_15(lost).items():
        effects.lower_risk(lever.whom._replace(ages=(band,)), lever.lowers, missed, -exposed)


def _circumcising(rollout: Rollout, kept: Floats, run: Outcome) -> dict[str, Floats]:
    return {"circumcision": kept * _medically_circumcised(rollout.outlook.setting) * rollout.boys}


def _undo(effects: Effects, people: People, lost: Floats, prevented: Floats, way: str = "outside") -> None:
    """Risk rises by what was being prevented."""
    effects.lower_risk(people, (way,), lost, -prevented / (1 - prevented))


def _lose_condoms(rollout: Rollout, lost: Floats, effects: Effects) -> None:
    efficacy = rollout.drawn(LEVERS["condoms_singles"].effect)
    _undo(effects, People(), lost, _condoms_today(rollout.outlook.setting) * efficacy)


def _giving_condoms(rollout: Rollout, kept: Floats, run: Outcome) -> dict[str, Floats]:
    return {"condoms": kept * _condoms_today(rollout.outlook.setting) * run.years_lived(SINGLES)}


def _lose_key_populations(rollout: Rollout, lost: Floats, effects: Effects) -> None:
    """What makes sex work safer protects clients too."""
    prevented = _KEY_POPULATIONS_REACHED * rollout.drawn(KEY_POPULATION_SERVICES)
    for people in (*_KEY_POPULATIONS, SINGLE_CLIENTS):
        _undo(effects, people, lost, prevented)
    _undo(effects, MEN_IN_COUPLES, lost, prevented, "buying")


def _serving_key_populations(rollout: Rollout, kept: Floats, run: Outcome) -> dict[str, Floats]:
    return {"key_population": kept * _KEY_POPULATIONS_REACHED * sum(map(run.years_lived, _KEY_POPULATIONS))}


def _prep_today(rollout: Rollout) -> dict[People, float]:
    """Each group's coverage. A quarter of users are taken to be in key populations, up to half of those, and the rest
    other single adults."""
    if not (users := rollout.package.on_prep):
        return {}
    *key, others = (rollout.outlook.first_negatives(people) for people in (*_KEY_POPULATIONS, _OTHER_SINGLES))
    in_key = min(_PREP_TO_KEY_POPULATIONS * users / sum(key), _KEY_POPULATIONS_REACHED)
    if (rest := (users - in_key * sum(key)) / others) > _MOST_ON_PREP:
        raise InputError(
            "{count:int} people on PrEP is more than this place can have. It has about {singles:people} single adults "
            "aged 15 to 49 without HIV.",
            count=users,
            singles=others,
        )
    return dict.fromkeys(_KEY_POPULATIONS, in_key) | {_OTHER_SINGLES: rest}


def _lose_prep(rollout: Rollout, lost: Floats, effects: Effects) -> None:
    for people, coverage in _prep_today(rollout).items():
        _undo(effects, people, lost, coverage * rollout.drawn(LEVERS["prep_oral"].effect))


def _giving_prep(rollout: Rollout, kept: Floats, run: Outcome) -> dict[str, Floats]:
    return {
        "prep": kept
        * sum(share * run.years_lived(people, negative=True) for people, share in _prep_today(rollout).items())
    }


SERVICES = {
    "treatment": Service(N_("Treatment"), N_("ART"), _lose_treatment, _treating),
    "testing": Service(N_("Testing"), N_("testing"), _lose_testing, _finding),
    "pregnancy": Service(
        N_("Services for pregnant women"), N_("services for pregnant women"), _lose_pregnancy, _caring_for_mothers
    ),
    "circumcision": Service(
        N_("Circumcision"), N_("circumcision"), _lose_circumcision, _circumcising, PREVENTION, _CATCHING_UP
    ),
    "condoms": Service(N_("Condoms"), N_("condoms"), _lose_condoms, _giving_condoms, PREVENTION, 1),
    "key_populations": Service(
        N_("Services for key populations"),
        N_("services for key populations"),
        _lose_key_populations,
        _serving_key_populations,
        PREVENTION,
        1,
    ),
    "prep": Service(N_("Today's PrEP"), N_("today's PrEP"), _lose_prep, _giving_prep, PREVENTION),
}
_CAN_BE_CUT = SERVICES | TREATMENT_PARTS
TITLES = {name: each.title for name, each in _CAN_BE_CUT.items()} | {PREVENTION: N_("Today's prevention")}
"""All that a cut can name."""
IN_A_SENTENCE = {name: each.in_a_sentence for name, each in _CAN_BE_CUT.items()} | {PREVENTION: N_("prevention")}
PROTECTED = ("treatment", "pregnancy")
"""From a loss of funding, unless the user says otherwise."""
PARTS = tuple(name for name, service in SERVICES.items() if service.part_of)
WHOLES = tuple(dict.fromkeys(service.part_of or name for name, service in SERVICES.items()))
"""Today's programmes, with prevention as one."""


def listed_under(programme: str) -> str:
    """A programme's name in a table of spending. There, ``condoms`` are a lever's, and today's are in
    ``prevention``."""
    if programme in SERVICES:
        return SERVICES[programme].part_of or programme
    return "condoms" if programme == "more_condoms" else programme


LISTED = {
    **{name: TITLES[name] for name in WHOLES},
    **{listed_under(kind.supply.programme): kind.supply.title for kind in LEVERS.values() if kind.supply},
    ILLNESS: N_("Hospital care for the untreated"),
}
