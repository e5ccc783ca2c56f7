"""The formats of a brief. One is declared here alone: its button, its file ending and its help follow."""

import importlib
from typing import TYPE_CHECKING, NamedTuple

from couplesim.language.i18n import N_

if TYPE_CHECKING:
    from couplesim.exports.contents import Contents


class Format(NamedTuple):
    label: str
    writer: str
    """Its module in this folder, and its function. They are loaded only when a brief is written."""
    in_toolbar: bool = False
    """Whether its button stands under every answer, and not only under “Share and keep”."""
    for_funding: bool = False
    """Whether it does so on the funding page."""
    is_signed: bool = False

    def write(self, contents: "Contents") -> str | bytes:
        module, function = self.writer.split(".")
        return getattr(importlib.import_module(f"couplesim.exports.{module}"), function)(contents)


FORMATS = {
    "pdf": Format(N_("Brief (PDF)"), "pdf.as_pdf", in_toolbar=True),
    "docx": Format(N_("Memo (Word)"), "memo.as_memo", in_toolbar=True, is_signed=True),
    "html": Format(N_("Brief (HTML)"), "webpage.as_html"),
    "xlsx": Format(N_("Workbook"), "tables.as_workbook", for_funding=True),
}
"""By file ending."""
