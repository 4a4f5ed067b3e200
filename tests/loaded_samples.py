"""The sample products for a test. Each is imported once in a process, and after that its rows are put back."""

from contextlib import suppress
from unittest.mock import patch

from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import transaction
from django.db.models import Max

from office.models import Seal
from office.stored_rows import read_rows
from tariffs import samples
from tariffs.models import Version
from tariffs.versions.compiling import published_tariff
from tarifnik.backups.tables import DatabaseTable

_kept = {}  # by a set of files: the rows that loading them added, by table


def put_samples(paths):
    """Publish these samples, as `load_samples` does."""
    paths = tuple(paths)  # kept together, so that their ids stay in their order
    if not _put_back(paths):
        _kept[paths] = _load(paths)
    published_tariff.cache_clear()  # an earlier test may have damaged a sample, and compiled it so


def _put_back(paths):
    """False if the samples' rows are not kept yet, or their ids are taken."""
    if not _kept.get(paths):
        return False
    with suppress(CommandError), transaction.atomic():
        for table, rows in _kept[paths].items():
            table.insert(rows)
            table.set_last_id(table.last_id())
        return True
    return False


def _load(paths):
    # A published version takes no more parts, so it is put back last.
    parts = [model for model in apps.get_app_config("tariffs").get_models() if model is not Version]
    last_ids = {model: model.objects.aggregate(last=Max("pk", default=0))["last"] for model in (*parts, Seal, Version)}
    with patch.object(samples, "sample_files", lambda: paths):
        call_command("load_samples", verbosity=0)
    if Version.objects.filter(pk__gt=last_ids[Version]).count() < len(paths):
        return {}  # the test had one of these products already, so the rows are not a whole set
    added = {}
    for model, last_id in last_ids.items():
        table = DatabaseTable(model)
        rows = list(read_rows(model.objects.filter(pk__gt=last_id), table.fields.values()))
        if rows:
            added[table] = rows
    return added
