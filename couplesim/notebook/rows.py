"""``couplesim.samples``: the samples, draws or couples that a page's summaries are made from."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from couplesim.comparisons.analysis.discordant import drawn_inputs
from couplesim.comparisons.settings import Discordant
from couplesim.core.scenarios import Scenario
from couplesim.couples.analysis.fit import fit_example
from couplesim.couples.analysis.fitted import chosen_group
from couplesim.couples.analysis.lives import every_couple
from couplesim.couples.analysis.sdp import reported_year
from couplesim.couples.fits import Fit
from couplesim.couples.model.data import RATES
from couplesim.couples.settings import Fitted, Sdp
from couplesim.epidemic.unknowns import natural
from couplesim.estimates import inputs
from couplesim.funding.settings import Funding
from couplesim.language.messages import InputError
from couplesim.pairs import samples as hypercube
from couplesim.pairs.settings import Dynamics
from couplesim.planner.settings import Plan
from couplesim.runtime.threads import silent
from couplesim.treatment.settings import Art

_RATES = [f"{route}_{sex}" for route, sex in RATES]


def _draws(columns: Mapping[str, Any]) -> pd.DataFrame:
    frame = pd.DataFrame(columns)
    frame.insert(0, "draw", np.arange(1, len(frame) + 1))
    return frame


def _national(scenario: Plan | Funding | Art) -> pd.DataFrame:
    timeline = (Plan() if isinstance(scenario, Art) else scenario).timeline
    own = scenario.calibration
    baseline = inputs.own_baseline(own, timeline) if own else inputs.baseline(scenario.country, timeline)
    return _draws(natural(baseline.outlook.unknowns))


def samples(scenario: Scenario) -> pd.DataFrame:
    """One row for each hypercube sample, posterior draw or simulated couple."""
    if isinstance(scenario, Dynamics):
        return pd.DataFrame(hypercube.samples(scenario))
    if isinstance(scenario, Sdp):
        group = chosen_group(scenario)
        return pd.DataFrame(every_couple(group, scenario, reported_year(group, scenario)))
    if isinstance(scenario, Plan | Funding) or (isinstance(scenario, Art) and scenario.today):
        return _national(scenario)
    if isinstance(scenario, Fitted):
        return _draws(dict(zip(_RATES, chosen_group(scenario).draws.T)))
    if isinstance(scenario, Fit) and scenario.example:
        return _draws(dict(zip(_RATES, np.array(fit_example(scenario, silent).saved.draws).T)))
    if isinstance(scenario, Discordant):
        return _draws(drawn_inputs(scenario))
    raise InputError(
        "Samples are given for a scenario of these kinds: {known}. For your own fit, give Routes(fit=fitted.saved).",
        known="Dynamics, Routes, Art, Sdp, Discordant, Plan, Funding",
    )
