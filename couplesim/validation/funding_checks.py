"""Other studies' spending and harms, beside ours. None is a calibration target, and all were read from summaries."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from couplesim.core.countries import COUNTRIES
from couplesim.core.results import Row, row
from couplesim.core.summaries import mean_rows
from couplesim.economics.allocation import Allocation
from couplesim.economics.spending import estimate
from couplesim.epidemic.timeline import LAST_DECISION, TIMELINE
from couplesim.estimates import inputs
from couplesim.funding.responses import responses_to
from couplesim.funding.served import people_served
from couplesim.funding.settings import Change, Funding, losing
from couplesim.language.i18n import N_
from couplesim.runtime.arrays import Floats
from couplesim.validation.planner_checks import Pairs

_OPTIMA = {
    "South Africa": (1864e6, 0.21, (1_701_000, 2_391_000), (283_000, 492_000)),
    "Malawi": (260e6, 0.60, (87_000, 421_000), (15_000, 128_000)),
    "Zimbabwe": (310e6, 0.57, (68_000, 324_000), (17_000, 133_000)),
    "Côte d'Ivoire": (180e6, 0.56, (15_000, 67_000), (9_000, 45_000)),
}
"""Ten Brink and colleagues 2025: spending, PEPFAR's share, and more infections and deaths with treatment restored and
not."""
_FIRST = 2025
_US_LEAVES = losing(["us"], 1, start=_FIRST)
_TO_2040 = TIMELINE._replace(end=LAST_DECISION)


_Harm = dict[str, dict[str, Floats]]
"""By response and count, as (year, draw)."""
_IN_2025 = {"South Africa": (0.23, 0.016), "Malawi": (0.18, 0.045)}
"""How much less the US paid, and the fall in its patients as a share of the national count. These and the region's
are second-hand, from reports by KFF and the Center for Global Development."""


def _allocations(country: str, changes: tuple[Change, ...]) -> dict[str, Allocation]:
    responses = responses_to(Funding(country=country, changes=changes), inputs.shipped(country, _TO_2040).outlook)
    return {"as_it_falls": responses.unmoved, "reallocated": responses.moved, "rough": responses.rough}


def _harm(country: str, changes: tuple[Change, ...]) -> _Harm:
    """Added up to each year's end."""
    found, counts = {}, ("infections", "deaths", "child_infections", "child_deaths")
    for response, allocation in _allocations(country, changes).items():
        run, usual = allocation.evaluation.run, allocation.evaluation.evaluator.baseline.run
        more = {count: (getattr(run, count) - getattr(usual, count)).cumsum(axis=0) for count in counts}
        found[response] = more | {count: more[count] + more[f"child_{count}"] for count in counts[:2]}
    return found


def _with_both_ends(harms: list[_Harm], count: str, last: int, response: str = "as_it_falls", **keys: str) -> Row:
    """The total of some countries under the response that the other study assumes, with our two handovers beside it."""
    totals = {
        each: np.sort([harm[each][count][last - _FIRST] for harm in harms], axis=1).sum(axis=0) for each in harms[0]
    }
    ends = {"smooth": float(totals["reallocated"].mean()), "rough": float(totals["rough"].mean())}
    return mean_rows(f"more_{count}", totals[response], **keys)[0] | {"response": response} | ends


def totals() -> Pairs:
    for country, (published, *_) in _OPTIMA.items():
        yield (
            row("all_spending", estimate(country).total(), case="ten Brink 2025", country=country),
            published,
        )
    yield (
        row("all_spending", estimate("South Africa").total(), case="Gandhi 2025", country="South Africa"),
        2560e6,
    )
    yield (
        row(
            "all_spending",
            sum(estimate(name).total() for name in COUNTRIES),
            case=N_("The region, in IHME's estimate for 2017"),
        ),
        7.6e9,
    )


def shares() -> Pairs:
    theirs = [("ten Brink 2025", country, own[1]) for country, own in _OPTIMA.items()]
    for case, country, published in (*theirs, ("Gandhi 2025", "South Africa", 460 / 2560)):
        ours = estimate(country)
        yield row("us_share", ours.paid_by("us") / ours.total(), case=case, country=country), published


def _against_optima(count: str) -> Pairs:
    changes = (*_US_LEAVES, *losing(["global_fund", "other_aid"], 0.24, start=_FIRST, over=2))
    for country, (_, _, infections, deaths) in _OPTIMA.items():
        harm, cases = (
            _harm(country, changes),
            {N_("Treatment kept going"): "reallocated", N_("No response"): "as_it_falls"},
        )
        for case, published in zip(cases, infections if count == "infections" else deaths):
            yield _with_both_ends([harm], count, 2030, cases[case], case=case, country=country), published


def infections() -> Pairs:
    return _against_optima("infections")


def deaths() -> Pairs:
    return _against_optima("deaths")


def south_africa() -> Pairs:
    """Meyer-Rath's are the middles of their ranges."""
    ours = _harm("South Africa", _US_LEAVES)
    for case, last, published in (
        ("Gandhi 2025", 2034, (565_000, 601_000)),
        ("Meyer-Rath 2025", 2028, (223_000, 60_500)),
    ):
        for count, theirs in zip(("infections", "deaths"), published):
            yield _with_both_ends([ours], count, last, case=case), theirs


def region() -> Pairs:
    harms = [_harm(name, _US_LEAVES) for name in COUNTRIES if estimate(name).paid_by("us")]
    for case, last, published in (
        ("UNAIDS 2025", 2029, {"infections": 6e6, "deaths": 4e6}),
        ("Cluver 2025", 2030, {"child_infections": 1e6, "child_deaths": 5e5}),
    ):
        for count, theirs in published.items():
            yield _with_both_ends(harms, count, last, case=case), theirs


def _fall_in_patients(countries: Iterable[str], lost: float, **keys: str) -> Row:
    """In 2025, against the number with no loss."""
    on_art: Counter[str] = Counter()
    for country in countries:
        allocations = _allocations(country, losing(["us"], lost, start=_FIRST))
        evaluations = {name: allocation.evaluation for name, allocation in allocations.items()}
        for name, evaluation in (evaluations | {"usual": evaluations["rough"].evaluator.baseline}).items():
            on_art[name] += people_served(evaluation, {})["treatment"][0].mean()
    smooth, rough = (float(1 - on_art[name] / on_art["usual"]) for name in ("reallocated", "rough"))
    return row("fall_in_patients", rough, **keys) | {"response": "rough", "smooth": smooth, "rough": rough}


def seen_in_2025() -> Pairs:
    """For the region, the reports give only an upper bound, and as a share of PEPFAR's own patients."""
    for country, (lost, seen) in _IN_2025.items():
        yield _fall_in_patients([country], lost, country=country), seen
    supported = [name for name in COUNTRIES if estimate(name).paid_by("us")]
    yield _fall_in_patients(supported, 0.16, case=N_("All that PEPFAR supports (seen: at most)")), 0.01
