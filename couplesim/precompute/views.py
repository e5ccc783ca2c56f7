"""The results behind the pages' default views, so that a first visitor waits for no compiler.

After a change to an analysis, ``python -m couplesim.precompute.views`` rewrites them without the source files.
"""

from couplesim.analyses.running import compute, view_file
from couplesim.runtime.paths import PRECOMPUTED
from couplesim.scenarios.catalogue import default_views


def write_views() -> None:
    packed = {view_file(scenario): compute(scenario).pack() for scenario in default_views()}
    (PRECOMPUTED / "views").mkdir(exist_ok=True)
    for stale in PRECOMPUTED.glob("views/*.json.z"):
        stale.unlink()
    for path, content in packed.items():
        path.write_bytes(content)


if __name__ == "__main__":
    write_views()
