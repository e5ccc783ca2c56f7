"""Editing a plan's strategies and levers. They are held as plain values, so that a mistake can be shown and mended."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from couplesim.core.scenarios import steps
from couplesim.language.i18n import N_, _
from couplesim.planner.labels import lever_name, strategy_name
from couplesim.planner.settings import MOST_STRATEGIES, PRESETS
from couplesim.programmes.levers import CHOICES, LEVERS, key_of
from couplesim.programmes.services import TITLES
from couplesim.programmes.settings import Cut, Interruption, Lever, Strategy, usual
from couplesim.screen import text, widgets

Values = dict[str, Any]


def _setting(kind: type[Lever | Interruption | Strategy], values: Values, name: str, key: str, **words: Any) -> None:
    widgets.draw(kind.controls()[name], f"{key}-{name}", values[name], partial(values.__setitem__, name), **words)


def _keyed(levers: tuple[Values, ...]) -> dict[str, Values]:
    return {key_of(lever["kind"], lever["group"]): lever for lever in levers}


def _coverages(levers: tuple[Values, ...], key: str) -> None:
    for name, lever in _keyed(levers).items():
        _setting(Lever, lever, "coverage", f"{key}-{name}", label=lever_name(name), help=LEVERS[lever["kind"]].coverage)


def _choose_levers(holder: Values, field: str, key: str) -> None:
    def choose(names: list[str]) -> None:
        kept = _keyed(holder[field])
        holder[field] = tuple(kept.get(name) or usual(name)[0].model_dump() for name in names)

    names, chosen = {name: lever_name(name) for name in CHOICES}, list(_keyed(holder[field]))
    widgets.multiselect(_("Levers"), names, f"{key}-levers", chosen, choose, _("Add a lever"))
    if holder[field] and st.toggle(_("Timing and efficacy"), key=f"{key}-details"):
        for name, lever in _keyed(holder[field]).items():
            text.paragraph(f"{names[name]}. {_(LEVERS[lever['kind']].source)}", "aside")
            for setting in ("start", "scale_up", "efficacy"):
                _setting(Lever, lever, setting, f"{key}-{name}")


def _cuts(strategy: Values) -> dict[str, Values]:
    treatment = {"treatment": strategy["interruption"]} if strategy["interruption"] else {}
    return treatment | {cut["programme"]: cut for cut in strategy["cuts"]}


def _choose_cuts(strategy: Values, key: str) -> None:
    def choose(programmes: list[str]) -> None:
        kept = _cuts(strategy)
        strategy["interruption"] = (
            kept.get("treatment", Interruption().model_dump()) if "treatment" in programmes else None
        )
        strategy["cuts"] = tuple(kept.get(p) or Cut(programme=p).model_dump() for p in programmes if p != "treatment")

    names, chosen = {name: _(title) for name, title in TITLES.items()}, list(_cuts(strategy))
    widgets.multiselect(_("Programmes that are cut"), names, f"{key}-cuts", chosen, choose, _("Add a cut"))
    if chosen and st.toggle(_("Dates of the cuts"), key=f"{key}-dates"):
        for programme, cut in _cuts(strategy).items():
            text.paragraph(names[programme], "aside")
            for setting in ("start", "end"):
                _setting(Interruption, cut, setting, f"{key}-{programme}")


def _unused(name: str, strategies: tuple[Values, ...]) -> str:
    taken = {strategy["name"] for strategy in strategies}
    return next(option for option in (name, *(f"{_(name)} {n}" for n in range(2, 7))) if option not in taken)


def _replace(values: Values, place: int, *new: Strategy) -> None:
    """Put a preset, or nothing, in a place."""
    before, after = values["strategies"][:place], values["strategies"][place + 1 :]
    added = (preset.model_dump() | {"name": _unused(preset.name, before + after)} for preset in new)
    values["strategies"] = (*before, *added, *after)
    focus_on(place)


def _preset_menu(label: str, choose: Callable[[Strategy], None]) -> None:
    options = {_(name): preset for name, preset in PRESETS.items()} | {
        _("An empty strategy"): Strategy(name=_("My strategy"))
    }
    widgets.menu(label, {name: partial(choose, preset) for name, preset in options.items()})


def focus_on(place: int) -> None:
    st.session_state["editing"] = place


def in_focus(values: Values) -> int:
    """The place of the strategy that the page is about."""
    return max(min(st.session_state.get("editing", 0), len(values["strategies"]) - 1), 0)


def choose_strategy(values: Values) -> None:
    """A list, since a box would cut long names short."""
    if names := [strategy_name(strategy["name"]) for strategy in values["strategies"]]:
        numbered = [text.literal(f"{number}. {name}") for number, name in enumerate(names, 1)]
        widgets.radio(_("Strategy"), numbered, "editing", in_focus(values), focus_on, shows_label=False)


def _depth(cut: Values, programme: str, key: str) -> None:
    _setting(Cut, cut, "depth", f"{key}-{programme}", label=_("Share lost: {name:text}", name=TITLES[programme]))


def _every_depth(cuts: list[Values], key: str) -> None:
    def change(depth: float) -> None:
        for cut in cuts:
            cut["depth"] = depth

    # With few stops, one visitor's answer for the whole region often serves the next.
    control = replace(Cut.controls()["depth"], label=N_("Share lost: all that is cut"), stops=steps(0, 1, 0.05))
    widgets.draw(control, f"{key}-every", cuts[0]["depth"], change)


def _sliders(strategy: Values, key: str) -> list[Callable[[], None]]:
    """The one that matters most comes first."""
    cuts = _cuts(strategy)
    even = len(cuts) > 1 and len({cut["depth"] for cut in cuts.values()}) == 1
    return [
        *(partial(_coverages, (lever,), key) for lever in strategy["levers"]),
        *[partial(_every_depth, list(cuts.values()), key)] * even,
        *(partial(_depth, cut, programme, key) for programme, cut in cuts.items()),
    ]


def main_setting(values: Values) -> None:
    """Which strategy, and its first slider: these stand with the answer."""
    strategies, place = values["strategies"], in_focus(values)
    if len(strategies) > 1:
        choose_strategy(values)
    else:
        _preset_menu(_("Choose a strategy"), partial(_replace, values, place))
    for slider in _sliders(strategies[place], f"strategy-{place}")[:1] if strategies else ():
        slider()


def edit_strategies(values: Values) -> None:
    strategies, place = values["strategies"], in_focus(values)
    if strategies:
        strategy, key = strategies[place], f"strategy-{place}"
        for slider in _sliders(strategy, key)[1:]:
            slider()
    section = st.expander(_("Change this strategy"), key="plan-folded-strategy", on_change="rerun")
    if section.open:
        with section:
            if strategies:
                control, rename = Strategy.controls()["name"], partial(strategy.__setitem__, "name")
                widgets.draw(control, f"{key}-name", strategy_name(strategy["name"]), rename)
                _choose_levers(strategy, "levers", key)
                _choose_cuts(strategy, key)
                _preset_menu(_("Replace with a preset"), partial(_replace, values, place))
                st.button(_("Remove this strategy"), on_click=_replace, args=(values, place), width="stretch")
            if len(strategies) < MOST_STRATEGIES:
                _preset_menu(_("Add a strategy"), partial(_replace, values, len(strategies)))
            else:
                text.paragraph(
                    _("A plan has at most four strategies. To add one, remove or replace this one."), "aside"
                )


def thinning_settings(values: Values) -> list[str]:
    """The assumed effects of any cut to retention or monitoring in the strategy that the page is about."""
    cut = _cuts(values["strategies"][in_focus(values)]) if values["strategies"] else {}
    settings = []
    if "retention" in cut:
        settings += ["retention_effect"]
    if "monitoring" in cut:
        settings += ["monitoring_effect", "monitoring_deaths"]
    return settings


def edit_ceilings(values: Values) -> None:
    section = st.expander(_("Levers to choose from"), key="plan-folded-ceilings", on_change="rerun")
    if section.open:
        with section:
            text.paragraph(
                _("Each one's coverage is the most that it may reach.") + " " + _("The defaults are assumptions."),
                "aside",
            )
            _choose_levers(values, "ceilings", "ceiling")
            _coverages(values["ceilings"], "ceiling")
