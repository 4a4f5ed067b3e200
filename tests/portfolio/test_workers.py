"""Real worker processes."""

import csv
import io
import signal
import sys
from datetime import timedelta
from decimal import Decimal
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from django.db import connection
from django.utils import timezone

from tests.portfolio.conftest import download, upload
from tests.portfolio.working import wait_until, work, worker_process
from tests.spreadsheets.spreadsheets import as_csv
from underwriting.portfolio.models import Job, Step
from underwriting.portfolio.pricing.job import BatchPricing

pytestmark = pytest.mark.django_db(transaction=True)

ROWS = 1_000


@pytest.fixture
def job(client, monkeypatch):
    monkeypatch.setattr(BatchPricing, "chunk_size", 100)
    rows = [[n, "2027-02-01", "2028-01-31", "harm", 1000 * n] for n in range(1, ROWS + 1)]
    job = upload(client, as_csv([["id", "start", "end", "risk", "sum_insured"], *rows]))
    work()
    client.post(f"/portfolio/{job.pk}/run/")
    return job


def beats_at_third_chunk():
    return Step.objects.filter(position=2, heartbeat__isnull=False).exists()


def assert_finishes_with_each_row_once(client, job):
    wait_until(lambda: not Job.objects.get().is_in_progress)
    result = csv.DictReader(io.StringIO(download(client, f"/portfolio/{job.pk}/results/csv/").decode("utf-8-sig")))
    assert [(int(row["id"]), Decimal(row["Premium"])) for row in result] == [
        (n, Decimal("4.8") * n) for n in range(1, ROWS + 1)
    ]
    assert Job.objects.get().rows_done == Job.objects.get().report["priced"] == ROWS


def test_two_workers_share_the_job_of_a_killed_one_with_no_row_lost_or_doubled(client, job):
    with worker_process(stalls_at=2) as doomed:
        wait_until(beats_at_third_chunk)
        doomed.kill()
    assert Job.objects.get().rows_done == 200
    Step.objects.filter(position=2).update(heartbeat=timezone.now() - timedelta(minutes=1))  # in place of waiting
    with worker_process(), worker_process():
        assert_finishes_with_each_row_once(client, job)


def test_a_worker_that_is_told_to_stop_hands_its_step_back(client, job):
    with worker_process(stalls_at=2) as worker:
        wait_until(beats_at_third_chunk)
        worker.send_signal(signal.SIGTERM)
        assert worker.wait(60) == 0
    work()
    assert_finishes_with_each_row_once(client, job)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_a_file_that_needs_too_much_memory_fails_alone(client):
    workbook = io.BytesIO()
    text = f"<si><t>{'x' * 900_000}</t></si>"
    links = '<R><Relationship Id="1" Type="sharedStrings" Target="s.xml"/></R>'
    with ZipFile(workbook, "w", ZIP_DEFLATED, compresslevel=1) as parts:
        parts.writestr("xl/workbook.xml", "<workbook/>")
        parts.writestr("xl/_rels/workbook.xml.rels", links)
        parts.writestr("xl/s.xml", f"<sst>{text * 115}</sst>")
    greedy, modest = upload(client, workbook.getvalue()), upload(client)
    with worker_process("--memory", "150"):
        wait_until(lambda: not Job.objects.filter(state="reading").exists())
    assert "needs more memory" in client.get(greedy.get_absolute_url()).text
    assert "178.18" in client.get(modest.get_absolute_url()).text


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has no server to lose")
def test_a_worker_outlives_the_loss_of_its_connections(client, job):
    with worker_process() as worker, connection.cursor() as cursor:
        wait_until(lambda: Job.objects.get().rows_done)
        others = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
        cursor.execute(f"SELECT pg_terminate_backend(pid) {others}")
        assert_finishes_with_each_row_once(client, job)
        assert worker.poll() is None
