"""What the commands that export, import, check, publish and withdraw a version share."""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth import get_user_model
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from office.text import LANGUAGES
from tariffs.models import Version
from tariffs.versions.checks import Finding
from tariffs.versions.in_force import in_force

CANNOT_RUN = 2  # an exit code of 1 is kept for a tariff with errors


class TariffCommand(BaseCommand):
    def note(self, text: str) -> None:
        """Write to standard error, but not in an error's colour."""
        self.stderr.write(text, style_func=str)


class VersionCommand(TariffCommand):
    """A command about one version: the newest unless told otherwise, so that it can follow an import."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("product", help="the product's code")
        which = parser.add_mutually_exclusive_group()
        which.add_argument("--number", type=int, help="the version's number; by default the newest, even a draft")
        which.add_argument("--in-force", action="store_true", help="the version that is in force today")

    def find_version(self, **options: Any) -> Version:
        """Find the version that the options name, and say which it is."""
        product, number = options["product"], options["number"]
        versions = find_versions(product)
        if options["in_force"]:
            published = versions[0].product.versions.published()
            version = in_force(list(published), timezone.localdate())
        elif number is not None:
            version = {version.number: version for version in versions}.get(number)
        else:
            version = versions[-1]
        if version is None:
            wanted = "in force today" if options["in_force"] else number
            known = "; ".join(map(describe_version, versions))
            raise CommandError(f"{product} has no version {wanted}. It has: {known}.", returncode=CANNOT_RUN)
        if options["verbosity"]:
            self.note(f"{product}, {describe_version(version)}")
        return version


def add_language_argument(parser: CommandParser) -> None:
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of the messages")


def find_versions(product: str) -> list[Version]:
    """Return a product's versions, the oldest first. Exit where there is no such product."""
    versions = list(Version.objects.filter(product__code=product).select_related("product").order_by("number"))
    if not versions:
        codes = Version.objects.order_by("product__code").values_list("product__code", flat=True).distinct()
        known = ", ".join(codes) or "none yet; run load_samples or import_tariff"
        raise CommandError(f"There is no product {product!r}. Known: {known}.", returncode=CANNOT_RUN)
    return versions


def find_user(username: str | None) -> Any:
    """Return the user that `--user` names, or None without that option. Exit where there is no such user."""
    if not username:
        return None
    user = get_user_model()._default_manager.filter(username=username).first()
    if user is None:
        raise CommandError(f"There is no user {username!r}.", returncode=CANNOT_RUN)
    return user


def find_editor(username: str | None, step: str) -> Any:
    """Return the user that `--user` names for a step. Exit where they may not take it."""
    user = find_user(username)
    if user is not None and not (user.is_active and user.is_staff):
        raise CommandError(f"{username} may not {step}: name an active methodologist or administrator.")
    return user


def describe_version(version: Version) -> str:
    status = f"published, from {version.starts_on}" if version.is_published else "draft"
    return f"version {version.number} ({'withdrawn' if version.is_withdrawn else status})"


def describe_finding(finding: Finding, language: str) -> str:
    heading = f"{finding.level} {finding.code} {finding.subject}".rstrip()
    return f"{heading}: {finding.message.in_language(language)}"


def count_findings(findings: Sequence[Finding]) -> str:
    errors = sum(finding.is_error for finding in findings)
    return f"Errors: {errors}. Warnings: {len(findings) - errors}."
