"""What would change whether treating couples is enough. All that it rests on is fitted."""

from collections.abc import Collection
from functools import cache

from couplesim.economics.evaluation import Evaluation
from couplesim.language.i18n import _
from couplesim.overview.analysis import none_within_couples, plan_for
from couplesim.overview.settings import Overview
from couplesim.overview.verdict import ENOUGH
from couplesim.planner.inquiry import evaluator_of, fitted, health, years_counted
from couplesim.planner.settings import PRESETS
from couplesim.presenting.answers import Focus
from couplesim.presenting.inquiries import Conclusion, Figures, Inquiry, Measure, one_by_one, row_of
from couplesim.runtime.arrays import Ints


def inquiry(scenario: Overview, focus: Focus) -> Inquiry:
    plan = plan_for(scenario)

    @cache
    def evaluation(name: str) -> Evaluation:
        evaluator = evaluator_of(plan)
        if name == "none_within_couples":
            return none_within_couples(evaluator)
        return evaluator.of(PRESETS["Discordant couples only"])

    def among(chosen: Ints | slice, names: Collection[str]) -> Figures:
        return {name: health(evaluation(name), chosen)["averted_share"] for name in names}

    said = {
        "none_within_couples": (
            _("Share of all adult infections averted if nobody infected a partner"),
            _("ending infection within couples would avert most infections"),
            _("ending infection within couples would avert under half"),
        ),
        "discordant_couples": (
            _("Share of all adult infections averted by finding and treating discordant couples"),
            _("treatment averts most of these infections"),
            _("treatment averts under half of these infections"),
        ),
    }
    measures = {
        name: Measure(
            "averted_share",
            f"{label}, {years_counted(plan)}",
            row_of("averted_share", strategy=name),
            Conclusion(name, ENOUGH, above, below),
        )
        for name, (label, above, below) in said.items()
    }
    evaluate = one_by_one(scenario, lambda point, names, banded: among(slice(None), names))
    return Inquiry(scenario, measures, evaluate, untyped=fitted(plan, among))
