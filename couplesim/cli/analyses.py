"""One subcommand for each analysis."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from couplesim.catalogue import PAGES
from couplesim.cli import flags, varying
from couplesim.cli.output import print_paragraph, print_table, print_tables
from couplesim.core.results import Result
from couplesim.core.running import compute, run
from couplesim.core.scenarios import Scenario
from couplesim.couples.fits import Fit, SavedFit
from couplesim.couples.settings import Fitted
from couplesim.couples.view import sources
from couplesim.files.receipts import Receipt
from couplesim.funding.settings import Funding
from couplesim.language.messages import InputError, Note
from couplesim.planner.settings import Plan
from couplesim.planner.view.sentences import counted_to
from couplesim.presenting.story import tell
from couplesim.presenting.terminal import progress_bar
from couplesim.presenting.vocabulary import words_for
from couplesim.region.settings import Region
from couplesim.runtime.writing import check_outputs, write
from couplesim.sharing.stored import read_scenario, scenario_json
from couplesim.validation.settings import Validate

OUTPUT_PATH = click.Path(dir_okay=False, path_type=Path)
Kind = TypeVar("Kind", bound=Scenario)


def say_read(*receipts: Receipt | None) -> None:
    """On standard error, which leaves the output to the result."""
    for receipt in filter(None, receipts):
        click.echo("\n  ".join(receipt.lines(short=True)), err=True)


def warn(notes: Sequence[Note]) -> None:
    for note in notes:
        click.echo(f"Warning: {note}", err=True)


def stored_scenario(file: str) -> Scenario:
    scenario, notes = read_scenario(file)
    warn(notes)
    return scenario


def check_files(given: dict[str, Any], *inputs: str | None, outputs: Sequence[tuple[Path | None, str]] = ()) -> None:
    """Check the files that every analysis takes, together with a command's own."""
    check_outputs([(given["save_scenario"], "JSON"), *outputs], [given["scenario"], given.get("fit"), *inputs])


def save_scenario(scenario: Scenario, given: dict[str, Any]) -> None:
    if given["save_scenario"]:
        write(given["save_scenario"], scenario_json(scenario), private=scenario.private)


def scenario_from(kind: type[Kind], given: dict[str, Any]) -> Kind:
    controls = kind.controls()
    values = {
        name: flags.parsed(controls[name], text)
        for name, text in given.items()
        if name in controls and text is not None
    }
    values |= flags.fixed_ranges(kind, given.get("set", ()))
    if "fit" in values:
        if values.keys() & {"country", "study", "acute"}:
            raise InputError("A saved fit takes the place of --country, --study and --acute.")
        values["fit"] = SavedFit.load(given["fit"])
    if given["scenario"]:
        stored = stored_scenario(given["scenario"])
        if kind is Region and isinstance(stored, Plan | Funding):
            stored, notes = Region.of(stored)
            warn(notes)
        if not isinstance(stored, kind):
            raise InputError(
                "“{file}” is a scenario for “couplesim {command}”.", file=given["scenario"], command=stored.analysis
            )
        if "fit" in kind.controls() and "country" in values:
            values = {"fit": None} | values
        return stored.at_each(values)
    return kind(**values)


def shared_options(kind: type[Scenario]) -> list[click.Option]:
    options = []
    if issubclass(kind, Fitted):
        options.append(click.Option(["--fit"], metavar="FILE", help="A saved fit, in place of the country and study."))
    if any(control.kind == "range" for control in kind.controls().values()):
        options.append(click.Option(["--set"], multiple=True, metavar="NAME=VALUE", help="Fix one sampled parameter."))
    return [
        *options,
        *varying.options(kind),
        click.Option(
            ["--scenario"], metavar="FILE", help="Start from a scenario file. Other flags change its settings."
        ),
        click.Option(["--save-scenario"], type=OUTPUT_PATH, help="Write these settings as a scenario file."),
        click.Option(["--json"], is_flag=True, help="Print every row as one JSON list."),
        click.Option(["--all"], is_flag=True, help="Print every table, not only the main ones."),
    ]


def show(scenario: Scenario, result: Result, given: dict[str, Any]) -> None:
    """The answer in sentences, and then one or two tables."""
    warn(result.notes)
    if given["json"]:
        click.echo(json.dumps(result.rows, allow_nan=False))
        return
    words, every = words_for(scenario), list(dict.fromkeys(item["quantity"] for item in result.rows))
    if isinstance(scenario, Fit) and "log_likelihood" in every:  # nothing was fitted, so there is no story
        return print_tables(words, result, every, None if given["all"] else 2)
    story = tell(scenario, result)
    for glance in [story.glances[key] for key in story.said] or [story.glance()]:
        print_paragraph(f"{glance.sentence} {glance.remark}")
    if isinstance(scenario, Validate):
        for figure in story.figures.values():
            print_paragraph(f"{figure.title}. {figure.finding}")
            if given["all"] or scenario.topic or figure.chart is None:
                print_table(figure.table(words, figure.rows))
    elif given["all"] or not story.tabled:
        print_tables(
            words,
            result,
            every if given["all"] else PAGES[scenario.analysis].headlines or every,
            None if given["all"] else 2,
        )
    else:
        for figure in (story.figures[key] for key in story.tabled if key in story.figures):
            print_table(figure.table(words, figure.rows))
    if isinstance(scenario, Fitted) and scenario.by_group(dict(scenario)):
        print_paragraph(sources.basis(scenario))
    if isinstance(scenario, Plan):
        print_paragraph(counted_to(scenario))


def answer(scenario: Scenario, given: dict[str, Any]) -> None:
    """Save the scenario if asked, run it, and print its result."""
    save_scenario(scenario, given)
    if varying.is_asked(scenario, given):
        return varying.answer(scenario, given)
    with progress_bar("Working", delay=1) as progress:
        # A check of the installed code should not be answered from a stored result.
        result = (compute if isinstance(scenario, Validate) else run)(scenario, progress)
    show(scenario, result, given)


def command(kind: type[Scenario]) -> click.Command:
    def analyse(**given: Any) -> None:
        check_files(given)
        answer(scenario_from(kind, given), given)

    return click.Command(
        kind.analysis, callback=analyse, params=[*flags.options(kind), *shared_options(kind)], help=kind.__doc__
    )
