import re
from decimal import Decimal

import pytest

from office.printing.blocks import outline
from office.printing.pdf import html_of
from tariffs.models import Insurer
from tests.conftest import cases, pdf_text
from tests.printing.calculator import printed_formulas, sides_in_numbers, to_kopecks
from tests.quotes.making import discounted, draft
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import approve_quote, issue_quote
from underwriting.quotes.justification import justification_document, justification_pdf
from underwriting.quotes.models import AuthorityLimit
from underwriting.quotes.validation import validate_quote

pytestmark = pytest.mark.usefixtures("unprinted")


def printed(quote, language="en"):
    return pdf_text(justification_pdf(quote, language))


def sample_quote(author, product, **request):
    details = {"product": product, "policyholder": "ООО «Ромашка»", "start": "2027-01-01"}
    return create_quote(validate_quote(details | request), author)


def assert_holds(text, *expected):
    assert [words for words in expected if words not in text] == []


def test_an_issued_quote_has_all_seven_sections(samples, underwriter):
    """10 000 000 × 0.48 % × 0.70 × 0.94 × 1.05."""
    Insurer.objects.create(name_ru="АО «Пример»")
    quote = sample_quote(
        underwriter,
        "auditor-liability",
        end="2027-06-30",
        lines=[{"risk": "harm", "sum_insured": "10000000"}],
        inputs={"franchise_kind": "unconditional", "franchise_size": "2.5"},
        coefficients={"instalments": "1.05"},
        reasons={"instalments": "Два платежа"},
    )
    quote = issue_quote(quote, underwriter)
    Insurer.objects.update(name_ru="Другое имя")
    text = printed(quote, "ru")
    assert re.findall(r"(?<![\d.,])(\d)\. [А-Я]", text) == list("1234567")
    assert_holds(
        text,
        f"№ {quote.number}",
        "Страховщик АО «Пример» Страхователь ООО «Ромашка»",
        "с 01.01.2027 по 30.06.2027",
        "33 163,20 ₽ (Тридцать три тысячи сто шестьдесят три рубля 20 копеек)",
        "базовый тариф равен 0,48 %",
        "Строка таблицы: «свыше 2 % до 3 % включительно»",
        "Допустимые значения: 1,04–1,12. Обоснование андеррайтера: Два платежа",
        "0,48 × 0,70 × 1,05 × 0,94 = 0,331632 %",
        "10 000 000,00 × 1 × 0,331632 / 100 = 33 163,20 ₽",
        "45 14 923,44 Нагрузка 55 18 239,76",
        "Подготовил",
        "стр. 1 из",
    )
    assert "ЧЕРНОВИК" not in text


def test_a_reader_with_a_calculator_reaches_the_kopeck_of_every_known_case(samples, underwriter):
    known = [case for case in cases("quotes") if "premium" in case["expect"]]
    assert len(known) > 50
    for case in known:
        document = justification_document(sample_quote(underwriter, **case["request"]))
        premiums = [formula for formula in printed_formulas(document) if re.match(r"P\d* = \d", formula)]
        reached = [to_kopecks(sides_in_numbers(formula)[0]) for formula in premiums]
        assert sorted(reached) == sorted(map(Decimal, case["expect"]["lines"])), case["name"]


def test_a_group_quote_shows_pooled_perils_approved_rates_fractions_and_subtotals(samples, underwriter):
    lines = [
        {"risk": "group_3", "sum_insured": "1000000", "count": 114, "name": "Officers"},
        {"risk": "group_2", "sum_insured": "1000000", "count": 228},
        {"risk": "group_3", "sum_insured": "1000000", "count": 114},
    ]
    text = printed(sample_quote(underwriter, "state-service", end="2027-07-31", lines=lines, load="5"))
    assert_holds(
        text,
        "DRAFT",
        "Officers",
        "7/12",
        "94/95",
        "512,358.28",  # 2 × 114 000 000 × 0.38933 % × 94/95 × 7/12
        "weighted average rate 0.209244",  # (0.38933 + 0.33571) / 2 × 94/95 × 7/12 = 0.209244
        "Discharge as unfit 0.010022 0.026",
        "The approved rate of 0.38933% is used",
        "The computed rate is 0.41708%: the approved one does not follow from the statistics",
    )


def test_the_cap_the_commission_and_what_was_left_out_are_named(apiary, underwriter):
    lines = [{"risk": "frost", "sum_insured": "1000"}, {"risk": "bears", "sum_insured": "1000"}]
    text = printed(draft(underwriter, lines=lines, commission="7.5", **discounted("5")))
    assert_holds(
        text,
        "14.93 × 1 × 5 = 74.65%",
        "Frost The rate may not exceed 60%, and is lowered to it. 60%",
        "1,000.00 × 1 × 60 / 100 = 600.00 ₽",
        "“Shelter” — not stated: “Wintering”.",
        "“Guard” — not stated: “Dogs”, “Distance to the forest”.",
        "of which commission 7.5 71.51",  # of 600.00 + 353.50
        "The tariff allows a commission of up to 10%.",
    )


def test_a_formula_is_worked_with_its_facts_and_an_unmet_condition_is_named(apiary, underwriter):
    lines, inputs = [{"risk": "bears", "sum_insured": "1000"}], {"dogs": "2", "forest": "1.5", "winter": "shed"}
    document = justification_document(draft(underwriter, lines=lines, inputs=inputs, end="2090-02-28"))
    assert "K1 = (4 − x1) / (3 × x2) = (4 − 2) / (3 × 1.5) = 4 / 9" in printed_formulas(document)
    assert "“Shelter” — its condition is not met." in html_of(document, "en")


def test_a_users_text_stays_text(apiary, underwriter):
    typed = r"<img src=x> {0} \frac{1}{2} 5% $a$"
    lines = [{"risk": "bears", "sum_insured": "1000", "name": typed}]
    quote = draft(underwriter, policyholder=typed, lines=lines, coefficients={"keeper": "2"}, reasons={"keeper": typed})
    text = printed(quote)
    assert text.count(typed) == 3
    assert_holds(text, "Apiaries <b>&</b> {hives}", "Bears <script>", "Keeper's <i>skill</i>")


def test_the_approver_of_a_referred_quote_is_named(apiary, underwriter, make_user):
    AuthorityLimit.objects.create(role="underwriter", discount="10")
    senior = make_user("senior", "ivanova")
    senior.job_title = "Head of underwriting"
    senior.save()
    referred = issue_quote(draft(underwriter, **discounted("0.5")), underwriter)
    assert "awaits the decision" in html_of(justification_document(referred), "en")
    text = printed(approve_quote(referred, senior, "A client of long standing"))
    assert_holds(text, "by ivanova. Comment: A client of long standing", "Approved by Head of underwriting")


def test_a_long_list_is_summarised_by_risk_with_its_lines_in_an_appendix(apiary, underwriter):
    lines = [{"risk": ("frost", "bears")[n % 2], "sum_insured": "1000", "name": f"Hive {n + 1}"} for n in range(30)]
    body, _, appendix = printed(draft(underwriter, lines=lines)).partition("Appendix. The premium of each")
    assert_holds(body, "Frost 15 15,000.00 14.93 2,239.50", "2,239.50 + 1,060.50 = 3,300.00 ₽")
    assert "Hive 1" not in body
    assert all(f"{n} Hive {n} 1,000.00 1 {'149.30' if n % 2 else '70.70'}" in appendix for n in range(1, 31))


def test_the_body_of_the_longest_quote_is_no_longer_than_that_of_a_long_one(apiary, underwriter):
    def blocks(count):
        quote = draft(underwriter, lines=[{"risk": "frost", "sum_insured": "1000"}] * count)
        return len(outline(justification_document(quote)))

    assert blocks(5000) == blocks(21)
