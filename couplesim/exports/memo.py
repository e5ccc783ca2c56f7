"""The brief as a Word memo, to edit and sign. Text is only ever added as text."""

import datetime
import io
import re
from typing import Any

from couplesim.exports.contents import Contents, Section
from couplesim.exports.pictures import as_inset
from couplesim.language.i18n import N_, _, language
from couplesim.language.messages import InputError
from couplesim.presenting.story import Figure, Highlight
from couplesim.presenting.tables import Table

_TAGS = {"en": "en-GB", "fr": "fr-FR", "pt": "pt-PT"}
_PURPLE = "5B3E96"
_PAGE_MM, _MARGIN_MM = (210, 297), 18
_TEXT_MM = _PAGE_MM[0] - 2 * _MARGIN_MM
_TALLEST_CHART_MM = 105
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_BETWEEN_WORDS = re.compile("\xa0(?=[^\\W\\d])")
"""A narrow cell must be free to break an amount between its words."""
_STYLES = {
    "Normal": (10, False, 5),
    "Title": (18, True, 6),
    "Heading 1": (13, True, 4),
    "Heading 2": (10.5, True, 2),
    "Answer": (11.5, True, 6),
    "Large Figure": (15, True, 0),
    "Table Text": (8.5, False, 0),
    "Table Number": (8.5, False, 0),
    "Gap": (6, False, 0),
    "Small": (8.5, False, 4),
}
"""Each one's size, whether it is bold, and the space after it, in points."""


def _element(tag: str, **attributes: str) -> Any:
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn

    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


class _Memo:
    def __init__(self, title: str) -> None:
        import docx
        from docx.shared import Mm

        self.document = docx.Document()
        page, about = self.document.sections[0], self.document.core_properties
        page.page_width, page.page_height = map(Mm, _PAGE_MM)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN_MM)
        page.footer_distance = Mm(9)
        about.title, about.author, about.comments = _NOT_IN_XML.sub("?", title), "couplesim", ""
        about.language = _TAGS[language.get()]
        about.created = about.modified = datetime.datetime.now(datetime.UTC)
        self.styles = self._styled()
        footer = page.footer.paragraphs[0]
        footer.add_run("couplesim · ")
        number = _element("fldSimple", instr="PAGE")
        number.append(footer.add_run("1")._r)
        footer._p.append(number)

    def _styled(self) -> dict[str, str]:
        """Returns each style's id: looking one up by name for every paragraph would take most of the time."""
        from docx.enum.style import WD_STYLE_TYPE
        from docx.enum.text import WD_ALIGN_PARAGRAPH
        from docx.oxml.ns import qn
        from docx.shared import Pt, RGBColor

        styles, found = self.document.styles, {}
        for tag in styles.element.iter(qn("w:lang")):
            tag.set(qn("w:val"), _TAGS[language.get()])
        for name, (size, bold, after) in _STYLES.items():
            if name not in styles:
                styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
            style = styles[name]
            for fonts in style.element.findall(f".//{qn('w:rFonts')}"):  # or the theme's would win
                fonts.getparent().remove(fonts)
            style.font.name, style.font.size, style.font.bold = "Arial", Pt(size), bold
            style.paragraph_format.space_after, style.paragraph_format.line_spacing = Pt(after), 1
            if name.startswith(("Title", "Heading")):
                style.font.color.rgb = RGBColor.from_string(_PURPLE)
                style.paragraph_format.space_before = Pt(0 if name == "Title" else 9)
            style.paragraph_format.keep_together = True
            if name.startswith(("Table", "Large")):  # so that a table stays on one page
                style.paragraph_format.keep_with_next = True
            found[name] = style.style_id
        styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        return found

    def _fill(self, paragraph: Any, text: str, style: str, bold: bool = False) -> Any:
        paragraph._p.style = self.styles[style]
        run = paragraph.add_run(_NOT_IN_XML.sub("?", text))
        if bold:
            run.bold = True
        return paragraph

    def paragraph(self, text: str, style: str = "Normal") -> Any:
        return self._fill(self.document.add_paragraph(), text, style) if text else None

    def to_fill_in(self, label: str, prompt: str) -> None:
        paragraph = self._fill(
            self.document.add_paragraph(), _("{label:text}: {value}", label=label, value=""), "Normal", True
        )
        paragraph.add_run(f"[{_(prompt)}]")
        paragraph.paragraph_format.space_after, paragraph.paragraph_format.keep_with_next = 0, True

    def _grid(self, rows: int, millimetres: list[float], ruled: bool) -> list[list[Any]]:
        from docx.shared import Mm

        table = self.document.add_table(rows, len(millimetres))
        table.autofit, cells = False, [list(row.cells) for row in table.rows]
        for place, width in enumerate(millimetres):
            table.columns[place].width = Mm(width)
            for line in cells:
                line[place].width = Mm(width)
        for place, row in enumerate(table.rows):
            row._tr.get_or_add_trPr().extend([_element("cantSplit"), *([] if place else [_element("tblHeader")])])
        borders, margins = _element("tblBorders"), _element("tblCellMar")
        if ruled:
            borders.extend(_element(side, val="single", sz="4", color="BBBBBB") for side in ("bottom", "insideH"))
        margins.extend(
            _element(side, w="30" if ruled else "80", type="dxa") for side in ("top", "left", "bottom", "right")
        )
        layout = table._tbl.tblPr.tblLayout
        layout.addprevious(borders)
        layout.addnext(margins)
        self.paragraph(" ", "Gap")
        return cells

    def large(self, figures: tuple[Highlight, ...]) -> None:
        for cell, each in zip(self._grid(1, [_TEXT_MM / len(figures)] * len(figures), ruled=False)[0], figures):
            shade = _element("shd", val="clear", color="auto", fill="FBEADE" if each.harm else "F1ECF8")
            cell._tc.get_or_add_tcPr().append(shade)
            self._fill(cell.paragraphs[0], each.value, "Large Figure")
            label = f"{each.label} ({each.interval})" if each.interval else each.label
            self._fill(cell.add_paragraph(), label, "Table Text")

    def table(self, table: Table) -> None:
        lines, others = [table.headings, *table.cells], len(table.headings) - 1
        first = _TEXT_MM * (0.36 if others < 4 else 0.2)
        widths = [first, *[(_TEXT_MM - first) / max(others, 1)] * others]
        if table.numbers and others == table.numbers + 1:  # its second column holds words too
            widths = [0.27 * _TEXT_MM, 0.45 * _TEXT_MM, *[0.28 * _TEXT_MM / table.numbers] * table.numbers]
        cells = self._grid(len(lines), widths, ruled=True)
        for number, (line, texts) in enumerate(zip(cells, lines)):
            for place, (cell, text) in enumerate(zip(line, texts)):
                style = "Table Number" if place >= len(texts) - table.numbers else "Table Text"
                self._fill(cell.paragraphs[0], _BETWEEN_WORDS.sub(" ", text), style, bold=number == 0)

    def chart(self, figure: Figure) -> None:
        from docx.shared import Mm

        self.paragraph(figure.title, "Heading 2")
        try:
            picture = self.document.add_picture(io.BytesIO(as_inset(figure)), Mm(_TEXT_MM))
        except InputError as error:
            self.paragraph(str(error))
        else:
            shrunk = min(Mm(_TALLEST_CHART_MM) / picture.height, 1)
            picture.width, picture.height = round(shrunk * picture.width), round(shrunk * picture.height)
            picture._inline.docPr.set("descr", _NOT_IN_XML.sub("?", f"{figure.title}. {figure.finding}"))
            self.document.paragraphs[-1].paragraph_format.keep_with_next = True
        self.paragraph(figure.finding, "Small")

    def section(self, section: Section) -> None:
        self.paragraph(section.title, "Heading 1")
        self.paragraph(section.lead.sentence, "Answer")
        if section.lead.figures:
            self.large(section.lead.figures)
        for text in (section.lead.remark, *section.paragraphs, *section.notes):
            self.paragraph(text)
        for figure in section.figures:
            self.chart(figure)
        for table in section.tables:
            self.table(table)


def as_memo(found: Contents) -> bytes:
    memo, out = _Memo(found.title), io.BytesIO()
    memo.paragraph(found.title, "Title")
    memo.to_fill_in(N_("Addressed to"), N_("name and post"))
    memo.to_fill_in(N_("Sent by"), N_("name and post"))
    memo.to_fill_in(N_("Date"), N_("day, month and year"))
    for section in found.sections:
        memo.section(section)
    memo.paragraph(" ")
    memo.to_fill_in(N_("Signed"), N_("name and post"))
    memo.paragraph(_("How sure we are, and our sources"), "Heading 1")
    terms = " ".join(
        _("{label:text}: {value}", label=term, value=meaning)
        for term, meaning in found.terms(found.text(False)).items()
    )
    for text in (*found.essentials, f"{found.caveat} {found.credit}", terms):
        memo.paragraph(text, "Small")
    memo.document.save(out)
    return out.getvalue()
