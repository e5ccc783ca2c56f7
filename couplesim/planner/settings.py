"""The planner's scenario: strategies, prices, and what to search for."""

from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from couplesim.core.countries import DEFAULT_COUNTRY, require_country
from couplesim.core.scenarios import PERCENTS, Control, Scenario, Settings, steps
from couplesim.core.shared_settings import CountryName
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError
from couplesim.planner.calibrations import Calibration, upgraded_calibration
from couplesim.planner.levers import CHOICES, COUNSELLING, GROUPS, LEVERS, aimed, key_of
from couplesim.planner.prices import PRICES, TODAYS

BASELINE = "baseline"
MOST_STRATEGIES = 4
_YEARS = steps(2025, 2040, 1)


class Lever(Settings):
    """Coverage rises in a straight line from the January of ``start``, and then holds."""

    kind: Annotated[
        str,
        Control(N_("Lever"), N_("What the programme does."), "choice", choices={k: v.title for k, v in LEVERS.items()}),
    ]
    coverage: Annotated[
        float, Control(N_("Coverage"), N_("The share reached once scale-up is complete."), "share", stops=PERCENTS)
    ]
    start: Annotated[int, Control(N_("Start year"), N_("Scale-up begins in January."), "year", 2025, 2040, _YEARS)] = (
        2027
    )
    scale_up: Annotated[
        float,
        Control(N_("Years to scale up"), N_("Coverage rises evenly over this time."), high=15, stops=steps(0, 10, 1)),
    ] = 3.0
    efficacy: Annotated[
        float | None,
        Control(
            N_("Efficacy"),
            N_("How well it works in those reached."),
            "share",
            stops=PERCENTS,
            unset=N_("As calibrated"),
        ),
    ] = None
    group: Annotated[
        str | None,
        Control(
            N_("Group"),
            N_("Whom PrEP is aimed at."),
            "choice",
            choices={name: group.title for name, group in GROUPS.items()},
            unset=N_("Not aimed at a group"),
        ),
    ] = None

    @property
    def key(self) -> str:
        return key_of(self.kind, self.group)

    @model_validator(mode="after")
    def _aimed_only_if_it_can_be(self) -> Self:
        if self.group and LEVERS[self.kind].people:
            raise InputError(
                "“{name:text}” cannot be aimed at a group. Oral PrEP and lenacapavir can.", name=LEVERS[self.kind].title
            )
        return self

    @model_validator(mode="before")
    @classmethod
    def _write_out_the_defaults(cls, values: Any) -> Any:
        """So that a stored plan keeps its meaning when a default changes."""
        if not isinstance(values, dict) or (kind := LEVERS.get(str(values.get("kind")))) is None:
            return values
        defaults = {"efficacy": kind.efficacy, "group": None if kind.people else "adults"}
        return values | {name: value for name, value in defaults.items() if values.get(name) is None}


class Interruption(Settings):
    """ART coverage falls within three months of the start, and recovers in the six after the end."""

    depth: Annotated[
        float, Control(N_("Share of ART lost"), N_("The share of people on ART who lose it."), "share", stops=PERCENTS)
    ] = 0.3
    start: Annotated[
        float,
        Control(
            N_("The cut starts"),
            N_("It takes hold within three months."),
            "time",
            2025,
            2040,
            steps(2025, 2040, 0.5),
        ),
    ] = 2027.0
    end: Annotated[
        float,
        Control(
            N_("The cut ends"),
            N_("Services come back within six months."),
            "time",
            2025,
            2041,
            steps(2025, 2041, 0.5),
        ),
    ] = 2030.0

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end < self.start:
            raise InputError(
                "The interruption ends in {end:g}, before it starts in {start:g}.", end=self.end, start=self.start
            )
        return self


class Cut(Interruption):
    """One of today's other programmes loses a share, on the same timing as an ``Interruption`` of ART."""

    programme: Annotated[
        str,
        Control(
            N_("Programme"),
            N_("Which of today's programmes is cut."),
            "choice",
            choices={name: title for name, title in TODAYS.items() if name != "treatment"},
        ),
    ]
    depth: Annotated[
        float, Control(N_("Share lost"), N_("The share of the programme that stops."), "share", stops=PERCENTS)
    ] = 0.3


Lapse = tuple[str, float, float, float]
"""A programme, and the depth, start and end of its cut."""


def _each_once(levers: tuple[Lever, ...]) -> None:
    keys = [lever.key for lever in levers]
    for lever in levers:
        if keys.count(lever.key) > 1:
            raise InputError("The lever “{name:text}” is listed twice.", name=LEVERS[lever.kind].title)


class Strategy(Settings):
    name: Annotated[str, Control(N_("Name of the strategy"), N_("What charts and tables will call it."), "text")]
    levers: Annotated[
        tuple[Lever, ...], Control(N_("Levers"), N_("What this strategy adds to today's programmes."), "nested")
    ] = ()
    interruption: Annotated[
        Interruption | None, Control(N_("ART is interrupted"), N_("As by a cut in funding."), "nested")
    ] = None
    cuts: Annotated[
        tuple[Cut, ...],
        Control(N_("Other cuts"), N_("To testing, services for pregnant women or prevention."), "nested"),
    ] = ()

    @property
    def all_cuts(self) -> list[Lapse]:
        cuts = [("treatment", self.interruption), *((cut.programme, cut) for cut in self.cuts)]
        return [(programme, cut.depth, cut.start, cut.end) for programme, cut in cuts if cut]

    @model_validator(mode="after")
    def _no_repeats(self) -> Self:
        _each_once(self.levers)
        programmes = [cut.programme for cut in self.cuts]
        for programme in programmes:
            if programmes.count(programme) > 1:
                raise InputError("The cut to “{name:text}” is listed twice.", name=TODAYS[programme])
        return self


def usual(*keys: str) -> tuple[Lever, ...]:
    """Levers at their usual coverage, by their keys in ``CHOICES``."""
    return tuple(Lever(kind=k, group=g, coverage=aimed(k, g).usual) for k, g in (CHOICES[key] for key in keys))


def _cutting_everything(name: str, **timing: float) -> Strategy:
    cuts = tuple(Cut(programme=programme, **timing) for programme in Cut.controls()["programme"].choices)
    return Strategy(name=name, interruption=Interruption(**timing), cuts=cuts)


PRESETS = {
    strategy.name: strategy
    for strategy in (
        Strategy(name=N_("Discordant couples only"), levers=usual("couples_testing")),
        Strategy(name=N_("Test and treat everyone"), levers=usual("art")),
        Strategy(
            name=N_("Combination"),
            levers=usual("art", "couples_testing", "prep_partner", "condoms_singles", "condoms_extra", "circumcision"),
        ),
        _cutting_everything(N_("Funding cut")),
        Strategy(name=N_("Discordant couples, with PrEP"), levers=usual("couples_testing", "prep_partner")),
        Strategy(name=N_("Prevention for singles"), levers=usual("prep_singles", "condoms_singles")),
        Strategy(
            name=N_("Lenacapavir for those most at risk"),
            levers=usual("prep_injectable:sex_workers", "prep_injectable:msm", "prep_injectable:young_women"),
        ),
        _cutting_everything(N_("Lasting funding cut"), end=2041),
    )
}


def _price(item: str) -> Control:
    return Control(PRICES[item].label, PRICES[item].source, high=1e6)


def _spending(label: str) -> Control:
    help = N_("In the first projected year. It rescales this programme's prices in every strategy.")
    return Control(label, help, high=1e5, unset=N_("Estimated from volumes and prices"))


COSTS = tuple(PRICES)
SPENDING = tuple(f"spend_{name}" for name in TODAYS)
OBJECTIVES = {"infections": N_("Infections"), "deaths": N_("Deaths"), "dalys": N_("DALYs")}
_SEARCHES_OFF = {"budget": None, "target": None, "cut": None, "frontier": False, "paying_prices": False}


def no_search(*but: str | None) -> dict[str, Any]:
    """The settings that turn off every search but those named. A search takes seconds, so it runs only where shown."""
    return {name: off for name, off in _SEARCHES_OFF.items() if name not in but}


_SINCE_VERSION_2 = {
    *("counselling_effect", "cost_injectable", "cost_key_population", "cost_pregnancy_test", *SPENDING, "threshold"),
    *("calibration", "objective", "cut", "cut_start", "protect_treatment", "rankings", "frontier", "paying_prices"),
}

Strategies = Annotated[
    tuple[Strategy, ...], Control(N_("Strategies"), N_("Up to four, beside the baseline."), "nested")
]
CounsellingEffect = Annotated[
    float, Control(N_("Effect of couples' counselling"), COUNSELLING.source, "share", stops=PERCENTS)
]


class Plan(Scenario):
    """A country's epidemic to 2040, and what each strategy would buy."""

    analysis: ClassVar[str] = "plan"
    title: ClassVar[str] = N_("Policy planner")

    country: CountryName = DEFAULT_COUNTRY
    calibration: Annotated[
        Calibration | None, Control(N_("Your own estimates"), N_("They take the place of UNAIDS's."), "nested")
    ] = None
    strategies: Strategies = tuple(PRESETS.values())[:MOST_STRATEGIES]
    circumcised_now: Annotated[
        float | None,
        Control(
            N_("Men already circumcised"),
            N_("The default is from the country's latest survey that we have. Today's share may be higher."),
            "share",
            stops=PERCENTS,
            unset=N_("As surveyed"),
        ),
    ] = None
    counselling_effect: CounsellingEffect = COUNSELLING.value

    cost_art: Annotated[float, _price("cost_art")] = PRICES["cost_art"].usual
    cost_art_start: Annotated[float, _price("cost_art_start")] = PRICES["cost_art_start"].usual
    cost_couple_test: Annotated[float, _price("cost_couple_test")] = PRICES["cost_couple_test"].usual
    cost_prep: Annotated[float, _price("cost_prep")] = PRICES["cost_prep"].usual
    cost_injectable: Annotated[float, _price("cost_injectable")] = PRICES["cost_injectable"].usual
    cost_condoms: Annotated[float, _price("cost_condoms")] = PRICES["cost_condoms"].usual
    cost_counselling: Annotated[float, _price("cost_counselling")] = PRICES["cost_counselling"].usual
    cost_circumcision: Annotated[float, _price("cost_circumcision")] = PRICES["cost_circumcision"].usual
    cost_key_population: Annotated[float, _price("cost_key_population")] = PRICES["cost_key_population"].usual
    cost_pregnancy_test: Annotated[float, _price("cost_pregnancy_test")] = PRICES["cost_pregnancy_test"].usual
    spend_treatment: Annotated[float | None, _spending(N_("Spent on treatment today ($ million a year)"))] = None
    spend_testing: Annotated[float | None, _spending(N_("Spent on testing today ($ million a year)"))] = None
    spend_pregnancy: Annotated[float | None, _spending(N_("Spent on pregnant women today ($ million a year)"))] = None
    spend_prevention: Annotated[float | None, _spending(N_("Spent on prevention today ($ million a year)"))] = None
    discount: Annotated[
        float,
        Control(
            N_("Discount rate"),
            N_("Per year, for costs and DALYs. Infections and deaths are not discounted."),
            "share",
            0,
            0.2,
            steps(0, 0.1, 0.01),
        ),
    ] = 0.03
    threshold: Annotated[
        float,
        Control(
            N_("Worth paying for each DALY averted ($)"),
            N_("$500 is a convention among modellers of the region (Phillips and colleagues 2019)."),
            high=1e6,
        ),
    ] = 500.0

    budget: Annotated[
        float | None,
        Control(
            N_("Extra budget to 2040 ($ million)"),
            N_("Discounted, and net of the ART that it saves."),
            high=1e7,
            unset=N_("No budget"),
        ),
    ] = None
    target: Annotated[
        float | None,
        Control(
            N_("Target cut in incidence"),
            N_("Against the last year with data."),
            "share",
            stops=steps(0.05, 0.95, 0.05),
            unset=N_("No target"),
        ),
    ] = None
    target_year: Annotated[
        int, Control(N_("Target year"), N_("The year in which to reach the cut."), "year", 2025, 2040, _YEARS)
    ] = 2035
    ceilings: Annotated[
        tuple[Lever, ...],
        Control(N_("Levers to choose from"), N_("Each one's coverage is the most that it may reach."), "nested"),
    ] = usual(*CHOICES)
    objective: Annotated[
        str | None,
        Control(
            N_("What to avert"),
            N_("What the best mix, the frontier and the best cut are judged by."),
            "choice",
            choices=OBJECTIVES,
            unset=N_("Infections for a budget, DALYs for a cut"),
        ),
    ] = None
    cut: Annotated[
        float | None,
        Control(
            N_("Funding lost"),
            N_("The share of today's programmes' spending that goes, from the cut's start to 2040."),
            "share",
            stops=steps(0.05, 0.9, 0.05),
            unset=N_("No cut"),
        ),
    ] = None
    cut_start: Annotated[
        int, Control(N_("Year the cut starts"), N_("It starts in January."), "year", 2025, 2040, _YEARS)
    ] = 2027
    protect_treatment: Annotated[
        bool,
        Control(N_("Keep people on ART"), N_("Nobody is taken off ART while anything else can be cut."), "switch"),
    ] = True
    rankings: Annotated[
        bool,
        Control(N_("Test the ranking"), N_("Changes one assumption at a time, to see what it depends on."), "switch"),
    ] = True
    frontier: Annotated[
        bool, Control(N_("Work out every budget"), N_("The most health that each budget can buy."), "switch")
    ] = False
    paying_prices: Annotated[
        bool,
        Control(N_("Work out the price at which lenacapavir pays"), N_("For each group, at the threshold."), "switch"),
    ] = False

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Version 1 had no groups, no cuts but to ART, and none of the settings that came with them."""
        if version > 1:
            return values | {name: upgraded_calibration(values[name]) for name in values.keys() & {"calibration"}}

        def each(items: Any, change: Callable[[dict[str, Any]], dict[str, Any]]) -> Any:
            return (
                [change(item) if isinstance(item, dict) else item for item in items]
                if isinstance(items, list)
                else items
            )

        def levers(holder: dict[str, Any], field: str) -> dict[str, Any]:
            return holder | {
                name: each(holder[name], lambda lever: {"group": None} | lever) for name in holder.keys() & {field}
            }

        values = levers(values, "ceilings")
        if "strategies" in values:
            values["strategies"] = each(values["strategies"], lambda old: {"cuts": []} | levers(old, "levers"))
        return cls().model_dump(mode="json", include=_SINCE_VERSION_2) | values

    @property
    def private(self) -> bool:
        return self.calibration is not None

    @model_validator(mode="before")
    @classmethod
    def _in_the_calibrations_country(cls, values: Any) -> Any:
        if isinstance(values, dict) and isinstance(own := values.get("calibration"), Calibration):
            return {"country": own.country} | values
        return values

    @model_validator(mode="after")
    def _possible(self) -> Self:
        require_country(self.country)
        if self.calibration and self.calibration.country != self.country:
            raise InputError(
                "“{file}” is for {own:text}, not {chosen:text}.",
                file=self.calibration.source.name,
                own=self.calibration.country,
                chosen=self.country,
            )
        _each_once(self.ceilings)
        if len(self.strategies) > MOST_STRATEGIES:
            raise InputError("A plan can have at most four strategies.")
        names = [
            BASELINE,
            "référence",
            "referência",
            *(strategy.name.strip().casefold() for strategy in self.strategies),
        ]
        for strategy in self.strategies:
            if names.count(strategy.name.strip().casefold()) > 1:
                raise InputError("The name “{name}” is taken. Give each strategy its own.", name=strategy.name)
        start = min((lever.start for lever in self.ceilings), default=0)
        if self.target is not None and self.target_year < start:
            raise InputError(
                "The target year, {year}, is before any lever starts in {start}.", year=self.target_year, start=start
            )
        return self
