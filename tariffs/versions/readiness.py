"""What stands between a draft and its publication."""

from collections.abc import Sequence
from dataclasses import dataclass

from office.text import Listed, Message, Wording
from tariffs.models import Version
from tariffs.versions.checks import Finding, check_version
from tariffs.versions.examples import ExampleResult, run_examples
from tariffs.versions.settings import uses_statistics

_EXPECTED_TEXTS = {
    "insurance_rules_ru": Message("the rules of insurance"),
    "legal_basis_ru": Message("the acts relied on"),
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
    def failed_examples(self) -> list[ExampleResult]:
        return [outcome for outcome in self.outcomes if not outcome.passed]

    @property
    def is_ready(self) -> bool:
        return not self.errors and not self.failed_examples


def assess_readiness(version: Version) -> PublishReadiness:
    """Run the checks and the control examples of a version."""
    return PublishReadiness(check_version(version), run_examples(version), _missing_texts(version))


def _missing_texts(version: Version) -> Wording | None:
    expected = dict(_EXPECTED_TEXTS)
    if not uses_statistics(version):
        del expected["sources_ru"]
    missing = [label for field, label in expected.items() if not getattr(version, field)]
    if not missing:
        return None
    return Message("Not written yet: {texts}.", texts=Listed(missing))
