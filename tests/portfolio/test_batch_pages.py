import csv
import io
import re
from decimal import Decimal

import openpyxl
import pytest
from django.urls import reverse

from tariffs.batches import read_batch
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_version, current_versions
from tests.conftest import cases, client_for
from tests.portfolio.conftest import download, upload
from tests.portfolio.working import work
from tests.spreadsheets.spreadsheets import FORMATS, as_csv, save

ROWS = [
    ["start", "end", "risk", "sum_insured", "k_instalments", "<b>имя</b>"],
    ["1.2.27", "31.01.2028", "harm", "1000000.5", "1.05", "=1+1"],
    ["1.2.27", "31.01.2028", "harm", "<i>много</i>", "", "<script>"],
]


def priced(client, content, **options):
    job = upload(client, content, **options)
    work()
    client.post(f"/portfolio/{job.pk}/run/")
    work()
    return job


@pytest.mark.parametrize("kind", FORMATS)
def test_the_preview_shows_values_as_read_and_keeps_text_as_text(client, kind):
    job = upload(client, save(kind, ROWS), name="<u>.bin")
    work()
    page = client.get(job.get_absolute_url()).text
    assert all(shown in page for shown in ("1\u00a0Feb\u00a02027", "1,000,000.50", "5,040.00", "is not a number"))
    assert current_version("auditor-liability").risks.get(code="harm").name.en in page
    assert not re.search("<script>|<i>|<u>|<b>имя", page)


def test_a_csv_result_follows_the_language_of_whoever_downloads_it(client, underwriter):
    url = f"/portfolio/{priced(client, as_csv(ROWS), name='Июнь.csv').pk}/results/csv/"
    russian = client_for(underwriter, "ru").get(url)
    lines = russian.getvalue().decode().splitlines()
    assert lines[0].startswith("\ufeffstart;end;")
    assert lines[1] == "01.02.2027;31.01.2028;harm;1000000,5;1,05;'=1+1;0,504;5040,00;;"
    assert "Строка 3" in lines[2]
    assert "filename*=utf-8''%D0%98" in russian["Content-Disposition"]
    assert download(client, url).decode().splitlines()[1].endswith(",0.504,5040.00,,")


@pytest.mark.parametrize("name", ["csv", "xlsx"])
def test_a_downloaded_result_is_priced_to_the_same(auditors, underwriter, name):
    client = client_for(underwriter, "ru")
    first = priced(client, as_csv(ROWS[:2]))
    second = priced(client, download(client, f"/portfolio/{first.pk}/results/{name}/"))
    assert len({download(client, f"/portfolio/{job.pk}/results/csv/") for job in (first, second)}) == 1


@pytest.mark.parametrize(("content", "cause"), [(b"%PDF-1.7", "not a table"), (as_csv(ROWS[:1]), "no rows below it")])
def test_a_file_that_cannot_be_read_says_why(client, content, cause):
    job = upload(client, content)
    work()
    assert cause in client.get(job.get_absolute_url()).text


def test_an_upload_without_a_file_keeps_the_product(client, samples):
    page = client.post("/portfolio/", {"product": "state-service"}).text
    assert "This field is required" in page
    assert 'value="state-service" selected' in page


def one_line_cases(product):
    priced = (case for case in cases("quotes") if "premium" in case["expect"])
    return [case for case in priced if case["request"]["product"] == product and len(case["request"]["lines"]) == 1]


def as_record(request):
    coefficients = {f"k_{code}": value for code, value in request.get("coefficients", {}).items()}
    fixed = {code: request[code] for code in ("start", "end", "load") if code in request}
    return fixed | request["lines"][0] | request.get("inputs", {}) | coefficients


def as_form(request):
    sections = {"lines.0": request["lines"][0]} | {name: request.get(name, {}) for name in ("inputs", "coefficients")}
    fields = {f"{section}.{code}": value for section, values in sections.items() for code, value in values.items()}
    return fields | {code: request[code] for code in ("start", "end", "load") if code in request}


def test_a_batch_row_and_the_same_request_on_the_form_give_the_same_kopeck(client, samples):
    for version in current_versions():
        chosen = one_line_cases(version.product.code)
        records = [as_record(case["request"]) for case in chosen]
        header = list(dict.fromkeys(code for record in records for code in record))
        rows = [header, *([record.get(code) for code in header] for record in records)]
        job = priced(client, as_csv(rows), product=version.product.code)
        result = csv.DictReader(io.StringIO(download(client, f"/portfolio/{job.pk}/results/csv/").decode("utf-8-sig")))
        premiums = [row["Premium"] for row in result]
        assert premiums == [case["expect"]["premium"] for case in chosen] != []
        for case, premium in zip(chosen[:3], premiums, strict=False):
            page = client.post(reverse("quotes:new", args=[version.product.code]), as_form(case["request"])).text
            assert re.search(r'id="premium"[^>]*>\s*([\d,.]+)', page)[1] == f"{Decimal(premium):,}"


@pytest.mark.parametrize("language", ["ru", "en"])
def test_each_products_template_reads_back_with_every_column_known(samples, methodologist, language):
    client = client_for(methodologist, language)
    for version in current_versions():
        content = download(client, f"/portfolio/template.xlsx?product={version.product.code}")
        table = read_batch(content, [tariff_of(version)])
        assert (table.other_columns, table.row_count) == ([], 0)
        assert {row.code for row in version.inputs.all()} <= set(table.positions)


def test_a_template_filled_from_its_drop_downs_is_priced(client):
    book = openpyxl.load_workbook(io.BytesIO(download(client, "/portfolio/template.xlsx?product=auditor-liability")))
    sheet = book.active
    rules = sheet.data_validations.dataValidation
    risks = next(rule for rule in rules if "C2" in rule.sqref).formula1.partition("!")[2].replace("$", "")
    sheet.append(["01.02.2027", "31.01.2028", book["_choices"][risks][0][0].value, 1000000])
    book.save(filled := io.BytesIO())
    assert "Allowed: 1.04–1.12." in [rule.prompt for rule in rules]
    assert "4,800.00" in client.get(priced(client, filled.getvalue()).get_absolute_url()).text


def test_there_is_no_template_of_an_unknown_product(client):
    assert client.get("/portfolio/template.xlsx?product=%00").status_code == 404
