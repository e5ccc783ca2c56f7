"""Every file that we write: it appears whole or not at all, and never takes the place of an input."""

import contextlib
import errno
import os
import secrets
import stat
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from couplesim.language.messages import InputError

_FORMATS = {
    "HTML": (".html", ".htm"),
    "JSON": (".json",),
    "CSV": (".csv",),
    "Excel": (".xlsx",),
    "PDF": (".pdf",),
    "other": (
        *(".doc", ".docx", ".odt", ".rtf", ".md", ".ppt", ".pptx", ".xls", ".ods", ".tsv", ".png", ".jpg"),
        *(".jpeg", ".svg", ".dta", ".sav", ".rds", ".rda", ".rdata", ".parquet", ".zip", ".gz", ".toml", ".yaml"),
    ),
}


def _cannot_write(path: Path, error: OSError) -> InputError:
    return InputError("Cannot write “{name}”: {cause}.", name=str(path), cause=error.strerror or str(error))


def _is_stream(path: Path) -> bool:
    """A pipe or a device, which holds nothing to lose and cannot be renamed onto."""
    return path.exists() and not path.is_file() and not path.is_dir()


def _identity(path: Path) -> object:
    """The same for every name of one file, hard links included."""
    try:
        status = path.stat()
    except OSError:
        name = os.path.realpath(path)
        return name.casefold() if sys.platform in ("darwin", "win32") else name
    return status.st_dev, status.st_ino


def _require_writable(path: Path) -> None:
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "its folder does not exist")
    if path.exists() and not os.access(path, os.W_OK):  # renaming would get round a file's own protection
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


def check_outputs(outputs: Iterable[tuple[Path | None, str | None]], inputs: Iterable[str | Path | None] = ()) -> None:
    """Refuse, before any work, an output that is an input or another output, or whose name promises another format.

    Each output comes with the format that it will have, or None where its ending chooses that.
    """
    read, written = {_identity(Path(name)) for name in inputs if name}, set()
    files = [(path, form) for path, form in outputs if path is not None and not _is_stream(path)]
    for path, _form in files:
        if (identity := _identity(path)) in read:
            raise InputError("“{name}” is one of the input files. Choose another name to write to.", name=str(path))
        if identity in written:
            raise InputError("“{name}” is given for two outputs. Give each its own name.", name=str(path))
        written.add(identity)
    for path, form in files:
        if form and any(path.suffix.lower() in endings for other, endings in _FORMATS.items() if other != form):
            raise InputError(
                "“{name}” would hold {form}, which its ending does not say. End its name with {ending}.",
                name=str(path),
                form=form,
                ending=_FORMATS[form][0],
            )
        try:
            _require_writable(path)
        except OSError as error:
            raise _cannot_write(path, error) from None


@contextlib.contextmanager
def _beside(target: Path, private: bool) -> Iterator[IO[bytes]]:
    _require_writable(target)
    unfinished = target.with_name(f".couplesim-{secrets.token_hex(6)}.partial")
    mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
    opening = 0o600 if private or mode is not None else 0o666
    try:
        with open(unfinished, "xb", opener=lambda name, flags: os.open(name, flags, opening)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            with contextlib.suppress(OSError):  # a memory stick may have no permissions to set
                unfinished.chmod(mode)
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)


@contextlib.contextmanager
def writing(path: Path, private: bool = False) -> Iterator[IO[bytes]]:
    """A file that takes the path's place once the block has finished. A new ``private`` one is its owner's alone."""
    try:
        with path.open("wb") if _is_stream(path) else _beside(Path(os.path.realpath(path)), private) as file:
            yield file
    except OSError as error:
        raise _cannot_write(path, error) from None


def write(path: Path, content: str | bytes, private: bool = False) -> None:
    """Text is written as UTF-8."""
    with writing(path, private) as file:
        file.write(content.encode() if isinstance(content, str) else content)
