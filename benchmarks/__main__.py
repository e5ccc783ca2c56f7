"""``make bench``. Every ratio comes from this one run."""

import os
from pathlib import Path

import click

from benchmarks.printing import print_heading, print_row

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@click.command()
@click.option("--baselines", type=click.Path(exists=True, dir_okay=False, path_type=Path), required=True)
@click.argument("parts", nargs=-1, type=click.Choice(["kernels", "pages"]))
def main(baselines: Path, parts: tuple[str, ...]) -> None:
    from benchmarks import kernels, pages
    from couplesim.runtime.threads import at_most

    if "kernels" in parts or not parts:
        yardstick = kernels.load_baselines(baselines)
        print_heading("Work, on one core", "Baseline", "Ours", "Ratio")
        with at_most(1):
            for measure in (kernels.hypercube, kernels.simulation):
                t = measure(yardstick)
                print_row(
                    t.work, f"{1000 * t.baseline:,.0f} ms", f"{1000 * t.ours:.3g} ms", f"{t.baseline / t.ours:,.0f}×"
                )
    if "pages" in parts or not parts:
        pages.report()


main()
