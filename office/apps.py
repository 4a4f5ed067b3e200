"""Ties the triggers and the seals of frozen rows to `save()` and to `migrate`."""

import logging
from typing import Any

from django.apps import AppConfig
from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db.models.signals import post_migrate, post_save, pre_migrate

from office import freezing, seals

logger = logging.getLogger(__name__)


class OfficeConfig(AppConfig):
    name = "office"

    def ready(self) -> None:
        pre_migrate.connect(open_frozen_rows, sender=self)
        post_migrate.connect(close_frozen_rows, sender=self)
        for model, rule in seals.sealed_models():
            if not rule.inserts:  # else no save can leave a row frozen, and it is sealed with its owner
                post_save.connect(seals.seal_if_frozen, sender=model)


def open_frozen_rows(apps: Apps, plan: list[Any], **kwargs: Any) -> None:
    """Let migrations rewrite frozen rows. `migrate` is one transaction, so nobody else ever finds them open."""
    if not plan and not seals.rules_have_changed(apps):
        return
    freezing.thaw()
    damaged = seals.remove_intact_seals(apps)
    if damaged:
        logger.warning("Frozen rows that do not match their digests: %s. `verify` goes on listing them.", len(damaged))


def close_frozen_rows(apps: Apps = installed_apps, **kwargs: Any) -> None:
    """Seal what the migrations have left, and write the triggers anew. `flush` calls this with no `apps`."""
    seals.seal_open_tables(apps)
    freezing.freeze(apps)
