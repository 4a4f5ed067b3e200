"""Background jobs. Their files and their unfinished work live in the database, so workers share nothing else."""

from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from office.spreadsheets.layout import Layout
from office.spreadsheets.mapping import ColumnMapping
from office.spreadsheets.packing import unpack, unpack_rows
from office.spreadsheets.tables import SheetRow
from office.text import Text
from underwriting.accounts.column_choices import ColumnChooser
from underwriting.accounts.models import User


class JobQuerySet(models.QuerySet["Job"]):
    def visible_to(self, user: User) -> "JobQuerySet":
        jobs = self.exclude(state=Job.State.UPLOADING)
        return jobs if user.oversees_quotes else jobs.filter(owner=user)


class Job(models.Model):
    class State(models.TextChoices):
        UPLOADING = "uploading", pgettext_lazy("job", "uploading")
        READING = "reading", pgettext_lazy("job", "reading")
        UNCLEAR = "unclear", pgettext_lazy("job", "columns to be named")
        READY = "ready", pgettext_lazy("job", "ready to run")
        RUNNING = "running", pgettext_lazy("job", "running")
        FINISHING = "finishing", pgettext_lazy("job", "writing the result")
        DONE = "done", pgettext_lazy("job", "done")
        FAILED = "failed", pgettext_lazy("job", "failed")
        CANCELLED = "cancelled", pgettext_lazy("job", "cancelled")

    kind = models.CharField(max_length=20)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="jobs")
    language = models.CharField(max_length=2)
    subject_ru = models.TextField()
    subject_en = models.TextField()
    parameters = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.UPLOADING)
    created_at = models.DateTimeField(auto_now_add=True)
    changed_at = models.DateTimeField(auto_now=True)
    row_count = models.PositiveIntegerField(default=0)
    rows_done = models.PositiveIntegerField(default=0)
    packed_report = models.BinaryField(null=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)

    def get_absolute_url(self) -> str:
        return reverse("portfolio:job", args=[self.pk])

    @property
    def subject(self) -> Text:
        return Text(self.subject_ru, self.subject_en)

    @cached_property
    def report(self) -> Any:
        """The preview of a job that is ready, the summary of one that is done, or else why it stopped."""
        return None if self.packed_report is None else unpack(self.packed_report)

    @property
    def is_in_progress(self) -> bool:
        return self.state in (Job.State.READING, Job.State.RUNNING, Job.State.FINISHING)

    @property
    def percent_done(self) -> int:
        return 100 * self.rows_done // max(self.row_count, 1)

    @property
    def uploads(self) -> list["StoredFile"]:
        return [file for file in self.files.all() if not file.is_result]


class StoredFile(models.Model):
    """An upload or a result. `name` is what the job's kind calls it, and `filename` what the user sees."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="files")
    name = models.CharField(max_length=30)
    is_result = models.BooleanField(default=False)
    language = models.CharField(max_length=2, blank=True)  # of a result that is kept in each
    filename = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    packed_reading = models.BinaryField(null=True)

    class Meta:
        ordering = ("pk",)

    @cached_property
    def reading(self) -> dict[str, Any]:
        """How an upload was read: its `layout`, `row_count` and `notes`; and its `mapping` and `options`.

        It is empty until then, and has only the last two where the columns are unclear.
        """
        return {} if self.packed_reading is None else dict(unpack(self.packed_reading))

    @property
    def layout(self) -> Layout:
        return Layout.from_data(self.reading["layout"])

    @property
    def chooser(self) -> ColumnChooser | None:
        """None for an upload that was not read, or that release 1.0.0 read."""
        if "mapping" not in self.reading:
            return None
        mapping = ColumnMapping.from_data(self.reading["mapping"])
        return ColumnChooser(self.name, self.reading["purpose"], mapping, self.reading["options"])


class Piece(models.Model):
    """A stretch of a stored file, compressed."""

    file = models.ForeignKey(StoredFile, models.CASCADE, related_name="pieces")
    position = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=("file", "position"), name="piece_position_once")]


class Chunk(models.Model):
    """Rows that one worker takes at a time. Once it has, their outcome stands in their place."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="chunks")
    position = models.PositiveIntegerField()
    upload = models.CharField(max_length=30, blank=True)  # the name of the file that the rows are from
    row_count = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=("job", "position"), name="chunk_position_once")]

    @cached_property
    def rows(self) -> list[SheetRow]:
        return unpack_rows(self.content)

    @cached_property
    def layout(self) -> Layout:
        return self.job.files.get(name=self.upload, is_result=False).layout


class Step(models.Model):
    """Work that is still to be done. Only the worker that runs `task` may record it."""

    class Action(models.TextChoices):
        READ = "read"
        PROCESS = "process"
        FINISH = "finish"

    job = models.ForeignKey(Job, models.CASCADE, related_name="steps")
    action = models.CharField(max_length=10, choices=Action)
    position = models.PositiveIntegerField(default=0)  # of the chunk to process
    task = models.UUIDField(null=True, db_index=True)
    heartbeat = models.DateTimeField(null=True)  # by the database's clock, which all machines share
    lost_workers = models.PositiveSmallIntegerField(default=0)
