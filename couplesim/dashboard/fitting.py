"""Uploading and fitting a survey. Its records stay in this tab's session, and only its fit is kept."""

import hashlib
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from couplesim.core.countries import group_of
from couplesim.core.results import Result, Row
from couplesim.couples.fits import Fit, SavedFit
from couplesim.couples.settings import Routes
from couplesim.dashboard import comparing, country_box, state, tasks, uploads
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import Packed
from couplesim.dashboard.waiting import waiting
from couplesim.files.file import File
from couplesim.language.i18n import _
from couplesim.language.messages import InputError
from couplesim.runtime.paths import PUBLISHED
from couplesim.runtime.threads import Progress
from couplesim.screen import refusals, text, widgets
from couplesim.treatment.settings import Art

_UPLOADS = ("upload-survey", "upload-hiv", "upload-epidemic")
_BUTTON = "fit-survey"
_ASSUMPTIONS = ("acute", "effectiveness", "within_couple", "survival", "sensitivity", "seed")


@dataclass(frozen=True)
class Latest:
    """The last fit that this tab made."""

    files: bytes
    """A digest of those that gave it."""
    saved: SavedFit
    people: list[Row]


def _digest() -> bytes:
    files = (uploads.uploaded(key) for key in _UPLOADS)
    return b"".join(hashlib.sha256(file.content if file else b"").digest() for file in files)


def _latest() -> dict[str, Latest]:
    """Of the ``example`` and of a ``survey``. The example is never among the visitor's figures unless it is chosen."""
    return st.session_state.setdefault("latest-fit", {})


def _keep(country: str, fit: Packed[SavedFit]) -> None:
    visitor.change(country, lambda own: replace(own.with_fit(fit), fit_in_use=fit.name))
    state.choose_country(country)
    state.values(Fit).update(visitor.unpacked(fit).settings.model_dump(include={"name", *_ASSUMPTIONS}), example=False)


def _fit_survey(settings: Fit, progress: Progress) -> None:
    """Fitting the same files again replaces their fit. Any other fit is kept, and the new one has another name."""
    from couplesim.couples.analysis.fitting import fit_survey
    from couplesim.couples.surveys.reading import read_epidemic, read_survey

    survey, hiv, epidemic = map(uploads.uploaded, _UPLOADS)
    if survey is None:
        raise InputError("Upload a survey first.")
    curves = read_epidemic(epidemic) if epidemic else None
    records = read_survey(survey, hiv, settings.country)
    fitted, last = fit_survey(records, settings, curves, progress), _latest().get("survey")
    is_again = last and last.files == _digest() and last.saved.settings.name == settings.name
    saved = fitted.saved if is_again else fitted.saved.renamed(visitor.own(state.country()).unused_name(fitted.saved))
    receipts = filter(None, [*records.receipts, curves.receipt if curves else None])
    _keep(state.country(), Packed.of(saved, saved.settings.name, *receipts))
    _latest()["survey"] = Latest(_digest(), saved, fitted.people)


def fit_if_asked() -> None:
    """While its files are still here, switching the sensitivity analyses on is asking."""
    values, last = state.values(Fit), _latest().get("survey")
    wants_more = values["sensitivity"] and not values["example"] and last and not last.saved.settings.sensitivity
    if st.session_state.get("fit-asked") or (wants_more and last and last.files == _digest()):
        try:
            with waiting() as progress:
                progress(0)
                _fit_survey(Fit(**values).but(country=state.country(), example=False), progress)
        except InputError as error:
            refusals.refuse(_BUTTON, error)
        st.session_state["fit-asked"] = False


def shown() -> Packed[SavedFit] | None:
    """The one in use in this country, or else its last."""
    own = visitor.own(state.country())
    return next((each for each in own.fits if each.name == own.fit_in_use), own.fits[-1] if own.fits else None)


def settings_shown() -> dict[str, Any]:
    """Those of the fit on the page, which the controls may since have left."""
    if state.values(Fit)["example"] or not (fit := shown()):
        return {}
    return visitor.unpacked(fit).settings.model_dump(include={"name", "country", *_ASSUMPTIONS})


def country_shown() -> str | None:
    """Where the survey on the page is from, if that is known."""
    saved = _on_the_page()
    return saved.country or saved.settings.country if saved and not saved.settings.example else None


def fit_again() -> None:
    """A survey's fit can change only if it is made again."""
    if settings_shown():
        st.session_state["fit-asked"] = True


def result(settings: Fit, progress: Progress) -> Result:
    if not settings.example:
        return visitor.unpacked(fit).result if (fit := shown()) else Result([])
    settings, last = settings.but(name=_("Synthetic example")), _latest().get("example")
    if not last or last.saved.settings != settings:
        progress(0)
        from couplesim.couples.analysis.fit import fit_example

        fitted = fit_example(settings, progress)
        _latest()["example"] = Latest(b"", fitted.saved.model_copy(update={"settings": settings}), fitted.people)
    return _latest()["example"].saved.result


def _on_the_page() -> SavedFit | None:
    if state.values(Fit)["example"]:
        return last.saved if (last := _latest().get("example")) else None
    return visitor.unpacked(fit) if (fit := shown()) else None


def people() -> list[Row]:
    saved = _on_the_page()
    return next((last.people for last in _latest().values() if saved and last.saved.draws == saved.draws), [])


def _ask(example: bool) -> None:
    refusals.begin_change(_BUTTON)
    if example:
        state.values(Fit)["example"] = True
    else:
        tasks.stay_without_the_lesson(Fit)
        st.session_state["fit-asked"] = True


def _template(name: str, rows: slice) -> str:
    header, *lines = (PUBLISHED / f"{name}.csv").read_text().splitlines(keepends=True)
    return header + "".join(lines[rows])


def survey_form() -> None:
    if not uploads.allowed():
        st.info(_("Survey upload is turned off on this server. You can still try the synthetic example."))
        st.button(_("Try the synthetic example"), on_click=_ask, args=(True,))
        return
    boxes = {
        _("Survey of couples"): _("Our template, the 2013 authors' layout, or a DHS couples recode."),
        _("HIV file (DHS only)"): None,
        _("Epidemic file (optional)"): _("It takes the place of the country's curves."),
    }
    for column, key, (label, help) in zip(st.columns(3), _UPLOADS, boxes.items()):
        with column:
            uploads.box(label, key, help=help)
    with st.container(horizontal=True):
        st.button(_("Fit the survey"), type="primary", on_click=_ask, args=(False,))
        st.button(_("Try the synthetic example"), on_click=_ask, args=(True,))
        st.download_button(
            _("Survey template"), _template("survey", slice(12)), "survey.csv", "text/csv", on_click="ignore"
        )
        st.download_button(
            _("Epidemic template"),
            _template("epidemic", slice(6, None, 12)),
            "epidemic.csv",
            "text/csv",
            on_click="ignore",
        )
    refusals.show(_BUTTON)
    if (fit := shown()) and not state.values(Fit)["example"]:
        uploads.show_receipt(fit.receipt)


def _load(file: File) -> None:
    saved = SavedFit.load(file)
    tasks.stay_without_the_lesson(Fit)
    country = (None if saved.settings.example else saved.country or saved.settings.country) or state.country()
    name = visitor.own(country).unused_name(saved)
    _keep(country, Packed.of(saved.renamed(name), name))


def file_box() -> None:
    uploads.box(_("Open a saved fit"), "upload-fit", _load, small=True)


def _show_fit(name: str) -> None:
    tasks.stay_without_the_lesson(Fit)
    _keep(state.country(), next(each for each in visitor.own(state.country()).fits if each.name == name))


def _use(saved: SavedFit) -> None:
    tasks.stay_without_the_lesson(Fit)
    name = visitor.own(state.country()).unused_name(saved)
    if name not in [each.name for each in visitor.own(state.country()).fits]:
        visitor.change(state.country(), lambda own: own.with_fit(Packed.of(saved.renamed(name), name)))
    country_box.use_fit(state.country(), name)


def _use_for_art(saved: SavedFit) -> None:
    _use(saved)
    state.values(Art)["today"] = False
    state.go_to(Art.analysis)


def _compare(saved: SavedFit) -> None:
    """The routes page sets a fit beside other fits, and beside the studies' countries."""
    _use(saved)
    settings: dict[str, Any] = (
        state.values(Routes) | state.from_figures(Routes) | {"country": group_of(state.country())}
    )
    comparing.keep(Routes(**settings))
    state.go_to(Routes.analysis)


def saved_fit_form() -> None:
    """Choose among the visitor's fits, take one to another page, or open one that was saved."""
    values, fits = state.values(Fit), visitor.own(state.country()).fits
    if any(values[name] != value for name, value in settings_shown().items() if name != "country"):
        text.paragraph(_("These settings are for the next fit. Give the survey, and press “Fit the survey”."), "aside")
    if len(fits) > (0 if values["example"] else 1):
        chosen = None if values["example"] else getattr(shown(), "name", None)
        widgets.select(_("Your fits"), {fit.name: fit.name for fit in fits}, "fit-shown", chosen, _show_fit)
    if saved := _on_the_page():
        if not values["example"]:
            said = _(
                "“{name}” is now in the list of countries on the routes, ART and what-if pages.",
                name=saved.settings.name,
            )
            text.paragraph(said)
        st.button(_("Use this fit on the ART page"), on_click=partial(_use_for_art, saved), width="stretch")
        st.button(_("Keep to compare"), on_click=partial(_compare, saved), width="stretch")
        st.download_button(
            _("Download the fit"), saved.to_json, "fit.json", "application/json", on_click="ignore", width="stretch"
        )
    file_box()
