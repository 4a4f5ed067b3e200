import re
from decimal import Decimal
from fractions import Fraction

import pytest

from office.printing.amounts import AmountInWords
from office.printing.notation import as_text, comes_to, expression, worked
from office.printing.runs import plain_text
from office.printing.typesetting import formula_html
from office.text import Message


@pytest.mark.parametrize(
    ("template", "values", "printed"),
    [
        ("a - (b - c)", {}, "a − (b − c)"),
        ("a - b - c", {}, "a − b − c"),
        ("(a + b) * c", {}, "(a + b) × c"),
        ("a / (b * c)", {}, "a / (b × c)"),
        ("(a / b) ** 2", {}, "(a / b)²"),
        ("a * -(b + c)", {}, "a × (−(b + c))"),
        ("min(a, 1.50)", {}, "min(a; 1.50)"),
        ("a - b", {"a": 1000, "b": Decimal("-0.50")}, "1,000 − (−0.50)"),
        ("a * b", {"a": Fraction(7, 12), "b": Fraction(1, 8)}, "(7 / 12) × 0.125"),
    ],
)
def test_a_formula_keeps_its_meaning_and_its_digits(template, values, printed):
    assert as_text(expression(template, **values), "en") == printed


def test_a_worked_formula_has_each_languages_symbols_and_marks():
    formula = worked("Tn", "To + Tr", comes_to(Fraction(3, 4), percent=True), To=Decimal("0.5"), Tr=Decimal("0.25"))
    assert as_text(formula, "ru") == "Tн = Tо + Tр = 0,5 + 0,25 = 0,75\u00a0%"
    assert as_text(formula, "en") == "Tn = To + Tr = 0.5 + 0.25 = 0.75%"


def test_a_sentence_that_ends_in_an_abbreviation_has_one_full_stop():
    assert plain_text(Message("By default: {value}.", value="100 л. с."), "ru") == "По умолчанию: 100 л. с."


def test_a_rounded_result_says_that_it_is_one():
    assert as_text(comes_to(Fraction(2, 3), 4), "en") == " ≈ 0.6667"


def test_equal_numbers_with_other_digits_do_not_share_a_cached_picture():
    short, long = (formula_html(expression("a / 3", a=Decimal(digits)), "en") for digits in ("0.47", "0.470"))
    assert 'alt="0.47 / 3"' in short
    assert 'alt="0.470 / 3"' in long


@pytest.mark.parametrize("wrap", ["1 / (1 + {})", "({}) / 2", "-({})", "min(1, {})"])
def test_a_deeply_nested_formula_is_drawn_only_in_its_innermost_parts(wrap):
    """ziamath's time doubles with each level, so the whole would never finish."""
    template = "1 / 3"
    for _ in range(40):
        template = wrap.format(template)
    pictures = re.findall('alt="(.*?)"', formula_html(expression(template), "en"))
    assert "1 / 3" in pictures[0]


def test_a_formula_too_long_for_a_picture_is_set_as_text_that_wraps():
    html = formula_html(expression(f"({' + '.join(['1000000'] * 20)}) / 7"), "en")
    assert "<img" not in html
    assert html.endswith("1,000,000)\u00a0/ 7")


@pytest.mark.parametrize(
    ("amount", "russian", "english"),
    [
        ("1.01", "Один рубль 01 копейка", "One rouble 01 kopeck"),
        ("0.05", "Ноль рублей 05 копеек", "Zero roubles 05 kopecks"),
        ("2002.22", "Две тысячи два рубля 22 копейки", "Two thousand and two roubles 22 kopecks"),
        ("21000000", "Двадцать один миллион рублей 00 копеек", "Twenty-one million roubles 00 kopecks"),
        ("-11.11", "Минус одиннадцать рублей 11 копеек", "Minus eleven roubles 11 kopecks"),
        ("900000000000000.99", "Девятьсот триллионов рублей 99 копеек", "Nine hundred trillion roubles 99 kopecks"),
    ],
)
def test_an_amount_is_spelt_out(amount, russian, english):
    words = AmountInWords(Decimal(amount))
    assert (words.in_language("ru"), words.in_language("en")) == (russian, english)


@pytest.mark.parametrize(
    ("amount", "currency", "russian", "english"),
    [
        ("21.02", "USD", "Двадцать один доллар США 02 цента", "Twenty-one US dollars 02 cents"),
        ("1.11", "EUR", "Один евро 11 центов", "One euro 11 cents"),
        ("3.21", "CNY", "Три китайских юаня 21 фэнь", "Three Chinese yuan 21 fen"),
        (
            "112.01",
            "GBP",
            "Сто двенадцать фунтов стерлингов 01 пенс",
            "One hundred and twelve pounds sterling 01 penny",
        ),
        ("2", "CHF", "Два швейцарских франка 00 сантимов", "Two Swiss francs 00 centimes"),
        ("1000.5", "KZT", "Одна тысяча тенге 50 тиынов", "One thousand tenge 50 tiyn"),
        ("4.04", "BYN", "Четыре белорусских рубля 04 копейки", "Four Belarusian roubles 04 kopecks"),
        ("2000002", "JPY", "Два миллиона две японские иены", "Two million and two Japanese yen"),
        ("5.25", "JPY", "Пять и 25/100 JPY", "Five and 25/100 JPY"),
        ("12.5", "THB", "Двенадцать и 50/100 THB", "Twelve and 50/100 THB"),
    ],
)
def test_an_amount_is_spelt_out_in_its_currency(amount, currency, russian, english):
    words = AmountInWords(Decimal(amount), currency)
    assert (words.in_language("ru"), words.in_language("en")) == (russian, english)
