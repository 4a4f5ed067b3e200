"""What stands between a draft and its publication."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from office.text import Listed, Message, Wording
from tariffs.models import Version
from tariffs.versions.changes import predecessor_of
from tariffs.versions.checks import Finding, check_version
from tariffs.versions.examples import ExampleResult, run_examples
from tariffs.versions.settings import uses_statistics

_EXPECTED_TEXTS = {
    "insurance_rules_ru": Message("the rules of insurance"),
    "sources_ru": Message("the sources of statistics"),
}


@dataclass(frozen=True, slots=True)
class PublishReadiness:
    findings: Sequence[Finding]
    outcomes: Sequence[ExampleResult]  # of the control examples
    missing_texts: Wording | None  # they block nothing, but cannot be added to the methodology after publishing

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_error]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.is_error]

    @property
    def needs_acknowledging(self) -> bool:
        return any(finding.needs_acknowledging for finding in self.findings)

    @property
    def failed_examples(self) -> list[ExampleResult]:
        return [outcome for outcome in self.outcomes if not outcome.passed]

    @property
    def is_ready(self) -> bool:
        return not self.errors and not self.failed_examples


def assess_readiness(version: Version) -> PublishReadiness:
    """Run the checks and the control examples of a version."""
    return PublishReadiness(check_version(version), run_examples(version), _missing_texts(version))


@dataclass(frozen=True, slots=True)
class SortedFindings:
    """A version's findings in groups of one kind, with the warnings that its predecessor had too set apart."""

    new: list[list[Finding]]
    known: list[list[Finding]]
    predecessor: Version | None

    @property
    def known_count(self) -> int:
        return sum(map(len, self.known))


def sort_findings(version: Version, findings: Sequence[Finding]) -> SortedFindings:
    before = predecessor_of(version) if findings else None
    known = _published_findings(before.pk, before.published_at) if before else frozenset()
    groups: dict[bool, dict[str, list[Finding]]] = {False: {}, True: {}}
    for finding in findings:
        is_known = not finding.is_error and _identity(finding) in known
        groups[is_known].setdefault(finding.code, []).append(finding)
    return SortedFindings(list(groups[False].values()), list(groups[True].values()), before)


@lru_cache(maxsize=64)
def _published_findings(version_id: int, published_at: datetime | None) -> frozenset[tuple[str, str, str]]:
    """Identify the findings of a published version. `published_at` is only a part of the cache's key."""
    return frozenset(map(_identity, check_version(Version(pk=version_id))))


def _identity(finding: Finding) -> tuple[str, str, str]:
    return finding.code, finding.subject, finding.why.in_language("ru")


def _missing_texts(version: Version) -> Wording | None:
    expected = dict(_EXPECTED_TEXTS)
    if not uses_statistics(version):
        del expected["sources_ru"]
    missing = [label for field, label in expected.items() if not getattr(version, field)]
    if not missing:
        return None
    return Message("Not written yet: {texts}.", texts=Listed(missing))
