"""The ``couplesim`` command."""

import os
from collections.abc import Sequence

import click

from couplesim.catalogue import SCENARIOS
from couplesim.cli.analyses import command
from couplesim.cli.batch import compile_models, precompute, sweep
from couplesim.cli.comparing import compare
from couplesim.cli.fitting import fit
from couplesim.cli.funding import funding
from couplesim.cli.output import spell_out_missing_letters
from couplesim.cli.planning import plan
from couplesim.cli.region import region
from couplesim.cli.report import report
from couplesim.cli.teaching import lesson
from couplesim.language.messages import InputError
from couplesim.lessons.room import USUAL_SIZE
from couplesim.runtime.compiled import before_compiling
from couplesim.version import __version__


def _explain_the_wait() -> None:
    click.echo("Compiling the model for this computer. This happens once, and can take up to a minute.", err=True)


@click.group(
    invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110}
)
@click.option("--host", help="The address to serve on.  [default: 127.0.0.1]")
@click.option(
    "--port", type=click.IntRange(1, 65535), help="The port to serve on.  [default: the first free from 8501]"
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option("--workshop", is_flag=True, help="Serve the local network, with a room for a class and its teacher.")
@click.option(
    "--room-size", type=click.IntRange(1, 2000), help=f"How many may join a workshop's room.  [default: {USUAL_SIZE}]"
)
@click.option(
    "--uploads/--no-uploads", default=None, help="Accept surveys and estimates.  [default: on, but off in a workshop]"
)
@click.version_option(__version__, prog_name="couplesim")
@click.pass_context
def cli(
    context: click.Context,
    host: str | None,
    port: int | None,
    no_browser: bool,
    workshop: bool,
    room_size: int | None,
    uploads: bool | None,
) -> None:
    """Where HIV infections in sub-Saharan Africa come from, and what would change that.

    With no command, serves the dashboard. For exploration and teaching.
    """
    if room_size and not workshop:
        raise InputError("--room-size is for a workshop: give --workshop too.")
    if context.invoked_subcommand is None:
        from couplesim.dashboard.server import serve

        serve(
            host, port, not no_browser, workshop, not workshop if uploads is None else uploads, room_size or USUAL_SIZE
        )
    elif context.invoked_subcommand != "compile":
        before_compiling.append(_explain_the_wait)
        context.call_on_close(before_compiling.clear)


for _kind in SCENARIOS.values():
    cli.add_command(command(_kind))
# The first five have options of their own.
for _command in (fit, funding, plan, region, lesson, report, compare, sweep, precompute, compile_models):
    cli.add_command(_command)


def _fail(message: str) -> int:
    click.echo(f"Error: {message}", err=True)
    return 2


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives one message and exit status 2."""
    # Our matrices are small, and the kernels have their own threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    spell_out_missing_letters()
    try:
        return cli.main(arguments, "couplesim", standalone_mode=False) or 0
    except click.ClickException as error:
        return _fail(error.format_message())
    except InputError as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(f"{error.strerror or error}: {error.filename}" if error.filename else str(error))
    except click.Abort:
        return 130
