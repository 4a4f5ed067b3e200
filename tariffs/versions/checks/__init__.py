"""What is wrong or doubtful in a version. The checks read its rows, since a faulty draft cannot be compiled."""

from tariffs.models import Version
from tariffs.versions.checks.contracts import check_endorsements, check_payment_plans
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.factors import check_factors
from tariffs.versions.checks.findings import ErrorCode, Finding, WarningCode
from tariffs.versions.checks.inputs import check_inputs, check_lists
from tariffs.versions.checks.risks import check_risks
from tariffs.versions.checks.rules import check_rules
from tariffs.versions.checks.settings import check_document, check_settings
from tariffs.versions.checks.slips import check_slips

__all__ = ["ErrorCode", "Finding", "WarningCode", "check_version", "pricing_errors"]

_CHECKS = (
    check_settings,
    check_risks,
    check_lists,
    check_inputs,
    check_factors,
    check_rules,
    check_payment_plans,
    check_slips,
    check_document,
)
_HARMLESS_TO_PRICING = (
    ErrorCode.COMMISSION_ABOVE_LOAD,
    ErrorCode.LOAD_PARTS_ABOVE_LOAD,
    ErrorCode.BAD_ENDORSEMENT,
    ErrorCode.TERM_IN_PER_CENT,
)


def check_version(version: Version) -> list[Finding]:
    """List the errors, which block publishing, and then the warnings, which must be acknowledged."""
    draft = Draft(version)
    findings = [finding for check in _CHECKS for finding in check(draft)]
    findings += check_endorsements(draft.version, compiles=not any(map(_stops_pricing, findings)))
    return sorted(findings, key=lambda finding: not finding.is_error)


def pricing_errors(version: Version) -> list[Finding]:
    """List the errors that stop a draft from compiling, or from pricing as it reads."""
    if version.is_published:
        return []
    return list(filter(_stops_pricing, check_version(version)))


def _stops_pricing(finding: Finding) -> bool:
    return finding.is_error and finding.code not in _HARMLESS_TO_PRICING
