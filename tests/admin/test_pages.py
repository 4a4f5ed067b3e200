"""Every page opens, for those whom it is for, and a published version only shows itself."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from tariffs.admin.version_settings import SECTIONS
from tariffs.models import Insurer, Version
from tariffs.versions.differences import compare_versions
from tariffs.versions.drafts import copy_to_draft
from tests.admin.conftest import published
from tests.admin.tab import Tab, route
from tests.conftest import client_for


def forms_of(version):
    """The pages of a version's settings and of its parts: of a long kind, the first and the last few."""
    kinds = (version.risks, version.inputs, version.factors, version.examples)
    kinds += (version.lists, version.rules, version.payment_plans)
    parts = [part for kind in kinds for part in {*kind.all()[:5], *list(kind.all())[-3:]}]
    sections = [route("version_section", version.pk, section) for section in SECTIONS]
    return [*sections, *(route(f"{part._meta.model_name}_change", part.pk) for part in parts)]


@pytest.mark.parametrize(
    ("product", "language"),
    [
        ("passenger-accident", "ru"),
        ("state-service", "en"),
        ("property", "ru"),
        ("motor-liability", "en"),
        ("travel", "ru"),
        ("group-accident", "en"),
    ],
)
def test_saving_every_form_as_it_came_changes_nothing(methodologist, product, language):
    draft = copy_to_draft(published(product))
    client = client_for(methodologist, language)
    for url in forms_of(draft):
        typed = {name: value for name, value in Tab(client, url).values.items() if not name.endswith("seen")}
        # With nothing said to have been seen, each value is read back from its box.
        assert client.post(url, typed).status_code == 302, url
    assert compare_versions(published(product), draft) == []


@pytest.mark.parametrize("product", ["auditor-liability", "property"])
def test_a_published_version_is_shown_without_a_box_to_type_in(client, product):
    for url in forms_of(published(product)):
        tab = Tab(client, url)
        assert not tab.main.xpath(".//input[@type!='hidden' or not(@type)] | .//textarea | .//select"), url
        assert "Copy to a draft" in tab.text


def test_a_published_table_is_shown_as_on_paper(edit):
    rows = edit(published("auditor-liability").factors.get(code="franchise")).rows()
    assert rows[1] == ["over 0 up to 1 inclusive", "0.98", "0.99"]
    assert rows[-1] == ["over 9 and under 100", "0.62–0.80", "0.65–0.84"]


def test_nothing_is_added_to_or_deleted_from_a_published_version(client):
    version = published("auditor-liability")
    factor, seen = version.factors.get(code="other"), {"revision": version.revision}
    added = client.post(f"{route('factor_add')}?version={version.pk}", {"name_ru": "К", "kind": "range", **seen})
    assert "already published" in added.text
    for url in (route("factor_delete", factor.pk), route("version_delete", version.pk)):
        assert "never changes" in client.post(url, seen).text
    assert client.post(route("version_move", version.pk), {"kind": "factors", "order": factor.pk}).status_code == 409
    assert "already published" in client.get(route("version_change", version.pk)).text
    assert version.factors.count() == 7


def test_the_start_of_admin_lists_each_product_with_its_drafts(auditors, client):
    listings = Tab(client, "/admin/").texts(".//div[@class='listing']")
    assert "Version 2 Draft Version 1 In force from 1 Jan 2020" in listings[0]


def test_only_an_administrator_sees_users_and_nobody_sees_tasks_or_tokens(client, make_user):
    def links(client):
        return " ".join(Tab(client, "/admin/").main.xpath(".//a/@href"))

    assert "/admin/accounts/user/" not in links(client)
    everything = links(client_for(make_user("admin")))
    assert "/admin/accounts/user/" in everything
    assert "knox" not in everything
    assert "tasks" not in everything


def test_stock_pages_carry_the_site_header_in_russian(make_user):
    page = client_for(make_user("admin"), "ru").get("/admin/accounts/user/").text
    assert 'class="languages"' in page
    assert "Тарифник" in page
    assert "Django" not in page


@pytest.mark.parametrize("role", ["underwriter", "senior"])
def test_underwriters_are_kept_out(auditors, make_user, role):
    client, table = client_for(make_user(role)), auditors.factors.get(code="franchise")
    urls = [route(f"version_{step}", auditors.pk) for step in ("change", "copy", "publish", "export", "history")]
    for url in [*urls, route("factor_upload", table.pk), route("product_import"), "/admin/"]:
        assert client.post(url, follow=True).status_code == 403, url
    assert Version.objects.count() == 2


@pytest.mark.parametrize("url", ["/admin/", "/admin/login/"])
def test_a_stranger_is_sent_to_the_login_of_the_site(db, url):
    assert Client().get(url).url.startswith("/accounts/login/")


@pytest.mark.parametrize("pk", ["9" * 40, "x", "%00", "404"])
def test_an_address_that_names_nothing_is_no_server_error(client, pk):
    tails = [f"version/{pk}/{step}/" for step in ("change", "history", "delete", "publish", "settings/term")]
    tails += [f"risk/{pk}/change/", f"risk/{pk}/delete/", f"risk/add/?version={pk}", f"factor/{pk}/upload/"]
    for tail in tails:
        assert client.get(f"/admin/tariffs/{tail}").status_code in (302, 404), tail


def test_the_page_of_a_version_makes_no_query_per_part(auditors, passengers, client):
    def queries(version):
        client.get(route("version_change", version.pk))  # what its predecessor's checks found is then remembered
        with CaptureQueriesContext(connection) as captured:
            client.get(route("version_change", version.pk))
        return len(captured)

    assert queries(passengers) <= queries(auditors) + 10  # factors that list their risks have a check of their own


def test_the_insurer_has_one_form_that_checks_its_numbers(client):
    tab = Tab(client, route("insurer_changelist")).send(name_ru="АО «Пример»", inn="7707083894")
    assert "check digit" in tab.fault("inn")
    assert tab.send(inn="7707083893").left
    Tab(client, route("insurer_add")).send(address_ru="Москва")
    assert list(Insurer.objects.values_list("inn", "address_ru")) == [("7707083893", "Москва")]
