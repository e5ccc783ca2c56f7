"""The planner's scenario: strategies, prices, and what to search for."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Self

from pydantic import create_model, model_validator

from couplesim.core.scenarios import PERCENTS, Control, steps
from couplesim.economics.settings import COSTS, OBJECTIVES, Costing
from couplesim.epidemic.timeline import LAST_DECISION, TIMELINE
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError
from couplesim.programmes.levers import CHOICES, COUNSELLING
from couplesim.programmes.package import Package
from couplesim.programmes.services import TITLES, WHOLES
from couplesim.programmes.settings import (
    USUAL_START,
    Cut,
    Interruption,
    Lever,
    Strategy,
    a_year,
    each_once,
    range_of,
    usual,
)

BASELINE = "baseline"
MOST_STRATEGIES = 4
SPENDING = tuple(f"spend_{name}" for name in WHOLES)


def _cutting_everything(name: str, **timing: float) -> Strategy:
    cuts = tuple(Cut(programme=programme, **timing) for programme in WHOLES if programme != "treatment")
    return Strategy(name=name, interruption=Interruption(**timing), cuts=cuts)


PRESETS = {
    strategy.name: strategy
    for strategy in (
        Strategy(name=N_("Partner testing"), levers=usual("partner_testing")),
        Strategy(name=N_("Partner testing, with PrEP"), levers=usual("partner_testing", "prep_partner")),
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
        _cutting_everything(N_("Lasting funding cut"), end=TIMELINE.never),
    )
}
FIRST_SEEN = tuple(
    PRESETS[name]
    for name in (
        "Partner testing",
        "Partner testing, with PrEP",
        "Test and treat everyone",
        "Lenacapavir for those most at risk",
    )
)
"""What a visitor and a brief start with."""
_BY_DEFAULT = tuple(
    PRESETS[name] for name in ("Discordant couples only", "Test and treat everyone", "Combination", "Funding cut")
)
"""Programs ask for a default plan's rows by these names, so they stay."""


_SEARCHES_OFF = {"budget": None, "target": None, "cut": None, "frontier": False, "paying_prices": False}


def no_search(*but: str | None) -> dict[str, Any]:
    """The settings that turn off every search but those named. A search takes seconds, so it runs only where shown."""
    return {name: off for name, off in _SEARCHES_OFF.items() if name not in but}


_SINCE_VERSION_2 = {
    *("counselling_effect", "cost_injectable", "cost_key_population", "cost_pregnancy_test", *SPENDING, "threshold"),
    *("calibration", "objective", "cut", "cut_start", "protect_treatment", "rankings", "frontier", "paying_prices"),
}
_SINCE_VERSION_3 = {"horizon", "prep_now", "cost_partner_test", "cost_illness", "price_ranges"}
_ONE_PRICE_LIST = {"cost_injectable": 115, "cost_key_population": 127, "cost_pregnancy_test": 5, "threshold": 500}
"""What a version 1 plan has always opened with."""

Strategies = Annotated[
    tuple[Strategy, ...], Control(N_("Strategies"), N_("Up to four, beside the baseline."), "nested")
]
CounsellingEffect = Annotated[
    float,
    Control(
        N_("Effect of couples' counselling"),
        COUNSELLING.source,
        "share",
        stops=PERCENTS,
        plausible=range_of(COUNSELLING)._replace(assumed=True),
    ),
]


def _spent_on(title: str) -> Control:
    return Control(
        N_("{programme:text}: spent today ($ million a year)", programme=title),
        N_("In the first projected year. A cut saves its share of this, and more of anything costs its price."),
        high=1e5,
        unset=N_("As in our estimate"),
        dollars=True,
    )


_SPENT: dict[str, Any] = {
    name: (Annotated[float | None, _spent_on(TITLES[whole])], None) for name, whole in zip(SPENDING, WHOLES)
}
_Spending: Any = create_model("_Spending", __base__=Costing, __module__=__name__, **_SPENT)


class Plan(_Spending):
    """A country's epidemic in the years to come, and what each strategy would buy."""

    analysis: ClassVar[str] = "plan"
    title: ClassVar[str] = N_("Policy planner")

    strategies: Strategies = _BY_DEFAULT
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
    budget: Annotated[
        float | None,
        Control(
            N_("Extra budget to {until} ($ million)", until=LAST_DECISION),
            N_("Discounted, and net of the ART that it saves."),
            high=1e7,
            unset=N_("No budget"),
            dollars=True,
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
    target_year: Annotated[int, a_year(N_("Target year"), N_("The year in which to reach the cut."))] = 2035
    ceilings: Annotated[
        tuple[Lever, ...],
        Control(N_("Levers to choose from"), N_("Each one's coverage is the most that it may reach."), "nested"),
    ] = usual(*CHOICES)
    objective: Annotated[
        str | None,
        Control(
            N_("What to avert"),
            N_("What the best mix, the frontier and the best cut are judged by, at all ages and to the horizon."),
            "choice",
            choices=OBJECTIVES,
            unset=N_("Infections (DALYs in a cut)"),
        ),
    ] = None
    cut: Annotated[
        float | None,
        Control(
            N_("Funding lost"),
            N_(
                "The share of today's programmes' spending that goes, from the cut's start to {until}.",
                until=LAST_DECISION,
            ),
            "share",
            stops=steps(0.05, 0.9, 0.05),
            unset=N_("No cut"),
        ),
    ] = None
    cut_start: Annotated[int, a_year(N_("Year the cut starts"), N_("It starts in January."))] = USUAL_START
    protect_treatment: Annotated[
        bool,
        Control(
            N_("Protect ART and pregnant women"),
            N_("They give way last."),
            "switch",
        ),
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
        """Version 1 had no groups, no cuts but to ART, and none of the settings that came with them. Neither it nor
        version 2 had a horizon, and both take the long one, as a correction. A plan that holds prices keeps them, and
        so pays nothing for illness."""

        def left_out(names: set[str]) -> dict[str, Any]:
            return cls().model_dump(mode="json", include=names) | dict.fromkeys(names & {*COSTS, "threshold"})

        if version < 3 and "cost_art" in values:
            values = (_ONE_PRICE_LIST if version == 1 else {}) | {"cost_illness": 0} | values
        if version < 3:
            values = left_out(_SINCE_VERSION_3) | values
        values = super().upgraded(values, version)
        if version > 1:
            return values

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
        return left_out(_SINCE_VERSION_2) | values

    @property
    def today(self) -> Package:
        return replace(super().today, circumcised=self.circumcised_now, counselling=self.counselling_effect)

    @property
    def spent_today(self) -> dict[str, float]:
        """In dollars a year, for the programmes where it is given."""
        given = {name: getattr(self, setting) for name, setting in zip(WHOLES, SPENDING)}
        return {name: 1e6 * millions for name, millions in given.items() if millions is not None}

    @model_validator(mode="after")
    def _possible(self) -> Self:
        each_once(self.ceilings)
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
