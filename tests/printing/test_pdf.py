import os
import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

from office.printing.blocks import Column, Document, Equation, Paragraph, Section, Table
from office.printing.columns import TABLE_SIZE_PT, TEXT_WIDTH_PT, fit_columns
from office.printing.engine import html_to_pdf, own_assets_fetcher
from office.printing.notation import expression, symbol
from office.printing.pdf import pdf_of
from office.printing.typesetting import _picture
from office.text import Message
from tests.conftest import pdf_text

ROOT = Path(__file__).parents[2]
SIGNS = "₽ № α γ μ ≈ ≤ ё"


def document(*blocks, mark=""):
    return Document(title="Справка", blocks=blocks, mark=mark)


def pages(content):
    return PdfReader(BytesIO(content)).pages


def drawing(content):
    """Every glyph and line with its place. A font's tag depends on the machine, and is left out."""
    return [re.sub(rb"/[A-Z]{6} ", b"", page.get_contents().get_data()) for page in pages(content)]


def run_python(script, stdin=b"", **environment):
    command = [sys.executable, "-c", script]
    return subprocess.run(command, input=stdin, capture_output=True, check=True, cwd=ROOT, env=os.environ | environment)


def test_a_document_is_pdf_a_on_a4_in_its_own_embedded_fonts():
    content = pdf_of(document(Paragraph(SIGNS)), "ru")
    reader = PdfReader(BytesIO(content))
    (page,) = reader.pages
    fonts = [font["/DescendantFonts"][0]["/FontDescriptor"] for font in page["/Resources"]["/Font"].values()]
    assert SIGNS in pdf_text(content)
    assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
    assert b'pdfaid:part="2"' in reader.root_object["/Metadata"].get_data()
    assert reader.root_object["/OutputIntents"]
    assert {font["/FontName"].partition("+")[2] for font in fonts} == {"Tarifnik-Text", "Tarifnik-Math"}
    assert all("/FontFile2" in font for font in fonts)


def test_every_page_has_its_number_the_draft_mark_and_the_tables_heading():
    table = Table([Column("Заголовок")], [(f"строка {number}",) for number in range(60)])
    texts = [page.extract_text() for page in pages(pdf_of(document(table, mark=Message("Draft")), "ru"))]
    assert len(texts) == 2
    for number, text in enumerate(texts, 1):
        assert f"стр. {number} из 2" in text
        assert "ЧЕРНОВИК" in text
        assert "Заголовок" in text


def test_sections_tables_and_formulas_are_numbered():
    table, equation = Table([Column("x")], [("y",)], "Rates"), Equation(expression("a + b"), numbered=True)
    inner = Section("Inner", [table, equation])
    text = pdf_text(pdf_of(document(Section("First", [table, equation]), Section("Second", [inner])), "en"))
    for expected in ("1. First", "2. Second", "2.1. Inner", "Table 2. Rates", "(2)", "page 1 of 1"):
        assert expected in text


def test_text_stays_text_wherever_it_stands():
    typed = '<b>&amp;</b> {x} \\frac{1}{2} $y$ "'
    blocks = [
        Paragraph(Message("Comment: {comment}", comment=typed + "\x00\u202e")),
        Table([Column(typed)], [(typed,)]),
    ]
    content = pdf_of(Document(title=typed, author=typed, blocks=[Section(typed, blocks)]), "en")
    assert pdf_text(content).count(typed) == 5
    assert PdfReader(BytesIO(content)).metadata.author == typed


def test_a_symbol_in_a_sentence_reads_as_the_languages_own():
    sentence = Paragraph(Message("Comment: {comment}", comment=symbol("Tb")))
    assert "Комментарий:Tб" in pdf_text(pdf_of(document(sentence), "ru")).replace(" ", "")


def test_a_local_file_is_never_embedded(tmp_path):
    secret = tmp_path / "secret.txt"
    secret.write_text("secret")
    with pytest.raises(ValueError, match="may not load"):
        own_assets_fetcher().fetch(secret.as_uri())
    secret.with_suffix(".css").write_text("p::after { content: 'secret' }")
    assert (
        pdf_text(html_to_pdf(f'<link rel="stylesheet" href="{secret.with_suffix(".css").as_uri()}"><p>open')) == "open"
    )


def test_huge_figures_get_smaller_type_and_stay_within_the_page():
    table = Table([Column("Risk"), *[Column("Sum", figures=True)] * 4], [("Frost", *[Decimal(10**21)] * 4)])
    fit = fit_columns(table, "ru")
    assert fit.size < TABLE_SIZE_PT
    assert sum(fit.widths) == pytest.approx(TEXT_WIDTH_PT)


def test_a_very_long_table_keeps_each_row_together_and_loses_no_word():
    columns = [Column("No.", figures=True), Column("Name"), Column("Sum", figures=True)]
    rows = [(str(number), f"<Person {number}>", Decimal(number * 100) / 4) for number in range(1, 230)]
    text = pdf_text(pdf_of(document(Table(columns, [*rows, ("230", "word " * 40, 1)])), "en"))
    assert all(f"{number} <Person {number}> {number * 25:,} " in text for number in range(1, 230))
    assert text.count("word") == 40


def test_threads_print_what_one_would():
    def print_one(number):
        return drawing(pdf_of(document(Equation(expression("sqrt(a / 7)", a=number)), Paragraph(number)), "ru"))

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(print_one, range(9001, 9007)))
    _picture.cache_clear()
    assert together == [print_one(number) for number in range(9001, 9007)]


def test_a_machine_with_no_fonts_prints_the_same(tmp_path):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    sample = document(Section(SIGNS, [Paragraph(SIGNS), Equation(expression("alpha * 1.2 / n"))]))
    script = """
import pickle, sys
from office.printing.pdf import pdf_of
sys.stdout.buffer.write(pdf_of(pickle.load(sys.stdin.buffer), "ru"))
"""
    bare = run_python(script, pickle.dumps(sample), FONTCONFIG_FILE=str(tmp_path / "fonts.conf")).stdout
    assert drawing(bare) == drawing(pdf_of(sample, "ru"))


def test_without_pango_only_pdfs_fail_and_the_message_names_the_packages(tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libpango-1.0-0')")
    script = """
from office.printing import PrintingUnavailable, blocks, notation, pdf, word
sample = blocks.Document(title="", blocks=[blocks.Equation(notation.expression("a / b"))])
assert word.docx_of(sample, "en").startswith(b"PK")
try:
    pdf.pdf_of(sample, "en")
except PrintingUnavailable as error:
    print(error)
"""
    printed = run_python(script, PYTHONPATH=str(tmp_path)).stdout.decode()
    assert "apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0" in printed
