"""The story of another ART coverage from today."""

from couplesim.core.results import Result, negated
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.language.i18n import N_, _, percent
from couplesim.planner.settings import BASELINE
from couplesim.planner.view import people, sentences
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance, Story, highlight, signed
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS
from couplesim.treatment.labels import WORDS
from couplesim.treatment.settings import CHOSEN, Art

_YEARS_OF_THE_PAST = 10


def _apart_from(share: float, other: float) -> str:
    """With a third digit, where two would make it read the same as the other."""
    return percent(share, 3 if percent(share) == percent(other) else 2)


def _glance(scenario: Art, result: Result) -> Glance:
    today, total, lever = result.one("coverage_today"), result.one("total_infections"), scenario.lever
    said = {
        "place": sentences.place_name(scenario),
        "today": _apart_from(today["value"], lever.coverage),
        "year": today["year"],
        "coverage": lever.coverage,
        "first": total["year"],
        "until": LAST_DECISION,
    }
    remark = _(
        "Coverage moves over {years:num} years from {start}. ART protects partners, in the couple and outside it, but "
        "not everyone on it is suppressed.",
        years=lever.scale_up,
        start=max(lever.start, total["year"]),
    )
    if scenario.coverage is None:
        sentence = _("{place}: {today} of adults with HIV were on ART in {year}.", **said)
        for item in result.select("goal_averted_share"):
            sentence += " " + _(
                "Reaching {coverage:pct} would avert {share} of all adult infections from {first} to {until}.",
                share=WORDS.estimate(item),
                **said,
            )
        figures = (
            highlight(WORDS, today, _("on ART in {year}", **said)),
            highlight(WORDS, total, _("infections to {until}", **said)),
            highlight(WORDS, result.one("total_deaths"), _("AIDS deaths to {until}", **said)),
        )
        return Glance(sentence, figures, remark)
    share = result.one("averted_share")
    if scenario.coverage >= today["value"]:
        message = N_(
            "{place}: raising ART coverage from {today} in {year} to {coverage:pct} averts {share} of all adult "
            "infections from {first} to {until}."
        )
    else:
        share = negated(share)
        message = N_(
            "{place}: going from {today} on ART in {year} to {coverage:pct} is a cut. It adds {share} to all adult "
            "infections from {first} to {until}."
        )
    health = (
        signed(WORDS, result.one("infections_averted"), N_("fewer infections"), N_("more infections")),
        signed(WORDS, result.one("deaths_averted"), N_("fewer deaths"), N_("more deaths")),
    )
    return Glance(_(message, share=WORDS.estimate(share), **said), health, remark)


def _over_time(result: Result, quantity: str, finding: str) -> Figure:
    since = result.value("last_data_year") - _YEARS_OF_THE_PAST
    rows = [item for item in result.select(quantity) if item["year"] >= since]
    names = [WORDS.key_text("strategy", name) for name in (BASELINE, CHOSEN) if result.select(quantity, strategy=name)]
    axis, colours = people.axis_of(quantity), dict(zip(names, (GREY, OTHER_COLOURS[0])))
    return Figure(
        WORDS.label(quantity),
        finding,
        rows,
        lambda: charts.lines(WORDS, rows, "year", people.years(), axis, WORDS.by("strategy"), colours),
    )


def story(scenario: Art, result: Result) -> Story:
    adults = _("In adults. Bands are 95% intervals.")
    figures = {
        "infections": _over_time(result, "new_infections", adults),
        "deaths": _over_time(result, "aids_deaths", adults),
    }
    method = [
        _(
            "This is the policy planner's ART lever. It starts from the coverage that the model fits, which can be a "
            "point or two from the reported one. At any time, {resting:pct} of those on ART are taken to be on a break "
            "from it. Nobody is taken to change their behaviour.",
            resting=result.value("break_share"),
        ),
        sentences.calibrated_to(scenario, result),
    ]
    return Story.of(_glance(scenario, result), figures, method)
