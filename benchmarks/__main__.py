"""``make bench``. Every ratio comes from this one run."""

import importlib
import os
from pathlib import Path

import click

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

PARTS = ("kernels", "arithmetic", "scaling", "planner", "varying", "budgets", "briefs", "pages")
SLOW_PARTS = ("coverage", "shortcuts", "priorities", "load", "room", "first_visit")


@click.command()
@click.option(
    "--baselines",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Other plain versions, in place of benchmarks/plain.py.",
)
@click.argument("parts", nargs=-1, type=click.Choice(PARTS + SLOW_PARTS))
def main(baselines: Path | None, parts: tuple[str, ...]) -> None:
    from benchmarks.kernels import load_baselines

    for part in parts or PARTS:
        report = importlib.import_module(f"benchmarks.{part}").report
        report(*[load_baselines(baselines or Path(__file__).with_name("plain.py"))] * (part == "kernels"))


if __name__ == "__main__":
    main()
