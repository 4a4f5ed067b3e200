"""Methodology No. 2, on the example in order 02-03-36: a 0.14, b 0.052, To 0.452, σ 0.013, Tn 0.48, Tb 0.69."""

from datetime import date
from decimal import Decimal

import pytest

from office.printing.pdf import pdf_of
from tariffs.methodology.document import methodology_document
from tariffs.product_files import export_version, import_version
from tariffs.versions.checks import check_version
from tariffs.versions.publishing import publish_version
from tests.admin.tab import Tab, route
from tests.conftest import api_for, client_for, pdf_text
from tests.methodology.test_document import in_word, word_text

EXAMPLE = {"loss_ratios": ["0.18", "0.26", "0.29", "0.36", "0.39"], "guarantee": "0.9", "load": "30"}
FILE = """
format: 2
product: crops
name: Урожай
load: 30
guarantee: 0.9
term_rule: none
risks:
  hail: {name: Град, loss_ratios: [0.18, 0.26, 0.29, 0.36, 0.39], first_year: 2021, reference_rate: 0.69}
document: {legal_basis: Методика (II)}
"""


def derive(user, **changes):
    return api_for(user).post("/api/v1/base-rates/", EXAMPLE | changes, format="json").json()


def test_the_orders_own_example(underwriter):
    answer = derive(underwriter, printed_gross="0.69")
    figures = [round(Decimal(answer[name]), places) for name, places in (("basic", 3), ("net", 2), ("gross", 4))]
    assert list(map(str, figures)) == ["0.452", "0.48", "0.6827"]
    assert answer["verdict"] == "rounding"
    assert [derive(underwriter, printed_gross=rate)["verdict"] for rate in ("0.68", "0.90")] == ["match", "mismatch"]
    amounts = {"yearly_sums": ["10000"] * 5, "yearly_payouts": [18, 26, 29, 36, 39]}
    assert derive(underwriter, loss_ratios=None, **amounts)["gross"] == answer["gross"]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"loss_ratios": ["0.1", "0.2"]}, "loss_ratios"),
        ({"loss_ratios": ["0.1"] * 7}, "loss_ratios"),
        ({"loss_ratios": ["0.3", "0.2", "0.1"]}, "loss_ratios"),  # next year's would be 0
        ({"loss_ratios": ["0.3", "-0.2", "1"]}, "loss_ratios"),
        ({"loss_ratios": ["0.3", "x", "1"]}, "loss_ratios.1"),
        ({"loss_ratios": "0.3"}, "loss_ratios"),
        ({"loss_ratios": [], "yearly_sums": [1, 0, 1], "yearly_payouts": [1, 1, 1]}, "yearly_sums"),
        ({"guarantee": "0.84"}, "guarantee"),
        ({"load": "100"}, "load"),
        ({"perils": []}, "perils"),
    ],
)
def test_what_gives_no_rate_is_refused_at_its_field(underwriter, changes, field):
    assert [error["field"] for error in derive(underwriter, **changes)["errors"]] == [field]


def test_it_goes_from_a_product_file_to_a_premium_and_into_both_documents(underwriter):
    draft = import_version(FILE)
    assert check_version(draft) == []
    assert export_version(import_version(export_version(draft))) == export_version(draft)
    version, api = publish_version(draft, None, date(2020, 1, 1), acknowledged=False), api_for(underwriter)
    request = {"product": "crops", "start": "2027-01-01", "end": "2027-12-31", "policyholder": "Ферма"}
    quote = api.post(
        "/api/v1/quotes/", request | {"lines": [{"risk": "hail", "sum_insured": "1000000"}]}, format="json"
    ).json()
    assert quote["premium"] == "6800.00"
    justification = api.get(f"/api/v1/quotes/{quote['id']}/justification.pdf?lang=en").getvalue()
    for text in map(pdf_text, (justification, pdf_of(methodology_document(version, "en"), "en"))):
        assert all(words in text for words in ("2025 0.39 0.4", "1.984", "0.452", "base rate of 0.68%"))
    assert "Tо = a + b × (n + 1)" in word_text(in_word(version, "ru"))


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("guarantee: 0.9", "guarantee: 0.84", "unknown_guarantee"),
        ("load: 30\n", "", "bad_load"),
        ("0.18, 0.26, 0.29, ", "", "flawed_statistics"),
        ("0.69", "0.9", "rate_mismatch"),
    ],
)
def test_the_checks_know_it(old, new, code):
    assert [finding.code for finding in check_version(import_version(FILE.replace(old, new)))] == [code]


def test_admin_and_the_calculator_draw_the_trend(methodologist):
    client, risk = client_for(methodologist, "ru"), import_version(FILE).risks.get()
    tab = Tab(client, route("risk_change", risk.pk))
    assert len(tab.main.xpath(".//*[@id='preview']//circle")) == 6
    assert "от 3 до 6" in tab.send(loss_ratios="0,1; 0,2").fault("loss_ratios")
    assert tab.send(loss_ratios="0,1\t0,2\t0,3").rows()[0][1].startswith("0,57")  # on a line: 0.4 / 0.7
    page = client.post("/base-rates/trend/", EXAMPLE | {"loss_ratios": "0,18; 0,26; 0,29; 0,36; 0,39"})
    assert all(words in page.text for words in ("<svg", "0,6826"))
