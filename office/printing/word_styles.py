"""The blank DOCX: its paper and its named styles, so that an editor can restyle the whole document at once."""

from dataclasses import dataclass

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from office.printing.columns import TABLE_SIZE_PT, TEXT_WIDTH_PT

FONT = "Times New Roman"  # a DOCX carries no fonts, and every office has this one
_LOCALES = {"ru": "ru-RU", "en": "en-GB"}


@dataclass(frozen=True, slots=True)
class _Style:
    size: float = 11
    before: int = 0
    after: int = 5
    align: Align = Align.LEFT
    bold: bool = False
    italic: bool = False
    leads: bool = False  # stays on the page of the next paragraph


_STYLES = {
    "Normal": _Style(),
    "Body Text": _Style(align=Align.JUSTIFY),
    "Lead": _Style(leads=True),
    "Legend": _Style(),
    "Note": _Style(size=9.5),
    "Title": _Style(size=16, before=90, align=Align.CENTER, bold=True),
    "Subtitle": _Style(size=13, after=8, align=Align.CENTER),
    "Letterhead": _Style(after=12, align=Align.CENTER),
    "Approval": _Style(before=24),
    "Heading 1": _Style(size=13, before=14, bold=True, leads=True),
    "Heading 2": _Style(before=10, after=4, bold=True, leads=True),
    "Heading 3": _Style(before=8, after=4, bold=True, leads=True),
    "TOC Heading": _Style(before=70, bold=True, leads=True),
    "toc 1": _Style(after=3),
    "List Bullet": _Style(after=3),
    "Caption": _Style(size=10, before=7, after=3, italic=True, leads=True),
    "Equation": _Style(before=3, align=Align.CENTER),
    "Table Text": _Style(size=TABLE_SIZE_PT, before=2, after=2),
    "Table Figure": _Style(size=TABLE_SIZE_PT, before=2, after=2, align=Align.RIGHT),
    "Table End": _Style(size=4, after=0),
    "Header": _Style(size=10, after=0, align=Align.RIGHT, bold=True),
    "Footer": _Style(size=8, after=0),
}


def blank_document(language: str) -> Document:
    document = docx.Document()
    paper = document.sections[0]
    paper.page_width, paper.page_height = Mm(210), Mm(297)
    paper.left_margin, paper.right_margin = Mm(25), Mm(15)
    paper.top_margin = paper.bottom_margin = Mm(20)
    paper.header_distance = paper.footer_distance = Mm(9)
    for name, look in _STYLES.items():
        _define(document, name, look)
    styles = document.styles
    styles["Approval"].paragraph_format.left_indent = Mm(95)
    styles["Header"].font.all_caps = True
    styles["Footer"].paragraph_format.tab_stops.add_tab_stop(Pt(TEXT_WIDTH_PT), WD_TAB_ALIGNMENT.RIGHT)
    for setting in styles.element.iter(qn("w:lang")):
        setting.set(qn("w:val"), _LOCALES[language])
    # The library's template would open in Word 2010's compatibility mode.
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    return document


def _define(document: Document, name: str, look: _Style) -> None:
    styles = document.styles
    style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    # The template's own styles bring theme fonts, colours and rules.
    for leftover in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"):
        leftover.getparent().remove(leftover)
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.bold, font.italic = FONT, Pt(look.size), look.bold, look.italic
    font.color.rgb = RGBColor(0, 0, 0)
    layout.space_before, layout.space_after, layout.line_spacing = Pt(look.before), Pt(look.after), 1.05
    layout.alignment, layout.keep_with_next = look.align, look.leads
