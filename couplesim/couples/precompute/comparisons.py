"""The tables that compare all groups, worked out by the same analyses that the pages run."""

from typing import Any

from couplesim.core.results import VALUES, Result
from couplesim.couples.analysis.routes import group_rows
from couplesim.couples.analysis.sdp import COMPARED_YEAR, simulated_sdp
from couplesim.couples.model.data import ROUTES, SEXES
from couplesim.couples.model.group import Group
from couplesim.couples.settings import ASSORTED_SD, Sdp

_SCALES = (0.1, 0.2, 0.5, 1, 2, 5, 10)
LEVELS: dict[str, tuple[Any, ...]] = {
    "scale_transmission": _SCALES,
    "scale_pre": _SCALES,
    "scale_extra": _SCALES,
    "risk_sd": (0, 0.5, 1, 1.5, 2, 2.5, 3),
    "risk_correlation": (0, 0.2, 0.4, 0.6, 0.8, 1),
    "acute_multiplier": (1, 5, 10, 25, 50),
    "mortality": (False, True),
}


def shares(group: Group) -> dict[str, list[list[float]]]:
    """Each route's share with its interval, for men, women and both."""
    result = Result(group_rows(group))
    found = {sex: [result.one("observed_share", sex=sex, route=r, couples="any") for r in ROUTES] for sex in SEXES}
    found["both"] = result.select("route_share")
    return {sex: [[round(item[name], 4) for name in VALUES] for item in rows] for sex, rows in found.items()}


def factors(group: Group) -> dict[str, list[list[float]]]:
    """SDP at each level of each factor, the others staying as fitted."""

    def at(factor: str, level: Any) -> list[float]:
        changes: dict[str, Any] = {factor: level} | ({"risk_sd": ASSORTED_SD} if factor == "risk_correlation" else {})
        return [float(level), round(simulated_sdp(group, Sdp(band=False, **changes), COMPARED_YEAR), 4)]

    return {factor: [at(factor, level) for level in levels] for factor, levels in LEVELS.items()}
