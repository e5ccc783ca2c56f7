"""What a strategy can do. A lever is declared here alone: its controls, link, effect, volume and sentence follow."""

from typing import Literal, NamedTuple

from couplesim.epidemic.structure import ALL_COUPLES, IN_COUPLES, MEN_WITH_MEN, SEX_WORKERS, SINGLES, People
from couplesim.language.i18n import N_


class Group(NamedTuple):
    """Whom PrEP can be aimed at."""

    title: str
    people: People
    usual: float
    reachable: float


class Efficacy(NamedTuple):
    value: float
    spread: float
    """The standard deviation of its log-odds between draws."""
    source: str


class Supply(NamedTuple):
    """The item that a lever uses, and the programme that it is listed under."""

    item: str
    programme: str
    title: str


class Kind(NamedTuple):
    title: str
    coverage: str
    """What its coverage is a share of."""
    effect: Efficacy
    supply: Supply | None
    """None for ART, which uses what today's services do."""
    usual: float
    """The coverage that a newly added lever has, and the optimiser's ceiling."""
    reachable: float
    """The coverage near which the next person's cost grows without limit: an assumption."""
    people: People | None = People()
    """None where the lever is aimed at one of the ``GROUPS``."""
    lowers: tuple[str, ...] = ()
    """Their risk from ``outside`` a couple, from any ``partner``, or from a found one who is ``untreated``."""
    paid_for: Literal["negative", "everyone", "found", "once", "couples", "traced", "treatment"] = "negative"
    """Each year of each such person reached, each person once, each couple tested, each partner traced, or through
    ART's own prices."""

    @property
    def efficacy(self) -> float | None:
        return None if self.paid_for == "treatment" else self.effect.value

    @property
    def finds_couples(self) -> bool:
        return self.paid_for in ("couples", "traced")

    @property
    def whom(self) -> People:
        return self.people or People()

    @property
    def source(self) -> str:
        return self.effect.source


GROUPS = {
    "adults": Group(N_("adults aged 15 to 49"), People(), 0.2, 0.4),
    "women": Group(N_("women aged 15 to 49"), People(("female",)), 0.2, 0.4),
    "young_women": Group(N_("women aged 15 to 24"), People(("female",), ("15-24",)), 0.3, 0.5),
    "sex_workers": Group(N_("female sex workers"), SEX_WORKERS, 0.5, 0.8),
    "msm": Group(N_("men who have sex with men"), MEN_WITH_MEN, 0.5, 0.7),
}
_OF_THE_GROUP = N_("The share of the group's HIV-negative people under 50 who take it.")
_ANY_SEX = ("outside", "partner")

_ORAL = Efficacy(
    0.75,
    0.43,
    N_(
        "Oral PrEP lowers risk by 75% (55% to 87%; Partners PrEP trial, Baeten and colleagues 2012). Use outside "
        "trials is often poorer."
    ),
)
_CONDOMS = Efficacy(0.8, 0.4, N_("Condoms lower risk by 80% (Weller and Davis 2002). Their range is an assumption."))
_FEWER = Efficacy(0.5, 0.6, N_("Assumption: people reached have half as many casual partners."))
COUNSELLING = Efficacy(
    0.2,
    0.7,
    N_(
        "Counselling is assumed to lower a tested couple's risk by 20%. Wall and colleagues (2019) saw 47% to 79%, in "
        "a before-and-after study that may overstate it."
    ),
)
KEY_POPULATION_SERVICES = Efficacy(
    0.32,
    0.51,
    N_(
        "Services for key populations lower risk by 32% (11% to 48%), as programmes for sex workers did in three "
        "countries (Kerrigan and colleagues 2014)."
    ),
)

_PILLS = Supply("prep", "oral_prep", N_("Oral PrEP"))
_MORE_CONDOMS = Supply("condoms", "more_condoms", N_("More condoms"))
_TALKS = Supply("counselling", "counselling", N_("Counselling"))

LEVERS = {
    "art": Kind(
        N_("ART for everyone"),
        N_("The share of all adults with HIV who are on ART."),
        Efficacy(
            0.94,
            0,
            N_(
                "ART's effect on infectiousness is calibrated, from the reported share whose virus is suppressed. The "
                "HPTN 052 trial found 93% (Cohen and colleagues 2016)."
            ),
        ),
        None,
        0.98,
        1,
        paid_for="treatment",
    ),
    "partner_testing": Kind(
        N_("Partner testing"),
        N_(
            "The share of people starting ART, and once of those already on it, whose steady partner is traced and "
            "tested."
        ),
        Efficacy(
            0.74,
            0.4,
            N_(
                "74% of untreated partners who are traced start ART, as 272 of 370 positive partners were on it in "
                "western Kenya (Wamuti and colleagues 2022). The range is an assumption."
            ),
        ),
        Supply("partner_test", "partners", N_("Partner testing")),
        0.6,
        0.85,
        ALL_COUPLES,
        paid_for="traced",
    ),
    "couples_testing": Kind(
        N_("Couples testing"),
        N_("The share of discordant couples that testing has found."),
        Efficacy(
            0.92,
            0.4,
            N_("92% of untreated partners found start ART within two years (Partners Demonstration Project, 2016)."),
        ),
        Supply("couple_test", "couples", N_("Couples testing")),
        0.8,
        1,
        ALL_COUPLES,
        paid_for="couples",
    ),
    "prep_partner": Kind(
        N_("PrEP for negative partners"),
        N_("The share of negative partners found by testing who take PrEP until the other's ART has taken hold."),
        _ORAL,
        _PILLS,
        0.8,
        0.97,
        ALL_COUPLES,
        ("untreated",),
        "found",
    ),
    "prep_singles": Kind(
        N_("PrEP for singles"),
        N_("The share of HIV-negative singles under 50 who take PrEP."),
        _ORAL,
        _PILLS,
        0.2,
        0.4,
        SINGLES,
        ("outside",),
    ),
    "prep_oral": Kind(
        N_("Oral PrEP"),
        _OF_THE_GROUP,
        _ORAL,
        _PILLS,
        0.2,
        0.4,
        None,
        _ANY_SEX,
    ),
    "prep_injectable": Kind(
        N_("Lenacapavir"),
        _OF_THE_GROUP,
        Efficacy(
            0.96,
            0.78,
            N_(
                "Lenacapavir, injected twice a year, lowered risk by 96% (82% to 99%) in the PURPOSE 2 trial (Kelley "
                "and colleagues 2025), and by 100% in PURPOSE 1 (Bekker and colleagues 2024)."
            ),
        ),
        Supply("injectable", "injectable_prep", N_("Lenacapavir")),
        0.2,
        0.4,
        None,
        _ANY_SEX,
    ),
    "condoms_singles": Kind(
        N_("Condoms for singles"),
        N_("The share of unprotected sex that is newly protected, for singles under 50."),
        _CONDOMS,
        _MORE_CONDOMS,
        0.4,
        0.6,
        SINGLES,
        ("outside",),
        "everyone",
    ),
    "condoms_extra": Kind(
        N_("Condoms outside the couple"),
        N_("The share of unprotected outside sex that is newly protected, for people under 50."),
        _CONDOMS,
        _MORE_CONDOMS,
        0.4,
        0.6,
        IN_COUPLES,
        ("outside",),
        "everyone",
    ),
    "condoms_within": Kind(
        N_("Condoms within couples"),
        N_("The share of all couples' unprotected sex that is newly protected."),
        _CONDOMS,
        _MORE_CONDOMS,
        0.2,
        0.35,
        ALL_COUPLES,
        ("partner",),
        "everyone",
    ),
    "fewer_partners_singles": Kind(
        N_("Fewer partners for singles"),
        N_("The share of singles under 50 who are reached."),
        _FEWER,
        _TALKS,
        0.3,
        0.5,
        SINGLES,
        ("outside",),
        "everyone",
    ),
    "fewer_partners_extra": Kind(
        N_("Fewer outside partners"),
        N_("The share of people under 50 in couples who are reached."),
        _FEWER,
        _TALKS,
        0.3,
        0.5,
        IN_COUPLES,
        ("outside",),
        "everyone",
    ),
    "circumcision": Kind(
        N_("Circumcision"),
        N_("The share of uncircumcised men under 50 who are circumcised."),
        Efficacy(
            0.58,
            0.28,
            N_(
                "Circumcision lowers a man's risk from sex with women by 58% (Chemaitelly and colleagues 2013). Three "
                "trials found 44% to 70% (Farley and colleagues 2020)."
            ),
        ),
        Supply("circumcision", "circumcisions", N_("More circumcision")),
        0.6,
        0.8,
        People(("male",), groups=("single", "high_risk", "coupled")),
        _ANY_SEX,
        "once",
    ),
}


def aimed(kind: str, group: str | None) -> Kind:
    """A lever as it is for one group."""
    if group is None:
        return LEVERS[kind]
    whom = GROUPS[group]
    return LEVERS[kind]._replace(people=whom.people, usual=whom.usual, reachable=whom.reachable)


def key_of(kind: str, group: str | None) -> str:
    return kind if group is None else f"{kind}:{group}"


CHOICES = {
    key_of(kind, group): (kind, group) for kind in LEVERS for group in ([None] if LEVERS[kind].people else GROUPS)
}
"""Every lever, with each of its groups apart."""
