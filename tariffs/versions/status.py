"""Where each version of a product stands today."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from office.text import Message
from tariffs.models import Version
from tariffs.versions.in_force import in_force

_WORDS = {
    "draft": (Message("Draft"), "waiting"),
    "in_force": (Message("In force"), "good"),
    "coming": (Message("Yet to come into force"), "good"),
    "replaced": (Message("Replaced"), ""),
}


@dataclass(frozen=True, slots=True)
class Standing:
    version: Version
    state: str

    @property
    def label(self) -> Message:
        return _WORDS[self.state][0]

    @property
    def tone(self) -> str:
        return _WORDS[self.state][1]


def standings(versions: Iterable[Version]) -> list[Standing]:
    """Of all the versions of one product, the latest first."""
    versions = sorted(versions, key=lambda version: -version.number)
    published = [version for version in versions if version.is_published]
    published.sort(key=lambda version: (version.starts_on, version.published_at), reverse=True)
    return [Standing(version, _state(version, published, timezone.localdate())) for version in versions]


def _state(version: Version, published: list[Version], today: date) -> str:
    if not version.is_published or version.starts_on is None:
        return "draft"
    if in_force(published, max(today, version.starts_on)) != version:
        return "replaced"
    return "coming" if version.starts_on > today else "in_force"
