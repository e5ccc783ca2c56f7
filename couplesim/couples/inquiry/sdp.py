"""What would change serodiscordance. Every point is the same couples, with the same random numbers."""

from collections.abc import Collection

import numpy as np

from couplesim.core.results import Result, Row
from couplesim.core.scenarios import Plausible
from couplesim.couples.analysis.fitted import chosen_group
from couplesim.couples.analysis.sdp import in_one_year, reported_year
from couplesim.couples.inquiry.rates import by_meaning
from couplesim.couples.labels import WORDS
from couplesim.couples.settings import Sdp
from couplesim.language.i18n import N_, _
from couplesim.presenting.answers import Focus, in_year
from couplesim.presenting.inquiries import Conclusion, Figures, Inquiry, Measure, one_by_one


def _posterior_ranges(scenario: Sdp) -> dict[str, Plausible]:
    found = {}
    for name, draws in by_meaning(chosen_group(scenario).draws).items():
        path = f"scale_{name}"
        low, middle, high = np.percentile(draws, [2.5, 50, 97.5]).tolist()
        ends = [min(float(f"{getattr(scenario, path) * end / middle:.3g}"), 10) for end in (low, high)]
        if ends[0] < ends[1]:
            found[path] = Plausible(ends[0], ends[1], N_("The fit's 95% interval, in proportion to your setting."))
    return found


def inquiry(scenario: Sdp, focus: Focus) -> Inquiry:
    group = chosen_group(scenario)
    year = reported_year(group, scenario)

    def figures(point: Sdp, names: Collection[str], banded: bool) -> Figures:
        own, point = chosen_group(point), point if banded else point.but(band=False)
        rows = in_one_year(own, point, reported_year(own, point.but(year=point.year or year)))
        return {item["quantity"]: item for item in Result.of(rows).rows}

    def measure(quantity: str) -> Measure:
        def in_a_run(result: Result) -> list[Row]:
            return result.select(quantity, year=getattr(result.scenario, "year", None) or year)

        return Measure(quantity, f"{WORDS.label(quantity)}, {in_year(year)}", in_a_run, most)

    most = Conclusion(
        "sdp", 0.5, _("most couples with HIV are discordant"), _("most couples with HIV have two positive partners")
    )
    return Inquiry(
        scenario,
        {quantity: measure(quantity) for quantity in ("sdp", "infected_couples")},
        one_by_one(scenario, figures),
        ranges=_posterior_ranges(scenario),
        unset={"acute": scenario.fitted_acute, "acute_multiplier": group.assumptions.acute, "year": year},
        remark=_(
            "Differences in risk are added to rates fitted without them. A new fit would return towards the survey."
        ),
    )
