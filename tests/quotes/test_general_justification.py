"""The justification of objects, stated rates, prices in money and lists, and where its figures come from."""

import re
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.management import call_command

from office.faults import Blocked
from tariffs.rating.operations.term import TermFactor
from tests.conftest import api_for, cases
from tests.general import MOTOR, NEW_DRIVER, PROPERTY, TRAVEL, YEAR, YOUNG_DRIVER, insured
from tests.printing.calculator import printed_formulas, sides_in_numbers, to_kopecks
from tests.quotes.making import draft
from tests.quotes.test_justification import assert_holds, printed, sample_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.justification import justification_document
from underwriting.quotes.models import Document, Quote

pytestmark = pytest.mark.usefixtures("unprinted")


def leave_out_the_term(monkeypatch):
    """Change the calculator, as a later release might."""
    monkeypatch.setattr(TermFactor, "apply", lambda self, cover: None)


def test_an_issued_quote_prints_what_was_stored_whatever_the_calculator_now_says(apiary, underwriter, monkeypatch):
    quote = issue_quote(draft(underwriter, end="2090-06-30"), underwriter)
    leave_out_the_term(monkeypatch)
    assert draft(underwriter, end="2090-06-30").premium == Decimal("1493.00")
    text = printed(Quote.objects.get(pk=quote.pk))
    assert "746.50 ₽" in text
    assert "1,493.00" not in text


def test_a_quote_of_1_0_0_that_now_prices_otherwise_is_not_printed(transactional_db, monkeypatch):
    call_command("restore", Path(__file__).parents[1] / "releases" / "1.0.0" / "backup.gz")
    quote = Quote.objects.get(status="issued")
    leave_out_the_term(monkeypatch)
    with pytest.raises(Blocked, match=r"33,163\.20"):
        justification_document(quote)
    answer = api_for(quote.author).get(f"/api/v1/quotes/{quote.pk}/justification.pdf?lang=en")
    assert (answer.status_code, answer.json()["errors"][0]["code"]) == (409, "amounts_differ")
    assert not Document.objects.filter(language="en").exists()


def test_a_reader_with_a_calculator_reaches_each_premium_of_the_general_cases(general_samples, underwriter):
    shipped = ("property", "motor-liability", "travel", "group-accident")
    known = [case for case in cases("general") if "premium" in case["expect"] and case["request"]["product"] in shipped]
    assert len(known) > 30
    for case in known:
        rate = {} if case["request"].get("currency", "RUB") == "RUB" else {"exchange_rate": "100"}
        rate = {"exchange_rate": "100"} if case["request"]["product"] == "travel" else rate
        formulas = printed_formulas(justification_document(sample_quote(underwriter, **case["request"] | rate)))
        premiums = [re.sub("[$€]", "", formula) for formula in formulas if re.match(r"P\d* = \d", formula)]
        reached = {to_kopecks(sides_in_numbers(formula)[0]) for formula in premiums}
        if case["request"]["product"] == "group-accident":
            reached = {(amount + Decimal("0.5")) // 1 for amount in reached}
        assert reached, case["name"]
        assert reached <= set(map(Decimal, case["expect"]["lines"])), case["name"]


def test_an_addition_is_added_and_a_rule_that_could_not_be_tried_is_named(general_samples, underwriter):
    flooded = insured("building", "20000000", "fire", "nature", "terrorism", inputs={"flood_zone": "yes"})
    text = printed(sample_quote(underwriter, **PROPERTY | {"objects": [flooded]}))
    assert_holds(
        text,
        "(0.036 + 0.05)",
        "0.015% (stated in the tariff)",
        "The total sum insured is 20,000,000.00 ₽",
        "39,400.00 ₽",  # 20 000 000 × (0.096 + 0.086 + 0.015) %
        "“A building over 80 years old needs a survey.”",
    )
    assert "statistics" not in text


def test_the_driver_who_set_the_coefficient_is_named(general_samples, underwriter):
    quote = sample_quote(underwriter, **MOTOR | {"lists": {"drivers": [YOUNG_DRIVER, NEW_DRIVER]}})
    assert_holds(printed(quote, "ru"), "Наибольшее значение по списку: Водители, № 2", "1 × 14 850,00 = 14 850,00 ₽")


def test_a_price_in_money_has_its_currency_in_figures_and_in_words(general_samples, underwriter):
    quote = sample_quote(underwriter, **TRAVEL, exchange_rate="100")
    assert_holds(printed(quote), "0.78 €", "7.80 € (Seven euros 80 cents)")
    assert_holds(printed(quote, "ru"), "7,80 € (Семь евро 80 центов)")


def test_a_bound_that_held_is_shown_and_alike_people_are_explained_once(general_samples, underwriter):
    facts = {"birth": "1965-03-01", "occupation": "driver"}
    person = {"sum_insured": "500000", "inputs": facts, "covers": [{"risk": "death"}]}
    text = printed(sample_quote(underwriter, "group-accident", **YEAR, objects=[person] * 40))
    assert text.count("0.18 × 1.9 × 1.6 × 0.93 = 0.508896%") == 1
    assert_holds(text, "500,000.00 × 1 × 0.5 / 100 = 2,500.00 ₽", "100,000.00 ₽")
