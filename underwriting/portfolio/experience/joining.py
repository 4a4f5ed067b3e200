"""The rows that the workers have read, rid of their repeats and put through the study."""

from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from office.first_rows import FirstRows
from office.parsing.choices import match_key
from office.parsing.errors import Unreadable, quoted
from office.spreadsheets.tables import Layout
from office.text import Message, Money, Wording
from tariffs.actuarial.registers import Claim, Cover
from tariffs.actuarial.study import Study
from tariffs.actuarial.tallies import Portfolio
from underwriting.portfolio.experience.findings import REASONS, Finding, RowFault
from underwriting.portfolio.experience.groupings import Spellings
from underwriting.portfolio.experience.parameters import StudyParameters
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.rows import number_key
from underwriting.portfolio.experience.totals import PortfolioTotals

MAX_SEGMENTS = 500
_COMPARED_FIELDS = 8  # all of a claim, and a cover up to its segment

_Entry = TypeVar("_Entry", Cover, Claim)
_FAULTS = {
    Cover: (RowFault.BAD_CONTRACT, RowFault.REPEATED_CONTRACT, RowFault.SIMILAR_CONTRACT),
    Claim: (RowFault.BAD_CLAIM, RowFault.REPEATED_CLAIM, RowFault.SIMILAR_CLAIM),
}


class RegisterJoiner:
    """Joins the two registers into a report.

    It takes one outcome for each chunk: `{"entries": [[fingerprint, *fields]], "faults": [wording]}`.
    """

    def __init__(self, parameters: StudyParameters, contracts: Layout, claims: Layout) -> None:
        self.parameters = parameters
        self.layouts = {Cover: contracts, Claim: claims}
        self.findings = {reason: Finding(reason) for reason in REASONS}
        self.segments: dict[str, str] = {"": ""}  # the first spelling of each
        self.typed_numbers: dict[int, str] = {}  # the contract of each row of claims, as it was typed

    def join(self, contracts: Iterable[Any], claims: Iterable[Any]) -> StudyReport:
        spellings = {}
        for code, risk in self.parameters.risks.items():
            perils = [{match_key(name.ru), match_key(name.en)} - {""} for name in risk.perils.values()]
            spellings[code] = perils or [set()]  # a risk with no statistics is studied as one unnamed peril
        portfolio = Portfolio(len(self.parameters.groupings), self.parameters.cap)
        study = Study(self.parameters.observation, spellings, portfolio)
        for claim, reason in study.run(self._covers(contracts), self._payments(claims)):
            typed = claim._replace(contract=self.typed_numbers[claim.row])
            self.findings[reason].add(self._describe(typed), claim.amount)
        findings = [finding for finding in self.findings.values() if finding.count]
        totals = PortfolioTotals.of(portfolio, self.parameters.groupings, has_sums=True)
        return StudyReport(self.parameters, study.risks, findings, totals)

    def _covers(self, outcomes: Iterable[Any]) -> Iterator[Cover]:
        spelled = Spellings(len(self.parameters.groupings))
        for cover in self._entries(Cover, outcomes):
            if not self.parameters.observation.weight_of(cover):
                self.findings[RowFault.CONTRACT_OUTSIDE_PERIOD].add(self._describe(cover))
            yield cover._replace(
                contract=number_key(cover.contract), segment=self._segment(cover.segment), levels=spelled(cover.levels)
            )

    def _payments(self, outcomes: Iterable[Any]) -> Iterator[Claim]:
        for claim in self._entries(Claim, outcomes):
            self.typed_numbers[claim.row] = claim.contract
            yield claim._replace(
                contract=number_key(claim.contract),
                number=number_key(claim.number),
                segment=self._segment(claim.segment),
            )

    def _entries(self, kind: type[_Entry], outcomes: Iterable[Any]) -> Iterator[_Entry]:
        """Yield the entries, noting faults and repeats. Rows that differ only in an unread column all count."""
        bad, repeated, similar = (self.findings[reason] for reason in _FAULTS[kind])
        by_cells, by_values = FirstRows(), FirstRows()
        for outcome in outcomes:
            for fault in outcome["faults"]:
                bad.add(fault)
            for fingerprint, *fields in outcome["entries"]:
                entry = kind(*fields)
                amount = entry.amount if isinstance(entry, Claim) else 0
                if self.parameters.drops_repeats:
                    first = by_cells.setdefault(int(fingerprint, 16), entry.row)
                    if first != entry.row:
                        repeated.add(self._repeat(entry, first), amount)
                        continue
                first = by_values.setdefault(hash(entry[1:_COMPARED_FIELDS]), entry.row)
                if first != entry.row:
                    similar.add(self._repeat(entry, first), amount)
                yield entry

    def _segment(self, typed: str) -> str:
        name = self.segments.setdefault(match_key(typed), typed)
        if len(self.segments) > MAX_SEGMENTS + 1:
            why = Message(
                "The segment column has more than {limit} different values. Group them into bands first.",
                limit=MAX_SEGMENTS,
            )
            raise Unreadable(why)
        return name

    def _repeat(self, entry: Cover | Claim, first: int) -> Wording:
        return Message("{entry} See row {row}.", entry=self._describe(entry), row=str(first))

    def _describe(self, entry: Cover | Claim) -> Wording:
        contract = quoted(entry.contract)
        if isinstance(entry, Cover):
            what = Message(
                "contract {contract}, {start} to {end}.", contract=contract, start=entry.start, end=entry.end
            )
        else:
            what = Message(
                "contract {contract}, event of {day}, {amount}.",
                contract=contract,
                day=entry.day,
                amount=Money(entry.amount),
            )
        return self.layouts[type(entry)].fault(entry.row, None, what)
