"""Putting a study's figures into a draft: first what would change, then the change."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from office.text import Message, Wording, round_half_up
from tariffs.actuarial.estimates import Estimate
from tariffs.actuarial.experience import estimate_from_experience
from tariffs.actuarial.method import derive_rates
from tariffs.actuarial.statistics import PERIL_FIGURES, PerilStatistics
from tariffs.actuarial.working import shown_q_and_r
from tariffs.base_rates.figures import LABELS
from tariffs.base_rates.preview import version_statistics
from tariffs.base_rates.saving import save_estimate
from tariffs.models import Peril, Risk, Version
from tariffs.versions.drafts import editing
from underwriting.portfolio.experience.report import StudyReport


@dataclass(frozen=True, slots=True)
class PerilChange:
    peril: Peril
    estimate: Estimate | None = None
    why_not: Wording | None = None

    @property
    def after(self) -> PerilStatistics:
        figures: dict[str, Any] = self.estimate.figures if self.estimate else {}
        return replace(self.peril.statistics, **figures)

    @property
    def figures(self) -> list[tuple[Message, object, object]]:
        """The label, the old value and the new one of each figure that either has."""
        before, after = _with_q_and_r(self.peril.statistics), _with_q_and_r(self.after)
        rows = ((LABELS[name], getattr(before, name), getattr(after, name)) for name in PERIL_FIGURES)
        return [(label, old, new) for label, old, new in rows if old is not None or new is not None]


@dataclass(frozen=True, slots=True)
class RiskChange:
    risk: Risk
    perils: Sequence[PerilChange] = ()
    why_not: Wording | None = None

    @property
    def can_fill(self) -> bool:
        return any(change.estimate for change in self.perils)

    @property
    def rate_before(self) -> Decimal | None:
        return self._rate([change.peril.statistics for change in self.perils])

    @property
    def rate_after(self) -> Decimal | None:
        return self._rate([change.after for change in self.perils])

    def _rate(self, perils: Sequence[PerilStatistics]) -> Decimal | None:
        version = self.risk.version
        statistics = version_statistics(version, perils, self.risk.contracts)
        return round_half_up(derive_rates(statistics).gross, version.rate_decimals) if statistics else None


def plan_changes(draft: Version, report: StudyReport, roubles_in_unit: int, with_deviation: bool) -> list[RiskChange]:
    """Work out what would change in the draft as it now stands, which may differ from the one studied."""

    def change(peril: Peril, code: str, position: int) -> PerilChange:
        seen = report.risks[code].perils[position]
        if not seen.claims:
            return PerilChange(peril, why_not=Message("No claims were observed, so its figures stay as they are."))
        estimate = estimate_from_experience(seen, report.parameters.observation, roubles_in_unit, with_deviation)
        if faults := PerilChange(peril, estimate).after.faults():
            return PerilChange(peril, why_not=faults[0].message)
        return PerilChange(peril, estimate)

    plan = []
    for risk in draft.risks.prefetch_related("perils"):
        why_not = _why_not_fillable(risk, report)
        if why_not:
            plan.append(RiskChange(risk, why_not=why_not))
            continue
        perils = list(risk.perils.all()) or [Peril(risk=risk)]
        studied = list(report.parameters.risks[risk.code].perils)
        changes = []
        for peril in perils:
            position = studied.index(peril.pk) if len(perils) > 1 else 0
            changes.append(change(peril, risk.code, position))
        plan.append(RiskChange(risk, changes))
    return plan


def fill_draft(draft: Version, revision: int, plan: Sequence[RiskChange], risks: Collection[str]) -> None:
    """Save the plan for these risks. Raises `Blocked` unless the draft is still the one that it was shown for."""
    with editing(draft, revision):
        for planned in plan:
            for change in planned.perils:
                if planned.risk.code in risks and change.estimate:
                    save_estimate(change.peril, change.estimate)


def _with_q_and_r(peril: PerilStatistics) -> PerilStatistics:
    """Add q and r for show, since the two sides may state them in different ways."""
    if peril.faults():
        return peril
    q, r = shown_q_and_r(peril)
    return replace(peril, probability=q, payout_ratio=r)


def _why_not_fillable(risk: Risk, report: StudyReport) -> Message | None:
    studied, perils = report.parameters.risks.get(risk.code), {peril.pk for peril in risk.perils.all()}
    if studied is None or (max(len(perils), len(studied.perils)) > 1 and perils != set(studied.perils)):
        return Message("The risk or its perils have changed since the registers were read. Upload them again.")
    if risk.has_years:
        return Message("Its rate is derived by Methodology No. 2, from the figures of each year.")
    seen = report.risks[risk.code]
    if not seen.total.weight:
        return Message("The register has no contracts for it in the period.")
    if not seen.perils:
        return Message("It pools several perils, which a flat file does not tell apart. Use the two registers.")
    if seen.claims_without_peril:
        return Message(
            "Claims that name none of its perils: {count}. Without them the rate would be too low. "
            "Fill in the peril's column and upload the registers again.",
            count=seen.claims_without_peril,
        )
    return None
