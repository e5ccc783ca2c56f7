"""A user's file in memory: unpacked within a size limit, and decoded if it is text."""

import bz2
import codecs
import gzip
import io
import lzma
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import IO, Any

from couplesim.messages import InputError

MOST_BYTES = 400 * 10**6
_STREAMS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_DATA = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".dta", ".sav", ".zsav", ".rda", ".rdata", ".rds")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def _too_large(name: str) -> InputError:
    return InputError("“{name}” holds more than {limit:int} MB, which is the limit.", name=name, limit=MOST_BYTES / 1e6)


def _bounded(name: str, stream: IO[bytes]) -> bytes:
    """Read in pieces, since one read up to the limit would reserve that much memory for any file."""
    content = io.BytesIO()
    with stream:
        while piece := stream.read(2**20):
            if content.tell() + len(piece) > MOST_BYTES:
                raise _too_large(name)
            content.write(piece)
    return content.getvalue()


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)

    @classmethod
    def at(cls, source: "str | Path | File") -> "File":
        if isinstance(source, File):
            return source
        path = Path(source)
        try:
            if path.stat().st_size > MOST_BYTES:
                raise _too_large(path.name)
            return cls(path.name, _bounded(path.name, path.open("rb")))
        except OSError as error:
            raise InputError("Cannot read “{name}”: {cause}.", name=str(path), cause=error.strerror) from None

    def unpacked(self) -> "File":
        """The file inside any compression. A workbook is a zip file too, and is only checked for size."""
        try:
            for magic, opener in _STREAMS.items():
                if self.content.startswith(magic):
                    return File(self.name, _bounded(self.name, opener(io.BytesIO(self.content))))
            return self._unzipped() if self.content.startswith(b"PK\x03\x04") else self
        except (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile):
            raise InputError("“{name}” is a damaged or locked archive.", name=self.name) from None

    def _unzipped(self) -> "File":
        archive = zipfile.ZipFile(io.BytesIO(self.content))
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            raise _too_large(self.name)
        if "[Content_Types].xml" in archive.namelist():
            return self
        names = [
            n for n in archive.namelist() if n.lower().endswith(_DATA) and not PurePosixPath(n).name.startswith(".")
        ]
        names = [name for name in names if not name.lower().endswith(".txt")] or names  # a read-me, most likely
        if len(names) != 1:
            raise InputError("“{name}” must hold one data file, and holds {count}.", name=self.name, count=len(names))
        inner = File(names[0], _bounded(self.name, archive.open(names[0])))
        if inner.content.startswith(b"PK\x03\x04") and not inner.name.lower().endswith(".xlsx"):
            raise zipfile.BadZipFile
        return inner.unpacked()

    def text(self) -> str:
        """Every value that we read is plain ASCII or is checked, so a wrong guess at an old code page does no harm."""
        start = self.content[:400]
        encoding = next((name for mark, name in _MARKS.items() if start.startswith(mark)), "utf-8-sig")
        if encoding == "utf-8-sig" and start.count(0) > len(start) / 4:
            encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        try:
            return self.content.decode(encoding)
        except UnicodeDecodeError:
            return self.content.decode("cp1252", errors="replace")
