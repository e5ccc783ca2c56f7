"""The parts of the page on which a visitor loads, sees and removes each of their own figures."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import streamlit as st

from couplesim.core.countries import COUNTRIES, canonical
from couplesim.dashboard import address, arrivals, country_box, state
from couplesim.dashboard.navigation import OWN_FIGURES, page_for, require_navigation
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import CONTROLS, KINDS, NUMBERS, OwnFigures, usual
from couplesim.dashboard.page import show_notices
from couplesim.language.i18n import _
from couplesim.language.messages import InputError
from couplesim.presenting.settings import shown
from couplesim.screen import text, widgets


def begin() -> None:
    """This page shows the visitor's own figures, and never a link's."""
    require_navigation()
    query, is_first = address.on_arrival()
    arrivals.settle_on("figures")
    for name in query.get("country", ())[-1:] if is_first else ():
        try:
            state.choose_country(canonical(name[:60]))
        except InputError as error:
            state.report(error)
    visitor.settle()
    st.title(_(OWN_FIGURES), anchor=False)


def lead() -> None:
    country = state.country()
    address.show({"country": COUNTRIES[country].iso3 if country in COUNTRIES else country})
    words, chooser = st.columns([2, 1], gap="medium", vertical_alignment="center")
    with words:
        sentence = _("{country:text}: you have given no figures of your own, so every page uses ours.", country=country)
        if held := [KINDS[kind] for kind in _own().held]:
            sentence = _(
                "{country:text}: we hold your {things:and}. Each page says which it uses.", country=country, things=held
            )
        text.paragraph(sentence, "answer")
    with chooser:
        country_box.draw()
    if others := [each for each in visitor.countries() if each != country]:
        text.paragraph(_("You also have figures for {countries:and}.", countries=others), "aside")
    show_notices()


def _own() -> OwnFigures:
    return visitor.own(state.country())


def _remove(*kinds: str) -> None:
    for kind in kinds:
        visitor.change(state.country(), partial(OwnFigures.without, kind=kind))


def _use(kind: str, used: bool) -> None:
    visitor.change(state.country(), lambda own: own.using(kind, used=used))


@contextmanager
def part(title: str, ours: str, *kinds: str) -> Iterator[None]:
    """``ours`` says what is used while the visitor has none of these kinds."""
    own = _own()
    with st.container(border=True, key=f"own-{kinds[0]}"):
        st.header(title, anchor=False)
        if not set(kinds) & set(own.held):
            text.paragraph(ours, "aside")
        for name, value in own.numbers.items():
            if name not in ("price_ranges", "local_rate", "health_spending") and any(
                name in NUMBERS.get(kind, ()) for kind in kinds
            ):
                text.paragraph(
                    _("{label:text}: {value}", label=CONTROLS[name].label, value=shown(CONTROLS[name], value))
                )
        if packed := {"estimates": own.estimates, "budget": own.budget}.get(kinds[0]):
            label = text.literal(_("Use “{name}”", name=packed.name))
            widgets.switch(label, f"use-{kinds[0]}", kinds[0] not in own.set_aside, partial(_use, kinds[0]))
        yield
        if set(kinds) & set(own.held) and kinds != ("fit",):
            st.button(_("Remove"), key=f"remove-{kinds[0]}", on_click=_remove, args=kinds, icon=":material/delete:")


@contextmanager
def folded(title: str, key: str) -> Iterator[bool]:
    section = st.expander(title, key=f"figures-{key}", on_change="rerun")
    with section:
        yield bool(section.open)


def _set(name: str, value: object) -> None:
    visitor.set_numbers(state.country(), {name: value})


def numbers(*names: str) -> None:
    own = _own()
    for name in names:
        widgets.draw(
            CONTROLS[name], f"figures-{name}", own.numbers.get(name, usual(name, own.country)), partial(_set, name)
        )


def _remove_fit(name: str) -> None:
    def edit(own: OwnFigures) -> OwnFigures:
        fits = tuple(each for each in own.fits if each.name != name)
        return replace(own, fits=fits, fit_in_use=None if own.fit_in_use == name else own.fit_in_use)

    visitor.change(state.country(), edit)


def _use_fit(name: str, used: bool) -> None:
    country_box.use_fit(state.country(), name if used else None)


def fits() -> None:
    own = _own()
    for place, fit in enumerate(own.fits):
        with st.container(horizontal=True, vertical_alignment="center"):
            label = text.literal(_("Use “{name}”", name=fit.name))
            widgets.switch(label, f"use-fit-{place}", own.fit_in_use == fit.name, partial(_use_fit, fit.name))
            st.button(
                _("Remove"), key=f"remove-fit-{place}", on_click=_remove_fit, args=(fit.name,), icon=":material/delete:"
            )
    st.page_link(page_for("fit"), icon=":material/arrow_forward:")
