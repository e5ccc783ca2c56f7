"""The surveys' serodiscordance against their prevalence, and where each mechanism would take one group."""

from functools import cache

import numpy as np
from scipy.special import logit

from couplesim.core.countries import GROUPS, MAIN_ACUTE
from couplesim.core.results import Result, Row, row
from couplesim.couples import inputs as studies
from couplesim.couples.analysis.sdp import COMPARED_YEAR, in_one_year
from couplesim.couples.model.data import BOTH_NEGATIVE
from couplesim.couples.model.group import discordant_proportion
from couplesim.couples.settings import ASSORTED_SD, Sdp
from couplesim.runtime.arrays import Floats

LEVELS = {
    "transmission": (0.2, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0),
    "contact": (0.1, 0.2, 0.5, 1.0, 1.5, 2.0, 3.0),
    "risk_sd": (0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0),
    "risk_correlation": (0.0, 0.2, 0.4, 0.6, 0.8),
}


def what_if(mechanism: str, level: float) -> dict[str, float]:
    """As settings of the serodiscordance page."""
    return {
        "transmission": {"scale_transmission": level},
        "contact": {"scale_pre": level, "scale_extra": level},
        "risk_sd": {"risk_sd": level},
        "risk_correlation": {"risk_sd": ASSORTED_SD, "risk_correlation": level},
    }[mechanism]


def _among_partners(sdp: float, infected_couples: float) -> float:
    """A discordant couple has one positive partner, and any other with HIV has two."""
    return infected_couples * (2 - sdp) / 2


def _line(rows: list[Row]) -> tuple[float, Floats]:
    """Of the log-odds of SDP on the log of prevalence: its slope, and each row's distance above it."""
    x, y = np.log([item["prevalence"] for item in rows]), logit([item["value"] for item in rows])
    slope, intercept = np.polyfit(x, y, 1)
    return float(slope), y - slope * x - intercept


@cache
def surveys() -> list[Row]:
    rows = []
    for name in GROUPS[2018]:
        counts = studies.group(name, 2018, MAIN_ACUTE[2018]).counts
        sdp, infected = float(discordant_proportion(counts)), float(counts[:BOTH_NEGATIVE].sum() / counts.sum())
        rows.append(row("surveyed_sdp", sdp, country=name, prevalence=_among_partners(sdp, infected)))
    slope, distances = _line(rows)
    apart = [row("above_the_trend", each, country=name) for name, each in zip(GROUPS[2018], distances.tolist())]
    return [*rows, *apart, row("surveyed_slope", slope)]


@cache
def paths(name: str) -> list[Row]:
    """From the study's main fit. A slope leaves out what lies well beyond every survey's prevalence."""
    highest = 1.1 * max(item["prevalence"] for item in Result(surveys()).select("surveyed_sdp"))
    group, rows = studies.group(name, 2018, MAIN_ACUTE[2018]), []
    for mechanism, levels in LEVELS.items():
        own = []
        for level in levels:
            found = Result(in_one_year(group, Sdp(band=False).at_each(what_if(mechanism, level)), COMPARED_YEAR))
            sdp, infected = found.value("sdp"), found.value("infected_couples")
            own.append(
                row("path_sdp", sdp, mechanism=mechanism, level=level, prevalence=_among_partners(sdp, infected))
            )
        comparable = [item for item in own if item["value"] < 1 and item["prevalence"] <= highest]
        rows += [*own, row("path_slope", _line(comparable)[0], mechanism=mechanism)]
    return rows
