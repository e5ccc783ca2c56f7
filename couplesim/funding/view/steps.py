"""The list of priorities, as a picture and as tables."""

import itertools
from collections import Counter
from typing import NamedTuple

from couplesim.core.results import Result, Row
from couplesim.core.shared_settings import WHOLE
from couplesim.economics.new_levers import NEW_LEVERS
from couplesim.economics.tiers import NEW_TIER, PROTECTED_TIER
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.labels import WORDS, programme_of
from couplesim.funding.settings import FOR_THE_ESSENTIALS, Funding
from couplesim.funding.view.amounts import in_a_cell, money_axis
from couplesim.language.i18n import N_, _, number, percent
from couplesim.presenting import charts
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.tables import Table
from couplesim.presenting.vocabulary import Vocabulary

_COLOURS = {N_("Paid for"): "#B9A3DC", N_("The ask"): "#F0A875", N_("Not paid for"): "#BDBDBD"}
_SHOWN_AS_ONE = "retention"
"""Its four steps differ only by an assumed curve."""


class Listed(NamedTuple):
    """A step in one year. It lies between two shares of its programme's cost."""

    rank: int
    programme: str
    low: float
    high: float
    tier: int
    cost: float
    funded: float

    @property
    def name(self) -> str:
        title = _("ART: medicines and basic care") if self.programme == "treatment" else self._title
        if self.low == 0 and self.high >= WHOLE:
            return title
        return _(
            "{name}, {lower} to {upper}",
            name=title,
            lower=percent(round(self.low, 2)),
            upper=percent(round(self.high, 2)),
        )

    @property
    def gives_way(self) -> bool:
        return self.tier == PROTECTED_TIER and 0 < self.funded < 1

    @property
    def _title(self) -> str:
        title = WORDS.key_text("programme", self.programme)
        return _("{name} (new)", name=title) if self.programme in NEW_LEVERS else title


def listed(result: Result, year: int) -> list[Listed]:
    """Those that cost anything in that year."""
    tiers = {item["rank"]: int(item["value"]) for item in result.select("step_tier")}
    costs, funded = result.select("step_cost", year=year), result.select("step_funded", year=year)
    wholes, reached, found = Counter[str](), Counter[str](), []
    for item in costs:
        wholes[programme_of(item["step"])] += item["value"]
    for item, paid in zip(costs, funded):
        if (cost := item["value"]) >= 1:
            name, rank = programme_of(item["step"]), item["rank"]
            low, high = reached[name] / wholes[name], (reached[name] + cost) / wholes[name]
            found.append(Listed(rank, name, low, high, tiers[rank], cost, paid["value"]))
            reached[name] += cost
    return found


def _drawn(steps: list[Listed]) -> list[tuple[str, float]]:
    """Neighbouring steps of one programme make one bar. So do protected ones that are giving way together."""
    bars = []
    for _key, group in itertools.groupby(steps, lambda step: step.gives_way or step.programme):
        own = list(group)
        names, name = {step.programme for step in own}, own[0]._replace(high=own[-1].high).name
        if names == {"treatment", "testing"}:
            name = _("ART, and the first part of testing")
        elif len(names) > 1:
            name = _("What is protected")
        elif names == {_SHOWN_AS_ONE}:
            name = WORDS.key_text("programme", _SHOWN_AS_ONE)
        bars.append((name, sum(step.cost for step in own)))
    return bars


def _prices(result: Result, ranks: list[int]) -> str:
    """Of one step, or the range of several."""
    valued = [item for item in result.select("step_cost_per_daly") if item["rank"] in ranks]
    if not valued:
        return _("Not valued")
    ends = (choose(valued, key=lambda item: item["value"]) for choose in (min, max))
    low, high = (in_a_cell(item["value"]) if item["value"] else WORDS.amount(item) for item in ends)
    return low if low == high else _("{lower} to {upper}", lower=low, upper=high)


def _in_lines(steps: list[Listed]) -> list[tuple[Listed, list[int]]]:
    """A table's lines, each with the ranks of its steps. Retention stands once, at its first step."""
    parts = [step for step in steps if step.programme == _SHOWN_AS_ONE]
    lines = []
    for step in steps:
        if step not in parts:
            lines.append((step, [step.rank]))
        elif step == parts[0]:
            cost = sum(part.cost for part in parts)
            funded = sum(part.cost * part.funded for part in parts) / cost
            lines.append((step._replace(high=parts[-1].high, cost=cost, funded=funded), [part.rank for part in parts]))
    return lines


def priorities(scenario: Funding, result: Result) -> Figure:
    year = int(result.value("key_year"))
    steps = [step for step in listed(result, year) if step.tier < NEW_TIER or step.funded]

    def chart() -> Chart:
        axis, unit = money_axis(sum(step.cost for step in steps))
        paid = sum(step.cost * step.funded for step in steps)
        asked = min(paid + result.value("ask", aim=scenario.aim, year=year), sum(step.cost for step in steps))
        return charts.staircase(
            [(name, cost / unit) for name, cost in _drawn(steps)],
            axis._replace(title=_("{axis}, in {year}", axis=axis.title, year=year)),
            {_(name): colour for name, colour in _COLOURS.items()},
            (paid / unit, asked / unit),
            (_("The money ends"), _("The ask ends")),
        )

    def table(words: Vocabulary, rows: list[Row]) -> Table:
        cells = [
            [step.name, in_a_cell(step.cost), percent(round(step.funded, 2)), _prices(result, ranks)]
            for step, ranks in _in_lines(steps)
        ]
        headings = [
            _("Step"),
            _("Cost in {year}", year=year),
            words.label("step_funded"),
            words.label("step_cost_per_daly"),
        ]
        return Table(headings, cells, 3)

    finding = _(
        "Money goes down the list from the top, and each step is as wide as its cost in {year}, with its management "
        "and systems. What the model cannot value keeps its place by rule, and not by rank.",
        year=year,
    )
    rows = result.select("step_cost", "step_funded", year=year) + result.select("step_cost_per_daly")
    return Figure(_("What to keep"), finding, rows, chart, table=table)


def year_of_the_ask(result: Result, aim: str) -> int:
    """The key year, or the ask's largest if it has nothing then."""
    year = int(result.value("key_year"))
    return year if result.value("ask", aim=aim, year=year) else result.one("largest_ask", aim=aim)["year"]


def _essentials(scenario: Funding, result: Result) -> Figure:
    year = year_of_the_ask(result, scenario.aim)
    rows = result.select("ask_for_essentials", year=year)
    asked = result.value("ask", aim=scenario.aim, year=year)
    beyond = asked - sum(item["value"] for item in rows)

    def table(words: Vocabulary, rows: list[Row]) -> Table:
        noticed = [item for item in rows if item["value"] >= 0.005 * asked]
        cells = [[words.by("programme")(item), in_a_cell(item["value"])] for item in noticed]
        if beyond >= 1:
            cells.append([_("Other steps that are worth their cost"), in_a_cell(beyond)])
        return Table([_("What the ask pays for"), _("In {year}", year=year)], cells, 1)

    finding = _("Less of the other money must then move to ART, so more of the list is paid for.")
    return Figure(_("What to ask for"), finding, rows, table=table)


def asked_for(scenario: Funding, result: Result) -> Figure:
    aim = scenario.aim
    if aim in FOR_THE_ESSENTIALS and result.value("largest_ask", aim=aim):
        return _essentials(scenario, result)
    asked = result.select("ask_for_step", aim=aim)

    def table(words: Vocabulary, rows: list[Row]) -> Table:
        year, cells = year_of_the_ask(result, aim), []
        dollars = {item["rank"]: item["value"] for item in asked}
        deaths = {item["rank"]: item["value"] for item in result.select("ask_step_deaths_avoided", aim=aim)}
        steps = [step for step in listed(result, year) if step.rank in dollars]
        for step, ranks in _in_lines(steps):
            amount = sum(dollars[rank] for rank in ranks)
            paid = step.funded * (step.high - step.low) if amount else 0
            avoided = [deaths[rank] for rank in ranks if rank in deaths]
            cells.append(
                [
                    step._replace(low=step.low + paid).name,
                    in_a_cell(amount) if amount else _("In other years"),
                    _prices(result, ranks),
                    number(float(f"{sum(avoided):.2g}")) if avoided else _("Not valued"),
                ]
            )
        headings = [
            _("The ask, step by step"),
            _("In {year}", year=year),
            words.label("step_cost_per_daly"),
            _("Deaths avoided by {until}, if smooth", until=LAST_DECISION),
        ]
        return Table(headings, cells, 3)

    finding = _(
        "A step is worth its cost below {threshold:money} a DALY, net of the care that it saves to {horizon}.",
        threshold=scenario.threshold,
        horizon=scenario.horizon,
    )
    rows = asked + result.select("ask_step_deaths_avoided", aim=aim)
    return Figure(_("What to ask for"), finding if rows else "", rows, table=table)
