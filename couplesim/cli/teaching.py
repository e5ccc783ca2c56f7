"""``couplesim lesson``, which can also write a worksheet."""

from pathlib import Path
from typing import Any

import click

from couplesim.cli import flags
from couplesim.cli.analyses import OUTPUT_PATH, answer, check_files, save_scenario, scenario_from, shared_options
from couplesim.language.i18n import LANGUAGES, speaking
from couplesim.language.messages import InputError
from couplesim.lessons.settings import Lesson
from couplesim.runtime.writing import write


@click.command(params=[*flags.options(Lesson), *shared_options(Lesson)], help=Lesson.__doc__)
@click.option("--worksheet", type=OUTPUT_PATH, help="Write a PDF for learners, with the answers on its second page.")
@click.option(
    "--language",
    type=click.Choice(list(LANGUAGES)),
    help="The worksheet's. French and Portuguese are model-translated.",
)
def lesson(worksheet: Path | None, language: str | None, **given: Any) -> None:
    check_files(given, outputs=[(worksheet, "PDF")])
    scenario = scenario_from(Lesson, given)
    if worksheet is None:
        if language:
            raise InputError("--language is for a worksheet: give --worksheet too.")
        answer(scenario, given)
        return
    from couplesim.exports.worksheet import worksheet as make

    save_scenario(scenario, given)
    with speaking(language or "en"):
        write(worksheet, make(scenario))
    click.echo(f"Wrote {worksheet}", err=True)
    if given["json"]:
        answer(scenario, given)
