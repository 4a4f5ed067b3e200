"""Expected figures are those of the published methodologies that the samples come from."""

import re
from io import BytesIO

import docx
import pytest

from office.printing.pdf import html_of, pdf_of
from office.printing.word import docx_of
from tariffs.methodology.document import methodology_document
from tariffs.methodology.editions import Edition
from tariffs.models import Insurer
from tariffs.versions.in_force import current_version, current_versions
from tests.conftest import pdf_text

SECTIONS = [
    "1. Общие положения",
    "2. Обозначения и расчётные формулы",
    "3. Статистические данные и их источники",
    "4. Расчёт тарифных ставок",
    "5. Базовые страховые тарифы",
    "6. Поправочные коэффициенты",
    "7. Расчёт страховой премии и её изменений",
    "8. Структура тарифной ставки",
]


def in_word(version, language, edition=Edition.FILING):
    return docx.Document(BytesIO(docx_of(methodology_document(version, language, edition), language)))


def word_text(file):
    """Paragraphs and table rows in their order, with equations in their one-line form."""
    paragraphs = ("".join(paragraph.xpath(".//w:t/text()")) for paragraph in file.element.body.xpath(".//w:p"))
    return " ".join(" ".join(paragraphs).split())


def test_the_pdf_has_the_approval_block_every_section_and_the_products_figures(samples):
    Insurer.objects.create(name_ru="АО «Пример»", inn="7707083893")
    text = pdf_text(pdf_of(methodology_document(current_version("auditor-liability"), "ru"), "ru"))
    assert text.startswith("АО «Пример» ИНН 7707083893 УТВЕРЖДЕНО")
    assert [text.count(section) for section in SECTIONS] == [2] * 8  # in the contents, and in its place
    for expected in (
        "5231-У",
        "0,000928 3 730 000 17 916 000 40",
        "Вред третьим лицам 0,48 0,4827",
        "свыше 1 до 2 включительно 0,96 0,98",
        "0,62–0,80 0,65–0,84",
        "0,20 0,30 0,40 0,50 0,60 0,70 0,75 0,80 0,85 0,90 0,95 1,00",
        "Увеличение степени риска",
        "Нагрузка 55",
    ):
        assert expected in text
    assert "ПРОЕКТ" not in text


@pytest.mark.parametrize(
    ("product", "expected"),
    [
        ("job-loss-basic", ["may not exceed 95%", "of which commission 85", "Required when", "6.368"]),
        (
            "state-service",
            ["0.41708 0.38933", "All perils 150,000", "0.989474", "without discharge as unfit"],
        ),
        ("passenger-accident", ["from 1 h 1 min to 5 h inclusive 1.27 1.17 1.13", "0.94 — —", "only one of"]),
        ("job-loss-extended", ["17.90", "from 15 to 20 inclusive 0.80 0.80", "a declared emergency", "salary proper"]),
    ],
)
def test_each_sample_states_its_own_rules(samples, product, expected):
    text = word_text(in_word(current_version(product), "en"))
    assert [words for words in expected if words not in text] == []


def test_the_english_documents_hold_no_russian(samples):
    for version in current_versions():
        assert not re.search("[а-яё]", html_of(methodology_document(version, "en"), "en"), re.IGNORECASE)


def test_the_docx_has_real_headings_tables_fields_and_equations(drones):
    file = in_word(drones, "ru")
    body = file.element.body
    assert [paragraph.text for paragraph in file.paragraphs if paragraph.style.name == "Heading 1"] == SECTIONS
    assert all(table._tbl.xpath("w:tr[1]//w:tblHeader") for table in file.tables if table.style.name == "Table Grid")
    assert file.sections[0].footer._element.xpath(".//w:instrText/text()") == ["PAGE", "NUMPAGES"]
    assert file.sections[0].header.paragraphs[0].text == "Проект"
    gross = [math for math in body.xpath(".//m:oMath") if "".join(math.itertext()).startswith("Tб=")]
    assert ["".join(part.itertext()) for part in gross[0][-1]] == ["Tн×100", "100−f"]  # above and below the bar
    assert "Tб = (Tн × 100) / (100 − f)" in word_text(file)


def test_the_pdf_holds_every_word_of_the_docx_and_marks_a_draft_on_each_page(drones):
    printed = pdf_text(pdf_of(methodology_document(drones, "en"), "en"))
    file = in_word(drones, "en")
    prose = " ".join(file.element.body.xpath(".//w:p/w:r/w:t/text()"))
    assert {word for word in re.findall(r"[A-Za-z]{4,}|\d[\d.,]*\d", prose) if word not in printed} == set()
    assert printed.count("UNAPPROVED DRAFT") >= int(re.search(r"page 1 of (\d+)", printed).group(1))


def test_what_the_samples_lack_is_described_too(drones):
    text = word_text(in_word(drones, "en"))
    for expected in (
        "APPROVEDChief executiveOrder No. 17-од of 2 Mar 2026",
        "Drones <b>",
        "rest on these sources: ______",
        "standard deviation of a payout is known",
        "From the flight log.",
        "By the classes of pilots.",
        "from 51 to 60 inclusive 61 or more over 0 up to 5 inclusive 1.01 1.02 1.03 1.04 1.05 1.06 1.07",
        "ΔP = P0 × (K − 1) × (d / D)",
        "only whole months are refunded",
    ):
        assert expected in text


def test_each_language_keeps_its_own_paragraphs(drones):
    russian, english = ([paragraph.text for paragraph in in_word(drones, code).paragraphs] for code in ("ru", "en"))
    assert russian[russian.index("Первый абзац.") + 1] == "Второй абзац."
    assert english[english.index("The only paragraph.") + 1] == "2. Notation and formulas"


def test_a_control_character_in_a_text_does_not_break_the_docx(drones):
    drones.provisions_en = "Pasted\x07 from\x1b elsewhere"
    drones.save()
    assert "Pasted from elsewhere" in word_text(in_word(drones, "en"))


def test_only_the_review_edition_has_our_verdicts_warnings_and_hints(samples):
    for product, remark in (
        ("state-service", "does not follow"),
        ("auditor-liability", "With no franchise, leave this empty"),
        ("passenger-accident", "50,001"),
    ):
        filing, review = (word_text(in_word(current_version(product), "en", edition)) for edition in Edition)
        assert (remark in filing, remark in review) == (False, True), product


def test_the_load_is_printed_in_the_parts_that_were_stated(drones):
    drones.prevention_reserve, drones.actuary_en = "2.5", "Chief actuary"
    drones.save()
    text = word_text(in_word(drones, "en"))
    assert "of which the reserve for preventive measures 2.5" in text
    assert "profit" not in text
    assert "Chief actuary" in text[-200:]


def test_an_own_section_stands_where_it_was_put_and_its_text_stays_text(drones):
    text = "<b>{x}</b> $y$\n- one\n- two\nKind\tShare\nA\t11"
    drones.sections.create(code="a", name_ru="Расчёт", place="appendix", text_ru=text)
    drones.sections.create(code="b", name_ru="Оговорки", place="after_general", text_ru="Нет.")
    file = in_word(drones, "ru")
    headings = [paragraph.text for paragraph in file.paragraphs if paragraph.style.name == "Heading 1"]
    assert (headings[1], headings[-1]) == ("2. Оговорки", "Приложение 1. Расчёт")
    assert [paragraph.text for paragraph in file.paragraphs if "List" in paragraph.style.name][-2:] == ["one", "two"]
    assert [[cell.text for cell in row.cells] for row in file.tables[-1].rows] == [["Kind", "Share"], ["A", "11"]]
    assert "<b>{x}</b> $y$" in pdf_text(pdf_of(methodology_document(drones, "ru"), "ru"))
