"""``couplesim funding``, and the options for a funding path, which ``region`` shares."""

from pathlib import Path
from typing import Any

import click

from couplesim.cli import flags
from couplesim.cli.analyses import OUTPUT_PATH, Kind, answer, check_files, say_read, scenario_from, shared_options
from couplesim.cli.planning import (
    estimate_files,
    estimate_options,
    exchange_rates,
    price_options,
    with_estimates,
    with_prices,
)
from couplesim.economics.funders import FUNDERS
from couplesim.files import currencies
from couplesim.files.file import File
from couplesim.funding import words
from couplesim.funding.budgets import questions
from couplesim.funding.settings import LINES, Change, Floor, Funding
from couplesim.language.messages import InputError
from couplesim.presenting.terminal import progress_bar
from couplesim.runtime.writing import write

_TIMING = ("start", "over", "until")


def path_options(with_amounts: bool) -> list[click.Option]:
    amounts = [
        click.Option(["--add"], metavar="FUNDER=MILLIONS", multiple=True, help="A funder adds so many dollars a year."),
        click.Option(
            ["--amounts"],
            metavar="FUNDER=A:B:…",
            multiple=True,
            help="A funder's millions, year by year. The last holds.",
        ),
    ]
    return [
        click.Option(
            ["--lose"],
            metavar="FUNDER=SHARE",
            multiple=True,
            help=f"A funder withdraws a share, such as us=0.4. Funders: {', '.join(FUNDERS)}; or aid, or all.",
        ),
        *amounts * with_amounts,
        *(option for option in flags.options(Change) if option.name in _TIMING),
        click.Option(
            ["--protect", "protected"],
            metavar="PROGRAMME",
            multiple=True,
            help="These give way last, in place of treatment and pregnancy. “none” protects nothing.",
        ),
        click.Option(
            ["--keep", "floors"],
            metavar="PROGRAMME=SHARE",
            multiple=True,
            help="Protect this share of a programme, such as key_populations=0.5.",
        ),
    ]


def _pairs(flag: str, texts: tuple[str, ...]) -> list[tuple[str, str]]:
    for text in (text for text in texts if "=" not in text):
        raise InputError("{flag} takes a name, “=” and a value, not “{text}”.", flag=flag, text=text[:60])
    return [(name.strip(), value.strip()) for name, _, value in (text.rpartition("=") for text in texts)]


def with_path(scenario: Kind, given: dict[str, Any]) -> Kind:
    """A path in flags takes the place of a file's. Timing alone moves the file's."""
    controls = Change.controls()
    timing = {name: flags.parsed(controls[name], given[name]) for name in _TIMING if given[name] is not None}

    def change(funder: str, kind: str, text: str) -> Change:
        value: Any = (
            list(map(flags.number, text.split(":"))) if kind == "amounts" else flags.parsed(controls[kind], text)
        )
        return Change(funder=funder, **{kind: value}, **timing)

    changes = [
        change(funder, kind, text)
        for kind in ("lose", "add", "amounts")
        for name, text in _pairs(f"--{kind}", given.get(kind, ()))
        for funder in words.funders_in(name)
    ]
    stored: tuple[Change, ...] = dict(scenario)["changes"]
    if timing and not changes and not stored:
        raise InputError("--start, --over and --until need a funding path, such as --lose us=0.4.")
    scenario = scenario.but(changes=changes or [change.but(**timing) for change in stored])
    floors = [
        Floor(programme=programme, share=flags.parsed(Floor.controls()["share"], text))
        for name, text in _pairs("--keep", given["floors"])
        for programme in words.programmes_in(name)
    ]
    if floors:
        scenario = scenario.but(keep=floors)
    names = [name.strip() for text in given["protected"] for name in text.split(",")]
    protect = [each for name in names if name.lower() != "none" for each in words.programmes_in(name)]
    return scenario.but(protect=protect) if names else scenario


_TOTAL_ANSWERS = questions.TOTAL_CHOICES | questions.SHARE_CHOICES
_ABOUT_A_BUDGET = {
    "--line": "Which programme or funder a line of the budget is, or “ignore”. WORDS may be “row 5” or “column D”.",
    "--budget-total": "For a line that may be the total of others: count its parts, the whole, or both; or "
    "the numbers beside it are its shares.",
    "--budget-currency": "The currency of one column, or of every amount that names none.",
    "--budget-scale": "The scale of every amount that gives none.",
    "--budget-period": "How many years the amounts are for, or which, as in 2024-2026.",
    "--budget-year": "Which of the budget's years is today.  [default: the nearest to the last year of our data]",
    "--budget-funder": "Whose money it is, where the budget does not say.",
    "--budget-size": "An unusual size is right; or the file has only some funders, and our estimate gives the rest.",
    "--budget-sheet": "Which sheet, where several hold a budget.",
}


def _budget_options() -> list[click.Option]:
    forms: dict[str, dict[str, Any]] = {
        "--line": {"metavar": "WORDS=NAME", "multiple": True},
        "--budget-total": {"metavar": f"WORDS={'|'.join(_TOTAL_ANSWERS)}", "multiple": True},
        "--budget-currency": {"metavar": "[COLUMN=]CODE", "multiple": True},
        "--budget-scale": {"type": click.Choice(list(questions.SCALES), case_sensitive=False)},
        "--budget-period": {"metavar": "YEARS"},
        "--budget-year": {"metavar": "YEAR", "type": int},
        "--budget-funder": {"metavar": "FUNDER"},
        "--budget-size": {"type": click.Choice(list(questions.SIZES), case_sensitive=False)},
        "--budget-sheet": {"metavar": "NAME"},
    }
    return [
        click.Option(["--spending", "budget"], metavar="FILE", help="Your own budget, as you keep it."),
        *(click.Option([flag], help=text, **forms[flag]) for flag, text in _ABOUT_A_BUDGET.items()),
    ]


def _line_answer(text: str) -> str:
    """A programme or a funder may go by any of its names."""
    named = words.payer(text)
    return text.lower() if text.lower() in LINES else words.programme(text) or (named and named.funder) or text.lower()


def _answers(given: dict[str, Any]) -> questions.Answers:
    totals = {name: answer.lower() for name, answer in _pairs("--budget-total", given["budget_total"])}
    for choice in set(totals.values()) - _TOTAL_ANSWERS.keys():
        known = ", ".join(_TOTAL_ANSWERS)
        raise InputError("A line cannot be “{name}”. It can be one of {known}.", name=choice[:60], known=known)
    currencies = (text.rpartition("=") for text in given["budget_currency"])
    return questions.Answers(
        lines={name: _line_answer(answer) for name, answer in _pairs("--line", given["line"])},
        totals=totals,
        currencies={name.strip(): code for name, _, code in currencies},
        scale=given["budget_scale"],
        period=given["budget_period"],
        year=given["budget_year"],
        funder=words.funder_in(given["budget_funder"]) if given["budget_funder"] else None,
        size=given["budget_size"],
        sheet=given["budget_sheet"],
    )


def _with_budget(scenario: Funding, given: dict[str, Any]) -> Funding:
    if not given["budget"]:
        for flag in (flag for flag in _ABOUT_A_BUDGET if given[flag.strip("-").replace("-", "_")]):
            raise InputError("{flag} needs --spending.", flag=flag)
        return scenario
    if not (given["country"] or given["scenario"] or scenario.calibration):
        raise InputError("A budget needs a country: give --country.")
    from couplesim.funding import budget_file

    file, answers = File.at(given["budget"]), _answers(given)
    with progress_bar("Reading the budget", delay=1) as progress:
        own = budget_file.read(file, scenario.country, given["rates"], answers, scenario, progress)
    say_read(own.receipt)
    if own.local_rate and scenario.local_rate is None:
        code = currencies.of_country(scenario.country)
        click.echo(f"To show amounts in {code} at the same rate, add --local-rate {own.local_rate:.12g}", err=True)
    return scenario.but(spending=own.budget, changes=own.laid_over(scenario.changes))


@click.command(
    params=[
        *path_options(True),
        *flags.options(Funding),
        *estimate_options(),
        *price_options(),
        *shared_options(Funding),
        *_budget_options(),
    ],
    help=Funding.__doc__,
)
@click.option(
    "--template", type=OUTPUT_PATH, help="Write our estimate to correct for --spending, as .csv or .xlsx, and stop."
)
def funding(template: Path | None, **given: Any) -> None:
    form = "Excel" if template and template.suffix.lower() == ".xlsx" else "CSV"
    check_files(given, given["prices"], given["budget"], *estimate_files(given).values(), outputs=[(template, form)])
    if given["rates"] and not (given["prices"] or given["budget"]):
        raise InputError("--exchange-rate needs --prices or --spending.")
    given["rates"] = exchange_rates(given)
    scenario = with_estimates(with_path(scenario_from(Funding, given | {"calibration": None}), given), given)
    scenario = _with_budget(with_prices(scenario, given), given)
    given["rates"].require_used()
    if template:
        from couplesim.funding.budget_file import lines_in
        from couplesim.funding.budgets.template import as_csv, as_workbook

        write(template, (as_workbook if form == "Excel" else as_csv)(lines_in(scenario)), private=scenario.private)
        return
    answer(scenario, given)
