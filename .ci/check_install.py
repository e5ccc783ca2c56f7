"""Check that an installed ``couplesim`` serves every page from outside the checkout: check_install.py PROGRAM."""

import sys
import tempfile
from pathlib import Path

from benchmarks.serving import serving
from benchmarks.visitor import Visitor

with (
    tempfile.TemporaryDirectory() as folder,
    serving(Path(folder) / "log", command=[sys.argv[1]], PYTHONPATH="") as server,
):
    for page in sorted(Path("pages").glob("*.py")):
        if Visitor(server, page.stem).failed:
            sys.exit(f"{page.stem} failed:\n{(Path(folder) / 'log').read_text()}")
        print("served", page.stem)
