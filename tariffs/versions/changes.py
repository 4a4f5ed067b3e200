"""What a version changes for its users: against which version, and which base rates move."""

from django.utils import timezone

from office.text import Message, Percent, Price, Wording
from tariffs.models import Risk, Version
from tariffs.rating import tariff
from tariffs.rating.units import RateUnit
from tariffs.versions.checks.settings import check_method
from tariffs.versions.compiling import compile_risk, with_parts
from tariffs.versions.differences import Difference, compare_versions
from tariffs.versions.in_force import nearest


def predecessor_of(version: Version) -> Version | None:
    """Return the version that this one took over from, or for a draft the one in force."""
    published = [other for other in version.product.versions.published() if other == version or not other.is_withdrawn]
    if not published:
        return None
    if version not in published:
        return nearest(published, timezone.localdate())
    if version == published[-1]:
        return None
    return published[published.index(version) + 1]


def changes_between(old: Version, new: Version) -> list[Difference]:
    """List the differences, led by the base rates that moved: nobody can tell those from a new load by eye."""
    before, after = rated_risks(with_parts(old.pk)), rated_risks(with_parts(new.pk))
    section = Message("Base rates that are charged")
    moved = []
    for code, risk in after.items():
        if code in before and before[code].base_rate != risk.base_rate:
            moved.append(Difference(section, risk.name, own_rate(before[code], old), own_rate(risk, new)))
    return moved + compare_versions(old, new)


def own_rate(risk: tariff.Risk, version: Version) -> Wording | None:
    """Return a risk's own base rate with its unit. None where only a factor gives it one."""
    if risk.base_rate is None:
        return None
    if risk.rate_unit is RateUnit.MONEY:
        return Price(risk.base_rate, version.quoted_currencies[0])
    return Percent(risk.base_rate)


def rated_risks(version: Version) -> dict[str, tariff.Risk]:
    """Compile, by code, the risks whose rates can be worked out even while the rest of a draft is faulty."""
    return {row.code: compile_risk(row, version) for row in version.risks.all() if _can_be_rated(row, version)}


def _can_be_rated(risk: Risk, version: Version) -> bool:
    perils, history = risk.perils.all(), risk.history_in(version)
    if history and history.faults():
        return False
    if perils and any(check_method(version, risk)):
        return False
    return not any(peril.statistics.faults() for peril in perils)
