"""Settings spelt out in an address, such as ``?country=KEN&coverage=0.8``. Each is either used or reported."""

import difflib
from typing import Any

from couplesim.catalogue import PAGES, SCENARIOS
from couplesim.core.countries import canonical
from couplesim.core.scenarios import Control, Scenario
from couplesim.dashboard import address, state
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import OWN_SETTINGS
from couplesim.language.i18n import LANGUAGES, speaking
from couplesim.language.messages import InputError, Note
from couplesim.screen import entries

_SWITCHES = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


def _value(control: Control, text: str) -> Any:
    """A word that is not understood is passed on, for the control to refuse by name."""
    if control.kind == "text":
        return text
    if control.kind == "switch":
        return _SWITCHES.get(text.lower(), text)
    if control.kind == "choice":
        return {str(choice).lower(): choice for choice in control.choices}.get(text.lower(), text or None)
    with speaking("en"):  # a link means the same to every reader
        if control.kind == "range":
            ends = [entries.number_for(control, end) for end in text.split(":")]
            return ends * 2 if len(ends) == 1 else ends
        return entries.number_for(control, text)


def _use(kind: type[Scenario], name: str, texts: set[str], numbers: dict[str, Any]) -> None:
    """What belongs to a country is gathered in ``numbers``."""
    controls = kind.controls()
    if len(texts) > 1:
        raise InputError("“{key}” is given twice.", key=name)
    text = texts.pop()
    if name == "lang":
        if address.link_language() is None:
            raise InputError("The languages are {known}.", known=", ".join(LANGUAGES))
    elif name == "show":
        state.sections()[kind.analysis] = text
    elif name == "country":
        state.choose_country(country := canonical(text[:60]))
        if name not in controls:
            state.report(
                Note("This page is not about one country. Those that are will show {name:text}.", name=country)
            )
    elif name not in controls:
        raise InputError(
            "There is no setting called “{name}”. The settings are {known}.", name=name, known=", ".join(controls)
        )
    elif controls[name].kind == "nested":
        raise InputError("Only a scenario file or a link from “Share and keep” can hold this setting.")
    elif name in OWN_SETTINGS:
        numbers[name] = controls[name].checked(name, _value(controls[name], text))
    else:
        state.values(kind)[name] = controls[name].checked(name, _value(controls[name], text))
        state.sections().pop(kind.analysis, None)


def apply(kind: type[Scenario], query: address.Query) -> None:
    """Names that are nothing like any page's settings are passed over: mail and social sites add their own."""
    known = {"lang", "show", *(name for other in SCENARIOS.values() for name in other.controls())}
    given: dict[str, set[str]] = {}
    for spelt, texts in query.items():
        name = spelt[:40].lower().replace("-", "_")
        if spelt != "s" and difflib.get_close_matches(name, known, 1, 0.8):
            given.setdefault(name, set()).update(text.strip() for text in texts)
    numbers: dict[str, Any] = {}
    used = set()
    for name, different in sorted(given.items(), key=lambda pair: pair[0] == "show"):
        try:
            _use(kind, name, different, numbers)
            used.add(name)
        except InputError as error:
            state.report(InputError("The link's “{name}” was not used. {cause}", name=name, cause=error))
    if used & kind.controls().keys() - {"country"}:
        implied = PAGES[kind.analysis].spelt_out_with
        state.values(kind).update({name: implied[name] for name in implied.keys() - used})
    if numbers:
        visitor.show_as_sent(kind, visitor.in_use(state.country()).with_numbers(numbers))
