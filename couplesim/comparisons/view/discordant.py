"""The story of discordant couples' share of new infections."""

from couplesim.comparisons.labels import WORDS
from couplesim.comparisons.settings import Discordant
from couplesim.core import published
from couplesim.core.results import Result, Row
from couplesim.language.i18n import _
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance, Story, highlight
from couplesim.presenting.templates import Axis
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS, route_colours


def _glance(scenario: Discordant, result: Result) -> Glance:
    mean = highlight(WORDS, result.one("mean_identifiable_share"), _("on average over 20 countries"))
    remark = _(
        "This uses surveys of 2003 to 2010, before ART was widespread. The planner, which starts from today, gives "
        "couples testing less to avert."
    )
    if not (own := result.select("identifiable_share", country=scenario.country)):
        sentence = _(
            "{country:text} is not in this study. Elsewhere, known discordant couples had {mean} of all new adult "
            "infections, in surveys of 2003 to 2010.",
            country=scenario.country,
            mean=mean.value,
        )
        return Glance(sentence, (mean,), remark)
    if own[0]["value"] > 1:
        sentence = _(
            "{country:text}: these settings cannot hold. Discordant couples alone would have more new infections than "
            "the whole country has.",
            country=scenario.country,
        )
        return Glance(sentence, (), remark)
    sentence = _(
        "{country:text}: in {year}, {share:pct} of all new adult infections passed within couples that testing could "
        "have found to be discordant.",
        year=published.chemaitelly_years()[scenario.country],
        country=scenario.country,
        share=own[0]["value"],
    )
    if any(value is not None for value in (scenario.acts, scenario.condom_use, scenario.circumcision)):
        sentence += " " + _("This is with your settings, and not as surveyed.")
    return Glance(sentence, (highlight(WORDS, own[0], _(scenario.country)), mean), remark)


def story(scenario: Discordant, result: Result) -> Story:
    shares = sorted(WORDS.possible(result.select("identifiable_share")), key=lambda item: -item["value"])
    parts, measures = result.select("infections_per_100"), WORDS.possible(result.select("share_by_denominator"))
    colours = {_("Your country"): OTHER_COLOURS[0], _("Other countries"): GREY}

    def whose(item: Row) -> str:
        return list(colours)[item["country"] != scenario.country]

    within = WORDS.label("within")
    figures = {
        "countries": Figure(
            _("In twenty countries"),
            _(
                "Dots use the middle of each input's published range. Lines hold 95% of {draws:int} draws from those "
                "ranges. Some draws pass 100%, which cannot be: a line is cut there, and a dot that high is left out. "
                "All new infections are held fixed, whatever you change.",
                draws=scenario.draws,
            ),
            shares + result.select("draws_above_one"),
            lambda: charts.bars(
                WORDS, shares, Axis(WORDS.label("identifiable_share")), WORDS.by("country"), whose, colours, dots=True
            ),
        ),
        "denominators": Figure(
            _("Why the papers give different shares"),
            _(
                "The green block is the same in each bar: infections from the partner, in one invented epidemic. Only "
                "what it is divided by changes. Bellan divides by the first two; Chemaitelly and Champredon by the "
                "third."
            ),
            parts,
            lambda: charts.stacked(
                WORDS,
                parts,
                Axis(WORDS.label("infections_per_100"), "d"),
                WORDS.by("denominator"),
                route_colours("within", "extra", "singles"),
            ),
        ),
        "measures": Figure(
            _("{country:text}: the share that passes within couples", country=scenario.country),
            _(
                "“All new infections” is Chemaitelly's model with your settings. The others are reconstructed from "
                "the 2018 couple study, for the country's group, and do not follow the sliders."
            )
            if len(measures) > 1 or not result.select("share_by_denominator", denominator="in_discordant")
            else _("Reconstructed from the 2018 couple study, for the country's group."),
            measures,
            lambda: charts.bars(
                WORDS,
                measures,
                Axis(WORDS.label("share_by_denominator")),
                WORDS.by("denominator"),
                lambda item: within,
                route_colours("within"),
            ),
        ),
    }
    method = [
        _(
            "Each sex act in a discordant couple carries a small risk, which condoms and the man's circumcision "
            "lower. The infections that follow before the next round of testing are divided by all new infections "
            "in the same time. Couples that form or become discordant in between are not counted."
        ),
        _(
            "Source: the supplement to Chemaitelly and colleagues, 2013, with surveys of 2003 to 2010, before ART was "
            "widespread."
        ),
    ]
    return Story.of(_glance(scenario, result), figures, method)
