"""Is treating discordant couples enough? It is taken to be enough if it averts half of all new infections."""

from couplesim.core.results import Result
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.language.i18n import N_, _
from couplesim.overview.labels import WORDS
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance
from couplesim.presenting.templates import Axis
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS
from couplesim.programmes.levers import COUNSELLING, LEVERS
from couplesim.programmes.settings import USUAL_START

ENOUGH = 0.5
_VERDICTS = {
    "yes": N_("Yes, it would avert most infections."),
    "if_perfect": N_("Only if it were nearly perfect."),
    "probably_not": N_("Probably not."),
    "no": N_("No."),
}


def verdict(result: Result) -> str:
    """A key of ``_VERDICTS``. A plain no needs the whole of both intervals to fall short."""
    treating, ceiling, _combination = result.select("averted_share")
    if treating["value"] >= ENOUGH:
        return "yes"
    if ceiling["value"] >= ENOUGH:
        return "if_perfect"
    return "probably_not" if max(treating["upper"], ceiling["upper"]) >= ENOUGH else "no"


def glance(result: Result) -> Glance:
    treating, ceiling, _combination = result.select("averted_share")
    said = _(
        "Finding and treating them averts {treating} of all adult infections from {first} to {until}. If nobody ever "
        "infected a partner, {ceiling} would be averted.",
        treating=WORDS.estimate(treating),
        ceiling=WORDS.estimate(ceiling),
        first=result.one("total_infections")["year"],
        until=LAST_DECISION,
    )
    return Glance(f"{_(_VERDICTS[verdict(result)])} {said}")


def figure(result: Result) -> Figure:
    rows, first = result.select("averted_share"), result.one("total_infections")["year"]
    treating, ceiling, _combination = rows
    finding = _(
        "“Enough” here means half. All start in {start}. The first finds {found:pct} of discordant couples, and "
        "assumes that counselling cuts every tested couple's risk by {counselling:pct}. The last adds ART for "
        "{art:pct}, PrEP for negative partners, condoms and circumcision.",
        start=max(USUAL_START, first),
        found=LEVERS["couples_testing"].usual,
        counselling=COUNSELLING.value,
        art=LEVERS["art"].usual,
    )
    if treating["value"] > ceiling["value"]:
        finding += " " + _("The first passes the second because it also prevents infections outside couples.")
    name = WORDS.by("strategy")
    colours = dict(zip(map(name, rows), (OTHER_COLOURS[0], GREY, OTHER_COLOURS[1])))
    axis = Axis(_("Share of all adult infections averted, {first} to {until}", first=first, until=LAST_DECISION))
    return Figure(
        _("Is treating discordant couples enough?"),
        finding,
        rows,
        lambda: charts.bars(WORDS, rows, axis, name, name, colours, compact=True),
        led=True,
    )
