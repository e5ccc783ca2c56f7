"""The tornado, the curve and the map, each with its table."""

import itertools
from collections.abc import Sequence

from couplesim.core.results import Result, Row
from couplesim.exploring.sensitivity import sentences
from couplesim.exploring.sensitivity.asking import Question
from couplesim.exploring.sensitivity.sentences import Bar, answer_in_words, level_in_words
from couplesim.exploring.sensitivity.tipping import contour
from couplesim.language.i18n import _, listing
from couplesim.presenting.charts import Record, filled, short
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.tables import Table
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.presenting.vocabulary import words_for

_MOST_BARS = 8
"""Beyond these, only one that flips the conclusion is drawn."""


def _sign(question: Question, result: Result) -> int:
    """Harm is drawn as a rise, and not as a negative number averted."""
    quantity = words_for(question.inquiry.start).quantities[question.measure.quantity]
    return -1 if quantity.either and any(item["value"] < 0 for item in result.select("answer")) else 1


def _axis_of_the_answer(question: Question, result: Result, zero: bool) -> Axis:
    quantity = words_for(question.inquiry.start).quantities[question.measure.quantity]
    title = _(quantity.either) if _sign(question, result) < 0 else _(quantity.label)
    return Axis(title, {"pct": "~%", "money": "$~s", "people": "~s"}.get(quantity.style, PLAIN), zero=zero)


def _axis_of(question: Question, path: str) -> Axis:
    kind = "number" if path in question.inquiry.untyped else question.setting(path).control.kind
    return Axis(question.name_of(path), {"share": "~%", "year": "d", "time": "d"}.get(kind, PLAIN), zero=False)


def _to_reach(question: Question, result: Result, quantity: str) -> list[Row]:
    """Its rows, where the conclusion is about the figure that is drawn."""
    return result.select(quantity) if question.conclusion and question.conclusion.figure == question.figure else []


def _for_download(question: Question, rows: Sequence[Row]) -> list[Row]:
    """Under the answer's own quantity, which has its unit."""
    found = []
    for item in rows:
        keys: Row = {key: item[key] for key in ("level", "second_level", "value", "lower", "upper") if key in item}
        if "setting" in item:
            keys = {"setting": question.name_of(item["setting"])} | keys
        found.append({"quantity": question.measure.quantity} | keys)
    return found


def source_of(question: Question, path: str) -> str:
    declared = question.inquiry.untyped.get(path) or question.setting(path).plausible
    if declared is None:
        return ""
    return f"{_('The range is assumed.')} {_(declared.source)}" if declared.assumed else _(declared.source)


def _table_of_bars(question: Question, result: Result, bars: Sequence[Bar]) -> Table:
    def across(bar: Bar, said: dict[str, str]) -> str:
        return _("{lower} to {upper}", lower=said.get("low", "–"), upper=said.get("high", "–"))

    lines = []
    for bar in bars:
        levels = {end: level_in_words(question, bar.path, item["level"]) for end, item in bar.ends.items()}
        answers = {end: answer_in_words(question, item) for end, item in bar.ends.items()}
        points = [
            level_in_words(question, bar.path, item["value"])
            for item in result.select("tipping_point", setting=bar.path)
        ]
        flips = listing(points) if points else _("Yes") if bar.flips else _("No")
        lines.append(
            [
                question.name_of(bar.path),
                source_of(question, bar.path),
                across(bar, levels),
                across(bar, answers),
                flips,
            ]
        )
    headings = [_("Assumption"), _("Source of its range"), _("Range"), _("Answer"), _("Flips the conclusion")]
    columns = 5 if question.conclusion else 4
    return Table(headings[:columns], [line[:columns] for line in lines], columns - 2)


def tornado(question: Question, result: Result) -> Figure:
    every = sentences.ranked(question, result) if result.select("answer") else []
    drawn = [bar for place, bar in enumerate(every) if bar.flips or (bar.length and place < _MOST_BARS)]
    untyped = question.inquiry.untyped

    def chart() -> Chart:
        from couplesim.exploring.sensitivity import layouts

        sign, names = _sign(question, result), {"low": _("Low end"), "high": _("High end")}
        today, rows, ends = short(sign * result.value("answer")), [], list[Record]()
        for place, bar in enumerate(drawn):
            name = "◆ " * bar.flips + question.name_of(bar.path) + " *" * (bar.path in untyped)
            tips = (
                f"{level_in_words(question, bar.path, each['level'])} → {answer_in_words(question, each)}"
                for each in bar.ends.values()
            )
            rows.append({"row": place, "path": bar.path, "text": name, "tip": "; ".join(tips)})
            for end, item in sorted(bar.ends.items(), key=lambda pair: -abs(sign * pair[1]["value"] - today)):
                ends.append({"row": place, "start": today, "x": short(sign * item["value"]), "series": names[end]})
        reach = min(each["x"] for each in ends), max(each["x"] for each in ends)
        levels = [sign * item["value"] for item in _to_reach(question, result, "level_to_reach")]
        level = [{"x": each, "tip": _("Level to reach")} for each in levels if reach[0] <= each <= reach[1]]
        layout = layouts.tornado(
            _axis_of_the_answer(question, result, False), tuple(zip(names.values(), (layouts.LOW, layouts.HIGH)))
        )
        spec = filled(layout, rows=rows, ends=ends, today=[{"x": today, "tip": _("As set")}], level=level)
        spec["config"]["axisX"] = {"grid": False}
        return spec | {"height": layouts.BAR_ROW * len(rows)}

    said = [_("Each bar moves one assumption over its plausible range, with all else held. It shows no interaction.")]
    if any(bar.flips for bar in drawn):
        said.append(_("◆ can flip the conclusion."))
    if any(not bar.length for bar in drawn):
        said.append(_("One with no bar does so without moving this figure."))
    if any(bar.path in untyped for bar in drawn):
        said.append(_("* has no control."))
    if any(bar.path in untyped and untyped[bar.path].fitted for bar in drawn):
        said.append(
            _("A fitted rate's bar compares the lowest and highest fifths of draws. A short one may be chance.")
        )
    said += [question.inquiry.remark, *map(str, sentences.gaps(question, result))]
    rows = _for_download(question, [item for bar in every for item in bar.ends.values()])
    table = _table_of_bars(question, result, every)
    return Figure(
        question.measure.label,
        " ".join(filter(None, said)),
        rows,
        chart if drawn else None,
        table=lambda words, rows: table,
    )


def _names(marks: Sequence[tuple[float, str]], levels: Sequence[float]) -> list[Record]:
    """Each on a line of its own, on the side that has more room."""
    found = []
    for place, (at, text) in enumerate(marks):
        side = {"align": "right", "shift": -4} if at > (levels[0] + levels[-1]) / 2 else {"align": "left", "shift": 4}
        found.append({"x": at, "text": text, "down": 8 + 15 * place, **side})
    return found


def curve(question: Question, result: Result, path: str) -> Figure:
    points, sign = result.select("answer_at"), _sign(question, result)
    setting = None if path in question.inquiry.untyped else question.setting(path)
    missing = [item["level"] for item in result.select("no_answer") if "level" in item]

    def chart() -> Chart:
        from couplesim.exploring.sensitivity import layouts

        records = [
            {
                "x": item["level"],
                "y": short(sign * item["value"]),
                "piece": sum(level < item["level"] for level in missing),
                "tip": f"{level_in_words(question, path, item['level'])} → {answer_in_words(question, item, True)}",
                **{end: short(sign * item[end]) for end in ("lower", "upper") if end in item},
            }
            for item in points
        ]
        levels, plausible = sorted([item["level"] for item in points] + missing), []
        today = (
            [setting.today]
            if setting and setting.today is not None and levels[0] <= setting.today <= levels[-1]
            else []
        )
        tipping = [item["value"] for item in result.select("tipping_point")]
        if setting and setting.plausible and setting.plausible.low < levels[-1] and setting.plausible.high > levels[0]:
            ends = {"x": max(setting.plausible.low, levels[0]), "end": min(setting.plausible.high, levels[-1])}
            plausible.append(ends | {"tip": _("Plausible range")})
        marks = [(at, _("As set: {level}", level=level_in_words(question, path, at))) for at in today]
        marks += [(at, _("Tipping point: {level}", level=level_in_words(question, path, at))) for at in tipping]
        return filled(
            layouts.curve(_axis_of(question, path), _axis_of_the_answer(question, result, True)),
            plausible=plausible,
            bands=[each for each in records if "lower" in each],
            level=[
                {"x": item["level"], "y": short(sign * item["value"]), "tip": _("Level to reach")}
                for item in _to_reach(question, result, "level_to_reach_at")
            ],
            today=[{"x": at} for at in today],
            tipping=[{"x": at} for at in tipping],
            names=_names(marks, levels),
            points=records,
        )

    said = [sentences.of_a_curve(question, result, path), *map(str, sentences.gaps(question, result))]
    if any("lower" in item for item in points):
        said.append(_("The band is a 95% interval."))
    if _to_reach(question, result, "level_to_reach_at"):
        said.append(_("The dotted line is the level that decides it."))
    if setting and setting.plausible:
        said.append(_("The plausible range is shaded grey."))
    if source := source_of(question, path):
        said.append(_("{label}: {value}", label=_("Source of its range"), value=source))
    lines = [[level_in_words(question, path, item["level"]), answer_in_words(question, item, True)] for item in points]
    table = Table([question.name_of(path), _("Answer")], lines, 2, scrolls=len(lines) > 8)
    rows = _for_download(question, points)
    return Figure(question.measure.label, " ".join(said).strip(), rows, chart, table=lambda words, rows: table)


def _edges(levels: Sequence[float]) -> dict[float, tuple[float, float]]:
    """Each level's cell reaches half way to its neighbours."""
    bounds = [levels[0], *((first + second) / 2 for first, second in itertools.pairwise(levels)), levels[-1]]
    return dict(zip(levels, itertools.pairwise(float(f"{bound:.6g}") for bound in bounds)))


def grid(question: Question, result: Result, paths: Sequence[str]) -> Figure:
    """A tap selects ``i``, the place of a cell among the ``answer_at`` rows."""
    cells, sign = result.select("answer_at"), _sign(question, result)

    def chart() -> Chart:
        from couplesim.exploring.sensitivity import layouts

        tried = cells + [item for item in result.select("no_answer") if "level" in item]
        across, up = (_edges(sorted({item[key] for item in tried})) for key in ("level", "second_level"))
        records = [
            dict(
                zip("xXyY", (*across[item["level"]], *up[item["second_level"]])), v=short(sign * item["value"]), i=place
            )
            for place, item in enumerate(cells)
        ]
        margins = {(item["level"], item["second_level"]): item["value"] for item in result.select("margin_at")}
        line = [dict(zip("xyXY", (*start, *end))) for start, end in contour(margins)]
        x, y = (question.setting(path).today for path in paths)
        is_inside = x is not None and y is not None and min(across) <= x <= max(across) and min(up) <= y <= max(up)
        layout = layouts.grid(
            *(_axis_of(question, path) for path in paths), _axis_of_the_answer(question, result, False)
        )
        return filled(
            layout, cells=records, line=line, today=[{"x": x, "y": y, "text": _("As set")}] if is_inside else []
        )

    def table(words: object, rows: object) -> Table:
        lines = [
            [
                *(level_in_words(question, path, item[key]) for path, key in zip(paths, ("level", "second_level"))),
                answer_in_words(question, item),
            ]
            for item in cells
        ]
        return Table([*map(question.name_of, paths), _("Answer")], lines, 3, scrolls=True)

    said = [sentences.of_a_map(question, result), *map(str, sentences.gaps(question, result))]
    rows = [{"setting": " / ".join(map(question.name_of, paths))} | item for item in _for_download(question, cells)]
    return Figure(question.measure.label, " ".join(said), rows, chart, table=table)
