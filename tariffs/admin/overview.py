"""The page of a version: every part, what the checks find, and what to do next."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from office.faults import Blocked
from office.i18n import localize
from office.text import Listed, Message, Wording
from tariffs.admin.pages import page_of, show, version_or_404
from tariffs.models import Risk, Version
from tariffs.rating import tariff
from tariffs.versions.checks import ErrorCode, Finding, WarningCode, check_version
from tariffs.versions.checks.settings import check_method
from tariffs.versions.compiling import compile_risk, with_parts
from tariffs.versions.drafts import editing
from tariffs.versions.examples import ExampleResult, run_examples
from tariffs.versions.status import standings
from tariffs.versions.titles import label_of

# Where a finding about the version's own settings is mended, unless in the general form.
_SECTIONS: dict[str, str] = {
    ErrorCode.TERM_MONTH_MISSING: "term",
    ErrorCode.BAD_ENDORSEMENT: "endorsements",
    WarningCode.TERM_FALLS: "term",
    WarningCode.TERM_YEAR_NOT_ONE: "term",
    WarningCode.UNUSED_SETTING: "term",
}
_NEEDED_TEXTS = {
    "insurance_rules_ru": Message("the rules of insurance"),
    "legal_basis_ru": Message("the acts relied on"),
    "sources_ru": Message("the sources of statistics"),
}
_ORDERED = ("risks", "inputs", "factors")


@dataclass(frozen=True, slots=True)
class Review:
    """What stands between a draft and its publication. Each finding comes with the page that mends it."""

    errors: list[tuple[Finding, str]]
    warnings: list[tuple[Finding, str]]
    outcomes: Sequence[ExampleResult]
    unwritten: Wording | None  # the texts that the methodology lacks, which cannot be added once it is published

    @property
    def failed(self) -> list[ExampleResult]:
        return [outcome for outcome in self.outcomes if not outcome.passed]

    @property
    def is_fit(self) -> bool:
        return not self.errors and not self.failed


def review_of(version: Version) -> Review:
    findings = [(finding, _page_to_mend(version, finding)) for finding in check_version(version)]
    errors = [found for found in findings if found[0].is_error]
    blank = [label for name, label in _NEEDED_TEXTS.items() if not getattr(version, name)]
    unwritten = Message("Not written yet: {texts}.", texts=Listed(blank)) if blank else None
    return Review(errors, findings[len(errors) :], run_examples(version), unwritten)


def _page_to_mend(version: Version, finding: Finding) -> str:
    if finding.part is not None:
        return page_of(finding.part)
    if finding.code == ErrorCode.NO_RISKS:
        return f"{reverse('admin:tariffs_risk_add')}?version={version.pk}"
    return reverse("admin:tariffs_version_section", args=[version.pk, _SECTIONS.get(finding.code, "general")])


def overview(request: HttpRequest, version: Version) -> HttpResponse:
    version = with_parts(version.pk)
    siblings = standings(version.product.versions.all())
    changes = [f"allows_{kind}" for kind in (*version.endorsement_kinds, *["termination"] * version.allows_termination)]
    return show(
        request,
        "version",
        str(version),
        version=version,
        is_overview=True,
        standing=next(standing for standing in siblings if standing.version == version),
        others=[standing for standing in siblings if standing.version != version],
        review=review_of(version),
        risks=[(risk, compiled_risk(risk, version)) for risk in version.risks.all()],
        changes=[label_of(version, name) for name in changes],
    )


def compiled_risk(risk: Risk, version: Version) -> tariff.Risk | None:
    """None while the draft lacks something that its base rate needs."""
    perils = risk.perils.all()
    if not perils or any(check_method(version)) or any(peril.statistics.flaws() for peril in perils):
        return None
    return compile_risk(risk, version)


@require_POST
def move(request: HttpRequest, pk: int) -> HttpResponse:
    """Swap a part with the one above it. The quote form and the documents keep this order."""
    version = version_or_404(pk)
    kind, _, moved = request.POST.get("up", "").partition("-")
    if kind not in _ORDERED:
        raise Http404
    try:
        with editing(version, None):
            _move_up(list(getattr(version, kind).all()), moved)
    except Blocked as blocked:
        messages.error(request, localize(blocked.message))
    return redirect(f"{page_of(version)}#{kind}")


def _move_up(parts: list[Any], moved: str) -> None:
    place = next((place for place, part in enumerate(parts) if str(part.pk) == moved), 0)
    if place:
        parts.insert(place - 1, parts.pop(place))
    for position, part in enumerate(parts):
        if part.position != position:
            part.position = position
            part.save(update_fields=["position"])
