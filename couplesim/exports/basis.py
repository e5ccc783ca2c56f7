"""What a brief's or a picture's numbers rest on. It is made from the scenario, so that no page can forget a setting."""

from couplesim.core.countries import WEST_AFRICA
from couplesim.core.scenarios import Scenario
from couplesim.core.subjects import entry_of
from couplesim.couples.view.sources import pooled
from couplesim.exploring.changes import NAME_THE_PLACE, defaults
from couplesim.language.i18n import _
from couplesim.presenting.settings import described, in_words, place_of
from couplesim.presenting.story import Figure


def _about_the_place(scenario: Scenario, country: str | None) -> list[str]:
    """``country`` is the one that the reader chose, where the settings name only its group or a survey."""
    if entry_of(scenario).across_countries:
        return [_("This compares countries. The one that was chosen is {place}.", place=place_of(scenario))]
    place, fit = place_of(scenario), getattr(scenario, "fit", None)
    if fit:
        country = fit.country or fit.settings.country
    if country and (fit or hasattr(scenario, "survey_name")):
        place = f"{place} ({_(country)})"
    elif country not in (None, WEST_AFRICA) and getattr(scenario, "country", None) == WEST_AFRICA:
        return [pooled(country)]
    sentences = [_("These numbers are for {place}.", place=place)] if place else []
    if own := getattr(scenario, "calibration", None):
        sentences.append(_("They rest on the estimates in “{file}”.", file=own.source.name))
    return sentences


def basis(scenario: Scenario, country: str | None = None) -> str:
    """Its place, its funding path, and each setting that differs from the one that its page opens with."""
    usual, named = defaults(scenario), []
    for name, value in scenario:
        if name not in NAME_THE_PLACE and (value != usual[name] or (name == "changes" and value)):
            label = scenario.controls()[name].label
            named.append(_("{label:text}: {value}", label=label, value=in_words(scenario, name, [usual[name]])))
    sentences = _about_the_place(scenario, country)
    if not named:
        return " ".join([*sentences, _("Every setting is at its default.")])
    return " ".join([*sentences, _("Settings, apart from the defaults: {settings}.", settings="; ".join(named))])


def basis_of(figure: Figure, scenario: Scenario, country: str | None = None) -> str:
    """For a comparison, each scenario's under its name."""
    if not figure.compared:
        return basis(scenario, country)
    return " ".join(_("“{name}”: {note}", name=name, note=basis(*each)) for name, each in figure.compared.items())


def settings_of(figure: Figure, scenario: Scenario, country: str | None = None) -> list[tuple[str, str]]:
    """Every setting, for a table's list of assumptions."""
    lines = []
    for name, (each, chosen) in (figure.compared or {"": (scenario, country)}).items():
        if name:
            lines.append((_("Scenario"), name))
        if about := _about_the_place(each, chosen):
            lines.append((_("Place"), " ".join(about)))
        lines += described(each)
    return lines
