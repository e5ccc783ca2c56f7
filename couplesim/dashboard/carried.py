"""The one line in which a page says which of the visitor's own figures it uses."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from couplesim.dashboard import state
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import KINDS, NUMBERS, OwnFigures, in_dollars
from couplesim.language.i18n import N_, _
from couplesim.screen import text

_SETTING_OF = {"estimates": "calibration", "budget": "spending", "fit": "fit"}
_LENT = {
    "lesson": N_("The lesson does not use your figures for {country:text}, which are kept."),
    "kept": N_("This uses the figures that the scenario was kept with, and not your present ones for {country:text}."),
}


def used_in(settings: Mapping[str, Any], figures: OwnFigures) -> list[str]:
    """Read from the settings that the page has run, so that the line and the answer cannot differ."""
    used = {kind for kind, name in _SETTING_OF.items() if settings.get(name)}
    used |= {kind for kind, names in NUMBERS.items() if settings.keys() & figures.numbers.keys() & set(names)}
    if in_dollars(tuple(settings.get("changes", ()))):
        used.add("agreed")
    return [kind for kind in KINDS if kind in used]


def _of_a_link(used: list[str], lent: OwnFigures, own: OwnFigures) -> list[str]:
    """A link that spells out one price leaves the visitor's other figures in use."""
    hers = [KINDS[kind] for kind in used if lent.of_kind(kind) == own.of_kind(kind)]
    senders = [KINDS[kind] for kind in used if KINDS[kind] not in hers]
    if hers:
        opening = _("This page uses your {used:and} for {country:text}.", used=hers, country=own.country)
    else:
        opening = _(
            "This is shown as it was sent, and not with your figures for {country:text}, which are kept.",
            country=own.country,
        )
    sentences = [opening]
    if senders:
        sentences.append(_("It uses the sender's {used:and}.", used=senders))
    if hers and (unused := [KINDS[kind] for kind in own.held if KINDS[kind] not in hers]):
        sentences.append(_("Not used here: your {unused:and} for {country:text}.", unused=unused, country=own.country))
    return sentences


def _of_figures(settings: Mapping[str, Any]) -> list[str]:
    country = state.country()
    own, loan = visitor.own(country), visitor.loan(country)
    used = used_in(settings, visitor.in_use(country))
    said = {"country": country, "used": [KINDS[kind] for kind in used]}
    if loan and loan.lender == "link":
        return _of_a_link(used, loan.figures, own)
    if loan:
        return [_(_LENT[loan.lender], country=country)]
    if own.from_link:
        return [_("This page uses a link's {used:and} for {country:text}.", **said)] if used else []
    sentences = [_("This page uses your {used:and} for {country:text}.", **said)] if used else []
    if unused := [KINDS[kind] for kind in own.held if kind not in used]:
        sentences.append(_("Not used here: your {unused:and} for {country:text}.", unused=unused, country=country))
    others = [each for each in visitor.countries() if each != country and not visitor.own(each).from_link]
    if others and not own.held:
        sentences.append(_("Not used here: your figures for {countries:and}.", countries=others))
    if used and not visitor.outlasts_a_reload():
        sentences.append(
            _("A reload forgets your own figures. To keep them, save the scenario file under “Share and keep”.")
        )
    return sentences


def show(settings: Mapping[str, Any]) -> None:
    sentences = _of_figures(settings)
    if state.has_chosen_a_path() and state.funding()["changes"] and not settings.get("changes"):
        sentences.append(_("This page does not use your funding path."))
    text.paragraph(" ".join(sentences), "aside own")
    if visitor.borrowed(state.country()):
        st.button(_("Use my figures"), on_click=visitor.give_back)
