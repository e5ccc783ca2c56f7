"""The story of how our figures compare with the published ones."""

from couplesim.i18n import _
from couplesim.results import Result, Row
from couplesim.scenarios.papers import Validate
from couplesim.scenarios.topics import TOPICS
from couplesim.views import charts
from couplesim.views.story import Figure, Story
from couplesim.views.templates import Axis
from couplesim.views.vocabulary import GREY, OTHER_COLOURS, QUANTITIES, label


def compared(result: Result, topic: str) -> list[Row]:
    """A topic's pairs of figures."""
    pairs = (item for item in result.rows if item["topic"] == topic and "published" in item)
    return [{key: value for key, value in item.items() if key != "topic"} for item in pairs]


def verdict(result: Result, topic: str) -> str:
    """How far apart a topic's figures are, and why."""
    count, mean, most = (
        result.value(q, topic=topic) for q in ("figures_compared", "mean_difference", "largest_difference")
    )
    said = _(
        "{count:int} figures differ by {mean:num} on average, and by {most:num} at most.",
        count=count,
        mean=mean,
        most=most,
    )
    if all(QUANTITIES[item["quantity"]].style == "pct" for item in compared(result, topic)):
        said = _(
            "{count:int} figures differ by {mean:num} percentage points on average, and by {most:num} at most.",
            count=count,
            mean=round(100 * mean, 1),
            most=round(100 * most, 1),
        )
    return f"{said} {_(TOPICS[topic].why)}"


def _figure(result: Result, topic: str) -> Figure:
    rows = compared(result, topic)
    style = QUANTITIES[rows[-1]["quantity"]].style
    alike = [item for item in rows if QUANTITIES[item["quantity"]].style == style and item["value"] >= 0]
    dots = [{key: item[key] for key in ("quantity", "published", "value")} for item in alike]
    equal = [{"published": end, "value": end} for end in (0, max(item["published"] for item in dots))]
    x, y = (Axis(title, "~%" if style == "pct" else "~g") for title in (_("Published"), _("Ours")))
    colours = {_("Exact agreement"): GREY, _("One figure"): OTHER_COLOURS[1]}
    return Figure(
        label(topic),
        verdict(result, topic),
        rows,
        lambda: charts.lines(
            equal, "published", x, y, lambda item: list(colours)["quantity" in item], colours, points=dots
        ),
    )


def story(scenario: Validate, result: Result) -> Story:
    method = [
        _(
            "Our figures come from the code that runs the other pages, and none was adjusted toward a published one. "
            "Agreement shows that we implement the papers. It does not show that their assumptions hold in your "
            "country today."
        )
    ]
    if scenario.topic:
        return Story(
            f"{label(scenario.topic)}: {verdict(result, scenario.topic)}",
            {scenario.topic: _figure(result, scenario.topic)},
            method,
        )
    answer = _(
        "We compare {count:int} published figures with ours. Shares of infections by route differ by {shares:num} "
        "percentage points on average, and by {worst:num} at worst. One paper's printed figures cannot be reproduced "
        "from its equations. Every difference is shown below.",
        count=sum(item["value"] for item in result.select("figures_compared")),
        shares=round(100 * result.value("mean_difference", topic="shares"), 1),
        worst=round(100 * result.value("largest_difference", topic="shares")),
    )
    return Story(answer, {topic: _figure(result, topic) for topic in TOPICS}, method)
