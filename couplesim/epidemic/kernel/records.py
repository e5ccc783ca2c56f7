"""The names of all that the kernel reads and writes. Tables are indexed by sex, age and stage, in that order."""

from typing import NamedTuple

from couplesim.epidemic.structure import AGES, BANDS, CHILD_AGES, CHILD_BANDS, KEY_POPULATIONS, OWN_GROUPS, ROUTES
from couplesim.runtime.processor import WIDTHS
from couplesim.runtime.records import Record, field, part

WIDTH = WIDTHS.narrow
PAUSED, WAITING, LAYERS = 0, 1, 3
"""The marks that a cut to ART needs: people on ART, by the stage at which they started and to which they would go back;
and for each of two cuts, the untreated who wait for a service that it has closed."""
CUTS = LAYERS - WAITING
FOR_NOTHING, FOR_CUT, FOR_PLACES, FOR_STARTS, FOR_BASELINE = range(5)
"""What a step solves its ``Care`` for: the services that a cut closes, adults' starts, or everyone's."""


class Drawn(Record, width=WIDTH):
    """Its numbers differ between draws."""


class Stages(Drawn):
    early = field()
    middle = field()
    late = field()


class States(Drawn):
    negative = field()
    acute = field()
    early = field()
    middle = field()
    late = field()
    on_art = field()
    untreated = part(Stages, over=early)


class Groups(Drawn):
    single = part(States)
    high_risk = part(States)
    msm = part(States)
    coupled = part(States)
    partnered = part(States)
    found = part(States)


class StagesByGroup(Drawn):
    single = part(Stages)
    high_risk = part(Stages)
    msm = part(Stages)
    coupled = part(Stages)
    partnered = part(Stages)
    found = part(Stages)


class Given(Record):
    """A year's demography."""

    people = field(2, AGES)
    entering = field(2)
    """Those who reach 15."""
    entering_msm = field(2)
    ageing = field(2, AGES)
    leaving = field(2, AGES)
    """By death from any cause, or by migration."""
    in_union = field(2, AGES)
    at_high_risk = field(2, AGES)
    """Sex workers, and their single clients."""
    coupled_clients = field(AGES)
    """As a share of men in couples."""
    fertility = field(AGES)


class Path(Record):
    """What is given at a step's end. An era is 1 while it lasts, and fades to 0."""

    coverage = field()
    mens_gap = field()
    stopping = field()
    """The yearly rate at which adults drop out of ART, and out of its count."""
    early_era = field()
    """When ART suppressed the virus less well."""
    late_starts = field()
    """When people started it very ill."""
    early_counts = field()
    """When coverage had its early error."""
    shared_deaths = field()
    rationing = field()
    uncircumcised = field()
    """Men's risk, against the reference year's."""
    mothers_coverage = field()
    lifelong = field()
    """Whether ART that starts in pregnancy goes on."""
    child_coverage = field()
    sex_era = field()


class Affinity(Drawn):
    """How readily two singles pair, against two who are negative. See ``pairing``."""

    negative_with_positive = field()
    negative_with_in_care = field()
    both_positive = field()
    both_in_care = field()


class Rates(Drawn):
    """What calibration estimates. Rates are per year."""

    contact = field(2, AGES)
    progression = field(AGES)
    extra_contact = field(2)
    within = field(2)
    high_risk_contact = field(2)
    msm_contact = field()
    within_trend = field()
    """How far risk within couples follows the trend in casual contact."""
    key_trend = field()
    sex_trend = field()
    separation = field()
    affinity = part(Affinity)
    art_deaths = field(2, AGES)
    early_art_deaths = field()
    on_a_break = field()
    """The share of those counted as on ART who are not taking it."""
    art_infectious = field()
    """Of those who are taking it."""
    early_art_infectious = field()
    readiness = field()
    """How readily the middle stage starts ART, against the late one."""
    rationed_readiness = field()
    coverage_error = field()
    """True coverage over the reported, less one."""
    early_coverage_error = field()
    spared = field()
    """The share of the untreated's late-stage deaths that full coverage would spare, since the sickest are treated."""
    fertility = field()
    """Of women with HIV, against all women."""
    child_risk = field()
    lapsing = field()
    """The share of treated mothers whose children are as exposed as if they were not."""
    child_deaths = field(2)
    """Multipliers for the untreated under five, and for the older."""
    child_art_deaths = field()
    children_spared = field()
    """As ``spared``, for all deaths of untreated children."""


class Actions(Drawn):
    """What a strategy does to care. Zero changes nothing. They are shares, but for the three relative rises."""

    more_art = field()
    """Of the gap to full coverage."""
    less_art = field()
    interrupted = field()
    unserved = field()
    """Of all who come for ART, where places are rationed."""
    less_finding = field()
    """Of the rate of first diagnoses."""
    more_interruptions = field()
    """A relative rise in dropping out and in short breaks."""
    more_unsuppressed = field()
    """A relative rise."""
    more_art_deaths = field()
    """A relative rise."""
    fewer_mothers = field()
    mothers_first = field()
    """Of clinics, where places are rationed: they give pregnant women a place before anyone else."""
    found_share = field()
    """Of discordant couples."""
    found_starting = field()
    """The chance in a step that being found brings the positive partner to ART."""
    tracing = field()
    """Of the steady partners of people who start ART."""
    linking = field()
    """The chance that being traced brings an untreated partner to ART."""
    bridging = field()
    """How far PrEP lowers a found partner's risk while the other's ART takes hold."""
    art_effect_set = field()
    art_effect = field()


class Risk(Drawn):
    """What a strategy leaves of each way to be infected. The first three are the groups' own."""

    single = field()
    high_risk = field()
    msm = field()
    outside = field()
    """From casual sex outside one's couple."""
    buying = field()
    """From sex workers, for a man in a couple."""
    from_untreated = field()
    from_treated = field()
    from_found = field()
    from_found_treated = field()


class Care(Drawn):
    """A step of the treatment programme, for each sex: solved for in one run, and held in the next."""

    starting = field(2)
    stopping = field(2)
    reached = field(2)
    """The coverage that those give."""
    places = field()
    """How many adults and children the baseline treats, or the most that a ration allows."""
    late_recovering = field(2)
    """The share of those on ART who would go back to the late stage, and now would go to the middle one."""
    middle_recovering = field(2)
    closing = field(2, CUTS)
    """The share of open services that each cut closes."""
    opening = field(2, CUTS)
    mothers_reached = field()
    """The share of untreated pregnant women who start ART."""
    mothers_staying = field()
    children_starting = field()
    """In a year, at its last step."""
    children_stopping = field()
    children_covered = field()
    """The baseline's coverage as that year began."""
    traced_by_starts = field(2, of=Stages)
    """The chance that an untreated person in a couple would be traced, were every starter's partner traced."""
    traced_by_backlog = field(2, of=Stages)
    """The same, were the partners of all who are on ART traced at once."""
    singles_in_care = field(2)
    """The baseline's ART coverage in each sex's singles."""
    restraint = field()
    """Added to the log of contact outside couples, to keep incidence from running away."""


class Counts(Drawn):
    """A year's events, then its years lived, and then the people at its end."""

    infections = field(2, AGES)
    deaths = field(2, AGES)
    by_route = field(len(ROUTES))
    outside_discordant = field()
    """Infections from outside the couple, of people whose partner has HIV."""
    key_infections = field(len(KEY_POPULATIONS))
    young_sex_workers = field()
    """Their infections."""
    negatives_left = field()
    positives_left = field()
    couples_tested = field()
    effort = field(2, of=Stages)
    """The chances of coming forward with no cut to testing, summed over the steps."""
    first_starts = field()
    """Adults who come forward for the first time, apart from pregnancy and couples' testing."""
    tracing_starts = field(2)
    """People in couples who come forward for ART. It is counted in the baseline, and where couples are found."""
    concordant_starts = field(2)
    """Those of them whose partner has HIV."""
    mothers = field()
    """Women with HIV who give birth."""
    mothers_on_art = field()
    """Since before the pregnancy."""
    mothers_started = field()
    mothers_stayed = field()
    child_infections = field(2)
    """At birth, and by breastfeeding."""
    child_deaths_by_age = field(CHILD_BANDS)
    """In five-year ages."""
    children_left = field()
    """By dying of anything else."""
    came_of_age = field()
    """With HIV."""
    child_starts = field()

    restraint = field()
    """The year's share of contact outside couples that is taken away, to hold incidence down."""

    lived = field(2, of=States)
    """With HIV."""
    lived_found = field()
    """By found couples whose positive partner is untreated, or has only just started ART."""
    lived_coupled_on_art = field()
    """It is counted as ``tracing_starts`` is."""
    children_untreated = field()
    children_treated = field()
    places_filled = field()
    """By adults and children on ART, as each step ends. It is not counted during a cut, unless places are rationed."""
    places_wanted = field()
    """The same, with those who wait for a place."""

    positive = field(2, AGES)
    everyone = field(2, AGES)
    treated = field(2)
    children = field()
    children_on_art = field()
    group_negative = field(2, len(BANDS), len(OWN_GROUPS))
    group_everyone = field(2, len(BANDS), len(OWN_GROUPS))
    discordant = field(2, len(BANDS))
    """Negative people whose partner is positive."""


class Force(Drawn):
    """A step's multipliers of risk, and the pools that people meet in."""

    casual = field(2)
    key = field()
    within = field()
    dying_untreated = field()
    dying_treated = field()
    """It includes the step's length."""
    on_a_break = field()
    """The share of those on ART."""
    treated = field(2, AGES)
    """Infectiousness on ART."""
    bridged = field(2)
    """What PrEP for their partners leaves of that, for each sex in found couples, by covering ART's first months."""
    active = field(2, AGES)
    """The casual sex that a cohort offers."""
    infectious = field(2, AGES)
    paid = field(2)
    """How infectious each sex's partners in sex work are."""
    among_msm = field()
    hazard = field(2, AGES)
    """A single person's, by casual sex."""
    outside = field(2, AGES)
    """That of a person in a couple, by casual or paid sex."""
    buying = field(AGES)
    """The part of men's that is by paid sex, as a mean over clients and others."""
    as_if_in_care = field(2)
    """The share of each sex's untreated singles who pair as those on ART do."""
    concordant = field(2)
    """The share of each sex's positive people in couples whose partner is positive too."""
    matches = field(2, AGES, of=States)
    """The singles whom a cohort would pair with."""


class Quality(Drawn):
    """The treatment service against the baseline's, where each of these is one."""

    interrupting = field()
    """The rate of interruptions."""
    taking = field()
    """The share of those on ART who are not on a break."""
    suppressed = field()
    """The share of those on ART whose virus is suppressed."""
    dying = field()
    """The death rate of those who are taking it."""


class Tally(Drawn):
    """One sex's people with HIV, as a step's care begins."""

    everyone = part(States)
    found = part(Stages)
    """Those out of care in found couples."""
    coupled = part(Stages)
    """Those out of care in any couple."""
    waiting = part(Stages)
    """For a closed service."""
    births = part(States)
    """In a step."""
    fertile = part(Stages)
    """The births to those out of care."""
    fertile_coupled = part(Stages)
    in_couples = part(States)
    """With those in care."""
    discordant = part(States)
    """Those whose partner is negative."""
    unfound = part(States)
    """Those of them whose couple has not been found."""
    partners = field()
    """Everyone of this sex who is in a couple."""
    chances = part(StagesByGroup)
    """Of coming forward, apart from pregnancy."""


class Moves(Drawn):
    older = field()
    staying = field()


class Ageing(Drawn):
    """The shares of a cohort that move in a step."""

    negative = part(Moves)
    positive = part(Moves)


class Children(Drawn):
    """With HIV, at one age and by one way of infection."""

    untreated = field()
    in_care = field()
    """They are on ART unless their service is closed."""


class State(Drawn):
    """What the past hands to the future."""

    people = field(2, AGES, of=Groups)
    dying_of_aids = field(2, AGES)
    """In a step, as a share of the cohort, when the data ended."""
    ageing_negative = field(2, AGES)
    """How much faster than the whole cohort its negative people grew older then."""
    ageing_positive = field(2, AGES)
    coverage = field()
    """Adults', in the last step."""
    children = field(2, CHILD_AGES, of=Children)
    last_incidence = field()
    """In the last year with data."""
    undiagnosed = field(2, of=Stages)
    """Adults out of care who need a test to come to ART. See ``diagnosis``."""
    dropped_out = field(2, of=Stages)
    """Those who do not."""


class Model(State):
    """All that one set of lanes keeps in hand."""

    rates = part(Rates)
    actions = part(Actions)
    found_before = field()
    """``actions.found_share`` at the step's start."""
    tracing_before = field()
    restraint = field()
    risks = field(2, len(BANDS), of=Risk)
    counts = part(Counts)
    force = part(Force)
    quality = part(Quality)
    tally = field(2, of=Tally)
    newly_infected = field(len(OWN_GROUPS))
    ageing = field(2, AGES, of=Ageing)
    turning_15 = part(Children)
    """In this year."""
    children_served = field()
    """The year's mean share of services that were open."""
    children_found = field(2)
    """The same for what was left of testing, for infants and for the older."""
    children_quality = part(Quality)
    """The year's mean."""
    bridged = field(2)
    """People of each sex in found couples whose ART has yet to take hold."""
    returning = field(2, of=Stages)
    """The shares of each sex on ART who would go back to each stage."""

    closed = field(2, CUTS)
    """The share of services."""
    marks = field(2, AGES, LAYERS, of=StagesByGroup)
    marked_matches = field(2, AGES, LAYERS, of=Stages)


class Now(NamedTuple):
    """One step of one run."""

    given: Given
    path: Path
    care: Care
    groups: int
    """So many are in use: ``FOUND`` is not, unless a strategy finds couples."""
    layers: int
    """Of marks. None is in use without a cut to ART."""
    solving: int
    tracking: bool
    """Whether there are still data, for the population to keep to."""
