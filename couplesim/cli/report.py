"""``couplesim report``."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from couplesim.cli import flags
from couplesim.cli.analyses import OUTPUT_PATH, warn
from couplesim.cli.planning import calibration_from, estimate_files, estimate_options
from couplesim.core.countries import DEFAULT_COUNTRY, WEST_AFRICA, canonical, group_of
from couplesim.core.scenarios import Scenario
from couplesim.exploring.kept import Kept, Tag, with_the_one_on_screen
from couplesim.exploring.side_by_side import SideBySide
from couplesim.exports.formats import FORMATS
from couplesim.funding.settings import Funding
from couplesim.language.i18n import LANGUAGES, speaking
from couplesim.language.messages import InputError
from couplesim.region.settings import Region
from couplesim.runtime.writing import check_outputs, write
from couplesim.sharing.commands import flag
from couplesim.sharing.stored import View, open_file


def _country_and_scenarios(stored: Scenario | None, view: View, given: dict[str, Any]) -> tuple[str, list[Scenario]]:
    own = getattr(stored, "country", None)
    if own == WEST_AFRICA and view.country and group_of(view.country) == own:
        own = view.country
    calibration = calibration_from(given, own)
    if stored and not own and not calibration and "country" not in stored.controls() and not isinstance(stored, Region):
        return canonical(given["country"] or DEFAULT_COUNTRY), [stored]
    if not (country := given["country"] or (calibration.country if calibration else own)):
        raise InputError("A brief needs a country: give --country.")
    country = canonical(country)
    if stored and "calibration" in stored.controls() and not stored.by_group(dict(stored)):
        return country, [stored.but(country=country, calibration=calibration or dict(stored)["calibration"])]
    from couplesim.exports.contents import usual

    return country, [*usual(country, calibration)[: bool(calibration)], stored] if stored else usual(
        country, calibration
    )


_OF_A_MEMO = ("annex_from", "annex_to", "health_spending", "local_rate")


def _with_memo_flags(stored: Scenario | None, given: dict[str, Any]) -> Scenario | None:
    chosen = {
        name: flags.parsed(Funding.controls()[name], given[name]) for name in _OF_A_MEMO if given[name] is not None
    }
    if chosen and not isinstance(stored, Funding):
        raise InputError("{flag} needs a funding scenario's file.", flag=flag(next(iter(chosen))))
    return stored.but(**chosen) if stored and chosen else stored


@click.command(params=[*estimate_options(), *(each for each in flags.options(Funding) if each.name in _OF_A_MEMO)])
@click.option("--country", metavar="NAME", help="A country's name or ISO code.  [default: the scenario's]")
@click.option("--out", required=True, type=OUTPUT_PATH, help=f"The file to write: .{', .'.join(FORMATS)}.")
@click.option("--scenario", metavar="FILE", help="The scenario to make the brief of, such as a funding path or a plan.")
@click.option(
    "--language", type=click.Choice(list(LANGUAGES)), default="en", help="French and Portuguese are model-translated."
)
def report(out: Path, scenario: str | None, language: str, **given: Any) -> None:
    """Write a brief as a two-page PDF, a Word memo, one HTML file, or a workbook of all its numbers."""
    from couplesim.exports import contents

    form = FORMATS.get(out.suffix.lower()[1:])
    check_outputs([(out, None if form else "HTML")], [scenario, *estimate_files(given).values()])
    stored, notes, view, kept = open_file(scenario) if scenario else (None, [], View(), ())
    warn(notes)
    stored, focus = _with_memo_flags(stored, given), f"strategy_{view.strategy}" if view.strategy else None
    scenarios: list[Scenario]
    if isinstance(stored, Region) and not given["country"] and not estimate_files(given):
        scenarios, gather = [stored], partial(contents.for_region, stored, focus)
    else:
        country, scenarios = _country_and_scenarios(stored, view, given)
        gather = partial(contents.contents, country, *scenarios, focus=focus)
    with speaking(language):
        found = gather()
        if kept:
            shown = Kept(found.sections[-1].scenario, Tag(strategy=view.strategy, country=view.country))
            found = contents.with_comparison(found, SideBySide.of(with_the_one_on_screen(kept, shown), focus))
        written = (form or FORMATS["html"]).write(found)
    write(out, written, private=any(each.private for each in (*scenarios, *(other.scenario for other in kept))))
    click.echo(f"Wrote {out}", err=True)
