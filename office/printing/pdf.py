"""A document as HTML for paper.css, and so as PDF/A."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby, islice
from typing import assert_never

from office.printing.blocks import (
    Aside,
    Bullets,
    Column,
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
    Subheading,
    Table,
    TableRow,
    Total,
    lines,
    outline,
)
from office.printing.columns import TableLayout, fit_columns, is_short, split_across
from office.printing.engine import html_to_pdf
from office.printing.fonts import STAND_IN, with_stand_ins
from office.printing.listing import LONG_TABLE_ROWS, PlainTextRows
from office.printing.runs import PAGE_OF_PAGES, RunStyle, plain_text, runs
from office.printing.typesetting import formula_html
from office.text import Message

_SHORT_GROUP_ROWS = 8  # so many stay on the page of their subheading
_ROWS_BETWEEN_RULES = 10
_ABOUT_STAND_INS = Message(
    "A code in square brackets that begins with U+ is the Unicode number of a character that no font could print."
)

_TAGS = {
    RunStyle.STRONG: "<b>{}</b>",
    RunStyle.ASIDE: "<small>{}</small>",
    RunStyle.LETTER: "<i>{}</i>",
    RunStyle.INDEX: "<sub>{}</sub>",
    RunStyle.PAGE: '<span class="page">{}</span>',
    RunStyle.PAGES: '<span class="pages">{}</span>',
}


def pdf_of(document: Document, language: str) -> bytes:
    """Print a document as PDF/A. May raise `PrintingUnavailable`."""
    return html_to_pdf(html_of(document, language))


def html_of(document: Document, language: str) -> str:
    """Write a document as the HTML that is printed, with a stand-in for each character that no font has."""
    title = escape(plain_text(document.title, language))
    author = escape(plain_text(document.author, language))
    mark = escape(plain_text(document.mark, language))
    head = (
        f'<!doctype html><html lang="{language}"><meta charset="utf-8"><title>{title}</title>'
        f'<meta name="author" content="{author}"><meta name="generator" content="Tarifnik"><body>'
    )
    parts = [f'<div class="reference">{title}</div><div class="folio">{inline_html(PAGE_OF_PAGES, language)}</div>']
    if mark:
        parts.append(f'<div class="mark">{mark}</div><div class="watermark">{mark}</div>')
    writer = _HtmlWriter(language)
    for block in outline(document):
        parts.append(writer.block(block))
    body = with_stand_ins("".join(parts))
    if STAND_IN.search(body):
        body += writer.block(Paragraph(_ABOUT_STAND_INS, "note"))
    return head + body


def inline_html(content: Content, language: str) -> str:
    """Write content as escaped text with its bold, its indices and its line breaks."""
    parts = []
    for run in runs(content, language):
        html = escape(run.text).replace("\n", "<br>")
        for style in run.style:
            html = _TAGS[style].format(html)
        parts.append(html)
    return "".join(parts)


def _groups(rows: Sequence[TableRow]) -> list[list[TableRow]]:
    """Split rows into groups: each subheading with the rows under it."""
    groups: list[list[TableRow]] = []
    for row in rows:
        if groups and not isinstance(row, Subheading):
            groups[-1].append(row)
        else:
            groups.append([row])
    return groups


class _HtmlWriter:
    def __init__(self, language: str) -> None:
        self.language = language

    def tag(self, name: str, content: Content, style: str = "") -> str:
        opening = f'{name} class="{style}"' if style else name
        return f"<{opening}>{inline_html(content, self.language)}</{name}>"

    def block(self, block: Leaf) -> str:
        match block:
            case Paragraph():
                return self.tag("p", block.text, block.style)
            case SectionHeading(text, level, anchor, new_page):
                opening = f'h{level} id="{anchor}"' + (' class="new-page"' if new_page else "")
                return f"<{opening}>{inline_html(text, self.language)}</h{level}>"
            case Bullets(items):
                return f"<ul>{''.join(self.tag('li', item) for item in items)}</ul>"
            case Equation(formula, _, number):
                html = formula_html(formula, self.language)
                if not number:
                    return f'<p class="formula">{html}</p>'
                return f'<p class="formula numbered"><span>{html}</span><span class="number">({number})</span></p>'
            case LabelledValues(pairs):
                rows = (f"<tr>{self.tag('th', label)}{self.tag('td', value)}</tr>" for label, value in pairs)
                return f'<table class="facts">{"".join(rows)}</table>'
            case Table():
                return "".join(html for part in split_across(block, self.language) for html in self.table(part))
            case Signatures(signatures):
                return f'<table class="signatures">{"".join(map(self.signature, signatures))}</table>'
            case Contents(headings):
                links = (f'<a href="#{item.anchor}">{inline_html(item.text, self.language)}</a>' for item in headings)
                return f"<nav>{self.tag('p', Message('Contents'))}{''.join(links)}</nav>"
            case _:
                assert_never(block)

    def table(self, table: Table) -> Iterator[str]:
        layout = fit_columns(table, self.language)
        if table.caption:
            yield self.tag("p", table.caption, "caption")
        short = " short" if is_short(table, self.language) else ""
        yield f'<table class="grid{short}" style="font-size:{layout.size:.2f}pt">'
        yield from (f'<col style="width:{width:.1f}pt">' for width in layout.widths)
        yield f"<thead><tr>{self.cells('th', table.columns, [column.heading for column in table.columns])}</tr></thead>"
        text_columns = [position for position, column in enumerate(table.columns) if not column.figures]
        if len(table.rows) > LONG_TABLE_ROWS and len(text_columns) == 1:
            yield from self.plain_text_rows(table, text_columns[0], layout)
        else:
            for group in _groups(table.rows):
                kept_whole = isinstance(group[0], Subheading) and len(group) <= _SHORT_GROUP_ROWS
                yield '<tbody class="short">' if kept_whole else "<tbody>"
                yield from (self.row(table.columns, row) for row in group)
        yield "</table>"

    def plain_text_rows(self, table: Table, text_column: int, layout: TableLayout) -> Iterator[str]:
        """Write the rows of a very long table as lines of text, several to a cell."""
        rows: list[TableRow] = []
        for row in table.rows:
            if isinstance(row, Subheading | Total):
                rows.append(row)
            else:
                cells = [plain_text(cell, self.language) for cell in row]
                cells[text_column] = with_stand_ins(cells[text_column])  # before it is measured
                rows.append(cells)
        setter = PlainTextRows([row for row in rows if isinstance(row, list)], text_column, layout)
        opening = f'<tr class="listing"><td colspan="{len(table.columns)}" style="tab-size:{setter.tab_stop:.0f}pt">'
        for is_plain, group in groupby(rows, lambda row: isinstance(row, list)):
            if not is_plain:
                yield from (self.row(table.columns, row) for row in group)
                continue
            printed = ("\n".join(setter.lines(row)) for row in group if isinstance(row, list))
            while bundle := "\n".join(islice(printed, _ROWS_BETWEEN_RULES)):
                yield f"{opening}{escape(bundle)}</td></tr>"

    def row(self, columns: Sequence[Column], row: TableRow) -> str:
        if isinstance(row, Subheading):
            return (
                f'<tr class="subheading"><td colspan="{len(columns)}">{inline_html(row.text, self.language)}</td></tr>'
            )
        if isinstance(row, Total):
            return f'<tr class="total">{self.cells("td", columns, row.cells)}</tr>'
        return f"<tr>{self.cells('td', columns, row)}</tr>"

    def cells(self, name: str, columns: Sequence[Column], cells: Sequence[Content]) -> str:
        pairs = zip(columns, cells, strict=True)
        return "".join(self.tag(name, cell, "figure" if column.figures else "") for column, cell in pairs)

    def signature(self, signature: Signature) -> str:
        cells = (
            self.tag("td", lines(signature.role, Aside(signature.remark))),
            f"<td>{self.tag('div', Message('signature'), 'line')}</td>",
            f"<td>{self.tag('div', signature.name, 'name')}{self.tag('div', Message('full name'), 'line')}</td>",
        )
        return f"<tr>{''.join(cells)}</tr>"
