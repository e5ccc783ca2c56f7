"""Where a strategy will not do what its author may expect."""

from collections.abc import Iterable, Iterator

from couplesim.economics.evaluation import Evaluation
from couplesim.language.i18n import N_
from couplesim.language.messages import Note
from couplesim.planner.labels import in_a_note
from couplesim.programmes.levers import LEVERS
from couplesim.programmes.services import PARTS, TITLES
from couplesim.programmes.settings import Lever, Strategy
from couplesim.programmes.thinning import DEATHS_ON_ART, INTERRUPTIONS, UNSUPPRESSED, Thinning, as_set

IS_A_CUT = N_("“{name:own}”: its ART coverage is below today's {today:pct}, so it is a cut.")
_NOTABLE_ERROR = 0.02


def too_early(strategy: Strategy, first: int) -> Iterator[Note]:
    """``first`` is the first projected year."""
    name, cuts = in_a_note(strategy.name), [cut for cut in strategy.all_cuts if cut.depth]
    if over := [TITLES[cut.programme] for cut in cuts if cut.end <= first]:
        yield Note(
            "“{name:own}”: projections start in {first}, so cuts that are over by then change nothing: {cuts:list}.",
            name=name,
            first=first,
            cuts=over,
        )
    starts = [lever.start for lever in strategy.levers] + [cut.start for cut in cuts if cut.end > first]
    if (earliest := min(starts, default=first)) < first:
        yield Note(
            "“{name:own}”: projections start in {first}, so what is dated from {start:when} starts only then.",
            name=name,
            first=first,
            start=earliest,
        )


def searched_too_early(starts: Iterable[int], first: int) -> list[Note]:
    earliest = min(starts, default=first)
    note = Note(
        "Projections start in {first}, so the search starts then, and not in {start}.", first=first, start=earliest
    )
    return [note] * (earliest < first)


def _of_art(strategy: Strategy, art: Lever, evaluation: Evaluation) -> Iterator[Note]:
    outlook, name = evaluation.evaluator.outlook, in_a_note(strategy.name)
    today = outlook.art_today
    reported = outlook.setting.reported_art
    reached = float(evaluation.run.art_coverage[-1].mean())
    if abs(today - reported) >= _NOTABLE_ERROR:
        yield Note(
            "ART coverage is reported as {reported:pct}, but the epidemic fits better with {today:pct}. ART levers "
            "start from that.",
            reported=reported,
            today=today,
        )
    if art.coverage < today:
        yield Note(IS_A_CUT, name=name, today=today)
    elif (
        max(art.start, outlook.years[0]) + art.scale_up <= evaluation.run.years[-1]
        and not strategy.all_cuts
        and reached < art.coverage - 0.005
    ):
        yield Note(
            "“{name:own}”: ART coverage reaches only {reached:pct}, because new cases take time to find.",
            name=name,
            reached=reached,
        )
    if art.efficacy is not None:
        yield Note(
            "“{name:own}”: ART's efficacy is changed for everyone on it, and nothing is charged for that.", name=name
        )


def of_thinning(strategy: Strategy, thinning: Thinning) -> Iterator[Note]:
    """The assumed effects that its harm rests on."""
    cut = {cut.programme for cut in strategy.cuts if cut.depth}
    if "retention" in cut:
        yield Note(
            "Assumed: with no support for staying in care, people interrupt ART {stop[value]:num} times as often "
            "({stop[low]:num} to {stop[high]:num}).",
            stop=as_set(INTERRUPTIONS, thinning.interruptions)._asdict(),
        )
    if "monitoring" in cut:
        yield Note(
            "Assumed: with no laboratory monitoring, people on ART are {virus[value]:num} times as likely not to be "
            "suppressed ({virus[low]:num} to {virus[high]:num}), and {die[value]:num} times as likely to die of AIDS "
            "({die[low]:num} to {die[high]:num}).",
            virus=as_set(UNSUPPRESSED, thinning.unsuppressed)._asdict(),
            die=as_set(DEATHS_ON_ART, thinning.deaths_on_art)._asdict(),
        )


def of_strategy(strategy: Strategy, evaluation: Evaluation) -> Iterator[Note]:
    name, pulled = in_a_note(strategy.name), {lever.kind for lever in strategy.levers if lever.coverage}
    yield from too_early(strategy, evaluation.run.years[0])
    yield from of_thinning(strategy, evaluation.package.thinning)
    if "prep_partner" in pulled and not any(LEVERS[kind].finds_couples for kind in pulled):
        yield Note(
            "“{name:own}”: PrEP for partners reaches nobody, because no testing of partners or couples finds them.",
            name=name,
        )
    if idle := [
        TITLES[cut.programme] for cut in strategy.cuts if cut.programme in PARTS - evaluation.evaluator.in_use.keys()
    ]:
        yield Note(
            "“{name:own}”: the model has none of this here today, so cutting it changes nothing: {cuts:list}.",
            name=name,
            cuts=idle,
        )
    for lever in strategy.levers:
        if lever.kind == "art":
            yield from _of_art(strategy, lever, evaluation)
