"""``couplesim compare``."""

import json
from pathlib import Path
from typing import Any

import click

from couplesim.cli.analyses import OUTPUT_PATH, warn
from couplesim.cli.output import print_paragraph, print_table
from couplesim.core.running import run
from couplesim.exploring.comparison import joined, require_count, require_one_kind
from couplesim.exploring.kept import Kept, Tag, names, with_the_one_on_screen
from couplesim.exploring.side_by_side import SideBySide
from couplesim.language.i18n import LANGUAGES, speaking
from couplesim.language.messages import InputError
from couplesim.presenting.terminal import progress_bar
from couplesim.runtime.writing import check_outputs, write
from couplesim.sharing.stored import open_file

_PICTURES = (".png", ".svg")


def _named(files: tuple[str, ...]) -> list[str]:
    """Each by its file's name, with its folder where two have the same."""
    stems = [Path(file).stem for file in files]
    found = [stem if stems.count(stem) == 1 else f"{Path(file).parent.name}/{stem}" for file, stem in zip(files, stems)]
    return [name[-60:] for name in found]


def _read(files: tuple[str, ...]) -> list[Kept]:
    """One file alone gives the comparison that was saved in it."""
    opened = list(map(open_file, files))
    warn([note for each in opened for note in each.notes])
    if len(opened) == 1 and opened[0].kept:
        scenario, _notes, view, kept = opened[0]
        return with_the_one_on_screen(kept, Kept(scenario, Tag(strategy=view.strategy, country=view.country)))
    require_count(len(opened))
    require_one_kind({file: each.scenario for file, each in zip(files, opened)})
    return [
        Kept(each.scenario, Tag(name=name, colour=place, strategy=each.view.strategy, country=each.view.country))
        for place, (name, each) in enumerate(zip(_named(files), opened))
    ]


def _draw(comparison: SideBySide, out: Path) -> None:
    from couplesim.exports import pictures
    from couplesim.exports.basis import basis_of

    figure = next(iter(comparison.figures().values()), None)
    if figure is None:
        raise InputError("These scenarios have no chart to share.")
    basis = basis_of(figure, comparison.members[0].kept.scenario)
    picture = pictures.as_png(figure, basis) if out.suffix.lower() == ".png" else pictures.as_svg(figure, basis=basis)
    write(out, picture, private=any(member.kept.scenario.private for member in comparison.members))
    click.echo(f"Wrote {out}", err=True)


@click.command()
@click.argument("files", metavar="FILE FILE …", nargs=-1, required=True)
@click.option("--out", type=OUTPUT_PATH, help="Draw them on their page's main chart, as .png or .svg.")
@click.option("--language", type=click.Choice(list(LANGUAGES)), default="en", help="Of the picture.")
@click.option("--json", is_flag=True, help="Print every scenario's rows as one JSON list.")
@click.option("--differences", is_flag=True, help="Print the differences, and not the rows, as one JSON list.")
def compare(files: tuple[str, ...], out: Path | None, language: str, differences: bool, **given: Any) -> None:
    """Set two to four scenario files of one kind side by side."""
    if out and out.suffix.lower() not in _PICTURES:
        raise InputError("“{name}” must end with .png or .svg.", name=str(out))
    check_outputs([(out, None)], files)
    kept = _read(files)
    with progress_bar("Working", delay=1) as progress:
        results = joined({name: run(each.scenario, progress) for name, each in zip(names(kept), kept)})
    warn(results.notes)

    if out:
        with speaking(language):
            _draw(SideBySide.of(kept), out)
    if given["json"] or differences:
        click.echo(json.dumps((results.differences if differences else results).rows, allow_nan=False))
        return
    comparison = SideBySide.of(kept)
    table = comparison.table()
    print_table(table.table(comparison.words, table.rows))
    print_paragraph(table.finding)
