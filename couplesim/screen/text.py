"""Putting plain text and tables on a page, so that nothing in them is read as markup."""

import re
from collections.abc import Sequence
from functools import cache
from html import escape
from typing import Literal

import streamlit as st

from couplesim.language.i18n import language
from couplesim.presenting.glossary import glossary
from couplesim.presenting.story import Highlight
from couplesim.presenting.tables import Table
from couplesim.presenting.vocabulary import SCENARIO_COLOURS

_SHEET = """
[data-testid="stMainBlockContainer"] { padding-top: 4rem; max-width: 1150px; }
[data-testid="stMainBlockContainer"] h1 { font-size: clamp(1.6rem, 5vw, 2.3rem); padding: 0 0 0.8rem; }
[data-testid="stMainBlockContainer"] h2 { font-size: 1.35rem; padding: 1rem 0 0.7rem; }
[data-testid="stElementContainer"]:has(script) { display: none; }
p.answer { font-size: clamp(1.05rem, 3.5vw, 1.25rem); line-height: 1.5; margin: 0; padding-left: 0.9rem;
  border-left: 4px solid #8E6BBF; }
p.leaning { font-size: 1.08rem; line-height: 1.5; margin: 0; }
p.plain, p.wide, p.aside { margin: 0; }
p.aside { font-size: 0.92rem; color: color-mix(in srgb, currentColor 85%, transparent); }
p.refused { font-size: 0.92rem; margin: 0; scroll-margin: 4rem; padding-left: 0.6rem;
  border-left: 4px solid #D55E00; }
p.answer, p.plain, p.wide, p.aside, p.refused { overflow-wrap: anywhere; }
p abbr { text-decoration: underline dotted #888; text-underline-offset: 3px; cursor: help; }
p abbr:focus::after { content: attr(title); position: fixed; z-index: 1000000; inset: auto 1rem 1rem; margin: auto;
  max-width: 34rem; padding: 0.8rem 1rem; border-radius: 0.5rem; background: #2B2140; color: white; font-size: 1rem;
  line-height: 1.4; box-shadow: 0 2px 12px #0008; }
[data-testid="stLayoutWrapper"]:has(> [data-testid="stVerticalBlock"]:empty) { display: none; }
@media (max-width: 640px) {
  [data-testid="stMainBlockContainer"] { padding-top: 3.4rem; }
  [data-testid="stVerticalBlock"], [data-testid="stHorizontalBlock"] { row-gap: 0.6rem; }
  [data-testid="stElementContainer"]:has(p.wide), [data-testid="stColumn"]:has(p.wide) { display: none; }
}
[data-testid="stPageLink-NavLink"] * { white-space: normal; line-height: 1.35; }
[data-testid="stPageLink-NavLink"] { padding-block: 0.3rem; }
[class*="st-key-grade-"] [data-testid="stPageLink-NavLink"] { padding-block: 0; margin-block: 0; }
[class*="st-key-grade-"] p { font-size: 0.92rem; text-decoration: underline; text-underline-offset: 3px; }
[class*="st-key-graded-"] { border-top: 1px solid #8885; padding-top: 0.5rem; scroll-margin-top: 4rem; }
[class*="st-key-evidence-"] button { min-width: max-content; }
p.strong { margin: 0; font-weight: 600; }
[data-testid="stBaseButton-primary"], [data-testid="stMultiSelect"] [data-tag] { background: #5B3E96; }
[data-testid="stMultiSelect"] [data-tag] { height: auto; }
[data-testid="stMultiSelect"] [data-tag] span { white-space: normal; max-width: none; }
[role="option"] * { text-overflow: clip; white-space: normal; line-height: 1.1; }
[data-testid="stMultiSelectDropdown"] { min-width: min(23rem, 92vw); }
[data-testid="stSliderTickBar"] { color: inherit; transition: none; }
[data-testid="stLayoutWrapper"]:has(> [data-testid="stHorizontalBlock"]:empty) { display: none; }
:is(.st-key-changes, .st-key-kept) button { min-height: 1.9rem; padding: 0.1rem 0.6rem; border-radius: 1rem; }
:is(.st-key-changes, .st-key-kept) button * { white-space: normal; text-align: left; overflow-wrap: anywhere; }
:is(.st-key-changes, .st-key-kept) button p { font-size: 0.88rem; }
[class*="st-key-kept-"][class*="-restore"] button { border-left: 0.8rem solid var(--kept); border-color: var(--kept); }
[class*="st-key-kept-"][class*="-naming"] { border-left: 0.4rem solid var(--kept); padding-left: 0.5rem; }
[data-testid="stCheckbox"] [data-testid="stWidgetLabel"] * { white-space: normal; }
.vega-bindings { display: block; width: 100%; font-size: 0.9rem; }
.vega-bind label { display: flex; align-items: center; gap: 0.6rem; }
.vega-bind input[type="range"] { flex: 1; min-width: 0; height: 2rem; accent-color: #8E6BBF; }
[data-testid="stVegaLiteChart"]:has(.vega-bindings) { display: flex; flex-direction: column-reverse; }
[data-testid="stLayoutWrapper"]:has(> .st-key-room-watch) { display: none; }
[data-testid="stRadioGroup"][data-disabled] :is(div, label, p) { color: inherit; }
[data-testid="stRadioOption"] { padding-block: 0.35rem; }
[data-testid="stRadio"] label:has(input:disabled:checked) p { font-weight: 700; }
[data-testid="stTextInput"] input:disabled { color: inherit; -webkit-text-fill-color: currentColor; }
.katex-display { text-align: left; margin: 0.3rem 0; }
ul.large { display: flex; gap: 0.5rem; list-style: none; margin: 0; padding: 0; }
ul.large li { flex: 1 1 0; min-width: 0; margin: 0; padding: 0.35rem 0.6rem; border-radius: 0.5rem; line-height: 1.25;
  background: #8E6BBF22; font-size: clamp(0.72rem, 2.6vw, 0.95rem); overflow-wrap: break-word; }
ul.large li.harm { background: #D55E0022; }
ul.large b { display: block; font-size: clamp(1.02rem, 4.4vw, 1.6rem); }
ul.large span { display: block; }
dl.terms { max-width: 32rem; }
dl.terms dt { font-weight: 600; }
dl.terms dd { margin: 0 0 0.6rem; }
div.rows { overflow: auto; }
div.rows.long { max-height: 26rem; }
div.rows table { border-collapse: collapse; font-size: 0.9rem; width: 100%; }
div.rows th, div.rows td { padding: 0.3rem 0.6rem; text-align: left; border-bottom: 1px solid #8885; }
div.rows .number { text-align: right; font-variant-numeric: tabular-nums; }
@media (max-width: 640px) {
  div.rows.wide thead { position: absolute; clip-path: inset(50%); width: 1px; height: 1px; overflow: hidden; }
  div.rows.wide :is(table, tbody, tr) { display: block; }
  div.rows.wide tr { padding: 0.3rem 0; border-bottom: 1px solid #8885; }
  div.rows.wide td { display: flex; justify-content: space-between; gap: 1rem; padding: 0.1rem 0; border: 0; }
  div.rows.wide td:empty { display: none; }
  div.rows.wide td::before { content: attr(data-heading); flex: 1; text-align: left; font-weight: 400; }
  div.rows.wide td:first-child { font-weight: 600; }
  div.rows.wide td:first-child::before { content: none; }
}
"""
_KEPT = (f'[class*="st-key-kept-{place}-"] {{ --kept: {colour}; }}' for place, colour in enumerate(SCENARIO_COLOURS))
STYLE = f"<style>{_SHEET}{''.join(_KEPT)}</style>"


@cache
def _terms(code: str) -> tuple[re.Pattern[str], dict[str, str]]:
    meanings = {escape(term).lower(): escape(meaning) for term, meaning in glossary().items()}
    return re.compile(rf"\b({'|'.join(map(re.escape, meanings))})s?\b", re.IGNORECASE), meanings


def paragraph(text: str, look: str = "plain", width: Literal["stretch", "content"] = "stretch") -> None:
    """``look`` is ``plain``, ``answer``, ``aside``, ``strong``, ``leaning``, ``refused``, or ``wide``.

    A phone leaves out what is ``wide``.

    A glossary term's first use shows its meaning on a tap.
    """
    pattern, meanings = _terms(language.get())
    unused = dict(meanings)

    def marked(term: re.Match[str]) -> str:
        meaning = unused.pop(term[1].lower(), None)
        return f'<abbr tabindex="0" title="{meaning}">{term[0]}</abbr>' if meaning else term[0]

    if text:
        text = text.replace("−$", "−\u2060$")  # or a line could end at the minus sign
        role = ' role="alert"' if look == "refused" else ""
        st.html(f'<p class="{look}"{role} lang="{language.get()}">{pattern.sub(marked, escape(text))}</p>', width=width)


def large(figures: Sequence[Highlight]) -> None:
    items = (
        f'<li class="{"harm" * each.harm}"><b>{escape(each.value)}</b><span>{escape(each.label)}</span>'
        + f"<span>({escape(each.interval)})</span>" * bool(each.interval)
        + "</li>"
        for each in figures
    )
    if figures:
        st.html(f'<ul class="large" lang="{language.get()}">{"".join(items)}</ul>')


def script(code: str) -> None:
    """Run our own JavaScript. Nothing that a user wrote may be in it."""
    st.html(f"<script>{code}</script>", unsafe_allow_javascript=True)


def definitions() -> None:
    entries = (
        f"<dt>{escape(term)}</dt><dd>{escape(meaning)}</dd>"
        for term, meaning in sorted(glossary().items(), key=lambda e: e[0].lower())
    )
    st.html(f'<dl class="terms" tabindex="0" lang="{language.get()}">{"".join(entries)}</dl>')


def literal(text: str) -> str:
    """Text for a place that takes Markdown. A word joiner stops links and emoji, which ignore escapes."""
    text = re.sub(r"([:@]|www)(?=\S)", "\\1\u2060", " ".join(text.split()))
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", text)


def table(content: Table, title: str) -> None:
    """On a phone, each row of a wide table becomes a short list, so that no column is out of sight."""
    first_number, is_wide = len(content.headings) - content.numbers, len(content.headings) > 3

    def line(tag: str, cells: list[str]) -> str:
        looks = ["" if place < first_number else ' class="number"' for place in range(len(cells))]
        if is_wide:
            looks = [f'{look} data-heading="{escape(heading)}"' for look, heading in zip(looks, content.headings)]
        return "<tr>" + "".join(f"<{tag}{look}>{escape(cell)}</{tag}>" for look, cell in zip(looks, cells)) + "</tr>"

    body = "".join(line("td", cells) for cells in content.cells)
    look = "rows long" if content.scrolls else "rows"
    if is_wide:
        look += " wide"
    st.html(
        f'<div class="{look}" tabindex="0" role="region" aria-label="{escape(title)}"><table>'
        f"<thead>{line('th', content.headings)}</thead><tbody>{body}</tbody></table></div>"
    )
