import re
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import translation

from tariffs.base_rates.preview import preview_saved
from tariffs.models import Version
from tariffs.product_files import export_version, import_version
from tests.base_rates.drafts import draft_of
from tests.base_rates.pages import words
from tests.conftest import client_for

CALCULATOR = "/base-rates/"
LIVE = {"hx-request": "true"}
# By hand: To = 5, Tr = 12, Tn = 17, Tb = 20.
TYPED = {
    "contracts": "9",
    "quantile": "2",
    "load": "15 %",
    "perils-0-probability": "10%",
    "perils-0-payout_ratio": "0,5",
}


def value_of(response, name):
    return re.search(rf'name="{name}" value="([^"]*)"', response.text)[1]


@pytest.fixture
def reader(underwriter):
    return client_for(underwriter)


@pytest.fixture
def editor(methodologist):
    return client_for(methodologist)


@pytest.fixture
def draft(db):
    return draft_of("job-loss-basic")


@pytest.fixture
def peril(draft):
    return draft.risks.get().perils.get()


def test_the_empty_calculator_says_what_to_type(reader):
    assert "Type n, α and f" in words(reader.get(CALCULATOR))


def test_the_calculator_works_without_javascript(reader):
    page = words(reader.post(CALCULATOR, TYPED | {"printed_gross": "20,00", "action": "calculate"}))
    assert "Gross rate Tb 20%" in page
    assert "Printed rate 20.00%: matches the calculation." in page
    assert "The expected number of claims is 0.9" in page
    # At most 3 claims among 9 at 0.1, from a table of the binomial distribution.
    assert "Exact guarantee: 0.9917." in page
    assert "Tn = To + Tr = 5 + 12 = 17%" in page


def test_the_live_result_replaces_no_field_and_speaks_russian(underwriter):
    response = client_for(underwriter, "ru").post(CALCULATOR, TYPED, headers=LIVE)
    assert "<input" not in response.text
    assert "Брутто-ставка Tб 20 %" in words(response)


def test_a_missing_figure_is_a_fault_only_once_the_result_is_asked_for(reader):
    typed = TYPED | {"load": ""}
    assert "required" not in words(reader.post(CALCULATOR, typed, headers=LIVE))
    assert "This field is required." in words(reader.post(CALCULATOR, typed | {"action": "calculate"}))


def test_wrong_figures_are_all_marked_kept_and_leave_no_rate(reader):
    response = reader.post(CALCULATOR, TYPED | {"contracts": "<b>", "perils-0-probability": "3", "action": "calculate"})
    assert "“<b>” is not a number." in words(response)
    assert "“3” is not a probability" in words(response)
    assert value_of(response, "contracts") == "&lt;b&gt;"
    assert "Gross rate Tb" not in words(response)


def test_perils_are_added_pooled_and_removed(reader):
    added = reader.post(CALCULATOR, TYPED | {"action": "add"})
    assert value_of(added, "perils-1-probability") == ""
    assert "Gross rate Tb 20%" in words(added)
    both = TYPED | {"perils-1-probability": "0.2", "perils-1-payout_ratio": "1"}
    assert "Basic part of the net rate To 25%" in words(reader.post(CALCULATOR, both))
    removed = reader.post(CALCULATOR, both | {"action": "remove:perils-0"})
    assert "Basic part of the net rate To 20%" in words(removed)
    assert "perils-0-" not in removed.text


def test_an_estimate_is_put_into_a_peril_in_place_of_its_means(reader):
    typed = TYPED | {"perils-0-mean_sum": "7", "daily-daily_share": "0,5", "daily-days": "21"}
    response = reader.post(CALCULATOR, typed | {"action": "use:daily:perils-0"})
    assert (value_of(response, "perils-0-payout_ratio"), value_of(response, "perils-0-mean_sum")) == ("0.105", "")
    assert value_of(response, "perils-0-probability") == "10%"


def test_the_estimators_answer_while_the_rate_is_still_empty(reader):
    typed = {"bounds-q_min": "1%", "bounds-q": "2%", "bounds-q_max": "5%", "bounds-decimals": "2"}
    typed |= {
        "graded-probability_2": "0.001",
        "graded-share_2": "75",
        "frequency-claims": "3",
        "frequency-exposure": "40",
    }
    page = words(reader.post(CALCULATOR, typed, headers=LIVE))
    for result in ("qmax / q = 0.05 / 0.02 = 2.50", "/ 0.001 = 0.75", "3 / 40 = 0.075"):
        assert result in page


@pytest.mark.parametrize("action", ["use", "use:daily:perils-0", "use:x:y", "remove:perils-0", "remove", "\0:"])
def test_a_button_with_nothing_to_work_on_does_no_harm(reader, action):
    assert reader.post(CALCULATOR, {"perils-9999-claims": "\0", "action": action}).status_code == 200


def test_the_preview_reads_admins_form_with_the_versions_assumptions(editor, draft):
    typed = {"perils-TOTAL_FORMS": "3", "perils-0-id": "7", "approved_rate": "6,368", "contracts": ""}
    typed |= {"perils-0-probability": "0,0045", "perils-0-mean_payout": "180 000", "perils-0-mean_sum": "180 000"}
    typed |= {"perils-1-probability": "0.5", "perils-1-DELETE": "on", "perils-2-position": "0"}
    url = reverse("base_rates:preview", args=[draft.pk])
    assert "Approved rate 6.368%: matches the calculation." in words(editor.post(url, typed))
    assert "Probability q: “5” is not a probability" in words(editor.post(url, typed | {"perils-0-probability": "5"}))


def test_the_preview_of_saved_rows_gives_the_verdict_or_the_fault(draft, peril):
    translation.activate("en")
    group = draft_of("state-service").risks.get(code="group_3")
    assert "0.38933%: does not follow from the statistics. The calculation gives 0.41708%" in words(
        preview_saved(group)
    )
    peril.probability = None
    peril.save()
    assert "Give the probability" in words(preview_saved(draft.risks.get()))


def test_an_estimate_is_saved_with_its_note_and_history(editor, methodologist, draft, peril):
    typed = {"frequency-claims": "27", "frequency-exposure": "6 000", "save": "frequency", "revision": draft.revision}
    assert editor.post(reverse("base_rates:estimate", args=[peril.pk]), typed).status_code == 302
    peril.refresh_from_db()
    assert (peril.probability, peril.claims, peril.exposure, peril.mean_sum) == (None, 27, 6000, 180000)
    assert peril.note_ru.endswith("27 / 6\u00a0000 = 0,0045.")
    assert peril.note_en.endswith("27 / 6,000 = 0.0045.")
    assert peril.history.first().history_user == methodologist
    assert Version.objects.get(pk=draft.pk).revision == draft.revision + 1


@pytest.mark.parametrize(
    "typed",
    [
        {"frequency-claims": "1" + "0" * 20, "frequency-exposure": "9" * 25, "save": "frequency"},
        {"daily-daily_share": "9" * 30, "daily-days": "9" * 30, "save": "daily"},
        {"graded-probability_1": "0.1", "save": "graded"},
        {"save": "daily"},
    ],
)
def test_a_faulty_estimate_saves_nothing(editor, draft, peril, typed):
    response = editor.post(reverse("base_rates:estimate", args=[peril.pk]), typed | {"revision": draft.revision})
    assert "Nothing is saved" in words(response)
    assert peril.history.count() == 1


BOUNDS = {
    "bounds-q_min": "0.0009",
    "bounds-q": "0.0045",
    "bounds-q_max": "0.0135",
    "bounds-decimals": "2",
    "save": "bounds",
}


def test_bounds_become_the_range_and_survive_the_product_file(editor, draft):
    factor = draft.factors.get(code="occupation")
    url = reverse("base_rates:bounds", args=[factor.pk])
    assert value_of(editor.get(url), "bounds-q") == "0.0045"
    assert editor.post(url, BOUNDS | {"revision": draft.revision}).status_code == 302
    saved = import_version(export_version(draft)).factors.get(code="occupation")
    assert (saved.allowed.lowest, saved.allowed.highest) == (Decimal("0.2"), 3)
    assert "Kmax = qmax / q = 0,0135 / 0,0045 = 3,00" in saved.derivation_ru
    assert "= 0.20" in saved.derivation_en


def test_the_second_editor_is_told_and_loses_nothing(editor, draft):
    url = reverse("base_rates:bounds", args=[draft.factors.get(code="age").pk])
    editor.post(url, BOUNDS | {"revision": draft.revision})
    second = editor.post(url, BOUNDS | {"revision": draft.revision, "bounds-q_max": "0.9"})
    assert (second.status_code, value_of(second, "bounds-q_max")) == (409, "0.9")
    assert draft.factors.get(code="age").allowed.highest == 3


def test_a_published_version_takes_no_bounds(editor, samples):
    version = Version.objects.get(product__code="job-loss-basic")
    url = reverse("base_rates:bounds", args=[version.factors.get(code="age").pk])
    assert "already published" in words(editor.post(url, BOUNDS | {"revision": version.revision}))


def test_only_those_who_edit_tariffs_reach_a_draft(reader, draft, peril):
    routes = {"preview": draft.pk, "estimate": peril.pk, "bounds": draft.factors.first().pk}
    assert {reader.post(reverse(f"base_rates:{name}", args=[pk])).status_code for name, pk in routes.items()} == {403}
