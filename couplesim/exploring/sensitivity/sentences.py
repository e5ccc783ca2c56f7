"""What a tornado, a curve and a map say."""

from collections.abc import Sequence
from typing import NamedTuple

from couplesim.core.results import Result, Row
from couplesim.exploring.sensitivity.asking import Question
from couplesim.exploring.sensitivity.tipping import on_other_sides
from couplesim.language.i18n import N_, _, listing, number, percent
from couplesim.language.messages import Note
from couplesim.presenting.settings import shown
from couplesim.presenting.vocabulary import words_for

_NO_EFFECT = 1e-3
"""A smaller share of the answer would not show in its digits."""


class Bar(NamedTuple):
    path: str
    ends: dict[str, Row]
    """By ``low`` and ``high``. An end with no answer is left out."""
    length: float
    flips: bool


def level_in_words(question: Question, path: str, level: float) -> str:
    """To three digits, which is close enough to type in."""
    if path in question.inquiry.untyped:
        return number(level)
    setting = question.setting(path)
    if not setting.is_continuous or setting.control.kind == "time":
        return shown(setting.control, level)
    return percent(level, 3) if setting.control.kind == "share" else number(level)


def answer_in_words(question: Question, item: Row, banded: bool = False) -> str:
    """To two digits, as on the page."""
    words, item = words_for(question.inquiry.start), item | {"quantity": question.measure.quantity}
    if banded and "lower" in item:
        return words.estimate(item)
    is_rounded = words.quantities[item["quantity"]].style in ("people", "money")
    return words.amount(
        {"quantity": item["quantity"], "value": float(f"{item['value']:.2g}") if is_rounded else item["value"]}
    )


def _margin(result: Result) -> float:
    return next((item["value"] for item in result.select("margin")), float("nan"))


def ranked(question: Question, result: Result) -> list[Bar]:
    """The longest first. A bar covers both of its ends, or reaches from its only end to today's answer."""
    today, found = [item["value"] for item in result.select("answer")], []
    for path in question.assumptions:
        ends = {item["end"]: item for item in result.select("answer_at_end", setting=path)}
        values = [item["value"] for item in ends.values()] + (today if len(ends) < 2 else [])
        margins = [item["value"] for item in result.select("margin_at_end", setting=path)]
        flips = any(on_other_sides(_margin(result), margin) for margin in margins)
        flips |= any(_is_plausible(question, item) for item in result.select("tipping_point", setting=path))
        if ends:
            length = max(values) - min(values)
            found.append(Bar(path, ends, length if length > _NO_EFFECT * max(map(abs, values)) else 0, flips))
    return sorted(found, key=lambda bar: -bar.length)


def _is_plausible(question: Question, point: Row) -> bool:
    plausible = question.setting(point["setting"]).plausible
    return bool(plausible and plausible.low <= point["value"] <= plausible.high)


def nearest_tipping_point(question: Question, result: Result, path: str) -> Row | None:
    points = result.select("tipping_point", setting=path)
    return min(points, key=lambda item: abs(item["value"] - (question.setting(path).today or 0)), default=None)


def _sides(question: Question, result: Result) -> dict[str, str]:
    """Today's conclusion, and the other. It is empty where there is none."""
    if not question.conclusion or not result.select("margin"):
        return {}
    sides = question.conclusion.above, question.conclusion.below
    return dict(zip(("today", "other"), sides if _margin(result) > 0 else sides[::-1]))


def _but_if(question: Question, point: Row, other: str) -> str:
    path, setting = point["setting"], question.setting(point["setting"])
    said = {"other": other, "name": question.name_of(path), "level": level_in_words(question, path, point["value"])}
    if setting.today is None:
        return _("That changes where “{name}” is {level}.", **said)
    if not setting.is_continuous:
        return _("But {other} if “{name}” is {level}.", **said)
    if point["value"] > setting.today:
        return _("But {other} if “{name}” rises above {level}.", **said)
    return _("But {other} if “{name}” falls below {level}.", **said)


def _but_at_an_end(question: Question, path: str, margins: Sequence[Row], result: Result) -> str:
    """For an assumption that has no tipping point to type in. ``margins`` are its lowest and highest."""
    is_high = on_other_sides(_margin(result), margins[-1]["value"]) and margins[-1].get("end") != "low"
    said = {"other": _sides(question, result)["other"], "name": question.name_of(path)}
    if path in question.inquiry.untyped and question.inquiry.untyped[path].fitted:
        if is_high:
            return _("But {other} in the fifth of draws where “{name}” is highest.", **said)
        return _("But {other} in the fifth of draws where “{name}” is lowest.", **said)
    if is_high:
        return _("But {other} if “{name}” is at the top of its plausible range.", **said)
    return _("But {other} if “{name}” is at the bottom of its plausible range.", **said)


def _flips(question: Question, result: Result, bars: Sequence[Bar]) -> list[str]:
    """One that can be typed in comes first."""
    flipping = sorted((bar.path for bar in bars if bar.flips), key=question.inquiry.untyped.__contains__)
    if not flipping:
        said = [_("No one assumption changes that within its plausible range.")]
        margin = result.one("margin")
        if on_other_sides(margin["lower"], margin["upper"]):
            said.append(_("Several together could, since its 95% interval spans both."))
        return said
    path, *others = flipping
    if point := nearest_tipping_point(question, result, path):
        said = [_but_if(question, point, _sides(question, result)["other"])]
        if _is_plausible(question, point):
            said.append(_("That is within its plausible range."))
        else:
            said.append(_("All of its plausible range lies beyond that."))
    else:
        said = [_but_at_an_end(question, path, result.select("margin_at_end", setting=path), result)]
    if len(others) == 1:
        said.append(_("“{name}” can change it too.", name=question.name_of(others[0])))
    elif others:
        said.append(_("{count:int} other assumptions can change it too.", count=len(others)))
    return said


def about_the_answer(question: Question, result: Result) -> str:
    if not result.select("answer"):
        return _("{label}: the model has no answer with these settings.", label=question.measure.label)
    value = answer_in_words(question, result.one("answer"), banded=True)
    return _("{label}: {value}", label=question.measure.label, value=value) + "."


def of_the_tornado(question: Question, result: Result) -> str:
    bars = ranked(question, result)
    if not result.select("answer"):
        return ""
    if bars and bars[0].length:
        values = sorted([*bars[0].ends.values(), result.one("answer")][:2], key=lambda item: abs(item["value"]))
        first, last = (answer_in_words(question, item) for item in values)
        message = N_("This answer leans most on “{name}”, which can take it from {first} to {last}.")
        said = [_(message, name=question.name_of(bars[0].path), first=first, last=last)]
    else:
        said = [_("None of these assumptions moves this answer.")]
    if sides := _sides(question, result):
        said += [_("As set, {today}.", **sides), *_flips(question, result, bars)]
    return " ".join(said)


def _crossings(question: Question, result: Result, path: str) -> Note | None:
    """Where there is not exactly one."""
    points, name = result.select("tipping_point", setting=path), question.name_of(path)
    levels = [item["level"] for item in result.select("margin_at")]
    if len(points) > 1:
        where = listing([level_in_words(question, path, item["value"]) for item in points])
        return Note(
            "Along “{name}”, the conclusion flips {count:int} times: at {levels}.",
            name=name,
            count=len(points),
            levels=where,
        )
    margins = [item["value"] for item in result.select("margin_at")]
    if not points and levels and not any(on_other_sides(margins[0], margin) for margin in margins):
        low, high = (level_in_words(question, path, level) for level in (levels[0], levels[-1]))
        assert question.conclusion
        side = question.conclusion.above if margins[0] > 0 else question.conclusion.below
        return Note(
            "The conclusion never flips: with “{name}” from {low} to {high}, {side}.",
            name=name,
            low=low,
            high=high,
            side=side,
        )
    return None


def is_flat(result: Result) -> bool:
    values = [item["value"] for item in result.select("answer_at")]
    return bool(values) and max(values) - min(values) <= _NO_EFFECT * max(map(abs, values))


def of_a_curve(question: Question, result: Result, path: str) -> str:
    points, sides = result.select("answer_at"), _sides(question, result)
    if not points:
        return _("The model has no answer anywhere in this range.")
    ends = {"name": question.name_of(path)}
    for level, value, item in (("low", "first", points[0]), ("high", "last", points[-1])):
        ends |= {level: level_in_words(question, path, item["level"]), value: answer_in_words(question, item)}
    said = [_("As “{name}” goes from {low} to {high}, the answer goes from {first} to {last}.", **ends)]
    if note := _crossings(question, result, path):
        said.append(str(note))
    elif sides and (point := nearest_tipping_point(question, result, path)):
        said += [_("As set, {today}.", **sides), _but_if(question, point, sides["other"])]
        if question.setting(path).plausible:
            is_inside = _is_plausible(question, point)
            said.append(
                _("That is within its plausible range.") if is_inside else _("That is outside its plausible range.")
            )
    elif sides and result.select("margin_at"):
        said.append(_("The conclusion is not the same all along this curve."))
    return " ".join(said)


def of_a_map(question: Question, result: Result) -> str:
    cells, margins = result.select("answer_at"), [item["value"] for item in result.select("margin_at")]
    if not cells:
        return _("The model has no answer anywhere in this range.")
    first, last = (answer_in_words(question, pick(cells, key=lambda item: item["value"])) for pick in (min, max))
    said = [_("On this map, the answer runs from {first} to {last}.", first=first, last=last)]
    if question.conclusion and margins:
        above, below = question.conclusion.above, question.conclusion.below
        if on_other_sides(min(margins), max(margins)) and (sides := _sides(question, result)):
            said += [_("As set, {today}.", **sides), _("Across the line, {other}.", **sides)]
        elif on_other_sides(min(margins), max(margins)):
            said.append(_("On one side of the line {above}, and on the other {below}.", above=above, below=below))
        else:
            said.append(_("The conclusion never flips: everywhere, {side}.", side=above if margins[0] > 0 else below))
    return " ".join(said)


def gaps(question: Question, result: Result) -> list[Note]:
    missing = [item for item in result.select("no_answer") if "level" in item]
    if at_ends := [_("“{name}”", name=question.name_of(item["setting"])) for item in missing if "end" in item]:
        return [
            Note(
                "The model has no answer at an end of {names}, which is left as a gap.",
                names=listing(list(dict.fromkeys(at_ends))),
            )
        ]
    return (
        [Note("The model has no answer at {count:int} of the points, which are left as gaps.", count=len(missing))]
        if missing
        else []
    )


def notes(question: Question, result: Result, paths: Sequence[str]) -> list[Note]:
    crossings = _crossings(question, result, paths[0]) if len(paths) == 1 else None
    return gaps(question, result) + ([crossings] if crossings else [])
