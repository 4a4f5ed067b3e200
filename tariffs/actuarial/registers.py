"""The rows of the two registers, and how a claim finds the cover that it was paid under."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple


class Cover(NamedTuple):
    """A row of the register of contracts: so many people or objects insured against one risk."""

    row: int
    contract: str
    risk: str
    start: date
    end: date  # the last day of cover; before `start` if the contract was ended before it began
    sum_insured: Decimal  # of each
    insured: int = 1
    segment: str = ""


class Claim(NamedTuple):
    """A row of the register of claims, or all the rows of one claim together. Empty text is not stated."""

    row: int
    contract: str
    day: date  # of the event
    amount: Decimal  # paid and still reserved
    number: str = ""
    risk: str = ""
    peril: str = ""
    segment: str = ""


@dataclass(frozen=True, slots=True)
class Observation:
    """Exposure is in contract-years inside the period.

    Where a rate is for a whole contract however short, such as a trip, it is the contracts that start in it.
    """

    first_day: date
    last_day: date
    by_contract: bool = False

    @property
    def unit(self) -> int:
        """The weight of one unit of exposure."""
        return 1 if self.by_contract else 365

    def weight_of(self, cover: Cover) -> int:
        if self.by_contract:
            return cover.insured if self._holds(cover.start) and cover.start <= cover.end else 0
        days = (min(cover.end, self.last_day) - max(cover.start, self.first_day)).days + 1
        return cover.insured * max(days, 0)

    def sees(self, claim: Claim, cover: Cover) -> bool:
        """A claim counts only where its exposure does."""
        return self._holds(cover.start if self.by_contract else claim.day)

    def rules_out(self, claim: Claim) -> bool:
        """Whether the date alone shows that the claim cannot count, whatever its contract."""
        return claim.day < self.first_day or (claim.day > self.last_day and not self.by_contract)

    def _holds(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day


class Mismatch(StrEnum):
    NO_CONTRACT = "no_contract"
    RISK_NOT_COVERED = "risk_not_covered"
    OUTSIDE_TERM = "outside_term"
    RISK_UNCLEAR = "risk_unclear"


def merge_payments(rows: Iterable[Claim]) -> list[Claim]:
    """Rows that share a claim's number, contract, risk and peril are one claim, of their earliest date."""
    claims: dict[object, Claim] = {}
    for row in rows:
        key = (row.number, row.contract, row.risk, row.peril) if row.number else row.row
        known = claims.get(key)
        claims[key] = known._replace(amount=known.amount + row.amount, day=min(known.day, row.day)) if known else row
    return list(claims.values())


def find_covers(claim: Claim, covers: Sequence[Cover]) -> list[Cover] | Mismatch:
    """Those of a contract's covers that the claim may belong to. They are all of one risk."""
    if not covers:
        return Mismatch.NO_CONTRACT
    if not (of_risk := [cover for cover in covers if claim.risk in ("", cover.risk)]):
        return Mismatch.RISK_NOT_COVERED
    if not (in_force := [cover for cover in of_risk if cover.start <= claim.day <= cover.end]):
        return Mismatch.OUTSIDE_TERM
    if len({cover.risk for cover in in_force}) > 1:
        return Mismatch.RISK_UNCLEAR
    return [cover for cover in in_force if cover.segment == claim.segment != ""] or in_force
