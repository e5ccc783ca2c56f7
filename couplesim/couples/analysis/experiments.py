"""From a what-if's settings to its simulation."""

from dataclasses import replace

import numpy as np

from couplesim.couples.model.cohorts import Experiment
from couplesim.couples.model.group import Group
from couplesim.couples.model.simulation import Variation
from couplesim.couples.settings import Sdp
from couplesim.runtime.arrays import Floats


def experiment_for(group: Group, scenario: Sdp) -> tuple[Experiment, Floats]:
    """With the factor by which each of the six fitted rates is multiplied."""
    assumptions = replace(
        group.assumptions, acute=scenario.acute_multiplier or group.assumptions.acute, survival=scenario.mortality
    )
    variation = Variation(scenario.risk_sd, scenario.risk_correlation)
    scale = scenario.scale_transmission * np.repeat([scenario.scale_pre, scenario.scale_extra, 1], 2)
    return Experiment(group, scenario.couples, scenario.seed, assumptions, variation), scale
