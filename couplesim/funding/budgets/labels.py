"""What the words of a budget say: a row's name, a column's heading, or a title."""

import re
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any

from couplesim.core.countries import COUNTRIES, covered
from couplesim.files import currencies, names
from couplesim.files.columns import Facts, Said, tidy
from couplesim.files.units import understand
from couplesim.funding import words
from couplesim.funding.budgets import periods
from couplesim.funding.budgets.periods import Period
from couplesim.funding.words import Payer
from couplesim.language.i18n import LANGUAGES

UNITS = ("currency", "scale", "period", "per")
PERCENT: Facts = {"per": Said(100.0, "%")}
_TOTAL_WORD = r"(?:grand |sub.?|sous.?)?(?:totals?|totaux|totais|totale)(?: general| geral)?"
_TOTAL = re.compile(
    rf"^(?:{_TOTAL_WORD}|(?:sum|somme|soma|all|all funders|all sources|all programmes)$)\b|\b{_TOTAL_WORD}$"
)
_CODE = re.compile(r"((?:[a-z]{1,4}[. ]?)?\d{1,2}(?:\.\d{1,3})*|(?:[a-h]|[ivx]{1,4})(?=[.)]))(?:[.):]| -)? (?=\S)")
_OF_WHICH = re.compile(
    r"[-•·*> ]*(?:of which|o/w|including|incl|dont|y compris|d[ao]s quais|do qual|incluindo)\b[.:]? ?"
)
STATUS = re.compile(
    r"\b(?:budget(?:ed)?|planned|original|initial|revised|adjusted|approved|requested|proposed|allocat(?:ed|ions?)|"
    r"appropriations?|actuals?|audited|outcome|outturn|spent|expenditures?|commit(?:ted|ments?)|released|"
    r"disburse(?:d|ments?)|forecasts?|est|estimate[ds]?|project(?:ed|ions?)|provisional|indicative|medium-term|"
    r"prevu|previsions?|revise|approuve|realise|realisations?|depenses|decaisse|orcamento|previsto|previsao|revisto|"
    r"aprovado|realizado|executado|despesas?|estimativas?|projecao)\b"
)
"""How far an amount has got, from a forecast to an audit."""
_MONEY_WORDS = re.compile(
    rf"{STATUS.pattern}|\b(?:amounts?|budgets|spending|expenses?|funding|funds|resources|contributions?|costs?|values?|"
    r"share|sum of|cop|rop|fiscal year|montants?|couts?|financement|montantes?|custos?|valor|financiamento|annual|hiv|"
    r"aids)\b"
)
_PERCENT = re.compile(
    r"(?:\b(?:share|part|parte|quota|in|as an?|as|en|em) \(?)?"
    r"(%|\b(?:per ?cent(?:age)?|pct|pour ?cent(?:age)?|p[eo]rcentagem)\b)(?: (?:of|du|do)(?: the)? total\b)?"
)
_NOT_SPENDING = re.compile(
    r"(?:(?:total|annual|anticipated|funding|financial|financing|resource|unmet) )*(?:gaps?|needs?|shortfall)|"
    r"(?:deficit|ecart|besoins?|lacuna|necessidades?)(?: de \w+)?|exchange rate.*|taux de change.*|taxa de cambio.*"
)
_TITLE_PARTS = re.compile(r"[()\[\],:;]|\. | - |(?=\b(?:in|en|em) )")
_A_TABLE = re.compile(
    r"\b(?:budgets?|expenditures?|spending|allocations?|year|depenses|annee|orcamento|despesas|ano)\b"
)
_SOURCE = re.compile(r"(data )?(sources?|fontes?)\b")
_OTHER_NAMES = {"tanzaniaunitedrepublic": "Tanzania", "zanzibar": "Tanzania"}


@dataclass(frozen=True)
class Label:
    written: str
    name: str = ""
    """Tidy, and without its number, units or years. It is empty where the words name only money."""
    kind: str = ""
    """``programme`` or ``funder``, once its place in the table tells."""
    programme: str | None = None
    payer: Payer | None = None
    units: Facts = field(default_factory=dict)
    period: Period | None = None
    is_total: bool = False
    number: tuple[str, ...] = ()
    """Such as 1.2, by its parts."""
    indent: int = 0
    of_which: bool = False

    @property
    def subject(self) -> str:
        """Its words in a question: its name as it was written, where that can be found."""
        found = re.search(re.escape(self.name), self.written, re.IGNORECASE) if self.name else None
        return found[0] if found and not self.is_total else self.written

    @property
    def is_not_spending(self) -> bool:
        return bool(_NOT_SPENDING.fullmatch(self.name))


def shown(cell: Any) -> str:
    whole = isinstance(cell, float) and cell.is_integer()
    return "".join(filter(str.isprintable, " ".join(str(int(cell) if whole else cell).split())[:200]))


def country_in(text: str) -> str | None:
    return covered(text) or _OTHER_NAMES.get(re.sub(r"[^a-z]", "", tidy(text)))


@cache
def _countries_of_the_world() -> frozenset[str]:
    from babel import Locale

    return frozenset(
        tidy(name) for language in LANGUAGES for code, name in Locale(language).territories.items() if code.isalpha()
    )


def is_a_country(text: str) -> bool:
    """Whether it is the name of a country that is not a known funder."""
    return is_a_covered_country(text) or (tidy(text) in _countries_of_the_world() and not words.payer(text))


def is_a_covered_country(text: str) -> bool:
    """By its name, and not its code: “TZA” might be anything outside a column of countries."""
    return len(text) > 3 and bool(country_in(text))


def number_in(text: str) -> tuple[str, ...]:
    """A code's parts. “2.0” is 2, and so stands above “2.1”."""
    parts = [part.lstrip("0") for part in re.findall(r"[a-z]+|\d+", text)]
    while parts and not parts[-1]:
        parts.pop()
    return tuple(parts)


@lru_cache(maxsize=4096)
def units_in(text: str, country: str) -> Facts | None:
    """What tidy text says, if it is all units. A currency's name is the country's own, where it can be."""
    text = currencies.with_own_code(re.sub(r"\b[cr]op\b", " ", text).strip(), country)
    text = re.sub(r"(?<![a-z])k$", " thousand", text)  # where “K” is the kwacha, it is a code by now
    facts, unknown = understand(text, money=True)
    if (
        unknown
        or facts.keys() - {*UNITS, "hiv", "country"}
        or ("country" in facts and facts["country"].meaning != country)
    ):
        return None
    units = {kind: said for kind, said in facts.items() if kind in UNITS}
    return in_own_currency(units, country)


def in_own_currency(facts: Facts, country: str) -> Facts:
    said, own = facts.get("currency"), currencies.of_country(country)
    if said and own in said.meaning and currencies.DOLLAR not in said.meaning:
        return facts | {"currency": said._replace(meaning=frozenset([own]))}
    return facts


def _is_likely(units: Facts | None, country: str) -> bool:
    """Among other words, “SDG” and “CDF” are more often names than foreign currencies."""
    if not units:
        return False
    return (
        "currency" not in units or "scale" in units or bool(units["currency"].meaning & currencies.likely_in(country))
    )


def _named(label: Label, name: str) -> Label:
    name = name.strip("-:,;*•· ")
    return replace(label, name=name, programme=words.programme(name), payer=words.payer(name))


def _without_total(text: str) -> tuple[str, bool]:
    rest = _TOTAL.sub("", text)
    return re.sub(r"^[\s:,-]*(?:for|of|des?|du|do|da) ", "", rest).strip(), rest != text


def without_status(text: str) -> str:
    """Tidy text without words such as “approved”, and without the marks around them."""
    return STATUS.sub("", text).strip(" .,()")


def says_total(cell: str) -> bool:
    return _without_total(tidy(cell))[1]


def period_headed(cell: str, country: str) -> Period | None:
    """The years of the rows that follow, if these words head them, as “2027” or “Revised budget for 2027” does."""
    label = of_row(cell, country)
    if label.period and not label.name:
        return label.period
    if label.programme or label.payer or not _A_TABLE.search(tidy(cell)):
        return None
    return of_title(cell, country).period


@lru_cache(maxsize=20_000)
def of_row(cell: str, country: str) -> Label:
    """A year counts only beside a name that we know: “World AIDS Day 2025” is an activity."""

    def is_unit(part: str) -> bool:
        return names.is_written_unit(part) and _is_likely(units_in(part, country), country)

    spaces = cell[: len(cell) - len(cell.lstrip())].replace("\t", "    ")
    text, units = names.without_units(tidy(cell), is_unit)
    label = Label(shown(cell), units=units_in(units, country) or {}, indent=len(spaces) // 2)
    if text.startswith(("- ", "• ", "* ", "> ")):
        label = replace(label, indent=label.indent + 1)
    if (code := _CODE.match(text)) and not words.programme(text) and not periods.find(code[0])[0]:
        label, text = replace(label, number=number_in(code[1])), text[code.end() :]
    if opening := _OF_WHICH.match(text):
        label, text = replace(label, of_which=True), text[opening.end() :]
    period, undated = periods.find(text)
    bare, is_total = _without_total(undated)
    if period and (not bare or words.programme(bare) or words.payer(bare)):
        return _named(replace(label, period=period, is_total=is_total), bare)
    bare, is_total = _without_total(text)
    return _named(replace(label, is_total=is_total), bare)


def _ending_units(text: str, country: str) -> tuple[str, Facts]:
    """Some words without the units that end them, as in “Gates Foundation USD million”."""
    parts = text.split()
    for start in range(max(len(parts) - 6, 0), len(parts)):
        ending = " ".join(parts[start:])
        units = units_in(ending, country)
        follows_a_number = start and parts[start - 1][-1].isdigit()  # as in “1.2 million”
        if (
            units
            and not follows_a_number
            and (not start or (_is_likely(units, country) and names.is_written_unit(ending)))
        ):
            return " ".join(parts[:start]), units
    return text, {}


def _without_country(text: str, country: str) -> str:
    own = "|".join(re.escape(tidy(name)) for name in (country, *COUNTRIES[country].aliases))
    return re.sub(rf"\b(?:(?:of|du|de|do|da) )?(?:{own})\b", " ", text).strip()


@lru_cache(maxsize=4096)
def of_heading(cell: str, country: str) -> Label:
    """A heading may hold a name, a year, units and the word “total”, in any order."""
    period, text = periods.find(tidy(cell).replace("_", " "))
    if percent := _PERCENT.search(text):
        if re.search(r"\d ?$", text[: percent.start()]):
            percent = None  # a number, as in “Overheads (7%)”
        else:
            text = _PERCENT.sub(" ", text).replace("( )", " ").replace(" )", " ").strip()
            text = re.sub(r"^(?:part|parte|quota) ", "", text)
    outside = _MONEY_WORDS.sub(" ", re.sub(r"\(.*\)", "", text))
    names_only_money = bool(words.payer(outside)) or not words.key(outside)

    def is_unit(part: str) -> bool:
        """“(monthly)” is a unit after a funder, and may be a name after a programme."""
        units = units_in(part, country) or {}
        return bool(units) and (
            "period" not in units or names.is_written_unit(part) or (names_only_money and part != "pm")
        )

    text, bracketed = names.without_units(text, is_unit)
    units = dict(units_in(bracketed, country) or {}) | (PERCENT if percent else {})
    text = _OF_WHICH.sub("", text)
    if opening := re.match(r"[a-z]{0,2}\$ ", text):
        text, units = text[opening.end() :], units | (units_in(opening[0], country) or {})
    if not words.programme(text) and not words.payer(text):
        text, ending = _ending_units(text, country)
        units |= ending
    text, is_total = _without_total(text.strip())
    label = _named(Label(shown(cell), units=units, period=period, is_total=is_total), text)
    if label.programme or label.payer or label.is_not_spending:
        return label
    text, is_total = _without_total(" ".join(_MONEY_WORDS.sub(" ", _without_country(text, country)).split()))
    bare = _named(replace(label, is_total=label.is_total or is_total), text if words.key(text) else "")
    if bare.programme or bare.payer or not bare.name:
        return bare
    whole = names.without_units(tidy(cell), is_unit)[0]
    if (
        period
        and re.search(rf"[a-z] {re.escape(period.words)} [a-z]", whole)
        and label.name.split()[-1:] == whole.split()[-1:]
    ):
        return replace(label, name=whole, period=None)  # the year is part of a name
    return label


@dataclass(frozen=True)
class Title:
    units: list[Facts]
    period: Period | None
    country: str | None
    loose: list[str]
    """Words such as “monthly” or “millions” that stand among others, and so may or may not be units."""


def of_title(cell: str, country: str) -> Title:
    text = tidy(cell)
    if _SOURCE.match(text) or re.search(r"exchange rate|taux de change|taxa de cambio|=", text):
        return Title([], None, None, [])
    period, text = periods.find(text)
    found, loose = [], []
    for part in filter(None, map(str.strip, _TITLE_PARTS.split(text))):
        if (units := units_in(part, country)) is None or (not _is_likely(units, country) and len(part) <= 3):
            rest, units = _ending_units(part, country) if " " in part else (part, {})
            among = understand(re.sub(r"\d[\d.,]* ?[a-z]+|\b(?:[cr]op|pm|m|k|days?|months?)\b", ";", rest), True).facts
            loose += [said.words for kind, said in among.items() if kind in ("scale", "period") and said.meaning != 1]
            if _is_likely(currency := {kind: among[kind] for kind in among.keys() & {"currency"}}, country):
                found.append(in_own_currency(currency, country))
        found.append({kind: said for kind, said in units.items() if kind != "per"})
    named = understand(text).facts.get("country")
    return Title(found, period, named.meaning if named else None, loose)
