from datetime import date

import pytest
from django.urls import reverse
from rest_framework.test import APIClient

from office.printing import PrintingUnavailable
from tariffs.models import Peril, Product
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_version
from tariffs.versions.publishing import publish_version
from tests.conftest import api_for, client_for, pdf_text

ROUTES = ("tariff", "pdf", "docx")
API = "/api/v1/products/apiary/methodology.pdf"


def address(route, version):
    return reverse(f"methodology:{route}", args=[version.pk])


def test_the_tariff_page_shows_rates_ranges_tables_and_the_way_on(samples, underwriter):
    version = current_version("passenger-accident")
    page = client_for(underwriter, "ru").get(address("tariff", version)).text
    for expected in ("0,0029", "0,5–0,99", "свыше 1 до 3 включительно", "1,60–1,70", "действует"):
        assert expected in page
    for link in (address("pdf", version), address("docx", version), reverse("quotes:new", args=["passenger-accident"])):
        assert link in page


def test_the_tariff_page_keeps_a_products_text_as_text(apiary, underwriter):
    page = client_for(underwriter).get(address("tariff", apiary)).text
    assert "Bears &lt;script&gt;" in page
    assert "<i>skill" not in page


def test_a_replaced_version_leads_to_the_one_in_force(apiary, underwriter):
    newer = publish_version(copy_to_draft(apiary), None, date(2021, 1, 1), acknowledged=True)
    draft = copy_to_draft(apiary)
    page = client_for(underwriter).get(address("tariff", apiary)).text
    assert "priced under another version" in page
    assert address("tariff", newer) in page
    assert address("tariff", draft) not in page


def test_a_closed_product_offers_no_new_quote(apiary, underwriter):
    Product.objects.update(closed=True)
    page = client_for(underwriter).get(address("tariff", apiary)).text
    assert "closed to new quotes" in page
    assert reverse("quotes:new", args=["apiary"]) not in page


@pytest.mark.parametrize("route", ROUTES)
def test_a_draft_is_only_for_those_who_edit_tariffs(drones, senior, client, route):
    assert client_for(senior).get(address(route, drones)).status_code == 404
    assert client.get(address(route, drones)).status_code == 302


def test_a_methodologist_reads_a_draft_and_saves_it_as_docx(drones, methodologist):
    client = client_for(methodologist)
    assert "Draft" in client.get(address("tariff", drones)).text
    response = client.get(address("docx", drones), {"lang": "ru"})
    assert response["Content-Disposition"] == 'attachment; filename="methodology-drones-v1-draft-ru.docx"'


@pytest.mark.parametrize("route", ROUTES)
def test_a_draft_that_cannot_be_priced_names_its_errors(drones, methodologist, route):
    Peril.objects.filter(risk__code="liability").update(probability=None)
    response = client_for(methodologist).get(address(route, drones))
    assert response.status_code == 409
    assert "Give the probability" in response.text


def test_the_api_serves_a_pdf_in_the_language_asked_for(apiary, underwriter):
    response = api_for(underwriter, "en").get(API, {"lang": "ru"}, headers={"accept": "application/pdf"})
    assert response["Content-Type"] == "application/pdf"
    assert "Вымерзание 14,93" in pdf_text(response.content)


@pytest.mark.parametrize(
    ("path", "status", "code"),
    [(f"{API}?lang=de", 400, "unknown"), (API.replace("apiary", "no%00such"), 404, "not_found")],
)
def test_the_api_refuses_in_json_even_to_a_client_that_asked_for_a_pdf(apiary, underwriter, path, status, code):
    response = api_for(underwriter).get(path, headers={"accept": "application/pdf"})
    assert (response.status_code, response.json()["errors"][0]["code"]) == (status, code)


def test_the_api_needs_a_token(apiary):
    assert APIClient().get(API).status_code == 401


def test_without_pango_the_page_and_the_api_name_the_package(apiary, underwriter, monkeypatch):
    def unavailable():
        raise PrintingUnavailable

    monkeypatch.setattr("office.printing.engine._printer", unavailable)
    for response in (client_for(underwriter).get(address("pdf", apiary)), api_for(underwriter).get(API)):
        assert response.status_code == 503
        assert "libpango-1.0-0" in response.text
