"""The single run and the hypercube, for comparing parameters."""

from couplesim.core.results import Result
from couplesim.language.i18n import _
from couplesim.pairs.labels import WORDS
from couplesim.pairs.settings import Dynamics
from couplesim.presenting.answers import Answers, Bars, Curve, Focus, Headline, Overlay, first_of
from couplesim.presenting.templates import PLAIN, Axis


def _headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    assert isinstance(result.scenario, Dynamics)
    years = result.scenario.years
    when = _("after {years} years", years=years)
    return {
        **first_of(result.select("run_prevalence", year=years), WORDS.label("run_prevalence"), when),
        **first_of(result.select("run_r0"), WORDS.label("run_r0")),
        **first_of(result.select("prevalence"), WORDS.label("prevalence"), when),
    }


def _overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    samples = _("Ranges hold 95% of the samples.")
    return {
        "prevalence": Curve(
            _("Prevalence in one run"),
            result.select("run_prevalence"),
            "year",
            Axis(_("Years since the start"), "d"),
            Axis(_("Prevalence")),
            _("An invented population, not a country. It starts with 1% of people infected."),
        ),
        "shares": Bars(
            _("Across many possible epidemics"),
            result.select("singles_share", "within_share"),
            Axis(_("Share of new infections")),
            WORDS.by("quantity"),
            samples,
        ),
        "discordance": Curve(
            _("Does discordance reveal the within-couple share?"),
            result.select("binned_discordance"),
            "share",
            Axis(WORDS.label("within_share")),
            Axis(WORDS.label("discordance"), PLAIN),
            samples,
        ),
    }


ANSWERS = Answers(_headlines, _overlays)
