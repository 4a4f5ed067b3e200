"""Premiums are worked by hand from the auditors' tariff: harm 0.48 %, contract 0.18 %, a year at 1.00."""

from datetime import date
from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tariffs.models import Cell, Version
from tariffs.versions.drafts import copy_to_draft, editing
from tariffs.versions.publishing import mark_published, publish_version
from tests.base_rates.drafts import draft_of
from tests.base_rates.pages import words
from tests.conftest import client_for
from tests.general import PROPERTY, insured
from tests.portfolio.conftest import download
from tests.portfolio.working import work
from tests.spreadsheets.spreadsheets import FORMATS, WORKBOOKS, Error, Shown, Unsaved, as_csv, save, save_sheets
from underwriting.accounts.models import User
from underwriting.portfolio.impact import export
from underwriting.portfolio.impact.histogram import describe_band, lay_out
from underwriting.portfolio.impact.items import RepricedItem
from underwriting.portfolio.impact.job import ImpactAnalysis
from underwriting.portfolio.impact.summary import Change, band_of, summarize
from underwriting.portfolio.models import Job
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import Quote
from underwriting.quotes.validation import validate_quote

HEADER = ["Договор", "start", "end", "risk", "sum_insured", "k_limits"]
YEAR = [date(2027, 1, 1), date(2027, 12, 31)]


def harm_at(rate):
    """A draft in which harm costs so much, contract 0.09 %, and limits may not go under 0.5."""
    draft = copy_to_draft(Version.objects.get(product__code="auditor-liability", number=1))
    draft.risks.filter(code="harm").update(approved_rate=rate)
    draft.risks.filter(code="contract").update(approved_rate="0.09")
    draft.factors.filter(code="limits").update(allowed="0.5..0.99")
    return draft


@pytest.fixture
def published(db):
    version = draft_of("auditor-liability")
    mark_published(version, None, date(2020, 1, 1))


@pytest.fixture
def draft(published):
    return harm_at("0.60")


@pytest.fixture
def client(methodologist):
    return client_for(methodologist)


@pytest.fixture
def quote(published, underwriter):
    def make(*risks, issued=True, **more):
        lines = [{"risk": risk, "sum_insured": "1000000"} for risk in risks]
        data = {"product": "auditor-liability", "start": "2090-01-01", "end": "2090-12-31", "lines": lines}
        data |= {"policyholder": "ООО «Тайна»", "reasons": {"limits": "Low limits"}}
        made = create_quote(validate_quote(data | more), underwriter)
        return issue_quote(made, underwriter) if issued else made

    return make


def start(client, draft, content=None, **typed):
    source = "quotes" if content is None else "file"
    typed = {f"{source}-{name}": value for name, value in typed.items()}
    typed |= {} if content is None else {"file-portfolio": SimpleUploadedFile("portfolio.csv", content)}
    return client.post(reverse("impact:start", args=[draft.pk]), {"source": source, **typed})


def analyse(client, draft, content=None, **typed):
    assert start(client, draft, content, **typed).status_code == 302
    work()
    return Job.objects.latest("pk")


def summary_of(job, currency="RUB"):
    return ImpactAnalysis(job).summaries[currency]


def workbook(client, job):
    return openpyxl.load_workbook(BytesIO(download(client, reverse("portfolio:result", args=[job.pk, "xlsx"]))))


def test_issued_quotes_are_repriced_in_total_and_by_risk(client, draft, quote, monkeypatch):
    monkeypatch.setattr(ImpactAnalysis, "chunk_size", 2)
    both, lower, same = quote("harm", "harm", "contract"), quote("contract"), quote("defence")
    refused = quote("harm", coefficients={"limits": "0.4"})
    quote("harm", issued=False)
    Quote.objects.filter(pk=quote("harm").pk).update(status="voided")
    Quote.objects.filter(pk=same.pk).update(status="terminated")

    job = analyse(client, draft)
    summary = summary_of(job)
    assert (summary.total, summary.refused) == (Change(3, 14_300, 14_900), Change(1, 1920, 0))
    assert summary.by_risk == {
        "harm": Change(1, 9600, 12_000),
        "contract": Change(2, 3600, 1800),
        "defence": Change(1, 1100, 1100),
    }
    assert [band.count for band in summary.bands] == [0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0]
    page = words(client.get(job.get_absolute_url()))
    assert "+600.00 ₽ (+4.20%)" in page
    assert f"{both.number} 11,400.00 ₽ 12,900.00 ₽ +1,500.00 ₽ +13.16%" in page
    assert f"{lower.number} 1,800.00 ₽ 900.00 ₽ −900.00 ₽ −50.00%" in page
    assert "0.5–0.99" in page.partition(refused.number)[2]

    book = workbook(client, job)
    assert [row[3:7] for row in book["Full list"].values][1:] == [
        (11_400, 12_900, 1500, 13.16),
        (1800, 900, -900, -50),
        (1100, 1100, 0, 0),
        (1920, None, None, None),
    ]
    assert book["Refused by the draft"]["A2"].value == refused.number
    assert "Тайна" not in page + str([list(sheet.values) for sheet in book])


def test_what_only_repeated_the_old_tariff_follows_the_draft(client, draft, quote):
    franchise = {"franchise_size": "1", "franchise_kind": "unconditional"}
    quote("harm", inputs=franchise, coefficients={"franchise": "0.98"}, load="55")
    Cell.objects.filter(row__factor__version=draft, value="0.98").update(value="0.5")
    Version.objects.filter(pk=draft.pk).update(load="60")
    assert summary_of(analyse(client, draft)).total == Change(1, 4704, 3000)


def test_each_item_meets_its_own_version_unless_one_is_chosen_for_all(client, methodologist, quote):
    quote("harm")
    second = harm_at("0.50")
    second.examples.all().delete()
    publish_version(second, methodologist, date(2089, 1, 1), acknowledged=True)
    draft = harm_at("0.60")
    assert summary_of(analyse(client, draft)).total == Change(1, 4800, 6000)
    assert summary_of(analyse(client, draft, base=second.pk)).total == Change(1, 5000, 6000)

    file = as_csv([HEADER, *(["", f"01.01.{y}", f"31.12.{y}", "harm", 1_000_000] for y in (2089, 2019, 2088))])
    summary = summary_of(analyse(client, draft, file))
    assert (summary.total, summary.admitted) == (Change(2, 9800, 12_000), Change(1, 0, 6000))
    assert summary_of(analyse(client, draft, file, base=second.pk)).total == Change(3, 15_000, 18_000)


def test_quotes_are_picked_by_their_start(client, draft, quote):
    quote("harm")
    quote("contract", start="2091-01-01", end="2091-12-31")
    assert summary_of(analyse(client, draft, last_start="01.01.2090")).total.before == 4800
    assert "No issued quote starts between these dates." in words(start(client, draft, first_start="02.01.2091"))


@pytest.mark.parametrize("kind", FORMATS)
def test_each_row_of_a_file_is_compared_refused_or_new(client, draft, kind):
    rows = [
        ["=1+1" if kind == "csv" else "Д-1", *YEAR, "harm", 1_000_000],
        ["Д-2", *YEAR, "harm", 1_000_000, 0.4],
        ["Д-3", *YEAR, "harm", 1_000_000, 0.99],
        ["Д-4", *YEAR, "fire", 1_000_000],
    ]
    job = analyse(client, draft, save(kind, [HEADER, *rows]))
    summary = summary_of(job)
    assert (summary.total, summary.refused) == (Change(1, 4800, 6000), Change(1, 1920, 0))
    assert (summary.admitted, summary.unpriced.count) == (Change(1, 0, 5940), 1)
    assert "ow 3, column F “k_limits”" in words(client.get(job.get_absolute_url()))
    name = workbook(client, job)["Full list"]["B2"]
    assert (name.value, name.data_type) == (rows[0][0], "s")


@pytest.mark.parametrize("kind", FORMATS)
def test_a_report_with_titles_totals_and_typed_values_reads_as_a_clean_one(client, draft, kind):
    rows = [
        ["Портфель на 2027 год"],
        [],
        [
            "Дата начала",
            None,
            "END",
            "Риск",
            "Страховая сумма",
            "count",
            "k_instalments",
            "franchise_size",
            "franchise_kind",
        ],
        [
            "1 января 2027",
            None,
            "31.12.27",
            " HARM ",
            "1\u00a0000\u00a0000,00",
            1.0,
            "1,050",
            Shown(0.025),
            "Безусловная",
        ],
        ["01.01.2027 0:00", None, "2027-12-31", "harm", "500 000 руб.", "2", 1.05, "2,5 %", "unconditional"],
        ["01/01/2027", None, "31/12/2027", "harm", "1.000.000,00", None, "1.05", "2,5", "UNCONDITIONAL"],
        ["Итого", None, None, None, 2_500_000],
    ]
    # Three times 1 000 000 × 1.05 × 0.94, at 0.48 % and at 0.60 %.
    summary = summary_of(analyse(client, draft, save(kind, rows)))
    assert (summary.total, summary.count) == (Change(3, Decimal("14212.80"), Decimal("17766.00")), 3)


@pytest.mark.parametrize("kind", FORMATS)
def test_values_that_cannot_be_read_are_priced_neither_way_and_explained(client, draft, kind):
    bad = {"50,000": "ambiguous", "1,5 м": "abbreviated", "NaN": "not a number", Error(): "#DIV/0!", 0: "column E"}
    bad |= {Unsaved(): "no saved value"} if kind in ("xlsx", "ods") else {}
    rows = [["", *YEAR, "harm", value] for value in bad] + [
        ["", day, YEAR[1], "harm", 100] for day in ("01/02/2027", "1989-01-01")
    ]
    summary = summary_of(analyse(client, draft, save(kind, [HEADER, *rows])))
    for item, cause in zip(summary.first_unpriced, [*bad.values(), "01/02/2027", "1990"], strict=True):
        assert cause in item.why.en


def test_any_encoding_and_an_empty_first_sheet_give_the_same_change(client, draft):
    rows = [HEADER, ["Д-1", *YEAR, "harm", 1_000_000]]
    files = [
        as_csv(rows, "utf-8-sig", ",", "\n"),
        as_csv(rows, "utf-16", "\t"),
        b"sep=;\r" + as_csv(rows, "cp1251", ";", "\r"),
    ]
    files += [save_sheets(kind, {"Пусто": [], "Портфель": rows}) for kind in WORKBOOKS]
    assert [summary_of(analyse(client, draft, file)).total for file in files] == [Change(1, 4800, 6000)] * 6


def test_a_list_too_long_for_a_workbook_comes_as_csv(client, draft, monkeypatch):
    monkeypatch.setattr(export, "MAX_WORKBOOK_ROWS", 1)
    job = analyse(client, draft, as_csv([HEADER, *[["Д", *YEAR, "harm", 1_000_000]] * 2]))
    assert "Full list" not in workbook(client, job)
    lines = download(client, reverse("portfolio:result", args=[job.pk, "csv"])).decode().splitlines()
    assert lines[1:] == ["2,Д,4800.00,6000.00,1200.00,25.00,", "3,Д,4800.00,6000.00,1200.00,25.00,"]


def test_an_edit_of_the_draft_stops_a_run_and_outdates_a_result(client, draft, quote):
    quote("harm")
    done = analyse(client, draft)
    assert "may no longer hold" not in words(client.get(done.get_absolute_url()))
    start(client, draft)
    work(1)
    with editing(draft, None):
        pass
    work()
    assert "changed or deleted while it was analysed" in words(client.get(Job.objects.latest("pk").get_absolute_url()))
    assert "may no longer hold" in words(client.get(done.get_absolute_url()))


def test_a_draft_with_errors_names_them_and_starts_nothing(client, draft):
    draft.term_rows.filter(months=7).delete()
    assert "cannot price anything" in words(start(client, draft, as_csv([HEADER])))
    assert not Job.objects.exists()


def test_only_those_who_edit_tariffs_run_an_analysis(make_user, draft):
    addresses = [reverse(f"impact:{name}", args=[draft.pk]) for name in ("start", "template")]
    for role, status in [("underwriter", 403), ("senior", 403), ("methodologist", 200), ("admin", 200)]:
        user = client_for(make_user(role))
        assert [user.get(address).status_code for address in addresses] == [status] * 2


@pytest.mark.parametrize(
    ("after", "band"),
    [
        ("100", "No change"),
        ("100.01", "A rise: up to 2%"),
        ("102", "A rise: up to 2%"),
        ("102.01", "A rise: more than 2%, up to 5%"),
        ("50", "A fall: more than 20%, up to 50%"),
        ("49.99", "A fall: more than 50%"),
        ("9000", "A rise: more than 50%"),
    ],
)
def test_an_edge_belongs_to_the_band_nearer_to_no_change(after, band):
    assert describe_band(band_of(Change(1, Decimal(100), Decimal(after)))).in_language("en") == band


def test_the_largest_movers_are_found_among_thousands_and_a_lone_one_has_a_bar():
    items = [RepricedItem(n, [], {"r": Decimal(10**6)}, {"r": Decimal(10**6 + n * 7 % 3001)}) for n in range(3001)]
    summary = summarize([*items, RepricedItem("down", [], {"r": Decimal(5)}, {"r": Decimal(1)})])["RUB"]
    assert [item.new - item.old for item in summary.rises] == list(range(3000, 2990, -1))
    assert [item.name for item in summary.falls] == ["down"]
    assert [(bar.label, bar.height) for bar in lay_out(summary.bands) if bar.height] == [
        ("< −50", 2),
        ("0", 2),
        ("0…2", 150),
    ]


def test_objects_are_repriced_by_currency_with_the_minimum_premium_apart(client, general_samples, underwriter):
    small = {**PROPERTY, "objects": [insured("building", "1000000", "fire")]}  # 960, and 2 040 up to the minimum
    for request in (small, {**PROPERTY, "currency": "USD", "exchange_rate": "90"}):
        made = create_quote(validate_quote({**request, "policyholder": "ООО «Тайна»"}), underwriter)
        issue_quote(made, User.objects.get_or_create(username="senior", role="senior")[0])
    draft = copy_to_draft(Version.objects.get(product__code="property"))
    Version.objects.filter(pk=draft.pk).update(minimum_premium=Decimal(80_000))

    job = analyse(client, draft)
    assert summary_of(job).total == Change(1, 3_000, 80_000)
    assert summary_of(job).by_risk["fire"] == Change(1, 960, 960)
    assert summary_of(job, "USD").total == Change(1, 73_500, 80_000)
    assert "+6,500.00 $" in words(client.get(job.get_absolute_url()))
