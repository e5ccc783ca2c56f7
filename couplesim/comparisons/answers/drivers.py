"""The regressions, for comparing assumptions."""

from couplesim.comparisons.labels import WORDS
from couplesim.comparisons.settings import MODELS
from couplesim.comparisons.view.drivers import predictor_axis
from couplesim.core.results import Result
from couplesim.language.i18n import _
from couplesim.presenting.answers import Answers, Curve, Focus, Headline, Overlay, first_of
from couplesim.presenting.templates import Axis

_PREDICTORS = list(MODELS)[:-1]


def _headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    found: dict[str, Headline] = {}
    for name in _PREDICTORS:
        label = _("Variation in prevalence explained by “{name:text}”", name=MODELS[name])
        found |= first_of(result.select("r_squared", model=name), label, name=name)
    return found


def _overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    return {
        name: Curve(
            _(MODELS[name]),
            result.select("regression_line", predictor=name),
            "level",
            predictor_axis(name),
            Axis(WORDS.label("group_prevalence")),
            _("This is an association across few places, not proof of a cause."),
            result.select("group_prevalence", predictor=name),
        )
        for name in _PREDICTORS
    }


ANSWERS = Answers(_headlines, _overlays)
