"""Who is infected, and how well the baseline follows the reported values."""

from couplesim.core.results import Result, Row
from couplesim.epidemic.structure import STATUSES
from couplesim.language.i18n import _
from couplesim.planner.labels import WORDS
from couplesim.planner.settings import BASELINE
from couplesim.presenting import charts
from couplesim.presenting.charts import Namer
from couplesim.presenting.story import Figure
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS, route_colours

FITTED = (
    "prevalence",
    "incidence",
    "with_hiv",
    "aids_deaths",
    "art_coverage",
    "on_art",
    "child_infections",
    "children_with_hiv",
    "child_deaths",
)
_STATUS_COLOURS = GREY, OTHER_COLOURS[1], OTHER_COLOURS[0]
"""A sex has the same colour as in the other charts."""


def axis_of(quantity: str) -> Axis:
    return Axis(WORDS.label(quantity), "~%" if WORDS.quantities[quantity].style == "pct" else PLAIN)


def years() -> Axis:
    return Axis(_("Year"), "d", zero=False)


def _sexes() -> dict[str, str]:
    return {WORDS.label("female"): OTHER_COLOURS[0], WORDS.label("male"): OTHER_COLOURS[1]}


def _beside_reported(result: Result, quantity: str, source: str, series: Namer, colours: dict[str, str]) -> Figure:
    curve = [item for item in result.select(quantity) if item.get("strategy", BASELINE) == BASELINE]
    reported = result.select(f"reported_{quantity}")
    finding = _(
        "Dots are reported values, which are themselves modelled, up to {last}. Source: {source}.",
        source=source,
        last=int(result.value("last_data_year")),
    )
    for item in result.select("fit_error", measure=quantity):
        finding = (
            _("The baseline misses the yearly values by {error:pct} on average.", error=item["value"]) + " " + finding
        )
    if quantity == "art_coverage":
        finding += " " + _(
            "At any time, {share} of those on ART are taken to be on a break from it. That is fitted, not measured.",
            share=WORDS.estimate(result.one("break_share")),
        )
    return Figure(
        WORDS.label(quantity),
        finding if reported else _("There are no values for this in {source}.", source=source),
        reported + curve,
        lambda: charts.lines(WORDS, curve, "year", years(), axis_of(quantity), series, colours, points=reported),
    )


def _fit(result: Result, quantity: str, source: str) -> Figure:
    colours = {_("Baseline"): GREY, _("Reported"): OTHER_COLOURS[1]}
    return _beside_reported(result, quantity, source, lambda item: list(colours)[item["quantity"] != quantity], colours)


def _groups(result: Result, last: int) -> Figure:
    rows, theirs = result.select("infection_share_by_group", year=last), result.select("reported_group_share")
    finding = _("Young women are those aged 15 to 24 who are not sex workers. The number of clients is an assumption.")
    for item in theirs:
        finding += " " + _(
            "{group}: the Goals model has {share:pct}.", group=WORDS.label(item["group"]), share=item["value"]
        )
    for item in result.select("least_msm_risk"):
        finding += " " + _(
            "Goals gives men who have sex with men less risk here than surveys find, so we aim at {times:num} times "
            "all men's or more (Kloek and colleagues 2022).",
            times=item["value"],
        )
    colours, axis = {WORDS.label(item["group"]): OTHER_COLOURS[1] for item in rows}, axis_of("infection_share_by_group")
    return Figure(
        _("Who was infected in {year}", year=last),
        finding,
        rows + theirs,
        lambda: charts.bars(WORDS, rows, axis, WORDS.by("group"), WORDS.by("group"), colours),
    )


def _by_age(title: str, finding: str, rows: list[Row]) -> Figure:
    ordered = sorted(rows, key=lambda item: item["age"])
    axis = axis_of(rows[0]["quantity"])
    return Figure(
        title,
        finding,
        rows,
        lambda: charts.bars(WORDS, ordered, axis, WORDS.by("age"), WORDS.by("sex"), _sexes(), dots=True),
    )


def _routes(result: Result, last: int) -> Figure:
    rows = result.select("new_infection_share")
    finding = _(
        "Partners passed on {now} of all new infections in {year}.",
        now=WORDS.estimate(result.one("new_infection_share", route="within", year=last)),
        year=last,
    )
    axis, colours = axis_of("new_infection_share"), route_colours("singles", "extra", "within")
    return Figure(
        _("How the routes have shifted"),
        finding,
        rows,
        lambda: charts.lines(WORDS, rows, "year", years(), axis, WORDS.by("route"), colours),
    )


def _couples(result: Result, last: int) -> Figure:
    rows, surveys = result.select("couple_share"), result.select("reported_couple_share")
    finding = _(
        "In {year}, both partners had HIV in {both_positive} of couples under 50, only the man in {male_positive}, and "
        "only the woman in {female_positive}.",
        year=last,
        **{item["status"]: WORDS.estimate(item) for item in result.select("couple_share", year=last)},
    )
    if surveys:
        finding += " " + _("Dots are DHS surveys, to which the model is fitted.")
    else:
        finding += " " + _("No couple survey checks this here: the pattern is borrowed from other places.")
    axis, colours = axis_of("couple_share"), dict(zip(map(WORDS.label, STATUSES), _STATUS_COLOURS))
    return Figure(
        _("Couples with HIV"),
        finding,
        surveys + rows,
        lambda: charts.lines(WORDS, rows, "year", years(), axis, WORDS.by("status"), colours, points=surveys),
    )


def _discordance(result: Result) -> Figure:
    rows, surveys = result.select("couple_sdp"), result.select("reported_couple_sdp")
    finding = _("People on ART are taken to pair with one another more often. How much more is largely assumed.")
    if result.select("observed_sdp"):
        compared = _(
            "The model's discordant share at the time of the surveys is {modelled:pct}; they saw {observed:pct}.",
            modelled=result.value("fitted_sdp"),
            observed=result.value("observed_sdp"),
        )
        finding = f"{compared} {finding}"
    axis, colours = axis_of("couple_sdp")._replace(domain=(0, 1)), {_("Baseline"): GREY}
    if surveys:
        colours[_("Surveys")] = OTHER_COLOURS[1]

    def series(item: Row) -> str:
        return _("Baseline") if item["quantity"] == "couple_sdp" else _("Surveys")

    return Figure(
        _("How many of them are discordant"),
        finding,
        surveys + rows,
        lambda: charts.lines(WORDS, rows, "year", years(), axis, series, colours, points=surveys),
    )


def figures(result: Result, source: str) -> dict[str, Figure]:
    last = int(result.value("last_data_year"))
    return {
        "groups": _groups(result, last),
        "ages": _by_age(
            _("New infections in {year}, by sex and age", year=last),
            _("How risk varies with age is mostly assumed; young people's is calibrated."),
            result.select("infections_by_age"),
        ),
        "prevalence_by_age": _by_age(
            _("Prevalence in {year}, by sex and age", year=last),
            _("“Can I trust this?” compares these ages with household surveys."),
            result.select("prevalence_by_age", year=last),
        ),
        "couples": _couples(result, last),
        "discordance": _discordance(result),
        "routes": _routes(result, last),
        "young": _beside_reported(result, "young_prevalence", source, WORDS.by("sex"), _sexes()),
        "sexes": _beside_reported(result, "prevalence_by_sex", source, WORDS.by("sex"), _sexes()),
        **{f"fit_{quantity}": _fit(result, quantity, source) for quantity in (*FITTED, "womens_share")},
    }
