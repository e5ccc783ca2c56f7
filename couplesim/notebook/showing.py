"""A result's sentence, charts and frames. ``Result`` loads this only when one of them is asked for."""

import base64
import json
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from html import escape
from typing import Any

import altair as alt
import pandas as pd

from couplesim.core.results import VALUES, Result, Row
from couplesim.core.running import run_for_charts
from couplesim.core.subjects import entry_of
from couplesim.exploring.comparison import Comparison, Differences
from couplesim.exploring.kept import Kept, Tag
from couplesim.exploring.sensitivity import figures as varying
from couplesim.exploring.sensitivity.library import Varied
from couplesim.exploring.side_by_side import SideBySide
from couplesim.exports.pictures import as_svg, standing_alone
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError
from couplesim.presenting.story import Figure, Story, tell
from couplesim.presenting.vocabulary import NO_UNIT, words_for

_WIDTH = 560
_OF_THE_ANSWER = ("answer", "answer_at", "answer_at_end", "level_to_reach", "level_to_reach_at")


def _story(result: Result) -> Story:
    scenario = result.scenario
    if scenario is None or isinstance(result, Differences):
        return Story("")
    if scenario.analysis == "fit" and not result.select("coefficient"):
        return Story("")
    if any(getattr(scenario, name) != value for name, value in entry_of(scenario).charted_with.items()):
        result = run_for_charts(scenario)
    return tell(scenario, result)


def _of_a_comparison(result: Comparison) -> Story:
    kept = [
        Kept(each.scenario, Tag(name=name, colour=place))
        for place, (name, each) in enumerate(result.results.items())
        if each.scenario
    ]
    said = [_("“{name}”: {note}", name=name, note=each.sentence) for name, each in result.results.items()]
    side = SideBySide.of(kept)
    return Story(" ".join(said), side.figures() | {"scenarios": side.table()})


def _of_a_variation(result: Varied) -> Story:
    assert result.question
    if not result.paths:
        return Story(result.said, {"tornado": varying.tornado(result.question, result)})
    if len(result.paths) == 1:
        return Story(result.said, {"curve": varying.curve(result.question, result, result.paths[0])})
    return Story(result.said, {"map": varying.grid(result.question, result, result.paths)})


def as_altair(figure: Figure) -> alt.LayerChart:
    """Its title and its caveats go with it. The data is put back last, since Altair would inspect every cell."""
    spec = json.loads(json.dumps(standing_alone(figure, _WIDTH, captioned=True)))
    data = [layer.pop("data") for layer in spec["layer"]]
    layers = [alt.Chart.from_dict(layer | {"data": {"values": []}}, validate=False) for layer in spec.pop("layer")]
    for layer, own in zip(layers, data):
        layer.data = own
    spec.pop("$schema", None)
    return alt.LayerChart(layer=layers, **spec)


class Charts(Mapping[str, alt.LayerChart]):
    """Each is made when it is asked for."""

    def __init__(self, figures: Mapping[str, Figure]) -> None:
        self._figures = {key: figure for key, figure in figures.items() if figure.chart}

    def __getitem__(self, key: str) -> alt.LayerChart:
        if key not in self._figures:
            raise KeyError(f"{key!r} is not one of {list(self._figures)}")
        return as_altair(self._figures[key])

    def __iter__(self) -> Any:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def __repr__(self) -> str:
        return "\n".join(f"{key}: {figure.title}" for key, figure in self._figures.items())


class Shown:
    def __init__(self, result: Result) -> None:
        self._result = result

    @cached_property
    def _story(self) -> Story:
        if isinstance(self._result, Comparison):
            return _of_a_comparison(self._result)
        if isinstance(self._result, Varied):
            return _of_a_variation(self._result)
        return _story(self._result)

    @property
    def sentence(self) -> str:
        return self._story.glance().sentence

    @cached_property
    def _figures(self) -> dict[str, Figure]:
        """The main one comes first."""
        found = {
            key: self._story.figure(key) for key in (*self._story.briefed, *self._story.figures, *self._story.later)
        }
        return {key: figure for key, figure in found.items() if figure and figure.rows}

    @property
    def charts(self) -> Charts:
        return Charts(self._figures)

    def with_units(self, rows: list[Row]) -> pd.DataFrame:
        """The keys come first, and then the value, its interval and its unit."""
        scenario, frame = self._result.scenario, pd.DataFrame(rows)
        if scenario is None or frame.empty:
            return frame
        units = {name: quantity.unit for name, quantity in words_for(scenario).quantities.items()}
        if isinstance(self._result, Varied) and self._result.question:
            units |= dict.fromkeys(_OF_THE_ANSWER, units[self._result.question.measure.quantity])
            units |= dict.fromkeys(("margin", "margin_at", "margin_at_end"), NO_UNIT)
            units["tipping_point"] = N_("that of its setting")
        frame = frame[sorted(frame.columns, key=lambda name: name in VALUES and 1 + VALUES.index(name))]
        return frame.assign(unit=[_(units.get(name, "")) for name in frame["quantity"]])

    def frame(self, key: str) -> pd.DataFrame:
        if key not in self._figures:
            raise InputError("There is no figure “{name}”. They are {known}.", name=key, known=", ".join(self._figures))
        figure = self._figures[key]
        owner = replace(self._result, scenario=figure.scenario) if figure.scenario else self._result
        return Shown(owner).with_units(figure.rows)

    def in_a_cell(self) -> dict[str, str]:
        """The picture is an SVG, which needs no network and no script."""
        if not self.sentence:
            return {"text/plain": repr(self._result), "text/html": self._result.table().to_html(max_rows=12)}
        others = [self._story.glance().remark, *self._story.notes(self._result)]
        said = [self.sentence, *(text for text in others if text not in self.sentence)]
        parts = [f"<p>{escape(text)}</p>" for text in said]
        for figure in [figure for figure in self._figures.values() if figure.chart][:1]:
            try:
                picture = base64.b64encode(as_svg(figure, _WIDTH).encode()).decode()
                parts.append(f'<img alt="{escape(figure.title)}" src="data:image/svg+xml;base64,{picture}">')
            except InputError as error:
                parts.append(f"<p>{escape(str(error))}</p>")
        return {"text/plain": " ".join(said), "text/html": "".join(parts)}
