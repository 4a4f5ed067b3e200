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
class _ParagraphStyle:
    size: float = 11
    before: int = 0
    after: int = 5
    align: Align = Align.LEFT
    bold: bool = False
    italic: bool = False
    leads: bool = False  # stays on the page of the next paragraph


_STYLES = {
    "Normal": _ParagraphStyle(),
    "Body Text": _ParagraphStyle(align=Align.JUSTIFY),
    "Lead": _ParagraphStyle(leads=True),
    "Legend": _ParagraphStyle(),
    "Note": _ParagraphStyle(size=9.5),
    "Title": _ParagraphStyle(size=16, before=90, align=Align.CENTER, bold=True),
    "Subtitle": _ParagraphStyle(size=13, after=8, align=Align.CENTER),
    "Letterhead": _ParagraphStyle(after=12, align=Align.CENTER),
    "Approval": _ParagraphStyle(before=24),
    "Heading 1": _ParagraphStyle(size=13, before=14, bold=True, leads=True),
    "Heading 2": _ParagraphStyle(before=10, after=4, bold=True, leads=True),
    "Heading 3": _ParagraphStyle(before=8, after=4, bold=True, leads=True),
    "TOC Heading": _ParagraphStyle(before=70, bold=True, leads=True),
    "toc 1": _ParagraphStyle(after=3),
    "List Bullet": _ParagraphStyle(after=3),
    "Caption": _ParagraphStyle(size=10, before=7, after=3, italic=True, leads=True),
    "Equation": _ParagraphStyle(before=3, align=Align.CENTER),
    "Table Text": _ParagraphStyle(size=TABLE_SIZE_PT, before=2, after=2),
    "Table Figure": _ParagraphStyle(size=TABLE_SIZE_PT, before=2, after=2, align=Align.RIGHT),
    "Table End": _ParagraphStyle(size=4, after=0),
    "Header": _ParagraphStyle(size=10, after=0, align=Align.RIGHT, bold=True),
    "Footer": _ParagraphStyle(size=8, after=0),
}


def blank_document(language: str) -> Document:
    document = docx.Document()
    paper = document.sections[0]
    paper.page_width, paper.page_height = Mm(210), Mm(297)
    paper.left_margin, paper.right_margin = Mm(25), Mm(15)
    paper.top_margin = paper.bottom_margin = Mm(20)
    paper.header_distance = paper.footer_distance = Mm(9)
    for name, settings in _STYLES.items():
        _define(document, name, settings)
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


def _define(document: Document, name: str, settings: _ParagraphStyle) -> None:
    styles = document.styles
    style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    # The template's own styles bring theme fonts, colours and rules.
    for leftover in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"):
        leftover.getparent().remove(leftover)
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.bold, font.italic = FONT, Pt(settings.size), settings.bold, settings.italic
    font.color.rgb = RGBColor(0, 0, 0)
    layout.space_before, layout.space_after, layout.line_spacing = Pt(settings.before), Pt(settings.after), 1.05
    layout.alignment, layout.keep_with_next = settings.align, settings.leads
