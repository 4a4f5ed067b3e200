from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.translation import gettext_lazy as _

from office import freezing


class TariffsConfig(AppConfig):
    name = "tariffs"
    verbose_name = _("Tariffs")

    def ready(self) -> None:
        pre_migrate.connect(freezing.thaw_for_migration, sender=self)
        post_migrate.connect(freezing.freeze_after_migration, sender=self)
