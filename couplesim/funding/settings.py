"""A funding path, the rules for answering it, and a country's own budget."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, model_validator

from couplesim.core.scenarios import PERCENTS, Control, Plausible, Settings, steps
from couplesim.core.shared_settings import CountryName
from couplesim.economics.funders import AID, FUNDERS
from couplesim.economics.settings import OBJECTIVES, Costing, Handover
from couplesim.economics.spending import PROGRAMMES, SpendingTable, estimate
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError
from couplesim.programmes.services import PROTECTED
from couplesim.programmes.settings import FIRST_START, USUAL_START, a_year
from couplesim.programmes.treatment_parts import TREATMENT_PARTS
from couplesim.runtime.arrays import Floats

MOST_MILLIONS = 1e5
CHEAPEST_ART = 30
"""In dollars a year: less than the drugs alone cost anywhere."""
AIMS = {
    "protected": N_("What is protected"),
    "worthwhile": N_("All that is worth its cost"),
    "everything": N_("Everything"),
    "essentials": N_("Medicines and basic care"),
    "recommended": N_("What we recommend"),
}
FOR_THE_ESSENTIALS = ("essentials", "recommended")
ONLY_SHOWN: dict[str, Any] = {"aim": "recommended", "local_rate": None, "annex_from": None, "annex_to": None}
"""The settings that change what is said, and no row, with their defaults."""
Funder = Annotated[str, Control(N_("Funder"), N_("Whose money changes."), "choice", choices=FUNDERS)]
PROTECTABLE = PROGRAMMES | {name: part.title for name, part in TREATMENT_PARTS.items()}
"""There, ``treatment`` is medicines and basic care for all who come, with the first half of testing."""
_PROGRAMME = Control(N_("Programme"), "", "choice", choices=PROTECTABLE)
LINES = {"medicines": N_("ART medicines"), "monitoring": TREATMENT_PARTS["monitoring"].title} | PROGRAMMES
"""Of a budget. Medicines and monitoring are parts of treatment, and add to any line for that."""
_AMOUNT = Control(N_("Amount ($ million a year)"), "", high=MOST_MILLIONS)


def _amounts(given: Any) -> tuple[float, ...]:
    if not isinstance(given, list | tuple):
        raise InputError("“{name}” is missing or has the wrong form.", name="amounts")
    return tuple(_AMOUNT.checked("amounts", each) for each in given)


class Change(Settings):
    """One funder loses a share of what it would have paid, adds an amount, or pays agreed amounts."""

    named_by = ("funder",)

    funder: Funder
    lose: Annotated[
        float,
        Control(N_("Share withdrawn"), N_("Of what this funder would have paid."), "share", stops=steps(0, 1, 0.05)),
    ] = 0.0
    add: Annotated[
        float, Control(N_("Added ($ million a year)"), N_("It fills the gaps in proportion."), high=MOST_MILLIONS)
    ] = 0.0
    start: Annotated[int, a_year(N_("From"), N_("The first year that changes."))] = USUAL_START
    over: Annotated[
        int,
        Control(
            N_("Years to take full effect"), N_("In equal steps. One year is at once."), "whole", 0, 16, steps(1, 10, 1)
        ),
    ] = 1
    until: Annotated[
        int | None,
        Control(
            N_("Last year of the change"),
            N_("After it, the funder pays as before."),
            "year",
            FIRST_START,
            LAST_DECISION,
            steps(FIRST_START, LAST_DECISION, 1),
            unset=N_("For good"),
        ),
    ] = None
    amounts: Annotated[
        tuple[float, ...],
        Control(N_("Agreed amounts ($ million a year)"), N_("One for each year. The last one then holds."), "nested"),
        BeforeValidator(_amounts),
    ] = ()

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.until is not None and self.until < self.start:
            raise InputError("The change ends in {end}, before it starts in {start}.", end=self.until, start=self.start)
        if self.amounts and (self.lose or self.add):
            raise InputError("Give a funder's amounts year by year, or a change to them, and not both.")
        if self.start + len(self.amounts) - 1 > LAST_DECISION:
            raise InputError("The agreed amounts run past {until}, the last year of decisions.", until=LAST_DECISION)
        return self


def _one_loss_each(changes: tuple[Change, ...]) -> tuple[Change, ...]:
    named = [change.funder for change in changes if change.lose or change.amounts]
    for funder in (funder for funder in named if named.count(funder) > 1):
        raise InputError("{funder:text} has two losses or agreements. Give it one.", funder=FUNDERS[funder])
    return changes


def _programmes(names: tuple[str, ...]) -> tuple[str, ...]:
    given = {_PROGRAMME.checked("protect", name) for name in names}
    return tuple(name for name in PROTECTABLE if name in given)


class Floor(Settings):
    """The share of a programme that is protected."""

    named_by = ("programme",)

    programme: Annotated[str, _PROGRAMME]
    share: Annotated[
        float, Control(N_("Keep at least"), N_("This much of it is paid for first."), "share", stops=steps(0, 1, 0.05))
    ]


def _floors(given: Any) -> Any:
    """They may be given as a mapping."""
    if isinstance(given, dict):
        return [{"programme": name, "share": share} for name, share in given.items()]
    return given


def _one_floor_each(floors: tuple[Floor, ...]) -> tuple[Floor, ...]:
    named = [floor.programme for floor in floors]
    for name in (name for name in named if named.count(name) > 1):
        raise InputError("{programme:text} has two floors. Give it one.", programme=PROTECTABLE[name])
    return floors


Keep = Annotated[
    tuple[Floor, ...],
    Control(N_("Give a floor to"), N_("This much of it is paid for first."), "nested"),
    BeforeValidator(_floors),
    AfterValidator(_one_floor_each),
]
BuyNew = Annotated[
    bool,
    Control(
        N_("Let new levers compete"),
        N_("They then take their places among today's programmes. Otherwise they come last."),
        "switch",
    ),
]
SINCE_VERSION_4: dict[str, Any] = {"keep": [], "buy_new": False}
Changes = Annotated[
    tuple[Change, ...],
    Control(N_("Funding path"), N_("What each funder does."), "nested"),
    AfterValidator(_one_loss_each),
]
Protect = Annotated[
    tuple[str, ...],
    Control(N_("Protect"), N_("These programmes give way last."), "nested", choices=PROTECTABLE),
    AfterValidator(_programmes),
]
NoRegret = Annotated[
    bool,
    Control(
        N_("No regret"),
        N_(
            "Moving money must leave no more infections, child infections or deaths by {until} than not moving it.",
            until=LAST_DECISION,
        ),
        "switch",
    ),
]
Cheaper = Annotated[
    float,
    Control(
        N_("Delivery gets cheaper by"),
        N_(
            "Staff, buildings and systems, but not drugs. It takes three years from the first change, and is assumed "
            "to do no harm."
        ),
        "share",
        0,
        0.9,
        steps(0, 0.5, 0.05),
    ),
]
Delay = Annotated[
    int,
    Control(
        N_("If rough: years of delay (assumed)"),
        N_("The money that is left is moved so many years late. Until then, each new loss falls where it falls."),
        "whole",
        0,
        3,
        steps(0, 3, 1),
        plausible=Plausible(0, 2, N_("Nothing measures how long a ministry takes to move money."), True),
    ),
]
HandoverLoss = Annotated[
    float,
    Control(
        N_("If rough: patients lost (assumed)"),
        N_(
            "Of those whose basic care the lost money paid for. When one clinic in Durban closed, 18% reached no "
            "other, and 39% had no laboratory test in three years."
        ),
        "share",
        0,
        0.39,
        steps(0, 0.39, 0.03),
        plausible=Plausible(0, 0.39, N_("From none, to the 39% in Durban who had no test in three years."), True),
    ),
]
HANDOVER: dict[str, Any] = {"delay": Handover().delay, "handover_loss": Handover().patients_lost}
"""These came with version 5."""


def losing(funders: Any, share: float, **timing: Any) -> tuple[Change, ...]:
    return tuple(Change(funder=funder, lose=share, **timing) for funder in funders)


PATHS = {
    N_("US −40% over 3 years"): losing(["us"], 0.4, over=3),
    N_("US ends over 5 years"): losing(["us"], 1, over=5),
    N_("US ended in 2025"): losing(["us"], 1, start=FIRST_START),
    N_("All aid −30%"): losing(AID, 0.3),
}
FIRST_PATH = next(iter(PATHS.values()))


class Line(Settings):
    programme: Annotated[str, Control(N_("Programme"), "", "choice", choices=LINES)]
    funder: Funder
    dollars: Annotated[float, Control(N_("US dollars a year"), "", high=1e6 * MOST_MILLIONS)]


class Budget(Settings):
    """A country's own spending in a year. Lines for the same programme and funder add up."""

    name: Annotated[str, Control(N_("Name"), "", "text")]
    country: CountryName
    lines: Annotated[tuple[Line, ...], Control(N_("Spending today"), "", "nested")]
    year: Annotated[int | None, Control(N_("Year"), "", "year", 2000, LAST_DECISION, unset=N_("Today"))] = None

    @classmethod
    def of(cls, name: str, country: str, dollars: Floats) -> "Budget":
        """From a table by programme and funder. Its last row, for other prevention, may be left out."""
        rows = list(PROGRAMMES)[: max(np.size(dollars) // len(FUNDERS), len(PROGRAMMES) - 1)]
        table = np.reshape(dollars, (len(rows), len(FUNDERS))).tolist()
        return cls.from_lines(name, country, {line: dict(zip(FUNDERS, row)) for line, row in zip(rows, table)})

    @classmethod
    def from_lines(
        cls, name: str, country: str, dollars: Mapping[str, Mapping[str, float]], year: int | None = None
    ) -> "Budget":
        """From dollars by line and funder."""
        lines = [
            Line(programme=line, funder=funder, dollars=amount)
            for line, row in dollars.items()
            for funder, amount in row.items()
            if amount
        ]
        return cls(name=name, country=country, lines=tuple(lines), year=year)

    @property
    def spending_table(self) -> SpendingTable:
        """Where it does not name medicines, each funder gives them the same share of its treatment money as in our
        estimate."""
        rows = {name: dict.fromkeys(FUNDERS, 0.0) for name in LINES}
        for line in self.lines:
            rows[line.programme][line.funder] += line.dollars
        medicines, monitoring, treatment = rows.pop("medicines"), rows.pop("monitoring"), rows["treatment"]
        rows["treatment"] = {funder: treatment[funder] + medicines[funder] + monitoring[funder] for funder in FUNDERS}
        if not (stated := any(medicines.values())):
            ours = estimate(self.country)
            for funder, usual in ours.row("treatment").items():
                medicines[funder] = treatment[funder] * ours.medicines.get(funder, 0) / usual if usual else 0
        return SpendingTable(rows, medicines, stated, monitoring, self.year)

    @property
    def table(self) -> Floats:
        """By programme and funder."""
        spending = self.spending_table
        return np.array([list(spending.row(name).values()) for name in PROGRAMMES])


def _annex_year(label: str, unset: str) -> Control:
    years = steps(FIRST_START, LAST_DECISION, 1)
    return Control(label, N_("The annex is in the workbook."), "year", FIRST_START, LAST_DECISION, years, unset=unset)


class Funding(Costing):
    """A funder is leaving: what happens, what to keep, and what to ask the Treasury for."""

    analysis: ClassVar[str] = "funding"
    title: ClassVar[str] = N_("Funding")

    changes: Changes = ()
    spending: Annotated[
        Budget | None, Control(N_("Your own budget"), N_("It takes the place of our estimate."), "nested")
    ] = None
    protect: Protect = PROTECTED
    keep: Keep = ()
    buy_new: BuyNew = False
    no_regret: NoRegret = False
    cheaper: Cheaper = 0.0
    delay: Delay = HANDOVER["delay"]
    handover_loss: HandoverLoss = HANDOVER["handover_loss"]
    support_kept: Annotated[
        float | None,
        Control(
            N_("Orphans and social care keep"),
            N_("When money is moved. The model cannot count what they are worth."),
            "share",
            stops=PERCENTS,
            unset=N_("What their funders still pay"),
        ),
    ] = None
    objective: Annotated[
        str,
        Control(
            N_("What to avert"),
            N_("Moving money is judged by this, at all ages and to the horizon."),
            "choice",
            choices=OBJECTIVES,
        ),
    ] = "dalys"
    aim: Annotated[
        str, Control(N_("Ask for enough to keep"), N_("The brief makes the case for this."), "choice", choices=AIMS)
    ] = "recommended"
    local_rate: Annotated[
        float | None,
        Control(
            N_("Show amounts in the country's currency, at this rate"),
            N_("How much of it one US dollar buys."),
            low=1e-3,
            high=1e9,
            unset=N_("US dollars"),
        ),
    ] = None
    health_spending: Annotated[
        float | None,
        Control(
            N_("The government's health spending ($ million a year)"),
            N_("The ask is given as a share of it."),
            low=0.1,
            high=1e6,
            unset=N_("As WHO has it"),
        ),
    ] = None
    annex_from: Annotated[int | None, _annex_year(N_("First year of the annex"), N_("The path's first"))] = None
    annex_to: Annotated[int | None, _annex_year(N_("Last year of the annex"), N_("The fifth"))] = None

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        if version < 4:
            values = SINCE_VERSION_4 | dict.fromkeys(("health_spending", "annex_from", "annex_to")) | values
        if version < 5:
            values = HANDOVER | values
            if isinstance(values.get("spending"), dict):
                values["spending"] = {"year": None} | values["spending"]
        return super().upgraded(values, version)

    @property
    def annex_years(self) -> range:
        first = self.annex_from or min((change.start for change in self.changes), default=USUAL_START)
        return range(first, (self.annex_to or min(first + 4, LAST_DECISION)) + 1)

    @property
    def private(self) -> bool:
        return super().private or self.spending is not None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if not self.annex_years:
            first, last = self.annex_years.start, self.annex_to
            raise InputError("The annex ends in {last}, before it starts in {first}.", first=first, last=last)
        if self.spending and self.spending.country != self.country:
            raise InputError(
                "“{file}” is for {own:text}, not {chosen:text}.",
                file=self.spending.name,
                own=self.spending.country,
                chosen=self.country,
            )
        return self
