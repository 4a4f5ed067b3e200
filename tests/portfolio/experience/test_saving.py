from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from tariffs.product_files import export_version, import_version
from tariffs.versions.checks import pricing_errors
from tariffs.versions.drafts import delete_draft, editing
from tests.base_rates.drafts import draft_of
from tests.base_rates.pages import words
from tests.conftest import client_for
from tests.portfolio.experience.conftest import CLAIMS, CONTRACTS, FIGURES, study
from tests.spreadsheets.spreadsheets import as_csv


@pytest.fixture
def job(client, draft):
    return study(client, draft, as_csv(CONTRACTS), as_csv(CLAIMS), segment_heading="регион")


def url(name, job, query=""):
    return reverse(f"experience:{name}", args=[job.pk]) + query


def stored(draft, risk="job_loss"):
    perils = draft.risks.get(code=risk).perils.all()
    return [(p.exposure, p.claims, p.mean_sum, p.mean_payout, p.payout_deviation) for p in perils]


def of_risk(risk, *claims, insured=1000):
    contracts = [
        ["contract", "start", "end", "risk", "sum_insured", "count"],
        [1, "01.01.2023", "31.12.2023", risk, 2_000_000, insured],
    ]
    rows = [[1, date(2023, 5, day), *claim] for day, claim in enumerate(claims, 1)]
    return as_csv(contracts), as_csv([["contract", "event_date", "payout", "peril"], *rows])


def test_the_change_is_shown_first_with_the_rate_that_it_leads_to(client, draft, job):
    page = words(client.get(url("fill", job)))
    assert "Probability q 0.0045 0.0075" in page
    assert "Mean payout Sb 180,000 60,000.00" in page
    # To = 0.225; μ = √(37.5 × (0.09 × 0.9925 + 0.01)) / 11.25 = 0.171551; Tb = 2.25 × (1 + 1.645 μ).
    assert "Gross rate Tb 6.368% 2.885%" in page
    assert stored(draft)[0][1] is None


def test_filling_stores_the_figures_with_their_note_and_history(client, methodologist, draft, job):
    assert client.post(url("fill", job), {"risks": "job_loss", "revision": draft.revision}).status_code == 302
    peril = draft.risks.get().perils.get()
    assert (stored(draft), peril.probability, pricing_errors(draft)) == ([FIGURES], None, [])
    assert "по реестрам за период с 01.01.2023 по 31.12.2023" in peril.note_ru
    assert peril.history.first().history_user == methodologist
    assert stored(import_version(export_version(draft))) == [FIGURES]


def test_the_spread_may_be_left_unknown(client, draft, job):
    client.post(url("fill", job, "?spread=unknown"), {"risks": "job_loss", "revision": draft.revision})
    assert stored(draft) == [(*FIGURES[:4], None)]


def test_a_draft_that_changed_after_the_preview_is_not_filled(client, draft, job):
    seen = draft.revision
    with editing(draft, None):
        pass
    assert client.post(url("fill", job), {"risks": "job_loss", "revision": seen}).status_code == 409
    assert stored(draft)[0][1] is None


def test_a_version_that_keeps_its_means_in_thousands_gets_thousands(client):
    draft = draft_of("passenger-accident")
    job = study(client, draft, *of_risk("injury", [150_000]), by_contract="on")
    assert "The approved rate of 0.0053% stays" in words(client.get(url("fill", job)))
    client.post(url("fill", job), {"risks": ["injury", "death"], "revision": draft.revision})
    assert stored(draft, "injury") == [(1000, 1, 2000, 150, None)]
    assert stored(draft, "death") == [(None, None, 850, 145, None)]


def test_a_pooled_risk_is_filled_peril_by_peril_and_one_without_claims_stays(client):
    draft = draft_of("state-service")
    job = study(client, draft, *of_risk("group_2", [2_000_000, "DEATH"], [500_000, "инвалидность"]))
    client.post(url("fill", job), {"risks": "group_2", "revision": draft.revision})
    assert stored(draft, "group_2") == [
        (1000, 1, 2_000_000, 2_000_000, None),
        (1000, 1, 2_000_000, 500_000, None),
        (400_000, 5895, None, None, None),
    ]


@pytest.mark.parametrize(
    ("product", "files", "why"),
    [
        ("state-service", of_risk("group_2", [100, "Death"], [100, None]), "Claims that name none of its perils: 1."),
        ("job-loss-basic", of_risk("job_loss", [100], [200], insured=2), "must be above 0 and below 1"),
        ("job-loss-basic", of_risk("job_loss"), "No claims were observed"),
    ],
)
def test_figures_that_would_give_a_wrong_rate_are_not_offered(client, product, files, why):
    job = study(client, draft_of(product), *files)
    page = words(client.get(url("fill", job)))
    assert why in page
    assert "There is nothing to fill in" in page


def test_a_risk_whose_perils_changed_since_the_reading_is_not_filled(client, draft, job):
    draft.risks.get().perils.create(probability="0.1", payout_ratio=1)
    assert "have changed since the registers were read" in words(client.get(url("fill", job)))


def test_a_risk_rated_by_its_trend_is_not_given_perils_too(client, draft, job):
    draft.risks.update(loss_ratios=["0.1", "0.2", "0.3"])
    page = words(client.get(url("fill", job)))
    assert "derived by Methodology No. 2" in page
    assert "There is nothing to fill in" in page


def test_segments_give_bounds_that_become_a_factors_range(client, draft, job):
    # The portfolio pays 180 on 80 000 thousand insured. The north pays 40 on 40 000, the south 140 on 40 000.
    page = words(client.get(url("segments", job)))
    assert "Север few claims 200.00 1 40,000.00 ₽ 0.6667 0.6667 0.4444" in page
    assert "need two segments with 10 or more claims" in page
    factor = draft.factors.get(code="residence")
    typed = {"factor": factor.pk, "revision": draft.revision}
    assert client.post(url("segments", job, "?fewest_claims=1&decimals=3"), typed).status_code == 302
    factor.refresh_from_db()
    assert (factor.allowed.lowest, factor.allowed.highest) == (Decimal("0.444"), Decimal("1.556"))
    assert "лучшего сегмента («Север») и худшего («Юг»)" in factor.derivation_ru


def test_a_factor_of_another_version_takes_no_bounds(client, draft, job):
    other = draft_of("auditor-liability").factors.get(code="other")
    response = client.post(url("segments", job, "?fewest_claims=1"), {"factor": other.pk, "revision": draft.revision})
    assert "factor" in response.context["form"].errors


@pytest.mark.parametrize("query", ["?fewest_claims=x&decimals=99&risk=%00", "?decimals=0&fewest_claims=1"])
def test_bad_options_leave_the_table_and_offer_no_bounds(client, job, query):
    page = words(client.get(url("segments", job, query)))
    assert "Юг" in page
    assert "Save as the range" not in page


def test_the_statistics_outlive_their_draft(client, draft, job):
    delete_draft(draft)
    assert "Observation period" in words(client.get(job.get_absolute_url()))
    for name in ("fill", "segments"):
        assert "published or deleted" in words(client.post(url(name, job), {"risks": "job_loss"}))


def test_only_the_owner_who_edits_tariffs_saves_from_a_study(make_user, draft, job):
    addresses = [url("fill", job), url("segments", job), url("start", draft), url("template", draft)]
    senior, colleague = client_for(make_user("senior")), client_for(make_user("methodologist", "colleague"))
    assert [senior.get(address).status_code for address in addresses] == [403] * 4
    assert [colleague.get(address).status_code for address in addresses] == [404, 404, 200, 200]
    assert "Fill the draft" not in words(senior.get(job.get_absolute_url()))
