"""A strategy as people set it: its levers and its cuts."""

import math
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from couplesim.core.scenarios import PERCENTS, Control, Plausible, Settings, steps
from couplesim.epidemic.timeline import LAST_DECISION, TIMELINE
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError
from couplesim.programmes.levers import CHOICES, GROUPS, LEVERS, Efficacy, aimed, key_of
from couplesim.programmes.package import Lapse
from couplesim.programmes.services import TITLES
from couplesim.programmes.thinning import DEATHS_ON_ART, ENDS_OF_95, INTERRUPTIONS, UNSUPPRESSED, Ratio

FIRST_START, USUAL_START = 2025, 2027


def a_year(label: str, help: str) -> Control:
    return Control(label, help, "year", FIRST_START, LAST_DECISION, steps(FIRST_START, LAST_DECISION, 1))


def _a_time(label: str, help: str, endless: bool = False) -> Control:
    last = TIMELINE.never if endless else LAST_DECISION
    return Control(label, help, "time", FIRST_START, last, steps(FIRST_START, last, 0.5), endless=endless)


def _times(ratio: Ratio, label: str, help: str) -> Control:
    return Control(label, help, low=1, high=3, stops=steps(1, 3, 0.05), plausible=Plausible(*ratio[1:], help, True))


def range_of(efficacy: Efficacy) -> Plausible:
    """The 95% interval of its draws."""
    odds = efficacy.value / (1 - efficacy.value)
    low, high = (round(1 - 1 / (1 + odds * math.exp(side * ENDS_OF_95 * efficacy.spread)), 3) for side in (-1, 1))
    return Plausible(low, high, efficacy.source)


RetentionEffect = Annotated[
    float,
    _times(
        INTERRUPTIONS,
        N_("With no retention support: interruptions of ART (times)"),
        N_("An assumption, from a cohort with community support (Fatti and colleagues 2012). Trials found less."),
    ),
]
MonitoringEffect = Annotated[
    float,
    _times(
        UNSUPPRESSED,
        N_("With no monitoring: people on ART who are not suppressed (times)"),
        N_("An assumption. Without viral-load tests, failing treatment is changed later."),
    ),
]
MonitoringDeaths = Annotated[
    float,
    _times(
        DEATHS_ON_ART,
        N_("With no monitoring: deaths on ART (times)"),
        N_("An assumption, between a trial (DART 2010) and a model (Estill and colleagues 2013)."),
    ),
]
THINNING = {
    "retention_effect": INTERRUPTIONS.value,
    "monitoring_effect": UNSUPPRESSED.value,
    "monitoring_deaths": DEATHS_ON_ART.value,
}
"""The settings for a thinner treatment service, with their defaults."""


class Lever(Settings):
    """Coverage rises in a straight line from the January of ``start``, and then holds."""

    named_by = ("kind", "group")

    kind: Annotated[
        str,
        Control(N_("Lever"), N_("What the programme does."), "choice", choices={k: v.title for k, v in LEVERS.items()}),
    ]
    coverage: Annotated[
        float, Control(N_("Coverage"), N_("The share reached once scale-up is complete."), "share", stops=PERCENTS)
    ]
    start: Annotated[int, a_year(N_("Start year"), N_("Scale-up begins in January."))] = USUAL_START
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
            plausible=lambda lever: range_of(LEVERS[lever.kind].effect) if LEVERS[lever.kind].efficacy else None,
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

    named_by: ClassVar[tuple[str, ...] | None] = ()

    depth: Annotated[
        float, Control(N_("Share of ART lost"), N_("The share of people on ART who lose it."), "share", stops=PERCENTS)
    ] = 0.3
    start: Annotated[float, _a_time(N_("The cut starts"), N_("It takes hold within three months."))] = float(
        USUAL_START
    )
    end: Annotated[float, _a_time(N_("The cut ends"), N_("Services come back within six months."), endless=True)] = (
        2030.0
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end < self.start:
            raise InputError(
                "The interruption ends in {end:g}, before it starts in {start:g}.", end=self.end, start=self.start
            )
        return self


class Cut(Interruption):
    """One of today's other programmes loses a share, on the same timing as an ``Interruption`` of ART."""

    named_by = ("programme",)

    programme: Annotated[
        str,
        Control(
            N_("Programme"),
            N_("Which of today's programmes is cut."),
            "choice",
            choices={name: title for name, title in TITLES.items() if name != "treatment"},
        ),
    ]
    depth: Annotated[
        float, Control(N_("Share lost"), N_("The share of the programme that stops."), "share", stops=PERCENTS)
    ] = 0.3


def each_once(levers: tuple[Lever, ...]) -> None:
    keys = [lever.key for lever in levers]
    for lever in levers:
        if keys.count(lever.key) > 1:
            raise InputError("The lever “{name:text}” is listed twice.", name=LEVERS[lever.kind].title)


class Strategy(Settings):
    named_by = ("name",)

    name: Annotated[str, Control(N_("Name of the strategy"), N_("What charts and tables will call it."), "text")]
    levers: Annotated[
        tuple[Lever, ...], Control(N_("Levers"), N_("What this strategy adds to today's programmes."), "nested")
    ] = ()
    interruption: Annotated[
        Interruption | None, Control(N_("ART is interrupted"), N_("As by a cut in funding."), "nested")
    ] = None
    cuts: Annotated[
        tuple[Cut, ...],
        Control(N_("Other cuts"), N_("To any of today's programmes but ART itself."), "nested"),
    ] = ()

    @property
    def all_cuts(self) -> list[Lapse]:
        cuts = [("treatment", self.interruption), *((cut.programme, cut) for cut in self.cuts)]
        return [Lapse(programme, cut.depth, cut.start, cut.end) for programme, cut in cuts if cut]

    @model_validator(mode="after")
    def _no_repeats(self) -> Self:
        each_once(self.levers)
        programmes = [cut.programme for cut in self.cuts]
        for programme in programmes:
            if programmes.count(programme) > 1:
                raise InputError("The cut to “{name:text}” is listed twice.", name=TITLES[programme])
        return self


def usual(*keys: str) -> tuple[Lever, ...]:
    """Levers at their usual coverage, by their keys in ``CHOICES``."""
    return tuple(Lever(kind=k, group=g, coverage=aimed(k, g).usual) for k, g in (CHOICES[key] for key in keys))
