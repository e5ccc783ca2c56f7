"""A funding path's budget for a finance officer: year by year, with sums that stay live."""

from typing import Any, NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from couplesim.core.results import Result
from couplesim.economics.funders import FUNDERS
from couplesim.economics.spending import PROGRAMMES
from couplesim.funding.settings import AIMS, Funding
from couplesim.funding.view.funding import currency_of
from couplesim.language.i18n import _


class Amount(NamedTuple):
    value: float
    formula: str = ""


class Sheet:
    """Two columns of names, and then one for each year."""

    def __init__(self, headings: list[str], years: list[int], rate: float) -> None:
        self.lines: list[list[Any]] = [[*headings, *years]]
        self.columns, self.rate = range(2, 2 + len(years)), rate

    def given(self, names: list[str], dollars: list[float]) -> int:
        """Returns the new line's place, as ``summed`` does."""
        self.lines.append([*names, *(Amount(self.rate * each) for each in dollars)])
        return len(self.lines) - 1

    def summed(self, names: list[str], places: list[int], less: int | None = None) -> int:
        """With a line to take away, it is never below zero."""

        def amount(column: int) -> Amount:
            value = sum(self.lines[place][column].value for place in places)
            cells = [xl_rowcol_to_cell(place, column) for place in places]
            parts = f"{cells[0]}:{cells[-1]}" if places[-1] - places[0] == len(places) - 1 else ",".join(cells)
            if less is None:
                return Amount(value, f"=SUM({parts})")
            return Amount(
                max(value - self.lines[less][column].value, 0),
                f"=MAX(SUM({parts})-{xl_rowcol_to_cell(less, column)},0)",
            )

        self.lines.append([*names, *map(amount, self.columns)])
        return len(self.lines) - 1


def sheets(scenario: Funding, result: Result) -> dict[str, list[list[Any]]]:
    code, rate = currency_of(scenario) or ("USD", 1)
    years, total = [item["year"] for item in result.select("money_needed")], _("Total")

    def yearly(quantity: str, **keys: str) -> list[float]:
        return [item["value"] for item in result.select(quantity, **keys)]

    funders, subtotals = Sheet([_("Funder"), f"{_('Programme')} ({code})"], years, rate), []
    for funder, title in FUNDERS.items():
        paid = {name: yearly("funder_programme_money", funder=funder, programme=name) for name in PROGRAMMES}
        places = [funders.given([_(title), _(PROGRAMMES[name])], dollars) for name, dollars in paid.items()]
        subtotals.append(funders.summed([_(title), total], places))
    available = funders.summed([_("Money available"), total], subtotals)
    funders.summed([_("Gap"), total], [funders.given([_("Money needed"), total], yearly("money_needed"))], available)

    programmes = Sheet(["", f"{_('Programme')} ({code})"], years, rate)
    for title, quantity, keys in (
        (_("Money needed"), "programme_need", {}),
        (_("With no money moved"), "programme_money", {"response": "as_it_falls"}),
        (_("With money moved"), "programme_money", {"response": "reallocated"}),
        (f"{_('The ask')}: {_(AIMS[scenario.aim])}", "ask_for_programme", {"aim": scenario.aim}),
    ):
        places = [
            programmes.given([title, _(label)], yearly(quantity, programme=name, **keys))
            for name, label in PROGRAMMES.items()
        ]
        programmes.summed([title, total], places)
    return {_("By funder"): funders.lines, _("By programme"): programmes.lines}
