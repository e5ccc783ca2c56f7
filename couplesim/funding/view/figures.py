"""The pictures and tables of a funding path."""

from couplesim.core.results import Result, Row, row
from couplesim.economics.funders import DECLARED, FUNDERS
from couplesim.economics.new_levers import NEW_LEVERS
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.labels import HANDOVERS, RESPONSES, WORDS
from couplesim.funding.settings import Funding
from couplesim.funding.view import steps
from couplesim.funding.view.amounts import in_a_cell, money_axis
from couplesim.language.i18n import N_, _, number, percent
from couplesim.presenting import charts
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.tables import Table, side_by_side
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS, Vocabulary

_HARM, _HELP = OTHER_COLOURS[:2]
_RESPONSE_COLOURS = {"as_it_falls": _HARM, "reallocated": _HELP}
_TOO_SMALL = 0.01
"""Of all the money that moves, for a line of its own."""
SERVED = {
    "treatment": N_("On ART"),
    "testing": N_("Started on ART"),
    "pregnancy": N_("Pregnant women tested"),
    "circumcision": N_("Circumcised"),
    "condoms": N_("Supplied with condoms"),
    "key_populations": N_("Reached in key populations"),
    "prep": N_("On PrEP"),
}


def _years() -> Axis:
    return Axis("", "d", zero=False)


def _money(result: Result) -> Figure:
    rows = result.select("funder_money", "funding_gap")
    colours = {_(funder.title): funder.colour for funder in DECLARED.values()} | {_("Gap"): _HARM}

    def name(item: Row) -> str:
        return _(FUNDERS[item["funder"]]) if "funder" in item else _("Gap")

    def chart() -> Chart:
        axis, unit = money_axis(max(item["value"] for item in result.select("money_needed", "money_available")))
        return charts.columns(WORDS, [item for item in rows if item["value"]], _years(), axis, name, colours, unit, 190)

    def table(words: Vocabulary, rows: list[Row]) -> Table:
        years = dict.fromkeys(item["year"] for item in rows)
        cells = [[str(year), *(words.amount(item) for item in rows if item["year"] == year)] for year in years]
        return Table([_("Year"), *colours], cells, len(colours), scrolls=True)

    finding = _(
        "Each funder would have paid its share of what today's programmes need, which moves with the number on ART."
    )
    return Figure(_("The money, year by year"), finding, rows, chart, table=table)


def _deaths(result: Result, title: str, worse: str) -> Figure:
    """A ``worse`` response, beside the smooth handover and no loss."""
    lines = {
        _(RESPONSES[each]): result.select("deaths_with_response", response=each) for each in (worse, "reallocated")
    }
    lines[_("With no loss")] = result.select("deaths_with_no_loss")
    named = [item | {"line": name} for name, rows in lines.items() for item in rows]
    colours, axis = dict(zip(lines, (_HARM, _HELP, GREY))), Axis(WORDS.label("deaths_with_ask"), PLAIN)

    def table(words: Vocabulary, rows: list[Row]) -> Table:
        cells = [[str(items[0]["year"]), *map(words.estimate, items)] for items in zip(*lines.values())]
        return Table([_("Year"), *lines], cells, len(lines), scrolls=True)

    return Figure(
        title,
        _("Bands are 95% intervals."),
        [item for rows in lines.values() for item in rows],
        lambda: charts.lines(WORDS, named, "year", _years(), axis, lambda item: item["line"], colours, banded=2),
        table=table,
    )


def kept_figure(rows: list[Row], words: Vocabulary = WORDS) -> Figure:
    """Systems follow the services, and so are not drawn."""
    drawn = [item | {"value": round(item["value"], 2)} for item in rows if item["programme"] != "systems"]
    colours = {words.label(item["response"]): _RESPONSE_COLOURS.get(item["response"], GREY) for item in drawn}
    axis = Axis(_("Share kept, when the loss is at its deepest"), domain=(0, 1))
    return Figure(
        _("What to keep"),
        _(
            "Management and systems go with the services, in proportion. The model cannot count the worth of orphans "
            "and social care, or of other prevention."
        ),
        rows,
        lambda: charts.bars(words, drawn, axis, words.by("programme"), words.by("response"), colours),
        table=lambda words, rows: side_by_side(words, rows, "programme", "response"),
    )


def _ask_ahead(scenario: Funding, result: Result) -> Figure:
    """From the path's first year, through the ask's peak, its first five years and the last agreed amount."""
    aim = scenario.aim
    agreed = [change for change in scenario.changes if change.amounts]
    ends = [result.one("largest_ask", aim=aim)["year"], result.one("ask_over_five_years", aim=aim)["year"] + 4]
    last = max(ends + [change.start + len(change.amounts) - 1 for change in agreed])
    first = min((change.start for change in scenario.changes), default=last)
    lines = {_(FUNDERS[change.funder]): result.select("funder_money", funder=change.funder) for change in agreed}
    lines |= {_("Gap"): result.select("funding_gap"), _("The ask"): result.select("ask", aim=aim)}
    lines = {name: [item for item in rows if first <= item["year"] <= last] for name, rows in lines.items()}

    def table(words: Vocabulary, rows: list[Row]) -> Table:
        axis, unit = money_axis(max(item["value"] for item in rows))

        def cell(item: Row) -> str:
            """An agreed amount is known exactly, and the rest to two digits."""
            return number(float(f"{item['value'] / unit:.{4 if 'funder' in item else 2}g}"), 4)

        years = [str(item["year"]) for item in lines[_("Gap")]]
        return Table([axis.title, *years], [[name, *map(cell, own)] for name, own in lines.items()], len(years))

    return Figure(_("The ask, year by year"), "", [item for rows in lines.values() for item in rows], table=table)


def _moves(result: Result) -> Figure:
    year = int(result.value("key_year"))
    rows = [item for item in result.select("money_moved", year=year) if item["value"]]

    def table(words: Vocabulary, rows: list[Row]) -> Table:
        by_line: dict[str, dict[str, float]] = {}
        for item in rows:
            by_line.setdefault(words.by("programme")(item), {})[item["funder"]] = item["value"]
        moved = sum(max(item["value"], 0) for item in rows)
        leaving, arriving = [], []
        for name, dollars in sorted(by_line.items(), key=lambda line: -abs(sum(line[1].values()))):
            total = sum(dollars.values())
            if total <= -_TOO_SMALL * moved:
                leaving.append([name, _whose(dollars), in_a_cell(-total), ""])
            elif total >= _TOO_SMALL * moved:
                arriving.append([name, "", "", in_a_cell(total)])
        headings = [_("In {year}", year=year), _("Whose money"), _("Moves out"), _("Moves in")]
        return Table(headings, leaving + arriving, 2)

    finding = _("The smallest amounts are left out.") if rows else ""
    return Figure(_("What must move"), finding, rows, table=table)


def _whose(dollars: dict[str, float]) -> str:
    shares = {funder: round(own / sum(dollars.values()), 2) for funder, own in dollars.items()}
    largest_first = sorted((funder for funder in shares if shares[funder]), key=lambda funder: -shares[funder])
    return ", ".join(f"{_(FUNDERS[funder])} {percent(shares[funder])}" for funder in largest_first)


def _league(scenario: Funding, result: Result) -> Figure:
    def table(words: Vocabulary, rows: list[Row]) -> Table:
        cells = [
            [
                _("{name} (new)", name=words.by("programme")(item))
                if item["programme"] in NEW_LEVERS
                else words.by("programme")(item),
                _("Yes") if item["value"] <= scenario.threshold else _("No"),
                words.estimate(item) if item["value"] else words.amount(item),
            ]
            for item in rows
        ]
        return Table([_("Programme"), _("Worth its cost"), WORDS.label("programme_cost_per_daly")], cells, 1)

    finding = _(
        "Each is tried alone and whole against today's programmes, as in the planner, and net of the care that it "
        "saves to {horizon}. It is worth its cost below {threshold:money} a DALY.",
        horizon=scenario.horizon,
        threshold=scenario.threshold,
    )
    return Figure(
        _("Today's programmes and new levers, cheapest first"),
        finding,
        result.select("programme_cost_per_daly"),
        table=table,
    )


def _served(result: Result) -> Figure:
    year = int(result.value("key_year"))

    def table(words: Vocabulary, rows: list[Row]) -> Table:
        responses, cells = ("no_loss", *HANDOVERS), []
        for name, title in SERVED.items():
            items = [result.one("people_served", programme=name, response=each, year=year) for each in responses]
            if items[0]["value"] >= 1:
                cells.append([_(title), *map(words.middle, items)])
        return Table([_("In {year}", year=year), *map(words.label, responses)], cells, len(responses))

    finding = _("The numbers for prevention are assumed, or follow from its money. The downloads have every year.")
    return Figure(_("People served"), finding, result.select("people_served"), table=table)


def _today(result: Result) -> Figure:
    def table(words: Vocabulary, rows: list[Row]) -> Table:
        unit = money_axis(result.value("total_spending_today"))
        sums = [
            row("spending_today", item["value"], programme=item["programme"])
            for item in result.select("programme_spending_today")
        ]
        lines = [
            (words.by("programme")(whole), [*(item for item in rows if item["programme"] == whole["programme"]), whole])
            for whole in sums
        ]
        lines.append((_("Total"), result.select("funder_spending_today", "total_spending_today")))
        cells = [[name, *(number(item["value"] / unit[1]) for item in items)] for name, items in lines]
        return Table([unit[0].title, *map(_, FUNDERS.values()), _("Total")], cells, len(FUNDERS) + 1)

    return Figure(_("Spending today"), _("Before the cuts of 2025."), result.select("spending_today"), table=table)


def figures(scenario: Funding, result: Result) -> dict[str, Figure]:
    harms = result.select("deaths_added", "infections_added", "child_infections_added", "dalys_added")
    bought = (
        "largest_ask",
        "ask_over_five_years",
        "ask_per_inhabitant",
        "ask_share_of_health_spending",
        "ask_deaths_avoided",
        "ask_deaths_avoided_if_rough",
        "ask_infections_avoided",
        "ask_infections_avoided_if_rough",
        "ask_later_costs_avoided",
    )
    return {
        "money": _money(result),
        "harm": _deaths(result, _("What waiting costs"), "rough"),
        "unmoved": _deaths(result, _("With no money moved"), "as_it_falls"),
        "keep": steps.priorities(scenario, result),
        "move": _moves(result),
        "ask": steps.asked_for(scenario, result),
        "served": _served(result),
        "harms": Figure(
            _("The harm by {until}", until=LAST_DECISION),
            _("At all ages. DALYs are counted to {horizon}.", horizon=scenario.horizon),
            [item for item in harms if item["response"] in HANDOVERS],
            table=lambda words, rows: side_by_side(words, rows, None, "response"),
        ),
        "aims": Figure(
            _("What each ask buys"),
            _("Each is counted against a smooth handover, unless its line says otherwise."),
            result.select(*bought),
            table=lambda words, rows: side_by_side(words, rows, None, "aim"),
        ),
        "asks": Figure(
            _("The ask, year by year"),
            _("It includes the management and systems that go with each programme."),
            result.select("ask"),
            table=lambda words, rows: side_by_side(words, rows, "year", "aim"),
        ),
        "ask_ahead": _ask_ahead(scenario, result),
        "league": _league(scenario, result),
        "today": _today(result),
    }
