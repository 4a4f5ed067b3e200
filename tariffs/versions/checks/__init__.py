"""What is wrong or doubtful in a version. The checks read its rows, since a faulty draft cannot be compiled."""

from tariffs.models import Version
from tariffs.versions.checks.factors import check_factors
from tariffs.versions.checks.findings import ErrorCode, Finding, WarningCode
from tariffs.versions.checks.inputs import check_inputs
from tariffs.versions.checks.risks import check_risks
from tariffs.versions.checks.settings import check_settings
from tariffs.versions.compiling import with_parts

__all__ = ["ErrorCode", "Finding", "WarningCode", "check_version", "pricing_errors"]

_LEAVE_PRICES_ALONE = (ErrorCode.COMMISSION_ABOVE_LOAD, ErrorCode.BAD_ENDORSEMENT)


def check_version(version: Version) -> list[Finding]:
    """Errors, which block publishing, and then warnings, which must be acknowledged."""
    version = with_parts(version.pk)
    findings = [*check_settings(version), *check_risks(version), *check_inputs(version), *check_factors(version)]
    return sorted(findings, key=lambda finding: not finding.is_error)


def pricing_errors(version: Version) -> list[Finding]:
    """With none of these, `tariff_of(version)` compiles and prices as the version reads."""
    if version.is_published:
        return []
    errors = (finding for finding in check_version(version) if finding.is_error)
    return [error for error in errors if error.code not in _LEAVE_PRICES_ALONE]
