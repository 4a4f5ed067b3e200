"""Where each version of a product stands today: a draft, in force, yet to come, replaced or withdrawn."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum, auto

from django.utils import timezone

from office.text import Message
from tariffs.models import Product, Version
from tariffs.versions.in_force import in_force, nearest


class VersionState(StrEnum):
    DRAFT = auto()
    IN_FORCE = auto()
    COMING = auto()
    REPLACED = auto()
    WITHDRAWN = auto()


_LABELS = {
    VersionState.DRAFT: Message("Draft"),
    VersionState.IN_FORCE: Message("In force"),
    VersionState.COMING: Message("Yet to come into force"),
    VersionState.REPLACED: Message("Replaced"),
    VersionState.WITHDRAWN: Message("Withdrawn"),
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


@dataclass(frozen=True, slots=True)
class Period:
    """The days on which the quotes that a version prices may start."""

    version: Version
    first_day: date
    last_day: date | None

    @property
    def is_current(self) -> bool:
        today = timezone.localdate()
        return self.first_day <= today <= (self.last_day or today)


def periods_in_force(product: Product, without: Version | None = None) -> list[Period]:
    """Say which version is in force when, the earliest first, or would be `without` one of them."""
    published = [version for version in product.versions.published().filter(withdrawn_at=None) if version != without]
    days = sorted({version.starts_on for version in published if version.starts_on})
    ends = [*(day - timedelta(days=1) for day in days[1:]), None]
    return [Period(nearest(published, day), day, end) for day, end in zip(days, ends, strict=False)]


def _state(version: Version, published: list[Version], today: date) -> VersionState:
    if not version.is_published or version.starts_on is None:
        return VersionState.DRAFT
    if version.is_withdrawn:
        return VersionState.WITHDRAWN
    if in_force(published, max(today, version.starts_on)) != version:
        return VersionState.REPLACED
    if version.starts_on > today:
        return VersionState.COMING
    return VersionState.IN_FORCE
