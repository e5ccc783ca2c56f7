"""Running a study. In a folder, each scenario is recorded as it finishes, so an interrupted sweep loses nothing."""

import itertools
import json
import os
import sqlite3
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.parquet as pq

from couplesim.catalogue import SCENARIOS
from couplesim.core import paths
from couplesim.core.results import VALUES, Result
from couplesim.core.running import compute
from couplesim.core.scenarios import Scenario
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError, Note
from couplesim.runtime.cache import release_digest
from couplesim.runtime.jobs import finished
from couplesim.runtime.threads import Progress, silent
from couplesim.runtime.writing import check_outputs, writing
from couplesim.sweeps.study import Changes, Study, read_study, study_of

if TYPE_CHECKING:
    import pandas as pd

_BATCH_ROWS = 50_000


@dataclass(frozen=True)
class Swept:
    scenarios: int
    resumed: int
    """How many had finished before this run."""
    failures: dict[int, str]
    notes: tuple[Note, ...] = ()


def _evaluate(analysis: str, start: Changes, changes: Changes, quantities: list[str]) -> bytes:
    result = compute(SCENARIOS[analysis](**start).at_each(changes))
    return Result(result.select(*quantities) if quantities else result.rows, result.notes).pack()


def _journal(folder: Path, study: Study) -> sqlite3.Connection:
    folder.mkdir(parents=True, exist_ok=True)
    journal, identity = (
        sqlite3.connect(folder / "progress.sqlite", timeout=0, isolation_level=None),
        (study.digest, release_digest()),
    )
    try:
        journal.executescript(
            "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
            "CREATE TABLE IF NOT EXISTS study (digest TEXT, release TEXT);"
            "CREATE TABLE IF NOT EXISTS done (scenario INTEGER PRIMARY KEY, result BLOB)"
        )
        journal.execute("INSERT INTO study SELECT ?, ? WHERE NOT EXISTS (SELECT * FROM study)", identity)
        same = journal.execute("SELECT * FROM study").fetchone() == identity
    except sqlite3.DatabaseError as error:
        journal.close()
        if not error.sqlite_errorname.startswith(("SQLITE_BUSY", "SQLITE_LOCKED", "SQLITE_NOTADB", "SQLITE_CORRUPT")):
            raise
        raise InputError(
            "Another sweep is using “{name}”, or its progress file is damaged.", name=str(folder)
        ) from None
    if not same:
        journal.close()
        raise InputError(
            "“{name}” holds a different study, or one from another version. Choose a new folder.", name=str(folder)
        )
    return journal


def _results(journal: sqlite3.Connection) -> Iterator[tuple[int, Result]]:
    return ((number, Result.unpack(packed)) for number, packed in journal.execute("SELECT * FROM done ORDER BY 1"))


def _typed(kinds: set[type]) -> pa.DataType:
    kinds = kinds - {type(None)}
    if kinds == {bool}:
        return pa.bool_()
    if kinds == {int}:
        return pa.int64()
    return pa.float64() if kinds <= {int, float} else pa.string()


def _write(path: Path, rows: Any) -> None:
    """Write ``rows()`` in batches, after a first pass for the columns' types."""
    kinds: dict[str, set[type]] = {}
    for item in rows():
        for key, value in item.items():
            kinds.setdefault(key, set()).add(type(value))
    schema = pa.schema(
        [(key, pa.float64() if key in VALUES else _typed(kinds[key])) for key in sorted(kinds, key=VALUES.__contains__)]
    )
    texts = [field.name for field in schema if field.type == pa.string() and kinds[field.name] - {str, type(None)}]

    with writing(path) as file, pq.ParquetWriter(file, schema) as writer:
        waiting = rows()
        while batch := list(itertools.islice(waiting, _BATCH_ROWS)):
            for item, key in itertools.product(batch, texts):
                if not isinstance(item.get(key), str | None):
                    item[key] = json.dumps(item[key], default=str)
            writer.write_table(pa.Table.from_pylist(batch, schema))


def _as_used(study: Study, changes: Changes, names: list[str]) -> Changes:
    """A setting that only other cases vary may still follow this one's changes, as a price follows the country."""
    used = dict.fromkeys(names)
    if used.keys() - changes.keys():
        with suppress(InputError):
            settings = study.start.at_each(study.fixed | changes).model_dump(mode="json")
            used = {name: paths.found(settings, name) for name in names}
    return used | changes


def _never_given(study: Study, results: Iterable[Result]) -> list[Note]:
    missing = dict.fromkeys(study.quantities)
    for result in results:
        missing = {name: None for name in missing if not result.select(name)}
        if not missing:
            break
    return [
        Note("No scenario has a row of “{name}”. It may need a setting that is off.", name=name) for name in missing
    ]


def _scenario_rows(study: Study, results: Iterable[tuple[int, Result]], failures: dict[int, str]) -> Iterator[Changes]:
    names = list(dict.fromkeys(name for changes in study.variations for name in changes))
    notes = {number: " ".join(map(str, result.notes)) for number, result in results if result.notes}
    for number, changes in enumerate(study.variations, 1):
        said = {"warnings": notes.get(number, ""), "error": failures.get(number, "")}
        yield {"scenario": number} | _as_used(study, changes, names) | said


def _publish(folder: Path, study: Study, journal: sqlite3.Connection, failures: dict[int, str]) -> None:
    _write(folder / "scenarios.parquet", lambda: _scenario_rows(study, _results(journal), failures))
    _write(
        folder / "results.parquet",
        lambda: ({"scenario": n} | item for n, result in _results(journal) for item in result.rows),
    )


def _each(study: Study, numbers: Sequence[int], scheduler: str | None) -> Iterator[tuple[int, bytes | str]]:
    """As each of these scenarios finishes: its packed result, or why it failed."""
    start = study.start.analysis, study.start.model_dump(mode="json")
    jobs = ((*start, study.fixed | study.variations[number - 1], study.quantities) for number in numbers)
    for place, future in finished(_evaluate, jobs, scheduler):
        outcome: bytes | str
        try:
            outcome = future.result()
        except Exception as error:  # one scenario's fault, whatever it is, must not sink the rest
            outcome = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        yield numbers[place], outcome


def _in_memory(study: Study, scheduler: str | None, progress: Progress) -> "pd.DataFrame":
    """A scenario that failed keeps one row, with its ``error``."""
    import pandas as pd

    total, outcomes = len(study.variations), {}
    for number, outcome in _each(study, range(1, total + 1), scheduler):
        outcomes[number] = outcome if isinstance(outcome, str) else Result.unpack(outcome)
        progress(len(outcomes) / total)
    failures = {number: outcome for number, outcome in sorted(outcomes.items()) if isinstance(outcome, str)}
    results = {number: outcome for number, outcome in sorted(outcomes.items()) if isinstance(outcome, Result)}
    if not results:
        raise InputError("Every scenario failed. {cause}", cause=failures[1])
    notes = [*study.notes, *_never_given(study, results.values())]
    if failures:
        message = N_("{count:int} of the scenarios failed: see the column “error”. {cause}")
        notes.append(Note(message, count=len(failures), cause=next(iter(failures.values()))))
    for note in notes:
        warnings.warn(str(note), stacklevel=3)

    rows = [{"scenario": number} | item for number, result in results.items() for item in result.rows]
    scenarios = pd.DataFrame(_scenario_rows(study, results.items(), failures))
    if not rows:
        return scenarios
    frame = scenarios.merge(Result(rows, scenario=study.start).table(), "left", "scenario", suffixes=("", "_of_row"))
    return frame[sorted(frame.columns, key=("warnings", "error").__contains__)]


def sweep(
    study_file: str | Path | Scenario | Mapping[str, Any],
    out: str | Path | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
    **parts: Any,
) -> Any:
    """Run a study: a file, the same as a dictionary, or a scenario with ``grid``, ``hypercube`` and other ``parts``.

    Without ``out``, this gives a data frame and writes nothing. With it, this runs the unfinished scenarios, writes
    ``scenarios.parquet`` and ``results.parquet`` there, and gives a ``Swept``.
    """
    inputs = []
    if isinstance(study_file, Scenario):
        study = study_of(parts, study_file)
    elif isinstance(study_file, Mapping):
        study = study_of({**study_file, **parts})
    elif parts:
        raise InputError("“{name}” does not belong here.", name=next(iter(parts)))
    else:
        study, inputs = read_study(Path(study_file)), [study_file]
    if out is None:
        return _in_memory(study, scheduler, progress)
    if not isinstance(out, str | os.PathLike):
        raise InputError("A sweep's second argument is a folder. Give the settings to vary as grid=….")
    folder = Path(out)
    if folder.is_dir():
        outputs = ("scenarios.parquet", "results.parquet", "progress.sqlite")
        check_outputs([(folder / name, "other") for name in outputs], [*inputs, study.scenario_file])
    try:
        return _run(study, folder, scheduler, progress)
    except sqlite3.Error as error:
        raise InputError(
            "Cannot write “{name}”: {cause}. Finished scenarios are kept: run the same command again to go on.",
            name=str(folder / "progress.sqlite"),
            cause=str(error),
        ) from None


def _run(study: Study, folder: Path, scheduler: str | None, progress: Progress) -> Swept:
    total, failures = len(study.variations), {}
    with closing(_journal(folder, study)) as journal:
        done = {number for (number,) in journal.execute("SELECT scenario FROM done")}
        left = [number for number in range(1, total + 1) if number not in done]
        for count, (number, outcome) in enumerate(_each(study, left, scheduler), len(done) + 1):
            if isinstance(outcome, str):
                failures[number] = outcome
            else:
                journal.execute("INSERT INTO done VALUES (?, ?)", (number, outcome))
            progress(count / total)
        _publish(folder, study, journal, failures)
        notes = [*study.notes, *_never_given(study, (result for _number, result in _results(journal)))]
    return Swept(total, len(done), dict(sorted(failures.items())), tuple(notes))
