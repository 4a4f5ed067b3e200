"""A document as DOCX, with real headings, tables, fields and equations."""

from collections.abc import Sequence
from datetime import UTC, datetime
from io import BytesIO
from typing import assert_never

from docx import table as word_tables
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph

from office.printing.blocks import (
    Aside,
    Bullets,
    Content,
    Contents,
    Document,
    Equation,
    LabelledValues,
    Leaf,
    Paragraph,
    SectionHeading,
    Signature,
    Signatures,
    Strong,
    Subheading,
    Table,
    Total,
    lines,
    outline,
)
from office.printing.columns import TABLE_SIZE_PT, TEXT_WIDTH_PT, fit_columns, is_short, split_across
from office.printing.equations import element, word_equation
from office.printing.notation import in_one_line
from office.printing.runs import PAGE_OF_PAGES, RunStyle, plain_text, runs
from office.printing.word_styles import blank_document
from office.text import Listed, Message

_FIELDS = {RunStyle.PAGE: "PAGE", RunStyle.PAGES: "NUMPAGES"}
_LONGEST_PROPERTY = 255
_LINE_TO_SIGN = "_" * 18


def docx_of(document: Document, language: str) -> bytes:
    """Write a document as a Word file."""
    writer = _DocxWriter(language)
    writer.frame(document)
    for block in outline(document):
        writer.block(block)
    content = BytesIO()
    writer.file.save(content)
    return content.getvalue()


class _DocxWriter:
    def __init__(self, language: str) -> None:
        self.language = language
        self.file = blank_document(language)
        # python-docx searches all styles on each use of a name, which takes most of the time of a long table.
        self.style_ids = {style.name: style.style_id for style in self.file.styles}
        self.bookmarks = 0

    def frame(self, document: Document) -> None:
        properties, paper = self.file.core_properties, self.file.sections[0]
        properties.title = plain_text(document.title, self.language)[:_LONGEST_PROPERTY]
        properties.author = plain_text(document.author, self.language)[:_LONGEST_PROPERTY]
        properties.created = properties.modified = datetime.now(UTC)
        properties.language, properties.comments = self.language, ""
        self.write(paper.header.paragraphs[0], document.mark, "Header")
        footer = self.write(paper.footer.paragraphs[0], document.title, "Footer")
        footer.add_run().add_tab()
        self.write(footer, PAGE_OF_PAGES, "Footer")

    def block(self, block: Leaf) -> None:
        match block:
            case Paragraph(text, style):
                self.prose([text], "Body Text" if style == "body" else style.capitalize())
            case SectionHeading():
                self.heading(block)
            case Bullets(items):
                self.prose(items, "List Bullet")
            case Equation():
                self.equation(block)
            case LabelledValues(pairs):
                self.plain_table((150, TEXT_WIDTH_PT - 150), pairs)
            case Table():
                for part in split_across(block, self.language):
                    self.table(part)
            case Signatures(signatures):
                self.plain_table((TEXT_WIDTH_PT - 270, 120, 150), [_signature_cells(item) for item in signatures])
            case Contents(headings):
                self.contents(headings)
            case _:
                assert_never(block)

    def prose(self, contents: Sequence[Content], style: str) -> None:
        for content in contents:
            if plain_text(content, self.language):
                self.paragraph(content, style)

    def paragraph(self, content: Content, style: str) -> WordParagraph:
        return self.write(self.file.add_paragraph(), content, style)

    def write(self, paragraph: WordParagraph, content: Content, style: str, size: float = 0) -> WordParagraph:
        paragraph._p.style = self.style_ids[style]
        for run in runs(content, self.language):
            if run.style in _FIELDS:
                _field(paragraph, "begin", _FIELDS[run.style])
                paragraph.add_run("1")
                _field(paragraph, "end")
                continue
            font = paragraph.add_run(run.text).font
            for flag, name in ((RunStyle.STRONG, "bold"), (RunStyle.LETTER, "italic"), (RunStyle.INDEX, "subscript")):
                if flag in run.style:
                    setattr(font, name, True)
            if size or RunStyle.ASIDE in run.style:
                font.size = Pt(size or TABLE_SIZE_PT - 0.5)
        return paragraph

    def heading(self, heading: SectionHeading) -> None:
        paragraph = self.paragraph(heading.text, f"Heading {heading.level}")
        paragraph.paragraph_format.page_break_before = heading.new_page or None
        self.bookmarks += 1
        paragraph._p.append(element("w:bookmarkStart", id=str(self.bookmarks), name=heading.anchor))
        paragraph._p.append(element("w:bookmarkEnd", id=str(self.bookmarks)))

    def contents(self, headings: Sequence[SectionHeading]) -> None:
        """Write the contents as a field that Word can refresh.

        It has no page numbers, since only Word knows where its pages end.
        """
        self.paragraph(Message("Contents"), "TOC Heading")
        for heading in headings:
            paragraph = self.paragraph("", "toc 1")
            if heading is headings[0]:
                _field(paragraph, "begin", r'TOC \o "1-1" \n \h')
            entry = paragraph.add_run(plain_text(heading.text, self.language))
            paragraph._p.append(element("w:hyperlink", entry._r, anchor=heading.anchor))
            if heading is headings[-1]:
                _field(paragraph, "end")

    def equation(self, equation: Equation) -> None:
        if equation.number:
            # Beside other text in its paragraph, Word would shrink an equation to inline size.
            _, middle, right = self.grid((30, TEXT_WIDTH_PT - 66, 36), 1).rows[0].cells
            self.write(right.paragraphs[0], f"({equation.number})", "Equation").alignment = WD_ALIGN_PARAGRAPH.RIGHT
            right.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
            paragraph = self.write(middle.paragraphs[0], "", "Equation")
        else:
            paragraph = self.paragraph("", "Equation")
        self.write(paragraph, in_one_line(equation.formula), "Equation")
        paragraph._p.append(word_equation(equation.formula, self.language, [run._r for run in paragraph.runs]))

    def grid(self, widths: Sequence[float], rows: int) -> word_tables.Table:
        grid: word_tables.Table = self.file.add_table(0, len(widths))
        grid.autofit = False
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = Pt(width)
        for _ in range(rows):
            grid.add_row()._tr.get_or_add_trPr().append(element("w:cantSplit"))  # type: ignore[no-untyped-call]
        self.paragraph("", "Table End")  # Word joins two tables that touch
        return grid

    def plain_table(self, widths: Sequence[float], rows: Sequence[Sequence[Content]]) -> None:
        for row, contents in zip(self.grid(widths, len(rows)).rows, rows, strict=True):
            for cell, content in zip(row.cells, contents, strict=True):
                self.write(cell.paragraphs[0], content, "Normal")

    def table(self, table: Table) -> None:
        if table.caption:
            self.paragraph(table.caption, "Caption")
        layout = fit_columns(table, self.language)
        size = 0 if layout.size == TABLE_SIZE_PT else layout.size
        grid = self.grid(layout.widths, len(table.rows) + 1)
        grid.style = "Table Grid"
        margins = (element(side, w="80", type="dxa") for side in ("w:left", "w:right"))
        grid._tbl.tblPr.xpath("w:tblLayout")[0].addnext(element("w:tblCellMar", *margins))
        grid.rows[0]._tr.get_or_add_trPr().append(element("w:tblHeader"))
        kept_whole = is_short(table, self.language)
        heading = Total([column.heading for column in table.columns])
        styles = ["Table Figure" if column.figures else "Table Text" for column in table.columns]
        for position, (word_row, row) in enumerate(zip(grid.rows, (heading, *table.rows), strict=True)):
            cells = word_row.cells
            if isinstance(row, Subheading):
                written = [self.write(cells[0].merge(cells[-1]).paragraphs[0], Strong(row.text), "Table Text", size)]
            else:
                contents = map(Strong, row.cells) if isinstance(row, Total) else row
                triples = zip(cells, contents, styles, strict=True)
                written = [self.write(cell.paragraphs[0], content, style, size) for cell, content, style in triples]
            if row is heading or isinstance(row, Subheading) or (kept_whole and position < len(table.rows)):
                for paragraph in written:
                    paragraph.paragraph_format.keep_with_next = True


def _signature_cells(signature: Signature) -> tuple[Content, ...]:
    cells = (
        lines(signature.role, Aside(signature.remark)),
        lines(_LINE_TO_SIGN, Aside(Message("signature"))),
        lines(signature.name or _LINE_TO_SIGN, Aside(Message("full name"))),
    )
    return tuple(Listed(("\n", cell), "") for cell in cells)


def _field(paragraph: WordParagraph, edge: str, instruction: str = "") -> None:
    """Open or close a field. What stands between the two is its last known value."""
    parts = [element("w:fldChar", fldCharType=edge)]
    if instruction:
        parts += [element("w:instrText"), element("w:fldChar", fldCharType="separate")]
        parts[1].text = instruction
    for part in parts:
        paragraph.add_run()._r.append(part)
