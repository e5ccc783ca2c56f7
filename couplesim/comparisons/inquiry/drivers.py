"""What would change which quantity explains the most."""

from collections.abc import Collection

from couplesim.comparisons.analysis.drivers import PREDICTORS, regressions
from couplesim.comparisons.settings import MODELS, Drivers
from couplesim.language.i18n import _
from couplesim.presenting.answers import Focus
from couplesim.presenting.inquiries import Conclusion, Figures, Inquiry, Measure, one_by_one, row_of, with_rival


def inquiry(scenario: Drivers, focus: Focus) -> Inquiry:
    today = regressions(scenario.acute, scenario.outcome)
    best, *others = sorted(PREDICTORS, key=lambda name: -today[name].r_squared)

    def figures(point: Drivers, names: Collection[str], banded: bool) -> Figures:
        fits = regressions(point.acute, point.outcome)
        return with_rival({name: {"value": fits[name].r_squared} for name in PREDICTORS}, others)

    conclusion = Conclusion(
        best, "rival", _("“{name:text}” explains the most", name=MODELS[best]), _("another explains more")
    )
    measures = {
        name: Measure(
            "r_squared",
            _("Variation in prevalence explained by “{name:text}”", name=MODELS[name]),
            row_of("r_squared", model=name),
            conclusion,
        )
        for name in (best, *others)
    }
    return Inquiry(scenario, measures, one_by_one(scenario, figures))
