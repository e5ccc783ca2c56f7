"""The prioritisation annex of a funding request: its money, its targets, and the steps that are left unfunded."""

from collections import defaultdict
from typing import Any

from xlsxwriter.utility import xl_range

from couplesim.core.results import Result
from couplesim.economics.funders import FUNDERS
from couplesim.economics.spending import PROGRAMMES
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.exports.budget_sheets import Amount, Sheet
from couplesim.funding.classifications import GLOBAL_FUND_MODULES
from couplesim.funding.labels import WORDS, programme_of
from couplesim.funding.moves import OF_TREATMENT
from couplesim.funding.settings import Funding
from couplesim.funding.view.figures import SERVED
from couplesim.funding.view.funding import currency_of, money_used
from couplesim.funding.view.steps import listed
from couplesim.language.i18n import _

Lines = list[list[Any]]


def _total(line: int, cells: list[Amount], first: int) -> Amount:
    return Amount(sum(cell.value for cell in cells), f"=SUM({xl_range(line, first, line, first + len(cells) - 1)})")


class _Annex:
    def __init__(self, scenario: Funding, result: Result) -> None:
        self.scenario, self.result = scenario, result
        chosen = currency_of(scenario) or ("USD", 1.0)
        self.code: str = chosen[0]
        self.rate: float = chosen[1]
        self.projected = [item["year"] for item in result.select("money_needed")]
        self.years = [year for year in self.projected if year in scenario.annex_years] or self.projected[:1]

    def yearly(self, quantity: str, **keys: Any) -> list[float]:
        return [item["value"] for item in self.result.select(quantity, **keys) if item["year"] in self.years]

    def _moved(self, programme: str) -> list[float]:
        lines = OF_TREATMENT if programme == "treatment" else (programme,)
        parts = [self.yearly("money_moved", programme=line, funder=funder) for line in lines for funder in FUNDERS]
        return [sum(each) for each in zip(*parts)]

    def money(self) -> Lines:
        sheet = Sheet([_("Programme"), f"{_('Funder')} ({self.code})"], self.years, self.rate)
        places: defaultdict[str, list[int]] = defaultdict(list)
        for name, label in PROGRAMMES.items():
            title = _(label)
            parts = {
                _(whose): self.yearly("funder_programme_money", funder=funder, programme=name)
                for funder, whose in FUNDERS.items()
            }
            parts[_("Moved in or out")] = self._moved(name)
            spent = self.yearly("programme_money", response="reallocated", programme=name)
            unspent = [whole - sum(each) for whole, *each in zip(spent, *parts.values())]
            if max(map(abs, unspent)) >= 1:
                parts[_("Not spent")] = unspent
            own = {line: sheet.given([title, line], dollars) for line, dollars in parts.items()}
            own[_("With money moved")] = sheet.summed([title, _("With money moved")], list(own.values()))
            for line, dollars in (
                (_("The ask"), self.yearly("ask_for_programme", aim=self.scenario.aim, programme=name)),
                (_("Money needed"), self.yearly("programme_need", programme=name)),
            ):
                own[line] = sheet.given([title, line], dollars)
            for line, place in own.items():
                places[line].append(place)
        totals = *map(_, FUNDERS.values()), _("Moved in or out"), _("Not spent")
        for line in (*totals, _("With money moved"), _("The ask"), _("Money needed")):
            if line in places:
                sheet.summed([_("Total"), line], places[line])
        heading, *lines = sheet.lines
        lines = [[*line, _total(place, line[2:], 2)] for place, line in enumerate(lines, 1)]
        note = _("The ask is shown where it raises spending. Money for medicines and basic care frees other money.")
        return [[*heading, _("Total")], *lines, [], [note], [money_used(self.scenario)]]

    def targets(self) -> Lines:
        lines = [[_("People served"), "", *self.years]]
        cases = {
            _("With no loss"): ("people_served", {"response": "no_loss"}),
            _("With money moved"): ("people_served", {"response": "reallocated"}),
            _("Rough handover"): ("people_served", {"response": "rough"}),
            _("With the ask"): ("people_served_with_ask", {"aim": self.scenario.aim}),
        }
        for name, title in SERVED.items():
            for case, (quantity, keys) in cases.items():
                lines.append([_(title), case, *map(Amount, self.yearly(quantity, programme=name, **keys))])
        return [*lines, [], [_("The numbers for prevention are assumed, or follow from its money.")]]

    def _step(self, line: int, rank: int, step: str) -> list[Any] | None:
        result, keys = self.result, {"step": step, "rank": rank}
        lacking = {
            cost["year"]: self.rate * cost["value"] * (1 - funded["value"])
            for cost, funded in zip(result.select("step_cost", **keys), result.select("step_funded", **keys))
        }
        year = max(self.years, key=lacking.__getitem__)
        if lacking[year] < self.rate:
            return None
        name = next(each.name for each in listed(result, year) if each.rank == rank)
        costs, people = [Amount(lacking[each]) for each in self.years], self.yearly("step_people_unserved", **keys)
        return [
            rank,
            name,
            GLOBAL_FUND_MODULES[programme_of(step)],
            *costs,
            _total(line, costs, 3),
            Amount(sum(people) / len(people)),
            Amount(sum(lacking.values())),
            *(Amount(result.value(f"step_{measure}_averted", **keys)) for measure in ("deaths", "infections")),
            Amount(self.rate * result.value("step_cost_per_daly", **keys)),
        ]

    def unfunded(self) -> Lines:
        lines: Lines = [
            [
                _("Rank"),
                _("Step"),
                _("Global Fund module"),
                *(_("Unfunded in {year} ({code})", year=year, code=self.code) for year in self.years),
                f"{_('Total')} ({self.code})",
                _("People served in an average year"),
                _("Unfunded in all years to {until} ({code})", until=LAST_DECISION, code=self.code),
                *(WORDS.label(f"step_{measure}_averted") for measure in ("deaths", "infections")),
                f"{WORDS.label('step_cost_per_daly')} ({self.code})",
            ]
        ]
        for item in self.result.select("step_deaths_averted"):
            lines += filter(None, [self._step(len(lines), item["rank"], item["step"])])
        notes = [
            _(
                "Each line is the part of a step that the money does not reach. Its deaths and infections are averted "
                "only if it is paid for in every year to {until}. A cost of 0 for each DALY means that it saves money.",
                until=LAST_DECISION,
            ),
            _("The model cannot rank orphans and social care, or other prevention. Their money is in the first annex."),
        ]
        return [*lines, [], *([note] for note in notes)]


def sheets(scenario: Funding, result: Result) -> dict[str, Lines]:
    annex = _Annex(scenario, result)
    return {
        _("Annex 1 Money"): annex.money(),
        _("Annex 2 Targets"): annex.targets(),
        _("Annex 3 Unfunded"): annex.unfunded(),
    }
