import pytest

from tariffs.models import Insurer
from tests.conftest import api_for, client_for, pdf_text
from tests.endorsements.contracts import AUDIT, HIRING, INCREASE, STAFF, YEAR, endorse, issued, terminate
from underwriting.endorsements.documents import CALCULATION, endorsement_pdf
from underwriting.quotes.policy_numbers import set_policy_number

pytestmark = pytest.mark.usefixtures("samples")


def test_an_endorsement_is_printed_when_it_is_made_and_the_same_file_is_served_ever_after(underwriter):
    quote = issued(underwriter, AUDIT)
    endorse(quote, underwriter, {**INCREASE, "reason": "<i>Новый</i> филиал {x}"})
    kept = bytes(quote.documents.get(subject="endorsement-1").content)
    text = pdf_text(kept)
    assert "Дополнительное соглашение № 1" in text
    assert quote.number in text
    assert "премию 11 520,00 ₽ (Одиннадцать тысяч пятьсот двадцать рублей 00 копеек)" in text
    assert "Остальные условия договора остаются без изменений" in text
    sheet = pdf_text(endorsement_pdf(quote.endorsements.get(), "ru", CALCULATION))
    assert "Основание: <i>Новый</i> филиал {x}" in sheet
    assert "48 000,00 × 1,2 ×" in sheet

    terminate(quote, underwriter, "2027-11-01")
    assert client_for(underwriter, "ru").get(f"/quotes/{quote.pk}/endorsements/1.pdf").content == kept
    assert api_for(underwriter).get(f"/api/v1/quotes/{quote.pk}/endorsements/1.pdf?lang=ru").content == kept


def test_a_document_printed_later_shows_the_parties_and_the_contract_of_its_day(underwriter, unprinted):
    insurer = Insurer.objects.create(name_ru="Прежнее имя")
    quote = issued(underwriter, STAFF)
    set_policy_number(quote, underwriter, "ГС-1")
    first = endorse(quote, underwriter, {**HIRING, "count": 80})
    set_policy_number(quote, underwriter, "ГС-2")
    endorse(quote, underwriter, HIRING)
    insurer.name_ru, underwriter.last_name = "Новое имя", "Renamed"
    insurer.save()
    underwriter.save()
    text = pdf_text(endorsement_pdf(first, "en"))
    assert "is 80 in place of 100" in text
    assert "refunds 107,948.00 ₽" in text
    assert "is now 1,139,387.00 ₽" in text
    assert "to insurance contract No. ГС-1" in text
    assert "Прежнее имя" in text
    assert not any(later in text for later in ("Новое имя", "Renamed", "Endorsement No. 2"))


def test_a_termination_shows_each_payment_with_its_days(underwriter, unprinted):
    quote = issued(underwriter, AUDIT)
    endorse(quote, underwriter, INCREASE)
    text = pdf_text(endorsement_pdf(terminate(quote, underwriter, "2027-10-20"), "en", CALCULATION))
    assert "Refund: 9,504.00 ₽" in text
    assert "1 Jan 2027 48,000.00 365" in text
    assert "20 Oct 2027 11,520.00 73" in text


def test_an_indexation_of_many_lines_lists_them_in_an_appendix(underwriter, unprinted):
    lines = [{"risk": "group_1", "sum_insured": "1000000", "name": f"Person {number}"} for number in range(1, 26)]
    quote = issued(underwriter, {**STAFF, "lines": lines})
    made = endorse(quote, underwriter, {"kind": "indexation", "effective": "2027-07-01", "percent": "10"})
    _, _, appendix = pdf_text(endorsement_pdf(made, "en", CALCULATION)).partition("Appendix.")
    assert appendix.count("1,000,000.00 1,100,000.00 1 269.87") == 25
    assert "an annual rate of 0.53974%" in appendix
    assert "Person 25" in appendix
    assert "Total 6,746.75" in appendix


def test_a_reduction_under_a_plan_promises_no_refund_of_what_may_be_unpaid(general_samples, senior, unprinted):
    building = {"sum_insured": "100000000", "inputs": {"kind": "building"}, "covers": [{"risk": "fire"}]}
    quote = issued(senior, {"product": "property", **YEAR, "payment_plan": "halves", "objects": [building] * 2})
    reduction = endorse(quote, senior, {"kind": "amendment", "changes": [{"effective": "2027-02-01", "remove": 1}]})
    text = pdf_text(endorsement_pdf(reduction, "en"))
    assert "The premium is reduced by" in text
    assert "The insurer refunds any overpayment" in text


def test_an_amount_whose_digits_do_not_end_is_shown_as_money_and_not_as_a_fraction(underwriter, unprinted):
    termination = terminate(issued(underwriter, AUDIT), underwriter, "2027-12-22")
    text = pdf_text(endorsement_pdf(termination, "en", CALCULATION))
    assert text.count("1,315.068493") == 2  # 48 000 × 10 / 365, as a result and then in the refund's formula
    assert "shown to six decimals" in text
