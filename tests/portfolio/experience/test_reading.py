"""The same registers, as people type and save them."""

from datetime import date
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse

from tests.base_rates.drafts import draft_of
from tests.base_rates.pages import words
from tests.conftest import client_for
from tests.portfolio.conftest import download
from tests.portfolio.experience.conftest import CLAIMS, CONTRACTS, FIGURES, send, study
from tests.spreadsheets.spreadsheets import FORMATS, WORKBOOKS, Error, Shown, Unsaved, as_csv, save, save_sheets
from underwriting.portfolio.experience import joining
from underwriting.portfolio.experience.job import ExperienceStatistics
from underwriting.portfolio.experience.report import StudyReport


def figures(job, risk="job_loss"):
    seen = StudyReport.of(job).risks[risk].total
    return seen.exposure, seen.claims, seen.mean_sum, seen.mean_payout, seen.deviation


def findings(job):
    return {found.reason: [row.in_language("en") for row in found.rows] for found in StudyReport.of(job).findings}


@pytest.mark.parametrize("kind", FORMATS)
def test_each_format_gives_the_figures_worked_by_hand_whatever_the_files_name(client, draft, kind, monkeypatch):
    monkeypatch.setattr(ExperienceStatistics, "chunk_size", 2)
    job = study(client, draft, save(kind, CONTRACTS), save(kind, CLAIMS))
    assert (figures(job), findings(job)) == (FIGURES, {})


@pytest.mark.parametrize("kind", FORMATS)
def test_a_report_with_titles_totals_and_typed_values_reads_the_same(client, draft, kind):
    contracts = [
        ["Реестр договоров за 2023 год"],
        [],
        [None, "POLICY NO.", "Inception", "Expiry", "sum_insured", "Headcount", "Риск"],
        [None, " А-1 ", "1 января 2023", "31.12.23", "100\u00a0000,00", 100.0, "JOB_LOSS"],
        [],
        [None, "123", "01/07/2022", "30/06/2024", "200\u202f000 ₽", "200", " job_loss "],
        [None, "А-3", "20.10.2023 0:00", "2024-10-19", "300.000,00", "500", None],
        [None, "Итого", None, None, 600_000],
    ]
    claims = [
        ["Claim No.", "Policy", "Date of loss", "Paid", "РЗУ"],
        ["1", "А-1", "15.3.23", "40,000.00", None],
        ["2", "123", "2023-04-01", "59999.42", 0.57999999999999996],
        ["3", "123", "31.12.2023", None, "80000р."],
    ]
    job = study(client, draft, save(kind, contracts), save(kind, claims))
    assert (figures(job), findings(job)) == (FIGURES, {})
    assert "Skipped: 1 title row" in words(client.get(job.get_absolute_url()))


@pytest.mark.parametrize(
    ("encoding", "separator", "line_end", "opening"),
    [
        ("utf-8-sig", ",", "\n", b""),
        ("utf-16", "\t", "\r\n", b""),
        ("cp1251", ";", "\r", b""),
        ("cp1251", ";", "\r\n", b"sep=;\r\n"),
    ],
)
def test_csv_is_read_in_any_encoding_and_with_any_separator(client, draft, encoding, separator, line_end, opening):
    files = (opening + as_csv(rows, encoding, separator, line_end) for rows in (CONTRACTS, CLAIMS))
    assert figures(study(client, draft, *files)) == FIGURES


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_one_workbook_may_hold_both_registers_after_an_empty_sheet(client, draft, kind):
    book = save_sheets(kind, {"Пусто": [], "Убытки": CLAIMS, "Договоры": CONTRACTS})
    assert figures(study(client, draft, book)) == FIGURES


@pytest.mark.parametrize("kind", FORMATS)
def test_each_bad_cell_is_named_with_its_place_and_spoils_no_other_row(client, draft, kind):
    bad = [
        (3, "1,5 м", "abbreviated"),
        (3, "NaN", "not a number"),
        (3, "1e999999", "abbreviated"),
        (3, 0, "must be above 0"),
        (3, "10.1234", "fraction of a kopeck"),
        (3, Error(), "#DIV/0!"),
        (3, Shown(0.025), "percentage"),
        (4, -1, "must be above 0"),
        (1, "01/02/2023", "01/02/2023"),
        (1, "1989-01-01", "1990"),
        (2, date(2022, 1, 1), "before the start"),
        (2, None, "empty"),
        (0, "1,23457E+11", "Excel has turned"),
        *([(0, date(2027, 10, 5), "Excel has turned")] if kind != "csv" else []),
        *([(3, Unsaved(), "no saved value")] if kind in ("xlsx", "ods") else []),
    ]
    rows = [[value if at == column else cell for at, cell in enumerate(CONTRACTS[1])] for column, value, _ in bad]
    job = study(client, draft, save(kind, CONTRACTS + rows), save(kind, CLAIMS))
    assert figures(job) == FIGURES
    for number, ((column, _, cause), localized) in enumerate(zip(bad, findings(job)["bad_contract"], strict=True), 5):
        assert localized.startswith(f"Row {number}," if kind == "csv" else f"Sheet “Лист1”, row {number},")
        assert f"column {'ABCDE'[column]} “{CONTRACTS[0][column]}”" in localized
        assert cause in localized


@pytest.mark.parametrize("kind", FORMATS)
def test_fifty_comma_thousand_is_ambiguous_unless_the_file_settles_it(client, draft, kind):
    alone = [CLAIMS[0], ["1", "А-1", "15.03.2023", "50,000"]]
    job = study(client, draft, save(kind, CONTRACTS), save(kind, alone))
    assert "ambiguous" in findings(job)["bad_claim"][0]
    job = study(client, draft, save(kind, CONTRACTS), save(kind, [*alone, ["2", "А-1", "15.03.2023", "10,000.00"]]))
    assert figures(job)[3] == 30_000


def test_every_fault_of_a_row_is_given_at_once(client, draft):
    job = study(client, draft, as_csv([*CONTRACTS, [None, "x", "y", "z"]]), as_csv(CLAIMS))
    assert findings(job)["bad_contract"][0].count("Row 5, column") == 4


def test_claims_that_match_no_contract_are_named_on_the_page_and_in_the_workbook(client, draft):
    job = study(client, draft, as_csv(CONTRACTS), as_csv([*CLAIMS, ["У-9", "<b>=Я-7", "01.06.2023", 500]]))
    assert figures(job) == FIGURES
    page = words(client.get(job.get_absolute_url()))
    assert "Claims that match no contract: 1 (500.00 ₽)" in page
    assert "Row 6: contract “<b>=Я-7”, event of 1 Jun 2023" in page
    assert "may be too high or too low" in page
    book = openpyxl.load_workbook(BytesIO(download(client, reverse("portfolio:result", args=[job.pk, "xlsx"]))))
    assert list(book["Statistics"].values)[-1][1:] == (400, 3, 180_000, 0.0075, 200_000, 60_000, 20_000)
    assert "<b>=Я-7" in book["Rows to look at"]["C2"].value


def test_a_repeated_row_counts_once_unless_the_user_says_otherwise(client, draft):
    files = as_csv([*CONTRACTS, CONTRACTS[1]]), as_csv([*CLAIMS, CLAIMS[1]])
    job = study(client, draft, *files)
    assert (figures(job), set(findings(job))) == (FIGURES, {"repeated_contract", "repeated_claim"})
    assert findings(job)["repeated_contract"][0].endswith("See row 2.")
    job = study(client, draft, *files, drops_repeats="")
    assert (figures(job)[0], set(findings(job))) == (500, {"similar_contract", "similar_claim"})


def test_people_of_one_contract_who_differ_only_by_name_all_count(client, draft):
    header = ["contract", "start", "end", "sum_insured", "ФИО"]
    rows = [["1", "01.01.2023", "31.12.2023", 100, name] for name in ("Иванов", "Петров")]
    assert figures(study(client, draft, as_csv([header, *rows]), as_csv(CLAIMS[:1])))[:2] == (2, 0)


def test_early_termination_ends_the_exposure_and_the_cover(client, draft):
    contracts = [[*CONTRACTS[0], "Дата расторжения"], [*CONTRACTS[1], "14.03.2023"]]
    job = study(client, draft, as_csv(contracts), as_csv(CLAIMS[:2]))
    assert (figures(job)[0], set(findings(job))) == (20, {"outside_term"})  # 100 × 73 / 365


@pytest.mark.parametrize("language", ["ru", "en"])
def test_the_template_reads_back_once_it_is_filled_in(methodologist, language):
    client, draft = client_for(methodologist, language), draft_of("state-service")
    book = openpyxl.load_workbook(BytesIO(download(client, reverse("experience:template", args=[draft.pk]))))
    risk = draft.risks.get(code="group_2")
    name, peril = (row.name.in_language(language) for row in (risk, risk.perils.last()))
    book.worksheets[0].append(["1", date(2023, 1, 1), date(2023, 12, 31), name, 2_000_000, 50, None, "A"])
    book.worksheets[1].append(["7", "1", date(2023, 5, 5), name, peril, 1000, 500, "A"])
    book.save(file := BytesIO())
    job = study(client, draft, file.getvalue())
    assert (figures(job, "group_2"), findings(job)) == ((50, 1, 2_000_000, 1500, None), {})


@pytest.mark.parametrize(
    ("product", "options", "claims", "cause"),
    [
        ("auditor-liability", {}, CLAIMS, "The register of contracts. The file lacks these columns: “Risk”"),
        ("job-loss-basic", {"segment_heading": "Отрасль"}, CLAIMS, "lacks these columns: “Отрасль”"),
        ("job-loss-basic", {}, None, "The register of claims. The file lacks these columns"),
        ("job-loss-basic", {"segment_heading": "Регион"}, CLAIMS, "more than 1 different values"),
    ],
)
def test_a_file_that_cannot_be_used_stops_the_job_with_the_cause(client, monkeypatch, product, options, claims, cause):
    monkeypatch.setattr(joining, "MAX_SEGMENTS", 1)
    job = study(client, draft_of(product), as_csv(CONTRACTS), claims and as_csv(claims), **options)
    assert job.state == ("unclear" if "lacks" in cause else "failed")
    assert cause in words(client.get(job.get_absolute_url()))


def test_the_form_gives_every_fault_and_keeps_what_was_typed(client, draft):
    response = send(client, draft, None, last_day="31.12.2022", segment_heading="Риск")
    assert set(response.context["form"].errors) == {"contracts", "last_day", "segment_heading"}
    assert 'value="31.12.2022"' in response.text
