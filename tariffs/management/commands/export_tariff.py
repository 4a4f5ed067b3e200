from io import TextIOWrapper
from typing import Any

from tariffs.management.version_command import VersionCommand
from tariffs.product_files import export_version


class Command(VersionCommand):
    help = "Write a version of a product to standard output as a product file."

    def handle(self, *args: Any, **options: Any) -> None:
        text = export_version(self.find_version(**options))
        stream = self.stdout._out
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8")  # a product file is UTF-8 whatever the locale
        self.stdout.write(text)
