"""``--sensitivity`` and ``--vary``, for any page's command."""

import json
from typing import Any

import click

from couplesim.cli import flags
from couplesim.cli.output import print_paragraph, print_table
from couplesim.core.scenarios import Scenario
from couplesim.core.subjects import entry_of
from couplesim.language.messages import InputError
from couplesim.presenting.terminal import progress_bar
from couplesim.presenting.vocabulary import words_for


def options(kind: type[Scenario]) -> list[click.Option]:
    if not entry_of(kind).compares:
        return []
    found = [
        click.Option(["--sensitivity"], is_flag=True, help="Rank the assumptions, and say where the conclusion flips."),
        click.Option(
            ["--vary"],
            multiple=True,
            metavar="SETTING[=LOW:HIGH]",
            help="The answer along a setting; given twice, over a grid. With --sensitivity, a plausible range.",
        ),
        click.Option(["--figure"], metavar="NAME", help="With those two: another of the page's figures."),
        click.Option(["--reach"], metavar="LEVEL", help="With those two: a level for the figure to reach."),
    ]
    if "strategies" in kind.controls():
        found.append(
            click.Option(["--in-view"], metavar="NAME", help="With those two: the strategy, if not the first.")
        )
    return found


def is_asked(scenario: Scenario, given: dict[str, Any]) -> bool:
    if not entry_of(scenario).compares:
        return False
    if given["sensitivity"] or given["vary"]:
        return True
    if any(given.get(name) is not None for name in ("figure", "reach", "in_view")):
        raise InputError("--figure, --reach and --in-view go with --sensitivity or --vary.")
    return False


def _settings(scenario: Scenario, texts: tuple[str, ...]) -> tuple[list[str], dict[str, Any]]:
    """Their paths, and the ranges that they are given. A name may be spelt as its flag is."""
    paths, ranges = [], {}
    for text in texts:
        name, equals, span = text.partition("=")
        paths.append(path := name.strip().replace("-", "_"))
        if equals:
            kind = scenario.control_at(path).kind
            ranges[path] = [flags.number(end, kind == "share", kind == "whole") for end in span.split(":")]
    return paths, ranges


def answer(scenario: Scenario, given: dict[str, Any]) -> None:
    from couplesim.exploring.sensitivity import figures, library, sentences

    paths, ranges = _settings(scenario, given["vary"])
    level = None if given["reach"] is None else flags.number(given["reach"], given["reach"].strip().endswith("%"))
    asked = {"ranges": ranges, "figure": given["figure"], "level": level, "strategy": given.get("in_view")}
    if given["sensitivity"] and len(ranges) < len(paths):
        raise InputError("With --sensitivity, --vary gives a plausible range, as SETTING=LOW:HIGH.")
    if len(paths) > 2 and not given["sensitivity"]:
        raise InputError("--vary takes one setting for a curve, or two for a map.")
    with progress_bar("Working", delay=1) as progress:
        if given["sensitivity"]:
            result = library.sensitivity(scenario, **asked, progress=progress)
        else:
            result = library.vary(scenario, *paths, **asked, progress=progress)
    for note in result.notes:
        if given["json"] or str(note) not in result.said:
            click.echo(f"Warning: {note}", err=True)
    if given["json"]:
        click.echo(json.dumps(result.rows, allow_nan=False))
        return
    question = result.question
    assert question
    print_paragraph(f"{sentences.about_the_answer(question, result)} {result.said}")
    if given["sensitivity"]:
        figure = figures.tornado(question, result)
    else:
        figure = figures.curve(question, result, paths[0]) if len(paths) == 1 else figures.grid(question, result, paths)
    if figure.rows and (len(paths) < 2 or given["sensitivity"] or given["all"]):
        print_table(figure.table(words_for(scenario), figure.rows))
