"""One subcommand for each analysis."""

from typing import Any

import click

from couplesim.analyses.running import run
from couplesim.cli import flags
from couplesim.cli.output import print_result, progress_bar
from couplesim.scenarios.base import Scenario
from couplesim.scenarios.couples import Fitted
from couplesim.views import sources

HEADLINES = {
    "overview": ("route_share", "observed_sdp"),
    "routes": ("coefficient", "observed_share", "index_share"),
    "art": ("study_coverage", "study_incidence", "incidence", "averted_share", "incidence_share", "averted_per_100000"),
    "dynamics": (
        *("prevalence", "singles_share", "within_share", "within_share_in_couples", "within_share_in_discordant"),
        *("r0", "growing_share", "prevalence_elasticity", "prevalence_sensitivity", "discordance_elasticity"),
    ),
    "sdp": ("sdp", "infected_couples"),
}
"""What a command prints unless it is asked for everything."""


def scenario_from(kind: type[Scenario], given: dict[str, Any]) -> Scenario:
    controls = kind.controls()
    values = {
        name: flags.parsed(controls[name], text)
        for name, text in given.items()
        if name in controls and text is not None
    }
    return kind(**values | flags.fixed_ranges(kind, given.get("set", ())))


def command(kind: type[Scenario]) -> click.Command:
    def analyse(as_json: bool, everything: bool, **given: Any) -> None:
        scenario = scenario_from(kind, given)
        with progress_bar("Working", delay=1) as progress:
            result = run(scenario, progress)
        quantities = (
            list(dict.fromkeys(item["quantity"] for item in result.rows)) if everything else HEADLINES[kind.analysis]
        )
        print_result(result, quantities, as_json, sources.basis(scenario) if isinstance(scenario, Fitted) else "")

    options = flags.options(kind)
    if any(control.kind == "range" for control in kind.controls().values()):
        options.append(click.Option(["--set"], multiple=True, metavar="NAME=VALUE", help="Fix one sampled parameter."))
    options += [
        click.Option(["--json", "as_json"], is_flag=True, help="Print every row as one JSON list."),
        click.Option(["--all", "everything"], is_flag=True, help="Print every table, not only the main ones."),
    ]
    return click.Command(kind.analysis, callback=analyse, params=[*options], help=kind.__doc__)
