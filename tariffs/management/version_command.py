"""What the commands that export, import and check a version share."""

import sys
from io import TextIOWrapper
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from tariffs.models import Version

CANNOT_RUN = 2  # an exit code of 1 is kept for a tariff with errors


class Utf8Command(BaseCommand):
    """Product files and JSON are UTF-8, and a product's Russian must not fail under any locale."""

    def execute(self, *args: Any, **options: Any) -> str | None:
        stream = options.get("stdout") or sys.stdout
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8")
        return super().execute(*args, **options)


class VersionCommand(Utf8Command):
    """Takes the newest version unless told otherwise, so that it follows an import. Says which it took."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("product", help="the product's code")
        which = parser.add_mutually_exclusive_group()
        which.add_argument("--number", type=int, help="the version's number; by default the newest, even a draft")
        which.add_argument("--in-force", action="store_true", help="the version that is in force today")

    def find_version(self, product: str, number: int | None, in_force: bool, **options: Any) -> Version:
        versions = list(Version.objects.filter(product__code=product).select_related("product").order_by("number"))
        if not versions:
            codes = Version.objects.order_by("product__code").values_list("product__code", flat=True).distinct()
            known = ", ".join(codes) or "none yet; run load_samples or import_tariff"
            raise CommandError(f"There is no product {product!r}. Known: {known}.", returncode=CANNOT_RUN)
        if in_force:
            version = Version.objects.in_force(product, timezone.localdate())
        else:
            version = versions[-1] if number is None else next((v for v in versions if v.number == number), None)
        if version is None:
            wanted = "in force today" if in_force else number
            known = "; ".join(map(describe, versions))
            raise CommandError(f"{product} has no version {wanted}. It has: {known}.", returncode=CANNOT_RUN)
        if options["verbosity"]:
            self.note(f"{product}, {describe(version)}")
        return version

    def note(self, text: str) -> None:
        """To standard error, but not in an error's colour."""
        self.stderr.write(text, style_func=str)


def describe(version: Version) -> str:
    return f"version {version.number} ({f'published, from {version.starts_on}' if version.is_published else 'draft'})"
