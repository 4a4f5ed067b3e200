from typing import Any

from tariffs.management.version_command import VersionCommand
from tariffs.product_files import export_version


class Command(VersionCommand):
    help = "Write a version of a product to standard output as a product file."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(export_version(self.find_version(**options)))
