"""The two ends of a loss's harm in words, for a country, the region and the lesson."""

from couplesim.core.results import Row
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.labels import WORDS
from couplesim.language.i18n import N_, _
from couplesim.presenting.story import Highlight, added

BETTER_BUYS = N_("Some of the money goes to new services, where they are better buys than today's.")


def both_ends(smooth: Row, rough: Row) -> tuple[str, tuple[Highlight, ...]]:
    """A sentence and two large figures, from the deaths that each handover adds."""
    ends = [
        added(WORDS, item | {"quantity": "deaths_added"}, N_("more deaths"), N_("fewer deaths"))
        for item in (smooth, rough)
    ]
    sentence = _(
        "By {until}, that means {smooth} from AIDS if the handover is smooth, and {rough} if it is rough.",
        until=LAST_DECISION,
        smooth=f"{ends[0].value} {ends[0].label}",
        rough=f"{ends[1].value} {ends[1].label}",
    )
    labels = _("{deaths}, if smooth", deaths=ends[0].label), _("{deaths}, if rough", deaths=ends[1].label)
    return sentence, tuple(Highlight(end.value, label, end.interval, end.harm) for end, label in zip(ends, labels))


def explained(delay: int, handover_loss: float) -> str:
    late = _("is moved at once")
    if delay == 1:
        late = _("is moved a year late")
    elif delay:
        late = _("is moved {years:int} years late", years=delay)
    return _(
        "In a smooth handover, the money that is left is moved at once, and no patient is lost on the way. In a rough "
        "one, we assume that it {late}, and that {share:pct} of the patients whose clinics lose their money go off "
        "ART. Nobody knows which it will be, and it could be worse.",
        late=late,
        share=handover_loss,
    )
