import logging
import shutil
import tempfile
from io import BytesIO

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pypdf import PdfReader

from office.printing import engine
from office.printing.blocks import Column, Equation, Paragraph, Table
from office.printing.fonts import unprintable_characters, unprintable_warnings
from office.printing.notation import expression
from office.printing.pdf import pdf_of
from tests.conftest import pdf_text
from tests.printing.test_pdf import SIGNS, document, run_python


def test_a_character_that_no_font_has_is_printed_as_its_number_and_not_logged(caplog):
    with caplog.at_level(logging.WARNING):
        text = pdf_text(pdf_of(document(Paragraph("ООО «\U0003fffd»")), "en"))
    assert "ООО «[U+3FFFD]»" in text
    assert "the Unicode number of a character that no font could print" in text
    assert not caplog.records


def test_a_box_that_was_not_foreseen_is_replaced_too(caplog):
    with caplog.at_level(logging.WARNING):
        assert pdf_text(engine.html_to_pdf("<p>A\U0003fffdB")) == "A[U+3FFFD]B"
    assert not caplog.records


def test_a_very_long_table_has_stand_ins_too():
    rows = [(f"\U0003fffd{number}", number) for number in range(201)]
    text = pdf_text(pdf_of(document(Table([Column("Name"), Column("Sum", figures=True)], rows)), "en"))
    assert text.count("[U+3FFFD]") == 201


@pytest.mark.parametrize("text", [SIGNS, "Әлия Öztürk", "a\u200db\u00ad\ufe0f\u2028\n", "\ud800", ""])
def test_ordinary_and_invisible_characters_are_printable(text):
    assert unprintable_characters(text) == []


def test_the_warning_names_each_character_of_nested_data_once():
    data = {"policyholder": "\U0003fffd", "objects": [{"name": "\U0003fffc\U0003fffd", "count": 1}]}
    warning = unprintable_warnings(data)[0].message.in_language("en")
    assert "place: \U0003fffd [U+3FFFD], \U0003fffc [U+3FFFC]. Before issuing" in warning
    assert unprintable_warnings({"policyholder": "ООО «Ромашка»"}, None) == []


def write_font_with(character, path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((250, 700))
    pen.lineTo((500, 0))
    pen.closePath()
    glyph = pen.glyph()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "sign"])
    font.setupCharacterMap({ord(character): "sign"})
    font.setupGlyf({".notdef": glyph, "sign": glyph})
    font.setupHorizontalMetrics({".notdef": (500, 0), "sign": (500, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Installed", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(path)


def test_a_font_of_the_system_prints_what_ours_lack(tmp_path):
    write_font_with("王", tmp_path / "installed.ttf")
    settings = tmp_path / "fonts.conf"
    settings.write_text(f"<fontconfig><dir>{tmp_path}</dir><cachedir>{tmp_path}</cachedir></fontconfig>")
    script = """
import sys
from office.printing import blocks, fonts, pdf
assert fonts.unprintable_characters("Ван 王伟") == ["伟"]
sys.stdout.buffer.write(pdf.pdf_of(blocks.Document(title="", blocks=[blocks.Paragraph("Ван 王伟")]), "en"))
"""
    printed = run_python(script, FONTCONFIG_FILE=str(settings))
    assert "Ван王[U+4F1F]" in pdf_text(printed.stdout).replace(" ", "")
    assert printed.stderr == b""


@pytest.fixture
def temporary_folder(tmp_path, monkeypatch):
    """A printer that has loaded its fonts into a temporary folder of the test's own, and has printed once."""
    folder = tmp_path / "tmp"
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    engine._printer.cache_clear()
    engine.html_to_pdf("<p>plain")
    yield folder
    engine._printer.cache_clear()


def font_names(content):
    fonts = PdfReader(BytesIO(content)).pages[0]["/Resources"]["/Font"].values()
    return {font["/BaseFont"].partition("+")[2] for font in fonts}


def test_printing_survives_a_cleaned_temporary_folder(temporary_folder):
    sample = document(Paragraph(SIGNS), Equation(expression("sum(alpha * mu)")))
    shutil.rmtree(temporary_folder)
    printed = pdf_of(sample, "ru")
    assert SIGNS in pdf_text(printed)
    assert font_names(printed) == {"Tarifnik-Text", "Tarifnik-Math"}


def test_a_document_is_printed_again_if_the_folder_is_cleaned_meanwhile(temporary_folder, monkeypatch):
    printer = engine._printer()
    print_html = printer.print

    def clean_and_print(html):
        shutil.rmtree(temporary_folder)
        return print_html(html)

    monkeypatch.setattr(printer, "print", clean_and_print)
    assert font_names(pdf_of(document(Paragraph(SIGNS)), "ru")) == {"Tarifnik-Text", "Tarifnik-Math"}
