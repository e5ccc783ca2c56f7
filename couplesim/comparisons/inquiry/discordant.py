"""What would change discordant couples' share."""

from collections.abc import Collection
from functools import partial

import numpy as np

from couplesim.comparisons.analysis import discordant as analysis
from couplesim.comparisons.labels import WORDS
from couplesim.comparisons.settings import Discordant
from couplesim.core import published
from couplesim.core.scenarios import Plausible
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError
from couplesim.presenting.answers import Focus, in_year
from couplesim.presenting.inquiries import Conclusion, Figures, Inquiry, Measure, Untyped, one_by_one, row_of

_SOURCE = N_("Table S2 of Chemaitelly and colleagues 2013.")
_WITH_NO_CONTROL = {
    "per_act": N_("Risk in one sex act"),
    "condom_efficacy": N_("Efficacy of condoms"),
    "circumcision_efficacy": N_("Efficacy of circumcision"),
    "female_index_fraction": N_("Discordant couples in which the woman is positive"),
    "coupled_fraction": N_("Adults who live in couples"),
    "discordant_fraction": N_("Couples that are discordant"),
    "prevalence": N_("Prevalence"),
    "incidence": N_("Incidence"),
}


def _figures(point: Discordant, names: Collection[str], banded: bool) -> Figures:
    if banded:
        return {"share": analysis.country_rows(point, point.country, analysis.uniforms_for(point.draws, point.seed))[0]}
    return {"share": {"value": analysis.share_at(analysis.inputs_of(point, point.country), point.interval)}}


def _along(scenario: Discordant, name: str, names: Collection[str]) -> list[tuple[float, Figures]]:
    inputs = analysis.inputs_of(scenario, scenario.country)
    return [
        (level, {"share": {"value": analysis.share_at(inputs | {name: (level, level, level)}, scenario.interval)}})
        for level in np.linspace(*inputs[name][1:], 9).tolist()
    ]


def inquiry(scenario: Discordant, focus: Focus) -> Inquiry:
    if scenario.country not in published.country_ranges():
        raise InputError("{country:text} was not in this study, so it has no share to vary.", country=scenario.country)
    inputs = analysis.published_inputs(scenario.country)
    label = f"{WORDS.label('identifiable_share')}, {in_year(published.chemaitelly_years()[scenario.country])}"
    most = Conclusion(
        "share", 0.5, _("these couples have most new infections"), _("these couples have under half of new infections")
    )
    as_surveyed = {
        setting: inputs[key] for setting, key in analysis.CONTROLLED.items() if getattr(scenario, setting) is None
    }
    return Inquiry(
        scenario,
        {"share": Measure("identifiable_share", label, row_of("identifiable_share", country=scenario.country), most)},
        one_by_one(scenario, _figures),
        untyped={
            name: Untyped(title, _SOURCE, partial(_along, scenario, name)) for name, title in _WITH_NO_CONTROL.items()
        },
        ranges={
            setting: Plausible(low, high, _SOURCE)
            for setting, (_middle, low, high) in as_surveyed.items()
            if low < high
        },
        unset={setting: each[0] for setting, each in as_surveyed.items()},
    )
