"""Where each version of a product stands today: a draft, in force, yet to come, or replaced."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto

from django.utils import timezone

from office.text import Message
from tariffs.models import Version
from tariffs.versions.in_force import in_force


class VersionState(StrEnum):
    DRAFT = auto()
    IN_FORCE = auto()
    COMING = auto()
    REPLACED = auto()


_LABELS = {
    VersionState.DRAFT: Message("Draft"),
    VersionState.IN_FORCE: Message("In force"),
    VersionState.COMING: Message("Yet to come into force"),
    VersionState.REPLACED: Message("Replaced"),
}


@dataclass(frozen=True, slots=True)
class VersionStatus:
    version: Version
    state: VersionState

    @property
    def label(self) -> Message:
        return _LABELS[self.state]


def version_statuses(versions: Iterable[Version]) -> list[VersionStatus]:
    """Return the status of each version, the latest first. `versions` must be all those of one product."""
    versions = sorted(versions, key=lambda version: version.number, reverse=True)
    published = [version for version in versions if version.is_published]
    published.sort(key=lambda version: (version.starts_on, version.published_at), reverse=True)
    today = timezone.localdate()
    return [VersionStatus(version, _state(version, published, today)) for version in versions]


def _state(version: Version, published: list[Version], today: date) -> VersionState:
    if not version.is_published or version.starts_on is None:
        return VersionState.DRAFT
    if in_force(published, max(today, version.starts_on)) != version:
        return VersionState.REPLACED
    if version.starts_on > today:
        return VersionState.COMING
    return VersionState.IN_FORCE
