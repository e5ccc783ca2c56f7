"""The brief on two A4 pages, unless more is added. Typst sets it from data, so no text is ever read as markup."""

import base64
import json
import re
import struct
from dataclasses import asdict
from pathlib import Path
from typing import Any

from couplesim.exports import letters
from couplesim.exports.contents import Contents, Section
from couplesim.exports.pictures import as_print
from couplesim.language.i18n import _, language
from couplesim.language.messages import InputError
from couplesim.presenting.story import Figure

_PAGES = 2
_LAYOUTS = ((11, 4), (10.5, 4), (10, 4), (9.5, 4), (9, 4), (9, 2), (8.5, 2), (8, 1), (7.5, 0))
"""Type sizes and the most charts in the first section, tried in turn until it fits."""


def picture_for(figure: Figure, wide: bool) -> dict[str, str]:
    """As a PNG inside an SVG: Typst takes only text from memory, and a confidential chart may not go to disk."""
    try:
        png = as_print(figure, wide)
    except InputError as error:
        return {"svg": "", "fault": str(error)}
    size = 'width="{}" height="{}"'.format(*struct.unpack(">II", png[16:24]))
    image = f'<image {size} href="data:image/png;base64,{base64.b64encode(png).decode()}"/>'
    return {"svg": f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>', "fault": ""}


def _section(section: Section) -> dict[str, Any]:
    figures = [
        {"title": each.title, "finding": each.finding} | picture_for(each, len(section.figures) == 1)
        for each in section.figures
    ]
    return {
        "title": section.title,
        "new_page": section.new_page,
        "lead": asdict(section.lead),
        "paragraphs": section.paragraphs,
        "notes": section.notes,
        "tables": list(map(asdict, section.tables)),
        "figures": figures,
    }


def as_pdf(found: Contents) -> bytes:
    import typst

    template = Path(__file__).with_name("brief.typ").read_bytes()
    data: dict[str, Any] = {
        "language": language.get(),
        "title": found.title,
        "sections": [_section(section) for section in found.sections],
        "headings": {"method": _("How sure we are, and our sources")},
        "terms": list(found.terms(found.text(False)).items()),
        "method": found.essentials,
        "closing": f"{found.caveat} {found.credit}",
    }
    if absent := letters.missing(json.dumps(data, ensure_ascii=False)):
        note = _(
            "Some letters of a name have no font on this machine, and are printed as “?”. The HTML brief has them."
        )
        data["sections"][0]["notes"].append(note)
    data = letters.set_out(data, absent)

    def set_in(**layout: float) -> tuple[bytes, int]:
        inputs = {"brief": json.dumps(data | layout)}
        pdf: Any = typst.compile(template, format="pdf", sys_inputs=inputs, font_paths=letters.font_paths())
        return pdf, len(re.findall(rb"/Type\s*/Page\b", pdf))

    for size, charts in _LAYOUTS:
        pdf, pages = set_in(size=size, charts=charts, method_apart=False)
        if pages <= _PAGES + found.pages_added:
            break
    return pdf if pages >= _PAGES else set_in(size=size, charts=charts, method_apart=True)[0]
