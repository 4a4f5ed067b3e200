"""What a version's own settings must be, given the parts that it has."""

from collections.abc import Mapping, Sequence
from copy import copy

from office.text import Message, Wording
from tariffs.models import Peril, Risk, Version
from tariffs.rating.built_ins import DEFAULT_CURRENCY
from tariffs.versions.checks import Finding
from tariffs.versions.checks.settings import check_own_settings
from tariffs.versions.mentions import CURRENCY
from tariffs.versions.references import choices_in_use, names_of


def uses_statistics(version: Version) -> bool:
    """Tell whether either method concerns the version. One with stated rates is never asked for γ or n."""
    if version.contracts is not None or Peril.objects.filter(risk__version=version).exists():
        return True
    return any(risk.has_years for risk in Risk.objects.filter(version=version))


def errors_brought_by(version: Version, settings: Mapping[str, object]) -> list[Finding]:
    """List the errors that the version would gain with these values of its fields."""
    changed = copy(version)
    for name, value in settings.items():
        setattr(changed, name, value)
    known = list(check_own_settings(version))
    return [finding for finding in check_own_settings(changed) if finding.is_error and not _is_among(finding, known)]


def _is_among(finding: Finding, others: Sequence[Finding]) -> bool:
    return any((finding.code, finding.field) == (other.code, other.field) for other in others)


def currency_removal_faults(version: Version, kept: Sequence[str]) -> list[Wording]:
    """Say which of the stored currencies cannot be dropped, and what uses each."""
    removed = set(version.quoted_currencies) - set(kept or [DEFAULT_CURRENCY])
    if not removed:
        return []
    uses = choices_in_use(version, CURRENCY)
    faults: list[Wording] = []
    for code in sorted(removed & uses.keys()):
        users = names_of(uses[code])
        faults.append(Message("{code} cannot be removed while these use it: {users}.", code=code, users=users))
    return faults
