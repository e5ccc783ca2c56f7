"""Check an installed wheel from outside the checkout: check_install.py FOLDER_OF_ITS_PROGRAMS."""

import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.serving import serving
from benchmarks.visitor import Visitor
from couplesim.runtime.cache import release_digest

PROGRAMS, CASES = Path(sys.argv[1]), Path("tests/samples/cases").resolve()
AT = "--at 0.1,0.3,0.1,0.05,0.15,0.15"
COMMANDS = (
    "fit --example --save fit.json --people people.csv",
    "plan --country Kenya --budget 50",
    "funding --country Malawi --lose us=0.35 --over 3",
    "routes --country Malawi",
    "art --coverage 80%",
    "sdp --country Kenya --couples 5000",
    "dynamics --samples 200",
    "drivers --acute 7",
    "discordant --draws 1000",
    "report --country Senegal --out brief.html --language fr",
    "report --country Angola --out brief.pdf --language pt",
    "report --country Angola --out memo.docx",
    "region --countries Kenya,Uganda",
    "sweep study.toml --out swept",
    f"fit {CASES}/labels-reversed.dta --epidemic {CASES}/epidemic.rds {AT}",
    f"fit {CASES}/labels-accented.sav --epidemic {CASES}/percent-cells.xlsx {AT}",
    f"fit {CASES}/survey.ods --epidemic {CASES}/epidemic.dta {AT}",
)
DOWNLOADS = """
import couplesim as cs
from couplesim.exports import pictures, tables
from couplesim.runtime.cache import release_digest
from couplesim.presenting.story import tell
figure = tell(cs.Art(), cs.run(cs.Art())).figures["curve"]
tables.as_excel(figure, cs.Art(), []), pictures.as_png(figure)
print(release_digest())
"""


def call(folder: str, program: str, *arguments: str) -> str:
    done = subprocess.run(
        [PROGRAMS / program, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": ""},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        sys.exit(f"{arguments} failed:\n{done.stderr}")
    return done.stdout


with tempfile.TemporaryDirectory() as folder:
    Path(folder, "study.toml").write_text('analysis = "drivers"\ngrid.acute = [1, 5]')
    with ThreadPoolExecutor(2) as pool:
        for command, _ in zip(COMMANDS, pool.map(lambda line: call(folder, "couplesim", *line.split()), COMMANDS)):
            print("ran", command)
    if call(folder, "python", "-c", DOWNLOADS).strip() != release_digest():
        sys.exit("The wheel's release digest is not the checkout's, so its workers would refuse the checkout's sweeps.")
    for notebook in sorted(Path("examples").glob("*.ipynb")):
        call(folder, "jupyter-execute", shutil.copy(notebook, folder))
        print("ran", notebook.name)
    with serving(Path(folder) / "log", command=[str(PROGRAMS / "couplesim")], PYTHONPATH="") as server:
        for page in sorted(Path("pages").glob("*.py")):
            if Visitor(server, page.stem).failed:
                sys.exit(f"{page.stem} failed:\n{(Path(folder) / 'log').read_text()}")
            print("served", page.stem)
