"""What a version's own settings must be, given the parts that it has."""

from collections.abc import Sequence

from office.text import Message, Wording
from tariffs.models import Peril, Version
from tariffs.rating.built_ins import DEFAULT_CURRENCY
from tariffs.versions.mentions import CURRENCY
from tariffs.versions.references import choices_in_use, names_of


def uses_statistics(version: Version) -> bool:
    """Tell whether Methodology No. 1 concerns the version. One with stated rates is never asked for γ or n."""
    return version.contracts is not None or Peril.objects.filter(risk__version=version).exists()


def currency_removal_faults(version: Version, kept: Sequence[str]) -> list[Wording]:
    """Say which of the stored currencies cannot be dropped, and what uses each."""
    removed = set(version.currencies or [DEFAULT_CURRENCY]) - set(kept or [DEFAULT_CURRENCY])
    if not removed:
        return []
    uses = choices_in_use(version, CURRENCY)
    faults: list[Wording] = []
    for code in sorted(removed & uses.keys()):
        users = names_of(uses[code])
        faults.append(Message("{code} cannot be removed while these use it: {users}.", code=code, users=users))
    return faults
