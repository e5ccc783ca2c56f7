"""What quantities, columns and keys are called. Each subject adds its own words to those that they all share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from couplesim.core.results import VALUES, Row, negated
from couplesim.core.scenarios import Scenario
from couplesim.core.subjects import part_for
from couplesim.language.i18n import N_, STYLES, _, number, percent

Style = Literal["pct", "num", "people", "int", "fine", "money", "points", "change", "year"]


class Quantity(NamedTuple):
    label: str
    style: Style = "pct"
    unit: str = N_("fraction")
    harm: str = ""
    """How a negative ``{amount}`` is said, so that nobody reads of deaths averted that are deaths added."""
    nothing: str = ""
    """How a value of exactly zero is said."""
    gain: str = ""
    """How a positive ``{amount}`` is said beside a harm."""
    either: str = ""
    """Its label in a table that holds a harm."""
    interval: str = N_("95% interval")
    """What its lower and upper ends are."""
    is_of_a_whole: bool = False
    """Whether it is a share that a model may put above 100%. Its interval is then cut there."""


YEARLY = N_("per year")
INCIDENCE = N_("per HIV-negative person per year")
NO_UNIT = N_("no unit")
PEOPLE, DOLLARS = N_("people"), N_("US dollars")
COUPLES = N_("couples")

ROUTE_NAMES = {"pre": N_("Before the couple"), "extra": N_("Outside the couple"), "within": N_("Within the couple")}

# Okabe and Ito's palette. The first three belong to the routes, and are used for nothing else.
ROUTE_COLOURS = {"pre": "#E69F00", "singles": "#E69F00", "extra": "#2B8CCB", "within": "#009E73"}
GREY = "#8A8A8A"
OTHER_COLOURS = ("#D55E00", "#8E6BBF", "#CC79A7", "#A6761D")
SCENARIO_COLOURS = (*OTHER_COLOURS[:2], "#44AA99", "#999933", GREY)
"""One for each scenario that is kept to compare, and the last for the one on screen."""
MANY_COLOURS = (*OTHER_COLOURS, "#332288", "#882255", "#999933", GREY, "#661100", "#BBBBBB", "#44AA99", "#222222")


def amount(value: float, style: Style) -> str:
    if style in ("pct", "points", "change") and abs(value) < 5e-7:
        value = 0.0
    return f"{value:.0f}" if style == "year" else STYLES[style](value)


@dataclass(frozen=True, eq=False)
class Vocabulary:
    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)
    namers: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)
    """For the columns whose values are neither labels nor plain numbers."""
    both_ways: frozenset[str] = frozenset()
    """The quantities whose gains are said as gains."""

    def facing(self, rows: Iterable[Row]) -> "Vocabulary":
        """The words for a table, in which no harm stands under a heading that says “averted”."""
        harms = {item["quantity"] for item in rows if min(item.get("lower", 0), item["value"]) < 0}
        names = {name for name in harms if self.quantities[name].either}
        renamed = {name: self.quantities[name]._replace(label=self.quantities[name].either) for name in names}
        return replace(self, quantities={**self.quantities, **renamed}, both_ways=frozenset(names)) if names else self

    def extended(self, *others: "Vocabulary", **own: Any) -> "Vocabulary":
        """With other subjects' words, and then one's own. A later word takes an earlier one's place."""
        parts = (self, *others, Vocabulary(**own))
        names = ("quantities", "columns", "labels", "namers")
        merged: dict[str, Any] = {name: {k: v for part in parts for k, v in vars(part)[name].items()} for name in names}
        return Vocabulary(**merged)

    def label(self, value: Any) -> str:
        """The name of one of our own keys, quantities or countries."""
        return _(self.quantities[value].label if value in self.quantities else self.labels.get(value, value))

    def key_text(self, column: str, value: Any) -> str:
        if column in self.namers:
            return self.namers[column](value)
        return self.label(value) if isinstance(value, str) else number(value)

    def by(self, *columns: str) -> Callable[[Row], str]:
        """Name a row by some of its key columns."""
        return lambda item: " · ".join(self.key_text(column, item[column]) for column in columns)

    def amount(self, item: Row, part: str = "value", signed: bool = False) -> str:
        quantity = self.quantities[item["quantity"]]
        if quantity.is_of_a_whole and item[part] > 1:
            return _("impossible") if part == "value" else amount(1, quantity.style)
        if quantity.nothing and part == "value" and item[part] == 0 and not signed:
            return _(quantity.nothing)
        if (
            quantity.harm
            and item[part] < 0
            and not signed
            and amount(-item[part], quantity.style) != amount(0, quantity.style)
        ):
            return _(quantity.harm, amount=amount(-item[part], quantity.style))
        said = amount(item[part], quantity.style)
        beside_harm = item["quantity"] in self.both_ways or item.get("lower", 0) < 0
        gains = quantity.gain and beside_harm and not signed and said != amount(0, quantity.style)
        return _(quantity.gain, amount=said) if gains else said

    def interval(self, item: Row, signed: bool = False) -> str:
        """A row's 95% interval in words, or nothing."""
        if "lower" not in item:
            return ""
        quantity, ends = self.quantities[item["quantity"]], ("lower", "upper")
        if quantity.harm and item["upper"] < 0 and not signed:
            return _(quantity.harm, amount=self.interval(negated(item), signed=True))
        if item["lower"] >= 0 and item["quantity"] in self.both_ways and not signed:
            return _(quantity.gain, amount=self.interval(item, signed=True))
        return _("{lower} to {upper}", **{end: self.amount(item, end, signed) for end in ends})

    def possible(self, rows: Iterable[Row]) -> list[Row]:
        """For a figure: with no share of a whole above 100%. A row whose value is that high is left out."""
        found = []
        for item in rows:
            if not self.quantities[item["quantity"]].is_of_a_whole or max(item.get("upper", 0), item["value"]) <= 1:
                found.append(item)
            elif item["value"] <= 1:
                found.append(item | {"upper": 1.0})
        return found

    def rounded(self, item: Row) -> Row:
        """To two digits, unless the interval is narrow enough to support a third."""
        if "lower" not in item or self.quantities[item["quantity"]].style not in ("people", "money", "num"):
            return item
        digits = 3 if item["upper"] - item["lower"] < 0.1 * abs(item["value"]) else 2
        return item | {part: float(f"{item[part]:.{digits}g}") for part in VALUES}

    def middle(self, item: Row) -> str:
        return self.amount(self.rounded(item))

    def estimate(self, item: Row) -> str:
        """A row's value, followed by its interval unless that is too narrow to show."""
        item = self.rounded(item)
        value, *ends = (self.amount(item, part) for part in VALUES if part in item)
        if len(set(ends)) < 2:
            return value
        harmful = self.quantities[item["quantity"]].harm and item["upper"] < 0
        return (
            f"{value} ({self.interval(negated(item) if harmful else item, signed=bool(harmful) or item['lower'] >= 0)})"
        )


def averted(label: str, either: str, style: Style = "people", unit: str = PEOPLE) -> Quantity:
    return Quantity(label, style, unit, N_("{amount} more"), gain=N_("{amount} fewer"), either=either)


COMMON = Vocabulary(
    quantities={
        "incidence": Quantity(N_("Incidence"), "pct", INCIDENCE),
        "prevalence": Quantity(N_("Prevalence")),
        "averted_share": averted(
            N_("Share of new infections averted"), N_("Change in infections"), "pct", N_("fraction")
        ),
        "sdp": Quantity(N_("Discordant, of couples with HIV")),
        "fitted_sdp": Quantity(N_("Discordant, of couples with HIV, as fitted")),
        "observed_sdp": Quantity(N_("Discordant, of couples with HIV, in the survey")),
    },
    columns={
        "quantity": N_("Quantity"),
        "sex": N_("Person at risk"),
        "route": N_("Route"),
        "status": N_("Status"),
        "country": N_("Country"),
        "year": N_("Year"),
        "time": N_("Year of survey"),
        "coverage": N_("Coverage"),
        "level": N_("Level"),
        "second_level": N_("Level of the second setting"),
        "setting": N_("Setting"),
        "outcome": N_("Outcome"),
        "variant": N_("Assumption"),
        "scenario": N_("Scenario"),
    },
    labels={
        "singles": N_("While single"),
        "male": N_("Men"),
        "female": N_("Women"),
        "discordant": N_("One partner positive"),
        "both_positive": N_("Both partners positive"),
        "male_positive": N_("Only the man positive"),
        "female_positive": N_("Only the woman positive"),
        "both_negative": N_("Both partners negative"),
        **ROUTE_NAMES,
    },
    namers={"coverage": lambda share: percent(share, 3), "scenario": str, "setting": str}
    | dict.fromkeys(("year", "time"), lambda year: str(int(year))),
)


def words_for(scenario: Scenario | type[Scenario]) -> Vocabulary:
    return part_for(scenario, "labels").WORDS


def route_colours(*routes: str) -> dict[str, str]:
    return {COMMON.label(route): ROUTE_COLOURS[route] for route in routes}
