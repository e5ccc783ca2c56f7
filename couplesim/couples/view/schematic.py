"""The couple model as a picture, with a group's six rates (the 2013 paper's figure 1)."""

import textwrap

from couplesim.core.results import Result
from couplesim.couples.labels import WORDS
from couplesim.language.i18n import _, number
from couplesim.presenting import diagrams
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.vocabulary import GREY, route_colours

_HEIGHT, _FORMS, _SURVEY = 290, 38, 99
_LINES = {"male": (88, 2), "female": (178, 12)}
"""Each partner's place down the picture, and where first sex is across it."""
_FROM_OTHERS = {"pre": 24, "extra": 66}


def _chart(result: Result) -> Chart:
    rates = {(item["sex"], item["route"]): item["value"] for item in result.select("coefficient")}
    largest, blocks, arrows, labels = max(rates.values()) or 1, [], [], []

    def add(sex: str, route: str, across: float, start: float, end: float, side: str = "left") -> None:
        width, shift = 1 + 10 * rates[sex, route] / largest, 3 if side == "left" else -3
        arrows.append(diagrams.arrow((across, start), (across, end), WORDS.label(route), [width]))
        labels.append(
            diagrams.label((across + shift, (start + end) / 2), [number(rates[sex, route], 2)], side, bold=True)
        )

    for (sex, (level, debut)), outwards, name in zip(_LINES.items(), (-1, 1), (_("The man"), _("The woman"))):
        blocks.append(diagrams.block(debut, _SURVEY, level - 3, [level + 3], GREY))
        labels.append(diagrams.label((debut, level - 13 * outwards), [name], "left"))
        for route, across in _FROM_OTHERS.items():
            add(sex, route, across, level + 58 * outwards, level + 5 * outwards)
        labels.append(diagrams.label((45, level + 70 * outwards), [_("From other partners")]))
    (his, _start), (hers, _start) = _LINES.values()
    add("female", "within", 62, his + 5, hers - 5, "right")
    add("male", "within", 76, hers - 5, his + 5)
    for across, moment, side in (
        (2, WORDS.label("first_sex"), "left"),
        (_FORMS, WORDS.label("formed"), "left"),
        (_SURVEY, _("Survey"), "right"),
    ):
        labels.append(diagrams.label((across, _HEIGHT - 18), ["\n".join(textwrap.wrap(moment, 20))], side))
    frames = [diagrams.frame(_FORMS, _SURVEY, his - 14, hers + 14)]
    colours = route_colours("pre", "extra", "within")
    return diagrams.diagram(_HEIGHT, colours, frames=frames, blocks=blocks, arrows=arrows, labels=labels)


def figure(result: Result, basis: str) -> Figure:
    to_her, to_him = (result.value("coefficient", route="within", sex=sex) for sex in ("female", "male"))
    finding = _(
        "Time runs from left to right, and the box is the couple. Beside a positive partner, a woman is infected at a "
        "rate of {to_her} a year, and a man at {to_him}. For the other arrows, multiply the number by the other sex's "
        "infectious prevalence.",
        to_her=number(to_her, 2),
        to_him=number(to_him, 2),
    )
    return Figure(
        _("The couple model, with its six rates"),
        f"{finding} {basis}",
        result.select("coefficient"),
        lambda: _chart(result),
    )
