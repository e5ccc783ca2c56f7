import ast
import re
import string

import pytest

from couplesim.core.countries import COUNTRIES, canonical
from couplesim.language.i18n import N_, _, money, number, people, percent, speaking
from tests.support.messages import ROOT, TRANSLATED, catalogue, in_source

_SHOWING = {
    "paragraph",
    "header",
    "title",
    "button",
    "toggle",
    "expander",
    "popover",
    "info",
    "warning",
    "error",
    "Figure",
    "Axis",
    "Control",
}


def placeholders(text):
    return {(name, style) for _, name, style, _ in string.Formatter().parse(text) if name}


@pytest.mark.parametrize("code", TRANSLATED)
def test_every_message_is_translated_with_its_placeholders(code):
    messages = catalogue(code)
    assert {message.id for message in messages} == {message.id for message in in_source()}, "run `make messages`"
    assert [
        m.id for m in messages if m.id and (not m.string or m.fuzzy or placeholders(m.id) != placeholders(m.string))
    ] == []


def test_no_words_reach_the_screen_unmarked():
    unmarked = []
    for path in [*ROOT.glob("couplesim/**/*.py"), *ROOT.glob("pages/*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and getattr(node.func, "attr", getattr(node.func, "id", "")) in _SHOWING:
                shown = [*node.args[:1], *(word.value for word in node.keywords if word.arg in ("label", "help"))]
                unmarked += [
                    (path.name, s.lineno)
                    for s in shown
                    if isinstance(s, ast.Constant | ast.JoinedStr) and re.search(r"[A-Z][a-z]+ ", ast.unparse(s))
                ]
    assert unmarked == []


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("en", ["1,235", "0.00123", "13%", "99.6%", ">99.9%", "1,230,000", "−$7.5 million"]),
        ("fr", ["1 235", "0,00123", "13 %", "99,6 %", ">99,9 %", "1 230 000", "−7,5 M$"]),
        ("pt", ["1 235", "0,00123", "13%", "99,6%", ">99,9%", "1 230 000", "−7,5 M USD"]),
    ],
)
def test_numbers(code, expected):
    with speaking(code):
        found = [
            number(1234.6),
            number(0.001234),
            percent(0.126),
            percent(0.996),
            percent(0.99999),
            people(1_234_567),
            money(-7.5e6),
        ]
    assert [" ".join(text.split()) for text in found] == expected


def test_a_users_words_are_never_translated_or_expanded():
    with speaking("fr"):
        assert "Country {x}" in _("Your fit: {name}", name="Country {x}")


def test_a_message_that_carries_its_values_is_still_translated():
    with speaking("fr"):
        label = N_("Totals by {until}", until=2050)
        assert label == "Totals by 2050" and "2050" in _(label) and "Totals" not in _(label)


def test_no_greek_symbol_is_shown_but_in_the_key_to_the_equations():
    assert [message.id[:11] for message in in_source() if re.search("[α-ωΔ]", message.id)] == ["X and Y are"]


@pytest.mark.parametrize("code", TRANSLATED)
def test_a_country_is_known_by_the_name_that_is_shown(code):
    with speaking(code):
        assert [canonical(_(name)) for name in COUNTRIES] == list(COUNTRIES)
