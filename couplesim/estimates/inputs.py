"""A calibration, shipped or the user's own, made ready to project."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from couplesim.core import store
from couplesim.epidemic.outcome import Outcome
from couplesim.epidemic.outlook import Outlook
from couplesim.epidemic.setting import Setting
from couplesim.epidemic.timeline import TIMELINE, Timeline
from couplesim.epidemic.unknowns import PRIORS
from couplesim.estimates.calibrations import Calibration
from couplesim.estimates.older import carried_over
from couplesim.language.messages import InputError
from couplesim.runtime.arrays import Floats


@dataclass(frozen=True, eq=False)
class Baseline:
    outlook: Outlook
    past: Outcome
    summary: dict[str, Any]
    """Its errors, the reported values that it quotes, its couple surveys, and what it borrowed."""

    @classmethod
    def of(cls, entry: dict[str, Any], draws: Floats, timeline: Timeline = TIMELINE) -> "Baseline":
        return cls(*Outlook.of(Setting(**entry["setting"], timeline=timeline), draws), entry)


def shipped(country: str, timeline: Timeline = TIMELINE) -> Baseline:
    return Baseline.of(store.document("baselines")[country], store.array("baselines", country), timeline)


_remembered = lru_cache(maxsize=4)(shipped)
forget = _remembered.cache_clear


def baseline(country: str, timeline: Timeline = TIMELINE) -> Baseline:
    return _remembered(country, timeline)


def _couple_surveys(calibration: Calibration) -> list[list[int]]:
    """Its country's, up to its last year. A province was fitted to none, and so saved no discordant share."""
    if not calibration.summary.sdp:
        return []
    surveys = store.document("baselines")[calibration.country]["surveys"]
    return [survey for survey in surveys if survey[0] <= calibration.last_data_year]


def _entry_and_draws(calibration: Calibration) -> tuple[dict[str, Any], Floats]:
    surveys = _couple_surveys(calibration)
    if calibration.before_sorting:
        entry, draws = carried_over(calibration, surveys)
    else:
        entry = calibration.summary.model_dump() | {"setting": dict(calibration.setting)}
        draws = np.array([*(calibration.unknowns[name] for name in PRIORS), *calibration.trend])
    return entry | {"surveys": surveys}, draws


def own_baseline(calibration: Calibration, timeline: Timeline = TIMELINE) -> Baseline:
    """Only the last that was asked for is kept."""
    kept = calibration.built.get("baseline")
    if kept is None or kept.outlook.setting.timeline != timeline:
        with np.errstate(all="ignore"):
            if "entry" not in calibration.built:
                calibration.built["entry"] = _entry_and_draws(calibration)
            entry, draws = calibration.built["entry"]
            kept = Baseline.of(entry, draws, timeline)
            run = kept.outlook.baseline
            usable = np.isfinite(run.census.array).all() and (run.infections > 0).all()
        if not usable:
            raise InputError("Part of the calibration is missing or has the wrong form.")
        calibration.built["baseline"] = kept
    return kept
