from concurrent.futures import ThreadPoolExecutor
from datetime import date
from io import BytesIO
from threading import Barrier

import pytest
from django.db import connection
from django.utils import timezone
from pypdf import PdfReader

from office.printing import PrintingUnavailable
from tariffs.models import Version
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_version
from tests.api.conftest import API, ENTRY, PREMIUM, REQUEST, draft, faults, message
from tests.conftest import api_for
from underwriting.quotes import documents
from underwriting.quotes.models import Quote

URL = f"{API}quotes/"


def test_a_draft_is_its_calculation_with_what_was_entered(api):
    response = api.post(URL, ENTRY | {"inn": "7707083893", "reasons": {"instalments": "Quarterly", "spare": "x"}})
    quote = response.json()
    assert (response.status_code, quote["status"], quote["number"], quote["revision"]) == (201, "draft", None, 1)
    assert quote.items() >= api.post(f"{API}calculations/", REQUEST).json().items()
    assert quote.items() >= {key: REQUEST[key] for key in ("start", "end", "inputs", "coefficients", "load")}.items()
    assert (quote["inn"], quote["reasons"]) == ("7707083893", {"instalments": "Quarterly"})
    assert (quote["premium"], quote["total_premium"], quote["total_sum"]) == (PREMIUM, PREMIUM, "10000000.00")
    assert api.get(f"{URL}{quote['id']}/").json() == quote


def test_a_quote_is_shown_from_its_evidence_in_either_language(api, underwriter):
    url = draft(api)
    stored = Quote.objects.get()
    stored.evidence["steps"][1]["basis"]["ru"] = "как было сказано тогда"
    stored.save()
    bases = [client.get(url).json()["lines"][0]["steps"][0]["basis"] for client in (api, api_for(underwriter, "ru"))]
    assert bases == ["6 months", "как было сказано тогда"]


def test_the_faults_of_the_details_come_with_the_others(api):
    response = api.post(URL, REQUEST | {"inn": "7707083894", "load": "1"})
    assert set(faults(response)) == {("policyholder", "required"), ("inn", "invalid"), ("load", "out_of_range")}


def test_a_repeat_with_the_same_key_makes_no_second_quote(api):
    ids = [api.post(URL, ENTRY, headers={"Idempotency-Key": key}).json()["id"] for key in ("a", "a", "b", "", "")]
    assert ids[0] == ids[1]
    assert len(set(ids)) == Quote.objects.count() == 4


def test_patch_replaces_the_keys_that_it_names(api):
    url = draft(api)
    quote = api.patch(url, {"coefficients": {"limits": "0.5"}, "inputs": None}).json()
    assert (quote["coefficients"], quote["inputs"], quote["policyholder"]) == ({"limits": "0.5"}, {}, "ООО «Ромашка»")
    assert (quote["premium"], quote["revision"]) == ("16800.00", 2)


def test_a_refused_patch_changes_nothing(api):
    url = draft(api)
    before = api.get(url).json()
    assert faults(api.patch(url, {"policyholder": "Other", "status": "issued"})) == [("status", "unknown")]
    assert faults(api.patch(url, {"policyholder": "Other", "revision": "new"})) == [("revision", "invalid")]
    assert faults(api.patch(url, {"policyholder": "Other", "revision": 7}), 409) == [("", "stale")]
    assert api.get(url).json() == before


@pytest.mark.django_db(transaction=True)
def test_patches_of_different_keys_at_once_all_hold(api, underwriter):
    url = draft(api)
    changes = [{"policyholder": "Other"}, {"inn": "7707083893"}, {"end": "2027-12-31"}, {"inputs": {}}]
    start = Barrier(len(changes))

    def patch(change):
        start.wait()
        try:
            return api_for(underwriter).patch(url, change).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(changes)) as pool:
        assert set(pool.map(patch, changes)) == {200}
    quote = api.get(url).json()
    assert all(quote.items() >= change.items() for change in changes)
    assert (quote["revision"], quote["premium"]) == (5, "50400.00")


def test_a_draft_can_be_deleted(api):
    url = draft(api)
    assert api.delete(url).status_code == 204
    assert faults(api.get(url), 404)


def test_issuing_gives_a_number_and_the_same_answer_again(api, quick_printing):
    url = draft(api)
    first, second = api.post(f"{url}issue/"), api.post(f"{url}issue/", {"revision": 1})
    assert (first.status_code, second.status_code, first.json()["status"]) == (200, 200, "issued")
    assert first.json()["number"] == f"{timezone.localdate().year}-000001"
    assert first.json() == second.json()


def test_an_issued_quote_never_changes(api, quick_printing):
    url = draft(api)
    api.post(f"{url}issue/")
    for response in (api.patch(url, {}), api.patch(url, {"load": "bad"}), api.delete(url), api.post(f"{url}withdraw/")):
        assert faults(response, 409) == [("", "issued")]


def test_issuing_needs_the_reasons_and_the_revision_that_was_seen(api):
    assert faults(api.post(f"{draft(api, reasons={})}issue/")) == [("reasons.instalments", "required")]
    url = f"{draft(api)}issue/"
    assert faults(api.post(url, {"revision": 10**29}), 409) == [("", "stale")]
    assert faults(api.post(url, {"revison": 2})) == [("revison", "unknown")]


def test_a_new_version_stops_the_issue_until_the_draft_is_priced_anew(api, quick_printing):
    url = draft(api)
    newer = copy_to_draft(current_version("auditor-liability"))
    Version.objects.filter(pk=newer.pk).update(starts_on=date(2026, 1, 1), published_at=timezone.now())
    assert faults(api.post(f"{url}issue/"), 409) == [("", "version_changed")]
    assert api.patch(url, {}).json()["version"] == 2
    assert api.post(f"{url}issue/").json()["status"] == "issued"


def test_a_referral_is_approved_by_a_senior_and_the_timeline_tells_it(api, senior, low_authority, quick_printing):
    url, chief = draft(api), api_for(senior)
    for _ in range(2):
        referred = api.post(f"{url}issue/")
        assert (referred.status_code, referred.json()["status"], referred.json()["number"]) == (202, "referred", None)
    assert faults(api.post(f"{url}approve/"), 403)
    assert faults(chief.post(f"{url}approve/", {"revision": 2}), 409) == [("", "stale")]
    approved = chief.post(f"{url}approve/", {"comment": "Agreed", "revision": 1}).json()
    assert (approved["status"], approved["approved_by"]) == ("issued", "senior")
    events = api.get(f"{url}timeline/").json()["results"]
    assert [(event["kind"], event["user"], event["comment"]) for event in events] == [
        ("created", "underwriter", ""),
        ("referred", "underwriter", ""),
        ("approved", "senior", "Agreed"),
        ("issued", "senior", ""),
    ]
    assert "the limit is 1,000,000.00" in events[1]["detail"]


def test_a_referral_is_declined_with_a_comment_or_withdrawn(api, senior, low_authority):
    url, chief = draft(api), api_for(senior)
    api.post(f"{url}issue/")
    assert api.post(f"{url}withdraw/").json()["status"] == "draft"
    assert faults(chief.post(f"{url}decline/", {"comment": "No"}), 409) == [("", "draft")]
    api.post(f"{url}issue/")
    assert faults(chief.post(f"{url}decline/")) == [("comment", "required")]
    assert chief.post(f"{url}decline/", {"comment": "Too large"}).json()["status"] == "declined"


def test_the_list_holds_ones_own_quotes_and_takes_the_registers_filters(api, senior, make_user):
    draft(api, policyholder="Иванов")
    draft(api, policyholder="Петров", start="2027-03-01")
    draft(api_for(make_user("underwriter", "colleague")), policyholder="Иванова")

    def names(client, **query):
        return [row["policyholder"] for row in client.get(URL, query).json()["results"]]

    assert names(api) == ["Петров", "Иванов"]
    assert names(api, search="ИВАНОВ") == ["Иванов"]
    assert names(api, date="start", date_from="2027-03-01") == ["Петров"]
    assert names(api_for(senior), search="иванов", ordering="policyholder") == ["Иванов", "Иванова"]
    assert names(api_for(senior), author="colleague", status="draft", product="auditor-liability") == ["Иванова"]
    bad = api.get(URL, {"status": "mislaid", "author": "colleague", "date_to": "soon", "search": "\x00"})
    assert set(faults(bad)) == {
        ("status", "unknown"),
        ("author", "unknown"),
        ("date_to", "invalid"),
        ("search", "invalid"),
    }


def test_a_client_that_accepts_only_pdf_gets_the_justification(api):
    response = api.get(f"{draft(api)}justification.pdf?lang=ru", headers={"accept": "application/pdf"})
    assert (response.status_code, response["Content-Type"]) == (200, "application/pdf")
    assert "33163,20" in "".join(PdfReader(BytesIO(response.content)).pages[0].extract_text().split())


def test_a_pdf_that_cannot_be_given_is_an_error_in_json(api, monkeypatch):
    def unavailable(quote, language):
        raise PrintingUnavailable

    monkeypatch.setattr(documents, "justification_pdf", unavailable)
    url, headers = f"{draft(api)}justification.pdf", {"accept": "application/pdf"}
    assert faults(api.get(f"{url}?lang=de", headers=headers)) == [("lang", "unknown")]
    response = api.get(url, headers=headers)
    assert faults(response, 503) == [("", "printing_unavailable")]
    assert "Pango" in message(response)


def test_a_copy_is_a_new_draft_of_whoever_makes_it(api, senior):
    url = draft(api)
    response = api_for(senior).post(f"{url}copy/")
    assert (response.status_code, response.json()["author"], response.json()["premium"]) == (201, "senior", PREMIUM)
    variant = api.post(f"{url}copy/", {"end": "2027-12-31"}).json()
    assert (variant["premium"], variant["renews"]) == ("47376.00", None)


def test_a_renewal_is_a_draft_for_the_next_period(api, quick_printing):
    url = draft(api)
    assert faults(api.post(f"{url}renew/"), 409) == [("", "draft")]
    issued = api.post(f"{url}issue/").json()
    renewal, repeat = (api.post(f"{url}renew/", headers={"Idempotency-Key": "k"}).json() for _ in range(2))
    assert (renewal["start"], renewal["end"], renewal["renews"]) == ("2027-07-01", "2027-12-31", issued["id"])
    assert renewal == repeat
