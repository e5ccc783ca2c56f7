"""The text in a number box. A browser's own number box drops a decimal comma, so these are text boxes that we read."""

import re
from dataclasses import replace
from decimal import Decimal

from couplesim.core.scenarios import Control
from couplesim.language.i18n import language, symbols
from couplesim.language.messages import InputError
from couplesim.language.numerals import typed_number

_LARGE = 1e5
"""A setting that may be this high, such as a price or a rate, is often typed with a thousands mark."""
_IN_DOLLARS = re.compile(r"(?:US ?\$|\$ ?US|USD|\$)\s*(.+)|(.+?)\s*(?:US ?\$|\$ ?US|USD|\$)", re.IGNORECASE)


def number_for(control: Control, text: str) -> float | None:
    if control.unset and not text.strip():
        return None
    if control.dollars and (signed := _IN_DOLLARS.fullmatch(text.strip())):
        text = signed[1] or signed[2]
    if control.in_percent and "%" not in text:
        text += "%"
    whole = control.kind in ("whole", "year")
    return typed_number(text, share=control.kind == "share", whole=whole, large=control.high >= _LARGE)


def read(control: Control, label: str, text: str) -> float | None:
    """A number that the control allows. For a range, it is one end."""
    try:
        number = number_for(control, text)
    except InputError as error:
        cause = error if text.strip() else InputError("Enter a number.")
        raise InputError("{label:text}: {cause}", label=label, cause=cause) from None
    if control.kind == "share" and number is not None and not control.low <= number <= control.high:
        raise InputError(
            "{label:text} must be from {low:pct} to {high:pct}, not {value:pct}.",
            label=label,
            low=control.low,
            high=control.high,
            value=number,
        )
    return replace(control, label=label, kind="number" if control.kind == "range" else control.kind).checked(
        "value", number
    )


def written(control: Control, value: float | None) -> str:
    """Text that reads back as the value. It has no thousands marks, which could be taken for decimal ones."""
    if value is None:
        return ""
    decimal, _group, percent = symbols(language.get())
    share = control.kind == "share"
    amount = Decimal(str(value)) * (100 if share else 1)
    digits = format(amount.normalize(), "f" if -12 < amount.adjusted() < 20 else "g")
    return digits.replace(".", decimal) + percent * share
