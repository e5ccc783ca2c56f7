"""Amounts of money in sentences and on axes, in the currency that the reader has chosen."""

from couplesim.language.i18n import _, currency, money
from couplesim.presenting.templates import PLAIN, Axis


def rough(dollars: float) -> str:
    """Spending is known to two digits at best. An amount under ten is written with its cents, so it keeps them."""
    rate = (currency.get() or ("", 1))[1]
    if abs(dollars * rate) < 10:
        return money(dollars)
    return money(float(f"{dollars * rate:.2g}") / rate)


def in_a_cell(dollars: float) -> str:
    return rough(dollars).replace(" ", "\N{NO-BREAK SPACE}")


def money_axis(largest: float) -> tuple[Axis, float]:
    """An axis for amounts a year, and the dollars in each of its units."""
    code, rate = currency.get() or ("$", 1)
    if largest * rate < 5e9:
        return Axis(_("{code} million a year", code=code), PLAIN), 1e6 / rate
    return Axis(_("{code} billion a year", code=code), PLAIN), 1e9 / rate
