import csv
import io
import random
from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from tests.conftest import client_for
from tests.portfolio.conftest import EXAMPLE, download, upload
from tests.portfolio.working import work
from underwriting.portfolio.jobs import recovery, storage
from underwriting.portfolio.jobs.worker import Worker
from underwriting.portfolio.models import Chunk, Job, Piece, Step
from underwriting.portfolio.pricing.job import BatchPricing

pytestmark = pytest.mark.usefixtures("small_chunks")


def state(job):
    return Job.objects.get(pk=job.pk).state


def running(client):
    job = upload(client)
    work()
    client.post(f"/portfolio/{job.pk}/run/")
    return job


def assert_each_row_once(client, job):
    rows = list(csv.DictReader(io.StringIO(download(client, f"/portfolio/{job.pk}/results/csv/").decode("utf-8-sig"))))
    assert [row["id"] for row in rows] == [f"N{number}" for number in range(1, 13)]
    assert [row["Premium"] for row in rows] == [row["expected"] for row in rows]
    job = Job.objects.get(pk=job.pk)
    assert (job.rows_done, job.report["priced"]) == (12, 12)


def claim_and_fall_silent():
    task = DBTaskResult.objects.ready().first()
    task.claim("lost")
    Step.objects.filter(task=task.id).update(heartbeat=timezone.now() - timedelta(minutes=1))
    return task


def test_a_file_is_read_then_waits_then_is_priced_chunk_by_chunk(client):
    job = upload(client)
    assert state(job) == "reading"
    work()
    assert state(job) == "ready"
    assert "178.18" in client.get(job.get_absolute_url()).text
    client.post(f"/portfolio/{job.pk}/run/")
    work(2)
    assert "Rows done: 10 of 12" in client.get(f"/portfolio/{job.pk}/progress/").text
    assert client.get(f"/portfolio/{job.pk}/results/csv/").status_code == 404
    work()
    assert_each_row_once(client, job)
    assert not Chunk.objects.exists()
    assert client.get(f"/portfolio/{job.pk}/progress/", headers={"hx-request": "true"})["HX-Refresh"] == "true"


def test_chunks_that_finish_out_of_order_keep_the_order_of_rows(client):
    job = running(client)
    for task in DBTaskResult.objects.ready().reverse():
        Worker().run_task(task)
    work()
    assert_each_row_once(client, job)


def test_a_second_click_on_run_changes_nothing(client):
    job = running(client)
    client.post(f"/portfolio/{job.pk}/run/")
    assert work() == 4
    assert_each_row_once(client, job)


def test_a_job_cannot_be_run_before_it_is_read(client):
    job = upload(client)
    assert "cannot be run" in client.post(f"/portfolio/{job.pk}/run/", follow=True).text
    assert state(job) == "reading"


def test_a_small_job_overtakes_a_large_one(client):
    large = running(client)
    work(1)
    small = upload(client)
    work(1)
    assert (state(large), state(small)) == ("running", "ready")


@pytest.mark.parametrize("steps_before", range(5))
def test_the_step_of_a_lost_worker_is_taken_over(client, steps_before):
    job = upload(client)
    if steps_before:
        work()
        client.post(f"/portfolio/{job.pk}/run/")
        work(steps_before - 1)
    claim_and_fall_silent()
    work()
    assert state(job) in ("reading", "running", "finishing")
    recovery.recover()
    work()
    client.post(f"/portfolio/{job.pk}/run/")
    work()
    assert_each_row_once(client, job)


def test_a_worker_that_was_only_slow_records_nothing_once_its_step_is_taken_over(client, monkeypatch):
    job = running(client)
    process = BatchPricing.process

    def overtaken(kind, chunk):
        monkeypatch.setattr(BatchPricing, "process", process)
        recovery.recover()
        work(1)
        return process(kind, chunk)

    monkeypatch.setattr(BatchPricing, "process", overtaken)
    Worker().run_task(claim_and_fall_silent())
    work()
    assert_each_row_once(client, job)


def test_a_step_that_waits_or_beats_is_left_alone(client):
    running(client)
    task = DBTaskResult.objects.ready().first()
    task.claim("busy")
    before = set(Step.objects.values_list("task", flat=True))
    recovery.recover()
    assert set(Step.objects.values_list("task", flat=True)) == before
    assert Step.objects.get(task=task.id).heartbeat, "a worker killed before its first beat must be missed too"


def test_steps_are_queued_again_when_their_tasks_are_gone(client):
    job = running(client)
    DBTaskResult.objects.all().delete()
    recovery.recover()
    work()
    assert_each_row_once(client, job)


def test_a_file_that_kills_every_worker_is_given_up(client):
    job = upload(client)
    for _ in range(4):
        claim_and_fall_silent()
        recovery.recover()
    assert "its worker stopped 4 times" in client.get(job.get_absolute_url()).text
    assert work() == 0


def fail_once(monkeypatch, error):
    def failing(kind, chunk):
        monkeypatch.undo()
        raise error

    monkeypatch.setattr(BatchPricing, "process", failing)


def test_a_lost_database_only_delays_a_job(client, monkeypatch):
    job = running(client)
    fail_once(monkeypatch, OperationalError("the database system is shutting down"))
    work()
    recovery.recover()
    work()
    assert_each_row_once(client, job)


@pytest.mark.parametrize(("error", "told"), [(MemoryError(), "more memory"), (KeyError("x"), "internal error")])
def test_a_step_that_breaks_fails_its_job_with_a_cause(client, monkeypatch, error, told):
    job = running(client)
    fail_once(monkeypatch, error)
    work()
    assert state(job) == "failed"
    assert told in client.get(job.get_absolute_url()).text


@pytest.mark.parametrize("action", ["cancel", "delete"])
@pytest.mark.parametrize("method", ["read", "process", "finish"])
def test_a_job_stopped_under_a_worker_leaves_nothing_behind(client, monkeypatch, caplog, method, action):
    job = upload(client)
    original = getattr(BatchPricing, method)

    def interrupted(*arguments):
        client.post(f"/portfolio/{job.pk}/{action}/")
        return original(*arguments)

    monkeypatch.setattr(BatchPricing, method, interrupted)
    work()
    client.post(f"/portfolio/{job.pk}/run/")
    work()
    assert [job.state for job in Job.objects.all()] == (["cancelled"] if action == "cancel" else [])
    assert [model.objects.count() for model in (Piece, Chunk, Step)] == [0, 0, 0]
    assert not caplog.records


def test_a_job_that_no_worker_takes_says_so(client):
    job = upload(client)
    assert "No worker" not in client.get(job.get_absolute_url()).text
    Job.objects.update(changed_at=timezone.now() - timedelta(minutes=1))
    assert "No worker" in client.get(job.get_absolute_url()).text


def test_an_upload_that_was_cut_off_is_cleared_away(client):
    upload(client)
    Job.objects.update(state="uploading", created_at=timezone.now() - timedelta(days=1))
    recovery.recover()
    assert not Piece.objects.exists()


@pytest.mark.parametrize(
    ("role", "reads", "deletes"), [("underwriter", 404, 404), ("methodologist", 404, 404), ("senior", 200, 403)]
)
def test_only_the_owner_and_seniors_see_a_job(client, make_user, role, reads, deletes):
    job = running(client)
    work()
    other = client_for(make_user(role, "other"))
    for page in ("", "progress/", "uploads/portfolio/", "results/csv/", "results/xlsx/"):
        assert other.get(f"/portfolio/{job.pk}/{page}").status_code == reads
    assert ("portfolio.csv" in other.get("/portfolio/").text) == (reads == 200)
    assert other.post(f"/portfolio/{job.pk}/run/").status_code == deletes
    assert other.post(f"/portfolio/{job.pk}/delete/").status_code == deletes
    assert other.post(f"/portfolio/{job.pk}/cancel/").status_code == (302 if reads == 200 else 404)
    assert state(job) == "done"


def test_a_stored_file_reads_back_from_any_place_across_its_pieces(client, monkeypatch):
    monkeypatch.setattr(storage, "PIECE_SIZE", 1000)
    content = random.Random(1).randbytes(150_500)
    job = upload(client, content)
    assert Piece.objects.count() == 151
    assert download(client, f"/portfolio/{job.pk}/uploads/portfolio/") == content
    file = storage.open_stored(job.uploads[0])
    for offset in (149_999, 0, 70_001):
        file.seek(offset)
        assert file.read(2500) == content[offset : offset + 2500]


def test_a_body_past_the_limit_is_refused_unread(client):
    response = client.post("/portfolio/", {"product": "auditor-liability"}, CONTENT_LENGTH=str(300 * 1024 * 1024))
    assert response.status_code == 413
    assert "larger than 200 MB" in response.text


def test_an_upload_needs_the_csrf_token(client):
    client.handler.enforce_csrf_checks = True
    with EXAMPLE.open("rb") as file:
        assert client.post("/portfolio/", {"product": "auditor-liability", "file": file}).status_code == 403
