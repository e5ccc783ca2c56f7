"""The model as five boxes and their flows (the paper's figure 1), and as equations."""

import textwrap
from collections.abc import Sequence

from couplesim.core.results import Result, Row
from couplesim.language.i18n import _, number, percent
from couplesim.pairs.labels import WORDS
from couplesim.pairs.settings import Dynamics
from couplesim.presenting import diagrams
from couplesim.presenting.diagrams import Place
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS, route_colours

_HEIGHT, _SINGLES, _COUPLES = 330, (32, 112), (196, 296)
"""The top and the bottom of each row of boxes."""
_BOXES = {
    "single_negative": (0, 44),
    "single_positive": (56, 100),
    "both_negative": (0, 23),
    "discordant": (35, 65),
    "both_positive": (77, 100),
}
_WITH_HIV = {"single_positive": 1, "discordant": 0.5, "both_positive": 1}
_PASSAGES = {
    ("single_negative", "both_negative"): (8, 15),
    ("single_negative", "discordant"): (36.7, 42.3),
    ("single_positive", "discordant"): (63.3, 57.7),
    ("single_positive", "both_positive"): (92, 85),
}
"""Between a box of singles and one of couples: where people go down, and where they come back."""
_WIDEST_ARROW, _THINNEST = 11, 0.6
_ENDING = ("parting", "widowed")
_Arrow = tuple[Place, Place, str, list[float], Place, str]


def _yearly(result: Result) -> dict[tuple[str, str, str], list[float]]:
    found: dict[tuple[str, str, str], list[float]] = {}
    for item in result.select("run_flow"):
        found.setdefault((item["source"], item["target"], item["process"]), []).append(item["value"])
    return found


def _arrows(result: Result) -> list[_Arrow]:
    """Each one's ends, its process and its flows, and the place and the side of its number."""
    flows, found = _yearly(result), list[_Arrow]()
    middle, top, bottom = (_SINGLES[1] + _COUPLES[0]) / 2, _SINGLES[1], _COUPLES[0]
    for (single, couple), (down, up) in _PASSAGES.items():
        side, shift = ("right", -2.2) if down < up else ("left", 2.2)
        other, stagger = "left" if side == "right" else "right", 9 if single == "single_negative" else -9
        ending = [sum(each) for each in zip(*(flows[couple, single, process] for process in _ENDING))]
        found.append(
            (
                (down, top),
                (down, bottom),
                "forming",
                flows[single, couple, "forming"],
                (down + shift, middle - 20),
                side,
            )
        )
        found.append(((up, bottom), (up, top), "ending", ending, (up - shift, middle + 12 + stagger), other))
    for (source, target, process), level, shift in (
        (("single_negative", "single_positive", "singles"), 78, -17),
        (("both_negative", "discordant", "extra"), 232, -17),
        (("discordant", "both_positive", "extra"), 232, -17),
        (("discordant", "both_positive", "within"), 262, 18),
    ):
        left, right = _BOXES[source][1], _BOXES[target][0]
        found.append(
            (
                (left, level),
                (right, level),
                process,
                flows[source, target, process],
                ((left + right) / 2, level + shift),
                "center",
            )
        )
    found.append(
        ((4, 2), (4, _SINGLES[0]), "turnover", flows["outside", "single_negative", "arriving"], (7, 14), "left")
    )
    for name, (left, right) in _BOXES.items():
        at, (edge, end) = (
            (0.75 * right + 0.25 * left, (_SINGLES[0], 2))
            if name.startswith("single")
            else (left + 5, (_COUPLES[1], _HEIGHT - 4))
        )
        found.append(
            ((at, edge), (at, end), "turnover", flows[name, "outside", "dying"], (at + 3, (edge + end) / 2), "left")
        )
    return found


def _flow_in_words(share: float) -> str:
    return percent(round(share, 4))


def _chart(scenario: Dynamics, result: Result) -> Chart:
    names = {route: WORDS.label(route) for route in ("singles", "extra", "within", "forming")}
    names |= {"ending": _("Parting, or widowed"), "turnover": _("Arriving, or leaving")}
    colours = route_colours("singles", "extra", "within") | dict(
        zip(list(names.values())[3:], (*OTHER_COLOURS[1:3], GREY))
    )
    people = {name: [item["value"] for item in result.select("run_people", compartment=name)] for name in _BOXES}
    fullest = max(max(people[name]) / (right - left) for name, (left, right) in _BOXES.items())
    frames, blocks, labels, arrows = [], [], [], []
    for name, (left, right) in _BOXES.items():
        top, bottom = _SINGLES if name.startswith("single") else _COUPLES
        ends = [bottom - (_SINGLES[1] - _SINGLES[0]) * share / (right - left) / fullest for share in people[name]]
        split = right - (right - left) * _WITH_HIV.get(name, 0)
        frames.append(diagrams.frame(left, right, top, bottom))
        blocks += [
            diagrams.block(left, split, bottom, ends, GREY),
            diagrams.block(split, right, bottom, ends, OTHER_COLOURS[0]),
        ]
        title = "\n".join(textwrap.wrap(WORDS.label(name), int((right - left) * 0.57), break_long_words=False))
        labels.append(diagrams.label(((left + right) / 2, top + 13), [title]))
        labels.append(
            diagrams.label(((left + right) / 2, bottom - 14), list(map(_flow_in_words, people[name])), bold=True)
        )
    prevalences = [_("Prevalence: {share:pct}", share=item["value"]) for item in result.select("run_prevalence")]
    labels.append(diagrams.label((69, 12), prevalences, bold=True))
    laid_out = _arrows(result)
    largest = max(max(each[3]) for each in laid_out)
    for start, end, process, yearly, at, side in laid_out:
        widths = [max(_WIDEST_ARROW * flow / largest, _THINNEST) if flow else 0 for flow in yearly]
        arrows.append(diagrams.arrow(start, end, names[process], widths))
        labels.append(diagrams.label(at, list(map(_flow_in_words, yearly)), side))
    slider = diagrams.Slider(_("Year"), 0, scenario.years, scenario.year_shown)
    return diagrams.diagram(_HEIGHT, colours, slider, frames=frames, blocks=blocks, arrows=arrows, labels=labels)


def _by_route(flows: Sequence[Row], route: str) -> float:
    """New infections. In a couple, each moves two people."""
    return sum(item["value"] for item in flows if item["process"] == route) / (1 if route == "singles" else 2)


def figure(scenario: Dynamics, result: Result) -> Figure:
    year = scenario.year_shown
    people, flows = result.select("run_people", year=year), result.select("run_flow", year=year)
    infections = {route: _by_route(flows, route) for route in ("singles", "extra", "within")}
    said = [
        _(
            "In year {year}, {coupled:pct} of people are in couples.",
            year=year,
            coupled=sum(item["value"] for item in people[2:]),
        )
    ]
    if total := sum(infections.values()):
        said.append(
            _(
                "Of new infections, {singles:pct} are in singles, {extra:pct} come from outside a couple, and "
                "{within:pct} pass within one.",
                **{route: each / total for route, each in infections.items()},
            )
        )
    said.append(
        _(
            "Shading shows each box's share of all people, and an arrow the share who move in a year. An infection in "
            "a couple moves both partners. The population is invented."
        )
    )
    return Figure(
        _("The model in year {year}", year=year),
        " ".join(said),
        [*result.select("run_prevalence", year=year), *people, *flows],
        lambda: _chart(scenario, result),
    )


def equations(scenario: Dynamics) -> tuple[list[str], str]:
    """Equation 3 in LaTeX, with this run's rates in it, and what its letters mean."""
    mu, alpha, m, delta = scenario.run_mu, scenario.run_alpha, scenario.run_m, scenario.run_delta
    c_u, c_w, c_e = scenario.run_c_u, scenario.run_c_w, scenario.run_rho * scenario.run_c_w
    ends, dies = 2 * delta + mu, mu + alpha
    lines = {
        r"X' &= # - #X - #\lambda X \\ &\quad + #N + #D": (mu, 2 * m + mu, c_u, 2 * ends, ends + alpha),
        r"Y' &= #\lambda X - #Y \\ &\quad + #D + #P": (c_u, 2 * m + dies, ends, 2 * (ends + alpha)),
        r"N' &= \tfrac{#X^2}{X+Y} - #N - #\lambda N": (m, ends + mu, 2 * c_e),
        r"D' &= \tfrac{#XY}{X+Y} + #\lambda N \\ &\quad - #D - #\lambda D - #D": (
            2 * m,
            2 * c_e,
            ends + dies,
            c_e,
            c_w,
        ),
        r"P' &= \tfrac{#Y^2}{X+Y} + #\lambda D \\ &\quad + #D - #P": (m, c_e, c_w, ends + dies + alpha),
        r"\lambda &= \tfrac{#Y + #(D+2P)}{#(X+Y) + #(N+D+P)}\, e^{-#h}": (c_u, c_e, c_u, 2 * c_e, scenario.run_phi),
    }
    written = []
    for line, rates in lines.items():
        for rate in rates:
            line = line.replace("#", number(rate, 4).replace(",", "{,}"), 1)
        written.append(rf"\begin{{aligned}} {line} \end{{aligned}}")
    meaning = _(
        "X and Y are negative and positive singles. N, D and P are couples with no, one and two positive partners. "
        "A prime (′) is the change in a year, h is prevalence, and λ is the chance that a casual contact is with "
        "someone who has HIV, slowed as prevalence rises."
    )
    return written, meaning
