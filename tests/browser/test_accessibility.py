import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse
from playwright.sync_api import expect

from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_version
from tests.endorsements.contracts import issued as issued_general
from tests.general import PROPERTY
from tests.quotes.making import discounted, draft
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import AuthorityLimit
from underwriting.quotes.offering import offer_quote


def serious_faults(page):
    violations = Axe().run(page).response["violations"]
    return [
        (page.url, violation["id"], violation["nodes"][0]["html"][:120])
        for violation in violations
        if violation["impact"] in ("serious", "critical")
    ]


def faults_on(page, addresses):
    faults = []
    for address in addresses:
        assert page.goto(address).status == 200, address
        faults += serious_faults(page)
    return faults


@pytest.mark.usefixtures("samples", "general_samples", "apiary")
def test_axe_finds_no_serious_fault_on_the_underwriters_pages(underwriter, senior, visit):
    AuthorityLimit.objects.create(role="underwriter", discount=10)
    issued = issue_quote(draft(underwriter), underwriter)
    referred = issue_quote(draft(underwriter, **discounted("0.5")), underwriter)
    amendable = issued_general(senior, PROPERTY)
    page = visit(senior, "ru")
    addresses = [
        "/",
        "/accounts/login/",
        "/accounts/tokens/",
        "/quotes/",
        "/quotes/referrals/",
        issued.get_absolute_url(),
        referred.get_absolute_url(),
        f"/quotes/{referred.pk}/edit/",
        f"/quotes/compare/?quote={issued.pk}&quote={referred.pk}",
        f"/tariffs/{current_version('passenger-accident').pk}/",
        "/portfolio/",
        "/base-rates/",
        draft(underwriter).get_absolute_url(),
        offer_quote(draft(underwriter), underwriter).get_absolute_url(),
        f"/quotes/{amendable.pk}/amend/",
        f"/quotes/{amendable.pk}/endorsements/new/termination/",
        "/quotes/new/property/",
        "/quotes/new/motor-liability/",
        f"/tariffs/{current_version('motor-liability').pk}/",
        "/quotes/new/passenger-accident/",
    ]
    assert faults_on(page, addresses) == []
    page.fill("[name='coefficients.general']", "7")
    expect(page.locator("[aria-invalid]")).to_have_count(1)
    assert serious_faults(page) == []


def test_axe_finds_no_serious_fault_on_the_methodologists_pages(apiary, methodologist, visit):
    version = copy_to_draft(apiary)
    addresses = [
        "/admin/",
        f"/admin/tariffs/version/{version.pk}/change/",
        f"/admin/tariffs/version/{version.pk}/publish/",
        f"/admin/tariffs/risk/{version.risks.first().pk}/change/",
        f"/admin/tariffs/factor/{version.factors.get(code='shelter').pk}/change/",
        f"/admin/tariffs/input/{version.inputs.get(code='winter').pk}/change/",
        f"/admin/tariffs/rule/add/?version={version.pk}",
        reverse("impact:start", args=[version.pk]),
        reverse("experience:start", args=[version.pk]),
        reverse("usage:start", args=[version.pk]),
        reverse("base_rates:trend"),
        f"/admin/tariffs/product/{version.product_id}/change/",
        f"/admin/tariffs/section/add/?version={version.pk}",
    ]
    assert faults_on(visit(methodologist), addresses) == []
