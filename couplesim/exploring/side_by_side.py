"""A comparison as its reader sees it: one short table, and the page's own charts with a colour for each scenario."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from couplesim.core.results import DRAWS, Result, Row, without
from couplesim.core.running import run_for_charts
from couplesim.core.scenarios import Scenario
from couplesim.exploring.changes import NAME_THE_PLACE
from couplesim.exploring.comparison import difference, partners
from couplesim.exploring.kept import Kept, names
from couplesim.language.i18n import _, listing
from couplesim.language.messages import Note
from couplesim.presenting.answers import Bars, Curve, Headline, Overlay, answers_for
from couplesim.presenting.settings import in_words, label_of, place_of
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.tables import Table
from couplesim.presenting.vocabulary import SCENARIO_COLOURS, Vocabulary, amount, words_for

_ABSENT = "–"
_LEGEND_WIDTH = 36
"""In letters, on a phone."""


class Member(NamedTuple):
    name: str
    kept: Kept
    result: Result

    @property
    def colour(self) -> str:
        return SCENARIO_COLOURS[self.kept.tag.colour]

    @property
    def in_a_legend(self) -> str:
        return "\n".join(textwrap.wrap(self.name, _LEGEND_WIDTH))


def difference_in_words(words: Vocabulary, item: Row) -> str:
    """With its sign. Where the figures themselves say “fewer” and “more”, so does their difference."""
    quantity, item = words.quantities[item["quantity"]], words.rounded(item)
    style = "points" if quantity.style in ("pct", "change") else quantity.style

    is_worded = item["quantity"] in words.both_ways

    def said(value: float) -> str:
        size = amount(abs(value), style)
        if size == amount(0, style):
            return size
        if is_worded:
            return _(quantity.gain if value > 0 else quantity.harm, amount=size)
        return f"+{size}" if value > 0 else f"−{size}"

    ends = [said(item[end]) for end in ("lower", "upper") if end in item]
    if is_worded and item.get("upper", 0) < 0:
        ends.reverse()
    if len(set(ends)) < 2:
        return said(item["value"])
    return f"{said(item['value'])} ({_('{lower} to {upper}', lower=ends[0], upper=ends[1])})"


def _chart(words: Vocabulary, drawn: list[tuple[Member, Overlay]]) -> Chart:
    from couplesim.presenting import charts

    first, colours = drawn[0][1], {member.in_a_legend: member.colour for member, _own in drawn}
    rows = [item | {"series": member.in_a_legend} for member, own in drawn for item in own.rows]

    def series(item: Row) -> str:
        return item["series"]

    if isinstance(first, Bars):
        return charts.bars(words, rows, first.x, first.name or series, series, colours, compact=True)
    points = [
        item | {"series": member.in_a_legend} for member, own in drawn if isinstance(own, Curve) for item in own.points
    ]
    return charts.lines(words, rows, first.along, first.x, first.y, series, colours, points=points)


@dataclass(frozen=True)
class SideBySide:
    members: list[Member]
    message: str | None = None
    """The key of the glance that the reader is looking at."""

    @classmethod
    def of(cls, kept: Sequence[Kept], message: str | None = None) -> "SideBySide":
        return cls.of_results([(each, run_for_charts(each.scenario)) for each in kept], message)

    @classmethod
    def of_results(cls, results: Sequence[tuple[Kept, Result]], message: str | None = None) -> "SideBySide":
        called = names([each for each, _result in results], message)
        return cls([Member(name, each, result) for name, (each, result) in zip(called, results)], message)

    @cached_property
    def _scenarios(self) -> dict[str, Scenario]:
        return {member.name: member.kept.scenario for member in self.members}

    @cached_property
    def words(self) -> Vocabulary:
        return words_for(self.members[0].kept.scenario)

    @cached_property
    def _headlines(self) -> dict[str, dict[str, Headline]]:
        """By the figure's name, and then by the scenario's."""
        found: dict[str, dict[str, Headline]] = {}
        for name, kept, result in self.members:
            for key, headline in answers_for(kept.scenario).headlines(result, kept.focus(self.message)).items():
                found.setdefault(key, {})[name] = headline._replace(row=result.with_draws(headline.row))
        return found

    def _line(self, label: str, cells: dict[str, str]) -> list[str]:
        return [label, *(cells.get(name, _ABSENT) for name in self._scenarios)]

    def _settings(self) -> list[list[str]]:
        """Only those that differ."""
        first, *others = self._scenarios.values()
        in_view = {
            name: answers_for(first).in_view(kept.scenario, kept.focus(self.message))
            for name, kept, _result in self.members
        }
        places = {name: place_of(scenario) for name, scenario in self._scenarios.items()}
        lines = []
        if len(set(places.values())) > 1 and not all(name.startswith(place) for name, place in places.items()):
            lines.append(self._line(_("Place"), places))
        if any(in_view.values()):
            lines.append(self._line(_("Strategy"), {name: said for name, said in in_view.items() if said}))
        paths = dict.fromkeys(path for other in others for path in first.diff(other))
        for path in paths:
            is_in_another = any(path.startswith(f"{other}.") for other in paths)
            using = {name: each for name, each in self._scenarios.items() if path not in each.unused}
            values = [each.value_at(path) for each in using.values()] if not is_in_another else []
            if path not in NAME_THE_PLACE and any(value != values[0] for value in values):
                lines.append(
                    self._line(
                        label_of(first, path), {name: in_words(each, path, values) for name, each in using.items()}
                    )
                )
        return lines

    def _differences(self, headlines: dict[str, Headline]) -> dict[str, Row]:
        found = {}
        for name, against in partners(self._scenarios).items():
            if name in headlines and against in headlines:
                found[name] = difference(headlines[name].row, headlines[against].row)
        return {name: item for name, item in found.items() if item}

    def _figures(self) -> list[list[str]]:
        lines = []
        for headlines in self._headlines.values():
            first, words = next(iter(headlines.values())), self.words.facing(each.row for each in headlines.values())
            label = words.label(first.row["quantity"]) if words.both_ways else first.label
            cells = {name: words.estimate(each.row) for name, each in headlines.items()}
            if len({each.when for each in headlines.values()}) > 1:
                cells = {name: f"{cell} {headlines[name].when}".strip() for name, cell in cells.items()}
            elif first.when:
                label = f"{label}, {first.when}"
            lines.append(self._line(label, cells))
            differences = self._differences(headlines)
            if any(item.get(part) for item in differences.values() for part in ("value", "lower", "upper")):
                said = {name: difference_in_words(words, item) for name, item in differences.items()}
                lines.append(self._line(_("Difference"), dict.fromkeys(self._scenarios, "") | said))
        return lines

    def _on_differences(self) -> str:
        if not (pairs := partners(self._scenarios)):
            return _("No difference is given, because these scenarios do not share their random draws.")
        said = [_("“{name}” against “{other}”", name=name, other=other) for name, other in pairs.items()]
        return _(
            "A difference is of {pairs}. They share their random draws, so it has its own interval.",
            pairs=listing(said),
        )

    @property
    def _compared(self) -> dict[str, tuple[Scenario, str | None]]:
        return {member.name: (member.kept.scenario, member.kept.tag.country) for member in self.members}

    def table(self) -> Figure:
        """The settings that differ, and then the headline figures."""
        content = Table([_("Scenario"), *self._scenarios], self._settings() + self._figures(), len(self.members))
        rows = [
            {"scenario": name} | without(each.row, DRAWS)
            for headlines in self._headlines.values()
            for name, each in headlines.items()
        ]
        has_ranges = any("lower" in item for item in rows)
        finding = f"{_('Ranges are 95% intervals.')} {self._on_differences()}" if has_ranges else ""
        return Figure(
            _("The scenarios side by side"), finding, rows, table=lambda words, rows: content, compared=self._compared
        )

    def cautions(self, apart_from: Sequence[Note] = ()) -> list[str]:
        """Each scenario's notes, under the names of those that have them."""
        whose: dict[Note, list[str]] = {}
        for member in self.members:
            for note in member.result.notes:
                if note not in apart_from:
                    whose.setdefault(note, []).append(_("“{name}”", name=member.name))
        return [_("{label}: {value}", label=listing(own), value=note) for note, own in whose.items()]

    @cached_property
    def _overlays(self) -> list[dict[str, Overlay]]:
        return [
            answers_for(kept.scenario).overlays(result, kept.focus(self.message))
            for _name, kept, result in self.members
        ]

    def _figure(self, key: str, like: Overlay) -> Figure:
        """A scenario whose axis means something else is left out, and named."""

        def fits(own: Overlay | None) -> bool:
            return bool(own and own.rows and (own.x, getattr(own, "y", None)) == (like.x, getattr(like, "y", None)))

        drawn = [(member, own[key]) for member, own in zip(self.members, self._overlays) if fits(own.get(key))]
        shown = [member.name for member, _own in drawn]
        said = list(dict.fromkeys(own.remark for _member, own in drawn if own.remark))
        if absent := [_("“{name}”", name=name) for name in self._scenarios if name not in shown]:
            said.append(_("Not drawn, having no such figure: {names}.", names=listing(absent)))
        rows = [{"scenario": member.name} | item for member, own in drawn for item in own.rows]
        compared = {name: self._compared[name] for name in shown}
        titles = dict.fromkeys(own.title for _member, own in drawn)
        return Figure(" / ".join(titles), " ".join(said), rows, partial(_chart, self.words, drawn), compared=compared)

    def place_of(self, shown: Kept) -> int:
        return next(place for place, member in enumerate(self.members) if member.kept.is_like(shown))

    def figures(self, leader: int = 0) -> dict[str, Figure]:
        """The charts that the member in one place has, by their keys in its story."""
        return {key: self._figure(key, like) for key, like in self._overlays[leader].items() if like.rows}
