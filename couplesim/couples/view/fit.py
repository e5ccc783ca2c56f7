"""The story of a fit to the user's survey."""

from couplesim.core.results import Result, Row
from couplesim.couples.fits import Fit
from couplesim.couples.labels import WORDS
from couplesim.couples.model.data import ROUTES, SEXES
from couplesim.couples.view import routes, sources
from couplesim.language.i18n import _
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Story
from couplesim.presenting.tables import listed
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.presenting.vocabulary import route_colours

_MOST_DRAWN = 1500


def people_figures(people: list[Row]) -> dict[str, Figure]:
    """Each positive partner's most likely route (figure 2 of the 2013 paper)."""

    def figure(sex: str) -> Figure:
        rows = [item for item in people if item["sex"] == sex]
        rows = rows[:: 1 + len(rows) // _MOST_DRAWN]
        x, y = (Axis(_(WORDS.columns[column]), PLAIN) for column in ("years_together", "years_before"))
        dots = [item | {"quantity": "years_before", "value": item["years_before"]} for item in rows]
        return Figure(
            _("Most likely route: {sex}", sex=WORDS.label(sex)),
            _("Each dot is a positive partner; a very large survey is thinned. This figure cannot be downloaded."),
            rows,
            lambda: charts.lines(
                WORDS, [], "years_together", x, y, WORDS.by("route"), route_colours(*ROUTES), points=dots
            ),
            private=True,
        )

    return {f"people_{sex}": figure(sex) for sex in SEXES}


def _sensitivity(result: Result, sex: str) -> Figure:
    rows = result.select("sensitivity_share", sex=sex)
    return Figure(
        _("Other assumptions: {sex}", sex=WORDS.label(sex)),
        _(
            "The last two rows come from a simulated survey in which people's outside risk differs widely. The gap "
            "between them is the error from assuming that it does not."
        ),
        rows + result.select("sensitivity_coefficient", sex=sex),
        lambda: charts.bars(
            WORDS,
            rows,
            Axis(WORDS.label("sensitivity_share")),
            WORDS.by("variant"),
            WORDS.by("route"),
            route_colours(*ROUTES),
            dots=True,
        ),
    )


def story(scenario: Fit, result: Result) -> Story:
    method = [
        _(
            "The fit uses the 2013 paper's exclusions, model and priors: flat on five rates, up to 100 a year, and "
            "log-normal on the ratio of women's to men's within-couple rate. Four Markov chains run until they agree."
        ),
        _(
            "A file may be CSV, Excel, Stata, SPSS or R data, with up to 1,000,000 couples and 400 MB unpacked. "
            "Built-in epidemic curves run to the last UNAIDS year. Survey weights are not used."
        ),
    ]
    if not result.rows:
        return Story(
            _("Upload a survey of couples to see where their infections came from, or try the synthetic example."),
            {},
            method,
        )

    rates, figures = result.select("coefficient"), routes.share_figures(result, sources.own_fit(scenario))
    figures["counts"] = Figure(
        _("Which couples were used"),
        _("A couple is counted under the first reason that excludes it."),
        result.select("couples", "excluded_couples", "surveyed_couples"),
        table=listed,
    )
    figures["convergence"] = Figure(
        _("Did the fit work?"),
        _(
            "A good fit has R-hat up to 1.01 and 1,000 or more effective draws. The goodness-of-fit p-value is "
            "{p:num}; below 0.05, the model would be a poor match for these data.",
            p=result.value("fit_p_value"),
        ),
        rates,
    )
    figures |= {f"sensitivity_{sex}": _sensitivity(result, sex) for sex in SEXES}
    return Story.of(routes.glance(scenario.survey_name, result), figures, method)
