"""What would change the region's totals. Each point is a whole run of every country."""

from collections.abc import Collection

from couplesim.core.running import run
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.answers import DEATHS_IF
from couplesim.funding.settings import HANDOVER
from couplesim.language.i18n import _
from couplesim.language.messages import InputError
from couplesim.planner.inquiry import unused_by
from couplesim.planner.labels import strategy_name
from couplesim.presenting.answers import Focus
from couplesim.presenting.inquiries import SLOWEST, Figures, Inquiry, Measure, one_by_one, picked, row_of
from couplesim.programmes.settings import THINNING
from couplesim.region.answers import is_about_funding
from couplesim.region.settings import PATH_SETTINGS, Region

_PACE = SLOWEST._replace(in_a_helper=())
"""Each run goes to a helper by itself."""


def inquiry(scenario: Region, focus: Focus) -> Inquiry:
    if is_about_funding(scenario, focus):
        labels = {name: _(label) for name, label in reversed(DEATHS_IF.items())}
        ignores: tuple[str, ...] = ("strategies", "counselling_effect")
        if not scenario.reallocate:
            labels = {"as_it_falls": _("More AIDS deaths by {until}, with no money moved", until=LAST_DECISION)}
            ignores += tuple(HANDOVER)
        quantity = "region_deaths_added"
        measures = {name: Measure(quantity, label, row_of(quantity, response=name)) for name, label in labels.items()}
    elif scenario.strategies:
        place = min(focus.strategy, len(scenario.strategies) - 1)
        strategy = scenario.strategies[place]
        said = {"name": strategy_name(strategy.name), "when": _("by {until}", until=LAST_DECISION)}
        labels = {
            "region_deaths_averted": _("Adult AIDS deaths that “{name}” averts, {when}", **said),
            "region_infections_averted": _("Adult infections that “{name}” averts, {when}", **said),
        }
        measures = {name: Measure(name, label, row_of(name, strategy=strategy.name)) for name, label in labels.items()}
        of_a_path = (name for name in PATH_SETTINGS if name not in THINNING)
        ignores = (*of_a_path, *unused_by(strategy, place, len(scenario.strategies)))
    else:
        raise InputError("This plan has no strategy, so it has no answer to vary.")

    def figures(point: Region, names: Collection[str], banded: bool) -> Figures:
        return picked(measures, run(point))

    remark = _("Each country's fitted rates and prices are varied on its own page.")
    return Inquiry(scenario, measures, one_by_one(scenario, figures), _PACE, ignores=ignores, remark=remark)
