"""Saying what a file's columns mean. An unconditional franchise of 2.5 % makes 4 800 into 4 800 × 0.94 = 4 512."""

from lxml import html

from tests.conftest import client_for
from tests.portfolio.conftest import download, upload
from tests.portfolio.working import work
from tests.spreadsheets.spreadsheets import as_csv

HEADER = ["start", "end", "risk", "sum_insured", "franchise_kind", "Франшиза, %"]
ROW = ["2027-01-01", "2027-12-31", "harm", "1000000", "unconditional", "2,5"]


def read(client, header=HEADER):
    job = upload(client, as_csv([header, ROW]))
    work()
    return job


def meanings(client, job):
    page = html.fromstring(client.get(job.get_absolute_url()).text)
    return [select.value for select in page.xpath("//select[starts-with(@name, 'portfolio.')]")]


def post(client, job, step, **codes):
    client.post(f"/portfolio/{job.pk}/{step}/", {f"portfolio.{name[1:]}": code for name, code in codes.items()})
    work()
    job.refresh_from_db()


def test_a_choice_is_remembered_for_that_user_and_those_headings_only(client, senior):
    job = read(client)
    assert "is in per cent, but is taken for a coefficient" in client.get(job.get_absolute_url()).text
    post(client, job, "columns", c5="franchise_size")
    assert "4,512.00" in client.get(job.get_absolute_url()).text
    assert meanings(client, read(client))[5] == "franchise_size"
    assert meanings(client, read(client, [*HEADER, "note"]))[5] == "k_franchise"
    assert meanings(client_for(senior), read(client_for(senior)))[5] == "k_franchise"


def test_a_changed_column_is_shown_before_the_run_and_its_result_reads_back_anywhere(client, rate):
    job = read(client)
    post(client, job, "run", c5="franchise_size")
    assert job.state == "ready"
    post(client, job, "run", c5="franchise_size")
    assert rate(download(client, f"/portfolio/{job.pk}/results/csv/")).premiums == ["4512.00"]
    post(client, job, "columns", c5="")
    assert job.state == "done"


def test_a_file_whose_headings_are_unknown_waits_until_they_are_named(client):
    job = read(client, ["Откуда", "Докуда", "Что", "Сколько", "Какая", "k_luck"])
    assert meanings(client, job) == [""] * 6
    post(client, job, "columns", c0="start", c1="end", c2="risk", c3="end", c4="no such column")
    assert job.state == "unclear"
    assert "mean the same" in client.get(job.get_absolute_url()).text
    post(client, job, "columns", c3="sum_insured")
    assert "4,800.00" in client.get(job.get_absolute_url()).text
