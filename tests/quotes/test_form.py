from datetime import date
from decimal import Decimal

import pytest

from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.publishing import publish_version
from tests.conftest import cases, client_for, pdf_text
from tests.quotes.making import boxes, discounted, draft, entry, sent_by, text_at
from underwriting.quotes.drafting import update_quote
from underwriting.quotes.issuing import decline_quote, issue_quote
from underwriting.quotes.models import AuthorityLimit, Quote

NEW = "/quotes/new/apiary/"


@pytest.fixture
def client(underwriter):
    return client_for(underwriter)


def state_of(response):
    return response.context["form"].state()


def test_a_product_made_of_data_alone_gets_a_form_a_price_and_a_pdf(client, apiary):
    page = client.get(NEW)
    assert "Bears &lt;script&gt;" in page.text
    assert text_at(page, "objects.0.covers.1:rate") == "7.07%"
    assert "<b>" not in page.text
    assert "<i>" not in page.text
    typed = sent_by(page, "issue") | {"policyholder": "<u>Пасека</u>", "inputs.dogs": "2", "inputs.forest": "0,5"}
    typed |= {"objects.0.sum_insured": "30 000 ₽", "objects.0.count": "10", "objects.0.covers.1.risk": "bears"}
    del typed["objects.0.covers.0.risk"]
    issued = client.post(NEW, typed, follow=True)
    assert text_at(issued, "premium") == "28,280.00 ₽"  # 300 000 × 7.07 % × 2 / 1.5
    printed = pdf_text(client.get(f"/quotes/{Quote.objects.get().pk}/justification.pdf").content)
    for words in ("28,280.00", "Apiaries <b>&</b> {hives}", "<u>Пасека</u>"):
        assert words in printed


def test_every_published_case_gives_the_same_answer_under_the_field_names_of_1_0_0(client, samples):
    for case in cases("quotes"):
        request, expected = case["request"], case["expect"]
        if "error" in expected:
            continue
        address = f"/quotes/new/{request['product']}/"
        typed = {name: request[name] for name in ("start", "end", "load") if name in request}
        typed |= {f"{part}.{k}": v for part in ("inputs", "coefficients") for k, v in request.get(part, {}).items()}
        typed |= {f"lines.{at}.{k}": v for at, line in enumerate(request["lines"]) for k, v in line.items()}
        assert str(client.post(address, typed).context["result"].premium) == expected["premium"], case["name"]


def test_all_faults_stand_at_their_boxes_with_no_premium_and_nothing_typed_is_lost(client, apiary):
    typed = sent_by(client.post(NEW, boxes(apiary, "add")), "issue")
    typed |= {
        "end": "31.02.2090",
        "inn": "1",
        "coefficients.keeper": "9",
        "inputs.dogs": "1,5",
        "reasons.keeper": "<a>",
    }
    typed |= {"objects.1.sum_insured": "1,5 м"}
    page = client.post(NEW, typed)
    faulty = {"end", "inn", "coefficients.keeper", "inputs.dogs", "objects.1.sum_insured"}
    assert set(state_of(page)["faults"]) == faulty
    assert text_at(page, "coefficients.keeper:fault") == "9 is not allowed. Allowed: 0.5–8."
    assert "1,5 м" in text_at(page, "objects.1.sum_insured:fault")
    assert text_at(page, "premium") is None
    typed.pop("csrfmiddlewaretoken")  # each page masks it anew
    assert sent_by(page, "issue").items() >= (typed | {"aim": "issue"}).items()
    assert not Quote.objects.exists()


@pytest.mark.parametrize("junk", ["\0", "9" * 5000, "NaN", "1e999999", "-1", "{0}", "٣"])
def test_junk_in_every_box_is_refused_cleanly(client, apiary, junk):
    typed = dict.fromkeys(sent_by(client.get(NEW), ""), junk) | {"edition": apiary.pk}
    old_lines = {"lines.0.risk": junk, "lines.0.name": junk, "lines_before": junk, "lines_after": f"{junk}\t" * 9}
    others = {"objects_before": junk, "find": junk, "lists.x.0.y": junk, "currency": junk, "payment_plan": junk}
    numbered = [f"{verb}:{junk}" for verb in ("remove", "term", "find", "all:objects.0.covers.9", "copy")]
    buttons = ["add", "term:3", "upload", "download", "previous", "next", "clear", "own", "all:objects.0.count"]
    for action in ("live", "issue", "tick:objects.0", "remove:objects.7", "add:lists.x", *buttons, *numbered, junk):
        assert client.post(NEW, typed | others | {"action": action}).status_code == 200
    for action in ("live", "issue", "download"):
        assert client.post(NEW, typed | old_lines | {"action": action}).status_code == 200
    assert not Quote.objects.exists()


@pytest.mark.parametrize(
    ("winter", "allowed", "settled", "asks"),
    [("", "", "", False), ("shed", "", "×\u202f0.8", False), ("open", "1.1–1.4", "", True)],
)
def test_a_table_asks_for_a_value_only_where_the_cell_is_an_interval(client, apiary, winter, allowed, settled, asks):
    state = state_of(client.post(NEW, boxes(apiary, "live", inputs__winter=winter)))
    texts = [state["texts"][f"coefficients.shelter:{part}"] for part in ("allowed", "settled")]
    assert (*texts, state["shown"]["coefficients.shelter:field"]) == (allowed, settled, asks)


def test_a_draft_needs_a_policyholder_and_an_issue_its_reasons_but_the_premium_neither(client, apiary):
    typed = boxes(apiary, "", policyholder="", coefficients__keeper="2")
    pages = [client.post(NEW, typed | {"action": action}) for action in ("calculate", "save", "issue")]
    assert [list(state_of(page)["faults"]) for page in pages] == [
        [],
        ["policyholder"],
        ["policyholder", "reasons.keeper"],
    ]
    assert {text_at(page, "premium") for page in pages} == {"2,986.00 ₽"}


def test_the_buttons_edit_the_form_without_a_script(client, apiary):
    page = client.post(NEW, boxes(apiary, "term:1", start="31 января 2090"))
    for action in ("add", "tick:objects.1", "copy:objects.1", "remove:0"):
        page = client.post(NEW, sent_by(page, action))
    typed = sent_by(page, "")
    assert typed["end"] == "28.02.2090"
    assert [text for name, text in typed.items() if name.endswith(".risk")] == ["frost", "bears"] * 2


@pytest.mark.parametrize("language", ["ru", "en"])
def test_a_reopened_draft_saves_back_unchanged(underwriter, apiary, language):
    lines = [{"risk": "bears", "sum_insured": "1234567.50", "count": "12000", "name": "Дальний точок"}]
    inputs = {"winter": "open", "forest": "12.500", "dogs": "1"}
    coefficients = {"keeper": "1.050", "shelter": "1.2"}
    quote = draft(underwriter, lines=lines, inputs=inputs, coefficients=coefficients, load="17.5", inn="7707083893")
    client, address = client_for(underwriter, language), f"/quotes/{quote.pk}/edit/"
    assert client.post(address, sent_by(client.get(address), "save")).status_code == 302
    assert Quote.objects.get().revision == 1


def test_a_reason_of_several_lines_keeps_its_words_apart_in_its_box(client, underwriter, apiary):
    quote = draft(underwriter, coefficients={"keeper": "2"}, reasons={"keeper": "New to bees.\nNo training."})
    assert sent_by(client.get(f"/quotes/{quote.pk}/edit/"), "")["reasons.keeper"] == "New to bees. No training."


def test_a_double_click_issues_one_quote_from_a_new_form_and_from_a_draft(client, underwriter, apiary, unprinted):
    saved = draft(underwriter, policyholder="Другая")
    for address in (NEW, f"/quotes/{saved.pk}/edit/"):
        first, second = (client.post(address, boxes(apiary, "issue", revision="1")) for _ in range(2))
        assert first.url == second.url
    assert [quote.status for quote in Quote.objects.all()] == ["issued", "issued"]


def test_the_second_of_two_editors_is_told_and_loses_nothing(client, underwriter, senior, apiary):
    quote = draft(underwriter)
    address = f"/quotes/{quote.pk}/edit/"
    typed = sent_by(client.get(address), "save") | {"objects.0.count": "20"}
    update_quote(quote, entry(**discounted("0.5")), senior)
    told = client.post(address, typed)
    assert "was changed after you opened it" in told.text
    assert Quote.objects.get().premium == Decimal("746.50")
    client.post(address, sent_by(told, "save"))
    assert Quote.objects.get().premium == Decimal("2986.00")


def test_entries_for_a_quote_that_was_issued_meanwhile_are_offered_as_a_new_one(client, underwriter, apiary, unprinted):
    quote = issue_quote(draft(underwriter), underwriter)
    page = client.post(f"/quotes/{quote.pk}/edit/", boxes(apiary, "save", lines__0__count="20"))
    assert (page.context["address"], sent_by(page, "")["objects.0.count"]) == (NEW, "20")
    assert client.get(f"/quotes/{quote.pk}/edit/").url == quote.get_absolute_url()


def test_a_version_published_under_an_open_form_is_shown_before_anything_is_issued(client, apiary):
    following = copy_to_draft(apiary)
    following.factors.filter(code="keeper").delete()
    publish_version(following, None, date(2089, 1, 1), acknowledged=True)
    page = client.post(NEW, boxes(apiary, "issue"))
    assert "Version 2 of the tariff is in force" in page.text
    assert not Quote.objects.exists()
    page = client.post(NEW, boxes(apiary, "live", coefficients__keeper="2"), headers={"HX-Request": "true"})
    assert page["HX-Retarget"] == "#quote-form"
    assert "This version has no such field" in text_at(page, "leftovers")
    assert sent_by(page, "")["coefficients.keeper"] == "2"


def test_a_renewal_is_saved_with_its_link_and_a_copy_without(client, underwriter, apiary, unprinted):
    source = issue_quote(draft(underwriter, **discounted("0.5")), underwriter)
    for use, start, renews in (("renew", date(2091, 1, 1), source), ("copy", date(2090, 1, 1), None)):
        address = f"{NEW}?{use}={source.pk}"
        client.post(address, sent_by(client.get(address), "save"))
        made = Quote.objects.latest("pk")
        assert (made.status, made.start, made.renews, made.reasons) == ("draft", start, renews, source.reasons)


def test_a_colleagues_quote_is_no_source_for_a_copy(client, senior, apiary):
    quote = draft(senior)
    assert {client.get(f"{NEW}?copy={pk}").status_code for pk in (quote.pk, "x", "9" * 40)} == {404}


def test_a_trial_prices_a_draft_version_and_saves_only_a_control_example(methodologist, apiary):
    version = copy_to_draft(apiary)
    version.risks.filter(code="frost").update(approved_rate="10")
    client, address = client_for(methodologist), f"/quotes/trial/{version.pk}/"
    page = client.post(address, sent_by(client.get(address), "issue") | {"objects.0.sum_insured": "5000"})
    assert text_at(page, "premium") == "500.00 ₽"
    page = client.post(address, sent_by(page, "example") | {"example": "One hive"})
    assert list(version.examples.values_list("name", "premium")) == [("One hive", Decimal("500.00"))]
    assert "has been edited" not in client.post(address, sent_by(page, "calculate")).text
    assert not Quote.objects.exists()


def test_a_trial_of_a_broken_draft_lists_its_errors(methodologist, underwriter, apiary):
    version = copy_to_draft(apiary)
    version.factors.filter(code="guard").update(formula="cats / 2")
    address = f"/quotes/trial/{version.pk}/"
    assert "There is no input “cats”" in client_for(methodologist).get(address).text
    assert client_for(underwriter).get(address).status_code == 403


def test_a_group_quote_shows_subtotals_by_risk_and_the_weighted_rate(client, underwriter, apiary):
    lines = [
        {"risk": risk, "sum_insured": "1000", "count": n} for risk, n in (("frost", 1), ("bears", 6), ("frost", 3))
    ]
    result = client.get(draft(underwriter, lines=lines).get_absolute_url()).context["result"]
    assert [(risk.count, str(risk.premium)) for risk in result.risks] == [(4, "597.20"), (6, "424.20")]
    assert result.average_rate.value == Decimal("10.214")


@pytest.mark.parametrize(("saved_end", "end"), [("2090-06-30", "31.08.2090"), ("2090-06-20", "20.06.2090")])
def test_a_term_of_whole_months_moves_with_its_start(client, apiary, underwriter, saved_end, end):
    address = f"/quotes/{draft(underwriter, end=saved_end).pk}/edit/"
    typed = sent_by(client.get(address), "live") | {"start": "1.3.2090"}
    assert state_of(client.post(address, typed))["end"] == end


def test_a_quote_is_saved_with_the_dates_in_its_boxes_whatever_the_term(client, apiary):
    client.post(NEW, boxes(apiary, "save", term="3"))
    assert Quote.objects.get().end == date(2090, 12, 31)


def test_the_form_of_a_declined_quote_shows_what_the_senior_asked_for(client, apiary, underwriter, senior):
    AuthorityLimit.objects.create(user=underwriter, total_sum=1)
    quote = decline_quote(issue_quote(draft(underwriter), underwriter), senior, "Halve the sum")
    assert "Halve the sum" in client.get(f"/quotes/{quote.pk}/edit/").text


def test_issuing_a_draft_that_lacks_a_reason_opens_its_form(client, apiary, underwriter):
    quote = draft(underwriter, coefficients={"keeper": "2"})
    page = client.post(f"/quotes/{quote.pk}/issue/", {"checked": "on"}, follow=True)
    assert page.redirect_chain == [(f"/quotes/{quote.pk}/edit/", 302)]
    assert "give the reason for this value" in page.text
