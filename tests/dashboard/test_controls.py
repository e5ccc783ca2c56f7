"""One rule for every control: it shows what the answer used, however the visitor came to the page."""

from collections import defaultdict

import pytest
from playwright.sync_api import expect

from couplesim import Lever, Strategy
from couplesim.catalogue import SCENARIOS, page_default
from couplesim.core.countries import canonical, group_of
from couplesim.core.scenarios import Settings
from couplesim.couples.settings import Fitted
from couplesim.dashboard.navigation import LANGUAGE_LABEL
from couplesim.language.i18n import LANGUAGES, _, speaking
from couplesim.language.numerals import typed_number
from couplesim.planner.labels import WORDS, lever_name
from couplesim.presenting.settings import shown
from couplesim.programmes.services import TITLES
from couplesim.sharing.stored import link_code
from couplesim.treatment.settings import Art
from tests.support.browsing import MOVES
from tests.support.messages import TRANSLATED

ON_SCREEN = """() => [...document.querySelectorAll(
  ["Selectbox", "Slider", "TextInput", "NumberInput", "Checkbox", "MultiSelect"].map(k => `[data-testid=st${k}]`)
  .concat("[class*=st-key-editing] [data-testid=stRadio]")
)].map(box => {
  const input = box.querySelector("input"), label = box.querySelector("[data-testid=stWidgetLabel]").textContent.trim();
  switch (box.dataset.testid) {
    case "stSlider": return [label, box.querySelector("[data-testid=stSliderThumbValue]").textContent.trim()];
    case "stRadio": return [label, box.querySelector("label:has(input:checked)").textContent.trim()];
    case "stCheckbox": return [label, input.checked];
    case "stMultiSelect": return [label, [...box.querySelectorAll("[data-tag]")].map(tag => tag.textContent.trim())];
    default: return [label, input.value];
  }
})"""
NOT_SETTINGS = ("Timing and efficacy", "Dates of the cuts")


def settings_of(settings, found):
    """Each label's controls and values. Of a list of named things, such as strategies, the page edits the first."""
    for name, control in settings.controls().items():
        value, label = getattr(settings, name), _(control.label)
        if control.kind == "range":
            found[_("{name:text}: lowest", name=control.label)].append((control, value[0]))
            found[_("{name:text}: highest", name=control.label)].append((control, value[1]))
            continue
        if name == "coverage" and isinstance(settings, Lever):
            label = lever_name(settings.key)
        if name == "depth":
            label = _("Share lost: {name:text}", name=TITLES[getattr(settings, "programme", "treatment")])
            found[_("Share lost: all that is cut")].append((control, value))
        if name == "cuts":
            value_shown = [_(TITLES[cut[0]]) for cut in settings.all_cuts]
            found[_("Programmes that are cut")].append((control, value_shown))
        if name == "name" and isinstance(settings, Strategy):
            found[_("Strategy")].append((None, f"1. {WORDS.key_text('strategy', value)}"))
        found[_("Levers") if name == "ceilings" else label].append((control, value))
        if control.kind == "nested":
            parts = [part for part in (value if isinstance(value, tuple) else [value]) if isinstance(part, Settings)]
            for part in parts[:1] if parts and hasattr(parts[0], "name") else parts:
                settings_of(part, found)
    return found


def agrees(scenario, control, value, showing):
    if control is None:
        return showing == value
    if isinstance(showing, bool):
        return showing == bool(value)
    if isinstance(showing, list):
        return showing == [
            lever_name(each.key) if isinstance(each, Lever) else _(control.choices.get(each, each)) for each in value
        ]
    if control.label == "Country":
        country = canonical(showing.partition(" (")[0])
        return value == (group_of(country) if isinstance(scenario, Fitted) else country)
    if control.kind == "text":
        return showing == WORDS.key_text("strategy", value)
    if control.choices or control.stops:
        return showing == shown(control, value)
    typed = typed_number(showing, share=control.kind == "share") if showing else None
    return typed in (value, float(f"{value:.4g}")) if control.kind == "range" else typed == value


def disagreements(tab, language):
    scenario, controls = tab.scenario, tab.page.evaluate(ON_SCREEN)
    with speaking(language):
        used, wrong = settings_of(scenario, defaultdict(list)), []
        for label, showing in controls:
            if label == LANGUAGE_LABEL:
                right = showing == LANGUAGES[language]
            elif label in map(_, NOT_SETTINGS):
                continue
            else:  # where several settings share a label, they are drawn in order
                right = bool(used[label]) and agrees(scenario, *used[label].pop(0), showing)
            wrong += [] if right else [(label, showing)]
    return wrong if len(controls) > 1 else ["no controls"]


def check(tab, language):
    """A control's script may still be loading when the run ends, so a disagreement is given time to pass."""
    for _attempt in range(50):
        tab.settled()
        if not tab.page.get_by_test_id("stSkeleton").count() and not disagreements(tab, language):
            return
        tab.page.wait_for_timeout(100)
    assert disagreements(tab, language) == []


def unfold_controls(tab):
    folded = tab.page.locator("[class*=-folded-] details:not([open]) > summary")
    filled = tab.page.locator("[class*=-folded-] details[open]:has(input)")
    for done in range(folded.count()):
        folded.first.click()
        expect(filled).to_have_count(done + 1)
        tab.settled()


@pytest.mark.parametrize("language", ["en", *(pytest.param(code, marks=pytest.mark.thorough) for code in TRANSLATED)])
def test_after_each_change_of_page(server, new_tab, language):
    tab = new_tab(server, f"validate?lang={language}")
    for kind in SCENARIOS.values():
        with speaking(language):
            tab.follow(_(kind.title))
        if language != "en":
            unfold_controls(tab)
        check(tab, language)
        assert tab.scenario == page_default(kind)


@pytest.mark.thorough
def test_after_a_link_back_forward_a_reset_another_language_and_a_reload(server, new_tab):
    shared = Art(country="Kenya", coverage=0.375, effectiveness=0.5, within_couple=True, study=2013)
    tab = new_tab(server, f"art?s={link_code(shared)}")
    unfold_controls(tab)
    assert "Study" in dict(tab.page.evaluate(ON_SCREEN))
    check(tab, "en")
    tab.follow("Policy planner")
    check(tab, "en")
    with tab.changing_the_answer():
        MOVES["plan"](tab)
    with tab.changing_the_answer():
        tab.choose("Country", "Malawi")
    planned = tab.scenario

    check(tab.travel(-1, "ART coverage"), "en")
    assert tab.scenario == shared.but(country="Malawi")
    with tab.changing_the_answer():
        tab.press("Reset")
    check(tab, "en")
    check(tab.travel(1, "Policy planner"), "en")
    with tab.changing_the_answer():
        tab.choose("Language", "Français")
    check(tab, "fr")
    check(tab.reload(), "fr")
    assert tab.scenario == planned
    assert "Malawi" in tab.answer.inner_text()
